"""Shows a `Figure`: a legend over a plot, whose points can be pointed at, copied and exported."""

import html
from collections.abc import Iterator

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QColor, QFontMetrics, QHelpEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QLabel, QSizePolicy, QToolTip, QVBoxLayout

from shiproute.base.figure import Cells, Figure, Ink, Series, Style
from shiproute.base.figure_layout import bar_sides, cell_shades, extents, positions, ticks, value_text
from shiproute.base.wording import significant
from shiproute.formats.figure_table import figure_rows
from shiproute.formats.table import write_table
from shiproute.gui import dialogs
from shiproute.gui.plots import Plot, offer_as_image
from shiproute.gui.tables import clipboard_table
from shiproute.gui.theme import Appearance, colour, scale_argb
from shiproute.gui.widgets import Panel, action, label, tooltip

_SYMBOLS = {
    Style.LINE: "━",
    Style.DASHED: "╍",
    Style.POINTS: "●",
    Style.LINE_AND_POINTS: "●",
    Style.RINGS: "○",
    Style.BARS: "■",
    Style.STEPS: "■",
    Style.BAND: "■",
}
_FILL_OPACITY = {Style.BAND: 0.2, Style.STEPS: 0.45, Style.BARS: 0.85}
_REACH_PX = 14
_CROWD = 300
_LONGEST_NAME = 40


