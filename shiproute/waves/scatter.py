"""Scatter diagrams: how often each class of wave height and period occurs."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from shiproute.base.errors import InputError, require_one_of, require_within
from shiproute.base.files import resource_path
from shiproute.base.units import Array
from shiproute.waves.period_kinds import PeriodKind, convert_period_s

MAX_CLASSES = 200
MAX_HS_M = 64.0
MAX_PERIOD_S = 60.0
STANDARD_NAMES = {"rec34-rev1": "IACS Rec. 34 rev. 1", "rec34-rev2": "IACS Rec. 34 rev. 2", "worldwide": "World-wide"}


@dataclass(frozen=True, init=False)
class ScatterDiagram:
    """`hs_m` and `period_s` are the middles of the classes, rising. `counts` has a row for each Hs, on any scale."""

    name: str
    hs_m: tuple[float, ...]
    period_s: tuple[float, ...]
    counts: tuple[tuple[float, ...], ...]
    period_kind: PeriodKind
    warnings: tuple[str, ...]

    def __init__(
        self,
        name: str,
        hs_m: ArrayLike,
        period_s: ArrayLike,
        counts: ArrayLike,
        period_kind: str = PeriodKind.ZERO_CROSSING,
        warnings: Sequence[str] = (),
    ) -> None:
        if not name.strip():
            raise InputError("a scatter diagram needs a name.")
        heights, periods = _classes("Hs", hs_m, MAX_HS_M), _classes("the period", period_s, MAX_PERIOD_S)
        try:
            table = np.asarray(counts, dtype=float)
        except ValueError:
            raise InputError("the rows of counts are not all of one length.") from None
        if table.shape != (len(heights), len(periods)):
            raise InputError(f"the counts must be {len(heights)} rows of {len(periods)}, a row for each Hs.")
        if not (np.all((table >= 0) & (table < 1e100)) and table.sum() > 1e-100):
            raise InputError("no count may be negative, and at least one must be above 0.")
        kind = require_one_of("the kind of period", period_kind, PeriodKind)
        values = (name, heights, periods, tuple(map(tuple, table.tolist())), kind, tuple(warnings))
        for key, value in zip(self.__dataclass_fields__, values, strict=True):
            object.__setattr__(self, key, value)

    @property
    def probability(self) -> Array:
        """By Hs and period, adding up to 1."""
        counts = np.array(self.counts)
        return counts / counts.sum()

    @property
    def hs_edges_m(self) -> Array:
        return class_edges(self.hs_m)

    @property
    def period_edges_s(self) -> Array:
        return class_edges(self.period_s)

    @property
    def mean_hs_m(self) -> float:
        return float(self.probability.sum(axis=1) @ self.hs_m)

    def regridded(self, hs_edges_m: Array, period_edges_s: Array, kind: PeriodKind) -> Array:
        """Return the probability in other classes, each of its own being spread evenly. The outer ones are open."""
        own_edges_s = convert_period_s(self.period_edges_s, self.period_kind, kind)
        return _overlap(self.hs_edges_m, hs_edges_m).T @ self.probability @ _overlap(own_edges_s, period_edges_s)


def _classes(what: str, middles: ArrayLike, limit: float) -> tuple[float, ...]:
    values = np.asarray(middles, dtype=float).ravel()
    require_within(f"the number of classes of {what}", len(values), 1, MAX_CLASSES)
    for value in values:
        require_within(f"a class of {what}", value, 0.01, limit)
    if np.any(np.diff(values) < 1e-6):
        raise InputError(f"the classes of {what} must rise.")
    return tuple(values.tolist())


def class_edges(middles: Sequence[float]) -> Array:
    """Return the edges of classes, halfway between their middles. A class alone is 1 wide."""
    values = np.array(middles)
    steps = np.diff(values) if len(values) > 1 else np.ones(1)
    return np.concatenate([[max(values[0] - steps[0] / 2, 0)], values + np.append(np.diff(values), steps[-1]) / 2])


def _overlap(old_edges: Array, new_edges: Array) -> Array:
    below = np.clip((new_edges[1:-1] - old_edges[:-1, None]) / np.diff(old_edges)[:, None], 0, 1)
    return np.diff(below, prepend=0, append=1)


def mixed_diagram(name: str, parts: Sequence[tuple[ScatterDiagram, float]]) -> ScatterDiagram:
    """Return the diagram of a ship that spends these shares of its time in these areas, in classes of 1 m by 1 s."""
    kinds = {diagram.period_kind for diagram, _ in parts}
    kind = kinds.pop() if len(kinds) == 1 else PeriodKind.ZERO_CROSSING
    highest_m = min(max(diagram.hs_edges_m[-1] for diagram, _ in parts), MAX_HS_M)
    ends_s = [float(convert_period_s(each.period_edges_s[-1], each.period_kind, kind)) for each, _ in parts]
    longest_s = min(max(ends_s), MAX_PERIOD_S)
    hs_edges_m, edges_s = (np.arange(np.ceil(end) + 1, dtype=float) for end in (highest_m, longest_s))
    counts = np.sum([share * diagram.regridded(hs_edges_m, edges_s, kind) for diagram, share in parts], axis=0)
    return ScatterDiagram(name, hs_edges_m[1:] - 0.5, edges_s[1:] - 0.5, 1e5 * counts / counts.sum(), kind)


def standard_key(name: str) -> str | None:
    """Return the key of the standard diagram that has this key or name, whatever its case and punctuation."""
    wanted = "".join(filter(str.isalnum, name.casefold())).removeprefix("iacs")
    return next((key for key in STANDARD_NAMES if key.replace("-", "") == wanted), None)


@lru_cache(maxsize=8)
def standard_diagram(name: str) -> ScatterDiagram:
    """Return "rec34-rev1" or "rec34-rev2", the North Atlantic of IACS Recommendation 34, or "worldwide"."""
    if (key := standard_key(name)) is None:
        raise InputError(f'"{name[:60]}" is none of the standard scatter diagrams: {", ".join(STANDARD_NAMES)}.')
    table = tomllib.loads(resource_path("scatter_diagrams.toml").read_text(encoding="utf-8"))[key]
    rows = table["rows"]
    period_s = np.arange(min(first for first, _ in rows), max(first + len(row) for first, row in rows))
    counts = np.zeros((len(rows), len(period_s)))
    for target, (first_s, row) in zip(counts, rows, strict=True):
        target[round(first_s - period_s[0]) :][: len(row)] = row
    hs_m = table["first_hs_m"] + np.arange(len(rows))
    return ScatterDiagram(table["name"], hs_m, period_s, counts / (table["per"] / 1e5), table["period"])
