"""What a C table's titles say: which column is which, in what unit, and which heading is head sea."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from shiproute.base.errors import InputError
from shiproute.base.units import KMH_PER_KNOT, MS_PER_KNOT
from shiproute.formats.c_layout import SPEED_UNIT, Column, Layout, names_heading, number_and_unit
from shiproute.formats.table import title_words
from shiproute.formats.text import quoted

_SPEED_WORDS = {"speed", "speeds", "velocity", "u", "v", "vs", "stw", "sog", "kn", "kt", "kts", "knots"}
_FROUDE_WORDS = {"fn", "fr", "froude"}
_FROUDE_REFUSAL = "the speeds are Froude numbers. Give them in kn or m/s."
_SEA_STATE_WORDS = {"hs", "tz", "tp"}
_PER_HS = re.compile(r"(?:\bper|\bof|/ ?m) hs\b", re.I)
_RAO_WORDS = {"frequency", "freq", "omega", "ω", "period", "phase", "wavelength"}
_ASIDE_WORDS = {"no", "nr", "id", "index", "row", "unnamed", "fz", "probability", "weight", *_SEA_STATE_WORDS}
_OTHER_UNIT = re.compile(r"(?<![a-z])(?:[kg]?pa|[pk]si|kgf|(?<=/)ft)(?![a-z])", re.I)
_OTHER_MEASURE = re.compile(r"(?<![a-z])(?:amplitudes?|rms)(?![a-z])", re.I)
_SPEED_UNIT = re.compile(rf"(?<![a-z])(?:{SPEED_UNIT})(?![a-z])", re.I)
_SPEED_IN_TITLE = re.compile(rf"(?:\bat |@ ?|\b[uv] ?= ?)?(\d+(?:[.,]\d+)?)[ _]?({SPEED_UNIT})(?![a-z])", re.I)
_C_UNIT = re.compile(r"[(\[].*?[)\]]|(?:\bin )?(?<![a-z])mpa(?:[ _]?(?:/|per)[ _]?m(?:etre|eter)?)?", re.I)
_ANGLE, _SEA = r"(?<![\d.])(0|180)(?:\.0)?(?!\d)", r"(?<![a-z])(head|following)(?![a-z])"
_LINK = r"(?:[ _=:(°º]|deg(?:rees?)?|is|are|means|for|at|in|seas?|waves?)*"
_CONVENTION = re.compile(f"{_ANGLE}{_LINK}{_SEA}|{_SEA}{_LINK}{_ANGLE}", re.I)


@dataclass(frozen=True)
class Roles:
    """The columns by what they hold. `words` hold no numbers, and `unread` are numbers other than C."""

    heading: Column
    speed: Column | None
    values: tuple[Column, ...]
    words: tuple[Column, ...]
    unread: tuple[Column, ...]


def column_roles(layout: Layout) -> Roles:
    """Return what each column holds."""
    columns = [column for column in layout.columns if column.title or any(cell.text for cell in column.cells)]
    words = [c for c in columns if not any(number_and_unit(cell.text) for cell in c.cells) and not _is_c(c)]
    columns = [column for column in columns if column not in words]
    for column in columns:
        if _says(column, _RAO_WORDS):
            raise InputError(f"{quoted(column.title)} belongs in an RAO, not in a table of C. Import it as one.")
        if _says(column, _FROUDE_WORDS):
            raise InputError(_FROUDE_REFUSAL)
    titled = [] if layout.is_matrix else [c for c in columns if names_heading(c.title) and not _is_c(c)]
    heading = _only(titled, "the heading") or (columns[0] if columns else None)
    rest = [column for column in columns if column is not heading]
    speed = _only([c for c in rest if _says(c, _SPEED_WORDS) and not _is_c(c)], "the speed")
    rest = [column for column in rest if column is not speed]
    values = [column for column in rest if _is_c(column)] or [
        c for c in rest if not _says(c, _ASIDE_WORDS) and (title_words(c.title) or len(columns) == 2)
    ]
    if heading is None or not values:
        raise InputError("a table of C needs a column of headings and a column of values.")
    unread = [column for column in rest if column not in values]
    strays = [column for column in unread if not _says(column, _ASIDE_WORDS)]
    if strays and any(number_and_unit(column.title) for column in values):
        raise InputError(f"among the speeds, {quoted(strays[0].title)} is not a number.")
    return Roles(heading, speed, tuple(values), tuple(words), tuple(unread))


def speed_in_title(title: str) -> tuple[str, str] | None:
    """Return the number and the unit of a title such as "10", "10 kn" or "aft at 5 m/s"."""
    match = _SPEED_IN_TITLE.search(title)
    return number_and_unit(title) or (match and (match[1], match[2]))


def name_in_title(title: str) -> str:
    """Return a title without its speed and its unit; nothing if it only says C."""
    name = "" if number_and_unit(title) else _C_UNIT.sub("", _SPEED_IN_TITLE.sub("", title)).strip(" _,;:-")
    return "" if title_words(name) in (("c",), ("c", "factor"), ("speed",)) else name


def knots_per_unit(titles: Sequence[str], remarks: Sequence[str]) -> float | None:
    """Return the worth of the first unit of speed in the titles, or else in the remarks."""
    # A remark such as "service speed 9 m/s" says nothing of the other speeds.
    said = _SPEED_IN_TITLE.sub("", " ".join(remarks))
    for text in (*titles, said):
        worths = {_knots_in(unit.lower()) for unit in _SPEED_UNIT.findall(text)}
        if len(worths) > 1:
            raise InputError('the titles name two units of speed. Write it with each speed, as in "10 kn".')
        if worths:
            return worths.pop()
    words = set(title_words(_PER_HS.sub("", " ".join([*titles, said]))))
    if words & _FROUDE_WORDS:
        raise InputError(_FROUDE_REFUSAL)
    if words & _SEA_STATE_WORDS and not words & _SPEED_WORDS:
        raise InputError('the numbers in the titles seem to be sea states, not speeds. If speeds, add "kn".')
    return None


def head_sea_deg(texts: Iterable[str]) -> int | None:
    """Return 0 or 180, if the texts say which is head sea."""
    found = set()
    for text in texts:
        for match in _CONVENTION.finditer(text):
            angle, sea = int(match[1] or match[4]), match[2] or match[3]
            found.add(angle if sea.lower() == "head" else 180 - angle)
    if len(found) > 1:
        raise InputError("the table calls both 0° and 180° head sea.")
    return found.pop() if found else None


def require_mpa_range(text: str) -> None:
    """Refuse a title or a remark that speaks of another measure of stress than C's."""
    other = _OTHER_UNIT.search(text) or (None if "range" in text.lower() else _OTHER_MEASURE.search(text))
    if other:
        raise InputError(
            f"{quoted(text)} says {quoted(other[0])}, but C is the significant stress range in MPa per metre of Hs."
        )


def _knots_in(unit: str) -> float:
    if unit == "mph":
        return 1.609344 / KMH_PER_KNOT
    return 1 / KMH_PER_KNOT if unit.startswith("km") else 1.0 if unit.startswith("k") else 1 / MS_PER_KNOT


def _says(column: Column, words: set[str]) -> bool:
    return not words.isdisjoint(title_words(column.title))


def _is_c(column: Column) -> bool:
    return _says(column, {"c", "mpa"}) or "mpa" in column.title.lower() or bool(speed_in_title(column.title))


def _only(columns: list[Column], what: str) -> Column | None:
    if len(columns) > 1:
        raise InputError(f"{quoted(columns[0].title)} and {quoted(columns[1].title)} both hold {what}. Remove one.")
    return columns[0] if columns else None
