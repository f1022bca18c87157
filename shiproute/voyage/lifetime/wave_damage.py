"""The waves' damage in a year of a trade, and where it comes from."""

from dataclasses import dataclass, field

import numpy as np

from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.base.units import Array
from shiproute.fatigue.narrow_band import pseudo_damage_per_cycle, second_slope_factor
from shiproute.fatigue.sn_curve import SNCurve
from shiproute.ship.detail_model import DetailModel, model_detail
from shiproute.ship.ship import Ship
from shiproute.voyage.lifetime.exposure import MONTH_DAYS, Sailing, TradeYear
from shiproute.voyage.step_tables import SeaGrid
from shiproute.waves.moments import variance_of_sums
from shiproute.waves.seasons import day_of_year

HS_BINS = 21
"""Of one metre each, from 0. The last holds everything higher."""
SECTORS = 8
"""Of 45° each, centred on heading 0°, 45° and so on."""
_BLOCK = 60
_LN_STD_START, _LN_STD_STEP, _LN_STD_BINS = -6.0, 0.02, 750
_STRESS_FACTORS = np.geomspace(0.01, 100, 81)


@dataclass(frozen=True, eq=False)
class WaveDamage:
    """A year's expected Miner sum by month, by passage, by Hs and by heading. Each adds up to `damage`.

    `variance` is that of one year's damage, with the voyages independent. `estimated` is the part that rests on
    an estimated wave climate.
    """

    by_month: Array
    by_passage: Array
    by_hs: Array
    by_heading: Array
    time_by_hs: Array
    time_by_heading: Array
    variance: float
    pseudo_damage: float
    estimated: float
    ln_growth: Array = field(repr=False)

    @property
    def damage(self) -> float:
        return float(self.by_month.sum())

    def with_stress_times(self, factor: Array) -> Array:
        """Return the year's damage if every stress were so many times as high."""
        return self.damage * np.exp(np.interp(np.log(factor), np.log(_STRESS_FACTORS), self.ln_growth))


@dataclass(frozen=True)
class _SailingDamage:
    by_score: Array
    by_heading: Array
    pseudo_by_std: Array


def wave_damage(
    year: TradeYear, ship: Ship, detail: str | None = None, checkpoint: Checkpoint = no_checkpoint
) -> WaveDamage:
    """Return what the year's waves do to a detail; without a name, to the first."""
    by_month, by_passage = np.zeros(12), np.zeros(len(year.passages))
    by_hs, by_heading, pseudo_by_std = np.zeros((2, HS_BINS)), np.zeros((2, SECTORS)), np.zeros(_LN_STD_BINS)
    variance = estimated = 0.0
    for done, sailing in enumerate(year.sailings):
        checkpoint(done / len(year.sailings))
        sea, times = sailing.sea, sailing.times_a_year
        grid, model = SeaGrid.of(sea), model_detail(ship, detail, sailing.loading, sailing.model)
        chances = np.exp(-(grid.scores**2) / 2)
        chances /= chances.sum()
        one = _sailing_damage(grid, model, chances)
        by_step, hours = times * one.by_score @ chances, times * sea.step_h[:, None]
        by_month += np.bincount(_month_index(sailing), by_step, 12)
        by_passage[sailing.passage] += by_step.sum()
        by_hs += _by_hs(grid, np.array([times * one.by_score * chances, hours * chances]))
        by_heading += _by_sector(grid, np.array([times * one.by_heading, hours * grid.heading_probability]))
        pseudo_by_std += times * one.pseudo_by_std
        variance += times * float(variance_of_sums(one.by_score[None], sea.time_h, sea.correlation_time_h)[0])
        estimated += float(by_step[sea.estimated].sum())
    return WaveDamage(
        by_month=by_month,
        by_passage=by_passage,
        by_hs=by_hs[0],
        by_heading=by_heading[0],
        time_by_hs=by_hs[1] / by_hs[1].sum(),
        time_by_heading=by_heading[1] / by_heading[1].sum(),
        variance=variance,
        pseudo_damage=float(pseudo_by_std.sum()),
        estimated=estimated,
        ln_growth=_ln_growth(pseudo_by_std, model.sn_curve),
    )


