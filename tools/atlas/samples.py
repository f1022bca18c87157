"""The observations that the correction is fitted to, with what the model knows of their places."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.cluster.hierarchy import fclusterdata

from shiproute.base.units import Array, BoolArray, IntArray
from tools.atlas.background import Background
from tools.atlas.coast import Coast
from tools.atlas.mesh import Grid, SeaMesh
from tools.atlas.nodes import Nodes
from tools.atlas.sources import Site

_EARTH_RADIUS_KM = 6371.0
# No two sites of a region are further apart than this.
REGION_SPAN_KM = 2500.0
_GRID_SPACING_DEG = 1.0
# Each regional grid counts as this many sites: it has many nodes, but a few seas and one model's errors.
_SITES_PER_GRID = 15.0
_SINGLE_YEAR_WEIGHT = 0.7
# Buoys this far from land are few, and stand for most of every voyage.
OPEN_OCEAN_KM = 100.0
_OPEN_OCEAN_WEIGHT = 3.0
# A grid node with less than this is a model's half-dry cell.
MIN_GRID_HS_M = 0.2


@dataclass(frozen=True)
class Samples:
    """Observations as (sample, month), sites first and grid nodes after them.

    The model is evaluated at the atlas's own nodes (`background`, `fetch_km`, `node_lat`) and `to_samples`
    interpolates it, so that errors measured here include those of the atlas's resolution.
    """

    kind: np.ndarray
    lat: Array
    lon: Array
    region: IntArray
    weight: Array
    land_km: Array
    ln_hs: Array
    ln_sigma: Array
    ln_tz: Array
    direction: Array
    background: Background
    fetch_km: Array
    node_lat: Array
    to_samples: sparse.csr_array

    def of_kind(self, *kinds: str) -> BoolArray:
        """Return which samples are among "buoy", "near-shore" and the regional grids' names."""
        return np.isin(self.kind, kinds)


def one_year_sigma_deficit(sites: list[Site]) -> float:
    """Return ln(σ of several years pooled / σ of one year): a single month misses how years differ."""
    long = [site for site in sites if site.is_buoy and np.nanmin(site.years) >= 3]
    return float(np.mean([np.nanmean(np.log(site.ln_hs_std / site.one_year_ln_hs_std)) for site in long]))


def collect(
    sites: list[Site],
    grids: dict[str, Grid],
    coast: Coast,
    mesh: SeaMesh,
    nodes: Nodes,
    background: Background,
) -> Samples:
    """Return the sites, and a node of each regional grid about every degree."""
    deficit = one_year_sigma_deficit(sites)
    parts = [_site_columns(sites, deficit)] + [_grid_columns(*named, nodes) for named in grids.items()]
    columns = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    lat, lon = columns["lat"], columns["lon"]
    # The two grids overlap, so they are left out together.
    region = np.zeros(len(lat), int)
    region[: len(sites)] = _regions(lat[: len(sites)], lon[: len(sites)])
    land_km = coast.fetch_km(lat, lon).min(axis=1)
    columns["weight"][(columns["kind"] == "buoy") & (land_km >= OPEN_OCEAN_KM)] *= _OPEN_OCEAN_WEIGHT
    matrix = nodes.to_points(lat, lon)
    used = np.unique(matrix.indices)
    return Samples(
        **columns,
        region=region,
        land_km=land_km,
        background=background.through(mesh.to_points(nodes.lat[used], nodes.lon[used])),
        fetch_km=coast.fetch_km(nodes.lat[used], nodes.lon[used]),
        node_lat=nodes.lat[used],
        to_samples=matrix[:, used],
    )


def _site_columns(sites: list[Site], deficit: float) -> dict[str, np.ndarray]:
    return {
        "kind": np.array(["buoy" if site.is_buoy else "near-shore" for site in sites]),
        "lat": np.array([site.lat for site in sites]),
        "lon": np.array([site.lon for site in sites]),
        "weight": np.array([1.0 if np.nanmean(site.years) > 2 else _SINGLE_YEAR_WEIGHT for site in sites]),
        "ln_hs": np.log([site.hs_mean_m for site in sites]),
        "ln_sigma": np.array([np.log(site.ln_hs_std) + deficit * (site.years == 1) for site in sites]),
        "ln_tz": np.log([site.tz_mean_s for site in sites]),
        "direction": np.array([site.direction for site in sites]),
    }


def _grid_columns(name: str, grid: Grid, nodes: Nodes) -> dict[str, np.ndarray]:
    every = slice(None, None, round(_GRID_SPACING_DEG / (grid.lat[1] - grid.lat[0])))
    lat, lon = (axis.ravel() for axis in np.meshgrid(grid.lat[every], grid.lon[every], indexing="ij"))
    fields = {key: field[every, every].reshape(-1, 12) for key, field in grid.fields.items()}
    kept = (fields["ln_hs"].mean(axis=1) > np.log(MIN_GRID_HS_M)) & (nodes.to_points(lat, lon).sum(axis=1) > 0)
    count = int(kept.sum())
    missing = np.full((count, 12), np.nan)
    return {
        "kind": np.full(count, name),
        "lat": lat[kept],
        "lon": lon[kept],
        "weight": np.full(count, _SITES_PER_GRID / count),
        "ln_hs": fields["ln_hs"][kept],
        "ln_sigma": fields["ln_sigma"][kept] if "ln_sigma" in fields else missing,
        "ln_tz": missing,
        "direction": np.stack([missing, missing], axis=-1),
    }


def _regions(lat: Array, lon: Array) -> IntArray:
    phi, lam = np.radians(lat), np.radians(lon)
    unit = np.stack([np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)], axis=-1)
    return fclusterdata(unit, REGION_SPAN_KM / _EARTH_RADIUS_KM, criterion="distance", method="complete")
