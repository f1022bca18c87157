from datetime import UTC, datetime, timedelta, timezone

import numpy as np
import pytest
from scipy.ndimage import gaussian_filter1d

from shiproute.base.errors import InputError
from shiproute.waves import fitting, seasons


def test_day_of_year_counts_from_new_year_in_utc():
    assert seasons.day_of_year(datetime(2025, 1, 1, tzinfo=UTC)) == 0
    assert seasons.day_of_year(datetime(2024, 12, 31, 12)) == 365.5
    assert seasons.day_of_year(datetime(2025, 1, 1, tzinfo=timezone(timedelta(hours=6)))) == 365.75


def test_months():
    assert seasons.mid_month_day(1) == 15.5
    assert seasons.month_index([0, 30.9, 31, 365.2, 365.3, -1]).tolist() == [0, 0, 1, 11, 0, 11]
    with pytest.raises(InputError):
        seasons.mid_month_day(0)


def test_harmonics_are_recovered():
    phase = 2 * np.pi * seasons.MID_MONTH_DAYS / 365.25
    monthly = 1 + 0.4 * np.cos(phase) - 0.2 * np.sin(phase) + 0.1 * np.sin(2 * phase)
    assert seasons.fit_harmonics(monthly) == pytest.approx([1, 0.4, -0.2, 0, 0.1])


def test_a_long_gap_does_not_make_the_harmonics_swing():
    monthly = np.full((2, 12), np.nan)
    monthly[0, 6:10] = [1.0, 1.3, 1.1, 1.4]
    fitted = seasons.monthly_values(seasons.fit_harmonics(monthly))
    assert fitted[0].min() > 0.95 and fitted[0].max() < 1.45
    assert np.isnan(fitted[1]).all()


def test_sigma_is_recovered_from_moments():
    hs_m = np.random.default_rng(0).lognormal(1, 0.4, 100_000)
    assert fitting.ln_std_from_moments(hs_m.mean(), hs_m.std()) == pytest.approx(0.4, rel=0.02)


def test_directions_are_averaged_across_north():
    assert fitting.mean_direction_vector(np.array([300, np.nan, 60])) == pytest.approx([0, 0.5])


def test_storm_size_is_recovered_from_simulated_passes():
    lat = np.tile(np.arange(-60, 60, 0.1), 200)
    # Noise under a Gaussian kernel of width w has the correlation exp(-d² / 4w²).
    anomaly = gaussian_filter1d(np.random.default_rng(0).normal(size=len(lat)), 550 / np.sqrt(2) / 11.12)
    distances_km = np.arange(100.0, 801, 100)
    track = np.arange(len(lat)) // 1200
    correlations = fitting.correlation_along_tracks(lat, np.zeros_like(lat), track, anomaly, distances_km)
    assert fitting.fit_gaussian_scale(distances_km, correlations) == pytest.approx(550, rel=0.06)
