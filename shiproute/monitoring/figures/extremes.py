"""The extremes of a record, as plots and tables."""

from collections.abc import Sequence

import numpy as np

from shiproute.base.figure import Axis, Figure, Mark, Scale, Series, Style, TextRows
from shiproute.base.wording import significant
from shiproute.extremes.fits import HOURS_PER_YEAR, RETURN_PERIODS_H, ExtremeFit, ReturnLevel
from shiproute.extremes.laws import Law
from shiproute.extremes.samples import SampleKind
from shiproute.monitoring.record_extremes import RecordExtremes

EXTRAPOLATED = "* Over three times the record's length: an extrapolation."
_FEWEST_CROSSINGS_DRAWN = 0.1
_MOST_POINTS = 80
_UNBOUNDED = 10  # An interval that reaches so many times its level says only that the data set no bound.


def period_text(period_h: float) -> str:
    """Return a time in the largest unit of which it has at least one."""
    units = (("year", HOURS_PER_YEAR), ("day", 24), ("hour", 1), ("minute", 1 / 60))
    name, hours = next((unit for unit in units if period_h >= unit[1]), units[-1])
    count = float(f"{period_h / hours:.3g}")
    return f"{count:,.10g} {name}{'' if count == 1 else 's'}"


def _side(extremes: RecordExtremes) -> str:
    return "below" if extremes.lowest else "above"


def extremes_sentence(extremes: RecordExtremes) -> str:
    """Return what was seen, and what each model expects once in the same seas."""
    crossings, sign = extremes.crossings, -1 if extremes.lowest else 1
    once = {name: crossings.level_crossed_mpa(counts, 1, sign) for name, counts in crossings.expected.items()}
    models = ", ".join(f"{name} {significant(abs(level))}" for name, level in once.items() if level is not None)
    return (
        f"In {period_text(extremes.duration_h)} the stress reached {significant(extremes.observed_mpa)} MPa "
        f"{_side(extremes)} its mean." + (f" Expected once in the same seas: {models} MPa." if models else "")
    )


def crossing_figure(extremes: RecordExtremes) -> Figure:
    crossings = extremes.crossings
    drawn = np.max([crossings.observed, *crossings.expected.values()], axis=0) >= _FEWEST_CROSSINGS_DRAWN
    levels = crossings.levels_mpa[drawn]
    seen = np.flatnonzero(crossings.observed[drawn])
    seen = seen[np.unique(np.linspace(0, len(seen) - 1, _MOST_POINTS).round().astype(int))]
    models = [
        Series(name, levels, counts[drawn], Style.DASHED if name == "Gaussian" else Style.LINE, ink)
        for ink, (name, counts) in enumerate(crossings.expected.items())
    ]
    return Figure(
        Axis("Level from the mean, MPa"),
        Axis("Upcrossings", Scale.LOG, low=_FEWEST_CROSSINGS_DRAWN),
        [Series("Observed", levels[seen], crossings.observed[drawn][seen], Style.POINTS, "muted"), *models],
    )


def return_level_figure(extremes: RecordExtremes, fit: ExtremeFit) -> Figure:
    sample = fit.sample
    longest_h = max(100 * sample.duration_h, 10 * sample.spacing_h)
    levels = fit.return_levels(np.geomspace(1.05 * sample.spacing_h, longest_h, 60).tolist())
    period_h, level, low, high = np.array([(at.period_h, at.level_mpa, at.low_mpa, at.high_mpa) for at in levels]).T
    probability, observed = sample.exceedances(_MOST_POINTS)
    top_mpa = min(1.05 * high.max(), 2.5 * extremes.observed_mpa)
    return Figure(
        Axis("Return period, days", Scale.LOG),
        Axis(f"MPa {_side(extremes)} the mean", high=top_mpa),
        [
            Series("95 % interval", period_h / 24, level, Style.BAND, 0, low, high),
            Series(fit.law.label, period_h / 24, level),
            Series("Observed", sample.spacing_h / probability / 24, observed, Style.POINTS, "muted"),
        ],
        [Mark("Record's length", "x", sample.duration_h / 24, "muted")],
    )


def qq_figure(fit: ExtremeFit) -> Figure:
    model, observed = fit.qq_points_mpa()
    ends = [min(model.min(), observed.min()), max(model.max(), observed.max())]
    return Figure(
        Axis(f"{fit.law.label} quantile, MPa"),
        Axis("Observed, MPa"),
        [
            Series("Perfect fit", ends, ends, Style.DASHED, "muted"),
            Series(fit.sample.kind.label.capitalize(), model, observed, Style.POINTS),
        ],
    )


def sample_text(fit: ExtremeFit) -> str:
    sample = fit.sample
    if sample.kind is SampleKind.BLOCK_MAXIMA:
        return f"{sample.size:,} maxima of {period_text(sample.span_h)}"
    apart = f", {period_text(sample.span_h)} apart" if sample.kind is SampleKind.OVER_THRESHOLD else ""
    return f"{sample.size:,} peaks over {significant(sample.threshold_mpa)} MPa{apart}"


def fit_table(extremes: RecordExtremes) -> TextRows:
    rows = [
        [
            fit.law.label,
            sample_text(fit),
            significant(fit.location_mpa) if fit.law in (Law.GUMBEL, Law.GEV) else "",
            significant(fit.scale_mpa),
            "" if fit.law is Law.GUMBEL else significant(fit.shape),
            f"{fit.aic:,.1f}",
            f"{fit.bic:,.1f}",
        ]
        for fit in extremes.fits
    ]
    return TextRows("Fitted laws", ["Law", "Fitted to", "Location, MPa", "Scale, MPa", "Shape", "AIC", "BIC"], rows, 2)


def return_level_table(extremes: RecordExtremes, periods_h: Sequence[float] = RETURN_PERIODS_H) -> TextRows:
    def cell(level: ReturnLevel | None) -> str:
        if level is None:
            return ""
        high = (
            " or more" if level.high_mpa > _UNBOUNDED * abs(level.level_mpa) else f" to {significant(level.high_mpa)}"
        )
        return f"{significant(level.level_mpa)} ({significant(level.low_mpa)}{high})"

    by_fit = [{level.period_h: level for level in fit.return_levels(periods_h)} for fit in extremes.fits]
    rows = []
    for period_h in periods_h:
        if any(levels := [each.get(period_h) for each in by_fit]):
            far = any(level.extrapolated for level in levels if level)
            rows.append([period_text(period_h) + " *" * far, *map(cell, levels)])
    return TextRows("Return levels", ["Once in", *(f"{fit.law.label}, MPa" for fit in extremes.fits)], rows)
