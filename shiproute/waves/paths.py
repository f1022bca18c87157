"""Simulated weather along a track.

The standard score of ln Hs is white noise smoothed by a Gaussian kernel, exp(−lag²/C²), whose width is the
local correlation time C. That gives exactly the covariance of `correlation`, at a cost linear in the
track's length. So smooth a kernel needs noise only every 0.7 C, not every step.
"""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from shiproute.base.compiled import kernel
from shiproute.base.units import Array, IntArray

# Both leave errors of about 1e-4 in the correlation.
_KNOT_SPACING = 0.7
_KERNEL_REACH = 2.8
# Each batch has its own random stream, so results do not depend on the number of cores.
_BATCH_PATHS = 500
_THREADS = min(8, os.cpu_count() or 1)


@kernel
def _smooth(noise: Array, first_knot: IntArray, knot_count: IntArray, weights: Array, scores: Array) -> None:
    for step in range(scores.shape[0]):
        row = scores[step]
        for path in range(len(row)):
            row[path] = 0
        for knot in range(knot_count[step]):
            weight, source = weights[step, knot], noise[first_knot[step] + knot]
            for path in range(len(row)):
                row[path] += weight * source[path]


class SeaPaths:
    """A seeded set of possible weathers along one track, worked through in batches on all cores."""

    def __init__(self, time_h: Array, correlation_time_h: Array, count: int, seed: int) -> None:
        self.count = count
        spacing_h = _KNOT_SPACING * correlation_time_h.min()
        reach_h = _KERNEL_REACH * correlation_time_h
        first = np.ceil((time_h - reach_h) / spacing_h).astype(np.int64)
        self._knot_count = np.floor((time_h + reach_h) / spacing_h).astype(np.int64) + 1 - first
        taps = np.arange(self._knot_count.max())
        lag = ((first[:, None] + taps) * spacing_h - time_h[:, None]) / correlation_time_h[:, None]
        weights = np.where(taps < self._knot_count[:, None], np.exp(-np.minimum(lag**2, 50)), 0.0)
        self._weights = (weights / np.linalg.norm(weights, axis=1, keepdims=True)).astype(np.float32)
        self._first_knot = first - first.min()
        self._knots = int((self._first_knot + self._knot_count).max())
        starts = range(0, count, _BATCH_PATHS)
        self._batches = [slice(start, min(count, start + _BATCH_PATHS)) for start in starts]
        self._seed = seed
        self._noise: dict[int, Array] = {}

    def for_each_batch(self, steps: slice, use: Callable[[slice, Array], None]) -> None:
        """Call `use(paths, scores)` for each batch, with the standard scores by step and path."""

        def work(thread: int) -> None:
            for paths in self._batches[thread::_THREADS]:
                use(paths, self._scores(steps, paths))

        # Threads of its own, because a standing pool would hang in a process forked by a user's script.
        with ThreadPoolExecutor(_THREADS) as threads:
            list(threads.map(work, range(_THREADS)))

    def generator(self, *purpose: int) -> np.random.Generator:
        """Return the random stream that belongs to the seed and to these numbers."""
        return np.random.Generator(np.random.SFC64(np.random.SeedSequence(self._seed, spawn_key=purpose)))

    def _scores(self, steps: slice, paths: slice) -> Array:
        width = paths.stop - paths.start
        if paths.start not in self._noise:
            noise = self.generator(paths.start).standard_normal((self._knots, width), dtype=np.float32)
            self._noise[paths.start] = noise
        weights = self._weights[steps]
        scores = np.empty((len(weights), width), dtype=np.float32)
        _smooth(self._noise[paths.start], self._first_knot[steps], self._knot_count[steps], weights, scores)
        return scores
