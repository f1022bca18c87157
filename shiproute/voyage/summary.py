"""A voyage's result as a table of text, a row for each detail."""

from shiproute.base.wording import significant
from shiproute.voyage.results import DetailResult, Spread, VoyageResult

SUMMARY_HEADER = (
    "Detail",
    "Model",
    "Fatigue life used, %",
    "Design days",
    "Highest stress, MPa",
    "Lowest stress, MPa",
)


def summary_row(result: VoyageResult, detail: DetailResult) -> list[str]:
    """Return the expected damage and the median extremes, each with its 5 to 95 % range."""
    damage, extremes = detail.damage, (detail.max_stress_mpa, detail.min_stress_mpa)
    return [
        f"{detail.name} (estimate)" if detail.stress_is_estimate else detail.name,
        detail.model,
        _with_range(damage, damage.mean, 100),
        significant(result.design_days(damage.mean)),
        *(_with_range(stress, stress.p50) if stress else "" for stress in extremes),
    ]


def _with_range(spread: Spread, centre: float, factor: float = 1.0) -> str:
    value, low, high = (significant(factor * each) for each in (centre, spread.p05, spread.p95))
    return value if spread.is_certain else f"{value} ({low} to {high})"
