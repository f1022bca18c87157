"""Telling the kinds of waypoint table apart, in a text or in the sheets of a workbook."""

import re
from collections.abc import Iterator
from functools import partial

from shiproute.base.errors import InputError
from shiproute.formats.route_titles import LATITUDE, LONGITUDE, axis_of, is_route_header, title_rank
from shiproute.formats.routes.opencpn_table import is_opencpn, read_opencpn
from shiproute.formats.routes.route_file import RouteFile, Unread, gathered
from shiproute.formats.routes.sailed_track import MAX_FIXES
from shiproute.formats.routes.track_table import has_track_titles
from shiproute.formats.routes.vendors import is_jrc, read_jrc
from shiproute.formats.routes.waypoint_table import read_route_table
from shiproute.formats.table import Table, parse_bare_table, under_header
from shiproute.formats.workbook import read_sheets, sheet_name
from shiproute.geo.route import MAX_WAYPOINTS

_ROUTE_LIMITS = (MAX_WAYPOINTS + 1000, 1_000_000)
_TRACK_LIMITS = (MAX_FIXES, 4_000_000)
_HEAD_CHARACTERS = 20_000
_LETTERED = re.compile(r"[0-9]\W{0,3}[NS]\W{0,3}[0-9][\W0-9º]*[EW]\b|\b[NS] ?[0-9][\W0-9º]*[EW] ?[0-9]")
_UNNAMED_SHEET = re.compile(
    r"(?i)(sheet|table|tabelle|feuil|hoja|blad|ark|foglio|folha|лист|工作表|waypoints?) ?[0-9]*"
)


def _from_table(table: Table, default_name: str, least_waypoints: int = 2) -> RouteFile:
    if is_jrc(table):
        return read_jrc(table, default_name)
    if is_opencpn(table):
        return read_opencpn(table, default_name)
    return read_route_table(under_header(table, is_route_header), default_name, least_waypoints)


def _is_titled(table: Table) -> bool:
    return is_jrc(table) or is_opencpn(table) or under_header(table, is_route_header).header is not None


def holds_waypoints(table: Table) -> bool:
    """Return whether a bare table is surely of positions: by its titles, or else by how they are written."""
    header = under_header(table, is_route_header).header
    if header and not {LATITUDE, LONGITUDE} <= set(map(axis_of, header.cells)):
        # Position, X and Y may be places on a hull.
        return any(title_rank(cell, "name") is not None for cell in header.cells) or _is_lettered(table)
    return _is_titled(table) or _is_lettered(table)


def _is_lettered(table: Table) -> bool:
    rows = [" ".join(row.cells[:30])[:300] for row in table.rows[:50]]
    return sum(bool(_LETTERED.search(row)) for row in rows) > len(rows) / 2


def _begins_as_track(text: str, source: str) -> bool:
    """Return whether a long table has the titles of a sailed track, which may have more rows than a route."""
    if len(text) < _HEAD_CHARACTERS:
        return False
    try:
        head = parse_bare_table(text[:_HEAD_CHARACTERS].rpartition("\n")[0], source)
    except InputError:
        return False
    return has_track_titles(under_header(head, is_route_header))


def read_route_text(text: str, source: str, default_name: str, least_waypoints: int = 2) -> RouteFile:
    """Return the routes of a table in a text."""
    limits = _TRACK_LIMITS if _begins_as_track(text, source) else _ROUTE_LIMITS
    return _from_table(parse_bare_table(text, source, *limits), default_name, least_waypoints)


def _from_sheet(sheet: Table, name: str) -> RouteFile:
    most_rows, _ = _TRACK_LIMITS if has_track_titles(under_header(sheet, is_route_header)) else _ROUTE_LIMITS
    if len(sheet.rows) > most_rows:
        raise InputError(f"{sheet.source}: more than the limit of {most_rows:,} rows.")
    return _from_table(sheet, name)


def _unread(sheets: list[Table], default_name: str) -> Iterator[Unread]:
    for sheet in sheets:
        named = len(sheets) > 1 and not _UNNAMED_SHEET.fullmatch(sheet_name(sheet))
        name = sheet_name(sheet) if named else f"{default_name}, {sheet_name(sheet)}"
        yield partial(_from_sheet, sheet, name if len(sheets) > 1 else default_name)


def read_route_workbook(content: bytes, source: str, default_name: str) -> RouteFile:
    """Return the routes of every sheet that has titles of a position; failing those, of any sheet."""
    if not (sheets := read_sheets(content, source)):
        raise InputError(f"{source}: the workbook is empty.")
    titled = [s for s in sheets if _is_titled(s)]
    return gathered(_unread(titled or list(sheets), default_name), source, "sheet")
