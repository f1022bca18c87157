"""A campaign and the files of its record."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.files import write_atomically
from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.formats.records.reading import open_record
from shiproute.formats.sea_log import write_sea_log
from shiproute.monitoring.analysis import analyse_record
from shiproute.monitoring.campaign import SYNTHETIC_SOURCE, RecordAnalysis
from shiproute.monitoring.record import Chunk, Record, time_of
from shiproute.monitoring.record_choices import RecordChoices
from shiproute.monitoring.settings import AnalysisSettings
from shiproute.monitoring.synthetic import SyntheticRecord

EXAMPLE_FILE_DAYS = 6.0


def analyse_files(
    paths: str | Path | Sequence[str | Path],
    choices: RecordChoices | None = None,
    settings: AnalysisSettings | None = None,
    checkpoint: Checkpoint = no_checkpoint,
) -> RecordAnalysis:
    """Return the analysis of the record in a file, a folder or several files."""
    choices = choices or RecordChoices()
    files = tuple(Path(path).resolve() for path in ([paths] if isinstance(paths, str | Path) else paths))
    analysis = analyse_record(open_record(paths, choices), settings, despike=choices.despike, checkpoint=checkpoint)
    return replace(analysis, files=files, choices=choices)


def files_with(analysis: RecordAnalysis, paths: Sequence[str | Path]) -> tuple[Path, ...]:
    """Return a record's files and folders with more of them."""
    if not analysis.files:
        raise InputError(f"{analysis.name}: the record came from no file, so none can be added to it.")
    _require_files(analysis)
    return tuple(dict.fromkeys([*analysis.files, *(Path(path).resolve() for path in paths)]))


def _require_files(analysis: RecordAnalysis) -> None:
    for path in analysis.files:
        if not path.exists():
            raise InputError(f"{path}: the record is no longer here. Its analysis is kept, but not its samples.")


def record_of(analysis: RecordAnalysis) -> Record:
    """Return the record that was analysed, to read a span of it with `analysis.index`."""
    if not analysis.files:
        if analysis.is_synthetic:
            return SyntheticRecord()
        raise InputError(f"{analysis.name}: the record came from no file, so only its analysis is kept.")
    _require_files(analysis)
    return open_record(analysis.files, analysis.choices)


def analyse_again(
    analysis: RecordAnalysis, settings: AnalysisSettings, checkpoint: Checkpoint = no_checkpoint
) -> RecordAnalysis:
    """Return the same record analysed with other settings."""
    again = analyse_record(record_of(analysis), settings, despike=analysis.choices.despike, checkpoint=checkpoint)
    return replace(again, name=analysis.name, files=analysis.files, choices=analysis.choices)


def write_synthetic_files(
    folder: str | Path, record: SyntheticRecord | None = None, checkpoint: Checkpoint = no_checkpoint
) -> tuple[Path, Path]:
    """Write a folder with a CSV file a day, and the log; by default the example's first crossing. Return both."""
    record = record or SyntheticRecord(days=EXAMPLE_FILE_DAYS)
    days, log = Path(folder) / f"{SYNTHETIC_SOURCE} record", Path(folder) / f"{SYNTHETIC_SOURCE} log.csv"
    try:
        days.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{days}: cannot be made: {error.strerror or error}.") from error
    header = ",".join(["time", *(f"{channel.name} [MPa]" for channel in record.channels)]).encode() + b"\n"
    lines: list[bytes] = []
    name = ""

    def write_day() -> None:
        if lines:
            write_atomically(days / name, b"".join([header, *lines]))
            lines.clear()

    for chunk in record.chunks(checkpoint):
        if name != (today := f"{SYNTHETIC_SOURCE} {time_of(chunk.time_s[0]):%Y-%m-%d}.csv"):
            write_day()
            name = today
        lines.append(_csv_lines(chunk))
    write_day()
    write_sea_log(log, record.log())
    return days, log


def _csv_lines(chunk: Chunk) -> bytes:
    times = np.datetime_as_string(np.rint(1000 * chunk.time_s).astype(np.int64).astype("datetime64[ms]")).tolist()
    line = "%sZ" + ",%.2f" * len(chunk.values) + "\n"
    return "".join([line % row for row in zip(times, *chunk.values.tolist(), strict=True)]).encode()
