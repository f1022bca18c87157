"""What the column titles of a waypoint table mean, and the position that its columns give."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from shiproute.base.errors import InputError
from shiproute.base.units import KMH_PER_KNOT, MS_PER_KNOT
from shiproute.formats.cells import Row
from shiproute.formats.table import Table, title_words
from shiproute.formats.text import quoted
from shiproute.geo.notation import angle_form, parse_latitude, parse_longitude, parse_position


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_AXIS_WORDS = {
    "latitude": _set("lat latitude latitud latitudine breite breitengrad breddegrad широта 纬度 緯度"),
    "longitude": _set(
        "lon long lng longitude longitud longitudine lange laenge langengrad lengdegrad долгота 经度 経度"
    ),
}
_LETTERS = {"latitude": ("N", "S"), "longitude": ("E", "W")}
_DEGREES = _set("d deg degs degree degrees grad")
_MINUTES = _set("m min mins minute minutes minuten")
_SECONDS = _set("sec secs second seconds")
_HEMISPHERE = _set("h hem hemi hemisphere dir direction ns ew ref sign")
_PLAIN_WORDS = (_DEGREES | _MINUTES | _SECONDS | _HEMISPHERE) | _set(
    "dd ddd dm ddm dms dec decimal n s e w north south east west wgs wgs84 84 wp wpt waypoint pos position"
)
_POSITION = _set("position pos posn coordinates coordinate coords location")
_TITLES = {
    "name": "name waypointname wpname wptname pointname waypoint towaypoint wp wpt point label port place"
    " mark nom nombre nome navn naam wegpunkt ident title description",
    "speed": "speed plannedspeed planspeed legspeed speedtonext sog spd soa stw velocity v kn kt kts knots"
    " geschwindigkeit vitesse velocidad fart",
    "geometry": "legtype geometry geometrytype leggeometry sailing sail sailmode sailingmethod rlgc gcrl"
    " leg type track tracktype line linetype method mode",
    "departure": "departure etd depart departuretime departuredate planneddeparture dep start starttime abfahrt",
    "arrival": "eta arrival arrivaltime datetime timestamp time date",
    "route": "route routename voyage voyagename",
}
_UNIT_WORDS = _set("in kn kt kts knots km h kmh kph m s ms mps mph utc gmt z lt local")
_KNOTS_PER_UNIT = {
    r"\b(km h|kmh|kph)\b": 1 / KMH_PER_KNOT,
    r"\b(m s|ms|mps)\b": 1 / MS_PER_KNOT,
    r"\bmph\b": 1.609344 / KMH_PER_KNOT,
}
# Two notations of one position agree to a minute of arc.
_SAME_POSITION_DEG = 1 / 60


def _words(title: str) -> set[str]:
    spaced = re.sub(r"(?i)^(lat|long?)(?=(deg|min|sec|hem|dd)\w*$)", r"\1 ", title)
    return set(title_words(spaced))


def _axis_of(title: str) -> str | None:
    """Return latitude, longitude, or position for a column that holds both."""
    words = _words(title)
    axes = [axis for axis, names in _AXIS_WORDS.items() if words & names]
    if len(axes) == 2 or words & {"latlon", "latlong", "latlng", "lonlat"}:
        return "position"
    return (
        axes[0] if axes else "position" if words & _POSITION and words <= _POSITION | _PLAIN_WORDS else None
    )


def is_route_header(cells: Sequence[str]) -> bool:
    """Return whether a row names the columns of a position."""
    if len(cells) > 200 or sum(angle_form(cell) is not None for cell in cells) > 1:
        return False
    titles = [cell for cell in cells if len(cell) <= 60]
    if {_axis_of(title) for title in titles} >= set(_AXIS_WORDS) or {"x", "y"} <= set(map(str.lower, titles)):
        return True
    # A title line may speak of positions too; a column title says little else.
    known = _POSITION | _PLAIN_WORDS | {"latlon", "latlong", "latlng", "lonlat"}.union(*_AXIS_WORDS.values())
    return any(_axis_of(title) == "position" and _words(title) <= known for title in titles)


def title_rank(title: str, role: str) -> int | None:
    """Return how well a title names a role, 0 being best, or None if it does not."""
    words = title_words(re.split(r"[(\[]", title)[0])
    names = _TITLES[role].split()
    for key in ("".join(words), "".join(word for word in words if word not in _UNIT_WORDS)):
        if key in names:
            return names.index(key)
    return None


def columns_for(table: Table, role: str) -> list[int]:
    """Return the columns whose titles name a role, the best first."""
    cells = table.header.cells if table.header else ()
    ranks = [(title_rank(cell, role), column) for column, cell in enumerate(cells)]
    return [column for _, column in sorted((rank, column) for rank, column in ranks if rank is not None)]


def knots_per_unit(text: str) -> float | None:
    """Return the factor to knots if the text names another unit of speed."""
    words = " ".join(title_words(text))
    return next((factor for unit, factor in _KNOTS_PER_UNIT.items() if re.search(unit, words)), None)


def _part_of(title: str) -> int:
    """Return 1 for a column of minutes, 2 for seconds, and 0 for degrees or a whole angle."""
    words = _words(title)
    if words & _DEGREES or "°" in title:
        return 0
    if words & _MINUTES or title.endswith(("'", "′")):
        return 1
    return 2 if words & _SECONDS or title.endswith(('"', "″")) else 0


@dataclass(frozen=True)
class _Coordinate:
    """The columns of one latitude or longitude: degrees, then any minutes, seconds and letter."""

    axis: str
    title: str
    columns: tuple[int, ...]

    def read(self, row: Row) -> float:
        text = " ".join(map(row.cell, self.columns)) if row.cell(self.columns[0]) else ""
        form = angle_form(text)
        if len(self.columns) > 2 and not row.cell(self.columns[1]) and form and form[1] > 1:
            raise InputError(f"the minutes of the {self.axis} are missing.")
        # Under a title such as "Longitude W", plain numbers count westwards.
        positive, negative = (_words(self.title) & side for side in self._sides())
        flip = negative and not positive and form and not form[0]
        if flip and text.startswith(("-", "−")):
            raise InputError(f"{self.axis} {text} under {quoted(self.title)} could lie on either side.")
        parse = parse_latitude if self.axis == "latitude" else parse_longitude
        return parse(f"{text} {_LETTERS[self.axis][1]}" if flip else text)

    def _sides(self) -> tuple[set[str], set[str]]:
        return ({"n", "north"}, {"s", "south"}) if self.axis == "latitude" else ({"e", "east"}, {"w", "west"})


def _holds_letters(table: Table, column: int, axis: str) -> bool:
    values = [cell.upper() for row in table.rows if (cell := row.cell(column))]
    words = (*_LETTERS[axis], *(("NORTH", "SOUTH") if axis == "latitude" else ("EAST", "WEST")))
    return sum(value in words for value in values) > len(values) / 2


def _coordinates(table: Table, axis: str, titles: list[str], merged: int) -> list[_Coordinate]:
    """Return each set of columns that gives the axis. `merged` untitled columns follow a titled one."""
    named = [column for column, title in enumerate(titles) if _axis_of(title) == axis]
    plain = [column for column in named if _words(titles[column]) <= _PLAIN_WORDS | _AXIS_WORDS[axis]]
    letter = "y" if axis == "latitude" else "x"
    named = (
        plain
        or named
        or [column for column, title in enumerate(titles) if title.lower()[:2].strip() == letter]
    )
    numeric = [column for column in named if not _holds_letters(table, column, axis)]
    parts = sorted((c for c in numeric if _part_of(titles[c])), key=lambda column: _part_of(titles[column]))
    starts = [column for column in numeric if column not in parts]
    # Beside a column of decimal degrees, the minutes belong to the nearest degrees on their left.
    owner = max((column for column in starts if parts and column < parts[0]), default=min(starts, default=0))
    found = []
    for start in starts:
        if _words(titles[start]) & {"rad", "radians"}:
            raise InputError(f"{table.source}: column {quoted(titles[start])} must be in degrees.")
        columns = [start, *range(start + 1, start + 1 + merged)] + (parts if start == owner else [])
        while (after := max(columns) + 1) < len(titles) and _part_of(titles[after]):
            if not _words(titles[after]) <= _PLAIN_WORDS:
                break
            columns.append(after)
        titled = [
            column
            for column, title in enumerate(titles)
            if column in named or "".join(title_words(title)) == "".join(_LETTERS[axis]).lower()
        ]
        beside = [c for c in (max(columns) + 1, start - 1) if c >= 0 and not _is_other(table.title(c))]
        letters = [c for c in beside + titled if c not in columns and _holds_letters(table, c, axis)]
        found.append(_Coordinate(axis, titles[start], (*dict.fromkeys(columns), *letters[:1])))
    if not found:
        raise InputError(f"{table.source}: no column gives the degrees of {axis}.")
    return found


def _is_other(title: str) -> bool:
    """Return whether a column of compass letters is about something else, such as the wind."""
    return bool(_words(title) & {"wind", "course", "heading", "swell", "current", "side", "name"})


class PositionColumns:
    """Reads the position of each row of a table with a header."""

    def __init__(self, table: Table) -> None:
        assert table.header
        width = max(len(row.cells) for row in (table.header, table.units) if row)
        titles = [table.title(column) for column in range(width)]
        axes = [_axis_of(title) for title in titles]
        self._lats: list[_Coordinate] = []
        self._lons: list[_Coordinate] = []
        if "position" in axes and not set(_AXIS_WORDS) <= set(axes):
            self.columns = [axes.index("position")]
            self._lon_first = bool(re.search(r"(?i)(lon|lng).*lat", titles[self.columns[0]]))
        else:
            # A title in a merged cell stands over empty ones, as many for the latitude as for the longitude.
            first = next((column for column, axis in enumerate(axes) if axis in _AXIS_WORDS), width)
            merged = next((count for count, cell in enumerate(table.header.cells[first + 1 :]) if cell), 0)
            self._lats = _coordinates(table, "latitude", titles, merged)
            self._lons = _coordinates(table, "longitude", titles, merged)
            self.columns = [column for found in self._lats + self._lons for column in found.columns]
        self.width = max(width, max(self.columns) + 1)

    def read(self, row: Row) -> tuple[float, float]:
        """Return the latitude and longitude of a row."""
        if not self._lats:
            return parse_position(row.cell(self.columns[0]), longitude_first=self._lon_first)
        try:
            return self._agreed(self._lats, row), self._agreed(self._lons, row)
        except InputError as error:
            lat, lon = self._lats[0], self._lons[0]
            try:
                _Coordinate(lat.axis, "", lon.columns).read(row)
                _Coordinate(lon.axis, "", lat.columns).read(row)
            except InputError:
                raise error from None
            if len(self._lats) + len(self._lons) > 2:
                raise
            raise InputError(f"{error} Are the latitude and longitude columns swapped?") from error

    @staticmethod
    def _agreed(coordinates: list[_Coordinate], row: Row) -> float:
        first, *others = coordinates
        degrees = first.read(row)
        for other in others:
            if row.cell(other.columns[0]) and abs(other.read(row) - degrees) > _SAME_POSITION_DEG:
                raise InputError(
                    f"columns {quoted(first.title)} and {quoted(other.title)} give different {first.axis}s."
                    " Keep only one."
                )
        return degrees
