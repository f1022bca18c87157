"""No-go areas as shapes on the Mercator plane, where their sides are straight."""

from collections.abc import Sequence

import numpy as np
import shapely

from shiproute.base.errors import InputError
from shiproute.base.units import Array, BoolArray
from shiproute.geo.sailings import wrap_longitude
from shiproute.routing.limits import NoGoArea
from shiproute.routing.obstacles import outline_points


def area_title(areas: Sequence[NoGoArea], index: int) -> str:
    return f'the no-go area "{areas[index].name}"' if areas[index].name else f"no-go area {index + 1}"


def _northing(lat: Array) -> Array:
    return np.degrees(np.arcsinh(np.tan(np.radians(np.clip(lat, -89.5, 89.5)))))


def _shape(area: NoGoArea) -> shapely.Geometry:
    """Return the polygon, with longitudes that run on past 180°. One whose sides cross is made valid."""
    lat, lon = np.array([*area.corners, area.corners[0]]).T
    lon = np.unwrap(lon, period=360)
    if abs(lon[-1] - lon[0]) > 180:
        raise InputError("a no-go area goes all round the globe. Use the latitude limit for that.")
    return shapely.make_valid(shapely.Polygon(np.column_stack([lon, _northing(lat)])))


def enters(area: NoGoArea, lat: Array, lon: Array) -> BoolArray:
    """Return whether each short chord between successive positions touches the area."""
    shape = _shape(area)
    shapely.prepare(shape)
    west, south, east, north = shape.bounds
    y, middle = _northing(lat), (west + east) / 2
    x0 = middle + wrap_longitude(lon[:-1] - middle)
    x1, y0, y1 = x0 + wrap_longitude(np.diff(lon)), y[:-1], y[1:]
    near = (np.maximum(x0, x1) >= west) & (np.minimum(x0, x1) <= east)
    near &= (np.maximum(y0, y1) >= south) & (np.minimum(y0, y1) <= north)
    chords = shapely.linestrings(np.column_stack([x0, y0, x1 + 1e-12, y1])[near].reshape(-1, 2, 2))
    near[near] = shapely.intersects(shape, chords)
    return near


def border(area: NoGoArea) -> tuple[Array, Array]:
    """Return latitudes and longitudes along the area's sides."""
    northing, lon = outline_points(shapely.get_parts(shapely.get_parts(_shape(area))))
    return np.degrees(np.arctan(np.sinh(np.radians(northing)))), lon
