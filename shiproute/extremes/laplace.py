"""The Laplace moving average: Laplace noise, smoothed by the kernel whose spectrum is the stress's."""

import math
from dataclasses import dataclass

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.units import Array

_SAMPLES_A_CYCLE = 6  # Of the highest frequency kept.
_VARIANCE_KEPT = 0.995
_KERNEL_SAMPLES = 2048
_LEAST_EXCESS = 0.01
_PATH_SAMPLES = 2**20


@dataclass(frozen=True, eq=False)
class LaplaceAverage:
    """Σ kernel · noise, of unit variance. The noise is μ(Γ − a) + σ√Γ Z, with Γ a gamma variable of shape a.

    `skewness` and `kurtosis` are the model's, which may fall short of those asked for. An infinite a is Gaussian.
    """

    kernel: Array
    step_s: float
    gamma_shape: float
    drift_share: float
    """μ² / (μ² + σ²), with the sign of μ."""
    skewness: float
    kurtosis: float

    def path(self, seed: int | tuple[int, ...] = 0, samples: int = _PATH_SAMPLES) -> Array:
        """Return one path, in standard deviations."""
        rng = np.random.default_rng(seed)
        noise = rng.standard_normal(samples)
        if math.isfinite(shape := self.gamma_shape):
            gamma, share = rng.gamma(shape, size=samples), abs(self.drift_share)
            drift = math.copysign(math.sqrt(share / shape), self.drift_share)
            noise = drift * (gamma - shape) + np.sqrt((1 - share) / shape * gamma) * noise
        return np.fft.irfft(np.fft.rfft(noise) * np.fft.rfft(self.kernel, samples), samples)


def _kernel(frequency_hz: Array, density: Array) -> tuple[Array, float]:
    variance = np.cumsum(density * np.gradient(frequency_hz)) if len(density) > 2 else np.zeros(1)
    if not variance[-1] > 0:
        raise InputError("the Laplace model needs a spectrum.")
    top_hz = frequency_hz[min(int(np.searchsorted(variance, _VARIANCE_KEPT * variance[-1])) + 1, len(density) - 1)]
    step_s = 1 / (_SAMPLES_A_CYCLE * top_hz)
    grid_hz = np.fft.rfftfreq(_KERNEL_SAMPLES, step_s)
    amplitude = np.sqrt(np.interp(grid_hz, frequency_hz, density, left=0, right=0) * (grid_hz <= top_hz))
    kernel = np.fft.fftshift(np.fft.irfft(amplitude))
    return kernel / np.linalg.norm(kernel), step_s


def laplace_average(frequency_hz: Array, density: Array, skewness: float, kurtosis: float) -> LaplaceAverage:
    """Return the model with this spectrum and kurtosis, and the skewness or as much of it as the model can reach.

    The sum's cumulant of order n is the noise's times Σ kernelⁿ. With p the drift's share, the noise has
    skewness² = p (3 − p)² / a and excess kurtosis (3 + 6p − 3p²) / a.
    """
    kernel, step_s = _kernel(frequency_hz, density)
    if kurtosis < 3 + _LEAST_EXCESS:
        return LaplaceAverage(kernel, step_s, math.inf, 0.0, 0.0, 3.0)
    cubes, noise_excess = float(np.sum(kernel**3)), (kurtosis - 3) / float(np.sum(kernel**4))
    shares = np.linspace(0, 1, 2001)
    excesses = 3 + 6 * shares - 3 * shares**2
    reached = abs(cubes) * np.sqrt(shares * (3 - shares) ** 2 / excesses * noise_excess)
    share = float(np.interp(abs(skewness), reached, shares))
    shape = float(np.interp(share, shares, excesses)) / noise_excess
    model_skewness = math.copysign(min(abs(skewness), reached[-1]), skewness)
    return LaplaceAverage(kernel, step_s, shape, math.copysign(share, skewness * cubes), model_skewness, kurtosis)
