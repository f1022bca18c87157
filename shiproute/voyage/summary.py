"""A voyage's result as a table of text, a row for each detail."""

from shiproute.base.wording import significant
from shiproute.voyage.results import DetailResult, VoyageResult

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
        _with_range(100 * damage.mean, 100 * damage.p05, 100 * damage.p95),
        significant(result.design_days(damage.mean)),
        *(_with_range(stress.p50, stress.p05, stress.p95) if stress else "" for stress in extremes),
    ]


def _with_range(value: float, low: float, high: float) -> str:
    return f"{significant(value)} ({significant(low)} to {significant(high)})"
