"""The route files of chart systems other than RTZ: Transas .rt3, SevenCs eGlobe .rte, .rou and JRC's route sheet."""

import re
from collections.abc import Callable, Sequence
from typing import TypeVar

from shiproute.base.errors import InputError
from shiproute.formats.cells import MAX_LINES, Row
from shiproute.formats.numbers import is_number, parse_number
from shiproute.formats.routes.route_file import (
    RouteFile,
    assemble_route,
    by_leg,
    check_waypoint_count,
    geometry_named,
    optional,
    parse_geometry,
    parse_speed_kn,
    with_geometries,
)
from shiproute.formats.table import Table
from shiproute.formats.text import quoted
from shiproute.formats.xml_tree import Element
from shiproute.geo.notation import parse_latitude, parse_longitude
from shiproute.geo.route import MAX_WAYPOINTS, LegGeometry, Waypoint
from shiproute.geo.sailings import distance_nm

_T = TypeVar("_T")
_ROU_FIELD = re.compile(
    r"(?im)^[ \t]{0,20}(waypoint|name|latitude|longitude|sog|sog default|leg type|route name|route length"
    r"|number of waypoints)[ \t]{0,40}:(.*)"
)
_JRC_SPEED, _JRC_SAILING, _JRC_NAME = 10, 11, 16
_SAME_LENGTH = 0.01


def _waypoint(lat: str, lon: str, name: str, place: str, parse: Callable[[str], str] = str) -> Waypoint:
    try:
        return Waypoint(parse_latitude(parse(lat)), parse_longitude(parse(lon)), name)
    except InputError as error:
        raise InputError(f"{place}: {error}") from error


def _leaving(values: Sequence[_T], what: str, warnings: list[str]) -> list[_T]:
    """The makers do not publish which leg a waypoint describes, so the user hears of it where it matters."""
    if list(values[:-1]) != list(values[1:]):
        warnings.append(f"{what} was taken for the leg that leaves each waypoint. Check it against the ECDIS.")
    return list(values[:-1])


def _coded_geometry(code: str, rhumb_line: str) -> LegGeometry:
    is_rhumb_line = not is_number(code) or parse_number(code) == float(rhumb_line)
    return geometry_named(code) or (LegGeometry.RHUMB_LINE if is_rhumb_line else LegGeometry.GREAT_CIRCLE)


def _minutes_as_degrees(text: str) -> str:
    return f"{parse_number(text) / 60:.15f}" if text else ""


def read_rt3(root: Element, source: str, default_name: str) -> RouteFile:
    """Return the route of a Transas file, whose positions are in minutes of arc."""
    warnings: list[str] = []
    elements = root.all("WayPoints", "WayPoint")
    check_waypoint_count(len(elements), source)
    waypoints = [
        _waypoint(one.get("Lat"), one.get("Lon"), one.get("WPName"), f"{source}, line {one.line}", _minutes_as_degrees)
        for one in elements
    ]
    if (stated := root.get("WayPoints", "WPCount")) not in ("", str(len(elements))):
        warnings.append(f"{source}: it states {quoted(stated)} waypoints, but holds {len(elements)}.")
    codes = [_coded_geometry(one.get("LegType")[:20], rhumb_line="0") for one in elements]
    waypoints = with_geometries(waypoints, _leaving(codes, f"{source}: the leg type", warnings))
    speeds_kn: list[float | None] = [None] * (len(elements) - 1)
    for calculation in root.all("Calculations", "Calculation"):
        entries = calculation.all("WayPointExs", "WayPointEx")
        stated_kn = [optional(parse_speed_kn, e.get("Speed"), f"{source}, line {e.line}", warnings) for e in entries]
        if any(entry.get(key).strip("0.") for entry in entries for key in ("ETD", "Stay")):
            warnings.append(f"{source}: its departure time and stays are not read. Set the departure.")
        if any(stated_kn) and len(entries) != len(elements):
            warnings.append(f"{source}, line {calculation.line}: speeds left out, as they do not fit the waypoints.")
        elif any(stated_kn):
            speeds_kn = by_leg(stated_kn, f"{source}: the speed", warnings)
            break
    route = assemble_route(root.get("RtName") or default_name, waypoints, speeds_kn, None, source, warnings)
    return RouteFile((route,), tuple(warnings))


