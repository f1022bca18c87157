"""The correction of the global grid for its bias and for the land, and its fit."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares

from shiproute.base.units import Array, BoolArray
from tools.atlas import shelter
from tools.atlas.background import Background
from tools.atlas.coast import MAX_FETCH_KM
from tools.atlas.samples import Samples

# Errors beyond this, in a logarithm or a unit vector, are a month's weather and count for less.
_OUTLIER = 0.15
# A wave model varies less than the sea does, so its near-shore points say less of scatter than buoys.
_NEAR_SHORE_SCATTER_WEIGHT = 0.3
# Resultants of 0.45 and 0.89: about what offshore buoys show in the westerlies and in steady trades.
_CONCENTRATION_LIMITS = 1.0, 5.0
# Round values near the middle of the data, about which the terms are taken.
_USUAL_LN_HS, _USUAL_LN_SIGMA, _USUAL_LN_TZ = 0.7, -1.0, 1.9

TERM_NAMES = {
    "ln_hs": ("constant", "wave exposure", "extra sea room", "extra wind exposure", "yearly ln Hs − 0.7"),
    "ln_sigma": ("constant", "wave exposure", "season of ln σ"),
    "ln_tz": ("constant", "extra sea room", "ln Tz − 1.9"),
    "direction": ("constant of ln κ", "ln σ + 1", "power of fetch"),
}


def terms(background: Background, fetch_km: Array, lat: Array) -> dict[str, Array]:
    """Return (place, month, term) of what is added, times its coefficient, to each background field.

    "Extra" is shelter beyond that of the grid's own nodes, so a sea that the grid resolves is left alone.
    """
    exposure = shelter.wave_exposure(fetch_km, background.east, background.north)
    room = shelter.sea_room(fetch_km) - background.sea_room
    wind = shelter.wind_exposure(fetch_km, lat) - background.wind_exposure
    season = background.ln_sigma - background.ln_sigma.mean(axis=1, keepdims=True)
    columns = {
        "ln_hs": (exposure, room, wind, background.ln_hs.mean(axis=1, keepdims=True) - _USUAL_LN_HS),
        "ln_sigma": (exposure, season),
        "ln_tz": (room, background.ln_tz - _USUAL_LN_TZ),
    }
    one = np.ones_like(exposure)
    return {name: np.stack(np.broadcast_arrays(one, *rest), axis=-1) for name, rest in columns.items()}


def direction_vector(coefficients: Array, background: Background, fetch_km: Array) -> Array:
    """Return (place, month, 2): the mean unit vector "from", east and north.

    Offshore, direction is von Mises about the grid's, and the more concentrated the steadier Hs is.
    Near land each direction is weighted by a power of its fetch.
    """
    constant, slope, power = coefficients.tolist()
    kappa = np.clip(np.exp(constant + slope * (background.ln_sigma - _USUAL_LN_SIGMA)), *_CONCENTRATION_LIMITS)
    weights = shelter.ray_weights(kappa * background.east, kappa * background.north)
    weights *= ((fetch_km / MAX_FETCH_KM) ** power)[:, None]
    return weights @ shelter.RAY_VECTORS.T / weights.sum(axis=-1, keepdims=True)


@dataclass(frozen=True)
class Correction:
    """The coefficients of `TERM_NAMES`, the same all over the world."""

    coefficients: dict[str, Array]

    def monthly(self, background: Background, fetch_km: Array, lat: Array) -> dict[str, Array]:
        """Return (place, month) of ln mean Hs, ln σ, ln Tz and the direction's east and north parts."""
        fields = {
            name: getattr(background, name) + design @ self.coefficients[name].astype(design.dtype)
            for name, design in terms(background, fetch_km, lat).items()
        }
        vector = direction_vector(self.coefficients["direction"], background, fetch_km)
        return fields | {"east": vector[..., 0], "north": vector[..., 1]}


def fit_correction(samples: Samples, used: BoolArray) -> Correction:
    """Return the correction that fits the chosen samples best."""
    weight = samples.weight * used
    scatter_weight = weight * np.where(samples.of_kind("near-shore"), _NEAR_SHORE_SCATTER_WEIGHT, 1)
    coefficients = {}
    for name, design in terms(samples.background, samples.fetch_km, samples.node_lat).items():
        at_samples = (samples.to_samples @ design.reshape(len(design), -1)).reshape(-1, *design.shape[1:])
        gap = getattr(samples, name) - samples.to_samples @ getattr(samples.background, name)
        coefficients[name] = _robust_regression(at_samples, gap, scatter_weight if name == "ln_sigma" else weight)
    return Correction(coefficients | {"direction": _fit_direction(samples, scatter_weight)})


def _robust_regression(design: Array, observed: Array, sample_weight: Array) -> Array:
    known = np.isfinite(observed)
    design, weight = design[known].astype(float), np.broadcast_to(sample_weight[:, None], known.shape)[known]
    observed, error = observed[known], np.zeros(len(design))
    for _ in range(10):
        weighted = design.T * weight / np.hypot(1, error / _OUTLIER)
        coefficients = np.linalg.solve(weighted @ design, weighted @ observed)
        error = design @ coefficients - observed
    return coefficients


def _fit_direction(samples: Samples, sample_weight: Array) -> Array:
    rows = np.flatnonzero(np.isfinite(samples.direction).any(axis=(1, 2)) & (sample_weight > 0))
    nodes = np.unique(samples.to_samples[rows].indices)
    matrix, observed = samples.to_samples[rows][:, nodes], samples.direction[rows]
    background, fetch_km = samples.background.at(nodes), samples.fetch_km[nodes]

    def errors(coefficients: Array) -> Array:
        vector = matrix @ direction_vector(coefficients, background, fetch_km).reshape(len(nodes), -1)
        error = (vector.reshape(observed.shape) - observed) * np.sqrt(sample_weight[rows])[:, None, None]
        return error[np.isfinite(observed)]

    # The fields are single precision, so the default step of the derivatives would see only rounding.
    return least_squares(errors, [0.5, -1.0, 0.5], loss="soft_l1", f_scale=_OUTLIER, diff_step=1e-3).x
