"""The months in which sea ice is likely.

The global grid has winter holes where ice lay, but only where it lay in nearly every year, and it lacks
most small seas. So its holes are joined by ASSUMED outlines: rough, for an ordinary recent winter, and
taken from no ice chart. They raise a warning and never change a wave height.
"""

import numpy as np
import shapely
from scipy import ndimage

from shiproute.base.units import Array, BoolArray
from tools.atlas.mesh import Grid

# First and last month, and the outline as (latitude, longitude); two corners make a box.
# fmt: off
_ASSUMED_NORTH: dict[str, tuple[int, int, list[tuple[float, float]]]] = {
    "Central Arctic": (1, 12, [(90, -180), (77, -180), (75, -130), (78, -100), (80, -70), (78, -20), (82, 0),
                               (82.5, 60), (81, 110), (79, 150), (77, 180), (90, 180)]),
    "Kara to East Siberian Sea": (10, 7, [(66, 62), (70.5, 57), (74, 57), (77, 68), (80, 50), (80.5, 10),
                                          (79, -5), (84, -5), (84, 180), (66, 180)]),
    "Chukchi Sea": (11, 6, [(66, -180), (72, -155)]),
    "Beaufort Sea and Canadian Arctic": (10, 7, [(71, -180), (71, -157), (67, -150), (66, -80), (84, -80),
                                                 (84, -180)]),
    "Northern Barents Sea": (12, 6, [(76.5, 17), (75.5, 28), (76.5, 45), (75.5, 60), (82, 75), (82, 17)]),
    "White and Pechora Seas": (12, 5, [(63.5, 32), (67.2, 32), (67.8, 41), (70, 48), (71, 58), (66, 62),
                                       (63.5, 42)]),
    "South-east Greenland": (1, 6, [(60, -44), (60, -42), (64.5, -37), (67.5, -26), (70, -30), (64, -46)]),
    "Greenland Sea": (11, 7, [(67.5, -27), (71, -17), (76, -7), (80, 2), (83, 0), (83, -30), (70, -32)]),
    "Baffin Bay": (11, 7, [(62, -66), (63, -61), (67, -57), (70, -54), (78, -58), (83, -58), (83, -80),
                           (66, -80)]),
    "Hudson Bay and Strait": (12, 7, [(51, -96), (51, -76), (58, -64.5), (70, -64.5), (70, -96)]),
    "Labrador and north-east Newfoundland": (1, 5, [(63, -66), (63, -60), (55, -55), (51, -52), (49, -52.5),
                                                    (48.7, -54), (50, -57), (52, -59), (56, -65)]),
    "Gulf of St Lawrence": (1, 3, [(44, -76), (46.3, -70), (46, -65), (45.6, -63), (45.6, -61.4), (47, -60),
                                   (47.7, -59.2), (49, -57.5), (52, -56), (50.5, -67), (47.5, -72)]),
    "Great Lakes": (1, 3, [(41.2, -93), (49.5, -75.8)]),
    "Bay of Bothnia": (12, 5, [(63, 18), (66.2, 26)]),
    "Sea of Bothnia": (1, 3, [(60, 16.8), (63, 23)]),
    "Gulfs of Finland and Riga": (1, 4, [(56.8, 22.4), (61, 31)]),
    "Sea of Azov": (1, 2, [(45.3, 34.7), (47.4, 39.5)]),
    "Northern Caspian Sea": (12, 3, [(44.8, 46), (47.5, 54)]),
    "Liaodong Bay": (1, 2, [(39.8, 119.5), (41.2, 122.4)]),
    "Sea of Okhotsk": (1, 4, [(43.9, 143), (44, 145.3), (48, 147.5), (53, 151), (56, 156), (60, 162),
                              (63, 166), (63, 155), (59, 138), (54, 134), (52, 141.8), (46, 142.3)]),
    "Strait of Tartary": (1, 3, [(48.5, 139), (54, 142.3)]),
    "Bering Shelf": (1, 4, [(66, -180), (66, -160), (58.5, -157), (57.7, -163), (58.5, -171), (61, -180)]),
    "Western Bering Sea": (1, 4, [(61, 180), (59.5, 170), (57.5, 163), (60, 162), (66, 175), (66, 180)]),
    "Northern Bering Sea": (12, 5, [(62.5, -180), (66, -160)]),
    "Upper Cook Inlet": (12, 3, [(60.4, -152.5), (61.6, -149.3)]),
}
# Longitude, and the latitude of the edge in February and in September.
_ASSUMED_SOUTH = np.array([
    (-180, -77, -64), (-150, -74, -63), (-120, -72, -67), (-90, -70, -66), (-68, -69, -64), (-55, -64.5, -61),
    (-30, -72, -57.5), (0, -69.5, -56), (30, -68.5, -59), (60, -66.5, -60), (90, -65.5, -59.5),
    (120, -65.5, -62), (150, -65.5, -63), (170, -70, -64), (180, -77, -64),
])
# fmt: on
# How far the southern edge has gone from its summer to its winter place, January to December.
_SOUTHERN_ADVANCE = (0.15, 0.0, 0.1, 0.3, 0.5, 0.7, 0.87, 0.97, 1.0, 0.97, 0.8, 0.45)
_MIN_ICE_NODES = 15


def ice_months(era40: Grid, lat: Array, lon: Array) -> BoolArray:
    """Return (latitude, longitude, month) for two axes, with longitude within ±180°."""
    ice = _grid_holes(era40, lat, lon)
    for first, last, corners in _ASSUMED_NORTH.values():
        outline = shapely.linestrings(np.array(corners)[:, ::-1])
        area = shapely.envelope(outline) if len(corners) == 2 else shapely.Polygon(outline)
        rows = (lat >= area.bounds[1]) & (lat <= area.bounds[3])
        inside = shapely.intersects_xy(area, lon, lat[rows, None])
        ice[rows] |= inside[..., None] & ((np.arange(1, 13) - first) % 12 <= (last - first) % 12)
    summer, winter = (np.interp(lon, _ASSUMED_SOUTH[:, 0], _ASSUMED_SOUTH[:, season]) for season in (1, 2))
    return ice | (lat[:, None, None] < summer[:, None] + np.outer(winter - summer, _SOUTHERN_ADVANCE))


def _grid_holes(era40: Grid, lat: Array, lon: Array) -> BoolArray:
    """Return the gaps in the period over wide areas that lack late winter and have late summer.

    Other gaps are flaws of reading a chart beside a coast.
    """
    hole = np.isnan(era40.fields["ln_tz"])
    march, september = hole[..., 2], hole[..., 8]
    frozen = np.where(era40.lat[:, None] > 0, march & ~september, september & ~march)
    patch = ndimage.label(frozen)[0]
    frozen &= np.bincount(patch.ravel())[patch] >= _MIN_ICE_NODES
    rows, columns = (
        np.abs(axis[:, None] - nodes).argmin(axis=1) for axis, nodes in ((lat, era40.lat), (lon, era40.lon))
    )
    return (hole & frozen[..., None])[rows][:, columns]
