"""The maximum of a likelihood, and the edge of the region about it that gives profile intervals."""

from collections.abc import Callable, Sequence

import numpy as np

from shiproute.base.late_imports import LATE_IMPORT
from shiproute.base.progress import Checkpoint
from shiproute.base.units import Array

LogLikelihood = Callable[[Array], Array]
"""Takes rows of parameters, scaled to be of order one."""

_DROP_95 = 3.841459 / 2  # Half the 95 % point of χ² with one degree of freedom.
_FARTHEST = 64.0
_CELLS_AT_ONCE = 100


def maximum(log_likelihood: LogLikelihood, starts: Sequence[Array]) -> Array:
    """Return the best parameters found from any of the starts."""
    with LATE_IMPORT:
        from scipy.optimize import minimize

    def climb(start: Array) -> tuple[float, Array]:
        simplex = np.vstack([start, start + 0.1 * np.eye(len(start))])
        found = minimize(
            lambda point: min(-log_likelihood(point[None])[0], 1e300),
            start,
            method="Nelder-Mead",
            options={"initial_simplex": simplex, "xatol": 1e-6, "fatol": 1e-8, "maxfev": 3000},
        )
        return found.fun, found.x

    return min(map(climb, starts), key=lambda result: result[0])[1]


def _directions(dimensions: int, count: int) -> Array:
    """Return unit vectors spread evenly round a circle, or over a sphere on Fibonacci's spiral."""
    index = np.arange(count) + 0.5
    if dimensions == 2:
        return np.column_stack([np.cos(2 * np.pi * index / count), np.sin(2 * np.pi * index / count)])
    height, turn = 1 - 2 * index / count, np.pi * (1 + 5**0.5) * index
    ring = np.sqrt(1 - height**2)
    return np.column_stack([ring * np.cos(turn), ring * np.sin(turn), height])


def confidence_edge(log_likelihood: LogLikelihood, best: Array, checkpoint: Checkpoint) -> Array:
    """Return points on the edge of the region where ln L is within χ²/2 of its maximum.

    The least and greatest value of any quantity on that edge are its 95 % profile-likelihood interval, so one search
    serves every return period. Each round stretches its directions to the shape that the last one found.
    """
    floor = log_likelihood(best[None])[0] - _DROP_95
    stretch = 0.1 * np.eye(len(best))
    rounds = (60, 60, 240) if len(best) == 2 else (100, 100, 1200)
    for number, count in enumerate(rounds):
        directions = _directions(len(best), count) @ stretch
        offsets = []
        for some in np.array_split(directions, -(-count // _CELLS_AT_ONCE)):
            checkpoint(number / len(rounds))
            inside, outside = np.full(len(some), 1 / _FARTHEST**2), np.full(len(some), _FARTHEST)
            for _ in range(14):
                middle = np.sqrt(inside * outside)
                holds = log_likelihood(best + middle[:, None] * some) >= floor
                inside, outside = np.where(holds, middle, inside), np.where(holds, outside, middle)
            offsets.append(inside[:, None] * some)
        edge = np.vstack(offsets)
        stretch = np.linalg.cholesky(len(best) * edge.T @ edge / count + 1e-16 * np.eye(len(best))).T
    return best + edge
