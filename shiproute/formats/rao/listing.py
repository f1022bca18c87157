"""What the readers of programs' listings share: numbered lines, Fortran numbers, and filling a table."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from shiproute.base.errors import InputError
from shiproute.base.units import GRAVITY_MS2, Array
from shiproute.formats.cells import MAX_LINE_CHARACTERS, MAX_LINES
from shiproute.formats.numbers import parse_number
from shiproute.ship.rao import MAX_FREQUENCIES, MAX_HEADINGS

MAX_RAOS = 5000
CUT_SHORT = "Is the file cut short?"

# Fortran writes D for E, drops the letter from an exponent of three digits, and lets wide fields touch.
_BARE_EXPONENT = re.compile(r"(?<=[0-9])(?:[dD](?=[+-]?[0-9])|(?=[+-][0-9]{3}$))")
_TOUCHING = re.compile(r"(?<=[0-9])(?=-[0-9]*\.)")


@dataclass(frozen=True, slots=True)
class Line:
    source: str
    number: int
    text: str

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.source}, line {self.number}: {cause}")

    def numbers(self, text: str | None = None, count: int | None = None) -> list[float]:
        """Return the numbers of the line, or of a part of it. Anything else there is refused."""
        text = self.text if text is None else text
        try:
            values = [float(word) for word in text.split()]
            if "_" in text or not math.isfinite(sum(values)):
                raise ValueError
        except ValueError:
            values = [self._number(word) for word in _TOUCHING.sub(" ", text).split()]
        if count is not None and len(values) != count:
            hint = f" {CUT_SHORT}" if len(values) < count else ""
            raise self.error(f"{len(values)} numbers where {count} belong.{hint}")
        return values

    def whole(self, value: float, what: str, low: int, high: int) -> int:
        """Return a count or an index, which listings write as any other number."""
        if not (low <= value <= high and value == int(value)):
            raise self.error(f"{what} is {value:g}, but must be a whole number from {low} to {high:,}.")
        return int(value)

    def _number(self, word: str) -> float:
        if "**" in word:
            raise self.error("asterisks stand for a number that was too large for the program to print.")
        try:
            return parse_number(_BARE_EXPONENT.sub("e", word))
        except InputError as error:
            raise self.error(str(error)) from error


def lines_of(text: str, source: str, keep_blank: bool = False) -> list[Line]:
    """Return the lines, numbered as an editor would."""
    if text.count("\n") > MAX_LINES:
        raise InputError(f"{source}: more than the limit of {MAX_LINES:,} lines.")
    numbered = enumerate(text.split("\n"), 1)
    lines = [Line(source, number, line) for number, line in numbered if keep_blank or line.strip()]
    for line in lines:
        if len(line.text) > MAX_LINE_CHARACTERS:
            raise line.error(f"longer than the limit of {MAX_LINE_CHARACTERS:,} characters.")
    return lines


def require_whole_ending(last: Line, like: Line) -> None:
    """Refuse a file that stops within its last number, which is written as that of the line `like`."""

    def shape(line: Line) -> str:
        return re.sub(r"[0-9]", "0", re.sub(r"[+-]", "", line.text.split()[-1].rpartition(".")[2])).upper()

    if "E" in shape(like) and "E00" not in shape(last) and len(shape(last)) < len(shape(like)):
        raise last.error(f"the last number is not complete. {CUT_SHORT}")


def length_unit_m(line: Line, gravity: float) -> float:
    """Return a model's unit of length in metres, as its value of gravity shows it."""
    for unit_m in (1, 0.001, 0.01, 0.3048, 0.0254):
        if abs(gravity * unit_m - GRAVITY_MS2) < 0.2:
            return unit_m
    raise line.error(f"gravity is {gravity:g}, which fits no known unit of length.")


def require_few(count: int, source: str) -> None:
    if count > MAX_RAOS:
        raise InputError(f"{source}: more than the limit of {MAX_RAOS:,} RAOs in a file.")


@dataclass
class Grid:
    """Collects values that come in any order, and refuses a table with holes or contradictions."""

    cells: dict[tuple[float, float], Sequence[complex]] = field(default_factory=dict)
    last: Line | None = None

    def add(self, line: Line, heading: float, frequency: float, values: Sequence[complex]) -> None:
        self.last = line
        if self.cells.setdefault((heading, frequency), values) != values:
            raise line.error(
                f"heading {heading:g} at frequency or period {frequency:g} comes twice, with other values."
            )

    def table(self, what: str = "the table") -> tuple[Array, Array, NDArray[np.inexact]]:
        """Return the headings, the frequencies, and the values by heading, frequency and position."""
        assert self.last is not None
        headings, frequencies = (list(dict.fromkeys(axis)) for axis in zip(*self.cells, strict=True))
        if len(headings) > MAX_HEADINGS or len(frequencies) > MAX_FREQUENCIES:
            raise self.last.error(f"more than the limit of {MAX_HEADINGS} headings or {MAX_FREQUENCIES:,} frequencies.")
        try:
            values = [[self.cells[heading, frequency] for frequency in frequencies] for heading in headings]
        except KeyError as error:
            heading, frequency = error.args[0]
            raise self.last.error(
                f"{what} ends with no value for heading {heading:g} at frequency or period {frequency:g}. "
                f"Every heading needs the same frequencies. {CUT_SHORT}"
            ) from error
        return np.array(headings), np.array(frequencies), np.array(values)
