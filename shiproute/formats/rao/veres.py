"""ShipX/VERES .re1: motion transfer functions."""

import re

from shiproute.base.errors import InputError
from shiproute.formats.rao.choices import Basis, Side, SpeedUnit
from shiproute.formats.rao.conventions import Conventions
from shiproute.formats.rao.curves import Curves
from shiproute.formats.rao.listing import CUT_SHORT, Grid, Line, lines_of, require_whole_ending
from shiproute.formats.rao.rao_file import PROGRAM_BASES, RaoFile
from shiproute.formats.rao.units import MOTIONS
from shiproute.formats.text import quoted
from shiproute.ship.rao import MAX_FREQUENCIES, MAX_HEADINGS

NAME = "ShipX/VERES"
_TITLE_LINES = 6


def recognises(text: str) -> bool:
    first = text[:200].lstrip().upper().splitlines()[:1]
    return bool(first and re.search(r"VERES +VERSION|^MOTION TRANSFER FUNCTIONS.*VERES", first[0]))


class _Numbers:
    """The file's numbers in turn, wherever its lines break."""

    def __init__(self, lines: list[Line]) -> None:
        self.line = lines[0]
        self.rest = ((line, number) for line in lines for number in line.numbers())

    def take(self, count: int) -> list[float]:
        taken = []
        for _ in range(count):
            if (found := next(self.rest, None)) is None:
                raise self.line.error(f"the numbers end before the table is full. {CUT_SHORT}")
            self.line = found[0]
            taken.append(found[1])
        return taken

    def count(self, what: str, most: int) -> int:
        value = self.take(1)[0]
        return self.line.whole(value, what, 1, most)


def _one_speed(numbers: _Numbers, headings: int, frequencies: int, motions: int) -> list[Curves]:
    speed_ms = numbers.take(5)[0]
    grids: dict[int, Grid] = {}
    for _ in range(headings):
        (heading,) = numbers.take(1)
        for _ in range(frequencies):
            (frequency,) = numbers.take(1)
            for _ in range(motions):
                index = numbers.count("the motion's index", 6)
                value = complex(*numbers.take(2))
                grids.setdefault(index, Grid()).add(numbers.line, heading, frequency, [value])
    tables = {index: grid.table() for index, grid in grids.items()}
    return [
        Curves(MOTIONS[index - 1], speed_ms, angles, axis, values[..., 0])
        for index, (angles, axis, values) in tables.items()
    ]


def read(text: str, source: str) -> RaoFile:
    lines = lines_of(text, source)
    title = lines[0]
    if "MOTION TRANSFER FUNCTIONS" not in " ".join(title.text.upper().split()):
        raise title.error(
            f"{quoted(title.text)} is not read. Of VERES's files only the motions (.re1) are: "
            "export sectional loads as a table."
        )
    if not (body := [line for line in lines if line.number >= title.number + _TITLE_LINES]):
        raise InputError(f"{source}: no RAOs follow the title. {CUT_SHORT}")
    numbers = _Numbers(body)
    numbers.take(7)  # Density, gravity, the main dimensions and the centre of gravity.
    speeds = numbers.count("the number of speeds", 100)
    headings = numbers.count("the number of headings", MAX_HEADINGS)
    frequencies = numbers.count("the number of frequencies", MAX_FREQUENCIES)
    motions = numbers.count("the number of motions", 6)
    curves = [each for _ in range(speeds) for each in _one_speed(numbers, headings, frequencies, motions)]
    if surplus := next(numbers.rest, None):
        raise surplus[0].error("more numbers than the counts at the top allow for.")
    require_whole_ending(body[-1], like=body[-2])
    return RaoFile(
        source,
        NAME,
        Conventions(head_sea_deg=0, side_at_90=Side.PORT, speed_unit=SpeedUnit.METRES_PER_SECOND),
        {**PROGRAM_BASES, "speed_unit": Basis.FORMAT},
        tuple(curves),
        remarks=("x points aft, y to starboard and z up (the format fixes it).",),
        axes_follow_headings=True,
    )
