"""Chunks of any length, cut into the windows of the clock."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.units import Array
from shiproute.monitoring.record import Chunk

MAX_WINDOW_VALUES = 8_000_000
MAX_WINDOWS = 200_000


class Window(NamedTuple):
    """`values[channel, sample]`, with NaN for the samples that a gap inside the window would have held."""

    start_s: float
    time_s: Array
    values: Array
    follows_gap: bool


def windows_of(chunks: Iterable[Chunk], window_s: float, rate_hz: float) -> Iterator[Window]:
    """Yield each window that has samples. Only one is held at a time."""
    times: list[Array] = []
    values: list[Array] = []
    slot, follows_gap, held, count = 0.0, False, 0, 0
    # So that a sample on the boundary falls on the same side whatever the rounding of its time.
    margin_s = min(1e-3, 0.01 / rate_hz)
    for chunk in chunks:
        begin, gap = 0, chunk.follows_gap
        while begin < len(chunk.time_s):
            first_s = chunk.time_s[begin]
            now = float((first_s + margin_s) // window_s)
            if times and now != slot:
                yield Window(slot * window_s, np.concatenate(times), np.hstack(values), follows_gap)
                times, values, held, count = [], [], 0, count + 1
                if count >= MAX_WINDOWS:
                    raise InputError(f"the record has more than the limit of {MAX_WINDOWS:,} windows.")
            end = max(begin + 1, int(np.searchsorted(chunk.time_s, (now + 1) * window_s - margin_s)))
            missing = max(1, round((first_s - times[-1][-1]) * rate_hz) - 1) if times and gap else 0
            held += len(chunk.values) * (missing + end - begin)
            if held > MAX_WINDOW_VALUES:
                raise InputError(
                    f"a window would hold more than the limit of {MAX_WINDOW_VALUES:,} values. "
                    "Choose a shorter window, or fewer channels."
                )
            if not times:
                slot, follows_gap = now, gap
            elif missing:
                times.append(np.linspace(times[-1][-1], first_s, missing + 2)[1:-1])
                values.append(np.full((len(chunk.values), missing), np.nan))
            times.append(chunk.time_s[begin:end])
            values.append(chunk.values[:, begin:end])
            begin, gap = end, False
    if times:
        yield Window(slot * window_s, np.concatenate(times), np.hstack(values), follows_gap)
