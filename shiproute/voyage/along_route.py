"""A voyage step by step, for the plots and the exported table."""

import numpy as np

from shiproute.base.units import Array
from shiproute.voyage.results import DetailResult, VoyageResult
from shiproute.waves.encountered import Z_95


def damage_per_day(result: VoyageResult, detail: DetailResult) -> Array:
    """Return the expected damage rate at each step."""
    return detail.step_damage / result.track.step_h * 24


def along_route_table(result: VoyageResult) -> dict[str, list[object]]:
    """Return columns by name, with a row for the middle of each half-hour step.

    Damage is the expected Miner sum; the cumulative damage is that at the end of the step.
    """
    track, sea = result.track, result.sea
    numbers: dict[str, np.ndarray] = {
        "hours_out": track.time_h,
        "step_h": track.step_h,
        "run_nm": track.run_nm,
        "lat": track.lat,
        "lon": track.lon,
        "course_deg": track.course_deg,
        "speed_kn": track.speed_kn,
        "hs_p05_m": sea.hs_m(-Z_95),
        "hs_median_m": sea.hs_m(),
        "hs_p95_m": sea.hs_m(Z_95),
        "tz_mean_s": sea.tz_mean_s,
        "waves_from_deg": sea.waves_from_deg,
        "heading_deg": sea.heading_deg,
        "heading_resultant": sea.heading_resultant,
        "correlation_time_h": sea.correlation_time_h,
        "climate": np.where(sea.estimated, "estimated", "reanalysis"),
        "seasonal_ice": np.where(sea.ice, "yes", "no"),
    }
    for detail in result.details:
        numbers[f"damage_per_day ({detail.name})"] = damage_per_day(result, detail)
        numbers[f"cumulative_damage ({detail.name})"] = np.cumsum(detail.step_damage)
    times: list[object] = [f"{track.time_at(hours):%Y-%m-%dT%H:%M:%SZ}" for hours in track.time_h]
    return {"time_utc": times} | {name: values.tolist() for name, values in numbers.items()}
