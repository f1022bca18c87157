"""Waypoint rows with no header: each cell is known by what it holds, or else the table is refused."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise, product
from statistics import multimode

from shiproute.base.errors import InputError
from shiproute.formats.cells import SPACES, Row
from shiproute.formats.numbers import is_number
from shiproute.formats.route_titles import columns_for
from shiproute.formats.routes.route_file import geometry_named
from shiproute.formats.table import Table
from shiproute.formats.text import quoted
from shiproute.geo.notation import angle_form, parse_position

_HEADER = Row(0, ("latitude", "longitude", "name", "speed", "leg type", "departure"))
_ADVICE = "Add a header such as: name, latitude, longitude, speed."
_SPEED_COLUMN = _HEADER.cells.index("speed")
_MOST_CELLS = 24
_MOST_TITLES = 100
_LETTERED_PAIR = re.compile(r"(?i)[\W0-9º]{0,30}(?:[ns][\W0-9º]{1,30}[ew]|[ew][\W0-9º]{1,30}[ns])[\W0-9º]{0,30}")
_SPOILT_NUMBER = re.compile(r"(?i)[-–—*?]*|n/?a|nan|-?inf|null|#.*|.*[0-9][.,][0-9].*")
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
    if not re.search(r"(?i)(?<![a-z])([ms]?[ns]|north|south)(?![a-z])|[纬緯]|ш\.", " ".join(cells)):
        return None
    for start, size in product(range(len(cells)), (1, 2, 3, 4)):
        middle, end = start + size, start + 2 * size
        halves = " ".join(cells[start:middle]), " ".join(cells[middle:end])
        first = angle_form(halves[0]) if end <= len(cells) and all(cells[start:end]) else None
        second = angle_form(halves[1]) if first and first[0] else None
        if not (first and second and second[0]):
            continue
        # Spread over cells, only halves that are written alike show where one ends and the other begins.
        alike = first[1] == second[1] and halves[0][0].isalpha() == halves[1][0].isalpha()
        if alike or (size == 1 and separator != SPACES):
            return _Found(start, end, halves, lettered=True)
    return None


def _in_one_cell(cells: tuple[str, ...]) -> _Found | None:
    for index, cell in enumerate(cells):
        if angle_form(cell) is not None or len(re.findall(r"[0-9]+", cell)) < 2:
            continue
        # One with a slip in it is still a position, and must be refused and not taken for a name.
        if _LETTERED_PAIR.fullmatch(cell):
            return _Found(index, index + 1, (cell,), lettered=True)
        with suppress(InputError):
            parse_position(cell)
            return _Found(index, index + 1, (cell,), lettered=False)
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


def _is_unclear(found: _Found, cells: tuple[str, ...], numbered: bool, separator: str) -> bool:
    """Return whether a number or letter beside the position might be part of it."""
    before = [cell for cell in cells[: found.start] if _is_plain_angle(cell)][int(numbered) :]
    after = cells[found.end :]
    if not found.lettered:
        numbers = sum(map(is_number, after))
        whole = any(re.fullmatch(r"[-+−]?[0-9]+°?", half) for half in found.halves)
        stray_letter = any(re.fullmatch(r"[0-9 .,°'\"]*[NSEW]", cell) for cell in cells[found.start :])
        return stray_letter or numbers > 1 or (whole and numbers > 0)
    if separator != SPACES and found.end - found.start <= 2:
        return False
    if not found.halves[0][0].isalpha():
        return bool(before) and _is_plain_angle(cells[found.start - 1])
    open_ended = not re.search(r"[.,][0-9]", found.halves[-1])
    return bool(after) and (after[0].upper() in ("N", "S", "E", "W") or (open_ended and after[0][:1].isdigit()))


def _as_columns(found: _Found, cells: tuple[str, ...], numbered: bool, separator: str) -> tuple[str, ...]:
    """Return a row's cells in the order of `_HEADER`."""
    lat, lon = found.halves if len(found.halves) == 2 else map(repr, parse_position(found.halves[0]))
    if (form := angle_form(lat)) and form[0] in ("E", "W"):
        lat, lon = lon, lat
    before, after = list(cells[: found.start]), list(cells[found.end :])
    if numbered and before and before[0].isdigit():
        before.pop(0)
    names: list[str] = []
    speeds, geometry, time = [], "", ""
    for index, cell in enumerate(before + after):
        trailing = index >= len(before)
        ends_name = separator == SPACES and bool(names) and not before  # As in "49.5 -6.5 Pier 3".
        if _DATE.fullmatch(cell) or (time and _CLOCK.fullmatch(cell)):
            time = f"{time} {cell}".strip()
        elif trailing and len(cell) > 1 and geometry_named(cell):
            geometry = cell
        elif trailing and (_SPEED.fullmatch(cell) or (is_number(cell) and not ends_name)):
            speeds.append(cell)
        elif speeds and _SPEED.fullmatch(speeds[-1] + cell):
            speeds[-1] += cell
        elif cell:
            names.append(cell)
    if separator != SPACES:
        names = sorted(names, key=is_number)[:1]
    return lat, lon, " ".join(names), " | ".join(speeds), geometry, time


