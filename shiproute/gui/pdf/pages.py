"""A4 pages that paragraphs, tables and plots flow onto."""

import re
from collections.abc import Sequence

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPdfWriter, QTextOption

from shiproute.base.figure import Figure, TextRows
from shiproute.gui.chart.drawing import pen
from shiproute.gui.figure_painter import FigurePainter
from shiproute.gui.tables import with_minus_signs
from shiproute.gui.theme import DAY

DOTS_PER_INCH = 96
_MARGIN, _FOOT, _PAD = 56, 26, 4
_FIGURE_HEIGHT = 232
_MOST_CHARACTERS = 1500
_ROW_HEIGHT, _ROWS_KEPT_TOGETHER = 18, 10
_RIGHT_TO_LEFT = r"[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]"
_END_OF_RIGHT_TO_LEFT = re.compile(rf"(?<={_RIGHT_TO_LEFT})(?![ -]*{_RIGHT_TO_LEFT})")


def lettering(size_px: int, bold: bool = False) -> QFont:
    font = QFont()
    font.setPixelSize(size_px)
    font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


class Pages:
    """Text is always drawn as it is, never as markup."""

    def __init__(self, writer: QPdfWriter, painter: QPainter, imprint: str) -> None:
        self._writer, self.painter, self._imprint = writer, painter, imprint
        self._area = QRectF(_MARGIN, _MARGIN, writer.width() - 2 * _MARGIN, writer.height() - 2 * _MARGIN - _FOOT / 2)
        self._y, self._number, self._heading = self._area.top(), 1, ""
        self._paint_foot()

    def take(self, height: float, keep: float = 0) -> QRectF:
        """Return the next box, on a new page if this one lacks room for it and for `keep` more."""
        heading, self._heading = self._heading, ""
        if self._y + height + keep + 44 * bool(heading) > self._area.bottom() and self._y > self._area.top():
            self._writer.newPage()
            self._y, self._number = self._area.top(), self._number + 1
            self._paint_foot()
        if heading:
            self.space(12)
            self.paragraph(heading, lettering(15, bold=True), DAY.accent)
        box = QRectF(self._area.left(), self._y, self._area.width(), height)
        self._y += height
        return box

    def space(self, height: float) -> None:
        self._y += height * (self._y > self._area.top())

    def heading(self, text: str) -> None:
        """Head what comes next, on whichever page that starts."""
        self._heading = text

    def paragraph(self, text: str, font: QFont | None = None, ink: str = DAY.text, keep: float = 0) -> None:
        font = font or lettering(11)
        self._write(self.take(self._height(text, font, self._area.width()), keep), text, font, ink)
        self.space(6)

    def warning(self, text: str) -> None:
        font, inset = lettering(11), _PAD + 2
        box = self.take(self._height(text, font, self._area.width() - 2 * inset) + 2 * _PAD)
        self.painter.fillRect(box, QColor(DAY.warning_fill))
        self._write(box.adjusted(inset, _PAD, -inset, 0), text, font, DAY.warning)
        self.space(3)

    def figures(self, figures: Sequence[Figure]) -> None:
        """Paint the figures two abreast; an odd last one takes the whole width."""
        for start in range(0, len(figures), 2):
            pair, box = figures[start : start + 2], self.take(_FIGURE_HEIGHT)
            width = box.width() / len(pair)
            for index, figure in enumerate(pair):
                place = QRectF(box.left() + index * width, box.top(), width - 6, box.height())
                FigurePainter(figure, place, lettering(10), DAY).paint(self.painter)
            self.space(12)

    def table(self, table: TextRows) -> None:
        """Paint a table. One that is too wide goes in parts, each with the first column."""
        font, room = lettering(10), self._area.width()
        metrics = QFontMetricsF(font)
        words_end = table.text_columns
        body = [[*row[:words_end], *map(with_minus_signs, row[words_end:])] for row in table.rows]
        columns = list(zip(table.header, *body, strict=True))
        whole = [max(map(metrics.horizontalAdvance, column[1:]), default=0) + 2 * _PAD + 2 for column in columns]
        words = [max(map(metrics.horizontalAdvance, column[0].split()), default=0) + 2 * _PAD + 2 for column in columns]
        least = [min(max(pair), room / 4) for pair in zip(whole, words, strict=True)]
        wanted = [
            max(cells, metrics.horizontalAdvance(c[0]) + 2 * _PAD + 2) for cells, c in zip(whole, columns, strict=True)
        ]
        self.take(0, keep=40 + _ROW_HEIGHT * (len(table.rows) + 1 if len(table.rows) <= _ROWS_KEPT_TOGETHER else 3))
        if table.title:
            self.paragraph(table.title, lettering(11, bold=True))
        parts = [[0]]
        for index in range(1, len(columns)):
            if sum(least[i] for i in (*parts[-1], index)) > room:
                parts.append([0])
            parts[-1].append(index)
        for part in parts:
            widths = _shared_out(
                [least[i] for i in part], [wanted[i] for i in part], room, table.text_columns >= len(part)
            )
            lefts = [index < table.text_columns for index in part]
            header, *rows = ([row[i] for i in part] for row in (table.header, *body))
            self._rows(header, rows, widths, lefts)
            self.space(12)

    def _rows(self, header: list[str], rows: list[list[str]], widths: list[float], lefts: list[bool]) -> None:
        font = lettering(10)

        def height(cells: list[str]) -> float:
            return max(self._height(text, font, w - 2 * _PAD) for text, w in zip(cells, widths, strict=True)) + 5

        def paint(cells: list[str], ink: str, rule: str) -> None:
            box = self.take(height(cells))
            x = box.left()
            for text, width, left in zip(cells, widths, lefts, strict=True):
                cell = QRectF(x + _PAD, box.top() + 2.5, width - 2 * _PAD, box.height())
                self._write(cell, text, font, ink, right=not left)
                x += width
            self.painter.setPen(pen(rule, 0.5))
            self.painter.drawLine(QLineF(box.bottomLeft(), box.bottomRight()))

        headed_page = 0
        for cells in rows:
            self.take(0, keep=height(cells) + height(header) * (any(header) and not headed_page))
            if any(header) and headed_page != self._number:
                paint(header, DAY.muted, DAY.muted)
            headed_page = self._number
            paint(cells, DAY.text, DAY.border)

    def _height(self, text: str, font: QFont, width: float) -> float:
        text = _bounded(text) or " "
        self.painter.setFont(font)
        return self.painter.boundingRect(QRectF(0, 0, width, 1e5), text, _flowing(Qt.AlignmentFlag.AlignLeft)).height()

    def _write(self, box: QRectF, text: str, font: QFont, ink: str, right: bool = False) -> None:
        text, side = _bounded(text), Qt.AlignmentFlag.AlignRight if right else Qt.AlignmentFlag.AlignLeft
        self.painter.setFont(font)
        self.painter.setPen(QColor(ink))
        self.painter.drawText(box.adjusted(0, 0, 0, _FOOT), text, _flowing(side))

    def _paint_foot(self) -> None:
        box = QRectF(self._area.left(), self._area.bottom() + _FOOT / 2, self._area.width(), _FOOT)
        self._write(box, self._imprint, lettering(9), DAY.muted)
        self._write(box, f"Page {self._number}", lettering(9), DAY.muted, right=True)


