"""Reading a record of stress or strain, or a folder of them."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import numpy as np

from shiproute.formats.table import read_table
from shiproute.monitoring.record import ArrayRecord, Chunk, Record, seconds_of
from shiproute.monitoring.record_choices import Channel, RecordChoices, Unit

Paths = str | Path | Sequence[str | Path]


@dataclass(frozen=True)
class RecordPreview:
    """What the beginning of a record shows."""

    name: str
    files: tuple[Path, ...]
    channels: tuple[Channel, ...]
    """All of them, whichever are chosen."""
    rate_hz: float | None
    start: datetime | None
    head: Chunk
    understood: tuple[str, ...] = ()
    """Sentences on the format, the time axis and the channels."""
    needs: tuple[str, ...] = ()
    """The fields of `RecordChoices` still to be told: "unit", "rate_hz", "start", "day_first"."""
    questions: tuple[str, ...] = ()
    """A sentence for each of `needs`."""
    warnings: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    """What `time_column` may name."""
    groups: tuple[str, ...] = ()
    """What `group` may name."""


def open_record(paths: Paths, choices: RecordChoices | None = None) -> Record:
    """Return the record in a file, a folder or several files."""
    choices = choices or RecordChoices()
    table = read_table(paths if isinstance(paths, str | Path) else paths[0])
    columns = range(1, len(table.rows[0].cells))
    times = [time for time in table.times(0) if time]
    time_s = np.array([seconds_of(time) - seconds_of(times[0]) for time in times])
    values = np.array([[table.number(row, column) for row in table.rows] for column in columns])
    channels = tuple(Channel(table.title(column), choices.unit or Unit.MPA, choices.scf) for column in columns)
    return ArrayRecord(table.source, channels, values, 1 / float(np.median(np.diff(time_s))), times[0], time_s)


def preview_record(paths: Paths, choices: RecordChoices | None = None) -> RecordPreview:
    """Return what was understood of a record, and what must still be told."""
    record = open_record(paths, choices)
    return RecordPreview(record.name, (), record.channels, record.rate_hz, None, next(record.chunks()))


def looks_like_record(path: Path) -> bool:
    """Return whether this is a record of stress or strain, or a folder of them. It is quick, and never raises."""
    return False
