"""A route as a line on the chart, and what lies under the pointer."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QPolygonF

from shiproute.base.units import Array, IntArray
from shiproute.geo.route import Route
from shiproute.geo.sailings import Legs
from shiproute.gui.chart.drawing import polygon
from shiproute.gui.chart.viewport import Viewport, world_x, world_y

_SPACING_NM = 12
_WAYPOINT_REACH_PX = 10
_LEG_REACH_PX = 7
_THINNING_PX = 5


class LegHit(NamedTuple):
    leg: int
    run_nm: float


def screen_lines(
    viewport: Viewport, x: Array, y: Array, kind: IntArray | None = None
) -> Iterator[tuple[int, QPolygonF]]:
    """Yield the visible parts of a line in every copy of the world, split where its `kind` changes."""
    for copy in viewport.copies(float(x.min()), float(x.max())):
        x_px, y_px = viewport.to_screen(x + copy, y)
        travelled = np.append(0, np.cumsum(np.hypot(np.diff(x_px), np.diff(y_px)))) // _THINNING_PX
        keep = np.concatenate([[True], np.diff(travelled[:-1]) > 0, [True]])
        x_px, y_px = x_px[keep], y_px[keep]
        unseen = np.zeros(len(x_px) - 1, bool)
        for beyond in (x_px < -9, x_px > viewport.width + 9, y_px < -9, y_px > viewport.height + 9):
            unseen |= beyond[1:] & beyond[:-1]
        kinds = np.where(unseen, -1, 0 if kind is None else kind[keep][:-1])
        edges = [0, *(np.flatnonzero(np.diff(kinds)) + 1), len(kinds)]
        for start, stop in pairwise(edges):
            if kinds[start] >= 0:
                yield int(kinds[start]), polygon(x_px[start : stop + 1], y_px[start : stop + 1])


class RouteShape:
    """A route's waypoints and line in world coordinates, with x running on unbroken across 180°."""

    def __init__(self, route: Route) -> None:
        self.route = route
        legs = Legs(route.waypoints)
        lat, lon, self._leg = legs.lines(_SPACING_NM)
        self.x, self.y = world_x(lon), world_y(lat)
        self.waypoint_x = world_x([point.lon for point in route.waypoints])
        self.waypoint_y = world_y([point.lat for point in route.waypoints])
        self.waypoint_run_nm = np.append(0, np.cumsum(legs.length_nm))
        pieces = np.bincount(self._leg) - 1
        fraction = (np.arange(len(lat)) - np.searchsorted(self._leg, self._leg)) / pieces[self._leg]
        self.run_nm = self.waypoint_run_nm[self._leg] + fraction * legs.length_nm[self._leg]

    def stretch(self, leg: int, start: float, end: float) -> tuple[Array, Array]:
        """Return the line between two fractions of a leg."""
        ends_nm = np.interp([start, end], [0, 1], self.waypoint_run_nm[leg : leg + 2])
        between = self.run_nm[np.searchsorted(self.run_nm, ends_nm[0]) : np.searchsorted(self.run_nm, ends_nm[1])]
        run_nm = np.concatenate([ends_nm[:1], between, ends_nm[1:]])
        return np.interp(run_nm, self.run_nm, self.x), np.interp(run_nm, self.run_nm, self.y)

    def waypoint_at(self, viewport: Viewport, point: QPointF) -> int | None:
        x_px, y_px = viewport.to_screen(self.waypoint_x, self.waypoint_y)
        distance_px = np.hypot(_within_a_world(x_px - point.x(), viewport), y_px - point.y())
        return int(distance_px.argmin()) if np.any(distance_px <= _WAYPOINT_REACH_PX) else None

    def leg_at(self, viewport: Viewport, point: QPointF) -> LegHit | None:
        if not len(self.x):
            return None
        x_px, y_px = viewport.to_screen(self.x, self.y)
        to_x, to_y = _within_a_world(point.x() - x_px[:-1], viewport), point.y() - y_px[:-1]
        along_x, along_y = np.diff(x_px), np.diff(y_px)
        share = np.clip((to_x * along_x + to_y * along_y) / np.maximum(along_x**2 + along_y**2, 1e-9), 0, 1)
        distance_px = np.hypot(to_x - share * along_x, to_y - share * along_y)
        nearest = int(distance_px.argmin())
        if distance_px[nearest] > _LEG_REACH_PX:
            return None
        return LegHit(int(self._leg[nearest]), float(np.interp(share[nearest], [0, 1], self.run_nm[nearest:][:2])))


def _within_a_world(offset_px: Array, viewport: Viewport) -> Array:
    return (offset_px + viewport.world_px / 2) % viewport.world_px - viewport.world_px / 2
