"""A record that stays in its files."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.base.units import Array
from shiproute.formats.records.gauge_files import Part
from shiproute.formats.records.parts import Parts
from shiproute.formats.records.side_by_side import Strand, side_by_side
from shiproute.formats.records.source import Column, listed
from shiproute.formats.records.time_axis import filled_in, spread_out
from shiproute.formats.records.titles import column_named, stress_unit
from shiproute.formats.text import quoted
from shiproute.monitoring.record import Chunk, Mark, seconds_of
from shiproute.monitoring.record_choices import Channel, ChannelChoice, RecordChoices, Unit

MAX_READING = 1e30
"""Beyond this lie only the numbers that loggers write for no reading, such as 9.9e37."""

_MOST_FILE_WARNINGS = 8
_USUAL_FOR_NO_READING = (
    -999.0,
    -999.25,
    -999.9,
    -999.99,
    -7999.0,
    -9999.0,
    -9999.9,
    -99999.0,
    9999.0,
    99999.0,
    -32768.0,
)


def _channel(column: Column, choice: ChannelChoice, choices: RecordChoices) -> Channel:
    stated, scale = stress_unit(column.unit_text)
    unit = choice.unit or (stated if column.unit_text else choices.unit or Unit.OTHER)
    # What the user says of a channel overrules its file.
    unit_text, scale = (column.unit_text, scale) if unit in (stated, Unit.OTHER) else (str(unit), 1.0)
    modulus_mpa = choice.youngs_modulus_mpa or choices.youngs_modulus_mpa
    return Channel(column.name, unit, choice.scf or choices.scf, modulus_mpa, unit_text, scale)


def _all_columns(parts: Sequence[Part]) -> list[Column]:
    """Return the channels of all files, which must agree on their units."""
    found: dict[str, tuple[Column, str]] = {}
    for part in parts:
        name = part.source.path.name
        for channel, index in part.channels.items():
            column = replace(part.source.columns[index], name=channel)
            known, where = found.setdefault(column.name, (column, name))
            if stress_unit(known.unit_text) != stress_unit(column.unit_text):
                units = [each.unit_text or "no stated unit" for each in (known, column)]
                raise InputError(f"{quoted(column.name)} is in {units[0]} in {where}, but in {units[1]} in {name}.")
    return [column for column, _ in found.values()]


class FileRecord:
    """The `Record` of one or more files. `all_channels` has those too that the choices leave out."""

    def __init__(self, name: str, parts: Parts, choices: RecordChoices) -> None:
        self.name, self.parts, self._choices = name, parts, choices
        self.rate_hz = parts.rate_hz
        self.dated = parts.dated or (choices.start is not None and self.rate_hz is not None)
        self.files = tuple(part.source.path for part in parts.parts)
        columns = _all_columns(parts.parts)
        told = {self._channel_named(columns, choice.name): choice for choice in choices.channels}
        self.all_channels = tuple(
            _channel(c, told.get(i, ChannelChoice(c.name)), choices) for i, c in enumerate(columns)
        )
        chosen = dict.fromkeys(self._channel_named(columns, name) for name in choices.columns)
        self.channels = tuple(self.all_channels[index] for index in chosen) or self.all_channels
        # Files that hold none of the chosen gauges are not read.
        self._strands = [strand for strand in parts.strands if self._rows_in(strand)]
        starts_s = [strand[0].start_s or 0.0 for strand in parts.strands]
        self._told_shift_s = seconds_of(choices.start) - min(starts_s) if choices.start else 0.0
        self._undated_rows: dict[Path, int] = {}
        self._suspects: dict[str, float] = {}
        self._unplaced: list[str] = []
        self._sizes = {path: max(_size(path), 1) for path in self.files}

    def _rows_in(self, strand: Sequence[Part]) -> list[int]:
        """Return which of the chosen channels some files hold."""
        names = {name for part in strand for name in part.channels}
        return [row for row, channel in enumerate(self.channels) if channel.name in names]

    def _channel_named(self, channels: Sequence[Column], wanted: str) -> int:
        """Return a channel's index. A number counts the columns of the file, the time among them."""
        names, first = [channel.name for channel in channels], self.parts.strands[0][0]
        named = {index: name for name, index in first.channels.items()}
        own = [replace(each, name=named.get(index, each.name)) for index, each in enumerate(first.source.columns)]
        columns = [*own, *(channel for channel in channels if channel.name not in {column.name for column in own})]
        name = columns[column_named(columns, wanted, self.name)].name
        if name not in names:
            raise InputError(
                f"{self.name}: {quoted(name)} holds times, text or row numbers. The channels are {listed(names)}."
            )
        return names.index(name)

    def _file_warnings(self, strand: Sequence[Part]) -> Iterator[str]:
        names = [self.channels[row].name for row in self._rows_in(strand)]
        for part in strand:
            name = part.source.path.name
            yield from (*part.source.warnings, *part.axis.warnings)
            if absent := [channel for channel in names if channel not in part.channels]:
                yield f"{name}: has no channel {listed(absent)}."
            if part.source.empty_rows and not part.axis.columns:
                yield f"{name}: empty lines are skipped ({part.source.empty_rows:,}). Write NaN for no reading."
            if count := self._undated_rows.get(part.source.path):
                yield f"{name}: {count:,} of its rows have no time, and are put in step with the row before."

    @property
    def warnings(self) -> tuple[str, ...]:
        found = [warning for strand in self._strands for warning in self._file_warnings(strand)]
        if len(found) > _MOST_FILE_WARNINGS:
            found[_MOST_FILE_WARNINGS:] = [f"There are {len(found) - _MOST_FILE_WARNINGS:,} more such warnings."]
        found += (
            f"{name}: {value:g} is counted as a reading. If it stands for none, give it as the missing value."
            for name, value in self._suspects.copy().items()
        )
        return (*self.parts.warnings, *found, *self._unplaced)

    def chunks(self, checkpoint: Checkpoint = no_checkpoint, start: Mark | None = None) -> Iterator[Chunk]:
        marks = [start, *start.beside] if start else [None] * len(self._strands)
        if len(marks) != len(self._strands):
            raise InputError(f"{self.name}: its files have changed since it was analysed. Import it again.")
        sizes = [sum(self._sizes[part.source.path] for part in strand) for strand in self._strands]
        done = [0.0] * len(sizes)

        def read(number: int) -> Iterator[Chunk]:
            for size, chunk in self._strand_chunks(self._strands[number], marks[number]):
                done[number] = size
                checkpoint(sum(done) / sum(sizes))
                yield chunk

        if len(self._strands) == 1:
            yield from read(0)
            return
        step_s = 1 / (self.rate_hz or 1)
        strands = [Strand(read(n), self._rows_in(strand), step_s) for n, strand in enumerate(self._strands)]
        yield from side_by_side(strands, step_s)
        if not start:
            self._unplaced = [warning for strand in strands for warning in self._unplaced_warnings(strand)]

    def _unplaced_warnings(self, strand: Strand) -> Iterator[str]:
        names = listed([self.channels[row].name for row in strand.rows])
        if strand.out_of_order:
            yield f"{names}: files overlap or time runs backwards. Samples left out: {strand.out_of_order:,}."
        if strand.crowded_out:
            yield f"{names}: the clock is out of step with the first gauge's. Samples left out: {strand.crowded_out:,}."

    def _strand_chunks(self, parts: Sequence[Part], start: Mark | None) -> Iterator[tuple[float, Chunk]]:
        """Yield each chunk of files that follow each other, after the bytes read up to it."""
        step_s, row, next_s, before = 1 / (self.rate_hz or 1), start.row if start else 0, 0.0, 0
        for number, part in enumerate(parts):
            size = self._sizes[part.source.path]
            if not start or number >= start.file:
                if self.rate_hz and (part.start_s is not None or not number):
                    next_s = (part.start_s or 0.0) + self._told_shift_s
                resumed = start if start and number == start.file else None
                for share_done, chunk in self._file_chunks(part, number, resumed, row, next_s):
                    row, next_s = row + len(chunk.time_s), float(chunk.time_s[-1]) + step_s
                    yield before + share_done * size, chunk
            before += size

    def _file_chunks(
        self, part: Part, number: int, resumed: Mark | None, row: int, next_s: float
    ) -> Iterator[tuple[float, Chunk]]:
        step_s, undated = 1 / (self.rate_hz or 1), 0
        axis = part.axis
        own_times = axis.columns if self.rate_hz and not self._choices.rate_hz else ()
        present = [index for index, channel in enumerate(self.channels) if channel.name in part.channels]
        # A file that has none of the chosen channels still takes its time.
        wanted = [part.channels[self.channels[index].name] for index in present] or list(part.channels.values())[:1]
        shift_s = resumed.shift_s if resumed else next_s - ((axis.first_s or 0.0) if own_times else row * step_s)
        for block in part.source.blocks([*own_times, *wanted], resumed.offset if resumed else 0):
            values = self._readings(block.values[len(own_times) :], present)
            mark = Mark(number, block.offset, row, shift_s)
            if own_times:
                time_s = axis.seconds(block.values[: len(own_times)]) + shift_s
                if (unknown := np.isnan(time_s)).any():
                    kept = ~(unknown & np.isnan(values).all(axis=0))
                    undated += int(np.count_nonzero(unknown & kept))
                    time_s, values = filled_in(time_s[kept], step_s, next_s), values[:, kept]
                if not len(time_s):
                    continue
                if axis.wrap_s:
                    before_s = time_s[0] if resumed and block.offset == resumed.offset else next_s
                    wraps_s = axis.wrap_s * np.cumsum(np.diff(time_s, prepend=before_s) < -axis.wrap_s / 2)
                    mark, time_s, shift_s = (
                        mark._replace(shift_s=shift_s + wraps_s[0]),
                        time_s + wraps_s,
                        shift_s + wraps_s[-1],
                    )
                if axis.tick_s:
                    time_s = spread_out(time_s, axis.tick_s, step_s)
            else:
                time_s = shift_s + np.arange(row, row + values.shape[1]) * step_s
            row, next_s = row + len(time_s), time_s[-1] + step_s
            yield block.share_done, Chunk(time_s, values, mark)
        if not resumed:
            self._undated_rows[part.source.path] = undated

    def _readings(self, read: Array, present: list[int]) -> Array:
        """Return a row for each channel, with NaN for whatever is no reading."""
        values = read
        if len(present) < len(self.channels):
            values = np.full((len(self.channels), read.shape[1]), np.nan)
            values[present] = read[: len(present)]
        values[np.abs(values) > MAX_READING] = np.nan
        if self._choices.missing_value is not None:
            values[np.isclose(values, self._choices.missing_value, rtol=1e-7, atol=0)] = np.nan
        for channel, row in zip(self.channels, values, strict=True):
            for extreme in (np.fmin.reduce(row), np.fmax.reduce(row)):
                # A true extreme has other readings near it.
                if extreme in _USUAL_FOR_NO_READING and not ((row != extreme) & (row / extreme > 0.9)).any():
                    self._suspects[channel.name] = float(extreme)
        return values


def _size(path: Path) -> int:
    try:
        return path.stat().st_size
    except OSError:
        return 0
