"""Telling a record from the other tables and files that people drop on the window."""

import re

import numpy as np

from shiproute.base.units import Array
from shiproute.formats.records.source import Source
from shiproute.formats.records.text_source import TextSource
from shiproute.formats.records.time_axis import find_time_axis, no_channels
from shiproute.formats.records.titles import names_stress
from shiproute.formats.table import title_words
from shiproute.monitoring.record_choices import RecordChoices

_SLOWEST_RATE_HZ = 0.45
_MOST_TITLE_ROWS = 20  # More, with no word of time or stress, make a listing of some solver.
_POSITION = re.compile(r"lat|latitude|lon|long|longitude|lng|waypoint|wpt?")
_OTHER_TABLE = re.compile(
    r"hs|hm0|vhm0|swh|wvht|significant|tz|tp|heading|freq|frequency|omega|ω|period|phase|rao|amplitude|damage|voyage"
    r"|cycles|range|speed"
)


def _has_title(source: Source, pattern: re.Pattern[str]) -> bool:
    return any(pattern.fullmatch(word) for column in source.columns for word in title_words(column.name))


def _oscillates(values: Array) -> bool:
    values = values[np.abs(values) < 1e100]
    return len(values) >= 100 and int(np.count_nonzero(np.diff(values > values.mean()))) >= 6


def is_other_table(source: Source, rate_hz: float | None) -> bool:
    """Return whether the titles speak of a route, sea states, RAOs or damages, with nothing to say otherwise."""
    fast = rate_hz is not None and rate_hz >= _SLOWEST_RATE_HZ
    if fast and any(map(names_stress, source.columns)):
        return False
    return _has_title(source, _POSITION) or (not fast and _has_title(source, _OTHER_TABLE))


def is_record(source: Source) -> bool:
    """Return whether a file's first rows are surely those of a record."""
    if source.gridded:
        return False
    head = source.glance() if isinstance(source, TextSource) else source.head(500)
    axis = find_time_axis(source, head, RecordChoices())
    others = no_channels(source, head, axis)
    channels = [index for index in range(len(head)) if index not in others]
    if not channels or is_other_table(source, axis.rate_hz if axis.named else None):
        return False
    stress = any(names_stress(source.columns[index]) for index in channels)
    oscillating = any(_oscillates(head[index]) for index in channels)
    if axis.columns and axis.named:
        # Stamps that never change within the first rows are those of a fast logger too.
        return stress or (axis.rate_hz >= _SLOWEST_RATE_HZ if axis.rate_hz else oscillating)
    if not isinstance(source, TextSource):
        return stress or oscillating or axis.rate_hz is not None
    if not stress and (len(source.layout.titles) > _MOST_TITLE_ROWS or np.isnan(head).mean() > 0.5):
        return False
    if len(head) == 1:
        return stress or oscillating
    return all(map(names_stress, source.columns)) or (oscillating and (stress or axis.rate_hz is not None))
