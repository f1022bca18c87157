"""The rows of a text record as numbers: the compiled reader first, and the tolerant one for what it leaves."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.late_imports import LATE_IMPORT
from shiproute.base.units import Array
from shiproute.formats.cells import SPACES, Row, split_rows
from shiproute.formats.numbers import parse_number
from shiproute.formats.records.source import Content
from shiproute.formats.records.stamps import MISSING_WORDS, clock_s, is_missing, stamp_s
from shiproute.formats.records.text_layout import Layout, stamp_text
from shiproute.formats.records.titles import names_time
from shiproute.formats.text import decode, quoted

_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")
_PACKED_WORDS = np.array([int.from_bytes(word.encode()) for word in MISSING_WORDS])


@dataclass
class Tally:
    """What reading has met so far."""

    line: int
    rows: int = 0
    blank_lines: int = 0
    spoilt_lines: int = 0
    first_fault: tuple[int, str] | None = None
    """Its line and its cause."""
    last_spoilt_row: int = -1
    stamps: list[str] | None = None
    """If a list, it gathers a stamp of each hour."""

    def spoil(self, line: int, row: int, cause: str, count: int = 1) -> None:
        self.spoilt_lines += count
        self.last_spoilt_row = max(self.last_spoilt_row, self.rows + row)
        self.first_fault = min(self.first_fault or (line, cause), (line, cause))


@dataclass(frozen=True)
class RowReader:
    """Reads the `wanted` columns of a layout."""

    layout: Layout
    wanted: Sequence[int]
    day_first: bool | None = None
    utc_offset_h: float = 0.0

    def _time_s(self, text: str) -> float:
        if is_missing(text):
            return math.nan
        if self.layout.columns[self.layout.stamp.start].content == Content.STAMPS:
            return stamp_s(text, self.day_first, self.utc_offset_h)
        if not (clock := clock_s(text)):
            raise InputError(f"{quoted(text)} is not a time of day.")
        return clock[0]

    def _value(self, row: Row, column: int) -> float:
        layout, text = self.layout, row.cell(column)
        if layout.stamp and column == layout.stamp.start:
            return self._time_s(stamp_text([row.cell(cell) for cell in layout.stamp]))
        if is_missing(text) or layout.columns[column].content == Content.TEXT:
            return math.nan
        if layout.separator == "," and not layout.decimal_mark and _THOUSANDS.fullmatch(text):
            raise InputError(f"{text} could be {text.replace(',', '')} or {text.replace(',', '.')}.")
        return parse_number(text, layout.decimal_mark)

    def row_values(self, row: Row) -> tuple[list[float], str]:
        """Return a row's values, with NaN for what cannot be read, and the cause of that."""
        layout, width, values, cause = self.layout, len(self.layout.columns), [], ""
        if len(row.cells) > width or (self.layout.separator == SPACES and len(row.cells) < width):
            return [math.nan] * len(self.wanted), f"the row has {len(row.cells)} cells, but the table has {width}."
        for column in self.wanted:
            try:
                values.append(self._value(row, column))
            except InputError as error:
                if column in layout.stamp or names_time(layout.columns[column].name):  # Such as a row of totals.
                    return [math.nan] * len(self.wanted), str(error)
                values.append(math.nan)
                cause = cause or str(error)
        return values, cause

    def _row(self, content: bytes) -> Row | None:
        try:
            text = decode(content + b"\n", "the line").text
            return next(split_rows(text, "the line", self.layout.separator, len(text) + 1), None)
        except InputError as error:
            raise InputError("the line is damaged, or a quotation mark is not closed.") from error

    def parse(self, content: bytes, most_rows: int, tally: Tally) -> Iterator[tuple[int, Array]]:
        """Yield the values of whole lines, `most_rows` at a time, each with where in the content they begin."""
        with LATE_IMPORT:
            from shiproute.formats.records import text_kernel as fast

        layout = self.layout
        targets = np.full(len(layout.columns), fast.SKIPPED)
        for target, column in enumerate(self.wanted):
            targets[column] = target if layout.columns[column].content == Content.NUMBERS else fast.SKIPPED
        stamped = bool(layout.stamp) and layout.stamp.start in self.wanted
        mark = layout.decimal_mark or "."
        other_mark = -1 if layout.decimal_mark or layout.separator == "," else ord(",")
        stamp = (layout.stamp[0], layout.stamp[-1]) if stamped else (-1, -1)
        settings = np.array([ord(layout.separator), ord(mark), other_mark, *stamp])
        data, state = np.frombuffer(content, np.uint8), np.array([0, tally.line, 0, 0, 0, 0])
        keys, odd = np.empty((2, most_rows, 4), np.int64)
        while (start := int(state[fast.POSITION])) < len(content):
            values, within_hour_s = np.full((len(self.wanted), most_rows), np.nan), np.zeros(most_rows)
            fast.parse_lines(data, settings, targets, _PACKED_WORDS, values, within_hour_s, keys, odd, state)
            values = values[:, : state[fast.ROWS]]
            if stamped:
                self._add_hours(values, within_hour_s, content, keys[: state[fast.KEYS]].tolist(), tally)
            values = self._with_odd_lines(values, content, odd[: state[fast.ODD]].tolist(), tally)
            tally.line, tally.rows = int(state[fast.LINE]), tally.rows + values.shape[1]
            yield start, values
        tally.blank_lines += int(state[fast.BLANK])

    def _add_hours(
        self, values: Array, within_hour_s: Array, content: bytes, keys: list[list[int]], tally: Tally
    ) -> None:
        times = values[self.wanted.index(self.layout.stamp.start)]
        for index, (row, start, end, line) in enumerate(keys):
            stop = keys[index + 1][0] if index + 1 < len(keys) else len(times)
            try:
                cells = self._row(content[start:end])
                text = stamp_text(cells.cells if cells else ())
                if tally.stamps is not None:
                    tally.stamps.append(text)
                # Whole seconds, since the rest of a stamp has no fraction unless it is all of it.
                hour_s = self._time_s(text) - within_hour_s[row]
                times[row:stop] = (np.round(hour_s) if within_hour_s[row] else hour_s) + within_hour_s[row:stop]
            except InputError as error:
                values[:, row:stop] = np.nan
                tally.spoil(line, row, str(error), stop - row)

    def _with_odd_lines(self, values: Array, content: bytes, odd: list[list[int]], tally: Tally) -> Array:
        no_data = []
        for index, start, end, line in odd:
            try:
                row = self._row(content[start:end])
                if row is None or row.is_comment or row.cells in self.layout.titles:
                    no_data.append(index)
                    continue
                values[:, index], cause = self.row_values(row)
            except InputError as error:
                values[:, index], cause = np.nan, str(error)
            if cause:
                tally.spoil(line, index - len(no_data), cause)
        return np.delete(values, no_data, axis=1) if no_data else values
