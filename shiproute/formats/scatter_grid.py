"""Finding the counts of a scatter diagram that is laid out as a matrix."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.units import Array
from shiproute.formats.cells import SPACES, Row
from shiproute.formats.numbers import is_number
from shiproute.formats.scatter_classes import ClassLabel, class_label, not_a_class
from shiproute.formats.table import Table
from shiproute.formats.text import quoted
from shiproute.formats.titled_tables import is_missing
from shiproute.waves.scatter import MAX_CLASSES

_ROWS_SEARCHED = 60
_FEWEST_CLASSES = 2
_TOTALS_TOLERANCE = 0.02
_TOTAL = re.compile(r"(?i)(sum|summe|totals?|all|Σ|∑)\W*")


@dataclass(frozen=True, eq=False)
class Grid:
    """`words` are the cells of text that may say what the classes are, the nearest first."""

    source: str
    rows: list[ClassLabel]
    columns: list[ClassLabel]
    counts: Array
    words: list[str]
    warnings: list[str]
    rows_are_hs: bool | None = None


def count_in(table: Table, row: Row, column: int) -> float:
    cell = row.cell(column)
    value = 0.0 if is_missing(cell) else table.number(Row(row.line, (cell.removesuffix("%"),)), 0)
    if not 0 <= value < 1e100:
        raise InputError(f"{table.place(row)}: {quoted(cell)} cannot be a count of sea states.")
    return value


def _is_ordered(labels: Sequence[ClassLabel]) -> bool:
    steps = np.diff([label.place for label in labels])
    return bool(np.all(steps > 0) or np.all(steps < 0))


def _class_run(row: Row) -> tuple[int, list[ClassLabel]]:
    """Return where a row's first run of classes starts, and the classes."""
    labels = [class_label(cell) for cell in row.cells[: MAX_CLASSES + 10]]
    start = next((index for index, label in enumerate(labels) if label), len(labels))
    end = next((index for index in range(start, len(labels)) if not labels[index]), len(labels))
    return start, [label for label in labels[start:end] if label]


def _as_ranges(lows: Sequence[ClassLabel | None], highs: Sequence[ClassLabel | None]) -> list[ClassLabel] | None:
    """Return the ranges, if these are the two limits of classes that follow each other."""
    pairs = [ClassLabel(low.low, high.high) for low, high in zip(lows, highs, strict=False) if low and high]
    if len(pairs) < 2 or not len(pairs) == len(lows) == len(highs):
        return None
    rising = sorted(pairs, key=lambda pair: pair.place)
    follow = all(one.low != one.high == other.low for one, other in pairwise(rising))
    return pairs if follow else None


def _aligned(table: Table, header: Row, below: Sequence[Row]) -> Row:
    """Return the header with its first class over the first counts, if its corner has no cell or several."""
    start, labels = _class_run(header)
    if table.separator == SPACES or (start == 0 and max(len(row.cells) for row in below) == len(header.cells) + 1):
        return Row(header.line, (" ".join(header.cells[:start]), *header.cells[start:]))
    is_filler = start == 0 and labels[0] == (0, 0)  # A matrix of numbers alone has 0 in its corner.
    return Row(header.line, ("", *header.cells[1:])) if is_filler else header


def _matrix_under(table: Table, rows: Sequence[Row], index: int) -> Grid | None:
    below = [row for row in rows[index + 1 :] if not row.is_comment]
    if len(_class_run(rows[index])[1]) < _FEWEST_CLASSES or not below:
        return None
    header = _aligned(table, rows[index], below[:20])
    start, columns = _class_run(header)
    if start == 0 or len(columns) < _FEWEST_CLASSES or not _is_ordered(columns[:4]):
        return None
    if _class_run(below[0])[0] == start and (ranges := _as_ranges(columns, _class_run(below[0])[1])):
        columns, below = ranges, below[1:]
    # A column of units, or an empty one, may stand between the classes and their counts.
    side = next((at for at in range(start - 1, -1, -1) if any(class_label(r.cell(at)) for r in below[:4])), None)
    if side is None:
        return None
    first = next(at for at, row in enumerate(below) if class_label(row.cell(side)))
    end = next((at for at in range(first, len(below)) if not class_label(below[at].cell(side))), len(below))
    body, rest = below[first:end], below[end:]
    if len(body) > MAX_CLASSES or len(columns) > MAX_CLASSES:
        raise InputError(f"{table.source}: more than the limit of {MAX_CLASSES} classes.")
    labels = [label for row in body if (label := class_label(row.cell(side)))]
    labels = (side and _as_ranges([class_label(row.cell(side - 1)) for row in body], labels)) or labels
    # If the first class is misspelt or missing, these labels are its counts.
    has_classes_before = side > 0 and all(class_label(row.cell(side - 1)) for row in body[:2])
    if has_classes_before and (re.match(r"\W*[0-9]", header.cell(side)) or not _is_ordered(labels)):
        raise not_a_class(table.place(header), header.cell(side))
    span = range(start, start + len(columns))
    table = replace(table, header=header, rows=tuple(body))
    _refuse_strays(table, span, [*below[:first], *rest[:1]])
    _refuse_mixed_marks(table)
    counts = np.array([[count_in(table, row, column) for column in span] for row in body])
    around = [header, *reversed(rows[:index]), *below[:first], *(Row(0, row.cells[:start]) for row in body), *rest[:3]]
    words = [cell for row in around for cell in row.cells if re.search(r"[^\W\d]", cell)]
    if table.separator == SPACES:
        words = [" ".join(row.cells) for row in around]
    warnings = [*table.warnings, *_wrong_totals(table, span, rest, counts)]
    if more := [row for row in rest if class_label(row.cell(side)) and is_number(row.cell(start))]:
        warnings.append(f"{table.place(more[0])}: the numbers from here on are not read. Keep one diagram to a sheet.")
    return Grid(table.source, labels, columns, counts, words, warnings)


