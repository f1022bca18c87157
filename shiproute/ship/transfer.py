"""A weighted sum of RAOs on one fine grid, and its spectral moments at forward speed.

    m_n = ∬ |ω_e|^n |H(ω, θ)|² S(ω) D(θ − μ) dω dθ        ω_e = ω − ω² U cos θ / g

The integral is over wave frequency: in following seas, three wave frequencies share one encounter frequency.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from shiproute.base.units import GRAVITY_MS2, MS_PER_KNOT, Array
from shiproute.ship.rao import ComplexArray, Rao, interpolation_weights
from shiproute.waves.spectra import Spectrum, Spreading, spectral_density, spreading_weights

DIRECTIONS_DEG = np.arange(0.0, 360.0, 5.0)
ENCOUNTER_BINS_RAD_S = np.geomspace(0.02, 30, 160)
_FREQUENCY_COUNT = 480


@dataclass(frozen=True)
class Part:
    """One response at each of its speeds, slowest first, and the factor that it enters the sum with."""

    label: str
    factor: float
    raos: tuple[Rao, ...]


class Seas(NamedTuple):
    """Wave systems of 1 m Hs, at every pair of these mean headings and periods."""

    spectrum: Spectrum
    spreading: Spreading
    heading_deg: Array
    tz_s: Array


@dataclass(frozen=True)
class Transfer:
    """With a `rule_factor` K, phases are ignored and the parts' standard deviations add as max + K·min."""

    parts: tuple[Part, ...]
    rule_factor: float | None = None

    @property
    def speeds_kn(self) -> tuple[float, ...]:
        return tuple(sorted({rao.speed_kn for part in self.parts for rao in part.raos}))

    @property
    def frequency_rad_s(self) -> Array:
        ends = np.array([rao.frequency_rad_s[[0, -1]] for part in self.parts for rao in part.raos])
        return np.geomspace(ends.min(), ends.max(), _FREQUENCY_COUNT)

    def power_shares(self, speed_kn: float) -> Array:
        """Return Re(H_i H*) by part, direction and frequency, which adds up to |H|²; under the rule, |H_i|²."""
        weights = interpolation_weights(np.array([speed_kn]), np.array(self.speeds_kn))[0]
        nodes = zip(self.speeds_kn, weights, strict=True)
        return np.sum([weight * _power_shares(self, node_kn) for node_kn, weight in nodes if weight], axis=0)

    def encounter_rad_s(self, speed_kn: float) -> Array:
        frequency, cosine = self.frequency_rad_s, np.cos(np.radians(DIRECTIONS_DEG))[:, None]
        return np.abs(frequency - frequency**2 * speed_kn * MS_PER_KNOT * cosine / GRAVITY_MS2)

    def moments(self, seas: Seas, speed_kn: float) -> tuple[Array, Array]:
        """Return m₀ by part, heading and period, and the sum's m₂ by heading and period. See `variance`."""
        spreading, energy = self._weights(seas)
        shares = self.power_shares(speed_kn)
        return spreading @ (shares @ energy), spreading @ (shares.sum(0) * self.encounter_rad_s(speed_kn) ** 2 @ energy)

    def variance(self, m0_by_part: Array) -> Array:
        """Return the variance of the whole, from each part's m₀ along the first axis."""
        if self.rule_factor is None:
            return np.maximum(m0_by_part.sum(axis=0), 0)
        total, *others = np.sqrt(m0_by_part)
        for std in others:
            total = np.maximum(total, std) + self.rule_factor * np.minimum(total, std)
        return total**2

    def encounter_spectrum(self, seas: Seas, speed_kn: float) -> Array:
        """Return the variance in each of `ENCOUNTER_BINS_RAD_S`, by heading, period and bin."""
        spreading, energy = self._weights(seas)
        power, count = self.power_shares(speed_kn).sum(axis=0), len(ENCOUNTER_BINS_RAD_S)
        by_direction = np.zeros((len(DIRECTIONS_DEG), len(seas.tz_s), count))
        for index, encounter in enumerate(self.encounter_rad_s(speed_kn)):
            if spreading[:, index].any():
                # Shared between the two nearest bins in ω_e², which keeps m₂ as well as m₀.
                binning = interpolation_weights(encounter**2, ENCOUNTER_BINS_RAD_S**2)
                by_direction[index] = (energy.T * np.maximum(power[index], 0)) @ binning
        return np.tensordot(spreading, by_direction, axes=1)

    def _weights(self, seas: Seas) -> tuple[Array, Array]:
        """Return the spreading by heading and direction, and the waves' variance by frequency and period."""
        frequency = self.frequency_rad_s
        widths = np.convolve(np.diff(frequency), [0.5, 0.5])
        energy = spectral_density(seas.spectrum, frequency[:, None], seas.tz_s) * widths[:, None]
        energy[energy < 1e-100] = 0  # Products of the spectrum's far tail would be slow, denormal numbers.
        return spreading_weights(seas.spreading, seas.heading_deg, DIRECTIONS_DEG), energy


def upcrossing_hz(m0: Array, m2: Array) -> Array:
    """Return √(m₂/m₀) / 2π, and 0 where nothing responds."""
    return np.sqrt(np.maximum(m2, 0) / np.maximum(m0, 1e-250)) / (2 * np.pi)


@lru_cache(maxsize=32)
def _power_shares(transfer: Transfer, speed_kn: float) -> Array:
    frequency = transfer.frequency_rad_s
    values = np.array([part.factor * at_speed(part.raos, speed_kn, frequency) for part in transfer.parts])
    return np.real(values * np.conj(values.sum(axis=0) if transfer.rule_factor is None else values)).copy()


def at_speed(raos: Sequence[Rao], speed_kn: float, frequency_rad_s: Array) -> ComplexArray:
    """Return one response by direction and frequency, between the speeds that it is known for."""
    weights = interpolation_weights(np.array([speed_kn]), np.array([rao.speed_kn for rao in raos]))[0]
    nodes = zip(raos, weights, strict=True)
    near = np.array([weight * rao.at(DIRECTIONS_DEG, frequency_rad_s) for rao, weight in nodes if weight])
    return np.abs(near).sum(axis=0) * np.exp(1j * np.angle(near.sum(axis=0)))
