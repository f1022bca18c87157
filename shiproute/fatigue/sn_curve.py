"""S-N curves: how many cycles of a stress range a detail endures."""

import math
from dataclasses import dataclass, replace

import numpy as np

from shiproute.base.errors import InputError, require_within
from shiproute.base.units import Array

REFERENCE_THICKNESS_MM = 25.0
_USUAL_KNEE_CYCLES = 1e7
# Published curves are rounded, so their two lines miss each other a little at the stated knee.
_KNEE_TOLERANCE_LOG = 0.05


@dataclass(frozen=True)
class SNCurve:
    """log₁₀ N = log_a − m log₁₀ S, with S the stress range in MPa.

    A second slope `m2` holds for ranges below the knee. Give its `log_a2`, or `knee_cycles`, or both;
    with neither, the knee lies at 10⁷ cycles. In a plate thicker than 25 mm, ranges count (t/25)^k times
    as much, with k the `thickness_exponent`.
    """

    log_a: float
    m: float
    m2: float | None = None
    log_a2: float | None = None
    knee_cycles: float | None = None
    thickness_exponent: float = 0.0
    name: str = ""

    def __post_init__(self) -> None:
        require_within("m", self.m, 1, 12)
        require_within("log_a", self.log_a, 5, 40)
        require_within("thickness_exponent", self.thickness_exponent, 0, 1)
        if self.m2 is None:
            if self.log_a2 is not None or self.knee_cycles is not None:
                raise InputError("log_a2 and knee_cycles describe a second slope, but its m2 is missing.")
            return
        require_within("m2", self.m2, self.m + 0.1, 25)
        if self.log_a2 is not None:
            require_within("log_a2", self.log_a2, 5, 80)
        if self.knee_cycles is not None:
            require_within("knee_cycles", self.knee_cycles, 1e4, 1e10)
        log_knee_range = self._log_knee_range()
        log_knee_cycles = self.log_a - self.m * log_knee_range
        gap = self.log_a_below_knee - self.m2 * log_knee_range - log_knee_cycles
        if abs(gap) > _KNEE_TOLERANCE_LOG or not 4 <= round(log_knee_cycles, 6) <= 10:
            where = "between 1e4 and 1e10" if self.knee_cycles is None else f"at {self.knee_cycles:g}"
            raise InputError(f"the two slopes do not meet {where} cycles. Check log_a and log_a2.")

    def _log_knee_range(self) -> float:
        if self.knee_cycles is None and self.m2 is not None and self.log_a2 is not None:
            return (self.log_a2 - self.log_a) / (self.m2 - self.m)
        return (self.log_a - math.log10(self.knee_cycles or _USUAL_KNEE_CYCLES)) / self.m

    @property
    def knee_range_mpa(self) -> float:
        """The range below which the second slope holds; 0 on a curve with one slope."""
        return 0.0 if self.m2 is None else 10 ** self._log_knee_range()

    @property
    def log_a_below_knee(self) -> float:
        if self.m2 is None:
            return self.log_a
        return self.log_a2 or self.log_a + (self.m2 - self.m) * self._log_knee_range()

    def cycles(self, range_mpa: Array) -> Array:
        """Return the cycles endured at each range."""
        below_knee = 10**self.log_a_below_knee / range_mpa ** (self.m2 or self.m)
        return np.where(range_mpa < self.knee_range_mpa, below_knee, 10**self.log_a / range_mpa**self.m)

    def for_thickness(self, thickness_mm: float | None) -> "SNCurve":
        """Return the curve with the thickness correction worked into it."""
        log_factor = self.thickness_exponent * math.log10(max((thickness_mm or 0) / REFERENCE_THICKNESS_MM, 1))
        log_a2 = self.log_a2 - self.m2 * log_factor if self.log_a2 and self.m2 else None
        return replace(self, log_a=self.log_a - self.m * log_factor, log_a2=log_a2, thickness_exponent=0.0)
