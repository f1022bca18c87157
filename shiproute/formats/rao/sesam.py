"""Sesam's formatted interface file (G1.SIF), as Wadam writes it: motions and sectional loads."""

import re
from collections.abc import Iterator

from shiproute.base.errors import InputError
from shiproute.formats.rao.choices import AngleUnit, Basis, LoadUnit
from shiproute.formats.rao.conventions import Conventions
from shiproute.formats.rao.curves import Curves, places_of
from shiproute.formats.rao.listing import CUT_SHORT, Grid, Line, length_unit_m, lines_of, require_few
from shiproute.formats.rao.rao_file import PROGRAM_BASES, RaoFile
from shiproute.formats.rao.units import FACTORS, LOADS, MOTIONS

NAME = "Sesam SIF"
_WANTED = ("WGLOBDEF", "WDRESREF", "WSECTION", "W1MOTION", "W1SFORCE")
_DIRECTION, _FREQUENCY = 1, 2

_Record = tuple[Line, list[float]]


def recognises(text: str) -> bool:
    return bool(re.match(r"\s*(?:IDENT|DATE|TEXT) +-?[0-9]\.[0-9]+E[+-][0-9]", text[:200]))


def _records(lines: list[Line]) -> dict[str, list[_Record]]:
    records: dict[str, list[_Record]] = {name: [] for name in _WANTED}
    numbers: list[float] | None = None
    text_lines = 0.0
    for line in lines:
        if text_lines > 0:
            text_lines -= 1
            continue
        if name := line.text[:8].strip():
            if name == "IEND":
                break
            if name in ("DATE", "TEXT"):
                text_lines = line.numbers(line.text[8:], count=4)[2]
            numbers = [] if name in records else None
            if numbers is not None:
                records[name].append((line, numbers))
        if numbers is not None:
            numbers += line.numbers(line.text[8:])
    else:
        raise lines[-1].error(f"the closing IEND record is missing. {CUT_SHORT}")
    for name, found in records.items():
        # A negative count marks the header of a table, which holds no results.
        records[name] = [(line, values) for line, values in found if not values or values[0] >= 0]
        for line, values in records[name]:
            if len(values) < 4 or len(values) < values[0]:
                raise line.error(f"this {name} record has fewer numbers than it counts.")
    return records


def _waves(records: list[_Record]) -> dict[float, tuple[float, float]]:
    """Return the direction and frequency of each wave case."""
    waves: dict[float, tuple[float, float]] = {}
    for line, values in records:
        kinds = dict(zip(values[4::3], values[6::3], strict=False))
        if _DIRECTION in kinds and _FREQUENCY in kinds:
            wave = kinds[_DIRECTION], kinds[_FREQUENCY]
            if waves.setdefault(values[1], wave) != wave:
                raise line.error(f"wave case {values[1]:g} is defined twice.")
    return waves


def _grids(records: dict[str, list[_Record]]) -> dict[tuple[float, ...], Grid]:
    """Return the motions by (condition,) and the loads by (condition, section)."""
    waves = _waves(records["WDRESREF"])
    grids: dict[tuple[float, ...], Grid] = {}
    for name, at in (("W1MOTION", 2), ("W1SFORCE", 3)):
        for line, values in records[name]:
            if len(values) < at + 2 or values[at] not in waves:
                raise line.error("this result belongs to no wave with a direction and a frequency.")
            parts, step = values[at + 2 :], 2 if values[at + 1] else 1
            if len(parts) < 6 * step:
                raise line.error(f"{len(parts)} values where {6 * step} belong.")
            six = [complex(*parts[index : index + step]) for index in range(0, 6 * step, step)]
            grids.setdefault(tuple(values[1:at]), Grid()).add(line, *waves[values[at]], six)
    return grids


def _units(records: list[_Record]) -> tuple[float, LoadUnit | None]:
    """Return the model's unit of length in metres and its unit of force, from gravity and density."""
    if not records:
        return 1, None
    line, (_, gravity, density, *_) = records[0]
    length_m = length_unit_m(line, gravity)
    fitting = (unit for unit in LoadUnit if 990 < density * FACTORS[unit] / length_m**4 < 1040)
    return length_m, next(fitting, None)


def _curves(records: dict[str, list[_Record]], length_m: float, source: str) -> Iterator[Curves]:
    grids = _grids(records)
    require_few(6 * len(grids), source)
    cuts = {values[2]: values[5] * length_m for _, values in records["WSECTION"] if len(values) > 5}
    places = dict(zip(cuts, places_of(list(cuts.values())), strict=True))
    several = len({key[0] for key in grids}) > 1
    for (condition, *section), grid in grids.items():
        headings, frequencies, values = grid.table()
        place = places.get(section[0], f" at section {section[0]:g}") if section else ""
        place += f", condition {condition:g}" if several else ""
        for index, quantity in enumerate(LOADS if section else MOTIONS):
            # Rotations and forces are per unit of wave amplitude; in the others, the lengths cancel.
            factor = 1 / length_m if (index < 3) == bool(section) else 1
            yield Curves(quantity, None, headings, frequencies, values[..., index], place=place, factor=factor)


def read(text: str, source: str) -> RaoFile:
    records = _records(lines_of(text.rstrip(), source, keep_blank=True))
    length_m, load_unit = _units(records["WGLOBDEF"])
    if not (curves := tuple(_curves(records, length_m, source))):
        raise InputError(f"{source}: this Sesam file has no motions (W1MOTION) or sectional loads (W1SFORCE).")
    cautions = []
    if records["W1SFORCE"]:
        cautions.append("sections are assumed to lie across the ship, with the loads about their first point.")
    if not records["WGLOBDEF"]:
        cautions.append("lengths are assumed to be in metres, as no WGLOBDEF record gives gravity.")
    return RaoFile(
        source,
        NAME,
        Conventions(heading_unit=AngleUnit.RADIANS, load_unit=load_unit or LoadUnit.N),
        {
            **PROGRAM_BASES,
            "head_sea_deg": Basis.ASSUMED,
            "load_unit": Basis.EVIDENT if load_unit else Basis.ASSUMED,
        },
        curves,
        remarks=(f"The unit of length is {length_m:g} m (as its gravity shows).",) * (length_m != 1),
        cautions=tuple(cautions),
        axes_follow_headings=True,
    )
