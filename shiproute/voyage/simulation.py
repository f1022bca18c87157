"""A voyage's damage and its extreme stresses, on each simulated weather."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from shiproute.base.compiled import kernel
from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.base.units import Array, IntArray
from shiproute.ship.detail_model import DetailModel
from shiproute.voyage.step_tables import SeaGrid
from shiproute.waves.paths import SeaPaths

_BLOCK = 120
# Paths look their damage up between these scores; one in ten million falls outside and is held at the edge.
_FINE_SCORES = np.linspace(-5, 6, 177)
_CONDITION_DRAWS = 256


@kernel
def _add_looked_up(scores: Array, table: Array, first_score: float, per_unit: float, sums: Array) -> None:
    first, scale, last = np.float32(first_score), np.float32(per_unit), np.float32(table.shape[1] - 1.001)
    for step in range(scores.shape[0]):
        values, row = table[step], scores[step]
        for path in range(len(sums)):
            position = min(max((row[path] - first) * scale, np.float32(0)), last)
            below = np.uint32(position)
            low = values[below]
            sums[path] += low + (position - np.float32(below)) * (values[below + np.uint32(1)] - low)


@lru_cache
def _cubic_refinement(first_score: float, last_score: float, node_count: int) -> Array:
    """Return the matrix that takes values at the score nodes to the fine scores, by four-point Lagrange."""
    position = (_FINE_SCORES - first_score) / (last_score - first_score) * (node_count - 1)
    start = np.clip(position.astype(int) - 1, 0, node_count - 4)
    matrix = np.zeros((node_count, len(_FINE_SCORES)))
    for node in range(4):
        factors = [(position - start - other) / (node - other) for other in range(4) if other != node]
        matrix[start + node, np.arange(len(_FINE_SCORES))] = np.prod(factors, axis=0)
    return matrix


def _refined(grid: SeaGrid, table: Array, exponent: float, steps: slice) -> Array:
    """Return the table at the fine scores. With Hs^exponent taken out, what is left is nearly flat."""
    slope = exponent * grid.sea.ln_hs_std[steps, None]
    refinement = _cubic_refinement(grid.scores[0], grid.scores[-1], len(grid.scores))
    flat = (table[steps] * np.exp(-slope * grid.scores)) @ refinement
    return np.maximum(flat, 0) * np.exp(slope * _FINE_SCORES)


def simulate_sums(
    grid: SeaGrid, paths: SeaPaths, table: Array, m: float, checkpoint: Checkpoint = no_checkpoint
) -> Array:
    """Return each path's total of a table by step and score node, which grows about as Hs^(m − ½)."""
    sums = np.zeros(paths.count)
    for steps in grid.blocks(2 * _BLOCK):
        checkpoint(steps.start / len(table))
        _add_block(paths, steps, _refined(grid, table, m - 0.5, steps), sums)
    return sums


