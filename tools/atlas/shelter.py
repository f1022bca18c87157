"""Measures of shelter. Each is the logarithm of a share of open water: 0 in mid-ocean, negative near land."""

import numpy as np

from shiproute.base.units import Array
from tools.atlas.coast import MAX_FETCH_KM, RAY_FROM_RAD
from tools.atlas.storms import westerly_share

RAY_VECTORS = np.stack([np.sin(RAY_FROM_RAD), np.cos(RAY_FROM_RAD)]).astype(np.float32)


def _growth(fetch_km: Array, scale_km: float) -> Array:
    """Return wave energy against that of the open sea: linear in a short fetch, and full in a long one."""
    return np.expm1(-fetch_km / scale_km) / float(np.expm1(-MAX_FETCH_KM / scale_km))


def ray_weights(east: Array, north: Array) -> Array:
    """Return von Mises weights of the rays, on a new last axis. The vector's length is the concentration."""
    weights = np.exp(np.stack([east, north], axis=-1) @ RAY_VECTORS)
    return weights / weights.sum(axis=-1, keepdims=True)


def sea_room(fetch_km: Array) -> Array:
    """Return (place, 1): the open water all round, out to some 300 km."""
    return np.log(_growth(fetch_km, 300).mean(axis=1, keepdims=True))


def wave_exposure(fetch_km: Array, east: Array, north: Array) -> Array:
    """Return (place, month): the open water, out to some 100 km, towards the month's prevailing waves."""
    return np.log(np.einsum("pmr,pr->pm", ray_weights(east, north), _growth(fetch_km, 100)))


def wind_exposure(fetch_km: Array, lat: Array) -> Array:
    """Return (place, 1): how much more of the open water lies upwind in the westerlies than all round.

    This one is positive off a west coast. It is what tells Oregon from New England.
    """
    growth = _growth(fetch_km, 1000)
    upwind = (ray_weights(-2 * westerly_share(lat), np.zeros_like(lat)) * growth).sum(axis=1)
    return np.log(upwind / growth.mean(axis=1))[:, None].astype(np.float32)
