"""Route to result: the product's main job."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

import numpy as np

from shiproute.base.errors import InputError, require_within
from shiproute.base.late_imports import LATE_IMPORT
from shiproute.base.progress import Checkpoint, no_checkpoint, part_of
from shiproute.base.units import Array
from shiproute.geo.land_crossings import land_crossings
from shiproute.geo.route import Route
from shiproute.geo.track import leg_speeds_kn, sail
from shiproute.ship.detail_model import DetailModel, model_detail
from shiproute.ship.ship import Ship
from shiproute.ship.stress_model import ModelKind
from shiproute.voyage.cautions import detail_warnings, land_warnings, sea_warnings, stay_warnings
from shiproute.voyage.results import DetailResult, Spread, VoyageResult
from shiproute.voyage.speed_and_fuel import meet, sail_losing_speed, speed_loss_warning
from shiproute.voyage.step_tables import SeaGrid, damage_tables
from shiproute.waves.atlas import bundled_atlas
from shiproute.waves.field import ClimateField, WaveField
from shiproute.waves.moments import step_means, variance_of_sums

DEFAULT_PATHS = 10_000
MAX_PATHS = 100_000


def assess(
    route: Route,
    ship: Ship,
    departure: datetime | None = None,
    *,
    speed_kn: float | None = None,
    head_seas: bool = False,
    loading: str | None = None,
    model: str = ModelKind.SIMPLIFIED,
    speed_loss: bool = False,
    waves: WaveField | None = None,
    paths: int = DEFAULT_PATHS,
    seed: int = 0,
    checkpoint: Checkpoint = no_checkpoint,
) -> VoyageResult:
    """Return what the voyage costs each detail of the ship, in `waves` or else the bundled wave climate.

    `departure` (UTC if it has no zone) replaces the route's own. `speed_kn` replaces every speed in the
    route; without it a leg is sailed at its own speed, else the route's, else the ship's service speed.
    `loading` names a loading condition, by default the first. `model` is "simplified" or "spectral".
    With `speed_loss`, the planned speeds are those of calm water, and the ship slows in waves.
    Means and standard deviations need no simulation: `paths=0` gives those alone, in milliseconds.
    `checkpoint` is called with the share that is done, and may raise to cancel.
    """
    departure = departure or route.departure
    if departure is None:
        raise InputError("the route has no departure time, and none was given.")
    if speed_kn is not None:
        route = route.at_speed(speed_kn)
    waves = waves or ClimateField(bundled_atlas())
    if speed_loss:
        track = sail_losing_speed(route, departure, ship, loading, waves, head_seas)
    else:
        track = sail(route, departure, ship.service_speed_kn)
    grid = SeaGrid.of(sea := meet(track, waves, head_seas))
    models = [model_detail(ship, detail.name, loading, model) for detail in ship.details]
    details = assess_details(grid, models, paths, seed, checkpoint)
    crossings, planned_kn = land_crossings(route), leg_speeds_kn(route, ship.service_speed_kn)[track.leg]
    warned = tuple(
        replace(detail, warnings=tuple(detail_warnings(track, planned_kn, ship.service_speed_kn, each, detail)))
        for each, detail in zip(models, details, strict=True)
    )
    warnings = (
        *land_warnings(crossings),
        *waves.warnings(track, sea),
        *stay_warnings(route, track, waves),
        *sea_warnings(track, grid, details),
        *([speed_loss_warning(route, ship, loading, track)] if speed_loss else []),
    )
    return VoyageResult(
        route,
        ship,
        ship.loading(loading).name,
        track,
        sea,
        warned,
        crossings,
        warnings,
        head_seas,
        speed_loss,
        seed,
        waves,
    )


def assess_details(
    grid: SeaGrid,
    details: Sequence[DetailModel],
    paths: int = DEFAULT_PATHS,
    seed: int = 0,
    checkpoint: Checkpoint = no_checkpoint,
) -> tuple[DetailResult, ...]:
    """Return each detail's damage and extreme stress in a given sea."""
    require_within("the number of paths", paths, 0, MAX_PATHS)
    if seed < 0:
        raise InputError(f"the seed is {seed}, but must not be negative.")
    tables = []
    for detail in details:
        checkpoint(0)
        tables.append(damage_tables(grid, detail))
    stacked = np.array(tables).reshape(2 * len(details), *grid.hs_m.shape)
    by_step = step_means(stacked)
    variances = variance_of_sums(stacked, grid.sea.time_h, grid.sea.correlation_time_h)
    spreads = [
        Spread.lognormal(float(steps.sum()), math.sqrt(variance))
        for steps, variance in zip(by_step, variances, strict=True)
    ]
    results = tuple(
        DetailResult(
            detail.name,
            spreads[2 * index],
            spreads[2 * index + 1],
            by_step[2 * index],
            detail.kind,
            detail.is_estimate,
        )
        for index, detail in enumerate(details)
    )
    return _with_simulation(grid, details, tables, results, paths, seed, checkpoint) if paths else results


def _with_simulation(
    grid: SeaGrid,
    details: Sequence[DetailModel],
    tables: Sequence[tuple[Array, Array]],
    results: Sequence[DetailResult],
    path_count: int,
    seed: int,
    checkpoint: Checkpoint,
) -> tuple[DetailResult, ...]:
    with LATE_IMPORT:
        import scipy.linalg  # noqa: F401  Or numba would import it later, outside the lock.

        from shiproute.voyage.simulation import simulate_extremes, simulate_sums
        from shiproute.waves.paths import SeaPaths

    paths = SeaPaths(grid.sea.time_h, grid.sea.correlation_time_h, path_count, seed)
    extremes = simulate_extremes(grid, paths, details, part_of(checkpoint, 0, 2))
    simulated = []
    for index, (detail, result) in enumerate(zip(details, results, strict=True)):
        curve, (damage_table, pseudo_table) = detail.sn_curve, tables[index]
        progress = part_of(part_of(checkpoint, 1, 2), index, len(details))
        pseudo = simulate_sums(grid, paths, pseudo_table, curve.m, progress)
        if curve.m2 is None:
            damage = pseudo / 10**curve.log_a
        else:
            damage = simulate_sums(grid, paths, damage_table, (curve.m + curve.m2) / 2, progress)
        highest, lowest = extremes[index]
        allowable_mpa = detail.detail.allowable_mpa
        simulated.append(
            replace(
                result,
                damage=Spread.of_samples(damage, (result.damage.mean, result.damage.std)),
                pseudo_damage=Spread.of_samples(pseudo, (result.pseudo_damage.mean, result.pseudo_damage.std)),
                max_stress_mpa=Spread.of_samples(highest),
                min_stress_mpa=Spread.of_samples(lowest),
                allowable_exceedance=allowable_mpa and float(np.mean(np.maximum(highest, -lowest) > allowable_mpa)),
                damage_samples=damage,
                max_stress_samples_mpa=highest,
            )
        )
    return tuple(simulated)
