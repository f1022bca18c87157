from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.base.units import Array
from shiproute.monitoring.record import Chunk, Mark, chunk_rows, seconds_of
from shiproute.monitoring.record_choices import Channel


@dataclass(frozen=True, eq=False)
class ArrayRecord:
    """A record in memory: `values[channel, sample]`, evenly spaced unless `time_s` gives each sample's seconds."""

    name: str
    channels: tuple[Channel, ...]
    values: Array
    rate_hz: float | None = None
    start: datetime | None = None
    time_s: Array | None = None
    """Counted from `start`."""
    warnings: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "values", np.atleast_2d(np.asarray(self.values, dtype=float)))

    @property
    def dated(self) -> bool:
        return self.start is not None and self.rate_hz is not None

    def chunks(self, checkpoint: Checkpoint = no_checkpoint, start: Mark | None = None) -> Iterator[Chunk]:
        count, size = self.values.shape[1], chunk_rows(len(self.channels))
        origin_s = seconds_of(self.start) if self.start and self.dated else 0.0
        for row in range(start.row if start else 0, count, size):
            checkpoint(row / count)
            end = min(row + size, count)
            time_s = np.arange(row, end) / (self.rate_hz or 1) if self.time_s is None else self.time_s[row:end]
            yield Chunk(origin_s + time_s, self.values[:, row:end].copy(), Mark(0, row, row))