def _is_likely_speed(cell: str) -> bool:
    if not is_number(cell):
        return not cell or bool(_SPEED.fullmatch(cell))
    speed_kn = float(cell.replace(",", ".")) if cell[0].isdigit() and cell.isascii() else -1
    return speed_kn == 0 or _LIKELY_SPEEDS_KN[0] <= speed_kn <= _LIKELY_SPEEDS_KN[1]


def _find(row: Row, separator: str, numbered: bool) -> _Found | None:
    cells = row.cells[:_MOST_CELLS]
    return _lettered(cells, separator) or _in_one_cell(cells) or _plain(cells, numbered)


def _has_slipped(found: _Found, cells: tuple[str, ...], usual_start: int, separator: str) -> bool:
    """In a row whose latitude is spoilt, the longitude and the speed would pass for the position."""
    if found.lettered or found.start <= usual_start:
        return False
    spoilt = bool(_SPOILT_NUMBER.fullmatch(cells[found.start - 1]))
    return spoilt if separator == SPACES else spoilt or usual_start > 0 or found.start > 1


def _no_position(table: Table, row: Row) -> InputError:
    return InputError(f"{table.place(row)}: no position found in {quoted(table.separator.join(row.cells))}.")


def _with_checked_speeds(rows: list[Row], table: Table, warnings: list[str]) -> list[Row]:
    """Keep the number after the position only if it can be a speed, and say which was done."""
    speeds = [row.cells[_SPEED_COLUMN] for row in rows]
    untitled = table.header is not None and not columns_for(table, "speed")
    if any(speeds) and (untitled or not all(map(_is_likely_speed, speeds))):
        warnings.append(f"{table.source}: the numbers after the position were left out. {_ADVICE}")
        return [Row(row.line, (*row.cells[:_SPEED_COLUMN], "", *row.cells[_SPEED_COLUMN + 1 :])) for row in rows]
    if any(map(is_number, speeds)):
        warnings.append(f"{table.source}: the number after the position was taken as a speed in knots.")
    return rows


def _with_marked_parts_joined(row: Row) -> Row:
    """Between spaces, only the marks show that −0° 30' is one angle. With letters, those show it."""
    if _lettered(row.cells[:_MOST_CELLS], SPACES):
        return row
    cells: list[str] = []
    for cell in row.cells[:_MOST_CELLS]:
        continues = cells and re.fullmatch(r"[0-9.,]+(['′’]{1,2}|[\"″”])", cell) and re.search(r"[°º'′’]$", cells[-1])
        cells[len(cells) - bool(continues) :] = [f"{cells[-1]}{cell}" if continues else cell]
    return replace(row, cells=(*cells, *row.cells[_MOST_CELLS:]))


def with_header(table: Table, warnings: list[str]) -> Table:
    """Return the rows of a headerless table sorted into titled columns, and warn of what was assumed."""
    if table.separator == SPACES:
        table = replace(table, rows=tuple(map(_with_marked_parts_joined, table.rows)))
    # Titles above the first position are passed over; below it every row must have one.
    top = enumerate(table.rows[:_MOST_TITLES])
    start = next((index for index, row in top if _find(row, table.separator, False)), None)
    if start is None:
        raise InputError(
            f"{table.source}: no waypoints found. A table of waypoints needs a latitude and a longitude in each row."
        )
    titles, rows = table.rows[:start], list(table.rows[start:])
    for row in titles:
        alike = table.separator != SPACES and len(row.cells) == len(rows[0].cells) > 1
        if alike and any(angle_form(cell) for cell in row.cells[:_MOST_CELLS]):
            raise _no_position(table, row)
        if sum(map(str.isdigit, "".join(row.cells))) > 2:
            warnings.append(f"{table.place(row)}: taken for a title, as it has no readable position.")
    numbered = _is_numbered(rows)
    # Of only two numbers, neither counts the rows.
    skip_first = numbered and all(sum(map(_is_plain_angle, row.cells[:_MOST_CELLS])) > 2 for row in rows)
    sorted_rows, unlettered = [], False
    places = [_find(row, table.separator, skip_first) for row in rows]
    usual_start = min(multimode(found.start for found in places if found), default=0)
    for row, found in zip(rows, places, strict=True):
        cells = row.cells[:_MOST_CELLS]
        if found is None or _has_slipped(found, cells, usual_start, table.separator):
            raise _no_position(table, row)
        with table.reading(row):
            if _is_unclear(found, cells, numbered, table.separator):
                raise InputError(f"it is not clear which of the numbers are the position. {_ADVICE}")
            sorted_rows.append(Row(row.line, _as_columns(found, cells, numbered, table.separator)))
        unlettered |= not found.lettered
    if unlettered and not table.header:
        warnings.append(f"{table.source}: with no header, latitude was taken to come before longitude.")
    sorted_rows = _with_checked_speeds(sorted_rows, table, warnings)
    return replace(table, header=_HEADER, units=None, rows=tuple(sorted_rows), notes=(*titles, *table.notes))
