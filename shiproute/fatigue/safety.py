"""Cornell's safety index against a fatigue crack, after Mao, Rychlik and Storhaug (2008).

    I(T) = −log₁₀ D(T) / √(Var a + Var e + Var ẽ + CoV(D(T))²)        P_f = 1 − Φ(I)

D is the expected Miner sum on the mean S-N curve. With one slope, −log₁₀ D = log a − log₁₀ (pseudo damage).
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from statistics import fmean, variance

import numpy as np

from shiproute.base.errors import InputError, require_within
from shiproute.base.wording import significant
from shiproute.fatigue.safety_settings import CurveKind, SafetySettings

PAPER_LOG_A = 12.76
LONGEST_YEARS = 10_000.0
SHORTEST_YEARS = 0.001
_FEW_VOYAGES = 5


def failure_probability(safety_index: float) -> float:
    """Return 1 − Φ(I): the nominal probability of a crack."""
    return math.erfc(safety_index / math.sqrt(2)) / 2


@dataclass(frozen=True)
class SafetyCurve:
    """The index against the ship's age. A period of `period_years` does `damage`, with the squared CoV `cov2`.

    If that period was `measured`, it is the ship's first, and the doubt lies in extrapolating it. Otherwise it
    is predicted, and repeats from `age_years` on, when `used_damage` has been done.
    """

    damage: float
    cov2: float
    period_years: float = 1.0
    measured: bool = False
    curve_kind: CurveKind = CurveKind.MEAN
    settings: SafetySettings = field(default_factory=SafetySettings)
    used_damage: float = 0.0
    age_years: float = 0.0
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        require_within("the period in years", self.period_years, SHORTEST_YEARS, LONGEST_YEARS)
        if not 0 < self.damage < math.inf:
            raise InputError(f"the damage is {self.damage:g}, which gives no safety index.")

    def damage_at(self, years: float) -> float:
        """Return the expected Miner sum at this age, on the S-N curve as given."""
        if years <= self.age_years and self.used_damage:
            return self.used_damage * years / self.age_years
        return self.used_damage + self.damage * max(years - self.age_years, 0) / self.period_years

    def index(self, years: float) -> float:
        """Return the safety index at this age. It is infinite while no damage has been done."""
        require_within("the number of years", years, SHORTEST_YEARS, LONGEST_YEARS)
        if not (damage := self.damage_at(years)):
            return math.inf
        if self.measured:
            # The paper's K = (T − T₀)/T. Within the period only the total is known, which gives (T₀ − T)/T.
            cov2 = self.cov2 * abs(years - self.period_years) / years
        else:
            cov2 = self.cov2 * (self.damage / damage) ** 2 * max(years - self.age_years, 0) / self.period_years
        margin = self.settings.log_margin(self.curve_kind) - math.log10(damage)
        return margin / math.sqrt(self.settings.variance + cov2)

    def failure_probability(self, years: float) -> float:
        return failure_probability(self.index(years))

    def years_to_target(self) -> float:
        """Return the age from which the index stays below the target: 0 if always, infinite if never."""
        # Searched from the far end, because over a few days the weather's CoV alone pulls the index down.
        target, ages = self.settings.target_index, np.geomspace(LONGEST_YEARS, SHORTEST_YEARS, 141)
        safe = next((place for place, age in enumerate(ages) if self.index(float(age)) >= target), None)
        if not safe:
            return 0.0 if safe is None else math.inf
        low, high = float(ages[safe]), float(ages[safe - 1])
        for _ in range(40):
            middle = (low + high) / 2
            low, high = (middle, high) if self.index(middle) >= target else (low, middle)
        return low

    @property
    def curve_sentence(self) -> str:
        """Which kind of S-N curve the index was given, and what follows from it."""
        if self.curve_kind is CurveKind.DESIGN:
            margin = self.settings.log_margin(self.curve_kind)
            return (
                "The index was given a design S-N curve, and takes the mean curve to lie two standard deviations "
                f"above it ({significant(10**margin)} times the life)."
            )
        return "The index was given a mean S-N curve. If the curve is a design curve, the true index is higher."


def measured_safety(
    pseudo_damages: Sequence[float],
    period_years: float,
    groups: Sequence[str] | None = None,
    *,
    log_a: float = PAPER_LOG_A,
    settings: SafetySettings | None = None,
) -> SafetyCurve:
    """Return the index of a ship that goes on as on these voyages, which took `period_years` with their port stays.

    Voyages of one group are alike. The period's variance is the sum over groups of n times the sample variance.
    """
    settings = settings or SafetySettings()
    require_within("log a", log_a, 5, 40)
    if groups is not None and len(groups) != len(pseudo_damages):
        raise InputError(f"there are {len(pseudo_damages)} voyages, but {len(groups)} group names.")
    if not all(0 <= value < 1e100 for value in pseudo_damages):
        raise InputError("a voyage's pseudo damage is negative, or not a number.")
    if not (total := math.fsum(pseudo_damages)):
        raise InputError("the measured voyages did no damage, so they give no safety index.")
    shares: dict[str, list[float]] = {}
    for place, value in enumerate(pseudo_damages):
        shares.setdefault("" if groups is None else groups[place], []).append(float(value) / total)
    cov2, warnings = _variance_of_total(shares)
    if period_years < 0.95:
        warnings.append("The voyages cover less than a year, so the seasons that they lack are taken to be the same.")
    kind = settings.curve_kind or CurveKind.MEAN
    return SafetyCurve(total / 10**log_a, cov2, period_years, True, kind, settings, warnings=tuple(warnings))


def _variance_of_total(by_group: dict[str, list[float]]) -> tuple[float, list[str]]:
    every = [value for values in by_group.values() for value in values]
    if len(every) == 1:
        return 0.0, ["One voyage shows nothing of the weather's scatter, so the index leaves it out."]
    warnings = [f"The weather's scatter rests on only {len(every)} voyages."] if len(every) < _FEW_VOYAGES else []
    several = [values for values in by_group.values() if len(values) > 1 and any(values)]
    if not several:
        return len(every) * variance(every), [*warnings, "No group has two voyages, so all are taken as one group."]
    total = sum(len(values) * variance(values) for values in several)
    if alone := {name: values[0] for name, values in by_group.items() if len(values) == 1}:
        cov2 = fmean([variance(each) / fmean(each) ** 2 for each in several], [len(each) - 1 for each in several])
        total += cov2 * sum(value**2 for value in alone.values())
        names = ", ".join(f'"{name}"' for name in list(alone)[:5])
        warnings.append(f"A group of one voyage ({names}) has no scatter of its own, and is given that of the others.")
    return total, warnings
