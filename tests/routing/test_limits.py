"""Each limit holds, or is named as the one that blocks."""

import json
import re
from datetime import timedelta
from pathlib import Path

import numpy as np
import pytest
import shapely

from shiproute import InputError, find_port, route_between
from shiproute.geo.globe import EARTH_RADIUS_NM, along_arc, arc_nm, points_nm
from shiproute.geo.land import land_polygons
from shiproute.geo.passages import waterways_used
from shiproute.geo.sailings import WGS84
from shiproute.project.limits_table import limits_from_table, limits_to_table
from shiproute.routing.limits import NoGoArea, NoRouteError, SearchLimits
from shiproute.routing.obstacles import Obstacles, are_clear, ball_tree, unit_vectors
from shiproute.routing.sailing import lengths_nm
from tests.builders import JANUARY, great_circles
from tests.routing.made_up_seas import line, quickly, storm, uniform

OCEAN = great_circles((48, -10), (42, -55))
STORM = storm((47.3, -33.7))


def box(south, west, north, east, name=""):
    return NoGoArea(((south, west), (south, east), (north, east), (north, west)), name)


def search(route=OCEAN, waves=None, **limits):
    return quickly(route, waves or uniform(), **limits)


def blocking(route=OCEAN, waves=None, **limits):
    with pytest.raises(NoRouteError) as refusal:
        search(route, waves, **limits)
    return refusal.value.limit, str(refusal.value)


def test_a_no_go_area_over_180_is_passed_closely():
    front = search(great_circles((35, 165), (35, -165)), no_go_areas=(box(33, 178, 37, -178, "Range"),))
    lat, lon = line(front.best.route)
    assert 37 < lat[(lon > 178) & (lon < 182)].min() < 37.2
    assert front.baseline_faults == ('enters the no-go area "Range"',)


def test_the_latitude_limit_gives_composite_sailing():
    front = search(great_circles((45, -12), (44, -55)), max_latitude_deg=45.5)
    assert 45.4 < line(front.best.route)[0].max() <= 45.5


def test_a_wide_land_margin_is_kept():
    front = search(great_circles((36, -14), (28, -21)), land_margin_nm=60)
    madeira = shapely.clip_by_rect(shapely.multipolygons(land_polygons("10m")), -22, 27, -13, 37)
    lon, lat = shapely.get_coordinates(madeira).T
    offing_nm = arc_nm(points_nm(*line(front.best.route))[:, None], points_nm(lat, lon)).min()
    assert 60 <= offing_nm < 65 and not front.best.is_baseline


def test_ice_is_avoided_unless_allowed():
    waves = uniform(ice=lambda lat, lon, hours: (lat > 46) & (np.abs(lon + 35) < 3))
    assert not any(option.result.sea.ice.any() for option in search(waves=waves).options)
    assert search(waves=waves, avoid_ice=False).best.is_baseline


def test_ice_round_the_destination_is_entered_with_a_warning():
    front = search(waves=uniform(ice=lambda lat, lon, hours: lon < -53))
    assert front.best and any("No way clear of the season's ice" in warning for warning in front.warnings)


def test_a_closed_canal_sends_the_ship_round_and_the_delay_is_named():
    front = search(route_between(find_port("Hamburg"), find_port("Gdansk")), closed_passages=("kiel",))
    assert front.best is None and "greatest delay of 10 %" in front.warnings[0]
    assert all("Kiel Canal" not in waterways_used(option.route) for option in front.options)
    assert front.best_within(int(re.search(r"Allow a delay of (\d+) %", front.warnings[0])[1]))


def test_limits_on_hs_and_stress_hold_even_for_the_quickest_option():
    highest_m = [option.result.sea.hs_m().max() for option in search(waves=STORM, max_hs_m=5).options]
    assert 4.5 < highest_m[0] == max(highest_m) <= 5
    # Three hours in a sea of 5 m bring a peak of about 110 MPa.
    front = search(waves=STORM, max_stress_mpa=110)
    assert "stress" in front.baseline_faults[0] and 4 < front.options[0].result.sea.hs_m().max() < 6


