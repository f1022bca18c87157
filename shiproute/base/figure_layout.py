"""Where a figure's things go: the ends of its axes, their ticks, its bars and the shades of its cells.

A *position* is a value, or on a log axis its logarithm.
"""

import math
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta

import numpy as np
from numpy.typing import ArrayLike

from shiproute.base.figure import Axis, Cells, Figure, Scale, Series, Style
from shiproute.base.units import Array
from shiproute.base.wording import significant

Ticks = list[tuple[float, str]]

_MARGIN = 0.04
_MOST_DECADES = 12
_CELL_DECADES = 6
_DAY_S = 86_400
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_TIME_STEPS_S = (1, 5, 15, 60, 300, 900, *(3600 * h for h in (1, 3, 6, 12)), *(_DAY_S * d for d in (1, 2, 4, 7, 14)))
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def round_up(value: float, steps: Sequence[int]) -> float:
    """Return the next round number: one of the steps times a power of ten."""
    decade = 10 ** math.floor(math.log10(max(value, 1e-300)))
    return decade * next((step for step in steps if step * decade >= value), 10)


def positions(axis: Axis, values: ArrayLike) -> Array:
    """Return where values lie along the axis; NaN for those that it cannot show."""
    values = np.asarray(values, dtype=float)
    values = np.where(np.isfinite(values), values, np.nan)
    return np.log10(np.where(values > 0, values, np.nan)) if axis.scale is Scale.LOG else values


def value_text(axis: Axis, value: float) -> str:
    """Return one value of the axis in words."""
    if axis.names:
        return axis.names[min(max(round(value), 0), len(axis.names) - 1)]
    return f"{_time(value):%Y-%m-%d %H:%M}" if axis.scale is Scale.TIME else significant(value)


def bar_sides(figure: Figure, series: Series) -> tuple[Array, Array]:
    """Return the left and right of each bar. Series that share an x stand side by side."""
    bars = [each for each in figure.series if each.style is Style.BARS]
    every_x = positions(figure.x, np.concatenate([each.x for each in bars]))
    spacing = np.diff(np.unique(every_x))
    beside = len(bars) if len(spacing) + 1 < len(every_x) else 1
    width = 0.8 * (float(np.nanmin(spacing)) if len(spacing) else 1.0) / beside
    left = positions(figure.x, series.x) + width * (bars.index(series) % beside - beside / 2)
    return left, left + width


def cell_shades(cells: Cells) -> tuple[Array, float, float]:
    """Return each cell's shade from 0 to 1, NaN if it is empty, and the values at the scale's two ends."""
    values = np.where(cells.values > 0, cells.values, np.nan)
    if np.isnan(values).all():
        return values, 0.0, 0.0
    top = float(np.nanmax(values))
    if not cells.log:
        return values / top, 0.0, top
    bottom = min(max(float(np.nanmin(values)), top / 10**_CELL_DECADES), top / 10)
    return np.clip(np.log(values / bottom) / math.log(top / bottom), 0, 1), bottom, top


def extents(figure: Figure) -> tuple[tuple[float, float], tuple[float, float]]:
    """Return the positions of the two ends of x, and of y."""
    x = [positions(figure.x, [mark.value for mark in figure.marks if mark.axis == "x"])]
    y = [positions(figure.y, [mark.value for mark in figure.marks if mark.axis == "y"])]
    standing = False
    for series in figure.series:
        standing |= series.style in (Style.BARS, Style.STEPS)
        x += bar_sides(figure, series) if series.style is Style.BARS else [positions(figure.x, series.x)]
        y += [positions(figure.y, values) for values in (series.y, series.low, series.high) if values is not None]
    if figure.cells:
        x.append(positions(figure.x, figure.cells.x_edges))
        y.append(positions(figure.y, figure.cells.y_edges))
    if standing and figure.y.scale is Scale.LINEAR:
        y.append(np.zeros(1))
    return _extent(figure.x, np.concatenate(x)), _extent(figure.y, np.concatenate(y))


