"""The cells of a log of sea states: numbers with their units, compass points, and marks for what is missing."""

import math
import re
from collections.abc import Callable

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.units import Array
from shiproute.base.wording import heading_words
from shiproute.formats.numbers import parse_number
from shiproute.formats.route_titles import knots_per_unit
from shiproute.formats.table import Table, title_words
from shiproute.formats.text import quoted
from shiproute.formats.titled_tables import is_missing
from shiproute.geo.notation import compass_point
from shiproute.monitoring.sea_log import LIMITS

_MARK = re.compile(r"-?9{2,}(\.9*0*)?|-1\.0|-9\.9*0*|-?3276[78]\.0|.*e\+[23][0-9]")
_WITH_UNIT = re.compile(r"[~≈]? ?([-+−]?[0-9.,]+(?:e[-+]?[0-9]+)?)(?: ?(?:-|–|to) ?([0-9.,]+))? ?([a-z°º'/ .]*)")
# A column may run from -180° to 180°, but -1 or -99 alone does not show that.
_NEGATIVE = re.compile(r"[-−](?!(1|9{2,})([.,][09]*)?$)(1[0-8][0-9]|[0-9]{1,2})(?![0-9])")
_METRES = {"ft": 0.3048, "feet": 0.3048, "foot": 0.3048, "cm": 0.01, "dm": 0.1, "mm": 0.001}
_UNITS = {
    "hs_m": {"m", "mtr", "mtrs", "metre", "metres", "meter", "meters", *_METRES},
    "period_s": {"s", "sec", "secs", "seconds"},
    "speed_kn": {"kn", "kt", "kts", "knots", "m/s", "km/h", "mph"},
    "course_deg": {"°", "º", "deg", "degrees", "t", "°t", "° t", "degt"},
}
_COMPASS_DEG = {compass_point(22.5 * index).lower(): 22.5 * index for index in range(16)}
_HEADING_DEG = {heading_words(deg).removesuffix(" sea"): float(deg) for deg in range(0, 360, 45)}
_HEADING_DEG |= {"ahead": 180.0, "bow": 135.0, "beam": 90.0, "quarter": 45.0, "quartering": 45.0, "astern": 0.0}
_NO_DIRECTION = {"var", "vrb", "variable", "confused", "calm", "various"}
# The middle of each class of the Douglas scale (WMO code 3700). The last class is open, and this is its start.
_SEA_STATE_HS_M = (0.0, 0.05, 0.3, 0.875, 1.875, 3.25, 5.0, 7.5, 11.5, 14.0)
_SEA_STATE_WORDS = ("calm", "rippled", "smooth", "slight", "moderate", "rough", "very rough", "high", "very high")


def is_mark(value: float) -> bool:
    """Return whether a number is of those that programs write for no value, such as 99.00 or -9999."""
    return _MARK.fullmatch(repr(value)) is not None


def _factor(quantity: str, text: str) -> float:
    words = title_words(text)
    if quantity == "hs_m":
        return next((_METRES[word] for word in words if word in _METRES), 1.0)
    if quantity == "speed_kn":
        return knots_per_unit(text) or 1.0
    return math.degrees(1) if quantity == "course_deg" and {"rad", "radians"} & set(words) else 1.0


def _column(table: Table, column: int, read: Callable[[str], float]) -> Array:
    known: dict[str, float] = {}
    for row in table.rows:
        if (cell := row.cell(column)) not in known:
            try:
                known[cell] = math.nan if is_missing(cell) else read(" ".join(cell.casefold().split()))
            except InputError as error:
                raise InputError(f"{table.place(row)}, column {quoted(table.title(column))}: {error}") from error
    return np.array([known[row.cell(column)] for row in table.rows])


def _number(text: str, quantity: str, factor: float, limits: tuple[float, float]) -> float:
    match = _WITH_UNIT.fullmatch(text)
    unit = match[3].strip(" .") if match else ""
    if not match or (unit and unit not in _UNITS[quantity]) or (match[2] and quantity == "course_deg"):
        other = " or a point of the compass" * (quantity == "course_deg")
        raise InputError(f"{quoted(text)} is not a number{other}.")
    # No quantity of a log reaches a thousand, so 1,234 has a decimal comma.
    ends = [parse_number(end) for end in match.group(1, 2) if end]
    written = sum(ends) / len(ends)
    value = written * (_factor(quantity, unit) if unit else factor)
    if limits[0] <= value <= limits[1] and abs(written) not in (999, 9999):
        return value
    if is_mark(written) or (written == 0 and quantity == "period_s"):
        return math.nan
    unit = {"hs_m": " m", "period_s": " s", "speed_kn": " kn"}.get(quantity, "°")
    raise InputError(
        f"{value:g}{unit} lies outside {limits[0]:g} to {limits[1]:g}{unit}. "
        "Name any other unit in the title, and leave a missing value empty."
    )


def quantities(table: Table, column: int, quantity: str) -> Array:
    """Return a column of `hs_m`, `period_s` or `speed_kn` in that unit. A range such as 2-3 gives its middle."""
    factor = _factor(quantity, table.title(column))

    def read(text: str) -> float:
        if text == "calm":
            return 0.0 if quantity == "hs_m" else math.nan
        return _number(text, quantity, factor, LIMITS[quantity])

    return _column(table, column, read)


def _compass_deg(text: str) -> float | None:
    for word in ("north", "south", "east", "west"):
        text = text.replace(word, word[0])
    text = re.sub(r"(ern|erly|ly)$|[ .'’-]", "", text).replace("by", "b")
    point, by, side = text.partition("b")
    if point not in _COMPASS_DEG or (by and side not in ("n", "s", "e", "w")):
        return None
    turn = math.sin(math.radians(_COMPASS_DEG[side] - _COMPASS_DEG[point])) if by else 0.0
    return _COMPASS_DEG[point] + (math.copysign(11.25, turn) if by else 0.0)


def angles_deg(table: Table, column: int, head_sea_deg: float | None = None) -> Array:
    """Return a column of compass directions; or, given which number is head sea, of relative headings."""
    factor = _factor("course_deg", table.title(column))
    signed = any(_NEGATIVE.match(row.cell(column)) for row in table.rows)

    def read(text: str) -> float:
        if text in _NO_DIRECTION:
            return math.nan
        if head_sea_deg is None:
            named = _compass_deg(text)
        else:
            named = _HEADING_DEG.get(re.sub(r" seas?$", "", text).replace("stbd", "starboard"))
        if named is not None:
            return named
        angle = _number(text, "course_deg", factor, (-180.01 if signed else 0.0, 360.01))
        return 180 - angle if head_sea_deg == 0 else angle

    return _column(table, column, read) % 360


def sea_state_heights_m(table: Table, column: int) -> Array:
    """Return the wave heights that a column on the Douglas scale stands for."""

    def read(text: str) -> float:
        if text in _SEA_STATE_WORDS:
            return _SEA_STATE_HS_M[_SEA_STATE_WORDS.index(text)]
        if match := re.fullmatch(r"([0-9])(?:[.,]0+)?(?: ?[-/] ?([0-9]))?(?: [-a-z() ]+)?", text):
            return float(np.mean([_SEA_STATE_HS_M[int(code)] for code in match.groups() if code]))
        if text in ("99", "-1"):
            return math.nan
        raise InputError(f"{quoted(text)} is no sea state from 0 to 9. If these are heights, title the column Hs (m).")

    return _column(table, column, read)
