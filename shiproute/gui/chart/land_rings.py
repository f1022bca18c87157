"""The land's outlines in world coordinates, trimmed to a tile."""

from typing import Any

import numpy as np
import shapely

from shiproute.base.units import Array
from shiproute.gui.chart.viewport import world_x, world_y


class LandRings:
    """Coasts and lake shores, to be filled by the odd-even rule."""

    def __init__(self, polygons: Any) -> None:
        lon_lat, ring = shapely.get_coordinates(shapely.get_rings(polygons), return_index=True)
        self._points = np.array([world_x(lon_lat[:, 0]), world_y(lon_lat[:, 1])])
        self._starts = np.append(np.flatnonzero(np.diff(ring, prepend=-1)), len(ring))
        self._low = np.minimum.reduceat(self._points, self._starts[:-1], axis=1)
        self._high = np.maximum.reduceat(self._points, self._starts[:-1], axis=1)
        self._extent = np.max(self._high - self._low, axis=0)

    def near(self, low: Array, high: Array, smallest: float) -> list[Array]:
        """Return rings (x and y by point) that draw the land within a box, without islands below a size."""
        overlaps = np.all((self._high > low[:, None]) & (self._low < high[:, None]), axis=0)
        return [
            _trimmed(self._points[:, self._starts[ring] : self._starts[ring + 1]], low, high)
            for ring in np.flatnonzero(overlaps & (self._extent > smallest))
        ]


def _trimmed(ring: Array, low: Array, high: Array) -> Array:
    """Short-cut each run of points beyond one side of the box, which changes nothing inside it."""
    if ring.shape[1] < 200:
        return ring
    for axis, beyond, limit in (
        (0, np.less, low),
        (0, np.greater, high),
        (1, np.less, low),
        (1, np.greater, high),
    ):
        outside = beyond(ring[axis], limit[axis])
        needless = outside[:-2] & outside[1:-1] & outside[2:]
        ring = ring.compress(np.concatenate([[True], ~needless, [True]]), axis=1) if needless.any() else ring
    return ring
