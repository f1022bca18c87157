"""One tile of the base map: the month's median Hs, wave directions, and land."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPainterPath

from shiproute.base.units import Array
from shiproute.geo.land import land_polygons
from shiproute.gui.chart.drawing import draw_arrow, pen, polygon
from shiproute.gui.chart.land_rings import LandRings
from shiproute.gui.chart.viewport import TILE_PX, latitude
from shiproute.gui.theme import Theme, colour, scale_argb
from shiproute.waves.atlas import Atlas, bundled_atlas
from shiproute.waves.seasons import mid_month_day

HS_SCALE_TOP_M = 6.0

_CLEAR = QImage.Format.Format_ARGB32_Premultiplied
_HS_CELL_PX = 4
_ARROW_SPACING_PX = 64
_LAND_MARGIN_PX = 3
# From this many tiles across the world, the finer coastline is worth its cost.
_FINE_LAND_FROM_TILES = 32


@dataclass(frozen=True)
class TileStyle:
    """All that decides a tile's look, apart from where it is."""

    tiles_across: int
    month: int
    theme: Theme
    pixel_ratio: float
    shows_waves: bool
    own_atlas: Atlas | None = None
    land_only: bool = False
    """The sea is left clear, for a wave file's to show through."""


class BaseMap:
    """Loading it takes a moment, so make it on a worker."""

    def __init__(self) -> None:
        self.atlas = bundled_atlas()
        self._coarse_land, self._fine_land = LandRings(land_polygons("50m")), LandRings(land_polygons("10m"))

    def tile(self, style: TileStyle, column: int, row: int) -> QImage:
        side = round(TILE_PX * style.pixel_ratio)
        image = QImage(side, side, _CLEAR if style.land_only else QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(side / TILE_PX)
        image.fill(QColor(0, 0, 0, 0) if style.land_only else QColor(style.theme.hs_scale[1]))
        with QPainter(image) as painter:
            painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
            if style.shows_waves:
                self._draw_wave_height(painter, style, column, row)
                self._draw_directions(painter, style, column, row)
            self._draw_land(painter, style, column, row)
        return image

    def _draw_wave_height(self, painter: QPainter, style: TileStyle, column: int, row: int) -> None:
        # One cell beyond each edge, so that neighbouring tiles blend into each other.
        centres_px = np.arange(-0.5, TILE_PX / _HS_CELL_PX + 1) * _HS_CELL_PX
        atlas = style.own_atlas or self.atlas
        hs_m = atlas.median_hs_m(*_positions(style, column, row, centres_px), mid_month_day(style.month))
        shade = np.clip(hs_m / HS_SCALE_TOP_M * 255, 0, 255).astype(np.uint8)
        pixels = np.ascontiguousarray(scale_argb(style.theme.hs_scale, 256)[shade])
        cells = QImage(pixels.data, len(centres_px), len(centres_px), QImage.Format.Format_RGB32)
        side = TILE_PX + 2 * _HS_CELL_PX
        painter.drawImage(QRectF(-_HS_CELL_PX, -_HS_CELL_PX, side, side), cells)

    def _draw_directions(self, painter: QPainter, style: TileStyle, column: int, row: int) -> None:
        centres_px = np.arange(0.5, TILE_PX / _ARROW_SPACING_PX) * _ARROW_SPACING_PX
        atlas = style.own_atlas or self.atlas
        climate = atlas.sample(*_positions(style, column, row, centres_px), mid_month_day(style.month))
        painter.setPen(pen(colour(style.theme.text, 0.45)))
        for (y, x), from_deg, resultant in zip(
            product(centres_px, repeat=2),
            climate.direction_from_deg.ravel().tolist(),
            climate.direction_resultant.ravel().tolist(),
            strict=True,
        ):
            draw_arrow(painter, QPointF(x, y), from_deg + 180, 6 + 20 * resultant)

    def _draw_land(self, painter: QPainter, style: TileStyle, column: int, row: int) -> None:
        land = self._fine_land if style.tiles_across >= _FINE_LAND_FROM_TILES else self._coarse_land
        world_px = style.tiles_across * TILE_PX
        corner_px = np.array([column, row]) * TILE_PX
        low, high = (
            (corner_px - _LAND_MARGIN_PX) / world_px,
            (corner_px + TILE_PX + _LAND_MARGIN_PX) / world_px,
        )
        area, coasts = QPainterPath(), []
        for ring in land.near(low, high, smallest=0.5 / world_px):
            ring_px = ring * world_px - corner_px[:, None]
            # The polygons are cut at 180°. That edge is no coast, so it moves out of the tile's sight.
            on_cut = np.abs(ring[0] - 0.5) > 0.5 - 1e-9
            ring_px[0, on_cut] += np.sign(ring[0, on_cut] - 0.5)
            # Points within the same half pixel add nothing but cost.
            cell = np.floor(ring_px * 2 * style.pixel_ratio)
            coasts.append(polygon(*ring_px[:, np.append(True, np.any(np.diff(cell) != 0, axis=0))]))
            area.addPolygon(coasts[-1])
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.fillPath(area, QColor(style.theme.land))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, True)
        painter.setPen(pen(style.theme.coast, 0))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for coast in coasts:
            painter.drawPolyline(coast)


def _positions(style: TileStyle, column: int, row: int, offsets_px: Array) -> tuple[Array, Array]:
    """Return the latitudes, as a column, and the longitudes, as a row, of a square grid in a tile."""
    x, y = ((index + offsets_px / TILE_PX) / style.tiles_across for index in (column, row))
    return latitude(y)[:, None], x[None, :] * 360 - 180
