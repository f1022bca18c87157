"""A wave atlas: the seasonal lognormal model of the sea state at every position."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from shiproute.base.errors import InputError
from shiproute.base.files import resource_path
from shiproute.base.units import Array, IntArray
from shiproute.waves.atlas_archive import read_arrays, refusing_damage, write_arrays
from shiproute.waves.atlas_grid import BlockGrid
from shiproute.waves.climate import Climate
from shiproute.waves.seasons import HARMONIC_TERMS, harmonics, month_index

FORMAT_VERSION = 1
# Bits 0 to 11 of the flags say ice in January to December.
ESTIMATED_BIT = 12
# Harmonics of a unit vector can overshoot, and no sea comes from one direction only.
MAX_RESULTANT = 0.97
_CHANNELS = {"height": HARMONIC_TERMS, "sea": 4 * HARMONIC_TERMS, "storms": 4, "flags": 1}


@dataclass(frozen=True, eq=False)
class Atlas:
    """Fitted coefficients on four grids, each as fine as its quantities need.

    height: harmonics of the mean of ln Hs.
    sea:    harmonics of ln σ, of ln Tz, and of the east and north parts of the mean unit vector "from".
    storms: size in km, life in hours, and drift east and north in km/h.
    flags:  ice by month, and whether the node is estimated.
    """

    name: str
    height: BlockGrid
    sea: BlockGrid
    storms: BlockGrid
    flags: BlockGrid

    def __post_init__(self) -> None:
        for grid, channels in _CHANNELS.items():
            if getattr(self, grid).nodes.shape[1] != channels:
                raise ValueError(f"the {grid} grid needs {channels} channels")

    def sample(self, lat: ArrayLike, lon: ArrayLike, day_of_year: ArrayLike, year: int | None = None) -> Climate:
        """Return the climate at positions and days that broadcast together.

        Day 0 is 1 January 00:00 of `year`, and days may run on into later years. The year matters only to
        an atlas with a trend, which without it gives the middle of its data.
        """
        shape, lat, lon, day = _flattened(lat, lon, day_of_year)
        terms = harmonics(day)
        sea = self._sea_at(lat, lon, day).reshape(-1, 4, HARMONIC_TERMS)
        ln_std, ln_tz, east, north = np.einsum("nqh,nh->qn", sea, terms).reshape(4, *shape)
        size_km, life_h, drift_east, drift_north = self._storms_at(lat, lon, day).T.reshape(4, *shape)
        flags = self._flags_at(lat, lon, day)
        return Climate(
            ln_hs_mean=np.einsum("nh,nh->n", self._height_at(lat, lon, day, year), terms).reshape(shape),
            ln_hs_std=np.exp(ln_std),
            tz_mean_s=np.exp(ln_tz),
            direction_from_deg=(np.degrees(np.arctan2(east, north)) + 360) % 360,
            direction_resultant=np.minimum(np.hypot(east, north), MAX_RESULTANT),
            storm_size_km=size_km,
            storm_life_h=life_h,
            drift_east_kmh=drift_east,
            drift_north_kmh=drift_north,
            estimated=(flags >> ESTIMATED_BIT & 1).astype(bool).reshape(shape),
            ice=(flags >> month_index(day) & 1).astype(bool).reshape(shape),
        )

    def median_hs_m(self, lat: ArrayLike, lon: ArrayLike, day_of_year: ArrayLike, year: int | None = None) -> Array:
        """Return the median of Hs alone, which is much quicker than the whole climate."""
        shape, lat, lon, day = _flattened(lat, lon, day_of_year)
        coefficients = self._height_at(lat, lon, day, year).reshape(*shape, HARMONIC_TERMS)
        return np.exp(np.einsum("...h,...h->...", coefficients, harmonics(day_of_year)))

    def own_share(self, lat: ArrayLike, lon: ArrayLike) -> Array:
        """Return how much of the wave height comes from the user's own data, from 0 to 1."""
        return np.zeros(np.broadcast(lat, lon).shape)

    def warnings(self, lat: ArrayLike, lon: ArrayLike) -> tuple[str, ...]:
        """Return what a reader must know about the user's own data at these positions, as along a track."""
        return ()

    def _height_at(self, lat: Array, lon: Array, day: Array, year: int | None) -> Array:
        return self.height.interpolate(lat, lon)

    def _sea_at(self, lat: Array, lon: Array, day: Array) -> Array:
        return self.sea.interpolate(lat, lon)

    def _storms_at(self, lat: Array, lon: Array, day: Array) -> Array:
        return self.storms.interpolate(lat, lon)

    def _flags_at(self, lat: Array, lon: Array, day: Array) -> IntArray:
        return self.flags.nearest(lat, lon)[:, 0]


def _flattened(lat: ArrayLike, lon: ArrayLike, day: ArrayLike) -> tuple[tuple[int, ...], Array, Array, Array]:
    arrays = np.array(np.broadcast_arrays(lat, lon, day), dtype=float)
    if not np.isfinite(arrays).all():
        raise InputError("the wave atlas was asked for a position or a day that is not a number.")
    return arrays.shape[1:], arrays[0].ravel(), arrays[1].ravel(), arrays[2].ravel()


def write_atlas(atlas: Atlas, path: Path) -> None:
    """Save an atlas as a NumPy .npz file. The same atlas gives the same bytes."""
    arrays = {"format_version": np.array(FORMAT_VERSION), "name": np.array(atlas.name)}
    for grid in _CHANNELS:
        arrays |= getattr(atlas, grid).to_arrays(grid)
    write_arrays(arrays, path)


def read_atlas(path: Path) -> Atlas:
    """Return the atlas in a file, refusing one that is damaged or of another format version."""
    return atlas_from_arrays(read_arrays(path), path)


def atlas_from_arrays(arrays: Mapping[str, np.ndarray], path: Path) -> Atlas:
    """Return the atlas that `write_atlas` stored."""
    with refusing_damage(path):
        version = int(arrays["format_version"])
        if version == FORMAT_VERSION:
            return Atlas(str(arrays["name"]), **{grid: BlockGrid.from_arrays(grid, arrays) for grid in _CHANNELS})
    raise InputError(f"{path.name}: an atlas of format {version}; this shiproute reads {FORMAT_VERSION}.")


@cache
def bundled_atlas() -> Atlas:
    """Return the world atlas that comes with shiproute."""
    return read_atlas(resource_path("atlas.npz"))
