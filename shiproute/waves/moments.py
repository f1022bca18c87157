"""Mean and variance of a sum along the track, without simulation.

Each step adds some function g of its own standard score z of ln Hs. With g expanded in normalised Hermite
polynomials, cov(g_i, g_j) = Σ_k a_ik a_jk ρ_ij^k (Mehler's formula). This holds for any g: two slopes,
following seas and scattered headings alike.
"""

import math
from functools import lru_cache

import numpy as np

from shiproute.base.units import Array
from shiproute.waves.correlation import correlation

_ORDER = 14
_BLOCK = 64
# Beyond this many combined correlation times, ρ is below 1e-9.
_REACH = 4.6


@lru_cache
def score_nodes(per_unit: int) -> Array:
    """Return evenly spaced standard scores. They reach far up, where high powers of Hs have their weight."""
    return np.arange(-5 * per_unit, 10 * per_unit + 1) / per_unit


@lru_cache
def _projection(node_count: int) -> Array:
    """Return the weights that take g at the nodes to its Hermite coefficients, by the trapezoid rule."""
    nodes = score_nodes((node_count - 1) // 15)
    weights = np.exp(-(nodes**2) / 2)
    norms = np.sqrt([float(math.factorial(order)) for order in range(_ORDER + 1)])
    return weights[:, None] / weights.sum() * np.polynomial.hermite_e.hermevander(nodes, _ORDER) / norms


def step_means(values: Array) -> Array:
    """Return E[g] from g at `score_nodes`, which run along the last axis."""
    return values @ _projection(values.shape[-1])[:, 0]


def variance_of_sums(values: Array, time_h: Array, correlation_time_h: Array) -> Array:
    """Return the variance of Σ g_i for each quantity, from g by quantity, step and score node."""
    projection = _projection(values.shape[-1])
    centred = values - step_means(values)[..., None]
    coefficients = centred @ projection[:, 1:]
    # What the series leaves of each step's variance goes into one more term, so that none is lost.
    left_over = centred**2 @ projection[:, 0] - np.sum(coefficients**2, axis=-1)
    coefficients = np.concatenate([coefficients, np.sqrt(np.maximum(left_over, 0))[..., None]], axis=-1)
    by_order = np.ascontiguousarray(coefficients.transpose(2, 1, 0))

    variance = np.zeros(len(values))
    longest_h = correlation_time_h.max()
    for start in range(0, len(time_h), _BLOCK):
        rows = slice(start, start + _BLOCK)
        reach_h = _REACH * math.hypot(correlation_time_h[rows].max(), longest_h)
        columns = slice(start, int(np.searchsorted(time_h, time_h[rows][-1] + reach_h)))
        lag_h = time_h[columns] - time_h[rows, None]
        rho = correlation(lag_h, correlation_time_h[rows, None], correlation_time_h[columns])
        rho[rho < 1e-9] = 0  # Its powers would be denormal numbers, which are very slow.
        power = rho.copy()
        power[:, _BLOCK:] *= 2  # Pairs outside the block's own square stand for their mirror images too.
        for terms in by_order:
            variance += np.einsum("sq,sq->q", terms[rows], power @ terms[columns])
            power *= rho
    return np.maximum(variance, 0)
