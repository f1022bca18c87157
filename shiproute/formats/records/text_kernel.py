"""The compiled reader of rows of numbers. A line that it is not sure of is left to the tolerant reader in Python."""

from typing import Any

import numpy as np

from shiproute.base.compiled import kernel
from shiproute.base.units import Array, IntArray

SKIPPED = -1
# Places in the settings, and in the state.
SEPARATOR, MARK, OTHER_MARK, STAMP_FIRST, STAMP_LAST = range(5)
POSITION, LINE, ROWS, KEYS, ODD, BLANK = range(6)

_TAB, _FEED, _RETURN, _SPACE, _QUOTE, _HASH, _PLUS, _MINUS, _SLASH, _ZERO, _COLON = b'\t\n\r "#+-/0:'
_POINT, _COMMA, _LOWER_E, _T = b".,eT"
_POWERS = np.array([float(10**exponent) for exponent in range(100)])
_signed: Any = np.int64
_at = np.uint64  # An unsigned index spares the test for a negative one.


@kernel
def _number(data: IntArray, position: int, mark: int, other_mark: int) -> tuple[float, int]:
    """Return a number and where it ends, or where it should have begun. Exact to 15 digits, as strtod is."""
    start = position
    negative = data[_at(position)] == _MINUS
    position += negative | (data[_at(position)] == _PLUS)
    mantissa = exponent = digits = 0
    fraction = False
    while True:
        byte = _signed(data[_at(position)])
        if 0 <= byte - _ZERO <= 9:
            if mantissa < 100_000_000_000_000_000:
                mantissa = 10 * mantissa + byte - _ZERO
                exponent -= fraction
            else:
                exponent += not fraction
            digits += 1
        elif not fraction and (byte == mark or byte == other_mark):  # noqa: SIM109
            fraction = True
        else:
            break
        position += 1
    if byte | 32 == _LOWER_E:
        sign = data[_at(position + 1)]
        position += 2 if sign == _MINUS or sign == _PLUS else 1  # noqa: SIM109
        power, first = 0, position
        while _ZERO <= data[_at(position)] <= _ZERO + 9 and power < 1000:
            power = 10 * power + _signed(data[_at(position)]) - _ZERO
            position += 1
        digits *= position > first
        exponent += -power if sign == _MINUS else power
    if digits == 0 or abs(exponent) >= len(_POWERS):
        return 0.0, start
    value = mantissa / _POWERS[_at(-exponent)] if exponent < 0 else mantissa * _POWERS[_at(exponent)]
    return -value if negative else value, position


@kernel
def _two_digits(data: IntArray, position: int) -> int:
    tens, ones = _signed(data[_at(position)]) - _ZERO, _signed(data[_at(position + 1)]) - _ZERO
    return 10 * tens + ones if 0 <= tens <= 5 and 0 <= ones <= 9 else -1


@kernel
def _within_hour(data: IntArray, start: int, end: int, other_mark: int) -> tuple[float, int, int]:
    """Return the seconds in a stamp's MM:SS.fff, and where that begins and ends. It is empty if there is none."""
    colon = start
    while colon < end and data[_at(colon)] != _COLON:
        colon += 1
    if colon + 6 <= end and data[_at(colon + 3)] == _COLON:
        cut, position = colon + 1, colon + 6
    elif start + 15 <= end and data[_at(start + 8)] == _T:  # 20240115T080000
        cut, position = start + 11, start + 15
    else:
        return 0.0, end, end
    minutes, seconds = _two_digits(data, cut), _two_digits(data, position - 2)
    if minutes < 0 or seconds < 0:
        return 0.0, end, end
    fraction = digits = 0
    if position + 1 < end and (data[_at(position)] == _POINT or data[_at(position)] == other_mark):
        position += 1
        while position < end and digits < 15 and _ZERO <= data[_at(position)] <= _ZERO + 9:
            fraction = 10 * fraction + _signed(data[_at(position)]) - _ZERO
            position, digits = position + 1, digits + 1
    return 60 * minutes + seconds + fraction / _POWERS[_at(digits)], cut, position


@kernel
def _same(data: IntArray, start: int, end: int, other_start: int, other_end: int) -> bool:
    if end - start != other_end - other_start:
        return False
    differing = 0
    for offset in range(end - start):
        differing |= data[_at(start + offset)] ^ data[_at(other_start + offset)]
    return differing == 0


@kernel
def _is_missing(data: IntArray, start: int, end: int, words: IntArray) -> bool:
    packed = 0
    for position in range(start, min(end, start + 8)):
        byte = _signed(data[_at(position)])
        packed = packed << 8 | (byte | 32 if 65 <= byte <= 90 else byte)
    found = False
    for word in words:
        found |= word == packed
    return found and end - start <= 8


