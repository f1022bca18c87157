"""Where a detail's stress comes from, when it is not a table of C."""

from dataclasses import dataclass
from enum import StrEnum

from shiproute.base.errors import InputError, require_one_of, require_within
from shiproute.ship.rao import Quantity

MAX_TERMS = 12
ASSUMED_RULE_FACTOR = 0.5
_MPA_PER_PA = 1e-6


class Side(StrEnum):
    STARBOARD = "starboard"
    PORT = "port"


class TermKind(StrEnum):
    """A part of the longitudinal stress, in the order in which the rule combination folds them in."""

    VERTICAL = "vertical bending"
    HORIZONTAL = "horizontal bending"
    WARPING = "warping"
    AXIAL = "axial"
    LOCAL = "local"

    @property
    def load(self) -> Quantity:
        """The response that usually drives it."""
        return _LOADS[self]

    @property
    def property_key(self) -> str:
        """What its section property is called in a ship file."""
        return {TermKind.AXIAL: "area_m2", TermKind.LOCAL: "mpa_per_unit"}.get(self, "section_modulus_m3")


_LOADS = {
    TermKind.VERTICAL: Quantity.VERTICAL_BENDING,
    TermKind.HORIZONTAL: Quantity.HORIZONTAL_BENDING,
    TermKind.WARPING: Quantity.TORSION,
    TermKind.AXIAL: Quantity.AXIAL_FORCE,
    TermKind.LOCAL: Quantity.STRESS,
}


@dataclass(frozen=True)
class StressTerm:
    """One named response, and the section property that turns it into stress.

    That is a section modulus in m³ (I_v/Δz, negative below the neutral axis; I_h/Δy; torsion over warping
    stress on the starboard side), an area in m², or for a local term MPa per unit of the response.
    """

    kind: TermKind
    response: str
    section_property: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "kind", require_one_of("kind", self.kind, TermKind))
        low, high = (1e-15, 1e9) if self.kind is TermKind.LOCAL else (1e-3, 1e5)
        signed = self.kind not in (TermKind.HORIZONTAL, TermKind.AXIAL)
        size = abs(self.section_property) if signed else self.section_property
        require_within(f"{self.kind}: {self.kind.property_key}", size, low, high)

    def mpa_per_unit(self, side: Side) -> float:
        """Return the term's factor in σ = F/A + M_y z/I_v − M_z y/I_h + warping, with y to port."""
        if self.kind is TermKind.LOCAL:
            return self.section_property
        changes_sign = side is Side.PORT and self.kind in (TermKind.HORIZONTAL, TermKind.WARPING)
        return (-1 if changes_sign else 1) * _MPA_PER_PA / self.section_property


@dataclass(frozen=True)
class RaoStress:
    """Stress from the loading condition's RAOs, summed with their phases.

    With a `rule_factor` K, or where phases are missing, the terms combine as max + K·min instead.
    """

    terms: tuple[StressTerm, ...]
    side: Side = Side.STARBOARD
    rule_factor: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "terms", tuple(self.terms))
        object.__setattr__(self, "side", require_one_of("side", self.side, Side))
        require_within("the number of stress terms", len(self.terms), 1, MAX_TERMS)
        if self.rule_factor is not None:
            require_within("rule_factor", self.rule_factor, 0, 1)
        kinds = [term.kind for term in self.terms if term.kind is not TermKind.LOCAL]
        if len(set(kinds)) < len(kinds):
            raise InputError("only local terms may be given more than once.")


@dataclass(frozen=True)
class ClosedFormStress:
    """An estimate of midship vertical bending from the main dimensions.

    Without a section modulus, the least that the class rules allow is assumed.
    """

    section_modulus_m3: float | None = None

    def __post_init__(self) -> None:
        if self.section_modulus_m3 is not None:
            require_within("section_modulus_m3", self.section_modulus_m3, 1e-3, 1e5)
