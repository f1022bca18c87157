"""One voyage in words and plots."""

import numpy as np

from shiproute.base.figure import Axis, Figure, Scale, Series, Style
from shiproute.base.wording import distance_text, duration_text, percent, significant, time_text
from shiproute.voyage.along_route import damage_per_day
from shiproute.voyage.results import DetailResult, VoyageResult
from shiproute.waves.encountered import Z_95


def voyage_answer(result: VoyageResult, detail: DetailResult) -> list[str]:
    """Return what the voyage costs the detail, how high its stress may get, and the time and fuel."""
    damage, highest, fuel = detail.damage, detail.max_stress_mpa, result.fuel
    sentences = [
        f"This voyage is expected to use {'an estimated ' * detail.stress_is_estimate}{percent(damage.mean)} of the "
        f'fatigue life of "{detail.name}", as much as {significant(result.design_days(damage.mean))} days of a '
        f"{result.ship.design_life_years:g}-year design life.",
        "The waves are taken as known, so this has no range."
        if damage.is_certain
        else f"Nine such voyages in ten use between {percent(damage.p05, 2)} and {percent(damage.p95, 2)}.",
    ]
    if highest:
        sentences[1] += (
            f" The highest stress is likely to be about {significant(highest.p50)} MPa, and passes "
            f"{significant(highest.p95)} MPa on one voyage in twenty."
        )
    burns = f" It takes an estimated {significant(fuel.fuel_t)} t of fuel." if fuel else ""
    return [
        *sentences,
        f"It is {distance_text(result.distance_nm)} in {duration_text(result.duration_h)}, from "
        f"{time_text(result.departure)} to {time_text(result.arrival)}.{burns}",
    ]


def along_route_figures(result: VoyageResult, detail: DetailResult) -> list[Figure]:
    """Return wave height, speed, damage rate and cumulative damage against time."""
    sea, time = result.sea, Axis("Time, UTC", Scale.TIME)
    at = result.departure.timestamp() + 3600 * result.track.time_h
    hs = [
        Series("5–95 %", at, sea.hs_m(), Style.BAND, 0, sea.hs_m(-Z_95), sea.hs_m(Z_95)),
        Series("Median", at, sea.hs_m()),
    ]
    damages = {
        "Damage rate, % of life a day": damage_per_day(result, detail),
        "Cumulative damage, % of life": np.cumsum(detail.step_damage),
    }
    return [
        Figure(time, Axis("Significant wave height, m", low=0), hs),
        Figure(
            time,
            Axis("Speed, kn", low=0),
            [Series("Expected" if result.speed_loss else "Planned", at, result.track.speed_kn)],
        ),
        *(
            Figure(time, Axis(label, low=0), [Series("Expected", at, 100 * y, ink="damage")])
            for label, y in damages.items()
        ),
    ]
