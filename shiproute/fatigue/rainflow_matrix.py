"""The range histogram and the range-mean matrix of counted cycles. Damage is never computed from the bins."""

import math
from dataclasses import dataclass

import numpy as np

from shiproute.base.errors import require_within
from shiproute.base.units import Array, IntArray
from shiproute.fatigue.rainflow import Cycles

MAX_BINS = 128
_FINEST = 2.0**-40


@dataclass(frozen=True, eq=False)
class RainflowMatrix:
    """Cycles and their exact Σ range^m, by `[range, mean]`. A bin holds its lower edge."""

    range_edges: Array
    mean_edges: Array
    counts: Array
    pseudo_damages: Array

    @property
    def range_counts(self) -> Array:
        """The range histogram."""
        return self.counts.sum(axis=1)

    @property
    def range_pseudo_damages(self) -> Array:
        return self.pseudo_damages.sum(axis=1)


@dataclass(frozen=True)
class _Axis:
    """Bins from `first · width` on. The width is a power of two, so that wider bins are whole sets of these."""

    width: float = _FINEST
    first: int = 0
    count: int = 0

    def edges(self) -> Array:
        return (self.first + np.arange(self.count + 1.0)) * self.width

    def holding(self, values: Array, most: int) -> "_Axis":
        """Return the finest axis of at most so many bins that holds these bins and the values."""
        ends = np.append(values, self.edges()[[0, -2]] if self.count else [])
        low, high, width = float(ends.min()), float(ends.max()), self.width
        while math.floor(high / width) - math.floor(low / width) >= most or max(high, -low) > 2**20 * width:
            width *= 2
        return _Axis(width, math.floor(low / width), math.floor(high / width) - math.floor(low / width) + 1)

    def bins(self, values: Array) -> IntArray:
        return np.floor(values / self.width).astype(np.int64) - self.first


class CycleTally:
    """Bins cycles as they come, in fixed memory. It needs no limits: its bins widen to hold whatever arrives."""

    def __init__(self, m: float = 3.0) -> None:
        self._m = m
        self._ranges, self._means = _Axis(), _Axis()
        self._sums: Array = np.zeros((2, 0, 0))

    def _on(self, ranges: _Axis, means: _Axis) -> Array:
        if (ranges, means) == (self._ranges, self._means):
            return self._sums
        sums = np.zeros((2, ranges.count, means.count))
        rows, columns = ranges.bins(self._ranges.edges()[:-1]), means.bins(self._means.edges()[:-1])
        np.add.at(sums, np.ix_(np.arange(2), rows, columns), self._sums)
        return sums

    def add(self, cycles: Cycles) -> None:
        if not len(cycles):
            return
        sizes, middles = cycles.ranges, cycles.means
        ranges = self._ranges.holding(np.array([0.0, sizes.max()]), MAX_BINS)
        means = self._means.holding(np.array([middles.min(), middles.max()]), MAX_BINS)
        self._sums, self._ranges, self._means = self._on(ranges, means), ranges, means
        cells = ranges.bins(sizes) * means.count + means.bins(middles)
        for sums, weights in zip(self._sums, (cycles.counts, cycles.counts * sizes**self._m), strict=True):
            sums += np.bincount(cells, weights, sums.size).reshape(sums.shape)

    def matrix(self, bins: int = 32) -> RainflowMatrix:
        """Return the cycles so far in at most so many bins each way, and at least half as many where they differ."""
        require_within("the number of bins", bins, 2, MAX_BINS)
        ranges, means = (
            axis.holding(np.empty(0), bins) if axis.count else axis for axis in (self._ranges, self._means)
        )
        counts, pseudo_damages = self._on(ranges, means).copy()
        return RainflowMatrix(ranges.edges(), means.edges(), counts, pseudo_damages)
