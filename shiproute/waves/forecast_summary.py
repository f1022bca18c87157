"""What wave files hold, in words: the same for the window, the command line and reports."""

import numpy as np

from shiproute.base.figure import TextRows
from shiproute.base.wording import significant, time_text
from shiproute.waves.forecast_axes import time_at
from shiproute.waves.forecast_series import WaveSeries

_FILES_NAMED = 4


def _steps_text(series: WaveSeries) -> str:
    times = series.times
    steps_h = np.diff(times.valid_h)[~times.gap_after[:-1]]
    text = time_text(time_at(times.valid_h[0]))
    if len(times.valid_h) == 1:
        return f"{text} only"
    text = f"{text.removesuffix(' UTC')} to {time_text(time_at(times.valid_h[-1]))}, {len(times.valid_h):,} fields"
    if len(steps_h):
        text += f", every {' to '.join(dict.fromkeys(f'{step:.3g}' for step in (steps_h.min(), steps_h.max())))} h"
    gaps = int(times.gap_after.sum())
    return text + (f", with {'a gap' if gaps == 1 else f'{gaps} gaps'}" if gaps else "")


def _issue_text(series: WaveSeries) -> str:
    runs = np.unique(series.times.issued_h)
    newest = time_text(time_at(runs[-1]))
    if not series.issue_is_stated:
        return f"not stated, so a forecast's lead time counts from {newest}"
    return newest if len(runs) == 1 else f"{len(runs):,} runs, the newest {newest}"


def series_rows(series: WaveSeries) -> TextRows:
    """Return what one grid's files hold, and how each variable was understood."""
    area, more = series.area, len(series.files) - _FILES_NAMED
    spacing = " × ".join(dict.fromkeys(f"{significant(cell)}°" for cell in area.cell_deg))
    holds = dict(series.holds)
    lacking = {role: "none: it comes from the wave climate" for role in ("Period", "Direction") if role not in holds}
    rows = {
        "Files": ", ".join(series.files[:_FILES_NAMED]) + (f" and {more:,} more" if more > 0 else ""),
        "Area": f"{area}, every {spacing}",
        "Times": _steps_text(series),
        "Issued": _issue_text(series),
    }
    return TextRows("Wave files", ("What", "As understood"), list((rows | holds | lacking).items()), 2)
