"""Each step's stress and damage as a function of how rough it turns out to be."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from shiproute.base.units import MS_PER_KNOT, Array
from shiproute.fatigue.narrow_band import pseudo_damage_per_cycle, second_slope_factor
from shiproute.ship.detail_model import DetailModel
from shiproute.ship.simplified import fully_developed_peak_period_s
from shiproute.ship.spectral import SpectralStress
from shiproute.ship.stress_model import Periods, StressResponse
from shiproute.waves.directions import heading_quadrature
from shiproute.waves.encountered import EncounteredSea, WaveSystems
from shiproute.waves.moments import score_nodes
from shiproute.waves.periods import LN_TZ_STD
from shiproute.waves.spectra import Spectrum, peak_period_over_tz

# Steps at a time: few enough to bound the memory, and enough that the time goes to NumPy and not to Python.
_BLOCK = 60
_PERIOD_SCORES, _PERIOD_WEIGHTS = np.polynomial.hermite_e.hermegauss(4)
_CERTAIN = 0.9999


@dataclass(frozen=True, eq=False)
class SeaGrid:
    """The sea states that each step may turn out to have: wave heights by score node, and conditions.

    A condition is a heading or, for a model that needs a period that is not known, a heading and a period.
    """

    sea: EncounteredSea
    scores: Array
    hs_m: Array
    heading_deg: Array
    heading_probability: Array

    @classmethod
    def of(cls, sea: EncounteredSea) -> "SeaGrid":
        heading_deg, probability = heading_quadrature(sea.heading_deg, sea.heading_resultant)
        # f_z has a kink in following seas. Scattered headings smear it; a steady one needs close nodes,
        # unless Hs is so well known that it stays on one side.
        scores = score_nodes(8 if np.any((sea.heading_resultant > 0.98) & (sea.ln_hs_std > 0.09)) else 2)
        hs_m = np.exp(sea.ln_hs_mean[:, None] + sea.ln_hs_std[:, None] * scores)
        return cls(sea, scores, hs_m, heading_deg, probability)

    def blocks(self, size: int) -> Iterator[slice]:
        """Yield the steps, so many at a time."""
        count = len(self.hs_m)
        return (slice(start, min(count, start + size)) for start in range(0, count, size))

    def probability(self, model: DetailModel) -> Array:
        """Return the probability by step and condition."""
        if not self._scatters_period(model):
            return self.heading_probability
        return np.kron(self.heading_probability, _PERIOD_WEIGHTS / _PERIOD_WEIGHTS.sum())

    def response(self, model: DetailModel, steps: slice) -> StressResponse:
        """Return the stress by step, condition and score node."""
        sea, hs_m = self.sea, self.hs_m[steps, None, None, :]
        speed_ms = sea.speed_kn[steps, None, None, None] * MS_PER_KNOT
        heading_deg = self.heading_deg[steps, :, None, None]
        response = model.stress_model.response(hs_m, self._periods(model, steps), heading_deg, speed_ms)
        if model.stress_model.needs_period and sea.systems is not None and sea.systems.energy_share[steps].any():
            response = self._with_systems(model, steps, sea.systems, response)
        flat = (np.reshape(a, (len(hs_m), -1, np.shape(a)[-1])) if np.ndim(a) else a for a in response)
        return StressResponse._make(flat)

    def _scatters_period(self, model: DetailModel) -> bool:
        weight = self.sea.period_weight
        known = self.sea.peak_period_s is not None and (weight is None or bool(np.all(weight >= _CERTAIN)))
        return model.stress_model.needs_period and not known

    def _periods(self, model: DetailModel, steps: slice) -> Periods:
        """Return the periods by step, one heading, period condition and score node."""
        sea, hs_m = self.sea, self.hs_m[steps]
        peak_s = _peak_period_s(sea, hs_m, steps)
        if not model.stress_model.needs_period or (peak_s is not None and sea.period_weight is None):
            return Periods(None if peak_s is None else peak_s[:, None, None, :])
        tz_s = zero_crossing_s(sea, hs_m, steps, _spectrum(model))
        weight = np.zeros((1, 1)) if sea.period_weight is None else sea.period_weight[steps, None]
        scores = _PERIOD_SCORES if self._scatters_period(model) else np.zeros(1)
        scatter = np.exp(LN_TZ_STD * np.sqrt(np.maximum(1 - weight**2, 0)) * scores)
        return Periods(zero_crossing_s=tz_s[:, None, None, :] * scatter[:, None, :, None])

    def _with_systems(
        self, model: DetailModel, steps: slice, systems: WaveSystems, whole: StressResponse
    ) -> StressResponse:
        """Return the stress in wind sea and swells together: their spectral moments add."""
        shares, peak_s = systems.energy_share[steps], _peak_period_s(self.sea, self.hs_m[steps], steps)
        assert peak_s is not None
        speed_ms = self.sea.speed_kn[steps, None, None, None] * MS_PER_KNOT
        parts = [(np.maximum(1 - shares.sum(axis=1), 1e-12), whole)]
        for system in np.flatnonzero(shares.any(axis=0)):
            periods = Periods((peak_s * systems.period_ratio[steps, system, None])[:, None, None, :])
            heading_deg = (self.heading_deg[steps] + systems.heading_offset_deg[steps, system, None])[..., None, None]
            alone = model.stress_model.response(self.hs_m[steps, None, None, :], periods, heading_deg, speed_ms)
            parts.append((shares[:, system], alone))
        m0, m2, wide_band = np.zeros((3, *whole.std_mpa.shape))
        for share, part in parts:
            variance = share[:, None, None, None] * part.std_mpa**2
            m0 += variance
            m2 += variance * part.upcrossing_hz**2
            wide_band += variance * part.wide_band_factor
        return StressResponse(np.sqrt(m0), np.sqrt(m2 / m0), wide_band / m0)


def _spectrum(model: DetailModel) -> Spectrum:
    stress = model.stress_model
    return stress.settings.spectrum if isinstance(stress, SpectralStress) else Spectrum.PIERSON_MOSKOWITZ


def _peak_period_s(sea: EncounteredSea, hs_m: Array, steps: slice) -> Array | None:
    """A file's sea keeps its steepness as its height varies."""
    if sea.peak_period_s is None:
        return None
    peak_s = sea.peak_period_s[steps, None]
    return peak_s if sea.period_weight is None else peak_s * np.sqrt(hs_m / np.exp(sea.ln_hs_mean[steps, None]))


