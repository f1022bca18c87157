"""A project's trades, with the voyages that they name looked up."""

from dataclasses import replace

from shiproute.base.errors import InputError
from shiproute.project.document import Project, Voyage
from shiproute.voyage.lifetime.exposure import Passage, TradeYear, trade_year
from shiproute.voyage.trade import Trade, TradeLeg


def trade_named(project: Project, name: str | None = None) -> Trade:
    """Return the trade with this name, whatever its case; without one, the selected trade."""
    study = project.study
    if study.trade is None:
        raise InputError("the project has no trade. Build one in the Lifetime workspace.")
    if name is None:
        return study.trade
    for spelling in (str, str.casefold):
        for trade in study.trades:
            if spelling(trade.name) == spelling(name.strip()):
                return trade
    raise InputError(f'the project has no trade "{name}", only {", ".join(trade.name for trade in study.trades)}.')


def voyage_named(project: Project, name: str) -> Voyage:
    """Return the one voyage of this name."""
    found = [voyage for voyage in project.voyages if voyage.route.name == name]
    if not found:
        raise InputError(f'the voyage "{name}" is no longer in the project. Choose another, or remove it.')
    if len(found) > 1:
        raise InputError(f'{len(found)} voyages are named "{name}". Give each a name of its own.')
    return found[0]


def passages_of(project: Project, trade: Trade) -> tuple[Passage, ...]:
    """Return the trade's legs as routes."""
    return tuple(_passage(project, leg) for leg in trade.legs)


def _passage(project: Project, leg: TradeLeg) -> Passage:
    voyage = voyage_named(project, leg.voyage)
    route = replace(voyage.route.reversed() if leg.backwards else voyage.route, name=leg.label, departure=None)
    return Passage(route, leg.port_days, leg.loading or voyage.loading, voyage.model, voyage.head_seas)


def year_of(project: Project, trade: Trade) -> TradeYear:
    """Return the trade's year on the project's atlas. A forecast never enters."""
    passages = passages_of(project, trade)
    return trade_year(passages, project.ship, name=trade.name, idle_days=trade.idle_days, atlas=project.waves.atlas())
