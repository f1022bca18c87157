"""The lines and points of a map file, KML or GeoJSON, as routes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta
from functools import lru_cache, partial
from itertools import islice, pairwise

from shiproute.base.errors import InputError
from shiproute.formats.numbers import is_number, parse_number
from shiproute.formats.route_titles import title_rank
from shiproute.formats.routes.map_drawing import DRAWN_KEY, drawn_line
from shiproute.formats.routes.route_file import (
    NOTHING,
    RouteFile,
    assemble_route,
    by_leg,
    check_waypoint_count,
    geometry_named,
    optional,
    parse_speed_kn,
    speeds_from_times,
    with_geometries,
    with_stays,
)
from shiproute.formats.routes.sailed_track import MAX_FIXES, Fix, UntimelyError, sailed_route
from shiproute.formats.table import title_words
from shiproute.formats.text import quoted
from shiproute.formats.times import parse_time
from shiproute.geo.notation import parse_latitude, parse_longitude
from shiproute.geo.route import MAX_STAY_H, Route, Waypoint

MAX_ROUTES = 1_000

_ORDER_KEYS = {"seq", "sequence", "order", "waypointnumber", "wpno", "wptno", "routepointid"}
_ROLES = ("name", "route", "speed", "geometry", "departure", "arrival", "fix time", "stay")
_MOST_PROPERTIES = 20
_SAME_PLACE_DEG = 2e-5
_SPEED_UNIT = re.compile(r"(?i)(?<![a-z])(kn|kts?|knots?|km.?h|kph|m.?s|mps|mph)(?![a-z])")


@dataclass(frozen=True, slots=True)
class Mark:
    """A position, what the file says of it, and where: the line in KML, the feature's number in GeoJSON."""

    lat: float
    lon: float
    place: str
    line: int
    properties: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Line:
    """Marks in order. Its properties hold for all its legs."""

    marks: Sequence[Mark]
    properties: dict[str, str]


def mark_at(coordinates: Sequence[str], place: str, line: int, properties: dict[str, str]) -> Mark:
    """Return the mark at a longitude and a latitude, in that order."""
    lon, lat = (*coordinates, "", "")[:2]
    try:
        if is_number(lat) and is_number(lon):
            north, east = parse_number(lat), parse_number(lon)
            if abs(north) > 90 or abs(east) > 720:
                swapped = abs(east) <= 90 and abs(north) <= 360
                advice = "Longitude must come first." if swapped else "Export it in degrees on WGS 84."
                raise InputError(f"{east:g}, {north:g} is not a longitude and a latitude. {advice}")
            # Web maps count on past 180° as the globe is turned.
            return Mark(north, east if -180 <= east < 180 else (east + 180) % 360 - 180, place, line, properties)
        return Mark(parse_latitude(lat), parse_longitude(lon), place, line, properties)
    except InputError as error:
        raise InputError(f"{place}: {error}") from error


def check_mark_count(count: int, source: str) -> None:
    """Refuse more positions than a track may have, before they are read."""
    if count > MAX_FIXES:
        raise InputError(f"{source}: more than the limit of {MAX_FIXES:,} positions.")


@lru_cache(maxsize=1024)
def _tells(key: str) -> bool:
    is_known = key == DRAWN_KEY or "".join(title_words(key[:100])) in _ORDER_KEYS
    return is_known or any(title_rank(key, role) is not None for role in _ROLES)


def telling(properties: dict[str, str]) -> dict[str, str]:
    """Return the few properties that bear on a route."""
    return dict(islice(((key, text) for key, text in properties.items() if _tells(key)), _MOST_PROPERTIES))


def _entry(properties: dict[str, str], *roles: str) -> tuple[str, str]:
    """Return the key and the value of the filled property that best names one of the roles."""
    for role in roles:
        ranked = [(rank, key) for key in properties if (rank := title_rank(key, role)) is not None]
        for _, key in sorted(ranked):
            if role == "name" or not NOTHING.fullmatch(properties[key]):
                return key, properties[key]
    return "", ""


def _name(properties: dict[str, str], *roles: str) -> str:
    key, name = _entry(properties, *roles, "name")
    return "" if key.lower() == "description" else name


def _meet(one: Mark, other: Mark) -> bool:
    return max(abs(one.lat - other.lat), abs((one.lon - other.lon + 180) % 360 - 180)) < _SAME_PLACE_DEG


