"""Reading a record through, finding its faults on the way."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.late_imports import LATE_IMPORT
from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.base.units import Array, BoolArray
from shiproute.monitoring.quality import Fault, FaultLog, Quality
from shiproute.monitoring.record import Chunk, Mark, Record, runs_of
from shiproute.monitoring.record_index import RecordIndex
from shiproute.monitoring.record_time import JITTER_SHARE, gap_limit_s, mend_stray_times

FLAT_S = 30.0
FLAT_SAMPLES = 50
"""A value that stays the same for this many samples, and for `FLAT_S`, is a flat line."""


class Screened(NamedTuple):
    """Samples, with `breaks` true at each one that does not go on from the one before."""

    time_s: Array
    values: Array
    breaks: BoolArray

    def part(self, begin: int, end: int | None = None) -> "Screened":
        return Screened(self.time_s[begin:end], self.values[:, begin:end], self.breaks[begin:end])


class _FlatLines:
    """Follows one channel's runs of equal values from chunk to chunk."""

    def __init__(self, log: FaultLog, channel: str, shortest: int) -> None:
        self._log, self._channel, self._shortest = log, channel, shortest
        self._value, self._start_s, self._count = np.nan, 0.0, 0

    def add(self, time_s: Array, values: Array, breaks: BoolArray) -> None:
        repeats = np.append(values[0] == self._value, values[1:] == values[:-1]) & ~breaks
        begins, ends = runs_of(repeats)
        counts, start_s = ends - begins + 1, time_s[begins - 1]
        noted = bool(repeats[0]) and self._count >= self._shortest
        if repeats[0]:
            counts[0], start_s[0] = counts[0] + self._count - 1, self._start_s
        long = counts >= self._shortest
        fresh = counts[long]
        fresh[:1] -= self._count * noted
        self._log.add(
            Fault.FLAT, self._channel, start_s[long], time_s[ends[long] - 1], fresh, values[begins[long]], noted
        )
        self._value = values[-1]
        self._start_s, self._count = (start_s[-1], counts[-1]) if repeats[-1] else (time_s[-1], 1)


