"""A wave file's sea at one moment, on a map. It is sampled on a worker, so the last frame shows meanwhile."""

import math
from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QObject, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QImage, QPainter

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint
from shiproute.base.wording import time_text
from shiproute.geo.notation import compass_point
from shiproute.gui.chart.drawing import draw_arrow, pen
from shiproute.gui.chart.playback import Playback
from shiproute.gui.chart.viewport import Viewport, latitude, world_x, world_y
from shiproute.gui.theme import Theme, colour, scale_argb
from shiproute.gui.workers import Activity
from shiproute.waves.forecast import FileSea, ForecastField
from shiproute.waves.forecast_axes import time_at
from shiproute.waves.forecast_set import WaveFileSet

_CELL_PX = 4
_ARROW_EVERY_CELLS = 11
_SCALE_STEP_M = 3


@dataclass(frozen=True)
class _View:
    files: WaveFileSet
    hours: float
    viewport: Viewport


@dataclass(frozen=True)
class _Frame:
    """The sea in cells that cover the viewport, by row and column."""

    view: _View
    sea: FileSea


def _sampled(field: ForecastField, view: _View, checkpoint: Checkpoint) -> _Frame:
    port = view.viewport
    x_px, y_px = ((np.arange(math.ceil(size / _CELL_PX)) + 0.5) * _CELL_PX for size in (port.width, port.height))
    lat, lon = latitude((y_px + port.top_px) / port.world_px), (x_px + port.left_px) / port.world_px * 360 - 180
    field, cell_deg = replace(field, checkpoint=checkpoint), _CELL_PX * 360 / port.world_px
    return _Frame(view, field.file_sea(lat[:, None], lon, time_at(view.hours), np.zeros(1), 2 * cell_deg))


