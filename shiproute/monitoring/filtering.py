"""A window's spectrum and its low-pass filter, both from one cosine transform.

The transform mirrors the window at its ends, so there is no jump to ring, and the filter shifts no phase.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.fft import dct, idct

from shiproute.base.units import Array, IntArray
from shiproute.monitoring.channel import BAND_EDGES_HZ

DRIFT_HZ = 0.002
"""Slower than this is drift, and no part of the waves' h_s and f_z."""
SPECTRUM_STEP_HZ = 0.005
SPECTRUM_BINS = 1000
_TAPER = 0.15


def low_pass_gain(frequency_hz: Array, cutoff_hz: float) -> Array:
    """Return 1 up to 15 % below the cut-off and 0 from 15 % above it, with half a cosine between."""
    return 0.5 - 0.5 * np.sin(np.pi / 2 * np.clip((frequency_hz / cutoff_hz - 1) / _TAPER, -1, 1))


def low_pass(values: Array, rate_hz: float, cutoff_hz: float) -> Array:
    """Return evenly spaced values without what is faster than the cut-off."""
    frequency_hz = np.arange(len(values)) * (rate_hz / (2 * len(values)))
    return idct(dct(values) * low_pass_gain(frequency_hz, cutoff_hz))


class Filtered(NamedTuple):
    """The shares are of the variance: in the waves' band, in each of `BAND_EDGES_HZ`, and in each spectrum bin."""

    wave: Array
    wave_share: float
    wave_upcrossing_hz: float
    band_shares: Array
    bin_shares: Array


class _Plan(NamedTuple):
    gain: Array
    moments: Array
    bands: IntArray
    bins: IntArray


@lru_cache(maxsize=4)
def _plan(count: int, rate_hz: float, cutoff_hz: float) -> _Plan:
    frequency_hz = np.arange(count) * (rate_hz / (2 * count))
    gain = low_pass_gain(frequency_hz[frequency_hz < (1 + _TAPER) * cutoff_hz], cutoff_hz)
    passed_hz = frequency_hz[: len(gain)]
    weight = gain**2 * (passed_hz >= DRIFT_HZ)
    bin_edges_hz = SPECTRUM_STEP_HZ * np.arange(SPECTRUM_BINS + 1)
    return _Plan(
        gain,
        np.array([weight, weight * passed_hz**2]),
        np.append(np.searchsorted(frequency_hz, BAND_EDGES_HZ[:-1]), count),
        np.searchsorted(frequency_hz, bin_edges_hz - 1e-12),
    )


def filter_window(about_mean: Array, rate_hz: float, cutoff_hz: float) -> Filtered:
    """Return the wave-frequency part of a stress without gaps, and how its variance is spread."""
    plan = _plan(len(about_mean), rate_hz, cutoff_hz)
    terms = dct(about_mean)
    power = terms * terms
    power[0] = 0
    below = np.empty(len(power) + 1)
    below[0] = 0
    total = float(np.cumsum(power, out=below[1:])[-1]) or 1.0
    m0, m2 = plan.moments @ power[: len(plan.gain)]
    terms[: len(plan.gain)] *= plan.gain
    terms[len(plan.gain) :] = 0
    return Filtered(
        wave=idct(terms, overwrite_x=True),
        wave_share=m0 / total,
        wave_upcrossing_hz=float(np.sqrt(m2 / m0)) if m0 else 0.0,
        band_shares=np.diff(below[plan.bands]) / total,
        bin_shares=np.diff(below[plan.bins]) / total,
    )
