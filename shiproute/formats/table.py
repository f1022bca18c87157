"""The one table reader under all text formats, and the one table writer."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property
from itertools import islice
from numbers import Integral, Real
from pathlib import Path

from shiproute.base.errors import InputError
from shiproute.base.files import write_atomically
from shiproute.formats.cells import Row, find_separator, split_rows
from shiproute.formats.numbers import decimal_mark_in, is_number, parse_number
from shiproute.formats.times import day_first_in, iso_time, parse_time
from shiproute.formats.workbook_writer import workbook_bytes

MAX_TABLE_MB = 32
MAX_ROWS = 1_000_000
MAX_CELLS = 5_000_000

_ROWS_SEARCHED_FOR_HEADER = 100
_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")
_UNIT = re.compile(
    r"[(\[].*[)\]]|[-°'\"′″%]+|n/s|e/w|utc|text|units?|(?:decimal |dec\.? )?deg(?:rees?)?[ _]?[nsew]?|°[nsew]"
    r"|degrees[ _](?:north|east)|min(?:utes)?|sec(?:onds)?|rad(?:/s)?|kn|kts?|knots|km/h|m/s|mph|nm|km|m|s|h"
    r"|hz|[kmg]?pa|[km]?n[·.]?m(?:/m)?|[dmsyh°'\"./: -]{4,}",
    re.IGNORECASE,
)

HeaderTest = Callable[[Sequence[str]], bool]


def title_words(title: str) -> tuple[str, ...]:
    """Return the words of a column title, free of case, accents, spacing and punctuation."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", title.replace("º", "°"))
    letters = (c for c in unicodedata.normalize("NFKD", spaced) if not unicodedata.combining(c))
    return tuple(re.findall(r"[^\W_]+", "".join(letters).casefold()))


@dataclass(frozen=True)
class Table:
    """Rows of text under an optional header. `notes` are the title and comment rows."""

    source: str
    separator: str
    header: Row | None
    units: Row | None
    rows: tuple[Row, ...]
    notes: tuple[Row, ...]
    warnings: tuple[str, ...] = ()

    def title(self, column: int) -> str:
        """Return a column's title, followed by its cell of the unit row."""
        return " ".join(row.cell(column) for row in (self.header, self.units) if row).strip()

    def column(self, *titles: str) -> int | None:
        """Return the column that has one of these titles, with or without a unit in brackets."""
        wanted = {"".join(title_words(title)) for title in titles}
        cells = self.header.cells if self.header else ()
        found = [
            column
            for column, cell in enumerate(cells)
            if wanted & {"".join(title_words(text)) for text in (cell, re.split(r"[(\[]", cell)[0])}
        ]
        if len(found) > 1:
            raise InputError(
                f"{self.source}: columns {found[0] + 1} and {found[1] + 1} both hold {titles[0]}. Remove one."
            )
        return found[0] if found else None

    def place(self, row: Row) -> str:
        """Return the start of a message about a row."""
        return f"{self.source}, line {row.line}"

    @contextmanager
    def reading(self, row: Row) -> Iterator[None]:
        """Put the file and the line before the message of any InputError raised within."""
        try:
            yield
        except InputError as error:
            raise InputError(f"{self.place(row)}: {error}") from error

    @cached_property
    def decimal_mark(self) -> str | None:
        """The decimal mark that the table's numbers prove, which settles what 1,234 means."""
        return decimal_mark_in(cell for row in self.rows[:1000] for cell in row.cells)

    def number(self, row: Row, column: int) -> float:
        """Return a cell as a number."""
        text = row.cell(column)
        with self.reading(row):
            if self.separator == "," and not self.decimal_mark and _THOUSANDS.fullmatch(text):
                raise InputError(f"{text} could be {text.replace(',', '')} or {text.replace(',', '.')}.")
            return parse_number(text, self.decimal_mark)

    def times(self, column: int) -> list[datetime | None]:
        """Return a column in UTC, with None for empty cells. One clear date settles the order of all."""
        day_first = day_first_in(row.cell(column) for row in self.rows)
        times = []
        for row in self.rows:
            with self.reading(row):
                times.append(parse_time(row.cell(column), day_first) if row.cell(column) else None)
        return times


