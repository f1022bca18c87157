"""Telling files that follow each other from files that hold different gauges at the same time."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, takewhile

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from shiproute.base.errors import InputError
from shiproute.base.units import Array
from shiproute.formats.records.source import Source, listed
from shiproute.formats.records.time_axis import TimeAxis
from shiproute.formats.text import clean_name

MAX_STRANDS = 64
_SAME_START_S = 2.0
_SAME_RUN = 8


@dataclass(frozen=True)
class Part:
    """One file. `channels` gives the column of each channel's name."""

    source: Source
    axis: TimeAxis
    channels: dict[str, int]
    start_s: float | None = None
    """When its first sample was taken; None if it just follows the file before."""


def _repeats(one: Array, other: Array) -> bool:
    """Return whether the first values of one series are somewhere in the other, but for rounding."""
    run = one[:_SAME_RUN]
    same = np.isclose(sliding_window_view(other, len(run)), run, 1e-3, 1e-3 * np.ptp(other))
    return bool(same.all(axis=1).any())


def _are_different_gauges(first: Part, second: Part) -> bool:
    """Return whether two files with the same titles stamp the same moments with other values."""
    lag_s = (second.start_s or 0.0) - (first.start_s or 0.0)
    if lag_s > _SAME_START_S or not (shared := [name for name in first.channels if name in second.channels]):
        return False
    one, other = (
        np.clip(np.nan_to_num(part.source.head()[part.channels[shared[0]]]), -1e30, 1e30) for part in (first, second)
    )
    rows = min(len(one), len(other))
    overlap = rows >= _SAME_RUN and lag_s < rows / 2 / (first.axis.rate_hz or np.inf)
    return overlap and not _repeats(one, other) and not _repeats(other, one)


def _words(part: Part) -> list[str]:
    return re.findall(r"[^\W_]+", str(part.source.path.absolute().with_suffix("")))


def _words_alike(one: list[str], other: list[str]) -> int:
    return len(list(takewhile(bool, map(str.__eq__, one, other))))


def named_by_file(parts: list[Part]) -> tuple[list[Part], tuple[str, ...]]:
    """Return the parts, and a warning if gauges of one title had to be named by what tells their files apart."""
    stamped = [part for part in parts if part.axis.dated and part.axis.columns and part.axis.tick_s <= _SAME_START_S]
    stamped.sort(key=lambda part: (list(part.channels), part.start_s or 0.0))
    twins = [pair for pair in pairwise(stamped) if _are_different_gauges(*pair)]
    if not twins:
        return parts, ()
    names = [[_words(part) for part in pair] for pair in twins]
    before = min(_words_alike(one, other) for one, other in names)
    after = min(_words_alike(one[::-1], other[::-1]) for one, other in names)

    def label(part: Part) -> str:
        words = _words(part)
        return clean_name(" ".join(words[before : len(words) - after]))

    titles = {name for pair in twins for name in pair[0].channels}
    alike = [part for part in parts if titles & part.channels.keys()]
    if not all(map(label, alike)) or any(label(one) == label(other) for one, other in twins):
        one, other = (part.source.path.name for part in twins[0])
        raise InputError(
            f"{one} and {other} have the same titles and times, but other values. If they are different gauges, give"
            " each its own title. If not, leave one out."
        )
    renamed = [
        replace(part, channels={label(part) + f" {name}" * (len(titles) > 1): at for name, at in part.channels.items()})
        if titles & part.channels.keys()
        else part
        for part in parts
    ]
    told = "Files with the same titles and times hold other values, so they are taken for different gauges"
    return renamed, (f"{told}: {listed(list(dict.fromkeys(map(label, alike))))}.",)


def strands_of(parts: Sequence[Part]) -> list[list[Part]]:
    """Return the files in groups that have no channel in common. Within a group they follow each other."""
    groups: list[set[str]] = []
    for names in map(set, dict.fromkeys(tuple(part.channels) for part in parts)):
        groups = [*(group for group in groups if not group & names), names.union(*(g for g in groups if g & names))]
        if len(groups) > MAX_STRANDS:
            raise InputError(f"the files hold more than the limit of {MAX_STRANDS} different sets of channels.")
    strands: dict[int, list[Part]] = {}
    for part in parts:
        strands.setdefault(next(n for n, g in enumerate(groups) if not g.isdisjoint(part.channels)), []).append(part)
    return list(strands.values())
