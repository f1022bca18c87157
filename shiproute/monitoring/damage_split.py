"""A channel's damage on an S-N curve, and where it comes from."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from shiproute.base.units import Array
from shiproute.base.wording import significant, whole_percent
from shiproute.fatigue.narrow_band import damage_per_cycle
from shiproute.fatigue.sn_curve import SNCurve
from shiproute.monitoring.channel import ChannelResult

_HULL_MODES_HZ = (0.25, 3.0)
_PEAK_PROMINENCE = 2.0
_LEAST_PEAK_SHARE = 1e-4
_SAMPLES_PER_VIBRATION = 5
_LONG_GAP_S = 3600
_MOST_VIBRATION_VARIANCE = 0.2
_USUAL_SIGNIFICANT_MPA = (0.5, 800)


@dataclass(frozen=True, eq=False)
class DamageSplit:
    """`total` counts the whole record, and is the sum of the four parts.

    `vibration` is whipping and springing. `loading` comes from changes of the mean slower than 1.75 days, and
    `temperature` is the rest of what cycles longer than a window add: day and night, and the rise and fall of storms.
    The arrays are by window: rainflow and narrow-band damage, before and after the low-pass filter.
    """

    total: float
    wave: float
    vibration: float
    loading: float
    temperature: float
    pseudo_damage: float
    cycles: float
    vibration_hz: float | None
    rainflow: Array = field(repr=False)
    wave_rainflow: Array = field(repr=False)
    narrow_band: Array = field(repr=False)
    wave_narrow_band: Array = field(repr=False)
    warnings: tuple[str, ...] = ()

    @property
    def low_frequency(self) -> float:
        return self.loading + self.temperature

    @property
    def high_frequency_share(self) -> float:
        """(D − D_WF)/D_WF: what vibration adds to the wave-frequency damage."""
        return self.vibration / self.wave if self.wave else 0.0


def split_damage(channel: ChannelResult, curve: SNCurve) -> DamageSplit:
    """Return the channel's damage on any curve, without reading the record again."""
    rows, total = channel.windows, channel.whole.damage(curve)
    in_windows, wave = channel.ranges.together.damage(curve), channel.wave_ranges.together.damage(curve)
    loading = min(channel.loading_ranges.damage(curve), max(total - in_windows, 0.0))
    vibration_hz = vibration_frequency_hz(channel)

    def narrow_band(significant_mpa: Array, upcrossing_hz: Array) -> Array:
        return rows.duration_s * upcrossing_hz * damage_per_cycle(significant_mpa.astype(float) / 4, curve)

    return DamageSplit(
        total=total,
        wave=wave,
        vibration=in_windows - wave,
        loading=loading,
        temperature=total - in_windows - loading,
        pseudo_damage=channel.whole.pseudo_damage(curve.m),
        cycles=float(channel.whole.cycles.sum()),
        vibration_hz=vibration_hz,
        rainflow=channel.ranges.damage(curve),
        wave_rainflow=channel.wave_ranges.damage(curve),
        narrow_band=narrow_band(rows.significant_mpa, rows.upcrossing_hz),
        wave_narrow_band=narrow_band(rows.wave_significant_mpa, rows.wave_upcrossing_hz),
        warnings=tuple(_warnings(channel, vibration_hz)),
    )


def vibration_frequency_hz(channel: ChannelResult) -> float | None:
    """Return the highest peak of the mean spectrum from 0.25 to 3 Hz that stands clear of the waves, if any does."""
    frequency_hz, density = channel.frequency_hz, channel.density.astype(float)
    if len(density) < 8 or not density.any():
        return None
    smooth = np.convolve(density, [0.25, 0.5, 0.25], "same")
    low_hz, high_hz = _HULL_MODES_HZ
    peaks = 1 + np.flatnonzero((smooth[1:-1] > smooth[:-2]) & (smooth[1:-1] >= smooth[2:]))
    for peak in peaks[np.argsort(-smooth[peaks])]:
        if low_hz <= frequency_hz[peak] <= high_hz:
            below, above = smooth[int(0.7 * peak) : peak], smooth[peak : int(1.3 * peak) + 1]
            clear = smooth[peak] > _PEAK_PROMINENCE * max(below.min(initial=np.inf), above.min())
            if clear and density[int(0.9 * peak) : int(1.1 * peak) + 1].sum() > _LEAST_PEAK_SHARE * density.sum():
                near = slice(peak - 1, peak + 2)
                return float(np.average(frequency_hz[near], weights=smooth[near]))
    return None


def sees_vibration(channel: ChannelResult) -> bool:
    """Return whether the record was sampled fast enough to hold whipping and springing at all."""
    return channel.rate_hz >= _SAMPLES_PER_VIBRATION * channel.cutoff_hz


def _warnings(channel: ChannelResult, vibration_hz: float | None) -> Iterator[str]:
    rate, cutoff = f"{significant(channel.rate_hz)} Hz", f"{significant(channel.cutoff_hz, 2)} Hz"
    if not sees_vibration(channel):
        yield f"Samples at {rate} are too slow to show whipping and springing, so the damage may be too low."
    elif vibration_hz and channel.rate_hz < _SAMPLES_PER_VIBRATION * vibration_hz:
        yield f"Samples at {rate} miss the peaks of the {vibration_hz:.2g} Hz vibration, so its damage is too low."
    if vibration_hz and vibration_hz < 1.25 * channel.cutoff_hz:
        yield (
            f"The spectrum peaks at {significant(vibration_hz, 2)} Hz, which the cut-off of {cutoff} does not part "
            f"from the waves. If it is the hull's vibration, use a cut-off of {significant(0.7 * vibration_hz, 2)} Hz."
        )
    above = channel.density[channel.frequency_hz > channel.cutoff_hz].sum() / (channel.density.sum() or 1)
    if above > _MOST_VIBRATION_VARIANCE:
        yield (
            f"{whole_percent(above)} of the variance lies above the cut-off of {cutoff}, where a hull's vibration has "
            "a few per cent. If it comes from the waves, as on a small or fast ship, raise the cut-off."
        )
    highest_mpa = float(channel.windows.significant_mpa.max(initial=0))
    if not _USUAL_SIGNIFICANT_MPA[0] <= highest_mpa <= _USUAL_SIGNIFICANT_MPA[1]:
        yield (
            f"The highest significant stress range is {significant(highest_mpa)} MPa, where a hull at sea has 5 to "
            "300. Check the channel's unit."
        )
    if np.diff(channel.windows.start_s).max(initial=0) > _LONG_GAP_S + channel.window_s:
        yield "A change of loading while the logger was off does no damage in these figures."
