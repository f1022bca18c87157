from datetime import UTC, datetime

import pytest

from shiproute.base.errors import InputError
from shiproute.formats.routes import read_routes, route_from_text
from shiproute.geo.route import LegGeometry

GC, RL = LegGeometry.GREAT_CIRCLE, LegGeometry.RHUMB_LINE


def route_of(text):
    (route,) = route_from_text(text).routes
    return route


def positions(route):
    return [(round(point.lat, 9), round(point.lon, 9)) for point in route.waypoints]


@pytest.mark.parametrize(
    "text",
    [
        "lat,lon\n49.7,-6.5\n-0.5,7.25",
        "LONGITUDE (°E) ; Latitude (°N)\n353,5;49,7\n7,25;-0,5",
        "Passage plan, winter\n\n#,Lat.,Long.,Long name\n,deg,deg,\n1,49.7,-6.5,a\n\n2,-0.5,7.25,b",
        "wp,lat,lon\n#REF!,49.7,-6.5\n2,-0.5,7.25",
        "```\n49.7N 6.5W\n0.5S 7.25E\n```",
        "x,y\n-6.5,49.7\n7.25,-0.5",
        "Position\tRemark\n49°42.0'N 006°30.0'W\t\n007°15'E 00°30'S\tslow",
        'lon/lat\n"-6.5, 49.7"\n"7.25, -0.5"',
        "lat,lon\n49°42'00\"N,6°30'00\"W\n0°30'00\"S,7°15'00\"E",
        "Lat deg,Lat min,N/S,Lon deg,Lon min,E/W\n49,42.0,N,6,30.0,W\n0,30,S,7,15,E",
        "Latitude,,,Longitude,,\n49,42.0,N,6,30.0,W\n0,30,S,7,15,E",
        "Lat,Min,H,Lon,Min,H\n49,42.0,N,6,30.0,W\n0,30,S,7,15,E",
        "lat_d,lat_m,lat_s,lon_d,lon_m,lon_s\n49,42,0,-6,30,0\n-0,30,0,7,15,0",
        "NS,Lat,EW,Lon\nN,49.7,W,6.5\nS,0.5,E,7.25",
        "Lat,,Lon,Depth\n49.7,,-6.5,12\n-0.5,,7.25,12",
        "Lat (dd),Lon (dd),Lat (dm),Lon (dm)\n49.7,-6.5,49 42 N,6 30 W\n-0.5,7.25,0 30 S,7 15 E",
        "| lat | lon |\n|---|---|\n| 49.7 | -6.5 |\n| -0.5 | 7.25 |",
        "name lat lon\nOff Scilly 49.7 -6.5\nB -0.5 7.25",
        "49 42.0 N 006 30.0 W\n00 30.0 S 007 15.0 E",
        "N 49 42.0 W 6 30.0\nS 0 30.0 E 7 15.0",
        "1,49,42.0,N,6,30.0,W\n2,0,30.0,S,7,15.0,E",
        "00630.0W\t4942.0N\n00715.0E\t0030.0S",
        "A;49°42,0'N 6°30,0'W\nB;0°30,0'S 7°15,0'E",
    ],
)
def test_clear_tables_need_no_warning(text):
    found = route_from_text(text)
    assert positions(found.routes[0]) == [(49.7, -6.5), (-0.5, 7.25)]
    assert [point.geometry for point in found.routes[0].waypoints] == [RL, RL]
    assert found.warnings == ()


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("49.7,-6.5\n-0.5,7.25", "latitude was taken to come before"),
        ("49,7 -6,5\n-0,5 7,25", "latitude was taken to come before"),
        ("My route\n1;49,7;-6,5\n2;-0,5;7,25", "latitude was taken to come before"),
        ("49.7,-6.5,3800\n-0.5,7.25,4100", "numbers after the position were left out"),
        ("name,lat,lon\nA,49.7,-6.5\nB,,\nC,-0.5,7.25", "line 3: left out"),
        ("name,lat,lon\nA,49.7,-6.5\n#B,1,2\nC,-0.5,7.25", "line 3: left out"),
        ("name,lat,lon\nA,49.7,-6.5\nC,-0.5,7.25\nTotal,49.2,0.75", "line 4: left out"),
        ("A,49.7,-6.5\nC,-0.5,7.25\nTotal,49.2,0.75", "line 3: left out"),
        ("lat,lon,eta\n49.7,-6.5,01/02/2024\n-0.5,7.25,09/02/2024", 'Column "eta" was left out'),
    ],
)
def test_every_assumption_is_said(text, warning):
    found = route_from_text(text)
    assert positions(found.routes[0]) == [(49.7, -6.5), (-0.5, 7.25)]
    assert warning in " ".join(found.warnings)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("lat,lon\n49,7,-6,5", "line 2: 4 cells, but the header has 2"),
        ("49,7,-6,5\n50,1,-7,2", "line 1: it is not clear"),
        ("49 42.0 -6 30.0", "not clear"),
        ("49 42.0 N 6 W", "not clear"),
        ("N49 W6 30.5", "not clear"),
        ("10,49.5,-6.5\n20,50.5,-7.5", "not clear"),
        ("A,49 62.0 N 6 30.0 W\nB,50 0.0 N 7 0.0 W", "line 1: .*62 minutes"),
        ("A,#DIV/0!,0.1\nB,49.7,-6.5\nC,50,-7", "line 1: no position"),
        ("49.7,-6.5\nsomewhere\n50,-7", "line 2: no position"),
        ("lat,lon\n49,\n50,-7", "line 2: the longitude is missing"),
        ("lat,lon\n6 W,49 N", "swapped"),
        ("lat,N/S,lon,E/W\n49,S,6,W\n50,,7,W", "line 3: .*lacks the hemisphere"),
        ("lat,lon,hemisphere\n49,6,SW", "must hold N or S"),
        ("lat,lon,min\n49,6,30", "different numbers of columns"),
        ("lat (rad),lon (rad)\n0.8,0.1", "must be in degrees"),
        ("from lat,from lon,to lat,to lon\n49,-6,50,-7", "different latitudes"),
        ("lat,lon (W)\n49,-6", "either side"),
        ("lat,lon,speed\n49,-6,\n50,-7,175", "line 3: speed 175 kn"),
        ("lat,lon,leg type\n49,-6,\n50,-7,1", 'line 3: leg type "1"'),
        ("lat,lon,departure\n49,-6,01/02/2024", "line 2: .*1 February or 2 January"),
        ("Dear master,\nplease find the route attached.", "no waypoints"),
    ],
)
def test_what_is_ambiguous_is_refused_with_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        route_from_text(text)


