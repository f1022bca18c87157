"""Frozen dataclasses of arrays that compare by value, as the parts of a project must."""

from dataclasses import dataclass, fields

import numpy as np

from shiproute.base.errors import InputError

_LARGEST = 1e30


@dataclass(frozen=True, eq=False)
class Columns:
    """Declare a subclass with `eq=False`, so that it keeps this comparison. NaN equals NaN."""

    def __post_init__(self) -> None:
        for one in fields(self):
            if isinstance(values := getattr(self, one.name), np.ndarray):
                values.flags.writeable = False

    def __eq__(self, other: object) -> bool:
        if type(other) is not type(self):
            return NotImplemented
        pairs = ((getattr(self, one.name), getattr(other, one.name)) for one in fields(self))
        return self is other or all(
            np.array_equal(mine, theirs, equal_nan=True) if isinstance(mine, np.ndarray) else mine == theirs
            for mine, theirs in pairs
        )

    def __hash__(self) -> int:
        return hash(tuple(np.shape(v) for one in fields(self) if isinstance(v := getattr(self, one.name), np.ndarray)))


def require_numbers(name: str, values: np.ndarray, shape: tuple[int, ...], least: float = -_LARGEST) -> None:
    """Refuse an array of another shape, or with a value that no analysis gives."""
    if values.shape != shape:
        raise InputError(f"{name} has the shape {values.shape}, where {shape} belongs.")
    if values.size and not least <= float(values.min()) <= float(values.max()) <= _LARGEST:
        raise InputError(f"{name} holds a value that is not possible.")
