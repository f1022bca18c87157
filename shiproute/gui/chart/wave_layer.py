"""A wave file's sea at one moment, on a map. It is sampled on a worker, so the last frame shows meanwhile."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QObject, QRectF, Qt, Signal
from PySide6.QtGui import QPainter

from shiproute.base.errors import InputError
from shiproute.gui.chart.drawing import pen
from shiproute.gui.chart.playback import Playback
from shiproute.gui.chart.sea_frame import SCALE_STEP_M, SeaFrame, paint_no_sea, sea_title
from shiproute.gui.chart.viewport import Viewport, world_x, world_y
from shiproute.gui.theme import Theme
from shiproute.gui.workers import Activity
from shiproute.waves.forecast_set import WaveFileSet


@dataclass(frozen=True)
class _View:
    files: WaveFileSet
    hours: float
    viewport: Viewport


class WaveLayer(QObject):
    """`top_m` is the top of the colour scale. It only rises, so that colours hold still while the waves play."""

    changed = Signal()

    def __init__(self, parent: QObject, playback: Playback, activity: Activity) -> None:
        super().__init__(parent)
        self.playback, self._sampler = playback, activity.new_worker(cancellable=False)
        self.top_m = SCALE_STEP_M
        self.problem = ""
        self._frame: SeaFrame | None = None
        self._answered: _View | None = None
        playback.moved.connect(self.changed)
        playback.changed.connect(self._forget_other_files)

    @property
    def busy(self) -> bool:
        return self._sampler.job is not None

    @property
    def title(self) -> str:
        assert self.playback.field
        return sea_title(self.playback.field, (self._frame or self.playback).hours)

    def paint_sea(self, painter: QPainter, viewport: Viewport, theme: Theme) -> bool:
        """Paint what lies under the land, and return whether it is that of this moment and this view."""
        field = self.playback.field
        assert field
        view = _View(field.files, self.playback.hours, viewport)
        # A read is left to finish, since the next frame is likely to need the same part of the file.
        if view != self._answered and not self.busy:
            self._sampler.start(
                "Reading the waves",
                lambda checkpoint: SeaFrame.of(field, view.hours, viewport, checkpoint),
                lambda frame: self._receive(view, frame),
                lambda error: self._receive(view, error),
            )
        paint_no_sea(painter, viewport, theme)
        if self._frame:
            self._frame.paint(painter, viewport, theme, self.top_m)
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
        return self._frame.describe(lat, lon) if self._frame else ""

    def _forget_other_files(self) -> None:
        field = self.playback.field
        if self._answered and not (field and field.files is self._answered.files):
            self._frame = self._answered = None
            self.top_m, self.problem = SCALE_STEP_M, ""
        self.changed.emit()

    def _receive(self, view: _View, outcome: SeaFrame | InputError) -> None:
        if self.playback.field and self.playback.field.files is view.files:
            self._answered = view
            self._frame, self.problem = (outcome, "") if isinstance(outcome, SeaFrame) else (None, str(outcome))
            if self._frame:
                self.top_m = max(self.top_m, self._frame.top_m)
        self.changed.emit()
