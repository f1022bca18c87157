"""From monthly sums to the harmonics and the trend of every node."""

from dataclasses import dataclass

import numpy as np

from shiproute.base.units import DAYS_PER_YEAR, Array, BoolArray
from shiproute.waves.atlas_own import BOUNDS
from shiproute.waves.fitting import ln_std_from_moments
from shiproute.waves.own_climate.sums import Sums
from shiproute.waves.seasons import HARMONIC_TERMS, MONTH_DAMPING, fit_harmonics, monthly_means

MONTH_DAYS = 14
"""A calendar month counts at a node if it has data for this long."""
LEVEL_DAYS = 56
SEASON_MONTHS = 9
TREND_YEARS = 10
WEATHER_STEP_H = 24
"""Fields further apart than this are taken for means, which say nothing of the scatter."""
# Ice may take this much of the years that a trend needs.
_TREND_COVER = 0.7


@dataclass(frozen=True)
class Seasonal:
    """`height` and `sea` of `OwnClimate`, as (node, channel)."""

    height: Array
    sea: Array

    @property
    def ln_std(self) -> Array:
        return self.sea[:, :HARMONIC_TERMS]

    def over(self, bundled: "Seasonal") -> "Seasonal":
        """Return the values in force: the bundled ones where none was fitted."""
        pairs = (self.height, bundled.height), (self.sea, bundled.sea)
        return Seasonal(*(np.where(np.isnan(own), other, own) for own, other in pairs))


def fit_seasonal(sums: Sums, bundled: Seasonal, step_h: float) -> Seasonal:
    """Return what sums of (node, month) determine, and NaN for what they do not."""
    ln_std, ln_tz, east, north = np.split(bundled.sea, 4, axis=1)
    with np.errstate(divide="ignore", invalid="ignore"):
        height, own_ln_std = _fit_heights(sums, bundled.height[:, :-1], ln_std, step_h <= WEATHER_STEP_H)
        direction_days = sums.direction_days * (step_h <= WEATHER_STEP_H)
        sea = [
            own_ln_std,
            _harmonics(np.log(sums.tz / sums.tz_days), sums.tz_days, ln_tz),
            _harmonics(sums.east / direction_days, direction_days, east),
            _harmonics(sums.north / direction_days, direction_days, north),
        ]
    result = Seasonal(height, np.concatenate(sea, axis=1))
    height[_beyond(height, "height")] = np.nan
    # A period or a direction where there are no waves is a file's filling.
    result.sea[np.isnan(height[:, 0]) | _beyond(result.sea, "sea")] = np.nan
    return result


def months_fitted(sums: Sums) -> tuple[int, ...]:
    """Return the months in which the fit holds. A winter's level says little of the summer's."""
    months = np.flatnonzero((sums.days >= MONTH_DAYS).any(axis=0))
    return tuple(range(12) if len(months) >= SEASON_MONTHS else months.tolist())


def hs_cubed_ratio(sums: Sums, model: Seasonal) -> Array:
    """Return each node's mean of Hs³ in the model over that in the data, in the months that the data have."""
    with np.errstate(divide="ignore", invalid="ignore"):
        ln_hs = monthly_means(model.height[:, :-1]) + model.height[:, -1:] * sums.year / sums.days
        variance = np.exp(2 * monthly_means(model.ln_std)) + _variance_within_months(model.height[:, :-1])
        return np.nansum(sums.days * np.exp(3 * ln_hs + 4.5 * variance), axis=1) / sums.hs3.sum(axis=1)


def _fit_heights(sums: Sums, bundled: Array, bundled_ln_std: Array, has_weather: bool) -> tuple[Array, Array]:
    """Return the harmonics of ln Hs with the trend, and those of ln σ."""
    mean_m, year = sums.hs / sums.days, sums.year / sums.days
    trend = _trend(sums)
    slope = np.nan_to_num(trend)[:, None]
    has_std = _has_seasons(sums.days) & has_weather
    # As in the bundled atlas, the law has the mean and variance of Hs itself, which weigh most in the damage.
    spread = ln_std_from_moments(mean_m, np.sqrt(np.maximum(sums.hs2 / sums.days - mean_m**2, 0))) ** 2
    variance = np.where(has_std[:, None], spread, np.exp(2 * monthly_means(bundled_ln_std)))
    ln_hs = np.log(mean_m) - variance / 2 - slope * year
    height = _harmonics(ln_hs, sums.days, bundled)
    # σ is the scatter about the fitted curve: less what season and trend explain, and with the curve's misfit.
    explained = _variance_within_months(height) + slope**2 * (sums.year2 / sums.days - year**2)
    about_curve = spread - explained + (ln_hs - monthly_means(height)) ** 2
    ln_std = _harmonics(np.log(about_curve) / 2, sums.days * has_std[:, None], bundled_ln_std)
    ln_std[np.isnan(ln_std).any(axis=1) | (ln_std[:, 0] < BOUNDS["sea"][0, 0])] = np.nan
    return np.column_stack([height, trend]), ln_std


def _trend(sums: Sums) -> Array:
    """Return the slope of ln Hs on the year, comparing each calendar month only with itself."""
    year = np.nan_to_num(sums.year / sums.days)
    spread = (sums.year2 - year * sums.year).sum(axis=1)
    slope = (sums.year_ln_hs - year * sums.ln_hs).sum(axis=1) / spread
    days = sums.days.sum(axis=1)
    # n years in a row have a variance of (n² − 1)/12.
    long_enough = 12 * spread / days + 1 >= (TREND_YEARS - 0.25) ** 2
    return np.where(long_enough & (days >= _TREND_COVER * TREND_YEARS * DAYS_PER_YEAR), slope, np.nan)


def _harmonics(monthly: Array, days: Array, bundled: Array) -> Array:
    """Return the harmonics of monthly means; with few months the level alone; with fewer nothing.

    What is fitted is the difference from the bundled atlas, so a missing winter is bridged as a winter.
    """
    days = np.where((days >= MONTH_DAYS) & np.isfinite(monthly), days, 0)
    difference = np.where(days > 0, monthly - monthly_means(bundled), np.nan)
    result = bundled + fit_harmonics(difference) / MONTH_DAMPING
    short = ~_has_seasons(days)
    result[short] = np.nan
    result[short, 0] = (bundled[:, 0] + np.nansum(days * difference, axis=1) / days.sum(axis=1))[short]
    result[days.sum(axis=1) < LEVEL_DAYS] = np.nan
    return result


def _has_seasons(days: Array) -> BoolArray:
    return np.asarray((days >= MONTH_DAYS).sum(axis=1) >= SEASON_MONTHS)


def _variance_within_months(coefficients: Array) -> Array:
    """Return the variance that the season's own rise or fall makes within each month."""
    derivative = coefficients[:, [0, 2, 1, 4, 3]] * np.array([0, 1, -1, 2, -2])
    return (monthly_means(derivative) * 2 * np.pi / 12) ** 2 / 12


def _beyond(values: Array, name: str) -> BoolArray:
    return np.asarray(((values < BOUNDS[name][:, 0]) | (values > BOUNDS[name][:, 1])).any(axis=1))
