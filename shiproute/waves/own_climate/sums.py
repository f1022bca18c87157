"""The first pass: sums for each node and calendar month, whose size does not grow with the data."""

from typing import NamedTuple

import numpy as np

from shiproute.base.units import Array
from shiproute.waves.node_grid import NodeGrid
from shiproute.waves.own_climate.hindcast import Chunk

MOST_HS_M = 30.0
# Models go down to nothing beside ice and land, where a logarithm would count millimetres as weather.
LEAST_HS_M = 0.05
_PERIODS_S = 0.5, 40.0


class Sums(NamedTuple):
    """Each field counts for the days that it stands for. `year` runs from the middle of the data."""

    days: Array
    hs: Array
    hs2: Array
    hs3: Array
    ln_hs: Array
    impossible_days: Array
    tz_days: Array
    tz: Array
    direction_days: Array
    east: Array
    north: Array
    year: Array
    year2: Array
    year_ln_hs: Array


def no_sums(*shape: int) -> Array:
    """Return zeros whose first axis unpacks into `Sums`."""
    return np.zeros((len(Sums._fields), *shape))


def is_sea(hs_m: Array) -> np.ndarray:
    """Return where there are waves. Some files mark land and ice with zero, or with a huge number."""
    return (hs_m > 0) & (hs_m <= MOST_HS_M)


def chunk_sums(grid: NodeGrid, middle_year: float, chunk: Chunk) -> Array:
    """Return (sum, row, column) for one chunk, reading a field at a time."""
    stack = no_sums(grid.rows, grid.columns)
    sums = Sums(*stack)
    for quantity, series in chunk.series.items():
        for field in series.fields(range(len(series.times))):
            if quantity == "hs_m":
                known = is_sea(field)
                hs_m = np.where(known, field, 0)
                sums.days[:] += known
                sums.hs[:] += hs_m
                sums.hs2[:] += hs_m * hs_m
                sums.hs3[:] += hs_m * hs_m * hs_m
                sums.ln_hs[:] += known * np.log(np.maximum(hs_m, LEAST_HS_M))
                sums.impossible_days[:] += (field > MOST_HS_M) & (field < 9000)
            elif quantity == "tz_s":
                known = (field >= _PERIODS_S[0]) & (field <= _PERIODS_S[1])
                sums.tz_days[:] += known
                sums.tz[:] += np.where(known, field, 0)
            else:
                known = np.abs(field) <= 720
                angle = np.radians(np.where(known, field, 0))
                sums.direction_days[:] += known
                sums.east[:] += np.sin(angle)
                sums.north[:] += known * np.cos(angle)
    year = chunk.middle_year - middle_year
    sums.year[:], sums.year2[:], sums.year_ln_hs[:] = year * sums.days, year**2 * sums.days, year * sums.ln_hs
    stack *= chunk.step_h / 24
    return stack
