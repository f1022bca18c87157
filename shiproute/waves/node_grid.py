"""An even latitude-longitude grid, and values on it that take the place of others where they are known."""

from dataclasses import dataclass

import numpy as np

from shiproute.base.units import Array

EDGE_DEG = 0.5
"""Beyond its edge a grid fades out over this much, or over one cell if that is more."""


@dataclass(frozen=True)
class NodeGrid:
    """Nodes from south to north and from west to east. The grid may cross 180°, or go round the world."""

    south_deg: float
    west_deg: float
    lat_step_deg: float
    lon_step_deg: float
    rows: int
    columns: int

    def __post_init__(self) -> None:
        spaced = 1e-4 < self.lat_step_deg <= 90 and 1e-4 < self.lon_step_deg <= 180
        if not (spaced and self.rows > 0 and self.columns > 0 and abs(self.west_deg) <= 360):
            raise ValueError("a grid has no spacing or no nodes")
        if not (-90.01 <= self.south_deg <= self.north_deg <= 90.01 and self.east_deg - self.west_deg < 360):
            raise ValueError("a grid does not fit on the Earth")

    @property
    def north_deg(self) -> float:
        return self.south_deg + (self.rows - 1) * self.lat_step_deg

    @property
    def east_deg(self) -> float:
        """It exceeds 180 where the grid crosses that meridian."""
        return self.west_deg + (self.columns - 1) * self.lon_step_deg

    @property
    def lat(self) -> Array:
        return self.south_deg + self.lat_step_deg * np.arange(self.rows, dtype=float)

    @property
    def lon(self) -> Array:
        return self.west_deg + self.lon_step_deg * np.arange(self.columns, dtype=float)

    @property
    def wraps(self) -> bool:
        """Whether the first column follows the last, at most a step further east."""
        return self.columns * self.lon_step_deg > 360 - 0.01 * self.lon_step_deg

    def thinned(self, lat_stride: int, lon_stride: int) -> "NodeGrid":
        """Return the grid of every so many nodes, from the south-west one."""
        steps = self.lat_step_deg * lat_stride, self.lon_step_deg * lon_stride
        return NodeGrid(
            self.south_deg, self.west_deg, *steps, -(-self.rows // lat_stride), -(-self.columns // lon_stride)
        )

    def laid_over(self, values: Array, lat: Array, lon: Array, beneath: Array, strength: Array | float = 1.0) -> Array:
        """Return (position, channel), bilinear in `values`, which is (row, column, channel).

        A node that is NaN counts as the position's own value in `beneath`, and so does all beyond the edge.
        """
        span_deg = self.east_deg - self.west_deg
        margin_deg = 0.0 if self.wraps else (360 - span_deg) / 2
        north_deg, east_deg = lat - self.south_deg, (lon - self.west_deg + margin_deg) % 360 - margin_deg
        share = strength * _fade(north_deg, self.north_deg - self.south_deg, self.lat_step_deg)
        if not self.wraps:
            share *= _fade(east_deg, span_deg, self.lon_step_deg)
        near = np.flatnonzero(share)
        y = np.clip(north_deg[near] / self.lat_step_deg, 0, self.rows - 1)
        x = np.clip(east_deg[near] / self.lon_step_deg, 0, self.columns - 1)
        if self.wraps:
            x += np.clip((east_deg[near] - span_deg) / (360 - span_deg), 0, 1)
        row, column = y.astype(np.intp), x.astype(np.intp)
        result, under = np.array(beneath, dtype=float), beneath[near]
        change = np.zeros(under.shape)
        for rows, row_weight in ((row, 1 + row - y), (np.minimum(row + 1, self.rows - 1), y - row)):
            for columns, weight in ((column, 1 + column - x), (column + 1, x - column)):
                difference = values[rows, columns % self.columns] - under
                change += (row_weight * weight)[:, None] * np.where(np.isnan(difference), 0, difference)
        result[near] += share[near, None] * change
        return result


def _fade(place_deg: Array, span_deg: float, step_deg: float) -> Array:
    beyond_deg = np.maximum(-place_deg, place_deg - span_deg)
    return np.clip(1 - beyond_deg / max(step_deg, EDGE_DEG), 0, 1)
