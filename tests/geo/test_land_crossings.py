from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import shapely

from shiproute.formats.routes import read_routes
from shiproute.geo.land import is_land, land_polygons
from shiproute.geo.land_crossings import land_crossings
from shiproute.geo.passages import waterways_used
from shiproute.geo.route import LegGeometry, Route, Waypoint
from shiproute.geo.sailings import Legs

SUEZ = [(31.5, 32.4), (31.1, 32.31), (30.6, 32.32), (30.36, 32.37), (30.2, 32.56), (29.8, 32.55)]
PANAMA = [(9.5, -79.92), (9.21, -79.92), (9.12, -79.79), (9.11, -79.7), (8.95, -79.57), (8.8, -79.48)]
KIEL = [(53.88, 9.13), (54.12, 9.33), (54.29, 9.67), (54.36, 9.85), (54.37, 10.15), (54.5, 10.3)]


def route(positions, geometry=LegGeometry.RHUMB_LINE):
    return Route("", tuple(Waypoint(lat, lon, geometry=geometry) for lat, lon in positions))


def random_route(seed, geometry):
    random = np.random.default_rng(seed)
    return route(zip(random.uniform(-85, 85, 9), random.uniform(-180, 180, 9), strict=True), geometry)


@pytest.mark.parametrize(
    ("place", "positions"),
    [
        ("Cornwall", [(49.9, -5.3), (50.4, -5.6)]),
        ("Cape Cod", [(41.95, -70.25), (41.95, -69.8)]),
        ("Sinai", [(31.4, 33.0), (29.0, 32.9)]),
        ("the isthmus, east of the Panama Canal", [(9.7, -79.1), (8.7, -79.1)]),
        ("the Suez Canal, ignoring its bends", [(31.5, 32.4), (29.8, 32.55)]),
        ("St Helena, past its port", [(-15.93, -6.0), (-15.93, -5.0)]),
        ("Nauru", [(-0.52, 166.0), (-0.52, 168.0)]),
        ("Taveuni, on 180°", [(-16.85, 179.8), (-16.85, -179.7)]),
        ("a short leg in the Sahara", [(25.0, 10.0), (25.02, 10.0)]),
        ("a start 15 NM inland", [(44.3, -0.95), (44.3, -2.0)]),
    ],
)
def test_land_is_found(place, positions):
    assert [crossing.leg for crossing in land_crossings(route(positions))] == [0]


@pytest.mark.parametrize(("label", "positions"), [("Suez Canal", SUEZ), ("Panama Canal", PANAMA), ("Kiel Canal", KIEL)])
def test_a_canal_is_no_land(label, positions):
    assert is_land(*np.transpose(positions)).any()
    assert land_crossings(route(positions)) == ()
    assert waterways_used(route(positions)) == (label,)


def test_a_berth_may_lie_just_ashore_at_either_end():
    leaving = route([(44.3, -1.23), (44.3, -1.25), (44.3, -2.0)])
    assert is_land(44.3, -1.25)
    assert land_crossings(leaving) == land_crossings(leaving.reversed()) == ()


def test_a_call_on_the_way_may_lie_ashore_only_at_a_port():
    at_le_havre, on_a_beach = (49.495, 0.13), (44.3, -1.23)
    assert is_land(*at_le_havre)
    assert land_crossings(route([(49.5, -0.3), at_le_havre, (49.48, -0.3)])) == ()
    assert len(land_crossings(route([(44.3, -2.0), on_a_beach, (44.4, -2.0)]))) == 2


def test_a_leg_follows_its_own_geometry():
    past_the_aleutians = [(42.0, 150.0), (50.0, -135.0)]
    assert land_crossings(route(past_the_aleutians)) == ()
    assert land_crossings(route(past_the_aleutians, LegGeometry.GREAT_CIRCLE))


def test_over_the_poles():
    assert land_crossings(route([(85, 0), (85, 180)], LegGeometry.GREAT_CIRCLE)) == ()
    (crossing,) = land_crossings(route([(-88, 0), (-88, 180)], LegGeometry.GREAT_CIRCLE))
    assert crossing.stretches == ((0, 1),)


@pytest.mark.parametrize("positions", [[], [(25, 10)], [(0, 0), (0, 0)]])
def test_a_route_of_no_length_crosses_nothing(positions):
    assert land_crossings(route(positions)) == waterways_used(route(positions)) == ()


@pytest.mark.parametrize("geometry", LegGeometry)
def test_stretches_agree_with_geos_on_points_along_the_legs(geometry):
    voyage, fractions = random_route(3, geometry), (np.arange(2000) + 0.5) / 2000
    legs, land = Legs(voyage.waypoints), shapely.multipolygons(land_polygons("10m"))
    shapely.prepare(land)
    crossings = {crossing.leg: crossing for crossing in land_crossings(voyage)}
    assert len(crossings) > 3
    for leg, length_nm in enumerate(legs.length_nm):
        lat, lon, _ = legs.at(np.full(len(fractions), leg), fractions)
        ashore, marked = shapely.intersects_xy(land, lon, lat), np.zeros(len(fractions), bool)
        if leg in crossings:
            for start, end in crossings[leg].stretches:
                marked |= (fractions > start) & (fractions < end)
            assert crossings[leg].length_nm / length_nm == pytest.approx(ashore.mean(), abs=0.005)
        assert (marked != ashore).mean() < 0.003


def test_threads_get_the_answers_of_one():
    routes = [random_route(seed, LegGeometry.GREAT_CIRCLE) for seed in range(8)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(land_crossings, routes)) == [land_crossings(one) for one in routes]


def test_the_longest_route_is_checked_to_its_last_leg():
    at_sea = [(45.0, lon) for lon in np.linspace(-40, -3, 19_999)]
    assert [crossing.leg for crossing in land_crossings(route([*at_sea, (45.0, 1.0)]))] == [19_998]


@pytest.mark.parametrize("name", ["alesund_routes_is_a_zip.rtz", "DefaultWaypoint.rtz", "furuno_HAN-VIS.rtz"])
def test_real_routes_through_skerries_and_to_berths_are_clear(shared_data, name):
    routes = read_routes(shared_data / "routes" / "rtz" / name).routes
    assert {land_crossings(one) for one in routes} == {()}
