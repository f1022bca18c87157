"""The wave statistics that long-term loads are compared for, and how a ship is taken to sail in them."""

from dataclasses import dataclass, field, replace
from enum import StrEnum

from shiproute.base.errors import InputError, require_one_of, require_within
from shiproute.base.wording import unused_name
from shiproute.geo.route import MAX_SPEED_KN
from shiproute.waves.scatter import STANDARD_NAMES, ScatterDiagram, standard_diagram

MAX_DIAGRAMS = 50
OBSERVED_HS_M = 19.0
"""The top of the highest class that IACS Rec. 34 rev. 2 has any sea state in."""


class Headings(StrEnum):
    """From where the waves meet the ship."""

    ALL = "all"
    HEAD = "head"
    SHARES = "shares"


@dataclass(frozen=True)
class Operation:
    """What a scatter diagram does not say. No `speed_kn` means the service speed.

    With `Headings.SHARES`, the waves come from within 45° of the bow for `head_share` of the time, from within 45° of
    the stern for `following_share`, and from the sides for the rest.
    """

    speed_kn: float | None = None
    at_sea: float = 0.85
    headings: Headings = Headings.ALL
    head_share: float = 0.25
    following_share: float = 0.25

    def __post_init__(self) -> None:
        object.__setattr__(self, "headings", require_one_of("headings", self.headings, Headings))
        require_within("speed_kn", self.speed_kn or 0, 0, MAX_SPEED_KN)
        require_within("the time at sea, in %,", 100 * self.at_sea, 1, 100)
        for share in (self.head_share, self.following_share):
            require_within("a share of the headings, in %,", 100 * share, 0, 100)
        if self.head_share + self.following_share > 1 + 1e-9:
            raise InputError("head and following seas add up to more than 100 %.")


@dataclass(frozen=True)
class AreaMix:
    """Diagrams by name, each with the ship's time in it. The times count only against each other."""

    name: str
    shares: tuple[tuple[str, float], ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "shares", tuple((name, float(share)) for name, share in self.shares))
        if not self.name.strip():
            raise InputError("a mix of areas needs a name.")
        require_within("the number of areas in a mix", len(self.shares), 1, MAX_DIAGRAMS)
        for name, share in self.shares:
            require_within(f'the share of "{name}"', share, 1e-6, 1e6)


@dataclass(frozen=True)
class LongTermSettings:
    """`chosen` names what is set beside the trade: standard diagrams, the user's `diagrams`, and `mixes` of those."""

    chosen: tuple[str, ...] = (STANDARD_NAMES["rec34-rev1"], STANDARD_NAMES["rec34-rev2"])
    diagrams: tuple[ScatterDiagram, ...] = ()
    mixes: tuple[AreaMix, ...] = ()
    operation: Operation = field(default_factory=Operation)
    observed_hs_m: float = OBSERVED_HS_M

    def __post_init__(self) -> None:
        for key in ("chosen", "diagrams", "mixes"):
            object.__setattr__(self, key, tuple(getattr(self, key)))
        require_within("the number of diagrams and mixes", len(self.diagrams) + len(self.mixes), 0, MAX_DIAGRAMS)
        require_within("observed_hs_m", self.observed_hs_m, 1, 30)
        for names in (self.names, self.chosen):
            if len(set(names)) < len(names):
                raise InputError(f'the name "{max(names[:200], key=names.count)}" is used twice.')
        mixed = {name for mix in self.mixes for name, _ in mix.shares}
        if unknown := (set(self.chosen) - set(self.names)) | (mixed - set(self.diagram_names)):
            raise InputError(f'there is no scatter diagram named "{min(unknown)[:80]}".')

    @property
    def diagram_names(self) -> tuple[str, ...]:
        return (*STANDARD_NAMES.values(), *(diagram.name for diagram in self.diagrams))

    @property
    def names(self) -> tuple[str, ...]:
        """Everything that can be chosen."""
        return (*self.diagram_names, *(mix.name for mix in self.mixes))

    def mix(self, name: str) -> AreaMix | None:
        return next((mix for mix in self.mixes if mix.name == name), None)

    def areas(self, name: str) -> list[tuple[ScatterDiagram, float]]:
        """Return the diagrams that a name stands for, with their shares."""
        own, mix = {diagram.name: diagram for diagram in self.diagrams}, self.mix(name)
        return [
            (own.get(area) or standard_diagram(area), share) for area, share in (mix.shares if mix else [(name, 1)])
        ]

    def choosing(self, name: str, chosen: bool = True) -> "LongTermSettings":
        wanted = {*self.chosen, name} if chosen else set(self.chosen) - {name}
        return replace(self, chosen=tuple(each for each in self.names if each in wanted))

    def adding(self, diagram: ScatterDiagram) -> "LongTermSettings":
        """Return the settings with one more diagram, chosen and with a name of its own."""
        name = unused_name(diagram.name, self.names)
        return replace(self, diagrams=(*self.diagrams, replace(diagram, name=name))).choosing(name)

    def with_mix(self, mix: AreaMix, replacing: str | None = None) -> "LongTermSettings":
        """Return the settings with a mix, chosen and with a name of its own."""
        rest = self.without(replacing) if replacing else self
        name = unused_name(mix.name, rest.names)
        return replace(rest, mixes=(*rest.mixes, replace(mix, name=name))).choosing(name)

    def without(self, name: str) -> "LongTermSettings":
        """Return the settings without one of the user's diagrams or mixes."""
        for mix in self.mixes:
            if name in dict(mix.shares):
                raise InputError(f'"{name}" is part of "{mix.name}". Change or remove that mix first.')
        return replace(
            self.choosing(name, False),
            diagrams=tuple(diagram for diagram in self.diagrams if diagram.name != name),
            mixes=tuple(mix for mix in self.mixes if mix.name != name),
        )
