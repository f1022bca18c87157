"""How far a forecast is trusted, by lead time. The figures are assumptions, and the user may change them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from shiproute.base.errors import require_within
from shiproute.base.units import Array

HALF_SKILL_LIMITS_DAYS = (0.5, 1000.0)
MAX_INITIAL_ERROR = 0.5
# An error of 10 % in Hs goes with one of 14° in direction.
_DIRECTION_ERROR_RAD_PER_ERROR = 2.5


@dataclass(frozen=True)
class ForecastSkill:
    """A forecast has the weight a = 2^−(lead / `half_skill_days`)², and the climate the rest.

    `initial_error` is the standard deviation of ln Hs about a forecast when it is issued: 0.1 is about 10 %.
    """

    initial_error: float = 0.1
    half_skill_days: float = 8.0

    def __post_init__(self) -> None:
        require_within("the forecast's initial error", self.initial_error, 0, MAX_INITIAL_ERROR)
        require_within("the forecast's half-skill time in days", self.half_skill_days, *HALF_SKILL_LIMITS_DAYS)

    def weight(self, lead_h: Array) -> Array:
        """Return the forecast's weight so many hours after it was issued."""
        return np.exp2(-np.minimum(np.square(np.maximum(lead_h, 0) / (24 * self.half_skill_days)), 60))

    @property
    def direction_resultant(self) -> float:
        """The mean resultant length of the direction about a forecast when it is issued."""
        return float(np.exp(-((_DIRECTION_ERROR_RAD_PER_ERROR * self.initial_error) ** 2) / 2))

    def weights_sentence(self, leads_days: Sequence[float]) -> str:
        weights = self.weight(24 * np.array(leads_days, dtype=float))
        parts = (f"{100 * a:.0f} % on day {days:g}" for a, days in zip(weights, leads_days, strict=True))
        return f"The forecast counts for {', '.join(parts)}, and the wave climate for the rest."

    @property
    def sentence(self) -> str:
        return (
            f"Assumed skill: Hs is good to {100 * self.initial_error:.3g} % when the forecast is issued, and after "
            f"{self.half_skill_days:g} days the forecast counts for half and the climate for half."
        )
