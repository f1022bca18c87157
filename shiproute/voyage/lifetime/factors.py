"""Factors between predicted and true fatigue, after Hageman (2022), who measured them on moored offshore units."""

import math
from dataclasses import dataclass, fields

from shiproute.base.errors import require_within

MIN_MEAN, MAX_MEAN = 0.05, 20.0


@dataclass(frozen=True)
class Factor:
    """The mean and the standard deviation of true over predicted."""

    mean: float = 1.0
    std: float = 0.0

    def __post_init__(self) -> None:
        require_within("a factor's mean", self.mean, MIN_MEAN, MAX_MEAN)
        require_within("a factor's standard deviation", self.std, 0, self.mean)


def _lognormal(mu: float, sigma: float) -> Factor:
    mean = math.exp(mu + sigma**2 / 2)
    return Factor(mean, mean * math.sqrt(math.expm1(sigma**2)))


STRESS_SHORTFALL_SIGMA = 0.70
_STRESS_SHORTFALL = _lognormal(-1.77, STRESS_SHORTFALL_SIGMA)
_LOADING_STRESS = _lognormal(-0.043, 0.29)
VIBRATION_STD = 0.025


@dataclass(frozen=True)
class Factors:
    """`stress` (α_HS) and `loading_stress` (α_LS) multiply stress, and the others multiply the waves' damage.

    Without `vibration` (α_HF), its mean is 1 + 0.01 max(Hs, 3), averaged over the trade's damage.
    """

    stress: Factor = Factor(1.15 - _STRESS_SHORTFALL.mean, _STRESS_SHORTFALL.std)
    spectra: Factor = Factor(1.0, 0.25)
    operation: Factor = Factor(1.0, 0.10)
    vibration: Factor | None = None
    tool_accuracy: Factor = Factor()
    loading_stress: Factor = _LOADING_STRESS


FACTOR_NAMES = tuple(each.name for each in fields(Factors))
