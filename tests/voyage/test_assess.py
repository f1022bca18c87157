"""Whole voyages in the bundled climate."""

import subprocess
import sys
from dataclasses import replace
from datetime import UTC, datetime, timedelta, timezone
from pathlib import Path

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from shiproute import InputError, Ship, along_route_table, assess, distance_nm, load_ship
from tests.builders import JANUARY, constant_detail, great_circles
from tests.voyage.published_voyages import WESTBOUND, figures

SHIP = load_ship("2800teu")


def mean_damage(route, departure=JANUARY, **options):
    return assess(route, SHIP, departure, paths=0, **options).details[0].damage.mean


def warnings_of(route, ship=SHIP, departure=JANUARY, **options):
    return " ".join(assess(route, ship, departure, paths=500, **options).warnings)


def test_the_15_voyages_of_mao_2008_table_3():
    found = figures()
    assert found["sum"] == pytest.approx(found["sum, paper's model"], rel=0.2)
    assert found["correlation with the paper's model"] > 0.88
    assert found["inside the 5-95 % band"] >= 11
    assert 1.6 < found["variation eastbound"] / found["variation westbound"] < 2.5


def test_winter_westbound_and_head_seas_each_cost_more():
    winter = mean_damage(WESTBOUND)
    assert winter > 4 * mean_damage(WESTBOUND, datetime(2027, 7, 15))
    assert winter > 1.3 * mean_damage(WESTBOUND.reversed())
    assert mean_damage(WESTBOUND, head_seas=True) > 1.1 * winter


def test_damage_runs_smoothly_over_new_year():
    first = datetime(2027, 12, 24, tzinfo=UTC)
    daily = np.array([mean_damage(WESTBOUND, first + timedelta(days=day)) for day in range(12)])
    assert np.abs(np.diff(daily) / daily[1:]).max() < 0.015


def test_the_date_line_is_no_seam():
    over = assess(great_circles((42, 170), (42, -170)), SHIP, JANUARY, paths=0)
    assert over.distance_nm < 900 and not over.land_crossings
    assert np.abs(np.diff(over.sea.ln_hs_mean)).max() < 0.02


def test_a_voyages_damage_is_the_sum_of_its_parts():
    first, second = great_circles((49, -10), (50, -30)), great_circles((50, -30), (45, -50))
    halfway = JANUARY + timedelta(hours=distance_nm(first) / SHIP.service_speed_kn)
    whole = mean_damage(great_circles((49, -10), (50, -30), (45, -50)))
    assert whole == pytest.approx(mean_damage(first) + mean_damage(second, halfway), rel=1e-3)


def test_a_departure_with_a_zone_is_the_same_moment_in_utc():
    in_tokyo = JANUARY.astimezone(timezone(timedelta(hours=9)))
    assert mean_damage(WESTBOUND, in_tokyo) == mean_damage(WESTBOUND, JANUARY.replace(tzinfo=None))


def test_a_given_speed_replaces_the_routes_own():
    legs = tuple(replace(point, speed_kn=10) for point in WESTBOUND.waypoints)
    route = replace(WESTBOUND, waypoints=legs)
    assert assess(route, SHIP, JANUARY, paths=0).duration_h == pytest.approx(distance_nm(route) / 10)
    assert assess(route, SHIP, JANUARY, speed_kn=20, paths=0).duration_h == pytest.approx(distance_nm(route) / 20)


positions = st.tuples(st.floats(-90, 90), st.floats(-180, 180))


@given(positions, positions, st.floats(8, 60), st.integers(0, 365))
def test_any_voyage_on_earth_gets_ordered_finite_figures(start, end, speed_kn, day):
    route = great_circles(start, end)
    assume(distance_nm(route) > 0.01)
    result = assess(route, SHIP, JANUARY + timedelta(days=day), speed_kn=speed_kn, paths=200)
    for detail in result.details:
        assert 0 < detail.damage.p05 <= detail.damage.p50 <= detail.damage.p95 < np.inf
        assert 0 < detail.damage.std < np.inf
        assert detail.min_stress_mpa.p50 <= 0 <= detail.max_stress_mpa.p50 <= detail.max_stress_mpa.p95 < np.inf


def test_a_plain_ocean_crossing_has_no_warnings():
    assert warnings_of(great_circles((49, -10), (45, -45))) == ""


def test_each_limit_of_the_model_is_warned_of_where_it_bites():
    assert "crosses land" in warnings_of(great_circles((45, -5), (42, 5)))
    assert "Following seas" in warnings_of(WESTBOUND.reversed())
    assert "Following seas" not in warnings_of(WESTBOUND.reversed(), head_seas=True)
    assert "wrongly favour going faster" in warnings_of(WESTBOUND, speed_kn=22)
    assert "estimated wave climate" in warnings_of(great_circles((25, 35.8), (17, 40.7)))
    bothnia = great_circles((64, 22.5), (65.2, 23.8))
    assert "sea ice" in warnings_of(bothnia, departure=datetime(2027, 3, 1))
    assert "sea ice" not in warnings_of(bothnia, departure=datetime(2027, 8, 1))
    assert "uses kurtosis 3." in warnings_of(WESTBOUND, Ship("", 17.5, (constant_detail(skewness=0.3),)))
    assert "steel yields" in warnings_of(WESTBOUND, Ship("", 17.5, (constant_detail(60),)))


def test_the_along_route_table_adds_up_to_the_result():
    result = assess(WESTBOUND, SHIP, JANUARY, paths=0)
    table = along_route_table(result)
    by_rate = np.dot(table["damage_per_day (aft)"], table["step_h"]) / 24
    assert [by_rate, table["cumulative_damage (aft)"][-1]] == pytest.approx([result.detail("aft").damage.mean] * 2)
    assert table["time_utc"][0] == "2027-01-15T00:15:00Z"


def test_design_days_are_the_damages_share_of_the_design_life():
    assert assess(WESTBOUND, SHIP, JANUARY, paths=0).design_days(0.0076) == pytest.approx(55.5, abs=0.05)


def test_a_voyage_needs_a_departure():
    with pytest.raises(InputError, match="no departure"):
        assess(WESTBOUND, SHIP)


FORKS_AFTER_A_VOYAGE = """
import multiprocessing
from tests.voyage.published_voyages import predict
first = predict("2008-01-06", "west")
with multiprocessing.get_context("fork").Pool(1) as pool:
    assert pool.apply_async(predict, ("2008-01-06", "west")).get(120) == first
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks safely")
def test_a_script_may_fork_after_it_has_assessed_a_voyage():
    done = subprocess.run(
        [sys.executable, "-c", FORKS_AFTER_A_VOYAGE], cwd=Path(__file__).parents[2], capture_output=True
    )
    assert done.returncode == 0, done.stderr
