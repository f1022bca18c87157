"""The one error that users are meant to see."""

import re
from enum import StrEnum
from typing import TypeVar

Choice = TypeVar("Choice", bound=StrEnum)


class InputError(ValueError):
    """Bad input. The message names the file, the place and the cause, and is shown as it is."""


def require_within(name: str, value: float, low: float, high: float) -> None:
    """Refuse a value outside its range, NaN included."""
    if not low <= value <= high:
        raise InputError(f"{name} is {value:g}, but must lie between {low:g} and {high:g}.")


def require_one_of(name: str, value: object, choices: type[Choice]) -> Choice:
    """Return the choice that a text spells, whatever its case and punctuation."""
    if isinstance(value, choices):
        return value
    for choice in choices:
        if re.sub(r"[\W_]", "", str(value).lower()) == re.sub(r"[\W_]", "", choice.lower()):
            return choice
    raise InputError(f'{name} "{str(value)[:40]}" is none of: {", ".join(choices)}.')