@kernel
def parse_lines(
    data: IntArray,
    settings: IntArray,
    targets: IntArray,
    missing_words: IntArray,
    values: Array,
    within_hour_s: Array,
    keys: IntArray,
    odd: IntArray,
    state: IntArray,
) -> None:
    """Read lines until the data, which end with a line, or the rows of `values` run out.

    Cell i goes to `values[targets[i]]`, which stays as it was if the reading is missing. Of a stamp only the minutes
    and seconds are read. Whenever the rest of it changes, `keys` gets the row, the stamp's span and the line, so that
    any spelling of a date is parsed once an hour. `odd` gets the same of each line that is not understood.
    """
    separator, mark, other_mark = settings[SEPARATOR], settings[MARK], settings[OTHER_MARK]
    spaced = separator == _SPACE
    blank = _SPACE if separator == _TAB else _TAB
    stamp_mark = _COMMA if separator != _COMMA or settings[STAMP_FIRST] == settings[STAMP_LAST] else _POINT
    position, line = state[POSITION], state[LINE]
    row = key_count = odd_count = 0
    key_start = key_cut = key_resume = key_end = -1
    while position < len(data) and row < values.shape[1]:
        line_start, column, sound, filled = position, 0, True, False
        stamp_start = stamp_end = -1
        while sound:
            while data[_at(position)] == _SPACE or data[_at(position)] == blank:
                position += 1
            byte = data[_at(position)]
            if spaced and (byte == _FEED or byte == _RETURN):  # noqa: SIM109
                sound = column >= len(targets) or column == 0
                break
            if column == 0 and (byte == _HASH or byte == _SLASH):  # noqa: SIM109
                sound = False
                break
            if column == settings[STAMP_FIRST]:
                stamp_start = position
            quoted = byte == _QUOTE
            position += quoted
            start = position
            target = targets[_at(column)] if column < len(targets) else SKIPPED
            value = 0.0
            if target != SKIPPED:
                value, position = _number(data, start, mark if quoted or mark != separator else _POINT, other_mark)
            number_end = end = position
            stop = _QUOTE if quoted else separator
            while True:
                byte = data[_at(position)]
                if byte == stop or byte == _FEED or byte == _RETURN or (spaced and byte == _TAB):  # noqa: SIM109
                    break
                position += 1
                if byte != _SPACE:
                    end = position
            if quoted:
                sound = byte == _QUOTE
                position += sound
                while not spaced and data[_at(position)] == _SPACE:
                    position += 1
            filled |= end > start or (quoted and len(targets) == 1)
            if column == settings[STAMP_LAST]:
                stamp_end = position
            if end > start:
                if target == SKIPPED:
                    sound &= column < len(targets)
                elif end == number_end:
                    values[_at(target), _at(row)] = value
                else:
                    sound &= _is_missing(data, start, end, missing_words)
            column += 1
            byte = data[_at(position)]
            if byte == _FEED or byte == _RETURN:  # noqa: SIM109
                sound &= not spaced or column >= len(targets)
                break
            sound &= byte == separator or (spaced and byte == _TAB)
            position += 1
        while data[_at(position)] != _FEED and data[_at(position)] != _RETURN:
            position += 1
        if not sound or (filled and stamp_end < 0 <= settings[STAMP_FIRST]):
            odd[odd_count, 0], odd[odd_count, 1], odd[odd_count, 2], odd[odd_count, 3] = row, line_start, position, line
            odd_count += 1
            row += 1
        elif filled:
            if stamp_end >= 0:
                within_hour_s[_at(row)], cut, resume = _within_hour(data, stamp_start, stamp_end, stamp_mark)
                known = key_start >= 0 and _same(data, stamp_start, cut, key_start, key_cut)
                if not (known and _same(data, resume, stamp_end, key_resume, key_end)):
                    key_start, key_cut, key_resume, key_end = stamp_start, cut, resume, stamp_end
                    keys[key_count, 0], keys[key_count, 1] = row, stamp_start
                    keys[key_count, 2], keys[key_count, 3] = stamp_end, line
                    key_count += 1
            row += 1
        else:
            state[BLANK] += 1
        position += 1
        if data[_at(position - 1)] == _RETURN and position < len(data) and data[_at(position)] == _FEED:
            position += 1
        line += 1
    state[POSITION], state[LINE], state[ROWS], state[KEYS], state[ODD] = position, line, row, key_count, odd_count
