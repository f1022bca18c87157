"""Shows a `Figure`, whose points can be pointed at, copied and exported."""

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFocusEvent,
    QHelpEvent,
    QHideEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPixmap,
)
from PySide6.QtWidgets import QApplication, QSizePolicy, QToolTip, QWidget

from shiproute.base.figure import Figure, Style
from shiproute.base.figure_layout import value_text
from shiproute.formats.figure_table import figure_rows
from shiproute.formats.table import write_table
from shiproute.gui import dialogs
from shiproute.gui.chart.drawing import pen
from shiproute.gui.figure_painter import FigurePainter
from shiproute.gui.plots import offer_as_image
from shiproute.gui.tables import clipboard_table
from shiproute.gui.theme import Appearance
from shiproute.gui.widgets import action, tooltip

_REACH_PX = 14
_Key = Qt.Key
_POINT_STEPS = {
    _Key.Key_Left: -1,
    _Key.Key_Right: 1,
    _Key.Key_PageUp: -10,
    _Key.Key_PageDown: 10,
    _Key.Key_Home: -(10**9),
    _Key.Key_End: 10**9,
}
_SERIES_STEPS = {_Key.Key_Up: -1, _Key.Key_Down: 1}
_CENTRED = Qt.AlignmentFlag.AlignCenter.value | Qt.TextFlag.TextWordWrap.value


