"""The second pass: how departures from the seasonal climate correlate in space and time, area by area."""

from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

from shiproute.base.units import Array, IntArray
from shiproute.waves.atlas_own import BOUNDS
from shiproute.waves.fitting import fit_gaussian_scale, fit_life_and_drift
from shiproute.waves.node_grid import NodeGrid
from shiproute.waves.own_climate.hindcast import HOUR, Chunk, days_of_year
from shiproute.waves.own_climate.seasonal import LEVEL_DAYS
from shiproute.waves.own_climate.sums import LEAST_HS_M, is_sea
from shiproute.waves.seasons import harmonics

LIFE_DAYS = 180
"""The life shows only as a small loss of correlation along the storms' path, so it needs more data."""
_KM_PER_DEG = 111.2
_NODE_DEG, _AREA_DEG, _REACH_KM, _SLOT_H = 1.5, 12.0, 300.0, 6
_MOST_LAT_DEG = 80.0
_LONGEST_LIFE_H = 240.0
# Steps of about `_REACH_KM` east and north, and hours. They reach far enough to follow a storm for a day.
_LAGS = np.array(
    [(east, north, 0) for east, north in ((1, 0), (0, 1), (1, 1), (-1, 1), (2, 0), (0, 2))]
    + [(east, north, 12) for east, north in product(range(-3, 4), range(-2, 3)) if abs(east) + abs(north) <= 3]
    + [(east, north, 24) for east, north in product(range(-4, 5, 2), (-2, 0, 2))]
    + [(east, north, 24) for east, north in ((1, 0), (-1, 0), (0, 1), (0, -1), (3, 0), (-3, 0))]
)
_MOST_STEPS = np.abs(_LAGS).max(axis=0).tolist()
# Pairs, Σ z₁z₂, Σ z₁², Σ z₂², and the pairs' distances east and north.
_SUMS = 6


@dataclass(frozen=True)
class Areas:
    """A thinned grid cut into areas of about 12°. The edges are indexes of its rows and columns."""

    strides: tuple[int, int]
    grid: NodeGrid
    wraps: bool
    row_edges: IntArray
    column_edges: IntArray

    @classmethod
    def of(cls, full: NodeGrid) -> "Areas":
        strides = max(1, round(_NODE_DEG / full.lat_step_deg)), max(1, round(_NODE_DEG / full.lon_step_deg))
        grid = full.thinned(*strides)

        def edges(nodes: int, step_deg: float) -> IntArray:
            count = min(nodes, max(1, round(nodes * step_deg / _AREA_DEG)))
            return np.linspace(0, nodes, count + 1).round().astype(int)

        return cls(
            strides, grid, full.wraps, edges(grid.rows, grid.lat_step_deg), edges(grid.columns, grid.lon_step_deg)
        )

    def thin(self, values: Array) -> Array:
        return values[:: self.strides[0], :: self.strides[1]]

    def no_sums(self) -> Array:
        return np.zeros((len(self.row_edges) - 1, len(self.column_edges) - 1, _SUMS, len(_LAGS)))


def chunk_products(areas: Areas, height: Array, ln_std: Array, middle_year: float, chunk: Chunk) -> Array:
    """Return (area row, area column, sum, lag), given the thinned grid's seasonal climate."""
    scores, known = _scores(areas, height, ln_std, middle_year, chunk)
    grid, sums = areas.grid, areas.no_sums()
    for band, (south, north) in enumerate(pairwise(areas.row_edges)):
        row_km = grid.lat_step_deg * _KM_PER_DEG
        column_km = grid.lon_step_deg * _KM_PER_DEG * np.cos(np.radians(grid.lat))
        if abs(grid.lat[south:north].mean()) > _MOST_LAT_DEG or not known[:, south:north].any():
            continue
        reach = [max(1, round(_REACH_KM / km)) for km in (column_km[south:north].mean(), row_km)]
        # Only the rows within reach are widened, and once for all the lags.
        first, margin = max(south - _MOST_STEPS[1] * reach[1], 0), min(_MOST_STEPS[0] * reach[0], grid.columns)
        near = [
            _widened(each[:, first : north + _MOST_STEPS[1] * reach[1]], margin, areas.wraps)
            for each in (scores, known)
        ]
        for lag, (east_steps, north_steps, hours) in enumerate(_LAGS):
            right, up, later = east_steps * reach[0], north_steps * reach[1], hours // _SLOT_H
            rows = np.arange(max(south, -up), min(north, grid.rows - up))
            if not len(rows) or later >= len(scores) or abs(right) >= grid.columns:
                continue
            here = np.s_[: len(scores) - later, rows[0] : rows[-1] + 1]
            row, column = rows[0] + up - first, margin + right
            z1, m1 = scores[here], known[here]
            z2, m2 = (each[later:, row : row + len(rows), column : column + grid.columns] for each in near)
            pairs = np.einsum("trc,trc->rc", m1, m2).astype(float)
            by_column = [
                pairs.sum(axis=0),
                np.einsum("trc,trc->c", z1, z2),
                np.einsum("trc,trc,trc->c", z1, z1, m2),
                np.einsum("trc,trc,trc->c", z2, z2, m1),
                (pairs * right * (column_km[rows, None] + column_km[rows + up, None]) / 2).sum(axis=0),
                pairs.sum(axis=0) * up * row_km,
            ]
            sums[band, :, :, lag] = np.add.reduceat(np.array(by_column), areas.column_edges[:-1], axis=1).T
    return sums


