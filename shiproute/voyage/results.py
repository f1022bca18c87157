"""What an assessment answers."""

import math
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property

import numpy as np

from shiproute.base.units import DAYS_PER_YEAR, Array
from shiproute.base.wording import merged_warnings
from shiproute.geo.land_crossings import LandCrossing
from shiproute.geo.route import Route
from shiproute.geo.track import Track
from shiproute.ship.ship import Ship
from shiproute.ship.stress_model import ModelKind
from shiproute.voyage.speed_and_fuel import Fuel, voyage_fuel
from shiproute.waves.encountered import Z_95, EncounteredSea
from shiproute.waves.field import WaveField


@dataclass(frozen=True)
class Spread:
    """A quantity that depends on the weather: its mean, standard deviation and 5, 50 and 95 % points."""

    mean: float
    std: float
    p05: float
    p50: float
    p95: float

    @property
    def is_certain(self) -> bool:
        """Whether there is no range to speak of, as with the damage in a hindcast."""
        return self.p95 - self.p05 <= 0.002 * abs(self.p50)

    @classmethod
    def lognormal(cls, mean: float, std: float) -> "Spread":
        """Return the spread with the points of a lognormal law that has these moments."""
        sigma = math.sqrt(math.log1p((std / mean) ** 2)) if mean > 0 else 0.0
        median = mean * math.exp(-(sigma**2) / 2)
        return cls(mean, std, median * math.exp(-Z_95 * sigma), median, median * math.exp(Z_95 * sigma))

    @classmethod
    def of_samples(cls, samples: Array, moments: tuple[float, float] | None = None) -> "Spread":
        """Return the samples' spread, with the exact mean and standard deviation where those are known."""
        mean, std = moments or (float(samples.mean()), float(samples.std()))
        return cls(mean, std, *map(float, np.quantile(samples, [0.05, 0.5, 0.95])))


@dataclass(frozen=True, eq=False)
class DetailResult:
    """One detail's voyage. Damage is the Miner sum; pseudo damage is Σ range^m in MPa^m, m the first slope.

    `max_stress_mpa` and `min_stress_mpa` are the voyage's highest and lowest stress, still water included.
    `allowable_exceedance` is the chance that either passes the detail's allowable stress, if it has one.
    Without simulation they and the samples are None, and the damage's points are those of a lognormal law.
    """

    name: str
    damage: Spread
    pseudo_damage: Spread
    step_damage: Array = field(repr=False)
    model: ModelKind
    stress_is_estimate: bool
    max_stress_mpa: Spread | None = None
    min_stress_mpa: Spread | None = None
    allowable_exceedance: float | None = None
    warnings: tuple[str, ...] = ()
    damage_samples: Array | None = field(default=None, repr=False)
    max_stress_samples_mpa: Array | None = field(default=None, repr=False)


@dataclass(frozen=True, eq=False)
class VoyageResult:
    """A voyage's cost to each detail of the ship, with the warnings that belong to the figures."""

    route: Route = field(repr=False)
    ship: Ship = field(repr=False)
    loading: str
    track: Track = field(repr=False)
    sea: EncounteredSea = field(repr=False)
    details: tuple[DetailResult, ...]
    land_crossings: tuple[LandCrossing, ...]
    voyage_warnings: tuple[str, ...]
    head_seas: bool = False
    speed_loss: bool = False
    seed: int = 0
    waves: WaveField | None = field(default=None, repr=False)

    @cached_property
    def fuel(self) -> Fuel | None:
        """The expected fuel and CO₂; None if the ship has neither consumption figures nor main dimensions."""
        return voyage_fuel(self.route, self.ship, self.loading, self.track, self.sea, self.speed_loss)

    @property
    def warnings(self) -> tuple[str, ...]:
        """The voyage's own warnings and every detail's. One that holds for several details is given once."""
        return (*self.voyage_warnings, *merged_warnings([(each.name, each.warnings) for each in self.details]))

    @property
    def distance_nm(self) -> float:
        return self.track.distance_nm

    @property
    def duration_h(self) -> float:
        return self.track.duration_h

    @property
    def departure(self) -> datetime:
        return self.track.departure

    @property
    def arrival(self) -> datetime:
        return self.track.arrival

    @property
    def estimated_share(self) -> float:
        """The share of the time spent where the wave climate is an estimate, not reanalysis."""
        return self.track.time_share(self.sea.estimated)

    @property
    def covered_share(self) -> float | None:
        """The share of the time that wave files cover; None if there are none."""
        return None if self.sea.covered is None else self.track.time_share(self.sea.covered)

    @property
    def ice_share(self) -> float:
        """The share of the time spent where there may be ice in that season."""
        return self.track.time_share(self.sea.ice)

    def detail(self, name: str) -> DetailResult:
        """Return the result of the detail with this name."""
        return self.details[self.ship.details.index(self.ship.detail(name))]

    def design_days(self, damage: float) -> float:
        """Return the days of design life that use up as much of the fatigue life as this damage."""
        return damage * self.ship.design_life_years * DAYS_PER_YEAR
