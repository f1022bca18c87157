"""The three ways to pick a record's extremes: every peak, the maxima of blocks, and storms over a threshold."""

import math
from dataclasses import dataclass
from enum import StrEnum

import numpy as np
from numpy.typing import ArrayLike

from shiproute.base.errors import InputError
from shiproute.base.units import Array, IntArray

_SPANS_H = (48, 24, 12, 6, 3, 1, 0.5, 1 / 6, 1 / 12, 1 / 30, 1 / 60)
_ENOUGH = 20
_STORM_H = 6
_THRESHOLD_QUANTILES = (0.98, 0.95, 0.9, 0.75)


class SampleKind(StrEnum):
    PEAKS = "peaks"
    BLOCK_MAXIMA = "block_maxima"
    OVER_THRESHOLD = "over_threshold"

    @property
    def label(self) -> str:
        return {"block_maxima": "block maxima", "over_threshold": "peaks over the threshold"}.get(self, "peaks")


@dataclass(frozen=True, eq=False)
class Sample:
    """Values in rising order and how often each was seen. With `bin_mpa`, they are the lower edges of bins.

    `span_h` is the length of a block, or the calm that parts two storms.
    """

    kind: SampleKind
    values_mpa: Array
    counts: IntArray
    duration_h: float
    threshold_mpa: float = 0.0
    bin_mpa: float = 0.0
    span_h: float = 0.0
    warnings: tuple[str, ...] = ()

    @property
    def size(self) -> int:
        return int(self.counts.sum())

    @property
    def spacing_h(self) -> float:
        """The mean recorded time from one value to the next."""
        return self.duration_h / max(self.size, 1)

    def exceedances(self, most: int) -> tuple[Array, Array]:
        """Return Weibull's plotting positions, rank / (n + 1), and the values there. The highest are all kept."""
        ranks = (
            np.arange(1, self.size + 1) if self.size <= most else np.unique(np.geomspace(1, self.size, most).round())
        )
        from_top = np.cumsum(self.counts[::-1])
        index = np.searchsorted(from_top, ranks)
        up_the_bin = (from_top[index] - ranks + 0.5) / self.counts[::-1][index]
        return ranks / (self.size + 1), self.values_mpa[::-1][index] + self.bin_mpa * up_the_bin


def _require_positive(name: str, value: float) -> None:
    if not 0 < value < math.inf:
        raise InputError(f"{name} is {value:g}, but must be more than 0.")


def _finite(values: ArrayLike) -> Array:
    array = np.asarray(values, dtype=float)
    if array.ndim != 1 or not len(array) or not np.isfinite(array).all():
        raise InputError("extremes are picked from a series of one or more values, without gaps.")
    return array


def _dependence(in_order: Array, what: str, remedy: str) -> tuple[str, ...]:
    if len(in_order) < 5 or min(np.ptp(in_order[1:]), np.ptp(in_order[:-1])) == 0:
        return ()
    correlation = np.corrcoef(in_order[1:], in_order[:-1])[0, 1]
    if correlation < max(0.3, 2 / math.sqrt(len(in_order))):
        return ()
    return (
        f"Neighbouring {what} are correlated ({correlation:.2f}), as within one storm, so the intervals are too "
        f"narrow. {remedy} would mend it, if the record is long enough.",
    )


def peaks(
    values_mpa: ArrayLike,
    duration_h: float,
    threshold_mpa: float = 0.0,
    counts: ArrayLike | None = None,
    bin_mpa: float = 0.0,
) -> Sample:
    """Return the peaks from a threshold upwards. Peaks in bins come as lower edges, `counts` and `bin_mpa`."""
    _require_positive("the duration", duration_h)
    values = _finite(values_mpa)
    seen = np.ones(len(values), np.int64) if counts is None else np.asarray(counts, np.int64)
    threshold_mpa = max(0.0, bin_mpa * math.ceil(threshold_mpa / bin_mpa) if bin_mpa else threshold_mpa)
    kept = np.flatnonzero((values >= threshold_mpa if bin_mpa else values > threshold_mpa) & (seen > 0))
    kept = kept[np.argsort(values[kept])]
    warning = (
        "Weibull's fit counts waves, not storms: its interval leaves out the luck of the weather, and its levels for "
        "short periods lie high."
    )
    return Sample(SampleKind.PEAKS, values[kept], seen[kept], duration_h, threshold_mpa, bin_mpa, warnings=(warning,))


