import json
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest

from shiproute import CFactors, InputError, Particulars, Waypoint, assess, load_ship, save_project, write_route
from shiproute.cli.main import main
from shiproute.geo.track import sail
from shiproute.project.example import example_project
from shiproute.ship.propulsion import Propulsion
from shiproute.voyage.comparison import compare, highest_hs_m
from shiproute.voyage.comparison_views import comparison_table
from shiproute.voyage.sweep_views import sweep_answer
from shiproute.voyage.sweeps import SPEED_NOT_JUDGED, sweep_departure, sweep_speed
from tests.builders import JANUARY, great_circles, steady_sea

SHIP = load_ship("2800teu")
NORTH = replace(great_circles((49, -7), (43, -55), departure=JANUARY), name="North")
SOUTH = replace(great_circles((49, -7), (41, -25), (43, -55), departure=JANUARY), name="South")
BY_SPEED = replace(SHIP, details=(replace(SHIP.details[0], stress=CFactors((0, 180), ((14, 14), (25, 25)), (12, 18))),))


def quick(route, ship=SHIP, **options):
    return assess(route, ship, paths=0, **options)


def test_a_track_at_half_speed_takes_twice_as_long_on_the_same_line():
    planned, slowed = sail(SOUTH, JANUARY, 20), sail(SOUTH, JANUARY, 20, (np.array([0, 999.0]), np.full(2, 0.5)))
    assert slowed.waypoint_time_h == pytest.approx(2 * planned.waypoint_time_h)
    assert slowed.lat == pytest.approx(sail(SOUTH, JANUARY, 10).lat) and slowed.speed_kn == pytest.approx(10)


def test_speed_loss_is_off_by_default_and_costs_more_westbound_and_in_winter():
    def lost(route):
        return quick(route, speed_loss=True).duration_h / quick(route).duration_h - 1

    assert quick(NORTH).duration_h == pytest.approx(quick(NORTH).distance_nm / 17.5)
    assert 0.25 > lost(NORTH) > lost(NORTH.reversed()) > 0
    assert lost(NORTH) > 2 * lost(replace(NORTH, departure=JANUARY.replace(month=7)))
    warnings = " ".join(quick(NORTH, speed_loss=True).warnings)
    assert "Speed lost in waves" in warnings and "not the ship's service speed" not in warnings


def test_fuel_at_constant_power_is_the_calm_rate_times_the_time():
    ship = replace(SHIP, propulsion=Propulsion((17.5,), (60,)))
    slowed, held = quick(NORTH, ship, speed_loss=True), quick(NORTH, ship)
    assert slowed.fuel.fuel_t == pytest.approx(60 * slowed.duration_h / 24, rel=0.01)
    assert held.fuel.fuel_t - held.fuel.waves_t == pytest.approx(60 * held.duration_h / 24)
    assert held.fuel.waves_t > 0 and held.fuel.co2_t == pytest.approx(3.114 * held.fuel.fuel_t)


def test_a_ship_without_dimensions_has_calm_water_fuel_and_no_speed_loss():
    bare = replace(SHIP, particulars=Particulars())
    assert quick(NORTH, bare).fuel is None
    assert quick(NORTH, replace(bare, propulsion=Propulsion((17.5,), (60,)))).fuel.waves_t == 0
    with pytest.raises(InputError, match="length, breadth"):
        quick(NORTH, bare, speed_loss=True)


def test_the_sentence_states_the_trade():
    north, south = quick(NORTH), quick(SOUTH)
    comparison = compare([north, south])
    saving = 1 - south.details[0].damage.mean / north.details[0].damage.mean
    assert comparison.answer == (
        f'Against "North", "South" takes {south.duration_h - north.duration_h:.0f} h longer and '
        f"{south.fuel.fuel_t - north.fuel.fuel_t:.0f} t more fuel, and does {100 * saving:.0f} % less damage."
    )
    assert comparison.gentlest.name == "South" and comparison_table(comparison).header == ["", "North", "South"]


