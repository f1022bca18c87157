"""What the readers of all route formats return, and the steps that they share."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from itertools import pairwise
from typing import TypeVar

from shiproute.base.errors import InputError
from shiproute.base.wording import duration_text
from shiproute.formats.numbers import parse_number
from shiproute.formats.route_titles import knots_per_unit
from shiproute.formats.table import title_words
from shiproute.formats.text import clean_name, quoted
from shiproute.geo.route import (
    MAX_SPEED_KN,
    MAX_STAY_H,
    MAX_WAYPOINTS,
    MIN_SPEED_KN,
    LegGeometry,
    Route,
    Waypoint,
    checked_speed_kn,
)
from shiproute.geo.sailings import Legs

MAX_GATHERED_WAYPOINTS = 100_000
NOTHING = re.compile(r"[-–—*]*|n/?a|nan|nat|none|null|#n/a", re.IGNORECASE)

_T = TypeVar("_T")
_GEOMETRY_NAMES = {
    **dict.fromkeys(
        ("gc", "g", "greatcircle", "orthodrome", "orthodromic", "ortho", "geodesic", "grosskreis"),
        LegGeometry.GREAT_CIRCLE,
    ),
    **dict.fromkeys(
        ("rl", "r", "rhumb", "rhumbline", "loxodrome", "loxodromic", "loxo", "mercator"),
        LegGeometry.RHUMB_LINE,
    ),
}


@dataclass(frozen=True)
class RouteFile:
    """The routes of a file, at least one, and what the user should know about how they were read."""

    routes: tuple[Route, ...]
    warnings: tuple[str, ...] = ()


Unread = Callable[[], RouteFile]


def gathered(parts: Iterable[Unread], source: str, kind: str) -> RouteFile:
    """Return the routes of the files of an archive, or the sheets of a workbook. One fault does not lose them all."""
    found, errors, count = [], [], 0
    for read in parts:
        try:
            found.append(read())
        except InputError as error:
            errors.append(error)
        else:
            count += sum(len(route.waypoints) for route in found[-1].routes)
        if count > MAX_GATHERED_WAYPOINTS:
            raise InputError(f"{source}: more than the limit of {MAX_GATHERED_WAYPOINTS:,} waypoints in all.")
    if not found:
        raise errors[0]
    warnings = (*(f"{error} That {kind} was left out." for error in errors), *(w for f in found for w in f.warnings))
    return RouteFile(tuple(route for file in found for route in file.routes), warnings)


def geometry_named(text: str) -> LegGeometry | None:
    """Return the leg geometry that a word such as GC, rhumb line or Orthodrome stands for."""
    return _GEOMETRY_NAMES.get("".join(title_words(text)))


def parse_geometry(text: str) -> LegGeometry | None:
    """Return the leg geometry that a cell names, or None for an empty one."""
    if (geometry := geometry_named(text)) is None and not NOTHING.fullmatch(text):
        raise InputError(f"leg type {quoted(text)} is neither great circle (GC) nor rhumb line (RL).")
    return geometry


def parse_speed_kn(text: str, title: str = "") -> float | None:
    """Return a speed in knots, unless the text or else its title names another unit. Zero is no speed."""
    if NOTHING.fullmatch(text):
        return None
    unit = re.search(r"(?i)(kn|kts?|knots?|km/h|m/s|mph)\.?$", text)
    speed = parse_number(text[: unit.start()] if unit else text)
    if factor := knots_per_unit(unit[0] if unit else title):
        speed = round(speed * factor, 6)
    return checked_speed_kn(speed) if speed else None


def optional(parse: Callable[[str], _T], text: str, place: str, warnings: list[str]) -> _T | None:
    """Return a value that a route can do without. One that cannot be read gives a warning."""
    try:
        return parse(text) if text else None
    except InputError as error:
        warnings.append(f"{place}: a planned value was left out: {error}")
        return None


def by_leg(values: Sequence[_T | None], what: str, warnings: list[str], advice: str = "") -> list[_T | None]:
    """Return a value for each leg. The waypoint without one, first or last, shows which leg a value describes."""
    arriving, leaving = list(values[1:]), list(values[:-1])
    if arriving == leaving or values[0] is None:
        return arriving
    if values[-1] is None:
        return leaving
    warnings.append(f"{what} was taken for the leg that arrives at each waypoint.{advice}")
    return arriving


def with_geometries(waypoints: Sequence[Waypoint], geometries: Sequence[LegGeometry | None]) -> list[Waypoint]:
    """Return the waypoints with a geometry for each leg, a rhumb line where none is given."""
    return [
        replace(point, geometry=geometry or LegGeometry.RHUMB_LINE)
        for point, geometry in zip(waypoints, (None, *geometries), strict=True)
    ]


def with_stays(
    waypoints: Sequence[Waypoint], stays: Sequence[timedelta | None], source: str, warnings: list[str]
) -> list[Waypoint]:
    """Return the waypoints with the stays on the way. Time at the first and the last is no part of the voyage."""
    stays_h = [round(stay / timedelta(hours=1), 6) if stay else 0.0 for stay in stays]
    stays_h = [stay_h if 0 < index < len(stays) - 1 else 0.0 for index, stay_h in enumerate(stays_h)]
    if not all(0 <= stay_h <= MAX_STAY_H for stay_h in stays_h):
        warnings.append(f"{source}: a stay that is negative, or over {MAX_STAY_H:,} h, was left out.")
        stays_h = [stay_h if 0 <= stay_h <= MAX_STAY_H else 0.0 for stay_h in stays_h]
    if any(stays_h):
        warnings.append(f"{source}: the ship stays {duration_text(sum(stays_h))} on the way, with no damage.")
    return [replace(point, stay_h=stay_h) for point, stay_h in zip(waypoints, stays_h, strict=True)]


def check_waypoint_count(count: int, source: str, least: int = 2) -> None:
    """Refuse a route that is too short to sail, or too long to work on."""
    if count > MAX_WAYPOINTS:
        raise InputError(f"{source}: {count:,} waypoints are more than the limit of {MAX_WAYPOINTS:,}.")
    if count < least:
        found = "only one waypoint" if count else "no waypoints"
        raise InputError(f"{source}: {found} found. A route needs two or more.")


def leg_speeds_kn(route: Route) -> list[float | None]:
    """Return the planned speed of each leg: its own, or else the route's."""
    return [point.speed_kn or route.speed_kn for point in route.waypoints[1:]]


