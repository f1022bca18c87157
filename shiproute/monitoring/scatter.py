"""The law of the scatter between measured and predicted damage."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from shiproute.base.units import Array

_LEAST_WINDOWS = 20
_LN_ROOT_TAU = math.log(math.tau) / 2


@dataclass(frozen=True, eq=False)
class Scatter:
    """α_Meth by window, and the law that fits it best: "lognormal", "Weibull", "normal" or "Gumbel".

    `mean` and `std` are the samples'. `aic` is each law's Akaike criterion, the lowest best. `density` is the
    best law's, at `ratio`.
    """

    law: str
    mean: float
    std: float
    parameters: dict[str, float]
    aic: dict[str, float]
    samples: Array = field(repr=False)
    ratio: Array = field(repr=False)
    density: Array = field(repr=False)


def _gumbel(values: Array) -> tuple[float, float]:
    """Return the likeliest location and scale. The scale is the mean less the mean weighted by exp(−x/scale)."""
    above = values - values.min()
    low, high = 0.0, float(above.mean())
    for _ in range(50):
        scale = (low + high) / 2
        weights = np.exp(-above / scale)
        low, high = (scale, high) if scale + above @ weights / weights.sum() < above.mean() else (low, scale)
    return float(values.min() - scale * np.log(weights.mean())), scale


def _ln_normal(x: Array, mean: float, std: float) -> Array:
    return -(((x - mean) / std) ** 2) / 2 - math.log(std) - _LN_ROOT_TAU


def _ln_gumbel(x: Array, location: float, scale: float) -> Array:
    return (location - x) / scale - np.exp((location - x) / scale) - math.log(scale)


def fit_scatter(samples: Array) -> Scatter | None:
    """Fit each of four laws of two parameters to positive samples, by maximum likelihood."""
    if len(samples) < _LEAST_WINDOWS or (logs := np.log(samples)).std() < 1e-6:
        return None
    mean, std, mu, sigma = map(float, (samples.mean(), samples.std(), logs.mean(), logs.std()))
    gumbel, of_logs = _gumbel(samples), _gumbel(-logs)  # Where x is Weibull's, −ln x is Gumbel's.
    laws: dict[str, tuple[Callable[[Array], Array], dict[str, float]]] = {
        "lognormal": (lambda x: _ln_normal(np.log(x), mu, sigma) - np.log(x), {"mu": mu, "sigma": sigma}),
        "Weibull": (
            lambda x: _ln_gumbel(-np.log(x), *of_logs) - np.log(x),
            {"shape": 1 / of_logs[1], "scale": math.exp(-of_logs[0])},
        ),
        "normal": (lambda x: _ln_normal(x, mean, std), {"mean": mean, "std": std}),
        "Gumbel": (lambda x: _ln_gumbel(x, *gumbel), {"location": gumbel[0], "scale": gumbel[1]}),
    }
    aic = {name: 4 - 2 * float(ln_density(samples).sum()) for name, (ln_density, _) in laws.items()}
    best = min(aic, key=aic.__getitem__)
    ln_density, parameters = laws[best]
    grid = np.linspace(0, 1.2 * np.quantile(samples, 0.99), 201)[1:]
    with np.errstate(over="ignore"):
        return Scatter(best, mean, std, parameters, aic, samples, grid, np.exp(ln_density(grid)))
