"""What one channel measured, as plots and tables."""

from collections.abc import Sequence

import numpy as np

from shiproute.base.figure import Axis, Cells, Figure, Mark, Scale, Series, Style, TextRows
from shiproute.base.units import Array
from shiproute.base.wording import percent, significant, whole_percent
from shiproute.fatigue.sn_curve import SNCurve
from shiproute.monitoring.channel import ChannelResult
from shiproute.monitoring.damage_split import DamageSplit, sees_vibration
from shiproute.monitoring.figures.extremes import period_text
from shiproute.monitoring.quality import Fault, Finding
from shiproute.monitoring.ranges import cycle_damage
from shiproute.monitoring.record import time_of

WINDOW_FIGURES = ("Stress range h_s", "Frequency f_z", "Skewness and kurtosis", "Mean and extremes")
_SPECTRUM_DECADES = 7
_BINS = 40


def moment_text(time_s: float, dated: bool, seconds: bool = False) -> str:
    """Return a time on a record's axis."""
    return f"{time_of(time_s):%Y-%m-%d %H:%M{':%S' * seconds}}" if dated else f"{time_s:,.1f} s"


def time_axis(dated: bool) -> Axis:
    return Axis("Time, UTC", Scale.TIME) if dated else Axis("Time, s")


def _by_window(channel: ChannelResult, name: str, values: Array, ink: int) -> Series:
    """Lines would bridge the gaps, and points keep a window's index for a click."""
    return Series(name, channel.middle_s, values, Style.POINTS, ink)


def window_figure(channel: ChannelResult, dated: bool, which: int) -> Figure:
    """Return one of `WINDOW_FIGURES`."""
    rows = channel.windows
    label, columns = (
        ("h_s, MPa", {"All": rows.significant_mpa, "Wave-frequency": rows.wave_significant_mpa}),
        ("f_z, Hz", {"All": rows.upcrossing_hz, "Wave-frequency": rows.wave_upcrossing_hz}),
        ("Gaussian is 0", {"Skewness": rows.skewness, "Kurtosis less 3": rows.kurtosis - 3}),
        ("Stress, MPa", {"Highest": rows.max_mpa, "Mean": rows.mean_mpa, "Lowest": rows.min_mpa}),
    )[which]
    series = [_by_window(channel, name, values, ink) for ink, (name, values) in enumerate(columns.items())]
    return Figure(time_axis(dated), Axis(label, low=0 if which < 2 else None), series)


def window_damage_figure(channel: ChannelResult, split: DamageSplit, dated: bool) -> Figure:
    columns = {
        "Rainflow": split.rainflow,
        "Rainflow, wave-frequency": split.wave_rainflow,
        "Narrow-band, wave-frequency": split.wave_narrow_band,
    }
    series = [_by_window(channel, name, 100 * values, ink) for ink, (name, values) in enumerate(columns.items())]
    return Figure(time_axis(dated), Axis("Damage, % of life", low=0), series)


def window_columns(channel: ChannelResult, split: DamageSplit) -> dict[str, Array]:
    rows = channel.windows
    return {
        "Minutes": rows.duration_s / 60,
        "h_s, MPa": rows.significant_mpa,
        "f_z, Hz": rows.upcrossing_hz,
        "Skewness": rows.skewness,
        "Kurtosis": rows.kurtosis,
        "Rainflow, %": 100 * split.rainflow,
        "Narrow-band, %": 100 * split.narrow_band,
    }


def window_table(channel: ChannelResult, split: DamageSplit, dated: bool, shown: Sequence[int]) -> TextRows:
    columns = window_columns(channel, split)
    rows = [
        [moment_text(channel.windows.start_s[n], dated), *(significant(float(each[n])) for each in columns.values())]
        for n in shown
    ]
    return TextRows("Windows", ["Start, UTC" if dated else "Start", *columns], rows)


def spectrum_figure(channel: ChannelResult, vibration_hz: float | None, window: int | None = None) -> Figure:
    """Return the mean spectrum, and beside it the coarser one of a window."""
    series = [Series("Whole record", channel.frequency_hz[1:], channel.density[1:])]
    if window is not None:
        frequency_hz, densities = channel.window_spectra()
        series.append(Series("Chosen window", frequency_hz, densities[window], ink=2))
    marks = [Mark(f"Cut-off, {significant(channel.cutoff_hz, 2)} Hz", "x", channel.cutoff_hz, "muted")]
    if vibration_hz:
        marks.append(Mark(f"Hull vibration, {significant(vibration_hz)} Hz", "x", vibration_hz, "damage"))
    top = max(float(each.y.max(initial=0)) for each in series)
    floor = max(top / 10**_SPECTRUM_DECADES, float(channel.density[1:].min(initial=top))) or None
    x = Axis("Frequency, Hz", low=0, high=min(channel.rate_hz / 2, max(1.5, 2 * (vibration_hz or 0))))
    return Figure(x, Axis("Spectrum, MPa²/Hz", Scale.LOG, low=floor), series, marks)