def joined(pieces: Sequence[Sequence[Mark]]) -> list[list[Mark]]:
    """Return the pieces of one feature, each joined to the one before if it begins where that ends."""
    lines: list[list[Mark]] = []
    for piece in filter(None, pieces):
        if lines and _meet(lines[-1][-1], piece[0]):
            lines[-1] += piece[1:]
        elif lines and min(abs(lines[-1][-1].lon), abs(piece[0].lon)) > 170 and lines[-1][-1].lon * piece[0].lon < 0:
            lines[-1] += piece  # Cut at the date line, with no point on it.
        else:
            lines.append(list(piece))
    return lines


def _time(text: str) -> datetime:
    if re.fullmatch(r"[0-9]{9,10}|1[0-9]{12}", text):
        return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=int(text) / (1000 if len(text) > 10 else 1))
    return parse_time(text)


def _speed_kn(properties: dict[str, str], place: str, source: str, warnings: list[str]) -> float | None:
    key, text = _entry(properties, "speed")
    if text.startswith("-"):  # Routing programs write -99 where there is no leg.
        return None
    speed_kn = optional(partial(parse_speed_kn, title=key), text, place, warnings)
    if speed_kn and not _SPEED_UNIT.search(" ".join((*title_words(key), text))):
        warnings.append(f"{source}: {quoted(key)} has no unit, and was taken as knots.")
    return speed_kn


def _stay(text: str) -> timedelta:
    return timedelta(hours=max(-1, min(parse_number(text), MAX_STAY_H + 1)))


def _stay_text(properties: dict[str, str]) -> str:
    in_hours = (key for key in properties if title_words(key) in (("stay", "h"), ("stay", "hours")))
    return next((properties[key] for key in in_hours), "")


def _route(line: Line, default_name: str, source: str, warnings: list[str]) -> Route:
    marks, name = line.marks, _name(line.properties, "route") or default_name

    def times(*roles: str) -> list[datetime | None]:
        return [optional(_time, _entry(mark.properties, *roles)[1], mark.place, warnings) for mark in marks]

    if not _entry(marks[0].properties, "arrival", "fix time")[1]:
        check_waypoint_count(len(marks), source)  # Only a timed track may be longer.
    names = [_name(mark.properties) for mark in marks]
    geometries = [geometry_named(_entry(mark.properties, "geometry")[1]) for mark in marks]
    arrivals, departures = times("arrival", "fix time"), times("departure")
    is_plan = any(geometries) or any(departures) or any("eta" in map(str.lower, m.properties) for m in marks[:2])
    if not is_plan and all(arrivals):
        fixes = [Fix(t, m.lat, m.lon, text, m.line) for t, m, text in zip(arrivals, marks, names, strict=True) if t]
        try:
            return sailed_route(fixes, name, source, warnings)
        except UntimelyError:
            warnings.append(f"{source}: no ship could keep the times of its positions, so they were not used.")
            arrivals = [None] * len(marks)
    check_waypoint_count(len(marks), source)
    usual = geometry_named(_entry(line.properties, "geometry")[1])
    waypoints = with_geometries(
        [Waypoint(mark.lat, mark.lon, text) for mark, text in zip(marks, names, strict=True)],
        [geometry or usual for geometry in by_leg(geometries, f"{source}: the leg type", warnings)],
    )
    stays = [
        etd - eta if eta and etd else optional(_stay, _stay_text(mark.properties), mark.place, warnings)
        for mark, eta, etd in zip(marks, arrivals, departures, strict=True)
    ]
    waypoints = with_stays(waypoints, stays, source, warnings)
    usual_kn = _speed_kn(line.properties, source, source, warnings)
    stated_kn = [_speed_kn(mark.properties, mark.place, source, warnings) for mark in marks]
    speeds_kn = [speed_kn or usual_kn for speed_kn in by_leg(stated_kn, f"{source}: the speed", warnings)]
    speeds_kn = speeds_from_times(waypoints, speeds_kn, arrivals, departures)
    departure = (
        departures[0] or arrivals[0] or optional(_time, _entry(line.properties, "departure")[1], source, warnings)
    )
    return assemble_route(name, waypoints, speeds_kn, departure, source, warnings)


