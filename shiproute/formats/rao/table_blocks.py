"""Finding the blocks of numbers in a sheet, each with its titles and the notes above it."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from shiproute.base.errors import InputError
from shiproute.formats.cells import Row
from shiproute.formats.numbers import is_number, parse_number
from shiproute.formats.rao.listing import Line
from shiproute.formats.rao.table_titles import Part, Role, Title, is_unit, parse_title, parts_in, split_unit
from shiproute.formats.table import Table
from shiproute.formats.text import quoted

_UNSIGNED = r"(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?"
_COMPLEX = re.compile(rf"\(?(?:([+-]?{_UNSIGNED})(?=[+-]))?\+?(-?{_UNSIGNED})\*?(?:[ijIJ]|im)\)?")
_GROUPED = re.compile(r"[+-]?[0-9]{1,3}(?:[., '’\xa0\u202f][0-9]{3})+(?:[.,][0-9]+)?")
_AMBIGUOUS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_DECIMALS = re.compile(r"[+-]?(?:[0-9]*|[0-9]{1,3}(?:[., '’\xa0][0-9]{3})+)([.,])[0-9]+(?:[eE][+-]?[0-9]+)?")
# One number with a few words round it, such as "Amp 30°" or "T = 5 s".
_LABEL = re.compile(rf"([^0-9]{{0,40}}?)([-−]?{_UNSIGNED})([^0-9]{{0,40}})")
_LABEL_WORDS = re.compile(
    r"(?:[\W_]|heading|head|hdg|direction|dir|angle|beta|β|mu|μ|deg(?:rees?)?|rad(?:ians?)?|omega|ω|freq(?:uency)?"
    r"|period|hz|sec|amplitude|ampl?|abs|phase|pha|real|re|imag|im|rao|\b[twfsh]\b){0,30}+",
    re.IGNORECASE,
)
_NUMERIC = (Role.FREQUENCY, Role.HEADING, Role.SPEED, Role.VALUE)
_HEADER_ROWS = 3
_NOTES_KEPT = 60
# A long record of something else is given up on quickly: after 200 rows of numbers that have no header.
_CELLS_SEARCHED = 10_000
MAX_COLUMNS, MAX_BLOCKS = 4100, 20_000


@dataclass(frozen=True)
class Label:
    """A number along the edge of a matrix, and the words that go with it."""

    number: float
    words: str


@dataclass(frozen=True)
class LongHeader:
    titles: tuple[Title, ...]
    axis_column: int


@dataclass(frozen=True)
class MatrixHeader:
    """`labels` belong to the columns after `axis_column`; `corner` is the text above that one."""

    labels: tuple[Label, ...]
    axis_column: int
    corner: str


@dataclass
class Block:
    table: Table
    header: LongHeader | MatrixHeader
    notes: list[str]
    decimal_marks: str
    rows: list[Row] = field(default_factory=list)

    def line(self, row: Row) -> Line:
        return Line(self.table.source, row.line, "")

    def number(self, row: Row, column: int) -> float:
        text = row.cell(column)
        if "," not in self.decimal_marks and "_" not in text:
            try:  # Many times quicker than the table's own reading.
                if math.isfinite(value := float(text)):
                    return value
            except ValueError:
                pass
        if not text:
            raise self.line(row).error(f"column {column + 1} is empty. Is the file cut short?")
        if not self.decimal_marks:
            return self.table.number(row, column)
        with self.table.reading(row):
            if len(self.decimal_marks) > 1 and _AMBIGUOUS.fullmatch(text):
                raise InputError(f"{text} may have decimals or thousands, as the table uses both marks. Use one.")
            return parse_number(text, self.decimal_marks if len(self.decimal_marks) == 1 else None)

    def value(self, row: Row, column: int) -> complex:
        """Return a cell as a float, or as a complex number if it is written as one."""
        text = row.cell(column)
        if text[-1:] in "ijIJm)" and (parts := _complex_parts(text)):
            with self.table.reading(row):
                return complex(parse_number(parts[1] or "0"), parse_number(parts[2]))
        return self.number(row, column)


def _decimal_marks(table: Table) -> str:
    """Return the marks that are decimal beyond doubt somewhere in a table."""
    cells = (cell for row in table.rows[:2000] for cell in row.cells[:100] if not _AMBIGUOUS.fullmatch(cell))
    found = (match for cell in cells if (match := _DECIMALS.fullmatch(cell)))
    return "".join({match[1] for match in found if match[0].count(match[1]) == 1})


def _complex_parts(text: str) -> re.Match[str] | None:
    parts = _COMPLEX.fullmatch(text[:100].replace(" ", "").replace("−", "-"))
    return parts if parts and text.count("(") == text.count(")") else None


def _is_value(text: str) -> bool:
    return is_number(text) or bool(_complex_parts(text) or _GROUPED.fullmatch(text))


def label_in(text: str) -> Label | None:
    if (match := _LABEL.fullmatch(text[:100])) and _LABEL_WORDS.fullmatch(words := f"{match[1]} {match[3]}"):
        try:
            return Label(parse_number(match[2]), words.strip())
        except InputError:
            return None
    return None


def _first_filled(row: Row) -> int:
    return next(column for column, cell in enumerate(row.cells) if cell)


def _is_row_of(header: LongHeader | MatrixHeader, row: Row) -> bool:
    text = row.cell(header.axis_column)
    if isinstance(header, LongHeader):
        # A row whose frequency alone is spoilt is still a row, to be refused by its line.
        others = [row.cell(at) for at, title in enumerate(header.titles) if title.role in _NUMERIC and title.words]
        return is_number(text) or sum(map(_is_value, others)) >= max(2, len(others) - 1)
    return label_in(text) is not None and (is_number(text) or _is_value(row.cell(header.axis_column + 1)))


def _spread(row: Row, width: int) -> list[str]:
    """Return a row in which a title stands for the empty cells after it too, as a merged cell does."""
    cells = [row.cell(0)]
    for column in range(1, width):
        keeps = label_in(cells[-1]) or parse_title(cells[-1]).role is Role.VALUE
        cells.append(row.cell(column) or (cells[-1] if keeps else ""))
    return cells


def _joined(rows: list[Row], width: int) -> list[str]:
    """Return each column's title, put together from the rows of a header."""
    columns: list[list[str]] = [[] for _ in range(width)]
    for index, row in enumerate(rows):
        is_units = index > 0 and all(map(is_unit, row.cells))
        is_group = any(parts_in(cell) for below in rows[index + 1 :] for cell in below.cells) or (
            index + 1 < len(rows) and label_in(rows[index + 1].cells[-1]) is not None
        )
        for column, cell in enumerate((_spread(row, width) if is_group else row.cells)[:width]):
            has_unit = any(split_unit(above)[1] for above in columns[column])
            if cell and not (has_unit and cell.strip("[]()") == "-"):
                in_brackets = (is_units or (index > 0 and is_unit(cell))) and cell[0] not in "(["
                columns[column].append(f"[{cell}]" if in_brackets else cell)
    return [" ".join(cells) for cells in columns]


