"""The position that the columns of a waypoint table give: in one cell, in two, or in up to eight."""

import re
from dataclasses import dataclass, replace

from shiproute.base.errors import InputError
from shiproute.formats.cells import Row
from shiproute.formats.route_titles import (
    DEGREES,
    LATITUDE,
    LONGITUDE,
    POSITION,
    SECONDS,
    axis_of,
    is_plain,
    part_of,
    words_of,
)
from shiproute.formats.table import Table, title_words
from shiproute.formats.text import quoted
from shiproute.geo.notation import angle_form, parse_latitude, parse_longitude, parse_position

_SIDES = {LATITUDE: ({"n", "north"}, {"s", "south"}), LONGITUDE: ({"e", "east"}, {"w", "west"})}
_HEMISPHERE_TITLES = ("ns", "ew", "hem", "hemi", "hemisphere")
_OTHER_DIRECTIONS = {"wind", "course", "heading", "swell", "current", "side", "name"}
_MOST_COLUMNS = 6
# Two notations of one position agree to a minute of arc.
_SAME_POSITION_DEG = 1 / 60


@dataclass(frozen=True)
class _Coordinate:
    """The columns of one latitude or longitude: degrees, any minutes and seconds, and any letter."""

    axis: str
    title: str
    numbers: tuple[int, ...]
    letter: int | None = None

    def read(self, row: Row) -> float:
        parse = parse_latitude if self.axis == LATITUDE else parse_longitude
        cells = [row.cell(column) for column in self.numbers]
        if not cells[0]:
            return parse("")
        if len(cells) > 1 and not cells[1]:
            raise InputError(f"the minutes of the {self.axis} are missing.")
        text = " ".join(cells).strip()
        if self.letter is not None:
            if not row.cell(self.letter) and parse(text) > 0:
                raise InputError(f"{self.axis} {text} lacks the hemisphere letter that other rows have.")
            return parse(f"{text} {row.cell(self.letter)}")
        # Under a title such as "Longitude W", plain numbers count westwards.
        positive, negative = (words_of(self.title) & side for side in _SIDES[self.axis])
        if negative and not positive and not words_of(self.title) & {"d", "m"}:
            form = angle_form(text)
            if form and not form[0]:
                if text.startswith(("-", "−")):
                    raise InputError(f"{self.axis} {text} under {quoted(self.title)} could lie on either side.")
                text += " " + min(negative)
        return parse(text)


class _Layout:
    """Finds the columns of each coordinate from their titles, and those of letters from their cells."""

    def __init__(self, table: Table) -> None:
        assert table.header
        self._table, self._header = table, table.header
        width = max(len(row.cells) for row in (table.header, table.units) if row)
        self.titles = [table.title(column) for column in range(width)]
        self.axes = [axis_of(title) for title in self.titles]
        # A title in a merged cell stands over empty ones, as many for the latitude as for the longitude.
        first = next((column for column, axis in enumerate(self.axes) if axis in _SIDES), width)
        self._merged = next((count for count, cell in enumerate(self._header.cells[first + 1 :]) if cell), 0)

    def cells(self, column: int) -> list[str]:
        return [cell for row in self._table.rows if (cell := row.cell(column))]

    def _holds_letters(self, column: int, axis: str) -> bool:
        cells = self.cells(column)
        letters = set.union(*_SIDES[axis])
        return sum(cell.lower() in letters for cell in cells) > len(cells) / 2

    def _named(self, axis: str) -> list[int]:
        named = [column for column, found in enumerate(self.axes) if found == axis]
        letter = "y" if axis == LATITUDE else "x"
        return (
            [column for column in named if is_plain(self.titles[column])]
            or named
            or [column for column, cell in enumerate(self._header.cells) if cell.lower() == letter]
        )

    def _further_parts(self, start: int, last: int, axis: str) -> list[int]:
        """Return the columns of minutes and seconds that follow without naming the axis again."""
        columns = []
        for column in range(last + 1, last + 3):
            title = self._table.title(column)
            merged = column <= start + self._merged and not self._header.cell(column)
            titled = part_of(title) != DEGREES and is_plain(title) and not axis_of(title)
            if not (merged or titled) or not self.cells(column) or self._holds_letters(column, axis):
                break
            columns.append(column)
        return columns

    def _letter_column(self, numbers: list[int], axis: str) -> int | None:
        own_title = "ns" if axis == LATITUDE else "ew"
        titled = [c for c, title in enumerate(self.titles) if "".join(title_words(title)) == own_title]
        for column in (max(numbers) + 1, numbers[0] - 1, *self._named(axis), *titled):
            about_this = column >= 0 and not words_of(self._table.title(column)) & _OTHER_DIRECTIONS
            if about_this and self._holds_letters(column, axis):
                return column
        return None

    def coordinates(self, axis: str) -> list[_Coordinate]:
        """Return each set of columns that gives the axis."""
        if len(self._named(axis)) > _MOST_COLUMNS:
            raise InputError(f"{self._table.source}: {len(self._named(axis))} columns hold a {axis}. Keep one.")
        numeric = [column for column in self._named(axis) if not self._holds_letters(column, axis)]
        part = {column: part_of(self.titles[column]) for column in numeric}
        if any(part.values()):  # After lat_d and lat_m, the s of lat_s is not south.
            part |= {c: SECONDS for c in numeric if title_words(self.titles[c])[1:] == ("s",)}
        parts = sorted((column for column in numeric if part[column]), key=part.__getitem__)
        starts = [column for column in numeric if not part[column]]
        if not starts:
            raise InputError(f"{self._table.source}: no column gives the degrees of {axis}.")
        # Beside a column of decimal degrees, the minutes belong to the nearest degrees on their left.
        owner = max((column for column in starts if parts and column < parts[0]), default=starts[0])
        found = []
        for start in starts:
            if words_of(self.titles[start]) & {"rad", "radians"}:
                raise InputError(f"{self._table.source}: {quoted(self.titles[start])} must be in degrees.")
            numbers = [start, *(parts if start == owner else ())]
            numbers += self._further_parts(start, max(numbers), axis)
            found.append(_Coordinate(axis, self.titles[start], tuple(numbers), self._letter_column(numbers, axis)))
        # A column that was left empty in favour of another notation says nothing.
        return [one for one in found if self.cells(one.numbers[0])] or found


