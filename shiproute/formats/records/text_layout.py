"""How a text record is laid out: its separator, its titles, and what each column holds."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise

from shiproute.base.errors import InputError
from shiproute.formats.cells import SPACES, Row, find_separator, split_rows
from shiproute.formats.numbers import decimal_mark_in, is_number, parse_number
from shiproute.formats.records.source import MAX_COLUMNS, Column, Content
from shiproute.formats.records.stamps import clock_s, is_missing, is_stamp
from shiproute.formats.records.titles import is_unit, named_apart, titled_column
from shiproute.formats.text import quoted

_ROWS = 500
_ROWS_JUDGED = 40
_DECIMAL_COMMA = re.compile(r"[+−-]?[0-9]+(,[0-9]+)?([eE][+-]?[0-9]+)?")
_DRESSED = re.compile(r"\(\d[\d.,]*\)|\d[\d.,]*-|[+−-]?\d+[.,]\d+ ?[^\d\s.]{1,12}")
_HAS_FRACTION = re.compile(r"(\w+ )?\W?\d+[.,．]\d+\S*( \S+)?")
_REMARKS = re.compile(r"(comment|note|remark|event|status)s?", re.IGNORECASE)
_HALF_OR_ZONE = re.compile(r"[ap]\.?m\.?|z|utc|gmt|[+-][0-9]{2}:[0-9]{2}", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    """`stamp` is the cells of a row that together make its time, and its first column. The rest count as text."""

    separator: str
    decimal_mark: str | None
    columns: tuple[Column, ...]
    stamp: range
    first_line: int
    titles: tuple[tuple[str, ...], ...]
    """The rows above the data, which a logger may repeat further down."""
    notes: tuple[str, ...]
    rows: tuple[Row, ...]
    warnings: tuple[str, ...] = ()


def stamp_text(cells: Sequence[str]) -> str:
    """Return the cells of a date and a time as one, with the date first."""
    swapped = len(cells) == 2 and ":" in cells[0] and ":" not in cells[1] and len(cells[1]) > 5
    return " ".join(reversed(cells) if swapped else cells).strip()


def _content(cell: str) -> Content | None:
    if is_number(cell):
        return Content.NUMBERS
    if is_missing(cell):
        return None
    if not any(map(str.isdigit, cell)) or len(cell) > 60:
        return Content.TEXT
    if clock_s(cell):
        return Content.CLOCK
    if is_stamp(cell):
        return Content.STAMPS
    try:
        parse_number(cell)
    except InputError:
        return Content.TEXT
    return Content.NUMBERS


def _contents(body: Sequence[Row], width: int) -> list[Content]:
    """Return what most of each column's cells are. An empty column is a dead gauge."""
    contents = []
    for column in range(width):
        counts = Counter(filter(None, (_content(row.cell(column)) for row in body)))
        # Numbers in a form that is not read must be refused by their line, and not passed over as text.
        if counts[Content.TEXT]:
            counts[Content.NUMBERS] += 2 * sum(bool(_DRESSED.fullmatch(row.cell(column))) for row in body)
        contents.append(max(Content, key=lambda content: counts[content]))
    return contents


def _stamp_cells(contents: Sequence[Content], row: Row) -> range:
    """Return the widest run of cells, round the first time or date, that reads as one."""
    timed = [index for index, content in enumerate(contents) if content in (Content.STAMPS, Content.CLOCK)]
    if not timed:
        return range(0)
    first = next((index for index in timed if contents[index] == Content.STAMPS), timed[0])
    for length in range(6, 0, -1):
        for begin in range(max(first - length + 1, 0), min(first, len(contents) - length) + 1):
            cells = [row.cell(index) for index in range(begin, begin + length)]
            # A value after the time must not pass for an hour or a zone.
            ends_well = begin + length - 1 in timed or _HALF_OR_ZONE.fullmatch(cells[-1])
            if all(cells) and ends_well and (is_stamp(stamp_text(cells)) or clock_s(stamp_text(cells))):
                return range(begin, begin + length)
    return range(first, first + 1)