def _glued_units(row: Row) -> Row:
    """Join "omega", "[rad/s]" again where spaces separate the columns."""
    cells: list[str] = []
    for cell in row.cells:
        if cells and cell.startswith(("[", "(")) and not cells[0].startswith(("[", "(")):
            cells[-1] += f" {cell}"
        else:
            cells.append(cell)
    return Row(row.line, tuple(cells), row.is_comment)


def _long_header(rows: list[Row], first: Row) -> LongHeader | None:
    titles = tuple(map(parse_title, _joined(rows, max(len(row.cells) for row in rows))))
    roles = [title.role for title in titles]
    values = [(title.quantity, title.name, title.part, title.x_m) for title in titles if title.role is Role.VALUE]
    axis = next((role for role in (Role.FREQUENCY, Role.ENCOUNTER) if role in roles), None)
    if axis is None or not any(title.words for title in titles if title.role in (Role.VALUE, Role.RESPONSE)):
        return None
    if any(is_number(cell) for row in rows for cell in row.cells):
        return None
    # A bare "phase" may come again and again, as it belongs to the column before it.
    named = [value for value in values if value not in ((None, "", None, None), (None, "", Part.PHASE, None))]
    header = LongHeader(titles, roles.index(axis))
    return header if len(set(named)) == len(named) and _is_row_of(header, first) else None


