"""Reading and writing a log of sea states and operation. docs/sea-logs.md lists what is understood."""

import re
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.units import Array, IntArray
from shiproute.formats.cells import Row
from shiproute.formats.numbers import is_number, parse_number
from shiproute.formats.route_columns import PositionColumns
from shiproute.formats.route_titles import is_route_header
from shiproute.formats.sea_log_cells import angles_deg, is_mark, quantities, sea_state_heights_m
from shiproute.formats.sea_log_times import TimeColumns
from shiproute.formats.sea_log_titles import SEA, TOTAL, WIND_SEA, meanings_of, period_kind_of, title_score
from shiproute.formats.table import Table, title_words, write_table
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
from shiproute.geo.sailings import wrap_longitude
from shiproute.monitoring.sea_log import LABEL_COLUMNS, NUMBER_COLUMNS, SeaLog
from shiproute.waves.period_kinds import PeriodKind, convert_period_s

# Rows closer than this are the samples of a record, whatever else stands beside them.
_LEAST_INTERVAL_S = 5.0
_SAME_COURSE_DEG = 30.0
_HEAD_SEA_AT = re.compile(r"(?i)\b(0|180)°? ?(?:deg)? ?(?:=|:|is) ?(head|bow|ahead|follow|stern|astern)")
_HEAD_SEA_AT_REVERSED = re.compile(r"(?i)(head|bow|ahead|follow|stern|astern)[a-z ]*[=:] ?(0|180)\b")


class _Sheet:
    """One table's columns by role, and what was made of them."""

    def __init__(self, table: Table) -> None:
        assert table.header
        self.table, self.titles = table, table.header.cells
        self.warnings, self.notes, self.used = list(table.warnings), list[str](), set[int]()
        self.systems: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
        meanings = [(one, column) for column, one in enumerate(meanings_of(self.titles)) if one]
        has_swell = any(one.system.startswith("swell") and one.role == "height" for one, _ in meanings)
        for one, column in sorted(meanings, key=lambda pair: pair[0].rank):
            if any(not is_missing(row.cell(column)) for row in table.rows):
                system = one.system if one.system != SEA else WIND_SEA if has_swell else TOTAL
                self.systems[system][one.role].append(column)
        self.columns = self.systems[TOTAL]
        self.times = TimeColumns(table, self.columns)

    @property
    def has_height(self) -> bool:
        return any(roles["height"] or roles["sea state"] for roles in self.systems.values())

    @property
    def is_log(self) -> bool:
        return self.times.found and (self.has_height or is_route_header(self.titles) or bool(self.columns["speed"]))

    def warn(self, text: str) -> None:
        self.warnings.append(f"{self.table.source}: {text}")

    def take(self, role: str, name: str, system: str = TOTAL) -> int | None:
        """Return the best column for a role, and note it."""
        found = self.systems[system][role]
        if not found:
            return None
        title = quoted(self.titles[found[0]])
        if any(title_words(self.titles[other]) == title_words(self.titles[found[0]]) for other in found[1:]):
            raise InputError(f"{self.table.source}: two columns are titled {title}. Remove or rename one.")
        if len(found) > 1 and role == "height":
            self.warn(f"several columns give a wave height. {title} is taken.")
        self.used.add(found[0])
        self.notes.append(f"{name}{'' if system == TOTAL else f' of the {system}'}: {title}")
        return found[0]

    def unknown(self) -> Array:
        return np.full(len(self.table.rows), np.nan)


def _is_no_position(row: Row, columns: list[int]) -> bool:
    cells = [row.cell(column) for column in columns]
    marks = (abs(value := parse_number(cell)) > 360 and is_mark(value) for cell in cells if is_number(cell))
    return (any if len(cells) == 2 else all)(map(is_missing, cells)) or any(marks)


def _positions(sheet: _Sheet) -> Array:
    table, fixes = sheet.table, np.stack([sheet.unknown()] * 2)
    if not is_route_header(sheet.titles):
        return fixes
    positions = PositionColumns(table)
    if len(positions.columns) == 1 and not any(re.search("[0-9]", r.cell(positions.columns[0])) for r in table.rows):
        return fixes  # A location in words.
    for index, row in enumerate(table.rows):
        with table.reading(row):
            if not _is_no_position(row, positions.columns):
                fixes[:, index] = positions.read(row)
    sheet.used.update(positions.columns)
    sheet.notes.append("Position: " + ", ".join(quoted(table.title(column)) for column in positions.columns))
    return fixes


