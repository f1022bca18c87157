from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from shiproute.base.errors import InputError
from shiproute.monitoring.sea_log import PeriodKind, SeaLog

HOUR = 3600.0
NAN = np.nan


def test_a_log_is_immutable_and_compares_by_value():
    heights = np.array([1.0, NAN])
    log = SeaLog([0, HOUR], hs_m=heights)
    heights[0] = 5
    assert log == SeaLog([0, HOUR], hs_m=[1, NAN])
    assert len({log, replace(log)}) == 1
    assert log != replace(log, period_kind="Tz")
    assert [log.has(name) for name in ("hs_m", "lat", "voyage")] == [True, False, False]
    with pytest.raises(ValueError, match="read-only"):
        log.hs_m[0] = 2


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"time_s": []}, "at least one row"),
        ({"time_s": [1, 1]}, "must rise"),
        ({"time_s": [NAN]}, "must rise"),
        ({"time_s": [1, 2], "hs_m": [1]}, "1 values for 2 times"),
        ({"time_s": [1], "hs_m": [99]}, "hs_m is 99"),
    ],
)
def test_an_impossible_log_is_refused(columns, message):
    with pytest.raises(InputError, match=message):
        SeaLog(**columns)


def test_directions_turn_the_short_way_and_give_the_relative_heading():
    states = SeaLog([0, HOUR], waves_from_deg=[350, 30], course_deg=[270, 290]).at([HOUR / 2])
    assert_allclose([states.waves_from_deg, states.course_deg, states.heading_deg], [[10], [280], [90]])
    assert_allclose(SeaLog([0], heading_deg=[90], course_deg=[280]).completed().waves_from_deg, [10])


def test_nothing_is_invented_across_a_gap_or_between_voyages():
    log = SeaLog(HOUR * np.array([0, 1, 2, 3, 30, 31]), hs_m=[1, NAN, 3, 4, 8, 9])
    assert_allclose(log.at(HOUR * np.array([-5, -0.4, 1, 3.4, 15, 30.5, 40])).hs_m, [NAN, 1, 2, 4, NAN, 8.5, NAN])
    assert_allclose(log.at([16.5 * HOUR], max_gap_h=30).hs_m, [6])
    two = SeaLog([0, HOUR], hs_m=[1, 5], voyage=("A", "B")).at([0.4 * HOUR, 0.6 * HOUR])
    assert (two.hs_m.tolist(), two.voyage) == ([1, 5], ("A", "B"))


def test_noon_reports_are_joined_and_give_speed_and_course_across_the_date_line():
    log = SeaLog(24 * HOUR * np.arange(3), lat=[0, 0, 0], lon=[170, 177, -176], hs_m=[2, 4, 3])
    states = log.at(HOUR * np.array([12, 36, 48]))
    assert_allclose(states.hs_m, [3, 3.5, 3])
    assert_allclose(states.lon, [173.5, -179.5, -176])
    assert_allclose(states.speed_kn, 7 * 60.108 / 24, rtol=1e-4)  # A degree of the equator is 60.108 NM.
    assert_allclose(states.course_deg, 90)


def test_a_ship_at_rest_has_no_course():
    log = SeaLog([0, HOUR], lat=[50, 50.0001], lon=[0, 0]).completed()
    assert log.speed_kn.max() < 0.1
    assert not log.has("course_deg")


def test_periods_convert_by_the_pierson_moskowitz_ratios():
    log = SeaLog([0], period_s=[10], period_kind="tz")
    assert_allclose([log.period_as(kind)[0] for kind in PeriodKind], [14.08, 10, 10.86, 12.07], atol=0.005)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.integers(1, 200_000), st.none() | st.floats(0, 20)), min_size=1, max_size=12))
def test_sampling_keeps_the_logged_values_and_stays_between_them(rows):
    time_s, hs_m = np.cumsum([step for step, _ in rows]), np.array([hs for _, hs in rows], float)
    log, known = SeaLog(time_s, hs_m=hs_m), np.isfinite(hs_m)
    assert log.at(time_s).hs_m[known].tolist() == hs_m[known].tolist()
    between = log.at(np.linspace(-1e5, time_s[-1] + 1e5, 50)).hs_m
    assert all(hs_m[known].min() - 1e-9 <= hs <= hs_m[known].max() + 1e-9 for hs in between[np.isfinite(between)])
