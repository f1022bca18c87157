"""A report drawn on pages."""

from collections.abc import Sequence
from itertools import groupby
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF
from PySide6.QtGui import QPageSize, QPainter, QPdfWriter

from shiproute import __version__
from shiproute.base.figure import Figure, TextRows
from shiproute.base.files import write_atomically
from shiproute.gui.pdf.chart import paint_chart
from shiproute.gui.pdf.pages import DOTS_PER_INCH, Pages, lettering
from shiproute.gui.theme import DAY
from shiproute.report.content import Block, Report

_CHART_HEIGHT = 330
_MOST_ROWS_FIRST = 12


def write_report_pdf(report: Report, path: Path) -> None:
    """Write the report. Qt's application must have been started; any thread will do."""
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF())
    writer.setResolution(DOTS_PER_INCH)
    writer.setTitle(report.title)
    writer.setCreator(f"shiproute {__version__}")
    with QPainter(writer) as painter:
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        _paint(Pages(writer, painter, report.imprint), report)
    write_atomically(path, bytes(buffer.data().data()))


def _paint(pages: Pages, report: Report) -> None:
    pages.paragraph(report.title[:150], lettering(22, bold=True))
    pages.paragraph(report.subject[:300], lettering(12), DAY.muted)
    pages.space(6)
    for index, sentence in enumerate(report.answer):
        pages.paragraph(sentence, lettering(12) if index else lettering(14, bold=True))
    if report.chart:
        pages.space(4)
        paint_chart(pages.painter, pages.take(_CHART_HEIGHT), report.chart)
    pages.space(12)
    # A long table, as of many details, must not push the warnings off the first page.
    long = sum(len(block.rows) for block in report.summary if isinstance(block, TextRows)) > _MOST_ROWS_FIRST
    _paint_blocks(pages, [] if long else report.summary)
    if report.warnings:
        pages.heading("Warnings")
    for warning in report.warnings:
        pages.warning(warning)
    if long:
        pages.space(12)
        _paint_blocks(pages, report.summary)
    for section in report.sections:
        pages.heading(section.title)
        _paint_blocks(pages, section.blocks)


def _paint_blocks(pages: Pages, blocks: Sequence[Block]) -> None:
    for _, group in groupby(blocks, type):
        alike = list(group)
        pages.figures([block for block in alike if isinstance(block, Figure)])
        for block in alike:
            if isinstance(block, TextRows):
                pages.table(block)
            elif isinstance(block, str):
                pages.paragraph(block)
