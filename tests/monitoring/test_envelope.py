import numpy as np

from shiproute.monitoring.envelope import Envelope


def test_each_column_has_the_extremes_of_its_samples():
    rng = np.random.default_rng(0)
    time_s, values = np.sort(rng.uniform(0, 100, 300)), rng.standard_normal(300)
    low, high = Envelope(time_s, time_s, values, values).in_columns(20, 120, 150)
    for column in range(150):
        inside = values[(time_s - 20) * 1.5 // 1 == column]
        expected = (inside.min(), inside.max()) if len(inside) else (np.nan, np.nan)
        np.testing.assert_equal((low[column], high[column]), expected)


def test_a_span_fills_every_column_that_it_touches_and_a_gap_none():
    spans = Envelope(*np.array([[0, 10, 40], [9.9, 19.9, 49.9], [-1, -2, -3], [1, 2, 3]]))
    np.testing.assert_equal(spans.in_columns(0, 48, 8)[1], [1, 2, 2, 2, np.nan, np.nan, 3, 3])
