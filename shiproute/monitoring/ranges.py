"""Counted ranges, kept small but so that any S-N curve can be applied to them later."""

from dataclasses import dataclass

import numpy as np

from shiproute.base.units import Array
from shiproute.fatigue.sn_curve import SNCurve
from shiproute.monitoring.columns import Columns, require_numbers

BINS_PER_OCTAVE = 64
NODES = 2.0 ** (np.arange(-15, 1) / 4)
"""A window's ranges are kept as shares of Σ range³ at these fractions of its largest range."""

_LEAST_RANGE_MPA = 2.0**-12
_NODE_SQUARES = NODES**2


def cycle_damage(range_mpa: Array, curve: SNCurve) -> Array:
    """Return the damage of one cycle of each range; a range of 0 does none."""
    first = range_mpa**curve.m / 10**curve.log_a
    if curve.m2 is None:
        return first
    return np.where(range_mpa < curve.knee_range_mpa, range_mpa**curve.m2 / 10**curve.log_a_below_knee, first)


@dataclass(frozen=True, eq=False)
class RangeCounts(Columns):
    """Cycles in bins 1.1 % wide, each at the range that keeps its Σ range³. Other slopes are good to 0.01 %."""

    range_mpa: Array
    cycles: Array

    def __post_init__(self) -> None:
        super().__post_init__()
        require_numbers("range_mpa", self.range_mpa, (self.cycles.size,), 0)
        require_numbers("cycles", self.cycles, (self.cycles.size,), 0)

    @classmethod
    def of(cls, range_mpa: Array, cycles: Array) -> "RangeCounts":
        """Return the cycles gathered into bins."""
        bins = (BINS_PER_OCTAVE * np.log2(np.maximum(range_mpa / _LEAST_RANGE_MPA, 1))).astype(np.intp)
        counts, cubes = np.bincount(bins, cycles), np.bincount(bins, cycles * range_mpa * range_mpa * range_mpa)
        used = counts > 0
        return cls(np.cbrt(cubes[used] / counts[used]), counts[used].astype(float))

    def __add__(self, other: "RangeCounts") -> "RangeCounts":
        return self.of(np.append(self.range_mpa, other.range_mpa), np.append(self.cycles, other.cycles))

    def damage(self, curve: SNCurve) -> float:
        return float(self.cycles @ cycle_damage(self.range_mpa, curve))

    def pseudo_damage(self, m: float) -> float:
        return float(self.cycles @ self.range_mpa**m)

    def histogram(self, bins: int = 40) -> tuple[Array, Array]:
        """Return the edges of equal bins from 0 to the largest range, and the cycles in each."""
        cycles, edges = np.histogram(self.range_mpa, bins, (0, self.range_mpa.max(initial=0) or 1), weights=self.cycles)
        return edges, cycles


NO_RANGES = RangeCounts(np.empty(0), np.empty(0))


def node_shares(range_mpa: Array, cycles: Array) -> tuple[float, float, Array]:
    """Return the largest range, Σ range³, and its shares at `NODES`.

    Each cycle is divided between two nodes linearly in range², which keeps Σ range⁵ as well.
    """
    cubes = cycles * range_mpa * range_mpa * range_mpa
    if not (total := float(cubes.sum())):
        return 0.0, 0.0, np.zeros(len(NODES))
    largest = float(range_mpa.max())
    position = np.interp((range_mpa / largest) ** 2, _NODE_SQUARES, np.arange(len(NODES)))
    below = np.minimum(position.astype(np.intp), len(NODES) - 2)
    upper = cubes * (position - below)
    shares = np.bincount(below, cubes - upper, len(NODES)) + np.bincount(below + 1, upper, len(NODES))
    return largest, total, shares / total


@dataclass(frozen=True, eq=False)
class WindowRanges(Columns):
    """Each window's own rainflow count, its residual as half cycles. `together` holds all windows' cycles."""

    largest_mpa: Array
    cubes_mpa3: Array
    shares: Array
    together: RangeCounts

    def __post_init__(self) -> None:
        super().__post_init__()
        require_numbers("largest_mpa", self.largest_mpa, (len(self.shares),), 0)
        require_numbers("cubes_mpa3", self.cubes_mpa3, (len(self.shares),), 0)
        require_numbers("shares", self.shares, (len(self.shares), len(NODES)), 0)

    def damage(self, curve: SNCurve) -> Array:
        """Return each window's damage: exact for m = 3, and to about 1 % on other curves. The sum is exact."""
        return self._summed(cycle_damage(self._ranges_mpa(), curve), self.together.damage(curve))

    def pseudo_damage(self, m: float) -> Array:
        """Return each window's Σ range^m."""
        return self._summed(self._ranges_mpa() ** m, self.together.pseudo_damage(m))

    def _ranges_mpa(self) -> Array:
        return np.maximum(self.largest_mpa.astype(float), 1e-9)[:, None] * NODES

    def _summed(self, per_cycle: Array, total: float) -> Array:
        shares = self.shares.astype(float)
        found = self.cubes_mpa3 * (shares * per_cycle / self._ranges_mpa() ** 3).sum(axis=1)
        found /= np.maximum(shares.sum(axis=1), 1e-9)
        return found * (total / found.sum()) if found.any() else found
