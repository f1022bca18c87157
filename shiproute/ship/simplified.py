"""The simplified stress model of Mao, Rychlik and Storhaug (2008): h_s = C(heading, speed) Hs."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from shiproute.base.errors import InputError, require_within
from shiproute.base.units import GRAVITY_MS2, MS_PER_KNOT, Array
from shiproute.geo.route import MAX_SPEED_KN
from shiproute.ship.rao import MAX_HEADINGS
from shiproute.ship.stress_model import Periods, StressResponse

MIN_C_FACTOR, MAX_C_FACTOR = 1e-9, 1000.0
MAX_SPEEDS = 200


def fully_developed_peak_period_s(hs_m: Array) -> Array:
    """Return T_p = 4.9 √Hs."""
    return 4.9 * np.sqrt(hs_m)


def encounter_frequency_hz(period_s: Array, speed_ms: Array, heading_rad: Array) -> Array:
    """Return |1/T − 2πU cos(heading) / (g T²)|, the rate at which the ship meets the waves."""
    return np.abs(1 / period_s - (2 * np.pi / GRAVITY_MS2 * speed_ms * np.cos(heading_rad)) * period_s**-2)


@dataclass(frozen=True, init=False)
class CFactors:
    """C, in MPa of significant stress range per metre of Hs: a row of values by heading for each speed.

    180° is head sea, and a table of 0° to 180° serves both sides. Without speeds, give the one row alone.
    `estimate` marks a table that came from the main dimensions.
    """

    heading_deg: tuple[float, ...]
    c_mpa_per_m: tuple[tuple[float, ...], ...]
    speed_kn: tuple[float, ...]
    estimate: bool = False

    def __init__(
        self,
        heading_deg: Sequence[float],
        c_mpa_per_m: ArrayLike,
        speed_kn: Sequence[float] = (),
        estimate: bool = False,
    ) -> None:
        try:
            table = np.atleast_2d(np.asarray(c_mpa_per_m, dtype=float))
        except ValueError:
            raise InputError("the rows of C are not all of one length.") from None
        require_within("the number of headings", len(heading_deg), 2, MAX_HEADINGS)
        require_within("the number of speeds", len(speed_kn), 0, MAX_SPEEDS)
        if table.shape[1:] != (len(heading_deg),):
            raise InputError(f"there are {len(heading_deg)} headings but {table.shape[1]} values.")
        if len(table) != max(1, len(set(speed_kn))) or len(table) < len(speed_kn):
            raise InputError(f"there are {len(table)} rows of C for {len(set(speed_kn))} different speeds.")
        order = np.argsort(speed_kn) if len(speed_kn) else [0]
        object.__setattr__(self, "heading_deg", tuple(map(float, heading_deg)))
        object.__setattr__(self, "c_mpa_per_m", tuple(map(tuple, table[order].tolist())))
        object.__setattr__(self, "speed_kn", tuple(sorted(map(float, speed_kn))))
        object.__setattr__(self, "estimate", estimate)
        self._check()

    def _check(self) -> None:
        for speed_kn in self.speed_kn:
            require_within("a speed in knots", speed_kn, 0, MAX_SPEED_KN)
        by_heading: dict[float, tuple[float, ...]] = {}
        for heading_deg, column in zip(self.heading_deg, zip(*self.c_mpa_per_m, strict=True), strict=True):
            require_within("a heading", heading_deg, -180, 360)
            for c_factor in column:
                require_within("C, in MPa per metre of Hs,", c_factor, 0, MAX_C_FACTOR)
            if by_heading.setdefault(heading_deg % 360, column) != column:
                raise InputError(f"heading {heading_deg % 360:g}° has two different values.")
        if not {0, 180} <= by_heading.keys():
            raise InputError("the headings must include 0° (following sea) and 180° (head sea).")
        if not np.any(self.c_mpa_per_m):
            raise InputError("C is 0 at every heading.")

    @classmethod
    def constant(cls, c_mpa_per_m: float, estimate: bool = False) -> "CFactors":
        """Return one C for all headings and speeds."""
        return cls((0, 180), (c_mpa_per_m, c_mpa_per_m), estimate=estimate)

    @property
    def is_constant(self) -> bool:
        return self == CFactors.constant(self.c_mpa_per_m[0][0] or 1, self.estimate)

    @cached_property
    def _full_circle(self) -> tuple[Array, Array]:
        heading_deg, table = np.array(self.heading_deg) % 360, np.maximum(self.c_mpa_per_m, MIN_C_FACTOR)
        if np.all(heading_deg <= 180) or np.all((heading_deg == 0) | (heading_deg >= 180)):
            heading_deg, table = np.append(heading_deg, -heading_deg % 360), np.tile(table, 2)
        heading_deg, first = np.unique(heading_deg, return_index=True)
        return np.append(heading_deg, 360), table[:, np.append(first, first[0])]

    def at(self, heading_deg: ArrayLike, speed_kn: ArrayLike = 0.0) -> Array:
        """Return C, interpolated linearly. Beyond the table's speeds, the nearest serves."""
        headings, rows = self._full_circle
        heading_deg = np.asarray(heading_deg, dtype=float) % 360
        if len(rows) == 1:
            return np.interp(heading_deg, headings, rows[0])
        position = np.interp(np.asarray(speed_kn, dtype=float), self.speed_kn, range(len(rows)))
        used = range(int(position.min()), int(np.ceil(position.max())) + 1)
        parts = [np.maximum(1 - np.abs(position - i), 0) * np.interp(heading_deg, headings, rows[i]) for i in used]
        return np.sum(parts, axis=0)


@dataclass(frozen=True)
class SimplifiedStress:
    """`scale` multiplies the table's C, as a stress concentration factor does."""

    c_factors: CFactors
    scale: float = 1.0
    needs_period = False

    def response(self, hs_m: Array, periods: Periods, heading_deg: Array, speed_ms: Array) -> StressResponse:
        period_s = fully_developed_peak_period_s(hs_m) if periods.peak_s is None else periods.peak_s
        return StressResponse(
            std_mpa=self.c_factors.at(heading_deg, speed_ms / MS_PER_KNOT) * (self.scale / 4) * hs_m,
            upcrossing_hz=encounter_frequency_hz(period_s, speed_ms, np.radians(heading_deg)),
        )
