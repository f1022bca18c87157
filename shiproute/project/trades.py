"""A project's trades, with the voyages that they name looked up."""

from dataclasses import replace

from shiproute.base.errors import InputError
from shiproute.geo.route import Route
from shiproute.geo.sailings import distance_nm
from shiproute.project.document import Project, Voyage
from shiproute.voyage.lifetime.exposure import Passage, TradeYear, trade_year
from shiproute.voyage.trade import Trade, TradeLeg
from shiproute.waves.field import ClimateField

_SAME_PORT_NM = 100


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


def with_trade_selected(project: Project, name: str | None) -> Project:
    selected = project.study.trades.index(trade_named(project, name))
    return replace(project, study=replace(project.study, selected=selected))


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
    route = replace(voyage.route.reversed() if leg.backwards else voyage.route, name=leg.label)
    return Passage(
        route, leg.port_days, leg.loading or voyage.loading, voyage.model, voyage.head_seas, voyage.speed_loss
    )


def year_of(project: Project, trade: Trade) -> TradeYear:
    """Return the trade's year on the project's atlas. A forecast never enters."""
    passages = passages_of(project, trade)
    return trade_year(passages, project.ship, name=trade.name, idle_days=trade.idle_days, atlas=project.waves.atlas())


def climate_notes(project: Project) -> tuple[str, ...]:
    """Return why the project's own atlas is not used, if it is not."""
    climate = replace(project.waves, files=()).field()
    return tuple(climate.notes) if isinstance(climate, ClimateField) else ()


def next_leg(project: Project, trade: Trade) -> TradeLeg:
    """Return a likely leg to add: a voyage drawn from where the trade ends, or else the last one sailed back."""
    routes = {voyage.route.name: voyage.route for voyage in project.voyages if len(voyage.route.waypoints) > 1}
    if not trade.legs or (last := trade.legs[-1]).voyage not in routes:
        selected = project.voyage.route.name
        return TradeLeg(selected if selected in routes else next(iter(routes), selected))
    end, sailed = routes[last.voyage].waypoints[0 if last.backwards else -1], {leg.voyage for leg in trade.legs}

    def unlikeliness(leg: TradeLeg) -> tuple[bool, bool, bool]:
        start = routes[leg.voyage].waypoints[-1 if leg.backwards else 0]
        return (
            distance_nm(Route("", (end, start))) > _SAME_PORT_NM,
            leg.backwards,
            leg.voyage != last.voyage and leg.backwards,
        )

    legs = [TradeLeg(name, backwards, port_days=last.port_days) for name in routes for backwards in (False, True)]
    return min(sorted(legs, key=lambda leg: leg.voyage in sailed), key=unlikeliness)
