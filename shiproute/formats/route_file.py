"""What the readers of all route formats return, and the steps that they share."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import pairwise

from shiproute.base.errors import InputError
from shiproute.formats.table import title_words
from shiproute.formats.text import clean_name
from shiproute.geo.route import MAX_SPEED_KN, MAX_WAYPOINTS, MIN_SPEED_KN, LegGeometry, Route, Waypoint
from shiproute.geo.sailings import Legs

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


def geometry_named(text: str) -> LegGeometry | None:
    """Return the leg geometry that a word such as GC, rhumb line or Orthodrome stands for."""
    return _GEOMETRY_NAMES.get("".join(title_words(text)))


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