def _first_data_row(rows: Sequence[Row], contents: Sequence[Content]) -> int:
    measured = [column for column, content in enumerate(contents) if content != Content.TEXT]
    below_titles = False
    for index, row in enumerate(rows):
        if row.is_comment:
            continue
        found = [(_content(row.cell(column)), contents[column]) for column in measured]
        right = sum(content == wanted for content, wanted in found)
        wrong = sum(content not in (wanted, None) for content, wanted in found)
        full = len(row.cells) >= len(contents)
        stamped = (Content.STAMPS, Content.STAMPS) in found and len(row.cells) > 1
        if not wrong and (right or row.cells[0].lower() == "nan") and (full or below_titles or right > 1):
            return index
        # A spoilt first row is data all the same, and is reported as such.
        begun = found[0][0] == found[0][1] and right >= wrong if found else False
        near = all(_content(cell) != Content.TEXT or _HAS_FRACTION.fullmatch(cell) for cell in row.cells)
        if stamped or (below_titles and full and (begun or (near and not all(map(is_unit, row.cells))))):
            return index
        below_titles = full and not right
    return len(rows)


def _spaced_titles(row: Row, stamp: range, width: int) -> Row:
    """Return titles that spaces have cut up, joined to their units and lined up with the cells below."""
    cells: list[str] = []
    for cell in row.cells:
        joins = (
            cells and cell[0] in "([" and not cells[-1].startswith(("(", "[")) and len(row.cells) > width - len(stamp)
        )
        if joins:
            cells[-1] += f" {cell}"
        else:
            cells.append(cell)
    if len(stamp) > 1 and 0 < width - len(cells) < len(stamp):
        cells[stamp.start + 1 : stamp.start + 1] = [""] * (width - len(cells))
    return replace(row, cells=tuple(cells))


