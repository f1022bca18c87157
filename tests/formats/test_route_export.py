import json
import zipfile
from dataclasses import replace
from datetime import UTC, datetime

import pytest
import shapely
from geographiclib.geodesic import Geodesic
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree
from openpyxl import load_workbook
from pyproj import Geod

from shiproute.base.errors import InputError
from shiproute.formats.routes import WRITE_SUFFIXES, read_routes, write_route
from shiproute.formats.routes.route_file import leg_speeds_kn
from shiproute.formats.text import clean_name
from shiproute.geo.route import LegGeometry, Route, Waypoint

ROUTE = Route(
    "Le Havre / New York",
    (Waypoint(49.5, 0.1, "Le Havre"), Waypoint(40.45, -73.8, "", LegGeometry.GREAT_CIRCLE)),
    17.5,
    datetime(2024, 1, 15, 8, tzinfo=UTC),
)

CALLING = Route(
    "Calls", (Waypoint(50, 0), Waypoint(50, -2, stay_h=2.5), Waypoint(49, -4, stay_h=30), Waypoint(48, -6)), 12
)

awkward = st.sampled_from(["", "=1+1", "'-x", "#1", "// a", "<b>&amp;", "N", "lat", "GC", "Total", "007", "a\0\ud800"])
names = awkward | st.text(",;\t\n\"' a1", max_size=6) | st.text(max_size=8)
speeds = st.none() | st.floats(0.1, 60)
waypoints = st.builds(Waypoint, st.floats(-90, 90), st.floats(-180, 180), names, st.sampled_from(LegGeometry), speeds)
departures = st.none() | st.datetimes(datetime(1900, 1, 1), datetime(2200, 1, 1))
routes = st.builds(Route, names, st.lists(waypoints, min_size=2, max_size=5), speeds, departures)


@pytest.mark.parametrize("suffix", WRITE_SUFFIXES)
@given(route=routes)
def test_a_route_survives_a_round_trip(tmp_path_factory, suffix, route):
    path = tmp_path_factory.getbasetemp() / f"trip{suffix}"
    write_route(route, path)
    (read,) = read_routes(path).routes
    # A workbook keeps 16 digits, and its reader closes up spaces.
    tidy = (lambda name: " ".join(clean_name(name).split())) if suffix == ".xlsx" else clean_name
    digits = 1e-15 if suffix == ".xlsx" else 0
    assert read.name == (tidy(route.name) or "trip")
    assert read.departure == route.departure
    written_kn, read_kn = ([speed_kn or 0 for speed_kn in leg_speeds_kn(one)] for one in (route, read))
    assert read_kn == pytest.approx(written_kn, rel=digits, abs=0)
    assert [p.geometry for p in read.waypoints[1:]] == [p.geometry for p in route.waypoints[1:]]
    for ours, theirs in zip(route.waypoints, read.waypoints, strict=True):
        assert (theirs.lat, theirs.lon) == pytest.approx((ours.lat, ours.lon), abs=1e-18, rel=digits)
        assert theirs.name == tidy(ours.name)


@pytest.mark.parametrize("suffix", WRITE_SUFFIXES)
def test_an_ordinary_route_comes_back_equal_and_only_gpx_warns(tmp_path, suffix):
    path = tmp_path / f"a{suffix.upper()}"
    warnings = write_route(ROUTE, path)
    found = read_routes(path)
    assert (found.routes, found.warnings) == ((ROUTE,), ())
    assert ["great-circle" in warning for warning in warnings] == [True] * (suffix == ".gpx")


@pytest.mark.parametrize("version", ["1.0", "1.1", "1.2"])
def test_rtz_is_valid_against_its_schema(shared_data, tmp_path, version):
    schema = etree.XMLSchema(file=str(shared_data / f"routes/rtz/xsd/rtz_{version.replace('.', '_')}.xsd"))
    path = tmp_path / "R&D's route.rtz"

    @given(routes)
    def check(route):
        write_route(route, path, version)
        schema.assertValid(etree.fromstring(path.read_bytes()))

    check()
    write_route(CALLING, path, version)
    schema.assertValid(etree.fromstring(path.read_bytes()))


