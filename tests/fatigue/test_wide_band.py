import math
from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shiproute.fatigue.wide_band import WideBand, wide_band_factor
from shiproute.waves.spectra import Spectrum, spectral_density

BINS_RAD_S = np.geomspace(0.1, 6, 100)


def peak(frequency, centre):
    return np.exp(-0.5 * ((frequency - centre) / (0.1 * centre)) ** 2) / centre


SPECTRA = {
    "waves": lambda w: spectral_density(Spectrum.PIERSON_MOSKOWITZ, w, 9.0),
    "flat": lambda w: 1.0 * (w < 2),
    "springing": lambda w: peak(w, 0.7) + 0.2 * peak(w, 3.5),
    "far apart": lambda w: peak(w, 0.4) + peak(w, 4.0),
}


def binned(name):
    return SPECTRA[name](BINS_RAD_S) * np.gradient(BINS_RAD_S)


def flife_factor(name, model, m, **options):
    flife = pytest.importorskip("FLife")
    frequency = np.linspace(0, 6, 1201)
    density = SPECTRA[name](np.maximum(frequency, 1e-3))
    density[[0, -1]] = 0  # So that its trapezoids and our sums are the same.
    data = flife.SpectralData({"PSD": density, "f": frequency / (2 * np.pi)})
    life = getattr(flife, model)(data, **options).get_life(C=1.0, k=m)
    return frequency, density, flife.Narrowband(data).get_life(C=1.0, k=m) / life


@pytest.mark.parametrize("m", [3, 5])
@pytest.mark.parametrize("name", SPECTRA)
@pytest.mark.parametrize(
    ("method", "model"),
    [
        (WideBand.WIRSCHING_LIGHT, "WirschingLight"),
        (WideBand.DIRLIK, "Dirlik"),
        (WideBand.TOVO_BENASCIUTTI, "TovoBenasciutti"),
        (WideBand.ZHAO_BAKER, "ZhaoBaker"),
        (WideBand.LUTES_LARSEN, "SingleMoment"),
    ],
)
def test_factors_agree_with_flife(method, model, name, m):
    frequency, density, expected = flife_factor(name, model, m)
    assert wide_band_factor(method, frequency, density, m) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("m", [3, 5])
@pytest.mark.parametrize("name", ["springing", "far apart"])
def test_jiao_moan_agrees_with_flife_that_is_told_where_to_split(name, m):
    bands_hz = ("userDefinedBands", [1.6 / (2 * np.pi), 6 / (2 * np.pi)])
    frequency, density, expected = flife_factor(name, "JiaoMoan", m, PSD_splitting=bands_hz)
    assert wide_band_factor(WideBand.JIAO_MOAN, frequency, density, m) == pytest.approx(expected, rel=1e-3)


@cache
def counted_factor(name):
    """Rainflow damage over narrow-band damage for m = 3, on 29 hours of Gaussian stress."""
    rainflow = pytest.importorskip("rainflow")
    count, step_s = 2**20, 0.1
    frequency = 2 * np.pi * np.fft.rfftfreq(count, step_s)
    variance = SPECTRA[name](frequency + 1e-9) * (frequency > BINS_RAD_S[0]) * (frequency < BINS_RAD_S[-1])
    variance /= variance.sum()
    phase = np.exp(2j * np.pi * np.random.default_rng(1).random(len(frequency)))
    stress = np.fft.irfft(np.sqrt(2 * variance) * phase) * count / 2
    turns = stress[1:-1][np.diff(np.sign(np.diff(stress))) != 0]
    counted = sum(cycles * size**3 for size, _, cycles, *_ in rainflow.extract_cycles(turns))
    upcrossings = count * step_s * np.sqrt(variance @ frequency**2) / (2 * np.pi)
    return counted / (upcrossings * 8**1.5 * math.gamma(2.5))


@pytest.mark.parametrize("name", SPECTRA)
@pytest.mark.parametrize(
    ("method", "low", "high"),
    [
        (WideBand.WIRSCHING_LIGHT, 0.85, 1.3),
        (WideBand.DIRLIK, 0.92, 1.03),
        (WideBand.TOVO_BENASCIUTTI, 0.93, 1.02),
        (WideBand.ZHAO_BAKER, 0.84, 1.35),
        (WideBand.LUTES_LARSEN, 0.87, 1.02),
        (WideBand.JIAO_MOAN, 1.0, 1.18),
    ],
)
def test_factors_follow_rainflow_counting(method, low, high, name):
    assert low < wide_band_factor(method, BINS_RAD_S, binned(name), 3) / counted_factor(name) < high


@pytest.mark.parametrize("method", WideBand)
@pytest.mark.parametrize("m", [1, 3, 5, 12])
def test_one_line_or_no_stress_is_narrow_band(method, m):
    variance = np.vstack([np.eye(100), np.zeros(100)])
    assert wide_band_factor(method, np.linspace(0, 5, 100), variance, m) == pytest.approx(1, abs=1e-5)
    assert wide_band_factor(method, BINS_RAD_S, np.zeros((2, 3, 100)), m).tolist() == [[1] * 3] * 2


@pytest.mark.parametrize("method", WideBand)
@given(st.lists(st.tuples(st.integers(0, 99), st.floats(-40, 20)), max_size=6), st.floats(1, 12))
def test_any_spectrum_has_a_factor_between_0_and_1(method, lines, m):
    variance = np.zeros(100)
    for index, exponent in lines:
        variance[index] += 10**exponent
    assert 0 < wide_band_factor(method, np.append(0, np.geomspace(0.001, 50, 99)), variance, m) <= 1


@pytest.mark.parametrize("method", WideBand)
def test_a_growing_second_peak_changes_the_factor_without_jumps(method):
    # On the way α₂ falls to 0.07, below Zhao-Baker's range, and Jiao-Moan starts to split.
    second = np.geomspace(1e-7, 1e4, 2000)[:, None] * peak(BINS_RAD_S, 4.5)
    factor = wide_band_factor(method, BINS_RAD_S, (peak(BINS_RAD_S, 0.15) + second) * BINS_RAD_S, 3)
    assert 0.1 < factor.min() < 0.9 and np.abs(np.diff(factor)).max() < 0.01


def test_jiao_moan_leaves_one_peak_whole():
    assert wide_band_factor(WideBand.JIAO_MOAN, BINS_RAD_S, binned("waves"), 3) == pytest.approx(1)


@pytest.mark.parametrize("method", WideBand)
def test_only_the_shape_of_each_spectrum_matters(method):
    spectra = np.array([binned(name) for name in SPECTRA])
    one_by_one = [float(wide_band_factor(method, BINS_RAD_S, spectrum, 3)) for spectrum in spectra]
    order = np.random.default_rng(0).permutation(100)
    many = np.tile(1e16 * spectra[:, order], (70, 1, 1))
    factor = wide_band_factor(method, 7 * BINS_RAD_S[order], many, 3)
    assert factor == pytest.approx(np.tile(one_by_one, (70, 1)))
    assert np.array_equal(many[0], 1e16 * spectra[:, order])
