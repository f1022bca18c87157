"""How often a record passed each level, in a form that adds up window by window and never grows."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from shiproute.base.errors import InputError
from shiproute.base.late_imports import LATE_IMPORT
from shiproute.base.units import Array, IntArray

_LEVELS_EACH_SIDE = 256
_FINEST_EXPONENT = -60
_COUNTS = ("upcrossings", "crests", "troughs")


def _no_counts() -> IntArray:
    return np.zeros(0, np.int64)


@dataclass(frozen=True, eq=False)
class LevelCounts:
    """Counts at the levels (first + k) · step, measured from the mean. The step is a power of two.

    `upcrossings[k]` is exact. `crests[k]` and `troughs[k]` count the extremes of the half waves between crossings of
    the mean that lie from level k up to the next. `a + b` takes the coarser step.
    """

    step_mpa: float = 2.0**_FINEST_EXPONENT
    first: int = 0
    upcrossings: IntArray = field(default_factory=_no_counts)
    crests: IntArray = field(default_factory=_no_counts)
    troughs: IntArray = field(default_factory=_no_counts)

    def __post_init__(self) -> None:
        for name in _COUNTS:
            object.__setattr__(self, name, np.asarray(getattr(self, name), np.int64))
        if math.frexp(self.step_mpa)[0] != 0.5:
            raise InputError("the step between counted levels must be a power of two.")
        if self.upcrossings.ndim != 1 or not self.upcrossings.shape == self.crests.shape == self.troughs.shape:
            raise InputError("the counts of upcrossings, crests and troughs must be equally long.")
        if max(abs(self.first), abs(self.first + len(self.crests))) > 2 * _LEVELS_EACH_SIDE:
            raise InputError("the counted levels lie too far from the mean.")
        if any(getattr(self, name).min(initial=0) < 0 for name in _COUNTS):
            raise InputError("a count of levels is negative.")

    @property
    def levels_mpa(self) -> Array:
        return (self.first + np.arange(len(self.upcrossings))) * self.step_mpa

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, LevelCounts)
            and (self.step_mpa, self.first) == (other.step_mpa, other.first)
            and all(np.array_equal(getattr(self, name), getattr(other, name)) for name in _COUNTS)
        )

    def __hash__(self) -> int:
        return hash((self.step_mpa, self.first, self.upcrossings.tobytes()))

    def __add__(self, other: "LevelCounts") -> "LevelCounts":
        if not len(self.crests) or not len(other.crests):
            return self if len(self.crests) else other
        step_mpa = max(self.step_mpa, other.step_mpa)
        parts = [part._coarsened(step_mpa) for part in (self, other)]
        first = min(start for start, _ in parts)
        total = np.zeros((3, max(start + counts.shape[1] for start, counts in parts) - first), np.int64)
        for start, counts in parts:
            total[:, start - first : start - first + counts.shape[1]] += counts
        return LevelCounts(step_mpa, first, *total)

    def _coarsened(self, step_mpa: float) -> tuple[int, IntArray]:
        counts = np.stack([self.upcrossings, self.crests, self.troughs])
        if step_mpa == self.step_mpa:
            return self.first, counts
        # Past this ratio every level already falls into one of the two bins about zero.
        ratio = int(min(step_mpa / self.step_mpa, 8 * _LEVELS_EACH_SIDE))
        coarse, within = np.divmod(self.first + np.arange(counts.shape[1]), ratio)
        counts[0, within > 0] = 0
        return int(coarse[0]), np.stack([np.bincount(coarse - coarse[0], row) for row in counts]).astype(np.int64)


def count_levels(stress_mpa: ArrayLike) -> LevelCounts:
    """Return the counts of one gap-free stretch, whose mean has been taken off."""
    stress = np.ascontiguousarray(stress_mpa, dtype=float)
    if len(stress) < 2:
        return LevelCounts()
    low, high = float(stress.min()), float(stress.max())
    if not math.isfinite(high - low):
        raise InputError("levels can be counted only in a stretch without gaps.")
    if low == high:
        return LevelCounts()
    with LATE_IMPORT:
        from shiproute.extremes.level_kernel import tally_levels

    step_mpa = 2.0 ** max(math.frexp(max(high, -low) / _LEVELS_EACH_SIDE)[1], _FINEST_EXPONENT)
    first = math.floor(low / step_mpa)
    rises, crests, troughs = np.zeros((3, math.floor(high / step_mpa) - first + 2), np.int64)
    tally_levels(stress, 1 / step_mpa, first, rises, crests, troughs)
    return LevelCounts(step_mpa, first, np.cumsum(rises)[:-1], crests[:-1], troughs[:-1])
