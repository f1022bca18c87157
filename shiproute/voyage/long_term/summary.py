"""Long-term loads in sentences and tables."""

import math
from collections.abc import Sequence

from shiproute.base.figure import TextRows
from shiproute.base.wording import heading_words, percent, significant, whole_percent
from shiproute.voyage.long_term.loads import DESIGN_YEARS, LongTermLoads
from shiproute.voyage.long_term.ranges import LEVELS, REFERENCE_PROBABILITY

_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LEAST_SHARE_SHOWN = 0.005


def chance_text(probability: float) -> str:
    """Return 1e-4 as 10⁻⁴."""
    return "10" + str(round(math.log10(probability))).translate(_SUPERSCRIPTS)


def stress_sentence(loads: LongTermLoads, years: float = DESIGN_YEARS) -> str:
    stress = loads.stress(years)
    once = "Once a year" if stress.years == 1 else f"Once in {stress.years:g} years"
    text = f"{once} the stress passes {significant(stress.highest_mpa)} MPa."
    if stress.unobserved_share < _LEAST_SHARE_SHOWN:
        return text
    return (
        f"{text} Seas above {loads.observed_hs_m:g} m, higher than observed, bring "
        f"{whole_percent(stress.unobserved_share)} of that chance; without them it is "
        f"{significant(stress.observed_seas_mpa)} MPa."
    )


def range_sentence(loads: LongTermLoads) -> str:
    ranges = loads.ranges
    return (
        f"Of {significant(ranges.cycles_per_year / 1e6)} million cycles a year, one in 10,000 has a range above "
        f"{significant(ranges.range_at(REFERENCE_PROBABILITY))} MPa. The Weibull shape is {ranges.weibull.shape:.2f}."
    )


def stress_comparison(every: Sequence[LongTermLoads]) -> TextRows:
    """Return the highest stress of each exposure in each return period."""
    header = ["Highest stress, MPa", *(f"{stress.years:g} y" for stress in every[0].stresses)]
    rows = [[loads.name, *(significant(stress.highest_mpa) for stress in loads.stresses)] for loads in every]
    return TextRows("Stress passed once in so many years", header, rows)


def stress_rows(loads: LongTermLoads) -> TextRows:
    """Return one exposure's stresses of both signs, by both models, and without the seas that were never observed."""
    columns = {"Highest, MPa": "highest_mpa", "Lowest, MPa": "lowest_mpa"}
    if not loads.is_gaussian:
        columns = {name.replace(",", " (Hermite),"): key for name, key in columns.items()}
        columns |= {"Highest (Gaussian), MPa": "gaussian_highest_mpa", "Lowest (Gaussian), MPa": "gaussian_lowest_mpa"}
    columns[f"Highest in Hs to {loads.observed_hs_m:g} m, MPa"] = "observed_seas_mpa"
    rows = [[name, *(significant(getattr(each, key)) for each in loads.stresses)] for name, key in columns.items()]
    shares = (whole_percent(round(each.unobserved_share, 6)) for each in loads.stresses)
    rows.append([f"Share from Hs above {loads.observed_hs_m:g} m", *shares])
    return TextRows(f"Extreme stress: {loads.name}", ["Once in", *(f"{s.years:g} y" for s in loads.stresses)], rows)


def _sector_words(heading_deg: float) -> str:
    words = heading_words(heading_deg).removeprefix("starboard ")
    return words if words.endswith("sea") else f"{words.replace('quarter', 'quartering')} sea"


def sea_state_rows(loads: LongTermLoads, years: float = DESIGN_YEARS) -> TextRows:
    """Return the sea states that bring most of the T-year stress's crossings."""
    stress = loads.stress(years)
    with_period = any(each.tz_s is not None for each in stress.sea_states)

    def span(middle: float | None) -> str:
        return "any" if middle is None else f"{middle - 0.5:g} to {middle + 0.5:g}"

    rows = [
        [_sector_words(each.heading_deg), span(each.hs_m), *[span(each.tz_s)] * with_period, percent(each.share, 2)]
        for each in stress.sea_states
    ]
    header = ["Heading", "Hs, m", *["Tz, s"] * with_period, "Share"]
    return TextRows(f"Sea states behind the {stress.years:g}-year stress: {loads.name}", header, rows)


def damage_comparison(every: Sequence[LongTermLoads]) -> TextRows:
    """Return each exposure's Weibull law, and its closed-form damage beside the direct sum."""
    header = ["Waves", "At 10⁻⁴, MPa", "Weibull shape", "Direct sum, %/y", "Closed form, %/y"]
    rows = [
        [
            loads.name,
            significant(loads.ranges.range_at(REFERENCE_PROBABILITY)),
            f"{loads.ranges.weibull.shape:.2f}",
            significant(100 * loads.ranges.damage_per_year),
            significant(100 * loads.ranges.weibull_damage_per_year),
        ]
        for loads in every
    ]
    return TextRows("Stress ranges, and the share of the fatigue life used in a year", header, rows)


def level_rows(loads: LongTermLoads) -> TextRows:
    """Return the ranges by their chance of being exceeded: of each load, and with K for each sum."""
    ranges, levels = loads.ranges, LEVELS[1:-1]
    rows: list[list[str]] = (
        [] if loads.components else [["All loads", *(significant(ranges.range_at(level)) for level in levels)]]
    )
    for load in loads.components:
        rows.append([load.name[:1].upper() + load.name[1:], *map(significant, load.range_mpa[1:-1])])
        if load.combines:
            factors = ("" if k is None else f"{round(k, 2) + 0:.2f}" for k in load.factor[1:-1])
            rows.append([f"K of {load.combines[1]}", *factors])
    rows.append(["Weibull fit", *(significant(float(ranges.weibull.range_mpa(level))) for level in levels)])
    header = ["Range, MPa, at", *map(chance_text, levels)]
    return TextRows(f"Stress ranges by their chance of being exceeded: {loads.name}", header, rows)


def contour_rows(loads: LongTermLoads) -> TextRows:
    """Return the highest sea state on each contour."""
    header = ["Contour", "Highest Hs, m", f"{loads.diagram.period_kind.symbol} there, s"]
    rows = [[f"{c.years:g} y", significant(c.hs_m[0]), significant(c.period_s[0])] for c in loads.contours]
    return TextRows(f"Environmental contours: {loads.name}", header, rows)
