"""Trades side by side, as tables, sentences and curves."""

from shiproute.base.figure import Style, TextRows
from shiproute.base.wording import duration_text, percent, significant
from shiproute.fatigue.safety_text import index_text, probability_text, target_sentence, years_number
from shiproute.project.lifetime import STRESS_YEARS, Compared, TradeComparison
from shiproute.project.lifetime_past import Past
from shiproute.voyage.lifetime.figures import NamedCurve

COMPARISON_TIPS = (
    "The project's trades, and then the scatter diagrams that are chosen.",
    "The expected Miner sum of a year. At 100 % the life is used up.",
    "The ship's age when the damage, times the design fatigue factor, reaches 100 %.",
    "By how many standard deviations the detail is expected to outlast the design life. Higher is safer.",
    "The nominal probability of a crack within the design life, 1 − Φ(index).",
    "The ship's age when the safety index falls below its target.",
    "The hot-spot stress that is passed once in 20 years on average, still water included.",
)


def comparison_table(comparison: TradeComparison) -> TextRows:
    years = comparison.design_life_years
    header = (
        "Trade or diagram",
        "Damage, %/year",
        "Fatigue life, years",
        f"Safety index, {years:g} y",
        "Chance of crack",
        "Below target, years",
        f"{STRESS_YEARS}-year stress, MPa",
    )
    return TextRows("Trades", header, [_cells(row, years) for row in comparison.rows])


def _cells(row: Compared, years: float) -> list[str]:
    if row.safety is None or row.fatigue_life_years is None or row.stress_mpa is None:
        return [row.name, "", "no result", "", "", "", ""]
    return [
        row.name,
        significant(100 * row.safety.damage),
        years_number(row.fatigue_life_years),
        index_text(row.safety.index(years)),
        probability_text(row.safety.failure_probability(years)),
        years_number(row.safety.years_to_target(), 2),
        significant(row.stress_mpa),
    ]


def row_numbers(row: Compared, years: float) -> dict[str, object]:
    """Return a row at full precision, with None for what it lacks."""
    safety = row.safety
    return {
        "name": row.name,
        "damage_per_year": safety and safety.damage,
        "fatigue_life_years": row.fatigue_life_years,
        "safety_index": safety.index(years) if safety and safety.damage_at(years) else None,
        "failure_probability": safety and safety.failure_probability(years),
        "stress_20_years_mpa": row.stress_mpa,
        "note": row.note,
    }


def measured_name(comparison: TradeComparison) -> str:
    measured = comparison.past.measured
    return "Measured voyages (synthetic)" if measured and measured.is_synthetic else "Measured voyages"


def named_curves(comparison: TradeComparison) -> list[NamedCurve]:
    """Return the curve of each trade and diagram, and that of the measured voyages."""
    curves: list[NamedCurve] = [
        (row.name, row.safety, ink, Style.LINE if row.result else Style.DASHED)
        for ink, row in enumerate(comparison.rows)
        if row.safety
    ]
    if comparison.measured:
        curves.append((measured_name(comparison), comparison.measured, "muted", Style.LINE))
    return curves


def measured_sentence(comparison: TradeComparison) -> str:
    """Return what the measured voyages say of the index, or what it would take."""
    curve, measured, years = comparison.measured, comparison.past.measured, comparison.design_life_years
    if not measured or not measured.voyages:
        return "For the index from measured voyages, load a table of them, or a record and its log, in Measurements."
    if curve is None:
        return "For the index from the measured voyages, type the years that they took."
    return (
        f"{measured_name(comparison)}, {len(measured.voyages)} in {significant(curve.period_years, 2)} years, give an "
        f"index of {index_text(curve.index(years))} at {years:g} years. {target_sentence(curve)}"
    )


def past_sentence(past: Past) -> str:
    parts = {"typed": past.typed_damage, "measured": past.measured_damage, "on past voyages": past.voyages_damage}
    if not past.damage:
        return "No damage is carried in, so each trade is sailed from new."
    return f"Used so far: {', '.join(f'{percent(damage)} {name}' for name, damage in parts.items() if damage)}."


def bootstrap_table(comparison: TradeComparison) -> TextRows:
    """Return each record's damage in a year of such seas, with the range that the record's length leaves."""
    rows = []
    for name, each in comparison.bootstraps.items():
        to_year, damage = 100 / each.years, each.damage
        rows.append(
            [
                name,
                duration_text(each.hours),
                f"{significant(each.block_h, 2)} h",
                significant(to_year * damage.mean),
                f"{significant(to_year * damage.p05, 2)} to {significant(to_year * damage.p95, 2)}",
                significant(damage.std / damage.mean, 2),
                significant(each.std_if_independent / damage.mean, 2),
            ]
        )
    header = ("Record", "Length", "Blocks", "Damage in 365 such days, %", "5 to 95 %", "CoV", "CoV without blocks")
    return TextRows("Block bootstrap", header, rows)


def bootstrap_warnings(comparison: TradeComparison) -> list[str]:
    return list(dict.fromkeys(text for each in comparison.bootstraps.values() for text in each.warnings))
