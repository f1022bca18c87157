"""What a plot or a table shows, apart from how it is drawn. The window and the reports both draw these."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from shiproute.base.units import Array

Ink = int | Literal["text", "muted", "accent", "damage", "danger"]
"""A number picks one of the colours that tell series apart."""


class Scale(Enum):
    """On a TIME axis, values are seconds since 1970 in UTC."""

    LINEAR = auto()
    LOG = auto()
    TIME = auto()


class Style(Enum):
    """STEPS has one more x than y: the edges of a histogram's bins."""

    LINE = auto()
    DASHED = auto()
    POINTS = auto()
    LINE_AND_POINTS = auto()
    RINGS = auto()
    BARS = auto()
    STEPS = auto()
    BAND = auto()


@dataclass(frozen=True)
class Axis:
    """An end that is None follows the data. `names` letter the values 0, 1, 2 and so on.

    `ticks`, as values with their lettering, take the place of round ones.
    """

    label: str
    scale: Scale = Scale.LINEAR
    low: float | None = None
    high: float | None = None
    names: Sequence[str] = ()
    ticks: Sequence[tuple[float, str]] = ()


@dataclass(frozen=True, eq=False, init=False)
class Series:
    """`low` and `high` are a BAND's edges, or whiskers in any other style. BARS stand side by side.

    NaN breaks a line. A series with no name stays out of the legend.
    """

    name: str
    x: Array
    y: Array
    style: Style
    ink: Ink
    low: Array | None
    high: Array | None

    def __init__(
        self,
        name: str,
        x: ArrayLike,
        y: ArrayLike,
        style: Style = Style.LINE,
        ink: Ink = 0,
        low: ArrayLike | None = None,
        high: ArrayLike | None = None,
    ) -> None:
        for key, values in {"x": x, "y": y, "low": low, "high": high}.items():
            object.__setattr__(self, key, None if values is None else np.atleast_1d(np.asarray(values, dtype=float)))
        for key, value in {"name": name, "style": style, "ink": ink}.items():
            object.__setattr__(self, key, value)


class Mark(NamedTuple):
    """A dashed line right across the plot, at a value of one axis."""

    name: str
    axis: Literal["x", "y"]
    value: float
    ink: Ink = "text"


class Cells(NamedTuple):
    """A heat map. `values` are by x and y; those that are not above 0 stay empty."""

    label: str
    x_edges: Array
    y_edges: Array
    values: Array
    log: bool = False


@dataclass(frozen=True, eq=False)
class Figure:
    x: Axis
    y: Axis
    series: Sequence[Series] = ()
    marks: Sequence[Mark] = ()
    cells: Cells | None = None
    title: str = ""


class TextRows(NamedTuple):
    """A table as people read it. The first `text_columns` are words, and the rest figures."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    text_columns: int = 1
