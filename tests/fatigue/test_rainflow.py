from collections import Counter
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shiproute.base.errors import InputError
from shiproute.fatigue.rainflow import RainflowCounter, Residual, closed_and_residual, count_cycles, joined
from shiproute.fatigue.sn_curve import SNCurve

ASTM = [-2, 1, -3, 5, -1, 3, -4, 4, -2]
# Few levels, so that ties and flat peaks abound.
SERIES = st.lists(st.integers(-4, 4).map(float), max_size=60)
CUTS = st.lists(st.integers(0, 60), max_size=8)


def by_range(cycles):
    counts = Counter()
    for size, count in zip(cycles.ranges.tolist(), cycles.counts.tolist(), strict=True):
        counts[size] += count
    return dict(counts)


def listed(cycles):
    return sorted(zip(cycles.ranges.tolist(), cycles.means.tolist(), cycles.counts.tolist(), strict=True))


def cut(values, cuts):
    return [values[begin:end] for begin, end in pairwise([0, *sorted(cuts), 99])]


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (ASTM, {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}),
        (
            [2, -14, 10, 0, 13, -9, 11, -8, 8, -9, 15, -4, 10, 0, 13, 0],
            {10: 2, 13: 0.5, 16: 1.5, 17: 0.5, 19: 0.5, 20: 1, 22: 1, 29: 0.5},
        ),
        ([0, 2, 2, 2, -1, -1, 3, 3, 0], {2: 0.5, 3: 1, 4: 0.5}),
        ([0, 1, 1, 2, 0], {2: 1}),
        ([1, 2, 3, 4, 5], {4: 0.5}),
        ([1, 2], {1: 0.5}),
        ([1], {}),
        ([], {}),
        ([3, 3, 3], {}),
        ([0, 5, -5, 0], {5: 1, 10: 0.5}),
        ([0, 5, np.nan, -5, 0], {5: 1}),
        ([np.nan, 0, 5, np.inf, np.nan, -5, 0, np.nan], {5: 1}),
    ],
)
def test_counts_the_astm_e1049_example_and_the_edge_cases(values, expected):
    assert by_range(count_cycles(values)) == expected


def test_the_other_residual_rules_on_the_astm_example():
    assert by_range(count_cycles(ASTM, "paired")) == {3: 1, 4: 1, 8: 2}
    # The standard's own count of this history when it repeats.
    assert by_range(count_cycles(ASTM, "repeated")) == {3: 1, 4: 1, 7: 1, 9: 1}


@given(SERIES)
def test_repeating_the_residual_counts_what_one_more_lap_adds(values):
    laps = [Counter(by_range(count_cycles(values * count))) for count in (2, 3)]
    assert by_range(count_cycles(values, "repeated")) == dict(laps[1] - laps[0])


@given(st.lists(st.integers(-4, 4).map(float) | st.just(np.nan), max_size=60), CUTS, st.sampled_from(Residual))
def test_chunks_equal_the_whole(values, cuts, rule):
    counter = RainflowCounter(rule)
    parts = [*map(counter.feed, cut(values, cuts)), counter.finish()]
    assert listed(joined(parts)) == listed(count_cycles(values, rule))


@given(SERIES, CUTS)
def test_closed_cycles_and_joined_residuals_equal_the_whole(values, cuts):
    closed, residuals = zip(*map(closed_and_residual, cut(values, cuts)), strict=True)
    assert by_range(joined([*closed, count_cycles(np.concatenate(residuals))])) == by_range(count_cycles(values))


@pytest.mark.parametrize("decimals", [0, 1, 12])
def test_agrees_with_the_rainflow_package(decimals):
    peer = pytest.importorskip("rainflow")
    values = np.random.default_rng(decimals).normal(0, 3, 20_000).round(decimals)
    assert by_range(count_cycles(values)) == {size: count for size, count in peer.count_cycles(values) if size}


def test_agrees_with_pylife_cycle_by_cycle():
    peer = pytest.importorskip("pylife.stress.rainflow")
    values = np.random.default_rng(1).normal(size=20_000).cumsum()
    detector = peer.FourPointDetector(recorder=peer.LoopValueRecorder()).process(values)
    closed, residual = closed_and_residual(values)
    assert np.array_equal(closed.starts, detector.recorder.values_from)
    assert np.array_equal(closed.ends, detector.recorder.values_to)
    assert np.array_equal(residual, detector.residuals)


@pytest.mark.parametrize(("rule", "total"), [("half", 4999.5), ("paired", 4999), ("repeated", 5000)])
def test_a_dying_oscillation_is_all_residual(rule, total):
    assert count_cycles(np.arange(10_000, 0, -1) * (-1.0) ** np.arange(10_000), rule).total == total


def test_damage_is_the_miner_sum_on_either_slope():
    cycles = count_cycles(np.array(ASTM) * 10)
    for curve in (SNCurve(12.164, 3), SNCurve(12.164, 3, m2=5)):
        assert cycles.damage(curve) == pytest.approx((cycles.counts / curve.cycles(cycles.ranges)).sum())


def test_refuses_a_table_and_an_unknown_rule():
    with pytest.raises(InputError, match="one series"):
        count_cycles(np.zeros((3, 2)))
    with pytest.raises(InputError, match="half, paired, repeated"):
        count_cycles(ASTM, "none")