def _system(sheet: _Sheet, system: str) -> tuple[Array, Array, Array, PeriodKind | None]:
    """Return the height, period, direction and kind of period of one wave system."""
    table, kind = sheet.table, None
    hs_m = period_s = from_deg = sheet.unknown()
    if (column := sheet.take("height", "Hs", system)) is not None:
        hs_m = quantities(table, column, "hs_m")
    if (column := sheet.take("period", "Period", system)) is not None:
        period_s, kind = quantities(table, column, "period_s"), period_kind_of(table.title(column))
        if kind is None:
            sheet.warn(f"{quoted(table.title(column))} is taken as the peak period. If it is not, title it Tz or T01.")
        kind = kind or PeriodKind.PEAK
    if (column := sheet.take("direction", "Wave direction", system)) is not None:
        words = set(title_words(table.title(column)))
        going = bool(words & {"to", "towards", "toward", "going"}) and not words & {"from", "north"}
        from_deg = (angles_deg(table, column) + 180 * going) % 360
    return hs_m, period_s, from_deg, kind


def _waves(sheet: _Sheet) -> dict[str, Any]:
    """Return the whole sea. Where it is not given, the systems' energies add, and the highest gives the rest."""
    hs_m, period_s, from_deg, kind = _system(sheet, TOTAL)
    names = [name for name in sheet.systems if name != TOTAL]
    if names and np.isnan([hs_m, period_s, from_deg]).all(axis=1).any():
        parts = [_system(sheet, name) for name in sorted(names, reverse=True)]
        heights_m = np.array([part[0] for part in parts])
        if np.isnan(hs_m).all() and not np.isnan(heights_m).all():
            hs_m = np.where(np.isnan(heights_m).all(axis=0), np.nan, np.sqrt(np.nansum(heights_m**2, axis=0)))
            sheet.notes.append("Hs is the root of the sum of the systems' squares.")
            if not any(sheet.systems[name]["height"] for name in names if name == WIND_SEA):
                sheet.warn("only the swell's height is given, so Hs lacks the wind sea.")
        kind = kind or next((part[3] for part in parts if part[3]), PeriodKind.PEAK)
        if np.isnan(period_s).all():
            period_s = _of_highest(heights_m, np.array([convert_period_s(p[1], p[3] or kind, kind) for p in parts]))
        if np.isnan(from_deg).all():
            from_deg = _of_highest(heights_m, np.array([part[2] for part in parts]))
    swell_alone = not sheet.columns["height"] and not sheet.systems[WIND_SEA]["height"]
    if swell_alone and (column := sheet.take("sea state", "Sea state")) is not None:
        sea_m = sea_state_heights_m(sheet.table, column)
        hs_m = np.where(np.isnan(sea_m), hs_m, np.hypot(sea_m, np.nan_to_num(hs_m)))
        sheet.warnings = [warning for warning in sheet.warnings if not warning.endswith("lacks the wind sea.")]
        sheet.warn("Hs is the middle of each class of the Douglas scale, and may be off by a third.")
    elif names and sheet.columns["height"] and any(sheet.systems[name]["height"] for name in names):
        title = sheet.table.title(sheet.columns["height"][0])
        if period_kind_of(title) is None and set(title_words(title)) <= {"wave", "waves", "height", "ht", "m", "ft"}:
            sheet.warn(f"{quoted(title)} is taken as the whole sea, swell included. If not, title it Wind sea height.")
    return {"hs_m": hs_m, "period_s": period_s, "waves_from_deg": from_deg, "period_kind": kind or PeriodKind.PEAK}


def _of_highest(heights_m: Array, values: Array) -> Array:
    highest = np.where(np.isnan(values), -2, np.nan_to_num(heights_m, nan=-1)).argmax(axis=0)
    return values[highest, np.arange(values.shape[1])]


