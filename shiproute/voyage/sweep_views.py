"""A sweep as a sentence, a table and plots."""

import numpy as np

from shiproute.base.figure import Axis, Figure, Mark, Scale, Series, Style, TextRows
from shiproute.base.wording import duration_text, percent, significant, time_text, whole_percent
from shiproute.voyage.cautions import FASTER_IS_UNSURE
from shiproute.voyage.sweeps import Sweep, SweepPoint

_MOSTLY = 0.5


def sweep_answer(sweep: Sweep) -> str:
    """Return the gentlest point against the plan, in one sentence."""
    if (best := sweep.gentlest) is None or best.damage is None:
        return "The model cannot judge speed for this detail, so no speed is offered as a saving."
    planned = sweep.planned.detail(sweep.detail).damage.mean
    where = f"at {best.speed_kn:g} kn" if sweep.by_speed else f"leaving on {time_text(best.departure)}"
    if best.damage.mean > 0.995 * planned:
        return (
            f"No {'speed' if sweep.by_speed else 'departure'} here does less damage than the plan, {percent(planned)}."
        )
    sentence = f"The damage is least {where}: {percent(best.damage.mean)}, against {percent(planned)} as planned."
    if sweep.by_speed:
        extra_h = best.duration_h - sweep.planned.duration_h
        sentence += f" That takes {duration_text(abs(extra_h))} {'longer' if extra_h > 0 else 'less'}."
        sentence += f" {FASTER_IS_UNSURE}" if extra_h < 0 else ""
    if best.file_share is not None and best.file_share < _MOSTLY:
        sentence += " That figure rests mostly on the climate, not on the wave files."
    return sentence


def sweep_table(sweep: Sweep) -> TextRows:
    def cells(point: SweepPoint) -> list[str]:
        damage = point.damage
        shares = [significant(100 * share) for share in (damage.mean, damage.p05, damage.p95)] if damage else [""] * 3
        return [
            f"{point.speed_kn:g}" if sweep.by_speed else time_text(point.departure).removesuffix(" UTC"),
            duration_text(point.duration_h) if sweep.by_speed or sweep.planned.speed_loss else "",
            *([shares[0], "", ""] if damage and damage.is_certain else shares),
            "" if point.file_share is None or sweep.by_speed else whole_percent(point.file_share),
            "" if point.fuel_t is None else significant(point.fuel_t),
            "possible" if point.meets_ice else "",
        ]

    first = "Speed, kn" if sweep.by_speed else "Departure, UTC"
    header, rows = (
        [first, "Time", "Damage, %", "5 % point", "95 % point", "From files", "Fuel, t", "Ice"],
        list(map(cells, sweep.points)),
    )
    used = [column for column in range(len(header)) if any(row[column] for row in rows)]
    return TextRows("Sweep", [header[i] for i in used], [[row[i] for i in used] for row in rows])


def _along(sweep: Sweep) -> tuple[Axis, list[float], Mark]:
    planned = sweep.planned
    if sweep.by_speed:
        mark = Mark("As planned", "x", planned.route.speed_kn or planned.ship.service_speed_kn)
        return Axis("Speed, kn"), [point.speed_kn for point in sweep.points], mark
    times = [point.departure.timestamp() for point in sweep.points]
    at = planned.departure.timestamp()
    mark = Mark("As planned", "x", at) if min(times) <= at <= max(times) else Mark("", "x", np.nan)
    return Axis("Departure, UTC", Scale.TIME), times, mark


def sweep_damage_figure(sweep: Sweep) -> Figure:
    axis, x, mark = _along(sweep)
    spreads = [point.damage for point in sweep.points]
    mean, low, high = 100 * np.array([(d.mean, d.p05, d.p95) if d else [np.nan] * 3 for d in spreads]).T
    ranged = any(spread and not spread.is_certain for spread in spreads)
    series = [
        Series("About 5–95 %" if ranged else "", x, mean, Style.BAND, "damage", low, high),
        Series("Expected", x, mean, Style.LINE_AND_POINTS, "damage"),
    ]
    if icy := [index for index, point in enumerate(sweep.points) if point.meets_ice]:
        series.append(Series("Ice possible", np.take(x, icy), mean[icy], Style.RINGS, "accent"))
    if far := [
        i for i, point in enumerate(sweep.points) if point.file_share is not None and point.file_share < _MOSTLY
    ]:
        series.append(Series("Mostly climate", np.take(x, far), mean[far], Style.POINTS, "muted"))
    return Figure(axis, Axis("Damage, % of fatigue life", low=0), series, [mark])


def sweep_cost_figures(sweep: Sweep) -> list[Figure]:
    """Return passage time and, if it is known, fuel."""
    axis, x, mark = _along(sweep)
    costs = {
        "Passage time, days": [point.duration_h / 24 for point in sweep.points],
        "Fuel, t (estimate)": [np.nan if point.fuel_t is None else point.fuel_t for point in sweep.points],
    }
    return [
        Figure(axis, Axis(label, low=0), [Series("", x, y), Series("Expected", x, y, Style.POINTS)], [mark])
        for label, y in costs.items()
        if np.isfinite(y).any()
    ]
