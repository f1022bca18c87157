"""What every stress model answers: the stress at a detail in a given sea."""

from typing import NamedTuple, Protocol

from shiproute.base.units import Array


class StressResponse(NamedTuple):
    """A stationary stress. The significant range h_s is four standard deviations."""

    std_mpa: Array
    upcrossing_hz: Array


class StressModel(Protocol):
    """Sea state and operation to stress, on arrays that broadcast against each other."""

    @property
    def judges_speed(self) -> bool:
        """Whether damage at different speeds may be compared."""

    def response(
        self, hs_m: Array, peak_period_s: Array | None, heading_deg: Array, speed_ms: Array
    ) -> StressResponse:
        """Return the stress. Without a period, the model takes the one that goes with Hs."""
