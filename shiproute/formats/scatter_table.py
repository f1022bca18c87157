"""Reading and writing scatter diagrams. docs/long-term-loads.md lists what is understood."""

import re
from pathlib import Path

import numpy as np

from shiproute.base.errors import InputError, require_one_of
from shiproute.base.units import GRAVITY_MS2, Array
from shiproute.formats.scatter_classes import ClassLabel, class_middles, is_plain
from shiproute.formats.scatter_grid import Grid, find_matrix
from shiproute.formats.scatter_list import find_list
from shiproute.formats.sea_log_titles import period_kind_of
from shiproute.formats.table import Table, title_words, write_table
from shiproute.formats.text import clean_name
from shiproute.formats.titled_tables import glance_at_tables, read_bare_tables
from shiproute.formats.workbook import sheet_name
from shiproute.waves.period_kinds import PeriodKind
from shiproute.waves.scatter import STANDARD_NAMES, ScatterDiagram, standard_diagram

PERIOD_NOT_NAMED = "the period is not named, and is taken as Tz. If it is not, write Tp, T01 or T0m1 in the corner."

_HEIGHT = re.compile(r"(?i)(?<![a-z])(h_?s|hm[0o]|swh|hsig|h1/3)(?![a-z])|height|höhe|hauteur")
_PERIOD = re.compile(r"(?i)(?<![a-z])t_?([zpe]|m?-?[012]|0m1)(?![a-z])|period")
_LIMITS = re.compile(r"(?i)\b(lower|upper)[ _](?:class[ _]|bin[ _])?(?:limit|bound|edge)")
_METRES_PER_UNIT = {"ft": 0.3048, "feet": 0.3048, "cm": 0.01}
# Waves break at a steepness of 1/7, and whole sea states stay under 1/10. Coarse classes need room above that.
_STEEPEST = 0.2
_MOST_TOO_STEEP = 0.1


def _find_grid(table: Table) -> Grid | None:
    return find_list(table) or find_matrix(table)


def _metres_per_unit(grid: Grid) -> float:
    words = title_words(" ".join(grid.words))
    return next((_METRES_PER_UNIT[word] for word in words if word in _METRES_PER_UNIT), 1.0)


def _rising(labels: list[ClassLabel]) -> tuple[list[ClassLabel], list[int]]:
    order = sorted(range(len(labels)), key=lambda index: labels[index].place)
    return [labels[index] for index in order], order


def _too_steep(hs_m: Array, period_s: Array, counts: Array) -> float:
    return float(counts[2 * np.pi * hs_m[:, None] > _STEEPEST * GRAVITY_MS2 * period_s**2].sum() / counts.sum())


def _rows_are_hs(grid: Grid, metres: float) -> bool:
    """A corner that says Hs/Tz is written either way round, but waves cannot be steeper than they can."""
    rows, columns = (np.array([label.place for label in labels]) for labels in (grid.rows, grid.columns))
    steep = _too_steep(metres * rows, columns, grid.counts), _too_steep(metres * columns, rows, grid.counts.T)
    possible = [way for way, share in zip((True, False), steep, strict=True) if share <= _MOST_TOO_STEEP]
    if grid.rows_are_hs is not None:
        possible = [way for way in possible if way is grid.rows_are_hs]
    if not possible:
        raise InputError("these cannot be classes of Hs in metres and of period in seconds: the waves would break.")
    if len(possible) == 1:
        return possible[0]
    corner = grid.words[0] if grid.words else ""
    height, period = _HEIGHT.search(corner), _PERIOD.search(corner)
    if not (height and period):
        raise InputError("either side could be Hs. Write Hs\\Tz in the corner if the rows are, or else Tz\\Hs.")
    return height.start() < period.start()


def _plain_is(grid: Grid, heights: list[ClassLabel], periods: list[ClassLabel], warnings: list[str]) -> tuple[str, str]:
    """Return what a plain number stands for among the heights and among the periods."""
    if stated := _LIMITS.search(" ".join(grid.words)):
        return stated[1].lower(), stated[1].lower()
    places = [label.place for label in heights]
    if is_plain(heights) and places[0] == 0:
        step_s = periods[1].place - periods[0].place if len(periods) > 1 else 0
        on_limits = step_s > 0 and abs(periods[0].place / step_s - round(periods[0].place / step_s)) < 1e-6
        which = "Hs and the period" if on_limits and is_plain(periods) else "Hs"
        warnings.append(f"{grid.source}: Hs starts at 0, so the classes of {which} are taken by their lower limits.")
        return "lower", "lower" if on_limits else "middle"
    if (
        is_plain(heights)
        and places[1:2] == [2 * places[0]]
        and not re.search("(?i)middle|cent|mid", " ".join(grid.words))
    ):
        warnings.append(
            f"{grid.source}: Hs of {places[0]:g}, {places[1]:g} and so on are taken as the middles of their classes. "
            "If they are upper limits, write the classes as ranges, such as 0-1."
        )
    return "middle", "lower" if is_plain(periods) and periods[0].place == 0 else "middle"