def _matrix_header(rows: list[Row], first: Row, is_spaced: bool) -> MatrixHeader | None:
    axis = _first_filled(first)
    if is_spaced and len(rows) == 1:  # The corner has any number of words, or none.
        count = len(first.cells) - 1
        rows = [Row(rows[0].line, (" ".join(rows[0].cells[:-count]), *rows[0].cells[-count:]))]
    texts = _joined(rows, max(len(row.cells) for row in rows))
    corner, labels = " ".join(texts[: axis + 1]).strip(), [label_in(text) for text in texts[axis + 1 :]]
    found = tuple(label for label in labels if label)
    spoilt = [text for text in texts[axis + 1 :] if text and not label_in(text)]
    is_titled = len(rows) == 1 and not is_spaced and parse_title(corner).role is Role.FREQUENCY
    if is_titled and len(spoilt) == 1 and sum(map(is_number, texts)) >= 3:
        raise InputError(f"line {rows[0].line}: {quoted(spoilt[0])} is not a heading.")
    if not found or len(found) < len(labels) or len(set(found)) < len(found):
        return None
    if is_number(corner):  # Programs that can only write numbers put a zero there.
        numbers = [label.number for label in found]
        if parse_number(corner) or len(found) < 3 or any(a >= b for a, b in pairwise(numbers)):
            return None
    elif len(found) == 1 and parse_title(corner).role is not Role.FREQUENCY and "\\" not in corner:
        return None  # A note such as "Heading, 30".
    header = MatrixHeader(found, axis, corner)
    return header if _is_row_of(header, first) else None


def _header(above: list[Row], first: Row, is_spaced: bool) -> LongHeader | MatrixHeader | None:
    """Take the header off the end of the rows above a row of numbers, and return it."""
    for skipped in range(min(_HEADER_ROWS, len(above))):  # Notes may stand between header and numbers.
        end = len(above) - skipped
        for count in range(1, min(_HEADER_ROWS, end) + 1):
            rows = [_glued_units(row) if is_spaced else row for row in above[end - count : end]]
            if header := _matrix_header(rows, first, is_spaced) or _long_header(rows, first):
                del above[end - count : end]
                return header
        if len(above[end - 1].cells) > 2:
            break
    return None


def _follows_numbers(header: MatrixHeader, block: Block | None, above: list[Row]) -> bool:
    if above:
        return sum(label_in(cell) is not None for cell in above[-1].cells) >= len(header.labels)
    return block is not None and isinstance(block.header, MatrixHeader) and block.header.labels != header.labels


def blocks_in(table: Table) -> Iterator[Block]:
    """Yield the blocks of a table that has no header set apart. Numbers outside them are refused."""
    block: Block | None = None
    above: list[Row] = []
    marks, searched, count = _decimal_marks(table), 0, 0
    for row in sorted((*table.rows, *table.notes), key=lambda row: row.line):
        if block and not above and not row.is_comment and _is_row_of(block.header, row):
            block.rows.append(row)
            continue
        has_numbers = not row.is_comment and any(map(_is_value, row.cells[_first_filled(row) + 1 :]))
        searched += has_numbers * max(50, *(len(each.cells) for each in (*above[-_HEADER_ROWS:], row)))
        if searched > _CELLS_SEARCHED:
            if block:
                raise InputError(f"{table.place(row)}: too many numbers that fit no table.")
            return
        if len(row.cells) > MAX_COLUMNS:
            raise InputError(f"{table.place(row)}: more than the limit of {MAX_COLUMNS:,} columns.")
        last = above[-1:]
        found = _header(above, row, table.separator == " ") if has_numbers else None
        # A row of a matrix whose first cell is spoilt looks like the header of another.
        if isinstance(found, MatrixHeader) and len(found.labels) > 2 and _follows_numbers(found, block, above):
            raise InputError(f"{table.place(last[0])}: {quoted(found.corner)} is not a frequency or a heading.")
        header = found or (block.header if block and has_numbers else None)
        if header is None or not _is_row_of(header, row):
            if block:
                _refuse_strays(table, above[:-_HEADER_ROWS][-1:])
            above = [*above[-_NOTES_KEPT:], row]
            continue
        if block:
            _refuse_strays(table, above)
            yield block
        block = Block(table, header, [table.separator.join(note.cells).strip() for note in above], marks, [row])
        above, searched, count = [], 0, count + 1
        if count > MAX_BLOCKS:
            raise InputError(f"{table.place(row)}: more than the limit of {MAX_BLOCKS:,} blocks of numbers.")
    if block:
        _refuse_strays(table, above)
        yield block


def _refuse_strays(table: Table, rows: list[Row]) -> None:
    for row in rows:
        count = sum(map(_is_value, row.cells))
        if not row.is_comment and count >= 2 and 2 * count > len([cell for cell in row.cells if cell]):
            raise InputError(
                f"{table.place(row)}: the row that begins with {quoted(row.cells[_first_filled(row)])} "
                "has numbers, but fits no table."
            )