def _month_index(sailing: Sailing) -> Array:
    """Months are twelfths of the year, so that each holds one of the twelve sailings of every step."""
    day = day_of_year(sailing.track.departure) + sailing.sea.time_h / 24
    return (day // MONTH_DAYS).astype(int) % 12


def _sailing_damage(grid: SeaGrid, model: DetailModel, chances: Array) -> _SailingDamage:
    curve = model.sn_curve
    seconds = 3600 * model.detail.vibration_factor * grid.sea.step_h[:, None] * grid.probability(model)
    by_score, by_condition = np.empty_like(grid.hs_m), np.empty_like(seconds)
    pseudo_by_std = np.zeros(_LN_STD_BINS)
    for steps in grid.blocks(_BLOCK):
        std_mpa, upcrossing_hz, wide_band_factor = grid.response(model, steps)
        amount = upcrossing_hz * pseudo_damage_per_cycle(std_mpa, curve.m)
        amount *= seconds[steps, :, None] * wide_band_factor
        if curve.m2 is None:
            pseudo_by_std[0] += np.sum(amount @ chances)  # On one slope, the size of the stress does not matter.
        else:
            place = (np.log(np.maximum(std_mpa, 1e-300)) - _LN_STD_START) / _LN_STD_STEP + 0.5
            bins = np.broadcast_to(np.clip(place, 0, _LN_STD_BINS - 1).astype(np.intp), amount.shape)
            pseudo_by_std += np.bincount(bins.ravel(), (amount * chances).ravel(), _LN_STD_BINS)
            amount *= second_slope_factor(std_mpa, curve)
        by_score[steps], by_condition[steps] = amount.sum(axis=1), amount @ chances
    by_heading = by_condition.reshape(*grid.heading_deg.shape, -1).sum(axis=-1)
    return _SailingDamage(by_score / 10**curve.log_a, by_heading / 10**curve.log_a, pseudo_by_std)


def _ln_growth(pseudo_by_std: Array, curve: SNCurve) -> Array:
    """Return ln of how the damage grows with each of the factors on stress."""
    growth = curve.m * np.log(_STRESS_FACTORS)
    if curve.m2 is None or not pseudo_by_std.any():
        return growth
    std_mpa = np.exp(_LN_STD_START + _LN_STD_STEP * np.arange(_LN_STD_BINS))
    scaled = second_slope_factor(np.outer(_STRESS_FACTORS, std_mpa), curve) @ pseudo_by_std
    return growth + np.log(scaled / (second_slope_factor(std_mpa, curve) @ pseudo_by_std))


def _by_hs(grid: SeaGrid, amounts: Array) -> Array:
    """Bin amounts by quantity, step and score node. Each node is spread over its cell, or bins would be ragged."""
    sea, nodes = grid.sea, len(grid.scores)
    edges = (np.log(np.arange(1, HS_BINS)) - sea.ln_hs_mean[:, None]) / np.maximum(sea.ln_hs_std[:, None], 1e-9)
    place = np.clip((edges - grid.scores[0]) / (grid.scores[1] - grid.scores[0]) + 0.5, 0, nodes - 1e-9)
    node, step = place.astype(np.intp), np.arange(len(place))[:, None]
    below = (np.cumsum(amounts, axis=-1)[:, step, node] - (node + 1 - place) * amounts[:, step, node]).sum(axis=1)
    return np.maximum(np.diff(below, prepend=0, append=amounts.sum(axis=(1, 2))[:, None]), 0)


def _by_sector(grid: SeaGrid, amounts: Array) -> Array:
    """Bin amounts by quantity, step and heading node, each node spread over its cell."""
    heading_deg, width_deg = grid.heading_deg, 360 / SECTORS
    cell_deg = np.maximum((heading_deg[:, -1:] - heading_deg[:, :1]) % 360 / max(heading_deg.shape[1] - 1, 1), 1e-9)
    place = (heading_deg - cell_deg / 2) / width_deg + 0.5
    first = np.floor(place).astype(int)
    in_first = np.minimum((first + 1 - place) * width_deg / cell_deg, 1)
    return np.array(
        [
            np.bincount(first.ravel() % SECTORS, (each * in_first).ravel(), SECTORS)
            + np.bincount((first.ravel() + 1) % SECTORS, (each * (1 - in_first)).ravel(), SECTORS)
            for each in amounts
        ]
    )
