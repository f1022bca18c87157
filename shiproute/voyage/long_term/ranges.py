"""The long-term distribution of stress ranges: Rayleigh laws, weighted by their cycles, and its Weibull fit."""

import math
from dataclasses import dataclass, field

import numpy as np

from shiproute.base.late_imports import LATE_IMPORT
from shiproute.base.units import Array
from shiproute.fatigue.sn_curve import SNCurve
from shiproute.voyage.long_term.cycles import Cycles, YearCycles

REFERENCE_PROBABILITY = 1e-4
LEVELS = tuple(10.0**-power for power in range(1, 10))
"""The chances of being exceeded that ranges are tabulated for."""

_CURVE_PROBABILITIES = 10 ** -np.concatenate([[0.01, 0.05, 0.1], np.arange(0.25, 9.1, 0.25)])
# The ranges that do most of the damage are exceeded by one cycle in ten to one in ten thousand.
_FITTED_PROBABILITIES = 10 ** -np.arange(1, 4, 0.25)


@dataclass(frozen=True)
class WeibullRanges:
    """P(range > r) = exp(−(r / scale)^shape)."""

    shape: float
    scale_mpa: float

    def range_mpa(self, probability: Array | float) -> Array:
        """Return the range that is exceeded with this chance."""
        return self.scale_mpa * (-np.log(probability)) ** (1 / self.shape)

    def damage_per_cycle(self, curve: SNCurve) -> float:
        """Return scale^m Γ(1 + m/shape) / a; on two slopes, with incomplete gamma functions either side of the knee."""

        def on_slope(m: float, log_a: float) -> float:
            return math.exp(min(m * math.log(self.scale_mpa) + math.lgamma(1 + m / self.shape), 600)) / 10**log_a

        if curve.m2 is None:
            return on_slope(curve.m, curve.log_a)
        with LATE_IMPORT:
            from scipy.special import gammainc, gammaincc

        knee = (curve.knee_range_mpa / self.scale_mpa) ** self.shape
        above = on_slope(curve.m, curve.log_a) * gammaincc(1 + curve.m / self.shape, knee)
        return float(above + on_slope(curve.m2, curve.log_a_below_knee) * gammainc(1 + curve.m2 / self.shape, knee))


@dataclass(frozen=True, eq=False)
class RangeDistribution:
    """`range_mpa` is exceeded by the share `probability` of the cycles. Both damages are those of a year."""

    cycles_per_year: float
    probability: Array = field(repr=False)
    range_mpa: Array = field(repr=False)
    weibull: WeibullRanges
    damage_per_year: float
    weibull_damage_per_year: float

    def range_at(self, probability: float) -> float:
        """Return the range that is exceeded with this chance, from 0.9 down to 1e-9."""
        return float(np.interp(-math.log(probability), -np.log(self.probability), self.range_mpa))


def ranges_exceeded_mpa(cycles: Cycles, probabilities: Array) -> Array:
    """Return the ranges r at which Σ N exp(−r² / 8s²) / Σ N has these values."""
    share, rate = cycles.count / cycles.count.sum(), 1 / (8 * cycles.std_mpa**2)
    target = -np.log(probabilities)
    low, high = np.log(target / rate.max()), np.log(target / rate.min())
    for _ in range(30):
        middle = (low + high) / 2
        is_low = np.exp(-np.minimum(np.outer(np.exp(middle), rate), 200)) @ share > probabilities
        low, high = np.where(is_low, middle, low), np.where(is_low, high, middle)
    return np.exp((low + high) / 4)


def fit_weibull_ranges(cycles: Cycles) -> WeibullRanges:
    """Return the law through the range at 10⁻⁴, its shape fitted by least squares on Weibull paper from 10⁻¹ on."""
    probabilities = np.append(_FITTED_PROBABILITIES, REFERENCE_PROBABILITY)
    x, y = np.log(-np.log(probabilities)), np.log(ranges_exceeded_mpa(cycles, probabilities))
    slope = float((x - x[-1]) @ (y - y[-1]) / np.sum((x - x[-1]) ** 2))
    return WeibullRanges(1 / slope, math.exp(y[-1] - slope * x[-1]))


def range_distribution(year: YearCycles) -> RangeDistribution:
    """Return the distribution, with the direct sum of the damage beside the Weibull law's closed form."""
    cycles, model = year.by_size(), year.models[0]
    count, weibull = float(cycles.count.sum()), fit_weibull_ranges(cycles)
    closed_form = count * model.detail.vibration_factor * weibull.damage_per_cycle(model.sn_curve)
    range_mpa = ranges_exceeded_mpa(cycles, _CURVE_PROBABILITIES)
    return RangeDistribution(count, _CURVE_PROBABILITIES, range_mpa, weibull, year.damage, closed_form)
