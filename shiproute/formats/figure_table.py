"""The numbers behind a figure."""

import math

import numpy as np

from shiproute.base.figure import Axis, Figure, Scale, Style
from shiproute.base.figure_layout import value_text


def figure_rows(figure: Figure) -> tuple[list[str], list[list[str | float]]]:
    """Return a header, and a row for each point and each filled cell. A bin is given by its middle."""
    header = ["Series", figure.x.label, figure.y.label, "Low", "High", *([figure.cells.label] if figure.cells else [])]
    rows: list[list[str | float]] = []
    for series in figure.series:
        x = _middles(series.x) if series.style is Style.STEPS else series.x
        ends = (np.full(len(x), np.nan) if end is None else end for end in (series.low, series.high))
        for at, *values in zip(x, series.y, *ends, strict=True):
            rows.append([series.name, _cell(figure.x, at), *(_cell(figure.y, value) for value in values)])
    if cells := figure.cells:
        x, y = _middles(cells.x_edges), _middles(cells.y_edges)
        for column, row in zip(*np.nonzero(cells.values > 0), strict=True):
            rows.append(["", float(x[column]), float(y[row]), "", "", float(cells.values[column, row])])
    return header, [row + [""] * (len(header) - len(row)) for row in rows]


def _middles(edges: np.ndarray) -> np.ndarray:
    return (edges[:-1] + edges[1:]) / 2


def _cell(axis: Axis, value: float) -> str | float:
    if not math.isfinite(value):
        return ""
    return value_text(axis, value) if axis.names or axis.scale is Scale.TIME else float(value)
