"""Whether routes are ways between the same two places."""

import numpy as np

from shiproute.geo.globe import arc_nm, points_nm
from shiproute.geo.route import Route

_NEAR_SHARE = 0.15
_NEAR_NM = 20.0


def same_ends(route: Route, other: Route) -> bool:
    """Return whether both start and end close together, for the distance between the first's ends."""
    if min(len(route.waypoints), len(other.waypoints)) < 2:
        return False
    ends = [each.waypoints[index] for each in (route, other) for index in (0, -1)]
    start, end, other_start, other_end = (points_nm([point.lat], [point.lon]) for point in ends)
    apart_nm = np.maximum(arc_nm(start, other_start), arc_nm(end, other_end))
    return bool(np.all(apart_nm <= np.maximum(_NEAR_SHARE * arc_nm(start, end), _NEAR_NM)))
