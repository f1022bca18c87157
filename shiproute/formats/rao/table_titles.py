"""What the titles of an RAO table say, as people write them."""

import re
import unicodedata
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache

from shiproute.formats.numbers import parse_number
from shiproute.formats.rao.choices import AngleUnit, FrequencyAxis, SpeedUnit
from shiproute.formats.rao.units import MOTIONS, is_ratio, value_unit
from shiproute.formats.table import title_words
from shiproute.formats.text import clean_name
from shiproute.ship.rao import Quantity


class Role(Enum):
    """What a column holds."""

    ENCOUNTER = auto()
    IGNORED = auto()
    FREQUENCY = auto()
    HEADING = auto()
    FROUDE = auto()
    SPEED = auto()
    RESPONSE = auto()
    CASE = auto()
    POSITION = auto()
    UNIT = auto()
    VALUE = auto()


class Part(Enum):
    AMPLITUDE = "amplitude"
    PHASE = "phase"
    REAL = "real part"
    IMAGINARY = "imaginary part"


_ROLES = {
    Role.ENCOUNTER: r".*\b(?:encounter|enc) ?(?:freq\w*|period|omega)\b.*|(?:omega|ω|w|f|t) ?e(?:nc)?",
    Role.IGNORED: r"wave ?(?:length|number)|lambda(?: l\w*)?|λ(?: l\w*)?|k|index|no|nr|id|row|unnamed 0"
    r"|comments?|notes?|remarks?",
    Role.FREQUENCY: r"(?:(?:wave|angular|circular|circ|ang) )*"
    r"(?:freq\w*|period\w*|omega|ω|w|f|t|wfr|wfh|wp)(?: (?:omega|ω|w|f|t))?",
    Role.HEADING: r"(?:(?:wave|relative|rel|encounter) )*"
    r"(?:head\w*|hdg|dir\w*|angles?|beta|β|mu|μ|chi|χ|theta|θ)(?: (?:angle|beta|β|mu|μ))?",
    Role.FROUDE: r"fn|fr|froude(?: \w+)?",
    Role.SPEED: r"(?:(?:ship|forward|vessel) )*(?:speed|velocity|vel|u|v|vs)(?: [uv])?",
    Role.RESPONSE: r"response|dof|mode|motion|component|quantity|name|load|channel|type",
    Role.CASE: r"(?:load(?:ing)? ?)?(?:case|condition)|draught|draft|body|detail|section|cut|station|frame",
    Role.POSITION: r"x|(?:section |cut )?(?:x )?position(?: x)?|(?:section|cut) x|x (?:section|cut|pos)",
    Role.UNIT: r"units?",
}
_PARTS = {
    Part.PHASE: r"phases?|pha|phs|ph|phi|φ|eps|epsilon|ε|arg",
    Part.REAL: r"re|real",
    Part.IMAGINARY: r"im|imag|imaginary",
    Part.AMPLITUDE: r"amp|ampl|amplitudes?|abs|mod|modulus|magnitude|mag",
}
_BENDING = r"(?:wave )?(?:bending(?: moment)?|moment|bm)"
_QUANTITIES = {
    Quantity.STRESS: r"stress(?:es)?|sigma|σ",
    Quantity.VERTICAL_BENDING: rf"vw?bm|mwv|my|(?:vertical|vert) {_BENDING}",
    Quantity.HORIZONTAL_BENDING: rf"hw?bm|mwh|mz|(?:horizontal|hor|lateral) {_BENDING}",
    Quantity.TORSION: r"tm|mx|torsion(?:al)?(?: moment)?|torque",
    Quantity.VERTICAL_SHEAR: r"vsf|fz|(?:vertical|vert) shear(?: force)?",
    Quantity.HORIZONTAL_SHEAR: r"hsf|fy|(?:horizontal|hor|lateral) shear(?: force)?",
    Quantity.AXIAL_FORCE: r"fx|(?:axial|normal) force|axial",
    **{motion: motion.value for motion in MOTIONS},
}
# Words that leave a response what it is. Any other, as in "heave acceleration", goes into its name.
_FILLERS = r"raos?|tf|transfer|functions?|response|values?|part|angle|lead|lag|leads|lags|complex|of|the|motion|h"
_DERIVED = re.compile(r"\b(?:acc\w*|vel\w*|rate|drift|qtf|excit\w*|force|moment|relative|added|damping)\b")
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_UNIT_WORDS = (
    r"rad(?:ians?)?[ _/]?(?:per[ _])?s(?:ec)?|rad s-1|1/s|hz|s|sec|seconds|kn|kts?|knots?"
    r"|m[/_]?s|km/h|m[/_]m|m"
    r"|(?:deg(?:rees?)?|°|rad(?:ians?)?|[kmg]?n[ ·.*-]?m?|[km]?pa|n/mm[2²]|t[·.]?m)(?:(?:/|_|_per_| per )m)?"
    r"|rad/rad|deg/deg|°/°"
)
_BARE_UNIT = re.compile(rf"(?:(?<=\S)[ _,/]+(?:in )?|(?=°))({_UNIT_WORDS})$", re.IGNORECASE)
NUMBER = r"[-−+]?[0-9]+(?:[.,][0-9]+)?"
POSITION = re.compile(rf"(?:\bat )?\bx ?= ?({NUMBER}) ?m?\b", re.IGNORECASE)


