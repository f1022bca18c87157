"""The calendar of the climate, and the harmonics that carry a quantity through the year."""

from datetime import UTC, datetime

import numpy as np
from numpy.typing import ArrayLike

from shiproute.base.errors import InputError
from shiproute.base.units import DAYS_PER_YEAR, Array, IntArray

# A mean, then cosine and sine of the yearly and of the half-yearly wave. Monsoons need the second.
HARMONIC_TERMS = 5
MONTH_NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_MONTH_DAYS = np.array([31, DAYS_PER_YEAR - 337, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
_MONTH_END_DAY = np.cumsum(_MONTH_DAYS)
MID_MONTH_DAYS: Array = _MONTH_END_DAY - _MONTH_DAYS / 2
MONTH_DAMPING: Array = np.sinc(np.array([0, 1, 1, 2, 2]) / 12)
"""What is left of each harmonic in a mean over a month."""


def day_of_year(time: datetime) -> float:
    """Return the days since 1 January 00:00 UTC. A time without a zone is UTC."""
    utc = time.replace(tzinfo=UTC) if time.tzinfo is None else time.astimezone(UTC)
    return (utc - datetime(utc.year, 1, 1, tzinfo=UTC)).total_seconds() / 86_400


def mid_month_day(month: int) -> float:
    """Return the day of the year in the middle of a month, 1 to 12."""
    if not 1 <= month <= 12:
        raise InputError(f"month {month} is outside 1 to 12.")
    return float(MID_MONTH_DAYS[month - 1])


def month_index(day: ArrayLike) -> IntArray:
    """Return the month of a mean year, 0 for January, in which each day falls."""
    return np.searchsorted(_MONTH_END_DAY[:-1], np.asarray(day, dtype=float) % DAYS_PER_YEAR, side="right")


def harmonics(day: ArrayLike) -> Array:
    """Return 1, cos φt, sin φt, cos 2φt and sin 2φt along a new last axis."""
    phase = np.asarray(day, dtype=float) * (2 * np.pi / DAYS_PER_YEAR)
    cos, sin = np.cos(phase), np.sin(phase)
    return np.stack([np.ones_like(phase), cos, sin, cos * cos - sin * sin, 2 * sin * cos], axis=-1)


def monthly_values(coefficients: Array) -> Array:
    """Return the twelve mid-month values of the harmonics on the last axis."""
    return coefficients @ harmonics(MID_MONTH_DAYS).T.astype(coefficients.dtype)


def monthly_means(coefficients: Array) -> Array:
    """Return the mean over each month of the harmonics on the last axis."""
    return monthly_values(coefficients * MONTH_DAMPING)


def fit_harmonics(monthly: Array) -> Array:
    """Return least-squares harmonics of the twelve values on the last axis.

    Months that are NaN are bridged by a straight line first, since harmonics swing wildly over a gap.
    A series with no month at all gives NaN.
    """
    solver = np.linalg.pinv(harmonics(MID_MONTH_DAYS)).T
    return bridge_missing_months(monthly) @ solver.astype(monthly.dtype)


def bridge_missing_months(monthly: Array) -> Array:
    """Return the twelve values on the last axis with NaN interpolated round the year."""
    known = np.isfinite(monthly)
    gappy = known.any(axis=-1) & ~known.all(axis=-1)
    if not gappy.any():
        return monthly
    series, known = monthly[gappy], known[gappy]
    patterns, pattern_of = np.unique(known, axis=0, return_inverse=True)
    for number, pattern in enumerate(patterns):
        days = MID_MONTH_DAYS[pattern]
        weights = [np.interp(MID_MONTH_DAYS, days, one, period=DAYS_PER_YEAR) for one in np.eye(len(days))]
        rows = pattern_of.ravel() == number
        series[rows] = series[rows][:, pattern] @ np.array(weights)
    bridged = monthly.copy()
    bridged[gappy] = series
    return bridged
