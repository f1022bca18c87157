"""What every stress model answers: the stress at a detail in a given sea."""

from enum import StrEnum
from typing import NamedTuple, Protocol

from shiproute.base.units import Array


class ModelKind(StrEnum):
    """Which stress model a voyage uses. Only a detail with RAOs has a spectral one."""

    SIMPLIFIED = "simplified"
    SPECTRAL = "spectral"


class Periods(NamedTuple):
    """What is known of the waves' period."""

    peak_s: Array | None = None
    zero_crossing_s: Array | None = None


class StressResponse(NamedTuple):
    """A stationary stress. The significant range h_s is four standard deviations.

    `wide_band_factor` is the damage as a share of the narrow-band damage.
    """

    std_mpa: Array
    upcrossing_hz: Array
    wide_band_factor: Array | float = 1.0


class StressModel(Protocol):
    """Sea state and operation to stress, on arrays that broadcast against each other."""

    @property
    def needs_period(self) -> bool:
        """Whether the model must be given a period, or can take the one that goes with Hs."""

    def response(self, hs_m: Array, periods: Periods, heading_deg: Array, speed_ms: Array) -> StressResponse:
        """Return the stress."""
