"""Route to front: the search for less damage."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from shiproute.base.errors import InputError, require_within
from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.base.wording import time_text
from shiproute.geo.route import Route
from shiproute.routing.candidates import find_candidates
from shiproute.routing.faults import Unavoidable, faults_of
from shiproute.routing.front import Front, RouteOption
from shiproute.routing.limits import SearchLimits
from shiproute.routing.network import build_network
from shiproute.routing.problem import Problem
from shiproute.routing.remarks import blocked, front_warnings, lateness
from shiproute.routing.sections import fixed_points
from shiproute.ship.detail_model import model_detail
from shiproute.ship.ship import Ship
from shiproute.ship.stress_model import ModelKind
from shiproute.voyage.assessment import assess
from shiproute.voyage.results import VoyageResult
from shiproute.waves.atlas import bundled_atlas
from shiproute.waves.field import ClimateField, WaveField

# A later option must save this share of the damage to be listed.
_WORTHWHILE = 5e-4
# Nobody would lay a new route to save less than this share of the time or of the damage.
_WORTH_REPLANNING = 2e-3
# Nobody would give a share of the time for less than this times that share of the damage.
_LEAST_RETURN = 0.05
_NETWORK_SHARE = 0.3


def optimise(
    route: Route,
    ship: Ship,
    departure: datetime | None = None,
    *,
    limits: SearchLimits | None = None,
    detail: str | None = None,
    waves: WaveField | None = None,
    speed_kn: float | None = None,
    loading: str | None = None,
    model: str = ModelKind.SIMPLIFIED,
    head_seas: bool = False,
    speed_loss: bool = False,
    fineness: float = 1.0,
    checkpoint: Checkpoint = no_checkpoint,
) -> Front:
    """Return the front of passage time against the expected damage of `detail`, by default the worst.

    Options keep the route's ends, stays and pinned waypoints, and its own legs where the water is confined.
    `fineness` divides the spacing of the search's grid. The other arguments are those of `assess`.
    Raises `NoRouteError`, naming the limit, if no route meets the limits however late it is.
    """
    require_within("the fineness", fineness, 0.5, 4)
    checkpoint(0)
    waves = waves or ClimateField(bundled_atlas())
    baseline = assess(
        route,
        ship,
        departure,
        speed_kn=speed_kn,
        head_seas=head_seas,
        loading=loading,
        model=model,
        speed_loss=speed_loss,
        waves=waves,
        paths=0,
    )
    name = ship.detail(detail).name if detail else max(baseline.details, key=lambda each: each.damage.mean).name
    problem = Problem(
        baseline, limits or SearchLimits(), model_detail(ship, name, loading, model), waves, model, head_seas
    )
    if problem.limits.arrive_by and problem.allowed_h <= 0:
        raise InputError(
            f"the latest arrival, {time_text(problem.limits.arrive_by)}, is not after the departure, "
            f"{time_text(baseline.departure)}."
        )
    fixed = fixed_points(baseline.route)
    network = build_network(problem, fixed.indices, fineness, lambda done: checkpoint(_NETWORK_SHARE * done))
    unavoidable = Unavoidable.of(network)
    candidates = find_candidates(
        problem, network, unavoidable, lambda done: checkpoint(_NETWORK_SHARE + (1 - _NETWORK_SHARE) * done)
    )
    faults = faults_of(problem, unavoidable, baseline)
    feasible = [each.result for each in candidates if not each.faults]
    if faults and not feasible:
        raise blocked(problem, [each.faults for each in candidates])
    options = _unbeaten(problem, feasible, with_baseline=not faults)
    warnings = list(front_warnings(problem, network, fixed.turning, options, faults))
    searched_speed = bool((network.edges["slowest_kn"] < network.edges["fastest_kn"]).any())
    front = Front(baseline, name, options, problem.allowed_h, searched_speed, tuple(each.phrase for each in faults))
    if front.best is None:
        warnings.insert(0, lateness(problem, options[0], faults))
    checkpoint(1)
    return replace(front, warnings=tuple(warnings))


def _unbeaten(problem: Problem, results: Sequence[VoyageResult], with_baseline: bool) -> tuple[RouteOption, ...]:
    """Return the options that no other beats, in order of time. Late ones stay only if all are late."""
    baseline, planned = problem.baseline, problem.damage(problem.baseline)

    def differs(result: VoyageResult) -> bool:
        quicker = result.duration_h < (1 - _WORTH_REPLANNING) * baseline.duration_h
        return quicker or problem.damage(result) < (1 - _WORTH_REPLANNING) * planned

    if with_baseline:
        results = [baseline, *filter(differs, results)]
    results = [each for each in results if each.duration_h <= problem.allowed_h + 1e-6] or results
    options: list[RouteOption] = []
    for result in sorted(results, key=lambda each: each.duration_h):
        damage, is_baseline = problem.damage(result), result is baseline
        if options:
            longer = result.duration_h / options[-1].duration_h - 1
            needed = 0 if is_baseline or result.duration_h <= baseline.duration_h else _LEAST_RETURN * longer
            if damage >= options[-1].damage * (1 - max(needed, 0 if is_baseline else _WORTHWHILE)):
                continue
        delay_h = result.duration_h - baseline.duration_h
        if options and not options[-1].is_baseline and result.duration_h < (1 + _WORTHWHILE) * options[-1].duration_h:
            # It is the same route but for a trifle, unless only the earlier one is as quick as the plan.
            options = options if options[-1].delay_h <= 0 < delay_h else options[:-1]
        if not is_baseline:
            sign = "+" if delay_h > -0.05 else "−"
            name = f"{baseline.route.name or 'Route'}, optimised ({sign}{abs(delay_h):.1f} h)"
            result = replace(result, route=replace(result.route, name=name))
        options.append(RouteOption(result, damage, delay_h, 1 - damage / planned if planned else 0.0, is_baseline))
    return tuple(options)
