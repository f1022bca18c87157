"""A year's seconds by wave height, heading and period. A trade and a scatter diagram both come to this."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.base.units import DAYS_PER_YEAR, Array
from shiproute.base.wording import whole_percent
from shiproute.ship.ship import Ship
from shiproute.ship.stress_model import ModelKind
from shiproute.voyage.lifetime.exposure import Sailing, TradeYear
from shiproute.voyage.long_term.settings import Headings, Operation
from shiproute.waves.directions import von_mises_concentration
from shiproute.waves.period_kinds import PeriodKind
from shiproute.waves.periods import LN_TZ_STD, WIND_SEA_S2_PER_M
from shiproute.waves.scatter import ScatterDiagram, mixed_diagram
from shiproute.waves.spectra import Spectrum, peak_period_over_tz, spectral_density

SECONDS_PER_YEAR = DAYS_PER_YEAR * 86400
HEADINGS_DEG = np.arange(0.0, 360.0, 10.0)

# A trade's classes of Hs fit whole metres, and reach far past any real sea, as the lognormal law does.
_HS_STEPS = ((0, 2, 1 / 16), (2, 4, 1 / 8), (4, 16, 1 / 4), (16, 32, 1 / 2), (32, 64.5, 1))
_HS_EDGES_M = np.concatenate([np.arange(*step) for step in _HS_STEPS])
_HS_M = (_HS_EDGES_M[1:] + _HS_EDGES_M[:-1]) / 2
_TZ_S = np.arange(1.25, 36, 0.5)
_SPEED_CLASS_KN = 1.0
_SWELL_CLASS_S2 = 4.0
_LEAST_LN_HS_STD = 0.03
_LEAST_COUNT = 1e-7


class Condition(NamedTuple):
    """A share of the time at sea in one loading condition, by default the first, with one stress model."""

    loading: str | None = None
    model: ModelKind = ModelKind.SIMPLIFIED
    share: float = 1.0


@dataclass(frozen=True, eq=False)
class SeaBlock:
    """The seconds a year in one condition and at one speed: `seconds` times `period_share` by Hs, heading and Tz.

    Both come in layers that add up, since the period's law differs from place to place. `seconds` is by layer, Hs and
    heading, and `period_share` by layer, Hs and Tz.
    """

    loading: str | None
    model: ModelKind
    speed_kn: float
    hs_m: Array
    tz_s: Array
    seconds: Array
    period_share: Array

    def by_period(self) -> Array:
        """Return the seconds by Hs, heading and Tz."""
        return self.seconds.transpose(1, 2, 0) @ self.period_share.transpose(1, 0, 2)


@dataclass(frozen=True, eq=False)
class Exposure:
    """The seas of a mean year. `assumed` says in a sentence how the ship is taken to sail in them."""

    name: str
    blocks: tuple[SeaBlock, ...] = field(repr=False)
    diagram: ScatterDiagram = field(repr=False)
    assumed: str
    is_trade: bool
    warnings: tuple[str, ...] = ()

    @property
    def at_sea(self) -> float:
        """The share of the year."""
        return sum(float(block.seconds.sum()) for block in self.blocks) / SECONDS_PER_YEAR


def _shares(ln_weights: Array) -> Array:
    weights = np.exp(np.maximum(ln_weights - ln_weights.max(axis=-1, keepdims=True), -80))
    return weights / weights.sum(axis=-1, keepdims=True)


def _lognormal_shares(middles: Array, widths: Array | float, ln_mean: Array, ln_std: Array | float) -> Array:
    return _shares(np.log(widths / middles) - ((np.log(middles) - ln_mean[..., None]) / ln_std) ** 2 / 2)


def _heading_shares(mean_deg: Array, resultant: Array) -> Array:
    off_deg = (HEADINGS_DEG - mean_deg[:, None] + 180) % 360 - 180
    scattered = _shares(von_mises_concentration(resultant)[:, None] * np.cos(np.radians(off_deg)))
    return np.where(resultant[:, None] > 0.995, np.maximum(1 - np.abs(off_deg) / HEADINGS_DEG[1], 0), scattered)


def _trade_blocks(sailings: Sequence[Sailing]) -> Iterator[SeaBlock]:
    """Yield a block for each speed of sailings that share a loading condition and a model."""

    def joined(name: str) -> Array:
        return np.concatenate([getattr(each.sea, name) for each in sailings])

    seconds = np.concatenate([3600 * each.times_a_year * each.sea.step_h for each in sailings])
    # The square of the median Tz is this, which belongs to the place, plus a wind sea's, which goes with Hs.
    swell_s2 = np.concatenate([each.sea.median_tz_s(np.zeros(1), slice(None))[:, 0] ** 2 for each in sailings])
    speed_kn, ln_mean, ln_std = joined("speed_kn"), joined("ln_hs_mean"), joined("ln_hs_std")
    heading_deg, resultant = joined("heading_deg"), joined("heading_resultant")
    speed_class, swell_class = np.round(speed_kn / _SPEED_CLASS_KN), np.round(swell_s2 / _SWELL_CLASS_S2)
    for at_speed in (speed_class == each for each in np.unique(speed_class)):
        layers, periods = [], []
        for steps in (at_speed & (swell_class == each) for each in np.unique(swell_class[at_speed])):
            std = np.maximum(ln_std[steps, None], _LEAST_LN_HS_STD)
            by_hs = _lognormal_shares(_HS_M, np.diff(_HS_EDGES_M), ln_mean[steps], std) * seconds[steps, None]
            layers.append(by_hs.T @ _heading_shares(heading_deg[steps], resultant[steps]))
            median_s = np.sqrt(WIND_SEA_S2_PER_M * _HS_M + np.average(swell_s2[steps], weights=seconds[steps]))
            periods.append(_lognormal_shares(_TZ_S, 1.0, np.log(median_s), LN_TZ_STD))
        mean_kn, first = float(np.average(speed_kn[at_speed], weights=seconds[at_speed])), sailings[0]
        yield SeaBlock(first.loading, first.model, round(mean_kn, 6), _HS_M, _TZ_S, np.array(layers), np.array(periods))


def _trade_diagram(name: str, blocks: Sequence[SeaBlock]) -> ScatterDiagram:
    fine = np.sum([np.einsum("lh,lht->ht", block.seconds.sum(axis=2), block.period_share) for block in blocks], axis=0)
    by_metre = np.add.reduceat(fine, np.flatnonzero(_HS_EDGES_M[:-1] % 1 == 0))
    counts = 1e5 * by_metre.reshape(len(by_metre), -1, 2).sum(axis=2) / fine.sum()
    counts[counts < _LEAST_COUNT] = 0
    rows, columns = (int(np.flatnonzero(counts.any(axis=axis))[-1]) + 1 for axis in (1, 0))
    return ScatterDiagram(name, np.arange(rows) + 0.5, np.arange(columns) + 1.5, counts[:rows, :columns])


def trade_exposure(year: TradeYear, checkpoint: Checkpoint = no_checkpoint) -> Exposure:
    """Return the seas that a trade meets in its own wave climate, at its own headings and speeds."""
    groups = defaultdict(list)
    for sailing in year.sailings:
        groups[sailing.loading, sailing.model].append(sailing)
    blocks: list[SeaBlock] = []
    for done, sailings in enumerate(groups.values()):
        checkpoint(done / len(groups))
        blocks += _trade_blocks(sailings)
    assumed = f"The trade's own climate, headings and speeds, {year.days_at_sea:.0f} days a year at sea."
    hours = sum(each.times_a_year * float(each.sea.step_h[each.sea.estimated].sum()) for each in year.sailings)
    share = hours / 24 / year.days_at_sea
    warnings = [f"For {whole_percent(share)} of the time at sea the wave climate is an estimate."] * (share > 0.25)
    return Exposure(year.name, tuple(blocks), _trade_diagram(year.name, blocks), assumed, True, tuple(warnings))


def _period_over_tz(kind: PeriodKind, spectrum: Spectrum) -> float:
    if kind in (PeriodKind.ZERO_CROSSING, PeriodKind.PEAK):
        return peak_period_over_tz(spectrum) if kind is PeriodKind.PEAK else 1.0
    frequency = np.geomspace(1, 2000, 2000)
    energy = spectral_density(spectrum, frequency, np.array(1.0)) * frequency
    order = 1 if kind is PeriodKind.MEAN else -1
    return float(2 * np.pi * np.average(frequency**order, weights=energy) ** -order)


def _operation_headings(operation: Operation) -> Array:
    if operation.headings is Headings.HEAD:
        return (HEADINGS_DEG == 180).astype(float)
    off_bow_deg = np.abs(HEADINGS_DEG - 180)
    sector = (off_bow_deg > 45).astype(int) + (off_bow_deg > 135)
    head, following = operation.head_share, operation.following_share
    if operation.headings is Headings.ALL:
        head = following = 0.25
    return (np.array([head, max(1 - head - following, 0), following]) / np.bincount(sector))[sector]


def operation_text(operation: Operation, ship: Ship) -> str:
    """Return the assumptions as a sentence."""
    head, following = whole_percent(operation.head_share), whole_percent(operation.following_share)
    headings = {
        Headings.ALL: "all headings alike",
        Headings.HEAD: "head seas only",
        Headings.SHARES: f"{head} head and {following} following seas",
    }[operation.headings]
    speed_kn = ship.service_speed_kn if operation.speed_kn is None else operation.speed_kn
    return f"Assumed: {headings}, {speed_kn:.3g} kn in any sea, {whole_percent(operation.at_sea)} of the time at sea."


def diagram_exposure(
    areas: ScatterDiagram | Sequence[tuple[ScatterDiagram, float]],
    ship: Ship,
    operation: Operation | None = None,
    conditions: Sequence[Condition] = (Condition(),),
    name: str = "",
) -> Exposure:
    """Return the seas of a scatter diagram, or of several with the ship's share of time in each."""
    parts = [(areas, 1.0)] if isinstance(areas, ScatterDiagram) else list(areas)
    shares = [[share for _, share in parts], [condition.share for condition in conditions]]
    if not all(each and all(0 < share < np.inf for share in each) for each in shares):
        raise InputError("at least one area and one condition are needed, each with a share above 0.")
    operation, name = operation or Operation(), name or " + ".join(diagram.name for diagram, _ in parts)
    speed_kn = ship.service_speed_kn if operation.speed_kn is None else operation.speed_kn
    unit_s = SECONDS_PER_YEAR * operation.at_sea / (sum(shares[0]) * sum(shares[1]))
    blocks = []
    for diagram, share in parts:
        by_hs = diagram.probability.sum(axis=1)
        period_share = (diagram.probability / np.maximum(by_hs, 1e-300)[:, None])[None]
        tz_s = np.array(diagram.period_s) / _period_over_tz(diagram.period_kind, ship.spectral.spectrum)
        for loading, model, time in conditions:
            seconds = unit_s * share * time * np.outer(by_hs, _operation_headings(operation))[None]
            blocks.append(SeaBlock(loading, model, speed_kn, np.array(diagram.hs_m), tz_s, seconds, period_share))
    warnings = tuple(warning for diagram, _ in parts for warning in diagram.warnings)
    shown = parts[0][0] if len(parts) == 1 else mixed_diagram(name, parts)
    return Exposure(name, tuple(blocks), shown, operation_text(operation, ship), False, warnings)
