"""Exact rainflow counting, in chunks and without binning."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import ArrayLike

from shiproute.base.errors import InputError, require_one_of
from shiproute.base.late_imports import LATE_IMPORT
from shiproute.base.units import Array
from shiproute.fatigue.sn_curve import SNCurve


class Residual(StrEnum):
    """How to count the turning points that close no cycle."""

    HALF = "half"
    """Each range between them is half a cycle, as in ASTM E1049."""
    PAIRED = "paired"
    """Each maximum makes a whole cycle with the minimum before it, as in Mao (2010)."""
    REPEATED = "repeated"
    """The record is taken to repeat, so that every cycle closes."""


@dataclass(frozen=True, eq=False)
class Cycles:
    """Counted cycles, in the unit of the series: the two turning points of each, and its count, 1 or 0.5."""

    starts: Array
    ends: Array
    counts: Array

    def __len__(self) -> int:
        return len(self.counts)

    @property
    def ranges(self) -> Array:
        return np.abs(self.ends - self.starts)

    @property
    def means(self) -> Array:
        return (self.starts + self.ends) / 2

    @property
    def total(self) -> float:
        """The number of cycles."""
        return float(self.counts.sum())

    def pseudo_damage(self, m: float = 3.0) -> float:
        """Return Σ count · range^m."""
        ranges = self.ranges
        return float((self.counts * (ranges * ranges * ranges if m == 3 else ranges**m)).sum())

    def damage(self, curve: SNCurve) -> float:
        """Return the Miner sum of a series in MPa."""
        if curve.m2 is None:
            return self.pseudo_damage(curve.m) / 10**curve.log_a
        ranges = self.ranges
        below_knee = ranges**curve.m2 / 10**curve.log_a_below_knee
        each = np.where(ranges < curve.knee_range_mpa, below_knee, ranges**curve.m / 10**curve.log_a)
        return float((self.counts * each).sum())


NO_CYCLES = Cycles(np.empty(0), np.empty(0), np.empty(0))


def joined(parts: Iterable[Cycles]) -> Cycles:
    """Return the cycles of several counts as one."""
    filled = [part for part in parts if len(part)] or [NO_CYCLES]
    if len(filled) == 1:
        return filled[0]
    return Cycles(*(np.concatenate([getattr(part, name) for part in filled]) for name in ("starts", "ends", "counts")))


def _series(values: ArrayLike) -> Array:
    series = np.asarray(values, dtype=np.float64)
    if series.ndim != 1:
        raise InputError(f"rainflow counting takes one series of numbers, not an array of shape {series.shape}.")
    return np.require(series, requirements=["C", "A", "W"])


class RainflowCounter:
    """Counts a series that arrives in chunks, with the same result wherever it is cut. It keeps only the residual."""

    def __init__(self, residual: Residual | str = Residual.HALF) -> None:
        self._rule = require_one_of("the residual rule", residual, Residual)
        self._residual: Array = np.empty(0)

    @property
    def residual(self) -> Array:
        """The turning points that have closed no cycle yet, the first and the latest value included."""
        return self._residual.copy()

    def feed(self, values: ArrayLike) -> Cycles:
        """Return the cycles that these values close. A NaN or an infinity is a gap, and acts as `finish`."""
        series = _series(values)
        if not len(series):
            return NO_CYCLES
        with LATE_IMPORT:
            from shiproute.fatigue.rainflow_kernel import count_chunk

        starts, ends, counts, self._residual = count_chunk(series, self._residual, list(Residual).index(self._rule))
        return Cycles(starts, ends, counts)

    def finish(self) -> Cycles:
        """Return the residual's cycles by the counter's rule, and start afresh: at a gap, or at the end."""
        return self.feed([np.nan])


def count_cycles(values: ArrayLike, residual: Residual | str = Residual.HALF) -> Cycles:
    """Return the rainflow cycles of a whole series. Each stretch between NaNs is counted by itself."""
    with LATE_IMPORT:
        from shiproute.fatigue.rainflow_kernel import count_chunk

    rule = list(Residual).index(require_one_of("the residual rule", residual, Residual))
    return Cycles(*count_chunk(_series(values), np.empty(0), rule, finish=True)[:3])


def closed_and_residual(values: ArrayLike) -> tuple[Cycles, Array]:
    """Return the closed cycles of a series without gaps, and its residual.

    The closed cycles of consecutive parts, with the count of their residuals joined in order, are the whole's cycles.
    """
    counter = RainflowCounter()
    return counter.feed(values), counter.residual
