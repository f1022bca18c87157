"""The files of a record, each with its time axis and channels, put in order and on one clock."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from itertools import pairwise
from pathlib import Path

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint
from shiproute.formats.records.files import open_source, record_files
from shiproute.formats.records.gauge_files import Part, named_by_file, strands_of
from shiproute.formats.records.recognition import is_other_table
from shiproute.formats.records.source import Content, Source, listed
from shiproute.formats.records.stamps import day_first_shown
from shiproute.formats.records.text_source import TextSource
from shiproute.formats.records.time_axis import find_time_axis, no_channels
from shiproute.formats.times import day_first_in
from shiproute.monitoring.record import seconds_of
from shiproute.monitoring.record_choices import RecordChoices

_PIECES_SEARCHED_FOR_DATE_ORDER = 50
_RATE_TOLERANCE = 0.05
_GAUGE_LABEL = re.compile(r"(gauge|gage|sensor|channel|ch|tag)?[ _]?(id|no|number)?", re.IGNORECASE)
_STAMP_IN_NAME = re.compile(
    r"(?<!\d)(20\d\d)[-_.]?(\d\d)[-_.]?(\d\d)(?:[-_T ]?(\d\d)(?:[-_.h]?(\d\d)(?:[-_.m]?(\d\d))?)?)?(?!\d)"
)


@dataclass(frozen=True)
class Parts:
    strands: tuple[tuple[Part, ...], ...]
    """Runs of files in time order, each with channels of its own. Most records have one."""
    rate_hz: float | None
    dated: bool
    needs_date_order: bool
    warnings: tuple[str, ...]

    @property
    def parts(self) -> list[Part]:
        return [part for strand in self.strands for part in strand]


def _settle_date_order(sources: Sequence[Source]) -> bool:
    """Find whether the day comes first, from whatever dates prove it. Return whether that is still open."""
    open_ones = [each for each in sources if isinstance(each, TextSource) and each.day_first is None]
    open_ones = [each for each in open_ones if each.needs_date_order]
    day_first = day_first_in(stamp for each in open_ones for stamp in each.stamps(1, 4096))
    if day_first is None:
        pieces = max(_PIECES_SEARCHED_FOR_DATE_ORDER // max(len(open_ones), 1), 1)
        day_first = day_first_shown([stamp for each in open_ones[:100] for stamp in each.stamps(pieces)])
    for each in open_ones:
        each.day_first = day_first
    return bool(open_ones) and day_first is None


def _refuse_gauges_by_row(source: TextSource, rows_a_stamp: int) -> None:
    """Refuse a table with a row for each gauge and time, which would be counted as one wild series."""
    for index, column in enumerate(source.columns):
        cells = [row.cell(index) for row in source.layout.rows[: 3 * rows_a_stamp]]
        labels = column.content == Content.TEXT or _GAUGE_LABEL.fullmatch(column.name)
        if (
            labels
            and column.titled
            and 1 < len(set(cells)) < len(cells)
            and cells[rows_a_stamp:] == cells[:-rows_a_stamp]
        ):
            raise InputError(
                f"{source.path.name}: the rows take turns between {listed(cells[:rows_a_stamp])}."
                " Give each gauge a column of its own."
            )


def _part(source: Source, choices: RecordChoices) -> Part:
    head = source.head()
    axis = find_time_axis(source, head, choices)
    if axis.columns and not axis.rate_hz and head.shape[1] > 1000:  # Stamps to the minute change seldom.
        axis = find_time_axis(source, source.head(100_000), choices)
    if axis.tick_s and isinstance(source, TextSource):
        _refuse_gauges_by_row(source, round(axis.tick_s * (axis.rate_hz or 0)))
    others = no_channels(source, head, axis)
    channels = {column.name: index for index, column in enumerate(source.columns) if index not in others}
    if not channels:
        names = listed([column.name for column in source.columns])
        raise InputError(f"{source.path.name}: has no column of measured numbers, only {names}.")
    return Part(source, axis, channels, axis.first_s)


def _start_in_name(path: Path) -> float | None:
    with suppress(ValueError):
        if match := _STAMP_IN_NAME.search(path.name):
            year, month, day, hour, minute, second = (int(number or 0) for number in match.groups())
            return seconds_of(datetime(year, month, day, hour, minute, second, tzinfo=UTC))
    return None


def _one_rate(parts: Sequence[Part]) -> float | None:
    rated = sorted((part.axis.rate_hz, part.source.path.name) for part in parts if part.axis.rate_hz)
    if rated and rated[-1][0] > (1 + _RATE_TOLERANCE) * rated[0][0]:
        (slow, one), (fast, other) = rated[0], rated[-1]
        raise InputError(f"{one} is sampled at {slow:.4g} Hz, but {other} at {fast:.4g} Hz. Open them apart.")
    return rated[len(rated) // 2][0] if rated else None


def _refuse_some_undated(dated: Sequence[tuple[Part, bool]]) -> None:
    names = {has_dates: part.source.path.name for part, has_dates in reversed(dated)}
    if len(names) > 1:
        raise InputError(f"{names[True]} has dates, but {names[False]} has none. Open them apart.")


def _in_order(parts: list[Part], timed: bool, utc_offset_h: float) -> tuple[list[Part], bool, tuple[str, ...]]:
    """Return the parts in time order, whether they are dated, and what was assumed."""
    dated = parts[0].axis.dated
    if dated or len(parts) == 1:
        return sorted(parts, key=lambda part: part.start_s or 0.0), dated and timed, ()
    named = [start_s for part in parts if (start_s := _start_in_name(part.source.path)) is not None]
    own = [part.start_s for part in parts if part.start_s is not None]
    apart = len(own) == len(parts) and all(b - a > 1 for a, b in pairwise(sorted(own)))
    if apart and not parts[0].axis.wrap_s:
        return sorted(parts, key=lambda part: part.start_s or 0.0), False, ()
    if timed and len(set(named)) == len(parts):
        if parts[0].axis.wrap_s == 86_400 and len(own) == len(parts):
            named = [start_s - start_s % 86_400 + clock_s for start_s, clock_s in zip(named, own, strict=True)]
        started = [replace(part, start_s=s - 3600 * utc_offset_h) for part, s in zip(parts, named, strict=True)]
        told = "The files hold no dates, so each is taken to start at the time in its name."
        return sorted(started, key=lambda part: part.start_s or 0.0), True, (told,)
    told = (
        "The files do not say when they start, so they are taken to follow each other in the order of their names."
        " If they are different gauges, give each its own title."
    )
    return [parts[0], *(replace(part, start_s=None) for part in parts[1:])], False, (told,)


def open_parts(paths: Sequence[Path], choices: RecordChoices, checkpoint: Checkpoint) -> Parts:
    """Return the files of a record. Of a folder, those that are no record are left out with a warning."""
    files = record_files(paths)
    sources: list[Source] = []
    parts: list[Part] = []
    left_out: list[str] = []

    def leave_out(path: Path, error: InputError) -> None:
        if files[path] or len(left_out) + 1 == len(files):
            raise error
        left_out.append(str(error))

    for count, path in enumerate(files):
        checkpoint(count / len(files) / 2)
        try:
            sources.append(open_source(path, choices, sources[-1] if sources else None))
        except InputError as error:
            leave_out(path, error)
    needs_date_order = _settle_date_order(sources)
    for count, source in enumerate(sources):
        checkpoint((1 + count / len(sources)) / 2)
        try:
            part = _part(source, choices)
            rate_hz = (part.axis.rate_hz if part.axis.named else None) or choices.rate_hz
            if not files[source.path] and is_other_table(source, rate_hz):
                raise InputError(f"{source.path.name}: its titles are not those of a stress record.")
            parts.append(part)
        except InputError as error:
            leave_out(source.path, error)
    rate_hz = choices.rate_hz or _one_rate(parts)
    _refuse_some_undated([(part, part.axis.dated) for part in parts])
    parts, warnings = named_by_file(parts)
    ordered = [_in_order(strand, rate_hz is not None, choices.utc_offset_h) for strand in strands_of(parts)]
    _refuse_some_undated([(strand[0], dated) for strand, dated, _ in ordered])
    strands, dated = tuple(tuple(strand) for strand, _, _ in ordered), ordered[0][1]
    warnings += tuple(dict.fromkeys(warning for _, _, assumed in ordered for warning in assumed))
    if len(strands) > 1 and not dated:
        warnings += ("Files with different channels and no dates are taken to count their time from the same moment.",)
    warnings += tuple(f"Left out: {cause}" for cause in left_out[:5])
    if len(left_out) > 5:
        warnings += (f"{len(left_out) - 5:,} more files are left out.",)
    return Parts(strands, rate_hz, dated and not needs_date_order, needs_date_order, warnings)
