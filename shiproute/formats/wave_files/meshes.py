"""From a file's own grid, whatever its kind, to rows of latitude and columns of longitude."""

from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.units import Array, IntArray
from shiproute.waves.forecast_axes import Area

_MOST_NODES = 4_000_000
_SAME_DEG = 1e-4


class Stencil(NamedTuple):
    """How to make nodes of the area from a `window` of a field, flattened: by row, column and neighbour."""

    window: tuple[slice, ...]
    points: IntArray
    weights: Array | None = None


class Mesh(ABC):
    area: Area

    @abstractmethod
    def stencil(self, rows: IntArray, columns: IntArray) -> Stencil:
        """Return how to make these rows and columns of the area."""


def mesh_of(lat: Array, lon: Array) -> Mesh:
    """Return the mesh of positions that broadcast to the shape of a field."""
    if not (np.isfinite(lat).all() and np.isfinite(lon).all() and lat.size and lon.size):
        raise InputError("its grid has positions that are missing.")
    if np.abs(lat).max() > 90.001 or np.abs(lon).max() > 720:
        raise InputError("its grid has positions that are not degrees of latitude and longitude.")
    if lat.ndim == 2:
        for lat_axis in (0, 1):
            if np.ptp(lat, axis=1 - lat_axis).max() < _SAME_DEG and np.ptp(lon, axis=lat_axis).max() < _SAME_DEG:
                return _Rectangular(lat[0], lon[:, 0], 1) if lat_axis else _Rectangular(lat[:, 0], lon[0], 0)
    lat, lon = np.broadcast_arrays(lat, lon)
    if lat.size < 4:
        raise InputError("it holds single places, and no area.")
    if lat.ndim == 2 and min(lat.shape) > 1:
        return _Curvilinear(lat, lon)
    in_rows = len(np.unique(lat)) ** 2 < 8 * lat.size
    return _Reduced(lat.ravel(), lon.ravel()) if in_rows else _Scattered(lat.ravel(), lon.ravel())


def _eastward(lon: Array) -> tuple[Array, IntArray]:
    """Return the distinct longitudes from the western edge on, and where each was."""
    around, source = np.unique(np.round(lon % 360, 5) % 360, return_index=True)
    distinct = np.diff(around, append=around[0] + 360) > _SAME_DEG
    around, source = around[distinct], source[distinct]
    gaps = np.diff(around, prepend=around[-1] - 360)
    first = int(np.argmax(gaps)) if gaps.max() > 1.5 * np.median(gaps) or len(gaps) < 3 else 0
    axis = np.concatenate([around[first:], around[:first] + 360])
    return axis - 360 * (axis[0] >= 180), np.roll(source, -first)


class _Rectangular(Mesh):
    def __init__(self, lat: Array, lon: Array, lat_axis: int) -> None:
        lat, self._row_source = np.unique(lat, return_index=True)
        lon, self._column_source = _eastward(lon)
        self.area, self._lat_axis = Area(lat, lon), lat_axis

    def stencil(self, rows: IntArray, columns: IntArray) -> Stencil:
        sources = [self._row_source[rows][:, None], self._column_source[columns]]
        slow, fast = sources[::-1] if self._lat_axis else sources
        window = tuple(slice(int(source.min()), int(source.max()) + 1) for source in (slow, fast))
        return Stencil(window, ((slow - slow.min()) * (np.ptp(fast) + 1) + fast - fast.min())[..., None])


def _even_area(lat: Array, lon: Array, north_deg: float, east_deg: float) -> Area:
    """Return an area of about this spacing that takes in the positions."""
    around = _eastward(np.unique(np.round(lon, 2)))[0]
    west, width = around[0], around[-1] - around[0]
    wraps = 360 - width < 3 * east_deg
    coarsening = max(1.0, np.sqrt(np.ptp(lat) / north_deg * width / east_deg / _MOST_NODES))
    rows = max(2, round(np.ptp(lat) / north_deg / coarsening) + 1)
    columns = max(2, round((360 if wraps else width) / east_deg / coarsening) + (not wraps))
    lon = np.arange(columns) * 360 / columns if wraps else np.linspace(west, west + max(width, 0.01), columns)
    return Area(np.linspace(lat.min(), max(lat.max(), lat.min() + 0.01), rows), lon)


