"""Finding a file's time among its columns, and its sampling rate."""

import math
import re
from dataclasses import dataclass, replace

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.units import Array
from shiproute.formats.records.source import Column, Content, Source
from shiproute.formats.records.titles import column_named, names_counter, names_stress, names_time, seconds_in
from shiproute.formats.table import title_words
from shiproute.formats.text import quoted
from shiproute.formats.times import parse_time
from shiproute.monitoring.record import seconds_of
from shiproute.monitoring.record_choices import RecordChoices

_DAY_S = 86_400.0
_LABVIEW_ZERO_S = -2_082_844_800.0
# By the size of a number, and the largest step that makes it credible: seconds in one, its zero, and its name.
_EPOCHS = (
    (6e8, 2.8e9, math.inf, 1.0, 0.0, "seconds from 1970"),
    (2.8e9, 4.8e9, math.inf, 1.0, _LABVIEW_ZERO_S, "seconds from 1904, as LabVIEW counts"),
    (6e11, 2.8e12, math.inf, 1e-3, 0.0, "milliseconds from 1970"),
    (6e14, 2.8e15, math.inf, 1e-6, 0.0, "microseconds from 1970"),
    (6e17, 2.8e18, math.inf, 1e-9, 0.0, "nanoseconds from 1970"),
    (30_000, 60_000, 5e-5, _DAY_S, -25_569 * _DAY_S, "days, as a spreadsheet counts"),
    (723_000, 753_000, 5e-5, _DAY_S, -719_529 * _DAY_S, "days, as MATLAB counts"),
)
_PARTS = ("year|yyyy|yy|yr", "month|mo|mon|mm", "day|dd|dy", "hour|hh|hr", "minute|min|mm|mn", "seconds?|sec|ss")
_FRACTION = re.compile(r"ms|msec|millis(econds?)?|us|microseconds?")
_NAMES_OF_SECONDS = ("t", "s", "sec", "secs", "second", "seconds", "xvalue")


@dataclass(frozen=True)
class TimeAxis:
    """How a file's columns give seconds. With no columns, only the rate does, if there is one."""

    columns: tuple[int, ...] = ()
    unit_s: float = 1.0
    zero_s: float = 0.0
    dated: bool = False
    wrap_s: float = 0.0
    rate_hz: float | None = None
    first_s: float | None = None
    tick_s: float = 0.0
    """The resolution of stamps so coarse that several samples share one."""
    named: bool = True
    """False if only its even rise says that the column is a time."""
    warnings: tuple[str, ...] = ()

    def seconds(self, values: Array) -> Array:
        """Return the times that these rows of `columns` state."""
        with np.errstate(all="ignore"):
            time_s = (_from_parts(values) if len(values) > 1 else values[0] * self.unit_s) + self.zero_s
        time_s[~((time_s > -2e9) & (time_s < 1e10))] = np.nan
        return time_s


def _from_parts(values: Array) -> Array:
    year, month, day, *clock = values
    sound = (year >= 0) & (year < 3000) & (month >= 1) & (month <= 12)
    year = np.where(year < 100, year + np.where(year < 70, 2000, 1900), year)
    months = np.where(sound, (year - 1970) * 12 + month - 1, 0).astype(np.int64).astype("datetime64[M]")
    days = np.where(sound, months.astype("datetime64[D]").astype(np.int64) + day - 1, np.nan)
    return _DAY_S * days + sum(part * unit_s for part, unit_s in zip(clock, (3600, 60, 1, 1e-3), strict=False))


def _steps(values: Array) -> Array:
    known = np.flatnonzero(np.abs(values) < 1e30)
    return np.diff(values[known]) / np.diff(known)


def _rises(values: Array) -> bool:
    steps = _steps(values)
    return not len(steps) or bool(np.mean(steps >= 0) >= 0.9 and steps.max() > 0)


def _rises_evenly(values: Array) -> bool:
    steps = _steps(values)
    if len(steps) < 2 or not (step := np.median(steps)) > 0:
        return False
    return bool(np.mean(np.abs(steps - step) < 0.3 * step) >= 0.9 or (len(steps) >= 20 and steps.min() > 0))


def _plain_name(column: Column) -> str:
    return "".join(title_words(column.name.rpartition(".")[2] or column.name))


def _is_time(column: Column, values: Array) -> bool:
    if column.content != Content.NUMBERS:
        return column.content != Content.TEXT
    timed_unit = " since " in column.unit_text or seconds_in(column.unit_text) is not None
    if _plain_name(column) in ("time", "timestamp", "datetime") or " since " in column.unit_text:
        return True
    named = names_time(column.name) or _plain_name(column) in _NAMES_OF_SECONDS
    fits = timed_unit or not column.unit_text or column.unit_text.lower() == "utc"
    # T may be a temperature, and S a stress.
    rises = _rises_evenly(values) if len(column.name) == 1 and column.name != "t" and not timed_unit else _rises(values)
    return (named or timed_unit) and fits and not names_stress(column) and (rises or (named and timed_unit))


