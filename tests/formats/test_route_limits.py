"""Files that are too large, of another kind, cut short or altered."""

import gzip
import io
import random
import zipfile
from datetime import UTC, datetime

import pytest

from shiproute.base.errors import InputError
from shiproute.formats.routes import WRITE_SUFFIXES, read_routes, write_route
from shiproute.formats.routes.archives import MAX_MEMBERS, MAX_UNPACKED_MB
from shiproute.formats.routes.reading import MAX_FILE_MB
from shiproute.formats.xml_tree import MAX_DEPTH
from shiproute.geo.route import MAX_WAYPOINTS, LegGeometry, Route, Waypoint
from tests.formats.route_texts import FOREIGN

ROUTE = Route(
    "Out",
    (Waypoint(49.5, 0.1, "Å"), Waypoint(48, -6, "", LegGeometry.GREAT_CIRCLE, 12), Waypoint(40, -73, "B")),
    17.5,
    datetime(2024, 1, 15, 8, tzinfo=UTC),
)
TYPED = FOREIGN | {
    "lines": "My route\n1 A 49 42.0 N 006 30.0 W 12 kn\n2 B 50 00.0 N 010 00.0 W 12 GC 2024-01-15 08:00\n",
    "bare": "A;49,5;-6,5;12\nB;50,5;-7,5;13\n",
    "parts": "Speed: 9\nLat,,,Lon,,,ETA\ndeg,min,N/S,deg,min,E/W\n49,4,N,6,3,W,15/1/24\n5,3,S,7,1,E,29/1/24\n",
}
SPLINTERS = [b"", b"\0", b"\xff", b'"', b",", b";", b"\n", b" ", b"<", b"-", b"9" * 400, b"1e999", b"N", b"#"]


def zipped(files, method=zipfile.ZIP_DEFLATED):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", method) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


REFUSED = {
    "workbook is damaged": lambda: zipped({"xl/workbook.xml": ""}),
    "GRIB file": lambda: b"GRIB\0\0\0\x02" + bytes(MAX_FILE_MB * 1_000_000),
    "NMEA": lambda: b"$GPWPL,4917.16,N,12310.64,W,003*65\n",
    "OpenDocument": lambda: zipped({"content.xml": ""}),
    "JSON is nested deeper": lambda: b"[" * 65 + b"]" * 65,
    "nested deeper than the limit of 64": lambda: b"[" * 100_000,
    "JSON values": lambda: b"[" + b"[]," * 800_000,
    "200,000 positions": lambda: (
        b"<kml><Placemark><LineString><coordinates>"
        + b"1,2 " * 200_001
        + b"</coordinates></LineString></Placemark></kml>"
    ),
    "1,000 routes": lambda: b'{"type": "LineString", "coordinates": [[1, 2], [3, 4]]}\n' * 1001,
    "unpacks to more than": lambda: gzip.compress(b" " * (MAX_UNPACKED_MB * 1_000_000 + 1), 1),
    "limit of 64 MB": lambda: zipped({"xl/workbook.xml": b" " * 64_000_001}),
    "Excel or Word": lambda: b"\xd0\xcf\x11\xe0\xa1\xb1",
    "not a text file": lambda: b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)),
    "empty": lambda: b"\n",
    "holds no .rtz": lambda: zipped({"inner.zip": zipped({"a.rtz": ""})}),
    "unusual method": lambda: zipped({"a.rtz": "<route/>"}, zipfile.ZIP_BZIP2),
    "entities": lambda: b'<!DOCTYPE gpx [<!ENTITY a "1">]><gpx><wpt lat="&a;" lon="1"/><wpt lat="2" lon="2"/></gpx>',
    "never read": lambda: b'<!DOCTYPE gpx SYSTEM "beside.dtd"><gpx/>',
    "nested deeper": lambda: b"<gpx>" + b"<a>" * MAX_DEPTH,
    "larger than the limit": lambda: b" " * (MAX_FILE_MB * 1_000_000 + 1),
    "unpacks to more": lambda: zipped({"a.rtz": b" " * (MAX_UNPACKED_MB * 1_000_000 + 1)}),
    "limit of 1,000 files": lambda: zipped({f"{n}.rtz": "" for n in range(MAX_MEMBERS + 1)}),
    "20,001 waypoints": lambda: b"<gpx>" + b'<wpt lat="1" lon="2"/>' * (MAX_WAYPOINTS + 1) + b"</gpx>",
    "limit of 1,000,000 cells": lambda: (b"1," * 10_000 + b"\n") * 101,
    "50 columns hold a latitude": lambda: b"lat,lon," * 50 + b"\n1,2\n3,4",
    "limit of 21,000 rows": lambda: b"1,2\n" * 2 * MAX_WAYPOINTS,
}


@pytest.mark.parametrize("cause", REFUSED)
def test_refusals_name_the_file_and_the_cause(tmp_path, cause):
    (tmp_path / "route.csv").write_bytes(REFUSED[cause]())
    with pytest.raises(InputError, match=rf"route\.csv.*{cause}"):
        read_routes(tmp_path / "route.csv")


def altered(content, rng):
    if rng.random() < 0.2:
        return content[: rng.randrange(len(content))]
    for _ in range(rng.randint(1, 3)):
        at, other = rng.randrange(len(content) + 1), rng.randrange(len(content) + 1)
        splinter = rng.choice([rng.choice(SPLINTERS), rng.randbytes(1), content[other : other + 12]])
        content = content[:at] + splinter + content[at + rng.choice([0, 1, len(splinter)]) :]
    return content


@pytest.mark.parametrize("kind", [*WRITE_SUFFIXES, *TYPED])
def test_an_altered_file_gives_routes_or_a_refusal(tmp_path, kind):
    path = tmp_path / f"route{kind}"
    if kind in TYPED:
        path.write_text(TYPED[kind], "utf-8")
    else:
        write_route(ROUTE, path)
    assert read_routes(path).routes
    original, rng = path.read_bytes(), random.Random(kind)
    for _ in range(120):
        path.write_bytes(altered(original, rng))
        try:
            found = read_routes(path)
        except InputError as error:
            assert path.name in str(error)
        else:
            assert min(len(route.waypoints) for route in found.routes) >= 2