def is_eglobe(root: Element) -> bool:
    """Return whether a document called `route`, as RTZ is too, is eGlobe's."""
    return "sevencs" in root.get("xmlns") or bool(root.get("waypoints", "waypoint", "position", "latitude"))


def read_eglobe(root: Element, source: str, default_name: str) -> RouteFile:
    """Return the route of an eGlobe file, in which a waypoint describes the leg that arrives."""
    warnings: list[str] = []
    elements = root.all("waypoints", "waypoint")
    check_waypoint_count(len(elements), source)
    usual_kn = optional(parse_speed_kn, root.text_at("defaults", "plannedSpeed"), source, warnings)
    waypoints, geometries, speeds_kn = [], [], []
    for element in elements:
        place, name = f"{source}, line {element.line}", element.get("name") or element.text_at("name")
        lat, lon = element.get("position", "latitude"), element.get("position", "longitude")
        waypoints.append(_waypoint(lat, lon, name, place))
        leg_type = element.text_at("legType") or root.text_at("defaults", "legType")
        geometries.append(optional(parse_geometry, leg_type, place, warnings))
        speeds_kn.append(optional(parse_speed_kn, element.text_at("plannedSpeed"), place, warnings))
    waypoints = with_geometries(waypoints, by_leg(geometries, f"{source}: the leg type", warnings))
    speeds_kn = [speed_kn or usual_kn for speed_kn in by_leg(speeds_kn, f"{source}: the speed", warnings)]
    if any(speeds_kn):
        warnings.append(f"{source}: its planned speeds have no unit, and were taken as knots.")
    route = assemble_route(root.get("name") or default_name, waypoints, speeds_kn, None, source, warnings)
    return RouteFile((route,), tuple(warnings))


def is_rou(text: str) -> bool:
    """Return whether a text is a .rou file."""
    return bool(re.search(r"(?im)^\s*(Chart\ssystem\sroute\sfile|ROUTE\sHEADER)", text[:1000]))


def _rou_blocks(text: str, source: str) -> list[tuple[str, dict[str, str]]]:
    """Return the place and the fields of the header, and then of each waypoint."""
    if max(text.count("\n"), text.count("\r")) > MAX_LINES:
        raise InputError(f"{source}: more than the limit of {MAX_LINES:,} lines.")
    blocks: list[tuple[str, dict[str, str]]] = [(source, {})]
    text = re.split(r"(?im)^VESSEL INFORMATION", re.sub(r"\r\n?", "\n", text).replace("\xa0", " "), maxsplit=1)[0]
    line, counted = 1, 0
    for match in _ROU_FIELD.finditer(text):
        key = match[1].lower()
        line, counted = line + text.count("\n", counted, match.start()), match.start()
        if key == "waypoint":
            blocks.append((f"{source}, line {line}", {}))
            if len(blocks) > MAX_WAYPOINTS + 1:
                raise InputError(f"{source}: more than the limit of {MAX_WAYPOINTS:,} waypoints.")
        elif key in blocks[-1][1] or (key.endswith("itude") and len(blocks) == 1):
            raise InputError(f"{source}, line {line}: a WAYPOINT line is missing above this {key}.")
        elif match.end() == len(text) and re.search(r"(?i)e[+-]?[0-9]{0,2}$|[.][0-9]*$", match[2]) and "e+0" in text:
            raise InputError(f"{source}, line {line}: the file is cut short.")  # A lost exponent leaves a number.
        blocks[-1][1][key] = match[2].strip()
    return blocks