class FigureView(QWidget):
    """`picked` gives the index of a series, and of the point in it, that was clicked.

    The arrow keys go from point to point and from series to series, and Enter stands for the click.
    With mouse tracking on, `pointed` gives the x under the pointer, and None when it leaves.
    """

    picked = Signal(int, int)
    pointed = Signal(object)

    def __init__(self, appearance: Appearance) -> None:
        super().__init__()
        self._appearance = appearance
        self.figure: Figure | None = None
        self.advice = ""
        self.cursor_x: float | None = None
        self._picture = QPixmap()
        self._pictured: object = None
        self._keyed: tuple[int, int] | None = None
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setMinimumSize(110, 110)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        offer_as_image(self, "plot")
        copy = action(self, "Copy data", self._copy, QKeySequence.StandardKey.Copy)
        copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.addActions([copy, action(self, "Export data…", self._export)])
        appearance.changed.connect(self.update)

    def show_figure(self, figure: Figure) -> None:
        self.figure, self.advice = figure, ""
        if self._keyed and self._keyed[1] not in self._points_shown().get(self._keyed[0], ()):
            self._keyed = None
        self.setAccessibleName(f"{figure.y.label} against {figure.x.label}")
        self.update()

    def show_advice(self, text: str) -> None:
        """Say why there is nothing to plot, or what to do next."""
        self.figure, self.advice, self._keyed = None, text, None
        self.setAccessibleName(text)
        self.update()

    def show_cursor(self, x: float | None) -> None:
        if x != self.cursor_x:
            self.cursor_x = x
            self.update()

    def pixel_of(self, series: int, point: int) -> QPointF:
        assert self.figure
        x_px, y_px = self._laid_out(self.figure).pixels(self.figure.series[series])
        return QPointF(x_px[point], y_px[point])

    def paintEvent(self, event: QPaintEvent) -> None:
        theme, ratio = self._appearance.theme, self.devicePixelRatioF()
        if (wanted := (self.figure, self.advice, theme, self.size(), ratio)) != self._pictured:
            self._picture, self._pictured = QPixmap(self.size() * ratio), wanted
            self._picture.setDevicePixelRatio(ratio)
            self._picture.fill(QColor(theme.panel))
            with QPainter(self._picture) as painter:
                if self.figure:
                    self._laid_out(self.figure).paint(painter)
                else:
                    painter.setPen(QColor(theme.muted))
                    painter.drawText(self.rect().adjusted(12, 0, -12, 0), _CENTRED, self.advice)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)
            if self.figure and self.cursor_x is not None:
                layout = self._laid_out(self.figure)
                x_px = layout.x_px(self.cursor_x)
                painter.setPen(QColor(theme.text))
                painter.drawLine(QLineF(x_px, layout.area.top(), x_px, layout.area.bottom()))
            if self._keyed:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(pen(theme.text, 2))
                painter.drawEllipse(self.pixel_of(*self._keyed), 6, 6)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = _Key(event.key())
        if key in (_Key.Key_Return, _Key.Key_Enter, _Key.Key_Space) and self._keyed:
            self.picked.emit(*self._keyed)
        elif (key in _POINT_STEPS or key in _SERIES_STEPS) and self.figure and (shown := self._points_shown()):
            order = list(shown)
            series, point = self._keyed or (order[0], -1)
            series = order[(order.index(series) + _SERIES_STEPS.get(key, 0)) % len(order)]
            place = int(np.searchsorted(shown[series], point, side="right")) - 1 + _POINT_STEPS.get(key, 0)
            self._keyed = keyed = series, int(shown[series][np.clip(place, 0, len(shown[series]) - 1)])
            pixel = self.pixel_of(*keyed)
            QToolTip.showText(self.mapToGlobal(pixel.toPoint()), tooltip(self._describe(keyed)), self)
            self.pointed.emit(self._laid_out(self.figure).x_at(pixel.x()))
            self.update()
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        if self._keyed:
            self._keyed = None
            self.pointed.emit(None)
        super().focusOutEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.pointed.emit(self._laid_out(self.figure).x_at(event.position().x()) if self.figure else None)

    def leaveEvent(self, event: QEvent) -> None:
        self.pointed.emit(None)

    def hideEvent(self, event: QHideEvent) -> None:
        self._picture, self._pictured = QPixmap(), None

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (hit := self._point_near(event.position())):
            self.picked.emit(*hit)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and (hit := self._point_near(QPointF(event.pos()))):
            QToolTip.showText(event.globalPos(), tooltip(self._describe(hit)), self)
            return True
        return super().event(event)

    def _laid_out(self, figure: Figure) -> FigurePainter:
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 0.9)
        return FigurePainter(figure, QRectF(self.rect()), font, self._appearance.theme)

    def _points_shown(self) -> dict[int, NDArray[np.intp]]:
        """Return the indexes of the points that can be reached, for each series that has any."""
        if self.figure is None:
            return {}
        layout = self._laid_out(self.figure)
        points = {
            index: np.flatnonzero(np.isfinite(np.add(*layout.pixels(series))))
            for index, series in enumerate(self.figure.series)
            if len(series.y) and series.style not in (Style.BAND, Style.RINGS)
        }
        return {index: shown for index, shown in points.items() if len(shown)}

    def _point_near(self, point: QPointF) -> tuple[int, int] | None:
        if self.figure is None:
            return None
        best, best_px, layout = None, float(_REACH_PX), self._laid_out(self.figure)
        for index, series in enumerate(self.figure.series):
            if len(series.y) and series.style not in (Style.BAND, Style.RINGS):
                x_px, y_px = layout.pixels(series)
                distance_px = np.nan_to_num(np.hypot(x_px - point.x(), y_px - point.y()), nan=1e9)
                if distance_px.min() < best_px:
                    best, best_px = (index, int(distance_px.argmin())), float(distance_px.min())
        return best

    def _describe(self, hit: tuple[int, int]) -> str:
        assert self.figure
        series, x, y = self.figure.series[hit[0]], self.figure.x, self.figure.y
        place = f"{x.label}: {value_text(x, series.x[hit[1]])}. {y.label}: {value_text(y, series.y[hit[1]])}."
        return f"{series.name}. {place}" if series.name else place

    def _copy(self) -> None:
        if self.figure:
            header, rows = figure_rows(self.figure)
            QApplication.clipboard().setText(clipboard_table([header, *([str(cell) for cell in row] for row in rows)]))

    def _export(self) -> None:
        if figure := self.figure:
            dialogs.save_file(
                self, "plot data", dialogs.TABLE_KINDS, lambda path: write_table(path, *figure_rows(figure))
            )
