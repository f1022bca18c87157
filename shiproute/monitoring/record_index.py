"""Going back to a short span of a long record."""

from dataclasses import dataclass

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.base.units import Array
from shiproute.monitoring.record import Chunk, Mark, Record
from shiproute.monitoring.record_time import gap_limit_s, mend_stray_times

MAX_SPAN_VALUES = 8_000_000


@dataclass(frozen=True)
class RecordIndex:
    """The mark of each chunk that held later times than all before it, and the latest time in it."""

    marks: tuple[Mark, ...] = ()
    latest_s: tuple[float, ...] = ()

    def rows(self) -> list[list[float]]:
        """Return it as plain numbers, to store."""
        return [
            [*(number for each in (mark, *mark.beside) for number in each[:4]), latest_s]
            for mark, latest_s in zip(self.marks, self.latest_s, strict=True)
        ]

    @classmethod
    def from_rows(cls, rows: object) -> "RecordIndex":
        """Return what `rows` gave."""
        try:
            table = np.array(rows, dtype=float)
            if not table.size:
                return cls()
            latest_s, marks = table[:, -1], table[:, :-1].reshape(len(table), -1, 4)
        except (TypeError, ValueError, OverflowError, IndexError) as error:
            raise InputError("the index of the record is damaged.") from error
        possible = ((marks[..., :3] >= 0) & (marks[..., :3] <= 2**53)).all() and (np.diff(latest_s) >= 0).all()
        if not (marks.size and np.isfinite(table).all() and possible):
            raise InputError("the index of the record is damaged.")
        found = ([Mark(int(file), int(at), int(row), shift_s) for file, at, row, shift_s in r] for r in marks.tolist())
        return cls(tuple(first._replace(beside=tuple(others)) for first, *others in found), tuple(latest_s.tolist()))


def read_span(
    record: Record, index: RecordIndex, start_s: float, end_s: float, checkpoint: Checkpoint = no_checkpoint
) -> Chunk:
    """Return the samples between two times as the file has them, spikes too, with a NaN sample in each gap."""
    step_s = 1 / (record.rate_hz or 1)
    first = int(np.searchsorted(index.latest_s, start_s))
    times: list[Array] = [np.empty(0)]
    values: list[Array] = [np.empty((len(record.channels), 0))]
    latest_s = index.latest_s[first - 1] if first else -np.inf
    if first < len(index.marks) or not index.marks:
        for chunk in record.chunks(checkpoint, index.marks[first] if index.marks else None):
            time_s, _ = mend_stray_times(chunk.time_s, step_s)
            before_s = np.maximum.accumulate(np.append(latest_s, time_s))
            wanted = (time_s > before_s[:-1]) & (time_s >= start_s) & (time_s <= end_s)
            times.append(time_s[wanted])
            values.append(chunk.values[:, wanted])
            if sum(part.size for part in values) > MAX_SPAN_VALUES:
                raise InputError(f"{record.name}: the span holds more than the limit of {MAX_SPAN_VALUES:,} values.")
            latest_s = before_s[-1]
            if latest_s >= end_s:
                break
    time_s = np.concatenate(times)
    gaps = np.flatnonzero(np.diff(time_s) > gap_limit_s(np.diff(time_s), step_s)) + 1
    return Chunk(np.insert(time_s, gaps, time_s[gaps - 1] + step_s), np.insert(np.hstack(values), gaps, np.nan, axis=1))