class FigureView(Panel):
    """`picked` gives the index of a series, and of the point in it, that was clicked."""

    picked = Signal(int, int)

    def __init__(self, appearance: Appearance) -> None:
        super().__init__()
        self._appearance = appearance
        self.figure: Figure | None = None
        self.legend, self._advice, self.plot = QLabel(), label(role="muted", wrap=True), Plot("", "")
        self.legend.setTextFormat(Qt.TextFormat.RichText)
        self.legend.setWordWrap(True)
        self.legend.setMinimumWidth(1)
        self.legend.setFont(self.plot.lettering)
        for text in (self.legend, self._advice):
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 2, 0, 0)
        layout.setSpacing(0)
        for widget, stretch in ((self.legend, 0), (self.plot, 1), (self._advice, 1)):
            layout.addWidget(widget, stretch)
        self.plot.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        # It would ask for 600 by 480, and take that from its neighbours.
        self.plot.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.plot.viewport().installEventFilter(self)
        self.plot.getViewBox().sigResized.connect(self._letter_axes)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        offer_as_image(self, "plot")
        self.addActions([action(self, "Copy data", self._copy), action(self, "Export data…", self._export)])
        appearance.changed.connect(self._draw)
        self.show_advice("")

    def show_figure(self, figure: Figure) -> None:
        self.figure = figure
        self._draw()

    def show_advice(self, text: str) -> None:
        """Say why there is nothing to plot, or what to do next."""
        self.figure = None
        self._advice.setText(text)
        self._draw()

    def pixel_of(self, series: int, point: int) -> QPointF:
        """Return where a point lies in the plot's viewport."""
        assert self.figure
        x_px, y_px = self._pixels(self.figure, self.figure.series[series])
        return QPointF(x_px[point], y_px[point])

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), tooltip(self._describe(QPointF(event.pos()))), self)
            return True
        if isinstance(event, QMouseEvent) and event.type() == QEvent.Type.MouseButtonRelease:
            hit = self._point_near(event.position())
            if hit and event.button() == Qt.MouseButton.LeftButton:
                self.picked.emit(*hit)
        return False

    def _ink(self, ink: Ink) -> str:
        theme = self._appearance.theme
        return theme.lines[ink % len(theme.lines)] if isinstance(ink, int) else getattr(theme, ink)

    def _draw(self) -> None:
        figure, plot = self.figure, self.plot
        plot.plotItem.clear()
        for widget, shown in ((plot, figure), (self.legend, figure), (self._advice, not figure)):
            widget.setVisible(bool(shown))
        if figure is None:
            return
        plot.name_axis("bottom", html.escape(figure.x.label))
        plot.name_axis("left", html.escape(figure.y.label))
        plot.use_theme(self._appearance.theme, None)
        self.setAccessibleName(f"{figure.y.label} against {figure.x.label}")
        x_extent, y_extent = extents(figure)
        plot.setRange(xRange=x_extent, yRange=y_extent, padding=0)
        if figure.cells:
            plot.addItem(self._cell_item(figure, figure.cells))
        for series in figure.series:
            for item in self._items(figure, series, floor=y_extent[0]) if len(series.y) else ():
                plot.addItem(item)
        for mark in figure.marks:
            if np.isfinite(at := float(positions(getattr(figure, mark.axis), mark.value))):
                pen = plot.line_pen(self._ink(mark.ink), 1)
                pen.setStyle(Qt.PenStyle.DashLine)
                plot.addItem(pg.InfiniteLine(at, 90 if mark.axis == "x" else 0, pen))
        self.legend.setText("&nbsp; ".join(self._legend_entries(figure)))
        self._letter_axes()

    def _items(self, figure: Figure, series: Series, floor: float) -> Iterator[object]:
        style, ink = series.style, self._ink(series.ink)
        x, y = positions(figure.x, series.x), positions(figure.y, series.y)
        pen, fill = self.plot.line_pen(ink, 2 if len(x) < 2000 else 1), colour(ink, _FILL_OPACITY.get(style, 1))
        if style is Style.BARS:
            left, right = bar_sides(figure, series)
            x, base = (left + right) / 2, floor if np.isnan(positions(figure.y, 0)) else 0
            yield pg.BarGraphItem(
                x0=left, x1=right, y0=base, y1=np.nan_to_num(y, nan=base), brush=fill, pen=pg.mkPen(None)
            )
        elif style is Style.STEPS:
            heights, outline = np.nan_to_num(y, nan=floor), self.plot.line_pen(ink, 1)
            yield pg.PlotCurveItem(x, heights, stepMode="center", fillLevel=floor, brush=fill, pen=outline)
        elif style in (Style.LINE, Style.DASHED, Style.LINE_AND_POINTS):
            pen.setStyle(Qt.PenStyle.DashLine if style is Style.DASHED else Qt.PenStyle.SolidLine)
            yield pg.PlotCurveItem(x, y, pen=pen, connect="finite", antialias=len(x) < 2000)
        if series.low is not None and series.high is not None:
            low, high = np.nan_to_num(positions(figure.y, series.low), nan=floor), positions(figure.y, series.high)
            seen = np.isfinite(x + high)
            if style is Style.BAND and seen.any():
                yield pg.FillBetweenItem(*(pg.PlotCurveItem(x[seen], edge[seen]) for edge in (low, high)), brush=fill)
            elif seen.any():
                whisker = self.plot.line_pen(self._ink("text") if style is Style.BARS else ink, 1.5)
                ends = np.column_stack([low[seen], high[seen]]).ravel()
                yield pg.PlotCurveItem(np.repeat(x[seen], 2), ends, connect="pairs", pen=whisker)
        seen = np.isfinite(x[: len(y)] + y)
        if style is Style.RINGS:
            yield pg.ScatterPlotItem(x[seen], y[seen], size=13, pen=pen, brush=None, antialias=True)
        elif style in (Style.POINTS, Style.LINE_AND_POINTS):
            size, fill = (4, colour(ink, 0.5)) if len(x) > _CROWD else (7, fill)
            yield pg.ScatterPlotItem(x[seen], y[seen], size=size, pen=None, brush=fill, antialias=True)

    def _cell_item(self, figure: Figure, cells: Cells) -> object:
        shades = cell_shades(cells)[0]
        column, row = np.nonzero(np.isfinite(shades))
        x, y = positions(figure.x, cells.x_edges), positions(figure.y, cells.y_edges)
        inks = scale_argb(self._appearance.theme.damage_scale, 64)[(63 * shades[column, row]).astype(int)]
        if not len(inks):
            return pg.PlotCurveItem()
        brushes = [QColor.fromRgba(ink) for ink in inks.tolist()]
        return pg.BarGraphItem(
            x0=x[column], x1=x[column + 1], y0=y[row], y1=y[row + 1], brushes=brushes, pen=pg.mkPen(None)
        )

    def _legend_entries(self, figure: Figure) -> Iterator[str]:
        def words(text: str) -> str:
            text = text if len(text) <= _LONGEST_NAME else f"{text[: _LONGEST_NAME - 1]}…"
            return f'<span style="color:{self._ink("muted")}">{html.escape(text).replace(" ", "&nbsp;")}</span>'

        def symbol(text: str, ink: str, opacity: float = 1.0) -> str:
            return f'<span style="color:{colour(ink, opacity).name(QColor.NameFormat.HexArgb)}">{text}</span>'

        if figure.title:
            yield f"<b>{html.escape(figure.title)}</b>"
        if figure.cells:
            _, bottom, top = cell_shades(figure.cells)
            scale = "".join(symbol("█", ink) for ink in self._appearance.theme.damage_scale)
            ends = (words(significant(end, 2)) for end in (bottom, top))
            yield f"{words(figure.cells.label)}: {f'&nbsp;{scale}&nbsp;'.join(ends)}"
        for each in figure.series:
            if each.name:
                shape = symbol(_SYMBOLS[each.style], self._ink(each.ink), _FILL_OPACITY.get(each.style, 1))
                yield f"{shape}&nbsp;{words(each.name)}"
        for mark in figure.marks:
            if mark.name:
                yield f"{symbol('╎' if mark.axis == 'x' else '╌', self._ink(mark.ink))}&nbsp;{words(mark.name)}"

    def _letter_axes(self) -> None:
        if self.figure is None:
            return
        box, metrics = self.plot.getViewBox(), QFontMetrics(self.plot.lettering)
        (x_extent, y_extent), x = box.viewRange(), self.figure.x
        room_px = metrics.horizontalAdvance("8888" if x.names else "88888888")
        x_ticks = ticks(x, x_extent[0], x_extent[1], box.width() / (0.7 * room_px if x.names else room_px))
        slot_px = int(box.width() / max(len(x_ticks), 1)) - 2
        fitted = [(at, metrics.elidedText(text, Qt.TextElideMode.ElideRight, slot_px)) for at, text in x_ticks]
        self.plot.getAxis("bottom").setTicks([fitted if x.names else x_ticks])
        lines = box.height() / metrics.height()
        y_ticks = ticks(self.figure.y, y_extent[0], y_extent[1], lines if self.figure.y.names else min(lines / 1.8, 10))
        self.plot.getAxis("left").setTicks([y_ticks])
        text_px = max((metrics.horizontalAdvance(text) for _, text in y_ticks), default=0)
        self.plot.getAxis("left").setWidth(text_px + metrics.height() + 14)

    def _pixels(self, figure: Figure, series: Series) -> tuple[np.ndarray, np.ndarray]:
        x, y = positions(figure.x, series.x[: len(series.y)]), positions(figure.y, series.y)
        box = self.plot.getViewBox()
        (left, right), (bottom, top), area = *box.viewRange(), box.sceneBoundingRect()
        x_px = area.left() + (x - left) / (right - left) * box.width()
        return x_px, area.top() + (top - y) / (top - bottom) * box.height()

    def _point_near(self, point: QPointF) -> tuple[int, int] | None:
        best, best_px = None, float(_REACH_PX)
        for index, series in enumerate(self.figure.series if self.figure else ()):
            if self.figure and len(series.y) and series.style not in (Style.BAND, Style.RINGS):
                x_px, y_px = self._pixels(self.figure, series)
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
            dialogs.save_file(self, "plot data", "CSV", ".csv", lambda path: write_table(path, *figure_rows(figure)))
