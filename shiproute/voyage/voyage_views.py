"""One voyage in words and plots."""

import numpy as np

from shiproute.base.figure import Axis, Figure, Mark, Scale, Series, Style
from shiproute.base.units import Array
from shiproute.base.wording import distance_text, duration_text, percent, significant, time_text
from shiproute.voyage.along_route import damage_per_day
from shiproute.voyage.results import DetailResult, VoyageResult
from shiproute.waves.encountered import Z_95

_BINS = 30
_SHOWN_UP_TO = 0.995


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
    # The lines break at a stay, of which the result says nothing.
    at = np.where(np.diff(at, append=at[-1]) > 3600 * 1.5 * result.track.step_h, np.nan, at)
    band = Series("5–95 %", at, sea.hs_m(), Style.BAND, 0, sea.hs_m(-Z_95), sea.hs_m(Z_95))
    hs = [band, Series("Median", at, sea.hs_m())] if sea.ln_hs_std.any() else [Series("Known", at, sea.hs_m())]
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


def figures_by_distance(result: VoyageResult, detail: DetailResult) -> list[Figure]:
    """Return wave height, damage rate and cumulative damage against the distance sailed, briefly lettered."""
    sea, axis = result.sea, Axis("Distance sailed, NM", low=0, high=result.distance_nm)
    # Steps hold from edge to edge, so the lines run on to both ends of the voyage.
    x = np.concatenate([[0], result.track.run_nm, [result.distance_nm]])
    by_step = sea.hs_m(-Z_95), sea.hs_m(), sea.hs_m(Z_95), 100 * damage_per_day(result, detail)
    low, median, high, rate = (np.pad(values, 1, mode="edge") for values in by_step)
    so_far = np.cumsum(detail.step_damage)
    total = 100 * np.concatenate([[0], so_far - detail.step_damage / 2, so_far[-1:]])
    hs = [Series("Median", x, median, ink="accent"), Series("5–95 %", x, median, Style.BAND, "accent", low, high)]
    return [
        Figure(axis, Axis("Hs, m", low=0), hs if sea.ln_hs_std.any() else [Series("Known", x, median, ink="accent")]),
        Figure(axis, Axis("% of life a day", low=0), [Series("Expected damage rate", x, rate, ink="damage")]),
        Figure(axis, Axis("% of life", low=0), [Series("Expected damage so far", x, total, ink="damage")]),
    ]


def distribution_figures(detail: DetailResult) -> list[Figure]:
    """Return the histograms of the damage and of the highest stress. They are empty until it is simulated."""
    damage = None if detail.damage_samples is None else 100 * detail.damage_samples
    median_mpa = detail.max_stress_mpa.p50 if detail.max_stress_mpa else np.nan
    return [
        _histogram("Damage, % of fatigue life", damage, Mark("Expected", "x", 100 * detail.damage.mean)),
        _histogram("Highest stress, MPa", detail.max_stress_samples_mpa, Mark("Median", "x", median_mpa)),
    ]


def _histogram(label: str, samples: Array | None, centre: Mark) -> Figure:
    if samples is None:
        return Figure(Axis(label, names=[""]), Axis("Voyages, %", names=[""]))
    low, high, top = np.quantile(samples, [0.05, 0.95, _SHOWN_UP_TO])
    least = float(samples.min())
    counts, edges = np.histogram(samples, _BINS, range=(least, max(float(top), centre.value, least + abs(least) / 100)))
    share = 100 * counts / len(samples)
    band = Series("5–95 %", (low, high), (0, 0), Style.BAND, "damage", (0, 0), [1.04 * share.max()] * 2)
    bars = Series("", edges, share, Style.STEPS, "damage")
    return Figure(Axis(label, low=min(0, least)), Axis("Voyages, %"), [band, bars], [centre])
