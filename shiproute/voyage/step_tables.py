"""Each step's stress and damage as a function of how rough it turns out to be."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from shiproute.base.units import MS_PER_KNOT, Array
from shiproute.fatigue.narrow_band import pseudo_damage_per_cycle, second_slope_factor
from shiproute.ship.detail_model import DetailModel
from shiproute.ship.stress_model import Periods, StressResponse
from shiproute.waves.directions import heading_quadrature
from shiproute.waves.encountered import EncounteredSea
from shiproute.waves.moments import score_nodes
from shiproute.waves.periods import LN_TZ_STD

# Steps at a time: few enough to bound the memory, and enough that the time goes to NumPy and not to Python.
_BLOCK = 60
_PERIOD_SCORES, _PERIOD_WEIGHTS = np.polynomial.hermite_e.hermegauss(4)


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
        # f_z has a kink in following seas. Scattered headings smear it; a steady one needs close nodes.
        scores = score_nodes(8 if sea.heading_resultant.max() > 0.98 else 2)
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
        periods = Periods(None if sea.peak_period_s is None else sea.peak_period_s[steps, None, None, None])
        if self._scatters_period(model):
            scatter = np.exp(LN_TZ_STD * _PERIOD_SCORES)[:, None]
            periods = Periods(zero_crossing_s=sea.median_tz_s(self.hs_m[steps], steps)[:, None, None, :] * scatter)
        speed_ms = sea.speed_kn[steps, None, None, None] * MS_PER_KNOT
        response = model.stress_model.response(hs_m, periods, self.heading_deg[steps, :, None, None], speed_ms)
        flat = (np.reshape(a, (len(hs_m), -1, np.shape(a)[-1])) if np.ndim(a) else a for a in response)
        return StressResponse._make(flat)

    def _scatters_period(self, model: DetailModel) -> bool:
        return model.stress_model.needs_period and self.sea.peak_period_s is None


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