@dataclass(frozen=True)
class Title:
    """A column's title or a response's name, taken apart. `name` is empty if the quantity says it all."""

    role: Role
    unit: str
    words: str
    part: Part | None = None
    quantity: Quantity | None = None
    name: str = ""
    x_m: float | None = None


def is_unit(text: str) -> bool:
    """Return whether the text is a unit and nothing else."""
    bare = text.strip("()[] ")
    return bool(re.fullmatch(_UNIT_WORDS, bare, re.IGNORECASE) or value_unit(bare) or is_ratio(bare))


def split_unit(text: str) -> tuple[str, str]:
    """Return a title without its unit, and the unit."""
    text = unicodedata.normalize("NFKC", clean_name(text[:200]).replace("º", "°"))
    for match in reversed(list(_BRACKETS.finditer(text))):
        if is_unit(match[1]) or "/" in match[1] or match[0][0] == "[":
            return f"{text[: match.start()]} {text[match.end() :]}".strip(), match[1].strip()
    bare = None if POSITION.search(text) and text.endswith(" m") else _BARE_UNIT.search(text)
    return (text[: bare.start()], bare[1]) if bare else (text, "")


def _without(pattern: str, words: str) -> str:
    return " ".join(re.sub(rf"\b(?:{pattern})\b", " ", words).split())


def quantity_in(text: str) -> Quantity | None:
    """Return the one quantity that some text names."""
    words = " ".join(title_words(text[:300]))
    found = [quantity for quantity, pattern in _QUANTITIES.items() if re.search(rf"\b(?:{pattern})\b", words)]
    if Quantity.STRESS in found:
        return Quantity.STRESS
    return found[0] if len(found) == 1 and not _DERIVED.search(_without(_QUANTITIES[found[0]], words)) else None


def parts_in(text: str) -> list[Part]:
    words = _without("wave amplitude", " ".join(title_words(text[:300])))
    return [part for part, pattern in _PARTS.items() if re.search(rf"\b(?:{pattern})\b", words)]


@lru_cache(maxsize=4096)
def parse_title(text: str) -> Title:
    plain, unit = split_unit(text)
    words = " ".join(title_words(plain))
    unexplained = " ".join(title_words(_BRACKETS.sub(" ", plain)))  # "Heading (180 = head sea)"
    role = next((role for role, pattern in _ROLES.items() if re.fullmatch(pattern, unexplained)), Role.VALUE)
    if role is not Role.VALUE:
        return Title(role, unit, words, name=plain)
    position = POSITION.search(plain)
    plain = POSITION.sub(" ", plain)
    part, quantity = next(iter(parts_in(plain)), None), quantity_in(plain)
    dropped = re.compile("|".join([*_PARTS.values(), _FILLERS]), re.IGNORECASE)
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|[_()|]", " ", plain)
    name = " ".join(word for word in spaced.split() if not dropped.fullmatch(word.strip(".,:"))).strip(" -,:")
    if quantity and not _without(_QUANTITIES[quantity], " ".join(title_words(name))):
        name = ""
    return Title(role, unit, words, part, quantity, name, parse_number(position[1]) if position else None)


def frequency_axis_of(title: Title) -> FrequencyAxis | None:
    """Return the axis that a frequency column's title declares."""
    unit, words = title.unit.casefold(), set(title.words.split())
    if unit == "hz" or "wfh" in words:
        return FrequencyAxis.HZ
    if unit in ("s", "sec", "secs", "seconds") or "period" in title.words or words & {"t", "wp"}:
        return FrequencyAxis.PERIOD
    if unit.startswith(("rad", "r/s")) or words & {"omega", "ω", "w", "wfr", "angular", "circular"}:
        return FrequencyAxis.RAD_S
    return None


def angle_unit_of(unit: str) -> AngleUnit | None:
    if re.fullmatch(r"degs?\.?|degrees?|°", unit, re.IGNORECASE):
        return AngleUnit.DEGREES
    return AngleUnit.RADIANS if re.fullmatch(r"rad(?:ians?)?", unit, re.IGNORECASE) else None


def speed_unit_of(unit: str) -> SpeedUnit | None:
    if re.fullmatch(r"kn|kts?|knots?", unit, re.IGNORECASE):
        return SpeedUnit.KNOTS
    return SpeedUnit.METRES_PER_SECOND if re.fullmatch(r"m[/_]?s", unit, re.IGNORECASE) else None


def other_words(text: str) -> str:
    """Return the words of a text that are no unit, number, quantity or part, nor usual beside those."""
    words = re.sub(r"[0-9]+", " ", " ".join(title_words(text[:300])))
    usual = (*_QUANTITIES.values(), *_PARTS.values(), _FILLERS, _UNIT_WORDS, *_ROLES.values())
    for pattern in (*usual, r"at|in|for|per|and|wave|ms|mps|s"):
        words = _without(pattern, words)
    return words
