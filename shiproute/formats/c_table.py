"""Tables of C, the significant hot-spot stress range per metre of Hs, by heading and speed."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from shiproute.base.errors import InputError, require_within
from shiproute.base.files import read_bytes
from shiproute.formats import c_titles
from shiproute.formats.c_layout import Cell, Column, find_layout, names_heading, number_and_unit, says_radians
from shiproute.formats.numbers import decimal_text, parse_number
from shiproute.formats.table import Table, parse_table, write_table
from shiproute.formats.text import clean_name, decode, quoted
from shiproute.formats.workbook import is_workbook, read_sheets, sheet_name
from shiproute.geo.route import MAX_SPEED_KN

MAX_C_MPA_PER_M = 1000.0
_MAX_MB, _MAX_ROWS, _MAX_CELLS = 4, 50_000, 200_000
_NAME_KEY = "name"
_HEADING_TITLE = "heading (deg; 180 = head sea)"
# Radians written with two decimals are this far from their whole degree, at most.
_RADIAN_ROUNDING_DEG = 0.3

_Values = dict[tuple[float | None, float], float]


@dataclass(frozen=True)
class CTable:
    """C in MPa per metre of Hs: a row for each speed, or one row if there are none. 180° is head sea.

    As read, both axes ascend, and the headings lie in [0°, 360°) and include 0° and 180°.
    """

    heading_deg: tuple[float, ...]
    speed_kn: tuple[float, ...]
    c_mpa_per_m: tuple[tuple[float, ...], ...]
    name: str = ""
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "heading_deg", tuple(map(float, self.heading_deg)))
        object.__setattr__(self, "speed_kn", tuple(map(float, self.speed_kn)))
        object.__setattr__(self, "c_mpa_per_m", tuple(tuple(map(float, row)) for row in self.c_mpa_per_m))
        if [len(row) for row in self.c_mpa_per_m] != [len(self.heading_deg)] * max(1, len(self.speed_kn)):
            raise InputError("the values of C do not fill the table of headings and speeds.")


def read_c_tables(path: str | Path) -> tuple[CTable, ...]:
    """Return the tables in a text file or an xlsx workbook: one for each named column of values."""
    path = Path(path)
    content = read_bytes(path, _MAX_MB)
    if is_workbook(content):
        return _from_sheets(read_sheets(content, path.name), path)
    decoded = decode(content, path.name)
    return _c_tables(replace(_parsed(decoded.text, path.name), warnings=decoded.warnings), path.stem)


def c_tables_from_text(text: str) -> tuple[CTable, ...]:
    """Return the tables in pasted text."""
    return _c_tables(_parsed(text.lstrip("\ufeff"), "the pasted table"), "")


def write_c_table(table: CTable, path: str | Path) -> None:
    """Write CSV with headings down and speeds across, which states its units and its convention."""
    titles = [f"C at {decimal_text(speed)} kn (MPa/m)" for speed in table.speed_kn] or ["C (MPa/m)"]
    rows = zip(table.heading_deg, *table.c_mpa_per_m, strict=True)
    write_table(path, (_NAME_KEY, table.name), [(_HEADING_TITLE, *titles), *rows])


def _parsed(text: str, source: str) -> Table:
    # A matrix's titles are numbers, so the header is looked for afterwards.
    return parse_table(text, source, lambda cells: False, _MAX_ROWS, _MAX_CELLS)


def _from_sheets(sheets: Sequence[Table], path: Path) -> tuple[CTable, ...]:
    """A sheet that holds no table of C is passed over with a warning, as long as another does."""
    tables: list[CTable] = []
    refusals = []
    for sheet in sheets:
        try:
            if len(sheet.rows) > _MAX_ROWS or sum(len(row.cells) for row in sheet.rows) > _MAX_CELLS:
                raise InputError(f"{sheet.source}: too large for a table of C.")
            found = _c_tables(sheet, "")
        except InputError as error:
            refusals.append(str(error))
            continue
        for table in found:
            names = [sheet_name(sheet)] * (len(sheets) > 1) + [table.name]
            tables.append(replace(table, name=", ".join(filter(None, names)) or path.stem))
    if not tables:
        raise InputError(" ".join(refusals[:3]) or f"{path.name}: the workbook is empty.")
    passed_over = tuple(f"{refusal} This sheet is not read." for refusal in refusals)
    return tuple(replace(table, warnings=table.warnings + passed_over) for table in tables)


@contextmanager
def _about(table: Table) -> Iterator[None]:
    """Put the source before any message that lacks it."""
    try:
        yield
    except InputError as error:
        if str(error).startswith(table.source):
            raise
        raise InputError(f"{table.source}: {error}") from error


def _c_tables(table: Table, default_name: str) -> tuple[CTable, ...]:
    rows = sorted((*table.notes, *table.rows), key=lambda row: row.line)
    if rows and rows[0].cell(0).lower() == _NAME_KEY and len(rows[0].cells) <= 2:
        default_name = rows.pop(0).cell(1)
    with _about(table):
        layout = find_layout(table, rows)
        roles = c_titles.column_roles(layout)
        warnings = [f"the column {quoted(column.title)} is not read." for column in (*roles.words, *roles.unread)]
        if not (layout.is_matrix or names_heading(roles.heading.title)):
            warnings.append("the first column is taken as the heading.")
        headings = _headings_deg(table, roles, layout.remarks, warnings)
        for text in (*layout.remarks, *(column.title for column in roles.values)):
            c_titles.require_mpa_range(text)
        by_name: dict[str, _Values] = {}
        for column in roles.values:
            speeds = _speeds_kn(table, column, roles.speed, layout.remarks, warnings)
            values = by_name.setdefault(c_titles.name_in_title(column.title), {})
            _gather(table, values, column.cells, speeds, headings)
        tables = [_filled(values, clean_name(name or default_name)) for name, values in by_name.items()]
    return tuple(
        replace(
            one,
            warnings=(
                *table.warnings,
                *(f"{table.source}: {w}" for w in dict.fromkeys([*warnings, *one.warnings])),
            ),
        )
        for one in tables
    )


def _number(table: Table, cell: Cell) -> tuple[float, str]:
    """Return the number in a cell of headings or speeds, and the unit written after it."""
    number, unit = number_and_unit(cell.text) or (cell.text, "")
    return table.number(replace(cell.row, cells=(number,)), 0), unit


def _headings_deg(table: Table, roles: c_titles.Roles, remarks: Sequence[str], warnings: list[str]) -> list[float]:
    """Return the headings in the product's convention."""
    column = roles.heading
    numbers, units = zip(*(_number(table, cell) for cell in column.cells), strict=True)
    titles = " ".join([column.title, *units, *remarks])
    if max(map(abs, numbers)) < 6.3:
        if not says_radians(titles):
            raise InputError('the headings stay below 6.3. If they are in radians, put "rad" in their title.')
        degrees = [math.degrees(number) for number in numbers]
        numbers = tuple(round(d, 0 if abs(d - round(d)) < _RADIAN_ROUNDING_DEG else 1) for d in degrees)
    for cell, number in zip(column.cells, numbers, strict=True):
        with table.reading(cell.row):
            require_within("the heading", number, -180, 360)
    labels = [
        f"{number:g} = {cell.text}" for words in roles.words for number, cell in zip(numbers, words.cells, strict=True)
    ]
    head_sea_deg = c_titles.head_sea_deg([column.title, *remarks, *labels])
    if head_sea_deg is None:
        if re.search(r"beta|β", titles, re.I):
            raise InputError(
                "β is 0° in head sea for some authors, such as Mao, and 180° for others. "
                'Title it "beta (0 = head sea)" or "beta (180 = head sea)".'
            )
        warnings.append('180° is taken as head sea. If 0° is, add "(0 = head sea)" to the heading\'s title.')
    headings = [round((180 - number if head_sea_deg == 0 else number) % 360, 9) for number in numbers]
    if all(heading == 0 or heading >= 180 for heading in headings):
        return [-heading % 360 for heading in headings]  # One side serves both.
    if head_sea_deg == 0 and max(headings) > 180:
        warnings.append("0° is head sea in this table, and 90° is taken as waves from starboard.")
    return headings


