import numpy as np
import pytest
from geographiclib.geodesic import Geodesic
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.integrate import solve_ivp

from shiproute import InputError, LegGeometry, Route, Waypoint, distance_nm
from shiproute.geo.route_edits import with_position_inserted
from shiproute.geo.sailings import Legs, wrap_longitude
from shiproute.geo.track import sail
from tests.builders import JANUARY, great_circles

latitudes, longitudes = st.floats(-80, 80), st.floats(-180, 179.999)


def steer(lat, lon, course_deg, metres):
    """Dead reckoning on WGS 84 by integrating the radii of curvature: no formula shared with the product."""
    a, e2, course = 6378137.0, 0.00669437999014, np.radians(course_deg)

    def rates(_, position):
        w2 = 1 - e2 * np.sin(position[0]) ** 2
        return np.cos(course) * w2**1.5 / (a * (1 - e2)), np.sin(course) * w2**0.5 / (a * np.cos(position[0]))

    return np.degrees(solve_ivp(rates, (0, metres), np.radians([lat, lon]), rtol=1e-11, atol=1e-13).y[:, -1])


@given(latitudes, longitudes, latitudes, longitudes)
def test_great_circles_agree_with_geographiclib(lat1, lon1, lat2, lon2):
    line = Geodesic.WGS84.InverseLine(lat1, lon1, lat2, lon2)
    assume(1 < line.s13 < 19e6)
    legs = Legs(great_circles((lat1, lon1), (lat2, lon2)).waypoints)
    lat, lon, course = legs.at(np.array([0]), np.array([0.3]))
    expected = line.Position(0.3 * line.s13)
    assert legs.length_nm[0] * 1852 == pytest.approx(line.s13)
    errors = wrap_longitude([lat[0] - expected["lat2"], lon[0] - expected["lon2"], course[0] - expected["azi2"]])
    assert errors == pytest.approx(0, abs=1e-6)


@given(latitudes, longitudes, st.one_of(st.floats(-9, 9), st.floats(-1e-4, 1e-4)), longitudes)
def test_steering_a_rhumb_lines_course_follows_it_to_its_end(lat1, lon1, lat_change, lon2):
    legs = Legs([Waypoint(lat1, lon1), Waypoint(lat1 + lat_change, lon2)])
    assume(legs.length_nm[0] > 0.01)
    lat, lon, _ = legs.at(np.array([0]), np.array([0.4]))
    for share, end in ((0.4, (lat[0], lon[0])), (1, (lat1 + lat_change, lon2))):
        reached = steer(lat1, lon1, legs.initial_course_deg[0], share * 1852 * legs.length_nm[0])
        assert wrap_longitude(reached - end) == pytest.approx(0, abs=1e-4)


def test_a_leg_over_the_date_line_goes_the_short_way():
    route = Route("", (Waypoint(0, 179), Waypoint(0, -179)))
    track = sail(route, JANUARY, 12)
    assert track.distance_nm == pytest.approx(2 * 60.1077, rel=1e-5)
    assert np.all(np.abs(track.lon) > 179) and track.course_deg == pytest.approx(90)


def test_each_leg_is_sailed_at_its_own_speed_in_half_hours():
    route = Route("", (Waypoint(0, 0), Waypoint(0, 1, speed_kn=10), Waypoint(0, 2)), speed_kn=20)
    track = sail(route, JANUARY, 5)
    assert track.duration_h == pytest.approx(60.1077 / 10 + 60.1077 / 20, rel=1e-5)
    assert list(track.speed_kn) == [10] * 12 + [20] * 7
    assert np.all(track.step_h[:-1] == 0.5) and track.step_h.sum() == pytest.approx(track.duration_h)


def test_a_repeated_waypoint_changes_nothing():
    plain = sail(great_circles((40, -30), (41, -31)), JANUARY, 15)
    repeated = sail(great_circles((40, -30), (40, -30), (41, -31), (41, -31)), JANUARY, 15)
    assert repeated.lat == pytest.approx(plain.lat)


@pytest.mark.parametrize(
    ("route", "cause"),
    [
        (great_circles((1, 1)), "two waypoints"),
        (great_circles((1, 1), (1, 1)), "no length"),
        (great_circles((0, 0), (0, 170), speed_kn=0.5), "limit is 400"),
    ],
)
def test_impossible_voyages_are_refused(route, cause):
    with pytest.raises(InputError, match=cause):
        sail(route, JANUARY, 15)


def test_reversing_keeps_each_legs_geometry_and_speed():
    route = Route("", (Waypoint(50, -5), Waypoint(45, -50, "", LegGeometry.GREAT_CIRCLE, 12), Waypoint(40, -70)))
    back = route.reversed()
    assert [(p.geometry, p.speed_kn) for p in back.waypoints[1:]] == [
        ("rhumb_line", None),
        ("great_circle", 12),
    ]
    assert distance_nm(back) == pytest.approx(distance_nm(route))
    assert back.reversed() == route


def test_both_halves_of_a_split_leg_keep_its_geometry_and_speed():
    route = Route("", (Waypoint(50, -5), Waypoint(45, -50, "End", speed_kn=12)))
    assert with_position_inserted(route, 1, 40, -30).waypoints[1] == Waypoint(40, -30, speed_kn=12)