def _parts(columns: tuple[Column, ...]) -> tuple[int, ...]:
    """Return the columns of year, month, day, hour, minute and so on."""
    found: list[int] = []
    for pattern in (*_PARTS, "ms|msec|milliseconds?"):
        matching = (
            i for i, column in enumerate(columns) if i not in found and re.fullmatch(pattern, _plain_name(column))
        )
        if (index := next(matching, None)) is None:
            break
        found.append(index)
    return tuple(found) if len(found) >= 5 else ()


def no_channels(source: Source, head: Array, axis: TimeAxis) -> set[int]:
    """Return the columns that are no channels: text, times, and counters of rows."""
    found = set(axis.columns)
    for index, (column, values) in enumerate(zip(source.columns, head, strict=True)):
        steps = _steps(values)
        counts = len(steps) > 1 and np.mean(steps == 1) > 0.9 and (column.titled or index == 0) and len(head) > 1
        of_time = _FRACTION.fullmatch(column.name) or _plain_name(column) in ("date", "year", "doy")
        timed = _is_time(column, values) or (axis.columns and of_time)
        if column.content != Content.NUMBERS or timed or (counts and names_counter(column)):
            found.add(index)
    return found


def _time_column(source: Source, head: Array) -> tuple[int | None, tuple[str, ...]]:
    columns = source.columns
    timed = [index for index, column in enumerate(columns) if _is_time(column, head[index])]
    if timed:
        # A column that moves comes before a bare date, and then a date before mere seconds.
        return min(timed, key=lambda i: (not _steps(head[i]).any(), columns[i].content != Content.STAMPS)), ()
    first = columns[0]
    if len(columns) < 2 or source.rate_hz or not _rises_evenly(head[0]) or first.unit_text or names_stress(first):
        return None, ()
    if names_counter(first) and np.median(_steps(head[0])) == 1:
        return None, () if first.titled else (f"{source.path.name}: the first column is taken to number the rows.",)
    if first.titled and len(head[0]) < 20:
        return None, ()
    return 0, (f"{source.path.name}: {quoted(first.name)} rises evenly, and is taken as the time.",) * first.titled


def _numeric_axis(source: Source, index: int, values: Array, utc_offset_h: float) -> TimeAxis:
    column, name = source.columns[index], source.path.name
    unit_text, since, origin = column.unit_text.partition(" since ")
    unit_s = seconds_in(unit_text)
    if since:
        try:
            zero_s = seconds_of(parse_time(re.sub(r":([0-9])\b", r":0\1", origin)))
        except InputError as error:
            raise InputError(f"{name}: the unit of {quoted(column.name)}: {error}") from error
        if unit_s is None:
            raise InputError(f"{name}: {quoted(unit_text)} is no unit of time.")
        return TimeAxis((index,), unit_s, zero_s, dated=True)
    known, steps = values[np.isfinite(values)], np.abs(_steps(values))
    step = np.median(steps) if len(steps) else math.inf
    for low, high, largest_step, epoch_unit_s, zero_s, words in _EPOCHS:
        credible = step <= largest_step or unit_s == _DAY_S or "date" in _plain_name(column)
        if len(known) and low <= known[0] < high and credible and unit_s in (None, epoch_unit_s):
            told = (f"{name}: {quoted(column.name)} is taken as {words}.",) if zero_s else ()
            local_s = 3600 * utc_offset_h if epoch_unit_s == _DAY_S else 0.0
            return TimeAxis((index,), epoch_unit_s, zero_s - local_s, dated=True, warnings=told)
    return TimeAxis((index,), unit_s or 1.0)


def _rounded_rate(rate_hz: float, tolerance: float) -> float:
    """Return the roundest rate that the times allow."""
    for digits in range(1, 9):
        for rounded in (float(f"{rate_hz:.{digits}g}"), 1 / float(f"{1 / rate_hz:.{digits}g}")):
            if abs(rounded / rate_hz - 1) <= min(tolerance, 0.01):
                return rounded
    return rate_hz


