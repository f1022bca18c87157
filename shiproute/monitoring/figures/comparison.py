"""Measured against predicted, as plots and tables."""

import numpy as np

from shiproute.base.figure import Axis, Figure, Mark, Scale, Series, Style, TextRows
from shiproute.base.units import Array
from shiproute.base.wording import significant
from shiproute.monitoring.comparison import Comparison
from shiproute.monitoring.factors import Factors
from shiproute.monitoring.scatter import Scatter
from shiproute.monitoring.sea_log import SeaLog
from shiproute.monitoring.uncertainty import Estimate

SEAS = ("Head and bow", "Beam", "Quarter and following")
_DAMAGE_DECADES = 5


def _by_sea(comparison: Comparison, x: Array, y: Array) -> list[Series]:
    """Every series is as long as the pairs, so that a point's index is its row."""
    if not comparison.has_headings:
        return [Series("Windows", x, y, Style.POINTS)]
    sea = 2 - np.searchsorted([60, 120], comparison.pairs.folded_heading_deg)
    return [
        Series(SEAS[n], np.where(sea == n, x, np.nan), np.where(sea == n, y, np.nan), Style.POINTS, int(n))
        for n in np.unique(sea)
    ]


def _against(comparison: Comparison, what: str, predicted: Array, measured: Array, scale: Scale) -> Figure:
    top = max(float(predicted.max()), float(measured.max()))
    least = min(float(np.quantile(values, 0.005)) for values in (predicted, measured)) / 3
    low = max(least, top / 10**_DAMAGE_DECADES) if scale is Scale.LOG else 0
    return Figure(
        Axis(f"Predicted {what}", scale, low),
        Axis(f"Measured {what}", scale, low),
        [*_by_sea(comparison, predicted, measured), Series("Equal", [low, top], [low, top], Style.DASHED, "text")],
    )


def stress_figure(comparison: Comparison) -> Figure:
    """Return h_s against Hs, whose slope is C."""
    pairs = comparison.pairs
    series = _by_sea(comparison, pairs.hs_m, pairs.significant_mpa)
    for each in tuple(series):
        hs_m, at = np.array([0, np.nanmax(each.x)]), np.isfinite(each.x)
        slope = pairs.hs_m[at] @ pairs.predicted_significant_mpa[at] / (pairs.hs_m[at] @ pairs.hs_m[at])
        series.append(Series("", hs_m, slope * hs_m, Style.DASHED, each.ink))
    series.append(Series("Predicted", [], [], Style.DASHED, "muted"))
    return Figure(Axis("Hs, m", low=0), Axis("Measured h_s, MPa", low=0), series)


def frequency_figure(comparison: Comparison) -> Figure:
    pairs = comparison.pairs
    return _against(comparison, "f_z, Hz", pairs.predicted_upcrossing_hz, pairs.upcrossing_hz, Scale.LINEAR)


def damage_figure(comparison: Comparison) -> Figure:
    """Return each window's damage, vibration included."""
    predicted = comparison.vibration_factor * comparison.pairs.predicted_damage
    return _against(comparison, "damage, %", 100 * predicted, 100 * comparison.pairs.damage, Scale.LOG)


def cumulative_figure(comparison: Comparison) -> Figure:
    time_s = comparison.pairs.time_s
    return Figure(
        Axis("Time, UTC", Scale.TIME),
        Axis("Damage, % of life", low=0),
        [
            Series("Measured", time_s, 100 * comparison.cumulative_measured, ink=1),
            Series("Without vibration", time_s, 100 * comparison.cumulative_wave, ink=0),
            Series("Predicted", time_s, 100 * comparison.cumulative_predicted, Style.DASHED, "text"),
        ],
    )


def c_figure(comparison: Comparison) -> Figure:
    fits = comparison.by_heading
    heading_deg, found = [fit.heading_deg for fit in fits], [fit.c_mpa_per_m for fit in fits]
    low, high = ([getattr(each, end) or np.nan for each in found] for end in ("low", "high"))
    predicted = [fit.predicted_c for fit in fits]
    top = 1.6 * max(*predicted, *(each.value for each in found))
    return Figure(
        Axis("Heading, ° (180 is head sea)", low=-5, high=185),
        Axis("C, MPa per m of Hs", low=0, high=top),
        [
            Series(
                "Measured, with 90 % interval", heading_deg, [each.value for each in found], Style.POINTS, 1, low, high
            ),
            Series("Predicted", heading_deg, predicted, Style.LINE_AND_POINTS, 0),
        ],
    )


def scatter_figure(scatter: Scatter) -> Figure:
    """Return α_Meth's histogram, and the law that fits it best."""
    counts, edges = np.histogram(scatter.samples, 30, (0, scatter.ratio[-1]))
    return Figure(
        Axis("α_Meth, measured over predicted damage"),
        Axis("Probability density"),
        [
            Series("Windows", edges, counts / len(scatter.samples) / edges[1], Style.STEPS),
            Series(f"Fitted {scatter.law}", scatter.ratio, scatter.density, ink=1),
        ],
        [Mark("Equal", "x", 1)],
    )


def factor_table(comparison: Comparison) -> TextRows:
    def text(estimate: Estimate | None) -> str:
        return str(estimate or "")

    def cells(factors: Factors) -> list[str]:
        scatter = factors.alpha_meth
        return [
            factors.loading,
            significant(factors.hours / 24),
            text(factors.alpha_hs),
            f"{significant(scatter.mean)} ± {significant(scatter.std, 2)}, {scatter.law}" if scatter else "",
            text(factors.alpha_hf),
            text(factors.tool_accuracy),
        ]

    every = [*comparison.by_loading, *[comparison.overall] * (len(comparison.by_loading) > 1)]
    header = ["Loading", "Days", "α_HS", "α_Meth", "α_HF", "Tool accuracy factor"]
    return TextRows("Factors", header, list(map(cells, every)))


def log_figure(log: SeaLog) -> Figure:
    known = np.isfinite(log.hs_m)
    series = Series("Logged Hs", log.time_s[known], log.hs_m[known], Style.POINTS)
    return Figure(Axis("Time, UTC", Scale.TIME), Axis("Hs, m", low=0), [series])
