"""The corrected climate at every sea node, with the regional grids blended in."""

from dataclasses import dataclass

import numpy as np

from shiproute.base.units import Array, BoolArray
from shiproute.waves.seasons import HARMONIC_TERMS, fit_harmonics
from tools.atlas.background import Background
from tools.atlas.coast import RAYS, Coast
from tools.atlas.correction import Correction
from tools.atlas.mesh import NODES_PER_DEG, Grid, SeaMesh
from tools.atlas.nodes import Nodes
from tools.atlas.samples import MIN_GRID_HS_M

FIELDS = ("ln_hs", "ln_sigma", "ln_tz", "east", "north")
# Where the land changes the global grid's Hs by more than this, the result is an estimate.
_MAX_REANALYSIS_CHANGE = 0.15
_BLEND_KM = 200.0
# Assumed width of the water in rivers, canals and harbours that the coastline does not show.
_INLAND_FETCH_KM = 3.0
# Hs changes this much across half a regional cell without any help from the land.
_OFFSHORE_CHANGE = 0.03
_CHUNK = 20_000


@dataclass(frozen=True)
class World:
    """Harmonics of each of `FIELDS` as (sea node, term), and as (term,) for water inland."""

    sea: dict[str, Array]
    inland: dict[str, Array]
    estimated: BoolArray


def corrected_world(
    correction: Correction,
    background: Background,
    covered: BoolArray,
    coast: Coast,
    mesh: SeaMesh,
    nodes: Nodes,
) -> World:
    """Return the corrected background. `covered` are the mesh nodes for which the global grid gives Hs."""
    from_mesh = mesh.to_points(nodes.lat, nodes.lon)
    on_mesh = (nodes.lat * NODES_PER_DEG % 1 == 0) & (nodes.lon * NODES_PER_DEG % 1 == 0)
    near_land = nodes.exposure < 0.999
    chosen = np.flatnonzero(on_mesh | near_land)
    sea = {name: np.zeros((len(nodes.lat), HARMONIC_TERMS), np.float32) for name in FIELDS}
    for part in np.array_split(chosen, len(chosen) // _CHUNK + 1):
        lat, fetch_km = nodes.lat[part], coast.fetch_km(nodes.lat[part], nodes.lon[part])
        for name, monthly in correction.monthly(background.through(from_mesh[part]), fetch_km, lat).items():
            sea[name][part] = fit_harmonics(monthly)
    # Offshore the mesh is fine enough, and smoothing takes out the streaks that single rays leave.
    offshore = np.clip((nodes.exposure[:, None] - 0.9) / 0.099, 0, 1)
    for field in sea.values():
        field += offshore * (from_mesh @ mesh.smoothed(field[on_mesh], ~near_land[on_mesh]) - field)
    change = sea["ln_hs"][:, 0] - from_mesh @ background.ln_hs.mean(axis=1) - correction.coefficients["ln_hs"][0]
    estimated = (from_mesh @ covered < 0.5) | (np.abs(np.expm1(change)) > _MAX_REANALYSIS_CHANGE)
    return World(sea, _inland(correction, background), estimated)


def _inland(correction: Correction, background: Background) -> dict[str, Array]:
    """Return the climate of a narrow water under the world's mean weather, without season or direction."""
    mean = {name: np.full_like(field[:1], field.mean(dtype=float)) for name, field in vars(background).items()}
    monthly = correction.monthly(Background(**mean), np.full((1, RAYS), _INLAND_FETCH_KM), np.zeros(1))
    monthly["east"] = monthly["north"] = np.zeros((1, 12))
    return {name: fit_harmonics(field)[0] for name, field in monthly.items()}


def blended(world: World, grid: Grid, mesh: SeaMesh, nodes: Nodes) -> World:
    """Return the world with a regional grid in place.

    What is interpolated is the grid's difference from the world. That keeps the shelter which the grid is
    too coarse for, and can fade out beyond its border without a seam.
    """
    lat, lon = np.meshgrid(grid.lat, grid.lon, indexing="ij")
    to_grid, from_mesh = nodes.to_points(lat.ravel(), lon.ravel()), mesh.to_points(nodes.lat, nodes.lon)
    wet = (to_grid.sum(axis=1) > 0).reshape(lat.shape)
    wet &= grid.fields["ln_hs"].mean(axis=-1) > np.log(MIN_GRID_HS_M)
    sea = dict(world.sea)
    for name, monthly in grid.fields.items():
        difference = fit_harmonics(monthly) - (to_grid @ sea[name]).reshape(*lat.shape, -1)
        if name == "ln_hs":
            difference[..., 0] -= np.clip(difference[..., 0], 0, _shelter_within_cell(sea[name][:, 0], grid, nodes))
        difference[~wet] = np.nan
        sea[name] = sea[name] + from_mesh @ mesh.spread(mesh.regridded(grid, difference), _BLEND_KM)
    covered = from_mesh @ mesh.from_grid(grid, wet)[1] >= 0.5
    return World(sea, world.inland, world.estimated & ~covered)


def _shelter_within_cell(ln_hs: Array, grid: Grid, nodes: Nodes) -> Array:
    """Return how far ln Hs at each of a grid's nodes lies below the highest in its cell.

    A grid that misses an islet is higher than the world beside it. That is no reason to raise the open
    water round about.
    """
    lat, lon = (axis.ravel() for axis in np.meshgrid(grid.lat, grid.lon, indexing="ij"))
    half_deg = max((grid.lat[1] - grid.lat[0]) / 2, 1 / NODES_PER_DEG)
    shifts = [(north, east) for north in (0, -half_deg, half_deg) for east in (0, -half_deg, half_deg)]
    heights = np.array([nodes.to_points(lat + north, lon + east) @ np.exp(ln_hs) for north, east in shifts])
    ratio = np.maximum(heights.max(axis=0), 1e-3) / np.maximum(heights[0], 1e-3)
    return np.maximum(np.log(ratio) - _OFFSHORE_CHANGE, 0).reshape(len(grid.lat), len(grid.lon))
