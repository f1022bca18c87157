"""Each step's stress and damage as a function of how rough it turns out to be."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from shiproute.base.units import MS_PER_KNOT, Array
from shiproute.fatigue.narrow_band import pseudo_damage_per_cycle, second_slope_factor
from shiproute.ship.ship import Detail
from shiproute.ship.stress_model import StressResponse
from shiproute.waves.directions import heading_quadrature
from shiproute.waves.encountered import EncounteredSea
from shiproute.waves.moments import score_nodes

# Small enough that the working arrays stay in the processor's cache.
_TABLE_BLOCK = 24


@dataclass(frozen=True, eq=False)
class SeaGrid:
    """The sea states that each step may turn out to have: wave heights by score node, and headings."""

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

    def response(self, detail: Detail, steps: slice) -> StressResponse:
        """Return the stress by step, heading and score node."""
        period_s = self.sea.peak_period_s
        return detail.stress_model.response(
            self.hs_m[steps, None, :],
            None if period_s is None else period_s[steps, None, None],
            self.heading_deg[steps, :, None],
            self.sea.speed_kn[steps, None, None] * MS_PER_KNOT,
        )


def damage_tables(grid: SeaGrid, detail: Detail) -> tuple[Array, Array]:
    """Return the damage and the pseudo damage by step and score node, averaged over headings."""
    curve = detail.sn_curve
    pseudo, scaled = np.empty_like(grid.hs_m), np.empty_like(grid.hs_m)
    seconds = (3600 * grid.sea.step_h[:, None] * grid.heading_probability)[:, None, :]
    for steps in grid.blocks(_TABLE_BLOCK):
        std_mpa, upcrossing_hz = grid.response(detail, steps)
        rate = upcrossing_hz * pseudo_damage_per_cycle(std_mpa, curve.m)
        pseudo[steps] = scaled[steps] = (seconds[steps] @ rate)[:, 0]
        if curve.m2 is not None:
            scaled[steps] = (seconds[steps] @ (rate * second_slope_factor(std_mpa, curve)))[:, 0]
    return scaled / 10**curve.log_a, pseudo
