"""A report's numbers as a workbook, or as one CSV file with a table after another."""

import io
import math
import re
from collections.abc import Iterator, Sequence
from numbers import Real
from pathlib import Path

from shiproute.base.figure import Figure, TextRows
from shiproute.base.files import write_atomically
from shiproute.base.wording import unused_name
from shiproute.formats.figure_table import figure_rows
from shiproute.formats.table import write_table
from shiproute.report.content import Numbers, Report

_NUMBER = re.compile(r"[-−+]?(\d{1,3}(,\d{3})+|\d+)(\.\d+)?(e[-+]?\d+)?")
_SHEET_NAME_LENGTH = 27
_WIDEST_COLUMN = 70


def report_tables(report: Report) -> list[Numbers]:
    """Return the words and printed tables as one, then the full-precision tables, then each plot's points."""
    blocks = [*report.summary, *(block for section in report.sections for block in section.blocks)]
    plots = [
        Numbers(f"Plot of {block.title or block.y.label}", *figure_rows(block))
        for block in blocks
        if isinstance(block, Figure)
    ]
    return [Numbers("Report", [report.title], list(_printed_rows(report))), *report.numbers, *plots]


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
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        workbook.set_properties({"title": report.title, "comments": report.imprint})
        bold, taken = workbook.add_format({"bold": True}), ["history"]  # Excel keeps that name for itself.
        for table in report_tables(report):
            wanted = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", table.title)[:_SHEET_NAME_LENGTH].strip() or "Table"
            taken.append(unused_name(wanted.lower(), taken))
            sheet = workbook.add_worksheet(wanted if taken[-1] == wanted.lower() else taken[-1].capitalize())
            sheet.freeze_panes(1, 0)
            for line, row in enumerate((table.header, *table.rows)):
                for column, value in enumerate(row):
                    if isinstance(value, Real):
                        if math.isfinite(value):
                            sheet.write_number(line, column, float(value))
                    elif value:
                        sheet.write_string(line, column, _plain(str(value)), None if line else bold)
            sheet.autofit(7 * _WIDEST_COLUMN)
    write_atomically(path, content.getvalue())


def _plain(text: str) -> str:
    # XlsxWriter takes text in <r> tags for its own markup, and writes it unescaped.
    return (f"{text} " if text.startswith("<r>") else text).encode(errors="replace").decode()