class WaveLayer(QObject):
    """`top_m` is the top of the colour scale. It only rises, so that colours hold still while the waves play."""

    changed = Signal()

    def __init__(self, parent: QObject, playback: Playback, activity: Activity) -> None:
        super().__init__(parent)
        self.playback, self._sampler = playback, activity.new_worker(cancellable=False)
        self.top_m = _SCALE_STEP_M
        self.problem = ""
        self._frame: _Frame | None = None
        self._answered: _View | None = None
        self._image: tuple[_Frame, Theme, QImage] | None = None
        playback.moved.connect(self.changed)
        playback.changed.connect(self._forget_other_files)

    @property
    def busy(self) -> bool:
        return self._sampler.job is not None

    @property
    def title(self) -> str:
        kind = "Hindcast" if self.playback.field and self.playback.field.hindcast else "Forecast"
        hours = self._frame.view.hours if self._frame else self.playback.hours
        return f"{kind} Hs, {time_text(time_at(hours))}, m   → waves"

    def paint_sea(self, painter: QPainter, viewport: Viewport, theme: Theme) -> bool:
        """Paint what lies under the land, and return whether it is that of this moment and this view."""
        field = self.playback.field
        assert field
        view = _View(field.files, self.playback.hours, viewport)
        # A read is left to finish, since the next frame is likely to need the same part of the file.
        if view != self._answered and not self.busy:
            self._sampler.start(
                "Reading the waves",
                lambda checkpoint: _sampled(field, view, checkpoint),
                lambda frame: self._receive(view, frame),
                lambda error: self._receive(view, error),
            )
        painter.fillRect(QRectF(0, 0, viewport.width, viewport.height), colour(theme.window, 1))
        painter.fillRect(QRectF(0, 0, viewport.width, viewport.height), colour(theme.muted, 0.16))
        if self._frame:
            self._paint_frame(painter, self._frame, viewport, theme)
        return view == self._answered

    def paint_outline(self, painter: QPainter, viewport: Viewport, theme: Theme) -> None:
        dashes = pen(theme.accent, 1.5)
        dashes.setStyle(Qt.PenStyle.DashLine)
        painter.setPen(dashes)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        screen = QRectF(-5, -5, viewport.width + 10, viewport.height + 10)
        for area in (series.area for series in self.playback.field.files.series) if self.playback.field else ():
            north, east = np.array(area.cell_deg)[:, None] * [-0.5, 0.5]
            x = np.array([-9, 9]) if area.wraps else world_x(area.lon[[0, -1]] + east)
            y = world_y(area.lat[[0, -1]] + north)
            for copy in [0] if area.wraps else viewport.copies(*x):
                (left, right), (bottom, top) = viewport.to_screen(x + copy, y)
                # Cut to the screen, or a close view would work out thousands of dashes that nobody sees.
                if not (box := QRectF(left, top, right - left, bottom - top) & screen).isEmpty():
                    painter.drawRect(box)

    def describe(self, lat: float, lon: float) -> str:
        """Return the sea at a position in words; nothing where the files have none."""
        if self._frame is None:
            return ""
        sea = self._frame.sea
        column, row = (int(px // _CELL_PX) for px in self._frame.view.viewport.pixel_of(lat, lon))
        if not (0 <= row < sea.hs_m.shape[0] and 0 <= column < sea.hs_m.shape[1]) or np.isnan(sea.hs_m[row, column]):
            return ""
        from_deg, period_s = float(sea.direction_from_deg[row, column]), sea.peak_period_s[row, column]
        return (
            f"Hs {sea.hs_m[row, column]:.1f} m"
            + ("" if math.isnan(from_deg) else f" from {compass_point(from_deg)}")
            + ("" if math.isnan(period_s) else f", Tp {period_s:.1f} s")
            + f" at {time_text(time_at(self._frame.view.hours))}"
        )

    def _forget_other_files(self) -> None:
        field = self.playback.field
        if self._answered and not (field and field.files is self._answered.files):
            self._frame = self._answered = self._image = None
            self.top_m, self.problem = _SCALE_STEP_M, ""
        self.changed.emit()

    def _receive(self, view: _View, outcome: _Frame | InputError) -> None:
        if self.playback.field and self.playback.field.files is view.files:
            self._answered = view
            self._frame, self.problem = (outcome, "") if isinstance(outcome, _Frame) else (None, str(outcome))
            if self._frame:
                highest_m = np.nan_to_num(self._frame.sea.hs_m).max()
                self.top_m = max(self.top_m, _SCALE_STEP_M * math.ceil(highest_m / _SCALE_STEP_M))
        self.changed.emit()

    def _paint_frame(self, painter: QPainter, frame: _Frame, viewport: Viewport, theme: Theme) -> None:
        sea, then = frame.sea, frame.view.viewport
        rows, columns = sea.hs_m.shape
        if self._image is None or self._image[0] is not frame or self._image[1] is not theme:
            shade = np.clip(np.nan_to_num(sea.hs_m) / self.top_m * 255, 0, 255).astype(np.uint8)
            pixels = np.ascontiguousarray(scale_argb(theme.hs_scale, 256)[shade])
            pixels[np.isnan(sea.hs_m)] = 0
            image = QImage(pixels.data, columns, rows, QImage.Format.Format_ARGB32_Premultiplied).copy()
            self._image = frame, theme, image
        scale = viewport.world_px / then.world_px
        shift = round(viewport.centre_x - then.centre_x) * viewport.world_px
        left, top = then.left_px * scale + shift - viewport.left_px, then.top_px * scale - viewport.top_px
        cell_px = _CELL_PX * scale
        painter.save()
        painter.setRenderHints(QPainter.RenderHint.SmoothPixmapTransform | QPainter.RenderHint.Antialiasing)
        painter.drawImage(QRectF(left, top, columns * cell_px, rows * cell_px), self._image[2])
        painter.setPen(pen(colour(theme.text, 0.55)))
        first = _ARROW_EVERY_CELLS // 2
        arrows = sea.direction_from_deg[first::_ARROW_EVERY_CELLS, first::_ARROW_EVERY_CELLS]
        for row, column in np.argwhere(np.isfinite(arrows)).tolist():
            x, y = ((first + _ARROW_EVERY_CELLS * index + 0.5) * cell_px for index in (column, row))
            draw_arrow(painter, QPointF(left + x, top + y), arrows[row, column] + 180, 18)
        painter.restore()
