"""The global grid carried to every sea: the climate before the local land has its say."""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage, sparse

from shiproute.base.units import Array, BoolArray, IntArray
from shiproute.waves.seasons import bridge_missing_months
from tools.atlas import shelter
from tools.atlas.coast import MAX_FETCH_KM, Coast
from tools.atlas.mesh import Grid, SeaMesh
from tools.atlas.storms import westerly_share

# Away from the grid's nodes their values fade, over this much sea, into those typical of land-bound seas.
REACH_KM = 400.0
_LATITUDE_WINDOW_DEG = 6.0
_STORM_TRACK_DEG = 45.0, 60.0
_NORTHERN_SEAS_DEG = 55.0
_MIN_MONTHS = 3
# A smaller patch of nodes, as in the Red Sea, is a sea that the global model did not resolve.
_MIN_PATCH_NODES = 6


@dataclass(frozen=True)
class Background:
    """Fields as (place, month), and the shelter at their origin as (place, 1).

    `east` and `north` make the direction "from": a unit vector, shorter where its sources disagree.
    `sea_room` and `wind_exposure` are those of the grid's own nodes, whose heights allow for them already.
    """

    ln_hs: Array
    ln_sigma: Array
    ln_tz: Array
    east: Array
    north: Array
    sea_room: Array
    wind_exposure: Array

    def through(self, matrix: sparse.csr_array) -> "Background":
        """Return the fields at the places that a matrix interpolates."""
        return Background(**{name: matrix @ field for name, field in vars(self).items()})

    def at(self, places: IntArray) -> "Background":
        """Return the fields at some of the places."""
        return Background(**{name: field[places] for name, field in vars(self).items()})


def world_background(era40: Grid, coast: Coast, mesh: SeaMesh) -> tuple[Background, BoolArray]:
    """Return the background at the mesh's nodes, and the nodes for which the grid gives Hs itself."""
    fetch_km, shape = _node_fetch_km(era40, coast), (len(era40.lat), len(era40.lon), 1)
    node_openness = fetch_km.mean(axis=1).reshape(shape) / MAX_FETCH_KM
    fields = {name: _whole_years(field) for name, field in era40.fields.items()}
    patch = ndimage.label(np.isfinite(fields["ln_hs"][..., 0]), np.ones((3, 3)))[0]
    for name in ("ln_hs", "ln_sigma"):
        fields[name][np.bincount(patch.ravel())[patch] < _MIN_PATCH_NODES] = np.nan
    covered = mesh.from_grid(era40, np.isfinite(fields["ln_hs"][..., 0]))[1]
    fields["ln_hs"] = _with_heights_from_periods(era40, fields["ln_hs"], mesh)
    has_height = np.isfinite(fields["ln_hs"][..., :1])
    wind = shelter.wind_exposure(fetch_km, np.repeat(era40.lat, len(era40.lon)))
    for name, measure in {"sea_room": shelter.sea_room(fetch_km), "wind_exposure": wind}.items():
        fields[name] = np.where(has_height, measure.reshape(shape), np.nan)
    on_mesh = {}
    for name, field in fields.items():
        typical = _typical_of_land_bound_seas(era40.lat, field, node_openness, mesh.lat)
        on_mesh[name] = typical + mesh.spread(mesh.regridded(era40, field) - typical, REACH_KM)
    # Assumed: in the westerlies, as far as the sources give no clear direction, waves come from the west.
    unclear = np.maximum(0, 1 - np.hypot(on_mesh["east"], on_mesh["north"]))
    on_mesh["east"] -= unclear * westerly_share(mesh.lat)[:, None]
    return Background(**on_mesh), covered


def _node_fetch_km(grid: Grid, coast: Coast) -> Array:
    """Return the fetch at the most open of five points round each node: a coarse model sees no islets."""
    lat, lon = (axis.ravel() for axis in np.meshgrid(grid.lat, grid.lon, indexing="ij"))
    offsets_deg = [(0, 0), (0.3, 0.3), (0.3, -0.3), (-0.3, 0.3), (-0.3, -0.3)]
    around = np.array([coast.fetch_km(lat + north, lon + east) for north, east in offsets_deg])
    return around[around.mean(axis=2).argmax(axis=0), np.arange(len(lat))]


def _whole_years(field: Array) -> Array:
    """Return the field with its ice months bridged, and without the nodes that have hardly a month."""
    enough = np.isfinite(field).sum(axis=-1, keepdims=True) >= _MIN_MONTHS
    return bridge_missing_months(np.where(enough, field, np.nan))


def _with_heights_from_periods(era40: Grid, ln_hs: Array, mesh: SeaMesh) -> Array:
    """Return ln Hs, extended to the northern seas for which the grid has a period and no height.

    Those are the Norwegian, Barents, North and Baltic Seas, Hudson Bay and the summer Arctic. ln Hs is
    regressed on ln Tz and on the season of the northern storm track, where the grid has both north of 45°N.
    """
    measured, ln_tz = era40.fields["ln_hs"], era40.fields["ln_tz"]
    season = np.nanmedian(
        measured[(era40.lat >= _STORM_TRACK_DEG[0]) & (era40.lat <= _STORM_TRACK_DEG[1])], axis=(0, 1)
    )
    terms = np.stack(np.broadcast_arrays(1.0, _whole_years(ln_tz), season), axis=-1)
    northern = (era40.lat >= _NORTHERN_SEAS_DEG)[:, None, None]
    both = (era40.lat > _STORM_TRACK_DEG[0])[:, None, None] & np.isfinite(measured + terms[..., 1])
    inferred = np.where(northern, terms @ np.linalg.lstsq(terms[both], measured[both])[0], np.nan)
    # The regression's error at the last heights fades out beyond them, so that no step is left.
    lat, lon = np.meshgrid(era40.lat, era40.lon, indexing="ij")
    error = mesh.spread(mesh.regridded(era40, ln_hs - inferred), REACH_KM)
    inferred += (mesh.to_points(lat.ravel(), lon.ravel()) @ error).reshape(inferred.shape)
    return np.where(np.isfinite(ln_hs), ln_hs, inferred)


def _typical_of_land_bound_seas(grid_lat: Array, field: Array, node_openness: Array, lat: Array) -> Array:
    """Return the field's mean near each latitude, weighted towards the nodes that land surrounds."""
    weights = np.where(np.isfinite(field), (1 - node_openness) ** 4, 0)
    window = np.exp(-0.5 * ((grid_lat[:, None] - grid_lat) / _LATITUDE_WINDOW_DEG) ** 2)
    means = window @ (weights * np.nan_to_num(field)).sum(axis=1) / (window @ weights.sum(axis=1))
    return np.stack([np.interp(lat, grid_lat, month) for month in means.T], axis=1).astype(np.float32)
