"""A dropped file goes where `file_kind` says, so every kind must be told from every other."""

import math
from datetime import datetime, timedelta

import pytest

from shiproute.base.errors import InputError
from shiproute.formats.kinds import FileKind, file_kind, taken_for
from shiproute.formats.routes import WRITE_SUFFIXES, read_routes, write_route
from shiproute.geo.route import Route, Waypoint
from tests.formats.route_texts import FOREIGN
from tests.formats.sheets import write_workbook


def hour(count):
    return datetime(2024, 1, 15) + timedelta(hours=count)


def rows(header, row, count=12):
    return [*([header.split(",")] if header else []), *map(row, range(count))]


def place(n):
    return [49.5 - n / 4, round(-6.5 - n / 3, 3)]


TABLES = {
    FileKind.ROUTES: {
        "plain": rows("lat,lon", place),
        "heading": rows("Latitude,Longitude,Heading,Speed", lambda n: [*place(n), 15 * n, 14]),
        "period": rows("WP,Lat,Lon,Period (h),Heading (deg),Speed (kn)", lambda n: [n, *place(n), 5 + n, 240, 14]),
        "x and y": rows("Name,X,Y,Heading", lambda n: [f"P{n}", *place(n)[::-1], 30 * n]),
        "one cell": rows("Position,Heading,Speed", lambda n: [f"49 {n}.0 N 6 {n}.0 W", 30 * n, 12]),
        "German": rows("Nr,Breite,Länge,Kurs", lambda n: [n, *place(n), 240]),
        "headerless": rows("", place),
        "headerless and long": rows("", lambda n: [round(40 + math.sin(n / 9), 4), round(-60 + n / 9, 4)], 300),
        "headerless and numbered": rows("", lambda n: [n, *place(n), 14]),
        "headerless and named": rows("", lambda n: [f"WP{n}", *place(n), 14]),
        "headerless in parts": rows("", lambda n: [n, 49, 30.5 + n, "N", 6, 15.5 + n, "W"]),
        "headerless with times": rows("", lambda n: [hour(n), *place(n)]),
        "noon reports": rows("Date,Lat,Lon,Speed,Heading", lambda n: [hour(24 * n), *place(n), 14, 240]),
        "AIS": rows("MMSI,BaseDateTime,LAT,LON,SOG,COG,Heading", lambda n: [1, hour(n), *place(n), 14, 240, 241]),
        "GPS each second": rows("time,lat,lon,sog", lambda n: [hour(n / 3600), 49 + n / 1e5, -6.5, 2 + n % 2], 200),
    },
    FileKind.SEA_LOG: {
        "plain": rows("time,Hs,Tz,heading", lambda n: [hour(n), 2 + n / 10, 7.5, 180]),
        "with positions": rows("time,lat,lon,Hs (m),Tp (s),speed", lambda n: [hour(n), *place(n), 2.5, 9, 14]),
    },
    FileKind.RECORD: {
        "seconds": rows("time (s),stress (MPa)", lambda n: [n / 10, round(40 * math.sin(n / 3), 2)], 300),
        "stamps": rows("time,port (µε),stbd (µε)", lambda n: [hour(n / 3600), n % 7, n % 5], 300),
        "one column": rows("", lambda n: [round(40 * math.sin(n / 3), 2)], 300),
        "with positions": rows("t (s),lat,lon,stress (MPa)", lambda n: [n / 10, 49.5, -6.5, n % 9], 300),
    },
    FileKind.RAOS: {
        "long": rows("frequency (rad/s),heading (deg),amplitude", lambda n: [0.3 + n % 6 / 8, 90 * (n // 6), n], 18),
        "matrix": rows("omega,0,45,90,135,180", lambda n: [0.25 + n / 8, 1.5, 2.5, 0.5, 2.25, n]),
        "periods": rows("Period (s),Heading,Speed,RAO,Phase", lambda n: [4 + n % 6, 90 * (n // 6), 15, n, 10], 18),
        "at a place": rows("x,y,frequency,heading,amplitude", lambda n: [120, 0, 0.5 + n % 6, 90 * (n // 6), n], 18),
    },
    FileKind.SCATTER: {"plain": rows("Hs \\ Tz,4.5,5.5,6.5,7.5,8.5", lambda n: [n + 0.5, 0, 10, 40, 30, n], 8)},
    FileKind.VOYAGE_DAMAGES: {"plain": rows("voyage,date,damage", lambda n: [f"V{n}", hour(500 * n), 0.001 + n / 1e4])},
}


@pytest.mark.parametrize(("kind", "name"), [(kind, name) for kind in TABLES for name in TABLES[kind]])
@pytest.mark.parametrize("form", [",", ";", "\t", "xlsx"])
def test_tables(tmp_path, kind, name, form):
    path = tmp_path / ("a.xlsx" if form == "xlsx" else "a.csv")
    if form == "xlsx":
        write_workbook(path, Sheet1=TABLES[kind][name])
    else:
        text = "".join(form.join(map(str, row)) + "\n" for row in TABLES[kind][name])
        path.write_text(text.replace(".", ",") if form == ";" else text, "utf-16" if form == "\t" else "utf-8")
    assert file_kind(path) is kind


@pytest.mark.parametrize("name", FOREIGN)
def test_routes_of_other_programs(tmp_path, name):
    (tmp_path / "a.txt").write_text(FOREIGN[name], "utf-8")
    assert file_kind(tmp_path / "a.txt") is FileKind.ROUTES


@pytest.mark.parametrize("suffix", WRITE_SUFFIXES)
def test_our_own_exports(tmp_path, suffix):
    route = Route("Hs, stress and damage", tuple(Waypoint(*place(n)) for n in range(150)), 12, hour(0))
    write_route(route, tmp_path / f"a{suffix}")
    assert file_kind(tmp_path / f"a{suffix}") is FileKind.ROUTES


@pytest.mark.parametrize(
    ("patterns", "kind"),
    [
        ("routes/**/*.*", FileKind.ROUTES),
        ("forecast/* climate/*.nc", FileKind.WAVES),
        (
            "rao/*/*.out rao/*/*.yml rao/*/*.re1 rao/*/*.SIF rao/*/*.4 rao/*/*.LIS rao/*/*.csv rao/*/*.rao",
            FileKind.RAOS,
        ),
        ("stress/*", FileKind.RECORD),
        ("buoys/*.gz", FileKind.SEA_LOG),
        ("tables/rec34* tables/worldwide.csv", FileKind.SCATTER),
        ("tables/voyages*", FileKind.VOYAGE_DAMAGES),
    ],
)
def test_public_files(shared_data, patterns, kind):
    kinds = {path.name: file_kind(path) for pattern in patterns.split() for path in shared_data.glob(pattern)}
    assert kinds
    assert {name: found for name, found in kinds.items() if found is not kind} == {}


def test_a_refusal_says_what_the_file_was_taken_for(tmp_path):
    (path := tmp_path / "letter.txt").write_text("Dear Sir,\nthank you.\n")
    with pytest.raises(InputError, match=r"letter\.txt.*taken for a route"), taken_for(file_kind(path)):
        read_routes(path)
