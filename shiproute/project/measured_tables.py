"""What the measurements say, as a folder of CSV files."""

from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

from shiproute.base.errors import InputError
from shiproute.formats.table import write_table
from shiproute.monitoring import tables
from shiproute.monitoring.record import time_of
from shiproute.monitoring.tables import Table, columns_of
from shiproute.project.measured import Measured

TABLE_NAMES = (
    *("channels", "windows", "spectrum", "ranges", "matrix", "findings"),
    *("comparison", "factors", "headings", "calibration", "voyages", "warnings"),
)


def write_measured_tables(measured: Measured, folder: str | Path) -> tuple[Path, ...]:
    """Write each table that has rows, with numbers to seven significant digits, and return the files."""
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be made: {error.strerror or error}.") from error
    written = []
    for name, columns in measured_tables(measured):
        if any(columns.values()):
            rounded = (
                values if title.endswith(("start_s", "end_s")) else map(_rounded, values)
                for title, values in columns.items()
            )
            written.append(Path(folder) / f"{name}.csv")
            write_table(written[-1], list(columns), zip(*rounded, strict=True))
    return tuple(written)


def _rounded(cell: object) -> object:
    return float(f"{cell:.7g}") if isinstance(cell, float) else cell


def measured_tables(measured: Measured) -> Iterator[tuple[str, Table]]:
    """Yield each table under its name, at full precision. Some may have no rows."""
    campaign, splits = measured.campaign, measured.splits
    if analysis := campaign.analysis:
        channels = analysis.channels

        def stacked(parts: list[Table]) -> Table:
            names = [each.name for each, part in zip(channels, parts, strict=True) for _ in next(iter(part.values()))]
            return {"channel": names} | {key: [cell for part in parts for cell in part[key]] for key in parts[0]}

        yield "channels", columns_of([tables.channel_row(each, splits[each.name]) for each in channels])
        yield "windows", stacked([tables.window_columns(each, splits[each.name], analysis.dated) for each in channels])
        yield "spectrum", stacked(list(map(tables.spectrum_columns, channels)))
        yield "ranges", stacked(list(map(tables.range_columns, channels)))
        yield "matrix", stacked(list(map(tables.matrix_columns, channels)))
        findings = analysis.quality.findings
        dates = {"start": [time_of(each.start_s) for each in findings]} if analysis.dated else {}
        yield "findings", dates | columns_of(list(map(asdict, findings)))
    if comparison := measured.comparison:
        yield "comparison", tables.pair_columns(comparison)
        yield "factors", columns_of(list(map(tables.factor_row, (*comparison.by_loading, comparison.overall))))
        yield "headings", columns_of(list(map(asdict, comparison.by_heading)))
    changes = [change for offer in measured.offers if offer.calibration for change in offer.calibration.changes]
    yield "calibration", columns_of(list(map(asdict, changes)))
    if measured.placement:
        yield "voyages", columns_of(tables.voyage_rows(measured.placement))
    yield "warnings", {"warning": list(measured.warnings)}
