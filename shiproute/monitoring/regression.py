"""A stress as a linear function of other channels, such as sectional loads or tank levels.

The record is read once, into sums of products. Any channel can then be regressed on any others.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from shiproute.base.errors import InputError, require_one_of
from shiproute.base.units import Array
from shiproute.monitoring.columns import Columns
from shiproute.monitoring.uncertainty import Estimate, jackknife

MAX_REGRESSION_CHANNELS = 16
_BLOCK_S = 24 * 3600
_WORST_CONDITION = 1e8
_POOR_CONDITION = 100
_LEAST_VARIATION = 1e-13


class Variation(StrEnum):
    """Which part of the channels' variation is fitted."""

    ALL = "all"
    WAVES = "waves"
    """Within each window, as for sectional loads."""
    SLOW = "slow"
    """From one window's mean to the next, as for tank levels."""


@dataclass(frozen=True, eq=False)
class Products(Columns):
    """By day: Σ x xᵀ of the windows' means, with a leading 1, and of the samples about those means.

    Stresses are in MPa, and other channels in their file's unit. A channel that failed on a day is NaN there.
    """

    names: tuple[str, ...]
    units: tuple[str, ...]
    of_means: Array
    within: Array

    def __post_init__(self) -> None:
        super().__post_init__()
        days, count = len(self.within), len(self.names)
        shapes = (len(self.units), self.of_means.shape, self.within.shape)
        if shapes != (count, (days, count + 1, count + 1), (days, count, count)):
            raise InputError("the sums of products are not those of the channels.")


class ProductSums:
    """Gathers `Products`, a window at a time."""

    def __init__(self, names: Sequence[str], units: Sequence[str]) -> None:
        self._names, self._units = tuple(names[:MAX_REGRESSION_CHANNELS]), tuple(units[:MAX_REGRESSION_CHANNELS])
        self._days: dict[int, Array] = {}

    def add(self, start_s: float, values: Array) -> None:
        count = len(self._names)
        values, alive = values[:count], np.ones(count, bool)
        if not (finite := np.isfinite(values)).all():
            valid = finite.sum(axis=1)
            alive = valid > valid.max() / 2
            values = np.where(alive[:, None], values, 0.0)[:, finite[alive].all(axis=0)]
        if not alive.any() or not values.shape[1]:
            return
        mean = np.where(alive, values.mean(axis=1), np.nan)
        about, led = values - mean[:, None], np.append(1.0, mean)
        sums = self._days.setdefault(int(start_s // _BLOCK_S), np.zeros((2, count + 1, count + 1)))
        sums[0] += values.shape[1] * np.outer(led, led)
        sums[1, 1:, 1:] += about @ about.T

    def result(self) -> Products | None:
        if len(self._names) < 2 or not self._days:
            return None
        sums = np.array(list(self._days.values()))
        return Products(self._names, self._units, sums[:, 0].copy(), sums[:, 1, 1:, 1:].copy())


@dataclass(frozen=True)
class Regression:
    """target = intercept + Σ coefficient × input. `explained` is R², the share of the variance accounted for."""

    target: str
    inputs: tuple[str, ...]
    variation: Variation
    coefficients: tuple[Estimate, ...]
    units: tuple[str, ...]
    intercept: float
    explained: float
    residual_std: float
    warnings: tuple[str, ...]


def regress(products: Products | None, target: str, inputs: Sequence[str], variation: str = "all") -> Regression:
    """Return the least-squares fit of one channel on others, with intervals if there are three days or more."""
    variation = require_one_of("the variation", variation, Variation)
    if products is None:
        raise InputError("a regression needs a record of two channels or more.")
    for name in (target, *inputs):
        if name not in products.names:
            raise InputError(f'"{name}" is none of the channels that can be regressed: {", ".join(products.names)}.')
    if not inputs or len({target, *inputs}) <= len(inputs):
        raise InputError("a regression needs one or more inputs, each different and none of them the target.")
    used = np.array([products.names.index(name) for name in (*inputs, target)])
    led = np.append(0, used + 1)
    days = np.zeros((len(products.within), 2, len(led), len(led)))
    days[:, 0], days[:, 1, 1:, 1:] = products.of_means[:, led][:, :, led], products.within[:, used][:, :, used]
    complete = np.isfinite(days).all(axis=(1, 2, 3))
    if not complete.any():
        raise InputError("there is no day on which all these channels have values throughout.")
    days = days[complete]
    total = days.sum(axis=0)
    scatter, count = _scatter(total, variation), total[0, 0, 0]
    flat = np.diag(scatter) <= _LEAST_VARIATION * np.diag(total.sum(axis=0))[1:]
    if flat.any():
        where = {Variation.WAVES: " within the windows", Variation.SLOW: " from window to window"}.get(variation, "")
        raise InputError(f'"{(*inputs, target)[int(flat.argmax())]}" does not vary{where}.')
    size = np.sqrt(np.diag(scatter))
    if (condition := np.linalg.cond((scatter / np.outer(size, size))[:-1, :-1])) > _WORST_CONDITION:
        raise InputError("one input follows from the others, so their effects cannot be told apart. Leave one out.")

    def solve(sums: Array) -> Array:
        scaled = _scatter(sums.T.reshape(-1, *total.shape), variation) / np.outer(size, size)
        found = (
            (np.linalg.pinv(np.nan_to_num(scaled[:, :-1, :-1])) @ scaled[:, :-1, -1:])[..., 0] * size[-1] / size[:-1]
        )
        return found.T.reshape(len(inputs), *sums.shape[1:])

    terms, numbers = days.reshape(len(days), -1).T, np.arange(len(days))
    coefficients = [
        jackknife(lambda sums, n=n: solve(sums)[n], terms, numbers, days[:, 0, 0, 0])  # type: ignore[misc]
        for n in range(len(inputs))
    ]
    slopes, means = np.array([each.value for each in coefficients]), total[0, 0, 1:] / count
    left = max(float(scatter[-1, -1] - slopes @ scatter[:-1, -1]), 0.0)
    warnings = []
    if condition > _POOR_CONDITION:
        warnings.append("The inputs follow each other closely: the fit may be good, yet each coefficient far off.")
    if not complete.all():
        warnings.append(f"{np.count_nonzero(~complete)} of {complete.size} days are left out, for a failed channel.")
    unit = products.units[used[-1]] or "1"
    return Regression(
        target=target,
        inputs=tuple(inputs),
        variation=variation,
        coefficients=tuple(coefficients),
        units=tuple(f"{unit} per {products.units[index] or 'unit'}" for index in used[:-1]),
        intercept=float(means[-1] - slopes @ means[:-1]),
        explained=1 - left / float(scatter[-1, -1]),
        residual_std=math.sqrt(left / count),
        warnings=tuple(warnings),
    )


def _scatter(sums: Array, variation: Variation) -> Array:
    """Return Σ (x − mean)(x − mean)ᵀ of the chosen variation."""
    of_means, within = sums[..., 0, :, :], sums[..., 1, 1:, 1:]
    between = of_means[..., 1:, 1:] - of_means[..., 1:, :1] * of_means[..., :1, 1:] / of_means[..., :1, :1]
    return {Variation.ALL: within + between, Variation.WAVES: within, Variation.SLOW: between}[variation]
