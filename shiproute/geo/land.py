"""The land, from Natural Earth. `tools/build_land.py` writes the files that this reads."""

from functools import cache
from typing import Literal

import numpy as np
import shapely
from numpy.typing import ArrayLike

from shiproute.base.files import resource_path
from shiproute.base.units import BoolArray
from shiproute.geo.outline import Outline
from shiproute.geo.sailings import wrap_longitude

STEPS_PER_DEG = 10_000
# From this many points on, it pays to have GEOS index the land first.
_MANY_POINTS = 20_000


def _read_polygons(name: str) -> np.ndarray:
    with np.load(resource_path(name)) as file:
        lon_lat = np.cumsum(file["steps"], axis=1).T / STEPS_PER_DEG
        offsets = (file["ring_offsets"], file["polygon_offsets"])
    return shapely.from_ragged_array(shapely.GeometryType.POLYGON, np.ascontiguousarray(lon_lat), offsets)


@cache
def land_polygons(scale: Literal["50m", "10m"]) -> np.ndarray:
    """Return the land as valid polygons in (lon, lat), cut at 180°, at 1:50 or 1:10 million.

    All callers share the array. Do not prepare its polygons: prepared ones are unsafe across threads.
    """
    return _read_polygons(f"land_{scale}.npz")


@cache
def coastline() -> Outline:
    """Return the outline of the 1:10 million land."""
    return Outline(shapely.get_rings(land_polygons("10m")))


@cache
def certain_land() -> Outline:
    """Return the outline of what is land beyond doubt: back from the coast, and clear of the fairways."""
    return Outline(shapely.get_rings(_read_polygons("land_certain.npz")))


def is_land(lat: ArrayLike, lon: ArrayLike) -> BoolArray:
    """Return whether each position lies on the 1:10 million land."""
    lat, lon = np.broadcast_arrays(np.maximum(lat, -90 + 1e-9), wrap_longitude(lon))
    if lat.size < _MANY_POINTS:
        return coastline().encloses(lat.ravel(), lon.ravel()).reshape(lat.shape)
    own_copy = shapely.multipolygons(land_polygons("10m"))
    shapely.prepare(own_copy)
    return shapely.intersects_xy(own_copy, lon, lat)