def test_the_limit_that_blocks_is_named():
    assert blocking(max_latitude_deg=45)[0] == "max_latitude_deg"
    assert blocking(max_speed_kn=15)[0] == "max_speed_kn"
    assert "must pass" in blocking(no_go_areas=(box(40, -57, 44, -53),))[1]
    limit, message = blocking(max_hs_m=2.5, max_delay_percent=1)
    assert limit == "max_hs_m" and "3.00 m" in message
    black_sea = great_circles((43, 33), (39, 25))
    assert blocking(black_sea, closed_passages=("bosporus",))[0] == "closed_passages"
    assert blocking(great_circles((36, -9), (37, 2)), no_go_areas=(box(30, -6, 42, -5),))[0] == "no_go_areas"
    assert blocking(great_circles((25, 10), (35, 18)))[0] == "land"


def test_an_arrival_that_cannot_be_met_is_explained():
    front = search(arrive_by=JANUARY + timedelta(days=2))
    assert front.best is None and "arrives by 2027-01-17" in front.warnings[0]
    with pytest.raises(InputError, match="not after the departure"):
        search(arrive_by=JANUARY)


def test_the_tree_agrees_with_measuring_every_point():
    rng = np.random.default_rng(0)
    lat, lon = rng.uniform(-85, 85, 1500), rng.uniform(-180, 180, 1500)
    starts = unit_vectors(rng.uniform(-80, 80, 200), rng.uniform(-180, 180, 200))
    ends = starts + rng.normal(0, 0.06, starts.shape)
    ends /= np.linalg.norm(ends, axis=1, keepdims=True)
    obstacles = Obstacles(ball_tree(lat, lon), 40 / EARTH_RADIUS_NM, ball_tree(lat[:0], lon[:0]), -1.0, 1.0)
    for start, end, clear in zip(starts, ends, are_clear(obstacles, starts, ends), strict=True):
        along = along_arc(start * EARTH_RADIUS_NM, end * EARTH_RADIUS_NM, np.linspace(0, 1, 100))
        nearest_nm = EARTH_RADIUS_NM * np.arccos((along / EARTH_RADIUS_NM @ unit_vectors(lat, lon).T).max())
        assert clear == (nearest_nm > 40) or abs(nearest_nm - 40) < 0.5


def test_the_quick_length_of_a_leg_is_the_geodesic():
    rng = np.random.default_rng(1)
    lat, lon, nm = rng.uniform(-70, 70, 200), rng.uniform(-180, 180, 200), rng.uniform(1, 1000, 200)
    end_lon, end_lat, _ = WGS84.fwd(lon, lat, rng.uniform(0, 360, 200), nm * 1852)
    assert lengths_nm(unit_vectors(lat, lon), unit_vectors(end_lat, end_lon)) == pytest.approx(nm, rel=1e-4)


def test_limits_are_stored_exactly_and_defaults_not_at_all():
    limits = SearchLimits(
        3.3, ("panama", "suez"), False, 50, (box(1 / 3, 170, 5, 190, "Ø"),), 6, 200, 10, 20, 0, JANUARY
    )
    table = json.loads(json.dumps(limits_to_table(limits, Path())))
    assert limits_from_table(table, "limits", Path()) == limits
    assert limits_to_table(SearchLimits(), Path()) == {}


@pytest.mark.parametrize(
    "table",
    [
        [],
        {"max_hs_m": -1},
        {"avoid_ice": "yes"},
        {"arrive_by": "soon"},
        {"closed_passages": [{"suez": 1}]},
        {"min_speed_kn": 20, "max_speed_kn": 10},
        {"no_go_areas": [{"corners": [[0, 0], [1, 1]]}]},
        {"no_go_areas": [{"corners": [[0, 0], [1, 1], [95, 0]]}]},
        {"no_go_areas": [{"corners": [1, 2, 3]}]},
    ],
)
def test_damaged_limits_are_refused_by_their_place(table):
    with pytest.raises(InputError, match=r"^a\.shiproute, limits"):
        limits_from_table(table, "a.shiproute, limits", Path())
