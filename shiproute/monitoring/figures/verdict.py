"""How good the model is, and what a correction would do, in plain words."""

from collections.abc import Sequence
from typing import NamedTuple

from shiproute.base.figure import TextRows
from shiproute.base.wording import significant, whole_percent
from shiproute.monitoring.calibration import Change, Correction
from shiproute.monitoring.comparison import Comparison
from shiproute.monitoring.figures.extremes import period_text
from shiproute.monitoring.placement import Placement
from shiproute.monitoring.uncertainty import Estimate

_CLOSE = 1.05
_TOO_LOW = "The model is too low: the hull wore faster than it predicts."


class Verdict(NamedTuple):
    """`ratio` is measured over predicted damage. Each fact is a name, a value and what it means."""

    ratio: float
    basis: str
    sentence: str
    facts: tuple[tuple[str, str, str], ...] = ()
    caveat: str = ""


def _leaning(ratio: float) -> str:
    if ratio > 1:
        return _TOO_LOW
    return "The model is on the safe side: the hull wore more slowly than it predicts."


def comparison_verdict(comparison: Comparison) -> Verdict:
    factors, ratio = comparison.overall, comparison.damage_ratio
    found = factors.total and factors.total.times(1 / comparison.vibration_factor)
    basis = f"measured over predicted damage, in {period_text(factors.hours)} of logged seas"
    if found is None or found.low is None or found.high is None:
        sentence = "The record is too short to say how good the model is."
    else:
        basis += f" (90 % interval {significant(found.low, 2)} to {significant(found.high, 2)})"
        if not found.low <= 1 <= found.high and not 1 / _CLOSE < ratio < _CLOSE:
            sentence = _leaning(ratio)
        else:
            sentence = "The model agrees with the measured damage, as far as these data can tell."
    facts = (
        ("Wave stress", factors.alpha_hs, "α_HS: the measured stress from waves over the predicted."),
        ("Cycles", factors.upcrossing, "The measured number of wave cycles over the predicted."),
        ("Vibration", factors.alpha_hf, "α_HF: the damage with whipping and springing over the damage without."),
    )
    shown = tuple((name, f"× {value}", tip) for name, value, tip in facts if value)
    return Verdict(ratio, basis, sentence, shown, "" if sentence == _TOO_LOW else _too_low_somewhere(comparison))


def _too_low_somewhere(comparison: Comparison) -> str:
    """Return the heading or loading, if any, at which the model is surely too low although it is not in sum."""
    ratios = {
        f"near heading {fit.sector_deg:.0f}°": fit.c_mpa_per_m.times(1 / fit.predicted_c)
        for fit in comparison.by_heading
        if fit.predicted_c > 0
    }
    ratios |= {f'in "{each.loading}"': each.alpha_hs for each in comparison.by_loading if each.alpha_hs}
    low = [(found.value, where) for where, found in ratios.items() if (found.low or 0) > _CLOSE]
    return f"But {max(low)[1]} the stress is {significant(max(low)[0])} times the predicted." if low else ""


def placement_verdict(placement: Placement) -> Verdict:
    count = len(placement.voyages)
    inside = sum(each.predicted.p05 <= each.measured <= each.predicted.p95 for each in placement.voyages)
    outside = sum(each.disagrees for each in placement.voyages)
    return Verdict(
        placement.damage_ratio,
        f"measured over expected damage, in {count} voyage{'s' * (count > 1)}",
        f"The hull wore {'faster' if placement.damage_ratio > 1 else 'more slowly'} than the wave climate predicts.",
        (
            (
                "In the band",
                f"{inside} of {count}",
                "Between the predicted 5 and 95 % points, where nine in ten belong.",
            ),
            ("Disagree", f"{outside} of {count}", "Below the predicted 1 % point, or above the 99 % point."),
        ),
        "Beside the model's error, this ratio holds the luck of the weather and the master's avoidance of storms.",
    )


def correction_summary(changes: Sequence[Change]) -> str:
    """Return the changes of one correction in a line."""
    if not changes:
        return ""
    if changes[0].correction is Correction.SKEWNESS:
        return f"Skewness {significant(changes[1].new.value, 2)} per m of Hs"
    if len(changes) == 1:
        return f"{significant(changes[0].old)} → {changes[0].new}"
    ratios = sorted(each.new.value / each.old for each in changes)
    within = whole_percent(max(each.new.spread for each in changes) - 1)
    return f"× {significant(ratios[0], 2)} to {significant(ratios[-1], 2)}, each within {within}"


def change_table(changes: Sequence[Change]) -> TextRows:
    def interval(new: Estimate) -> str:
        return "" if new.low is None or new.high is None else f"{significant(new.low)} to {significant(new.high)}"

    rows = [
        [each.name, each.unit, significant(each.old), significant(each.new.value), interval(each.new)]
        for each in changes
    ]
    return TextRows("Calibration", ["Figure", "Unit", "Now", "Fitted", "90 % interval"], rows, 2)
