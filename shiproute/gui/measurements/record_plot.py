"""The record against time, from months to single waves. Far out it draws stored extremes; close in, the samples."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QWidget

from shiproute.base.errors import InputError
from shiproute.base.figure import Axis, Scale
from shiproute.base.figure_layout import ticks, value_text
from shiproute.base.progress import Checkpoint
from shiproute.base.units import Array
from shiproute.formats.table import write_table
from shiproute.gui import dialogs
from shiproute.gui.chart.drawing import draw_tag, pen, polygon, tag_box
from shiproute.gui.plots import offer_as_image
from shiproute.gui.theme import Appearance, colour
from shiproute.gui.widgets import action
from shiproute.gui.workers import Activity
from shiproute.monitoring.envelope import Envelope
from shiproute.monitoring.quality import Fault, Finding
from shiproute.monitoring.record import time_of

ZOOM_STEP = 1.5
_MOST_SAMPLES = 400_000
_FEWEST_SAMPLES = 20
_READ_DELAY_MS = 60
_ZOOM_KEYS = {Qt.Key.Key_Plus: ZOOM_STEP, Qt.Key.Key_Equal: ZOOM_STEP, Qt.Key.Key_Minus: 1 / ZOOM_STEP}
_PAN_KEYS = {Qt.Key.Key_Left: -0.2, Qt.Key.Key_Right: 0.2}
_CENTRED = Qt.AlignmentFlag.AlignCenter


@dataclass(frozen=True, eq=False)
class Trace:
    """One channel. `read` runs on a worker, and gives the times and values between two times."""

    label: str
    dated: bool
    rate_hz: float
    far: Envelope
    findings: Sequence[Finding]
    read: Callable[[float, float, Checkpoint], tuple[Array, Array]]


class RecordPlot(QWidget):
    """The wheel or + and − zoom, dragging or the arrow keys pan, and Home shows the whole."""

    moved = Signal()

    def __init__(self, appearance: Appearance, activity: Activity) -> None:
        super().__init__()
        self._appearance, self._worker = appearance, activity.new_worker()
        self.trace: Trace | None = None
        self.span_s = (0.0, 1.0)
        self.near: Envelope | None = None
        self.trouble = ""
        self._near_span_s = self._asked_span_s = (0.0, 0.0)
        self._held_x: float | None = None
        self._area = QRectF(0, 0, 1, 1)
        self._reading = QTimer(self, singleShot=True, interval=_READ_DELAY_MS)
        self._reading.timeout.connect(self._read)
        self._worker.cancelled_by_user.connect(lambda: setattr(self, "_asked_span_s", (0.0, 0.0)))
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.OpenHandCursor)
        self.setMinimumSize(300, 180)
        self.setAccessibleName("The record against time")
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        offer_as_image(self, "record")
        self.addAction(action(self, "Export what is shown…", self._export))
        appearance.changed.connect(self.update)

    @property
    def whole_span_s(self) -> tuple[float, float]:
        far = self.trace.far if self.trace else None
        return (float(far.start_s[0]), float(far.end_s[-1])) if far and len(far.low) else (0.0, 1.0)

    @property
    def shows_samples(self) -> bool:
        return self.near is not None and _within(self.span_s, self._near_span_s)

    def show_trace(self, trace: Trace) -> None:
        """Show another channel or record. The view stays where it is if the times are the same."""
        before_s = self.whole_span_s
        self._worker.cancel()
        self.trace, self.near, self.trouble, self._asked_span_s = trace, None, "", (0.0, 0.0)
        self.look(*(self.span_s if before_s == self.whole_span_s else self.whole_span_s))

    def show_whole(self) -> None:
        self.look(*self.whole_span_s)

    def look(self, first_s: float, last_s: float) -> None:
        if self.trace is None:
            return
        start_s, end_s = self.whole_span_s
        length_s = min(max(last_s - first_s, _FEWEST_SAMPLES / self.trace.rate_hz), end_s - start_s)
        first_s = min(max((first_s + last_s - length_s) / 2, start_s), end_s - length_s)
        self.span_s = first_s, first_s + length_s
        if not self._reading.isActive():
            self._reading.start()
        self.update()
        self.moved.emit()

    def zoom(self, factor: float, share_across: float = 0.5) -> None:
        first_s, last_s = self.span_s
        least_s = _FEWEST_SAMPLES / self.trace.rate_hz if self.trace else 1.0
        length_s, about_s = max((last_s - first_s) / factor, least_s), first_s + share_across * (last_s - first_s)
        self.look(about_s - share_across * length_s, about_s + (1 - share_across) * length_s)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if sideways := event.angleDelta().x():
            self._pan(-sideways / 1200)
        self.zoom(ZOOM_STEP ** (event.angleDelta().y() / 120), self._share_across(event.position()))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._held_x = event.position().x() if event.button() == Qt.MouseButton.LeftButton else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held_x is not None:
            self._pan((self._held_x - event.position().x()) / self._area.width())
            self._held_x = event.position().x()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._held_x = None

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.zoom(8, self._share_across(event.position()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if (key := event.key()) in _ZOOM_KEYS:
            self.zoom(_ZOOM_KEYS[Qt.Key(key)])
        elif key in _PAN_KEYS:
            self._pan(_PAN_KEYS[Qt.Key(key)])
        elif key == Qt.Key.Key_Home:
            self.show_whole()
        else:
            super().keyPressEvent(event)

    def _share_across(self, point: QPointF) -> float:
        return min(max((point.x() - self._area.left()) / self._area.width(), 0), 1)

    def _pan(self, share: float) -> None:
        first_s, last_s = self.span_s
        self.look(first_s + share * (last_s - first_s), last_s + share * (last_s - first_s))

    def _read(self) -> None:
        """Fetch the samples in view, with a margin so that a pan or a step outwards finds them there."""
        trace, (first_s, last_s) = self.trace, self.span_s
        if trace is None or self.trouble or _within(self.span_s, self._asked_span_s):
            return
        spare_s = _MOST_SAMPLES / trace.rate_hz - (last_s - first_s)
        if spare_s < 0:
            return
        margin_s = min(spare_s / 2, max(last_s - first_s, 1800))
        wanted_s = self._asked_span_s = (first_s - margin_s, last_s + margin_s)

        def done(samples: tuple[Array, Array]) -> None:
            time_s, values = samples
            self.near, self._near_span_s = Envelope(time_s, time_s, values, values), wanted_s
            self.update()

        def refused(error: InputError) -> None:
            self.trouble = str(error)
            self.moved.emit()

        self._worker.start("Reading the record", lambda checkpoint: trace.read(*wanted_s, checkpoint), done, refused)

    def _in_view(self, envelope: Envelope, beyond: int = 0) -> slice:
        first, stop = np.searchsorted(envelope.end_s, self.span_s[0]), np.searchsorted(envelope.start_s, self.span_s[1])
        return slice(max(first - beyond, 0), stop + beyond)

    def _export(self) -> None:
        if (trace := self.trace) is None:
            return
        shown = self.near if self.near and self.shows_samples else trace.far
        part = self._in_view(shown)
        times = [time_of(at).isoformat() if trace.dated else at for at in shown.start_s[part].tolist()]
        columns = {trace.label: shown.low} if shown is self.near else {"Lowest": shown.low, "Highest": shown.high}
        header = ["Time" if trace.dated else "Time, s", *columns]
        rows = zip(times, *(values[part].tolist() for values in columns.values()), strict=True)
        dialogs.save_file(self, "record", dialogs.TABLE_KINDS, lambda path: write_table(path, header, rows))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self._appearance.theme.panel))
            font = QApplication.font()
            font.setPointSizeF(font.pointSizeF() * 0.9)
            painter.setFont(font)
            if self.trace:
                self._paint(painter, self.trace)

    def _paint(self, painter: QPainter, trace: Trace) -> None:
        theme, line = self._appearance.theme, painter.fontMetrics().height()
        left = line + painter.fontMetrics().horizontalAdvance("−8,888") + 12
        area = self._area = QRectF(left, line + 10, self.width() - left - 14, self.height() - 3 * line - 20)
        columns = max(1, round(area.width() * self.devicePixelRatioF()))
        shown = self.near if self.near and self.shows_samples else trace.far
        low, high = shown.in_columns(*self.span_s, columns)
        filled = np.flatnonzero(np.isfinite(low))
        bottom, top = (low[filled].min(), high[filled].max()) if len(filled) else (-1.0, 1.0)
        margin = 0.06 * (top - bottom) or 1.0
        bottom, top = bottom - margin, top + margin

        def y_px(values: Array) -> Array:
            return area.top() + (top - values) / (top - bottom) * area.height()

        self._paint_axes(painter, trace, bottom, top)
        name = "Samples" if shown is self.near else "Lowest to highest"
        self._paint_legend(painter, [(name, theme.lines[0]), *[("Fault found", theme.danger)] * bool(trace.findings)])
        painter.setClipRect(area)
        part = self._in_view(shown, 1)
        painter.setPen(pen(theme.lines[0], 0))
        if shown is self.near and part.stop - part.start < 4 * columns:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            x, y = self._x_px(shown.start_s[part]), y_px(shown.low[part])
            for run in np.split(np.arange(len(y)), np.flatnonzero(np.diff(np.isnan(y))) + 1):
                if len(run) and np.isfinite(y[run[0]]):
                    painter.drawPolyline(polygon(x[run], y[run]))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        else:
            x = area.left() + (filled + 0.5) * area.width() / columns
            # Each column reaches to its neighbour's, as the line between the samples would.
            reach_low, reach_high = np.fmin(low, np.append(high[1:], np.nan)), np.fmax(high, np.append(low[1:], np.nan))
            ends = zip(x.tolist(), y_px(reach_low[filled]).tolist(), y_px(reach_high[filled]).tolist(), strict=True)
            painter.drawLines([QLineF(at, below + 0.5, at, above - 0.5) for at, below, above in ends])
        self._paint_findings(painter, trace.findings)

    def _x_px(self, time_s: Array) -> Array:
        first_s, last_s = self.span_s
        return self._area.left() + (time_s - first_s) / (last_s - first_s) * self._area.width()

    def _paint_axes(self, painter: QPainter, trace: Trace, bottom: float, top: float) -> None:
        theme, area, metrics = self._appearance.theme, self._area, painter.fontMetrics()
        line, time_axis = metrics.height(), Axis("", Scale.TIME if trace.dated else Scale.LINEAR)
        painter.setPen(pen(theme.muted, 0))
        painter.drawPolyline([area.topLeft(), area.bottomLeft(), area.bottomRight()])
        for at, text in ticks(time_axis, *self.span_s, area.width() / metrics.horizontalAdvance("8888888888")):
            x = float(self._x_px(np.array(at)))
            painter.drawLine(QLineF(x, area.bottom(), x, area.bottom() + 3))
            if x + metrics.horizontalAdvance(text) / 2 < self.width():
                painter.drawText(QRectF(x - 60, area.bottom() + 4, 120, line), _CENTRED, text)
        for at, text in ticks(Axis(""), bottom, top, area.height() / line / 2):
            y = area.top() + (top - at) / (top - bottom) * area.height()
            painter.drawLine(QLineF(area.left() - 3, y, area.left(), y))
            painter.drawText(QRectF(0, y - line / 2, area.left() - 6, line), Qt.AlignmentFlag.AlignRight, text)
        painter.setPen(QColor(theme.text))
        title = f"Time, UTC, from {value_text(time_axis, self.span_s[0])}" if trace.dated else "Time, s"
        painter.drawText(QRectF(area.left(), self.height() - line - 3, area.width(), line), _CENTRED, title)
        painter.save()
        painter.rotate(-90)
        name = metrics.elidedText(trace.label, Qt.TextElideMode.ElideMiddle, int(area.height()))
        painter.drawText(QRectF(-area.bottom(), 2, area.height(), line), _CENTRED, name)
        painter.restore()

    def _paint_legend(self, painter: QPainter, entries: Sequence[tuple[str, str]]) -> None:
        metrics = painter.fontMetrics()
        widths = [metrics.horizontalAdvance(name) + 26 for name, _ in entries]
        x = self._area.center().x() - sum(widths) / 2
        for (name, ink), width in zip(entries, widths, strict=True):
            painter.fillRect(QRectF(x, metrics.ascent() - 5, 8, 8), QColor(ink))
            painter.setPen(QColor(self._appearance.theme.muted))
            painter.drawText(QPointF(x + 12, metrics.ascent() + 3), name)
            x += width

    def _paint_findings(self, painter: QPainter, findings: Sequence[Finding]) -> None:
        theme, area, free_x = self._appearance.theme, self._area, -math.inf
        for finding in findings:
            if finding.end_s < self.span_s[0] or finding.start_s > self.span_s[1]:
                continue
            times_s = np.clip([finding.start_s, finding.end_s], *self.span_s)
            left, right = self._x_px(times_s).tolist()
            width = max(right - left, 3)
            if finding.fault is not Fault.JITTER:  # It may span the whole record, and spoils no value.
                painter.fillRect(QRectF(left - 1, area.top(), width, area.height()), colour(theme.danger, 0.18))
            painter.fillRect(QRectF(left - 1, area.top(), width, 4), QColor(theme.danger))
            box = tag_box(painter, finding.fault.label)
            box.moveTo(min(left + 3, area.right() - box.width()), area.top() + 5)
            if box.left() > free_x:
                draw_tag(painter, box, finding.fault.label, theme, theme.danger)
                free_x = box.right()


def _within(inner: tuple[float, float], outer: tuple[float, float]) -> bool:
    return outer[0] <= inner[0] and inner[1] <= outer[1]
