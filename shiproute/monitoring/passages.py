"""The voyages of a log, and what was measured on each."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from shiproute.base.units import IntArray
from shiproute.monitoring.channel import ChannelResult
from shiproute.monitoring.record import time_of
from shiproute.monitoring.sea_log import SeaLog, SeaStates

MIN_VOYAGE_H = 12.0
_UNDER_WAY_KN = 3.0
_PORT_CALL_H = 6.0
# The log is looked at so often during a pause in the record, to tell a port call from a gap at sea.
_PROBES = 200


@dataclass(frozen=True, eq=False)
class Passage:
    """The windows of a channel in which the ship was under way on one voyage, and the log at their middles."""

    name: str
    start: datetime
    end: datetime
    windows: IntArray
    states: SeaStates
    measured_h: float

    @property
    def coverage(self) -> float:
        """The share of the time from start to end that was measured."""
        return min(1.0, 3600 * self.measured_h / (self.end - self.start).total_seconds())


def passages_of(channel: ChannelResult, log: SeaLog) -> tuple[Passage, ...]:
    """Return the voyages with 12 measured hours or more. A new name in the log, or 6 hours at rest, ends one."""
    states = log.at(channel.middle_s)
    rows = np.flatnonzero(states.speed_kn >= _UNDER_WAY_KN)
    if not len(rows):
        return ()
    time_s, names = states.time_s[rows], np.array(states.voyage, dtype=object)[rows]
    ends = names[1:] != names[:-1]
    for index in np.flatnonzero((np.diff(time_s) > 3600 * _PORT_CALL_H) & ~ends & (names[1:] == "")):
        between_s = np.linspace(time_s[index], time_s[index + 1], _PROBES)
        resting = ~(log.at(between_s).speed_kn >= _UNDER_WAY_KN)
        ends[index] = resting.mean() * (between_s[-1] - between_s[0]) >= 3600 * _PORT_CALL_H * 0.9
    passages = []
    for windows in np.split(rows, np.flatnonzero(ends) + 1):
        if (hours := float(channel.windows.duration_s[windows].sum(dtype=float)) / 3600) >= MIN_VOYAGE_H:
            start = time_of(channel.windows.start_s[windows[0]])
            end = time_of(channel.windows.start_s[windows[-1]] + channel.window_s)
            name = states.voyage[windows[0]] or f"From {start:%Y-%m-%d}"
            passages.append(Passage(name, start, end, windows, log.at(channel.middle_s[windows]), hours))
    return tuple(passages)
