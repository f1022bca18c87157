"""Reading and writing a log of sea states and operation. docs/sea-logs.md lists what is understood."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.units import Array, IntArray
from shiproute.formats.numbers import is_number
from shiproute.formats.sea_log_cells import angles_deg, quantities
from shiproute.formats.sea_log_sheet import Sheet, positions_of, waves_of, with_headings
from shiproute.formats.sea_log_titles import title_score
from shiproute.formats.table import Table, write_table
from shiproute.formats.text import quoted
from shiproute.formats.titled_tables import (
    glance_at_tables,
    is_missing,
    is_summary,
    label_key,
    plain_label,
    read_bare_tables,
    refuse_shifted,
    with_titles,
)
from shiproute.monitoring.sea_log import LABEL_COLUMNS, NUMBER_COLUMNS, SeaLog

# Rows closer than this are the samples of a record, whatever else stands beside them.
_LEAST_INTERVAL_S = 5.0


def _rows_in_order(sheet: Sheet, time_s: Array) -> IntArray:
    """Return the rows by time, with the first of any that share one."""
    rows = sheet.table.rows
    _, first, same = np.unique(time_s, return_index=True, return_inverse=True)
    repeats = np.flatnonzero(first[same] != np.arange(len(rows)))
    differing = [row for row in repeats if rows[row].cells != rows[first[same[row]]].cells]
    if len(repeats):
        row = (differing or list(repeats))[0]
        where = f"line {rows[row].line} has the time of line {rows[first[same[row]]].line}"
        if len(differing) > max(2, len(rows) / 10):
            raise InputError(
                f"{sheet.table.source}: {where}, and {len(differing) - 1:,} more rows repeat a time. "
                "Is the time of day missing, or are several ships in one table?"
            )
        sheet.warn(f"{where}. Rows left out for repeating a time: {len(repeats):,}.")
    return first


def _with_timed_rows(sheet: Sheet) -> Sheet:
    table = sheet.table
    timed = {row.line for row in table.rows if sheet.times.is_given(row) and not is_summary(row)}
    # A lone cell without a time is a remark.
    timed -= {r.line for r in table.rows if len(r.cells) == 1 and len(re.findall(r"[^\W\d]{3,}", r.cells[0])) > 1}
    if not timed:
        raise InputError(f"{table.source}: no row has a time.")
    lost = [row for row in table.rows if row.line not in timed and sum(map(bool, row.cells)) > 1]
    if len(timed) < len(table.rows):
        sheet = Sheet(replace(table, rows=tuple(row for row in table.rows if row.line in timed)))
    if lost := [row for row in lost if not is_summary(row)]:
        sheet.warn(f"line {lost[0].line} has no time. Rows left out for that: {len(lost):,}.")
    return sheet


def _read(sheet: Sheet) -> SeaLog:
    sheet = _with_timed_rows(sheet)
    table = sheet.table
    refuse_shifted(table, table.rows)
    if not sheet.times.found:
        raise InputError(f"{table.source}: no column holds dates.")
    sheet.notes.append("Time: " + ", ".join(quoted(table.title(column)) for column in sheet.times.used))
    lat, lon = positions_of(sheet)
    time_s = sheet.times.seconds(lon, sheet.warnings)
    found = {"lat": lat, "lon": lon, **waves_of(sheet)}
    if (column := sheet.take("speed", "Speed")) is not None:
        found["speed_kn"] = quantities(table, column, "speed_kn")
    if (column := sheet.take("course", "Course")) is not None:
        found["course_deg"] = angles_deg(table, column)
    rows = _rows_in_order(sheet, time_s)
    found = {name: values[rows] if name in NUMBER_COLUMNS else values for name, values in found.items()}
    for name in LABEL_COLUMNS:
        if (column := sheet.take(name, name.title())) is not None:
            found[name] = _labels([table.rows[row].cell(column) for row in rows])
    try:
        log = SeaLog(time_s[rows], **found)
    except InputError as error:
        raise InputError(f"{table.source}: {error}") from error
    log = with_headings(sheet, log, rows)
    used = sheet.used | {*sheet.times.used, *sheet.columns["zone"]}
    if unused := [quoted(title) for column, title in enumerate(sheet.titles) if title and column not in used]:
        sheet.notes.append("Not used: " + ", ".join(unused[:30]))
    return replace(log, warnings=tuple(sheet.warnings), notes=tuple(sheet.notes))


def _labels(cells: list[str]) -> tuple[str, ...]:
    """A label holds until the next, and keeps the spelling that it first had."""
    labels, spellings, last = [], dict[str, str](), ""
    for cell in cells:
        if cell:
            last = "" if is_missing(cell) else spellings.setdefault(label_key(cell), plain_label(cell))
        labels.append(last)
    return tuple(labels)


def _sheets(tables: tuple[Table, ...]) -> list[Sheet]:
    titled = (with_titles(table, title_score) for table in tables)
    return [sheet for table in titled if table and (sheet := Sheet(table)).is_log]


def read_sea_log(path: str | Path) -> SeaLog:
    """Return the log of sea states, or the bare track, in a text file or an xlsx workbook.

    Sheets with the same titles, such as one for each month, are joined.
    """
    path = Path(path)
    sheets = _sheets(read_bare_tables(path))
    if not sheets:
        raise InputError(
            f"{path.name}: no log of sea states is found. It needs a row of titles, such as time, lat, lon, Hs, Tp, "
            "wave direction, and under it rows with a date and a wave height or a position."
        )
    best = next((sheet for sheet in sheets if sheet.has_height), sheets[0])
    logs = [_read(sheet) for sheet in sheets if sheet.titles == best.titles]
    passed_over = [f"{s.table.source}: not read, as its titles differ." for s in sheets if s.titles != best.titles]
    time_s, rows = np.unique(np.concatenate([log.time_s for log in logs]), return_index=True)
    if len(rows) < sum(map(len, logs)):
        passed_over.append(f"{path.name}: the sheets overlap in time, and there the first one counts.")
    joined: dict[str, Any] = {
        name: np.concatenate([getattr(log, name) for log in logs])[rows] for name in NUMBER_COLUMNS + LABEL_COLUMNS
    }
    warnings = (*(warning for log in logs for warning in log.warnings), *passed_over)
    return replace(logs[0], time_s=time_s, source=path.name, warnings=warnings, **joined)


def looks_like_sea_log(path: Path) -> bool:
    """Return whether this is a log of sea states, with a time and a wave height. It is quick, and never raises."""
    for sheet in _sheets(tuple(replace(table, rows=table.rows[:300]) for table in glance_at_tables(path))):
        if sheet.has_height:
            try:
                timed = _with_timed_rows(sheet)
                time_s = timed.times.seconds(timed.unknown(), []) if timed.times.found else np.zeros(1)
            except InputError as error:  # The reader will say what is wrong with the dates, if they are dates.
                return not is_number(sheet.table.rows[0].cell(sheet.times.used[0])) or "day count" in str(error)
            return not 0 < np.ptp(time_s) < _LEAST_INTERVAL_S * (len(time_s) - 1)
    return False


def write_sea_log(path: str | Path, log: SeaLog) -> None:
    """Write the columns of a log that hold anything as CSV, which `read_sea_log` reads back."""
    titles = {"period_s": f"{log.period_kind}_s", "heading_deg": "wave_heading_deg (180 = head sea)"}
    names = [name for name in NUMBER_COLUMNS + LABEL_COLUMNS if log.has(name)]
    columns = [
        [label or "-" for label in getattr(log, name)] if name in LABEL_COLUMNS else getattr(log, name)
        for name in names
    ]
    rows = zip(map(log.time, range(len(log))), *columns, strict=True)
    write_table(path, ["time", *(titles.get(name, name) for name in names)], rows)
