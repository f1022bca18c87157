"""Estimators of the lognormal wave model's parameters, shared by everything that builds an atlas."""

import numpy as np
from scipy.optimize import least_squares, minimize_scalar

from shiproute.base.units import Array, IntArray

_EARTH_RADIUS_KM = 6371.0


def ln_std_from_moments(mean: Array, std: Array) -> Array:
    """Return σ = √ln(1 + (std/mean)²), the spread of the lognormal law with these moments."""
    return np.sqrt(np.log1p((std / mean) ** 2))


def mean_direction_vector(from_deg: Array) -> Array:
    """Return the east and north parts of the mean unit vector. Its length is the resultant."""
    angle = np.radians(from_deg[np.isfinite(from_deg)])
    return np.array([np.sin(angle).mean(), np.cos(angle).mean()]) if angle.size else np.full(2, np.nan)


def correlation_along_tracks(lat: Array, lon: Array, track: IntArray, anomaly: Array, distances_km: Array) -> Array:
    """Return the correlation of anomalies that lie each distance apart on the same track.

    Points come in the order in which they were measured, and equal `track` numbers are adjacent.
    A distance at which there are fewer than three pairs gives NaN.
    """
    phi, lam = np.radians(lat), np.radians(lon)
    unit = np.stack([np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)], axis=-1)
    steps_km = 2 * _EARTH_RADIUS_KM * np.arcsin(np.minimum(1, np.linalg.norm(np.diff(unit, axis=0), axis=1) / 2))
    run_km = np.concatenate([[0.0], np.cumsum(steps_km)])
    correlations = np.full(len(distances_km), np.nan)
    for index, distance_km in enumerate(distances_km):
        other = np.minimum(np.searchsorted(run_km, run_km + distance_km), len(run_km) - 1)
        paired = (track[other] == track) & (np.abs(run_km[other] - run_km - distance_km) <= 0.05 * distance_km)
        if paired.sum() >= 3:
            correlations[index] = np.corrcoef(anomaly[paired], anomaly[other[paired]])[0, 1]
    return correlations


def fit_gaussian_scale(lags: Array, correlations: Array) -> float:
    """Return the L that best fits exp(−lag² / 2L²), in the lags' unit: for storms, their size."""
    known = np.isfinite(correlations) & (lags > 0)
    if not known.any():
        raise ValueError("no correlation to fit a scale to")
    lags, correlations = lags[known], correlations[known]

    def misfit(ln_scale: float) -> float:
        return float(np.sum((np.exp(-0.5 * (lags / np.exp(ln_scale)) ** 2) - correlations) ** 2))

    bounds = np.log(lags.min() / 3), np.log(lags.max() * 30)
    return float(np.exp(minimize_scalar(misfit, bounds=bounds, method="bounded").x))


def storm_correlation(
    east_km: Array, north_km: Array, lag_h: Array, size_km: float, life_h: float, drift_kmh: tuple[float, float]
) -> Array:
    """Return exp(−|d − V τ|² / 2L² − τ² / 2τ_T²), the correlation of ln Hs a distance d and a time τ apart."""
    apart_km2 = (east_km - drift_kmh[0] * lag_h) ** 2 + (north_km - drift_kmh[1] * lag_h) ** 2
    return np.exp(-0.5 * (apart_km2 / size_km**2 + (lag_h / life_h) ** 2))


def fit_life_and_drift(
    east_km: Array, north_km: Array, lag_h: Array, correlations: Array, weights: Array, size_km: float
) -> tuple[float, float, float]:
    """Return the τ_T in hours and the V east and north in km/h that best fit `storm_correlation`."""

    def misfit(trial: Array) -> Array:
        model = storm_correlation(east_km, north_km, lag_h, size_km, np.exp(trial[0]), (trial[1], trial[2]))
        return (model - correlations) * np.sqrt(weights / weights.max())

    best = np.argmax(np.where(lag_h == lag_h.min(), correlations, -np.inf))
    start = np.array([np.log(40.0), east_km[best] / lag_h[best], north_km[best] / lag_h[best]])
    bounds = np.array([(0.0, -np.inf, -np.inf), (np.log(1e4), np.inf, np.inf)])
    ln_life, east_kmh, north_kmh = least_squares(misfit, start, bounds=bounds, x_scale=[1, 30, 30]).x
    return float(np.exp(ln_life)), float(east_kmh), float(north_kmh)
