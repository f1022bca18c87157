"""Numbers as people and spreadsheets write them."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal

from shiproute.base.errors import InputError
from shiproute.formats.text import quoted

_PLAIN = re.compile(r"[+-]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?")
_GROUPED = re.compile(
    r"[+-]?[1-9][0-9]{0,2}(?P<group>[., '’\xa0\u202f\u2009])[0-9]{3}(?:(?P=group)[0-9]{3})*"
    r"(?:(?!(?P=group))[.,][0-9]+)?"
)
_MINUSES = str.maketrans("−–", "--")
_PLAIN_SIGNS = _MINUSES | str.maketrans("－＋．０１２３４５６７８９", "-+.0123456789")


def is_number(text: str) -> bool:
    """Return whether the text is a number with no grouping of thousands."""
    return _PLAIN.fullmatch(text.strip().translate(_MINUSES)) is not None


def parse_number(text: str, decimal_mark: str | None = None) -> float:
    """Return a finite number, written with a decimal point or comma, and perhaps with thousands grouped.

    The single mark of 1,234 or 1.234 is a decimal mark, unless `decimal_mark` is known to be the other.
    """
    plain = text.strip().translate(_PLAIN_SIGNS)
    grouped = _GROUPED.fullmatch(plain)
    if grouped and grouped["group"] != decimal_mark and (decimal_mark or not _PLAIN.fullmatch(plain)):
        plain = plain.replace(grouped["group"], "")
    if not plain:
        raise InputError("a number is missing.")
    if not _PLAIN.fullmatch(plain) or not math.isfinite(value := float(plain.replace(",", "."))):
        raise InputError(f"{quoted(text)} is not a number.")
    return value


def decimal_mark_in(cells: Iterable[str]) -> str | None:
    """Return the decimal mark that the cells prove, or None if they prove neither or both."""
    marks = {
        mark
        for cell in cells
        for mark in ".,"
        if mark in cell and _PLAIN.fullmatch(cell) and not _GROUPED.fullmatch(cell)
    }
    return marks.pop() if len(marks) == 1 else None


def decimal_text(value: float) -> str:
    """Return the shortest digits that read back as the number, without the exponent that XML forbids."""
    return format(Decimal(repr(round(float(value), 20) + 0.0)), "f")