def _add_block(paths: SeaPaths, steps: slice, fine_table: Array, sums: Array) -> None:
    # Single precision is twice as fast, and holds any pseudo damage once that is scaled to about 1.
    scale = float(fine_table[:, len(_FINE_SCORES) // 2].max()) or 1.0
    scaled = np.minimum(fine_table / scale, 1e30).astype(np.float32)
    block_sums = np.zeros(paths.count, dtype=np.float32)
    per_unit = 1 / (_FINE_SCORES[1] - _FINE_SCORES[0])
    paths.for_each_batch(
        steps,
        lambda batch, scores: _add_looked_up(scores, scaled, _FINE_SCORES[0], per_unit, block_sums[batch]),
    )
    sums += scale * block_sums.astype(float)


@kernel
def _raise_extremes(
    chances: tuple[Array, IntArray, IntArray, Array],
    tables: tuple[IntArray, Array, Array],
    highest: Array,
    deepest: Array,
) -> None:
    """A step of N cycles has its largest at y² = 2 ln(N/E), for a unit exponential E."""
    hs_m, node, draw, ln_exponential = chances
    condition_of_draw, stress, polynomial = tables
    for step in range(hs_m.shape[0]):
        for path in range(hs_m.shape[1]):
            condition, at = condition_of_draw[step, draw[step, path]], node[step, path]
            y_squared = max(2 * (stress[step, condition, at, 1] - ln_exponential[step, path]), 0.0)
            even = polynomial[step, at, 0] + polynomial[step, at, 2] * y_squared
            odd = np.sqrt(y_squared) * (polynomial[step, at, 1] + polynomial[step, at, 3] * y_squared)
            std_mpa = stress[step, condition, at, 0] * hs_m[step, path]
            highest[path] = max(highest[path], std_mpa * (odd + even))
            deepest[path] = max(deepest[path], std_mpa * (odd - even))


def _extreme_tables(grid: SeaGrid, model: DetailModel, steps: slice) -> tuple[IntArray, Array, Array]:
    """Return each draw's condition; the stress per metre of Hs with ln of the cycles; and G's coefficients."""
    draws = (np.arange(_CONDITION_DRAWS) + 0.5) / _CONDITION_DRAWS
    cumulative = np.cumsum(grid.probability(model)[steps], axis=1)[:, :-1]
    condition_of_draw = np.array([np.searchsorted(row, draws) for row in cumulative], dtype=np.uint8)
    std_mpa, upcrossing_hz, _ = grid.response(model, steps)
    cycles = np.maximum(3600 * grid.sea.step_h[steps, None, None] * upcrossing_hz, 1e-30)
    columns = np.broadcast_arrays(std_mpa / grid.hs_m[steps, None, :], np.log(cycles))
    return (
        condition_of_draw,
        np.stack(columns, axis=-1, dtype=np.float32),
        model.polynomials(grid.hs_m[steps]),
    )


def _raise_block(grid: SeaGrid, paths: SeaPaths, models: Sequence[DetailModel], steps: slice, peaks: Array) -> None:
    tables = [_extreme_tables(grid, model, steps) for model in models]
    ln_hs_mean = grid.sea.ln_hs_mean[steps, None].astype(np.float32)
    ln_hs_std = grid.sea.ln_hs_std[steps, None].astype(np.float32)
    first_score, spacing = float(grid.scores[0]), float(grid.scores[1] - grid.scores[0])

    def use(batch: slice, scores: Array) -> None:
        random = paths.generator(batch.start, steps.start)
        chances = (
            np.exp(ln_hs_mean + ln_hs_std * scores),
            np.clip((scores - first_score) / spacing + 0.5, 0, len(grid.scores) - 1).astype(np.uint8),
            random.integers(0, _CONDITION_DRAWS, scores.shape, dtype=np.uint8),
            np.log(np.maximum(random.standard_exponential(scores.shape, dtype=np.float32), 1e-12)),
        )
        for table, (highest, deepest) in zip(tables, peaks, strict=True):
            _raise_extremes(chances, table, highest[batch], deepest[batch])

    paths.for_each_batch(steps, use)


def simulate_extremes(
    grid: SeaGrid, paths: SeaPaths, models: Sequence[DetailModel], checkpoint: Checkpoint = no_checkpoint
) -> list[tuple[Array, Array]]:
    """Return, for each detail, each path's highest and lowest stress in MPa, still water included.

    Drawing every step's largest cycle, and keeping the largest of those, samples
    P(max ≤ u) = E[exp(−Σ Δt ν(u))] without a search over levels.
    """
    peaks = np.zeros((len(models), 2, paths.count))
    for steps in grid.blocks(_BLOCK):
        checkpoint(steps.start / len(grid.hs_m))
        _raise_block(grid, paths, models, steps, peaks)
    return [
        (model.still_water_mpa + highest, model.still_water_mpa - deepest)
        for model, (highest, deepest) in zip(models, peaks, strict=True)
    ]
