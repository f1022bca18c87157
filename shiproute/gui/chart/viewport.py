"""What part of the Mercator world the chart shows.

World coordinates run from 0 to 1, eastward from 180°W and southward from 85°N. x repeats for ever.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from shiproute.base.units import Array
from shiproute.geo.sailings import wrap_longitude

TILE_PX = 256
MAX_LAT = 85.0511
_FEWEST_TILES, _MOST_TILES = 2, 8192


def world_x(lon: ArrayLike) -> Array:
    return (np.asarray(lon, dtype=float) + 180) / 360


def world_y(lat: ArrayLike) -> Array:
    return 0.5 - np.arcsinh(np.tan(np.radians(np.clip(np.asarray(lat, float), -MAX_LAT, MAX_LAT)))) / (2 * np.pi)


def latitude(y: ArrayLike) -> Array:
    return np.degrees(np.arctan(np.sinh((0.5 - np.asarray(y, dtype=float)) * 2 * np.pi)))


def joined(lines: Sequence[tuple[Array, Array]]) -> tuple[Array, Array]:
    """Return the lines' x and y end to end, each line in the copy of the world that is nearest the first."""
    x = np.concatenate([x - round(x.mean() - lines[0][0].mean()) for x, _ in lines])
    return x, np.concatenate([y for _, y in lines])


@dataclass(frozen=True)
class Viewport:
    """The world is a whole number of tiles wide, which is why it joins at 180° without a seam."""

    width: int
    height: int
    tiles_across: int = 4
    centre_x: float = 0.5
    centre_y: float = 0.42

    @property
    def world_px(self) -> int:
        return self.tiles_across * TILE_PX

    @property
    def left_px(self) -> int:
        return round(self.centre_x * self.world_px - self.width / 2)

    @property
    def top_px(self) -> int:
        return round(self.centre_y * self.world_px - self.height / 2)

    def to_screen(self, x: Array, y: Array) -> tuple[Array, Array]:
        return x * self.world_px - self.left_px, y * self.world_px - self.top_px

    def nearest_on_screen(self, x: Array, y: Array) -> tuple[Array, Array]:
        """Return pixels in the copy of the world that is nearest the centre."""
        return self.to_screen(x - np.round(x - self.centre_x), y)

    def pixel_of(self, lat: float, lon: float) -> tuple[float, float]:
        x_px, y_px = self.nearest_on_screen(world_x(lon), world_y(lat))
        return float(x_px), float(y_px)

    def position_at(self, x_px: float, y_px: float) -> tuple[float, float]:
        """Return latitude and longitude under a pixel."""
        y = min(max((y_px + self.top_px) / self.world_px, 0), 1)
        return float(latitude(y)), float(wrap_longitude((x_px + self.left_px) / self.world_px * 360 - 180))

    def copies(self, lowest_x: float, highest_x: float) -> range:
        """Return the whole worlds to add to a span of x to bring some of it into view."""
        half = (self.width / 2 + 20) / self.world_px
        return range(math.ceil(self.centre_x - half - highest_x), math.floor(self.centre_x + half - lowest_x) + 1)

    def centred(self, x: float, y: float) -> "Viewport":
        half = min(0.5, self.height / 2 / self.world_px)
        return replace(self, centre_x=x % 1, centre_y=min(max(y, half), 1 - half))

    def panned(self, right_px: float, down_px: float) -> "Viewport":
        return self.centred(self.centre_x - right_px / self.world_px, self.centre_y - down_px / self.world_px)

    def zoomed(self, factor: float, x_px: float, y_px: float) -> "Viewport":
        """Return the view zoomed about a pixel, by at least one tile."""
        zoomed = self.with_tiles((math.ceil if factor > 1 else math.floor)(self.tiles_across * factor))
        shift = 1 / self.world_px - 1 / zoomed.world_px
        x, y = (
            self.centre_x + (x_px - self.width / 2) * shift,
            self.centre_y + (y_px - self.height / 2) * shift,
        )
        return zoomed.centred(x, y)

    def with_tiles(self, tiles_across: int) -> "Viewport":
        return replace(self, tiles_across=min(max(tiles_across, _FEWEST_TILES), _MOST_TILES))

    def fitted(self, x: Array, y: Array) -> "Viewport":
        """Return the closest view of these points that leaves room for their names and the legend."""
        across = max(self.width - 130, 50) / max(float(np.ptp(x)), 1e-9)
        down = max(self.height - 150, 50) / max(float(np.ptp(y)), 1e-9)
        zoomed = self.with_tiles(int(min(across / TILE_PX, down / TILE_PX, 1024)))
        return zoomed.centred(float(x.min() + x.max()) / 2, float(y.min() + y.max()) / 2 + 12 / zoomed.world_px)
