"""Wave directions as the ship meets them, and their scatter."""

import numpy as np

from shiproute.base.units import Array

_NODE_COUNT = 18
_NODES = (np.arange(_NODE_COUNT) + 0.5) * 2 / _NODE_COUNT - 1
# Past this many standard deviations a narrow law has no weight left to integrate.
_REACH = 5.5


def relative_heading_deg(waves_from_deg: Array, course_deg: Array) -> Array:
    """Return 180° − (θ − χ): 180° is head sea, 90° waves from starboard, 0° following sea."""
    return (180.0 - (waves_from_deg - course_deg)) % 360.0


def _resultant_table() -> tuple[Array, Array]:
    concentration = np.concatenate([[0.0], np.geomspace(0.01, 2000, 400)])
    cosine = np.cos(np.linspace(0, np.pi, 512, endpoint=False) + np.pi / 1024)
    density = np.exp(np.outer(concentration, cosine - 1))
    return density @ cosine / density.sum(axis=1), concentration


_RESULTANTS, _CONCENTRATIONS = _resultant_table()


def von_mises_concentration(resultant: Array) -> Array:
    """Return the κ at which I₁(κ)/I₀(κ) is the mean resultant length."""
    return np.interp(resultant, _RESULTANTS, _CONCENTRATIONS)


def heading_quadrature(mean_heading_deg: Array, resultant: Array) -> tuple[Array, Array]:
    """Return headings and their probabilities, a row for each step, that average over a von Mises law."""
    if np.all(resultant >= 1):
        return mean_heading_deg[:, None], np.ones((len(mean_heading_deg), 1))
    concentration = von_mises_concentration(resultant)[:, None]
    reach_rad = np.minimum(np.pi, _REACH / np.sqrt(np.maximum(concentration, 1e-9)))
    offset_rad = np.where(resultant[:, None] >= 1, 0.0, reach_rad) * _NODES
    density = np.exp(concentration * (np.cos(offset_rad) - 1))
    headings_deg = (mean_heading_deg[:, None] + np.degrees(offset_rad)) % 360.0
    return headings_deg, density / density.sum(axis=1, keepdims=True)