def read_rou(text: str, source: str, default_name: str) -> RouteFile:
    """Return the route of a .rou file, in which a waypoint describes the leg that leaves."""
    warnings: list[str] = []
    (_, header), *blocks = _rou_blocks(text, source)
    check_waypoint_count(len(blocks), source)
    usual_kn = optional(parse_speed_kn, header.get("sog default", ""), source, warnings)
    waypoints, geometries, stated_kn = [], [], []
    for place, block in blocks:
        waypoints.append(_waypoint(block.get("latitude", ""), block.get("longitude", ""), block.get("name", ""), place))
        code = block.get("leg type", header.get("leg type", "")).partition(";")[0].strip()[:20]
        geometries.append(_coded_geometry(code, rhumb_line="1"))
        stated_kn.append(optional(parse_speed_kn, block.get("sog", ""), place, warnings) or usual_kn)
    waypoints = with_geometries(waypoints, _leaving(geometries, f"{source}: the leg type", warnings))
    speeds_kn = _leaving(stated_kn, f"{source}: the speed", warnings)
    route = assemble_route(header.get("route name") or default_name, waypoints, speeds_kn, None, source, warnings)
    # The header's count may be one too low, but never too high.
    count = optional(parse_number, header.get("number of waypoints", ""), source, warnings)
    if count and count > len(blocks):
        warnings.append(f"{source}: it states {count:g} waypoints, but holds {len(blocks)}. Is it cut short?")
    stated_nm = optional(parse_number, header.get("route length", "").partition(";")[0], source, warnings)
    if stated_nm and abs((length_nm := distance_nm(route)) - stated_nm) > 0.1 + _SAME_LENGTH * stated_nm:
        warnings.append(f"{source}: it states {stated_nm:,.1f} NM, but its waypoints give {length_nm:,.1f} NM.")
    return RouteFile((route,), tuple(warnings))


def is_jrc(table: Table) -> bool:
    """Return whether a table, with no header set apart, is a JRC route sheet."""
    return any(re.search(r"(?i)ROUTE SHEET.{0,20}JRC", " ".join(row.cells[:9])) for row in table.rows[:5])


def _is_remark(row: Row) -> bool:
    return row.is_comment or row.cell(0).startswith("//") or (len(row.cells) < 4 and not is_number(row.cell(0)))


def read_jrc(table: Table, default_name: str) -> RouteFile:
    """Return the route of a JRC sheet, whose columns are fixed and describe the leg that arrives."""
    warnings: list[str] = []
    remarks = [row for row in table.rows if _is_remark(row)]
    rows = [row for row in table.rows if not _is_remark(row) and not row.cell(0).upper().startswith("WPT")]
    check_waypoint_count(len(rows), table.source)
    # A comma in a name is not quoted, so the name runs on unless someone has added titled columns.
    name_end = _JRC_NAME + 1 if any(len(row.cells) > _JRC_NAME + 1 for row in remarks) else None
    waypoints, geometries, speeds_kn = [], [], []
    for row in rows:
        place = table.place(row)
        if row.cell(3).upper() not in ("N", "S") or row.cell(6).upper() not in ("E", "W") or not all(row.cells[1:7]):
            raise InputError(f"{place}: a JRC row must begin like 001,49,42.000,N,006,30.000,W.")
        name = ", ".join(cell for cell in row.cells[_JRC_NAME:name_end] if not cell.startswith("//"))
        waypoints.append(_waypoint(" ".join(row.cells[1:4]), " ".join(row.cells[4:7]), name, place))
        speeds_kn.append(optional(parse_speed_kn, row.cell(_JRC_SPEED), place, warnings))
        geometries.append(optional(parse_geometry, row.cell(_JRC_SAILING), place, warnings))
    titles = [row.cell(0).lstrip("/ ") for row in reversed(remarks) if row.line < rows[0].line]
    names = (title.partition("<")[0] for title in titles if not re.match(r"(?i)ROUTE SHEET|<<|WPT No", title))
    name = next(filter(None, names), default_name)
    route = assemble_route(
        name, with_geometries(waypoints, geometries[1:]), speeds_kn[1:], None, table.source, warnings
    )
    return RouteFile((route,), tuple(warnings))
