"""What a search answers: the routes on which no time can be saved without more damage."""

from dataclasses import dataclass, field
from datetime import datetime

from shiproute.base.wording import duration_text, significant
from shiproute.geo.route import Route, checked_utc
from shiproute.voyage.results import VoyageResult

_ON_TIME_H = 1e-6


@dataclass(frozen=True, eq=False)
class RouteOption:
    """One point of the front, assessed without simulation. `damage` is the expected damage of the front's detail.

    `delay_h` and `saving`, a share of the damage, count from the route as planned; either may be negative.
    """

    result: VoyageResult = field(repr=False)
    damage: float
    delay_h: float
    saving: float
    is_baseline: bool = False

    @property
    def route(self) -> Route:
        return self.result.route

    @property
    def duration_h(self) -> float:
        return self.result.duration_h

    @property
    def trade(self) -> str:
        """One sentence on what the option costs and gains."""
        if self.is_baseline:
            return "This is the route as planned."
        time = f"{duration_text(abs(self.delay_h))} {'longer' if self.delay_h > 0 else 'less'}"
        damage = f"{significant(100 * abs(self.saving), 2)} % {'less' if self.saving > 0 else 'more'}"
        return (
            f"It takes {'as long as' if abs(self.delay_h) < 1 / 120 else time + ' than'} the route as planned, "
            f"and does {'the same' if abs(self.saving) < 5e-4 else damage} damage."
        )


@dataclass(frozen=True, eq=False)
class Front:
    """`options` run from the quickest to the gentlest, and there is at least one.

    `baseline` is the route as planned. It is among the options if it meets the limits and nothing beats it;
    `baseline_faults` says, a phrase each, which limits it breaks. `allowed_h` is the longest passage allowed.
    """

    baseline: VoyageResult = field(repr=False)
    detail: str
    options: tuple[RouteOption, ...]
    allowed_h: float
    searched_speed: bool
    baseline_faults: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def baseline_damage(self) -> float:
        return self.baseline.detail(self.detail).damage.mean

    @property
    def best(self) -> RouteOption | None:
        """The option of least damage that arrives in time. None if even the quickest is late; a warning says so."""
        return self._best_in(self.allowed_h)

    def best_within(self, delay_percent: float) -> RouteOption | None:
        """Return the option of least damage that takes at most so much longer than the route as planned."""
        return self._best_in(self.baseline.duration_h * (1 + delay_percent / 100))

    def best_by(self, arrival: datetime) -> RouteOption | None:
        """Return the option of least damage that arrives by this time."""
        return self._best_in((checked_utc(arrival) - self.baseline.departure).total_seconds() / 3600)

    def _best_in(self, duration_h: float) -> RouteOption | None:
        return next((each for each in reversed(self.options) if each.duration_h <= duration_h + _ON_TIME_H), None)
