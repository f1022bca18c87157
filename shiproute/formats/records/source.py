"""One file of a record, whatever its format: columns of numbers that are read a block at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.units import Array
from shiproute.formats.text import quoted

MAX_COLUMNS = 2_000
HEAD_ROWS = 4_096


class Content(Enum):
    NUMBERS = auto()
    STAMPS = auto()
    """Dates and times, which are read as seconds from 1970 UTC."""
    CLOCK = auto()
    """Times of day without a date, which are read as seconds."""
    TEXT = auto()


@dataclass(frozen=True)
class Column:
    name: str
    unit_text: str = ""
    content: Content = Content.NUMBERS
    titled: bool = True
    wrap_s: float = 0.0
    """When a clock starts again from zero."""


class Block(NamedTuple):
    """`values[column, row]`, the offset at which they can be read again, and the share of the file before them."""

    offset: int
    values: Array
    share_done: float


class Source:
    """What a format's reader gives. It holds no file open between reads."""

    def __init__(self, path: Path, format_name: str) -> None:
        self.path = path
        self.format_name = format_name
        self.columns: tuple[Column, ...] = ()
        self.groups: tuple[str, ...] = ()
        # What the file states apart from its columns.
        self.rate_hz: float | None = None
        self.start_s: float | None = None
        self.gridded = False
        self.assumptions: list[str] = []
        self.empty_rows = 0  # Between rows of data. Known once the file has been read.

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(self.assumptions)

    def blocks(self, columns: Sequence[int], offset: int = 0, rows: int | None = None) -> Iterator[Block]:
        """Yield these columns from an offset on. `rows` asks for small blocks, for a glance that notes no faults."""
        raise NotImplementedError

    def head(self, rows: int = HEAD_ROWS) -> Array:
        """Return the first rows of all columns, with NaN for text."""
        parts: list[Array] = [np.empty((len(self.columns), 0))]
        rows = min(rows, 1_000_000 // max(len(self.columns), 1))
        for block in self.blocks(range(len(self.columns)), rows=rows):
            parts.append(block.values)
            if sum(part.shape[1] for part in parts) >= rows:
                break
        return np.hstack(parts)[:, :rows]


def listed(names: Sequence[str], most: int = 8) -> str:
    """Return names for a message."""
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(map(quoted, names[:most])) + more


def chosen_group(sizes: dict[str, int], wanted: str | None, source: Source, word: str) -> str:
    """Return the sheet or group that is asked for, or else the largest, and note on the source what is left."""
    source.groups = tuple(sizes)
    if not sizes:
        raise InputError(f"{source.path.name}: holds no series of numbers.")
    if wanted is None:
        largest = max(sizes, key=lambda name: sizes[name])
        if others := [name for name in sizes if name != largest]:
            source.assumptions.append(
                f"{source.path.name}: only the {word} {quoted(largest)} is read, and not {listed(others)}."
            )
        return largest
    for name in sorted(sizes, key=lambda name: name != wanted):
        if name.casefold() == wanted.strip().casefold():
            return name
    raise InputError(f"{source.path.name}: has no {word} {quoted(wanted)}. It has {listed(list(sizes))}.")
