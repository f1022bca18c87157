"""What the analysis keeps of one channel: figures for each window, and counts for the whole record."""

from dataclasses import dataclass, fields

import numpy as np

from shiproute.base.errors import InputError, require_within
from shiproute.base.units import Array, BoolArray, IntArray
from shiproute.extremes.level_counts import LevelCounts
from shiproute.monitoring.columns import Columns, require_numbers
from shiproute.monitoring.ranges import RangeCounts, WindowRanges

OVERVIEW_PARTS = 10
BAND_EDGES_HZ = np.append(0.0, np.geomspace(0.02, 5.0, 48))
"""The bands of a window's own spectrum. The last also takes whatever lies above it."""
LEVELS_PER_DECADE = 20
NO_LEVEL = 255


@dataclass(frozen=True, eq=False)
class Windows(Columns):
    """A row for each window that holds samples. Windows follow the clock, and `start_s` counts from 1970 UTC.

    `duration_s` is the time that has valid samples, and `stretch` numbers the gap-free stretch in which the window
    begins. h_s (`significant_mpa`) is four standard deviations, and f_z counts upcrossings of the mean. Names with
    `wave_` come from the spectrum between any drift and the cut-off.
    """

    start_s: Array
    duration_s: Array
    stretch: IntArray
    mean_mpa: Array
    max_mpa: Array
    min_mpa: Array
    significant_mpa: Array
    upcrossing_hz: Array
    skewness: Array
    kurtosis: Array
    wave_significant_mpa: Array
    wave_upcrossing_hz: Array
    part_min_mpa: Array
    """The least stress in each tenth of the window, less the window's mean; NaN in a gap."""
    part_max_mpa: Array
    band_levels: IntArray
    """−20 log₁₀ of each band's share of the variance."""

    def __post_init__(self) -> None:
        super().__post_init__()
        count = len(self)
        for name in (one.name for one in fields(self)):
            if name.startswith("part_"):
                require_numbers(name, np.nan_to_num(getattr(self, name)), (count, OVERVIEW_PARTS))
            elif name == "band_levels":
                require_numbers(name, self.band_levels, (count, len(BAND_EDGES_HZ) - 1), 0)
            elif name in ("start_s", "mean_mpa", "max_mpa", "min_mpa", "skewness"):
                require_numbers(name, getattr(self, name), (count,))
            else:
                require_numbers(name, getattr(self, name), (count,), 0)
        if not count or np.any(np.diff(self.start_s) <= 0) or not self.duration_s.all():
            raise InputError("a channel needs windows that hold samples, in order of time.")

    def __len__(self) -> int:
        return len(self.start_s)


@dataclass(frozen=True, eq=False)
class RangeMeanMatrix(Columns):
    """Cycles by range (rows) and mean (columns)."""

    range_edges_mpa: Array
    mean_edges_mpa: Array
    cycles: Array

    def __post_init__(self) -> None:
        super().__post_init__()
        ranges, means = self.range_edges_mpa.size, self.mean_edges_mpa.size
        require_numbers("range_edges_mpa", self.range_edges_mpa, (ranges,), 0)
        require_numbers("mean_edges_mpa", self.mean_edges_mpa, (means,))
        require_numbers("cycles", self.cycles, (ranges - 1, means - 1), 0)


@dataclass(frozen=True, eq=False)
class ChannelResult(Columns):
    """One channel of hot-spot stress. `whole` and `matrix` count the whole record, split only at its gaps.

    `density` is the mean spectrum in MPa²/Hz, and `levels` counts crossings of the stress less each window's mean.
    """

    name: str
    window_s: float
    cutoff_hz: float
    rate_hz: float
    windows: Windows
    ranges: WindowRanges
    wave_ranges: WindowRanges
    whole: RangeCounts
    loading_ranges: RangeCounts
    matrix: RangeMeanMatrix
    levels: LevelCounts
    frequency_hz: Array
    density: Array

    def __post_init__(self) -> None:
        super().__post_init__()
        require_within("window_s", self.window_s, 60, 21_600)
        require_within("cutoff_hz", self.cutoff_hz, 0.02, 1000)
        require_within("the sampling rate in Hz", self.rate_hz, 1e-9, 1e9)
        require_numbers("frequency_hz", self.frequency_hz, (self.density.size,), 0)
        require_numbers("density", self.density, (self.density.size,), 0)
        if not len(self.windows) == len(self.ranges.shares) == len(self.wave_ranges.shares):
            raise InputError("the ranges are not those of the channel's windows.")

    @property
    def duration_h(self) -> float:
        """The time that has valid samples."""
        return float(self.windows.duration_s.sum(dtype=float)) / 3600

    @property
    def middle_s(self) -> Array:
        return self.windows.start_s + self.window_s / 2

    @property
    def is_full(self) -> BoolArray:
        """Which windows hold enough samples, half their length, for their statistics to be used."""
        return self.windows.duration_s >= self.window_s / 2

    def window_spectra(self) -> tuple[Array, Array]:
        """Return the middle of each band below the Nyquist frequency, and MPa²/Hz by window and band."""
        levels = self.windows.band_levels
        shares = np.where(levels == NO_LEVEL, 0.0, 10.0 ** (levels / -LEVELS_PER_DECADE))
        shares /= np.maximum(shares.sum(axis=1, keepdims=True), 1e-9)
        edges_hz = np.minimum(np.append(BAND_EDGES_HZ[:-1], np.inf), self.rate_hz / 2)
        used = np.diff(edges_hz) > 0
        variance = (self.windows.significant_mpa.astype(float)[:, None] / 4) ** 2
        return ((edges_hz[:-1] + edges_hz[1:]) / 2)[used], variance * shares[:, used] / np.diff(edges_hz)[used]
