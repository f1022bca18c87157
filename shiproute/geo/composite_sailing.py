"""Composite sailing: great circle to a limiting latitude, along it, and great circle away from it."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from scipy.spatial import KDTree

from shiproute.geo.globe import TENTHS_PER_DEG, points_nm
from shiproute.geo.route import LegGeometry, Waypoint
from shiproute.geo.sailings import Legs
from shiproute.geo.thinning import OFFING_NM

_WORTH_A_WAYPOINT_NM = 5.0
_FRACTIONS = np.linspace(0, 1, 101)


def with_parallels(waypoints: Sequence[Waypoint], dangers: KDTree) -> tuple[Waypoint, ...]:
    """Return the waypoints with each dip between the vertices of two great circles cut off by a rhumb line.

    The new line lies no nearer to the pole than the vertices, and keeps the full offing.
    """
    result = [waypoints[0]]
    for corner, following in pairwise(waypoints[1:]):
        result += _vertices(result[-1], corner, following, dangers) or [corner]
    return (*result, waypoints[-1])


def _vertices(before: Waypoint, corner: Waypoint, after: Waypoint, dangers: KDTree) -> list[Waypoint]:
    if LegGeometry.RHUMB_LINE in (corner.geometry, after.geometry):
        return []
    legs, vertices = Legs([before, corner, after]), []
    for leg, geometry in enumerate((LegGeometry.GREAT_CIRCLE, LegGeometry.RHUMB_LINE)):
        lat, lon, _ = legs.at(np.full(len(_FRACTIONS), leg), _FRACTIONS)
        top = int(np.argmax(lat * np.sign(corner.lat)))
        if top in (0, len(_FRACTIONS) - 1):
            return []
        position = np.rint([lat[top] * TENTHS_PER_DEG, lon[top] * TENTHS_PER_DEG]) / TENTHS_PER_DEG
        vertices.append(Waypoint(position[0], position[1], geometry=geometry))
    if Legs([before, *vertices, after]).length_nm.sum() > legs.length_nm.sum() - _WORTH_A_WAYPOINT_NM:
        return []
    lat, lon, _ = Legs(vertices).lines(spacing_nm=2.0)
    offing_nm = dangers.query(points_nm(lat, lon), distance_upper_bound=OFFING_NM)[0]
    return vertices if np.isinf(offing_nm).all() else []
