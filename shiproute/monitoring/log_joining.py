"""Several logs of sea states as one, such as a file a month."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from shiproute.monitoring.sea_log import LABEL_COLUMNS, LIMITS, NUMBER_COLUMNS, SeaLog

_AND_MORE = re.compile(r" and ([0-9]{1,6}) more$")


def _joined_name(logs: Sequence[SeaLog]) -> str:
    count = sum(1 + int(more[1]) if (more := _AND_MORE.search(log.source)) else 1 for log in logs)
    return f"{_AND_MORE.sub('', logs[0].source)} and {count - 1} more"


def continued_log(old: SeaLog, new: SeaLog) -> SeaLog:
    """Return the new log, with the old one's rows from before and after it."""
    kept = np.flatnonzero((old.time_s < new.time_s[0]) | (old.time_s > new.time_s[-1]))
    if not len(kept):
        return new
    names = ("time_s", *NUMBER_COLUMNS, *LABEL_COLUMNS)
    columns: dict[str, Any] = {name: np.asarray(getattr(old, name))[kept] for name in names}
    return joined_logs([replace(old, **columns), new])


def joined_logs(logs: Sequence[SeaLog]) -> SeaLog:
    """Return the rows of all the logs in order of time. Where two give one thing at one time, the first counts."""
    if len(logs) == 1:
        return logs[0]
    kind = next((log.period_kind for log in logs if log.has("period_s")), logs[0].period_kind)
    time_s = np.unique(np.concatenate([log.time_s for log in logs]))
    columns: dict[str, Any] = {name: np.full(len(time_s), np.nan) for name in NUMBER_COLUMNS}
    columns |= {name: np.full(len(time_s), "", object) for name in LABEL_COLUMNS}
    disputed = np.zeros(len(time_s), bool)
    for log in logs:
        rows = np.searchsorted(time_s, log.time_s)
        for name in NUMBER_COLUMNS:
            new = np.clip(log.period_as(kind), *LIMITS[name]) if name == "period_s" else getattr(log, name)
            old = columns[name][rows]
            disputed[rows] |= np.abs(old - new) > 1e-9
            columns[name][rows] = np.where(np.isnan(old), new, old)
        for name in LABEL_COLUMNS:
            old = columns[name][rows]
            columns[name][rows] = np.where(old == "", np.array(getattr(log, name), object), old)
    warnings = [warning for log in logs for warning in log.warnings]
    if disputed.any():
        warnings.append(f"The logs disagree at {disputed.sum():,} of their times. There the first of them counts.")
    return SeaLog(
        time_s,
        period_kind=kind,
        source=_joined_name(logs),
        warnings=tuple(dict.fromkeys(warnings)),
        notes=tuple(dict.fromkeys(note for log in logs for note in log.notes)),
        **columns,
    )
