"""Carrying gridded values over the sea, and never across land."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage, sparse
from scipy.sparse.linalg import splu

from shiproute.base.units import Array, BoolArray, IntArray
from tools.atlas.coast import KM_PER_DEG, Coast

NODES_PER_DEG = 4
# A grid's node speaks for the water beyond an islet, but not beyond an isthmus.
_BARRIER_KM = 20.0
_MIN_COVER = 0.6
_SMOOTHING_PASSES = 4


@dataclass(frozen=True)
class Grid:
    """Monthly fields as (latitude, longitude, month) on evenly spaced axes, NaN where there are none."""

    lat: Array
    lon: Array
    fields: dict[str, Array]


def bilinear_corners(y: Array, x: Array) -> tuple[IntArray, IntArray, Array]:
    """Return rows, columns and weights, each (position, 4), for fractional grid indices."""
    row, column = np.floor(y).astype(int)[:, None], np.floor(x).astype(int)[:, None]
    rows, columns = row + np.array([0, 0, 1, 1]), column + np.array([0, 1, 0, 1])
    return rows, columns, (1 - np.abs(y[:, None] - rows)) * (1 - np.abs(x[:, None] - columns))


def weighted_rows(index: IntArray, weights: Array, width: int) -> sparse.csr_array:
    """Return the matrix whose every row averages the columns in `index`. A row without weight is zero."""
    total = np.maximum(weights.sum(axis=1, keepdims=True), 1e-30)
    starts = np.arange(len(index) + 1) * index.shape[1]
    entries = (weights / total).astype(np.float32).ravel()
    return sparse.csr_array((entries, index.ravel(), starts), shape=(len(index), width))


class SeaMesh:
    """The sea nodes of a quarter-degree grid, each linked to the neighbours that it can see."""

    def __init__(self, coast: Coast) -> None:
        self._coast = coast
        self._sea = coast.sea_nodes(NODES_PER_DEG)
        row, column = np.nonzero(self._sea)
        self.lat: Array = row / NODES_PER_DEG - 90
        self.lon: Array = column / NODES_PER_DEG - 180
        nearest = ndimage.distance_transform_edt(~self._sea, return_distances=False, return_indices=True)
        self._nearest_node = (np.cumsum(self._sea) - 1).reshape(self._sea.shape)[nearest[0], nearest[1]]
        self._width = np.maximum(np.cos(np.radians(self.lat)), 0.05)
        links = self._links(row, column, 1, 0) + self._links(row, column, 0, 1)
        links = links + links.T
        self._laplacian = (sparse.diags_array(links.sum(axis=1)) - links).tocsr()

    def _links(self, row: IntArray, column: IntArray, north: int, east: int) -> sparse.csr_array:
        rows, columns = self._sea.shape
        other = np.minimum(row + north, rows - 1), (column + east) % columns
        to_lat, to_lon = other[0] / NODES_PER_DEG - 90, self.lon + east / NODES_PER_DEG
        clear = self._sea[other] & (self._coast.land_between_km(self.lat, self.lon, to_lat, to_lon) == 0)
        conductance = self._width if north else 1 / self._width
        pairs = np.flatnonzero(clear), self._nearest_node[other][clear]
        return sparse.csr_array((conductance[clear], pairs), shape=(len(row), len(row)))

    def from_grid(self, grid: Grid, known: BoolArray) -> tuple[sparse.csr_array, BoolArray]:
        """Return the matrix from a grid's flattened nodes to the mesh, and the mesh nodes that it covers."""
        y = (self.lat - grid.lat[0]) / (grid.lat[1] - grid.lat[0])
        x = (self.lon - grid.lon[0]) / (grid.lon[1] - grid.lon[0])
        rows, columns, weights = bilinear_corners(y, x)
        weights *= (rows >= 0) & (rows < known.shape[0]) & (columns >= 0) & (columns < known.shape[1])
        rows, columns = rows.clip(0, known.shape[0] - 1), columns.clip(0, known.shape[1] - 1)
        weights *= known[rows, columns]
        node, corner = np.nonzero(weights)
        ends = grid.lat[rows[node, corner]], grid.lon[columns[node, corner]]
        weights[node, corner] *= self._coast.land_between_km(self.lat[node], self.lon[node], *ends) < _BARRIER_KM
        matrix = weighted_rows(rows * known.shape[1] + columns, weights, known.size)
        return matrix, weights.sum(axis=1) >= _MIN_COVER

    def regridded(self, grid: Grid, values: Array) -> Array:
        """Return (node, channel) of a grid's values, NaN at the nodes that they do not cover."""
        matrix, covered = self.from_grid(grid, np.isfinite(values.sum(axis=-1)))
        flat = np.nan_to_num(values.reshape(-1, values.shape[-1])).astype(np.float32)
        return np.where(covered[:, None], matrix @ flat, np.float32(np.nan))

    def spread(self, values: Array, reach_km: float) -> Array:
        """Return (node, channel) with NaN filled by diffusion, fading to zero over `reach_km` of sea."""
        known = np.isfinite(values.sum(axis=1))
        filled = np.where(known[:, None], values, 0).astype(np.float32)
        # Beyond a few reaches the answer is zero, and leaving those nodes out keeps the system small.
        margin_deg = 5 * reach_km / KM_PER_DEG
        free = ~known & _near(self.lat, known, margin_deg) & _near(self.lon, known, margin_deg / self._width)
        fading = self._width[free] * (KM_PER_DEG / NODES_PER_DEG / reach_km) ** 2
        rows = self._laplacian[free]
        system = (rows[:, free] + sparse.diags_array(fading)).tocsc()
        solver = splu(system, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
        filled[free] = solver.solve(-(rows @ filled))
        return filled

    def smoothed(self, values: Array, free: BoolArray) -> Array:
        """Return (node, channel) with the free nodes averaged over about a quarter of a degree of sea."""
        rate = (0.5 * free / np.maximum(self._laplacian.diagonal(), 1)).astype(np.float32)[:, None]
        laplacian = self._laplacian.astype(np.float32)
        for _ in range(_SMOOTHING_PASSES):
            values = values - rate * (laplacian @ values)
        return values

    def to_points(self, lat: Array, lon: Array) -> sparse.csr_array:
        """Return the matrix that interpolates the mesh's nodes at positions on the water."""
        rows, columns, weights = bilinear_corners((lat + 90) * NODES_PER_DEG, (lon + 180) * NODES_PER_DEG)
        corners = np.minimum(rows, self._sea.shape[0] - 1), columns % self._sea.shape[1]
        weights = (weights + 1e-6) * np.where(self._sea[corners], 1, 1e-9)
        return weighted_rows(self._nearest_node[corners], weights, len(self.lat))


def _near(coordinate: Array, known: BoolArray, margin: Array | float) -> BoolArray:
    return (coordinate >= coordinate[known].min() - margin) & (coordinate <= coordinate[known].max() + margin)
