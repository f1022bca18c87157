"""RTZ 1.0 to 1.2, the route exchange format of IEC 61174."""

import math

from shiproute.base.errors import InputError
from shiproute.formats.numbers import decimal_text
from shiproute.formats.routes.route_file import (
    RouteFile,
    assemble_route,
    check_waypoint_count,
    geometry_named,
    leg_speeds_kn,
)
from shiproute.formats.routes.rtz_schedule import read_plan
from shiproute.formats.text import clean_name, quoted
from shiproute.formats.times import iso_time
from shiproute.formats.xml_tree import XML_DECLARATION, Element, escaped
from shiproute.geo.notation import parse_latitude, parse_longitude
from shiproute.geo.route import LegGeometry, Route, Waypoint

RTZ_VERSIONS = ("1.0", "1.1", "1.2")
ECDIS_LIMIT_BYTES = 400_000

_GEOMETRY_TYPES = {LegGeometry.GREAT_CIRCLE: "Orthodrome", LegGeometry.RHUMB_LINE: "Loxodrome"}
_MANUFACTURER = "shiproute"


def _geometry(holder: Element, default: LegGeometry, source: str, warnings: list[str]) -> LegGeometry:
    text = holder.get("leg", "geometryType")
    geometry = geometry_named(text) or default
    if text and text not in _GEOMETRY_TYPES.values():
        warnings.append(
            f"{source}, line {holder.line}: leg geometry {quoted(text)} is neither Loxodrome nor Orthodrome."
            f" It was read as a {geometry.replace('_', ' ')}."
        )
    return geometry


def _route_name(root: Element) -> str:
    name = root.get("routeInfo", "routeName")
    for extension in root.all("routeInfo", "extensions", "extension"):
        # A route that was renamed since our export goes by its new name.
        if extension.get("manufacturer") == _MANUFACTURER and extension.get("exportedAs") == name:
            return extension.get("title") or name
    return name


def read_rtz(root: Element, source: str, default_name: str) -> RouteFile:
    """Return the route of an RTZ document. It need not be valid against the schema."""
    warnings: list[str] = []
    elements = root.all("waypoints", "waypoint")
    check_waypoint_count(len(elements), source)
    default = LegGeometry.RHUMB_LINE
    for element in root.all("waypoints", "defaultWaypoint")[:1]:
        default = _geometry(element, default, source, warnings)
    waypoints: list[Waypoint] = []
    for element in elements:
        try:
            lat = parse_latitude(element.get("position", "lat"))
            lon = parse_longitude(element.get("position", "lon"))
        except InputError as error:
            raise InputError(f"{source}, line {element.line}: {error}") from error
        # A leg arrives at its waypoint, so the first has none.
        geometry = _geometry(element, default, source, warnings) if waypoints else LegGeometry.RHUMB_LINE
        waypoints.append(Waypoint(lat, lon, element.get("name"), geometry))
    ids = [element.get("id") for element in elements]
    if "" in ids or len(set(ids)) < len(ids):
        fault = "missing" if "" in ids else "repeated"
        warnings.append(f"{source}: a waypoint id is {fault}. Waypoints were taken in the order of the file.")
    waypoints, speeds_kn, departure = read_plan(root, ids, waypoints, source, warnings)
    route = assemble_route(_route_name(root) or default_name, waypoints, speeds_kn, departure, source, warnings)
    return RouteFile((route,), tuple(warnings))


def _route_info(route: Route, file_stem: str) -> list[str]:
    """An ECDIS may refuse a routeName unlike the file's name, so the user's own goes in an extension."""
    name = escaped(file_stem)
    if clean_name(route.name) in ("", clean_name(file_stem)):
        return [f'  <routeInfo routeName="{name}"/>']
    return [
        f'  <routeInfo routeName="{name}">',
        "    <extensions>",
        f'      <extension manufacturer="{_MANUFACTURER}" name="routeTitle" version="1"'
        f' title="{escaped(route.name)}" exportedAs="{name}"/>',
        "    </extensions>",
        "  </routeInfo>",
    ]


def fits_stay(stay_h: float, version: str) -> bool:
    """Return whether there is a stay that the version can hold. 1.0 gives it as a time of day."""
    return 0 < round(stay_h * 3600) < (86_400 if version == "1.0" else math.inf)


def _stay_text(stay_h: float, version: str) -> str:
    minutes, seconds = divmod(round(stay_h * 3600), 60)
    return ("{:02}:{:02}:{:02}" if version == "1.0" else "PT{}H{}M{}S").format(*divmod(minutes, 60), seconds)


def _schedule(route: Route, version: str) -> list[str]:
    tag = "sheduleElement" if version == "1.0" else "scheduleElement"  # So spelt in the 1.0 schema.
    entries = [f'waypointId="1" etd="{iso_time(route.departure)}"'] if route.departure else []
    for number, (point, speed_kn) in enumerate(zip(route.waypoints[1:], leg_speeds_kn(route), strict=True), start=2):
        speed = f' speed="{decimal_text(speed_kn)}"' if speed_kn else ""
        stay = f' stay="{_stay_text(point.stay_h, version)}"' if fits_stay(point.stay_h, version) else ""
        if speed or stay:
            entries.append(f'waypointId="{number}"{stay}{speed}')
    if not entries:
        return []
    return [
        *("  <schedules>", '    <schedule id="1" name="Plan">', "      <manual>"),
        *(f"        <{tag} {entry}/>" for entry in entries),
        *("      </manual>", "    </schedule>", "  </schedules>"),
    ]


def rtz_bytes(route: Route, file_stem: str, version: str) -> bytes:
    """Return an RTZ document that is valid against the schema of its version."""
    if version not in RTZ_VERSIONS:
        raise InputError(f"RTZ version {version} is not one of {', '.join(RTZ_VERSIONS)}.")
    lines = [
        XML_DECLARATION,
        f'<route xmlns="http://www.cirm.org/RTZ/{version.replace(".", "/")}" version="{version}">',
        *_route_info(route, file_stem),
        "  <waypoints>",
    ]
    for number, point in enumerate(route.waypoints, start=1):
        name = f' name="{escaped(point.name)}"' if escaped(point.name) else ""
        lines.append(f'    <waypoint id="{number}" revision="0"{name}>')
        lines.append(f'      <position lat="{decimal_text(point.lat)}" lon="{decimal_text(point.lon)}"/>')
        if number > 1:
            lines.append(f'      <leg geometryType="{_GEOMETRY_TYPES[point.geometry]}"/>')
        lines.append("    </waypoint>")
    lines += ["  </waypoints>", *_schedule(route, version), "</route>", ""]
    return "\n".join(lines).encode()
