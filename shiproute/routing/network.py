"""The whole voyage as one network, from the waters of its sections. Where there is no way, it says why."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from scipy.spatial import KDTree

from shiproute.base.progress import Checkpoint
from shiproute.base.units import Array, BoolArray
from shiproute.geo.globe import EARTH_RADIUS_NM, arc_nm
from shiproute.geo.notation import format_position
from shiproute.geo.passages import PASSAGES
from shiproute.geo.route import Waypoint
from shiproute.routing.guides import Guide, lane_guide
from shiproute.routing.limits import DEFAULT_LAND_MARGIN_NM, NoRouteError, SearchLimits
from shiproute.routing.no_go import area_title, enters
from shiproute.routing.obstacles import Obstacles, are_clear, coast_alone, unit_vectors
from shiproute.routing.problem import Problem
from shiproute.routing.waters import EDGE, Waters, chart_waters, ice_near, lattice, obstacles_of

_SPACINGS_PER_VOYAGE, _FINEST_NM, _COARSEST_NM = 70, 0.5, 70.0
# A route this much longer than the great circle may have a shorter way through a canal or strait.
_LANES_FROM_DETOUR = 1.25
_LEAST_SPARE, _MOST_SPARE, _WIDE_SPARE = 0.04, 0.6, 2.0


# An edge as it is sailed: the fields of `waters.EDGE`, its section, and the range of its speed.
LEG = np.dtype([*EDGE.descr, ("section", np.int64), ("slowest_kn", float), ("fastest_kn", float)])


@dataclass(frozen=True, eq=False)
class Section:
    """Between two fixed points. `first_leg` is the route's leg that the first guide, the route's own, begins on.

    `offshore_kn` is the planned speed on each of that guide's chords, or NaN near land, and `planned_kn` their mean.
    """

    guides: tuple[Guide, ...]
    first_leg: int
    obstacles: Obstacles
    waters: Waters
    offshore_kn: Array
    planned_kn: float


@dataclass(frozen=True, eq=False)
class Network:
    """Nodes are numbered so that every edge leads to a higher one, and edges are in the order of their tails.

    The start is the first node and the end the last. `edges` are of type LEG, and so are each section's
    `own_legs`: the parts of the route as planned that an option may keep. `waited_h` is the stays before each
    section. The search's hours leave them out.
    """

    sections: tuple[Section, ...]
    spacing_nm: float
    points: Array
    edges: np.ndarray
    own_legs: tuple[np.ndarray, ...]
    waited_h: Array


def place_title(point: Waypoint) -> str:
    return point.name or format_position(point.lat, point.lon)


def build_network(problem: Problem, fixed: Sequence[int], fineness: float, checkpoint: Checkpoint) -> Network:
    """Return the network through the waypoints with these indices. `fineness` divides the grid's spacing."""
    route, limits = problem.route, problem.limits
    for index in fixed:
        _require_allowed(route.waypoints[index], limits)
    all_guides = []
    for number, (first, last) in enumerate(pairwise(fixed)):
        checkpoint(0.4 * number / len(fixed))
        all_guides.append(_guides(problem, first, last))
    lengths_nm = [_likely_nm(guides, limits) for guides in all_guides]
    total_nm = sum(lengths_nm)
    spacing_nm = float(np.clip(total_nm / _SPACINGS_PER_VOYAGE, _FINEST_NM, _COARSEST_NM)) / fineness
    mean_kn = float(problem.planned_kn.max())
    if problem.detail.judges_speed:
        mean_kn = problem.speed_range_kn(mean_kn)[1]
    least_spare = max(_LEAST_SPARE, limits.max_delay_percent / 100)
    waited_h = np.cumsum([0.0, *(route.waypoints[index].stay_h for index in fixed[1:-1])])
    spare_nm = max((problem.allowed_h - waited_h[-1]) * mean_kn - total_nm, least_spare * total_nm)
    sections = []
    for number, (guides, length_nm) in enumerate(zip(all_guides, lengths_nm, strict=True)):
        checkpoint(0.4 + 0.6 * number / len(all_guides))
        spare = min(spare_nm / length_nm, _MOST_SPARE)
        sections.append(_section(problem, guides, fixed[number], length_nm, spare, spacing_nm))
    return _joined(problem, sections, spacing_nm, waited_h)