def _relative_deg(sheet: _Sheet, column: int) -> Array:
    title = sheet.table.title(column)
    stated = [m.groups() for m in _HEAD_SEA_AT.finditer(title)]
    stated += [m.groups()[::-1] for m in _HEAD_SEA_AT_REVERSED.finditer(title)]
    if stated:
        is_ahead = stated[0][1].lower() in ("head", "bow", "ahead")
        return angles_deg(sheet.table, column, int(stated[0][0]) if is_ahead else 180 - int(stated[0][0]))
    head_deg = 0 if "bearing" in title_words(title) else 180
    if any(re.search("[0-9]", row.cell(column)) for row in sheet.table.rows):
        sheet.warn(
            f"{quoted(title)} is taken as the waves' heading against the ship, with {head_deg}° for head sea. "
            f'If head sea is {180 - head_deg}°, add "({180 - head_deg} = head sea)" to the title.'
        )
    return angles_deg(sheet.table, column, head_deg)


def _with_headings(sheet: _Sheet, log: SeaLog, rows: IntArray) -> SeaLog:
    """A column titled just "heading" is the ship's if it follows the course, and otherwise that of the waves."""
    table, bare = sheet.table, sheet.columns["heading"]
    if bare:
        title, course_deg = table.title(bare[0]), log.completed().course_deg
        in_words = any(re.search("(?i)head|follow|beam|bow|quarter", row.cell(bare[0])) for row in table.rows[:200])
        is_own = not (in_words or _HEAD_SEA_AT.search(title) or _HEAD_SEA_AT_REVERSED.search(title))
        if is_own and log.has("hs_m") and not {"ship", "ships", "vessel", "true"} & set(title_words(title)):
            off_deg = np.abs(wrap_longitude(angles_deg(table, bare[0])[rows] - course_deg))
            known = off_deg[np.isfinite(off_deg)]
            is_own = np.median(known) < _SAME_COURSE_DEG if len(known) else log.has("waves_from_deg")
        if is_own or sheet.columns["relative"]:
            sheet.take("heading", "Ship's heading")
            own_deg = angles_deg(table, bare[0])[rows]
            log = replace(log, course_deg=np.where(np.isnan(own_deg), log.course_deg, own_deg))
        else:
            sheet.columns["relative"] = bare
    if relative := sheet.columns["relative"]:
        title = table.title(relative[0])
        # The compass leaves no doubt about which way round the angles count.
        if _HEAD_SEA_AT.search(title) or not log.completed().has("heading_deg"):
            sheet.take("relative", "Waves against the ship")
            log = replace(log, heading_deg=_relative_deg(sheet, relative[0])[rows])
    return log


def _rows_in_order(sheet: _Sheet, time_s: Array) -> IntArray:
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


def _with_timed_rows(sheet: _Sheet) -> _Sheet:
    table = sheet.table
    timed = {row.line for row in table.rows if sheet.times.is_given(row) and not is_summary(row)}
    # A lone cell without a time is a remark.
    timed -= {r.line for r in table.rows if len(r.cells) == 1 and len(re.findall(r"[^\W\d]{3,}", r.cells[0])) > 1}
    if not timed:
        raise InputError(f"{table.source}: no row has a time.")
    lost = [row for row in table.rows if row.line not in timed and sum(map(bool, row.cells)) > 1]
    if len(timed) < len(table.rows):
        sheet = _Sheet(replace(table, rows=tuple(row for row in table.rows if row.line in timed)))
    if lost := [row for row in lost if not is_summary(row)]:
        sheet.warn(f"line {lost[0].line} has no time. Rows left out for that: {len(lost):,}.")
    return sheet


def _read(sheet: _Sheet) -> SeaLog:
    sheet = _with_timed_rows(sheet)
    table = sheet.table
    refuse_shifted(table, table.rows)
    if not sheet.times.found:
        raise InputError(f"{table.source}: no column holds dates.")
    sheet.notes.append("Time: " + ", ".join(quoted(table.title(column)) for column in sheet.times.used))
    lat, lon = _positions(sheet)
    time_s = sheet.times.seconds(lon, sheet.warnings)
    found = {"lat": lat, "lon": lon, **_waves(sheet)}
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
    log = _with_headings(sheet, log, rows)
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


def _sheets(tables: tuple[Table, ...]) -> list[_Sheet]:
    titled = (with_titles(table, title_score) for table in tables)
    return [sheet for table in titled if table and (sheet := _Sheet(table)).is_log]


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
