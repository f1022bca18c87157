"""The timestamps of a text record, and its other cells that are no plain number."""

import re
from collections.abc import Sequence
from itertools import pairwise

from shiproute.base.errors import InputError
from shiproute.formats.times import day_first_in, parse_time
from shiproute.monitoring.record import seconds_of

MISSING_WORDS = (
    *("nan", "-nan", "+nan", "na", "n/a", "n.a.", "#n/a", "#na", "<na>", "null", "none", "nil", "missing"),
    *("inf", "-inf", "+inf", "infinity", "-", "--", "---", "?", "."),
)
_MISSING = re.compile(r"[+-]?(1\.#(ind|qnan|snan|inf).*|nan\(.*\)|infinity|∞)|#[a-z/0]{2,8}[!?]|#nv|\*+|[–—]|nat")
_CLOCK = re.compile(r"([0-9]{1,6}):([0-5][0-9])(?::([0-6][0-9]))?([.,][0-9]+)? ?(?:([ap])\.?m\.?)?(?: ?z| ?utc)?", re.I)
_ZONED = re.compile(r"(z|utc|gmt|ut)\)?$|:[0-9.,]+ ?([ap]m)? ?(utc|gmt)? ?[+−-][0-9:]{1,5}$|t[0-9.]+[+-][0-9:]+$", re.I)
_TWO_WAYS = re.compile(r"(?<![0-9/-])([0-9]{1,2})[/-]([0-9]{1,2})[/-][0-9]{2}")


def is_missing(cell: str) -> bool:
    """Return whether a cell says that there is no reading."""
    return not cell or cell.lower() in MISSING_WORDS or bool(_MISSING.fullmatch(cell.lower()))


def clock_s(cell: str) -> tuple[float, float] | None:
    """Return the seconds of a time without a date, and when such a clock starts again."""
    if not (match := _CLOCK.fullmatch(cell)):
        return None
    first, second, third, fraction, half = match.groups()
    part_s = float(fraction.replace(",", ".")) if fraction else 0.0
    if fraction and not third:  # Minutes and seconds, as a spreadsheet shows a time with a fraction.
        return 60 * int(first) + int(second) + part_s, 3600.0
    hours = int(first) % 12 + 12 * (half.lower() == "p") if half else int(first)
    return 3600 * hours + 60 * int(second) + int(third or 0) + part_s, 86_400.0


def stamp_s(cell: str, day_first: bool | None, utc_offset_h: float = 0.0) -> float:
    """Return a date and time in seconds from 1970 UTC. The offset is that of a time without a zone."""
    return seconds_of(parse_time(cell, day_first)) - (0.0 if _ZONED.search(cell) else 3600 * utc_offset_h)


def is_stamp(cell: str) -> bool:
    """Return whether a cell is a date, perhaps with a time, in either order of day and month."""
    for day_first in (True, False):
        try:
            parse_time(cell, day_first)
        except InputError:
            continue
        return True
    return False


def reads_two_ways(cell: str) -> bool:
    """Return whether a date is written like 01/02/2024, so that the order of day and month must be known."""
    return bool(_TWO_WAYS.search(cell))


def day_first_shown(cells: Sequence[str]) -> bool | None:
    """Return the order that consecutive stamps prove: by a day over 12, or by running on through midnight."""
    if (proven := day_first_in(cells)) is not None:
        return proven
    for earlier, later in pairwise(cells):
        try:
            near = [abs(stamp_s(later, order) - stamp_s(earlier, order)) < 7200 for order in (True, False)]
        except InputError:
            continue
        if near[0] != near[1]:
            return near[0]
    return None