def _extent(axis: Axis, shown: Array) -> tuple[float, float]:
    given = [None if end is None else float(positions(axis, end)) for end in (axis.low, axis.high)]
    shown = np.append(shown, [end for end in given if end is not None])
    shown = shown[np.isfinite(shown)]
    low, high = (float(shown.min()), float(shown.max())) if len(shown) else (0.0, 1.0)
    if axis.names:
        return -0.6, len(axis.names) - 0.4
    if axis.scale is Scale.LOG:
        low = max(low, high - _MOST_DECADES)
    low, high = (
        found if end is None or math.isnan(end) else end for found, end in zip((low, high), given, strict=True)
    )
    if high - low <= 1e-12 * abs(high):
        half = {Scale.LINEAR: abs(low) / 10 or 1, Scale.LOG: 0.5, Scale.TIME: 3600}[axis.scale]
        return low - (half if low else 0), low + half
    margin = _MARGIN * (high - low)
    starts_at_zero = low == 0 and axis.scale is Scale.LINEAR
    return low - margin * (given[0] is None and not starts_at_zero), high + margin * (given[1] is None)


def ticks(axis: Axis, low: float, high: float, most: float) -> Ticks:
    """Return at most about so many round positions, with their lettering."""
    most = max(most, 2)
    if axis.ticks:
        return [(float(positions(axis, value)), text) for value, text in axis.ticks]
    if axis.names:
        return [(float(at), name) for at, name in enumerate(axis.names)][:: math.ceil(len(axis.names) / most)]
    if axis.scale is Scale.TIME:
        return _time_ticks(low, high, most)
    if axis.scale is Scale.LOG:
        return _log_ticks(low, high, most)
    return _linear_ticks(low, high, most)


def _multiples(step: float, low: float, high: float) -> list[float]:
    return [step * n for n in range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)]


def _number(value: float) -> str:
    if value and not 1e-4 <= abs(value) < 1e6:
        mantissa, exponent = f"{value:.5e}".split("e")
        power = f"10{str(int(exponent)).translate(_SUPERSCRIPTS)}"
        return (power if float(mantissa) == 1 else f"{float(mantissa):g}·{power}").replace("-", "−")
    return f"{value:,.8g}".replace("-", "−")


def _linear_ticks(low: float, high: float, most: float) -> Ticks:
    step = round_up((high - low) / most, (1, 2, 5))
    if len(_multiples(step, low, high)) < 2:
        step = round_up(step / 2.6, (1, 2, 5))
    return [(value, _number(value)) for value in _multiples(step, low, high)]


def _log_ticks(low: float, high: float, most: float) -> Ticks:
    if high - low < 0.9:
        return [(math.log10(value), text) for value, text in _linear_ticks(10**low, 10**high, 0.7 * most) if value > 0]
    if 3 * (high - low) <= most or high - low < 2:
        values = (digit * 10.0**power for power in range(math.floor(low), math.ceil(high)) for digit in (1, 2, 5))
        return [(math.log10(value), _number(value)) for value in values if low <= math.log10(value) <= high]
    return [(power, _number(10.0**power)) for power in _multiples(math.ceil((high - low) / most), low, high)]


def _time(seconds: float) -> datetime:
    return _EPOCH + timedelta(seconds=min(max(seconds, -1e10), 1e11))


def _time_ticks(low: float, high: float, most: float) -> Ticks:
    wanted_s = (high - low) / most
    if step_s := next((step for step in _TIME_STEPS_S if step >= wanted_s), None):
        clock = "%H:%M:%S" if step_s < 60 else "%H:%M"
        return [(at, f"{_time(at):{clock if at % _DAY_S else '%d %b'}}") for at in _multiples(step_s, low, high)]
    wanted_months = wanted_s / (30.4 * _DAY_S)
    months = next((n for n in (1, 2, 3, 6) if n >= wanted_months), 12 * round_up(max(wanted_months / 12, 1), (1, 2, 5)))
    first, last = (12 * time.year + time.month - 1 for time in (_time(low), _time(high)))
    starts = (datetime(int(n) // 12, int(n) % 12 + 1, 1, tzinfo=UTC) for n in _multiples(months, first, last))
    return [(at, f"{time:{'%Y' if time.month == 1 else '%b'}}") for time in starts if (at := time.timestamp()) >= low]