def test_swapped_columns_are_pointed_out(tmp_path):
    path = tmp_path / "waypoints.csv"
    path.write_text("lat,lon\n80.3,5.9\n94.2,6.1\n")
    with pytest.raises(InputError) as refusal:
        read_routes(path)
    assert str(refusal.value) == (
        "waypoints.csv, line 3: latitude 94.2 is beyond 90°. Are the latitude and longitude columns swapped?"
    )


def test_one_waypoint_may_be_pasted_but_is_no_file(tmp_path):
    assert positions(route_of("49°42.0'N 006°30.0'W")) == [(49.7, -6.5)]
    (tmp_path / "one.csv").write_text("lat,lon\n1,2\n")
    with pytest.raises(InputError, match="only one waypoint"):
        read_routes(tmp_path / "one.csv")


def test_a_row_that_has_slipped_a_column_warns():
    found = route_from_text("name,lat,lon,speed\nA,49.5,-6.5,\nB,50.5,-7.5,12\n51.5,-8.5,12")
    assert "line 4: the name is 51.5" in found.warnings[0]


def test_numbers_under_a_western_title_count_westwards():
    assert positions(route_of("Lat (S),Lon (W)\n10,20")) == [(-10, -20)]


@pytest.mark.parametrize(
    ("rows", "warns"),
    [
        ("49,-6,,\n50,-20,GC,10\n50,-30,rhumb line,12", False),
        ("49,-6,Great Circle,10\n50,-20,RL,12 kn\n50,-30,,", False),
        ("49,-6,RL,8\n50,-20,GC,10\n50,-30,RL,12", True),
    ],
)
def test_the_empty_row_shows_which_leg_a_row_describes(rows, warns):
    found = route_from_text("lat,lon,leg,speed\n" + rows)
    assert [(p.geometry, p.speed_kn) for p in found.routes[0].waypoints[1:]] == [(GC, 10), (RL, 12)]
    assert bool(found.warnings) == warns


@pytest.mark.parametrize(
    "text",
    [
        "lat,lon,SOG\n1,1,20\n2,2,20\n3,3,20",
        "lat,lon,speed\n1,1,20\n2,2,\n3,3,",
        "lat;lon;speed\n;;km/h\n1;1;\n2;2;37,04\n3;3;37,04",
        "Speed: 20 kn\nlat,lon\n1,1\n2,2",
        "A\t1.5\t1.5\t20\nB\t2.5\t2.5\t20",
    ],
)
def test_a_shared_speed_is_the_routes(text):
    route = route_of(text)
    assert route.speed_kn == 20
    assert {point.speed_kn for point in route.waypoints} == {None}


def test_times_give_the_departure_and_the_speed():
    # A degree of the equator is 60.108 NM.
    route = route_of("Date,Time,Lat,Lon\n12/01/2024,20:00,0,0\n13/01/2024,02:00,0,1")
    assert (route.departure, route.speed_kn) == (datetime(2024, 1, 12, 20, tzinfo=UTC), 10.02)


def test_lines_above_the_header_give_name_and_departure():
    route = route_of("Route: Winter\nDeparture;15 Jan 2024 08:00\nWP;Name;lat;lon\n1;Le Havre;49;0\n2;;50;-7")
    assert (route.name, route.departure) == ("Winter", datetime(2024, 1, 15, 8, tzinfo=UTC))
    assert [point.name for point in route.waypoints] == ["Le Havre", ""]


def test_typed_lines_give_names_speeds_and_leg_types():
    route = route_of("Le Havre 49 29 N 0 06 E\nNew York 40 27 N 73 48 W 17.5 kn GC")
    assert [point.name for point in route.waypoints] == ["Le Havre", "New York"]
    assert (route.speed_kn, route.waypoints[1].geometry) == (17.5, GC)


def test_a_route_column_separates_routes():
    routes = route_from_text("route,lat,lon\nOut,1,1\n,2,2\nHome,2,2\nHome,1,1").routes
    assert [(route.name, len(route.waypoints)) for route in routes] == [("Out", 2), ("Home", 2)]
