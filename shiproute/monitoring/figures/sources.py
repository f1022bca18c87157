"""What a campaign is made of, in a line or two each."""

from collections.abc import Sequence

from shiproute.base.wording import significant
from shiproute.monitoring.campaign import RecordAnalysis
from shiproute.monitoring.figures.extremes import period_text
from shiproute.monitoring.record import time_of
from shiproute.monitoring.sea_log import SeaLog
from shiproute.monitoring.voyage_damages import VoyageDamages

_LOGGED = {
    "lat": "position",
    "hs_m": "Hs",
    "period_s": "period",
    "waves_from_deg": "direction",
    "heading_deg": "heading",
    "speed_kn": "speed",
    "course_deg": "course",
    "loading": "loading",
}


def _dates(first_s: float, last_s: float) -> str:
    return f"{time_of(first_s):%Y-%m-%d} to {time_of(last_s):%Y-%m-%d}"


def record_text(analysis: RecordAnalysis) -> str:
    count, longest = len(analysis.channels), max(analysis.channels, key=lambda each: each.duration_h)
    dates = _dates(*longest.middle_s[[0, -1]]) if analysis.dated else "No dates"
    spikes = ", spikes removed" * analysis.choices.despike
    return (
        f"{analysis.name}\n{dates}\n{period_text(longest.duration_h)}, {count} channel{'s' * (count > 1)} at "
        f"{significant(longest.rate_hz)} Hz{spikes}"
    )


def log_text(log: SeaLog) -> str:
    known = ", ".join(word for column, word in _LOGGED.items() if log.has(column))
    return f"{log.source}\n{_dates(*log.time_s[[0, -1]])}\n{len(log):,} rows: {known}"


def damages_text(tables: Sequence[VoyageDamages]) -> str:
    return f"{tables[0].source}\n{len(tables[0].voyages):,} voyages: {', '.join(table.column for table in tables)}"
