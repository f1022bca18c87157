"""Intervals for figures drawn from windows, which are far from independent: a storm lasts a day or two.

The windows are cut into blocks of 12 to 48 hours, and each block is left out in turn (the block jackknife).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from shiproute.base.late_imports import LATE_IMPORT
from shiproute.base.units import Array, IntArray
from shiproute.base.wording import significant

MIN_BLOCKS = 3
_BLOCK_H = (12.0, 48.0)
_WANTED_BLOCKS = 20


@dataclass(frozen=True)
class Estimate:
    """A figure with its 90 % interval. `low` and `high` are None when the data are too few to tell."""

    value: float
    low: float | None = None
    high: float | None = None

    def __str__(self) -> str:
        if self.low is None or self.high is None:
            return significant(self.value)
        return f"{significant(self.value)} ({significant(self.low)} to {significant(self.high)})"

    def times(self, factor: float) -> "Estimate":
        """Return the estimate multiplied by a positive number that is known exactly."""
        return Estimate(self.value * factor, self.low and self.low * factor, self.high and self.high * factor)

    @property
    def spread(self) -> float:
        """For a positive figure, the interval's upper end over the value; infinite without an interval."""
        return self.high / self.value if self.high is not None and self.value > 0 else math.inf


def block_numbers(time_s: Array, hours: float) -> IntArray:
    """Return each window's block. So many hours of data are cut into about twenty."""
    block_s = 3600 * float(np.clip(hours / _WANTED_BLOCKS, *_BLOCK_H))
    return ((time_s - time_s[:1]) // block_s).astype(np.intp)


def ratio(above: Array, below: Array, blocks: IntArray, power: float = 1.0) -> Estimate | None:
    """Return (Σ above / Σ below)^power, with an interval that is symmetric in its logarithm."""
    if not (above.sum() > 0 and below.sum() > 0):
        return None
    found = jackknife(lambda sums: power * np.log(sums[0] / sums[1]), np.array([above, below]), blocks, below)
    return Estimate(*(None if v is None else math.exp(min(v, 700)) for v in (found.value, found.low, found.high)))  # type: ignore[arg-type]


def line(x: Array, y: Array, blocks: IntArray) -> tuple[Estimate, Estimate]:
    """Return the intercept and the slope of y on x, by least squares."""

    def slope(sums: Array) -> Array:
        count, sum_x, sum_y, sum_xx, sum_xy = sums
        return (count * sum_xy - sum_x * sum_y) / (count * sum_xx - sum_x**2)

    terms = np.array([np.ones_like(x), x, y, x * x, x * y])
    return (
        jackknife(lambda sums: (sums[2] - slope(sums) * sums[1]) / sums[0], terms, blocks, terms[0]),
        jackknife(slope, terms, blocks, (x - x.mean()) ** 2),
    )


def jackknife(figure: Callable[[Array], Array], terms: Array, blocks: IntArray, weight: Array) -> Estimate:
    """Return a figure that is a function of the sums of some terms, a row of them each.

    Student's t takes its degrees of freedom from the blocks' weights, so one storm that outweighs all else counts
    as little more than one observation.
    """
    _, block = np.unique(blocks, return_inverse=True)
    sums = np.array([np.bincount(block, row) for row in terms])
    total, count = sums.sum(axis=1), sums.shape[1]
    with np.errstate(all="ignore"):
        value = float(figure(total))
        if count < MIN_BLOCKS:
            return Estimate(value)
        without_one = figure(total[:, None] - sums)
    if not np.isfinite(without_one).all():
        return Estimate(value)
    with LATE_IMPORT:
        from scipy.special import stdtrit

    weights = np.bincount(block, weight)
    freedom = max(float(weights.sum() ** 2 / (weights @ weights)) - 1, 1.0)
    reach = float(stdtrit(freedom, 0.95)) * math.sqrt((count - 1) * float(without_one.var()))
    return Estimate(value, value - reach, value + reach)