@pytest.mark.parametrize("suffix", WRITE_SUFFIXES)
def test_a_stay_survives_a_round_trip(tmp_path, suffix):
    write_route(CALLING, tmp_path / f"a{suffix}")
    assert read_routes(tmp_path / f"a{suffix}").routes == (CALLING,)


def test_rtz_1_0_keeps_only_stays_under_a_day(tmp_path):
    assert "stays of a day" in write_route(CALLING, tmp_path / "a.rtz", "1.0")[0]
    assert [point.stay_h for point in read_routes(tmp_path / "a.rtz").routes[0].waypoints] == [0, 2.5, 0, 0]


def test_the_line_of_a_map_file_follows_the_great_circle_and_is_cut_at_the_date_line(tmp_path):
    pacific = Route("Pacific", (Waypoint(35, 141), Waypoint(37, -123, "", LegGeometry.GREAT_CIRCLE)))
    write_route(pacific, tmp_path / "a.geojson")
    line = shapely.from_geojson((tmp_path / "a.geojson").read_text()).geoms[0]
    west, east = line.geoms
    assert (west.coords[-1][0], east.coords[0][0]) == (180, -180)
    direct_m = Geodesic.WGS84.Inverse(35, 141, 37, -123)["s12"]
    assert Geod(ellps="WGS84").geometry_length(line) == pytest.approx(direct_m, rel=1e-6)


def test_a_line_that_was_changed_in_a_map_program_wins_over_the_points(tmp_path):
    write_route(ROUTE, tmp_path / "a.geojson")
    document = json.loads((tmp_path / "a.geojson").read_text())
    document["features"][0]["geometry"]["coordinates"][5][1] += 1
    (tmp_path / "a.geojson").write_text(json.dumps(document))
    found = read_routes(tmp_path / "a.geojson")
    assert len(found.routes[0].waypoints) > 30
    assert (found.routes[0].speed_kn, found.routes[0].departure) == (ROUTE.speed_kn, ROUTE.departure)
    assert "no longer follows" in found.warnings[0]


def test_a_workbook_holds_numbers_a_date_and_no_formula(tmp_path):
    write_route(replace(ROUTE, name="=1+1"), tmp_path / "a.xlsx")
    first = load_workbook(tmp_path / "a.xlsx").active[2]
    assert [cell.value for cell in first] == ["Le Havre", 49.5, 0.1, None, None, datetime(2024, 1, 15, 8), "=1+1"]
    assert first[-1].data_type == "s"


def test_route_name_follows_the_file_and_a_later_renaming_wins(tmp_path):
    write_route(ROUTE, tmp_path / "V12.rtzp")
    with zipfile.ZipFile(tmp_path / "V12.rtzp") as archive:
        content = archive.read("V12.rtz")
    assert etree.fromstring(content)[0].get("routeName") == "V12"
    (tmp_path / "V13.rtz").write_bytes(content.replace(b'routeName="V12"', b'routeName="V13"'))
    assert read_routes(tmp_path / "V13.rtz").routes[0].name == "V13"


def test_an_rtz_over_400_kb_warns(tmp_path):
    long = Route("Long", tuple(Waypoint(n / 700, n / 300) for n in range(3000)))
    assert "400 kB" in write_route(long, tmp_path / "Long.rtz")[0]


def test_changed_names_warn(tmp_path):
    assert "control characters" in write_route(replace(ROUTE, name="a\nb"), tmp_path / "a.csv")[0]


@pytest.mark.parametrize(
    ("route", "name", "version", "cause"),
    [
        (ROUTE, "a.rt3", "1.2", "must end in"),
        (ROUTE, "a.rtz", "2.0", "version 2.0"),
        (replace(ROUTE, waypoints=ROUTE.waypoints[:1]), "a.gpx", "1.2", "two or more"),
    ],
)
def test_a_refused_export_leaves_the_old_file(tmp_path, route, name, version, cause):
    (tmp_path / name).write_text("old")
    with pytest.raises(InputError, match=cause):
        write_route(route, tmp_path / name, version)
    assert (tmp_path / name).read_text() == "old"
