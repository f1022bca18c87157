"""The listing of AQWA-LINE (.LIS): motions of each structure's centre of gravity."""

import re

from shiproute.base.errors import InputError
from shiproute.formats.rao.choices import Basis, PhaseSense, RotationUnit
from shiproute.formats.rao.conventions import Conventions
from shiproute.formats.rao.curves import Curves
from shiproute.formats.rao.listing import CUT_SHORT, Grid, Line, length_unit_m, lines_of, require_few
from shiproute.formats.rao.rao_file import PROGRAM_BASES, RaoFile
from shiproute.formats.rao.units import MOTIONS

NAME = "AQWA"
_TITLE = re.compile(r"(.*)R\.A\.O\.S-VARIATION WITH WAVE (PERIOD|DIRECTION)")
_STRUCTURE = re.compile(r"S T R U C T U R E +([0-9](?: ?[0-9])?)")
_ROW = re.compile(r"\s*[0-9]*\.[0-9]+\s")


def recognises(text: str) -> bool:
    start = text[:100_000]
    return bool(re.search(r"R\.A\.O\.S-VARIATION|JOB +\w{1,8} +LINE|AQWA[- ]LINE|\* DECK +0 \*", start))


def _grids(lines: list[Line]) -> dict[int, Grid]:
    """Return each structure's amplitudes and phases."""
    grids: dict[int, Grid] = {}
    structure, in_table, is_finished = 1, False, False
    heading = None
    for line in lines:
        if banner := _STRUCTURE.search(line.text):
            structure, in_table = int(banner[1].replace(" ", "")), False
        elif "R.A.O.S" in line.text and (title := _TITLE.match(line.text)):
            # VEL and ACC come before the titles of velocities and accelerations.
            in_table = title[2] == "PERIOD" and not title[1].strip()
            is_finished = title[2] == "DIRECTION"
        elif "FINISH" in line.text or "elapsed time" in line.text:
            in_table, is_finished = False, True
        elif in_table and _ROW.match(line.text):
            numbers = line.numbers()
            if len(numbers) == 15:  # Only the first row of a direction names it.
                heading = numbers.pop(2)
            if len(numbers) != 14 or heading is None:
                raise line.error(f"a row needs period, frequency, direction and 12 values. {CUT_SHORT}")
            grids.setdefault(structure, Grid()).add(line, heading, numbers[1], numbers[2:])
    if grids and not is_finished:
        raise lines[-1].error(f"the listing stops among the RAOs. {CUT_SHORT}")
    return grids


def _length_unit_m(lines: list[Line]) -> float | None:
    for line in lines:
        if re.search(r"DUE +TO +GRAVITY", line.text) and "=" in line.text:
            return length_unit_m(line, line.numbers(line.text.rpartition("=")[2], count=1)[0])
    return None


def read(text: str, source: str) -> RaoFile:
    lines = lines_of(text, source)
    if not (grids := _grids(lines)):
        raise InputError(f"{source}: this AQWA listing has no table of RAOs by wave period. {CUT_SHORT}")
    require_few(6 * len(grids), source)
    length_m = _length_unit_m(lines)
    curves = []
    for structure, grid in grids.items():
        headings, frequencies, values = grid.table()
        for index, motion in enumerate(MOTIONS):
            table = (headings, frequencies, values[..., 2 * index], values[..., 2 * index + 1].real)
            place = f", structure {structure}" if structure != 1 else ""
            factor = 1 / length_m if length_m and index >= 3 else 1
            curves.append(Curves(motion, None, *table, place=place, factor=factor))
    return RaoFile(
        source,
        NAME,
        Conventions(rotation_unit=RotationUnit.DEGREES, phase_sense=PhaseSense.LAG),
        {**PROGRAM_BASES, "head_sea_deg": Basis.ASSUMED},
        tuple(curves),
        remarks=("Motions are those of the centre of gravity (the format fixes it).",),
        cautions=("lengths are assumed to be in metres, as it does not give gravity.",) * (length_m is None),
        axes_follow_headings=True,
    )
