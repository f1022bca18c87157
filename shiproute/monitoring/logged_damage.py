"""The damage that a stress model gives for the seas of a log."""

import numpy as np

from shiproute.base.units import MS_PER_KNOT, Array
from shiproute.fatigue.narrow_band import damage_per_cycle
from shiproute.monitoring.comparison import loading_numbers
from shiproute.monitoring.sea_log import SeaLog
from shiproute.ship.detail_model import model_detail
from shiproute.ship.ship import Ship
from shiproute.ship.simplified import fully_developed_peak_period_s
from shiproute.ship.stress_model import ModelKind, Periods
from shiproute.waves.period_kinds import PeriodKind, convert_period_s

_LEAST_HS_M = 0.01


def logged_damage(
    log: SeaLog, ship: Ship, detail: str | None = None, model: str = ModelKind.SIMPLIFIED
) -> tuple[Array, Array]:
    """Return the damage and the hours of each row that has a wave height. A row lasts until the next, or a gap.

    What the log lacks is assumed: head seas, the service speed, and Tp = 4.9 √Hs.
    """
    states = log.completed()
    hours = np.minimum(np.diff(states.time_s, append=np.inf) / 3600, log.interval_h)
    rows = np.flatnonzero(np.isfinite(states.hs_m) & (hours > 0))
    hs_m, logged_s = np.maximum(states.hs_m[rows], _LEAST_HS_M), states.period_as(PeriodKind.PEAK)[rows]
    peak_s = np.where(np.isnan(logged_s), fully_developed_peak_period_s(hs_m), logged_s)
    tz_s = convert_period_s(peak_s, PeriodKind.PEAK, PeriodKind.ZERO_CROSSING)
    heading_deg = np.nan_to_num(states.heading_deg[rows], nan=180.0)
    speed_ms = MS_PER_KNOT * np.nan_to_num(states.speed_kn[rows], nan=ship.service_speed_kn)
    loading, per_second = loading_numbers(ship, [states.loading[row] for row in rows])[0], np.empty(len(rows))
    for number in np.unique(loading):
        own, at = model_detail(ship, detail, ship.loading_conditions[number].name, model), loading == number
        periods = Periods(peak_s[at], None if states.period_kind is PeriodKind.PEAK else tz_s[at])
        std_mpa, upcrossing_hz, wide_band = own.stress_model.response(hs_m[at], periods, heading_deg[at], speed_ms[at])
        per_second[at] = (
            own.detail.vibration_factor * upcrossing_hz * wide_band * damage_per_cycle(std_mpa, own.sn_curve)
        )
    return 3600 * hours[rows] * per_second, hours[rows]
