"""The land, from Natural Earth. `tools/build_land.py` writes the files that this reads."""

from functools import cache
from typing import Literal

import numpy as np
import shapely
from numpy.typing import ArrayLike

from shiproute.base.files import resource_path
from shiproute.base.units import BoolArray
from shiproute.geo.sailings import wrap_longitude

STEPS_PER_DEG = 10_000


@cache
def land_polygons(scale: Literal["50m", "10m"]) -> np.ndarray:
    """Return the land as valid polygons in (lon, lat), cut at 180°, at 1:50 or 1:10 million.

    All callers share the array. Do not prepare its polygons: prepared ones are unsafe across threads.
    """
    with np.load(resource_path(f"land_{scale}.npz")) as file:
        lon_lat = np.cumsum(file["steps"], axis=1).T / STEPS_PER_DEG
        offsets = (file["ring_offsets"], file["polygon_offsets"])
    return shapely.from_ragged_array(shapely.GeometryType.POLYGON, np.ascontiguousarray(lon_lat), offsets)


def is_land(lat: ArrayLike, lon: ArrayLike) -> BoolArray:
    """Return whether each position lies on the 1:10 million land."""
    lat, lon = np.broadcast_arrays(np.asarray(lat, dtype=float), wrap_longitude(lon))
    land = shapely.multipolygons(land_polygons("10m"))
    shapely.prepare(land)
    return np.asarray(shapely.intersects_xy(land, lon, lat))
