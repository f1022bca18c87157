"""Judging a record's times against its sampling rate."""

import numpy as np

from shiproute.base.units import Array, IntArray

GAP_STEPS = 1.6
JITTER_SHARE = 0.02


def gap_limit_s(steps_s: Array, step_s: float) -> float:
    """Return the longest step that is no gap. Where the steps are uneven throughout, it takes an unusual one."""
    uneven = np.count_nonzero(np.abs(steps_s - step_s) > 0.3 * step_s)
    if uneven > max(len(steps_s) / 5, 2) and (usual_s := np.quantile(steps_s, 0.9)) < 20 * step_s:
        return max(GAP_STEPS * step_s, 2 * float(usual_s))
    return GAP_STEPS * step_s


def mend_stray_times(time_s: Array, step_s: float) -> tuple[Array, IntArray]:
    """Return the times with each lone wrong one put between its neighbours, and which those are.

    One stamp far in the future would otherwise make all that follows look like time running backwards.
    """
    back = np.flatnonzero(time_s[1:] < time_s[:-1])
    suspects = np.union1d(back, back + 1)
    suspects = suspects[(suspects > 0) & (suspects < len(time_s) - 1)]
    before_s, after_s = time_s[suspects - 1], time_s[suspects + 1]
    middle_s = (before_s + after_s) / 2
    stray = (np.abs(after_s - before_s - 2 * step_s) < step_s / 2) & (np.abs(time_s[suspects] - middle_s) > 3 * step_s)
    if stray.any():
        time_s = time_s.copy()
        time_s[suspects[stray]] = middle_s[stray]
    return time_s, suspects[stray]
