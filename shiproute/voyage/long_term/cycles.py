"""A year's stress cycles, sea state by sea state."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.base.units import MS_PER_KNOT, Array
from shiproute.fatigue.narrow_band import damage_per_cycle
from shiproute.ship.detail_model import DetailModel, model_detail
from shiproute.ship.ship import Ship
from shiproute.ship.stress_model import Periods, StressModel
from shiproute.voyage.long_term.exposure import HEADINGS_DEG, Exposure, SeaBlock

# Left out: a class of Hs that lasts less than this a year, and a cell with less than this share of its class.
_LEAST_SECONDS = 1e-9
_LEAST_SHARE = 1e-7
_LN_STD_CLASS = 0.01
_LEAST_STD_MPA = 1e-9


class Cycles(NamedTuple):
    """Stationary stresses, and the cycles a year of each. `tz_s` is NaN where the model takes no period.

    `polynomial` holds the Hermite transform's four coefficients along its first axis.
    """

    count: Array  # type: ignore[assignment]
    std_mpa: Array
    mean_mpa: Array
    polynomial: Array
    hs_m: Array
    heading_deg: Array
    tz_s: Array


@dataclass(frozen=True, eq=False)
class _BlockCycles:
    block: SeaBlock
    model: DetailModel
    cell: tuple[np.ndarray, ...]
    count: Array
    std_mpa: Array
    damage: float

    def in_full(self, chosen: np.ndarray | slice = slice(None)) -> Cycles:
        row, heading, *period = (index[chosen] for index in self.cell)
        return Cycles(
            self.count[chosen],
            self.std_mpa[chosen],
            np.full(len(row), self.model.still_water_mpa),
            self.model.polynomials(self.block.hs_m).T[:, row],
            self.block.hs_m[row],
            HEADINGS_DEG[heading],
            self.block.tz_s[period[0]] if period else np.full(len(row), np.nan),
        )


def _joined(parts: Sequence[Cycles]) -> Cycles:
    return Cycles._make(np.concatenate(columns, axis=-1) for columns in zip(*parts, strict=True))


def _merged(cycles: Cycles, by: Array) -> Cycles:
    """Join the cycles that agree in `by`, and in their standard deviation to 1 %. Headings and periods are lost."""
    std_class = np.floor(np.log(cycles.std_mpa / _LEAST_STD_MPA) / _LN_STD_CLASS)
    _, first, group = np.unique(by * 1e4 + std_class, return_index=True, return_inverse=True)
    count = np.bincount(group, cycles.count).astype(float)
    std_mpa = np.sqrt(np.bincount(group, cycles.count * cycles.std_mpa**2) / count)
    unknown = np.full(len(count), np.nan)
    kept = Cycles._make(column[..., first] for column in cycles)
    return kept._replace(count=count, std_mpa=std_mpa, heading_deg=unknown, tz_s=unknown)


class YearCycles:
    """The cycles of one detail in an exposure. `stress_model` may put another stress in the place of the detail's."""

    def __init__(
        self,
        exposure: Exposure,
        ship: Ship,
        detail: str | None = None,
        checkpoint: Checkpoint = no_checkpoint,
        stress_model: Callable[[DetailModel], StressModel] = lambda model: model.stress_model,
    ) -> None:
        self._blocks, merged = [], []
        for done, block in enumerate(exposure.blocks):
            checkpoint(done / len(exposure.blocks))
            model = model_detail(ship, detail, block.loading, block.model)
            self._blocks.append(one := _block_cycles(block, model, stress_model(model)))
            merged.append(_merged(one.in_full(), one.cell[0]))
        self.models = [one.model for one in self._blocks]
        self.damage = sum(one.damage for one in self._blocks)
        self.by_hs = _joined(merged)
        """Few enough to search over levels, and still apart by Hs."""

    def by_size(self) -> Cycles:
        """Return the cycles by their standard deviation alone."""
        return _merged(self.by_hs, np.zeros(1))

    def above(self, least_std_mpa: float) -> Cycles:
        """Return the cycles with at least this standard deviation, with their headings and periods."""
        return _joined([one.in_full(one.std_mpa >= least_std_mpa) for one in self._blocks])


def _block_cycles(block: SeaBlock, model: DetailModel, stress: StressModel) -> _BlockCycles:
    seconds = block.by_period() if stress.needs_period else block.seconds.sum(axis=0)
    by_hs = seconds.sum(axis=tuple(range(1, seconds.ndim)), keepdims=True)
    cell = np.nonzero((seconds > _LEAST_SHARE * by_hs) & (by_hs >= min(_LEAST_SECONDS, by_hs.max())))
    periods = Periods(zero_crossing_s=block.tz_s[cell[2]] if stress.needs_period else None)
    speed_ms = np.array(block.speed_kn * MS_PER_KNOT)
    std_mpa, upcrossing_hz, wide_band = stress.response(block.hs_m[cell[0]], periods, HEADINGS_DEG[cell[1]], speed_ms)
    std_mpa, count = np.maximum(std_mpa, _LEAST_STD_MPA, dtype=float), seconds[cell] * np.maximum(upcrossing_hz, 1e-12)
    damage = model.detail.vibration_factor * float(
        np.sum(count * wide_band * damage_per_cycle(std_mpa, model.sn_curve))
    )
    return _BlockCycles(block, model, cell, count, std_mpa, damage)