class Screening:
    """One pass over a record. `quality` and `index` are complete once `chunks` is exhausted.

    Samples no later than one before them are left out. `keep_backwards` keeps them, unless they repeat another file.
    """

    def __init__(self, record: Record, despike: bool = False, keep_backwards: bool = False) -> None:
        self._record, self._despike, self._keep_backwards = record, despike, keep_backwards
        self._step_s = 1 / (record.rate_hz or 1)
        self.quality = Quality()
        self.index = RecordIndex()

    def chunks(self, checkpoint: Checkpoint = no_checkpoint) -> Iterator[Chunk]:
        """Yield chunks in which time rises without a gap. A channel is NaN where it has no value."""
        for block in self.blocks(checkpoint):
            for begin, end in pairwise([0, *(np.flatnonzero(block.breaks[1:]) + 1).tolist(), len(block.breaks)]):
                time_s, values, breaks = block.part(begin, end)
                yield Chunk(time_s, values, follows_gap=bool(breaks[0]))

    def blocks(self, checkpoint: Checkpoint = no_checkpoint) -> Iterator[Screened]:
        """Yield the same samples uncut, which is quicker where gaps are many."""
        record = self._record
        self._log = log = FaultLog(record)
        self._goes_on: dict[tuple[Fault, str], bool] = {}
        shortest = max(FLAT_SAMPLES, round(FLAT_S / self._step_s))
        flat_lines = [_FlatLines(log, channel.name, shortest) for channel in record.channels]
        any_stress = any(channel.is_stress for channel in record.channels)
        samples, start_s, end_s = 0, np.inf, -np.inf
        for block in self._without_spikes(self._in_order(checkpoint)):
            for channel, values, flat in zip(record.channels, block.values, flat_lines, strict=True):
                self._note_runs(Fault.MISSING, channel.name, np.isnan(values), block.time_s)
                if channel.is_stress or not any_stress:  # A tank level or a speed may well stand still.
                    flat.add(block.time_s, values, block.breaks)
            samples += len(block.time_s)
            start_s, end_s = min(start_s, float(block.time_s.min())), max(end_s, float(block.time_s.max()))
            yield block
        if not self._keep_backwards and log.samples(Fault.BACKWARDS) > samples:
            where = next(text for text in log.sentences(False, False) if "backwards" in text).partition(". ")[0]
            raise InputError(
                f"{record.name}: most samples are out of order. {where}. Sort the rows from the oldest on, or give the"
                " sampling rate to ignore the times."
            )
        warnings = (*record.warnings, *log.sentences(self._despike, self._keep_backwards))
        span_s = (start_s, end_s) if samples else (0.0, 0.0)
        self.quality = Quality(samples, *span_s, log.findings(), warnings)

    def _note_runs(
        self, fault: Fault, channel: str, flags: BoolArray, time_s: Array, values: Array | None = None
    ) -> None:
        if flags.any():
            begins, ends = runs_of(flags)
            goes_on = bool(flags[0]) and self._goes_on.get((fault, channel), False)
            first_values = None if values is None else values[begins]
            self._log.add(fault, channel, time_s[begins], time_s[ends - 1], ends - begins, first_values, goes_on)
        self._goes_on[fault, channel] = bool(flags[-1])

    def _note_jitter(self, time_s: Array, errors_s: Array) -> None:
        if len(time_s):
            count, worst_s = np.array([len(time_s)]), errors_s.max(keepdims=True)
            self._log.add(Fault.JITTER, "", time_s[:1], time_s[-1:], count, worst_s, goes_on=True)

    def _in_order(self, checkpoint: Checkpoint) -> Iterator[Screened]:
        step_s, file = self._step_s, 0
        marks: dict[float, Mark] = {}
        latest_s = other_files_s = previous_s = -np.inf
        for chunk in self._record.chunks(checkpoint):
            if not len(chunk.time_s):
                continue
            if chunk.mark.file != file:
                file, other_files_s = chunk.mark.file, latest_s
            (time_s, strays), values = mend_stray_times(chunk.time_s, step_s), chunk.values
            self._note_jitter(time_s[strays], np.abs(time_s[strays] - chunk.time_s[strays]))
            before_s = np.maximum.accumulate(np.append(latest_s, time_s))
            overlap = time_s <= other_files_s + step_s / 4
            backwards = (time_s <= before_s[:-1]) & ~overlap
            self._note_runs(Fault.OVERLAP, "", overlap, time_s)
            self._note_runs(Fault.BACKWARDS, "", backwards, time_s)
            latest_s = float(before_s[-1])
            marks.setdefault(latest_s, chunk.mark)
            if (left_out := overlap if self._keep_backwards else overlap | backwards).any():
                time_s, values = time_s[~left_out], values[:, ~left_out]
            if len(time_s):
                yield Screened(time_s, values, self._breaks(time_s, previous_s))
                previous_s = time_s[-1]
        self.index = RecordIndex(tuple(marks.values()), tuple(marks))

    def _breaks(self, time_s: Array, previous_s: float) -> BoolArray:
        """Return where time jumps, and note the gaps and the jitter."""
        steps_s, step_s = np.diff(time_s, prepend=previous_s), self._step_s
        sizes_s = np.abs(steps_s)
        breaks = sizes_s > gap_limit_s(sizes_s[1:], step_s)
        gaps = np.flatnonzero(breaks & (steps_s > 0) & (steps_s < np.inf))
        lost = np.round(steps_s[gaps] / step_s).astype(np.int64) - 1
        self._log.add(Fault.GAP, "", time_s[gaps] - steps_s[gaps], time_s[gaps], lost)
        errors_s = np.abs(steps_s - step_s)
        uneven = (errors_s > JITTER_SHARE * step_s + 1e-6) & ~breaks & (steps_s > 0)
        self._note_jitter(time_s[uneven], errors_s[uneven])
        return breaks

    def _without_spikes(self, blocks: Iterator[Screened]) -> Iterator[Screened]:
        """Hold back the last samples of each block until enough follow to judge them."""
        with LATE_IMPORT:
            from shiproute.monitoring.spikes import REACH

        held, done = None, 0
        for block in blocks:
            if held is not None:
                block = Screened(*(np.concatenate(pair, axis=-1) for pair in zip(held, block, strict=True)))
            ready = max(len(block.time_s) - REACH, done)
            if ready > done:
                yield self._judged(block, done, ready)
            kept_from = max(ready - REACH, 0)
            held, done = block.part(kept_from), ready - kept_from
        if held is not None:
            yield self._judged(held, done, len(held.time_s))

    def _judged(self, block: Screened, begin: int, end: int) -> Screened:
        from shiproute.monitoring.spikes import mend_spikes

        values, breaks = np.ascontiguousarray(block.values), np.ascontiguousarray(block.breaks)
        known = np.isfinite(values)
        values = np.where(known, values, np.nan)
        mended, time_s = values.copy(), block.time_s[begin:end]
        for index, channel in enumerate(self._record.channels):
            flags = np.zeros(len(breaks), bool)
            mend_spikes(values[index], known[index], breaks, mended[index], flags)
            self._note_runs(Fault.SPIKE, channel.name, flags[begin:end], time_s, values[index, begin:end])
        return Screened(block.time_s, mended if self._despike else values, breaks).part(begin, end)
