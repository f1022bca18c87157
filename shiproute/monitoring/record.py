"""A measured record, which is only ever seen a chunk at a time."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import NamedTuple, Protocol

import numpy as np

from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.base.units import Array, BoolArray, IntArray
from shiproute.monitoring.record_choices import Channel

CHUNK_VALUES = 262_144
"""About how many values a chunk holds, over all its channels."""

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


class Mark(NamedTuple):
    """Where a chunk begins, so that reading can start there again."""

    file: int = 0
    offset: int = 0
    """Within the file: bytes of text, else rows."""
    row: int = 0
    """Samples before it in the whole record."""
    shift_s: float = 0.0
    """What is added to the file's own times."""
    beside: "tuple[Mark, ...]" = ()
    """The same for the gauges that have files of their own."""


@dataclass(frozen=True, eq=False)
class Chunk:
    """Consecutive samples. `values[channel, sample]` are in the file's own unit, and NaN where missing.

    `time_s` counts from 1970 UTC in a dated record. In one with no rate it counts samples.
    """

    time_s: Array
    values: Array
    mark: Mark = Mark()  # noqa: RUF009
    follows_gap: bool = False
    """Set by screening: these samples do not go on from the ones before. True of the first chunk too."""


class Record(Protocol):
    """Channels on one time axis. It can be read any number of times, from any thread."""

    @property
    def name(self) -> str: ...

    @property
    def channels(self) -> tuple[Channel, ...]: ...

    @property
    def rate_hz(self) -> float | None:
        """The nominal sampling rate; None if the record has no time axis."""

    @property
    def dated(self) -> bool:
        """Whether its times are UTC, and not seconds from some unknown start."""

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was assumed in reading. It is complete once the record has been read to its end."""

    def chunks(self, checkpoint: Checkpoint = no_checkpoint, start: Mark | None = None) -> Iterator[Chunk]:
        """Yield the samples as they stand, faults and all, from the beginning or from a chunk's mark."""


def chunk_rows(channel_count: int) -> int:
    """Return how many samples of each channel make a chunk."""
    return max(256, CHUNK_VALUES // max(channel_count, 4))


def seconds_of(time: datetime) -> float:
    """Return a time as a dated record counts it. One without a zone is UTC."""
    return ((time if time.tzinfo else time.replace(tzinfo=UTC)) - _EPOCH).total_seconds()


def time_of(time_s: float) -> datetime:
    """Return a dated record's seconds as a time in UTC."""
    return _EPOCH + timedelta(seconds=float(time_s))


def runs_of(flags: BoolArray) -> tuple[IntArray, IntArray]:
    """Return where each run of true values begins, and where it has ended."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return edges[::2], edges[1::2]