def _speeds_kn(
    table: Table, column: Column, speeds: Column | None, remarks: Sequence[str], warnings: list[str]
) -> list[float | None]:
    """Return the speed of each cell of a column of values, from the column's title or the row's speed."""

    def in_knots(number: float, *titles: str) -> float:
        worth = c_titles.knots_per_unit(titles, remarks)
        if worth is None:
            warnings.append('the speeds are taken as knots. If they are not, put "m/s" in their title.')
        require_within("a speed in knots", number * (worth or 1), 0, MAX_SPEED_KN)
        return number * (worth or 1)

    if titled := c_titles.speed_in_title(column.title):
        if speeds:
            raise InputError(f"both {quoted(speeds.title)} and the title {quoted(column.title)} give the speed.")
        return [in_knots(parse_number(titled[0]), titled[1], column.title)] * len(column.cells)
    if speeds is None:
        return [None] * len(column.cells)
    return [in_knots(*_number(table, cell), speeds.title) for cell in speeds.cells]


def _gather(
    table: Table,
    values: _Values,
    cells: Sequence[Cell],
    speeds: Sequence[float | None],
    headings: Sequence[float],
) -> None:
    for cell, speed_kn, heading_deg in zip(cells, speeds, headings, strict=True):
        if not cell.text:
            raise InputError(f"{table.place(cell.row)}: C is missing in column {cell.column + 1}.")
        c_factor = table.number(cell.row, cell.column)
        with table.reading(cell.row):
            require_within("C, in MPa per metre of Hs,", c_factor, 0, MAX_C_MPA_PER_M)
            earlier = values.setdefault((speed_kn, heading_deg), c_factor)
            if not math.isclose(earlier, c_factor, rel_tol=1e-6):
                raise InputError(
                    f"C is both {earlier:g} and {c_factor:g} at {_where(speed_kn, heading_deg)}. "
                    "Each speed and each detail needs a column with a title of its own."
                )


