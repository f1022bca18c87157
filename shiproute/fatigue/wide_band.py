"""Wide-band corrections: rainflow damage of a Gaussian stress as a share of its narrow-band damage.

With mₙ = Σ ωⁿ · variance, the bandwidth is told by α₁ = m₁/√(m₀m₂) and α₂ = m₂/√(m₀m₄), both 1 for one line.
"""

import math
from collections.abc import Callable
from enum import StrEnum
from functools import lru_cache

import numpy as np

from shiproute.base.late_imports import LATE_IMPORT
from shiproute.base.units import Array

_TINY = 1e-30
# Several formulas are 0/0 at α₂ = 1, where their limit is 1.
_NARROWEST_ALPHA2 = 1 - 1e-7
# Zhao and Baker's weight passes 1 below the first, and their damage collapses on the way there.
_ZHAO_BAKER_FADES_ALPHA2 = (0.13, 0.3)
_SPECTRA_PER_CHUNK = 100  # Keeps Jiao-Moan's working arrays in the processor's cache.


class WideBand(StrEnum):
    """A published correction to narrow-band damage."""

    WIRSCHING_LIGHT = "wirsching-light"
    DIRLIK = "dirlik"
    TOVO_BENASCIUTTI = "tovo-benasciutti"
    ZHAO_BAKER = "zhao-baker"
    LUTES_LARSEN = "lutes-larsen"
    JIAO_MOAN = "jiao-moan"

    @property
    def label(self) -> str:
        return self.value.title()


def wide_band_factor(method: WideBand, frequency_rad_s: Array, variance: Array, m: float) -> Array:
    """Return D / D_narrow-band on the S-N slope m, for each discrete spectrum `variance[..., bin]`.

    The frequencies are those of the stress, so of encounter. No factor exceeds 1, since narrow-band damage
    bounds rainflow damage from above, and a stress without cycles gets 1.
    """
    frequency, variance = np.abs(np.asarray(frequency_rad_s, float)), np.asarray(variance, float)
    spectra = np.maximum(variance.reshape(-1, len(frequency)), 0)
    # Only the shape matters, and unit scales keep the fourth moment within range.
    frequency = frequency / (frequency.max() or 1.0)
    total = spectra.sum(axis=1, keepdims=True)
    spectra /= np.where(total > 0, total, 1.0)
    spectra[spectra < _TINY] = 0  # A spectrum's far tail holds subnormal numbers, which are slow.
    cycling = spectra @ frequency**2 > _TINY
    factor = np.ones(len(spectra))
    factor[cycling] = _METHODS[WideBand(method)](frequency, spectra if cycling.all() else spectra[cycling], m)
    return np.minimum(factor, 1.0).reshape(variance.shape[:-1])


def _bandwidths(frequency: Array, shares: Array) -> tuple[Array, Array]:
    m1, m2, m4 = (shares @ frequency[:, None] ** np.array([1, 2, 4])).T
    alpha2 = np.minimum(m2 / np.sqrt(m4), _NARROWEST_ALPHA2)
    return np.clip(m1 / np.sqrt(m2), alpha2, (1 + _NARROWEST_ALPHA2) / 2), alpha2


def _rayleigh_moment(m: float) -> float:
    return 2 ** (m / 2) * math.gamma(1 + m / 2)


def _wirsching_light(frequency: Array, shares: Array, m: float) -> Array:
    """Return a + (1 − a)(1 − ε)^b, with ε = √(1 − α₂²), a = 0.926 − 0.033m and b = 1.587m − 2.323."""
    m2, m4 = shares @ frequency**2, shares @ frequency**4
    epsilon = np.sqrt(np.maximum(1 - m2**2 / m4, 0))
    a, b = 0.926 - 0.033 * m, max(1.587 * m - 2.323, 0)
    return a + (1 - a) * (1 - epsilon) ** b


def _dirlik(frequency: Array, shares: Array, m: float) -> Array:
    """Return [G₁ Q^m Γ(1 + m) / E[R^m] + G₂|R|^m + G₃] / α₂: one exponential and two Rayleigh laws."""
    alpha1, alpha2 = _bandwidths(frequency, shares)
    g1 = 2 * alpha2 * (alpha1 - alpha2) / (1 + alpha2**2)
    rest = 1 - alpha2 - g1 + g1**2
    r = np.clip((alpha2 * (1 - alpha1) - g1**2) / rest, -1, 1 - 1e-9)
    g2 = rest / (1 - r)
    # Dirlik's Q = 1.25 (α₂ − G₃ − G₂R) / G₁ reduces to 1.25 G₁.
    exponential = g1 * (1.25 * g1) ** m * math.gamma(1 + m) / _rayleigh_moment(m)
    return (exponential + g2 * np.abs(r) ** m + 1 - g1 - g2) / alpha2


