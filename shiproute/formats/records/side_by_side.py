"""Gauges that have files of their own, put on one time axis without changing a value."""

from collections import deque
from collections.abc import Iterator, Sequence

import numpy as np

from shiproute.base.units import Array
from shiproute.monitoring.record import Chunk, Mark
from shiproute.monitoring.record_time import gap_limit_s, mend_stray_times

# Not a half, or two clocks just half a step apart would match now one sample and now the next.
_SAME_TIME_STEPS = 0.537
_CONTEXT_STEPS = 4


class Strand:
    """The samples of one run of files that are still to be placed. `rows` are its channels' places in the record."""

    def __init__(self, chunks: Iterator[Chunk], rows: Sequence[int], step_s: float) -> None:
        self._chunks, self.rows, self._step_s = chunks, list(rows), step_s
        self.time_s, self._values = np.empty(0), np.empty((len(rows), 0))
        self.read_to_s = -np.inf
        self._marks: deque[tuple[float, Mark]] = deque()
        self._gap_s, self._taken_to_s = step_s, -np.inf
        self.out_of_order = self.crowded_out = 0

    @property
    def mark(self) -> Mark:
        return self._marks[0][1] if self._marks else Mark()

    def read_on(self) -> None:
        if (chunk := next(self._chunks, None)) is None:
            self.read_to_s = np.inf
            return
        time_s, _ = mend_stray_times(chunk.time_s, self._step_s)
        later = time_s > np.maximum.accumulate(np.append(self.read_to_s + self._step_s / 4, time_s[:-1]))
        self.out_of_order += int(np.count_nonzero(~later))
        if later.any():
            self.time_s = np.append(self.time_s, time_s[later])
            self._values = np.hstack([self._values, chunk.values[self.rows][:, later]])
            self.read_to_s = float(self.time_s[-1])
            self._gap_s = gap_limit_s(np.diff(self.time_s), self._step_s)
            self._marks.append((self.read_to_s, chunk.mark))

    def take(self, time_s: Array) -> Array:
        """Return the sample that is nearest each time, and NaN in the strand's gaps."""
        values, reach_s = np.full((len(self.rows), len(time_s)), np.nan), _SAME_TIME_STEPS * self._step_s
        if len(self.time_s):
            index = np.searchsorted(self.time_s, time_s + reach_s, "right") - 1
            goes_on = np.diff(self.time_s, append=np.inf) <= self._gap_s
            known = (index >= 0) & (goes_on[index] | (self.time_s[index] >= time_s - reach_s))
            if len(taken := index[known]):
                values[:, known] = self._values[:, taken]
                before = np.searchsorted(self.time_s, self._taken_to_s, "right") - 1
                self.crowded_out += int(np.maximum(np.diff(taken, prepend=before) - 1, 0).sum())
                self._taken_to_s = float(self.time_s[taken[-1]])
        return values

    def forget_before(self, time_s: float) -> None:
        first = np.searchsorted(self.time_s, time_s)
        self.time_s, self._values = self.time_s[first:], self._values[:, first:]
        while len(self._marks) > 1 and self._marks[0][0] < time_s:
            self._marks.popleft()


def _shared_times(strands: Sequence[Strand], end_s: float, reach_s: float) -> Array:
    """Return the first strand's times, and those of the others where the ones before them have none."""
    shared = np.empty(0)
    for strand in strands:
        own = strand.time_s[: np.searchsorted(strand.time_s, end_s)]
        lone = np.searchsorted(shared, own - reach_s) == np.searchsorted(shared, own + reach_s, "right")
        shared = np.insert(shared, np.searchsorted(shared, own[lone]), own[lone])
    return shared


def side_by_side(strands: Sequence[Strand], step_s: float) -> Iterator[Chunk]:
    """Yield the strands' channels together. Only about a chunk of each is held at a time."""
    done_s, context_s = -np.inf, _CONTEXT_STEPS * step_s
    while done_s < np.inf:
        min(strands, key=lambda strand: strand.read_to_s).read_on()
        read_to_s = min(strand.read_to_s for strand in strands)
        time_s = _shared_times(strands, read_to_s, _SAME_TIME_STEPS * step_s)
        time_s, done_s = time_s[(time_s > done_s) & (time_s <= read_to_s - context_s)], read_to_s - context_s
        if len(time_s):
            values = np.empty((sum(len(strand.rows) for strand in strands), len(time_s)))
            for strand in strands:
                values[strand.rows] = strand.take(time_s)
            yield Chunk(time_s, values, strands[0].mark._replace(beside=tuple(each.mark for each in strands[1:])))
            for strand in strands:
                strand.forget_before(done_s - context_s)
