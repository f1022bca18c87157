"""The land as a raster, and what can be seen across the water from a position."""

import numba
import numpy as np
import shapely
from scipy import ndimage

from shiproute.base.units import Array, BoolArray

KM_PER_DEG = 111.2
PIXELS_PER_DEG = 32
RAYS = 48
RAY_FROM_RAD = np.arange(RAYS) * (2 * np.pi / RAYS)
MAX_FETCH_KM = 1500.0
_PIXEL_KM = KM_PER_DEG / PIXELS_PER_DEG
# Waves close up again behind an islet: a ray ends only at land this thick for its distance.
_BLOCKING_SHARE = 0.04
_PIXELS_PER_CLEARANCE = 8


class Coast:
    """Land at about 3.5 km, with pixel centres on whole multiples of 1/32° from 90°S 180°W."""

    def __init__(self, polygons: np.ndarray) -> None:
        self.land = _rasterised(polygons)
        size = _PIXELS_PER_CLEARANCE
        touched = np.pad(self.land, ((0, size - 1), (0, 0)), mode="edge")
        touched = touched.reshape(-1, size, touched.shape[1] // size, size).max(axis=(1, 3))
        blocks = ndimage.distance_transform_cdt(~np.tile(touched, 3))[:, touched.shape[1] : -touched.shape[1]]
        # How many pixels a ray may skip, in any direction, without meeting land.
        self._clear_pixels = (np.maximum(blocks - 1, 0) * size).astype(np.int32)

    def sea_nodes(self, per_deg: int) -> BoolArray:
        """Return which nodes of a world grid are at sea. 180°E is left out, being 180°W."""
        return ~self.land[:: PIXELS_PER_DEG // per_deg, :: PIXELS_PER_DEG // per_deg]

    def fetch_km(self, lat: Array, lon: Array) -> Array:
        """Return (position, ray): the open water towards each of `RAY_FROM_RAD`."""
        return _fetch_km(self.land, self._clear_pixels, lat, lon)

    def land_between_km(self, lat: Array, lon: Array, to_lat: Array, to_lon: Array) -> Array:
        """Return how much land lies on each short straight line."""
        return _land_between_km(self.land, lat, lon, to_lat, to_lon)


def _rasterised(polygons: np.ndarray) -> BoolArray:
    """Fill the polygons by counting, along each parallel, the edges crossed."""
    points, ring = shapely.get_coordinates(shapely.get_rings(polygons), return_index=True)
    # The nudge keeps vertices off the pixel centres, and the map's own border outside them.
    x, y = ((points + np.array([180, 90])) * PIXELS_PER_DEG - 1e-4).T
    edge = np.flatnonzero(ring[:-1] == ring[1:])
    first_row = np.ceil(np.minimum(y[edge], y[edge + 1])).astype(int)
    count = np.ceil(np.maximum(y[edge], y[edge + 1])).astype(int) - first_row
    row = np.repeat(first_row - (np.cumsum(count) - count), count) + np.arange(count.sum())
    edge = np.repeat(edge, count)
    crossing = x[edge] + (row - y[edge]) / (y[edge + 1] - y[edge]) * (x[edge + 1] - x[edge])
    crossings = np.zeros((180 * PIXELS_PER_DEG + 1, 360 * PIXELS_PER_DEG + 1), np.uint8)
    np.add.at(crossings, (row, np.ceil(crossing).astype(int)), 1)
    land = (np.cumsum(crossings, axis=1, dtype=np.uint8)[:, :-1] & 1).astype(bool)
    # Outlines of Antarctica may stop short of the pole.
    land[: 5 * PIXELS_PER_DEG] |= land[5 * PIXELS_PER_DEG].any()
    return land


@numba.njit(parallel=True)
def _fetch_km(land: BoolArray, clear_pixels: np.ndarray, lat: Array, lon: Array) -> Array:
    rows, columns = land.shape
    widths = np.maximum(np.cos(np.radians(np.arange(rows) / PIXELS_PER_DEG - 90)), 0.1)
    fetch_km = np.full((len(lat), RAYS), MAX_FETCH_KM, np.float32)
    for point in numba.prange(len(lat)):
        for ray in range(RAYS):
            east, north = np.sin(RAY_FROM_RAD[ray]), np.cos(RAY_FROM_RAD[ray])
            y, x = (lat[point] + 90) * PIXELS_PER_DEG + 0.5, (lon[point] + 180) * PIXELS_PER_DEG + 0.5
            run, ashore = 0.0, 0.0
            while 0 <= y < rows and run * _PIXEL_KM < MAX_FETCH_KM:
                row, column = int(y), int(x + columns) % columns
                if land[row, column]:
                    ashore += 1
                    if ashore >= _BLOCKING_SHARE * run:
                        fetch_km[point, ray] = max(run - ashore + 0.5, 0.5) * _PIXEL_KM
                        break
                clear = clear_pixels[row // _PIXELS_PER_CLEARANCE, column // _PIXELS_PER_CLEARANCE]
                step = max(1.0, clear / max(abs(north), abs(east) / widths[row]))
                y, x, run = y + step * north, x + step * east / widths[row], run + step
    return fetch_km


@numba.njit
def _land_between_km(land: BoolArray, lat: Array, lon: Array, to_lat: Array, to_lon: Array) -> Array:
    crossed_km = np.zeros(len(lat))
    for line in range(len(lat)):
        north, east = to_lat[line] - lat[line], to_lon[line] - lon[line]
        steps = int(max(abs(north), abs(east)) * PIXELS_PER_DEG) + 1
        step_km = np.hypot(north, east * np.cos(np.radians(lat[line]))) * KM_PER_DEG / steps
        for step in range(steps):
            share = (step + 0.5) / steps
            row = int((lat[line] + share * north + 90) * PIXELS_PER_DEG + 0.5)
            column = int((lon[line] + share * east + 540) * PIXELS_PER_DEG + 0.5) % land.shape[1]
            crossed_km[line] += step_km * land[row, column]
    return crossed_km
