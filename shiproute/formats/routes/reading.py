"""Reading route files. A format is known by its content, whatever the file is called."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path, PurePath

from shiproute.base.errors import InputError
from shiproute.base.files import read_bytes
from shiproute.formats.gzipped import GZIP_SIGNATURE, gunzipped, gunzipped_start
from shiproute.formats.routes.archives import first_member, is_archive, route_files_in
from shiproute.formats.routes.geojson import read_geojson
from shiproute.formats.routes.gpx import read_gpx
from shiproute.formats.routes.kml import read_kml
from shiproute.formats.routes.route_file import RouteFile, gathered
from shiproute.formats.routes.rtz import read_rtz
from shiproute.formats.routes.tables import holds_waypoints, read_route_text, read_route_workbook
from shiproute.formats.routes.vendors import is_eglobe, is_rou, read_eglobe, read_rou, read_rt3
from shiproute.formats.routes.writing import WRITE_SUFFIXES
from shiproute.formats.text import clean_name, decode, quoted
from shiproute.formats.titled_tables import glance_at_tables
from shiproute.formats.wave_files.containers import UNPACKING_ERRORS, container_of
from shiproute.formats.workbook import is_workbook
from shiproute.formats.xml_tree import parse_xml

READ_SUFFIXES = (*WRITE_SUFFIXES, ".rt3", ".rte", ".rou", ".json", ".xml", ".xlsm", ".tsv", ".txt", ".zip", ".gz")
MAX_FILE_MB = 32

_MOST_WARNINGS = 20
_GLANCE_BYTES = 8192
_ROUTE_MARKUP = re.compile(
    r"(?s)\s*(?:(?=<).*?<(?:\w{1,9}:)?(?:route|gpx|kml|TSH_Route)[\s>]"
    r'|[\[{].*?"(?:coordinates|features|waypoints|lat|latitude)")'
)
_OTHER_BINARY = {
    b"\xd0\xcf\x11\xe0": "an old or locked Excel or Word file",
    b"%PDF-": "a PDF file",
    GZIP_SIGNATURE: "an archive within an archive",
    b"Route File Version": "a JRC .rtm route",
}
_XML_READERS = {
    **{"route": read_rtz, "gpx": read_gpx, "TSH_Route": read_rt3},
    **dict.fromkeys(("kml", "Document", "Folder"), read_kml),
}
_OTHER_XML = {"Workbook": "an Excel 2003 XML workbook", "html": "a web page"}
# These hold numbers that could pass for a table of positions.
_OTHER_TEXT = {r"\s*[$!][A-Z]{5},": "an NMEA log", r"\s*OziExplorer": "an OziExplorer file"}


def _not_read(source: str, kind: str) -> InputError:
    return InputError(f"{source}: this is {kind}, which is not read. Export the route as RTZ, GPX, xlsx or CSV.")


def _from_xml(text: str, source: str, default_name: str) -> RouteFile:
    root = parse_xml(text, source)
    if root.name not in _XML_READERS:
        raise _not_read(source, _OTHER_XML.get(root.name, f"XML of the kind {quoted(root.name)}"))
    return (read_eglobe if is_eglobe(root) else _XML_READERS[root.name])(root, source, default_name)


def _from_text(text: str, source: str, default_name: str, least_waypoints: int = 2) -> RouteFile:
    if not text.strip():
        raise InputError(f"{source}: it is empty.")
    if re.match(r"\s*<[?!A-Za-z]", text):
        return _from_xml(text, source, default_name)
    if re.match(r'\s*(\{\s*["}]|\[\s*[\[{])', text):
        return read_geojson(text, source, default_name)
    if is_rou(text):
        return read_rou(text, source, default_name)
    for pattern, kind in _OTHER_TEXT.items():
        if re.match(pattern, text[:1000]):
            raise _not_read(source, kind)
    return read_route_text(text, source, default_name, least_waypoints)


def _from_bytes(content: bytes, source: str, default_name: str) -> RouteFile:
    for signature, kind in _OTHER_BINARY.items():
        if content.startswith(signature):
            raise _not_read(source, kind)
    decoded = decode(content, source)
    found = _from_text(decoded.text, source, default_name)
    return RouteFile(found.routes, decoded.warnings + found.warnings)


def _from_file(content: bytes, name: str) -> RouteFile:
    stem = PurePath(name).stem
    if content.startswith(GZIP_SIGNATURE):
        return _from_bytes(gunzipped(content, name, MAX_FILE_MB), name, PurePath(stem).stem)
    if is_workbook(content):
        return read_route_workbook(content, name, stem)
    if not is_archive(content):
        return _from_bytes(content, name, stem)
    # The document in a KMZ is always called doc.kml, which names no route.
    parts = (
        partial(_from_bytes, part, f"{member} in {name}", stem if member == "doc.kml" else PurePath(member).stem)
        for member, part in route_files_in(content, name)
    )
    return gathered(parts, name, "file")


def _few(warnings: Sequence[str]) -> tuple[str, ...]:
    distinct = tuple(dict.fromkeys(warnings))
    if len(distinct) <= _MOST_WARNINGS + 1:
        return distinct
    return (*distinct[:_MOST_WARNINGS], f"There are {len(distinct) - _MOST_WARNINGS:,} more warnings.")


def read_routes(path: str | Path) -> RouteFile:
    """Return the routes in a route file, a table or an archive, each with two or more waypoints."""
    path, container = Path(path), None
    with suppress(*UNPACKING_ERRORS):  # Reading it says what is wrong.
        container = container_of(path) if path.is_file() else None
    if container:
        raise InputError(f"{path.name}: this is a {container} file, as of waves, and holds no route.")
    found = _from_file(read_bytes(path, MAX_FILE_MB), clean_name(path.name))
    return RouteFile(found.routes, _few(found.warnings))


def looks_like_route_file(path: Path) -> bool:
    """Return whether this is in a format that holds nothing but routes. It is quick, and never raises."""
    try:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            start = gunzipped_start(file.read(_GLANCE_BYTES), _GLANCE_BYTES)
    except OSError:
        return False
    # Without its zeros and its mark, UTF-16 reads as plain text.
    text = start.replace(b"\0", b"").decode("ascii", "ignore")
    if is_archive(start):
        return bool(re.search(r"(?i)\.(rtz|kml|gpx|geojson|rt3|rte|rou)$", first_member(start)))
    return bool(_ROUTE_MARKUP.match(text)) or is_rou(text)


def looks_like_waypoints(path: Path) -> bool:
    """Return whether this is a table of positions. It is quick, and never raises."""
    return any(map(holds_waypoints, glance_at_tables(path)))


def route_from_text(text: str) -> RouteFile:
    """Return the route in rows pasted from the clipboard. A single waypoint is enough here."""
    if len(text) > MAX_FILE_MB * 1_000_000:
        raise InputError(f"Pasted text: larger than the limit of {MAX_FILE_MB} MB.")
    found = _from_text(text.lstrip("\ufeff"), "Pasted text", "Pasted route", least_waypoints=1)
    return RouteFile(found.routes, _few(found.warnings))
