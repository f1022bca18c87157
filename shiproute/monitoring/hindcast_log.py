"""Sea states for a ship's log, from wave files."""

from dataclasses import replace

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.wording import time_text, whole_percent
from shiproute.monitoring.sea_log import LIMITS, PeriodKind, SeaLog
from shiproute.waves.field import WaveField
from shiproute.waves.forecast import ForecastField
from shiproute.waves.period_kinds import convert_period_s

_STEP_S = 3600.0
_MOST_ADDED_ROWS = 200_000


def fill_sea_log(log: SeaLog, waves: WaveField) -> SeaLog:
    """Return the log with the wave files' Hs, period and direction wherever it has none of its own.

    Nothing comes from the climate: what the files do not cover stays unknown. A log without any wave height gets
    a row each hour between sparser fixes, so that a storm between two noon positions is not lost.
    """
    if not isinstance(waves, ForecastField):
        raise InputError("there are no wave files to take sea states from. Add a hindcast for the log's dates.")
    if not (log.has("lat") and log.has("lon")):
        raise InputError(f"{log.source or 'the log'} has no positions, so its waves cannot be looked up.")
    filled = log if log.has("hs_m") else _hourly(log)
    states = filled.at(filled.time_s)
    placed = np.isfinite(states.lat + states.lon)
    hours = (filled.time_s - filled.time_s[0])[placed] / 3600
    found = np.full((4, len(filled)), np.nan)
    found[:, placed] = waves.file_sea(states.lat[placed], states.lon[placed], filled.time(0), hours)
    hs_m, peak_s, tz_s, from_deg = found
    period_s = convert_period_s(peak_s, PeriodKind.PEAK, log.period_kind)
    if log.period_kind is PeriodKind.ZERO_CROSSING:
        period_s = np.where(np.isnan(tz_s), period_s, tz_s)
    # A logged heading says where the waves came from, and the files must not contradict it.
    from_deg[np.isfinite(filled.heading_deg)] = np.nan

    def completed(name: str, values: np.ndarray) -> np.ndarray:
        own = getattr(filled, name)
        return np.where(np.isnan(own), np.clip(values, *LIMITS[name]), own)

    files, lacking = waves.files, np.isnan(filled.hs_m)
    warnings, notes = list(log.warnings), list(log.notes)
    if taken := int(np.sum(lacking & np.isfinite(hs_m))):
        notes.append(f"{taken:,} sea states come from {files.name}.")
        if not waves.hindcast:
            warnings.append(f"Sea states come from a forecast ({files.name}), which is less sure than a hindcast.")
    if np.any(left := lacking & np.isnan(hs_m)):
        warnings.append(
            f"{whole_percent(float(left.mean()))} of the log has no sea state. It runs from {time_text(log.time(0))} "
            f"to {time_text(log.time(-1))}, and {files.name} holds {files.period_text} for {files.area_text}."
        )
    return replace(
        filled,
        hs_m=completed("hs_m", hs_m),
        period_s=completed("period_s", period_s),
        waves_from_deg=completed("waves_from_deg", from_deg),
        warnings=tuple(dict.fromkeys(warnings)),
        notes=tuple(notes),
    )


def _hourly(log: SeaLog) -> SeaLog:
    if log.interval_h <= 1.5 or np.ptp(log.time_s) > _MOST_ADDED_ROWS * _STEP_S:
        return log
    states = log.at(np.union1d(log.time_s, np.arange(log.time_s[0], log.time_s[-1], _STEP_S).round()))
    kept = np.isfinite(states.lat) | np.isin(states.time_s, log.time_s)
    states = log.at(states.time_s[kept])
    return replace(log, **vars(states))
