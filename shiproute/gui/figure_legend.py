"""A figure's title and legend, on as many lines as they need."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QLinearGradient, QPainter

from shiproute.base.figure import Figure, Ink, Style
from shiproute.base.figure_layout import cell_shades
from shiproute.base.wording import significant
from shiproute.gui.chart.drawing import pen
from shiproute.gui.theme import Theme, colour

FILL_OPACITY = {Style.BAND: 0.2, Style.STEPS: 0.4, Style.BARS: 0.85}
_GAP_PX, _SYMBOL_PX, _SCALE_PX = 12, 18, 64


def ink_of(theme: Theme, ink: Ink) -> str:
    return theme.lines[ink % len(theme.lines)] if isinstance(ink, int) else getattr(theme, ink)


class _Entry(NamedTuple):
    """Words after a symbol, which `draw` paints into a box. The title has none."""

    text: str
    draw: Callable[[QPainter, QRectF], None] | None = None
    symbol_px: float = _SYMBOL_PX
    before: str = ""


class Legend:
    def __init__(self, figure: Figure, width: float, font: QFont, theme: Theme) -> None:
        self._room, self._font, self._theme = width, font, theme
        self._bold = QFont(font)
        self._bold.setWeight(QFont.Weight.DemiBold)
        self._line_px = QFontMetricsF(font).height() + 1
        self._lines: list[list[_Entry]] = []
        for entry in self._entries(figure):
            metrics = QFontMetricsF(font if entry.draw else self._bold)
            room = width - entry.symbol_px - metrics.horizontalAdvance(entry.before) - 4
            entry = entry._replace(
                text=metrics.elidedText(" ".join(entry.text.split()), Qt.TextElideMode.ElideRight, room)
            )
            if not self._lines or self._width_of([*self._lines[-1], entry]) > width:
                self._lines.append([])
            self._lines[-1].append(entry)
        self.height = len(self._lines) * self._line_px
        self.width = max(map(self._width_of, self._lines), default=0)

    def paint(self, painter: QPainter, corner: QPointF) -> None:
        metrics = QFontMetricsF(self._font)
        for number, line in enumerate(self._lines):
            x, top = corner.x() + (self._room - self._width_of(line)) / 2, corner.y() + number * self._line_px + 1
            for entry in line:
                start = x + metrics.horizontalAdvance(entry.before)
                if entry.draw:
                    entry.draw(painter, QRectF(start, top + metrics.height() / 2 - 4.5, entry.symbol_px - 4, 9))
                painter.setFont(self._font if entry.draw else self._bold)
                painter.setPen(QColor(self._theme.muted if entry.draw else self._theme.text))
                painter.drawText(QPointF(x, top + metrics.ascent()), entry.before)
                painter.drawText(QPointF(start + entry.symbol_px, top + metrics.ascent()), entry.text)
                x += self._width_of([entry]) + _GAP_PX
        painter.setFont(self._font)

    def _width_of(self, line: list[_Entry]) -> float:
        words = (QFontMetricsF(self._font if e.draw else self._bold).horizontalAdvance(e.before + e.text) for e in line)
        return sum(words) + sum(entry.symbol_px for entry in line) + _GAP_PX * (len(line) - 1)

    def _entries(self, figure: Figure) -> Iterator[_Entry]:
        if figure.title:
            yield _Entry(figure.title, symbol_px=0)
        if figure.cells:
            bottom, top = (significant(end, 2) for end in cell_shades(figure.cells)[1:])
            yield _Entry(top, self._draw_scale, _SCALE_PX, before=f"{figure.cells.label}: {bottom} ")
        for series in figure.series:
            if series.name:
                yield _Entry(series.name, partial(self._draw_symbol, series.style, series.ink))
        for mark in figure.marks:
            if mark.name:
                yield _Entry(mark.name, partial(self._draw_mark, mark.axis == "x", mark.ink))

    def _draw_scale(self, painter: QPainter, box: QRectF) -> None:
        gradient, stops = QLinearGradient(box.topLeft(), box.topRight()), self._theme.damage_scale
        gradient.setStops([(index / (len(stops) - 1), QColor(stop)) for index, stop in enumerate(stops)])
        painter.fillRect(box, gradient)

    def _draw_mark(self, upright: bool, ink: Ink, painter: QPainter, box: QRectF) -> None:
        stroke, centre = pen(ink_of(self._theme, ink), 1), box.center()
        stroke.setDashPattern([2, 3])
        painter.setPen(stroke)
        half = QPointF(0, 6) if upright else QPointF(box.width() / 2, 0)
        painter.drawLine(centre - half, centre + half)

    def _draw_symbol(self, style: Style, ink: Ink, painter: QPainter, box: QRectF) -> None:
        name, y = ink_of(self._theme, ink), box.center().y()
        if style in FILL_OPACITY:
            painter.fillRect(box, colour(name, FILL_OPACITY[style]))
            return
        stroke = pen(name, 1.8)
        if style is Style.DASHED:
            stroke.setDashPattern([2, 3])
        painter.setPen(stroke)
        painter.setBrush(Qt.BrushStyle.NoBrush if style is Style.RINGS else QColor(name))
        if style not in (Style.POINTS, Style.RINGS):
            painter.drawLine(QLineF(box.left(), y, box.right(), y))
        if style not in (Style.LINE, Style.DASHED):
            radius = 4 if style is Style.RINGS else 2.5
            painter.drawEllipse(box.center(), radius, radius)
