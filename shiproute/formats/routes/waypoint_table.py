"""Routes as tables of waypoints: CSV files, sheets, and rows pasted from a spreadsheet or typed by hand."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial
from itertools import chain, dropwhile
from operator import not_
from pathlib import Path
from typing import TypeVar

from shiproute.base.errors import InputError, require_within
from shiproute.formats.cells import SPACES, Row
from shiproute.formats.numbers import is_number, parse_number
from shiproute.formats.route_columns import PositionColumns
from shiproute.formats.route_titles import columns_for, knots_per_unit, title_rank
from shiproute.formats.routes.route_file import (
    NOTHING,
    RouteFile,
    assemble_route,
    by_leg,
    check_waypoint_count,
    geometry_named,
    leg_speeds_kn,
    parse_geometry,
    parse_speed_kn,
    speeds_from_times,
    with_stays,
)
from shiproute.formats.routes.track_table import is_track, read_tracks
from shiproute.formats.routes.untitled_rows import with_header
from shiproute.formats.table import Table, title_words, write_table
from shiproute.formats.text import clean_name, quoted
from shiproute.formats.times import parse_time
from shiproute.geo.notation import angle_form
from shiproute.geo.route import MAX_STAY_H, LegGeometry, Route, Waypoint

_T = TypeVar("_T")
_HEADER = ("Name", "Latitude", "Longitude", "Leg type", "Speed (kn)", "Departure (UTC)", "Route")
_STAY_TITLE = "Stay (h)"
_HOURS_PER_UNIT = {
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), 1.0),
    **dict.fromkeys(("d", "day", "days"), 24.0),
    **dict.fromkeys(("min", "mins", "minutes"), 1 / 60),
}
_TOTAL = re.compile(r"(?:(?:grand )?totals?|sum|summe|gesamt|average|mean):?", re.IGNORECASE)
_NOTES_SEARCHED = 100


def _stay_h(text: str, title: str) -> float:
    """Return hours from 2.5, 2:30, 150 min or 1 d. A plain number has the unit of its title, or is hours."""
    if clock := re.fullmatch(r"([0-9]{1,4}):([0-5][0-9])(?::([0-5][0-9]))?", text):
        return sum(int(part or 0) / 60**power for power, part in enumerate(clock.groups()))
    number, unit = (text[: found.start()], found[0]) if (found := re.search(r"[A-Za-z]{1,7}$", text)) else (text, title)
    hours = [_HOURS_PER_UNIT[word] for word in title_words(unit) if word in _HOURS_PER_UNIT]
    if NOTHING.fullmatch(text):
        return 0.0
    stay_h = parse_number(number if hours else text) * (hours[0] if hours else 1)
    require_within("the stay in hours", stay_h, 0, MAX_STAY_H)
    return stay_h


def _by_leg(values: Sequence[_T | None], table: Table, column: int, warnings: list[str]) -> list[_T | None]:
    """Return a value for each leg. The row left empty, first or last, shows which leg a row describes."""
    title = table.title(column)
    if "next" in title_words(title):
        return list(values[:-1])
    advice = " If it is for the leg that leaves, empty its cell in the last row."
    return by_leg(values, f"{table.source}: {quoted(title)}", warnings, advice)


def _great_circle_flag(text: str) -> LegGeometry | None:
    if text.lower() in ("yes", "y", "true", "1", "x"):
        return LegGeometry.GREAT_CIRCLE
    return LegGeometry.RHUMB_LINE if text.lower() in ("no", "n", "false", "0") else parse_geometry(text)


def _values(table: Table, column: int, parse: Callable[[str], _T]) -> list[_T]:
    values = []
    for row in table.rows:
        with table.reading(row):
            values.append(parse(row.cell(column)))
    return values


def _holds_geometry(table: Table, column: int) -> bool:
    cells = [cell for row in table.rows[:100] if not NOTHING.fullmatch(cell := row.cell(column))]
    return sum(len(cell) > 1 and geometry_named(cell) is not None for cell in cells) > len(cells) / 2


def _leg_geometries(table: Table, positions: PositionColumns, warnings: list[str]) -> list[LegGeometry | None]:
    # Leg, Type, Track and Mode may hold anything, so under other titles the cells decide.
    taken = {*positions.columns, *columns_for(table, "name"), *columns_for(table, "route")}
    others = (c for c in range(positions.width) if c not in taken and _holds_geometry(table, c))
    for column in chain(columns_for(table, "geometry"), others):
        return _by_leg(_values(table, column, parse_geometry), table, column, warnings)
    for column in columns_for(table, "great circle"):
        return _by_leg(_values(table, column, _great_circle_flag), table, column, warnings)
    return [None] * (len(table.rows) - 1)


def _noted(table: Table, role: str) -> tuple[Row, str, str] | None:
    """Return the row, key and value of a line such as `Speed: 17.5` above the table."""
    for row in table.notes[:_NOTES_SEARCHED]:
        if row.line < table.rows[0].line:
            glue = table.separator if table.separator in ", " else " "
            key, *value = dropwhile(not_, row.cells)
            if not value or title_rank(key, role) is None:
                key, *value = re.split(r"[:=]", glue.join(dropwhile(not_, row.cells)), maxsplit=1)
            if title_rank(key, role) is not None and (text := glue.join(value).strip(" :=,")):
                return row, key, text
    return None


def _leg_speeds_kn(table: Table, warnings: list[str]) -> list[float | None]:
    legs = len(table.rows) - 1
    speeds_kn: list[float | None] = [None] * legs
    for column in columns_for(table, "speed")[:1]:
        values = _values(table, column, partial(parse_speed_kn, title=table.title(column)))
        # One speed at the top of the column is meant for the whole voyage.
        speeds_kn = _by_leg(values, table, column, warnings) if any(values[1:]) else [values[0]] * legs
    if not all(speeds_kn) and (note := _noted(table, "speed")):
        row, key, text = note
        with table.reading(row):
            speeds_kn = [speed_kn or parse_speed_kn(text, key) for speed_kn in speeds_kn]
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
        Row(row.line, ("" if NOTHING.fullmatch(text) else text,)) for row, text in zip(table.rows, texts, strict=True)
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


def _names(table: Table, positions: PositionColumns, warnings: list[str]) -> list[str]:
    columns = columns_for(table, "name")
    # A column called WP often holds only the numbers, with the names in another.
    worded = [c for c in columns if not all(is_number(row.cell(c) or "0") for row in table.rows)]
    best = [c for c in columns if "name" in title_words(table.title(c))] or worded or columns
    if not best:
        return [""] * len(table.rows)
    # In a row that lacks its name cell, the latitude slips into that place and the longitude into its own.
    widest = max(len(row.cells) for row in table.rows)
    if best[0] in worded and best[0] == min(positions.columns) - 1:
        for row in table.rows:
            if len(row.cells) < widest and re.fullmatch(r"-?[0-9]+[.,][0-9]+", row.cell(best[0])):
                warnings.append(f"{table.place(row)}: the name is {row.cell(best[0])}. Is a cell missing?")
    return [row.cell(best[0]) for row in table.rows]


def _route(table: Table, positions: PositionColumns, name: str, warnings: list[str]) -> Route:
    points = []
    for row in table.rows:
        with table.reading(row):
            if len(row.cells) > positions.width:
                advice = " Put quotes round any cell that holds a comma." if table.separator == "," else ""
                raise InputError(f"{len(row.cells)} cells, but the header has {positions.width}.{advice}")
            points.append(positions.read(row))
    names = _names(table, positions, warnings)
    geometries = (None, *_leg_geometries(table, positions, warnings))
    waypoints = [
        Waypoint(*point, point_name, geometry or LegGeometry.RHUMB_LINE)
        for point, point_name, geometry in zip(points, names, geometries, strict=True)
    ]
    arrivals, departures = _times(table, "arrival", warnings), _times(table, "departure", warnings)
    for column in columns_for(table, "stay")[:1]:
        title = table.title(column)
        stays_h = _values(table, column, partial(_stay_h, title=title))
        if any(_values(table, column, is_number)) and not _HOURS_PER_UNIT.keys() & set(title_words(title)):
            warnings.append(f"{table.source}: {quoted(title)} has no unit, and was taken as hours.")
        waypoints = [replace(point, stay_h=stay_h) for point, stay_h in zip(waypoints, stays_h, strict=True)]
        for index, (eta, etd, stay_h) in enumerate(zip(arrivals[1:], departures[1:], stays_h[1:], strict=True), 1):
            stay = timedelta(hours=stay_h)
            arrivals[index], departures[index] = eta or (etd and etd - stay), etd or (eta and eta + stay)
    stays = [etd - eta if eta and etd else None for eta, etd in zip(arrivals, departures, strict=True)]
    if any(stays):
        stated = (timedelta(hours=point.stay_h) for point in waypoints)
        waypoints = with_stays(waypoints, [a or b for a, b in zip(stays, stated, strict=True)], table.source, warnings)
    speeds_kn = speeds_from_times(waypoints, _leg_speeds_kn(table, warnings), arrivals, departures)
    departure = departures[0] or arrivals[0]
    if departure is None and (note := _noted(table, "departure")):
        with table.reading(note[0]):
            departure = parse_time(note[2])
    return assemble_route(name, waypoints, speeds_kn, departure, table.source, warnings)


def _without_total(table: Table, warnings: list[str]) -> Table:
    """Drop a last row of sums, which could pass for a position."""
    if len(table.rows) < 3 or not _TOTAL.fullmatch(next(filter(None, table.rows[-1].cells))):
        return table
    if table.header and table.header.cells == _HEADER and table.rows[-1].cell(_HEADER.index("Leg type")):
        return table  # In our own export it is a waypoint of that name.
    warnings.append(f"{table.place(table.rows[-1])}: left out, as it is a row of totals.")
    return replace(table, rows=table.rows[:-1])


def _with_positions(table: Table, positions: PositionColumns, warnings: list[str]) -> Table:
    """Return the table without its remarks, and say what was passed over."""
    rows = []
    for row in table.rows:
        text = " ".join(row.cells)
        is_remark = sum(map(bool, row.cells)) == 1 and not re.match(r"\s*[NSEW]?\W*[0-9]", text)
        if is_remark or not any(map(row.cell, positions.columns)):
            warnings.append(f"{table.place(row)}: left out, as it has no position: {quoted(text)}.")
        else:
            rows.append(row)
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


def _lined_up(table: Table, warnings: list[str]) -> Table:
    """Return the table with a header that fits its rows."""
    if table.header is None:
        return with_header(table, warnings)
    if table.separator != SPACES or all(len(row.cells) == len(table.header.cells) for row in table.rows):
        return table
    # Spaces stand inside names and positions too, so only the cells themselves can tell what they are.
    titles = " ".join(table.header.cells)
    lon_first = re.search(r"(?i)(lon|lng|\bx\b).*(lat|\by\b)", titles)
    lettered = re.search(r"(?<![A-Za-z])[NS](?![A-Za-z])", " ".join(table.rows[0].cells))
    if not lettered and (lon_first or re.search(r"(?i)\b(w|s|west|south|rad)\b", titles)):
        raise InputError(f"{table.source}: its columns cannot be told apart. Separate them by tabs or commas.")
    if knots_per_unit(titles):
        raise InputError(f"{table.source}: its speeds cannot be told apart. Separate the columns by tabs.")
    return with_header(table, warnings)


def read_route_table(table: Table, default_name: str, least_waypoints: int = 2) -> RouteFile:
    """Return the routes of a table with one waypoint, or one timed position of a sailed track, a row."""
    warnings: list[str] = []
    for row in table.notes:
        if sum(angle_form(cell) is not None for cell in row.cells[:40]) > 1:
            where = "is a comment" if row.is_comment else "stands above the header"
            warnings.append(f"{table.place(row)}: left out, as it {where}.")
    # Rules and other ornaments say nothing.
    table = replace(table, rows=tuple(row for row in table.rows if re.search(r"\w", "".join(row.cells))))
    table = _lined_up(_without_total(table, warnings), warnings)
    positions = PositionColumns(table)
    routes = []
    for name, part in _split_by_route(_with_positions(table, positions, warnings), default_name):
        if is_track(part):
            routes += read_tracks(part, positions, name, warnings)
            continue
        several = part.rows and len(part.rows) < len(table.rows) and columns_for(table, "route")
        check_waypoint_count(len(part.rows), part.place(part.rows[0]) if several else table.source, least_waypoints)
        routes.append(_route(part, positions, name, warnings))
    return RouteFile(tuple(routes), tuple(warnings))


def write_route_table(route: Route, path: Path) -> None:
    """Write one waypoint a row, with the leg that arrives there. The first has the departure and name."""
    first, *others = route.waypoints
    rows: list[Sequence[object]] = [
        (clean_name(first.name), first.lat, first.lon, None, None, route.departure, clean_name(route.name))
    ]
    for point, speed_kn in zip(others, leg_speeds_kn(route), strict=True):
        geometry = point.geometry.replace("_", " ")
        rows.append((clean_name(point.name), point.lat, point.lon, geometry, speed_kn, None, None))
    if any(point.stay_h for point in route.waypoints):
        rows = [(*row, point.stay_h or None) for row, point in zip(rows, route.waypoints, strict=True)]
    write_table(path, (*_HEADER, _STAY_TITLE)[: len(rows[0])], rows)
