"""How the numbers of an RAO file are to be understood."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from enum import StrEnum
from typing import Any

from shiproute.base.errors import InputError, require_within
from shiproute.formats.numbers import parse_number
from shiproute.formats.rao.choices import (
    CHOICES,
    AngleUnit,
    Axes,
    FrequencyAxis,
    LoadUnit,
    PhaseSense,
    RotationUnit,
    Side,
    SpeedUnit,
    StressUnit,
)
from shiproute.formats.rao.units import UNIT_FIELDS, value_unit
from shiproute.formats.text import clean_name, quoted
from shiproute.geo.route import MAX_SPEED_KN
from shiproute.ship.rao import Quantity

RANGES = {"speed_kn": (0, MAX_SPEED_KN), "length_scale_m": (0.001, 1000), "neutral_axis_m": (-50, 50)}
_ENUMS: dict[str, type[StrEnum]] = {**CHOICES, "quantity": Quantity}
_SYNONYMS = {"degrees": "deg", "radians": "rad", "s": "period", "knots": "kn", "leads": "lead", "lags": "lag"}


@dataclass(frozen=True)
class Conventions:
    """Correct them with `dataclasses.replace`; text such as "Hz" or "kNm" serves for the enums.

    A field has no effect on a file that does not need it: `speed_kn` is for files that give no speed, and
    `quantity` for responses that a file does not name. `confirmed` lists the fields that the user vouches
    for, which are then no assumptions.
    """

    head_sea_deg: int = 180
    side_at_90: Side = Side.STARBOARD
    heading_unit: AngleUnit = AngleUnit.DEGREES
    frequency_axis: FrequencyAxis = FrequencyAxis.RAD_S
    quantity: Quantity = Quantity.OTHER
    rotation_unit: RotationUnit = RotationUnit.RADIANS
    load_unit: LoadUnit = LoadUnit.N
    stress_unit: StressUnit = StressUnit.MPA
    phase_sense: PhaseSense = PhaseSense.LEAD
    phase_unit: AngleUnit = AngleUnit.DEGREES
    axes: Axes = Axes.FORWARD_PORT_UP
    speed_kn: float = 0.0
    speed_unit: SpeedUnit = SpeedUnit.KNOTS
    length_scale_m: float = 1.0
    neutral_axis_m: float = 0.0
    name: str = ""
    confirmed: frozenset[str] = frozenset()

    def __post_init__(self) -> None:
        for field, kind in _ENUMS.items():
            object.__setattr__(self, field, _member(field, kind, getattr(self, field)))
        for field, (low, high) in RANGES.items():
            object.__setattr__(self, field, _number(field, getattr(self, field)))
            require_within(field, getattr(self, field), low, high)
        if (head_sea_deg := _number("head_sea_deg", self.head_sea_deg)) not in (0, 180):
            raise InputError(f"head_sea_deg is {head_sea_deg:g}, but must be 0 or 180.")
        object.__setattr__(self, "head_sea_deg", int(head_sea_deg))
        object.__setattr__(self, "name", clean_name(str(self.name))[:100])

    def corrected(self, **corrections: Any) -> "Conventions":
        """Return these conventions with some fields set and confirmed."""
        named = by_field(corrections)
        return replace(self, **named, confirmed=self.confirmed | set(named))


FIELDS = tuple(field.name for field in fields(Conventions) if field.name != "confirmed")


def by_field(corrections: Mapping[str, Any]) -> dict[str, Any]:
    """Return corrections without those that are None. `unit`, or a list of them, goes to its own field."""
    named = {field: value for field, value in corrections.items() if value is not None}
    units = named.pop("unit", [])
    for text in [units] if isinstance(units, str) else units:
        if (unit := value_unit(text)) is None:
            known = ", ".join(each for kind in UNIT_FIELDS for each in kind)
            raise InputError(f"the unit {quoted(text)} is not one of {known}.")
        named[UNIT_FIELDS[type(unit)]] = unit
    if unknown := [field for field in named if field not in FIELDS]:
        raise InputError(f"{quoted(unknown[0])} is no convention. They are: unit, {', '.join(FIELDS)}.")
    return named


def _number(field: str, value: Any) -> float:
    try:
        return parse_number(value) if isinstance(value, str) else float(value)
    except (TypeError, ValueError) as error:
        raise InputError(f"{field} is {quoted(str(value))}, but must be a number.") from error


def _member(field: str, kind: type[StrEnum], value: object) -> StrEnum:
    if isinstance(value, kind):
        return value
    if kind in UNIT_FIELDS and isinstance(unit := value_unit(str(value)), kind):
        return unit
    text = str(value).strip().casefold().replace("_", "-").replace(" ", "-")
    for member in kind:
        if member.casefold().replace(" ", "-") == _SYNONYMS.get(text, text):
            return member
    raise InputError(f"{field} is {quoted(str(value))}, but must be one of: {', '.join(kind)}.")
