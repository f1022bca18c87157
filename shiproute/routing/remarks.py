"""What a reader must know before choosing from a front."""

import math
from collections.abc import Iterator, Sequence

from shiproute.base.wording import distance_text, duration_text, percent, significant, time_text
from shiproute.geo.passages import waterways_used
from shiproute.geo.route import Route
from shiproute.geo.track import leg_speeds_kn
from shiproute.routing.doubts import saving_doubts
from shiproute.routing.faults import Fault, Unavoidable
from shiproute.routing.front import RouteOption
from shiproute.routing.limits import NoRouteError
from shiproute.routing.network import Network, place_title
from shiproute.routing.problem import SPEED_TOLERANCE_KN, Problem
from shiproute.routing.sections import SHORTEST_CALL_H
from shiproute.waves.encountered import Z_95

_NOTABLE_SHORTCUT = 0.1
_LIMIT_WORDS = {
    "max_hs_m": "the limit on Hs of {:g} m",
    "max_stress_mpa": "the limit on stress of {:g} MPa",
    "land_margin_nm": "the land margin of {:g} NM",
    "max_latitude_deg": "the latitude limit of {:g}°",
    "avoid_ice": "the season's ice",
    "no_go_areas": "a no-go area",
    "closed_passages": "a closed passage",
}


def blocked(problem: Problem, faults: Sequence[Sequence[Fault]]) -> NoRouteError:
    """Return the refusal that names the limit which the nearest miss of these routes breaks."""
    nearest = min(faults, key=lambda each: (sum(fault.excess == 1 for fault in each), max(f.excess for f in each)))
    limit = nearest[0].limit
    words = _LIMIT_WORDS.get(limit, "land").format(getattr(problem.limits, limit, None))
    advice = " Ease the limit, allow more time or leave at another." if nearest[0].excess > 1 else ""
    phrases = " and ".join(fault.phrase for fault in nearest)
    return NoRouteError(f"{words} blocks every route that was tried: the nearest miss {phrases}.{advice}", limit)


def lateness(problem: Problem, quickest: RouteOption, baseline_faults: Sequence[Fault]) -> str:
    """Return why no option arrives in time, and what it would take."""
    limits, planned_h = problem.limits, problem.baseline.duration_h
    if limits.arrive_by:
        return (
            f"No route within the limits arrives by {time_text(limits.arrive_by)}. "
            f"The quickest arrives {time_text(quickest.result.arrival)}."
        )
    # With a little to spare, since another search need not find the very same route.
    needed_percent = math.ceil(100 * quickest.delay_h / planned_h + 0.2)
    why = f", which {baseline_faults[0].phrase}" if baseline_faults else ""
    return (
        f"No route within the limits keeps to the greatest delay of {limits.max_delay_percent:g} %. The quickest "
        f"takes {duration_text(quickest.duration_h)}, {percent(quickest.delay_h / planned_h)} longer than the "
        f"route as planned{why}. Allow a delay of {needed_percent} % or more."
    )


def _stays_h(route: Route) -> float:
    return sum(point.stay_h for point in route.waypoints[1:-1])


def front_warnings(
    problem: Problem,
    network: Network,
    turning: Sequence[int],
    options: Sequence[RouteOption],
    baseline_faults: Sequence[Fault],
) -> Iterator[str]:
    """Yield warnings about the search. Those about each option's figures are in its result."""
    route, limits, unavoidable = problem.route, problem.limits, Unavoidable.of(network)
    if baseline_faults:
        yield f"The route as planned is no option: it {' and '.join(fault.phrase for fault in baseline_faults)}."
    if any(fault.limit == "land" for fault in baseline_faults):
        yield "Over land there are no waves, so the route as planned may seem gentler than any that can be sailed."
    if not problem.detail.judges_speed:
        held = "the planned speed of each part of the voyage"
        if not problem.holds_varying_speed:
            held = f"the planned speed, {problem.planned_kn[0]:.3g} kn"
        yield (
            f'The stress of "{problem.detail.name}" is not known by speed, so the model cannot judge speed. Only the '
            f"track was searched, holding {held}."
        )
    yield from saving_doubts(problem, options[-1])
    if (lost_h := _stays_h(route) - min(_stays_h(each.route) for each in options)) >= SHORTEST_CALL_H:
        yield (
            f"Options leave out {duration_text(lost_h)} of the stays: those under {duration_text(SHORTEST_CALL_H)}, "
            "and those at the very place of an end, a pin or another stay."
        )
    fastest_kn = max(leg_speeds_kn(each.route, problem.ship.service_speed_kn).max() for each in options)
    if not limits.max_speed_kn and fastest_kn > problem.planned_kn.max() + SPEED_TOLERANCE_KN:
        yield (
            f"Options sail at up to {fastest_kn:.3g} kn, faster than planned, which costs fuel. "
            "Set a greatest speed to prevent that."
        )
    if turning:
        places = "; ".join(place_title(route.waypoints[index]) for index in turning)
        yield f"The route comes back towards its start, so the search kept to {places}. Pin waypoints to choose."
    elif options[0].result.distance_nm < (1 - _NOTABLE_SHORTCUT) * problem.baseline.distance_nm:
        saved = distance_text(problem.baseline.distance_nm - options[0].result.distance_nm)
        yield f"The quickest option is {saved} shorter than the route as planned. Pin any waypoint that must be passed."
    planned = waterways_used(route)
    added = dict.fromkeys(name for each in options for name in waterways_used(each.route) if name not in planned)
    if added:
        yield f"Unlike the route as planned, options go through: {', '.join(added)}."
    if unavoidable.lanes_nm:
        yield (
            f"For about {distance_text(unavoidable.lanes_nm)} of confined water the options follow the built-in "
            "sea lanes, which know no depths or traffic schemes."
        )
    if unavoidable.ice_nm:
        yield f"No way clear of the season's ice was found. About {distance_text(unavoidable.ice_nm)} may have ice."
    if all(network.edges["guide"] >= 0):
        yield (
            f"The voyage has no open water {limits.land_margin_nm:g} NM from land, so no other track was tried. "
            "A smaller land margin leaves more room."
        )
    if limits.max_hs_m and (high_m := options[-1].result.sea.hs_m(Z_95).max()) > 1.05 * limits.max_hs_m:
        yield f"The limit is on the median Hs. One time in twenty, the roughest place has over {significant(high_m)} m."
