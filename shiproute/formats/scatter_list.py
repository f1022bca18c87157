"""Finding the counts of a scatter diagram that is laid out as a list, with a row for each class."""

import re
from collections.abc import Sequence

import numpy as np

from shiproute.base.errors import InputError
from shiproute.formats.cells import Row
from shiproute.formats.scatter_classes import ClassLabel, class_label, not_a_class
from shiproute.formats.scatter_grid import Grid, count_in
from shiproute.formats.sea_log_titles import meaning_of
from shiproute.formats.table import Table, title_words
from shiproute.formats.titled_tables import is_missing, is_summary, refuse_shifted, with_titles
from shiproute.waves.scatter import MAX_CLASSES

_COUNT = re.compile(r"counts?|n|number|occurrences?|probability|prob|p|frequency|freq|share|percent|hours|weight")
_LIMIT = re.compile(
    r"(?i)(?<![a-z])(?:(?P<low>from|min|lower|low|lo)|to|max|upper|high|hi)(?:[ _](?:limit|bound|edge))?(?![a-z])"
)
Columns = dict[str, int]
"""Where a quantity stands: as its "class", or as that class's "low" and "high" limits."""


def _columns(titles: Sequence[str]) -> dict[str, Columns]:
    roles: dict[str, Columns] = {}
    for column, title in enumerate(titles):
        limit, meaning = _LIMIT.search(title[:150]), meaning_of(_LIMIT.sub(" ", title[:150]))
        is_count = title.strip() == "%" or (not meaning and any(map(_COUNT.fullmatch, title_words(title))))
        part = "class" if is_count or not limit else "low" if limit["low"] else "high"
        roles.setdefault("count" if is_count else meaning.role if meaning else "", {}).setdefault(part, column)
    return roles if {"height", "period", "count"} <= set(roles) and not {"time", "date"} & set(roles) else {}


def _label(table: Table, row: Row, columns: Columns) -> ClassLabel:
    def read(column: int) -> ClassLabel:
        if not (label := class_label(row.cell(column))):
            raise not_a_class(table.place(row), row.cell(column))
        return label

    if "class" in columns:
        return read(columns["class"])
    given = {part: at for part, at in columns.items() if not is_missing(row.cell(at)) and "inf" not in row.cell(at)}
    limits = {part: round(read(at).place, 5) for part, at in (given or columns).items()}
    return ClassLabel(limits.get("low"), limits.get("high"))


def _axis(table: Table, rows: Sequence[Row], columns: Columns) -> tuple[list[ClassLabel], list[int]]:
    """Return the classes in order, and each row's place among them."""
    spellings = [tuple(row.cell(column) for column in columns.values()) for row in rows]
    first_rows = dict(zip(spellings[::-1], rows[::-1], strict=True))
    found = {cells: _label(table, first_rows[cells], columns) for cells in dict.fromkeys(spellings)}
    labels = sorted(set(found.values()), key=lambda label: label.place)
    if not 0 < len(labels) <= MAX_CLASSES:
        raise InputError(f"{table.source}: {len(labels):,} classes, where 1 to {MAX_CLASSES} are possible.")
    places = {cells: labels.index(label) for cells, label in found.items()}
    return labels, [places[cells] for cells in spellings]


def find_list(bare: Table) -> Grid | None:
    """Return the diagram in a table that has no header set apart. Rows of one class, as of several seasons, add up."""
    table = with_titles(bare, lambda titles: bool(_columns(titles)))
    if not table or not table.header or not (at := _columns(table.header.cells)):
        return None
    rows = [row for row in table.rows if len(row.cells) > 1 and not is_summary(row)]
    refuse_shifted(table, rows)
    (heights, by_hs), (periods, by_period) = (_axis(table, rows, at[role]) for role in ("height", "period"))
    counts = np.zeros((len(heights), len(periods)))
    np.add.at(counts, (by_hs, by_period), [count_in(table, row, at["count"]["class"]) for row in rows])
    titles = [table.title(at[role].get("class", min(at[role].values()))) for role in ("height", "period")]
    words = [_LIMIT.sub(" ", title) for title in titles]
    return Grid(table.source, heights, periods, counts, words, list(table.warnings), rows_are_hs=True)
