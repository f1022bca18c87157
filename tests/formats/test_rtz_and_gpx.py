import zipfile
from datetime import UTC, datetime

import pytest

from shiproute.base.errors import InputError
from shiproute.formats.routes import read_routes, route_from_text
from shiproute.geo.route import LegGeometry

GC, RL = LegGeometry.GREAT_CIRCLE, LegGeometry.RHUMB_LINE
START = '<scheduleElement waypointId="7" etd="2024-01-15T00:00:00Z"/>'


def rtz(schedule="", name="Equator", leg="Loxodrome"):
    """Two legs of 60.108 NM along the equator."""
    return f"""<route xmlns="urn:any" version="1.1"><routeInfo routeName="{name}"/>
    <waypoints><defaultWaypoint><leg geometryType="Orthodrome" speedMax="30"/></defaultWaypoint>
      <waypoint id="7" name="A"><position lat="0" lon="0"/></waypoint>
      <waypoint id="2"><position lat="0" lon="1"/><leg starboardXTD="1"/></waypoint>
      <waypoint id="5"><position lat="0" lon="2"/><leg geometryType="{leg}"/></waypoint>
    </waypoints><schedules><schedule id="1">{schedule}</schedule></schedules></route>"""


def gpx(body):
    return f'<gpx xmlns="http://www.topografix.com/GPX/1/1" xmlns:o="http://www.opencpn.org">{body}</gpx>'


def points(tag, *lons):
    return "".join(f'<{tag} lat="1" lon="{lon}"/>' for lon in lons)


def plan(text):
    found = route_from_text(text)
    route = found.routes[0]
    return [point.speed_kn or route.speed_kn for point in route.waypoints[1:]], " ".join(found.warnings)


def test_rtz_keeps_the_files_order_and_inherits_the_default_leg():
    route = route_from_text(rtz()).routes[0]
    assert [(p.lon, p.name) for p in route.waypoints] == [(0, "A"), (1, ""), (2, "")]
    assert [p.geometry for p in route.waypoints[1:]] == [GC, RL]
    assert (route.name, route.speed_kn, route.departure) == ("Equator", None, None)


def test_an_unknown_geometry_warns():
    assert 'line 5: leg geometry "Spline"' in plan(rtz(leg="Spline"))[1]


def test_entered_speeds_go_before_calculated_ones():
    text = rtz(
        f'<manual>{START}<sheduleElement waypointId="5" speed="12"/></manual><calculated>'
        '<scheduleElement waypointId="5" speed="9"/><scheduleElement waypointId="2" speed="8"/></calculated>'
    )
    assert plan(text) == ([8, 12], "")
    assert route_from_text(text).routes[0].departure == datetime(2024, 1, 15, tzinfo=UTC)


def test_one_eta_gives_the_speed_of_all_legs_before_it():
    text = rtz(f'<manual>{START}<scheduleElement waypointId="5" eta="2024-01-15T12:00:00Z"/></manual>')
    assert plan(text) == ([10.02, 10.02], "")


@pytest.mark.parametrize("stay", ['stay="PT2H"', 'stay="02:00:00"', 'etd="2024-01-15T08:00:00Z"'])
def test_a_stay_warns_and_does_not_slow_the_next_leg(stay):
    speeds, warnings = plan(
        rtz(
            f'<manual>{START}<scheduleElement waypointId="2" eta="2024-01-15T06:00:00Z" {stay}/>'
            '<scheduleElement waypointId="5" eta="2024-01-15T12:00:00Z"/></manual>'
        )
    )
    assert speeds == [10.02, 15.03]
    assert "stays 2" in warnings


@pytest.mark.parametrize(
    ("entries", "warning"),
    [
        ('<scheduleElement waypointId="1"/><scheduleElement waypointId="2" speed="9"/>', 'id "1"'),
        ('<scheduleElement waypointId="2" speed="900"/>', "speed 900 kn"),
        ('<scheduleElement waypointId="7" etd="2024-02-30T00:00:00Z"/>', "etd left out"),
        (START + '<scheduleElement waypointId="5" eta="2024-01-14T00:00:00Z"/>', "no speeds could be"),
    ],
)
def test_a_faulty_schedule_warns_and_leaves_the_route(entries, warning):
    speeds, warnings = plan(rtz(f"<manual>{entries}</manual>"))
    assert speeds == [None, None]
    assert warning in warnings


def test_a_waypoint_without_a_position_is_refused():
    with pytest.raises(InputError, match="line 6: the longitude is missing"):
        route_from_text('\n\n<?xml version="1.0"?>' + rtz().replace('lon="1"', ""))


def test_an_archive_gives_its_sound_routes_whatever_it_is_called(tmp_path):
    with zipfile.ZipFile(tmp_path / "all.rtz", "w") as archive:
        archive.writestr("out/a.RTZ", rtz(name="Out"))
        archive.writestr("__MACOSX/out/._a.RTZ", b"\0\5")
        archive.writestr("notes.txt", "1,2\n3,4")
        archive.writestr("cut.rtz", rtz()[:200])
        archive.writestr("home.rtz", rtz(name=""))
    found = read_routes(tmp_path / "all.rtz")
    assert [route.name for route in found.routes] == ["Out", "home"]
    assert [warning.split(",")[0] for warning in found.warnings] == ["cut.rtz in all.rtz"]


def test_gpx_prefers_routes_to_tracks_to_waypoints():
    marks = points("wpt", 1, 2)
    track = f"<trk><trkseg>{points('trkpt', 3)}</trkseg><trkseg>{points('trkpt', 4, 5)}</trkseg></trk>"
    routes = f"<rte>{points('rtept', 6, 7)}</rte><rte>{points('rtept', 8, 9)}</rte>"
    for body, lons in [
        (marks + track + routes, [[6, 7], [8, 9]]),
        (marks + track, [[3, 4, 5]]),
        (marks, [[1, 2]]),
    ]:
        found = route_from_text(gpx(body))
        assert [[point.lon for point in route.waypoints] for route in found.routes] == lons
        assert bool(found.warnings) == (body == marks)


def test_opencpn_speeds_and_departure_but_not_the_time_of_drawing():
    text = gpx(
        "<rte><extensions><o:planned_speed>6.00</o:planned_speed>"
        "<o:planned_departure>2024-01-15T08:00:00Z</o:planned_departure></extensions>"
        '<rtept lat="1" lon="1"><time>2020-01-01T00:00:00Z</time></rtept><rtept lat="1" lon="2"/>'
        '<rtept lat="1" lon="3"><extensions><o:rte_properties planned_speed="9"/></extensions></rtept></rte>'
    )
    assert plan(text) == ([6, 9], "")
    assert route_from_text(text).routes[0].departure == datetime(2024, 1, 15, 8, tzinfo=UTC)