def zero_crossing_s(sea: EncounteredSea, hs_m: Array, steps: slice, spectrum: Spectrum) -> Array:
    """Return the median Tz at wave heights that come in a row for each step: the file's, as far as it counts."""
    usual_s, peak_s = sea.median_tz_s(hs_m, steps), _peak_period_s(sea, hs_m, steps)
    if peak_s is None:
        return usual_s
    ratio = np.full((len(hs_m), 1), peak_period_over_tz(spectrum))
    if sea.peak_over_tz is not None:
        ratio = np.where(np.isnan(sea.peak_over_tz[steps, None]), ratio, sea.peak_over_tz[steps, None])
    weight = 1.0 if sea.period_weight is None else sea.period_weight[steps, None]
    return peak_s / ratio**weight * (usual_s / fully_developed_peak_period_s(hs_m)) ** (1 - weight)


def damage_tables(grid: SeaGrid, model: DetailModel) -> tuple[Array, Array]:
    """Return the damage and the pseudo damage by step and score node, averaged over the conditions."""
    curve, probability = model.sn_curve, grid.probability(model)
    pseudo, scaled = np.empty_like(grid.hs_m), np.empty_like(grid.hs_m)
    seconds = (3600 * model.detail.vibration_factor * grid.sea.step_h[:, None] * probability)[:, None, :]
    for steps in grid.blocks(_BLOCK):
        std_mpa, upcrossing_hz, wide_band_factor = grid.response(model, steps)
        rate = upcrossing_hz * pseudo_damage_per_cycle(std_mpa, curve.m)
        if np.ndim(wide_band_factor):
            rate *= wide_band_factor
        pseudo[steps] = scaled[steps] = (seconds[steps] @ rate)[:, 0]
        if curve.m2 is not None:
            scaled[steps] = (seconds[steps] @ (rate * second_slope_factor(std_mpa, curve)))[:, 0]
    return scaled / 10**curve.log_a, pseudo
