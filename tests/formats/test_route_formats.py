"""Routes of chart systems, map programs and spreadsheets, as their various writers lay them out."""

import gzip
import json
import zipfile
from datetime import UTC, datetime
from random import Random

import pytest

from shiproute.base.errors import InputError
from shiproute.formats.routes import read_routes, route_from_text
from shiproute.formats.routes.route_file import leg_speeds_kn
from shiproute.geo.route import LegGeometry
from tests.formats.route_texts import FOREIGN, POSITIONS, kml, placemark
from tests.formats.sheets import write_workbook

LINE = [[lon, lat] for lat, lon in POSITIONS]


def positions(route):
    return [(round(point.lat, 9), round(point.lon, 9)) for point in route.waypoints]


def feature(kind, coordinates, **properties):
    return {"type": "Feature", "geometry": {"type": kind, "coordinates": coordinates}, "properties": properties}


def collection(*features, **more):
    return json.dumps({"type": "FeatureCollection", "features": features, **more})


@pytest.mark.parametrize("kind", FOREIGN)
@pytest.mark.parametrize(("encoding", "newline"), [("utf-8", "\n"), ("utf-16", "\r\n"), ("cp1252", "\r")])
def test_each_format_is_known_by_its_content(tmp_path, kind, encoding, newline):
    (tmp_path / "a.dat").write_text(FOREIGN[kind], encoding, newline=newline)
    (route,) = read_routes(tmp_path / "a.dat").routes
    assert (route.name, positions(route), leg_speeds_kn(route)) == ("South", POSITIONS, [12, 14.5])
    assert [point.name for point in route.waypoints] == ["Alpha", "", "Bravo"]
    great_circles = [point.geometry is LegGeometry.GREAT_CIRCLE for point in route.waypoints]
    assert great_circles == [False, False, kind != "opencpn"]


@pytest.mark.parametrize(
    ("kind", "old", "new", "warning"),
    [
        ("rt3", "", "", "leg that leaves"),
        ("rt3", 'WPCount="3"', 'WPCount="4"', "holds 3"),
        ("rt3", 'ETD="0"', 'ETD="17"', "departure time and stays are not read"),
        ("rte", "", "", "taken as knots"),
        ("rte", "greatcircle", "spline", '"spline" is neither'),
        ("rou", "waypoints: 2", "waypoints: 9", "cut short"),
        ("rou", "SOG default", "Route length: 2.0e+003;N/A\nSOG default", "states 2,000.0 NM"),
        ("jrc", "014.5", "145", "line 7: a planned value was left out"),
        ("opencpn", "", "", "no time zone"),
        ("opencpn", "01/21", "01/11", "could be 1 December or 12 January"),
        ("opencpn", "NMi", "km", "not in NM"),
        ("kml", "12 kn", "12", '"SOG" has no unit'),
    ],
)
def test_what_is_assumed_or_left_out_is_told(kind, old, new, warning):
    found = route_from_text(FOREIGN[kind].replace(old, new))
    assert positions(found.routes[0]) == POSITIONS
    assert warning in " ".join(found.warnings)


def test_an_etas_date_settles_the_order_of_opencpns_departure_in_any_language():
    german = FOREIGN["opencpn"].replace("Latitude", "Breite").replace("Speed\t", "Fahrt\t").replace("Departure", "Ab")
    for text in (FOREIGN["opencpn"], german):
        (route,) = route_from_text(text).routes
        assert (route.departure, leg_speeds_kn(route)) == (datetime(2024, 1, 12, 8, tzinfo=UTC), [12, 14.5])


def test_a_jrc_sheet_that_a_spreadsheet_saved_again(tmp_path):
    (expected,) = route_from_text(FOREIGN["jrc"]).routes
    assert route_from_text(FOREIGN["jrc"].replace(",", ";").replace(".", ",")).routes == (expected,)
    rows = [[float(c) if c.replace(".", "").isdigit() else c for c in r.split(",")] for r in FOREIGN["jrc"].split("\n")]
    assert read_routes(write_workbook(tmp_path / "a.xlsx", Sheet1=rows)).routes == (expected,)


