"""The sheets of an xlsx workbook, as tables of text. Formulas are never run: their saved values are read."""

import io
import re
import struct
import zipfile
import zlib

from shiproute.base.errors import InputError
from shiproute.formats.cells import Row
from shiproute.formats.table import MAX_CELLS, Table
from shiproute.formats.text import clean_name

MAX_MEMBERS = 1_000
MAX_UNPACKED_MB = 64
MAX_SHEETS = 200

_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, struct.error, EOFError, OSError, ValueError, RuntimeError)
_CELL = re.compile(rb"<(?:\w+:)?c[\s>]")
_PLACED = re.compile(rb"""\sr\s*=\s*["']([^"']{0,40})""")
_REFERENCE = re.compile(rb"([A-Za-z]{0,3})([0-9]{1,7})")
_DECLARED_COUNT = re.compile(rb"""uniqueCount\s*=\s*["']0*[0-9]{8}""")
_DECLARED_SIZE = re.compile(rb"""<(?:\w+:)?dimension[^>]{0,200}>""")
_SHARED = re.compile(rb"<(?:\w+:)?si[\s>]")
_MAX_TEXT_BYTES = 2_000_000_000


def is_workbook(content: bytes) -> bool:
    """Return whether a file is an xlsx workbook, whatever it is called."""
    return content.startswith(b"PK\x03\x04") and (b"xl/workbook.xml" in content or b"xl/worksheets/" in content)


def _span(part: bytes, source: str) -> int:
    """Return how many cells a sheet's rectangle can have, since all of it is laid out in memory."""
    rows = columns = placed = 0
    for text in _PLACED.findall(part):
        if not (reference := _REFERENCE.fullmatch(text)):
            raise InputError(f"{source}: the workbook is damaged: a cell has no valid address.")
        column = 0
        for letter in reference[1].upper():
            column = 26 * column + letter - 64
        rows, columns, placed = max(rows, int(reference[2])), max(columns, column), placed + bool(column)
    if len(_CELL.findall(part)) > placed:  # Cells without an address follow each other.
        by_row = re.split(rb"<(?:\w+:)?row[\s>/]", part)
        rows, columns = rows + len(by_row), columns + max(len(_CELL.findall(row)) for row in by_row)
    return rows * columns


def _checked_copy(content: bytes, source: str) -> io.BytesIO:
    """Return the workbook packed anew from its checked parts, so that no false size reaches the parser."""
    copy, cells, count, longest = io.BytesIO(), 0, 0, 0
    with zipfile.ZipFile(io.BytesIO(content)) as archive, zipfile.ZipFile(copy, "w") as target:
        members = {info.filename: info for info in archive.infolist()}
        if sum(info.file_size for info in members.values()) > MAX_UNPACKED_MB * 1_000_000:
            raise InputError(f"{source}: unpacks to more than the limit of {MAX_UNPACKED_MB} MB.")
        for name, info in members.items():
            if info.flag_bits & 1 or info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError(f"{source}: the workbook has a password, or is packed by an unusual method.")
            with archive.open(info) as file:
                part = file.read(info.file_size + 1)
            if b"sheetData" in part:
                cells, count = cells + _span(part, source), count + len(_CELL.findall(part))
                part = _DECLARED_SIZE.sub(b"", part)
            if name.lower().endswith("sharedstrings.xml"):
                longest = max(map(len, _SHARED.split(part)))
            # Every cell that refers to a shared text gets its own copy.
            if cells > MAX_CELLS or count * longest > _MAX_TEXT_BYTES or _DECLARED_COUNT.search(part):
                raise InputError(f"{source}: its sheets span more than the limit of {MAX_CELLS:,} cells.")
            target.writestr(name, part)
    copy.seek(0)
    return copy


def _text(value: object) -> str:
    return repr(value).removesuffix(".0") if isinstance(value, float) else " ".join(str(value).split())


def _table(values: list[list[object]], source: str) -> Table:
    rows = []
    for number, row in enumerate(values, 1):
        cells = [_text(value) for value in row]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(number, tuple(cells)))
    return Table(source, "\t", None, None, tuple(rows), ())


def sheet_name(table: Table) -> str:
    """Return the name of the sheet that `read_sheets` made a table from; empty for any other table."""
    return table.source.partition(", sheet ")[2].strip('"')


def read_sheets(content: bytes, source: str) -> tuple[Table, ...]:
    """Return a table for each sheet that is not empty, with all its rows and no header set apart."""
    from python_calamine import CalamineWorkbook, SheetTypeEnum  # Slow to import, and seldom needed.

    if content.count(b"PK\x01\x02") > MAX_MEMBERS:
        raise InputError(f"{source}: the workbook holds more than the limit of {MAX_MEMBERS:,} parts.")
    damaged = InputError(f"{source}: the workbook is damaged or cut short.")
    try:
        copy = _checked_copy(content, source)
    except InputError:
        raise
    except (*_ZIP_ERRORS, OverflowError) as error:
        raise damaged from error
    tables, cells = [], 0
    try:
        book = CalamineWorkbook.from_filelike(copy)
        names = [sheet.name for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        for name in names:
            values = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            cells += sum(map(len, values))
            if cells > MAX_CELLS or len(names) > MAX_SHEETS:
                raise InputError(f"{source}: more than the limit of {MAX_SHEETS} sheets or {MAX_CELLS:,} cells.")
            tables.append(_table(values, f'{source}, sheet "{clean_name(name)[:40]}"'))  # type: ignore[arg-type]
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in the parser is no Exception.
        raise damaged from error
    return tuple(table for table in tables if table.rows)
