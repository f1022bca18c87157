"""What is left of a saving if its grounds are wrong. A search finds a model's weak spots as well as calm seas."""

from collections.abc import Iterator

from shiproute.base.wording import distance_text, whole_percent
from shiproute.routing.front import RouteOption
from shiproute.routing.guides import Guide
from shiproute.routing.obstacles import are_clear, coast_alone
from shiproute.routing.problem import Problem
from shiproute.voyage.assessment import assess_details
from shiproute.voyage.results import VoyageResult
from shiproute.voyage.step_tables import SeaGrid

# Shares of the planned route's damage.
_NOTABLE_SAVING, _NOTABLE_LOSS = 0.02, 0.04
_INSHORE_NM, _NOTABLE_INSHORE_SHARE = 60.0, 0.1
# The atlas's damage near a coast may be off by this factor: see docs/wave-atlas.md.
_ESTIMATE_ERROR = 2.0


def saving_doubts(problem: Problem, gentlest: RouteOption) -> Iterator[str]:
    """Yield a warning, with the saving that would be left, for each doubtful thing that the saving leans on."""
    if gentlest.saving < _NOTABLE_SAVING:
        return
    both = problem.baseline, gentlest.result

    def left(planned: float, found: float) -> str | None:
        saving = 1 - found / planned
        if saving > gentlest.saving - _NOTABLE_LOSS:
            return None
        return f"it saves {whole_percent(saving)}" if saving > 0 else f"it does {whole_percent(-saving)} more damage"

    subject = f"The gentlest option's saving of {whole_percent(gentlest.saving)}"
    if not problem.head_seas and (words := left(*(_head_on(problem, each) for each in both))):
        yield (
            f"{subject} rests on the headings at which it meets the waves: with every sea taken head on, {words}. "
            "Seas on the beam or quarter spare the hull, but may roll the ship, which the search does not weigh."
        )
    if words := left(*(_with_worse_estimates(problem, each) for each in both)):
        yield f"{subject} rests in part on an estimated wave climate: if that gives half the true damage, {words}."
    planned_nm, found_nm = map(_inshore_nm, both)
    if found_nm - planned_nm > _NOTABLE_INSHORE_SHARE * gentlest.result.distance_nm:
        yield (
            f"The gentlest option runs {distance_text(found_nm - planned_nm)} more than planned within "
            f"{_INSHORE_NM:g} NM of land, where shelter is hard to predict and the coast may be a lee shore. "
            "A wider land margin shows what the open sea offers."
        )


def _head_on(problem: Problem, result: VoyageResult) -> float:
    grid = SeaGrid.of(result.sea.as_head_seas(result.track.course_deg))
    return assess_details(grid, [problem.detail], paths=0)[0].damage.mean


def _with_worse_estimates(problem: Problem, result: VoyageResult) -> float:
    damage = result.detail(problem.detail.name).step_damage
    return float(damage.sum() + (_ESTIMATE_ERROR - 1) * damage[result.sea.estimated].sum())


def _inshore_nm(result: VoyageResult) -> float:
    line = Guide.along(result.route.waypoints, is_own=False)
    return float(line.chord_nm[~are_clear(coast_alone(_INSHORE_NM), line.points[:-1], line.points[1:])].sum())
