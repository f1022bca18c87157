"""The times of a log: in one column, as a date and a clock time, or in a column for each part."""

import re
from collections.abc import Mapping
from contextlib import suppress

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.units import Array
from shiproute.formats.cells import Row
from shiproute.formats.table import Table, title_words
from shiproute.formats.text import quoted
from shiproute.formats.times import day_first_in, parse_time
from shiproute.formats.titled_tables import is_missing

_CLOCK_ALONE = re.compile(
    r"(?i)(?:[0-9]{1,2}[:.h][0-9]{2}(?::[0-9.,]+)?|[0-9]{1,4})(?: ?[a-z.]{1,4})?(?: ?[+-][0-9:]+)?"
)
_HAS_CLOCK = re.compile(r"(?i)[0-9]:[0-9]|[0-9][t _][0-9]{2}(?:[.h]?[0-9]{2}){0,2} ?(z|utc)?$(?<![a-z] [0-9]{4})")
_OWN_ZONE = re.compile(r"(?i)(z|utc|gmt)\)?$|:[0-9.]+ ?(utc|gmt)? ?[+-][0-9:]+$")
_ZONE = re.compile(r"(?i)(?:utc|gmt|zd)? ?([-+−]?)([0-9]{1,2})(?::?([0-5][0-9])|[.,]([0-9]+))? ?h?")
_NAMED_ZONES_H = {"cet": 1, "cest": 2, "eet": 2, "eest": 3, "jst": 9, "kst": 9, "sgt": 8, "hkt": 8}
_NAMED_ZONES_H |= {"est": -5, "edt": -4, "pst": -8, "pdt": -7}
_ISO = re.compile(r"(19[5-9]|20[0-9])[0-9]-[0-9]{2}-[0-9]{2}[T ][0-9]{2}:[0-9]{2}(:[0-9]{2})?Z?")
_EPOCH = re.compile(r"[0-9]{9,10}(?:[0-9]{3})?(?:\.[0-9]*)?")
_PACKED = re.compile(r"((?:19[5-9]|20[0-9])[0-9][01][0-9][0-3][0-9])([0-2][0-9](?:[0-9]{2}){0,2})")


def is_local(title: str) -> bool:
    """Return whether a title speaks of the ship's own time."""
    return bool({"lt", "local", "smt", "ship", "ships"} & set(title_words(title))) and "utc" not in title.lower()


def _clock(text: str, is_hour: bool) -> str:
    text = re.sub(r"(?i) ?(lt|hrs?|h)$|^1899-12-3[01][ T]", "", text)
    if re.fullmatch(r"0[.,][0-9]{3,}|0[.,][0-9]", text):
        raise InputError(f"{quoted(text)} looks like a spreadsheet's fraction of a day. Format the cell as a time.")
    if text.isdecimal():
        return f"{text}:00" if is_hour else text.zfill(4)
    return text