def _require_allowed(point: Waypoint, limits: SearchLimits) -> None:
    if limits.max_latitude_deg and abs(point.lat) > limits.max_latitude_deg:
        raise NoRouteError(
            f"the route must pass {place_title(point)}, which is beyond the latitude limit of "
            f"{limits.max_latitude_deg:g}°.",
            "max_latitude_deg",
        )
    for index, area in enumerate(limits.no_go_areas):
        if enters(area, np.full(2, point.lat), np.full(2, point.lon))[0]:
            title = area_title(limits.no_go_areas, index)
            raise NoRouteError(f"the route must pass {place_title(point)}, which lies in {title}.", "no_go_areas")


def _guides(problem: Problem, first: int, last: int) -> tuple[Guide, ...]:
    waypoints = problem.route.with_speeds_on_legs().waypoints[first : last + 1]
    crossings = [
        replace(each, leg=each.leg - first) for each in problem.baseline.land_crossings if first <= each.leg < last
    ]
    own = Guide.along(waypoints, True, crossings)
    direct_nm = arc_nm(*(own.points[[0, -1]] * EARTH_RADIUS_NM))
    barred = own.ashore.any() or own.through(problem.limits.closed_passages).any()
    if barred or own.length_nm > _LANES_FROM_DETOUR * direct_nm:
        return _with_lanes(problem, own, problem.limits)
    return (own,)


def _with_lanes(problem: Problem, own: Guide, limits: SearchLimits) -> tuple[Guide, ...]:
    lanes = lane_guide(problem.route, own.waypoints[0], own.waypoints[-1], limits)
    return (own, lanes) if lanes else (own,)


def _likely_nm(guides: Sequence[Guide], limits: SearchLimits) -> float:
    """Return about how long the shortest way is."""
    open_nm = [guide.length_nm for guide in guides if not guide.barred(limits).any()]
    return min(open_nm) if open_nm else guides[-1].length_nm


def _section(
    problem: Problem, guides: tuple[Guide, ...], first_leg: int, length_nm: float, spare: float, spacing_nm: float
) -> Section:
    limits, own = problem.limits, guides[0]

    def charted(guides: tuple[Guide, ...], limits: SearchLimits, reach: float) -> tuple[Obstacles, Waters | None]:
        return _charted(problem, guides, limits, first_leg, length_nm * (1 + reach), spare * length_nm, spacing_nm)

    obstacles, waters = charted(guides, limits, spare + 0.02)
    if waters is None:
        guides = guides if len(guides) > 1 else _with_lanes(problem, own, limits)
        obstacles, waters = charted(guides, limits, _WIDE_SPARE)
    elif icy := _icy_passages(own, waters):
        guides = _with_lanes(problem, own, replace(limits, closed_passages=(*limits.closed_passages, *icy)))
        obstacles, waters = charted(guides, limits, spare + max(guides[-1].length_nm / length_nm - 1, 0))
    elif waters.to_go_nm[0] > 1.04 * length_nm:
        obstacles, waters = charted(guides, limits, waters.to_go_nm[0] / length_nm - 1 + spare)
    if waters is None:
        between = f"from {place_title(own.waypoints[0])} to {place_title(own.waypoints[-1])}"
        for name, relaxed, words in _relaxations(limits):
            if charted(_with_lanes(problem, own, relaxed), relaxed, _WIDE_SPARE)[1]:
                raise NoRouteError(f"no way was found {between} {words}.", name)
        raise NoRouteError(f"no way by sea was found {between}: land is in the way. Is one of the two far inland?")
    leg_kn = problem.planned_kn[first_leg + own.leg]
    offshore = are_clear(coast_alone(DEFAULT_LAND_MARGIN_NM), own.points[:-1], own.points[1:])
    offshore_kn = np.where(offshore, leg_kn, np.nan)
    leg_kn, chord_nm = (values[offshore] if offshore.any() else values for values in (leg_kn, own.chord_nm))
    planned_kn = float(leg_kn[0]) if np.ptp(leg_kn) == 0 else round(chord_nm.sum() / np.sum(chord_nm / leg_kn), 2)
    return Section(guides, first_leg, obstacles, waters, offshore_kn, planned_kn)


def _icy_passages(own: Guide, waters: Waters) -> list[str]:
    """Return the straits that the shortest way takes through ice. The lanes may know a way round them."""
    way, icy = waters.edges[waters.shortest], np.zeros(len(own.leg), bool)
    for edge in way[way["ice"] & (way["guide"] == 0)]:
        icy[edge["first"] : edge["last"]] = True
    return [key for key in PASSAGES if icy.any() and (icy & own.through([key])).any()]


