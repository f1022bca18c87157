"""The report of a fit: each parameter over the area, why some were not fitted, and what to beware of."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from shiproute.base.units import DAYS_PER_YEAR, Array, BoolArray
from shiproute.base.wording import whole_percent
from shiproute.waves.atlas import MAX_RESULTANT
from shiproute.waves.atlas_report import FitReport, ParameterReport
from shiproute.waves.node_grid import NodeGrid
from shiproute.waves.own_climate.hindcast import Hindcast
from shiproute.waves.own_climate.seasonal import (
    LEVEL_DAYS,
    SEASON_MONTHS,
    TREND_YEARS,
    WEATHER_STEP_H,
    Seasonal,
    hs_cubed_ratio,
    months_fitted,
)
from shiproute.waves.own_climate.storms import LIFE_DAYS
from shiproute.waves.own_climate.sums import MOST_HS_M, Sums
from shiproute.waves.seasons import MONTH_NAMES, monthly_values

_STEADY_YEARS = 5
_FAIR_RATIO = 1.2
_TITLES = {
    "hs_median": ("Median Hs", "m"),
    "yearly_harmonic": ("Yearly swing of ln Hs", ""),
    "half_yearly_harmonic": ("Half-yearly swing of ln Hs", ""),
    "trend": ("Trend of Hs", "% a decade"),
    "ln_hs_std": ("Scatter σ of ln Hs", ""),
    "tz_mean": ("Mean period Tz", "s"),
    "direction_from": ("Waves from", "°"),
    "direction_resultant": ("Steadiness of direction", ""),
    "storm_size": ("Storm size L", "km"),
    "storm_life": ("Storm life", "h"),
    "drift_east": ("Storm drift east", "km/h"),
    "drift_north": ("Storm drift north", "km/h"),
}


@dataclass(frozen=True)
class Findings:
    """Every channel at every node."""

    seasonal: Seasonal
    storms: Array

    def figures(self, bundled: "Findings", months: list[int]) -> dict[str, Array]:
        """Return each parameter of the report at every node, over these months. NaN was not fitted."""

        def monthly(own: Array, other: Array) -> Array:
            values = monthly_values(np.where(np.isnan(own), other, own))[:, months]
            return np.where(np.isnan(own[:, :1]), np.nan, values)

        height = self.seasonal.height
        own_sea, bundled_sea = (np.split(each.seasonal.sea, 4, axis=1) for each in (self, bundled))
        ln_std, ln_tz, east, north = map(monthly, own_sea, bundled_sea)
        values = [
            np.exp(monthly(height[:, :-1], bundled.seasonal.height[:, :-1]).mean(axis=1)),
            np.hypot(height[:, 1], height[:, 2]),
            np.hypot(height[:, 3], height[:, 4]),
            100 * np.expm1(10 * height[:, 5]),
            np.exp(ln_std.mean(axis=1)),
            np.exp(ln_tz.mean(axis=1)),
            np.degrees(np.arctan2(east.mean(axis=1), north.mean(axis=1))),
            np.minimum(np.hypot(east, north), MAX_RESULTANT).mean(axis=1),
            *self.storms.T,
        ]
        return dict(zip(_TITLES, values, strict=True))


def fit_report(hindcast: Hindcast, sums: Sums, own: Findings, bundled: Findings) -> FitReport:
    """Return the report of what was fitted to these sums."""
    sea = np.asarray(sums.days.any(axis=1))
    months, reasons = list(months_fitted(sums) or range(12)), _reasons(hindcast)
    own_figures, bundled_figures = own.figures(bundled, months), bundled.figures(bundled, months)
    parameters = tuple(
        _parameter(name, own_figures[name][sea], bundled_figures[name][sea], reasons[name]) for name in _TITLES
    )
    fitted: BoolArray = np.isfinite(own.seasonal.height[:, 0])
    ratio, bundled_ratio = (
        float(np.median(hs_cubed_ratio(sums, model)[fitted]))
        if fitted.any() and hindcast.step_h <= WEATHER_STEP_H
        else None
        for model in (own.seasonal.over(bundled.seasonal), bundled.seasonal)
    )
    first, last = (f"{time}Z" for time in hindcast.span)
    return FitReport(
        files=hindcast.files,
        first_time=first,
        last_time=last,
        days=hindcast.days,
        time_step_h=hindcast.step_h,
        area=_area_text(hindcast.grid),
        sea_nodes=int(sea.sum()),
        hs_cubed_ratio=ratio,
        bundled_hs_cubed_ratio=bundled_ratio,
        parameters=parameters,
        warnings=(*_warnings(hindcast, sums, own.seasonal, ratio), *hindcast.warnings),
    )


def _parameter(name: str, own: Array, bundled: Array, reason: str) -> ParameterReport:
    title, unit = _TITLES[name]
    fitted = np.isfinite(own)
    share = float(fitted.mean())
    if not fitted.any():
        usual = _percentiles(bundled, unit)[1]
        return ParameterReport(name, title, unit, 0.0, None, None, None, usual, f"bundled, since {reason}.")
    low, median, high = _percentiles(own[fitted], unit)
    reason = f"bundled in part of the area, where {reason}." if share < 0.995 else ""
    return ParameterReport(name, title, unit, share, median, low, high, _percentiles(bundled[fitted], unit)[1], reason)


def _percentiles(values: Array, unit: str) -> list[float]:
    if unit != "°":
        return [float(value) for value in np.percentile(values, [10, 50, 90])]
    middle = np.angle(np.exp(1j * np.radians(values)).mean(), deg=True)
    return [float((middle + turn - 180) % 360) for turn in np.percentile((values - middle + 180) % 360, [10, 50, 90])]


def _reasons(hindcast: Hindcast) -> dict[str, str]:
    """Return why each parameter keeps its bundled value, wherever it does."""
    step_h, days = hindcast.step_h, hindcast.days
    level = f"the data cover less than {LEVEL_DAYS} days, in months at least half full"
    seasons = f"the data cover fewer than {SEASON_MONTHS} months of the year"
    means = f"the data are over {WEATHER_STEP_H} h apart, and are taken for means" if step_h > WEATHER_STEP_H else ""
    unresolved = "the sea is too small, or the grid too coarse, to show it"
    size = means or (level if days < LEVEL_DAYS else unresolved)
    drift = "the data are over 12 h apart" if step_h > 12 and not means else size
    life = f"the data cover less than {LIFE_DAYS} days" if days < LIFE_DAYS and drift == unresolved else drift
    direction = (means or level) if hindcast.has("from_deg") else "the files hold no wave direction"
    period = level if hindcast.has("tz_s") else "the files hold no wave period"
    trend = f"the data cover less than {TREND_YEARS} years"
    reasons = [level, seasons, seasons, trend, means or seasons, period, direction, direction, size, life, drift, drift]
    return dict(zip(_TITLES, reasons, strict=True))


def _warnings(hindcast: Hindcast, sums: Sums, own: Seasonal, ratio: float | None) -> Iterator[str]:
    if np.isnan(own.height[:, 0]).all():
        yield "The data are too short to fit anything. This atlas equals the bundled one."
    elif np.isnan(own.height[:, 1]).all():
        months = ", ".join(MONTH_NAMES[month] for month in months_fitted(sums))
        yield (
            f"The fit rests on {hindcast.days:.0f} days of data. It holds in {months}, and the bundled atlas in "
            "other months. It shows those days' weather, which may be far from the climate."
        )
    elif hindcast.days < (_STEADY_YEARS - 0.1) * DAYS_PER_YEAR:
        yield (
            f"With under {_STEADY_YEARS} years of data, the fit holds those years' weather as well as the climate, "
            "and σ lacks some of the difference between years, which makes the damage too low."
        )
    if hindcast.step_h == WEATHER_STEP_H:
        yield "The data are a day apart. If they are daily means, σ and the damage come out too low."
    if ratio is not None and not 1 / _FAIR_RATIO <= ratio <= _FAIR_RATIO:
        yield f"The atlas gives {ratio:.2f} times the data's mean of Hs³, and damage is off by about as much."
    if impossible := sums.impossible_days.sum() / sums.days.sum():
        yield f"Wave heights over {MOST_HS_M:g} m were left out: {whole_percent(impossible)} of all."


def _area_text(grid: NodeGrid) -> str:
    def text(degrees: float, sides: str) -> str:
        return f"{round(abs(degrees), 2):g}°{sides[bool(degrees < 0)]}"

    west, east = (text((lon + 180) % 360 - 180, "EW") for lon in (grid.west_deg, grid.east_deg))
    across = "all round the world" if grid.wraps else f"{west} to {east}"
    spacing = " × ".join(dict.fromkeys(f"{step:.3g}°" for step in (grid.lat_step_deg, grid.lon_step_deg)))
    return f"{text(grid.south_deg, 'NS')} to {text(grid.north_deg, 'NS')}, {across}, {spacing} apart"
