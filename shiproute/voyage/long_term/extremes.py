"""The stress that is passed once in T years, and the sea states that bring it."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from shiproute.base.errors import require_within
from shiproute.base.units import Array
from shiproute.voyage.long_term.cycles import Cycles, YearCycles

MAX_RETURN_YEARS = 10_000
_SEA_STATES_NAMED = 10
_SECTOR_DEG = 45
_BISECTIONS = 16


@dataclass(frozen=True)
class Contribution:
    """A class of 1 m, 45° and 1 s, by its middle, and its share of the crossings. The simplified model has no Tz."""

    hs_m: float
    heading_deg: float
    tz_s: float | None
    share: float


@dataclass(frozen=True)
class ReturnStress:
    """The stresses that are crossed once in so many years, still water included. Tension is positive.

    `highest_mpa` and `lowest_mpa` follow the Hermite model, which is the Gaussian one unless the detail has a skewness
    or a kurtosis. The rest is about `highest_mpa`: `unobserved_share` of its crossings come in seas higher than any
    observed, and without those it would be `observed_seas_mpa`. `share_by_hs` is by whole metres from 0.
    """

    years: float
    highest_mpa: float
    lowest_mpa: float
    gaussian_highest_mpa: float
    gaussian_lowest_mpa: float
    unobserved_share: float
    observed_seas_mpa: float
    sea_states: tuple[Contribution, ...] = field(repr=False)
    share_by_hs: tuple[float, ...] = field(repr=False)


def is_gaussian(cycles: Cycles) -> bool:
    return not cycles.polynomial[3].any()


def as_gaussian(cycles: Cycles) -> Cycles:
    return cycles._replace(polynomial=np.broadcast_to([[0.0], [1.0], [0.0], [0.0]], cycles.polynomial.shape))


def _mirrored(cycles: Cycles) -> Cycles:
    """Return the stress with its sign turned, −G(−y), whose upcrossings are the downcrossings."""
    return cycles._replace(mean_mpa=-cycles.mean_mpa, polynomial=cycles.polynomial * [[-1], [1], [-1], [1]])


def _chosen(cycles: Cycles, which: np.ndarray) -> Cycles:
    return Cycles._make(column[..., which] for column in cycles)


def _crossings_at(cycles: Cycles) -> Callable[[float], Array]:
    """Return the yearly upcrossings of a level, N exp(−G⁻¹(u/s)²/2). Below its mean, every cycle counts."""
    constant, linear, square, cube = cycles.polynomial
    bent = np.flatnonzero(cube > 1e-12)
    # As in HermiteTransform.inverse, but with a transform for each sea state.
    shift = square[bent] / (3 * cube[bent])
    slope = linear[bent] / cube[bent]
    radius, offset = np.sqrt(np.maximum(slope / 3 - shift**2, 1e-12)), 2 * shift**3 - shift * slope

    def crossings(level_mpa: float) -> Array:
        y = (level_mpa - cycles.mean_mpa) / cycles.std_mpa
        q = offset + (constant[bent] - y[bent]) / cube[bent]
        y[bent] = -2 * radius * np.sinh(np.arcsinh(q / (2 * radius**3)) / 3) - shift
        return cycles.count * np.exp(-(np.clip(y, 0, 30) ** 2) / 2)

    return crossings


def crossings_a_year(cycles: Cycles, levels_mpa: Array) -> Array:
    """Return the upcrossing spectrum."""
    crossings = _crossings_at(cycles)
    return np.array([crossings(level).sum() for level in levels_mpa])


def highest_stress_mpa(cycles: Cycles, years: float) -> float:
    """Return the level with one expected upcrossing in so many years."""
    require_within("the return period in years", years, 0.01, MAX_RETURN_YEARS)
    crossings = _crossings_at(cycles)

    def excess(level_mpa: float) -> float:
        return float(np.log(max(years * crossings(level_mpa).sum(), 1e-300)))

    # No sea state alone passes the top once in as many times the period as there are sea states.
    y = np.sqrt(2 * np.log(np.maximum(cycles.count * years * (len(cycles.count) + 1), 1)))
    reach_mpa = cycles.std_mpa * np.sum(cycles.polynomial * y ** np.arange(4)[:, None], axis=0)
    low, high = float(cycles.mean_mpa.min()), float(np.max(cycles.mean_mpa + reach_mpa))
    at_low, at_high = excess(low), excess(high)
    if at_low <= 0 or at_high >= 0:
        return low if at_low <= 0 else high
    for _ in range(_BISECTIONS):
        if (at_middle := excess(middle := (low + high) / 2)) > 0:
            low, at_low = middle, at_middle
        else:
            high, at_high = middle, at_middle
    return low + (high - low) * at_low / (at_low - at_high)


def _contributions(cycles: Cycles, level_mpa: float) -> tuple[Contribution, ...]:
    crossings = _crossings_at(cycles)(level_mpa)
    # Port and starboard count as one.
    sector = np.round((180 - np.abs(cycles.heading_deg - 180)) / _SECTOR_DEG).astype(int)
    period = np.nan_to_num(cycles.tz_s + 1).astype(int)
    shape = (int(cycles.hs_m.max()) + 1, 180 // _SECTOR_DEG + 1, int(period.max()) + 1)
    totals = np.bincount(np.ravel_multi_index((cycles.hs_m.astype(int), sector, period), shape), crossings)
    shares = totals / totals.sum()
    top = [index for index in np.argsort(-shares)[:_SEA_STATES_NAMED] if shares[index] > 1e-4]
    cells = np.transpose(np.unravel_index(np.array(top, int), shape)).tolist()
    return tuple(
        Contribution(hs + 0.5, float(_SECTOR_DEG * side), tz - 0.5 if tz else None, float(shares[index]))
        for index, (hs, side, tz) in zip(top, cells, strict=True)
    )


def return_stress(year: YearCycles, years: float, observed_hs_m: float) -> ReturnStress:
    """Return the T-year stress, and where it comes from."""
    cycles = year.by_hs

    def both_ways(each: Cycles) -> tuple[float, float]:
        return highest_stress_mpa(each, years), -highest_stress_mpa(_mirrored(each), years)

    highest_mpa, lowest_mpa = hermite = both_ways(cycles)
    shares = _crossings_at(cycles)(highest_mpa)
    shares /= shares.sum()
    observed = cycles.hs_m <= observed_hs_m
    observed_mpa = highest_stress_mpa(_chosen(cycles, observed), years) if observed.any() else cycles.mean_mpa.max()
    least_std_mpa = 0.98 * cycles.std_mpa[shares >= min(1e-7, shares.max())].min()
    return ReturnStress(
        years,
        highest_mpa,
        lowest_mpa,
        *(hermite if is_gaussian(cycles) else both_ways(as_gaussian(cycles))),
        unobserved_share=float(shares[~observed].sum()),
        observed_seas_mpa=highest_mpa if observed.all() else float(observed_mpa),
        sea_states=_contributions(year.above(least_std_mpa), highest_mpa),
        share_by_hs=tuple(np.bincount(cycles.hs_m.astype(int), shares).tolist()),
    )
