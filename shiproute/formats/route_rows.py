"""Waypoint rows with no header: each cell is known by what it holds, or else the table is refused."""

import re
from dataclasses import dataclass, replace
from itertools import pairwise

from shiproute.base.errors import InputError
from shiproute.formats.cells import SPACES, Row
from shiproute.formats.numbers import is_number, parse_number
from shiproute.formats.route_file import geometry_named
from shiproute.formats.table import Table
from shiproute.formats.text import quoted
from shiproute.geo.notation import angle_form, parse_position

_HEADER = Row(0, ("latitude", "longitude", "name", "speed", "leg type", "departure"))
_ADVICE = "Add a header such as: name, latitude, longitude."
_MOST_CELLS = 40
_LIKELY_SPEEDS_KN = (1, 40)
_SPEED = re.compile(r"[0-9.,]+ ?(?:kn|kts?|knots)", re.IGNORECASE)
_DATE = re.compile(r"[0-9]{1,4}([-/.])\w{1,3}\1[0-9]{2,4}(?![0-9.,]* ?[NSEW]$).*")
_CLOCK = re.compile(r"[0-9]{1,2}:[0-9]{2}.*|UTC|GMT|[AP]M")


@dataclass(frozen=True)
class _Found:
    """Where in a row the position is: its two halves, or one cell that holds both."""

    start: int
    end: int
    halves: tuple[str, ...]
    lettered: bool


def _lettered(cells: tuple[str, ...], separator: str) -> _Found | None:
    """Find two angles with hemisphere letters, each of which may be spread over several cells."""
    for start in range(len(cells)):
        for size, other_size in ((1, 1), (2, 2), (3, 3), (4, 4)):
            middle, end = start + size, start + size + other_size
            halves = " ".join(cells[start:middle]), " ".join(cells[middle:end])
            first = angle_form(halves[0]) if end <= len(cells) else None
            second = angle_form(halves[1]) if first and first[0] else None
            if not (first and second and second[0]):
                continue
            # With a leading letter, a longer reading of the second half means that this one is too short.
            if (size == 1 and separator != SPACES) or first[1] == second[1]:
                return _Found(start, end, halves, lettered=True)
    return None


def _in_one_cell(cells: tuple[str, ...]) -> _Found | None:
    for index, cell in enumerate(cells):
        if angle_form(cell) is None and len(re.findall(r"[0-9]+", cell)) > 1:
            try:
                parse_position(cell)
            except InputError:
                continue
            return _Found(index, index + 1, (cell,), lettered=bool(re.search("[NSns]", cell)))
    return None


def _is_plain_angle(cell: str) -> bool:
    form = angle_form(cell)
    return form is not None and not form[0] and not _DATE.fullmatch(cell)


def _plain(cells: tuple[str, ...], numbered: bool) -> _Found | None:
    """Find the first two angles that stand side by side."""
    angles = [index for index, cell in enumerate(cells) if _is_plain_angle(cell)][int(numbered) :]
    for first, second in pairwise(angles):
        if second == first + 1:
            return _Found(first, second + 1, cells[first : second + 1], lettered=False)
    return None


def _is_numbered(rows: list[Row]) -> bool:
    """Return whether the first number of each row counts the rows."""
    firsts = [next((cell for cell in row.cells if _is_plain_angle(cell)), "") for row in rows]
    if len(rows) < 2 or not all(re.fullmatch(r"[0-9]{1,5}", cell) for cell in firsts):
        return False
    return all(int(second) == int(first) + 1 for first, second in pairwise(firsts))


def _check_neighbours(found: _Found, cells: tuple[str, ...], numbered: bool, separator: str) -> None:
    """Refuse a position that a number beside it might be part of."""
    before = [cell for cell in cells[: found.start] if _is_plain_angle(cell)][int(numbered) :]
    after = [cell for cell in cells[found.end :] if is_number(cell)]
    if found.lettered:
        spread = separator == SPACES or found.end - found.start > 2
        unclear = spread and bool(before) and _is_plain_angle(cells[found.start - 1])
    else:
        whole = any(re.fullmatch(r"[-+−]?[0-9]+°?", half) for half in found.halves)
        stray_letter = any(re.fullmatch(r"[0-9 .,°'\"]*[NSEW]", cell) for cell in cells[found.start :])
        unclear = stray_letter or len(after) > 1 or (whole and bool(after))
    if unclear:
        raise InputError(f"it is not clear which of the numbers are the position. {_ADVICE}")


