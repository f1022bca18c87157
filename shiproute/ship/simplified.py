"""The simplified stress model of Mao, Rychlik and Storhaug (2008): h_s = C(heading) Hs."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from shiproute.base.errors import InputError, require_within
from shiproute.base.units import GRAVITY_MS2, Array
from shiproute.ship.stress_model import StressResponse

MIN_C_FACTOR, MAX_C_FACTOR = 0.001, 1000.0


def fully_developed_peak_period_s(hs_m: Array) -> Array:
    """Return T_p = 4.9 √Hs."""
    return 4.9 * np.sqrt(hs_m)


def encounter_frequency_hz(period_s: Array, speed_ms: Array, heading_rad: Array) -> Array:
    """Return |1/T − 2πU cos(heading) / (g T²)|, the rate at which the ship meets the waves."""
    return np.abs(1 / period_s - (2 * np.pi / GRAVITY_MS2 * speed_ms * np.cos(heading_rad)) * period_s**-2)


@dataclass(frozen=True)
class SimplifiedStress:
    """C, in MPa of significant hot-spot stress range per metre of Hs, at each heading.

    180° is head sea. A table of 0° to 180° serves both sides of the ship.
    """

    heading_deg: tuple[float, ...]
    c_mpa_per_m: tuple[float, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "heading_deg", tuple(map(float, self.heading_deg)))
        object.__setattr__(self, "c_mpa_per_m", tuple(map(float, self.c_mpa_per_m)))
        if len(self.heading_deg) != len(self.c_mpa_per_m):
            raise InputError(
                f"there are {len(self.heading_deg)} headings but {len(self.c_mpa_per_m)} values."
            )
        by_heading: dict[float, float] = {}
        for heading_deg, c_factor in zip(self.heading_deg, self.c_mpa_per_m, strict=True):
            require_within("a heading", heading_deg, -180, 360)
            require_within("C, in MPa per metre of Hs,", c_factor, MIN_C_FACTOR, MAX_C_FACTOR)
            if by_heading.setdefault(heading_deg % 360, c_factor) != c_factor:
                raise InputError(f"heading {heading_deg % 360:g}° has two different values.")
        if not {0, 180} <= by_heading.keys():
            raise InputError("the headings must include 0° (following sea) and 180° (head sea).")

    @classmethod
    def constant(cls, c_mpa_per_m: float) -> "SimplifiedStress":
        """Return the model with one C for all headings."""
        return cls((0, 180), (c_mpa_per_m, c_mpa_per_m))

    @property
    def judges_speed(self) -> bool:
        return False

    @cached_property
    def _full_circle(self) -> tuple[Array, Array]:
        heading_deg, c_factor = np.array(self.heading_deg) % 360, np.array(self.c_mpa_per_m)
        if np.all(heading_deg <= 180) or np.all((heading_deg == 0) | (heading_deg >= 180)):
            heading_deg, c_factor = np.append(heading_deg, -heading_deg % 360), np.tile(c_factor, 2)
        heading_deg, first = np.unique(heading_deg, return_index=True)
        return np.append(heading_deg, 360), np.append(c_factor[first], c_factor[first[0]])

    def c_factor(self, heading_deg: Array) -> Array:
        """Return C, interpolated linearly between the tabulated headings."""
        return np.interp(heading_deg % 360, *self._full_circle)

    def response(
        self, hs_m: Array, peak_period_s: Array | None, heading_deg: Array, speed_ms: Array
    ) -> StressResponse:
        period_s = fully_developed_peak_period_s(hs_m) if peak_period_s is None else peak_period_s
        return StressResponse(
            std_mpa=self.c_factor(heading_deg) / 4 * hs_m,
            upcrossing_hz=encounter_frequency_hz(period_s, speed_ms, np.radians(heading_deg)),
        )
