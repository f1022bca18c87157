"""Measured voyages in their predicted distributions, as plots and a table."""

import numpy as np

from shiproute.base.figure import Axis, Figure, Mark, Scale, Series, Style, TextRows
from shiproute.base.wording import significant
from shiproute.monitoring.placement import PlacedVoyage, Placement
from shiproute.monitoring.voyage_damages import VoyageDamages


def voyages_figure(placement: Placement) -> Figure:
    voyages = placement.voyages
    x = np.arange(len(voyages))
    low, median, high = (
        100 * np.array([getattr(each.predicted, at) for each in voyages]) for at in ("p05", "p50", "p95")
    )
    measured, outside = np.array([100 * each.measured for each in voyages]), [each.disagrees for each in voyages]
    series = [
        Series("Predicted median, 5 to 95 %", x, median, Style.POINTS, 0, low, high),
        Series("Measured", x, measured, Style.POINTS, 1),
    ]
    if any(outside):
        series.append(Series("Outside 1 to 99 %", x, np.where(outside, measured, np.nan), Style.RINGS, "danger"))
    return Figure(Axis("Voyage", names=[f"{n + 1}" for n in x]), Axis("Damage, % of life", Scale.LOG), series)


def distribution_figure(voyage: PlacedVoyage) -> Figure:
    top = 100 * max(float(np.quantile(voyage.samples, 0.995)), 1.05 * voyage.measured) or 1
    counts, edges = np.histogram(100 * voyage.samples, 40, (0, top))
    return Figure(
        Axis("Damage, % of life"),
        Axis("Simulated voyages, %"),
        [Series("Predicted", edges, 100 * counts / len(voyage.samples), Style.STEPS)],
        [Mark("Measured", "x", 100 * voyage.measured, 1)],
        title=voyage.name[:30],
    )


def voyage_table(placement: Placement) -> TextRows:
    rows = [
        [
            f"{number}  {each.name}",
            f"{each.start:%Y-%m-%d}",
            significant(100 * each.measured),
            significant(100 * each.predicted.mean),
            f"{significant(100 * each.predicted.p05)} to {significant(100 * each.predicted.p95)}",
            f"{100 * each.percentile:.1f}" + ", disagrees" * each.disagrees,
        ]
        for number, each in enumerate(placement.voyages, start=1)
    ]
    return TextRows(
        "Voyages", ["Voyage", "Departure", "Measured, %", "Expected, %", "5 to 95 %", "Percentile"], rows, 2
    )


def damages_table(damages: VoyageDamages, log_a: float) -> TextRows:
    """Return a table of damage as it was read, for when its voyages cannot be placed."""
    rows = [
        [
            each.name or f"{number}",
            each.group,
            f"{each.date:%Y-%m-%d}" if each.date else "",
            significant(each.pseudo_damage_for(log_a)),
            significant(100 * each.damage_for(log_a)),
        ]
        for number, each in enumerate(damages.voyages, start=1)
    ]
    return TextRows("Voyages", ["Voyage", "Group", "Date", "Pseudo damage", "Damage, % of life"], rows, 3)
