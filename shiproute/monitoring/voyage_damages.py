"""Damage measured over whole voyages, as a hull-monitoring system or a report lists it."""

import math
from dataclasses import dataclass
from datetime import datetime

from shiproute.base.errors import InputError
from shiproute.geo.route import checked_utc


@dataclass(frozen=True)
class VoyageDamage:
    """One voyage's pseudo damage (Σ range^m, in MPa^m), its Miner sum, or both.

    Voyages of one `group` are alike, such as the westbound ones of winter.
    """

    pseudo_damage: float | None = None
    damage: float | None = None
    group: str = ""
    name: str = ""
    date: datetime | None = None

    def __post_init__(self) -> None:
        if self.pseudo_damage is None and self.damage is None:
            raise InputError("the voyage's damage is missing.")
        for value in (self.pseudo_damage, self.damage):
            if value is not None and not 0 <= value < 1e100:
                raise InputError(f"a damage of {value:g} is not possible.")
        if self.date is not None:
            object.__setattr__(self, "date", checked_utc(self.date))

    def pseudo_damage_for(self, log_a: float) -> float:
        """Return the pseudo damage; if only the Miner sum is known, by an S-N curve of one slope with this log a."""
        return self.pseudo_damage if self.pseudo_damage is not None else (self.damage or 0.0) * math.pow(10, log_a)

    def damage_for(self, log_a: float) -> float:
        """Return the Miner sum; if only the pseudo damage is known, by an S-N curve of one slope with this log a."""
        return self.damage if self.damage is not None else (self.pseudo_damage or 0.0) / math.pow(10, log_a)


@dataclass(frozen=True)
class VoyageDamages:
    """The voyages of a table. `column` is the title that their damage stood under."""

    voyages: tuple[VoyageDamage, ...]
    source: str = ""
    column: str = ""
    warnings: tuple[str, ...] = ()
