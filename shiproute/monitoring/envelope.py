"""The lowest and highest of a record in each column of a plot, so that no peak is lost however far one zooms out."""

from dataclasses import dataclass

import numpy as np

from shiproute.base.units import Array


@dataclass(frozen=True, eq=False)
class Envelope:
    """The extremes of consecutive spans of time. Samples are spans that end where they start."""

    start_s: Array
    end_s: Array
    low: Array
    high: Array

    def in_columns(self, first_s: float, last_s: float, columns: int) -> tuple[Array, Array]:
        """Return the lowest and the highest value in each of so many equal times; NaN where there is none."""
        edges_s = np.linspace(first_s, last_s, columns + 1)
        firsts, stops = np.searchsorted(self.end_s, edges_s[:-1]), np.searchsorted(self.start_s, edges_s[1:])
        filled = stops > firsts
        extremes = np.full((2, columns), np.nan)
        if filled.any():
            firsts, lasts = firsts[filled], stops[filled] - 1
            for row, values, extreme in ((0, self.low, np.fmin), (1, self.high, np.fmax)):
                # A span that lies across an edge belongs to both columns, and reduceat gives it only to the later.
                extremes[row, filled] = extreme(extreme.reduceat(values[: lasts[-1] + 1], firsts), values[lasts])
        return extremes[0], extremes[1]