def _period_kind(grid: Grid, file_name: str, diagram: ScatterDiagram) -> PeriodKind | None:
    for text in (*grid.words, grid.source, file_name):
        if _PERIOD.search(text) and (kind := period_kind_of(_HEIGHT.sub(" ", text[:300]))):
            return kind
    # A copy of a standard table need not say.
    own = diagram.probability[diagram.probability > 0]
    for standard in map(standard_diagram, STANDARD_NAMES):
        theirs = standard.probability[standard.probability > 0]
        if own.shape == theirs.shape and np.allclose(own, theirs, rtol=1e-6, atol=0):
            start_s = [each.period_s[int(each.probability.any(axis=0).argmax())] for each in (diagram, standard)]
            return standard.period_kind if start_s[0] == start_s[1] else None
    return None


def _diagram(grid: Grid, path: Path, name: str, kind: PeriodKind | None) -> ScatterDiagram:
    warnings = list(grid.warnings)
    metres = _metres_per_unit(grid)
    try:
        if not grid.counts.any():
            raise InputError("all the counts are 0.")
        rows_are_hs = _rows_are_hs(grid, metres)
        (heights, by_hs), (periods, by_period) = map(_rising, (grid.rows, grid.columns)[:: 1 if rows_are_hs else -1])
        counts = (grid.counts if rows_are_hs else grid.counts.T)[np.ix_(by_hs, by_period)]
        hs_is, period_is = _plain_is(grid, heights, periods, warnings)
        hs_m, period_s = metres * class_middles(heights, hs_is), class_middles(periods, period_is)
        kind = kind or _period_kind(grid, path.stem, ScatterDiagram(name, hs_m, period_s, counts))
    except InputError as error:
        raise InputError(f"{grid.source}: {error}") from error
    if kind is None:
        warnings.append(f"{grid.source}: {PERIOD_NOT_NAMED}")
    return ScatterDiagram(name, hs_m, period_s, counts, kind or PeriodKind.ZERO_CROSSING, warnings)


def read_scatters(path: str | Path, period_kind: str | None = None) -> tuple[ScatterDiagram, ...]:
    """Return the diagram in a text file, or one for each sheet of an xlsx workbook that holds one.

    `period_kind` is "Tz", "Tp", "T01" or "T0m1", and overrules what the file says.
    """
    path = Path(path)
    kind = require_one_of("the kind of period", period_kind, PeriodKind) if period_kind else None
    found = [(table, grid) for table in read_bare_tables(path) if (grid := _find_grid(table))]
    if len(found) > 1:
        found = [(table, grid) for table, grid in found if _speaks_of_waves(table)] or found
    if not found:
        raise InputError(
            f"{path.name}: no scatter diagram is found. It needs classes of Hs down one side and of the period along "
            "the top, or the reverse, with the counts between; or three columns titled Hs, Tz and count."
        )
    stem = clean_name(path.stem)[:60] or "Scatter diagram"
    return tuple(
        _diagram(grid, path, f"{stem}, {sheet_name(table)}" if len(found) > 1 else stem, kind) for table, grid in found
    )


def read_scatter(path: str | Path, period_kind: str | None = None) -> ScatterDiagram:
    """Return the one scatter diagram in a text file or an xlsx workbook."""
    first, *others = read_scatters(path, period_kind)
    if others:
        raise InputError(f"{Path(path).name}: {len(others) + 1} sheets hold a scatter diagram. Save each on its own.")
    return first


def _speaks_of_waves(table: Table) -> bool:
    text = " ".join([table.source, *(cell[:200] for row in table.rows[:70] for cell in row.cells[:6])])
    return bool(_HEIGHT.search(text) or "scatter" in text.lower()) and not re.search(r"(?i)\braos?\b|rad/s", text)


def looks_like_scatter(path: Path) -> bool:
    """Return whether this is a scatter diagram. It is quick, and never raises."""
    for table in glance_at_tables(path):
        try:
            if grid := _find_grid(table):
                total = grid.counts.sum()
                is_whole = total > 0 and abs(np.log10(total) - round(np.log10(total))) < 0.002
                if _speaks_of_waves(table) or (is_whole and (grid.counts == 0).mean() > 0.1):
                    return max(label.place for label in grid.rows + grid.columns) * _metres_per_unit(grid) < 100
        except InputError:  # The reader will say what is wrong.
            return _speaks_of_waves(table) and len(table.rows) < 2 * len(table.rows[-1].cells) + 100
    return False


def write_scatter(path: str | Path, diagram: ScatterDiagram) -> None:
    """Write a diagram as CSV, with a row for each Hs."""
    corner = f"Hs (m) \\ {diagram.period_kind.symbol} (s) by class middles"
    rows = ([hs_m, *counts] for hs_m, counts in zip(diagram.hs_m, diagram.counts, strict=True))
    write_table(path, [corner, *map(repr, diagram.period_s)], rows)