def test_going_faster_is_never_a_saving_where_the_stress_ignores_speed():
    planned, fast = quick(NORTH), quick(replace(NORTH.at_speed(24), name="Fast"))
    assert fast.details[0].damage.mean < planned.details[0].damage.mean  # The artefact.
    comparison = compare([planned, fast])
    assert comparison.options[1].saving is None and comparison.gentlest.name == "North"
    assert "cannot be compared" in comparison.answer
    sweep = sweep_speed(NORTH, SHIP)
    assert not any(point.damage for point in sweep.points) and SPEED_NOT_JUDGED in sweep.warnings
    assert "no speed is offered" in sweep_answer(sweep)


def test_speed_is_judged_only_as_far_as_the_stress_is_known():
    sweep = sweep_speed(NORTH, BY_SPEED, [8, 12, 15, 18, 22])
    assert [point.damage is not None for point in sweep.points] == [False, True, True, True, False]
    assert sweep.gentlest.speed_kn == 12
    assert sweep.points[2].damage.mean == pytest.approx(quick(NORTH.at_speed(15), BY_SPEED).details[0].damage.mean)
    assert compare([quick(NORTH, BY_SPEED), quick(NORTH.at_speed(13), BY_SPEED)]).options[1].saving > 0.3
    assert compare([quick(NORTH, BY_SPEED), quick(NORTH.at_speed(23), BY_SPEED)]).options[1].saving is None


def test_a_route_over_land_or_between_other_places_is_flagged():
    overland = replace(NORTH, name="Overland", waypoints=(NORTH.waypoints[0], Waypoint(45, 5)))
    comparison = compare([quick(NORTH), quick(overland)])
    assert comparison.gentlest.name == "North" and "crosses land" in comparison.answer
    assert "does not run between the same places" in comparison.warnings[0]


@pytest.mark.parametrize("speed_loss", [False, True])
def test_each_departure_of_a_sweep_is_what_assess_gives(speed_loss):
    times = [JANUARY + timedelta(days=days) for days in (0, 90, 180)]
    sweep = sweep_departure(NORTH, SHIP, times, detail="aft", speed_loss=speed_loss)
    for point, time in zip(sweep.points, times, strict=True):
        result = assess(NORTH, SHIP, time, paths=0, speed_loss=speed_loss)
        assert (point.damage.mean, point.duration_h) == pytest.approx(
            (result.detail("aft").damage.mean, result.duration_h)
        )


def test_a_year_of_departures_holds_the_planned_one_and_favours_summer():
    sweep = sweep_departure(NORTH, SHIP)
    assert len(sweep.points) in (52, 53) and JANUARY in [point.departure for point in sweep.points]
    assert sweep.gentlest.departure.month in (6, 7)


def test_the_highest_hs_of_one_long_storm_is_lognormal():
    spread = highest_hs_m(steady_sea(steps=4, hs_m=4, sigma=0.3, correlation_h=500))
    assert (spread.p50, spread.p95) == pytest.approx((4, 4 * np.exp(1.645 * 0.3)), rel=0.04)


def test_the_commands_give_the_same_figures(tmp_path, capsys):
    def run(*arguments):
        assert main([*map(str, arguments), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    files = [tmp_path / "north.rtz", tmp_path / "south.rtz"]
    for route, file in zip((NORTH, SOUTH), files, strict=True):
        write_route(route, file)
    found = run("compare", *files, "--ship", "2800teu", "--paths", 200)
    assert found["options"][1]["saving"] == pytest.approx(compare([quick(NORTH), quick(SOUTH)]).options[1].saving)
    swept = run("sweep", files[0], "--ship", "2800teu", "--step", 13)
    assert swept["points"][0]["damage"]["mean"] == pytest.approx(found["options"][0]["details"][0]["damage"]["mean"])
    save_project(example_project(), tmp_path / "example.shiproute")
    assert len(run("compare", tmp_path / "example.shiproute", "--paths", 200)["options"]) == 2
    assert main(["compare", str(files[0]), "--ship", "2800teu"]) == 2
