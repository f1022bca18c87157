"""The compiled four-point rainflow counter. It only compares values, so no rounding decides a cycle."""

import numpy as np

from shiproute.base.compiled import kernel
from shiproute.base.units import Array, IntArray

_HALF, _PAIRED, _REPEATED = range(3)
_BLOCK = 2048  # Samples whose turning points are found at once, and stay in the fastest cache.
_EXPONENT = 0x7FF0_0000_0000_0000
# Places in the kernels' state.
_DEPTH, _FOUND = range(2)


@kernel
def _close(points: Array, stack: Array, starts: Array, ends: Array, state: IntArray) -> None:
    """Push turning points, taking out each pair that lies within its two neighbours."""
    depth, found = np.uint64(state[_DEPTH]), np.uint64(state[_FOUND])
    one, two, three = np.uint64(1), np.uint64(2), np.uint64(3)  # Unsigned, to spare the test for negative indices.
    for d in points:
        while depth >= three:
            a, b, c = stack[depth - three], stack[depth - two], stack[depth - one]
            if (min(b, c) < min(a, d)) | (max(b, c) > max(a, d)):
                break
            starts[found], ends[found] = b, c
            found += one
            depth -= two
        stack[depth] = d
        depth += one
    state[_DEPTH], state[_FOUND] = depth, found


@kernel
def _count_stretch(values: Array, points: Array, stack: Array, starts: Array, ends: Array, state: IntArray) -> None:
    """Go on with finite values. The top of the stack is the latest value, which may prove no turning point."""
    first = 0
    if state[_DEPTH] == 0:
        stack[0], state[_DEPTH] = values[0], 1
    if state[_DEPTH] == 1:
        while first < len(values) and values[first] == stack[0]:
            first += 1
        if first == len(values):
            return
        stack[1], state[_DEPTH] = values[first], 2
    state[_DEPTH] -= 1
    latest = stack[state[_DEPTH]]
    rising = latest > stack[state[_DEPTH] - 1]
    for begin in range(first, len(values), _BLOCK):
        count = np.uint64(0)
        for value in values[begin : begin + _BLOCK]:  # Without a branch, since noise would defeat its prediction.
            points[count] = latest
            now_rising = (value > latest) | (rising & (value == latest))
            count += np.uint64(now_rising != rising)
            rising, latest = now_rising, value
        _close(points[:count], stack, starts, ends, state)
    points[0] = latest
    _close(points[:1], stack, starts, ends, state)


@kernel
def _count_residual(
    rule: int, points: Array, stack: Array, starts: Array, ends: Array, counts: Array, state: IntArray
) -> None:
    depth, found = state[_DEPTH], state[_FOUND]
    if rule == _REPEATED and depth > 1:
        _count_stretch(stack[:depth].copy(), points, stack, starts, ends, state)
        counts[found : state[_FOUND]] = 1.0
    else:
        for index in range(1, depth):
            if rule == _HALF or stack[index] > stack[index - 1]:
                starts[found], ends[found] = stack[index - 1], stack[index]
                counts[found] = 0.5 if rule == _HALF else 1.0
                found += 1
        state[_FOUND] = found
    state[_DEPTH] = 0


@kernel
def _count(
    values: Array, rule: int, finish: bool, stack: Array, starts: Array, ends: Array, counts: Array, state: IntArray
) -> None:
    points = np.empty(_BLOCK + 1)
    bits = values.view(np.int64)  # Fast maths assumes that no float is NaN, so look at the bits.
    begin = 0
    while begin < len(values):
        end, gaps = min(begin + _BLOCK, len(values)), 0
        block = bits[begin:end]
        for index in range(len(block)):
            gaps += (block[index] & _EXPONENT) == _EXPONENT
        while begin < end:
            stop = begin if gaps else end
            while stop < end and (bits[stop] & _EXPONENT) != _EXPONENT:
                stop += 1
            if stop > begin:
                found = state[_FOUND]
                _count_stretch(values[begin:stop], points, stack, starts, ends, state)
                counts[found : state[_FOUND]] = 1.0
            if stop < end and state[_DEPTH]:
                _count_residual(rule, points, stack, starts, ends, counts, state)
            begin = min(stop + 1, end)
    if finish:
        _count_residual(rule, points, stack, starts, ends, counts, state)


def count_chunk(values: Array, residual: Array, rule: int, finish: bool = False) -> tuple[Array, Array, Array, Array]:
    """Return the starts, ends and counts of the cycles found, and the new residual."""
    most = len(values) + len(residual) + 2  # Pages that are never written take no memory.
    stack = np.empty(2 * most if rule == _REPEATED else most)
    stack[: len(residual)] = residual
    starts, ends, counts = np.empty(most), np.empty(most), np.empty(most)
    state = np.array([len(residual), 0])
    _count(values, rule, finish, stack, starts, ends, counts, state)
    for array in (starts, ends, counts):
        array.resize(state[_FOUND], refcheck=False)
    return starts, ends, counts, stack[: state[_DEPTH]].copy()
