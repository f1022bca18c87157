"""Transfer functions, in the product's one convention.

Axes are x forward, y to port and z up, and moments are right-handed about them. A heading is the direction
that the waves travel towards, from +x towards +y: 180° is head sea and 90° is from starboard. Frequency is
that of the waves, not of encounter. Phase leads a crest at the reference point. Values are per metre of wave
amplitude, in the quantity's unit.
"""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from shiproute.base.errors import InputError, require_one_of, require_within
from shiproute.base.units import Array
from shiproute.geo.route import MAX_SPEED_KN

ComplexArray = NDArray[np.complexfloating]

MAX_FREQUENCIES, MAX_HEADINGS = 2000, 721
# Headings that were stored in radians come back a little off.
_HEADING_DECIMALS = 2


class Quantity(StrEnum):
    """What responds."""

    SURGE = "surge"
    SWAY = "sway"
    HEAVE = "heave"
    ROLL = "roll"
    PITCH = "pitch"
    YAW = "yaw"
    AXIAL_FORCE = "axial force"
    HORIZONTAL_SHEAR = "horizontal shear"
    VERTICAL_SHEAR = "vertical shear"
    TORSION = "torsion"
    VERTICAL_BENDING = "vertical bending"
    HORIZONTAL_BENDING = "horizontal bending"
    STRESS = "stress"
    OTHER = "other"

    @property
    def unit(self) -> str:
        """Empty for OTHER, which keeps its file's own unit."""
        return _UNITS[self]

    @property
    def mirror_sign(self) -> int:
        """What the response of a symmetric hull is multiplied by when the waves change side."""
        return -1 if self in _ANTISYMMETRIC else 1


_UNITS = dict(zip(Quantity, [*["m"] * 3, *["rad"] * 3, *["N"] * 3, *["N·m"] * 3, "MPa", ""], strict=True))
_ANTISYMMETRIC = {
    Quantity.SWAY,
    Quantity.ROLL,
    Quantity.YAW,
    Quantity.HORIZONTAL_SHEAR,
    Quantity.TORSION,
    Quantity.HORIZONTAL_BENDING,
}


