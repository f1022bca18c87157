"""How sure the fatigue life is: every source of doubt drawn together, and each on its own."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from statistics import NormalDist

import numpy as np

from shiproute.base.units import Array
from shiproute.fatigue.safety import SafetyCurve
from shiproute.voyage.lifetime.factors import (
    FACTOR_NAMES,
    MIN_MEAN,
    STRESS_SHORTFALL_SIGMA,
    VIBRATION_STD,
    Factor,
    Factors,
)
from shiproute.voyage.lifetime.wave_damage import HS_BINS, WaveDamage

SAMPLES = 20_000
WEATHER, SN_CURVE = "weather", "sn_curve"


@dataclass(frozen=True)
class Doubt:
    """One source of doubt: the 5 and 95 % points of the life when it alone varies, and its share of the spread.

    `name` is "weather", "sn_curve" or a field of `Factors`. `factor` is what it multiplies stress or damage by.
    """

    name: str
    factor: Factor | None
    p05_years: float
    p95_years: float
    share: float


@dataclass(frozen=True, eq=False)
class Budget:
    """The ship's age at the first crack, with no design fatigue factor. `doubts` has the largest first."""

    p05_years: float
    p50_years: float
    p95_years: float
    central_years: float
    doubts: tuple[Doubt, ...]
    life_samples_years: Array = field(repr=False)

    def chance_within(self, years: float) -> float:
        """Return the chance of a crack by this age."""
        return float(np.mean(self.life_samples_years <= years))

    def doubt(self, name: str) -> Doubt:
        return next(doubt for doubt in self.doubts if doubt.name == name)


def age_at_damage(limit: Array, per_year: Array, used_damage: float, age_years: float) -> Array:
    """Return the age at which the damage reaches a limit. What is already used is taken to have grown steadily."""
    earlier = age_years * limit / max(used_damage, 1e-300)
    return np.where(limit < used_damage, earlier, age_years + (limit - used_damage) / per_year)


def vibration_by_hs(waves: WaveDamage) -> Factor:
    """Return Hageman's α_HF, whose mean is 1 + 0.01 max(Hs, 3), averaged over the damage."""
    hs_m = np.maximum(np.arange(HS_BINS) + 0.5, 3)
    return Factor(1 + 0.01 * float(np.average(hs_m, weights=waves.by_hs)), VIBRATION_STD)


def uncertainty_budget(
    waves: WaveDamage, loading_damage: float, m: float, safety: SafetyCurve, factors: Factors, seed: int = 0
) -> Budget:
    """Return the distribution of life under D = α_OC α_ST α_HF (tool accuracy) D_waves(α_HS) + α_LS^m D_loading.

    `safety` gives the S-N curve's kind and scatter, and the damage already used. The factors take the place of
    its variance of the model's error.
    """
    laws = {name: getattr(factors, name) or vibration_by_hs(waves) for name in FACTOR_NAMES}
    names, settings = (WEATHER, SN_CURVE, *FACTOR_NAMES), safety.settings
    scores = np.random.default_rng(seed).permuted(np.tile(_even_scores(), (len(names), 1)), axis=1)
    drawn = {WEATHER: scores[0], SN_CURVE: math.sqrt(settings.curve_variance + settings.scatter_variance) * scores[1]}
    drawn |= {name: _draw(name, laws[name], row) for name, row in zip(FACTOR_NAMES, scores[2:], strict=True)}
    central = {name: np.array([laws[name].mean if name in laws else 0.0]) for name in names}

    def limit_and_rate(values: Mapping[str, Array]) -> tuple[Array, Array]:
        limit = 10 ** (settings.log_margin(safety.curve_kind) + values[SN_CURVE])
        on_damage = values["spectra"] * values["operation"] * values["vibration"] * values["tool_accuracy"]
        by_waves = on_damage * waves.with_stress_times(values["stress"])
        by_loading = loading_damage * values["loading_stress"] ** m
        # The longer the detail has left, the more the weather averages out.
        years_left = np.maximum((limit - safety.used_damage) / (by_waves + by_loading), 0.1)
        sigma = np.sqrt(np.log1p(waves.variance / waves.damage**2 / years_left))
        return limit, by_waves * np.exp(sigma * values[WEATHER] - sigma**2 / 2) + by_loading

    def life_years(values: Mapping[str, Array], age_years: float = safety.age_years) -> Array:
        return age_at_damage(*limit_and_rate(values), safety.used_damage, age_years)

    # Damage carried in at the age of 0 leaves lives of 0, which have no logarithm. It counts for the years it is worth.
    worth_years = safety.age_years or safety.used_damage / safety.damage
    ranges, weights = {}, {}
    for name in names:
        alone = central | {name: drawn[name]}
        ranges[name] = np.quantile(life_years(alone), [0.05, 0.95])
        # From the 5 and 95 % points, since a variance would hang on the far tail of α_HS.
        low, high = np.quantile(life_years(alone, worth_years), [0.05, 0.95])
        weights[name] = math.log(high / low) ** 2
    total = sum(weights.values()) or 1.0
    doubts = tuple(
        Doubt(name, laws.get(name), float(ranges[name][0]), float(ranges[name][1]), weights[name] / total)
        for name in sorted(names, key=lambda name: -weights[name])
    )
    samples = life_years(drawn)
    p05, p50, p95 = map(float, np.quantile(samples, [0.05, 0.5, 0.95]))
    return Budget(p05, p50, p95, float(life_years(central)[0]), doubts, samples)


@cache
def _even_scores() -> Array:
    """Return Gaussian scores of equal probability. Shuffled for each source, they are a Latin hypercube."""
    return np.array([NormalDist().inv_cdf((rank + 0.5) / SAMPLES) for rank in range(SAMPLES)])


def _draw(name: str, factor: Factor, scores: Array) -> Array:
    """Return the factor at standard scores. Each keeps the shape of Hageman's law, whatever its mean and spread."""
    if name in ("tool_accuracy", "loading_stress"):
        sigma = math.sqrt(math.log1p((factor.std / factor.mean) ** 2))
        return factor.mean * np.exp(sigma * scores - sigma**2 / 2)
    if name == "stress":  # A constant less a lognormal.
        sigma = STRESS_SHORTFALL_SIGMA
        scores = -np.expm1(sigma * scores - sigma**2 / 2) / math.sqrt(math.expm1(sigma**2))
    return np.maximum(factor.mean + factor.std * scores, MIN_MEAN * factor.mean)
