"""Puts the base map on screen from a cache of tiles, drawing a few new ones in each frame."""

import math
import time
from collections import OrderedDict
from collections.abc import Iterator

from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from shiproute.gui.chart.base_map import BaseMap, TileStyle
from shiproute.gui.chart.viewport import TILE_PX, Viewport

_CACHE_BYTES = 20_000_000
_DRAWING_BUDGET_S = 0.006


def visible_tiles(viewport: Viewport, tiles_across: int) -> Iterator[tuple[int, int, QRectF]]:
    """Yield the column, row and place on screen of each tile, from a grid that may be of another zoom."""
    side = viewport.world_px / tiles_across
    left, top = viewport.left_px, viewport.top_px
    for row in range(max(0, math.floor(top / side)), min(tiles_across, math.ceil((top + viewport.height) / side))):
        for column in range(math.floor(left / side), math.ceil((left + viewport.width) / side)):
            yield column % tiles_across, row, QRectF(column * side - left, row * side - top, side, side)


class TileLayer:
    def __init__(self, base_map: BaseMap) -> None:
        self.base_map = base_map
        self._tiles: OrderedDict[tuple[TileStyle, int, int], QImage] = OrderedDict()
        self._last_whole: TileStyle | None = None

    def paint(self, painter: QPainter, viewport: Viewport, style: TileStyle) -> bool:
        """Paint, and return whether the map is whole. Until it is, the last whole one shows through."""
        wanted = [((style, column, row), place) for column, row, place in visible_tiles(viewport, style.tiles_across)]
        deadline = time.perf_counter() + _DRAWING_BUDGET_S
        for key, _ in wanted:
            if key in self._tiles:
                self._tiles.move_to_end(key)
            elif time.perf_counter() < deadline:
                self._tiles[key] = self.base_map.tile(*key)
        whole = all(key in self._tiles for key, _ in wanted)
        if whole:
            self._last_whole = style
        else:
            self._paint_stand_in(painter, viewport, style.land_only)
        for key, place in wanted:
            if key in self._tiles:
                painter.drawImage(place, self._tiles[key])
        room = max(2 * len(wanted), _CACHE_BYTES // round(4 * (TILE_PX * style.pixel_ratio) ** 2))
        while len(self._tiles) > room:
            self._tiles.popitem(last=False)
        return whole

    def _paint_stand_in(self, painter: QPainter, viewport: Viewport, land_only: bool) -> None:
        style = self._last_whole
        if style and style.land_only == land_only and 1 / 16 < style.tiles_across / viewport.tiles_across < 8:
            for column, row, place in visible_tiles(viewport, style.tiles_across):
                if (style, column, row) in self._tiles:
                    painter.drawImage(place, self._tiles[style, column, row])