class TimeColumns:
    """Puts each row's time together as one text. `columns` are by role, the best first."""

    def __init__(self, table: Table, columns: Mapping[str, list[int]]) -> None:
        self._table = table
        first = {role: found[0] for role, found in columns.items() if found}
        named = [*columns.get("time", ()), *columns.get("date", ())]
        named.sort(key=lambda column: is_local(table.title(column)))
        clocks = [column for column in named if self._mostly(column, _CLOCK_ALONE)]
        dates = [column for column in named if column not in clocks and self._mostly(column, re.compile(".*[0-9].*"))]
        parts = [first[role] for role in ("year", "month", "day") if role in first]
        self._date = parts if len(parts) == 3 and not dates else dates[:1]
        if not self._date and "day" in first and not self._mostly(first["day"], _CLOCK_ALONE):
            self._date = [first["day"]]
        self._clock: list[int] = []
        if whole := [column for column in dates if self._mostly(column, _HAS_CLOCK, midnight=False)]:
            self._date = whole[:1]
        elif clocks or "hour" in first:
            self._clock = clocks[:1] or [first[role] for role in ("hour", "minute") if role in first]
        self._zone = first.get("zone")
        self.used = [*self._date, *self._clock]

    def _mostly(self, column: int, pattern: re.Pattern[str], midnight: bool = True) -> bool:
        cells = [cell for row in self._table.rows[:200] if not is_missing(cell := row.cell(column))]
        if not midnight:
            return any(pattern.search(cell) and not re.search(r"[ T]00?:00(:00)?Z?$", cell) for cell in cells)
        return sum(bool(pattern.fullmatch(cell.removeprefix("1899-12-31 "))) for cell in cells) > len(cells) / 2

    @property
    def found(self) -> bool:
        return bool(self._date)

    def is_given(self, row: Row) -> bool:
        """Return whether a row has anything that could be a time."""
        return any(re.search("[0-9]", row.cell(column)) for column in self.used)

    def _texts(self) -> list[str]:
        texts, date = [], ""
        if not self._clock and len(self._date) == 1:
            return [row.cell(self._date[0]).removesuffix("LT").rstrip() for row in self._table.rows]
        is_hour = bool(self._clock) and all(len(row.cell(self._clock[0])) <= 2 for row in self._table.rows)
        for row in self._table.rows:
            parts = [row.cell(column) for column in self._date]
            if len(parts) == 3 and len(parts[0]) == 2:
                parts[0] = ("20" if parts[0] < "70" else "19") + parts[0]
            # A date is often written only on the first row of its day.
            date = "-".join(parts) if any(parts) else date
            clock = [row.cell(column) for column in self._clock]
            with self._table.reading(row):
                if not all(clock):
                    raise InputError("the time of day is missing.")
                if len(clock) == 2:
                    clock = [f"{clock[0]}:{clock[1].zfill(2)}"]
                elif clock:
                    clock = [_clock(clock[0], is_hour)]
            day = re.sub(r"[ T]00?:00(:00)?Z?$", "", date)
            # A spreadsheet's day count stands alone, so that its refusal says what it is.
            texts.append(day if re.fullmatch("[0-9]{5}", day) else " ".join([day, *clock]))
        return texts

    def seconds(self, lon: Array, warnings: list[str]) -> Array:
        """Return each row's time in seconds since 1970 UTC."""
        table, texts = self._table, self._texts()
        day_first = day_first_in(text for text in texts if not text[:4].isdecimal())
        if day_first is None and (order := re.search(r"(?i)\b(dd?\Wmm?|mm?\Wdd?)\Wyy", table.title(self._date[0]))):
            day_first = order[1][0] in "dD"
        if all(map(_PACKED.fullmatch, texts)):
            texts = [_PACKED.sub(r"\1 \2", text) for text in texts]
        elif all(map(_EPOCH.fullmatch, texts)):
            return np.array([value / 1000 if value > 1e11 else value for value in map(float, texts)])
        time_s = _parsed(table, texts, day_first)
        if not self._clock and not np.any(time_s % 86400) and not any(":" in text for text in texts):
            warnings.append(f"{table.source}: the dates have no time of day, so each is taken as 12:00 UTC.")
            return time_s + 43200
        if all(map(_OWN_ZONE.search, texts)) and not is_local(table.title(self.used[-1])):
            return time_s
        own = np.array([bool(_OWN_ZONE.search(text)) for text in texts])
        return time_s - 3600 * np.where(own, 0, self._hours_ahead(lon, warnings))

    def _hours_ahead(self, lon: Array, warnings: list[str]) -> Array | float:
        table = self._table
        title = " ".join(table.title(column) for column in self.used)
        if stated := re.search(r"(?i)(?:utc|gmt) ?[-+−] ?[0-9:.]+", title):
            return _zone_h(stated[0].replace(" ", ""))
        words = set(title_words(title))
        if named := sorted(words & set(_NAMED_ZONES_H)):
            return _NAMED_ZONES_H[named[0]]
        if words & {"utc", "gmt", "z"} and not is_local(table.title(self.used[-1])):
            return 0.0
        if self._zone is not None and any(row.cell(self._zone) for row in table.rows):
            # A zone description is what is added to the ship's time to give UTC.
            sign = -1 if {"zd", "description"} & set(title_words(table.title(self._zone))) else 1
            hours: list[float] = []
            for row in table.rows:
                with table.reading(row):
                    hours.append(hours[-1] if hours and not row.cell(self._zone) else _zone_h(row.cell(self._zone)))
            return sign * np.array(hours)
        if not is_local(table.title(self.used[-1])):
            return 0.0
        known = np.flatnonzero(np.isfinite(lon))
        taken = "that of the longitude's nautical zone" if len(known) else "UTC"
        warnings.append(f"{table.source}: the time is local, and is taken as {taken}. Add a column UTC offset.")
        if not len(known):
            return 0.0
        return np.round(lon[known[np.maximum(np.searchsorted(known, np.arange(len(lon)), "right") - 1, 0)]] / 15)


def _parsed(table: Table, texts: list[str], day_first: bool | None) -> Array:
    if all(map(_ISO.fullmatch, texts)):  # Decades of hindcast come so, and NumPy reads them far faster.
        with suppress(ValueError):
            return np.array([text.removesuffix("Z") for text in texts], "datetime64[s]").astype(float)
    time_s = np.empty(len(texts))
    for index, (row, text) in enumerate(zip(table.rows, texts, strict=True)):
        try:
            time_s[index] = parse_time(text, day_first).timestamp()
        except InputError as error:
            raise InputError(f"{table.place(row)}: {error}") from error
    return time_s


def _zone_h(text: str) -> float:
    if text.lower() in ("utc", "gmt", "z", *_NAMED_ZONES_H):
        return _NAMED_ZONES_H.get(text.lower(), 0)
    match = _ZONE.fullmatch(text)
    if not match or int(match[2]) > 14:
        raise InputError(f"{quoted(text)} is not a time zone. Write it like +1 or -03:30.")
    hours = int(match[2]) + int(match[3] or 0) / 60 + float(f"0.{match[4] or 0}")
    return -hours if match[1] in ("-", "−") else hours
