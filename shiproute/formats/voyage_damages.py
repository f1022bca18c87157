"""Reading a table of damage per voyage."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from shiproute.base.errors import InputError
from shiproute.formats.cells import Row
from shiproute.formats.numbers import is_number, parse_number
from shiproute.formats.table import Table, title_words
from shiproute.formats.text import quoted
from shiproute.formats.titled_tables import (
    glance_at_tables,
    is_missing,
    is_summary,
    label_key,
    plain_label,
    read_bare_tables,
    refuse_shifted,
    with_titles,
)
from shiproute.formats.voyage_groups import group_names
from shiproute.monitoring.voyage_damages import VoyageDamage, VoyageDamages

MAX_VOYAGES = 100_000

_OTHER_TITLES = {
    "group": "group voyagegroup grp class category stratum gruppe",
    "name": "name voyage voyagename voyageno voyagenumber voyageid trip crossing id no",
    "date": "date enddate arrival arrivaldate end startdate departure departuredate start time datum",
}
_NOT_A_VOYAGES_DAMAGE = {"cumulative", "cum", "accumulated", "rate", "std", "sd", "cov", "share", "per", "factor"}
_PREDICTED = {"model", "predicted", "expected", "mean"}
_POWER = re.compile(r"(?i)(?<![0-9.])(?:1(?:\.0)?e|10 ?\^ ?|10\*\*|10(?=[⁻⁰¹²³⁴-⁹]))\(?([-+−⁻]?[0-9⁰¹²³⁴-⁹]{1,2})")
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−", "0123456789--")
_TIMES_TEN = re.compile(r" ?[x×*·] ?10(?:\^|(?=[⁻⁰¹²³⁴-⁹]))")
_MAY_BE_A_GROUP = re.compile(r"(?i)average|avg|mean")
# No voyage has a Miner sum as large as this, nor a pseudo damage as small.
_DIVIDE = 1000.0


def _damage_rank(title: str) -> int | None:
    words = set(title_words(title[:100].replace("³", " ")))
    key = "".join(title_words(re.split(r"[(\[]", title[:100])[0]))
    if key in ("pseudodamage", "damage"):
        return int(key == "damage")
    if words & _NOT_A_VOYAGES_DAMAGE and not {"per", "voyage"} <= words:
        return None
    if words & {"pseudo", "pseudodamage", "damage", "miner"}:
        return 3 + 2 * bool(words & _PREDICTED) - ("pseudo" in key)
    return 6 if "measured" in words and not words & {"hs", "stress", "strain", "mpa", "speed", "height"} else None


def _other_column(titles: Sequence[str], role: str) -> int | None:
    keys = ["".join(word for word in title_words(re.split(r"[(\[]", title)[0]) if word != "utc") for title in titles]
    return next((keys.index(name) for name in _OTHER_TITLES[role].split() if name in keys), None)


def _damage_columns(titles: Sequence[str]) -> list[int]:
    ranks = [(rank, column) for column, title in enumerate(titles) if (rank := _damage_rank(title)) is not None]
    return [column for _, column in sorted(ranks)]


def _score(titles: Sequence[str]) -> int:
    ranks = [rank for title in titles if (rank := _damage_rank(title)) is not None]
    others = sum(_other_column(titles, role) is not None for role in _OTHER_TITLES) if len(titles) > 1 else 0
    return bool(ranks) * (1 + (min(ranks, default=9) < 2) + (len(titles) > 1) + others)


def _titled(tables: Sequence[Table], column: str | None = None) -> list[Table]:
    def score(titles: Sequence[str]) -> int:
        return _score(titles) + 10 * bool(column and title_words(column) in map(title_words, titles))

    found = [titled for table in tables if (titled := with_titles(_undivided(table), score))]
    return sorted(found, key=lambda table: -score(_titles(table)))


def _undivided(table: Table) -> Table:
    """A table of one column has no separator: its title may hold spaces, and its numbers decimal commas."""
    rows = [row for row in table.rows if not row.is_comment]
    first = next((index for index, row in enumerate(rows) if is_number(row.cell(0))), 0)
    one_title = first > 0 and len(rows[first - 1].cells) == 1 and _damage_rank(rows[first - 1].cells[0]) is not None
    whole = [Row(row.line, (table.separator.join(row.cells),), row.is_comment) for row in table.rows]
    if (table.separator == " " or (table.separator == "," and one_title)) and first > 0:
        numbers = [row for row in whole if row.line >= rows[first].line and not row.is_comment and not is_summary(row)]
        if all(is_number(row.cells[0]) for row in numbers):
            return replace(table, separator=";", rows=tuple(whole))
    return table


def _titles(table: Table) -> tuple[str, ...]:
    return table.header.cells if table.header else ()


def _first_table(path: Path, column: str | None = None) -> tuple[Table, list[str]]:
    tables = _titled(read_bare_tables(path), column)
    if not tables:
        raise InputError(f"{path.name}: no column is titled {quoted(column) if column else 'pseudo_damage or damage'}.")
    return tables[0], [*tables[0].warnings, *(f"{table.source}: this sheet is not read." for table in tables[1:])]


def damage_columns(path: str | Path) -> tuple[str, ...]:
    """Return the titles of the columns that may hold the damage, the likeliest first."""
    titles = _titles(_first_table(Path(path))[0])
    return tuple(titles[column] for column in _damage_columns(titles))


def _value(table: Table, row: Row, column: int) -> float:
    cell, title = row.cell(column), table.title(column)
    if cell.endswith("%") or _TIMES_TEN.search(cell):
        with table.reading(row):
            value = parse_number(_TIMES_TEN.sub("e", cell).translate(_SUPERSCRIPTS).removesuffix("%"))
    else:
        value = table.number(row, column)
    if "%" in cell + title or "percent" in title_words(title):
        value /= 100
    return value * 10.0 ** int(power[1].translate(_SUPERSCRIPTS)) if (power := _POWER.search(title)) else value


def _is_pseudo(table: Table, column: int, values: Sequence[float], warnings: list[str]) -> bool:
    title = table.title(column)
    is_large, said_pseudo = max(values) > _DIVIDE, "pseudo" in title.lower() or "mpa" in title.lower()
    if said_pseudo and 0 < max(values) <= _DIVIDE:
        warnings.append(f"{table.source}: {quoted(title)} is very small for MPa³. Is a factor such as 1e10 left out?")
    if is_large and not said_pseudo and _damage_rank(title) != 6:
        warnings.append(f"{table.source}: {quoted(title)} is too large for a Miner sum, and is taken as pseudo damage.")
    return said_pseudo or is_large


def _dates(table: Table, column: int | None, warnings: list[str]) -> list[datetime | None]:
    try:
        if column is not None:
            return table.times(column)
    except InputError as error:
        warnings.append(f"{error} The dates are left out.")
    return [None] * len(table.rows)


def _chosen_column(table: Table, wanted: str | None, warnings: list[str]) -> int:
    titles = _titles(table)
    if wanted:
        if (column := table.column(wanted)) is None:
            raise InputError(f"{table.source}: no column is titled {quoted(wanted)}. It has {', '.join(titles[:20])}.")
        return column
    column, *others = _damage_columns(titles)
    if any(title_words(titles[other]) == title_words(titles[column]) for other in others):
        raise InputError(f"{table.source}: two columns are titled {quoted(titles[column])}. Remove or rename one.")
    if alike := [quoted(titles[c]) for c in others if _damage_rank(titles[c]) == _damage_rank(titles[column])]:
        warnings.append(f"{table.source}: the damage is that of {quoted(titles[column])}, not {', '.join(alike[:5])}.")
    return column


def _without_summaries(table: Table, column: int, group: int | None) -> list[Row]:
    """A group may be named "average": then several rows say so, and they are no means of the rows above them."""
    labelled: dict[str, list[bool]] = {}
    run: list[float] = []
    for row in table.rows if group is not None else ():
        value = table.number(row, column) if is_number(row.cell(column)) else math.nan
        if not is_summary(row):
            run.append(value)
        elif _MAY_BE_A_GROUP.match(label := row.cell(group or 0)):
            is_mean = bool(run) and math.isclose(value, sum(run) / len(run), rel_tol=0.01)
            labelled.setdefault(label_key(label), []).append(is_mean)
            run = []
    named = {key for key, are_means in labelled.items() if len(are_means) > 1 and 2 * sum(are_means) < len(are_means)}
    return [row for row in table.rows if not is_summary(row) or label_key(row.cell(group or 0)) in named]


def read_voyage_damages(path: str | Path, column: str | None = None) -> VoyageDamages:
    """Return the voyages in a text file or an xlsx workbook. `column` is the title that the damage stands under."""
    path = Path(path)
    table, warnings = _first_table(path, column)
    chosen, titles = _chosen_column(table, column, warnings), _titles(table)
    group, name, date = (_other_column(titles, role) for role in _OTHER_TITLES)
    rows = _without_summaries(table, chosen, group)
    if len(titles) > 1:  # A lone cell of words is a remark, and one of backticks fences a pasted table.
        rows = [row for row in rows if len(row.cells) > 1 or not re.search(r"[^\W\d]{3} |^```", row.cells[0])]
    refuse_shifted(table, rows)
    if empty := [row for row in rows if is_missing(row.cell(chosen))]:
        warnings.append(f"{table.place(empty[0])}: no damage is given. Rows left out for that: {len(empty):,}.")
    table = replace(table, rows=tuple(row for row in rows if not is_missing(row.cell(chosen))))
    if not 0 < len(table.rows) <= MAX_VOYAGES:
        raise InputError(f"{table.source}: holds {len(table.rows):,} voyages, and must hold 1 to {MAX_VOYAGES:,}.")
    values = [_value(table, row, chosen) for row in table.rows]
    first, last = (sum(map(bool, table.rows[index].cells)) for index in (0, -1))
    if len(values) > 2 and last < first and math.isclose(values[-1], sum(values[:-1]), rel_tol=0.005):
        warnings.append(f"{table.place(table.rows[-1])}: this is the sum of the rows above, and is left out.")
        table, values = replace(table, rows=table.rows[:-1]), values[:-1]
    is_pseudo = _is_pseudo(table, chosen, values, warnings)
    miner = table.column("damage") if not column and _damage_rank(titles[chosen]) == 0 else None
    cells = [] if group is None else [row.cell(group) for row in table.rows]
    groups = group_names(cells, table.source, warnings) if cells else [""] * len(values)
    voyages = []
    for row, value, group_text, day in zip(table.rows, values, groups, _dates(table, date, warnings), strict=True):
        damage = None if miner is None or is_missing(row.cell(miner)) else _value(table, row, miner)
        name_text = "" if name is None else plain_label(row.cell(name))
        with table.reading(row):
            pseudo_damage, damage = (value, damage) if is_pseudo else (None, value)
            voyages.append(VoyageDamage(pseudo_damage, damage, group_text, name_text, day))
    return VoyageDamages(tuple(voyages), path.name, titles[chosen], tuple(warnings))


def looks_like_voyage_damages(path: Path) -> bool:
    """Return whether this is a table of damage per voyage. It is quick, and never raises."""
    for table in _titled(glance_at_tables(path)):
        titles = _titles(table)
        if not (columns := _damage_columns(titles)) or any(
            title_words(t)[:1] in (("lat",), ("latitude",)) for t in titles
        ):
            continue
        cells = [cell for row in table.rows[:50] if is_number(cell := row.cell(columns[0]))]
        if _damage_rank(titles[columns[0]]) != 6:
            return bool(cells) or any(row.cell(columns[0])[:1].isdecimal() for row in table.rows[:50])
        if cells and all(
            float(cell.replace(",", ".").translate(_SUPERSCRIPTS).replace("–", "-")) > 1e6 for cell in cells
        ):
            return True
    return False
