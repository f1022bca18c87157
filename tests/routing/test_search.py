"""The front, in made-up seas whose answer is known and in real ones."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from itertools import pairwise

import numpy as np
import pytest

from shiproute import assess, distance_nm, find_port, load_ship, route_between
from shiproute.formats.wave_files.reading import open_waves
from shiproute.geo.globe import arc_nm, points_nm
from shiproute.geo.land import is_land
from shiproute.geo.passages import waterways_used
from shiproute.project.example import example_project
from shiproute.routing.limits import SearchLimits
from shiproute.routing.search import optimise
from tests.builders import JANUARY, great_circles
from tests.routing.made_up_seas import SHIP, line, quickly, storm, turns_deg, uniform

SHIP_KNOWN_BY_SPEED = load_ship("4400teu")
OCEAN = great_circles((48, -10), (42, -55))
MID_OCEAN = (47.3, -33.7)


@pytest.fixture(scope="module")
def atlantic():
    return optimise(example_project().voyages[0].route, SHIP, JANUARY)


def test_the_front_trades_time_for_damage_within_the_delay(atlantic):
    assert len(atlantic.options) >= 6
    for quicker, slower in pairwise(atlantic.options):
        assert quicker.duration_h < slower.duration_h and quicker.damage > slower.damage
    assert atlantic.best is atlantic.options[-1]
    assert atlantic.best.duration_h <= 1.1 * atlantic.baseline.duration_h
    assert atlantic.best_within(0).damage <= atlantic.baseline_damage
    assert 0.05 < atlantic.best_within(5).saving < 0.15
    assert atlantic.best_by(atlantic.baseline.arrival) is atlantic.best_within(0)
    assert atlantic.best_by(JANUARY + timedelta(days=1)) is None


def test_options_are_ordinary_routes_that_a_master_would_sail(atlantic):
    planned = atlantic.baseline.route.waypoints
    for option in atlantic.options:
        points = option.route.waypoints
        assert assess(option.route, SHIP, paths=0).detail(atlantic.detail).damage.mean == option.damage
        assert (points[0], points[-1]) == (planned[0], planned[-1])
        assert len(points) <= 30 and np.abs(turns_deg(option.route)).max() < 45
        assert not option.result.land_crossings and line(option.route)[0].max() <= 55


def test_a_stress_that_is_not_known_by_speed_holds_the_planned_speed(atlantic):
    assert not atlantic.searched_speed
    assert all(set(option.result.track.speed_kn) == {17.5} for option in atlantic.options)
    assert any("cannot judge speed" in warning for warning in atlantic.warnings)


def test_in_a_uniform_directionless_sea_the_best_route_is_the_shortest():
    front = optimise(great_circles((48, -10), (35, -30), (42, -55)), SHIP, JANUARY, waves=uniform())
    assert front.best.result.distance_nm == pytest.approx(distance_nm(OCEAN), rel=1e-4)
    assert len(front.options) == 1
    assert quickly(OCEAN, uniform()).best.is_baseline


@pytest.mark.parametrize(("hs_m", "from_deg"), [(4.0, 260.0), (1.4, 80.0), (1.4, 35.0)])
def test_a_steady_head_or_following_sea_brings_no_zigzag(hs_m, from_deg):
    waves = uniform(hs_m, resultant=1.0, from_deg=from_deg)
    for option in quickly(OCEAN, waves, max_delay_percent=25).options:
        turns = turns_deg(option.route)
        assert np.abs(turns).sum() < 120
        assert np.count_nonzero(np.diff(np.sign(turns[np.abs(turns) > 3]))) <= 1


@pytest.mark.parametrize(("ship", "model"), [(SHIP, "simplified"), (SHIP_KNOWN_BY_SPEED, "spectral")])
def test_a_storm_is_avoided(ship, model):
    front = optimise(OCEAN, ship, JANUARY, waves=storm(MID_OCEAN, resultant=0.9), model=model)
    assert front.best.saving > 0.7
    assert arc_nm(points_nm(*line(front.best.route)), points_nm(*MID_OCEAN)).min() > 250


def test_a_storm_that_is_over_before_the_ship_comes_is_not_avoided():
    waves = storm(MID_OCEAN, strength=lambda hours: np.exp(-((hours / 8) ** 2)))
    assert quickly(OCEAN, waves).best.is_baseline


def test_the_ship_slows_to_let_a_storm_blow_out():
    waves = storm((42, -55), radius_nm=400, strength=lambda hours: 0.5 - 0.5 * np.tanh((hours - 80) / 4))
    limits = SearchLimits(max_delay_percent=30, min_speed_kn=16, max_speed_kn=23)
    front = optimise(OCEAN, SHIP_KNOWN_BY_SPEED, JANUARY, waves=waves, limits=limits)
    speed_kn = front.best.result.track.speed_kn
    assert front.searched_speed and front.best.saving > 0.7
    assert 16 <= speed_kn.min() < 21 and speed_kn.max() <= 23
    assert front.best.result.distance_nm < 1.05 * distance_nm(OCEAN)


def test_speed_loss_counts_towards_the_latest_arrival():
    limits = SearchLimits(arrive_by=JANUARY + timedelta(hours=95))
    front = optimise(OCEAN, SHIP_KNOWN_BY_SPEED, JANUARY, limits=limits, speed_loss=True)
    assert front.best.result.speed_loss and front.best.saving > 0
    assert 94 < front.best.duration_h <= 95


def test_the_balearic_storm_is_met_in_the_lee(shared_data):
    waves = open_waves(sorted((shared_data / "forecast").glob("Waves_MEDSEA_*.nc")), hindcast=True)
    route = route_between(find_port("Palma de Mallorca"), find_port("Barcelona"))
    front = optimise(route, SHIP, datetime(2020, 1, 20, 9, tzinfo=UTC), waves=waves)
    assert front.baseline.sea.hs_m().max() > 5 and front.best.saving > 0.08
    assert not any(option.result.land_crossings for option in front.options)


@pytest.mark.parametrize(
    "ends",
    [[(34, 142), (33, -121)], [(-22, 170), (-12, -172)], [(-40, -76), (-42, -60)]],
    ids=["over 180°", "through Fiji", "round Cape Horn"],
)
def test_open_water_routes_never_touch_the_10m_land(ends):
    limits = SearchLimits(max_delay_percent=5, closed_passages=("magellan",))
    for option in optimise(great_circles(*ends), SHIP, JANUARY, limits=limits).options:
        assert not is_land(*line(option.route)).any()


def test_a_route_through_suez_keeps_its_canal():
    route = route_between(find_port("Piraeus"), find_port("Colombo"))
    in_canal = [point for point in route.waypoints if 30 < point.lat < 31.2]
    front = optimise(route, SHIP, datetime(2027, 7, 1, tzinfo=UTC))
    assert in_canal and front.best.saving > 0
    for option in front.options:
        assert not option.result.land_crossings and "Suez Canal" in waterways_used(option.route)
        assert set(in_canal) <= set(option.route.waypoints)


def test_a_straight_line_between_two_ports_is_brought_off_the_land():
    ports = find_port("Le Havre"), find_port("New York")
    front = optimise(great_circles(*((port.lat, port.lon) for port in ports)), SHIP, JANUARY)
    assert front.baseline_faults[0].startswith("crosses land") and front.best
    assert not any(option.is_baseline or option.result.land_crossings for option in front.options)


def test_a_coastal_trip_stays_as_planned_and_says_why():
    front = optimise(route_between(find_port("Valparaiso"), find_port("San Antonio, Chile")), SHIP, JANUARY)
    assert front.best.is_baseline
    assert any("no open water" in warning for warning in front.warnings)


def test_pinned_waypoints_and_the_far_end_of_a_round_trip_are_passed():
    there = great_circles((48, -10), (41, -20), (44, -40), (48, -10))
    pinned = replace(there.waypoints[1], pinned=True, name="Rendezvous")
    route = replace(there, waypoints=(there.waypoints[0], pinned, *there.waypoints[2:]))
    for each, far in ((route, pinned), (there, there.waypoints[2])):
        front = quickly(each, max_delay_percent=3)
        assert all(far in option.route.waypoints for option in front.options)
    assert any("comes back" in warning for warning in front.warnings)


def test_the_named_detail_is_minimised_and_progress_can_cancel(atlantic):
    assert atlantic.detail == "midship"
    shares = []
    front = optimise(
        OCEAN, SHIP, JANUARY, detail="aft", limits=SearchLimits(max_delay_percent=1), checkpoint=shares.append
    )
    assert front.best.damage == front.best.result.detail("aft").damage.mean
    assert shares == sorted(shares) and shares[-1] == 1

    def cancel(share_done):
        if share_done > 0.5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        optimise(OCEAN, SHIP, JANUARY, checkpoint=cancel)


def with_waypoint(route, index, **changes):
    points = route.waypoints
    return replace(route, waypoints=(*points[:index], replace(points[index], **changes), *points[index + 1 :]))


def test_a_stay_is_kept_and_the_storm_after_it_is_avoided():
    route = with_waypoint(great_circles((48, -10), (48.5, -18), (42, -55)), 1, stay_h=60)
    # It blows only when a ship that has waited comes by.
    waves = storm(MID_OCEAN, strength=lambda hours: np.exp(-(((hours - 115) / 25) ** 2)))
    front = quickly(route, waves=waves, max_delay_percent=5)
    assert front.best.saving > 0.7 and 0 < front.best.delay_h <= 0.05 * front.baseline.duration_h
    for option in front.options:
        assert [(p.lat, p.lon, p.stay_h) for p in option.route.waypoints if p.stay_h] == [(48.5, -18, 60)]


def test_planned_changes_of_speed_are_held_where_the_model_cannot_judge_speed():
    route = with_waypoint(great_circles((48, -10), (47.8, -30), (42, -55)), 1, speed_kn=12)
    front = quickly(route, waves=storm(MID_OCEAN), max_delay_percent=5)
    planned, best = front.baseline.track, front.best.result.track
    assert front.best.saving > 0.5 and front.best.duration_h <= 1.05 * planned.duration_h
    assert set(best.speed_kn) == {12, 17.5} and all(np.diff(best.speed_kn) >= 0)
    assert best.time_share(best.speed_kn == 12) == pytest.approx(planned.time_share(planned.speed_kn == 12), abs=0.01)


def test_a_saving_that_rests_on_headings_or_shelter_says_what_is_left_without():
    front = quickly(great_circles((34.4, -121), (34.8, 141)), max_delay_percent=5)
    planned, best = (
        assess(route, SHIP, JANUARY, head_seas=True, paths=0).details[0].damage.mean
        for route in (front.baseline.route, front.best.route)
    )
    said = " ".join(front.warnings)
    assert f"taken head on, it saves {100 * (1 - best / planned):.0f} %" in said and "lee shore" in said


def test_a_trifling_gain_leaves_the_route_as_planned():
    assert quickly(great_circles((48, -10), (48, -33.7), (42, -55)), waves=uniform()).best.is_baseline