def _as_columns(found: _Found, cells: tuple[str, ...], numbered: bool, separator: str) -> tuple[str, ...]:
    """Return a row's cells in the order of `_HEADER`."""
    lat, lon = found.halves if len(found.halves) == 2 else map(repr, parse_position(found.halves[0]))
    if (angle_form(lat) or ("",))[0] in ("E", "W") and (angle_form(lon) or ("",))[0] in ("N", "S"):
        lat, lon = lon, lat
    before, after = list(cells[: found.start]), list(cells[found.end :])
    if numbered and before and before[0].isdigit():
        before.pop(0)
    names, speeds, geometry, time = [], [], "", ""
    for index, cell in enumerate(before + after):
        trailing = index >= len(before)
        if _DATE.fullmatch(cell) or (time and _CLOCK.fullmatch(cell)):
            time = f"{time} {cell}".strip()
        elif trailing and len(cell) > 1 and geometry_named(cell):
            geometry = cell
        elif trailing and (
            _SPEED.fullmatch(cell) or (is_number(cell) and not (names and separator == SPACES and not before))
        ):
            speeds.append(cell)
        elif cell and not (speeds and cell.lower() in ("kn", "kt", "kts", "knots")):
            names.append(cell)
    name = " ".join(names if separator == SPACES else [n for n in names if not is_number(n)][:1] or names[:1])
    return lat, lon, name, " | ".join(speeds), geometry, time


def _is_likely_speed(cell: str) -> bool:
    if not is_number(cell):
        return not cell or bool(_SPEED.fullmatch(cell))
    return parse_number(cell) == 0 or _LIKELY_SPEEDS_KN[0] <= parse_number(cell) <= _LIKELY_SPEEDS_KN[1]


def with_header(table: Table, warnings: list[str]) -> Table:
    """Return the rows of a headerless table sorted into titled columns, and warn of what was assumed."""

    # Titles above the first position are passed over; below it every row must have one.
    def is_data(row: Row) -> bool:
        cells = row.cells[:_MOST_CELLS]
        return bool(_lettered(cells, table.separator) or _plain(cells, False) or _in_one_cell(cells))

    start = next((index for index, row in enumerate(table.rows[:100]) if is_data(row)), None)
    if start is None:
        raise InputError(
            f"{table.source}: no waypoints found. Routes are read from RTZ, GPX, and tables of latitude and"
            " longitude."
        )
    titles, rows = table.rows[:start], list(table.rows[start:])
    for row in titles:
        if sum(map(str.isdigit, "".join(row.cells))) > 2:
            warnings.append(f"{table.place(row)}: taken for a title, as it has no readable position.")
    numbered = _is_numbered(rows)
    has_three = all(sum(map(_is_plain_angle, row.cells)) > 2 for row in rows)
    sorted_rows, unlettered = [], False
    for row in rows:
        cells = row.cells[:_MOST_CELLS]
        with table.reading(row):
            found = (
                _lettered(cells, table.separator)
                or _in_one_cell(cells)
                or _plain(cells, numbered and has_three)
            )
            if found is None:
                raise InputError(f"no position found in {quoted(' '.join(cells))}.")
            _check_neighbours(found, cells, numbered, table.separator)
            sorted_rows.append(Row(row.line, _as_columns(found, cells, numbered, table.separator)))
        unlettered |= not found.lettered
    if unlettered:
        warnings.append(f"{table.source}: with no header, latitude was taken to come before longitude.")
    speeds = [row.cells[3] for row in sorted_rows]
    if not all(map(_is_likely_speed, speeds)):
        warnings.append(f"{table.source}: with no header, the numbers after the position were left out.")
        sorted_rows = [replace(row, cells=(*row.cells[:3], "", *row.cells[4:])) for row in sorted_rows]
    elif any(map(is_number, speeds)):
        warnings.append(f"{table.source}: with no header, the number after the position was taken as knots.")
    return replace(table, header=_HEADER, units=None, rows=tuple(sorted_rows), notes=(*titles, *table.notes))