def shared_speed_kn(speeds_kn: Sequence[float | None]) -> float | None:
    """Return the speed that all legs have, if they do."""
    return speeds_kn[0] if len(set(speeds_kn)) == 1 else None


def speeds_from_times(
    waypoints: Sequence[Waypoint],
    speeds_kn: Sequence[float | None],
    arrivals: Sequence[datetime | None],
    departures: Sequence[datetime | None],
) -> list[float | None]:
    """Return the speeds of the legs, with gaps filled by what meets the times at the waypoints.

    Legs between two known times share one speed. Times that no ship could keep leave the gap open.
    """
    speeds = list(speeds_kn)
    if all(speeds) or not (any(arrivals) or any(departures)):
        return speeds
    lengths_nm = Legs(waypoints).length_nm.tolist()
    known = [index for index in range(len(waypoints)) if arrivals[index] or departures[index]]
    for start, end in pairwise(known):
        left, arrived = departures[start] or arrivals[start], arrivals[end] or departures[end]
        assert left and arrived
        legs = range(start, end)
        hours = (arrived - left).total_seconds() / 3600
        hours -= sum(lengths_nm[leg] / speed for leg in legs if (speed := speeds[leg]))
        gaps = [leg for leg in legs if speeds[leg] is None]
        speed_kn = round(sum(lengths_nm[leg] for leg in gaps) / hours, 2) if hours > 0 else 0.0
        if MIN_SPEED_KN <= speed_kn <= MAX_SPEED_KN:
            for leg in gaps:
                speeds[leg] = speed_kn
    return speeds


def assemble_route(
    name: str,
    waypoints: Sequence[Waypoint],
    speeds_kn: Sequence[float | None],
    departure: datetime | None,
    source: str,
    warnings: list[str],
) -> Route:
    """Return the route with one speed for each leg. A speed that all share becomes the route's."""
    shared = shared_speed_kn(speeds_kn)
    if any(speeds_kn) and not all(speeds_kn):
        missing = list(speeds_kn).count(None)
        warnings.append(f"{source}: no speed is given for {missing} of the {len(speeds_kn)} legs.")
    points = tuple(
        replace(point, name=clean_name(point.name), speed_kn=None if shared else speed_kn)
        for point, speed_kn in zip(waypoints, (None, *speeds_kn), strict=True)
    )
    return Route(clean_name(name), points, shared, departure)