def _scores(areas: Areas, height: Array, ln_std: Array, middle_year: float, chunk: Chunk) -> tuple[Array, Array]:
    """Return ln Hs in standard deviations from its mean as (six-hour slot, row, column), and 1 where it is known."""
    series = chunk.series["hs_m"]
    place = (series.times - series.times[len(series.times) // 2]) / (_SLOT_H * HOUR)
    wanted = np.flatnonzero(np.abs(place - place.round()) < 0.05)
    slots = (place[wanted] - place[wanted[0]]).round().astype(int)
    scores, known = np.zeros((2, slots[-1] + 1, areas.grid.rows, areas.grid.columns), np.float32)
    level = height[..., -1] * (chunk.middle_year - middle_year)
    seasons = harmonics(days_of_year(series.times[wanted]))
    for slot, terms, field in zip(slots, seasons, series.fields(wanted.tolist()), strict=True):
        hs_m = areas.thin(field)
        score = (np.log(np.maximum(hs_m, LEAST_HS_M)) - level - height[..., :-1] @ terms) / np.exp(ln_std @ terms)
        known[slot] = usable = is_sea(hs_m) & np.isfinite(score)
        scores[slot] = np.where(usable, score, 0)
    return scores, known


def _widened(values: Array, margin: int, wraps: bool) -> Array:
    """Return the values with so many more columns on either side: zeros, or those from round the world."""
    return np.pad(values, ((0, 0), (0, 0), (margin, margin)), "wrap" if wraps else "constant")


def fit_storms(areas: Areas, sums: Array, full: NodeGrid, days: Array) -> Array:
    """Return (row, column, 4) on the full grid, whose nodes have so many days of data. NaN is not determined."""
    fitted = np.array([[_fit_area(area) for area in band] for band in sums])
    rows, own_row = _spreading(areas.row_edges, areas.strides[0], full.rows, wraps=False)
    columns, own_column = _spreading(areas.column_edges, areas.strides[1], full.columns, areas.wraps)
    known = np.isfinite(fitted)
    total, weight = (
        np.einsum("ra,cb,abq->rcq", rows, columns, values, optimize=True)
        for values in (np.nan_to_num(fitted), known.astype(float))
    )
    long_enough = days[..., None] >= np.array([LEVEL_DAYS, LIFE_DAYS, LEVEL_DAYS, LEVEL_DAYS])
    return np.where(known[own_row][:, own_column] & long_enough, total / np.maximum(weight, 1e-12), np.nan)


def _fit_area(sums: Array) -> Array:
    """Return size, life and drift east and north."""
    result = np.full(4, np.nan)
    # A lag that few pairs span, as across a corner of the sea, is mostly noise.
    usable = sums[0] >= max(200, 0.05 * sums[0].max())
    pairs, products, first, second, east_km, north_km = sums[:, usable]
    correlations = products / np.sqrt(np.maximum(first * second, 1e-12))
    east_km, north_km, lag_h = east_km / pairs, north_km / pairs, _LAGS[usable, 2].astype(float)
    now = lag_h == 0
    # The grid must be fine enough to show a storm, and wide enough to show its end.
    if not now.any() or correlations[now].max() < 0.4 or correlations[now].min() > 0.95:
        return result
    result[0] = size_km = fit_gaussian_scale(np.hypot(east_km, north_km)[now], correlations[now])
    soon = lag_h == 12
    if soon.any() and correlations[soon].max() >= 0.3:
        later = ~now
        life_h, east_kmh, north_kmh = fit_life_and_drift(
            east_km[later], north_km[later], lag_h[later], correlations[later], pairs[later], size_km
        )
        # Only pairs on both sides of where the storm has gone can tell its drift from its decay.
        moves = (east_km[soon], 12 * east_kmh), (north_km[soon], 12 * north_kmh)
        if all(spanned.min() < moved < spanned.max() for spanned, moved in moves):
            result[1:] = life_h if life_h <= _LONGEST_LIFE_H else np.nan, east_kmh, north_kmh
    return np.where((result >= BOUNDS["storms"][:, 0]) & (result <= BOUNDS["storms"][:, 1]), result, np.nan)


def _spreading(edges: IntArray, stride: int, nodes: int, wraps: bool) -> tuple[Array, IntArray]:
    """Return (node, area) weights that interpolate between the areas' middles, and each node's own area."""
    middles, index = (edges[:-1] + edges[1:] - 1) / 2 * stride, np.arange(nodes)
    weights = [np.interp(index, middles, one, period=nodes if wraps else None) for one in np.eye(len(middles))]
    return np.array(weights).T, np.searchsorted(edges[1:-1] * stride, index, side="right")
