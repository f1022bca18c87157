"""Routes as tables of waypoints: CSV files, and rows pasted from a spreadsheet or typed by hand."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import TypeVar

from shiproute.base.errors import InputError
from shiproute.formats.cells import SPACES, Row
from shiproute.formats.numbers import is_number, parse_number
from shiproute.formats.route_columns import (
    PositionColumns,
    columns_for,
    is_route_header,
    knots_per_unit,
    title_rank,
)
from shiproute.formats.route_file import (
    RouteFile,
    assemble_route,
    check_waypoint_count,
    geometry_named,
    leg_speeds_kn,
    speeds_from_times,
)
from shiproute.formats.route_rows import with_header
from shiproute.formats.table import Table, parse_table, title_words, write_table
from shiproute.formats.text import clean_name, quoted
from shiproute.formats.times import parse_time
from shiproute.geo.notation import angle_form
from shiproute.geo.route import MAX_WAYPOINTS, LegGeometry, Route, Waypoint, checked_speed_kn

_T = TypeVar("_T")
_HEADER = ("Name", "Latitude", "Longitude", "Leg type", "Speed (kn)", "Departure (UTC)", "Route")
_NOTHING = re.compile(r"[-–—*]*|n/?a|nan|none|null|#n/a", re.IGNORECASE)
_MAX_ROWS = MAX_WAYPOINTS + 1000


def _speed_kn(text: str, title: str) -> float | None:
    if _NOTHING.fullmatch(text):
        return None
    unit = re.search(r"(?i)(kn|kts?|knots|km/h|m/s|mph)\.?$", text)
    speed = parse_number(text[: unit.start()] if unit else text)
    return checked_speed_kn(speed * (knots_per_unit(unit[0] if unit else title) or 1)) if speed else None


def _geometry(text: str) -> LegGeometry | None:
    geometry = geometry_named(text)
    if geometry is None and not _NOTHING.fullmatch(text):
        raise InputError(f"leg type {quoted(text)} is neither great circle (GC) nor rhumb line (RL).")
    return geometry


def _by_leg(values: Sequence[_T | None], table: Table, column: int, warnings: list[str]) -> list[_T | None]:
    """Return a value for each leg. The row left empty, first or last, shows which leg a row describes."""
    title = table.title(column)
    arriving, leaving = list(values[1:]), list(values[:-1])
    if arriving == leaving or (values[0] is None and "next" not in title_words(title)):
        return arriving
    if values[-1] is None or "next" in title_words(title):
        return leaving
    warnings.append(
        f"{table.source}: {quoted(title)} was taken for the leg that arrives at each waypoint."
        " If it is for the leg that leaves, empty its cell in the last row."
    )
    return arriving


def _leg_geometries(table: Table, warnings: list[str]) -> list[LegGeometry | None]:
    # A column called Leg or Type may hold anything, so its cells decide.
    for column in columns_for(table, "geometry"):
        certain = "".join(title_words(table.title(column))).startswith(("legtype", "geometry", "sailing"))
        if certain or any(len(cell := row.cell(column)) > 1 and geometry_named(cell) for row in table.rows):
            values = []
            for row in table.rows:
                with table.reading(row):
                    values.append(_geometry(row.cell(column)))
            return _by_leg(values, table, column, warnings)
    return [None] * (len(table.rows) - 1)


def _noted(table: Table, role: str) -> tuple[Row, str, str] | None:
    """Return the row, key and value of a line such as `Speed: 17.5` above the table."""
    for row in table.notes:
        if row.line < table.rows[0].line:
            glue = table.separator if table.separator in ", " else " "
            key, *value = row.cells
            if not value or title_rank(key, role) is None:
                key, *value = re.split(r"[:=]", glue.join(row.cells), maxsplit=1)
            if title_rank(key, role) is not None and (text := glue.join(value).strip(" :=,")):
                return row, key, text
    return None


def _leg_speeds_kn(table: Table, warnings: list[str]) -> list[float | None]:
    legs = len(table.rows) - 1
    speeds_kn: list[float | None] = [None] * legs
    for column in columns_for(table, "speed")[:1]:
        values = []
        for row in table.rows:
            with table.reading(row):
                values.append(_speed_kn(row.cell(column), table.title(column)))
        # One speed at the top of the column is meant for the whole voyage.
        speeds_kn = _by_leg(values, table, column, warnings) if any(values[1:]) else [values[0]] * legs
    if not all(speeds_kn) and (note := _noted(table, "speed")):
        row, key, text = note
        with table.reading(row):
            speeds_kn = [speed_kn or _speed_kn(text, key) for speed_kn in speeds_kn]
    return speeds_kn


def _times(table: Table, role: str, warnings: list[str]) -> list[datetime | None]:
    columns = columns_for(table, role)
    if not columns:
        return [None] * len(table.rows)
    # The date and the time of day may have a column each.
    date, clock = table.column("date"), table.column("time", "time utc")
    parts = [date, clock] if date is not None and clock is not None and columns[0] == clock else columns[:1]
    texts = [" ".join(row.cell(column) for column in parts).strip() for row in table.rows]
    rows = (
        Row(row.line, ("" if _NOTHING.fullmatch(text) else text,))
        for row, text in zip(table.rows, texts, strict=True)
    )
    title = table.title(columns[0])
    try:
        times = replace(table, rows=tuple(rows)).times(0)
    except InputError as error:
        if role == "departure":
            raise
        warnings.append(f"{error} Column {quoted(title)} was left out.")
        return [None] * len(table.rows)
    if any(times) and re.search(r"(?i)\b(lt|local|zt)\b|(utc|gmt) ?[+-]", title):
        warnings.append(f"{table.source}: times under {quoted(title)} were read as UTC. Check the departure.")
    return times


def _names(table: Table) -> list[str]:
    columns = columns_for(table, "name")
    # A column called WP often holds only the numbers, with the names in another.
    worded = [c for c in columns if not all(is_number(row.cell(c) or "0") for row in table.rows)]
    best = [c for c in columns if "name" in title_words(table.title(c))] or worded or columns
    return [row.cell(best[0]) if best else "" for row in table.rows]


def _route(table: Table, positions: PositionColumns, name: str, warnings: list[str]) -> Route:
    points = []
    for row in table.rows:
        with table.reading(row):
            if len(row.cells) > positions.width:
                advice = " Put quotes round any cell that holds a comma." if table.separator == "," else ""
                raise InputError(f"{len(row.cells)} cells, but the header has {positions.width}.{advice}")
            points.append(positions.read(row))
    geometries = (None, *_leg_geometries(table, warnings))
    waypoints = [
        Waypoint(*point, point_name, geometry or LegGeometry.RHUMB_LINE)
        for point, point_name, geometry in zip(points, _names(table), geometries, strict=True)
    ]
    arrivals, departures = _times(table, "arrival", warnings), _times(table, "departure", warnings)
    if any(eta and etd and etd > eta for eta, etd in zip(arrivals[1:-1], departures[1:-1], strict=True)):
        warnings.append(f"{table.source}: stays on the way are not modelled. The ship sails on.")
    speeds_kn = speeds_from_times(waypoints, _leg_speeds_kn(table, warnings), arrivals, departures)
    departure = departures[0] or arrivals[0]
    if departure is None and (note := _noted(table, "departure")):
        with table.reading(note[0]):
            departure = parse_time(note[2])
    return assemble_route(name, waypoints, speeds_kn, departure, table.source, warnings)


def _with_positions(table: Table, positions: PositionColumns, warnings: list[str]) -> Table:
    """Return the table without its totals, remarks and rules, and say what was passed over."""
    rows = []
    for row in table.rows:
        text = "".join(row.cells)
        in_place = "".join(map(row.cell, positions.columns))
        if in_place and (len(row.cells) > 1 or re.match(r"[NSEW]?\W*[0-9]", text)) and re.search(r"\w", text):
            rows.append(row)
        elif re.search(r"\w", text):
            warnings.append(
                f"{table.place(row)}: left out, as it has no position: {quoted(' '.join(row.cells))}."
            )
    return replace(table, rows=tuple(rows))


def _split_by_route(table: Table, default_name: str) -> list[tuple[str, Table]]:
    """Return the rows of each route. A new name in the Route column starts one."""
    note = table.rows and (_noted(table, "route") or _noted(table, "name"))
    groups: list[tuple[str, list[Row]]] = []
    columns = columns_for(table, "route")
    for row in table.rows:
        name = row.cell(columns[0]) if columns else ""
        if not groups or (name and name != groups[-1][0]):
            groups.append((name or (note[2] if note else default_name), []))
        groups[-1][1].append(row)
    return [(name, replace(table, rows=tuple(rows))) for name, rows in groups] or [(default_name, table)]


def read_route_table(text: str, source: str, default_name: str, least_waypoints: int = 2) -> RouteFile:
    """Return the routes of a table with one waypoint a row."""
    warnings: list[str] = []
    table = parse_table(text, source, is_route_header, _MAX_ROWS)
    for row in table.notes:
        if sum(angle_form(cell) is not None for cell in row.cells[:40]) > 1 and table.separator != SPACES:
            where = "is a comment" if row.is_comment else "stands above the header"
            warnings.append(f"{table.place(row)}: left out, as it {where}.")
    if table.header and table.separator == SPACES:
        # Spaces also stand inside names and positions, and then the header no longer lines up.
        if any(len(row.cells) != len(table.header.cells) for row in table.rows):
            lon_first = re.search(r"(?i)(lon|lng|\bx\b).*(lat|\by\b)", " ".join(table.header.cells))
            if lon_first and not re.search(r"\b[NS]\b|[0-9'][NS]", " ".join(table.rows[0].cells)):
                raise InputError(
                    f"{source}: its columns cannot be told apart. Separate them by tabs or commas."
                )
            table = with_header(table, warnings)
    elif table.header is None:
        table = with_header(table, warnings)
    positions = PositionColumns(table)
    routes = []
    for name, part in _split_by_route(_with_positions(table, positions, warnings), default_name):
        several = part.rows and len(part.rows) < len(table.rows) and columns_for(table, "route")
        check_waypoint_count(len(part.rows), part.place(part.rows[0]) if several else source, least_waypoints)
        routes.append(_route(part, positions, name, warnings))
    return RouteFile(tuple(routes), tuple(warnings))


def write_route_table(route: Route, path: Path) -> None:
    """Write one waypoint a row, with the leg that arrives there. The first row has what the route has once."""
    first, *others = route.waypoints
    rows: list[Sequence[object]] = [
        (clean_name(first.name), first.lat, first.lon, None, None, route.departure, clean_name(route.name))
    ]
    for point, speed_kn in zip(others, leg_speeds_kn(route), strict=True):
        geometry = point.geometry.replace("_", " ")
        rows.append((clean_name(point.name), point.lat, point.lon, geometry, speed_kn, None, None))
    write_table(path, _HEADER, rows)
