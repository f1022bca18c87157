"""Reading and writing route files. A format is known by its content, whatever the file is called."""

import re
from collections.abc import Sequence
from pathlib import Path, PurePath

from shiproute.base.errors import InputError
from shiproute.base.files import read_bytes, write_atomically
from shiproute.formats.gpx import gpx_bytes, read_gpx
from shiproute.formats.route_csv import read_route_table, write_route_table
from shiproute.formats.route_file import RouteFile
from shiproute.formats.rtz import ECDIS_LIMIT_BYTES, read_rtz, rtz_bytes
from shiproute.formats.rtzp import is_archive, route_files_in, rtzp_bytes
from shiproute.formats.text import clean_name, decode, quoted
from shiproute.formats.xml_tree import parse_xml
from shiproute.geo.route import LegGeometry, Route

__all__ = ["READ_SUFFIXES", "WRITE_SUFFIXES", "RouteFile", "read_routes", "route_from_text", "write_route"]

READ_SUFFIXES = (".rtz", ".rtzp", ".gpx", ".csv", ".tsv", ".txt", ".zip")
WRITE_SUFFIXES = (".rtz", ".rtzp", ".gpx", ".csv")
MAX_FILE_MB = 32

_MOST_WARNINGS = 20
_OTHER_BINARY = {
    b"\xd0\xcf\x11\xe0": "an Excel or Word file",
    b"%PDF-": "a PDF file",
    b"\x1f\x8b": "a gzip file",
}
_OTHER_XML = {"kml": "a KML file", "TSH_Route": "a Transas .rt3 route", "Workbook": "an Excel workbook"}
# These hold numbers that could pass for a table of positions.
_OTHER_TEXT = {
    r'\s*(\{\s*["}]|\[\s*[\[{])': "a JSON or GeoJSON file",
    r"\s*Chart system route file": "a .rou route",
    r"\s*//.*ROUTE SHEET": "a JRC route sheet",
    r"\s*[$!][A-Z]{5},": "an NMEA log",
    r"\s*OziExplorer": "an OziExplorer file",
}


def _not_read(source: str, kind: str) -> InputError:
    return InputError(f"{source}: this is {kind}, which is not read. Export the route as RTZ, GPX or CSV.")


def _from_xml(text: str, source: str, default_name: str) -> RouteFile:
    root = parse_xml(text, source)
    if root.name == "gpx":
        return read_gpx(root, source, default_name)
    if root.name != "route":
        raise _not_read(source, _OTHER_XML.get(root.name, f"XML of the kind {quoted(root.name)}"))
    if "sevencs" in root.get("xmlns"):
        raise _not_read(source, "an eGlobe .rte route")
    return read_rtz(root, source, default_name)


def _from_text(text: str, source: str, default_name: str, least_waypoints: int = 2) -> RouteFile:
    if not text.strip():
        raise InputError(f"{source}: it is empty.")
    if re.match(r"\s*<[?!A-Za-z]", text):
        return _from_xml(text, source, default_name)
    for pattern, kind in _OTHER_TEXT.items():
        if re.match(pattern, text[:1000]):
            raise _not_read(source, kind)
    return read_route_table(text, source, default_name, least_waypoints)


def _from_bytes(content: bytes, source: str, file_name: str) -> RouteFile:
    for signature, kind in _OTHER_BINARY.items():
        if content.startswith(signature):
            raise _not_read(source, kind)
    decoded = decode(content, source)
    found = _from_text(decoded.text, source, PurePath(file_name).stem)
    return RouteFile(found.routes, decoded.warnings + found.warnings)


def _from_archive(content: bytes, source: str) -> RouteFile:
    routes: list[Route] = []
    warnings: list[str] = []
    errors = []
    for name, member in route_files_in(content, source):
        try:
            found = _from_bytes(member, f"{name} in {source}", name)
        except InputError as error:
            errors.append(error)
        else:
            routes += found.routes
            warnings += found.warnings
    if not routes:
        raise errors[0]
    return RouteFile(tuple(routes), (*(f"{error} That file was left out." for error in errors), *warnings))


def _few(warnings: Sequence[str]) -> tuple[str, ...]:
    distinct = tuple(dict.fromkeys(warnings))
    if len(distinct) <= _MOST_WARNINGS + 1:
        return distinct
    return (*distinct[:_MOST_WARNINGS], f"There are {len(distinct) - _MOST_WARNINGS:,} more warnings.")


def read_routes(path: str | Path) -> RouteFile:
    """Return the routes in an RTZ, RTZP, ZIP, GPX or CSV file, each with two or more waypoints."""
    path = Path(path)
    content, name = read_bytes(path, MAX_FILE_MB), clean_name(path.name)
    found = _from_archive(content, name) if is_archive(content) else _from_bytes(content, name, name)
    return RouteFile(found.routes, _few(found.warnings))


def route_from_text(text: str) -> RouteFile:
    """Return the route in rows pasted from the clipboard. A single waypoint is enough here."""
    if len(text) > MAX_FILE_MB * 1_000_000:
        raise InputError(f"Pasted text: larger than the limit of {MAX_FILE_MB} MB.")
    found = _from_text(text.lstrip("\ufeff"), "Pasted text", "Pasted route", least_waypoints=1)
    return RouteFile(found.routes, _few(found.warnings))


def _write_rtz(route: Route, path: Path, version: str) -> list[str]:
    rtz = rtz_bytes(route, path.stem, version)
    write_atomically(path, rtzp_bytes(rtz, path.stem) if path.suffix.lower() == ".rtzp" else rtz)
    if len(rtz) <= ECDIS_LIMIT_BYTES:
        return []
    return [
        f"{path.name}: the route takes {len(rtz) / 1000:,.0f} kB, and an ECDIS may refuse one over"
        f" {ECDIS_LIMIT_BYTES // 1000} kB. Use fewer waypoints, or split the route."
    ]


def _write_gpx(route: Route, path: Path) -> list[str]:
    write_atomically(path, gpx_bytes(route))
    if all(point.geometry is LegGeometry.RHUMB_LINE for point in route.waypoints[1:]):
        return []
    return [
        f"{path.name}: GPX has no great-circle legs. shiproute reads them back, but other programs will draw"
        " them as they choose, often as rhumb lines. RTZ keeps them."
    ]


def write_route(route: Route, path: str | Path, rtz_version: str = "1.2") -> tuple[str, ...]:
    """Write a route in one step, in the format that the suffix names, and return any warnings."""
    path = Path(path)
    suffix = path.suffix.lower()
    if suffix not in WRITE_SUFFIXES:
        raise InputError(f"{path.name}: the name must end in one of {', '.join(WRITE_SUFFIXES)}.")
    if len(route.waypoints) < 2:
        raise InputError(f"{path.name}: not written, as a route needs two or more waypoints.")
    warnings = []
    if suffix == ".csv":
        write_route_table(route, path)
    else:
        warnings = _write_gpx(route, path) if suffix == ".gpx" else _write_rtz(route, path, rtz_version)
    names = (route.name, *(point.name for point in route.waypoints))
    if any(clean_name(name) != name.strip() for name in names):
        warnings.append(f"{path.name}: line breaks and control characters in names were written as spaces.")
    return tuple(warnings)
