"""What a ship burns in calm water."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from shiproute.base.errors import InputError, require_within
from shiproute.base.units import Array
from shiproute.geo.route import MAX_SPEED_KN

MAX_FIGURES = 50


@dataclass(frozen=True)
class Propulsion:
    """The main engine's calm-water consumption at one or more speeds, and what turns resistance into fuel.

    The defaults are assumptions: a two-stroke engine on heavy fuel oil, whose CO₂ factor is the IMO's.
    """

    speed_kn: tuple[float, ...] = ()
    fuel_t_per_day: tuple[float, ...] = ()
    sfoc_g_per_kwh: float = 180.0
    propulsive_efficiency: float = 0.7
    co2_t_per_t: float = 3.114

    def __post_init__(self) -> None:
        if len(self.speed_kn) != len(self.fuel_t_per_day):
            raise InputError(f"there are {len(self.speed_kn)} speeds but {len(self.fuel_t_per_day)} consumptions.")
        require_within("the number of consumption figures", len(self.speed_kn), 0, MAX_FIGURES)
        figures = sorted(zip(self.speed_kn, self.fuel_t_per_day, strict=True))
        for speed_kn, fuel_t_per_day in figures:
            require_within("a speed in knots", speed_kn, 1, MAX_SPEED_KN)
            require_within("a consumption in tonnes a day", fuel_t_per_day, 0.01, 1000)
        for (slower_kn, less), (faster_kn, more) in pairwise(figures):
            if slower_kn == faster_kn or more <= less:
                raise InputError(
                    f"{more:g} t a day at {faster_kn:g} kn does not rise from {less:g} at {slower_kn:g} kn."
                )
        object.__setattr__(self, "speed_kn", tuple(float(speed_kn) for speed_kn, _ in figures))
        object.__setattr__(self, "fuel_t_per_day", tuple(float(fuel) for _, fuel in figures))
        require_within("sfoc_g_per_kwh", self.sfoc_g_per_kwh, 100, 600)
        require_within("propulsive_efficiency", self.propulsive_efficiency, 0.2, 0.9)
        require_within("co2_t_per_t", self.co2_t_per_t, 0, 4)

    def calm_t_per_h(self, speed_kn: ArrayLike) -> Array:
        """Return the consumption: a power law between the figures, and as the speed cubed beyond them."""
        speed_kn, known_kn = np.maximum(np.asarray(speed_kn, dtype=float), 1e-6), np.array(self.speed_kn)
        ln_over_cube = np.interp(np.log(speed_kn), np.log(known_kn), np.log(self.fuel_t_per_day / known_kn**3))
        return np.exp(ln_over_cube) * speed_kn**3 / 24

    @property
    def t_per_h_per_watt(self) -> float:
        """The fuel that a watt of resistance times speed costs."""
        return self.sfoc_g_per_kwh * 1e-9 / self.propulsive_efficiency
