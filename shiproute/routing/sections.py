"""The parts of a route between the points that every option must pass."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.units import Array
from shiproute.geo.globe import arc_nm, points_nm
from shiproute.geo.route import Route
from shiproute.geo.sailings import Legs

MAX_PINS = 100
# A sailed track has shorter stays at many of its fixes, only to keep their times.
SHORTEST_CALL_H = 0.25
_SAME_PLACE_NM = 0.01
# A part whose ends are closer than this share of its length comes back to where it began.
_ROUND_TRIP_SHARE = 0.12
# Within a round trip, a corner that lengthens the way by this factor is there on purpose.
_PURPOSE_DETOUR = 1.15


@dataclass(frozen=True)
class FixedPoints:
    """Indices of waypoints in sailing order, with both ends. `turning` are those kept for a round trip."""

    indices: tuple[int, ...]
    turning: tuple[int, ...]


def fixed_points(route: Route) -> FixedPoints:
    """Return the ends, the waypoints with a pin or a stay, and the far corners of any part that comes back."""
    waypoints = route.waypoints
    run_nm = np.concatenate([[0], np.cumsum(Legs(waypoints).length_nm)])
    points = points_nm([point.lat for point in waypoints], [point.lon for point in waypoints])
    given = [0]
    for index, point in enumerate(waypoints[1:-1], start=1):
        wanted = point.pinned or point.stay_h >= SHORTEST_CALL_H
        if wanted and min(run_nm[index] - run_nm[given[-1]], run_nm[-1] - run_nm[index]) > _SAME_PLACE_NM:
            given.append(index)
    if len(given) > MAX_PINS + 1:
        raise InputError(f"the route has more than the limit of {MAX_PINS} waypoints with a pin or a stay.")
    given.append(len(waypoints) - 1)
    turning: list[int] = []
    for first, last in pairwise(given):
        if arc_nm(points[first], points[last]) < _ROUND_TRIP_SHARE * (run_nm[last] - run_nm[first]):
            turning += _corners(points, first, last, depth=3)
    return FixedPoints(tuple(sorted(given + turning)), tuple(turning))


def _corners(points: Array, first: int, last: int, depth: int) -> list[int]:
    between = points[first + 1 : last]
    if not depth or not len(between):
        return []
    by_way_of_nm = arc_nm(points[first], between) + arc_nm(between, points[last])
    if by_way_of_nm.max() < _PURPOSE_DETOUR * arc_nm(points[first], points[last]) + _SAME_PLACE_NM:
        return []
    corner = first + 1 + int(np.argmax(by_way_of_nm))
    return [*_corners(points, first, corner, depth - 1), corner, *_corners(points, corner, last, depth - 1)]