def _header_and_units(above: Sequence[Row], width: int) -> tuple[Row | None, Row | None]:
    def misfit(row: Row) -> int:
        return abs(sum(map(bool, row.cells[1:])) + 1 - width)

    def rank(row: Row) -> tuple[int, bool, bool, int]:
        wide = len(row.cells) > width
        return 0 if wide else misfit(row), wide and row is not above[-1], row.is_comment, -row.line

    units = {
        lower.line: lower
        for upper, lower in pairwise(above)
        if misfit(upper) <= width // 2 and 3 * sum(map(is_unit, lower.cells)) >= 2 * len(lower.cells)
        if any(cell and is_unit(cell) for cell in lower.cells)
    }
    # A comment is a header only if it fits; a header wider than the rows has dead gauges at its end.
    candidates = [row for row in above if row.line not in units and not (row.is_comment and misfit(row))]
    candidates = [row for row in candidates if len(row.cells) > width // 2]
    header = min(candidates, key=rank, default=None)
    return header, next((row for line, row in units.items() if header and line > header.line), None)


def _is_one_column(rows: Sequence[Row]) -> bool | None:
    """Tell 1,5 as a number from two whole numbers. None where it is likely, but not sure."""
    lines = [",".join(row.cells) for row in rows if not row.is_comment]
    start = next((index for index, line in enumerate(lines) if _DECIMAL_COMMA.fullmatch(line)), len(lines))
    numbers = [line for line in lines[start:] if not is_missing(line)]
    if not numbers or sum(not _DECIMAL_COMMA.fullmatch(line) for line in numbers) > len(numbers) / 50:
        return False
    if start:
        return "," not in lines[start - 1]
    if any(re.search(r",0[0-9]|^-0,", line) for line in numbers):
        return True
    wholes = [int(match[0]) for line in numbers if (match := re.match(r"-?[0-9]{1,18}", line))]
    return False if all(earlier < later for earlier, later in pairwise(wholes)) else None


def _rows(text: str, source: str, separator: str) -> list[Row]:
    rows: list[Row] = []
    try:
        rows.extend(islice(split_rows(text, source, separator, len(text) + 1), _ROWS))
    except InputError:
        if len(rows) < _ROWS_JUDGED:  # Further down, a spoilt line is for the rows' reader to report.
            raise
    return rows


def _body(rows: Sequence[Row]) -> list[Row]:
    """Return the last rows with numbers, which speak for the data; or those of a gauge that has no readings yet."""
    for speaks in (
        is_number,
        lambda cell: _content(cell) in (Content.NUMBERS, Content.STAMPS) or cell.lower() == "nan",
    ):
        found = (row for row in reversed(rows) if not row.is_comment and any(map(speaks, row.cells)))
        body = list(islice(found, _ROWS_JUDGED))[::-1]
        if body and body[-1].line >= rows[len(rows) // 2].line:
            break
    return body


def _separator_and_rows(text: str, source: str, separator: str | None) -> tuple[str, list[Row], tuple[str, ...]]:
    separator = separator or find_separator(text)
    rows = _rows(text, source, separator)
    if separator == "," and (single := _is_one_column(rows)) is not False:
        doubt = (
            f"{source}: lines such as {quoted(','.join(rows[-1].cells))} are read as one number with a decimal comma."
        )
        return ";", _rows(text, source, ";"), () if single else (doubt + " If they are two, give the columns titles.",)
    if separator == SPACES and all(len(row.cells) == 1 for row in _body(rows)[-2:]):
        several = any(len(row.cells) > 1 and all(map(is_number, row.cells)) for row in rows if not row.is_comment)
        if not several:  # One column, whose title may hold spaces.
            return ";", _rows(text, source, ";"), ()
    return separator, rows, ()


def find_layout(text: str, source: str, separator: str | None = None) -> Layout:
    """Return the layout that the first lines of a record show."""
    separator, rows, warnings = _separator_and_rows(text, source, separator)
    body = _body(rows)
    if not body:
        raise InputError(f"{source}: holds no rows of numbers." if rows else f"{source}: the file is empty.")
    body = body[len(body) // 3 :] if len(rows) < 2 * _ROWS_JUDGED else body
    widths = sorted(len(row.cells) for row in body)
    width = widths[len(widths) // 2 if separator == SPACES else len(widths) * 4 // 5]
    if width > MAX_COLUMNS:
        raise InputError(f"{source}: more than the limit of {MAX_COLUMNS:,} columns. Each channel must be a column.")
    contents = _contents(body, width)
    start = _first_data_row(rows, contents)
    above, data = rows[:start], [row for row in rows[start:] if not row.is_comment]
    if not data:
        raise InputError(f"{source}: holds no rows of numbers.")
    example = max(data[:_ROWS_JUDGED], key=lambda row: sum(":" in cell for cell in row.cells[:width]))
    stamp = _stamp_cells(contents, example)
    lined_up = [_spaced_titles(row, stamp, width) for row in above] if separator == SPACES else above
    header, units = _header_and_units(lined_up, width)
    if header and separator == SPACES and len(header.cells) != width:
        if not header.is_comment:
            warnings += (
                f"{source}, line {header.line}: the titles do not match the {width} columns, and are not used.",
            )
        header = units = None
    named = header or (above[-1] if above and not above[-1].is_comment and len(above[-1].cells) > 1 else None)
    if named and separator != SPACES and Content.NUMBERS in contents[len(named.cells) :]:
        misfit = f"{source}, line {data[0].line}: the row has {width} cells, but {len(named.cells)} titles."
        if separator == "," and not any("." in cell for row in body for cell in row.cells[1:]):
            raise InputError(f"{misfit} Are some of its commas decimal commas? Save it with semicolons.")
        warnings += (f"{misfit} Check that each channel has the right name.",)
    if header and len(header.cells) > width:
        width = min(len(header.cells), MAX_COLUMNS)
        contents = _contents(data[-_ROWS_JUDGED:], width)
    columns = [
        titled_column(header.cell(index) if header else "", units.cell(index) if units else "", content)
        for index, content in enumerate(contents)
    ]
    if len(data) == 1 and width > 2 and not header and not stamp:
        raise InputError(f"{source}: holds one row of {width} numbers. Each channel must be a column.")
    for index, column in enumerate(columns):
        spare = _REMARKS.fullmatch(column.name) or (not column.titled and (header or index == 0 < width - 1))
        if spare and not any(row.cell(index) for row in data):
            columns[index] = replace(column, content=Content.TEXT)
    _mark_times(columns, stamp, example)
    numbers = [index for index, column in enumerate(columns) if column.content == Content.NUMBERS]
    return Layout(
        separator,
        decimal_mark_in(row.cell(index) for row in data for index in numbers[:20]),
        named_apart(columns),
        stamp,
        data[0].line,
        tuple(row.cells for row in above),
        tuple(" ".join(row.cells) for row in above if not header or row.line != header.line),
        tuple(data),
        warnings,
    )


def _mark_times(columns: list[Column], stamp: range, example: Row) -> None:
    """Make the stamp's first column stand for all of it, and any other column of times text."""
    for index, column in enumerate(columns):
        if stamp and index == stamp.start:
            clock = clock_s(stamp_text([example.cell(cell) for cell in stamp]))
            name = " ".join(columns[cell].name for cell in stamp).strip() or "time"
            content = Content.CLOCK if clock else Content.STAMPS
            columns[index] = replace(column, name=name, content=content, wrap_s=clock[1] if clock else 0.0)
        elif index in stamp or column.content in (Content.STAMPS, Content.CLOCK):
            columns[index] = replace(column, name="" if index in stamp else column.name, content=Content.TEXT)