def _is_unit_row(row: Row) -> bool:
    return not row.is_comment and all(len(cell) < 40 and _UNIT.fullmatch(cell) for cell in row.cells if cell)


def _header_above_numbers(rows: Sequence[Row]) -> int | None:
    """Return the last row of words that is about as wide as the first full row of numbers."""
    widths = sorted(len(row.cells) for row in rows if not row.is_comment)
    full = widths[len(widths) // 2] if widths else 0
    header = None
    for index, row in enumerate(rows):
        if len(row.cells) < full - 1 or (len(row.cells) == 1 and full > 1):
            continue
        if any(map(is_number, row.cells)) and not row.is_comment:
            return header
        if header is None or rows[header].is_comment or not row.is_comment:
            header = header if header is not None and _is_unit_row(row) else index
    return next((index for index, row in enumerate(rows) if not row.is_comment), None)


def parse_bare_table(text: str, source: str, max_rows: int = MAX_ROWS, max_cells: int = MAX_CELLS) -> Table:
    """Return all the rows of a text, with its comments and no header set apart. `source` names it in messages."""
    separator = find_separator(text)
    rows = tuple(islice(split_rows(text, source, separator, max_cells), max_rows + 1))
    if len(rows) > max_rows:
        raise InputError(f"{source}: more than the limit of {max_rows:,} rows.")
    return Table(source, separator, None, None, rows, ())


def under_header(table: Table, is_header: HeaderTest | None = None) -> Table:
    """Return a bare table, of a text or a sheet, with its header, units and notes set apart.

    The header is the first row that passes `is_header`; without that test, the words above the numbers.
    """
    rows = table.rows
    top = rows[:_ROWS_SEARCHED_FOR_HEADER]
    if is_header is None:
        start = _header_above_numbers(top)
    else:
        # A comment serves as the header only if no other row does.
        found = [index for index, row in enumerate(top) if is_header(row.cells)]
        start = next((index for index in found if not top[index].is_comment), found[-1] if found else None)
    header = units = None
    above: tuple[Row, ...] = ()
    if start is not None:
        above, header, rows = rows[:start], rows[start], rows[start + 1 :]
        if rows and _is_unit_row(rows[0]):
            units, rows = rows[0], rows[1:]
    repeats = [row.cells for row in (header, units) if row]
    body = tuple(row for row in rows if not row.is_comment and row.cells not in repeats)
    notes = (*above, *(row for row in rows if row.is_comment))
    return replace(table, header=header, units=units, rows=body, notes=notes)


def parse_table(
    text: str, source: str, is_header: HeaderTest | None = None, max_rows: int = MAX_ROWS, max_cells: int = MAX_CELLS
) -> Table:
    """Return the table in a text, under its header."""
    return under_header(parse_bare_table(text, source, max_rows, max_cells), is_header)


def _cell_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime):
        return iso_time(value)
    if isinstance(value, Integral):
        return str(value)
    if isinstance(value, Real):
        return repr(float(value)) if math.isfinite(value) else ""
    text = str(value).replace("\0", " ").strip()
    # A spreadsheet would run such text as a formula. The reader takes the apostrophe off again.
    if re.match(r"'*[=+\-@]", text):
        text = "'" + text
    if re.search(r'[,;|"\t\r\n]|^#|^//|^sep=', text):
        text = '"' + text.replace('"', '""') + '"'
    return text


def write_table(path: str | Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Write CSV in one step, as UTF-8 with the byte-order mark that Excel needs; or a workbook, to a name in .xlsx.

    None and NaN stay empty.
    """
    if Path(path).suffix.lower() in (".xls", ".ods"):
        raise InputError(f"{path}: tables are written as CSV or xlsx. Name the file .csv or .xlsx.")
    if Path(path).suffix.lower() == ".xlsx":
        write_atomically(Path(path), workbook_bytes([(Path(path).stem, header, rows)]))
        return
    text = "".join(",".join(map(_cell_text, row)) + "\r\n" for row in (header, *rows))
    write_atomically(Path(path), text.encode("utf-8-sig", errors="replace"))
