"""From values at the sea nodes to the grids of an atlas file."""

import numpy as np
from scipy import ndimage

from shiproute.base.units import Array, BoolArray, IntArray
from shiproute.waves.atlas import ESTIMATED_BIT
from shiproute.waves.atlas_grid import BlockGrid, Frame
from shiproute.waves.seasons import fit_harmonics, monthly_values
from tools.atlas.ice import ice_months
from tools.atlas.mesh import Grid
from tools.atlas.nodes import NODES_PER_DEG, Nodes, donors
from tools.atlas.storms import storm_channels
from tools.atlas.world import FIELDS, World

_FRAME = Frame(south_deg=-90, west_deg=-180, block_deg=2)
_FINEST = 2 * NODES_PER_DEG
_HEIGHT_STEP, _HEIGHT_TOLERANCE = 0.005, 0.015
_SEA_STEP, _SEA_TOLERANCE = 0.015, 0.05
# Towards the poles the nodes crowd together, and few ships go there.
_POLAR_LAT_DEG, _POLAR_TOLERANCE_FACTOR = (-66, 73), 10


def _closed(values: np.ndarray) -> np.ndarray:
    return np.concatenate([values, values[:, :1]], axis=1)


def _dense(donor: IntArray, at_sea: np.ndarray, inland: np.ndarray) -> np.ndarray:
    return _closed(np.concatenate([at_sea, inland[None].astype(at_sea.dtype)])[donor])


def _tolerance(rows: int, tolerance: float) -> Array:
    lat = np.linspace(-90, 90, rows)[:, None]
    return tolerance * np.where((lat < _POLAR_LAT_DEG[0]) | (lat > _POLAR_LAT_DEG[1]), _POLAR_TOLERANCE_FACTOR, 1)


def _ln_median(fields: dict[str, Array]) -> Array:
    variance = np.exp(2 * monthly_values(fields["ln_sigma"]))
    return fields["ln_hs"] - fit_harmonics(variance) / 2


def height_grid(world: World, nodes: Nodes) -> BlockGrid:
    """Return the harmonics of the mean of ln Hs, at up to 1/8°."""
    values = _dense(nodes.donor, _ln_median(world.sea), _ln_median(world.inland))
    return BlockGrid.from_dense(_FRAME, values, _FINEST, _HEIGHT_STEP, _tolerance(len(values), _HEIGHT_TOLERANCE))


def sea_grid(world: World, nodes: Nodes) -> BlockGrid:
    """Return the harmonics of σ, period and direction, at up to 1/4°."""

    def around(at_sea: Array) -> Array:
        dense = np.zeros(nodes.sea.shape, np.float32)
        dense[nodes.sea] = at_sea
        for axis, mode in enumerate(("nearest", "wrap")):
            dense = ndimage.convolve1d(dense, [1, 2, 1], axis, mode=mode)
        return dense[::2, ::2]

    # Weighting by height lets the open coast, and not the lagoon behind it, speak for a node that has both.
    weight = np.exp(2 * world.sea["ln_hs"][:, 0])
    total = around(weight)
    wet: BoolArray = total > 0
    channels = [around(weight * term)[wet] / total[wet] for name in FIELDS[1:] for term in world.sea[name].T]
    inland = np.concatenate([world.inland[name] for name in FIELDS[1:]])
    donor = donors(wet, total[wet])
    values = _dense(donor, np.stack(channels, axis=1), inland)
    return BlockGrid.from_dense(_FRAME, values, _FINEST // 2, _SEA_STEP, _tolerance(len(values), _SEA_TOLERANCE))


def storm_grid(tropical_size_km: float, mid_latitude_size_km: float) -> BlockGrid:
    """Return the storms' size, life and drift, which depend on latitude alone."""
    channels = storm_channels(np.linspace(-90, 90, 91), tropical_size_km, mid_latitude_size_km)
    return BlockGrid.from_dense(_FRAME, np.repeat(channels[:, None], 181, axis=1), 1, 0.25, 0.0)


def flag_grid(world: World, nodes: Nodes, era40: Grid) -> BlockGrid:
    """Return the ice months and the estimated flag, at up to 1/8°. All land is estimated."""
    rows, columns = nodes.sea.shape
    ice = ice_months(era40, np.linspace(-90, 90, rows), np.linspace(-180, 180, columns, endpoint=False))
    estimated = np.ones(nodes.sea.shape, np.int16)
    estimated[nodes.sea] = world.estimated
    flags = ice @ (1 << np.arange(12, dtype=np.int16)) | estimated << ESTIMATED_BIT
    return BlockGrid.from_dense(_FRAME, _closed(flags)[..., None], _FINEST, 1.0, 0.0)