def _in_order(points: Sequence[Mark]) -> Sequence[Mark]:
    """Return the points by their numbers if they have any, since a GIS keeps no order of its own."""
    for key in points[0].properties:
        numbers = [point.properties.get(key, "") for point in points]
        if "".join(title_words(key)) in _ORDER_KEYS and all(
            re.fullmatch(r"[0-9]{1,9}(\.[0-9]*)?", text) for text in numbers
        ):
            return sorted(points, key=lambda point: float(point.properties[key]))
    return points


def _spot(mark: Mark) -> tuple[int, int]:
    return round(mark.lat * 1e4), round(mark.lon * 1e4)


def _described(line: Line, by_spot: dict[tuple[int, int], list[Mark]]) -> Line:
    """Return the line with the names and values of the points that lie on its corners."""
    marks, visits = [], dict[tuple[int, int], int]()
    for mark in line.marks:
        north, east = _spot(mark)
        around = ((north + up, east + right) for up in (0, -1, 1) for right in (0, -1, 1))
        if spot := next((spot for spot in around if spot in by_spot), None):
            # A round trip passes one place twice, and may have a point for each time.
            visits[spot] = min(visits.get(spot, -1) + 1, len(by_spot[spot]) - 1)
            mark = replace(mark, properties=by_spot[spot][visits[spot]].properties | mark.properties)
        marks.append(mark)
    return replace(line, marks=marks)


def _legs_joined(lines: Sequence[Line]) -> Sequence[Line]:
    """Return one line in place of a chain in which every leg is a feature of its own."""
    are_legs = len(lines) > 1 and all(len(line.marks) == 2 for line in lines)
    if not are_legs or not all(_meet(one.marks[1], other.marks[0]) for one, other in pairwise(lines)):
        return lines
    marks = [lines[0].marks[0]]
    for line in lines:
        leg = dict(_entry(line.properties, role) for role in ("speed", "geometry"))
        marks.append(replace(line.marks[1], properties=leg | line.marks[1].properties))
    return [Line(marks, dict(_entry(lines[0].properties, role) for role in ("route", "departure")))]


def _own_route(line: Line, points: Sequence[Mark], name: str, source: str, warnings: list[str]) -> Route | None:
    """Return the route of our own export, whose line only draws the legs, unless someone has changed that line."""
    if len(points) < 2:
        return None
    told: list[str] = []
    route = _route(replace(line, marks=_in_order(points)), name, source, told)
    drawn = [Mark(lat, lon, "", 0) for piece in drawn_line(route) for lon, lat in piece]
    ours, theirs = ([m for before, m in pairwise(marks) if not _meet(before, m)] for marks in (drawn, line.marks))
    if len(ours) == len(theirs) and all(map(_meet, ours, theirs)):
        warnings += told
        return route
    warnings.append(f"{source}: its line no longer follows its waypoints, so the line was read.")
    return None


def routes_on_map(lines: Sequence[Line], groups: Sequence[Line], source: str, default_name: str) -> RouteFile:
    """Return a route for each line; failing those, for each group of points."""
    warnings: list[str] = []
    points = [mark for group in groups for mark in group.marks]
    if any(len(line.marks) < 2 for line in lines):
        warnings.append(f"{source}: a line with fewer than two points was left out.")
    lines = [line for line in lines if len(line.marks) >= 2]
    if len(lines) == 1 and DRAWN_KEY in lines[0].properties:
        if route := _own_route(lines[0], points, default_name, source, warnings):
            return RouteFile((route,), tuple(warnings))
        points = [replace(point, properties={"name": _name(point.properties)}) for point in points]
    if lines:
        by_spot: dict[tuple[int, int], list[Mark]] = {}
        for point in points:
            by_spot.setdefault(_spot(point), []).append(point)
        lines = [_described(line, by_spot) if points else line for line in _legs_joined(lines)]
    elif len(points) >= 2:
        if not all(len(group.marks) >= 2 for group in groups):
            groups = [Line(points, {})]
        lines = [replace(group, marks=_in_order(group.marks)) for group in groups]
        warnings.append(f"{source}: it has no line, so its points were joined in order.")
    else:
        raise InputError(f"{source}: it holds no line, and fewer than two points. Areas are not routes.")
    if len(lines) > MAX_ROUTES:
        raise InputError(f"{source}: {len(lines):,} lines are more than the limit of {MAX_ROUTES:,} routes.")
    names = [f"{default_name} {index + 1}" for index in range(len(lines))] if len(lines) > 1 else [default_name]
    routes = tuple(_route(line, name, source, warnings) for line, name in zip(lines, names, strict=True))
    return RouteFile(routes, tuple(warnings))
