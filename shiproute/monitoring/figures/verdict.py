"""How good the model is, and what a correction would do, in plain words."""

from typing import NamedTuple

from shiproute.base.wording import significant
from shiproute.monitoring.calibration import Change
from shiproute.monitoring.comparison import Comparison
from shiproute.monitoring.figures.extremes import period_text
from shiproute.monitoring.placement import Placement

_CLOSE = 1.05


class Verdict(NamedTuple):
    """`ratio` is measured over predicted damage. Each fact is a name, a value and what it means."""

    ratio: float
    basis: str
    sentence: str
    facts: tuple[tuple[str, str, str], ...] = ()


def _leaning(ratio: float) -> str:
    if ratio > 1:
        return "The model is too low: the hull wore faster than it predicts."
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
    return Verdict(ratio, basis, sentence, tuple((name, f"× {value}", tip) for name, value, tip in facts if value))


def placement_verdict(placement: Placement) -> Verdict:
    count = len(placement.voyages)
    inside = sum(each.predicted.p05 <= each.measured <= each.predicted.p95 for each in placement.voyages)
    outside = sum(each.disagrees for each in placement.voyages)
    return Verdict(
        placement.damage_ratio,
        f"measured over expected damage, in {count} voyage{'s' * (count > 1)}",
        "The prediction is from the wave climate, so this ratio holds the luck of the weather and the master's "
        "avoidance of storms as well as the model's error.",
        (
            (
                "In the band",
                f"{inside} of {count}",
                "Between the predicted 5 and 95 % points, where nine in ten belong.",
            ),
            ("Disagree", f"{outside} of {count}", "Below the predicted 1 % point, or above the 99 % point."),
        ),
    )


def change_text(change: Change) -> str:
    name = f"{change.name}, {change.unit}" if change.unit and change.unit != "1/m" else change.name
    return f"{name}: {significant(change.old)} → {change.new}"
