"""What the lines above an RAO table say of it, and the names of its sheet and file."""

import re
from typing import Any

from shiproute.base.units import KMH_PER_KNOT, MS_PER_KNOT
from shiproute.formats.numbers import parse_number
from shiproute.formats.rao.choices import PhaseSense, Side, ValueUnit
from shiproute.formats.rao.table_titles import NUMBER, POSITION, quantity_in
from shiproute.formats.rao.units import MOTIONS, is_ratio, value_unit

_GAP = r"[\s:=,;|_]{0,12}"
_SPEED = re.compile(
    rf"(?<![\w.])(?:[uv]|speed)?({NUMBER}){_GAP}(kn|kts?|knots?|m[/ ]?s|mps|km/h)(?![a-z/·.]\w|[a-z/]| m\b)"
    rf"|speed{_GAP}[(\[]?(kn|kts?|knots?|m[/ ]?s|mps|km/h)[)\]]?{_GAP}({NUMBER})",
    re.IGNORECASE,
)
_HEADING = re.compile(
    rf"\b(?:heading|direction|beta|β)(?: angle)?{_GAP}(?:[(\[]deg\w*[)\]]{_GAP})?"
    rf"({NUMBER})\s*(?:°|deg\w*)?\W*$",
    re.IGNORECASE,
)


def without_speed(text: str) -> str:
    return _SPEED.sub("", text.replace("_", " ")).strip(" -")


def _unit_in(text: str) -> ValueUnit | str | None:
    """Return the unit of the values that a note gives; as text, if it is no known one."""
    for unit in re.findall(r"[\w°·.*²/-]{1,12}/(?:m|ft|rad|deg)\b|\b[kMG]N[·.]?m\b|\b[kM]Pa\b", text):
        if not is_ratio(unit):
            return value_unit(unit) or unit
    return None


def facts_in(note: str) -> dict[str, Any]:
    """Return what a line above a table, or the name of a sheet or file, says of the table."""
    note = note[:300].replace("º", "°")
    lower, facts = note.casefold(), dict[str, Any]()
    speed = _SPEED.search(note.replace("_", " "))
    if speed and not re.search("wind|current", lower) and (speed[2] != "kN" or "speed" in lower):
        unit = (speed[2] or speed[3]).casefold()
        per_knot = {"m": MS_PER_KNOT, "km": KMH_PER_KNOT}.get(re.split("[ /ps]", unit)[0], 1)
        facts["speed_kn"] = parse_number(speed[1] or speed[4]) / per_knot
    angle = r"(?<![0-9.])(0|180)(?:\.0+)? ?(?:°|deg\w*)?"
    for sea, opposite in (("head", 0), ("following", 180)):
        sentence = rf"{angle} ?(?:=|is|for|:|means|\() ?{sea}\b|{sea} ?(?:seas?|waves?) ?(?:=|is|are|at|:)\W*{angle}"
        if found := re.search(sentence, lower):
            facts["head_sea_deg"] = abs(opposite - int(found[1] or found[2]))
    if side := re.search(r"(?<![0-9-])90 ?(?:°|deg\w*)?[^0-9]{0,25}?from (?:the )?(port|starboard)", lower):
        facts["side_at_90"] = Side(side[1])
    if len(senses := set(re.findall(r"\b(lead|lag)(?:s|ging|ing)?\b", lower.replace("_", " ")))) == 1:
        facts["phase_sense"] = PhaseSense(senses.pop())
    if heading := _HEADING.search(note):
        facts["heading"] = parse_number(heading[1])
    if position := POSITION.search(note):
        facts["x_m"] = parse_number(position[1])
    facts |= {"quantity": quantity_in(note), "unit": _unit_in(note)}
    if mode := re.fullmatch(r"\W*(?:dof|mode)\W*([1-6])\W*", lower):
        facts["quantity"] = MOTIONS[int(mode[1]) - 1]
    return {key: value for key, value in facts.items() if value is not None}
