"""A response as its file has it, and its conversion to the product's convention."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from shiproute.base.errors import InputError
from shiproute.base.units import GRAVITY_MS2, MS_PER_KNOT, Array
from shiproute.formats.rao.choices import (
    AngleUnit,
    FrequencyAxis,
    PhaseSense,
    RotationUnit,
    Side,
    SpeedUnit,
    ValueUnit,
)
from shiproute.formats.rao.conventions import Conventions
from shiproute.formats.rao.units import FACTORS, LOADS, MOTIONS, UNIT_FIELDS, unit_field
from shiproute.ship.rao import ComplexArray, Quantity


@dataclass(frozen=True, eq=False)
class Curves:
    """One response at one speed, by heading and frequency, in the file's own conventions.

    `values` are complex, or else amplitudes with or without `phases`. What is None comes from the
    conventions. The name is `title`, or else the quantity, followed by `place`.
    """

    quantity: Quantity | None
    speed: float | None
    headings: Array
    frequencies: Array
    values: NDArray[np.inexact]
    phases: Array | None = None
    title: str = ""
    place: str = ""
    unit: ValueUnit | None = None
    # For what only the reader knows, such as axes and the origin of time. It multiplies values that lead.
    factor: complex = 1
    # Beside a vertical bending moment, in its axes, so that the moment can be moved to the neutral axis.
    axial_force: ComplexArray | None = None

    @property
    def has_phase(self) -> bool:
        return self.phases is not None or np.iscomplexobj(self.values)


def at_x(x_m: float, decimals: int = 1) -> str:
    """Return the end of a sectional load's name."""
    return f" at x = {round(x_m, decimals) + 0.0:.{decimals}f} m"


def places_of(cuts_m: list[float]) -> list[str]:
    """Return `at_x` for each cut, with as many decimals as tell them apart."""
    for decimals in (1, 2, 3):
        if len(set(places := [at_x(x_m, decimals) for x_m in cuts_m])) == len(cuts_m):
            return places
    return [f"{at_x(x_m)}, section {number}" for number, x_m in enumerate(cuts_m, 1)]


def speed_kn(curves: Curves, conventions: Conventions) -> float:
    if curves.speed is None:
        return conventions.speed_kn
    return curves.speed / (1 if conventions.speed_unit is SpeedUnit.KNOTS else MS_PER_KNOT)


def heading_deg(curves: Curves, conventions: Conventions) -> Array:
    """Return the headings with 180° as head sea and 90° from starboard, in the file's order."""
    angle = curves.headings * (1 if conventions.heading_unit is AngleUnit.DEGREES else 180 / np.pi)
    if not np.all(np.abs(angle) < 361):
        raise InputError(
            f"a heading of {np.abs(curves.headings).max():g} {conventions.heading_unit} is over a full turn."
        )
    if conventions.head_sea_deg == 0:
        angle = 180 - angle
    return angle if conventions.side_at_90 is Side.STARBOARD else -angle


def frequency_rad_s(curves: Curves, conventions: Conventions) -> Array:
    if conventions.frequency_axis is FrequencyAxis.PERIOD:
        return 2 * np.pi / curves.frequencies
    return curves.frequencies * (2 * np.pi if conventions.frequency_axis is FrequencyAxis.HZ else 1)


def axis_sign(quantity: Quantity, x: int, y: int, z: int) -> int:
    """Return what a response is multiplied by when the axes with a sign of -1 are reversed."""
    signs = (x, y, z, y * z, x * z, x * y)
    if quantity in MOTIONS:
        return signs[MOTIONS.index(quantity)]
    # A load acts on the part towards -x, so reversing x also swaps action and reaction.
    return x * signs[LOADS.index(quantity)] if quantity in LOADS else 1


def leading_values(curves: Curves, conventions: Conventions) -> ComplexArray:
    """Return complex values that lead, in the product's unit."""
    values = curves.values.astype(complex)
    if curves.axial_force is not None:
        values = values - conventions.neutral_axis_m * curves.axial_force
    if curves.phases is not None:
        to_rad = np.pi / 180 if conventions.phase_unit is AngleUnit.DEGREES else 1
        values = values * np.exp(1j * to_rad * curves.phases)
    if conventions.phase_sense is PhaseSense.LAG:
        values = values.conj()
    if field := unit_field(curves.quantity or conventions.quantity):
        unit = getattr(conventions, field)
        if curves.unit and UNIT_FIELDS[type(curves.unit)] == field:
            unit = curves.unit
        values = values * FACTORS[unit]
        if unit is RotationUnit.PER_SLOPE:
            values = values * frequency_rad_s(curves, conventions) ** 2 / GRAVITY_MS2
    return values * curves.factor
