"""The whole fit: two passes over a hindcast, each a sum over its chunks."""

from functools import partial

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.base.units import Array
from shiproute.waves.atlas import bundled_atlas
from shiproute.waves.atlas_own import FittedAtlas, OwnClimate
from shiproute.waves.own_climate.findings import Findings, fit_report
from shiproute.waves.own_climate.hindcast import Hindcast, Runner, run_here
from shiproute.waves.own_climate.seasonal import WEATHER_STEP_H, Seasonal, fit_seasonal, months_fitted
from shiproute.waves.own_climate.storms import Areas, chunk_products, fit_storms
from shiproute.waves.own_climate.sums import MOST_HS_M, Sums, chunk_sums, no_sums

_FIRST_PASS_SHARE = 0.7
_MOST_IMPOSSIBLE_SHARE = 0.01


def fit_hindcast(
    hindcast: Hindcast, name: str, run: Runner = run_here, checkpoint: Checkpoint = no_checkpoint
) -> FittedAtlas:
    """Return the atlas of a hindcast, with its report."""
    grid, world = hindcast.grid, bundled_atlas()
    sums = _monthly_sums(hindcast, run, lambda share: checkpoint(share * _FIRST_PASS_SHARE))
    lat, lon = (axis.ravel() for axis in np.meshgrid(grid.lat, grid.lon, indexing="ij"))
    bundled = Seasonal(np.pad(world.height.interpolate(lat, lon), ((0, 0), (0, 1))), world.sea.interpolate(lat, lon))
    seasonal = fit_seasonal(sums, bundled, hindcast.step_h)
    days = np.where(np.isnan(seasonal.height[:, 0]), 0, sums.days.sum(axis=1)).reshape(grid.rows, grid.columns)
    storms = _storms(
        hindcast,
        seasonal.over(bundled),
        days,
        run,
        lambda share: checkpoint(_FIRST_PASS_SHARE + share * (1 - _FIRST_PASS_SHARE)),
    )
    report = fit_report(
        hindcast, sums, Findings(seasonal, storms.reshape(-1, 4)), Findings(bundled, world.storms.interpolate(lat, lon))
    )
    height, sea, storms = (
        values.reshape(grid.rows, grid.columns, -1).astype(np.float16)
        for values in (seasonal.height, seasonal.sea, storms)
    )
    own = OwnClimate(grid, height, sea, storms, hindcast.years, months_fitted(sums))
    return FittedAtlas.over_bundled(name, own, report)


def _monthly_sums(hindcast: Hindcast, run: Runner, checkpoint: Checkpoint) -> Sums:
    """Return the sums as (node, month)."""
    grid = hindcast.grid
    total = no_sums(12, grid.rows, grid.columns)
    work = partial(chunk_sums, grid, sum(hindcast.years) / 2)
    parts = run(work, hindcast.chunks, checkpoint, total.nbytes / 12e6)
    for chunk, part in zip(hindcast.chunks, parts, strict=True):
        total[:, chunk.month] += part
    sums = Sums(*total.reshape(len(total), 12, -1).transpose(0, 2, 1))
    if sums.impossible_days.sum() > _MOST_IMPOSSIBLE_SHARE * sums.days.sum():
        raise InputError(f"many of the files' wave heights exceed {MOST_HS_M:g} m. Are they in another unit?")
    if not sums.days.any():
        raise InputError("the files hold no wave height: every node is land, ice or missing.")
    return sums


def _storms(hindcast: Hindcast, climate: Seasonal, days: Array, run: Runner, checkpoint: Checkpoint) -> Array:
    if hindcast.step_h > WEATHER_STEP_H or not days.any():
        return np.full((*days.shape, 4), np.nan)
    areas = Areas.of(hindcast.grid)
    height, ln_std = (
        areas.thin(np.where(days[..., None] > 0, values.reshape(*days.shape, -1), np.nan)).astype(np.float32)
        for values in (climate.height, climate.ln_std)
    )
    work = partial(chunk_products, areas, height, ln_std, sum(hindcast.years) / 2)
    total = areas.no_sums()
    for part in run(work, hindcast.chunks, checkpoint):
        total += part
    return fit_storms(areas, total, hindcast.grid, days)
