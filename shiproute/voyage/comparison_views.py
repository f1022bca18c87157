"""A comparison as a table and as plots."""

from collections.abc import Sequence

import numpy as np

from shiproute.base.figure import Axis, Figure, Mark, Series, Style, TextRows
from shiproute.base.units import Array
from shiproute.base.wording import distance_text, duration_text, percent, significant, time_text, whole_percent
from shiproute.voyage.cautions import range_meaning
from shiproute.voyage.comparison import Comparison, Option
from shiproute.voyage.results import Spread

_BINS = 40
_SHOWN_UP_TO = 0.99


def table_meaning(comparison: Comparison) -> str:
    """Return what the table's figures and ranges are."""
    meaning = range_meaning(option.detail for option in comparison.options)
    return f"Damage is the expected value; stress and Hs are medians. {meaning}"


def comparison_table(comparison: Comparison) -> TextRows:
    """Return a column for each option. Ranges hold nine voyages in ten."""
    columns = [_facts(option, option is comparison.options[0]) for option in comparison.options]
    names = [name for name in columns[0] if any(column[name] for column in columns)]
    rows = [[name, *(column[name] for column in columns)] for name in names]
    return TextRows("Options", ["", *(option.name for option in comparison.options)], rows)


def _facts(option: Option, is_reference: bool) -> dict[str, str]:
    result, detail, fuel = option.result, option.detail, option.result.fuel
    chance, highest, lowest = detail.allowable_exceedance, detail.max_stress_mpa, detail.min_stress_mpa
    change = "not comparable" if option.saving is None else f"{-100 * option.saving:+z.0f} %".replace("-", "−")
    mean_kn = result.track.time_share(result.track.speed_kn)
    return {
        "Damage, % of life": ("≈ " if detail.stress_is_estimate else "") + _ranged(detail.damage, "mean", 100),
        "Against the first": "" if is_reference else change,
        "Time": "over land" if result.land_crossings else f"{duration_text(result.duration_h)} at {mean_kn:.1f} kn",
        "Departure, UTC": time_text(result.departure).removesuffix(" UTC"),
        "Arrival, UTC": time_text(result.arrival).removesuffix(" UTC"),
        "Distance": distance_text(result.distance_nm),
        "Wave files cover": "" if result.covered_share is None else whole_percent(result.covered_share),
        "Fuel and CO₂, estimated": f"{significant(fuel.fuel_t)} t, {significant(fuel.co2_t)} t" if fuel else "",
        "Highest stress, MPa": _ranged(highest) if highest else "",
        "Lowest stress, MPa": _ranged(lowest) if lowest else "",
        "Over allowable stress": "" if chance is None else percent(chance, 2) if chance >= 0.001 else "under 0.1 %",
        "Highest Hs, m": _ranged(option.highest_hs_m, digits=2),
    }


def _ranged(spread: Spread, centre: str = "p50", factor: float = 1.0, digits: int = 3) -> str:
    if spread.is_certain:
        return significant(factor * spread.mean, digits)
    low, high = (significant(factor * end, 3 if abs(factor * end) >= 99.5 else 2) for end in (spread.p05, spread.p95))
    return f"{significant(factor * getattr(spread, centre), digits)} ({low} to {high})".replace("-", "−")


def damage_figure(comparison: Comparison) -> Figure:
    """Return the overlaid distributions. In known waves there are none, and it shows how the damage mounts."""
    details = [option.detail for option in comparison.options]
    if all(each.damage.is_certain for each in details):
        series = [_damage_so_far(option, index) for index, option in enumerate(comparison.options)]
        return Figure(Axis("Hours out", low=0), Axis("Damage so far, % of life", low=0), series)
    samples = [None if d.damage_samples is None or d.damage.is_certain else 100 * d.damage_samples for d in details]
    centres = [100 * each.damage.mean for each in details]
    return _overlaid(comparison, "Damage, % of fatigue life", samples, centres, "Expected")


def _damage_so_far(option: Option, ink: int) -> Series:
    track, so_far = option.result.track, 100 * np.cumsum(option.detail.step_damage)
    return Series(option.name, np.append(0, track.time_h + track.step_h / 2), np.append(0, so_far), ink=ink)


def stress_figure(comparison: Comparison) -> Figure:
    details = [option.detail for option in comparison.options]
    centres = [each.max_stress_mpa.p50 if each.max_stress_mpa else np.nan for each in details]
    return _overlaid(
        comparison, "Highest stress, MPa", [each.max_stress_samples_mpa for each in details], centres, "Median"
    )


def _overlaid(
    comparison: Comparison, label: str, samples: Sequence[Array | None], centres: Sequence[float], centre_name: str
) -> Figure:
    known = [each for each in samples if each is not None] or [np.zeros(1)]
    low, high = min(each.min() for each in known), max(np.quantile(each, _SHOWN_UP_TO) for each in known)
    low, high = np.nanmin([low, *centres]), np.nanmax([high, *centres])
    margin = 0.02 * (high - low) or 0.05 * abs(high) or 1.0
    edges = np.linspace(low - margin if low < 0 or low > margin else 0, high + margin, _BINS + 1)
    series = [
        Series(option.name, edges, 100 * np.histogram(values, edges)[0] / len(values), Style.STEPS, index)
        for index, (option, values) in enumerate(zip(comparison.options, samples, strict=True))
        if values is not None
    ]
    marks = [
        Mark(option.name if values is None else "" if index else centre_name, "x", centre, index)
        for index, (option, values, centre) in enumerate(zip(comparison.options, samples, centres, strict=True))
    ]
    return Figure(Axis(label), Axis("Voyages, %"), series, marks)