@pytest.mark.parametrize(
    "text",
    [
        json.dumps({"type": "LineString", "coordinates": LINE}),
        json.dumps({"type": "MultiPoint", "coordinates": LINE}),
        json.dumps({"routes": [feature("LineString", [[lon - 360, lat] for lon, lat in LINE])]}),
        json.dumps({"type": "GeometryCollection", "geometries": [{"type": "LineString", "coordinates": LINE}]}),
        "\n".join("\x1e" + json.dumps(feature("Point", point)) for point in LINE),
        collection(feature("MultiLineString", [LINE[:2], LINE[1:]]), feature("Polygon", [LINE])),
        collection(feature("LineString", LINE[:2]), feature("LineString", LINE[1:]), feature("Point", [5, 5])),
        collection(feature("LineString", LINE), crs={"properties": {"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}}),
        kml(placemark("LineString", "-6.25,49.5 -10.5,48") + placemark("LineString", "-10.5,48 -30.75,-0.5")),
        kml("".join(f"<Folder>{placemark('Point', f'{lon},{lat}')}</Folder>" for lon, lat in LINE)),
        kml(
            f"<Placemark><gx:Track>{''.join(f'<gx:coord>{x} {y} 0</gx:coord>' for x, y in LINE)}</gx:Track></Placemark>"
        ),
    ],
)
def test_the_ways_to_draw_one_route_on_a_map(text):
    assert list(map(positions, route_from_text(text).routes)) == [POSITIONS]


def test_legs_drawn_one_by_one_keep_their_speeds():
    text = collection(feature("LineString", LINE[:2], knots=10), feature("LineString", LINE[1:], knots=11))
    assert leg_speeds_kn(route_from_text(text).routes[0]) == [10, 11]


@pytest.mark.parametrize(
    "text",
    [
        collection(feature("LineString", [[0, 0], [1, 0]], coordTimes=["2024-01-15T08:00:00Z", "2024-01-15T13:00Z"])),
        collection(feature("Point", [0, 0], time=1705305600000), feature("Point", [1, 0], time=1705323600000)),
        collection(feature("Point", [0, 0], ETD="2024-01-15 08:00"), feature("Point", [1, 0], ETA="2024-01-15 13:00")),
        kml(
            "<Placemark><gx:Track><when>2024-01-15T08:00:00Z</when><when>2024-01-15T13:00:00Z</when>"
            "<gx:coord>0 0 0</gx:coord><gx:coord>1 0 0</gx:coord></gx:Track></Placemark>"
        ),
    ],
)
def test_times_on_a_map_give_the_departure_and_the_speed(text):
    (route,) = route_from_text(text).routes
    assert route.departure == datetime(2024, 1, 15, 8, tzinfo=UTC)
    assert leg_speeds_kn(route) == pytest.approx([60.108 / 5], abs=0.005)


def test_several_lines_are_several_routes():
    text = collection(feature("LineString", LINE, name="Out"), feature("LineString", LINE[::-1]))
    assert [route.name for route in route_from_text(text).routes] == ["Out", "Pasted route 2"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (collection(feature("LineString", [[35, 139], [36, 141]])), "feature 1: .*Longitude must come first"),
        (collection(feature("LineString", [[5e5, 6e6], [5e5, 7e6]])), "in degrees on WGS 84"),
        (collection(feature("LineString", LINE), crs={"properties": {"name": "EPSG:4301"}}), "EPSG:4301"),
        (collection(feature("LineString", [1, 2])), "not lists like"),
        (collection(feature("LineString", [[1, None], [2, 3]])), "not lists like"),
        (collection(feature("Polygon", [LINE])), "no GeoJSON line or points"),
        (json.dumps(LINE), "no GeoJSON line or points"),
        (collection(feature("LineString", LINE))[:-9], "line 1: the JSON is damaged or cut short"),
        (kml(placemark("LineString", "-6,25,49,5 -10,5,48,0")), "with decimal points"),
        (kml(placemark("Point", "1,2")), "fewer than two points"),
        (kml("<NetworkLink><Link><href>other.kml</href></Link></NetworkLink>"), "only links"),
        (FOREIGN["rt3"].replace('Lat="2880"', 'Lat="9000"'), "line 3: latitude"),
        (FOREIGN["rou"].replace("WAYPOINT: 1\n", ""), "WAYPOINT line is missing"),
        (FOREIGN["rou"].partition("75e+001")[0], "cut short"),
        (FOREIGN["jrc"].replace("00.000,N", "00,000,N"), "line 6: a JRC row must begin like"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        route_from_text(text)


def test_an_archive_gives_each_of_its_routes_and_tells_of_a_damaged_one(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        for kind in ("rt3", "rte", "rou", "kml", "geojson"):
            archive.writestr(f"routes/a.{kind}", FOREIGN[kind])
        archive.writestr("b.kml", FOREIGN["kml"][:-9])
        archive.writestr("readme.txt", "Five routes.")
    found = read_routes(tmp_path / "a.zip")
    assert list(map(positions, found.routes)) == [POSITIONS] * 5
    assert "b.kml in a.zip" in found.warnings[0]


def test_a_gzipped_route(tmp_path):
    (tmp_path / "Out.json.gz").write_bytes(gzip.compress(collection(feature("LineString", LINE)).encode()))
    assert [(r.name, positions(r)) for r in read_routes(tmp_path / "Out.json.gz").routes] == [("Out", POSITIONS)]


def test_each_sheet_of_a_workbook_with_positions_is_a_route(tmp_path):
    out = [
        [None, "Passage plan"],
        [None, "Departure", datetime(2024, 1, 15, 8)],
        [],
        [None, "No", "Latitude", None, None, "Longitude", None, None, "Speed"],
        [None, 1, 49, 30, "N", 6, 15, "W"],
        [None, 2, 48, 0, "N", 10, 30, "W", 12],
        [None, 3, 0, 30, "S", 30, 45, "W", 14.5],
    ]
    home = [["Lon", "Lat"], *LINE[::-1]]
    found = read_routes(write_workbook(tmp_path / "a.xlsx", Bunkers=[[1, 2], [3, 4]], Out=out, Home=home))
    assert [(r.name, positions(r)) for r in found.routes] == [("Out", POSITIONS), ("Home", POSITIONS[::-1])]
    assert (found.routes[0].departure, found.warnings) == (datetime(2024, 1, 15, 8, tzinfo=UTC), ())
    assert leg_speeds_kn(found.routes[0]) == [12, 14.5]


def test_a_fault_in_a_workbook_names_the_sheet_and_the_row(tmp_path):
    with pytest.raises(InputError, match=r'a\.xlsx, sheet "Plan", line 4: latitude 95'):
        read_routes(write_workbook(tmp_path / "a.xlsx", Plan=[["Lat", "Lon"], [1, 2], [], [95, 100]]))


@pytest.mark.parametrize(
    ("lat", "lon"),
    [
        ("49°42.0'N", "000°30.0'W"),
        ("49 42.0 N", "0 30.0 W"),
        ("N49-42.0", "W000-30.0"),
        ("49°42'00\"", "-0°30'00\""),
        ("4942.0N", "00030.0W"),
        ("49°42,0'N", "0°30,0'W"),
        ("49,7", "-0,5"),
        ("49° 42'", "−0° 30'"),
        ("49.7", "359.5"),
        ("49d42m00sN", "0d30m00sW"),
        ("北纬49度42分", "西经0度30分"),
    ],
)
def test_a_position_as_typed_in_pasted_rows_and_in_a_workbook(tmp_path, lat, lon):
    found = [route_from_text(f"A{gap}{lat}{gap}{lon}\n" * 2) for gap in "\t; "]
    found.append(route_from_text("Lon;Lat\n" + f"{lon};{lat}\n" * 2))
    found.append(read_routes(write_workbook(tmp_path / "a.xlsx", A=[["Lon", "Lat"], [lon, lat], [lon, lat]])))
    assert [positions(file.routes[0]) for file in found] == [[(49.7, -0.5)] * 2] * 5


def test_an_s_that_could_be_seconds_or_south_is_refused():
    with pytest.raises(InputError, match="not a latitude"):
        route_from_text("lat;lon\n49d42m30s;6")


@pytest.mark.parametrize("gap", ", ")
@pytest.mark.parametrize("spoilt", ["NaN", "#DIV/0!", "~49.5"])
def test_a_spoilt_latitude_does_not_make_a_position_of_the_longitude_and_the_speed(gap, spoilt):
    with pytest.raises(InputError, match="line 1: no position"):
        route_from_text(f"A,{spoilt},-6.5,14\nB,49.2,-7.5,14\n".replace(",", gap))


@pytest.mark.parametrize("kind", ["geojson", "json", "line"])
def test_json_with_any_value_in_any_place_gives_routes_or_a_refusal(kind):
    line = feature("MultiLineString", [LINE[:2], LINE[1:]], coordTimes=[["2024-01-15", "2024-01-16"], [1e9, 2e9]])
    text, chance = (
        FOREIGN.get(kind) or collection(line, feature("Point", LINE[1], eta="2024-01-16", stay_h=2)),
        Random(1),
    )
    junk = [None, True, "", "x", -1, 1e308, float("nan"), [], [[]], [None], [[[1, 2]]], {}, {"value": []}, line]

    def spoilt(node):
        if chance.random() < 0.04:
            return chance.choice(junk)
        if isinstance(node, dict):
            return {key: spoilt(value) for key, value in node.items()}
        return list(map(spoilt, node)) if isinstance(node, list) else node

    for _ in range(300):
        try:
            assert route_from_text(json.dumps(spoilt(json.loads(text)))).routes
        except InputError as error:
            assert "Pasted text" in str(error)


@pytest.mark.parametrize(
    ("titles", "first", "second", "third"),
    [
        ("Stay", "", "36", ""),
        ("Stay (days)", "-", "1.5", ""),
        ("Stay", "", "36:00", ""),
        ("ETA,Stay", "2024-01-15 00:00,", "2024-01-15 06:00,2160 min", "2024-01-17 00:00,"),
        ("ETA,ETD", ",2024-01-15 00:00", "2024-01-15 06:00,2024-01-16 18:00", "2024-01-17 00:00,"),
    ],
)
def test_a_stay_in_a_table_is_kept_and_slows_no_leg(titles, first, second, third):
    (route,) = route_from_text(f"Lat,Lon,{titles}\n0,0,{first}\n0,1,{second}\n0,2,{third}\n").routes
    assert [point.stay_h for point in route.waypoints] == [0, 36, 0]
    assert route.speed_kn == (10.02 if "ETA" in titles else None)
