"""A report's numbers as a workbook, or as one CSV file with a table after another."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from shiproute.base.figure import Figure, TextRows
from shiproute.base.files import write_atomically
from shiproute.formats.figure_table import figure_rows
from shiproute.formats.table import write_table
from shiproute.formats.workbook_writer import workbook_bytes
from shiproute.report.content import Numbers, Report

_NUMBER = re.compile(r"[-−+]?(\d{1,3}(,\d{3})+|\d+)(\.\d+)?(e[-+]?\d+)?")


def report_tables(report: Report) -> list[Numbers]:
    """Return the words and printed tables as one, then the full-precision tables, then each plot's points."""
    blocks = [*report.summary, *(block for section in report.sections for block in section.blocks)]
    plots = [
        Numbers(f"Plot {number} {block.title or _quantities(block)}", *figure_rows(block))
        for number, block in enumerate((block for block in blocks if isinstance(block, Figure)), start=1)
    ]
    return [Numbers("Report", [report.title], list(_printed_rows(report))), *report.numbers, *plots]


def _quantities(figure: Figure) -> str:
    """Return what is plotted, without units: a sheet's name has room for 31 letters."""
    return " by ".join(axis.label.partition(",")[0] for axis in (figure.y, figure.x))


def _printed_rows(report: Report) -> Iterator[Sequence[object]]:
    yield from ([text] for text in (report.subject, report.imprint))
    parts = [("Answer", [*report.answer, *report.summary]), ("Warnings", report.warnings), *report.sections]
    for title, blocks in parts:
        printed = [block for block in blocks if not isinstance(block, Figure)]
        yield from ([], [title]) if printed else ()
        for block in printed:
            if not isinstance(block, TextRows):
                yield [block]
                continue
            yield from ([], [block.title], *([block.header] if any(block.header) else []))
            for row in block.rows:
                yield [*row[: block.text_columns], *map(_as_number, row[block.text_columns :])]


def _as_number(text: str) -> str | float:
    return float(text.replace(",", "").replace("−", "-")) if _NUMBER.fullmatch(text) else text


def write_report_csv(report: Report, path: Path) -> None:
    first, *others = report_tables(report)
    write_table(path, first.header, [*first.rows, *(row for t in others for row in ([], [t.title], t.header, *t.rows))])


def write_report_workbook(report: Report, path: Path) -> None:
    """Write a sheet for each table. Text is written as text, so it is never a formula or a link."""
    sheets = [(table.title, table.header, table.rows) for table in report_tables(report)]
    write_atomically(path, workbook_bytes(sheets, {"title": report.title, "comments": report.imprint}))