def _with_rate(axis: TimeAxis, time_s: Array, name: str) -> TimeAxis:
    known, steps = time_s[np.isfinite(time_s)], np.abs(_steps(time_s))
    axis = replace(axis, first_s=float(known[0]) if len(known) else None)
    changes = np.flatnonzero(steps > 1e-9)
    if len(changes) < (2 if len(steps) > 3 else 1):
        return axis
    tick_s = float(np.quantile(steps[changes], 0.5, method="lower"))
    if 2 <= len(changes) < 0.6 * len(steps):
        sharing = np.diff(changes)
        usual = sharing[np.abs(sharing - np.median(sharing)) <= 1 + 0.1 * np.median(sharing)]
        rate_hz = _rounded_rate(float(np.mean(usual if len(usual) else sharing)) / tick_s, 0.01)
        told = f"{name}: several samples share each timestamp. They are spread evenly, at {rate_hz:.4g} Hz."
        return replace(axis, rate_hz=rate_hz, tick_s=tick_s, warnings=(*axis.warnings, told))
    usual = steps[(steps > 0.4 * tick_s) & (steps < 1.6 * tick_s)]
    return replace(
        axis,
        rate_hz=_rounded_rate(
            1 / float(usual.mean()), 1e-9 + 2 * float(np.ptp(usual) / usual.sum()) + 5e-7 / float(usual.sum())
        ),
    )


def find_time_axis(source: Source, head: Array, choices: RecordChoices) -> TimeAxis:
    """Return the time axis that the first rows of a file show."""
    name, told = source.path.name, choices.time_column
    index: int | None = None
    warnings: tuple[str, ...] = ()
    if told is None and (parts := _parts(source.columns)):
        axis = TimeAxis(parts, zero_s=-3600 * choices.utc_offset_h, dated=True)
        return _with_rate(axis, axis.seconds(head[list(parts)]), name)
    if told is None:
        index, warnings = _time_column(source, head)
    elif told.lower() != "none":
        index = column_named(source.columns, told, name)
    if index is None:
        unread = [c.name for c in source.columns if c.content == Content.TEXT and names_time(c.name)]
        if unread and told is None and not choices.rate_hz:
            warnings += (_unread(name, unread[0]),)
        rate_hz = source.rate_hz if source.rate_hz and 1e-5 <= source.rate_hz <= 1e7 else None
        start_s = source.start_s if rate_hz else None
        return TimeAxis(dated=start_s is not None, rate_hz=rate_hz, first_s=start_s, warnings=warnings)
    column = source.columns[index]
    if column.content == Content.TEXT:
        raise InputError(f"{name}: the column {quoted(column.name)} holds no times that can be read.")
    if column.content == Content.NUMBERS:
        axis = _numeric_axis(source, index, head[index], choices.utc_offset_h)
        if not axis.dated and source.start_s is not None and (np.abs(head[index, :1]) < 3600).all():
            axis = replace(axis, zero_s=source.start_s, dated=True)
    else:
        axis = TimeAxis((index,), dated=column.content == Content.STAMPS, wrap_s=column.wrap_s)
    axis = replace(axis, named=told is not None or _is_time(column, head[index]), warnings=warnings + axis.warnings)
    time_s = axis.seconds(head[[index]])
    if len(time_s) and np.isnan(time_s).all():
        axis = replace(axis, dated=False, warnings=(*axis.warnings, _unread(name, column.name)))
    return _with_rate(axis, time_s, name)


def _unread(source: str, column: str) -> str:
    remedy = "Write them as seconds, or like 2024-01-15 08:00:00.1."
    return f"{source}: the times in {quoted(column)} are not understood, so gaps go unseen. {remedy}"


def filled_in(time_s: Array, step_s: float, expected_s: float) -> Array:
    """Return the times with those that are missing put in step with the nearest before, or else after."""
    known = np.flatnonzero(np.isfinite(time_s))
    rows = np.arange(len(time_s))
    if not len(known):
        return expected_s + step_s * rows
    nearest = known[np.maximum(np.searchsorted(known, rows, side="right") - 1, 0)]
    return time_s[nearest] + step_s * (rows - nearest)


def spread_out(time_s: Array, tick_s: float, step_s: float) -> Array:
    """Return times for samples that share coarse stamps. The first stamp's samples are taken to be its last."""
    starts = np.flatnonzero(np.diff(time_s, prepend=np.nan) != 0)
    counts = np.diff(starts, append=len(time_s))
    full = counts >= 0.75 * tick_s / step_s
    full[[0, -1]] = counts[[0, -1]] * step_s > tick_s
    steps_s = np.where(full, tick_s / counts, step_s)
    spread_s = time_s + np.repeat(steps_s, counts) * (np.arange(len(time_s)) - np.repeat(starts, counts))
    if len(starts) > 1:
        spread_s[: counts[0]] += tick_s - counts[0] * steps_s[0]
    return spread_s
