"""The upcrossings that a record had at each level, beside what three models of the stress expect."""

from dataclasses import dataclass

import numpy as np

from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.base.units import Array
from shiproute.extremes.hermite import MAX_KURTOSIS, MAX_SKEWNESS, hermite_transform
from shiproute.extremes.laplace import laplace_average
from shiproute.extremes.level_counts import LevelCounts, count_levels

MODELS = ("Gaussian", "Hermite", "Laplace")
_CLASS_EDGES = (0.4, 0.6, 0.8)  # Shares of the highest standard deviation.
_MOST_STD = 40.0
_TAIL_COUNTS = (15, 400)
_PIECES, _PIECE_SAMPLES = 16, 2**16  # In pieces, since one long path would take 50 MB.


@dataclass(frozen=True, eq=False)
class WindowMoments:
    """What the models know of each window."""

    duration_s: Array
    std_mpa: Array
    fz_hz: Array
    skewness: Array
    kurtosis: Array


@dataclass(frozen=True, eq=False)
class CrossingSpectrum:
    """Numbers of upcrossings at levels counted from each window's mean. `expected` has one array for each model."""

    levels_mpa: Array
    observed: Array
    expected: dict[str, Array]
    warnings: tuple[str, ...]

    def level_crossed_mpa(self, counts: Array, times: float = 1.0, sign: int = 1) -> float | None:
        """Return the outermost level, above or below the mean, that is crossed so many times."""
        outward, counts = (sign * self.levels_mpa)[::sign], counts[::sign]
        reached = np.flatnonzero(counts >= times)
        if not len(reached) or (last := reached[-1]) == len(counts) - 1:
            return None
        fall = np.log(counts[last] / times) / np.log(counts[last] / max(counts[last + 1], times / 100))
        return sign * float(outward[last] + fall * (outward[last + 1] - outward[last]))


def _ln_crossings_per_wave(simulated: LevelCounts) -> tuple[Array, Array]:
    """Return levels and ln N(u)/N(0). Where the count is mostly chance, the tails go on exponentially, as Laplace's."""
    fewest, most = _TAIL_COUNTS
    sure = simulated.upcrossings >= min(fewest, simulated.upcrossings.max())
    levels, counts = simulated.levels_mpa[sure], simulated.upcrossings[sure]
    ln_share = np.log(counts / np.interp(0, levels, counts))
    ends = []
    for sign, last in ((-1, 0), (1, -1)):
        tail = (sign * levels > 0) & (counts <= most)
        fall = -sign * np.polyfit(levels[tail], ln_share[tail], 1)[0] if tail.sum() > 1 else _MOST_STD
        ends.append(ln_share[last] - max(fall, 0.1) * (2 * _MOST_STD - abs(levels[last])))
    return np.hstack([-2 * _MOST_STD, levels, 2 * _MOST_STD]), np.hstack([ends[0], ln_share, ends[1]])


def crossing_spectrum(
    counted: LevelCounts,
    windows: WindowMoments,
    frequency_hz: Array,
    density: Array,
    seed: int = 0,
    checkpoint: Checkpoint = no_checkpoint,
) -> CrossingSpectrum:
    """Sum Rice's rate over the windows, for a Gaussian stress, Hermite's transform and the Laplace moving average.

    One window's skewness and kurtosis are mostly noise, so they are pooled in four classes of severity.
    """
    margin = len(counted.upcrossings) // 3  # The models may reach further than the record did.
    observed = np.pad(counted.upcrossings, margin).astype(float)
    levels = (counted.first - margin + np.arange(len(observed))) * counted.step_mpa
    expected: dict[str, Array] = {model: np.zeros(len(levels)) for model in MODELS}
    severity = np.searchsorted(_CLASS_EDGES, windows.std_mpa / windows.std_mpa.max())
    warnings = []
    for number in np.unique(severity):
        checkpoint(number / (len(_CLASS_EDGES) + 1))
        chosen = severity == number
        std, waves = windows.std_mpa[chosen], (windows.duration_s * windows.fz_hz)[chosen]
        weights = windows.duration_s[chosen] * std**2
        skewness = float(np.clip(np.average(windows.skewness[chosen], weights=weights), -MAX_SKEWNESS, MAX_SKEWNESS))
        kurtosis = float(np.clip(np.average(windows.kurtosis[chosen], weights=weights), 1, MAX_KURTOSIS))
        hermite = hermite_transform(round(skewness, 3), round(kurtosis, 3))
        laplace = laplace_average(frequency_hz, density, skewness, kurtosis)
        paths = (laplace.path((seed, int(number), piece), _PIECE_SAMPLES) for piece in range(_PIECES))
        ln_per_wave = _ln_crossings_per_wave(sum(map(count_levels, paths), LevelCounts()))
        for part in np.array_split(np.arange(len(std)), -(-len(std) // 500)):
            in_std = np.clip(levels / std[part, None], -_MOST_STD, _MOST_STD)
            expected["Gaussian"] += waves[part] @ np.exp(-(in_std**2) / 2)
            expected["Hermite"] += waves[part] @ np.exp(-(hermite.inverse(in_std) ** 2) / 2)
            expected["Laplace"] += waves[part] @ np.exp(np.interp(in_std, *ln_per_wave))
        if number == len(_CLASS_EDGES):
            if hermite.kurtosis > kurtosis + 0.05:
                warnings.append(
                    f"The roughest windows have kurtosis {kurtosis:.2f}. Hermite's model needs "
                    f"{hermite.kurtosis:.2f} at least, and so lies high."
                )
            if abs(laplace.skewness - skewness) > 0.03:
                warnings.append(
                    f"The roughest windows have skewness {skewness:.2f}. With their spectrum and kurtosis the "
                    f"Laplace model reaches only {laplace.skewness + 0:.2f}."
                )
    return CrossingSpectrum(levels, observed, expected, tuple(warnings))
