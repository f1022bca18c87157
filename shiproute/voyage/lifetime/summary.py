"""A fatigue life as sentences and tables."""

from collections.abc import Sequence

from shiproute.base.figure import TextRows
from shiproute.base.wording import duration_text, percent, significant, whole_percent
from shiproute.fatigue.safety_text import index_text, probability_text, years_number, years_range, years_text
from shiproute.voyage.lifetime.budget import SN_CURVE, WEATHER
from shiproute.voyage.lifetime.life import LifeResult

DOUBTS = {
    SN_CURVE: ("S-N curve", "The scatter of fatigue strength about the S-N curve, and the doubt of the curve itself."),
    WEATHER: ("Weather", "The luck of the voyages, which averages out over the years."),
    "stress": ("Stress model", "α_HS: true over predicted stress, from hydrodynamics and structure. On stress."),
    "spectra": ("Wave spectra", "α_ST: real seas against the standard spectrum. On damage."),
    "operation": ("Operation", "α_OC: the ship's real draughts and headings against those assumed. On damage."),
    "vibration": ("Hull vibration", "α_HF: whipping and springing, beyond the detail's vibration factor. On damage."),
    "tool_accuracy": ("Tool accuracy", "Measured over predicted wave damage; 1 until it is measured. On damage."),
    "loading_stress": ("Loading stress", "α_LS: true over predicted stress range of the loading cycles. On stress."),
}
"""Each source of doubt's title and meaning."""
BUDGET_MEANING = (
    "Each range holds nine lives in ten when that source alone varies. The default factors were measured on moored "
    "offshore units (Hageman 2022); for a ship they are assumptions."
)


def answer(result: LifeResult) -> str:
    return f"{result.year.name}: the fatigue life of {result.detail} is {years_text(result.fatigue_life_years)}."


def verdict(result: LifeResult) -> str:
    """Return how the fatigue life stands against the design life."""
    assumed, life_years = result.assumptions, result.fatigue_life_years
    design = f"the {result.design_life_years:g}-year design life"
    words = [f"It lasts {design}." if life_years >= result.design_life_years else f"That is short of {design}."]
    if assumed.design_fatigue_factor != 1:
        words.append(
            f"The design fatigue factor is {assumed.design_fatigue_factor:g}; without it, "
            f"{years_text(result.unfactored_life_years)}."
        )
    if assumed.used_damage or assumed.age_years:
        left = years_text(life_years - assumed.age_years) if life_years > assumed.age_years else "no years"
        words.append(
            f"With {percent(assumed.used_damage or result.safety.damage_at(assumed.age_years))} used, {left} are left."
        )
    return " ".join(words)


def spread_sentence(result: LifeResult) -> str:
    """Return how sure the life is, and why it is no surer."""
    budget = result.budget
    largest = budget.doubts[0]
    title = DOUBTS[largest.name][0]
    return (
        f"Nine such details in ten crack at an age of {years_range(budget.p05_years, budget.p95_years)} years. "
        "The largest doubt is the "
        f"{title if largest.name == SN_CURVE else title.lower()} ({whole_percent(largest.share)} of the spread)."
    )


def schedule_sentence(result: LifeResult) -> str:
    year = result.year
    return (
        f"A round takes {significant(year.round_trip_days)} days: {significant(year.round_trips)} rounds and "
        f"{year.days_at_sea:.0f} days at sea a year."
    )


def loading_sentence(result: LifeResult) -> str:
    ranges_mpa = result.loading_ranges_mpa
    if not ranges_mpa:
        return "No loading cycles: the still-water stress never changes, and no cycle in port is given."
    return (
        f"Loading cycles: {significant(len(ranges_mpa) * result.year.round_trips)} a year, of up to "
        f"{significant(max(ranges_mpa))} MPa. They use {percent(result.loading_damage_per_year)} of the life a year, "
        f"which is {whole_percent(result.loading_damage_per_year / result.damage_per_year)} of the damage."
    )


def voyage_table(result: LifeResult) -> TextRows:
    year, rows = result.year, []
    for place, (passage, damage) in enumerate(zip(year.passages, result.waves.by_passage, strict=True)):
        sailings = year.sailings[12 * place : 12 * place + 12]
        rows.append(
            [
                passage.route.name,
                sailings[0].loading,
                duration_text(sum(each.times_a_year * each.track.duration_h for each in sailings) / year.round_trips),
                f"{passage.port_days:g}",
                significant(100 * damage / year.round_trips),
                significant(100 * damage),
            ]
        )
    header = ("Voyage", "Loading", "At sea", "In port, days", "Damage each, %", "Damage a year, %")
    return TextRows("Voyages", header, rows, text_columns=2)


def budget_table(result: LifeResult, order: Sequence[str] | None = None) -> TextRows:
    """Return the sources of doubt, the largest first unless `order` names them."""
    rows = [
        [
            DOUBTS[doubt.name][0],
            f"{doubt.factor.mean:.3g}" if doubt.factor else "",
            f"{doubt.factor.std:.3g}" if doubt.factor else "",
            years_range(doubt.p05_years, doubt.p95_years, 3) if doubt.share else "no effect",
            whole_percent(doubt.share),
        ]
        for doubt in (map(result.budget.doubt, order) if order else result.budget.doubts)
    ]
    return TextRows("Uncertainty budget", ("Source of doubt", "Mean", "Std", "Life alone, years", "Of spread"), rows)


def details_table(results: Sequence[LifeResult]) -> TextRows:
    """Return one trade's result for several details, the shortest life first."""
    years = results[0].design_life_years
    rows = [
        [
            each.detail,
            significant(100 * each.damage_per_year),
            years_number(each.fatigue_life_years),
            years_range(each.budget.p05_years, each.budget.p95_years),
            index_text(each.safety.index(years)),
            probability_text(each.safety.failure_probability(years)),
        ]
        for each in sorted(results, key=lambda each: each.fatigue_life_years)
    ]
    header = ("Detail", "Damage a year, %", "Fatigue life, years", "Nine in ten crack at, years")
    return TextRows("Details", (*header, f"Safety index at {years:g} years", "Chance of a crack"), rows)
