"""A trade to a detail's fatigue life, its safety index and their uncertainty."""

from dataclasses import dataclass, field

import numpy as np

from shiproute.base.errors import InputError, require_within
from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.fatigue.safety import SafetyCurve
from shiproute.fatigue.safety_settings import SafetySettings
from shiproute.fatigue.safety_text import years_text
from shiproute.ship.detail_model import model_detail
from shiproute.ship.ship import Ship
from shiproute.voyage.lifetime.budget import Budget, age_at_damage, uncertainty_budget
from shiproute.voyage.lifetime.cautions import trade_warnings
from shiproute.voyage.lifetime.exposure import TradeYear
from shiproute.voyage.lifetime.factors import Factors
from shiproute.voyage.lifetime.loading_cycles import loading_ranges_mpa
from shiproute.voyage.lifetime.wave_damage import WaveDamage, wave_damage
from shiproute.voyage.trade import MAX_DESIGN_FATIGUE_FACTOR, MAX_PORT_RANGE_MPA, MAX_USED_DAMAGE, MAX_YEARS

# Twice the yield stress of mild steel: past it the hot spot yields in every cycle.
_PLASTIC_RANGE_MPA = 470.0
_LITTLE_USED = 0.25


@dataclass(frozen=True)
class LifeAssumptions:
    """What a fatigue life rests on besides the trade. The ship is `age_years` old, and has `used_damage`.

    Without any, it has always sailed the trade. `port_range_mpa` is a hot-spot stress cycle in every port stay,
    beyond the change of loading condition.
    """

    design_fatigue_factor: float = 1.0
    age_years: float = 0.0
    used_damage: float = 0.0
    port_range_mpa: float = 0.0
    safety: SafetySettings = field(default_factory=SafetySettings)
    factors: Factors = field(default_factory=Factors)

    def __post_init__(self) -> None:
        require_within("design_fatigue_factor", self.design_fatigue_factor, 1, MAX_DESIGN_FATIGUE_FACTOR)
        require_within("age_years", self.age_years, 0, MAX_YEARS)
        require_within("used_damage", self.used_damage, 0, MAX_USED_DAMAGE)
        require_within("port_range_mpa", self.port_range_mpa, 0, MAX_PORT_RANGE_MPA)

    @property
    def start_years(self) -> float:
        """The age from which the trade is sailed."""
        return self.age_years if self.used_damage else 0.0

    def life_years(self, damage_per_year: float, factored: bool = True) -> float:
        """Return the age at which the damage, times the design fatigue factor if `factored`, reaches 1."""
        limit = np.array(1 / self.design_fatigue_factor if factored else 1.0)
        return float(age_at_damage(limit, np.array(damage_per_year), self.used_damage, self.start_years))

    def safety_curve(self, ship: Ship, detail: str | None, damage_per_year: float, variance: float = 0) -> SafetyCurve:
        """Return the index of a detail whose years do this damage, with this variance each."""
        return SafetyCurve(
            damage_per_year,
            variance / damage_per_year**2 if variance else 0.0,
            curve_kind=self.safety.kind_of(ship.detail(detail).sn_curve),
            settings=self.safety,
            used_damage=self.used_damage,
            age_years=self.start_years,
        )


@dataclass(frozen=True, eq=False)
class LifeResult:
    """One detail on one trade. Years are the ship's age, and damage is the Miner sum on the detail's own curve."""

    year: TradeYear
    detail: str
    design_life_years: float
    assumptions: LifeAssumptions
    waves: WaveDamage = field(repr=False)
    loading_ranges_mpa: tuple[float, ...]
    loading_damage_per_year: float
    safety: SafetyCurve
    budget: Budget = field(repr=False)
    warnings: tuple[str, ...]

    @property
    def damage_per_year(self) -> float:
        return self.waves.damage + self.loading_damage_per_year

    @property
    def fatigue_life_years(self) -> float:
        """The age at which the damage times the design fatigue factor reaches 1."""
        return self.assumptions.life_years(self.damage_per_year)

    @property
    def unfactored_life_years(self) -> float:
        return self.assumptions.life_years(self.damage_per_year, factored=False)

    @property
    def design_life_damage(self) -> float:
        return self.safety.damage_at(self.design_life_years)


def assess_life(
    year: TradeYear,
    ship: Ship,
    detail: str | None = None,
    assumptions: LifeAssumptions | None = None,
    *,
    seed: int = 0,
    checkpoint: Checkpoint = no_checkpoint,
) -> LifeResult:
    """Return how long a detail lasts if every year is like this one; without a name, the first detail."""
    waves = wave_damage(year, ship, detail, checkpoint)
    return life_from_damage(year, ship, ship.detail(detail).name, waves, assumptions or LifeAssumptions(), seed)


def life_from_damage(
    year: TradeYear,
    ship: Ship,
    detail: str,
    waves: WaveDamage,
    assumptions: LifeAssumptions,
    seed: int,
    more_warnings: tuple[str, ...] = (),
) -> LifeResult:
    """The quick part of `assess_life`, for when only the assumptions have changed."""
    if not waves.damage > 1e-100:
        raise InputError(f'the waves do the detail "{detail}" no damage, so it has no fatigue life.')
    if seed < 0:
        raise InputError(f"the seed is {seed}, but must not be negative.")
    curve = model_detail(ship, detail).sn_curve
    ranges_mpa = loading_ranges_mpa(year, ship, detail, assumptions.port_range_mpa)
    loading_damage = year.round_trips * sum(each**curve.m for each in ranges_mpa) / 10**curve.log_a
    safety = assumptions.safety_curve(ship, detail, waves.damage + loading_damage, waves.variance)
    warnings = [*trade_warnings(year, ship, detail, waves), *more_warnings]
    if max(ranges_mpa, default=0) > _PLASTIC_RANGE_MPA:
        warnings.append(
            f"A loading cycle passes {_PLASTIC_RANGE_MPA:g} MPa, so the hot spot may yield in every round trip. "
            "The S-N curve does not cover that low-cycle fatigue."
        )
    if assumptions.age_years and not assumptions.used_damage:
        warnings.append(
            "The ship is not new, and no damage is carried in, so it is taken to have always sailed this trade."
        )
    elif (worth_years := assumptions.used_damage / safety.damage) < _LITTLE_USED * assumptions.age_years:
        warnings.append(
            f"The ship is {assumptions.age_years:g} years old, but the damage carried in is only what this trade does "
            f"in {years_text(worth_years, 2)}. Is some of its past left out?"
        )
    if assumptions.used_damage and not assumptions.age_years:
        warnings.append("Damage is carried in but the ship's age is 0, so the years count from now.")
    return LifeResult(
        year=year,
        detail=detail,
        design_life_years=ship.design_life_years,
        assumptions=assumptions,
        waves=waves,
        loading_ranges_mpa=ranges_mpa,
        loading_damage_per_year=loading_damage,
        safety=safety,
        budget=uncertainty_budget(waves, loading_damage, curve.m, safety, assumptions.factors, seed),
        warnings=tuple(warnings),
    )
