import numpy as np
import pytest

from shiproute.fatigue.rainflow import RainflowCounter, count_cycles
from shiproute.fatigue.rainflow_matrix import CycleTally


@pytest.mark.parametrize(("scale", "offset"), [(1, 0), (1e-6, 0), (40, -900)])
@pytest.mark.parametrize("bins", [2, 32, 128])
def test_a_matrix_that_grew_with_the_record_equals_numpys_of_all_cycles(scale, offset, bins):
    values = offset + scale * np.random.default_rng(0).normal(size=9000) * np.geomspace(0.01, 5, 9000)
    counter, tally = RainflowCounter(), CycleTally()
    for chunk in np.array_split(values, 30):
        tally.add(counter.feed(chunk))
    tally.add(counter.finish())
    matrix, cycles = tally.matrix(bins), count_cycles(values)
    edges = [matrix.range_edges, matrix.mean_edges]
    np.testing.assert_array_equal(
        matrix.counts, np.histogram2d(cycles.ranges, cycles.means, edges, weights=cycles.counts)[0]
    )
    assert bins / 2 <= len(matrix.range_counts) <= bins
    assert matrix.range_counts.sum() == cycles.total
    assert matrix.range_pseudo_damages.sum() == pytest.approx(cycles.pseudo_damage(), rel=1e-12)


def test_no_cycles_and_one_cycle():
    tally = CycleTally()
    tally.add(count_cycles([]))
    assert tally.matrix().counts.shape == (0, 0)
    tally.add(count_cycles([1, 2]))
    assert tally.matrix().counts.sum() == 0.5
