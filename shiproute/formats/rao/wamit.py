"""WAMIT .4: motions, in seven columns with no titles."""

import cmath
import math
import re

from shiproute.base.errors import InputError
from shiproute.formats.rao.choices import Basis, FrequencyAxis
from shiproute.formats.rao.conventions import Conventions
from shiproute.formats.rao.curves import Curves
from shiproute.formats.rao.listing import CUT_SHORT, MAX_RAOS, Grid, lines_of, require_whole_ending
from shiproute.formats.rao.rao_file import PROGRAM_BASES, RaoFile
from shiproute.formats.rao.units import MOTIONS

NAME = "WAMIT"
_REAL = r"[-+]?[0-9]*\.[0-9]+(?:[EeDd]?[-+][0-9]+)?"
_ROW = re.compile(rf"\s*{_REAL}\s+{_REAL}\s+[0-9]+(?:\s+{_REAL}){{4}}\s*")
_TITLE = re.compile(r"\s*WAMIT\b", re.IGNORECASE)
_SIBLINGS = re.compile(r"\.(?:[1235689]|[56]p|[56]v[xyz]|3sc|3fk|hst|1[0-2][sd])$", re.IGNORECASE)


def recognises(text: str) -> bool:
    first = text[:2000].lstrip().splitlines()[:1]
    return bool(first and (_ROW.fullmatch(first[0][:200]) or re.match(r"WAMIT Numeric", first[0])))


def read(text: str, source: str) -> RaoFile:
    lines = lines_of(text, source)
    names = [source]
    if _TITLE.match(lines[0].text):
        names += re.findall(r"Filename\s+(\S+)", lines.pop(0).text)
    # Wave forces and drift forces are laid out as motions are; only the suffix tells them apart.
    if sibling := next(filter(None, map(_SIBLINGS.search, names)), None):
        raise InputError(
            f"{source}: WAMIT's {sibling[0]} file holds forces, drift or the flow, and no RAOs. Choose the .4 file."
        )
    if not lines:
        raise InputError(f"{source}: no RAOs follow the title. {CUT_SHORT}")
    grids: dict[int, Grid] = {}
    for line in lines:
        period, heading, mode, modulus, phase_deg, real, imaginary = line.numbers(count=7)
        value = complex(real, imaginary)
        if abs(cmath.rect(modulus, math.radians(phase_deg)) - value) > 0.01 * abs(modulus) + 1e-5:
            raise line.error(
                "modulus and phase disagree with the real and imaginary parts, which in a WAMIT .4 file "
                f"they do not. {CUT_SHORT}"
            )
        if period > 0:  # 0 and -1 stand for the limits of frequency.
            grid = grids.setdefault(line.whole(mode, "the mode", 1, MAX_RAOS), Grid())
            grid.add(line, heading, period, [value])
    require_whole_ending(lines[-1], like=lines[0])
    if len({len(grid.cells) for grid in grids.values()}) > 1:
        raise lines[-1].error(f"some modes have fewer rows than others. {CUT_SHORT}")
    curves = []
    for mode, grid in sorted(grids.items()):
        headings, periods, values = grid.table()
        quantity, title = (MOTIONS[mode - 1], "") if mode <= 6 else (None, f"mode {mode}")
        curves.append(Curves(quantity, None, headings, periods, values[..., 0], title=title))
    assumed = dict.fromkeys(("head_sea_deg", "frequency_axis", "length_scale_m"), Basis.ASSUMED)
    is_named = any(name.endswith(".4") for name in names)
    return RaoFile(
        source,
        NAME,
        Conventions(frequency_axis=FrequencyAxis.PERIOD),
        {**PROGRAM_BASES, **assumed},
        tuple(curves),
        cautions=()
        if is_named
        else ("assumed to hold motions, as a .4 file does. WAMIT's wave forces (.2, .3) look the same.",),
        axes_follow_headings=True,
    )
