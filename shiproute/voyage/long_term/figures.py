"""Long-term loads as plots. `inks` are the exposures' colours."""

from collections.abc import Sequence

import numpy as np

from shiproute.base.figure import Axis, Cells, Figure, Mark, Scale, Series, Style
from shiproute.voyage.long_term.loads import DESIGN_YEARS, LongTermLoads

_SHARE_SHOWN = 0.995
_LEAST_PER_100_000 = 0.01


def upcrossing_figure(
    every: Sequence[LongTermLoads], inks: Sequence[int], shown: int = 0, years: float = DESIGN_YEARS
) -> Figure:
    """Return the upcrossing spectra, with the Gaussian one of the exposure `shown` if that differs."""
    series = [Series(e.name, e.level_mpa, e.crossings, ink=ink) for ink, e in zip(inks, every, strict=True)]
    loads, period = every[shown], every[shown].stress(years).years
    if not loads.is_gaussian:
        series.append(Series("If Gaussian", loads.level_mpa, loads.gaussian_crossings, Style.DASHED, inks[shown]))
    rarest = 0.1 / loads.stresses[-1].years
    mark = Mark("Once a year" if period == 1 else f"Once in {period:g} years", "y", 1 / period)
    return Figure(Axis("Stress, MPa"), Axis("Upcrossings a year", Scale.LOG, low=rarest), series, [mark])


def hs_share_figure(loads: LongTermLoads, ink: int, years: float = DESIGN_YEARS) -> Figure:
    """Return the wave heights that the T-year stress's crossings come from."""
    stress = loads.stress(years)
    shares = np.array(stress.share_by_hs)
    count = min(int(np.searchsorted(np.cumsum(shares), _SHARE_SHOWN)) + 1, len(shares))
    series = Series(
        f"Source of the {stress.years:g}-year stress", range(count + 1), 100 * shares[:count], Style.STEPS, ink
    )
    x = Axis("Significant wave height Hs, m", low=0, high=max(count, loads.observed_hs_m + 1))
    mark = Mark("Highest observed", "x", loads.observed_hs_m, "danger")
    return Figure(x, Axis("Share of the crossings, %", low=0), [series], [mark])


def range_figure(every: Sequence[LongTermLoads], inks: Sequence[int], shown: int = 0) -> Figure:
    """Return the distributions of ranges, with the Weibull fit of the exposure `shown`."""
    series = [
        Series(e.name, e.ranges.range_mpa, e.ranges.probability, ink=ink) for ink, e in zip(inks, every, strict=True)
    ]
    ranges = every[shown].ranges
    fitted_mpa = ranges.weibull.range_mpa(ranges.probability)
    series.append(Series("Weibull fit", fitted_mpa, ranges.probability, Style.DASHED, inks[shown]))
    return Figure(Axis("Stress range, MPa", low=0), Axis("Share of cycles above it", Scale.LOG, 1e-9, 1), series)


def scatter_figure(loads: LongTermLoads) -> Figure:
    """Return the scatter diagram under its contours."""
    diagram = loads.diagram
    counts = 1e5 * diagram.probability
    counts[counts < _LEAST_PER_100_000 * (1 - 1e-3)] = 0
    rows, columns = (int(np.flatnonzero(counts.any(axis=axis))[-1]) + 1 for axis in (1, 0))
    edges_s, edges_m = diagram.period_edges_s[: columns + 1], diagram.hs_edges_m[: rows + 1]
    cells = Cells("Sea states in 100,000", edges_s, edges_m, counts[:rows, :columns].T, log=True)
    series = [
        Series(f"{contour.years:g} y contour", contour.period_s, contour.hs_m, ink=ink)
        for ink, contour in enumerate(loads.contours)
    ]
    x = Axis(f"Wave period {diagram.period_kind.symbol}, s", low=0)
    return Figure(x, Axis("Significant wave height Hs, m", low=0), series, cells=cells)
