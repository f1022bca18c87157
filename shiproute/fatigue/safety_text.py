"""The safety index as words and tables."""

import math
from collections.abc import Sequence

from shiproute.base.figure import TextRows
from shiproute.base.wording import percent, significant
from shiproute.fatigue.safety import SafetyCurve

_LONGEST_SHOWN_YEARS = 1000


def probability_text(probability: float) -> str:
    """Return a chance in per cent, without false digits at either end."""
    if probability < 1e-6:
        return "under 0.0001 %"
    return "over 99 %" if probability > 0.99 else percent(probability, 2)


def years_number(years: float, digits: int = 3) -> str:
    return f"over {_LONGEST_SHOWN_YEARS:,}" if years > _LONGEST_SHOWN_YEARS else significant(years, digits)


def years_text(years: float, digits: int = 3) -> str:
    return f"{years_number(years, digits)} years"


def years_range(low: float, high: float, digits: int = 2) -> str:
    """Return "2.3 to 87", or one figure if both ends read alike."""
    return " to ".join(dict.fromkeys(years_number(years, digits) for years in (low, high)))


def index_text(safety_index: float) -> str:
    return "no damage yet" if math.isinf(safety_index) else f"{safety_index:.2f}".replace("-", "−")


def target_sentence(safety: SafetyCurve) -> str:
    """Return when the index falls below its target."""
    years, target = safety.years_to_target(), f"the target of {safety.settings.target_index:g}"
    if years > _LONGEST_SHOWN_YEARS:
        return f"The index stays above {target} for {years_text(years)}."
    if not years:
        return f"The index is below {target} from the start."
    exactly = f", after {years_text(years, 2)}" if years < 9.95 else ""
    return f"The index falls below {target} in year {math.ceil(years)}{exactly}."


def safety_sentence(safety: SafetyCurve, years: float) -> str:
    return (
        f"The safety index at {years:g} years is {index_text(safety.index(years))}: a nominal chance of a crack of "
        f"{probability_text(safety.failure_probability(years))}. {target_sentence(safety)}"
    )


def safety_table(safety: SafetyCurve, years: Sequence[float]) -> TextRows:
    rows = [
        [
            f"{each:g}",
            significant(100 * safety.damage_at(each)),
            index_text(safety.index(each)),
            probability_text(safety.failure_probability(each)),
        ]
        for each in years
    ]
    return TextRows("Safety index", ("Years", "Damage, %", "Safety index", "Chance of a crack"), rows, text_columns=0)


def usual_years(design_life_years: float) -> list[float]:
    """Return the ages that a table of the index shows unless told."""
    return [*(years for years in (1.0, 2.0, 5.0, 10.0, 20.0, 50.0) if years < design_life_years), design_life_years]
