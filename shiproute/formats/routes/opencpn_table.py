"""The table that OpenCPN copies from a route's properties, in any of its languages."""

import re
from functools import partial

from shiproute.formats.cells import Row
from shiproute.formats.routes.route_file import (
    RouteFile,
    assemble_route,
    check_waypoint_count,
    optional,
    parse_speed_kn,
)
from shiproute.formats.table import Table, title_words
from shiproute.formats.times import day_first_in, parse_time
from shiproute.geo.notation import angle_form, parse_latitude, parse_longitude
from shiproute.geo.route import Waypoint

_NAME, _LATITUDE, _LONGITUDE = 1, 4, 5
# Older versions have one column for both ETE and ETA.
_SPEED, _OLDER_SPEED, _ETD = 8, 7, 12
_DATE = re.compile(r"[0-9]{1,2}[-/.][0-9]{1,2}[-/.][0-9]{2,4}")


def _first_waypoint(table: Table) -> int | None:
    """No leg arrives at the first waypoint, so dashes stand for its number."""
    for index, row in enumerate(table.rows[1:15], start=1):
        placed = all(angle_form(row.cell(column)) for column in (_LATITUDE, _LONGITUDE))
        if row.cell(0) == "---" and placed and re.search(r"[0-9] ?[^\W\d_]", row.cell(2)):
            return index
    return None


def is_opencpn(table: Table) -> bool:
    """Return whether a table, with no header set apart, is OpenCPN's."""
    return _first_waypoint(table) is not None


def _noted(notes: tuple[Row, ...], key: str) -> str:
    return next((row.cell(1) for row in notes if re.search(key, row.cell(0), re.IGNORECASE)), "")


def read_opencpn(table: Table, default_name: str) -> RouteFile:
    """Return the route. Its ETAs follow from the speeds, and its bearings may be magnetic, so neither is read."""
    start, source = _first_waypoint(table) or 1, table.source
    notes, header, rows = table.rows[: start - 1], table.rows[start - 1], table.rows[start:]
    rows = tuple(row for row in rows if len(row.cells) > 1 and row.cells != header.cells)
    check_waypoint_count(len(rows), source)
    titled = [column for column, title in enumerate(header.cells) if title_words(title)[:1] == ("speed",)]
    column = titled[0] if titled else _SPEED if len(header.cells) > _ETD else _OLDER_SPEED
    warnings: list[str] = []
    usual_kn = optional(parse_speed_kn, _noted(notes, r"\((kts?|kn)\)"), source, warnings)
    waypoints = []
    for row in rows:
        with table.reading(row):
            lat, lon = parse_latitude(row.cell(_LATITUDE)), parse_longitude(row.cell(_LONGITUDE))
        waypoints.append(Waypoint(lat, lon, row.cell(_NAME)))
    # Speeds are in the unit that the user chose for display, which only the distances show.
    if not re.search(r"(?i)nmi?|sm|мил", rows[0].cell(2)):
        warnings.append(f"{source}: its distances are not in NM. Its speeds were taken as knots: check them.")
    speeds_kn = [optional(parse_speed_kn, row.cell(column), table.place(row), warnings) or usual_kn for row in rows[1:]]
    day_first = day_first_in(date for row in rows for date in _DATE.findall(row.cell(column - 1)))
    stated = _noted(notes, r"%|^departure")
    if departure := optional(partial(parse_time, day_first=day_first), stated, source, warnings):
        warnings.append(f"{source}: OpenCPN names no time zone, so the departure {stated} was read as UTC.")
    if any(row.cell(_ETD) for row in rows[1:-1]):
        warnings.append(f"{source}: departures from waypoints on the way were left out. The ship sails on.")
    name = _noted(notes, "^name$") or (notes[0].cell(0) if notes and len(notes[0].cells) == 1 else "")
    route = assemble_route(name or default_name, waypoints, speeds_kn, departure, source, warnings)
    return RouteFile((route,), tuple(warnings))