def histogram_figure(channel: ChannelResult) -> Figure:
    edges, cycles = channel.whole.histogram(_BINS)
    counted = Series("Rainflow cycles", edges, cycles, Style.STEPS)
    return Figure(Axis("Stress range, MPa"), Axis("Cycles", Scale.LOG, low=0.3), [counted])


def damage_by_range_figure(channel: ChannelResult, curve: SNCurve) -> Figure:
    whole, edges = channel.whole, channel.whole.histogram(_BINS)[0]
    damage = np.histogram(whole.range_mpa, edges, weights=whole.cycles * cycle_damage(whole.range_mpa, curve))[0]
    shares = Series("Damage by range", edges, 100 * damage / (damage.sum() or 1), Style.STEPS, "damage")
    return Figure(Axis("Stress range, MPa"), Axis("Share of the damage, %"), [shares])


def matrix_figure(channel: ChannelResult) -> Figure:
    matrix = channel.matrix
    ranges, means = np.nonzero(matrix.cycles) if matrix.cycles.any() else np.zeros((2, 1), int)
    stop, first, last = ranges.max() + 1, means.min(), means.max() + 1
    edges = matrix.range_edges_mpa[: stop + 1], matrix.mean_edges_mpa[first : last + 1]
    cells = Cells("Cycles", *edges, matrix.cycles[:stop, first:last], log=True) if matrix.cycles.any() else None
    return Figure(Axis("Stress range, MPa"), Axis("Mean stress, MPa"), cells=cells)


def split_sentence(channel: ChannelResult, split: DamageSplit) -> str:
    used = f"In {period_text(channel.duration_h)} the record used {percent(split.total)} of the fatigue life."
    if not split.total or not sees_vibration(channel):
        return used
    at = f" The hull vibrates at {significant(split.vibration_hz)} Hz." if split.vibration_hz else ""
    return f"{used} Whipping and springing did {whole_percent(max(split.vibration, 0) / split.total)} of that.{at}"


def split_table(split: DamageSplit) -> TextRows:
    parts = {
        "Waves": split.wave,
        "Whipping and springing": split.vibration,
        "Loading changes": split.loading,
        "Temperature, other slow": split.temperature,
        "Total": split.total,
    }
    rows = [[name, significant(100 * part), f"{100 * part / (split.total or 1):z.1f}"] for name, part in parts.items()]
    return TextRows("Damage split", ["Damage from", "% of life", "Share, %"], rows)


def findings_table(findings: Sequence[Finding], dated: bool) -> TextRows:
    def value(finding: Finding) -> str:
        if finding.fault is Fault.JITTER:
            return f"{significant(finding.value)} s"
        return significant(finding.value) if finding.fault in (Fault.SPIKE, Fault.FLAT) else ""

    def length(seconds: float) -> str:
        return f"{significant(seconds)} s" if seconds < 60 else period_text(seconds / 3600)

    rows = [
        [
            each.fault.label.capitalize(),
            each.channel or "All",
            moment_text(each.start_s, dated, seconds=True),
            length(each.end_s - each.start_s) if each.end_s > each.start_s else "",
            f"{each.samples:,}",
            value(each),
        ]
        for each in findings
    ]
    header = ["Fault", "Channel", "From, UTC" if dated else "From", "Lasts", "Samples", "Value in the file"]
    return TextRows("Faults", header, rows, 3)


def quality_sentence(channel: ChannelResult, findings: Sequence[Finding]) -> str:
    kinds = ", ".join(dict.fromkeys(each.fault.label.lower() for each in findings))
    faults = f"Faults found: {kinds}." if findings else "No fault was found."
    return f"{period_text(channel.duration_h)} of samples at {significant(channel.rate_hz)} Hz. {faults}"


def cycles_sentence(channel: ChannelResult, curve: SNCurve) -> str:
    whole = channel.whole
    if not len(whole.cycles):
        return "The record holds no cycle."
    damage = np.cumsum(whole.cycles * cycle_damage(whole.range_mpa, curve))
    middle_mpa = whole.range_mpa[np.searchsorted(damage, damage[-1] / 2)]
    return (
        f"{whole.cycles.sum():,.0f} cycles, up to {significant(whole.range_mpa[-1])} MPa. "
        f"Those over {significant(middle_mpa)} MPa do half the damage."
    )
