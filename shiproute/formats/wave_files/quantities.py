"""What a variable of a wave file may hold."""

from enum import Enum
from typing import NamedTuple

from shiproute.waves.period_kinds import PeriodKind, convert_period_s


class Quantity(Enum):
    """Periods and directions come in the order in which they are preferred."""

    HS = "significant height"
    PEAK_PERIOD = "peak period"
    ENERGY_PERIOD = "energy period Tm-10"
    MEAN_PERIOD = "mean period Tm01"
    ZERO_CROSSING_PERIOD = "zero-crossing period Tm02"
    DIRECTION = "mean direction"
    PEAK_DIRECTION = "peak direction"


PERIOD_KINDS = {
    Quantity.PEAK_PERIOD: PeriodKind.PEAK,
    Quantity.ENERGY_PERIOD: PeriodKind.ENERGY,
    Quantity.MEAN_PERIOD: PeriodKind.MEAN,
    Quantity.ZERO_CROSSING_PERIOD: PeriodKind.ZERO_CROSSING,
}
PEAK_OVER_PERIOD = {each: float(convert_period_s(1, kind, PeriodKind.PEAK)) for each, kind in PERIOD_KINDS.items()}
"""Tp over each kind of period, in a Pierson-Moskowitz spectrum."""
DIRECTIONS = (Quantity.DIRECTION, Quantity.PEAK_DIRECTION)

WHOLE_SEA, WIND_SEA, ALL_SWELL = "", "wind sea", "swell"
SWELLS = ("swell 1", "swell 2", "swell 3")


class Meaning(NamedTuple):
    """`system` is the part of the sea that is meant. `towards` marks a direction "to", which must be turned."""

    quantity: Quantity
    system: str = WHOLE_SEA
    towards: bool = False
