"""Storms: their size, fitted to satellite passes, and their life and drift, which are assumed."""

import numpy as np

from shiproute.base.units import Array
from shiproute.waves.fitting import correlation_along_tracks, fit_gaussian_scale
from tools.atlas.sources import Tracks

# Assumed, after Mao, Rychlik and Storhaug (2008): the data are too few to fit it.
STORM_LIFE_H = 40.0
# Assumed. Buoy pairs in the westerlies lag by 35 to 85 km/h; tropical weather goes slowly west.
WESTERLY_DRIFT_KMH = 45.0
TROPICAL_DRIFT_KMH = -15.0
TROPICS_DEG, MID_LATITUDES_DEG = (0.0, 25.0), (30.0, 60.0)
_DISTANCES_KM = np.arange(100.0, 801.0, 100.0)


def _ramp(lat: Array, start_deg: float, end_deg: float) -> Array:
    share = np.clip((np.abs(lat) - start_deg) / (end_deg - start_deg), 0, 1)
    return share**2 * (3 - 2 * share)


def westerly_share(lat: Array) -> Array:
    """Return 1 from 38° to 62° in both hemispheres, falling smoothly to 0 at 24° and at 84°."""
    return _ramp(lat, 24, 38) - _ramp(lat, 62, 84)


def storm_size_km(tracks: Tracks, anomaly: Array, belt_deg: tuple[float, float]) -> float:
    """Return L in a belt of latitude, from the standardised anomalies of ln Hs along the passes."""
    inside = (np.abs(tracks.lat) >= belt_deg[0]) & (np.abs(tracks.lat) < belt_deg[1])
    correlations = correlation_along_tracks(
        tracks.lat[inside], tracks.lon[inside], tracks.track[inside], anomaly[inside], _DISTANCES_KM
    )
    return fit_gaussian_scale(_DISTANCES_KM, correlations)


def storm_channels(lat: Array, tropical_size_km: float, mid_latitude_size_km: float) -> Array:
    """Return (latitude, 4): size in km, life in hours, and drift east and north in km/h."""
    size_km = tropical_size_km + (mid_latitude_size_km - tropical_size_km) * _ramp(lat, 18, 36)
    east_kmh = WESTERLY_DRIFT_KMH * westerly_share(lat) + TROPICAL_DRIFT_KMH * (1 - _ramp(lat, 14, 30))
    return np.stack(np.broadcast_arrays(size_km, STORM_LIFE_H, east_kmh, 0.0), axis=-1)
