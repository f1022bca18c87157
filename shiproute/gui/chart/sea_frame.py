"""A wave file's sea at one moment, sampled for one view of the map. The window and the reports both paint it."""

import math
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QImage, QPainter

from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.base.wording import time_text
from shiproute.geo.notation import compass_point
from shiproute.gui.chart.drawing import draw_arrow, pen
from shiproute.gui.chart.viewport import Viewport, latitude
from shiproute.gui.theme import Theme, colour, scale_argb
from shiproute.waves.forecast import FileSea, ForecastField
from shiproute.waves.forecast_axes import time_at

SCALE_STEP_M = 3
_CELL_PX = 4
_ARROW_EVERY_CELLS = 11


def sea_title(field: ForecastField, hours: float) -> str:
    return f"{'Hindcast' if field.hindcast else 'Forecast'} Hs, {time_text(time_at(hours))}, m   → waves"


def paint_no_sea(painter: QPainter, viewport: Viewport, theme: Theme) -> None:
    """Paint the grey that shows wherever the files have no values."""
    for ink in (colour(theme.window, 1), colour(theme.muted, 0.16)):
        painter.fillRect(QRectF(0, 0, viewport.width, viewport.height), ink)


@dataclass(frozen=True, eq=False)
class SeaFrame:
    """The sea in cells that cover the viewport, by row and column. `hours` count from 1970."""

    hours: float
    viewport: Viewport
    sea: FileSea

    @classmethod
    def of(
        cls, field: ForecastField, hours: float, view: Viewport, checkpoint: Checkpoint = no_checkpoint
    ) -> "SeaFrame":
        x_px, y_px = ((np.arange(math.ceil(size / _CELL_PX)) + 0.5) * _CELL_PX for size in (view.width, view.height))
        lat, lon = latitude((y_px + view.top_px) / view.world_px), (x_px + view.left_px) / view.world_px * 360 - 180
        field, cell_deg = replace(field, checkpoint=checkpoint), _CELL_PX * 360 / view.world_px
        return cls(hours, view, field.file_sea(lat[:, None], lon, time_at(hours), np.zeros(1), 2 * cell_deg))

    @property
    def top_m(self) -> int:
        """The least round top of a colour scale that holds this sea."""
        return SCALE_STEP_M * max(1, math.ceil(np.nan_to_num(self.sea.hs_m).max() / SCALE_STEP_M))

    def describe(self, lat: float, lon: float) -> str:
        """Return the sea at a position in words; nothing where the files have none."""
        sea = self.sea
        column, row = (int(px // _CELL_PX) for px in self.viewport.pixel_of(lat, lon))
        if not (0 <= row < sea.hs_m.shape[0] and 0 <= column < sea.hs_m.shape[1]) or np.isnan(sea.hs_m[row, column]):
            return ""
        from_deg, period_s = float(sea.direction_from_deg[row, column]), sea.peak_period_s[row, column]
        return (
            f"Hs {sea.hs_m[row, column]:.1f} m"
            + ("" if math.isnan(from_deg) else f" from {compass_point(from_deg)}")
            + ("" if math.isnan(period_s) else f", Tp {period_s:.1f} s")
            + f" at {time_text(time_at(self.hours))}"
        )

    def paint(self, painter: QPainter, viewport: Viewport, theme: Theme, top_m: float) -> None:
        """Paint heights and arrows. The viewport may have moved since the sea was sampled."""
        sea, then = self.sea, self.viewport
        rows, columns = sea.hs_m.shape
        shade = np.clip(np.nan_to_num(sea.hs_m) / top_m * 255, 0, 255).astype(np.uint8)
        pixels = np.ascontiguousarray(scale_argb(theme.hs_scale, 256)[shade])
        pixels[np.isnan(sea.hs_m)] = 0
        image = QImage(pixels.data, columns, rows, QImage.Format.Format_ARGB32_Premultiplied).copy()
        scale = viewport.world_px / then.world_px
        shift = round(viewport.centre_x - then.centre_x) * viewport.world_px
        left, top = then.left_px * scale + shift - viewport.left_px, then.top_px * scale - viewport.top_px
        cell_px = _CELL_PX * scale
        painter.save()
        painter.setRenderHints(QPainter.RenderHint.SmoothPixmapTransform | QPainter.RenderHint.Antialiasing)
        painter.drawImage(QRectF(left, top, columns * cell_px, rows * cell_px), image)
        painter.setPen(pen(colour(theme.text, 0.55)))
        first = _ARROW_EVERY_CELLS // 2
        arrows = sea.direction_from_deg[first::_ARROW_EVERY_CELLS, first::_ARROW_EVERY_CELLS]
        for row, column in np.argwhere(np.isfinite(arrows)).tolist():
            x, y = ((first + _ARROW_EVERY_CELLS * index + 0.5) * cell_px for index in (column, row))
            draw_arrow(painter, QPointF(left + x, top + y), arrows[row, column] + 180, 18)
        painter.restore()
