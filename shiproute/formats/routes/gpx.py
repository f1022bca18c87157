"""GPX 1.0 and 1.1, with OpenCPN's planned speeds and departure."""

from shiproute.base.errors import InputError
from shiproute.formats.numbers import decimal_text, parse_number
from shiproute.formats.routes.route_file import (
    RouteFile,
    assemble_route,
    check_waypoint_count,
    geometry_named,
    leg_speeds_kn,
    optional,
    parse_speed_kn,
    shared_speed_kn,
)
from shiproute.formats.routes.sailed_track import Fix, UntimelyError, sailed_route
from shiproute.formats.times import iso_time, parse_time
from shiproute.formats.xml_tree import XML_DECLARATION, Element, escaped
from shiproute.geo.notation import parse_latitude, parse_longitude
from shiproute.geo.route import LegGeometry, Route, Waypoint, checked_utc

_NAMESPACES = (
    'xmlns="http://www.topografix.com/GPX/1/1" xmlns:opencpn="http://www.opencpn.org"'
    ' xmlns:shiproute="urn:shiproute:gpx:1"'
)


def _waypoint(point: Element, source: str) -> Waypoint:
    try:
        lat, lon = parse_latitude(point.get("lat")), parse_longitude(point.get("lon"))
    except InputError as error:
        raise InputError(f"{source}, line {point.line}: {error}") from error
    geometry = geometry_named(point.get("extensions", "leg", "geometry")) or LegGeometry.RHUMB_LINE
    try:
        stay_h = parse_number(point.get("extensions", "stay", "hours") or "0")
        return Waypoint(lat, lon, point.text_at("name"), geometry, stay_h=stay_h)
    except InputError as error:
        raise InputError(f"{source}, line {point.line}: {error}") from error


def _sailed(points: list[Element], name: str, source: str, warnings: list[str]) -> Route | None:
    """Return a track as it was sailed, if it has times that a ship could keep."""
    timed = [point for point in points if point.text_at("time")]
    if not timed:
        return None
    if len(timed) < max(2, 0.8 * len(points)):
        warnings.append(f"{source}: only {len(timed):,} of {len(points):,} points have a time, so none was used.")
        return None
    fixes = []
    for point in timed:
        try:
            time = checked_utc(parse_time(point.text_at("time")))
            lat, lon = parse_latitude(point.get("lat")), parse_longitude(point.get("lon"))
        except InputError as error:
            raise InputError(f"{source}, line {point.line}: {error}") from error
        fixes.append(Fix(time, lat, lon, point.text_at("name"), point.line))
    try:
        route = sailed_route(fixes, name, source, warnings)
    except UntimelyError as error:  # A track that was drawn has the times of the drawing.
        warnings.append(f"{error} The track's times were not used.")
        return None
    if len(timed) < len(points):
        warnings.append(
            f"{source}: {len(points) - len(timed):,} of the track's points have no time, and were left out."
        )
    return route


def _route(holder: Element, points: list[Element], source: str, name: str, warnings: list[str]) -> Route:
    if holder.name == "trk" and (sailed := _sailed(points, holder.text_at("name") or name, source, warnings)):
        return sailed
    check_waypoint_count(len(points), source)
    waypoints = [_waypoint(point, source) for point in points]
    place = f"{source}, line {holder.line}"
    usual_kn = optional(parse_speed_kn, holder.text_at("extensions", "planned_speed"), place, warnings)
    departure = optional(parse_time, holder.text_at("extensions", "planned_departure"), place, warnings)
    stated = ((p.get("extensions", "rte_properties", "planned_speed"), f"{source}, line {p.line}") for p in points[1:])
    speeds_kn = [optional(parse_speed_kn, text, place, warnings) or usual_kn for text, place in stated]
    return assemble_route(holder.text_at("name") or name, waypoints, speeds_kn, departure, source, warnings)


def read_gpx(root: Element, source: str, default_name: str) -> RouteFile:
    """Return the routes of a GPX document; failing those its tracks; failing those its bare waypoints."""
    name = root.text_at("metadata", "name") or default_name
    kinds = (
        [(route, route.all("rtept")) for route in root.all("rte")],
        [(track, track.all("trkseg", "trkpt")) for track in root.all("trk")],
        [(root, root.all("wpt"))],
    )
    warnings: list[str] = []
    for kind in kinds:
        usable = [(holder, points) for holder, points in kind if len(points) >= 2]
        warnings += [
            f"{source}, line {holder.line}: a route or track with fewer than two points was left out."
            for holder, points in kind
            if len(points) < 2
        ]
        if usable:
            if usable[0][0] is root:
                warnings.append(f"{source}: it has no route, so its waypoints were joined in the file's order.")
            routes = tuple(_route(holder, points, source, name, warnings) for holder, points in usable)
            return RouteFile(routes, tuple(warnings))
    raise InputError(f"{source}: this GPX file has no route, track or list of two or more waypoints.")


def _extensions(entries: list[str], indent: str) -> list[str]:
    if not entries:
        return []
    return [f"{indent}<extensions>", *(f"{indent}  {entry}" for entry in entries), f"{indent}</extensions>"]


def gpx_bytes(route: Route) -> bytes:
    """Return a GPX 1.1 document. Speeds, departure and leg geometry, which GPX lacks, are extensions."""
    speeds_kn = leg_speeds_kn(route)
    shared = shared_speed_kn(speeds_kn)
    plan = [f"<opencpn:planned_speed>{decimal_text(shared)}</opencpn:planned_speed>"] if shared else []
    if route.departure:
        plan.append(f"<opencpn:planned_departure>{iso_time(route.departure)}</opencpn:planned_departure>")
    lines = [XML_DECLARATION, f'<gpx version="1.1" creator="shiproute" {_NAMESPACES}>', "  <rte>"]
    if escaped(route.name):
        lines.append(f"    <name>{escaped(route.name)}</name>")
    lines += _extensions(plan, "    ")
    for index, (point, speed_kn) in enumerate(zip(route.waypoints, (None, *speeds_kn), strict=True)):
        lines.append(f'    <rtept lat="{decimal_text(point.lat)}" lon="{decimal_text(point.lon)}">')
        if escaped(point.name):
            lines.append(f"      <name>{escaped(point.name)}</name>")
        leg = []
        if index and point.geometry is LegGeometry.GREAT_CIRCLE:
            leg.append(f'<shiproute:leg geometry="{point.geometry}"/>')
        if point.stay_h:
            leg.append(f'<shiproute:stay hours="{decimal_text(point.stay_h)}"/>')
        if speed_kn and not shared:
            leg.append(f'<opencpn:rte_properties planned_speed="{decimal_text(speed_kn)}"/>')
        lines += [*_extensions(leg, "      "), "    </rtept>"]
    return "\n".join([*lines, "  </rte>", "</gpx>", ""]).encode()
