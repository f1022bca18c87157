"""Positions as points in space, where near neighbours are found without a seam or a pole in the way."""

import numpy as np
from numpy.typing import ArrayLike

from shiproute.base.units import Array

EARTH_RADIUS_NM = 3440.065
TENTHS_PER_DEG = 600


def points_nm(lat: ArrayLike, lon: ArrayLike) -> Array:
    """Return x, y and z on a spherical earth along a last axis. Short distances hold to 0.6 %."""
    phi, lam = np.radians(lat), np.radians(lon)
    return EARTH_RADIUS_NM * np.stack([np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)], -1)


def lat_lon(points: Array) -> tuple[Array, Array]:
    """Return the latitude and longitude under each point."""
    x, y, z = np.moveaxis(points, -1, 0)
    return np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x))


def arc_nm(start: Array, end: Array) -> Array:
    """Return the great-circle distance between points."""
    chord_nm = np.linalg.norm(end - start, axis=-1)
    return 2 * EARTH_RADIUS_NM * np.arcsin(np.minimum(chord_nm / (2 * EARTH_RADIUS_NM), 1))


def along_arc(start: Array, end: Array, fraction: Array) -> Array:
    """Return the points at fractions of the way along great circles."""
    angle = np.maximum(arc_nm(start, end) / EARTH_RADIUS_NM, 1e-9)[..., None]
    share = fraction[..., None]
    return (np.sin((1 - share) * angle) * start + np.sin(share * angle) * end) / np.sin(angle)


def on_tenths_of_minutes(points: Array) -> Array:
    """Return the nearest points whose positions a navigator can write down exactly."""
    lat, lon = lat_lon(points)
    return points_nm(np.rint(lat * TENTHS_PER_DEG) / TENTHS_PER_DEG, np.rint(lon * TENTHS_PER_DEG) / TENTHS_PER_DEG)
