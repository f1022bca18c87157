"""What the column titles of a waypoint table mean."""

import re
from collections.abc import Sequence
from functools import lru_cache

from shiproute.base.units import KMH_PER_KNOT, MS_PER_KNOT
from shiproute.formats.table import Table, title_words
from shiproute.geo.notation import angle_form


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


LATITUDE, LONGITUDE, POSITION = "latitude", "longitude", "position"
DEGREES, MINUTES, SECONDS = range(3)

_AXIS_WORDS = {
    LATITUDE: _set("lat latitude latitud latitudine breite breitengrad breddegrad широта 纬度 緯度"),
    LONGITUDE: _set("lon long lng longitude longitud longitudine lange laenge langengrad lengdegrad долгота 经度 経度"),
}
_BOTH_AXES = _set("latlon latlong latlng lonlat")
_POSITION_WORDS = _set("position pos posn coordinates coordinate coords location")
_PART_WORDS = (
    _set("d deg degs degree degrees grad"),
    _set("m min mins minute minutes minuten"),
    _set("sec secs second seconds"),
)
_PLAIN_WORDS = _set(
    "h hem hemi hemisphere dir direction ns ew ref sign n s e w north south east west"
    " dd ddd dm ddm dms dec decimal wgs wgs84 84 wp wpt waypoint"
).union(_BOTH_AXES, _POSITION_WORDS, *_PART_WORDS, *_AXIS_WORDS.values())

# The titles of each role without their spaces, the most telling first.
_TITLES = {
    "name": "name waypointname wpname wptname pointname waypoint towaypoint wp wpt point label port place"
    " mark nom nombre nome navn naam wegpunkt ident title description",
    "speed": "speed plannedspeed planspeed legspeed shipspeed vesselspeed servicespeed avgspeed averagespeed"
    " speedoverground sog spd soa stw velocity v kn kt kts knots geschwindigkeit vitesse velocidad fart",
    "geometry": "legtype geometry geometrytype leggeometry sailing sailingmethod rlgc gcrl",
    "great circle": "greatcircle gc orthodrome",
    "departure": "departure etd depart departuretime departuredate planneddeparture dep start starttime abfahrt",
    "arrival": "eta arrival arrivaltime datetime timestamp time date",
    "route": "route routename voyage voyagename",
    "fix time": "basedatetime datetime timestamp dateandtime datetimeofreport reportdatetime positiontime fixtime"
    " positiontimestamp timestampposition datetimestamp msgtime reporttime time reportdate noondate date"
    " unixtime epoch utc gmt zeit datum",
    "stay": "stay stayhours stayhrs staydays staymin stayminutes portstay staytime",
    "zone": "zone timezone zd zonedescription tz offset utcoffset",
    "ship": "mmsi imo imonumber vesselid shipid",
    "ship name": "vesselname shipname vessel ship",
}
_QUALIFIERS = _set("in kn kt kts knots km h kmh kph m s ms mps mph utc gmt z lt local to next wp")
_KNOTS_PER_UNIT = {
    r"\b(km h|kmh|kph)\b": 1 / KMH_PER_KNOT,
    r"\b(m s|ms|mps)\b": 1 / MS_PER_KNOT,
    r"\bmph\b": 1.609344 / KMH_PER_KNOT,
}


@lru_cache(maxsize=256)
def words_of(title: str) -> frozenset[str]:
    """Return the words of a title, with run-together ones such as LATDEG taken apart."""
    return frozenset(title_words(re.sub(r"(?i)^(lat|long?)(?=(deg|min|sec|hem|dd)\w*$)", r"\1 ", title[:100])))


def is_plain(title: str) -> bool:
    """Return whether a title speaks of nothing but a position, unlike Long name or Lat error."""
    return words_of(title) <= _PLAIN_WORDS


def axis_of(title: str) -> str | None:
    """Return LATITUDE, LONGITUDE, or POSITION for a column that holds both."""
    words = words_of(title)
    axes = [axis for axis, names in _AXIS_WORDS.items() if words & names]
    if len(axes) == 1:
        return axes[0]
    return POSITION if (axes or words & (_BOTH_AXES | _POSITION_WORDS)) and is_plain(title) else None


def part_of(title: str) -> int:
    """Return MINUTES, SECONDS, or DEGREES, which also stands for a whole angle."""
    for part, marks in enumerate(("°º", "'′", '"″')):
        if words_of(title) & _PART_WORDS[part] or any(mark in title for mark in marks):
            return part
    return DEGREES


def is_route_header(cells: Sequence[str]) -> bool:
    """Return whether a row names the columns of a position."""
    if len(cells) > 200 or sum(angle_form(cell) is not None for cell in cells) > 1:
        return False
    axes = {axis_of(cell) for cell in cells}
    if POSITION in axes and any(re.search(r"[0-9]\W*[NS]", cell) for cell in cells):
        return False  # A waypoint that is called Position.
    return POSITION in axes or {LATITUDE, LONGITUDE} <= axes or {"x", "y"} <= set(map(str.lower, cells))


@lru_cache(maxsize=2048)
def title_rank(title: str, role: str) -> int | None:
    """Return how well a title names a role, 0 being best, or None if it does not."""
    words = title_words(re.split(r"[(\[]", title[:100])[0])
    names = _TITLES[role].split()
    for key in ("".join(words), "".join(word for word in words if word not in _QUALIFIERS)):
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