class _Reduced(Mesh):
    """Rows of latitude, each with its own longitudes."""

    def __init__(self, lat: Array, lon: Array) -> None:
        self._lon = lon % 360
        self._order = np.lexsort((self._lon, lat))
        rows, starts = np.unique(lat[self._order], return_index=True)
        self._starts = np.append(starts, len(lat))
        longest = int(np.argmax(np.diff(self._starts)))
        east_deg = max(float(np.median(np.diff(self._lon[self._row(longest)]))), 0.001)
        self.area = Area(rows, _even_area(lat, lon, max(float(np.ptp(lat)), 1) / len(rows), east_deg).lon)
        self._east_deg = east_deg

    def _row(self, row: int) -> IntArray:
        return self._order[self._starts[row] : self._starts[row + 1]]

    def stencil(self, rows: IntArray, columns: IntArray) -> Stencil:
        wanted = self.area.lon[columns] % 360
        points, weights = np.zeros((len(rows), len(columns), 2), np.intp), np.zeros((len(rows), len(columns), 2))
        for at, row in enumerate(rows):
            source = self._row(row)
            source = np.concatenate([source[-1:], source, source[:1]])
            lon = self._lon[source] + np.concatenate([[-360], np.zeros(len(source) - 2), [360]])
            usual_deg = np.median(np.diff(lon)) if len(lon) > 4 else self._east_deg
            east = np.clip(np.searchsorted(lon, wanted, side="right"), 1, len(lon) - 1)
            apart = np.stack([wanted - lon[east - 1], lon[east] - wanted], axis=-1)
            span = np.maximum(apart.sum(axis=-1, keepdims=True), 1e-9)
            points[at] = np.stack([source[east - 1], source[east]], axis=-1)
            weights[at] = np.where(span < 1.5 * usual_deg, 1 - apart / span, apart < 0.51 * usual_deg)
        return Stencil((), points, weights)


def _on_sphere(lat: Array, lon: Array) -> Array:
    lat, lon = np.broadcast_arrays(np.radians(lat), np.radians(lon))
    return np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], axis=-1)


class _Searched(Mesh):
    """A mesh whose nearest points must be searched for."""

    def __init__(self, lat: Array, lon: Array) -> None:
        self._points = _on_sphere(lat, lon)
        cell_deg = max(float(np.degrees(self._spacing_rad())), 0.001)
        self.area = _even_area(lat, lon, cell_deg, cell_deg / max(np.cos(np.radians(np.median(lat))), 0.2))

    @abstractmethod
    def _spacing_rad(self) -> float: ...

    @cached_property
    def _tree(self) -> Any:
        from scipy.spatial import KDTree

        return KDTree(self._points.reshape(-1, 3), balanced_tree=False, compact_nodes=False)

    def _wanted(self, rows: IntArray, columns: IntArray) -> Array:
        return _on_sphere(self.area.lat[rows, None], self.area.lon[columns])


class _Curvilinear(_Searched):
    """A rotated, projected or bent grid, interpolated bilinearly in its own rows and columns."""

    def _spacing_rad(self) -> float:
        return min(float(np.median(np.linalg.norm(np.diff(self._points, axis=axis), axis=-1))) for axis in (0, 1))

    def stencil(self, rows: IntArray, columns: IntArray) -> Stencil:
        wanted, grid = self._wanted(rows, columns), self._points
        height, width = grid.shape[:2]
        distance, nearest = self._tree.query(wanted, distance_upper_bound=6 * self._spacing_rad())
        row, column = np.divmod(np.where(np.isfinite(distance), nearest, 0), width)
        top, left = np.minimum(row, height - 2), np.minimum(column, width - 2)
        down, right = grid[top + 1, column] - grid[top, column], grid[row, left + 1] - grid[row, left]
        offset = wanted - grid[row, column]
        dd, dr, rr, do, ro = (
            (a * b).sum(axis=-1)
            for a, b in ((down, down), (down, right), (right, right), (down, offset), (right, offset))
        )
        determinant = np.maximum(dd * rr - dr**2, 1e-30)
        y, x = row + (rr * do - dr * ro) / determinant, column + (dd * ro - dr * do) / determinant
        inside = np.isfinite(distance) & (y > -0.51) & (y < height - 0.49) & (x > -0.51) & (x < width - 0.49)
        y, x = np.clip(y, 0, height - 1), np.clip(x, 0, width - 1)
        top, left = np.minimum(y.astype(np.intp), height - 2), np.minimum(x.astype(np.intp), width - 2)
        y, x = y - top, x - left
        weights = np.stack([(1 - y) * (1 - x), (1 - y) * x, y * (1 - x), y * x], axis=-1) * inside[..., None]
        return Stencil((), (top * width + left)[..., None] + np.array([0, 1, width, width + 1]), weights)


class _Scattered(_Searched):
    """Points in no order, as of a triangular mesh: the three nearest count by their inverse squared distance."""

    @cached_property
    def _local_spacing_rad(self) -> Array:
        return self._tree.query(self._points, k=4)[0][:, -1]

    def _spacing_rad(self) -> float:
        return float(np.median(self._local_spacing_rad))

    def stencil(self, rows: IntArray, columns: IntArray) -> Stencil:
        distance, points = self._tree.query(self._wanted(rows, columns), k=3)
        weights = (distance <= self._local_spacing_rad[points]) / np.maximum(distance, 1e-9) ** 2
        return Stencil((), points, weights / np.maximum(weights.sum(axis=-1, keepdims=True), 1e-30))
