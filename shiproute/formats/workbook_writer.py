"""Writing xlsx workbooks. Text is written as text, so it is never a formula or a link."""

import io
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import UTC, datetime
from numbers import Real

from shiproute.base.errors import InputError
from shiproute.base.wording import unused_name
from shiproute.formats.times import iso_time

_MAX_ROWS, _MAX_COLUMNS = 1_048_576, 16_384
_SHEET_NAME_LENGTH = 27
_WIDEST_COLUMN = 70

Sheet = tuple[str, Sequence[object], Iterable[Sequence[object]]]


def _plain(text: str) -> str:
    # XlsxWriter takes text in <r> tags for its own markup, and writes it unescaped.
    return (f"{text} " if text.startswith("<r>") else text).encode(errors="replace").decode()


def workbook_bytes(sheets: Iterable[Sheet], properties: Mapping[str, str] | None = None) -> bytes:
    """Return a workbook with a sheet for each title, header and rows. Times are UTC; None and NaN stay empty."""
    import xlsxwriter  # Slow to import, and seldom needed.

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        workbook.set_properties(dict(properties or {}))
        bold, dated = workbook.add_format({"bold": True}), workbook.add_format({"num_format": "yyyy-mm-dd hh:mm"})
        taken = ["history"]  # Excel keeps that name for itself.
        for title, header, rows in sheets:
            wanted = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", _plain(title))[:_SHEET_NAME_LENGTH].strip() or "Table"
            taken.append(unused_name(wanted.lower(), taken))
            sheet = workbook.add_worksheet(wanted if taken[-1] == wanted.lower() else taken[-1].capitalize())
            sheet.freeze_panes(1, 0)
            for line, row in enumerate((header, *rows)):
                if line >= _MAX_ROWS or len(row) > _MAX_COLUMNS:
                    raise InputError(f'"{title}" has more rows or columns than a workbook can hold. Write it as CSV.')
                for column, value in enumerate(row):
                    # A spreadsheet's calendar is wrong in 1900, and its clock is too coarse for parts of a second.
                    if isinstance(value, datetime) and value.year > 1900 and not value.microsecond:
                        utc = value.astimezone(UTC).replace(tzinfo=None) if value.tzinfo else value
                        sheet.write_datetime(line, column, utc, dated)
                    elif isinstance(value, Real):
                        if math.isfinite(value):
                            sheet.write_number(line, column, float(value))
                    elif value:
                        text = iso_time(value) if isinstance(value, datetime) else _plain(str(value))
                        sheet.write_string(line, column, text, None if line else bold)
            sheet.autofit(7 * _WIDEST_COLUMN)
    return content.getvalue()
