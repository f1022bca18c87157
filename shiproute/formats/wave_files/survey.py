"""What a wave file holds and where, as found without decoding its values."""

from dataclasses import dataclass
from pathlib import Path

from shiproute.base.errors import InputError
from shiproute.base.units import Array, IntArray
from shiproute.formats.wave_files.quantities import Meaning
from shiproute.waves.forecast_axes import Area

MAX_GRID_POINTS = 30_000_000
MAX_TIMES = 1_000_000
# The years 1900 and 2200, in hours since 1970.
FIRST_H, LAST_H = -613_608.0, 2_016_144.0


class NoWavesError(InputError):
    """The file is sound, but holds other things, such as the wind that came with the waves."""


@dataclass(frozen=True, eq=False)
class Variable:
    """One quantity of one file through time. `issued_h` is None if the file does not say when it was forecast.

    `places` tell the file's reader where each field is.
    """

    path: Path
    name: str
    meaning: Meaning
    area: Area
    valid_h: Array
    issued_h: Array | None
    places: IntArray


@dataclass(frozen=True, eq=False)
class Survey:
    """Without `variables` the file holds no waves, and the first note says what it holds instead."""

    variables: tuple[Variable, ...]
    is_analysis: bool = False
    notes: tuple[str, ...] = ()
