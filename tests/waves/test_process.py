import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import ive

from shiproute.waves.correlation import correlation, correlation_time_h
from shiproute.waves.directions import heading_quadrature, relative_heading_deg
from shiproute.waves.moments import score_nodes, step_means, variance_of_sums
from shiproute.waves.paths import SeaPaths

TIME_H = 0.25 + 0.5 * np.arange(300)
# A sudden change, as when the ship turns and runs with the storms.
CORRELATION_H = np.where(TIME_H < 60, 5.0, 30.0)
CORRELATIONS = correlation(TIME_H[:, None] - TIME_H, CORRELATION_H[:, None], CORRELATION_H)


def test_correlation_of_six_and_twenty_hours_at_a_lag_of_seven():
    assert correlation(7.0, 6.0, 20.0) == pytest.approx(0.663062, abs=5e-7)


def test_a_ship_leaves_a_storm_in_its_size_over_their_relative_speed():
    assert correlation_time_h(600.0, 40.0, 20.0) == pytest.approx(30 * 40 / 50)
    assert correlation_time_h(600.0, 40.0, 0.0) == pytest.approx(40)


def test_simulated_paths_have_the_stated_correlation():
    scores = np.empty((len(TIME_H), 40_000))

    def keep(batch, block):
        scores[:, batch] = block

    SeaPaths(TIME_H, CORRELATION_H, 40_000, seed=1).for_each_batch(slice(0, len(TIME_H)), keep)
    assert np.abs(scores @ scores.T / 40_000 - CORRELATIONS).max() < 0.025


@given(st.floats(0.01, 2.5))
def test_moments_of_lognormal_sums_equal_the_closed_form(slope):
    slopes, scale = slope * np.linspace(0.6, 1, len(TIME_H)), np.linspace(3, 1, len(TIME_H))
    values = scale[:, None] * np.exp(slopes[:, None] * score_nodes(2))
    means = scale * np.exp(slopes**2 / 2)
    assert step_means(values) == pytest.approx(means, rel=1e-6)
    variance = means @ np.expm1(np.outer(slopes, slopes) * CORRELATIONS) @ means
    assert variance_of_sums(values[None], TIME_H, CORRELATION_H)[0] == pytest.approx(variance, rel=1e-4)


@pytest.mark.parametrize(
    ("waves_from", "course", "heading"), [(270, 270, 180), (90, 0, 90), (10, 190, 0), (0, 90, 270)]
)
def test_heading_convention(waves_from, course, heading):
    assert relative_heading_deg(waves_from, course) == heading


@given(st.floats(0.01, 500))
def test_heading_quadrature_has_the_moments_of_a_von_mises_law(concentration):
    expected = [ive(k, concentration) / ive(0, concentration) for k in (1, 2)]
    headings_deg, probability = heading_quadrature(np.array([350.0]), np.array(expected[:1]))
    moments = [np.sum(probability * np.cos(k * np.radians(headings_deg - 350))) for k in (1, 2)]
    assert moments == pytest.approx(expected, abs=1e-3)
