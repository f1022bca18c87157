"""The units of a response, as programs and people spell them."""

import math
import re

from shiproute.base.units import GRAVITY_MS2
from shiproute.formats.rao.choices import LoadUnit, RotationUnit, StressUnit, ValueUnit
from shiproute.ship.rao import Quantity

MOTIONS = (Quantity.SURGE, Quantity.SWAY, Quantity.HEAVE, Quantity.ROLL, Quantity.PITCH, Quantity.YAW)
LOADS = (
    Quantity.AXIAL_FORCE,
    Quantity.HORIZONTAL_SHEAR,
    Quantity.VERTICAL_SHEAR,
    Quantity.TORSION,
    Quantity.VERTICAL_BENDING,
    Quantity.HORIZONTAL_BENDING,
)
UNIT_FIELDS = {RotationUnit: "rotation_unit", LoadUnit: "load_unit", StressUnit: "stress_unit"}

# To rad, N and MPa. Rotations per wave slope take the wave number besides.
FACTORS: dict[ValueUnit, float] = {
    RotationUnit.RADIANS: 1,
    RotationUnit.DEGREES: math.pi / 180,
    RotationUnit.PER_SLOPE: 1,
    LoadUnit.N: 1,
    LoadUnit.KN: 1e3,
    LoadUnit.MN: 1e6,
    LoadUnit.GN: 1e9,
    LoadUnit.TONNE: 1e3 * GRAVITY_MS2,
    StressUnit.MPA: 1,
    StressUnit.KPA: 1e-3,
    StressUnit.PA: 1e-6,
}
_SPELLINGS: dict[str, ValueUnit] = {
    r"rad(?:ians?)?": RotationUnit.RADIANS,
    r"deg(?:rees?)?|°": RotationUnit.DEGREES,
    r"slope|rad/rad|deg/deg|°/°": RotationUnit.PER_SLOPE,
    r"nm?": LoadUnit.N,
    r"knm?": LoadUnit.KN,
    r"mnm?": LoadUnit.MN,
    r"gnm?": LoadUnit.GN,
    r"(?:te?|tonnes?)f?m?": LoadUnit.TONNE,
    r"mpa|n/mm2": StressUnit.MPA,
    r"kpa|kn/m2": StressUnit.KPA,
    r"pa|n/m2": StressUnit.PA,
}


def _bare(text: str) -> str:
    """Return a unit without its punctuation and its "per metre of wave amplitude"."""
    text = re.sub(r"\bper\b", "/", text.casefold().replace("²", "2").replace("º", "°"))
    text = re.sub(r"[\s.·⋅*^()\[\]_-]", "", text)
    return re.sub(r"/m(?:etre|eter)?(?:of)?(?:wave)?(?:amp(?:l|litude)?)?$", "", text)


def value_unit(text: str) -> ValueUnit | None:
    """Return the unit that text such as "kN·m/m" or "deg/m" names."""
    bare = _bare(text)
    return next((unit for pattern, unit in _SPELLINGS.items() if re.fullmatch(pattern, bare)), None)


def is_ratio(text: str) -> bool:
    """Return whether a unit is that of a translation: metres per metre, or none."""
    return _bare(text) in {"", "m", "1", "/", "ft/ft", "cm/cm", "mm/mm"}


def unit_field(quantity: Quantity | None) -> str | None:
    """Return the field of the conventions that holds a quantity's unit. Translations need none."""
    if quantity in MOTIONS[3:]:
        return "rotation_unit"
    if quantity in LOADS:
        return "load_unit"
    return "stress_unit" if quantity is Quantity.STRESS else None
