"""A record that stays in its files."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.base.units import Array
from shiproute.formats.records.parts import Part, Parts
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
        if found and not found.keys() & part.channels.keys():
            first = parts[0].source.path.name
            raise InputError(
                f"{name} has the channels {listed(list(part.channels))}, but {first} has"
                f" {listed(list(parts[0].channels))}. Open them apart."
            )
        for index in part.channels.values():
            column = part.source.columns[index]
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
        self._undated_rows: dict[int, int] = {}
        self._suspects: dict[str, float] = {}
        self._sizes = np.cumsum([0, *(max(_size(path), 1) for path in self.files)])

    def _channel_named(self, channels: Sequence[Column], wanted: str) -> int:
        """Return a channel's index. A number counts the columns of the file, the time among them."""
        names, own = [channel.name for channel in channels], self.parts.parts[0].source.columns
        columns = [*own, *(channel for channel in channels if channel.name not in {column.name for column in own})]
        name = columns[column_named(columns, wanted, self.name)].name
        if name not in names:
            raise InputError(
                f"{self.name}: {quoted(name)} holds times, text or row numbers. The channels are {listed(names)}."
            )
        return names.index(name)

    @property
    def warnings(self) -> tuple[str, ...]:
        found = []
        for number, part in enumerate(self.parts.parts):
            name = part.source.path.name
            found += [*part.source.warnings, *part.axis.warnings]
            if absent := [channel.name for channel in self.channels if channel.name not in part.channels]:
                found.append(f"{name}: has no channel {listed(absent)}.")
            if part.source.empty_rows and not part.axis.columns:
                found.append(f"{name}: empty lines are skipped ({part.source.empty_rows:,}). Write NaN for no reading.")
            if count := self._undated_rows.get(number):
                found.append(f"{name}: {count:,} of its rows have no time, and are put in step with the row before.")
        if len(found) > _MOST_FILE_WARNINGS:
            found[_MOST_FILE_WARNINGS:] = [f"There are {len(found) - _MOST_FILE_WARNINGS:,} more such warnings."]
        found += (
            f"{name}: {value:g} is counted as a reading. If it stands for none, give it as the missing value."
            for name, value in self._suspects.copy().items()
        )
        return (*self.parts.warnings, *found)

    def chunks(self, checkpoint: Checkpoint = no_checkpoint, start: Mark | None = None) -> Iterator[Chunk]:
        parts, step_s = self.parts.parts, 1 / (self.rate_hz or 1)
        row, next_s = start.row if start else 0, 0.0
        for number in range(start.file if start else 0, len(parts)):
            resumed = start if start and number == start.file else None
            for share_done, chunk in self._file_chunks(number, resumed, row, next_s):
                before, after = self._sizes[number : number + 2]
                checkpoint(float((before + share_done * (after - before)) / self._sizes[-1]))
                row, next_s = row + len(chunk.time_s), float(chunk.time_s[-1]) + step_s
                yield chunk

    def _start_s(self, part: Part, next_s: float) -> float:
        """Return the time of a file's first sample on the record's axis."""
        first = self.parts.parts[0]
        if not self.rate_hz or (part.start_s is None and part is not first):
            return next_s
        told = self._choices.start
        return (part.start_s or 0.0) + (seconds_of(told) - (first.start_s or 0.0) if told else 0.0)

    def _file_chunks(self, number: int, resumed: Mark | None, row: int, next_s: float) -> Iterator[tuple[float, Chunk]]:
        part, step_s = self.parts.parts[number], 1 / (self.rate_hz or 1)
        axis = part.axis
        own_times = axis.columns if self.rate_hz and not self._choices.rate_hz else ()
        present = [index for index, channel in enumerate(self.channels) if channel.name in part.channels]
        # A file that has none of the chosen channels still takes its time.
        wanted = [part.channels[self.channels[index].name] for index in present] or list(part.channels.values())[:1]
        next_s, undated = self._start_s(part, next_s), 0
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
            self._undated_rows[number] = undated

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