def block_maxima(maxima_mpa: ArrayLike, duration_h: ArrayLike, block_h: float | None = None) -> Sample:
    """Return the maxima of blocks, from those of windows that last `duration_h` each.

    Blocks are cut from recorded time, so a gap shortens none, and a last part under half a block joins the one before.
    By default a block is the longest round time, up to two days, that gives 20 blocks.
    """
    maxima = _finite(maxima_mpa)
    hours = np.broadcast_to(np.asarray(duration_h, dtype=float), maxima.shape)
    total_h = float(hours.sum())
    _require_positive("the duration", total_h)
    if block_h is None:
        block_h = next((span for span in _SPANS_H if total_h / span >= _ENOUGH), _SPANS_H[-1])
    _require_positive("the block", block_h)
    block_h = max(block_h, float(np.median(hours)))
    block = np.minimum((np.cumsum(hours) - hours / 2) // block_h, max(1, round(total_h / block_h)) - 1)
    highest = np.maximum.reduceat(maxima, np.flatnonzero(np.diff(block, prepend=-1)))
    warnings = _dependence(highest, "block maxima", "Longer blocks")
    ones = np.ones(len(highest), np.int64)
    return Sample(SampleKind.BLOCK_MAXIMA, np.sort(highest), ones, total_h, span_h=block_h, warnings=warnings)


def over_threshold(
    time_h: ArrayLike,
    maxima_mpa: ArrayLike,
    duration_h: float,
    threshold_mpa: float | None = None,
    separation_h: float | None = None,
) -> Sample:
    """Return the peak of each storm. A storm ends when the threshold is not passed for over `separation_h`.

    By default the threshold is the highest of the 98, 95 and 90 % points that leaves 20 storms two days apart, or
    else the 75 % point; and the separation is the longest round time, up to two days, that leaves 20 storms.
    """
    _require_positive("the duration", duration_h)
    maxima, times_h = _finite(maxima_mpa), _finite(time_h)
    if threshold_mpa is None:
        tried = [float(f"{level:.3g}") for level in np.quantile(maxima, _THRESHOLD_QUANTILES)]
        storm_counts = (np.sum(np.diff(times_h[maxima > level], prepend=-np.inf) > _SPANS_H[0]) for level in tried)
        threshold_mpa = next(
            (level for level, count in zip(tried, storm_counts, strict=True) if count >= _ENOUGH), tried[-1]
        )
    if not math.isfinite(threshold_mpa):
        raise InputError("the threshold must be a number.")
    above = maxima > threshold_mpa
    calm_h = np.diff(times_h[above], prepend=-np.inf) * (1 - 1e-9)
    if separation_h is None:
        # Less than a window would make two storms of neighbouring windows.
        least_h = float(np.median(np.diff(times_h))) if len(times_h) > 1 else _SPANS_H[-1]
        separation_h = next((span for span in _SPANS_H if span > least_h and np.sum(calm_h > span) >= _ENOUGH), least_h)
    _require_positive("the separation", separation_h)
    storms = np.maximum.reduceat(maxima[above], np.flatnonzero(calm_h > separation_h)) if above.any() else maxima[:0]
    warnings = _dependence(storms, "peaks over the threshold", "A longer separation")
    if not warnings and separation_h < _STORM_H and duration_h > _STORM_H:
        warnings = (f"Pareto's peaks may be only {separation_h:.2g} h apart, so one storm can count several times.",)
    return Sample(
        SampleKind.OVER_THRESHOLD,
        np.sort(storms),
        np.ones(len(storms), np.int64),
        duration_h,
        threshold_mpa,
        span_h=separation_h,
        warnings=warnings,
    )