def _refuse_strays(table: Table, span: range, neighbours: Sequence[Row]) -> None:
    """Refuse counts that a slip of the pen would leave out, or put in the wrong class."""
    assert table.header
    after = table.header.cell(span.stop)
    if re.match(r"\W*[0-9]", after) or (class_label(table.header.cell(span.stop + 1)) and not _TOTAL.match(after)):
        raise not_a_class(table.place(table.header), after)
    widest = max(len(row.cells) for row in table.rows)
    for row in table.rows:
        if table.separator == SPACES and len(row.cells) < max(min(widest, span.stop + 1), span.stop):
            raise InputError(f"{table.place(row)}: a count is missing. Between spaces, write 0 for an empty class.")
        if not after and is_number(row.cell(span.stop)):
            total = sum(count_in(table, row, column) for column in span)
            if abs(table.number(row, span.stop) - total) > _TOTALS_TOLERANCE * total + 0.5 * (total > 1):
                raise InputError(f"{table.place(row)}: there are more counts than classes.")
    for row in neighbours:
        label = " ".join(row.cells[: span.start]).strip()
        numbers = [column for column in span if is_number(row.cell(column))]
        if numbers and re.search("[0-9]", label) and not re.search(r"[^\W\d]{3}.*[^\W\d]|T0|m0", label):
            raise not_a_class(table.place(row), label)


def _refuse_mixed_marks(table: Table) -> None:
    """Beside both 2.158,8 and 865.6, as in a sheet where some numbers are text, 1.186 could be either."""
    cells = [(row, cell) for row in table.rows for cell in row.cells]
    if table.decimal_mark != "," and any(re.search(r"\.[0-9]{3},[0-9]", cell) for _, cell in cells):
        for row, cell in cells:
            if re.fullmatch(r"[1-9][0-9]{0,2}\.[0-9]{3}", cell):
                raise InputError(f"{table.place(row)}: the point in {cell} could mark thousands or decimals.")


def _wrong_totals(table: Table, span: range, rest: Sequence[Row], counts: Array) -> list[str]:
    assert table.header
    stated = []
    if _TOTAL.fullmatch(table.header.cell(span.stop)):
        stated += [(row, span.stop, total) for row, total in zip(table.rows, counts.sum(axis=1), strict=True)]
    if rest and _TOTAL.fullmatch("".join(rest[0].cells[: span.start])):
        stated += [(rest[0], column, total) for column, total in zip(span, counts.sum(axis=0), strict=True)]
    for row, column, total in stated:
        if is_number(row.cell(column)):
            slack = _TOTALS_TOLERANCE * total + 1e-4 * counts.sum() + 0.5 * (counts.sum() > 50)
            if abs(table.number(row, column) - total) > slack:
                return [f"{table.place(row)}: the total is {row.cell(column)}, but its counts add up to {total:g}."]
    return []


def find_matrix(table: Table) -> Grid | None:
    """Return the first diagram in a table that has no header set apart. Its classes may also stand under it."""
    for rows in (table.rows, table.rows[::-1]):
        for index, row in enumerate(rows[:_ROWS_SEARCHED]):
            if grid := _matrix_under(table, rows, index):
                return grid
            if not row.is_comment and sum(map(is_number, row.cells)) > _FEWEST_CLASSES + 2:
                break
    return None
