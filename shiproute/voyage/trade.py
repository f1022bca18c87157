"""The trades that the ship may sail, and what is assumed of them."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from shiproute.base.errors import InputError, require_within
from shiproute.base.wording import unused_name
from shiproute.fatigue.safety_settings import SafetySettings
from shiproute.voyage.lifetime.factors import Factors

MAX_TRADES = 30
MAX_LEGS = 60
MAX_PORT_DAYS = 365
MAX_IDLE_DAYS = 360
MAX_YEARS = 200
MAX_USED_DAMAGE = 100
MAX_PORT_RANGE_MPA = 2000
MAX_DESIGN_FATIGUE_FACTOR = 20


@dataclass(frozen=True)
class TradeLeg:
    """One of the project's voyages, by name, and the port stay after it. No `loading` means the voyage's own."""

    voyage: str
    backwards: bool = False
    loading: str | None = None
    port_days: float = 2.0

    def __post_init__(self) -> None:
        require_within("port_days", self.port_days, 0, MAX_PORT_DAYS)

    @property
    def label(self) -> str:
        return f"{self.voyage} (back)" if self.backwards else self.voyage


@dataclass(frozen=True)
class Trade:
    """A round of voyages, repeated through the seasons. `idle_days` a year are lost to docking and lay-up."""

    name: str
    legs: tuple[TradeLeg, ...] = ()
    idle_days: float = 0.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "legs", tuple(self.legs))
        if not self.name.strip():
            raise InputError("a trade needs a name.")
        require_within("the number of voyages in a trade", len(self.legs), 0, MAX_LEGS)
        require_within("idle_days", self.idle_days, 0, MAX_IDLE_DAYS)


@dataclass(frozen=True)
class DetailEntry:
    """What is typed for one detail: the damage that it has taken, and a stress cycle in every port stay."""

    detail: str
    used_damage: float = 0.0
    port_range_mpa: float = 0.0

    def __post_init__(self) -> None:
        require_within("used_damage", self.used_damage, 0, MAX_USED_DAMAGE)
        require_within("port_range_mpa", self.port_range_mpa, 0, MAX_PORT_RANGE_MPA)


@dataclass(frozen=True)
class LifetimeStudy:
    """The trades to compare. `selected` is the index of the one that the window shows.

    The ship is `age_years` old. Its damage so far is the sum of what is typed in `entries`, of the voyages named in
    `past_voyages` and, with `counts_measured`, of what was measured. With `takes_found_factors`, what the
    measurements have found replaces the typed `factors`. `measured_years` is the time that the measured voyages
    took, port stays included; without it, their dates tell.
    """

    trades: tuple[Trade, ...] = ()
    selected: int = 0
    design_fatigue_factor: float = 1.0
    age_years: float = 0.0
    entries: tuple[DetailEntry, ...] = ()
    past_voyages: tuple[str, ...] = ()
    counts_measured: bool = False
    takes_found_factors: bool = False
    measured_years: float | None = None
    safety: SafetySettings = field(default_factory=SafetySettings)
    factors: Factors = field(default_factory=Factors)

    def __post_init__(self) -> None:
        for name in ("trades", "entries", "past_voyages"):
            object.__setattr__(self, name, tuple(getattr(self, name)))
        require_within("the number of trades", len(self.trades), 0, MAX_TRADES)
        require_within("design_fatigue_factor", self.design_fatigue_factor, 1, MAX_DESIGN_FATIGUE_FACTOR)
        require_within("age_years", self.age_years, 0, MAX_YEARS)
        if self.measured_years is not None:
            require_within("measured_years", self.measured_years, 0.001, MAX_YEARS)
        if not 0 <= self.selected < max(len(self.trades), 1):
            raise InputError("the selected trade is not one of the project's.")
        for what, names in (
            ("two trades are named", [trade.name for trade in self.trades]),
            ("two entries are for the detail", [entry.detail for entry in self.entries]),
        ):
            if len(set(names)) < len(names):
                raise InputError(f'{what} "{max(names, key=names.count)}".')

    @property
    def trade(self) -> Trade | None:
        return self.trades[self.selected] if self.trades else None

    def entry(self, detail: str) -> DetailEntry:
        return next((entry for entry in self.entries if entry.detail == detail), DetailEntry(detail))

    def with_entry(self, entry: DetailEntry) -> "LifetimeStudy":
        by_detail = {each.detail: each for each in (*self.entries, entry)}
        return replace(self, entries=tuple(each for each in by_detail.values() if each != DetailEntry(each.detail)))

    def with_trade(self, trade: Trade) -> "LifetimeStudy":
        """Return the study with the selected trade replaced."""
        return replace(self, trades=(*self.trades[: self.selected], trade, *self.trades[self.selected + 1 :]))

    def adding(self, trade: Trade) -> "LifetimeStudy":
        """Return the study with one more trade, selected and with a name of its own."""
        named = replace(trade, name=unused_name(trade.name, [other.name for other in self.trades]))
        return replace(self, trades=(*self.trades, named), selected=len(self.trades))

    def without_selected(self) -> "LifetimeStudy":
        rest = self.trades[: self.selected] + self.trades[self.selected + 1 :]
        return replace(self, trades=rest, selected=max(min(self.selected, len(rest) - 1), 0))

    def with_voyage_renamed(self, old: str, new: str) -> "LifetimeStudy":
        renamed = self._with_legs(lambda leg: replace(leg, voyage=new) if leg.voyage == old else leg)
        return replace(renamed, past_voyages=tuple(new if name == old else name for name in self.past_voyages))

    def with_loadings(self, names: Mapping[str, str]) -> "LifetimeStudy":
        """Return the study with loading conditions renamed. A leg whose own is gone takes its voyage's."""
        return self._with_legs(lambda leg: replace(leg, loading=names.get(leg.loading or "")))

    def with_detail_renamed(self, old: str, new: str) -> "LifetimeStudy":
        if old == new:
            return self
        kept = replace(self, entries=tuple(entry for entry in self.entries if entry.detail != old))
        return kept.with_entry(replace(self.entry(old), detail=new))

    def _with_legs(self, change: Callable[[TradeLeg], TradeLeg]) -> "LifetimeStudy":
        return replace(self, trades=tuple(replace(trade, legs=tuple(map(change, trade.legs))) for trade in self.trades))
