"""Rice's formula, written plainly, to check the product's quicker ways against."""

import numpy as np

from shiproute.base.units import Array
from shiproute.extremes.hermite import HermiteTransform

GAUSSIAN = HermiteTransform()


def upcrossing_rate_hz(
    level_mpa: float, std_mpa: Array, zero_upcrossing_hz: Array, transform: HermiteTransform = GAUSSIAN
) -> Array:
    """Return Rice's rate, f_z exp(−G⁻¹(u/s)² / 2), with the level u counted from the mean stress."""
    return zero_upcrossing_hz * np.exp(-(transform.inverse(level_mpa / std_mpa) ** 2) / 2)


def level_crossed_once_mpa(
    duration_s: Array, std_mpa: Array, zero_upcrossing_hz: Array, transform: HermiteTransform = GAUSSIAN
) -> float:
    """Return the level with one expected upcrossing in sea states that last so long each.

    When the durations add up to T years, this is the T-year stress.
    """
    from scipy.optimize import brentq

    def excess_crossings(level_mpa: float) -> float:
        rate_hz = upcrossing_rate_hz(level_mpa, std_mpa, zero_upcrossing_hz, transform)
        return float(np.sum(duration_s * rate_hz)) - 1

    if excess_crossings(0) <= 0:
        return 0.0
    return float(brentq(excess_crossings, 0, np.max(std_mpa) * float(transform(10))))
