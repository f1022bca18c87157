import numpy as np
import pytest
import shapely

from shiproute.base.errors import InputError
from shiproute.geo.land import is_land
from shiproute.geo.land_crossings import land_crossings
from shiproute.geo.lane_network import lane_network
from shiproute.geo.lanes import route_between
from shiproute.geo.passages import PASSAGES, gate_lines, waterways_used
from shiproute.geo.ports import all_ports, find_port
from shiproute.geo.route import LegGeometry, Waypoint
from shiproute.geo.sailings import Legs, distance_nm


def lay(origin, destination, avoid=()):
    return route_between(find_port(origin), find_port(destination), avoid)


# The distances are those of searoute 1.6.0 between the same positions.
@pytest.mark.parametrize(
    ("origin", "destination", "searoute_nm", "most_waypoints"),
    [
        ("Le Havre", "New York", 3130, 12),
        ("Rotterdam", "Singapore", 8386, 48),
        ("Shanghai", "Los Angeles", 5762, 16),
        ("Yokohama", "New York", 9841, 35),
        ("Santos", "Cape Town", 3512, 8),
        ("Istanbul", "Odessa", 354, 12),
        ("Montreal", "Liverpool", 2880, 36),
        ("Sydney", "Valparaiso", 6420, 14),
    ],
)
def test_main_trades_are_clear_short_and_temperate(origin, destination, searoute_nm, most_waypoints):
    route = lay(origin, destination)
    assert route.name == f"{origin} to {destination}"
    assert (route.waypoints[0].name, route.waypoints[-1].name) == (origin, destination)
    assert land_crossings(route) == ()
    assert distance_nm(route) == pytest.approx(searoute_nm, rel=0.04)
    assert len(route.waypoints) <= most_waypoints
    lat = Legs(route.waypoints).lines(50)[0]
    assert -51 < lat.min() < lat.max() < 57


def test_random_ports_are_joined_clear_of_land():
    for pair in np.random.default_rng(7).choice(len(all_ports()), (5, 2), replace=False):
        route = route_between(*(all_ports()[index] for index in pair))
        assert land_crossings(route) == (), route.name


@pytest.mark.parametrize(
    ("key", "origin", "destination", "least_detour_nm"),
    [
        ("suez", "Piraeus", "Jeddah", 9000),
        ("panama", "Colon", "Callao", 7000),
        ("kiel", "Hamburg", "Gdansk", 250),
    ],
)
def test_a_canal_is_used_unless_avoided(key, origin, destination, least_detour_nm):
    through, around = lay(origin, destination), lay(origin, destination, [key])
    assert PASSAGES[key] in waterways_used(through)
    assert PASSAGES[key] not in waterways_used(around)
    assert distance_nm(around) > distance_nm(through) + least_detour_nm
    assert land_crossings(through) == land_crossings(around) == ()


@pytest.mark.parametrize("key", PASSAGES)
def test_a_gate_runs_from_shore_to_shore_across_the_network(key):
    lon, lat = shapely.get_coordinates(gate_lines([key])).T
    assert is_land(lat, lon).all()
    assert key in lane_network().gate_keys


def test_the_arctic_is_no_shortcut():
    route = lay("Hamburg", "Yokohama", ["suez", "panama"])
    assert max(point.lat for point in route.waypoints) < 60


def test_adams_bridge_is_no_shortcut():
    assert min(point.lat for point in lay("Chennai", "Tuticorin").waypoints) < 6


def test_a_high_great_circle_becomes_a_composite_track():
    route = route_between(Waypoint(-42, 178), Waypoint(-34, -74))
    legs = Legs(route.waypoints)
    rhumb_line = np.array([point.geometry is LegGeometry.RHUMB_LINE for point in route.waypoints[1:]])
    assert legs.length_nm[rhumb_line].max(initial=0) > 500
    assert legs.lines(50)[0].min() > -51


def test_open_water_is_one_leg_even_over_180():
    route = route_between(Waypoint(35, 179.5), Waypoint(35.2, -179.5))
    assert route.name == "35.0°N 179.5°E to 35.2°N 179.5°W"
    assert len(route.waypoints) == 2


def test_impossible_requests_are_explained():
    with pytest.raises(InputError, match="no way by sea from Genoa to Odessa without the Bosporus"):
        lay("Genoa", "Odessa", ["bosporus"])
    with pytest.raises(InputError, match="two different places"):
        lay("Genoa", "Genova")
    with pytest.raises(InputError, match="Choose from suez"):
        lay("Genoa", "Odessa", ["sues"])
    with pytest.raises(InputError, match="over land"):
        route_between(Waypoint(25, 10), find_port("Genoa"))


def test_progress_rises_to_one_and_may_cancel():
    ends, shares = (find_port("Dover"), find_port("Brest")), []
    route_between(*ends, checkpoint=shares.append)
    assert shares == sorted(shares)
    assert shares[-1] == 1

    def cancel(share_done):
        if share_done > 0.5:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        route_between(*ends, checkpoint=cancel)
