"""The several periods that describe a sea state, and their ratios."""

import math
from enum import StrEnum

import numpy as np
from numpy.typing import ArrayLike

from shiproute.base.units import Array


class PeriodKind(StrEnum):
    """Which period of the wave spectrum a number is."""

    PEAK = "tp"
    ZERO_CROSSING = "tz"
    MEAN = "t01"
    ENERGY = "t0m1"

    @property
    def symbol(self) -> str:
        return self.capitalize()


_PER_TZ = {
    PeriodKind.PEAK: (1.25 * math.pi) ** 0.25,
    PeriodKind.ZERO_CROSSING: 1.0,
    PeriodKind.MEAN: math.pi**0.25 / math.gamma(0.75),
    PeriodKind.ENERGY: math.pi**0.25 * math.gamma(1.25),
}


def convert_period_s(period_s: ArrayLike, given: PeriodKind, wanted: PeriodKind) -> Array:
    """Return another period of the same Pierson-Moskowitz spectrum: Tp = 1.408 Tz, T01 = 1.086 Tz, T0m1 = 1.207 Tz."""
    return np.asarray(period_s, dtype=float) * (_PER_TZ[wanted] / _PER_TZ[given])
