"""How much a record of measured or hindcast sea states can say of the long run: the block bootstrap."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from shiproute.base.errors import InputError, require_within
from shiproute.base.units import DAYS_PER_YEAR
from shiproute.voyage.results import Spread

BLOCK_H = 48.0
_RESAMPLES = 4000
FEWEST_STATES = 4
_FEWEST_BLOCKS, _FEW_BLOCKS = 4, 20
# The sum of more blocks than this is Gaussian, so its spread follows from that of this many.
_MOST_BLOCKS = 400


@dataclass(frozen=True)
class Bootstrap:
    """The damage that `hours` like the recorded ones might have done instead.

    `std_if_independent` is what drawing single records would give, which loses the storms. `percentiles` are
    the damage's, from 1 to 99.
    """

    hours: float
    block_h: float
    damage: Spread
    std_if_independent: float
    percentiles: tuple[float, ...] = field(repr=False)
    warnings: tuple[str, ...]

    @property
    def years(self) -> float:
        return self.hours / 24 / DAYS_PER_YEAR


def block_bootstrap(damage: ArrayLike, hours: ArrayLike, *, block_h: float = BLOCK_H, seed: int = 0) -> Bootstrap:
    """Resample the damages of consecutive sea states, each lasting `hours`, in blocks that keep storms whole.

    Blocks start anywhere, and wrap round from the record's end. In a short record they are made shorter.
    """
    damages = np.asarray(damage, dtype=float)
    if damages.ndim != 1 or len(damages) < FEWEST_STATES or np.shape(hours) not in ((), damages.shape):
        raise InputError(f"a bootstrap needs at least {FEWEST_STATES} sea states, each with its duration.")
    durations = np.broadcast_to(np.asarray(hours, dtype=float), damages.shape)
    if not (np.all((damages >= 0) & (damages < 1e100)) and np.all((durations > 0) & (durations < 1e6))):
        raise InputError("each sea state needs a damage from 0 up, and a duration above 0.")
    require_within("the block in hours", block_h, 0.01, 24 * 366)
    total_h, total = float(durations.sum()), float(damages.sum())
    count = max(math.ceil(total_h / block_h - 1e-9), _FEWEST_BLOCKS)
    used_h, drawn = total_h / count, min(count, _MOST_BLOCKS)
    time_h, so_far = (np.concatenate([[0], np.cumsum(np.tile(each, 2))]) for each in (durations, damages))
    starts_h = np.linspace(0, total_h, max(4 * len(damages), 1000), endpoint=False)
    blocks = np.interp(starts_h + used_h, time_h, so_far) - np.interp(starts_h, time_h, so_far)
    sums = np.random.default_rng(seed).choice(blocks, (_RESAMPLES, drawn)).sum(axis=1)
    samples = np.maximum(total + (sums - drawn * blocks.mean()) * math.sqrt(count / drawn), 0)
    warnings = []
    if count < _FEW_BLOCKS:
        warnings.append(
            f"A record of under {_FEW_BLOCKS} blocks may lack the worst storms, so its true range is wider."
        )
    return Bootstrap(
        hours=total_h,
        block_h=used_h,
        damage=Spread.of_samples(samples, (total, float(blocks.std()) * math.sqrt(count))),
        std_if_independent=float(np.linalg.norm(damages - total * durations / total_h)),
        percentiles=tuple(np.percentile(samples, range(1, 100)).tolist()),
        warnings=tuple(warnings),
    )