def _relaxations(limits: SearchLimits) -> list[tuple[str, SearchLimits, str]]:
    """Return each limit that can close the way, the limits without it, and the words for it. Then all at once."""
    closed = " or the ".join(PASSAGES[key] for key in limits.closed_passages)
    areas = area_title(limits.no_go_areas, 0) if len(limits.no_go_areas) == 1 else "the no-go areas"
    each: list[tuple[str, dict, str]] = [
        ("closed_passages", {"closed_passages": ()}, f"without the {closed}"),
        ("no_go_areas", {"no_go_areas": ()}, f"outside {areas}"),
        (
            "max_latitude_deg",
            {"max_latitude_deg": None},
            f"within the latitude limit of {limits.max_latitude_deg or 0:g}°",
        ),
        ("land_margin_nm", {"land_margin_nm": 0}, f"with a land margin of {limits.land_margin_nm:g} NM"),
        ("avoid_ice", {"avoid_ice": False}, "clear of the season's ice"),
    ]
    each = [entry for entry in each if getattr(limits, entry[0])]
    if len(each) > 1:
        changes = {key: value for _, change, _ in each for key, value in change.items()}
        each.append((each[0][0], changes, " and ".join(words for _, _, words in each)))
    return [(name, replace(limits, **change), words) for name, change, words in each]


def _charted(
    problem: Problem,
    guides: Sequence[Guide],
    limits: SearchLimits,
    first_leg: int,
    longest_nm: float,
    spare_nm: float,
    spacing_nm: float,
) -> tuple[Obstacles, Waters | None]:
    guide, own, arrival_h = guides[-1], guides[0].waypoints, problem.baseline.track.waypoint_time_h
    start_h = arrival_h[first_leg] + (own[0].stay_h if first_leg else 0)
    own_h = arrival_h[first_leg + len(own) - 1] - start_h
    passing_h = start_h + guide.run_nm[::20] * own_h / guides[0].length_nm
    nearest = KDTree(guide.points[::20])

    def has_ice(lat: Array, lon: Array) -> BoolArray:
        if not limits.avoid_ice or not len(lat):
            return np.zeros(len(lat), bool)
        # The ice changes with the month, and an option passes earlier or later than the guide.
        hours = passing_h[nearest.query(unit_vectors(lat, lon))[1]] * np.array([[0.9], [1.15]])
        early, late = problem.waves.at(lat, lon, problem.baseline.departure, hours).ice
        return early | late

    grid = lattice(guide.points[0], guide.points[-1], longest_nm, spacing_nm)
    obstacles = obstacles_of(limits, guides, ice_near(grid, spacing_nm, has_ice))
    return obstacles, chart_waters(guides, grid, obstacles, limits, spacing_nm, spare_nm, has_ice)


def _legs(problem: Problem, sections: Sequence[Section], number: int, edges: np.ndarray) -> np.ndarray:
    """Return a section's edges with their speeds. Confined waters are never sailed faster than planned."""
    section, legs = sections[number], np.zeros(len(edges), LEG)
    legs[list(EDGE.names or ())] = edges
    slowest, fastest = problem.speed_range_kn(section.planned_kn)
    own, mine = section.guides[0], edges["guide"] == 0
    hours = np.append(0, np.cumsum(own.chord_nm / problem.planned_kn[section.first_leg + own.leg]))
    top_kn = np.where(edges["guide"] < 0, fastest, min(max(section.planned_kn, slowest), fastest))
    own_kn = edges["length_nm"][mine] / (hours[edges["last"][mine]] - hours[edges["first"][mine]])
    top_kn[mine] = np.minimum(own_kn.round(9), problem.limits.max_speed_kn or np.inf)
    legs["section"], legs["fastest_kn"] = number, top_kn
    legs["slowest_kn"] = np.minimum(slowest, top_kn) if slowest < fastest else top_kn
    return legs


def _joined(problem: Problem, sections: Sequence[Section], spacing_nm: float, waited_h: Array) -> Network:
    points, edges, own_legs, first = [sections[0].waters.points[:1]], [], [], 0
    for number, section in enumerate(sections):
        waters = section.waters
        order = np.concatenate([[0], 2 + np.argsort(-waters.to_go_nm[2:], kind="stable"), [1]])
        node, legs = first + np.argsort(order), _legs(problem, sections, number, waters.edges)
        legs["tail"], legs["head"] = node[legs["tail"]], node[legs["head"]]
        points.append(waters.points[order[1:]])
        edges.append(legs[np.argsort(legs["tail"], kind="stable")])
        own = waters.own.copy()
        own["guide"] = 0
        own_legs.append(_legs(problem, sections, number, own))
        first += len(order) - 1
    return Network(
        tuple(sections), spacing_nm, np.concatenate(points), np.concatenate(edges), tuple(own_legs), waited_h
    )
