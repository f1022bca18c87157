"""Finding the titles and the numbers of a C table, and turning it so that the headings run down."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

from shiproute.base.errors import InputError
from shiproute.formats.cells import SPACES, Row
from shiproute.formats.numbers import is_number
from shiproute.formats.table import Table, title_words
from shiproute.formats.text import quoted

SPEED_UNIT = r"knots?|kts?|kn|m ?/ ?s(?:ec)?|m[ _]per[ _]s|m ?s[-⁻][1¹]|mps|(?<=[_(\[0-9])ms|km/h|kmh|mph"
_ANGLE_UNIT = r"[°º]|deg(?:rees?)?|rad(?:ians?)?"
_VALUE = re.compile(
    rf"(?:[^\W\d]+ ?= ?)?(?P<number>[-+−–0-9.,e]+) ?[(\[]?(?P<unit>{SPEED_UNIT}|{_ANGLE_UNIT})?[)\]]?", re.I
)
_UNIT_CELL = re.compile(rf"[(\[].*[)\]]|{SPEED_UNIT}|{_ANGLE_UNIT}|(?:[kmg]?pa|n/mm[2²])(?: ?/ ?m)?|-", re.I)
_HEADING_WORDS = {"heading", "headings", "hdg", "angle", "direction", "dir", "beta", "β", "mu", "μ", "theta"}
# No ship's speeds span this, and every table's headings do.
_LEAST_HEADING_SPAN_DEG = 90
_ADD_TITLES = 'Add a row of titles, such as "heading, speed (kn), C" or "heading, 10 kn, 20 kn".'


@dataclass(frozen=True)
class Cell:
    """A cell that remembers its place in the file when the table is turned."""

    row: Row
    column: int

    @property
    def text(self) -> str:
        return self.row.cell(self.column)


@dataclass(frozen=True)
class Column:
    title: str
    cells: tuple[Cell, ...]


@dataclass(frozen=True)
class Layout:
    """Columns under their titles. `remarks` are the lines of text round them, and a matrix's corner."""

    columns: tuple[Column, ...]
    remarks: tuple[str, ...]
    is_matrix: bool = False


def number_and_unit(text: str) -> tuple[str, str] | None:
    """Return the parts of "30", "30°" or "U = 10 kn", or None for any other text."""
    match = _VALUE.fullmatch(text)
    return (match["number"], match["unit"] or "") if match and is_number(match["number"]) else None


def names_heading(title: str) -> bool:
    """Return whether a title speaks of the waves' heading."""
    return not _HEADING_WORDS.isdisjoint(title_words(title))


def says_radians(text: str) -> bool:
    """Return whether a text gives radians as the unit of angle."""
    return re.search(r"(?<![a-z])rad(?:ians?)?(?![a-z]|/s)", text, re.I) is not None


def find_layout(table: Table, rows: Sequence[Row]) -> Layout:
    """Return the layout of a table's rows, which come in the file's order, comments included."""
    if table.separator == SPACES:
        rows = [_with_units_joined(row) for row in rows]
    above, body, below = _body_and_surroundings(table, rows)
    margin = min(next(index for index, cell in enumerate(row.cells) if cell) for row in body)
    width = max(len(row.cells) for row in body)
    titles, title_rows = _titles(above, margin, width)
    others = (*above, *below)
    joint = " " if table.separator == SPACES else ", "
    remarks = tuple(joint.join(filter(None, row.cells)) for row in others)

    corner = body[0].cell(margin)
    under_titles = bool(corner) and all(titles) and any(map(names_heading, titles))
    if _lacks_corner(body, margin, width) and not under_titles:
        body[0] = replace(body[0], cells=("", *body[0].cells))
    grid = [[Cell(row, column) for column in range(margin, width)] for row in body]
    if not under_titles and not number_and_unit(grid[0][0].text) and len(grid) > 1:
        return _from_matrix(table, grid, remarks)
    if not title_rows and len(grid) == 2 and width - margin > 2:
        grid = _turned(grid)
        titles = ["", ""]
    if not title_rows and len(grid[0]) != 2:
        raise InputError(f"{table.source}: there are not two columns, and no titles. {_ADD_TITLES}")
    columns = tuple(Column(title, tuple(cells)) for title, cells in zip(titles, _turned(grid), strict=True))
    return Layout(columns, tuple(text for text, row in zip(remarks, others, strict=True) if row not in title_rows))


def _body_and_surroundings(table: Table, rows: Sequence[Row]) -> tuple[Sequence[Row], list[Row], list[Row]]:
    """Return the rows above the numbers, the rows of numbers, and the remarks among and below them."""
    numeric = [index for index, row in enumerate(rows) if _is_numeric(row)]
    if len(numeric) < 2:
        raise InputError(f"{table.source}: no table of C here. It needs headings, and a value for each.")
    first, last = numeric[0], numeric[-1]
    width = max(len(rows[index].cells) for index in numeric)

    def is_spoilt(index: int) -> bool:
        """A first or last row such as "0, n/a" must be refused, and not pass for a remark."""
        row = rows[index] if 0 <= index < len(rows) else None
        return bool(row and _starts_with_number(row) and len(row.cells) <= width and "sea" not in row.cells)

    while is_spoilt(first - 1):
        first -= 1
    while is_spoilt(last + 1):
        last += 1
    top, rest = rows[first], rows[first + 1 : last + 1]
    repeats = {row.cells for row in rows[: first if _starts_with_number(top) else first + 1]}
    if _is_units(rest[0]) and not _starts_with_number(top):
        titles = zip_longest(top.cells, rest[0].cells, fillvalue="")
        top, rest = replace(top, cells=tuple(f"{title} {unit}".strip() for title, unit in titles)), rest[1:]
    body = [top, *(row for row in rest if not row.is_comment and row.cells not in repeats)]
    return rows[:first], body, [*(row for row in rest if row.is_comment), *rows[last + 1 :]]


