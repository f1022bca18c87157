import numpy as np
import pytest

from shiproute.base.errors import InputError
from shiproute.extremes.level_counts import LevelCounts, count_levels


def test_summed_windows_count_every_upcrossing_exactly():
    rng = np.random.default_rng(0)
    windows = [scale * rng.standard_normal(500) for scale in (1e-9, 3, 40, 0.2, 11)]
    total = sum(map(count_levels, windows), LevelCounts())
    by_hand = [sum(np.sum((x[:-1] < level) & (x[1:] >= level)) for x in windows) for level in total.levels_mpa]
    assert total.upcrossings.tolist() == by_hand
    assert total == sum(map(count_levels, windows[::-1]), LevelCounts())


def test_a_half_wave_has_one_crest_and_those_cut_short_have_none():
    counts = count_levels([9, -1, -3, -2, -4, 2, 1, 5, -2, 7])
    assert np.repeat(counts.levels_mpa, counts.crests).tolist() == [5]
    assert np.repeat(counts.levels_mpa, counts.troughs).tolist() == [-4, -2]


@pytest.mark.parametrize("stress", [[], [1.0], [0.0] * 9])
def test_nothing_to_count(stress):
    assert count_levels(stress) == LevelCounts()


def test_a_gap_is_refused():
    with pytest.raises(InputError, match="without gaps"):
        count_levels([1, np.nan, 2])
