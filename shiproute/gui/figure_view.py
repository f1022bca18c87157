"""Shows a `Figure`, whose points can be pointed at, copied and exported."""

import numpy as np
from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QHideEvent, QMouseEvent, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QApplication, QSizePolicy, QToolTip, QWidget

from shiproute.base.figure import Figure, Style
from shiproute.base.figure_layout import value_text
from shiproute.formats.figure_table import figure_rows
from shiproute.formats.table import write_table
from shiproute.gui import dialogs
from shiproute.gui.figure_painter import FigurePainter
from shiproute.gui.plots import offer_as_image
from shiproute.gui.tables import clipboard_table
from shiproute.gui.theme import Appearance
from shiproute.gui.widgets import action, tooltip

_REACH_PX = 14
_CENTRED = Qt.AlignmentFlag.AlignCenter.value | Qt.TextFlag.TextWordWrap.value


class FigureView(QWidget):
    """`picked` gives the index of a series, and of the point in it, that was clicked.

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
        self.setMinimumSize(110, 110)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        offer_as_image(self, "plot")
        self.addActions([action(self, "Copy data", self._copy), action(self, "Export data…", self._export)])
        appearance.changed.connect(self.update)

    def show_figure(self, figure: Figure) -> None:
        self.figure, self.advice = figure, ""
        self.setAccessibleName(f"{figure.y.label} against {figure.x.label}")
        self.update()

    def show_advice(self, text: str) -> None:
        """Say why there is nothing to plot, or what to do next."""
        self.figure, self.advice = None, text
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
        if isinstance(event, QHelpEvent) and (text := self._describe(QPointF(event.pos()))):
            QToolTip.showText(event.globalPos(), tooltip(text), self)
            return True
        return super().event(event)

    def _laid_out(self, figure: Figure) -> FigurePainter:
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 0.9)
        return FigurePainter(figure, QRectF(self.rect()), font, self._appearance.theme)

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

    def _describe(self, point: QPointF) -> str:
        if self.figure is None or (hit := self._point_near(point)) is None:
            return ""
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