@dataclass(frozen=True, eq=False)
class Rao:
    """One response at one speed: complex `values` by heading and frequency.

    Building one sorts both axes and merges 360° with 0°. RAOs of one name are one response at several speeds.
    `cautions` are what its reader warned of, which go with it into every result.
    """

    name: str
    quantity: Quantity
    speed_kn: float
    heading_deg: Array
    frequency_rad_s: Array
    values: ComplexArray
    has_phase: bool = True
    source: str = ""
    cautions: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        require_within("the RAO's speed in knots", self.speed_kn, 0, MAX_SPEED_KN)
        heading, frequency = np.asarray(self.heading_deg, float), np.asarray(self.frequency_rad_s, float)
        values = np.asarray(self.values, complex)
        if values.shape != (heading.size, frequency.size):
            raise InputError(f"{self.name}: the values do not fill the table of headings and frequencies.")
        require_within(f"{self.name}: the number of headings", heading.size, 1, MAX_HEADINGS)
        require_within(f"{self.name}: the number of frequencies", frequency.size, 2, MAX_FREQUENCIES)
        if not (np.isfinite(heading).all() and np.isfinite(values).all() and np.abs(values).max() < 1e18):
            raise InputError(f"{self.name}: a heading or a value is not a number, or is impossibly large.")
        if not np.all((frequency > 0) & (frequency < 1000)) or len(np.unique(frequency)) < frequency.size:
            raise InputError(f"{self.name}: frequencies must differ, and lie between 0 and 1000 rad/s.")
        heading, first = np.unique(np.round(heading % 360, _HEADING_DECIMALS) % 360, return_index=True)
        order = np.argsort(frequency)
        arrays = heading, frequency[order], np.ascontiguousarray(values[first][:, order], dtype=np.complex64)
        for field, array in zip(("heading_deg", "frequency_rad_s", "values"), arrays, strict=True):
            array.flags.writeable = False
            object.__setattr__(self, field, array)
        object.__setattr__(self, "quantity", require_one_of("quantity", self.quantity, Quantity))
        object.__setattr__(self, "cautions", tuple(self.cautions))
        object.__setattr__(self, "speed_kn", float(self.speed_kn))

    @cached_property
    def _identity(self) -> tuple[object, ...]:
        arrays = b"".join(array.tobytes() for array in (self.heading_deg, self.frequency_rad_s, self.values))
        return (
            self.name,
            self.quantity,
            self.speed_kn,
            self.has_phase,
            self.source,
            self.cautions,
            hashlib.sha256(arrays).digest(),
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Rao) and self._identity == other._identity

    def __hash__(self) -> int:
        return hash(self._identity)

    @property
    def is_one_sided(self) -> bool:
        """Whether all the headings are on one side of the ship, so that the other side is their mirror image."""
        return bool(np.all(self.heading_deg <= 180) or np.all((self.heading_deg >= 180) | (self.heading_deg == 0)))

    @cached_property
    def full_circle(self) -> tuple[Array, ComplexArray]:
        """The headings and values, with those of one side mirrored to the other."""
        if not self.is_one_sided:
            return self.heading_deg, self.values
        heading, first = np.unique(np.append(self.heading_deg, -self.heading_deg % 360), return_index=True)
        return heading, np.concatenate([self.values, self.quantity.mirror_sign * self.values])[first]

    @property
    def widest_heading_gap_deg(self) -> float:
        heading = self.full_circle[0]
        return float(np.diff(heading, append=heading[0] + 360).max())

    def at(self, heading_deg: Array, frequency_rad_s: Array) -> ComplexArray:
        """Return the values on another grid; zero outside the tabulated frequencies.

        The amplitude is interpolated apart, or a quickly turning phase would eat into it.
        """
        known_deg, values = self.full_circle
        by_heading = interpolation_weights(heading_deg, known_deg, period=360)
        by_frequency = interpolation_weights(frequency_rad_s, self.frequency_rad_s).T
        inside = (frequency_rad_s >= self.frequency_rad_s[0]) & (frequency_rad_s <= self.frequency_rad_s[-1])
        amplitude = by_heading @ np.abs(values) @ by_frequency * inside
        return amplitude * np.exp(1j * np.angle(by_heading @ values @ by_frequency))


def interpolation_weights(wanted: Array, known: Array, period: float | None = None) -> Array:
    """Return the matrix that interpolates linearly from ascending `known` to `wanted`, holding the ends."""
    if period is not None:
        wanted, known = (wanted - known[0]) % period + known[0], np.append(known, known[0] + period)
    count = len(known) - (period is not None)
    position = np.interp(wanted, known, np.arange(len(known)))
    below, rows = position.astype(int), np.arange(len(position))
    weights = np.zeros((len(position), count))
    weights[rows, below % count] = 1 - (position - below)
    weights[rows, (below + 1) % count] += position - below
    return weights


def merged(old: Iterable[Rao], new: Iterable[Rao]) -> tuple[Rao, ...]:
    """Return one set, in which a new RAO takes the place of an old one of the same name and speed."""
    raos = tuple({(rao.name, round(rao.speed_kn, 2)): rao for rao in (*old, *new)}.values())
    quantities: dict[str, Quantity] = {}
    for rao in raos:
        if quantities.setdefault(rao.name, rao.quantity) is not rao.quantity:
            raise InputError(f'"{rao.name}" is {quantities[rao.name]} at one speed and {rao.quantity} at another.')
    return raos


def replaced_count(old: Sequence[Rao], new: Sequence[Rao]) -> int:
    """Return how many of the old RAOs the new ones would take the place of."""
    return len(old) + len(new) - len(merged(old, new))


def by_response(raos: Iterable[Rao]) -> dict[str, tuple[Rao, ...]]:
    """Return each response's RAOs, slowest first."""
    groups: dict[str, list[Rao]] = {}
    for rao in raos:
        groups.setdefault(rao.name, []).append(rao)
    return {name: tuple(sorted(group, key=lambda rao: rao.speed_kn)) for name, group in groups.items()}
