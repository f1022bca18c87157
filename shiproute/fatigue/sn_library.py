"""Published S-N curves, each named with its edition.

The figures come from secondary sources and not from the standards: see docs/spectral-reference.md.
"""

import difflib
import math
import re
from collections.abc import Iterator
from functools import cache

from shiproute.base.errors import InputError
from shiproute.fatigue.sn_curve import SNCurve

# m₁; log a₁ in air and with cathodic protection; log a₂ of both; log a in free corrosion; thickness exponent.
_DNV_RP_C203 = {
    "B1": (4, 15.117, 14.917, 17.146, 12.436, 0.0),
    "B2": (4, 14.885, 14.685, 16.856, 12.262, 0.0),
    "C": (3, 12.592, 12.192, 16.320, 12.115, 0.05),
    "C1": (3, 12.449, 12.049, 16.081, 11.972, 0.10),
    "C2": (3, 12.301, 11.901, 15.835, 11.824, 0.15),
    "D": (3, 12.164, 11.764, 15.606, 11.687, 0.20),
    "E": (3, 12.010, 11.610, 15.350, 11.533, 0.20),
    "F": (3, 11.855, 11.455, 15.091, 11.378, 0.25),
    "F1": (3, 11.699, 11.299, 14.832, 11.222, 0.25),
    "F3": (3, 11.546, 11.146, 14.576, 11.068, 0.25),
    "G": (3, 11.398, 10.998, 14.330, 10.921, 0.25),
    "W1": (3, 11.261, 10.861, 14.101, 10.784, 0.25),
    "W2": (3, 11.107, 10.707, 13.845, 10.630, 0.25),
    "W3": (3, 10.970, 10.570, 13.617, 10.493, 0.25),
}
# In free corrosion these keep the larger exponent of the editions up to 2012: no source shows it lowered.
_CORRODING_EXPONENTS = {"C": 0.15, "C1": 0.15}
# m; K₂ in air and in a corrosive environment; thickness exponent. The rules give that exponent by detail
# and not by curve, so these are assumed: a cut plate edge for B and C, a cruciform joint for D.
_CLASS_RULES = {
    "B": (4.0, 1.013e15, 5.05e14, 0.1),
    "C": (3.5, 4.227e13, 2.12e13, 0.1),
    "D": (3.0, 1.519e12, 7.60e11, 0.25),
}


def sn_library() -> dict[str, SNCurve]:
    """Return the curves by name, in the order of a menu."""
    return {curve.name: curve for curve in _curves()}


def library_curve(name: str) -> SNCurve:
    """Return the curve of this name, whatever its case, spacing and punctuation."""
    for curve in _curves():
        if "".join(_words(curve.name)) == "".join(_words(name)):
            return curve

    def likeness(curve: SNCurve) -> tuple[int, float]:
        shared = set(_words(name)) & set(_words(curve.name))
        return len(shared), difflib.SequenceMatcher(None, name[:200].lower(), curve.name.lower()).ratio()

    nearest = "; ".join(f'"{curve.name}"' for curve in sorted(_curves(), key=likeness, reverse=True)[:3])
    raise InputError(f'the library has no S-N curve "{name[:80]}". The nearest are {nearest}.')


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", name.casefold())


USUAL_CURVE = "DNV-RP-C203 (2016) D, air"
"""What a new welded detail starts with."""


@cache
def _curves() -> tuple[SNCurve, ...]:
    return (*_dnv_curves(), *_class_rule_curves(), SNCurve(12.76, 3, name="Mao 2008 (DNV CN 30.7, 2005)"))


def _dnv_curves() -> Iterator[SNCurve]:
    for grade, (m, air, protected, log_a2, corroding, exponent) in _DNV_RP_C203.items():
        name = f"DNV-RP-C203 (2016) {grade}"
        yield SNCurve(air, m, 5, log_a2, 1e7, exponent, f"{name}, air")
        yield SNCurve(protected, m, 5, log_a2, 1e6, exponent, f"{name}, cathodic protection")
        exponent = _CORRODING_EXPONENTS.get(grade, exponent)
        yield SNCurve(corroding, 3, thickness_exponent=exponent, name=f"{name}, free corrosion")


def _class_rule_curves() -> Iterator[SNCurve]:
    for grade, (m, air, corrosive, exponent) in _CLASS_RULES.items():
        name = f"Class rules (CSR form) {grade}"
        yield SNCurve(math.log10(air), m, m + 2, None, 1e7, exponent, f"{name}, air")
        yield SNCurve(math.log10(corrosive), m, thickness_exponent=exponent, name=f"{name}, corrosive")
