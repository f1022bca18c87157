"""Damage of a narrow-band Gaussian stress, whose ranges are Rayleigh with twice its std as scale."""

import math
from functools import lru_cache

import numpy as np

from shiproute.base.late_imports import LATE_IMPORT
from shiproute.base.units import Array
from shiproute.fatigue.sn_curve import SNCurve

# The two-slope factor is tabulated over ln(std / knee range): the incomplete gamma function itself would
# cost twenty times the rest of a voyage's estimate.
_TABLE_START, _TABLE_STEP, _TABLE_SIZE = -12.0, 1 / 1024, 20 * 1024


def pseudo_damage_per_cycle(std_mpa: Array, m: float) -> Array:
    """Return E[range^m] = (2√2 s)^m Γ(1 + m/2), in MPa^m."""
    power = std_mpa * std_mpa * std_mpa if m == 3 else std_mpa**m  # The usual slope, several times faster.
    return 8 ** (m / 2) * math.gamma(1 + m / 2) * power


def second_slope_factor(std_mpa: Array, curve: SNCurve) -> Array:
    """Return the damage on a two-slope curve as a share of that on its first slope alone."""
    table = _second_slope_table(curve)
    position = np.log(np.maximum(std_mpa, 1e-300) / curve.knee_range_mpa)
    position = np.clip((position - _TABLE_START) / _TABLE_STEP, 0, _TABLE_SIZE - 1)
    below = position.astype(np.intp)
    return table[below] + (position - below) * (table[below + 1] - table[below])


def damage_per_cycle(std_mpa: Array, curve: SNCurve) -> Array:
    """Return the expected Miner damage of one cycle."""
    damage = pseudo_damage_per_cycle(std_mpa, curve.m) / 10**curve.log_a
    return damage if curve.m2 is None else damage * second_slope_factor(std_mpa, curve)


@lru_cache(maxsize=32)
def _second_slope_table(curve: SNCurve) -> Array:
    """With x = (knee / 2√2 s)², ranges above the knee count Q(1 + m/2, x), and those below P(1 + m₂/2, x)."""
    with LATE_IMPORT:
        from scipy.special import gammainc, gammaincc

    assert curve.m2 is not None
    std_mpa = curve.knee_range_mpa * np.exp(_TABLE_START + _TABLE_STEP * np.arange(_TABLE_SIZE + 1))
    x = curve.knee_range_mpa**2 / (8 * std_mpa**2)
    first = pseudo_damage_per_cycle(std_mpa, curve.m) / 10**curve.log_a
    second = pseudo_damage_per_cycle(std_mpa, curve.m2) / 10**curve.log_a_below_knee
    return gammaincc(1 + curve.m / 2, x) + second / first * gammainc(1 + curve.m2 / 2, x)