def _tovo_benasciutti(frequency: Array, shares: Array, m: float) -> Array:
    """Return b + (1 − b) α₂^(m − 1), between narrow-band and range counting, with the weight b of 2005."""
    alpha1, alpha2 = _bandwidths(frequency, shares)
    gap = alpha1 - alpha2
    b = gap * (1.112 * (1 - alpha1) * (1 - alpha2) * np.exp(2.11 * alpha2) + gap) / (1 - alpha2) ** 2
    return b + (1 - b) * alpha2 ** (m - 1)


def _zhao_baker(frequency: Array, shares: Array, m: float) -> Array:
    """Return [w a^(−m/b) Γ(1 + m/b) / E[R^m] + 1 − w] / α₂: a Weibull and a Rayleigh law.

    Tovo-Benasciutti gradually takes over where the spectrum is too wide for it.
    """
    with LATE_IMPORT:
        from scipy.special import gamma

    alpha2 = np.maximum(_bandwidths(frequency, shares)[1], _ZHAO_BAKER_FADES_ALPHA2[0])
    a, b = 8 - 7 * alpha2, 1.1 + 9 * np.maximum(alpha2 - 0.9, 0)
    w = (1 - alpha2) / (1 - math.sqrt(2 / math.pi) * gamma(1 + 1 / b) * a ** (-1 / b))
    own = (w * a ** (-m / b) * gamma(1 + m / b) / _rayleigh_moment(m) + 1 - w) / alpha2
    trust = np.interp(alpha2, _ZHAO_BAKER_FADES_ALPHA2, (0, 1))
    return trust * own + (1 - trust) * _tovo_benasciutti(frequency, shares, m)


def _lutes_larsen(frequency: Array, shares: Array, m: float) -> Array:
    """Return (m_{2/m} / m₀)^(m/2) / √(m₂/m₀), the single-moment method."""
    return (shares @ frequency ** (2 / m)) ** (m / 2) / np.sqrt(shares @ frequency**2)


def _jiao_moan(frequency: Array, shares: Array, m: float) -> Array:
    """Return the least, over all splits into a low and a high band, of the damage of large and small cycles.

    A split through a peak counts its cycles twice, so the least lies between the peaks, and a single peak
    gets about 1. Unlike a search for a valley, a least value is continuous in the spectrum.
    """
    order = np.argsort(frequency)
    factor = np.empty(len(shares))
    for start in range(0, len(shares), _SPECTRA_PER_CHUNK):
        chunk = slice(start, start + _SPECTRA_PER_CHUNK)
        factor[chunk] = _jiao_moan_by_split(frequency[order], shares[chunk, order], m).min(axis=1)
    return factor


def _jiao_moan_by_split(frequency: Array, shares: Array, m: float) -> Array:
    """Return [ω_P E[(R_L + R_H)^m] / E[R^m] + ω_H λ_H^(m/2)] / ω₀ with the high band starting at each bin.

    λ is a band's share of the variance, δ Vanmarcke's bandwidth, and ω_P² = λ_L² ω_L² + λ_L λ_H ω_H² δ_H².
    """
    high0, high1, high2 = (np.cumsum((shares * frequency**n)[:, ::-1], axis=1)[:, ::-1] for n in range(3))
    low0, low2 = high0[:, :1] - high0, high2[:, :1] - high2
    high0 = np.maximum(high0, _TINY**2)
    envelope_rate = np.sqrt(low0 * np.maximum(low2 + high2 - high1**2 / high0, 0))
    large = envelope_rate * np.polyval(_rayleigh_sum_polynomial(m), np.sqrt(low0 * high0))
    small = np.sqrt(high2) * high0 ** ((m - 1) / 2)
    return (large + small) / np.sqrt(high2[:, :1])


@lru_cache(maxsize=32)
def _rayleigh_sum_polynomial(m: float) -> Array:
    """Fit E[(R_L + R_H)^m] / E[R^m] = (1 + m/2) ∫ cos^m(φ − θ) sin 2φ dφ in √(λ_L λ_H) = ½ sin 2θ."""
    balance = np.linspace(0, 0.5, 6)
    theta = np.arcsin(2 * balance)[:, None] / 2
    nodes, weights = np.polynomial.legendre.leggauss(48)
    phi = (nodes + 1) * math.pi / 4
    integral = (np.cos(phi - theta) ** m * np.sin(2 * phi)) @ weights
    return np.polyfit(balance, integral / integral[0], len(balance) - 1)


_METHODS: dict[WideBand, Callable[[Array, Array, float], Array]] = {
    WideBand.WIRSCHING_LIGHT: _wirsching_light,
    WideBand.DIRLIK: _dirlik,
    WideBand.TOVO_BENASCIUTTI: _tovo_benasciutti,
    WideBand.ZHAO_BAKER: _zhao_baker,
    WideBand.LUTES_LARSEN: _lutes_larsen,
    WideBand.JIAO_MOAN: _jiao_moan,
}
