"""Wave spectra and directional spreading. The shape parameters are those of Hageman (2022), §2.5.2."""

import math
from enum import StrEnum
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from shiproute.base.units import Array

JONSWAP_GAMMA = 3.3
OCHI_HUBBLE_LAMBDA = 2.67
GAUSSIAN_WIDTH = 0.1  # The standard deviation as a share of the peak frequency.
WRAPPED_NORMAL_STD_DEG = 10.0

_JONSWAP_WIDTH_BELOW, _JONSWAP_WIDTH_ABOVE = 0.07, 0.09
# Beyond these multiples of the peak frequency every shape is nil, and its powers would overflow.
_LN_RATIO_LIMITS = (-10.0, 150.0)
_FINE_STEP_DEG = 1.0


class Spectrum(StrEnum):
    """How a sea's energy is shared among frequencies."""

    PIERSON_MOSKOWITZ = "pierson-moskowitz"
    JONSWAP = "jonswap"
    OCHI_HUBBLE = "ochi-hubble"
    GAUSSIAN = "gaussian"

    @property
    def label(self) -> str:
        return "JONSWAP" if self is Spectrum.JONSWAP else self.value.title()


class Spreading(StrEnum):
    """How a sea's energy is shared among directions."""

    COS2 = "cos2"
    COS8 = "cos8"
    WRAPPED_NORMAL = "wrapped-normal"
    LONG_CRESTED = "long-crested"

    @property
    def label(self) -> str:
        return _SPREADING_LABELS[self]


_SPREADING_LABELS = dict(zip(Spreading, ("cos²", "cos⁸", "Wrapped normal", "Long-crested"), strict=True))
# Up to these steps, samples of the density have its mean direction to within a degree.
_WIDEST_SAMPLED_STEP_DEG = {Spreading.COS2: 45.0, Spreading.COS8: 30.0, Spreading.WRAPPED_NORMAL: 20.0}


def spectral_density(spectrum: Spectrum, frequency_rad_s: ArrayLike, tz_s: ArrayLike) -> Array:
    """Return S(ω) = f(ω/ωp) / (16 ωp) in m²·s/rad, for Hs = 1 m and a shape f of unit area."""
    spectrum = Spectrum(spectrum)
    area, peak_over_tz = _area_and_period_ratio(spectrum)
    tz_s, peak_rad_per_tz = np.asarray(tz_s, float), 2 * math.pi / peak_over_tz
    with np.errstate(divide="ignore"):  # ω = 0 is a fair end of a plot.
        ln_ratio = np.log(frequency_rad_s, dtype=float) + np.log(tz_s) - math.log(peak_rad_per_tz)
    ratio = np.exp(np.clip(ln_ratio, *_LN_RATIO_LIMITS))
    return _shape(spectrum, ratio) / (16 * area * peak_rad_per_tz) * tz_s


def peak_period_over_tz(spectrum: Spectrum) -> float:
    """Return Tp/Tz = √(m₂/m₀) / ωp, with the moments taken over all frequencies."""
    return _area_and_period_ratio(Spectrum(spectrum))[1]


def spreading_weights(spreading: Spreading, mean_heading_deg: ArrayLike, heading_deg: Array) -> Array:
    """Return D(θ − μ) Δθ by mean heading μ and heading θ, each row summing to 1.

    The headings must be evenly spaced round the circle, with 0° or 360° but not both.
    """
    spreading = Spreading(spreading)
    mean_deg, heading_deg = np.atleast_1d(mean_heading_deg), np.asarray(heading_deg, float)
    step_deg = 360 / len(heading_deg)
    around_deg = np.sort(heading_deg % 360)
    if not np.allclose(np.diff(around_deg, append=around_deg[0] + 360), step_deg, rtol=0.01):
        raise ValueError("the headings must be evenly spaced round the whole circle")
    if len(heading_deg) == 1:
        return np.ones((len(mean_deg), 1))
    offset_deg = heading_deg - mean_deg[:, None]
    if spreading is Spreading.LONG_CRESTED:
        weights = _between_neighbours(offset_deg, step_deg)
    elif step_deg <= _WIDEST_SAMPLED_STEP_DEG[spreading]:
        weights = _direction_density(spreading, offset_deg)
    else:
        # So coarse a grid could miss the lobe, so each direction is shared between its two neighbours.
        fine_deg = np.arange(0, 360, _FINE_STEP_DEG)
        shares = _between_neighbours(heading_deg - fine_deg[:, None], step_deg)
        weights = _direction_density(spreading, fine_deg - mean_deg[:, None]) @ shares
    return weights / weights.sum(axis=1, keepdims=True)


def _angle_between_deg(offset_deg: Array) -> Array:
    return np.abs((offset_deg + 180) % 360 - 180)


def _between_neighbours(offset_deg: Array, step_deg: float) -> Array:
    return np.maximum(1 - _angle_between_deg(offset_deg) / step_deg, 0)


def _direction_density(spreading: Spreading, offset_deg: Array) -> Array:
    angle_deg = _angle_between_deg(offset_deg)
    if spreading is Spreading.WRAPPED_NORMAL:
        # The further turns of the wrapping lie 18 standard deviations out, and add nothing.
        return np.exp(-0.5 * (angle_deg / WRAPPED_NORMAL_STD_DEG) ** 2)
    power = 2 if spreading is Spreading.COS2 else 8
    return np.where(angle_deg < 90, np.cos(np.radians(angle_deg)) ** power, 0.0)


def _shape(spectrum: Spectrum, ratio: Array) -> Array:
    """Return the density at ω/ωp, of unit area but for JONSWAP's added peak."""
    if spectrum is Spectrum.GAUSSIAN:
        return np.exp(-0.5 * ((ratio - 1) / GAUSSIAN_WIDTH) ** 2) / (GAUSSIAN_WIDTH * math.sqrt(2 * math.pi))
    lam = _lambda(spectrum)
    scale = 4 * (lam + 0.25) ** lam / math.gamma(lam)
    density = scale * np.exp(-(4 * lam + 1) * np.log(ratio) - (lam + 0.25) / ratio**4)
    if spectrum is not Spectrum.JONSWAP:
        return density
    width = np.where(ratio <= 1, _JONSWAP_WIDTH_BELOW, _JONSWAP_WIDTH_ABOVE)
    return density * JONSWAP_GAMMA ** np.exp(-0.5 * ((ratio - 1) / width) ** 2)


def _lambda(spectrum: Spectrum) -> float:
    """Pierson-Moskowitz is Ochi and Hubble's form with λ = 1."""
    return OCHI_HUBBLE_LAMBDA if spectrum is Spectrum.OCHI_HUBBLE else 1.0


@cache
def _area_and_period_ratio(spectrum: Spectrum) -> tuple[float, float]:
    if spectrum is Spectrum.GAUSSIAN:
        return 1.0, math.hypot(1, GAUSSIAN_WIDTH)
    lam = _lambda(spectrum)
    m0, m2 = 1.0, math.sqrt(lam + 0.25) * math.gamma(lam - 0.5) / math.gamma(lam)
    if spectrum is Spectrum.JONSWAP:
        # Only the added peak needs quadrature; the slow tail is that of Pierson-Moskowitz.
        ratio = np.linspace(0.4, 2.0, 3201)
        peak = _shape(spectrum, ratio) - _shape(Spectrum.PIERSON_MOSKOWITZ, ratio)
        m0 += float(np.trapezoid(peak, ratio))
        m2 += float(np.trapezoid(peak * ratio**2, ratio))
    return m0, math.sqrt(m2 / m0)