def _where(speed_kn: float | None, heading_deg: float) -> str:
    return f"heading {heading_deg:g}°" + ("" if speed_kn is None else f" and {speed_kn:.3g} kn")


def _filled(values: _Values, name: str) -> CTable:
    """Return the table, refusing one with holes. Only following sea may be left out."""
    speeds = sorted({speed for speed, _ in values}, key=lambda speed: speed or 0)
    headings = sorted({heading for _, heading in values})
    if None in speeds and len(speeds) > 1:
        raise InputError("some columns of C have a speed in their title, and some have none.")
    if 180 not in headings or len(headings) < 2:
        raise InputError(
            f"the headings run from {headings[0]:g}° to {headings[-1]:g}°, but must include "
            'head sea (180°) and others. If 0° is head sea, add "(0 = head sea)" to their title.'
        )
    for speed in speeds:
        for heading in headings:
            if (speed, heading) not in values:
                raise InputError(f"C is missing at {_where(speed, heading)}.")
    warnings: tuple[str, ...] = ()
    taken_from = headings
    if headings[0] != 0:
        warnings = (f"the headings start at {headings[0]:g}°. Following sea (0°) takes the head-sea value.",)
        headings, taken_from = [0.0, *headings], [180.0, *headings]
    rows = tuple(tuple(values[speed, heading] for heading in taken_from) for speed in speeds)
    return CTable(tuple(headings), tuple(speed for speed in speeds if speed is not None), rows, name, warnings)
