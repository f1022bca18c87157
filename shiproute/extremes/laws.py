"""The four laws that are fitted to extremes.

Parameters come as rows of (location, ln scale, shape), so that many candidates are judged in one call.
"""

from enum import StrEnum

import numpy as np

from shiproute.base.units import Array

_NEARLY_ZERO = 1e-9


class Law(StrEnum):
    WEIBULL = "weibull"
    GUMBEL = "gumbel"
    GEV = "gev"
    PARETO = "pareto"

    @property
    def label(self) -> str:
        return {"gev": "GEV", "pareto": "Generalised Pareto"}.get(self, self.title())

    @property
    def free(self) -> list[int]:
        """Which of location, scale and shape are fitted. Weibull's and Pareto's location is the threshold."""
        return {"gumbel": [0, 1], "gev": [0, 1, 2]}.get(self, [1, 2])

    @property
    def shapes(self) -> tuple[float, float]:
        """The shapes allowed. Below −1 the likelihood of GEV and Pareto has no maximum, and above 1 no mean exists."""
        return (0.1, 20.0) if self is Law.WEIBULL else (-1.0, 1.0)


def _columns(parameters: Array) -> tuple[Array, Array, Array]:
    location, ln_scale, shape = np.atleast_2d(parameters).T[:, :, None]
    return location, np.exp(ln_scale), np.where(np.abs(shape) < _NEARLY_ZERO, _NEARLY_ZERO, shape)


def log_likelihood(law: Law, parameters: Array, values: Array, counts: Array, bin_width: float = 0.0) -> Array:
    """Return ln L for each row of parameters, and −∞ where a value lies outside the law.

    With a `bin_width`, which only Weibull's law takes, the values are the lower edges of bins.
    """
    location, scale, shape = _columns(parameters)
    with np.errstate(all="ignore"):
        if law is Law.WEIBULL:
            hazard = (values / scale) ** shape
            if bin_width:
                log_density = np.log(-np.expm1(hazard - ((values + bin_width) / scale) ** shape))
            else:
                log_density = np.log(shape * hazard / values)
            log_density += (location / scale) ** shape - hazard
        else:
            reduced = np.log1p(shape * (values - location) / scale) / shape
            log_density = -np.log(scale) - (1 + shape) * reduced - (0 if law is Law.PARETO else np.exp(-reduced))
        total = log_density @ counts
    low, high = law.shapes
    return np.where(np.isfinite(total) & (shape[:, 0] > low) & (shape[:, 0] < high), total, -np.inf)


def level_exceeded(law: Law, parameters: Array, probability: Array) -> Array:
    """Return the levels exceeded with these probabilities: a row for each row of parameters."""
    location, scale, shape = _columns(parameters)
    if law is Law.WEIBULL:
        return scale * ((location / scale) ** shape - np.log(probability)) ** (1 / shape)
    reduced = -np.log(probability if law is Law.PARETO else -np.log1p(-probability))
    return location + scale * np.expm1(shape * reduced) / shape
