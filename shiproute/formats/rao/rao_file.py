"""An RAO file that has been read, and can be converted under any conventions."""

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from shiproute.base.errors import InputError
from shiproute.formats.rao import curves as convert
from shiproute.formats.rao.choices import Basis, Side
from shiproute.formats.rao.conventions import FIELDS, Conventions
from shiproute.formats.rao.curves import Curves
from shiproute.formats.rao.statements import assumption, statement
from shiproute.formats.rao.units import MOTIONS, unit_field
from shiproute.ship.rao import Quantity, Rao

# What holds for a program unless its reader says otherwise.
PROGRAM_BASES = {
    **dict.fromkeys(("head_sea_deg", "side_at_90", "heading_unit", "frequency_axis"), Basis.FORMAT),
    **dict.fromkeys(("rotation_unit", "phase_sense", "phase_unit"), Basis.FORMAT),
}
_UNDIRECTED = (Quantity.STRESS, Quantity.OTHER)
_SAME_HEADING_TOLERANCE = 0.02


@dataclass(frozen=True, eq=False)
class RaoFile:
    """`conventions` are those that the reader took, and `bases` says why; one without a basis is assumed.

    `remarks` and `cautions` are statements and warnings that no correction changes. A panel program measures
    headings in the model's own axes, so with `axes_follow_headings` a corrected heading turns the axes too.
    `fallback_name` names a response without a title whose quantity does not tell it from others.
    """

    source: str
    format_name: str
    conventions: Conventions
    bases: Mapping[str, Basis]
    curves: tuple[Curves, ...]
    remarks: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()
    axes_follow_headings: bool = False
    phase_origin_m: tuple[float, ...] | None = None
    fallback_name: str = ""
    # The last conversion, as statements, warnings and a preview all ask for it.
    _converted: dict[Conventions, tuple[Rao, ...]] = dataclasses.field(default_factory=dict, init=False, repr=False)

    def basis(self, field: str, conventions: Conventions | None = None) -> Basis:
        """Return why a convention has its value."""
        taken = conventions or self.conventions
        basis = self.bases.get(field, Basis.ASSUMED)
        changed = getattr(taken, field) != getattr(self.conventions, field)
        return Basis.USER if changed or (field in taken.confirmed and basis is Basis.ASSUMED) else basis

    def fields(self, conventions: Conventions | None = None) -> tuple[str, ...]:
        """Return the conventions that have an effect on this file."""
        taken = conventions or self.conventions
        needed = {"head_sea_deg", "side_at_90", "heading_unit", "frequency_axis"}
        for curves in self.curves:
            quantity = curves.quantity or taken.quantity
            is_directed = curves.has_phase and quantity not in _UNDIRECTED
            needs = {
                unit_field(quantity) or "": curves.unit is None or curves.quantity is None,
                "quantity": curves.quantity is None,
                "phase_sense": curves.has_phase,
                "phase_unit": curves.phases is not None,
                "axes": is_directed and "axes" in self.bases,
                "speed_kn": curves.speed is None,
                "speed_unit": curves.speed is not None,
                "length_scale_m": quantity in MOTIONS[3:] and "length_scale_m" in self.bases,
                "neutral_axis_m": curves.axial_force is not None,
            }
            needed.update(field for field, is_needed in needs.items() if is_needed)
        if len({(curves.quantity, curves.title, curves.place) for curves in self.curves}) == 1:
            needed.add("name")
        return tuple(field for field in FIELDS if field in needed)

    def statements(self, conventions: Conventions | None = None) -> tuple[str, ...]:
        """Return a sentence for each convention, saying what it rests on."""
        taken = conventions or self.conventions
        fields = (field for field in self.fields(taken) if field != "name")
        sentences = [statement(field, taken, self.basis(field, taken)) for field in fields]
        if any(rao.is_one_sided for rao in self.raos(taken)):
            sentences.append("Waves from the other side are the mirror image (assumed: a symmetric hull).")
        return (*sentences, *self.remarks)

    def warnings(self, conventions: Conventions | None = None) -> tuple[str, ...]:
        """Return every assumption that could change a result, and what is amiss in the file."""
        taken = conventions or self.conventions
        return self.raos(taken)[0].cautions

    def _cautions(self, taken: Conventions, raos: tuple[Rao, ...]) -> tuple[str, ...]:
        fields = self.fields(taken)
        found = [
            assumption(field, taken)
            for field in fields
            if field != "name" and self.basis(field, taken) is Basis.ASSUMED
        ]
        if names := [rao.name for rao in raos if not rao.has_phase]:
            found.append(f"{names[0]} has no phases, so it cannot be summed exactly with other responses.")
        if names := [rao.name for rao in raos if rao.is_one_sided and rao.quantity in _UNDIRECTED]:
            found.append(
                f"{names[0]} is given for waves from one side, and assumed the same from the other. "
                "Off the centreline that does not hold."
            )
        found += self._disagreement(taken, raos)
        return tuple(f"{self.source}: {text}" for text in (*found, *self.cautions))

    def raos(self, conventions: Conventions | None = None) -> tuple[Rao, ...]:
        """Return the responses in the product's convention and units."""
        taken = conventions or self.conventions
        if (raos := self._converted.get(taken)) is not None:
            return raos
        fields = self.fields(taken)
        used = replace(taken, **{f: getattr(self.conventions, f) for f in FIELDS if f not in fields})
        try:
            with np.errstate(all="ignore"):  # An RAO refuses what is not finite.
                raos = tuple(self._rao(curves, used) for curves in self.curves)
        except InputError as error:
            raise InputError(f"{self.source}: {error}") from error
        cautions = self._cautions(taken, raos)
        raos = tuple(replace(rao, cautions=cautions) for rao in raos) if cautions else raos
        self._converted.clear()
        self._converted[taken] = raos
        return raos

    def _axis_signs(self, taken: Conventions) -> tuple[int, int, int]:
        if self.axes_follow_headings:
            forward, port, up = taken.head_sea_deg == 180, taken.side_at_90 is Side.STARBOARD, True
        else:
            forward, port, up = (word in taken.axes for word in ("forward", "port", "up"))
        return 2 * forward - 1, 2 * port - 1, 2 * up - 1

    def _rao(self, curves: Curves, taken: Conventions) -> Rao:
        quantity = curves.quantity or taken.quantity
        values = convert.leading_values(curves, taken) * convert.axis_sign(quantity, *self._axis_signs(taken))
        if quantity in MOTIONS[3:]:
            values = values / taken.length_scale_m
        title = curves.title or (self.fallback_name if quantity in _UNDIRECTED else "") or quantity
        return Rao(
            name=taken.name or f"{title}{curves.place}",
            quantity=quantity,
            speed_kn=convert.speed_kn(curves, taken),
            heading_deg=convert.heading_deg(curves, taken),
            frequency_rad_s=convert.frequency_rad_s(curves, taken),
            values=values if curves.has_phase else np.abs(values).astype(complex),
            has_phase=curves.has_phase,
            source=self.source,
        )

    def _disagreement(self, taken: Conventions, raos: tuple[Rao, ...]) -> list[str]:
        """Warn if a heading that is given twice, as 0° and 360°, has two sets of values."""
        worst, text = _SAME_HEADING_TOLERANCE, []
        for curves, rao in zip(self.curves, raos, strict=True):
            if len(rao.heading_deg) == len(curves.headings):
                continue
            values, firsts = convert.leading_values(curves, taken), dict[float, int]()
            peak = np.abs(values).max() or 1
            for index, heading in enumerate(np.round(convert.heading_deg(curves, taken) % 360, 2) % 360):
                first = firsts.setdefault(heading, index)
                if (share := np.abs(values[index] - values[first]).max() / peak) > worst:
                    worst = share
                    text = [
                        f"headings {curves.headings[first]:g} and {curves.headings[index]:g} are one "
                        f"direction, yet {rao.name} differs between them by {100 * share:.0f} % of its peak. "
                        "The first is used."
                    ]
        return text
