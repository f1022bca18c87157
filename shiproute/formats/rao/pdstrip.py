"""The listing of PDSTRIP: motions and sectional loads, in a block for each wave length, speed and angle."""

import math
import re
from dataclasses import dataclass, field

from shiproute.base.errors import InputError
from shiproute.base.units import GRAVITY_MS2
from shiproute.formats.rao.choices import Basis, LoadUnit, SpeedUnit
from shiproute.formats.rao.conventions import Conventions
from shiproute.formats.rao.curves import Curves, places_of
from shiproute.formats.rao.listing import CUT_SHORT, Grid, Line, lines_of, require_few
from shiproute.formats.rao.rao_file import PROGRAM_BASES, RaoFile
from shiproute.formats.rao.units import LOADS, MOTIONS

NAME = "PDSTRIP"
_LABELS = ("wave circ. frequency", "wave length", "wave angle", "speed")
_ECHOED = ("gravity acceleration", "water density", "z of still waterline", "z of water bottom")
_LABELLED = re.compile(rf"({'|'.join(map(re.escape, _LABELS + _ECHOED))})\s*([-+.0-9*]\S*)", re.IGNORECASE)
_THREE_DECIMALS = re.compile(r"(\.[0-9]{3})(?=[0-9]{5,}\.)")
# Its y and z are opposite to ours, and its time starts at a trough, which reverses all three once more.
_SIGNS = (-1, 1, 1)
# Its loads act on the part forward of the cut. Those on the part aft of it are positive in tension and hogging.
_LOAD_SIGN = -1


@dataclass
class _Block:
    line: Line
    labelled: dict[str, float] = field(default_factory=dict)
    rows: list[str] = field(default_factory=list)
    cuts_m: list[float] = field(default_factory=list)
    values: list[complex] = field(default_factory=list)


def recognises(text: str) -> bool:
    start = text[:20_000].lower()
    return "wave circ. frequency" in start or ("hydrodynamic data?" in start and "transfer functions?" in start)


def _triple(line: Line, text: str) -> list[complex]:
    numbers = line.numbers(_THREE_DECIMALS.sub(r"\1 ", text), count=9)
    values = [complex(numbers[at], numbers[at + 1]) for at in (0, 3, 6)]
    for value, size in zip(values, numbers[2::3], strict=True):
        if abs(math.hypot(value.real, value.imag) - size) > 0.002 + 1e-3 * size:
            raise line.error(f"{size:g} is not the size of the two parts before it. Is the file damaged?")
    return values


def _blocks(lines: list[Line]) -> tuple[dict[str, float], list[_Block]]:
    """Return what the echo of the input says, and the blocks."""
    echo: dict[str, float] = {}
    blocks: list[_Block] = []
    for line in lines:
        if blocks and (row := re.match(r"\s*(Translation|Rotation/k|Force|Moment)(?=[-\s0-9*])", line.text)):
            block, rest = blocks[-1], line.text[row.end() :]
            if row[1] == "Force":
                if not (cut := re.match(r"\s*-?[0-9]*\.[0-9]{1,3}", rest)):
                    raise line.error(f"the position of the cut is missing. {CUT_SHORT}")
                block.cuts_m.append(float(cut[0]))
                rest = rest[cut.end() :]
            block.line = line
            block.rows.append(row[1])
            block.values += _triple(line, rest)
        elif blocks and re.search(r"significant|seaway", line.text, re.IGNORECASE):
            break
        else:
            for label, number in _LABELLED.findall(line.text):
                if (label := label.lower()) == _LABELS[0]:
                    blocks.append(_Block(line))
                if label in (_LABELS if blocks else _ECHOED):
                    found = blocks[-1].labelled if blocks else echo
                    found.setdefault(label, line.numbers(number, count=1)[0])
    return echo, blocks


