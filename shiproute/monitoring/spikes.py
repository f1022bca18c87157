"""Finding spikes: up to three samples that leave a signal, which then goes on as if nothing had happened."""

import numpy as np

from shiproute.base.compiled import kernel
from shiproute.base.units import Array, BoolArray

WIDEST = 3
NEIGHBOURS = 100
"""How many samples on either side set the scale."""
REACH = NEIGHBOURS + 2 * WIDEST
TIMES_ROUGHNESS = 12.0

_TIMES_NEAREST = 4.0
_NEAREST = 3
_FEWEST_NEIGHBOURS = 16
_ROUNDING = 1e-9


@kernel
def _bend(values: Array, index: int) -> float:
    """Return how far a sample lies from the line between its neighbours."""
    return abs(values[index] - 0.5 * (values[index - 1] + values[index + 1]))


@kernel
def _stands_out(values: Array, first: int, end: int, height: float, by_steps: bool) -> bool:
    """Return whether a height is many times what nine in ten of the neighbouring bends or steps stay below."""
    counted = large = 0
    for index in range(max(first - NEIGHBOURS, 1), min(end + NEIGHBOURS, len(values) - 1)):
        if index < first - 1 or index > end:
            size = abs(values[index] - values[index - 1]) if by_steps else _bend(values, index)
            # A coarse converter repeats its value in calm weather, which says nothing of the size of its steps.
            counted += size > _ROUNDING * height
            large += size * TIMES_ROUGHNESS > height
    return counted >= _FEWEST_NEIGHBOURS and 10 * large <= counted


@kernel
def _is_spike(values: Array, first: int, end: int) -> bool:
    before, after = values[first - 1], values[end]
    slope = (after - before) / (end - first + 1)
    height = min(abs(values[first] - before - slope), abs(values[end - 1] - after + slope))
    slope_before = before - values[first - 2] if first > 1 else slope
    slope_after = values[end + 1] - after if end + 1 < len(values) else slope
    # Neither a step, nor a corner, nor the start of a vibration.
    offset = (slope - 0.5 * (slope_before + slope_after)) * (end - first + 1)
    if height <= 2 * max(abs(offset), abs(slope_after - slope_before)):
        return False
    for distance in range(_NEAREST):
        for index in (first - 2 - distance, end + 1 + distance):
            if 0 < index < len(values) - 1 and _TIMES_NEAREST * _bend(values, index) > height:
                return False
    return _stands_out(values, first, end, height, False)


@kernel
def _mend_run(values: Array, mended: Array, flags: BoolArray) -> None:
    count = len(values)
    if count <= _FEWEST_NEIGHBOURS:
        return
    # A spike bends the signal at once, which few other samples do. This test is all that most samples cost.
    sudden = np.ones(count, np.bool_)
    a, b, c, d, e, ahead = values[:-5], values[1:-4], values[2:-3], values[3:-2], values[4:-1], sudden[4:-1]
    for i in range(count - 5):
        earlier = max(abs(a[i] - 2 * b[i] + c[i]), abs(b[i] - 2 * c[i] + d[i]))
        ahead[i] = abs(c[i] - 2 * d[i] + e[i]) > earlier
    for first in range(1, count - 1):
        if sudden[first] and not flags[first] and not flags[first - 1]:
            for end in range(first + 1, min(first + WIDEST, count - 1) + 1):
                if _is_spike(values, first, end):
                    for index in range(first, end):
                        share = (index - first + 1) / (end - first + 1)
                        mended[index], flags[index] = (1 - share) * values[first - 1] + share * values[end], True
                    break
    for edge, inward in ((0, 1), (count - 1, -1)):
        height = abs(values[edge] - values[edge + inward])
        calm = _TIMES_NEAREST * abs(values[edge + inward] - values[edge + 2 * inward]) < height
        if calm and _stands_out(values, edge, edge + 1, height, True):
            mended[edge], flags[edge] = values[edge + inward], True


@kernel
def mend_spikes(values: Array, known: BoolArray, breaks: BoolArray, mended: Array, flags: BoolArray) -> None:
    """Flag each spike, and put in `mended` the line between its neighbours. A break begins a new stretch."""
    begin = 0
    for index in range(len(values) + 1):
        if index == len(values) or breaks[index] or not known[index]:
            if index > begin:
                _mend_run(values[begin:index], mended[begin:index], flags[begin:index])
            begin = index if index < len(values) and known[index] else index + 1
