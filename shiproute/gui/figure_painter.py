"""Draws a `Figure` with lines and text, so that it is as sharp on paper as on the screen."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from shiproute.base.figure import Cells, Figure, Ink, Scale, Series, Style
from shiproute.base.figure_layout import bar_sides, cell_shades, extents, positions, ticks
from shiproute.base.units import Array
from shiproute.gui.chart.drawing import pen, polygon
from shiproute.gui.figure_legend import FILL_OPACITY, Legend, ink_of
from shiproute.gui.theme import Theme, colour, scale_argb

_CROWD, _THRONG = 300, 3000
_TICK_PX = 3
# Qt is slow with, and may refuse, coordinates far outside the picture.
_FAR_PX = 1e5
_ELIDE = Qt.TextElideMode.ElideRight


class FigurePainter:
    """Lays a figure out in a box. `area` is the part of it that the data fill."""

    def __init__(self, figure: Figure, box: QRectF, font: QFont, theme: Theme) -> None:
        self._figure, self._box, self._font, self._theme = figure, box, font, theme
        metrics = self._metrics = QFontMetricsF(font)
        line = metrics.height()
        self._legend = Legend(figure, box.width(), font, theme)
        self._x_extent, self._y_extent = extents(figure)
        top, bottom = box.top() + self._legend.height + line / 2, box.bottom() - 2 * line - 2 * _TICK_PX
        lines = (bottom - top) / line
        self._y_ticks = ticks(figure.y, *self._y_extent, lines if figure.y.names else min(lines / 1.8, 10))
        self._y_ticks = [(at, metrics.elidedText(text, _ELIDE, 0.42 * box.width())) for at, text in self._y_ticks]
        left = box.left() + line + 12 + max((metrics.horizontalAdvance(text) for _, text in self._y_ticks), default=0)
        self.area = QRectF(left, top, max(box.right() - left - line, 1), max(bottom - top, 1))
        room_px = metrics.horizontalAdvance("888" if figure.x.names else "88888888")
        self._x_ticks = ticks(figure.x, *self._x_extent, min(self.area.width() / room_px, 40 if figure.x.names else 13))

    def pixels(self, series: Series) -> tuple[Array, Array]:
        """Return where the series' points are; NaN for those that the axes cannot show."""
        if series.style is Style.BARS:
            return self._x_px(np.mean(bar_sides(self._figure, series), axis=0)), self._y_of(series.y)
        x_px = self._x_px(positions(self._figure.x, series.x))
        return (x_px[:-1] + x_px[1:]) / 2 if series.style is Style.STEPS else x_px, self._y_of(series.y)

    def x_px(self, value: float) -> float:
        return float(self._x_px(positions(self._figure.x, value)))

    def x_at(self, x_px: float) -> float:
        """Return the value under a pixel."""
        position = float(np.interp(x_px, (self.area.left(), self.area.right()), self._x_extent))
        return 10**position if self._figure.x.scale is Scale.LOG else position

    def paint(self, painter: QPainter) -> None:
        painter.save()
        painter.setFont(self._font)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._legend.paint(painter, self._box.topLeft())
        self._paint_axes(painter)
        painter.setClipRect(self.area.adjusted(-4, -4, 4, 0), Qt.ClipOperation.IntersectClip)
        if self._figure.cells:
            self._paint_cells(painter, self._figure.cells)
        for series in self._figure.series:
            if len(series.y):
                self._paint_series(painter, series)
        area = self.area
        for mark in self._figure.marks:
            at = float(
                self._x_px(positions(self._figure.x, mark.value)) if mark.axis == "x" else self._y_of(mark.value)
            )
            if np.isfinite(at):
                self._use_pen(painter, mark.ink, 1, dashed=True)
                upright = mark.axis == "x"
                painter.drawLine(
                    QLineF(at, area.top(), at, area.bottom()) if upright else QLineF(area.left(), at, area.right(), at)
                )
        painter.restore()

    def _x_px(self, position: ArrayLike) -> Array:
        low, high = self._x_extent
        return np.clip(
            self.area.left() + (np.asarray(position) - low) / (high - low) * self.area.width(), -_FAR_PX, _FAR_PX
        )

    def _y_px(self, position: ArrayLike) -> Array:
        low, high = self._y_extent
        return np.clip(
            self.area.top() + (high - np.asarray(position)) / (high - low) * self.area.height(), -_FAR_PX, _FAR_PX
        )

    def _y_of(self, values: ArrayLike) -> Array:
        return self._y_px(positions(self._figure.y, values))

    def _use_pen(self, painter: QPainter, ink: Ink, width: float, dashed: bool = False) -> None:
        stroke = pen(ink_of(self._theme, ink), width)
        if dashed:
            stroke.setDashPattern([3, 3])
        painter.setPen(stroke)
        painter.setBrush(Qt.BrushStyle.NoBrush)

    def _paint_axes(self, painter: QPainter) -> None:
        area, metrics, figure, box = self.area, self._metrics, self._figure, self._box
        grid, rule = pen(colour(self._theme.border, 0.45), 0.7), pen(self._theme.muted, 0.8)
        slot_px = area.width() / max(len(self._x_ticks), 1) - 2
        for at, text in self._x_ticks:
            x, text = float(self._x_px(at)), metrics.elidedText(text, _ELIDE, slot_px) if figure.x.names else text
            width = metrics.horizontalAdvance(text)
            painter.setPen(rule)
            painter.drawLine(QLineF(x, area.bottom(), x, area.bottom() + _TICK_PX))
            painter.drawText(
                QPointF(min(x - width / 2, box.right() - width), area.bottom() + _TICK_PX + metrics.ascent()), text
            )
        for at, text in self._y_ticks:
            y = float(self._y_px(at))
            painter.setPen(grid)
            painter.drawLine(QLineF(area.left(), y, area.right(), y))
            painter.setPen(rule)
            painter.drawLine(QLineF(area.left() - _TICK_PX, y, area.left(), y))
            painter.drawText(
                QPointF(area.left() - 6 - metrics.horizontalAdvance(text), y + metrics.capHeight() / 2), text
            )
        painter.setPen(rule)
        painter.drawPolyline([area.topLeft(), area.bottomLeft(), area.bottomRight()])
        painter.setPen(QColor(self._theme.text))
        self._label(
            painter, figure.x.label, area.center().x(), box.left(), box.right(), box.bottom() - metrics.descent() - 1
        )
        painter.save()
        painter.rotate(-90)
        lowest = box.top() + self._legend.height * (self._legend.width > box.width() - 3 * metrics.height())
        self._label(
            painter, figure.y.label, -area.center().y(), -box.bottom(), -lowest, box.left() + metrics.ascent() + 1
        )
        painter.restore()

    def _label(self, painter: QPainter, text: str, centre: float, first: float, last: float, baseline: float) -> None:
        """Letter an axis. A label that is too long is made smaller, since its unit comes last."""
        font, room = QFont(self._font), max(last - first, 1)
        if (squeeze := room / max(self._metrics.horizontalAdvance(text), 1)) < 1:
            font.setStretch(max(int(100 * squeeze) - 2, 60))
        text = QFontMetricsF(font).elidedText(text, Qt.TextElideMode.ElideMiddle, room)
        width = QFontMetricsF(font).horizontalAdvance(text)
        painter.setFont(font)
        painter.drawText(QPointF(min(max(centre - width / 2, first), last - width), baseline), text)
        painter.setFont(self._font)

    def _paint_cells(self, painter: QPainter, cells: Cells) -> None:
        shades, inks = cell_shades(cells)[0], scale_argb(self._theme.damage_scale, 64).tolist()
        x, y = self._x_px(positions(self._figure.x, cells.x_edges)), self._y_of(cells.y_edges)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        for column, row in zip(*np.nonzero(np.isfinite(shades)), strict=True):
            cell = QRectF(QPointF(x[column], y[row]), QPointF(x[column + 1], y[row + 1])).normalized()
            painter.fillRect(cell, QColor.fromRgba(inks[int(63 * shades[column, row])]))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def _paint_series(self, painter: QPainter, series: Series) -> None:
        style, (x, y), floor = series.style, self.pixels(series), self.area.bottom()
        fill = colour(ink_of(self._theme, series.ink), FILL_OPACITY.get(style, 1))
        base = float(np.nan_to_num(self._y_of(0), nan=floor))
        if style is Style.BARS:
            left, right = map(self._x_px, bar_sides(self._figure, series))
            for index in np.flatnonzero(np.isfinite(x + y)):
                painter.fillRect(QRectF(QPointF(left[index], y[index]), QPointF(right[index], base)).normalized(), fill)
        elif style is Style.STEPS:
            edges = np.nan_to_num(self._x_px(positions(self._figure.x, series.x)), nan=self.area.left())
            self._use_pen(painter, series.ink, 1)
            painter.setBrush(fill)
            heights = np.concatenate([[base], np.repeat(np.nan_to_num(y, nan=base), 2), [base]])
            painter.drawPolygon(polygon(np.repeat(edges, 2), heights))
        elif style in (Style.LINE, Style.DASHED, Style.LINE_AND_POINTS):
            self._use_pen(painter, series.ink, 2 if len(x) < 1000 else 1, dashed=style is Style.DASHED)
            for run in _runs(np.isfinite(x + y)):
                painter.drawPolyline(polygon(x[run], y[run]))
        if series.low is not None and series.high is not None:
            self._paint_spread(
                painter, series, x, np.nan_to_num(self._y_of(series.low), nan=floor), self._y_of(series.high)
            )
        if style in (Style.POINTS, Style.LINE_AND_POINTS, Style.RINGS):
            self._paint_points(painter, series, x, y)

    def _paint_spread(self, painter: QPainter, series: Series, x: Array, low: Array, high: Array) -> None:
        known = np.isfinite(x + high)
        if series.style is Style.BAND:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colour(ink_of(self._theme, series.ink), FILL_OPACITY[Style.BAND]))
            for run in _runs(known):
                painter.drawPolygon(polygon(np.append(x[run], x[run][::-1]), np.append(low[run], high[run][::-1])))
        else:
            self._use_pen(painter, "text" if series.style is Style.BARS else series.ink, 1.2)
            painter.drawLines([QLineF(x[i], low[i], x[i], high[i]) for i in np.flatnonzero(known)])

    def _paint_points(self, painter: QPainter, series: Series, x: Array, y: Array) -> None:
        spots, crowded = np.column_stack([x, y])[np.isfinite(x + y)], len(x) > _CROWD
        if crowded:  # Points that nearly cover each other add nothing but cost.
            cell_px = 1 + len(spots) // _THRONG
            spots = spots[np.unique(np.round(spots / min(cell_px, 3)) @ (1e6, 1), return_index=True)[1]]
        self._use_pen(painter, series.ink, 1.8)
        radius = 6.5 if series.style is Style.RINGS else 2.0 if crowded else 3.5
        if series.style is not Style.RINGS:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(colour(ink_of(self._theme, series.ink), 0.5 if crowded else 1))
        for spot in spots.tolist():
            painter.drawEllipse(QPointF(*spot), radius, radius)


def _runs(flags: np.ndarray) -> Iterator[slice]:
    """Yield the stretches in which the flags are set."""
    edges = [0, *(np.flatnonzero(np.diff(flags)) + 1), len(flags)]
    return (slice(start, stop) for start, stop in pairwise(edges) if flags[start])
