"""Conventions in plain words, and what is at risk when one is only assumed."""

from shiproute.formats.rao.choices import AngleUnit, Basis, FrequencyAxis, LoadUnit, RotationUnit, SpeedUnit
from shiproute.formats.rao.conventions import Conventions
from shiproute.ship.rao import Quantity

ASSUMED = "assumed that"

_ANGLES = {AngleUnit.DEGREES: "degrees", AngleUnit.RADIANS: "radians"}
_FREQUENCIES = {
    FrequencyAxis.RAD_S: "wave frequency in rad/s",
    FrequencyAxis.HZ: "wave frequency in Hz",
    FrequencyAxis.PERIOD: "wave period in seconds",
}
_ROTATIONS = {
    RotationUnit.RADIANS: "in radians per metre of wave amplitude",
    RotationUnit.DEGREES: "in degrees per metre of wave amplitude",
    RotationUnit.PER_SLOPE: "divided by the wave slope in deep water",
}
_BASES = {
    Basis.DECLARED: "the file declares it",
    Basis.FORMAT: "the format fixes it",
    Basis.EVIDENT: "assumed, as the numbers allow nothing else",
    Basis.ASSUMED: "assumed",
    Basis.USER: "set by you",
}
_RISKS = {
    "head_sea_deg": "If not, head and following seas are swapped.",
    "side_at_90": "If not, port and starboard are swapped.",
    "heading_unit": "If not, every heading is wrong.",
    "frequency_axis": "If not, the response meets the wrong waves.",
    "quantity": "That decides its unit, and its sign when the waves change side.",
    "rotation_unit": "Degrees and radians differ 57 times.",
    "load_unit": "N, kN and MN differ a thousand times each, and so would the stress.",
    "stress_unit": "Pa, kPa and MPa differ a thousand times each.",
    "phase_sense": "If not, sums with other files' responses are wrong.",
    "phase_unit": "If not, sums of responses are wrong.",
    "axes": "If not, some responses have the wrong sign in a sum.",
    "speed_kn": "Responses change with speed.",
    "speed_unit": "Knots and m/s differ by a factor of 1.94.",
    "length_scale_m": "Rotations are divided by it.",
    "neutral_axis_m": "Bending stress needs the moment about the neutral axis: give its height.",
}


def _clause(field: str, taken: Conventions) -> str:
    x, y, z = taken.axes.replace("port", "to port").replace("starboard", "to starboard").split("-")
    force = "tonnes-force" if taken.load_unit is LoadUnit.TONNE else taken.load_unit
    height = f"{taken.neutral_axis_m:g} m above z = 0" if taken.neutral_axis_m else "z = 0"
    quantity = "of no known kind, in its own unit" if taken.quantity is Quantity.OTHER else taken.quantity
    return {
        "head_sea_deg": f"head sea is {taken.head_sea_deg}°",
        "side_at_90": f"waves at 90° come from {taken.side_at_90}",
        "heading_unit": f"headings are in {_ANGLES[taken.heading_unit]}",
        "frequency_axis": f"the frequency axis is {_FREQUENCIES[taken.frequency_axis]}",
        "quantity": f"a response that is not named is {quantity}",
        "rotation_unit": f"rotations are {_ROTATIONS[taken.rotation_unit]}",
        "load_unit": f"loads are in {force} and {taken.load_unit}·m per metre of wave amplitude",
        "stress_unit": f"stress is in {taken.stress_unit} per metre of wave amplitude",
        "phase_sense": f"a positive phase is a {taken.phase_sense}",
        "phase_unit": f"phases are in {_ANGLES[taken.phase_unit]}",
        "axes": f"x points {x}, y {y} and z {z}",
        "speed_kn": f"the speed is {taken.speed_kn:g} kn",
        "speed_unit": f"speeds are in {'knots' if taken.speed_unit is SpeedUnit.KNOTS else 'm/s'}",
        "length_scale_m": f"the length scale (ULEN) is {taken.length_scale_m:g} m",
        "neutral_axis_m": f"vertical bending is taken about {height}, normally the keel",
    }[field]


def statement(field: str, taken: Conventions, basis: Basis) -> str:
    """Return one sentence on a convention and why it was taken."""
    clause = _clause(field, taken)
    return f"{clause if field == 'axes' else clause[0].upper() + clause[1:]} ({_BASES[basis]})."


def assumption(field: str, taken: Conventions) -> str:
    """Return the warning that goes with an assumed convention."""
    return f"{ASSUMED} {_clause(field, taken)}. {_RISKS[field]}"
