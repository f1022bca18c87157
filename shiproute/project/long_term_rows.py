"""A project's long-term loads: its trade's, and those of the scatter diagrams that are chosen."""

import itertools
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint, no_checkpoint, part_of
from shiproute.project.document import Project
from shiproute.project.trades import year_of
from shiproute.ship.stress_model import ModelKind
from shiproute.voyage.lifetime.exposure import TradeYear
from shiproute.voyage.long_term.cycles import YearCycles
from shiproute.voyage.long_term.exposure import Condition, Exposure, diagram_exposure, trade_exposure
from shiproute.voyage.long_term.extremes import ReturnStress, highest_stress_mpa, return_stress
from shiproute.voyage.long_term.loads import DESIGN_YEARS, LongTermLoads, long_term_loads


@dataclass(frozen=True)
class DiagramRow:
    """A scatter diagram beside the trades. `note` says what is assumed."""

    name: str
    damage_per_year: float
    stress_mpa: float
    note: str


def conditions_of(year: TradeYear) -> tuple[Condition, ...]:
    """Return the trade's loading conditions and stress models, with their shares of its time at sea."""
    hours: dict[tuple[str, ModelKind], float] = defaultdict(float)
    for each in year.sailings:
        hours[each.loading, each.model] += each.times_a_year * each.track.duration_h
    return tuple(Condition(*key, time / sum(hours.values())) for key, time in hours.items())


def _selected_year(project: Project) -> TradeYear | None:
    """A trade that cannot be sailed has its own message, and must not hide the diagrams."""
    try:
        return year_of(project, project.study.trade) if project.study.trade else None
    except InputError:
        return None


def chosen_exposures(project: Project, year: TradeYear | None) -> list[Exposure]:
    """Return the chosen diagrams, sailed in the trade's conditions, or without a trade in the selected voyage's."""
    settings, voyage = project.long_term, project.voyage
    conditions = conditions_of(year) if year else (Condition(voyage.loading, voyage.model),)
    return [
        diagram_exposure(settings.areas(name), project.ship, settings.operation, conditions, name)
        for name in settings.chosen
    ]


def trade_stress(
    project: Project, year: TradeYear, detail: str | None = None, years: float = DESIGN_YEARS
) -> ReturnStress:
    """Return the stress that the trade passes once in so many years, and where it comes from."""
    return return_stress(YearCycles(trade_exposure(year), project.ship, detail), years, project.long_term.observed_hs_m)


def diagram_rows(project: Project, detail: str | None = None, years: float = DESIGN_YEARS) -> list[DiagramRow]:
    """Return each chosen diagram's yearly wave damage and T-year stress."""
    rows = []
    for exposure in chosen_exposures(project, _selected_year(project)):
        cycles = YearCycles(exposure, project.ship, detail)
        rows.append(DiagramRow(exposure.name, cycles.damage, highest_stress_mpa(cycles.by_hs, years), exposure.assumed))
    return rows


def inks_of(project: Project, every: Sequence[LongTermLoads]) -> list[int]:
    """Return the colours that the selected trade and the chosen diagrams have among all the trades' curves."""
    diagrams = itertools.count(len(project.study.trades))
    return [project.study.selected if each.is_trade else next(diagrams) for each in every]


def project_loads(
    project: Project, detail: str | None = None, checkpoint: Checkpoint = no_checkpoint
) -> tuple[LongTermLoads, ...]:
    """Return the loads of the selected trade, if it can be sailed, and then of each chosen diagram."""
    year = _selected_year(project)
    exposures = [*([trade_exposure(year)] if year else []), *chosen_exposures(project, year)]
    return tuple(
        long_term_loads(
            exposure,
            project.ship,
            detail,
            observed_hs_m=project.long_term.observed_hs_m,
            checkpoint=part_of(checkpoint, index, len(exposures)),
        )
        for index, exposure in enumerate(exposures)
    )
