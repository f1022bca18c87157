"""The classes of a scatter diagram as people label them: by their middles, their limits or their ranges."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.units import Array
from shiproute.formats.text import quoted

_NUMBER = r"([0-9]{1,4}(?:[.,][0-9]{1,20})?|\.[0-9]{1,20})"
_NOISE = re.compile(r"\b(?:hs|hm0|t[zpem]?(?:0m1|0?[12])?)\b ?[=:]?|(?<=[0-9 ])(?:c?m|s|sec|ft)\b")
_RANGE = re.compile(rf"[(\[]? ?{_NUMBER} ?(?:-|–|—|~|to|\.\.\.?|;|, |[<≤]=? *[<≤]=?) ?<? ?{_NUMBER} ?[)\]\[]?")
_BRACKETED = re.compile(r"[(\[]([0-9]{1,4}(?:\.[0-9]+)?),([0-9]{1,4}(?:\.[0-9]+)?)[)\]]")
_BELOW = re.compile(rf"(?:<=?|≤|under|below|up to) ?{_NUMBER}")
_ABOVE = re.compile(rf"(?:>=?|≥|over|above) ?{_NUMBER}|{_NUMBER} ?(?:\+|-|and over|or more)")
_DATE = re.compile(r"[0-9]{1,2}[-. ]+[^\W\d]{3}|[^\W\d]{3}-[0-9]|[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{2}")


class ClassLabel(NamedTuple):
    """A plain number has `low` equal to `high`, and an open class lacks one of them."""

    low: float | None
    high: float | None

    @property
    def place(self) -> float:
        """What puts labels in order."""
        if self.low is None or self.high is None:
            return (self.high or 0) - 1e-6 if self.low is None else self.low + 1e-6
        return (self.low + self.high) / 2


def class_label(cell: str) -> ClassLabel | None:
    """Return the class that a cell names, such as 2.5, 2-3, (2, 3], <1 or 14+."""
    text = _NOISE.sub("", unicodedata.normalize("NFKC", cell[:60]).casefold()).strip()

    def numbers(match: re.Match[str]) -> list[float]:
        return [float(group.replace(",", ".")) for group in match.groups() if group]

    if re.fullmatch(_NUMBER + r"(?:e[-+][0-9]{1,2})?", text):
        return ClassLabel(value := float(text.replace(",", ".")), value)
    if match := _BRACKETED.fullmatch(text) or _RANGE.fullmatch(text):
        return ClassLabel(*sorted(numbers(match)))
    if match := _BELOW.fullmatch(text):
        return ClassLabel(None, *numbers(match))
    return ClassLabel(numbers(match)[0], None) if (match := _ABOVE.fullmatch(text)) else None


def not_a_class(place: str, cell: str) -> InputError:
    advice = "Write it like 2.5 or 2-3."
    if _DATE.match(cell):
        advice = 'A spreadsheet may have turned a range such as 1-2 into a date. Write it like "1 to 2".'
    return InputError(f"{place}: {quoted(cell)} is not a class. {advice}")


def is_plain(labels: Sequence[ClassLabel]) -> bool:
    return all(label.low == label.high for label in labels)


def class_middles(labels: Sequence[ClassLabel], plain_is: str = "middle") -> Array:
    """Return the middles of classes that come in rising order. Plain numbers are "middle", "lower" or "upper"."""
    if is_plain(labels) and plain_is != "middle":
        labels = [ClassLabel(one.low, None) if plain_is == "lower" else ClassLabel(None, one.high) for one in labels]
    places = np.array([round(label.place, 5) for label in labels])
    closed = [index for index, label in enumerate(labels) if None not in label]
    middles = np.array([label.place for label in labels])
    for index, (low, high) in enumerate(labels):
        if low is not None and high is not None:
            continue
        # An open class is as wide as its neighbour, or reaches to the next limit.
        near = labels[min(closed, key=lambda other: abs(other - index))] if closed else ClassLabel(0, 0)
        steps = np.diff(places[closed] if len(closed) > 1 else places)
        step = steps[int(np.clip(index - (low is None), 0, len(steps) - 1))] if len(steps) else 1.0
        width = (near.high or 0) - (near.low or 0) or step
        middles[index] = places[index] - min(width, places[index]) / 2 if low is None else places[index] + width / 2
    if np.any(np.diff(middles) <= 0):
        raise InputError("two classes overlap, or one is given twice.")
    return np.round(middles, 9)
