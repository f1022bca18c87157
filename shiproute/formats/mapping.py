"""Reading nested tables (TOML, JSON) so that every refusal names its place and no key is passed over."""

import difflib
import math
import re
from collections.abc import Iterator
from contextlib import contextmanager

from shiproute.base.errors import Choice, InputError, require_one_of
from shiproute.formats.numbers import parse_number

MAX_NESTING = 20
_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\\n]|\\.)*+"?|[\[\]{}]')


class PlacedError(InputError):
    """A refusal whose message already names its place."""


def refuse_deep_nesting(text: str, source: str) -> None:
    """Refuse text whose brackets nest past the limit, before a recursive parser meets it."""
    depth = 0
    for match in _STRING_OR_BRACKET.finditer(text):
        mark = text[match.start()]
        depth = max(0, depth + (mark in "[{") - (mark in "]}"))
        if depth > MAX_NESTING:
            line = text.count("\n", 0, match.start()) + 1
            raise InputError(f"{source}, line {line}: nested deeper than the limit of {MAX_NESTING} levels.")


class Fields:
    """One table of a document. Keys match whatever their case; one that is not expected is refused."""

    def __init__(self, table: object, place: str, expected: tuple[str, ...]) -> None:
        self.place = place
        if not isinstance(table, dict):
            raise self.error(f"expected a table of {', '.join(expected)}, but found {_describe(table)}.")
        self._values: dict[str, object] = {}
        for written, value in table.items():
            key = written.strip().lower()
            if key not in expected:
                close = difflib.get_close_matches(key[:80], expected, n=1)
                advice = f'Did you mean "{close[0]}"?' if close else f"Known here: {', '.join(expected)}."
                raise self.error(f'unknown key "{written[:80]}". {advice}')
            if key in self._values:
                raise self.error(f"{key} is given twice.")
            self._values[key] = value

    def error(self, cause: str) -> InputError:
        """Return the refusal of something in this table."""
        return PlacedError(f"{self.place}: {cause}")

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Name this table's place in refusals raised by the objects built from it."""
        try:
            yield
        except PlacedError:
            raise
        except InputError as error:
            raise self.error(str(error)) from error

    def has(self, key: str) -> bool:
        return self._values.get(key) is not None

    def raw(self, key: str) -> object:
        if not self.has(key):
            raise self.error(f"{key} is missing.")
        return self._values[key]

    def text(self, key: str, default: str | None = None) -> str:
        value = self.raw(key) if default is None or self.has(key) else default
        if not isinstance(value, str):
            raise self.error(f"{key} must be text in quotes, but is {_describe(value)}.")
        if re.search("[\ud800-\udfff]", value):
            raise self.error(f"{key} holds half of a Unicode character.")
        return value

    def choice(self, key: str, choices: type[Choice]) -> Choice:
        with self.blamed():
            return require_one_of(key, self.text(key), choices)

    def flag(self, key: str) -> bool:
        value = self._values.get(key, False)
        if not isinstance(value, bool):
            raise self.error(f"{key} must be true or false, but is {_describe(value)}.")
        return value

    def number(self, key: str) -> float:
        return self._as_number(key, self.raw(key))

    def optional_number(self, key: str) -> float | None:
        return self.number(key) if self.has(key) else None

    def given_numbers(self, *keys: str) -> dict[str, float]:
        """Return those of the numbers that are given, so that the rest keep their class's defaults."""
        return {key: self.number(key) for key in keys if self.has(key)}

    def whole_number(self, key: str, default: int) -> int:
        value = self._values.get(key, default)
        if type(value) is not int or value < 0:
            raise self.error(f"{key} must be a whole number from 0 up, but is {_describe(value)}.")
        return value

    def items(self, key: str) -> list[object]:
        value = self.raw(key)
        if not isinstance(value, list):
            advice = f" Write [[{key}]], with two brackets." if isinstance(value, dict) else ""
            raise self.error(f"{key} must be a list, but is {_describe(value)}.{advice}")
        return value

    def numbers(self, key: str) -> tuple[float, ...]:
        return tuple(self._as_number(key, value) for value in self.items(key))

    def number_rows(self, key: str) -> list[list[float]]:
        """Return a list of lists of numbers. A plain list of numbers is one row."""
        items = self.items(key)
        rows = items if items and all(isinstance(item, list) for item in items) else [items]
        return [[self._as_number(key, value) for value in row] for row in rows if isinstance(row, list)]

    def table(self, key: str, expected: tuple[str, ...]) -> "Fields":
        return Fields(self.raw(key), f"{self.place}, {key}", expected)

    def tables(self, key: str, each: str, expected: tuple[str, ...]) -> list["Fields"]:
        """Return a list of tables, whose places read like "detail 2"."""
        return [
            Fields(table, f"{self.place}, {each} {number}", expected)
            for number, table in enumerate(self.items(key), start=1)
        ]

    def _as_number(self, key: str, value: object) -> float:
        if isinstance(value, str):
            try:
                return parse_number(value)
            except InputError as error:
                raise self.error(f"{key}: {error}") from error
        if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e300:
            raise self.error(f"{key} must be a number, but is {_describe(value)}.")
        return float(value)


def _describe(value: object) -> str:
    if isinstance(value, dict):
        return "a table"
    if isinstance(value, list):
        return "a list"
    if isinstance(value, int) and value and math.log10(abs(value)) > 300:
        return "too large"
    return f'"{value[:40]}"' if isinstance(value, str) else str(value).lower()[:40]
