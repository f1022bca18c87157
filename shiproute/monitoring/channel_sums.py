"""One channel's analysis as it grows, window by window."""

import math

import numpy as np

from shiproute.base.units import Array
from shiproute.extremes.level_counts import LevelCounts, count_levels
from shiproute.fatigue.rainflow import Cycles, RainflowCounter, closed_and_residual, count_cycles, joined
from shiproute.fatigue.rainflow_matrix import CycleTally
from shiproute.monitoring.channel import (
    LEVELS_PER_DECADE,
    NO_LEVEL,
    OVERVIEW_PARTS,
    ChannelResult,
    RangeMeanMatrix,
    Windows,
)
from shiproute.monitoring.filtering import SPECTRUM_BINS, SPECTRUM_STEP_HZ, filter_window, low_pass
from shiproute.monitoring.ranges import NO_RANGES, RangeCounts, WindowRanges, node_shares
from shiproute.monitoring.record import runs_of
from shiproute.monitoring.settings import AnalysisSettings
from shiproute.monitoring.windowing import Window

LOADING_PERIOD_S = 1.75 * 86_400
_BATCH_CYCLES = 50_000
_MATRIX_BINS = 64
_FIGURES = (
    "duration_s",
    "mean_mpa",
    "max_mpa",
    "min_mpa",
    "significant_mpa",
    "upcrossing_hz",
    "skewness",
    "kurtosis",
    "wave_significant_mpa",
    "wave_upcrossing_hz",
)


class _Binned:
    """Cycles gathered into bins, in batches because a call costs more than a cycle."""

    def __init__(self, tally: CycleTally | None = None) -> None:
        self._counts, self._tally = NO_RANGES, tally
        self._waiting: list[Cycles] = []
        self._size = 0

    def add(self, cycles: Cycles) -> None:
        self._waiting.append(cycles)
        self._size += len(cycles) + 100
        if self._size > _BATCH_CYCLES:
            self.counts()

    def counts(self) -> RangeCounts:
        if len(cycles := joined(self._waiting)):
            self._counts += RangeCounts.of(cycles.ranges, cycles.counts)
            if self._tally is not None:
                self._tally.add(cycles)
        self._waiting, self._size = [], 0
        return self._counts


class _WindowCounts:
    def __init__(self) -> None:
        self._sizes: list[tuple[float, float]] = []
        self._shares = bytearray()
        self._together = _Binned()

    def add(self, cycles: Cycles) -> None:
        largest, cubes, shares = node_shares(cycles.ranges, cycles.counts)
        self._sizes.append((largest, cubes))
        self._shares += shares.astype(np.float16).tobytes()
        self._together.add(cycles)

    def result(self) -> WindowRanges:
        largest, cubes = np.array(self._sizes, np.float32).T.copy()
        shares = np.frombuffer(self._shares, np.float16).reshape(len(largest), -1)
        return WindowRanges(largest, cubes, shares, self._together.counts())


