"""The Hermite model of a skewed, heavy-tailed stress (Winterstein, Ude and Kleiven, 1994)."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from shiproute.base.errors import require_within
from shiproute.base.units import Array

MAX_SKEWNESS = 2.0
MAX_KURTOSIS = 15.0


@dataclass(frozen=True)
class HermiteTransform:
    """G(y) = κ [y + c₂(y² − 1) + c₃(y³ − 3y)]: the stress, in standard deviations, at a Gaussian y.

    The default is the Gaussian stress, G(y) = y. `kurtosis` is the one that the coefficients were fitted to.
    """

    c2: float = 0.0
    c3: float = 0.0
    kurtosis: float = 3.0

    @property
    def polynomial(self) -> tuple[float, float, float, float]:
        """G's coefficients, from the constant up to y³."""
        kappa = 1 / math.sqrt(1 + 2 * self.c2**2 + 6 * self.c3**2)
        return -kappa * self.c2, kappa * (1 - 3 * self.c3), kappa * self.c2, kappa * self.c3

    @property
    def rises_throughout(self) -> bool:
        return self.c2 == self.c3 == 0 or self.c2**2 < 3 * self.c3 * (1 - 3 * self.c3)

    def __call__(self, gaussian: ArrayLike) -> Array:
        return np.polyval(self.polynomial[::-1], np.asarray(gaussian, dtype=float))

    def inverse(self, stress_in_std: ArrayLike) -> Array:
        """Return G⁻¹, the Gaussian level that is crossed as often as the given stress."""
        level = np.asarray(stress_in_std, dtype=float)
        constant, linear, square, cube = self.polynomial
        if cube == 0:
            return level
        # G rises throughout, so the depressed cubic t³ + pt + q has p > 0 and one real root.
        shift = square / (3 * cube)
        p = linear / cube - 3 * shift**2
        q = 2 * shift**3 - shift * linear / cube + (constant - level) / cube
        radius = math.sqrt(p / 3)
        return -2 * radius * np.sinh(np.arcsinh(q / (2 * radius**3)) / 3) - shift


def _fitted(skewness: float, kurtosis: float) -> HermiteTransform | None:
    """Return the published fit, or None where it does not hold or G would not rise."""
    excess = kurtosis - 3
    if not skewness**2 < 2 * excess / 3:
        return None
    c2 = skewness / 6 * (1 - 0.015 * abs(skewness) + 0.3 * skewness**2) / (1 + 0.2 * excess)
    symmetric_c3 = 0.1 * ((1 + 1.25 * excess) ** (1 / 3) - 1)
    c3 = symmetric_c3 * (1 - 1.43 * skewness**2 / excess) ** (1 - 0.1 * kurtosis**0.8)
    transform = HermiteTransform(c2, c3, kurtosis)
    return transform if transform.rises_throughout else None


@lru_cache(maxsize=1024)
def hermite_transform(skewness: float = 0.0, kurtosis: float = 3.0) -> HermiteTransform:
    """Return the transform for these moments.

    Where the kurtosis is too low for the model, the least one that serves is taken, to the next 0.01.
    That widens both tails, so it errs on the safe side; the result's `kurtosis` tells.
    """
    require_within("skewness", skewness, -MAX_SKEWNESS, MAX_SKEWNESS)
    require_within("kurtosis", kurtosis, 1, MAX_KURTOSIS)
    if abs(skewness) < 1e-9 and kurtosis <= 3 + 1e-9:
        return HermiteTransform()
    while (transform := _fitted(skewness, kurtosis)) is None:
        kurtosis = (round(kurtosis * 100) + 1) / 100
    return transform