def _flowing(side: Qt.AlignmentFlag) -> QTextOption:
    option = QTextOption(side)
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    option.setTextDirection(Qt.LayoutDirection.LeftToRight)
    return option


def _bounded(text: str) -> str:
    """Return text on one line, and no more of it than fits a page."""
    # Without the marks, figures next to an Arabic or Hebrew name would change places with it.
    text, names = _END_OF_RIGHT_TO_LEFT.subn("\u200e", " ".join(text.split()))
    text = "\u200e" * bool(names) + text
    return text if len(text) <= _MOST_CHARACTERS else f"{text[:_MOST_CHARACTERS]}…"


def _shared_out(least: list[float], wanted: list[float], room: float, all_words: bool) -> list[float]:
    """Return column widths that fill the room: each its least, and the rest as it is wanted."""
    more = [max(want - low, 0) for low, want in zip(least, wanted, strict=True)]
    share = min((room - sum(least)) / (sum(more) or 1), 1)
    widths = [low + share * extra for low, extra in zip(least, more, strict=True)]
    spare = room - sum(widths)
    if not all_words:
        return [width + spare / len(widths) for width in widths]
    first = max(min(room / 4 - widths[0], widths[-1] + spare - room / 4), 0)
    widths[0] += first
    widths[-1] += spare - first
    return widths