class ChannelSums:
    """Holds no samples: only a row for each window, counts in fixed bins, and the residual that is still open."""

    def __init__(self, name: str, rate_hz: float, settings: AnalysisSettings) -> None:
        self.name, self._rate_hz, self._settings = name, rate_hz, settings
        self._open = RainflowCounter(settings.residual)
        self._tally = CycleTally()
        self._whole = _Binned(self._tally)
        self._ranges, self._wave_ranges = _WindowCounts(), _WindowCounts()
        self._levels = LevelCounts()
        self._energy = np.zeros(SPECTRUM_BINS)
        self._starts_s: list[float] = []
        self._stretches: list[int] = []
        self._stretch, self._broken = -1, True
        self._figures, self._parts, self._bands = bytearray(), bytearray(), bytearray()

    def add(self, window: Window, stress_mpa: Array) -> None:
        valid = np.isfinite(stress_mpa)
        whole = bool(valid.all())
        begins, ends = (np.array([0]), np.array([len(valid)])) if whole else runs_of(valid)
        self._broken |= window.follows_gap or not valid[0]
        if self._broken:
            self._whole.add(self._open.finish())
        if not len(begins):
            return
        self._starts_s.append(window.start_s)
        self._stretches.append(self._stretch + self._broken)
        self._stretch += self._broken + len(begins) - 1
        self._broken = not valid[-1]

        if whole:
            closed, residual = closed_and_residual(stress_mpa)
            self._whole.add(closed)
            self._whole.add(self._open.feed(residual))
            self._ranges.add(joined([closed, count_cycles(residual)]))
        else:
            self._whole.add(self._open.feed(stress_mpa))
            self._ranges.add(count_cycles(stress_mpa))

        samples = stress_mpa if whole else stress_mpa[valid]
        low, high = float(samples.min()), float(samples.max())
        mean = float(samples.mean()) if high > low else high
        known = samples - mean
        about = known if whole else np.where(valid, stress_mpa - mean, np.nan)
        # Gaps are bridged for the filter alone: nothing in them is counted.
        bridged = known if whole else np.interp(np.arange(len(valid)), np.flatnonzero(valid), known)
        filtered = filter_window(bridged, self._rate_hz, self._settings.cutoff_hz)
        self._wave_ranges.add(count_cycles(filtered.wave if whole else np.where(valid, filtered.wave, np.nan)))
        for begin, end in zip(begins.tolist(), ends.tolist(), strict=True):
            if end - begin > 1:
                self._levels += count_levels(about[begin:end])

        count, squares = len(known), known * known
        duration_s, variance = count / self._rate_hz, float(squares.sum()) / count
        varies = variance > 1e-24
        wave = filtered.wave if whole else filtered.wave[valid]
        wave_variance = filtered.wave_share * variance if whole else min(float(wave.var()), variance)
        figures = (
            duration_s,
            mean,
            high,
            low,
            4 * math.sqrt(variance),
            np.count_nonzero((about[:-1] < 0) & (about[1:] >= 0)) / duration_s,
            squares @ known / (count * variance**1.5) if varies else 0.0,
            squares @ squares / (count * variance**2) if varies else 3.0,
            4 * math.sqrt(wave_variance),
            filtered.wave_upcrossing_hz,
        )
        self._figures += np.array(figures, np.float32).tobytes()
        self._energy += duration_s * variance * filtered.bin_shares
        levels = -LEVELS_PER_DECADE * np.log10(np.maximum(filtered.band_shares, 1e-30))
        self._bands += np.clip(np.rint(levels), 0, NO_LEVEL).astype(np.uint8).tobytes()
        self._parts += self._envelope(window, about).tobytes()

    def _envelope(self, window: Window, about: Array) -> Array:
        edges_s = window.start_s + self._settings.window_s * np.arange(1, OVERVIEW_PARTS) / OVERVIEW_PARTS
        firsts = np.append(0, np.searchsorted(window.time_s, edges_s))
        filled = np.diff(firsts, append=len(about)) > 0
        parts = np.full((2, OVERVIEW_PARTS), np.nan)
        parts[:, filled] = np.fmin.reduceat(about, firsts[filled]), np.fmax.reduceat(about, firsts[filled])
        return np.clip(parts, -65_000, 65_000).astype(np.float16)

    def result(self) -> ChannelResult | None:
        """Return the channel, or None if it had no value at all."""
        if not (count := len(self._starts_s)):
            return None
        self._whole.add(self._open.finish())
        whole, matrix = self._whole.counts(), self._tally.matrix(_MATRIX_BINS)
        parts = np.frombuffer(self._parts, np.float16).reshape(count, 2, -1)
        figures = np.frombuffer(self._figures, np.float32).reshape(count, -1).T.copy()
        windows = Windows(
            start_s=np.array(self._starts_s),
            stretch=np.array(self._stretches, np.int64),
            part_min_mpa=parts[:, 0].copy(),
            part_max_mpa=parts[:, 1].copy(),
            band_levels=np.frombuffer(self._bands, np.uint8).reshape(count, -1),
            **dict(zip(_FIGURES, figures, strict=True)),
        )
        bins = min(SPECTRUM_BINS, math.ceil(self._rate_hz / 2 / SPECTRUM_STEP_HZ))
        density = self._energy[:bins] / (SPECTRUM_STEP_HZ * windows.duration_s.sum(dtype=float))
        return ChannelResult(
            name=self.name,
            window_s=float(self._settings.window_s),
            cutoff_hz=float(self._settings.cutoff_hz),
            rate_hz=float(self._rate_hz),
            windows=windows,
            ranges=self._ranges.result(),
            wave_ranges=self._wave_ranges.result(),
            whole=whole,
            loading_ranges=self._loading_ranges(windows),
            matrix=RangeMeanMatrix(
                *(np.array(a, float) for a in (matrix.range_edges, matrix.mean_edges, matrix.counts))
            ),
            levels=self._levels,
            frequency_hz=SPECTRUM_STEP_HZ * (np.arange(bins) + 0.5),
            density=density.astype(np.float32),
        )

    def _loading_ranges(self, windows: Windows) -> RangeCounts:
        """Count the windows' means after a low-pass filter that takes out day and night."""
        counts = _Binned()
        for means in np.split(windows.mean_mpa.astype(float), np.flatnonzero(np.diff(windows.stretch)) + 1):
            if len(means) > 1:
                slow = low_pass(means, 1 / self._settings.window_s, 1 / LOADING_PERIOD_S)
                # The filter overshoots a step, such as a quick change of ballast.
                counts.add(count_cycles(np.clip(slow, means.min(), means.max()), self._settings.residual))
        return counts.counts()
