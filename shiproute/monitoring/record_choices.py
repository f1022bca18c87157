"""What a record's channels are, and what the user says about how to read it. The project stores these."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from shiproute.base.errors import require_within

STEEL_MODULUS_MPA = 206_000.0


class Unit(StrEnum):
    MPA = "MPa"
    MICROSTRAIN = "microstrain"
    OTHER = "other"
    """No stress: a load, a level, a motion. Also a channel whose unit nobody has stated."""


@dataclass(frozen=True)
class Channel:
    """One measured series. Its values stay as the file has them; `scale` times a value is in `unit`."""

    name: str
    unit: Unit = Unit.OTHER
    scf: float = 1.0
    youngs_modulus_mpa: float = STEEL_MODULUS_MPA
    unit_text: str = ""
    """The unit of the values as they stand, for labels. Empty if unknown."""
    scale: float = 1.0

    @property
    def is_stress(self) -> bool:
        return self.unit != Unit.OTHER

    @property
    def factor(self) -> float:
        """What turns a value into hot-spot stress in MPa, SCF included; 1 for a channel that is no stress."""
        if not self.is_stress:
            return 1.0
        return self.scale * self.scf * (self.youngs_modulus_mpa * 1e-6 if self.unit == Unit.MICROSTRAIN else 1.0)


@dataclass(frozen=True)
class ChannelChoice:
    """What the user says of one channel. None leaves it to the record's choices, and then to the file."""

    name: str
    unit: Unit | None = None
    scf: float | None = None
    youngs_modulus_mpa: float | None = None

    def __post_init__(self) -> None:
        _require_material(self.scf, self.youngs_modulus_mpa)


@dataclass(frozen=True)
class RecordChoices:
    """How to read a record, where its files do not say or say wrongly."""

    columns: tuple[str, ...] = ()
    """The channels to read, by name or by number from 1. Empty for all."""
    channels: tuple[ChannelChoice, ...] = ()
    unit: Unit | None = None
    """Of the channels whose file states none."""
    scf: float = 1.0
    youngs_modulus_mpa: float = STEEL_MODULUS_MPA
    time_column: str | None = None
    """None finds it, and "none" says that there is none."""
    rate_hz: float | None = None
    """If given, samples are evenly spaced at this rate, whatever times the file has."""
    start: datetime | None = None
    """The time of the first sample."""
    utc_offset_h: float = 0.0
    """How far timestamps without a zone are ahead of UTC."""
    day_first: bool | None = None
    """Whether 01/02/2024 is in February."""
    group: str | None = None
    """The sheet of a workbook, or the group of a TDMS or NetCDF file. None takes the largest."""
    missing_value: float | None = None
    """The number that the logger writes for no reading, such as -9999."""
    despike: bool = False

    def __post_init__(self) -> None:
        _require_material(self.scf, self.youngs_modulus_mpa)
        require_within("the offset from UTC in hours", self.utc_offset_h, -14, 14)
        if self.rate_hz is not None:
            require_within("the sampling rate in Hz", self.rate_hz, 1e-5, 1e6)


def _require_material(scf: float | None, youngs_modulus_mpa: float | None) -> None:
    if scf is not None:
        require_within("the SCF", scf, 0.01, 100)
    if youngs_modulus_mpa is not None:
        require_within("Young's modulus in MPa", youngs_modulus_mpa, 1_000, 1_000_000)
