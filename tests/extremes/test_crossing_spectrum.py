import numpy as np
import pytest
from scipy import signal, stats

from shiproute.extremes.crossing_spectrum import WindowMoments, crossing_spectrum
from shiproute.extremes.hermite import hermite_transform
from shiproute.extremes.laplace import laplace_average
from shiproute.extremes.level_counts import LevelCounts, count_levels

FREQUENCY_HZ = np.linspace(0.02, 0.8, 400)
DENSITY = FREQUENCY_HZ**-5 * np.exp(-1.25 * (0.1 / FREQUENCY_HZ) ** 4)


@pytest.mark.parametrize(("skewness", "kurtosis"), [(0, 3), (0.15, 3.8), (-0.2, 4.2)])
def test_a_laplace_path_has_the_moments_and_the_spectrum_asked_for(skewness, kurtosis):
    model = laplace_average(FREQUENCY_HZ, DENSITY, skewness, kurtosis)
    path = model.path(seed=1)
    assert path.std() == pytest.approx(1, abs=0.01)
    assert stats.skew(path) == pytest.approx(skewness, abs=0.015)
    assert stats.kurtosis(path, fisher=False) == pytest.approx(kurtosis, abs=0.1)
    frequency_hz, density = signal.welch(path, 1 / model.step_s, nperseg=1024)
    assert frequency_hz[density.argmax()] == pytest.approx(0.1, abs=0.006)


def test_a_skewness_out_of_reach_is_told():
    model = laplace_average(FREQUENCY_HZ, DENSITY, 1.0, 3.3)
    assert stats.skew(model.path()) == pytest.approx(model.skewness, abs=0.015)
    assert model.skewness < 0.5


@pytest.mark.parametrize("truth", ["Gaussian", "Hermite", "Laplace"])
def test_the_model_that_made_a_record_matches_its_crossings(truth):
    model = laplace_average(FREQUENCY_HZ, DENSITY, *((0.15, 4) if truth == "Laplace" else (0, 3)))
    path = model.path(seed=77)
    rows = (hermite_transform(0.3, 3.5)(path) if truth == "Hermite" else path).reshape(64, -1)
    rows = (rows - rows.mean(axis=1, keepdims=True)) * np.linspace(5, 20, 64)[:, None]
    duration_s = np.full(64, rows.shape[1] * model.step_s)
    waves = np.sum((rows[:, :-1] < 0) & (rows[:, 1:] >= 0), axis=1)
    moments = WindowMoments(
        duration_s, rows.std(axis=1), waves / duration_s, stats.skew(rows, axis=1), 3 + stats.kurtosis(rows, axis=1)
    )
    found = crossing_spectrum(sum(map(count_levels, rows), LevelCounts()), moments, FREQUENCY_HZ, DENSITY)
    for sign in (1, -1):
        observed = found.level_crossed_mpa(found.observed, 50, sign)
        assert found.level_crossed_mpa(found.expected[truth], 50, sign) == pytest.approx(observed, rel=0.04)
    if truth != "Gaussian":
        assert found.level_crossed_mpa(found.expected["Gaussian"], 50) < 0.9 * found.level_crossed_mpa(
            found.observed, 50
        )