class PositionColumns:
    """Reads the position of each row of a table with a header."""

    def __init__(self, table: Table) -> None:
        layout = _Layout(table)
        self._lats: list[_Coordinate] = []
        self._lons: list[_Coordinate] = []
        if POSITION in layout.axes and not set(_SIDES) <= set(layout.axes):
            self.columns = [layout.axes.index(POSITION)]
            self._lon_first = bool(re.search(r"(?i)(lon|lng).*lat", layout.titles[self.columns[0]]))
        else:
            self._lats, self._lons = layout.coordinates(LATITUDE), layout.coordinates(LONGITUDE)
            both = self._lats + self._lons
            self.columns = [c for one in both for c in (*one.numbers, one.letter) if c is not None]
            if len(self._lats[0].numbers) != len(self._lons[0].numbers):
                raise InputError(
                    f"{table.source}: latitude and longitude have different numbers of columns."
                    " Title them like Lat deg, Lat min, Lon deg, Lon min."
                )
        for column, title in enumerate(layout.titles):
            unused = column not in self.columns and "".join(title_words(title)) in _HEMISPHERE_TITLES
            if unused and layout.cells(column):
                raise InputError(f"{table.source}: column {quoted(title)} must hold N or S, or else E or W.")
        self.width = max(len(layout.titles), max(self.columns) + 1)

    def read(self, row: Row) -> tuple[float, float]:
        """Return the latitude and longitude of a row."""
        if not self._lats:
            return parse_position(row.cell(self.columns[0]), longitude_first=self._lon_first)
        try:
            lat, lon = self._lats[0].read(row), self._lons[0].read(row)
        except InputError as error:
            if not self._fits_swapped(row):
                raise
            raise InputError(f"{error} Are the latitude and longitude columns swapped?") from error
        for degrees, (first, *others) in ((lat, self._lats), (lon, self._lons)):
            for other in others:
                if row.cell(other.numbers[0]) and abs(other.read(row) - degrees) > _SAME_POSITION_DEG:
                    raise InputError(
                        f"columns {quoted(first.title)} and {quoted(other.title)} give different"
                        f" {first.axis}s. Keep only one."
                    )
        return lat, lon

    def _fits_swapped(self, row: Row) -> bool:
        try:
            replace(self._lons[0], axis=LATITUDE, title="").read(row)
            replace(self._lats[0], axis=LONGITUDE, title="").read(row)
        except InputError:
            return False
        return True
