"""Environmental contours by inverse FORM (Winterstein and others, 1993).

A circle of radius β = −Φ⁻¹(p) among two standard Gaussians becomes Hs = F⁻¹(Φ(u₁)) and ln T = μ(Hs) + σ(Hs) u₂.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from statistics import NormalDist

import numpy as np

from shiproute.base.errors import InputError, require_within
from shiproute.base.units import DAYS_PER_YEAR, Array
from shiproute.waves.scatter import ScatterDiagram

SEA_STATE_H = 3.0
_POINTS = 181
_TAIL = 0.1
# The last few sea states of a table are mostly rounding.
_LEAST_COUNTS = 20
_LEAST_LN_PERIOD_STD = 0.02


@dataclass(frozen=True, eq=False)
class Contour:
    """A closed line of sea states, in the diagram's own kind of period. It begins at the highest."""

    years: float
    hs_m: Array = field(repr=False)
    period_s: Array = field(repr=False)


def environmental_contours(
    diagram: ScatterDiagram, years: Iterable[float] = (1, 20, 50, 100), at_sea: float = 1.0
) -> tuple[Contour, ...]:
    """Return the contours of three-hour sea states, for a ship that is there for the share `at_sea` of its time."""
    if np.count_nonzero(diagram.probability.sum(axis=1)) < 4 or np.count_nonzero(diagram.probability.sum(axis=0)) < 3:
        raise InputError("a contour needs a scatter diagram with at least four classes of Hs and three of period.")
    height_m, (mean, std) = _hs_quantile(diagram), _period_law(diagram)
    angle = np.linspace(0, 2 * np.pi, _POINTS)
    contours = []
    for period in years:
        count = period * at_sea * DAYS_PER_YEAR * 24 / SEA_STATE_H
        require_within("the number of sea states in the return period", count, 3, 1e12)
        radius = -NormalDist().inv_cdf(1 / count)
        hs_m = height_m(np.array([math.erfc(u / math.sqrt(2)) / 2 for u in radius * np.cos(angle)]))
        contours.append(Contour(period, hs_m, np.exp(mean(hs_m) + std(hs_m) * radius * np.sin(angle))))
    return tuple(contours)


def _hs_quantile(diagram: ScatterDiagram) -> Callable[[Array], Array]:
    """Return Hs by its chance of being exceeded: the table's own on Weibull paper, and straight on beyond it."""
    probability = diagram.probability
    by_hs = probability.sum(axis=1)
    exceeded = np.cumsum(by_hs[::-1])[::-1][1:]
    kept = np.flatnonzero((by_hs[:-1] > 0) & (exceeded > 0) & (exceeded < 1 - 1e-12))
    if len(kept) < 2:
        raise InputError("nearly all of the scatter diagram lies in one class of Hs, so it has no contour.")
    sound = np.count_nonzero(exceeded[kept] >= _LEAST_COUNTS * probability[probability > 0].min())
    kept = kept[: max(int(sound), 3)]
    x, ln_hs = np.log(-np.log(exceeded[kept])), np.log(diagram.hs_edges_m[1:-1][kept])
    tail = slice(-max(int(np.count_nonzero(exceeded[kept] < _TAIL)), 3), None)
    low_slope, high_slope = (np.ptp(ln_hs[part]) / max(np.ptp(x[part]), 1e-3) for part in (slice(2), tail))

    def height_m(chance: Array) -> Array:
        at = np.log(-np.log(np.minimum(chance, 1 - 1e-15)))
        beyond = low_slope * np.minimum(at - x[0], 0) + high_slope * np.maximum(at - x[-1], 0)
        return np.exp(np.interp(at, x, ln_hs) + np.clip(beyond, -10, 2))

    return height_m


def _period_law(diagram: ScatterDiagram) -> tuple[Callable[[Array], Array], Callable[[Array], Array]]:
    """Return the mean and the standard deviation of ln T by Hs, as a + b Hs^c and a + b exp(c Hs)."""
    probability, ln_period = diagram.probability, np.log(diagram.period_s)
    by_hs = probability.sum(axis=1)
    hs_m, rows = np.array(diagram.hs_m)[by_hs > 0], probability[by_hs > 0] / by_hs[by_hs > 0, None]
    mean = rows @ ln_period
    # Sheppard's correction takes out the scatter that the classes' width adds.
    variance = rows @ (ln_period**2 - (np.diff(diagram.period_edges_s) / diagram.period_s) ** 2 / 12) - mean**2
    std = np.sqrt(np.maximum(variance, _LEAST_LN_PERIOD_STD**2))
    # Between counting every class alike and every sea state alike: the rare high classes decide the contour.
    weights = by_hs[by_hs > 0] ** 0.125
    mean_law = _fitted(hs_m, mean, weights, lambda hs, c: hs**c, np.linspace(0.05, 1.5, 30))
    std_law = _fitted(hs_m, std, weights, lambda hs, c: np.exp(-c * hs), np.geomspace(0.02, 1, 30))
    return mean_law, lambda hs: np.clip(std_law(hs), _LEAST_LN_PERIOD_STD, std.max())


def _fitted(
    x: Array, y: Array, weights: Array, shape: Callable[[Array, float], Array], exponents: Array
) -> Callable[[Array], Array]:
    """Return the least-squares a + b shape(x, c), with c the best of the exponents."""
    fits = []
    for c in exponents:
        design = np.column_stack([weights, weights * shape(x, c)])
        a, b = np.linalg.lstsq(design, weights * y, rcond=None)[0]
        fits.append((float(np.sum((design @ (a, b) - weights * y) ** 2)), a, b, c))
    _, a, b, c = min(fits)
    return lambda at: a + b * shape(at, c)
