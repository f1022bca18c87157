"""A wave atlas: the seasonal lognormal model of the sea state at every position."""

import io
import zipfile
import zlib
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from shiproute.base.errors import InputError
from shiproute.base.files import read_bytes, resource_path, write_atomically
from shiproute.base.units import Array
from shiproute.waves.atlas_grid import BlockGrid
from shiproute.waves.climate import Climate
from shiproute.waves.seasons import HARMONIC_TERMS, harmonics, month_index

FORMAT_VERSION = 1
# Bits 0 to 11 of the flags say ice in January to December.
ESTIMATED_BIT = 12
# Harmonics of a unit vector can overshoot, and no sea comes from one direction only.
MAX_RESULTANT = 0.97
_LIMIT_MB = 200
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

    def sample(self, lat: ArrayLike, lon: ArrayLike, day_of_year: ArrayLike) -> Climate:
        """Return the climate at positions and days that broadcast together. Day 0 is 1 January 00:00."""
        shape, lat, lon, day = _flattened(lat, lon, day_of_year)
        terms = harmonics(day)
        sea = self.sea.interpolate(lat, lon).reshape(-1, 4, HARMONIC_TERMS)
        ln_std, ln_tz, east, north = np.einsum("nqh,nh->qn", sea, terms).reshape(4, *shape)
        size_km, life_h, drift_east, drift_north = self.storms.interpolate(lat, lon).T.reshape(4, *shape)
        flags = self.flags.nearest(lat, lon)[:, 0]
        return Climate(
            ln_hs_mean=np.einsum("nh,nh->n", self.height.interpolate(lat, lon), terms).reshape(shape),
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

    def median_hs_m(self, lat: ArrayLike, lon: ArrayLike, day_of_year: ArrayLike) -> Array:
        """Return the median of Hs alone, which is much quicker than the whole climate."""
        shape, lat, lon, _ = _flattened(lat, lon, day_of_year)
        coefficients = self.height.interpolate(lat, lon).reshape(*shape, HARMONIC_TERMS)
        return np.exp(np.einsum("...h,...h->...", coefficients, harmonics(day_of_year)))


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
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, array in arrays.items():
            member = io.BytesIO()
            np.save(member, array, allow_pickle=False)
            archive.writestr(zipfile.ZipInfo(f"{name}.npy"), member.getvalue(), zipfile.ZIP_DEFLATED, 7)
    write_atomically(path, content.getvalue())


def read_atlas(path: Path) -> Atlas:
    """Return the atlas in a file, refusing one that is damaged or of another format version."""
    content = read_bytes(path, _LIMIT_MB)
    try:
        with np.lib.npyio.NpzFile(io.BytesIO(content), allow_pickle=False) as arrays:
            version = int(arrays["format_version"])
            if version == FORMAT_VERSION:
                grids = {grid: BlockGrid.from_arrays(grid, arrays) for grid in _CHANNELS}
                return Atlas(str(arrays["name"]), **grids)
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, TypeError, ValueError) as error:
        raise InputError(f"{path.name}: not a wave atlas, or a damaged one.") from error
    raise InputError(f"{path.name}: an atlas of format {version}; this shiproute reads {FORMAT_VERSION}.")


@cache
def bundled_atlas() -> Atlas:
    """Return the world atlas that comes with shiproute."""
    return read_atlas(resource_path("atlas.npz"))
