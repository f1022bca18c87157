"""Extreme-value laws fitted by maximum likelihood, with return levels and their intervals."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from shiproute.base.errors import InputError, require_one_of
from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.base.units import DAYS_PER_YEAR, Array
from shiproute.extremes.laws import Law, level_exceeded, log_likelihood
from shiproute.extremes.likelihood import confidence_edge, maximum
from shiproute.extremes.samples import Sample, SampleKind

FEWEST_VALUES = 10
HOURS_PER_YEAR = 24 * DAYS_PER_YEAR
RETURN_PERIODS_H = (3.0, 24.0, 24 * 30.0, HOURS_PER_YEAR, 20 * HOURS_PER_YEAR)
TRUSTED_RECORD_LENGTHS = 3
_MOST_QQ_POINTS = 300
_EULER = 0.5772156649
_KINDS = {
    Law.WEIBULL: SampleKind.PEAKS,
    Law.GUMBEL: SampleKind.BLOCK_MAXIMA,
    Law.GEV: SampleKind.BLOCK_MAXIMA,
    Law.PARETO: SampleKind.OVER_THRESHOLD,
}


@dataclass(frozen=True)
class ReturnLevel:
    """The level passed on average once in the period, with its 95 % profile-likelihood interval."""

    period_h: float
    level_mpa: float
    low_mpa: float
    high_mpa: float
    extrapolated: bool


@dataclass(frozen=True, eq=False)
class ExtremeFit:
    """A law and the sample that it was fitted to. A positive shape of GEV or Pareto is a heavy tail.

    AIC and BIC compare only fits to the same sample: here, Gumbel with GEV.
    """

    law: Law
    sample: Sample
    location_mpa: float
    scale_mpa: float
    shape: float
    log_likelihood: float
    warnings: tuple[str, ...]
    _edge: Array = field(repr=False)

    @property
    def aic(self) -> float:
        return 2 * len(self.law.free) - 2 * self.log_likelihood

    @property
    def bic(self) -> float:
        return len(self.law.free) * math.log(self.sample.size) - 2 * self.log_likelihood

    def level_mpa(self, probability: ArrayLike) -> Array:
        """Return the levels that one value of the sample exceeds with these probabilities."""
        parameters = np.array([self.location_mpa, math.log(self.scale_mpa), self.shape])
        return level_exceeded(self.law, parameters, np.asarray(probability, dtype=float))[0]

    def return_levels(self, periods_h: Sequence[float] = RETURN_PERIODS_H) -> tuple[ReturnLevel, ...]:
        """Return the level for each period that is longer than the time between the sample's values."""
        periods = np.array([period for period in periods_h if period > self.sample.spacing_h], dtype=float)
        probability = self.sample.spacing_h / periods
        levels, on_edge = self.level_mpa(probability), level_exceeded(self.law, self._edge, probability)
        lows, highs = np.minimum(on_edge.min(axis=0), levels), np.maximum(on_edge.max(axis=0), levels)
        trusted_h = TRUSTED_RECORD_LENGTHS * self.sample.duration_h
        return tuple(
            ReturnLevel(period, level, low, high, period > trusted_h)
            for period, level, low, high in np.column_stack([periods, levels, lows, highs]).tolist()
        )

    def qq_points_mpa(self) -> tuple[Array, Array]:
        """Return the law's quantiles and the observed ones. They lie on the diagonal where the law fits."""
        probability, observed = self.sample.exceedances(_MOST_QQ_POINTS)
        return self.level_mpa(probability), observed


def _starts(law: Law, values: Array, counts: Array, threshold: float) -> list[Array]:
    mean = np.average(values, weights=counts)
    if law is Law.WEIBULL:
        return [np.array([threshold, math.log(mean), shape]) for shape in (1.0, 2.0)]
    if law is Law.PARETO:
        return [np.array([threshold, math.log(mean - threshold), shape]) for shape in (0.0, 0.3)]
    scale = 6**0.5 / math.pi  # The values have been scaled to a standard deviation of one.
    shapes = (0.0,) if law is Law.GUMBEL else (0.0, -0.2, 0.2)
    return [np.array([mean - _EULER * scale, math.log(scale), shape]) for shape in shapes]


def _shape_warnings(law: Law, shape: float) -> list[str]:
    if law in (Law.GEV, Law.PARETO) and shape < -0.5:
        return [
            f"The {law.label} fit has shape {shape:.2f}: it ends just above the highest value seen, which no stress "
            "does. Its levels are too low for longer periods, and its interval does not hold."
        ]
    if law in (Law.GEV, Law.PARETO) and shape > 0.5:
        return [
            f"The {law.label} fit has shape {shape:.2f}, a tail heavier than waves give. Look for false values, or "
            "for calm and storm mixed in one sample."
        ]
    return []


def fit_extremes(sample: Sample, law: Law | str, checkpoint: Checkpoint = no_checkpoint) -> ExtremeFit:
    """Fit Weibull's law to peaks, Gumbel's or GEV to block maxima, or Pareto's to peaks over a threshold."""
    law = require_one_of("law", law, Law)
    if sample.kind is not _KINDS[law]:
        raise InputError(f"{law.label} is a law of {_KINDS[law].label}, not of {sample.kind.label}.")
    if sample.size < FEWEST_VALUES:
        raise InputError(f"{law.label} needs {FEWEST_VALUES} {sample.kind.label}, and there are {sample.size}.")
    counts = sample.counts.astype(float)
    centre = np.average(sample.values_mpa, weights=counts)
    unit = math.sqrt(np.average((sample.values_mpa - centre) ** 2, weights=counts))
    if len(np.unique(sample.values_mpa)) < 4 or unit <= 1e-9 * abs(centre):
        raise InputError(f"{law.label} cannot be fitted: the {sample.kind.label} are nearly all the same.")
    values, width = sample.values_mpa / unit, sample.bin_mpa / unit
    starts = _starts(law, values + width / 2, counts, sample.threshold_mpa / unit)

    def whole(free: Array) -> Array:
        parameters = np.tile(starts[0], (len(free), 1))
        parameters[:, law.free] = free
        return parameters

    def likelihood(free: Array) -> Array:
        return log_likelihood(law, whole(free), values, counts, width)

    best = maximum(likelihood, [start[law.free] for start in starts])
    if not np.isfinite(likelihood(best[None])[0]):
        raise InputError(f"{law.label} cannot be fitted to these {sample.kind.label}.")
    found = whole(np.vstack([best, confidence_edge(likelihood, best, checkpoint)])) * [unit, 1, 1]
    found[:, 1] += math.log(unit)
    location, ln_scale, shape = found[0].tolist()
    ln_l = float(log_likelihood(law, found[0], sample.values_mpa, counts, sample.bin_mpa)[0])
    warnings = (*sample.warnings, *_shape_warnings(law, shape))
    return ExtremeFit(law, sample, location, math.exp(ln_scale), shape, ln_l, warnings, found[1:])
