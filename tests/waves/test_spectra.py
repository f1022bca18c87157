import numpy as np
import pytest

from shiproute.waves.spectra import (
    Spectrum,
    Spreading,
    peak_period_over_tz,
    spectral_density,
    spreading_weights,
)

FREQUENCY_RAD_S = np.geomspace(0.01, 3000, 40_000)


@pytest.mark.parametrize("spectrum", Spectrum)
@pytest.mark.parametrize("tz_s", [3.0, 14.0])
def test_a_spectrum_has_its_height_and_its_periods(spectrum, tz_s):
    density = spectral_density(spectrum, FREQUENCY_RAD_S, tz_s)
    m0, m2 = (np.trapezoid(density * FREQUENCY_RAD_S**n, FREQUENCY_RAD_S) for n in (0, 2))
    assert m0 == pytest.approx(1 / 16, rel=1e-6)
    assert 2 * np.pi * np.sqrt(m0 / m2) == pytest.approx(tz_s, rel=1e-6)
    peak_period_s = 2 * np.pi / FREQUENCY_RAD_S[density.argmax()]
    assert peak_period_s == pytest.approx(tz_s * peak_period_over_tz(spectrum), rel=5e-4)


@pytest.mark.parametrize("spectrum", Spectrum)
def test_no_frequency_or_period_overflows(spectrum):
    extremes = np.array([1e-300, 1e-30, 1, 1e30, 1e300])
    density = spectral_density(spectrum, np.append(extremes, 0), extremes[:, None])
    assert density.shape == (5, 6) and np.all(np.isfinite(density) & (density >= 0))


# waveresponse scales JONSWAP by 1 − 0.287 ln γ, which leaves its area 0.24 % high.
@pytest.mark.parametrize(
    ("spectrum", "peer", "options", "tolerance"),
    [
        (Spectrum.PIERSON_MOSKOWITZ, "ModifiedPiersonMoskowitz", {}, 1e-10),
        (Spectrum.JONSWAP, "JONSWAP", {"gamma": 3.3}, 0.0025),
        (Spectrum.OCHI_HUBBLE, "OchiHubble", {"q": 2.67}, 1e-10),
    ],
)
def test_spectra_agree_with_waveresponse(spectrum, peer, options, tolerance):
    waveresponse = pytest.importorskip("waveresponse")
    frequency_rad_s = np.linspace(0.3, 3, 200)
    _, expected = getattr(waveresponse, peer)(frequency_rad_s)(1.0, 8 * peak_period_over_tz(spectrum), **options)
    assert spectral_density(spectrum, frequency_rad_s, 8.0) == pytest.approx(expected, rel=tolerance)


@pytest.mark.parametrize(("spreading", "s"), [(Spreading.COS2, 1), (Spreading.COS8, 4)])
def test_cosine_spreading_agrees_with_waveresponse(spreading, s):
    peer = pytest.importorskip("waveresponse").CosineHalfSpreading(s, degrees=True)
    heading_deg = np.arange(0.0, 360, 5)
    expected = [5 * peer(1.0, heading - 340.0) for heading in heading_deg]
    assert spreading_weights(spreading, [340.0], heading_deg)[0] == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize("spreading", Spreading)
@pytest.mark.parametrize("step_deg", [1, 5, 20, 30, 45, 90])
def test_weights_sum_to_one_about_the_mean_heading(spreading, step_deg):
    mean_deg, heading_deg = np.linspace(-400, 400, 237), np.arange(-180.0, 180, step_deg)
    weights = spreading_weights(spreading, mean_deg, heading_deg)
    assert weights.min() >= 0 and weights.sum(axis=1) == pytest.approx(1)
    turned = weights @ np.exp(1j * np.radians(heading_deg)) / np.exp(1j * np.radians(mean_deg))
    assert np.abs(np.angle(turned, deg=True)).max() < (1 if step_deg <= 45 else 4.1)


def test_wrapped_normal_is_ten_degrees_wide_across_north():
    weights = spreading_weights(Spreading.WRAPPED_NORMAL, [0.0], np.arange(0.0, 360, 5))[0]
    assert weights @ ((np.arange(0, 360, 5) + 180) % 360 - 180) ** 2 == pytest.approx(100)


def test_long_crested_waves_lie_between_the_two_nearest_headings():
    weights = spreading_weights(Spreading.LONG_CRESTED, [337.5, 90], np.arange(0.0, 360, 90))
    assert weights == pytest.approx(np.array([[0.75, 0, 0, 0.25], [0, 1, 0, 0]]))


def test_half_a_circle_is_refused():
    with pytest.raises(ValueError, match="whole circle"):
        spreading_weights(Spreading.COS2, [180.0], np.arange(0.0, 181, 5))
