"""A route as map programs draw it: a line that follows the legs, and a point with the plan at each waypoint."""

import numpy as np

from shiproute.formats.routes.route_file import leg_speeds_kn, shared_speed_kn
from shiproute.formats.text import clean_name
from shiproute.formats.times import iso_time
from shiproute.geo.route import Route
from shiproute.geo.sailings import Legs

# Marks the line of an export, whose corners between the waypoints are not waypoints.
DRAWN_KEY = "drawn_through_waypoints"

_SPACING_NM = 100.0
_MOST_ADDED_POINTS = 10_000

Properties = dict[str, str | float]


def _along_legs(route: Route) -> list[tuple[float, float]]:
    """Map programs join two points as they choose, so long legs get points in between."""
    legs = Legs(route.waypoints)
    spacing_nm = max(_SPACING_NM, float(legs.length_nm.sum()) / _MOST_ADDED_POINTS)
    line = [(route.waypoints[0].lon, route.waypoints[0].lat)]
    for leg, end in enumerate(route.waypoints[1:]):
        if (pieces := int(np.ceil(legs.length_nm[leg] / spacing_nm))) > 1:
            lat, lon, _ = legs.at(np.full(pieces - 1, leg), np.arange(1, pieces) / pieces)
            line += zip(lon.round(6).tolist(), lat.round(6).tolist(), strict=True)
        line.append((end.lon, end.lat))
    return line


def drawn_line(route: Route) -> list[list[tuple[float, float]]]:
    """Return the longitudes and latitudes of the track, cut into pieces at the date line as RFC 7946 asks."""
    first, *others = _along_legs(route)
    pieces = [[first]]
    for lon, lat in others:
        lon_before, lat_before = pieces[-1][-1]
        if abs(lon - lon_before) > 180:
            edge = 180.0 if lon_before > 0 else -180.0
            share = (edge - lon_before) / (lon + 2 * edge - lon_before or 1)
            crossing = round(lat_before + share * (lat - lat_before), 6)
            pieces[-1].append((edge, crossing))
            pieces.append([(-edge, crossing)])
        pieces[-1].append((lon, lat))
    return pieces


def line_properties(route: Route) -> Properties:
    """Return what holds for the whole route."""
    properties: Properties = {"name": clean_name(route.name), DRAWN_KEY: "yes"}
    if speed_kn := shared_speed_kn(leg_speeds_kn(route)):
        properties["speed_kn"] = speed_kn
    if route.departure:
        properties["departure"] = iso_time(route.departure)
    return properties


def point_properties(route: Route) -> list[Properties]:
    """Return what holds for each waypoint, and for the leg that arrives there."""
    points: list[Properties] = []
    speeds_kn = leg_speeds_kn(route)
    own_kn = [None] * len(speeds_kn) if shared_speed_kn(speeds_kn) else speeds_kn
    for number, (point, speed_kn) in enumerate(zip(route.waypoints, (None, *own_kn), strict=True), start=1):
        leg = {"leg_type": point.geometry.replace("_", " ") if number > 1 else None, "speed_kn": speed_kn}
        given = {key: value for key, value in (leg | {"stay_h": point.stay_h}).items() if value}
        points.append({"name": clean_name(point.name), "sequence": number, **given})
    return points