def _frequency_rad_s(block: _Block, echo: dict[str, float]) -> float:
    """Return the frequency from the wave length, which is printed with more digits, if the two agree."""
    printed, wave_number = block.labelled[_LABELS[0]], 2 * math.pi / block.labelled["wave length"]
    depth_m = echo.get("z of still waterline", 0) - echo.get("z of water bottom", -1e6)
    gravity = echo.get("gravity acceleration", GRAVITY_MS2)
    exact = math.sqrt(abs(gravity * wave_number * math.tanh(wave_number * depth_m)))
    return exact if abs(exact - printed) < 0.0006 else printed


def _grids(blocks: list[_Block], echo: dict[str, float]) -> dict[float, Grid]:
    grids: dict[float, Grid] = {}
    cuts_m = blocks[0].cuts_m
    rows = ["Translation", "Rotation/k", *["Force", "Moment"] * len(cuts_m)]
    for block in blocks:
        if block.rows != rows or block.cuts_m != cuts_m or len(block.labelled) < len(_LABELS):
            raise block.line.error(f"this wave's block is not complete. {CUT_SHORT}")
        if block.labelled["wave length"] < 0.001:
            raise block.line.error("this block's wave length is not above zero.")
        values, wave_number = block.values, 2 * math.pi / block.labelled["wave length"]
        values[3:6] = [wave_number * value for value in values[3:6]]
        grid = grids.setdefault(block.labelled["speed"], Grid())
        grid.add(block.line, block.labelled["wave angle"], _frequency_rad_s(block, echo), values)
    if len({len(grid.cells) for grid in grids.values()}) > 1:
        raise blocks[-1].line.error(f"some speeds have fewer waves than others. {CUT_SHORT}")
    return grids


def read(text: str, source: str) -> RaoFile:
    lines = lines_of(text, source)
    echo, blocks = _blocks(lines)
    if not blocks:
        raise InputError(f"{source}: this PDSTRIP listing has no transfer functions. {CUT_SHORT}")
    if _LABELS[0].startswith(lines[-1].text.strip().lower()):
        raise lines[-1].error(f"a wave's block begins here, and stops. {CUT_SHORT}")
    if not 9.7 < (gravity := echo.get("gravity acceleration", GRAVITY_MS2)) < 10.1:
        raise InputError(f"{source}: gravity is {gravity:g}, so lengths are not in metres, as they must be.")
    grids, places = _grids(blocks, echo), places_of(blocks[0].cuts_m)
    responses = [(motion, "") for motion in MOTIONS] + [(load, place) for place in places for load in LOADS]
    require_few(len(grids) * len(responses), source)
    curves = []
    for speed_ms, grid in grids.items():
        headings, frequencies, values = grid.table()
        for index, (quantity, place) in enumerate(responses):
            axial = -values[..., index - 4].astype(complex) if quantity is LOADS[4] else None
            sign = _SIGNS[index % 3] * (_LOAD_SIGN if quantity in LOADS else 1)
            table = (headings, frequencies, values[..., index])
            curves.append(Curves(quantity, speed_ms, *table, place=place, factor=sign, axial_force=axial))

    density = echo.get("water density", 0)
    unit = LoadUnit.N if density > 30 else LoadUnit.KN
    is_water = 0.95 < density / (1000 if unit is LoadUnit.N else 1) < 1.1
    remarks = ["y points to starboard, z down, and time starts at a trough (the format fixes it)."]
    if places:
        remarks.append("Loads are reversed to make hogging positive; torsion is about z = 0 (the format fixes it).")
    notices = [line for line in lines if re.match(r"\s*\*\*\* *[A-Za-z]", line.text)]
    cautions = [
        f"PDSTRIP warns in {len(notices)} places, first on line {line.number}: {line.text.strip(' *')[:80]}."
        for line in notices[:1]
    ]
    return RaoFile(
        source,
        NAME,
        Conventions(load_unit=unit, speed_unit=SpeedUnit.METRES_PER_SECOND),
        {
            **PROGRAM_BASES,
            "speed_unit": Basis.FORMAT,
            "load_unit": Basis.DECLARED if is_water else Basis.ASSUMED,
        },
        tuple(curves),
        tuple(remarks),
        tuple(cautions),
    )
