"""The zero-upcrossing period Tz of a sea of given height. `tools/fit_periods.py` fits the constants."""

import numpy as np
from numpy.typing import ArrayLike

from shiproute.base.units import Array

WIND_SEA_S2_PER_M = 8.2
SWELL_SHARE = 0.87
LN_TZ_STD = 0.11
"""The standard deviation of ln Tz about its median in rough seas. Calm ones scatter more."""

# IACS Recommendation 34, rev. 1 (North Atlantic), as tabulated in Bureau Veritas's Snoopy:
# sea states per 100,000 with Tz of 3.5, 4.5, ... 18.5 s.
_REC34_FIRST_TZ_S = 3.5
_REC34_COUNTS = (
    1.3, 165.4, 2091.2, 9279.9, 19921.8, 24878.8, 20869.9, 12898.4,
    6244.6, 2479.0, 836.7, 247.1, 65.8, 15.8, 3.4, 0.7,
)  # fmt: skip


def median_tz_s(hs_m: ArrayLike, tz_mean_s: ArrayLike, hs_mean_m: ArrayLike) -> Array:
    """Return the median of Tz given Hs, at a place and season with these long-term means.

    Its steepness 2π Hs / (g Tz²) stays below 2π / (g k), which is 1/12.8.
    """
    return period_law_s(hs_m, tz_mean_s, hs_mean_m, WIND_SEA_S2_PER_M, SWELL_SHARE)


def period_law_s(hs_m: ArrayLike, tz_mean_s: ArrayLike, hs_mean_m: ArrayLike, k: float, b: float) -> Array:
    """Return Tz = √(k Hs + b T⁴ / (T² + k H)), with T the mean Tz and H the mean Hs.

    The first term is a wind sea of constant steepness. The second is the place's swell, which counts for
    less where the mean sea is itself steep.
    """
    squared_s2 = np.square(tz_mean_s, dtype=float)
    swell_s2 = b * squared_s2**2 / (squared_s2 + k * np.asarray(hs_mean_m))
    return np.sqrt(k * np.asarray(hs_m) + swell_s2)


def long_term_tz() -> tuple[Array, Array]:
    """Return Tz in seconds and its probability in the North Atlantic, whatever the wave height."""
    counts = np.array(_REC34_COUNTS)
    return _REC34_FIRST_TZ_S + np.arange(len(counts), dtype=float), counts / counts.sum()
