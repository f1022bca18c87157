"""The extremes of a measured channel: its upcrossings against three models, and four fitted laws."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint, no_checkpoint, part_of
from shiproute.extremes.crossing_spectrum import CrossingSpectrum, WindowMoments, crossing_spectrum
from shiproute.extremes.fits import ExtremeFit, fit_extremes
from shiproute.extremes.laws import Law
from shiproute.extremes.samples import Sample, block_maxima, over_threshold, peaks
from shiproute.monitoring.channel import ChannelResult

SCOPE = (
    "Levels count from each window's mean, so add the still-water stress. They hold for more of the same seas and "
    "seamanship as the record saw."
)
CRITERIA = "AIC and BIC compare only fits to the same data: here Gumbel with GEV. The lower is the better."

_FAR_BEYOND_STD = 8.0
_FEW_WINDOWS = 40


class Refusal(NamedTuple):
    law: Law
    reason: str


@dataclass(frozen=True, eq=False)
class RecordExtremes:
    """Every level is a distance from the window's mean: above it, or with `lowest` below it."""

    channel: str
    lowest: bool
    duration_h: float
    observed_mpa: float
    observed_at_s: float
    crossings: CrossingSpectrum
    fits: tuple[ExtremeFit, ...]
    refusals: tuple[Refusal, ...]
    warnings: tuple[str, ...]


def record_extremes(
    channel: ChannelResult,
    *,
    lowest: bool = False,
    block_h: float | None = None,
    threshold_mpa: float | None = None,
    separation_h: float | None = None,
    seed: int = 0,
    checkpoint: Checkpoint = no_checkpoint,
) -> RecordExtremes:
    """Return the channel's extremes, whipping included. A law for which the data are too few is refused alone.

    Weibull's law is fitted to the peaks beyond one standard deviation of the whole record, which keeps a gauge's
    noise in port from steering it.
    """
    windows, counted = channel.windows, channel.levels
    std_mpa, hours = windows.significant_mpa.astype(float) / 4, windows.duration_s.astype(float) / 3600
    moving = (std_mpa > 0) & np.isfinite(windows.skewness + windows.kurtosis + windows.upcrossing_hz)
    if not moving.any() or not counted.upcrossings.any():
        raise InputError(f'channel "{channel.name}" has no waves to take extremes from.')
    mean_mpa = windows.mean_mpa.astype(float)
    reach_mpa = mean_mpa - windows.min_mpa if lowest else windows.max_mpa - mean_mpa
    edges_mpa = -counted.levels_mpa - counted.step_mpa if lowest else counted.levels_mpa
    floor_mpa = float(np.sqrt(np.average(std_mpa**2, weights=hours)))
    total_h = channel.duration_h

    def in_blocks() -> Sample:
        return block_maxima(reach_mpa, hours, block_h)

    pickers: dict[Law, Callable[[], Sample]] = {
        Law.WEIBULL: lambda: peaks(
            edges_mpa, total_h, floor_mpa, counted.troughs if lowest else counted.crests, counted.step_mpa
        ),
        Law.GUMBEL: in_blocks,
        Law.GEV: in_blocks,
        Law.PARETO: lambda: over_threshold(windows.start_s / 3600, reach_mpa, total_h, threshold_mpa, separation_h),
    }
    samples = {law: pick() for law, pick in pickers.items()}  # A bad choice refuses the whole.
    fits, refusals = [], []
    for index, (law, sample) in enumerate(samples.items()):
        try:
            fits.append(fit_extremes(sample, law, part_of(checkpoint, index, len(Law) + 1)))
        except InputError as error:
            refusals.append(Refusal(law, str(error)))
    columns = (windows.duration_s, std_mpa, windows.upcrossing_hz, windows.skewness, windows.kurtosis)
    moments = WindowMoments(*(values[moving].astype(float) for values in columns))
    spectrum = channel.frequency_hz.astype(float), channel.density.astype(float)
    crossings = crossing_spectrum(counted, moments, *spectrum, seed, part_of(checkpoint, len(Law), len(Law) + 1))
    top = int(reach_mpa.argmax())
    warnings = [refusal.reason for refusal in refusals] + [warning for fit in fits for warning in fit.warnings]
    if refusals and len(windows) < _FEW_WINDOWS:
        warnings.append(f"The record fills only {len(windows)} windows. A shorter window would give more maxima.")
    if reach_mpa[top] > _FAR_BEYOND_STD * std_mpa[top]:
        warnings.insert(
            0,
            f"The extreme lies {reach_mpa[top] / std_mpa[top]:.0f} standard deviations from its window's mean. Look "
            "at it in the record: if it is a false value, remove the spikes, since it steers every fit.",
        )
    return RecordExtremes(
        channel=channel.name,
        lowest=lowest,
        duration_h=total_h,
        observed_mpa=float(reach_mpa[top]),
        observed_at_s=float(channel.middle_s[top]),
        crossings=crossings,
        fits=tuple(fits),
        refusals=tuple(refusals),
        warnings=tuple(dict.fromkeys([*warnings, *crossings.warnings])),
    )
