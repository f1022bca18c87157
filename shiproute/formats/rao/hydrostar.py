"""HydroStar .rao, and the files that HAMS and others write in its likeness."""

import re

import numpy as np

from shiproute.base.errors import InputError
from shiproute.formats.rao.choices import Basis, FrequencyAxis, RotationUnit, SpeedUnit
from shiproute.formats.rao.conventions import Conventions
from shiproute.formats.rao.curves import Curves, at_x
from shiproute.formats.rao.listing import CUT_SHORT, Line, lines_of
from shiproute.formats.rao.rao_file import PROGRAM_BASES, RaoFile
from shiproute.formats.rao.units import LOADS, MOTIONS, UNIT_FIELDS, is_ratio, unit_field, value_unit
from shiproute.formats.text import clean_name, quoted
from shiproute.ship.rao import MAX_HEADINGS, Quantity

NAME = "HydroStar"
_KEY = re.compile(
    r"\s*#\s*(RAOTYPE|QTFTYPE|COMPONENT|UNIT|NBHEADING|HEADING|LINPARVALUE|COS/SIN|Forward speed"
    r"|Ref\.pt incident wave|Reference point of body)(?![a-z])\s*:?(.*)",
    re.IGNORECASE,
)

_Header = dict[str, tuple[Line, str]]


def recognises(text: str) -> bool:
    return bool(re.search(r"(?m)^[ \t]*#[ \t]*(?:RAOTYPE|QTFTYPE|NBHEADING)\b", text[:20_000], re.IGNORECASE))


def _header(lines: list[Line]) -> _Header:
    header: _Header = {}
    for line in lines:
        if match := _KEY.match(line.text):
            key = match[1].upper()
            if key == "QTFTYPE":
                raise line.error("second-order (drift) loads are no RAOs. Choose a first-order .rao file.")
            if key in header and key in ("RAOTYPE", "HEADING"):
                raise line.error("a second response begins here. A .rao file holds one: split the file.")
            header[key] = line, match[2].strip()
    return header


def _point(header: _Header, key: str) -> tuple[float, ...] | None:
    if key not in header:
        return None
    line, text = header[key]
    return tuple(line.numbers(text.partition("(")[2].partition(")")[0])) or None


def _response(header: _Header, source: str) -> tuple[Quantity | None, str, str]:
    """Return the quantity, and the title and place that name it."""
    kind = clean_name(header["RAOTYPE"][1]).strip('"').upper()[:40] if "RAOTYPE" in header else ""
    line, component = header.get("COMPONENT", (Line(source, 1, ""), ""))
    point = _point(header, "REFERENCE POINT OF BODY")
    if kind not in ("MOTION", "INTERNALLOAD"):
        title = clean_name(f"{kind.lower() or source.rpartition('.')[0] or source} {component[:10]}")
        return Quantity.STRESS if kind == "STRESS" else None, title, ""
    # HAMS writes 33 for 3.
    if not re.fullmatch(r"([1-6])\1?", component):
        raise line.error(f"the component is {quoted(component)}, but must be 1 to 6.")
    body = re.match(r"\s*([0-9]{1,3})", header["REFERENCE POINT OF BODY"][1]) if point else None
    place = f", body {int(body[1])}" if body and int(body[1]) > 1 else ""
    if kind == "MOTION":
        return MOTIONS[int(component[0]) - 1], "", place
    return LOADS[int(component[0]) - 1], "", (at_x(point[0]) if point else "") + place


def _blocks(lines: list[Line], width: int) -> list[list[list[float]]]:
    """Return the rows, in a block for each roll damping."""
    blocks: list[list[list[float]]] = []
    for line in lines:
        frequency = line.numbers(line.text.split()[0])[0]
        if frequency in (0, -1):  # HAMS's stand-ins for zero and infinite frequency.
            continue
        row = line.numbers(count=width)
        if not blocks or frequency == blocks[0][0][0]:
            blocks.append([])
        blocks[-1].append(row)
    return blocks


def _speed_ms(header: _Header) -> float | None:
    if "FORWARD SPEED" not in header:
        return None
    line, text = header["FORWARD SPEED"]
    return line.numbers(re.sub(r"(?i)m/s.*", "", text), count=1)[0]


def read(text: str, source: str) -> RaoFile:
    lines = lines_of(text, source)
    header = _header(lines)
    rows = [line for line in lines if not line.text.lstrip().startswith("#")]
    if "HEADING" not in header or not rows:
        raise InputError(f"{source}: no RAOs, as the #HEADING line or the rows are missing. {CUT_SHORT}")
    line, angles = header["HEADING"]
    count = None
    if "NBHEADING" in header:
        counted, number = header["NBHEADING"]
        count = counted.whole(counted.numbers(number, count=1)[0], "NBHEADING", 1, MAX_HEADINGS)
    headings = np.array(line.numbers(angles, count))
    blocks = _blocks(rows, 1 + 2 * len(headings))
    if rows[-1] is lines[-1]:
        raise rows[-1].error(f"the closing line is missing. {CUT_SHORT} If it is whole, add #ENDFILE.")
    if not blocks:
        raise rows[0].error("no row has a frequency above zero.")
    if len(blocks) > 1 and "LINPARVALUE" not in header:
        raise rows[0].error("this frequency comes again further down.")

    quantity, title, place = _response(header, source)
    bases, taken, cautions = {**PROGRAM_BASES, "speed_unit": Basis.FORMAT}, {}, []
    unit_line, unit_text = header.get("UNIT", (line, ""))
    unit, field = value_unit(unit_text), unit_field(quantity)
    if unit and (quantity is None or field == UNIT_FIELDS[type(unit)]):
        taken[UNIT_FIELDS[type(unit)]], bases[UNIT_FIELDS[type(unit)]] = unit, Basis.DECLARED
    elif quantity and unit_text and (field or not is_ratio(unit_text)):
        raise unit_line.error(f"{quoted(unit_text)} is not a known unit of {quantity}.")
    else:
        taken["rotation_unit"], bases["rotation_unit"] = RotationUnit.DEGREES, Basis.ASSUMED
    speed_ms = _speed_ms(header)
    if not speed_ms:  # Only a ship that moves shows that its bow is towards +x.
        bases["head_sea_deg"] = Basis.ASSUMED
    is_period = any(re.match(r"\s*#-+T\(s", each.text) for each in lines)
    if len(blocks) > 1:
        cautions.append(f"it has {len(blocks)} levels of roll damping, named apart. Choose one.")

    curves = []
    for index, block in enumerate(blocks):
        table = np.array(block).T
        first, second = np.split(table[1:], 2)
        values, phases = (first + 1j * second, None) if "COS/SIN" in header else (first, second)
        level = f", damping level {index + 1}" if len(blocks) > 1 else ""
        curves.append(Curves(quantity, speed_ms, headings, table[0], values, phases, title, place + level))
    if "COS/SIN" in header:
        bases["phase_sense"] = Basis.ASSUMED
    conventions = Conventions(
        frequency_axis=FrequencyAxis.PERIOD if is_period else FrequencyAxis.RAD_S,
        speed_unit=SpeedUnit.METRES_PER_SECOND,
        **taken,  # type: ignore[arg-type]
    )
    return RaoFile(
        source,
        NAME,
        conventions,
        bases,
        tuple(curves),
        remarks=("Loads keep their sign: the file does not say which is hogging.",) * (quantity in LOADS),
        cautions=tuple(cautions),
        axes_follow_headings=True,
        phase_origin_m=_point(header, "REF.PT INCIDENT WAVE"),
    )