def _with_units_joined(row: Row) -> Row:
    """Mend "10 kn" and "heading (180 = head sea)", which spaces have cut up."""
    cells: list[str] = []
    for cell in row.cells:
        open_bracket = cells and len(re.findall(r"[(\[]", cells[-1])) > len(re.findall(r"[)\]]", cells[-1]))
        is_unit = cell != "-" and (cell[0] in "([" or _UNIT_CELL.fullmatch(cell))
        if cells and (open_bracket or is_unit) and not _is_units(row):
            cells[-1] += " " + cell
        else:
            cells.append(cell)
    return replace(row, cells=tuple(cells))


def _is_units(row: Row) -> bool:
    return all(_UNIT_CELL.fullmatch(cell) for cell in row.cells if cell)


def _is_numeric(row: Row) -> bool:
    cells = [cell for cell in row.cells if cell]
    count = sum(number_and_unit(cell) is not None for cell in cells)
    return not row.is_comment and (count == len(cells) or count >= max(2, len(cells) / 2))


def _starts_with_number(row: Row) -> bool:
    return not row.is_comment and number_and_unit(next(filter(None, row.cells))) is not None


def _titles(above: Sequence[Row], margin: int, width: int) -> tuple[list[str], list[Row]]:
    """Return each column's title with its unit, and the rows that they stand in."""
    found: list[Row] = []
    # Whatever stands between the titles and the numbers belongs to the titles.
    has_second_row = (
        len(above) > 1
        and [len(row.cells) for row in above[-2:]] == [width, width]
        and [any(map(names_heading, row.cells)) and not row.is_comment for row in above[-2:]] == [True, False]
    )
    for row in reversed(above):
        if (has_second_row or _is_units(row)) and not found:
            found.append(row)
        elif len(row.cells) >= width and (not row.is_comment or any(map(names_heading, row.cells))):
            # A sentence that spaces or commas have cut up is longer than the rows below it.
            if len(row.cells) == width or (not row.is_comment and names_heading(row.cell(margin))):
                found.insert(0, row)
            break
        elif not row.is_comment:
            break
    return [" ".join(row.cell(column) for row in found).strip() for column in range(margin, width)], found


def _lacks_corner(body: Sequence[Row], margin: int, width: int) -> bool:
    """Pasting, or spaces as separators, drop a matrix's empty corner. A hole must not pass for that."""
    values = [number_and_unit(cell) for cell in body[0].cells[margin:]]
    if len(body[0].cells) != width - 1 or not all(values):
        return False
    numbers = _numbers([Cell(body[0], column) for column in range(margin, width - 1)])
    in_order = numbers in (sorted(set(numbers)), sorted(set(numbers), reverse=True))
    return all(value and value[1] for value in values[-1:]) or (len(numbers) > 2 and in_order)


def _numbers(cells: Sequence[Cell]) -> list[float]:
    values = (number_and_unit(cell.text) for cell in cells)
    return [float(re.sub("[−–]", "-", value[0]).replace(",", ".")) for value in values if value]


def _turned(grid: Sequence[Sequence[Cell]]) -> list[list[Cell]]:
    return [list(cells) for cells in zip(*grid, strict=True)]


def _holds_headings(cells: Sequence[Cell], remarks: Sequence[str]) -> bool:
    numbers = _numbers(cells)
    if len(numbers) < 2 or any(re.search(SPEED_UNIT, cell.text, re.I) for cell in cells):
        return False
    texts = " ".join([*remarks, *(cell.text for cell in cells)])
    has_pi = any(abs(abs(number) - math.pi) < 0.005 for number in numbers)
    return max(numbers) - min(numbers) >= _LEAST_HEADING_SPAN_DEG or (has_pi and says_radians(texts))


def _from_matrix(table: Table, grid: list[list[Cell]], remarks: tuple[str, ...]) -> Layout:
    """The numbers tell which way the headings run, as the corner may speak of its row or its column."""
    corner = grid[0][0].text
    remarks = (*remarks, corner)
    across, down = _holds_headings(grid[0][1:], remarks), _holds_headings([r[0] for r in grid[1:]], remarks)
    if across == down:
        raise InputError(
            f"{table.place(grid[0][0].row)}: {'both' if across else 'neither'} this row "
            f"{'and' if across else 'nor'} the first column{f' under {quoted(corner)}' if corner else ''} "
            f'could be headings from 0° to 180°. If they are in radians, write "rad" in the corner.'
        )
    columns = [Column(cells[0].text, tuple(cells[1:])) for cells in (grid if across else _turned(grid))]
    return Layout(tuple(columns), remarks, is_matrix=True)
