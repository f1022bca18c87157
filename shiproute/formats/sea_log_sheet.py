"""One table of a sea log: which column gives the position, the waves and the heading."""

import re
from collections import defaultdict
from dataclasses import replace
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
from shiproute.formats.sea_log_titles import SEA, TOTAL, WIND_SEA, meanings_of, period_kind_of
from shiproute.formats.table import Table, title_words
from shiproute.formats.text import quoted
from shiproute.formats.titled_tables import (
    is_missing,
)
from shiproute.geo.sailings import wrap_longitude
from shiproute.monitoring.sea_log import SeaLog
from shiproute.waves.period_kinds import PeriodKind, convert_period_s

_SAME_COURSE_DEG = 30.0
_HEAD_SEA_AT = re.compile(r"(?i)\b(0|180)°? ?(?:deg)? ?(?:=|:|is) ?(head|bow|ahead|follow|stern|astern)")
_HEAD_SEA_AT_REVERSED = re.compile(r"(?i)(head|bow|ahead|follow|stern|astern)[a-z ]*[=:] ?(0|180)\b")


class Sheet:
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


def positions_of(sheet: Sheet) -> Array:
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


def _system(sheet: Sheet, system: str) -> tuple[Array, Array, Array, PeriodKind | None]:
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


def waves_of(sheet: Sheet) -> dict[str, Any]:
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


def _relative_deg(sheet: Sheet, column: int) -> Array:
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


def with_headings(sheet: Sheet, log: SeaLog, rows: IntArray) -> SeaLog:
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
