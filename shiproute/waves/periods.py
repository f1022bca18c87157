"""The zero-upcrossing period Tz of a sea of given height."""

import numpy as np
from numpy.typing import ArrayLike

from shiproute.base.units import Array

LN_TZ_STD = 0.11

# IACS Recommendation 34, rev. 1 (North Atlantic): sea states per 100,000 with Tz of 3.5, 4.5, ... 18.5 s.
_REC34_FIRST_TZ_S = 3.5
_REC34_COUNTS = (1.3, 165.4, 2091.2, 9279.9, 19921.8, 24878.8, 20869.9, 12898.4, 6244.6, 2479.0, 836.7, 247.1, 65.8, 15.8, 3.4, 0.7)  # fmt: skip


def median_tz_s(hs_m: ArrayLike, tz_mean_s: ArrayLike, hs_mean_m: ArrayLike) -> Array:
    """Return the median of Tz given Hs, where the long-term means of both are known."""
    hs_m = np.asarray(hs_m, float)
    return np.sqrt(np.maximum(np.square(tz_mean_s) - 8 * np.asarray(hs_mean_m), 2.0) + 8 * hs_m)


def long_term_tz() -> tuple[Array, Array]:
    """Return Tz in seconds and its probability in the North Atlantic, whatever the wave height."""
    counts = np.array(_REC34_COUNTS)
    return _REC34_FIRST_TZ_S + np.arange(len(counts)), counts / counts.sum()
