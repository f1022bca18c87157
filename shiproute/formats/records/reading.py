"""Reading a record of stress or strain, or a folder of them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from itertools import islice
from pathlib import Path

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.formats.records.file_record import FileRecord
from shiproute.formats.records.files import open_source, walk
from shiproute.formats.records.parts import open_parts
from shiproute.formats.records.recognition import is_record
from shiproute.formats.records.source import HEAD_ROWS, Content, listed
from shiproute.formats.text import clean_name
from shiproute.monitoring.record import Chunk, time_of
from shiproute.monitoring.record_choices import Channel, RecordChoices

Paths = str | Path | Sequence[str | Path]

_FILES_TRIED = 8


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


def open_record(
    paths: Paths, choices: RecordChoices | None = None, checkpoint: Checkpoint = no_checkpoint
) -> FileRecord:
    """Return the record in a file, a folder or several files. Only the beginning of each is read for now."""
    given = [Path(path) for path in ([paths] if isinstance(paths, str | Path) else paths)]
    choices = choices or RecordChoices()
    parts = open_parts(given, choices, checkpoint)
    name = (
        given[0].absolute().name if len(given) == 1 else f"{parts.parts[0].source.path.name} and {len(given) - 1} more"
    )
    return FileRecord(clean_name(name), parts, choices)


def _understood(record: FileRecord, choices: RecordChoices, start: datetime | None) -> tuple[str, ...]:
    part, count = record.parts.parts[0], len(record.files)
    source = part.source
    sentences = [f"{count:,} file{'s' * (count > 1)}, read as {source.format_name}."]
    if record.rate_hz:
        times = listed([source.columns[index].name for index in part.axis.columns])
        origin = "as given" if choices.rate_hz else f"by the times in {times}" if times else "as the file states"
        since = f", from {start:%Y-%m-%d %H:%M:%S} UTC" if start else ""
        sentences.append(f"Sampled at {record.rate_hz:.4g} Hz, {origin}{since}.")
    if len(record.parts.strands) > 1:
        sentences.append("Files with different channels are read side by side, each sample at the nearest time.")
    channels, stresses = len(record.all_channels), sum(channel.is_stress for channel in record.all_channels)
    sentences.append(f"{channels} channel{'s' * (channels > 1)}, {stresses or 'none'} known to be stress or strain.")
    used = {*part.axis.columns, *part.channels.values()}
    if others := [column.name for index, column in enumerate(source.columns) if column.titled and index not in used]:
        sentences.append(f"Not read, as text, times or row numbers: {listed(others)}.")
    return tuple(sentences)


def _questions(record: FileRecord) -> dict[str, str]:
    questions = {}
    if not any(channel.is_stress for channel in record.channels):
        questions["unit"] = "No channel is known to be stress or strain. Say which are in MPa or microstrain."
    if not record.rate_hz:
        questions["rate_hz"] = "The record has no times that give its sampling rate. Give the rate."
    if record.parts.needs_date_order and not record.dated:
        questions["day_first"] = (
            "Its dates read two ways, like 01/02/2024. Say whether the day or the month comes first."
        )
    elif not record.dated:
        questions["start"] = "The record has no dates. To compare it with a sea-state log, give its start in UTC."
    return questions


def preview_record(
    paths: Paths, choices: RecordChoices | None = None, checkpoint: Checkpoint = no_checkpoint
) -> RecordPreview:
    """Return what was understood of a record, and what must still be told. `head` has all the channels."""
    choices = choices or RecordChoices()
    record = open_record(paths, choices, checkpoint)
    whole = FileRecord(record.name, record.parts, replace(choices, columns=()))
    first = next(whole.chunks(), Chunk(np.empty(0), np.empty((len(whole.channels), 0))))
    head = Chunk(first.time_s[:HEAD_ROWS].copy(), first.values[:, :HEAD_ROWS].copy())
    start = time_of(head.time_s[0]) if record.dated and len(head.time_s) else None
    source, questions = record.parts.parts[0].source, _questions(record)
    return RecordPreview(
        name=record.name,
        files=record.files,
        channels=record.all_channels,
        rate_hz=record.rate_hz,
        start=start,
        head=head,
        understood=_understood(record, choices, start),
        needs=tuple(questions),
        questions=tuple(questions.values()),
        warnings=record.warnings,
        columns=tuple(column.name for column in source.columns if column.content != Content.TEXT),
        groups=source.groups,
    )


def looks_like_record(path: Path) -> bool:
    """Return whether this is a record of stress or strain, or a folder of them. It is quick, and never raises."""
    try:
        if path.is_dir():
            return any(map(looks_like_record, islice(walk(path, most_folders=200), _FILES_TRIED)))
        return is_record(open_source(path, RecordChoices(), hurry=True))
    except (InputError, OSError):
        return False


def looks_like_netcdf_record(path: Path) -> bool:
    """Return whether this is a record in NetCDF or HDF5, whose first bytes are those of a wave file."""
    try:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            return file.read(4).startswith((b"CDF", b"\x89HDF")) and looks_like_record(path)
    except OSError:
        return False
