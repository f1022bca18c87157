"""Measured stress against what a stress model predicts for the logged seas (Hageman 2022, §2.5)."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.units import MS_PER_KNOT, Array, BoolArray, IntArray
from shiproute.base.wording import significant, time_text, whole_percent
from shiproute.fatigue.narrow_band import damage_per_cycle
from shiproute.monitoring.campaign import Campaign
from shiproute.monitoring.channel import ChannelResult
from shiproute.monitoring.factors import Factors, HeadingFit, Pairs, factors_of, heading_fits
from shiproute.monitoring.quality import Fault, Finding
from shiproute.monitoring.sea_log import SeaLog, SeaStates
from shiproute.monitoring.uncertainty import block_numbers
from shiproute.ship.detail_model import DetailModel, model_detail
from shiproute.ship.ship import Ship
from shiproute.ship.simplified import fully_developed_peak_period_s
from shiproute.ship.stress_model import ModelKind, Periods
from shiproute.waves.period_kinds import PeriodKind, convert_period_s

MIN_HS_M = 0.5
"""In calmer seas a window holds more noise than waves, and f_z from 4.9 √Hs has no meaning."""

_LEAST_CORRELATION = 0.6
_COARSE_LOG_H = 6.0
_AT_REST_KN, _UNDER_WAY_KN = 0.5, 5.0
_MOST_FLAT_SHARE = 0.05
_MOST_LOADINGS = 8


@dataclass(frozen=True, eq=False)
class Comparison:
    """One channel against one detail. `pairs` has a row for each window that could be compared.

    `overall` holds the factors of all those windows, and `by_loading` those of each loading condition in the log.
    `cumulative_predicted` includes the detail's vibration factor, as a voyage's damage does.
    """

    channel: str
    detail: str
    model: ModelKind
    pairs: Pairs = field(repr=False)
    vibration_factor: float
    overall: Factors
    by_loading: tuple[Factors, ...]
    by_heading: tuple[HeadingFit, ...]
    has_headings: bool
    warnings: tuple[str, ...]

    @property
    def cumulative_measured(self) -> Array:
        return np.cumsum(self.pairs.damage)

    @property
    def cumulative_wave(self) -> Array:
        return np.cumsum(self.pairs.wave_damage)

    @property
    def cumulative_predicted(self) -> Array:
        return self.vibration_factor * np.cumsum(self.pairs.predicted_damage)

    @property
    def damage_ratio(self) -> float:
        """The measured damage, vibration included, over what the ship as it stands predicts."""
        return float(self.cumulative_measured[-1] / self.cumulative_predicted[-1])

    @property
    def headline(self) -> str:
        found = self.overall.total and self.overall.total.times(1 / self.vibration_factor)
        return (
            f"In {significant(self.overall.hours / 24)} days of logged seas, the measured damage is "
            f"{found or 0} times the predicted."
        )


def compare_measured(
    campaign: Campaign,
    ship: Ship,
    detail: str | None = None,
    *,
    channel: str | None = None,
    model: str = ModelKind.SIMPLIFIED,
) -> Comparison:
    """Return a detail's prediction for the logged seas beside what its channel measured, window by window."""
    own = model_detail(ship, detail, None, model)
    measured = campaign.channel(channel) if channel else campaign.channel_for(own.name)
    log = campaign.log
    if log is None or not log.has("hs_m"):
        raise InputError("the comparison needs a log of sea states, with the significant wave height.")
    if not campaign.has_dates:
        raise InputError("the record has no dates, so it cannot be matched with the log. Give the time of its start.")
    states = _states_at(log, measured.middle_s.tobytes())
    has_headings = log.has("heading_deg") or states.has("heading_deg")
    usable = measured.is_full & (states.hs_m >= MIN_HS_M) & (measured.windows.wave_significant_mpa > 0)
    if has_headings:
        usable &= np.isfinite(states.heading_deg)
    usable &= ~_stuck(campaign, measured)
    # A hindcast gives the open sea's waves to a ship in port. A unit that never moves is another matter.
    if np.any(usable & (states.speed_kn > _UNDER_WAY_KN)):
        usable &= ~(states.speed_kn < _AT_REST_KN)
    if not usable.any():
        raise InputError(_why_none(measured, log, states))
    rows = np.flatnonzero(usable)
    labels = [states.loading[row] for row in rows]
    loading, unknown = loading_numbers(ship, labels)
    models = {int(n): model_detail(ship, own.name, ship.loading_conditions[n].name, model) for n in np.unique(loading)}
    pairs = _pairs(measured, states, rows, loading, models, ship.service_speed_kn, _spiked(campaign, measured))
    notes = [note for each in models.values() for note in each.notes]
    notes += own.speed_warnings(*np.quantile(pairs.speed_kn, [0.1, 0.9]))
    if pairs.has_spike.any():
        notes.append("The channel has spikes that were not removed. They raise the damage, α_HF and the kurtosis.")
    warnings = (
        *campaign.pairing_warnings(own.name, channel),
        *_log_warnings(log, states, usable, has_headings, own.kind),
        *_fit_warnings(measured, pairs, usable),
        *unknown_loading_warnings(ship, unknown),
        *notes,
    )
    return Comparison(
        channel=measured.name,
        detail=own.name,
        model=own.kind,
        pairs=pairs,
        vibration_factor=own.detail.vibration_factor,
        overall=factors_of("All", pairs, np.ones(len(rows), bool)),
        by_loading=_by_loading(ship, pairs, labels, unknown),
        by_heading=heading_fits(pairs) if has_headings else (),
        has_headings=has_headings,
        warnings=tuple(dict.fromkeys(warnings)),
    )


@lru_cache(maxsize=1)
def _states_at(log: SeaLog, times: bytes) -> SeaStates:
    """A calibration asks dozens of times, with another ship each time."""
    return log.at(np.frombuffer(times))


def _for_each(labels: list[str], number_of: Callable[[str], int]) -> IntArray:
    """Return a number for each label, found once for each spelling."""
    numbers = {label: number_of(label.strip().casefold()) for label in set(labels)}
    return np.array([numbers[label] for label in labels], dtype=np.intp)


def factors_by_condition(ship: Ship, pairs: Pairs, among: BoolArray | bool = True) -> tuple[Factors, ...]:
    """Return the factors of each of the ship's own loading conditions that has windows."""
    windows = ((each.name, (pairs.loading == number) & among) for number, each in enumerate(ship.loading_conditions))
    return tuple(factors_of(name, pairs, at) for name, at in windows if at.any())


def _by_loading(ship: Ship, pairs: Pairs, labels: list[str], unknown: list[str]) -> tuple[Factors, ...]:
    """Return the factors by the log's conditions, also where the ship lacks them and a difference would be hidden."""
    names = unknown if len(unknown) <= _MOST_LOADINGS else []
    places = {name.strip().casefold(): place for place, name in enumerate(names)}
    place = _for_each(labels, lambda label: places.get(label, -1))
    known = factors_by_condition(ship, pairs, place < 0)
    return (*known, *(factors_of(name, pairs, place == number) for number, name in enumerate(names)))


def _findings(campaign: Campaign, channel: ChannelResult, fault: Fault) -> list[Finding]:
    findings = campaign.analysis.quality.findings if campaign.analysis else ()
    return [each for each in findings if each.fault is fault and each.channel == channel.name]


def _spiked(campaign: Campaign, channel: ChannelResult) -> BoolArray:
    """Return the windows that still hold a spike."""
    removed = campaign.analysis and campaign.analysis.choices.despike
    times_s = np.array([] if removed else [each.start_s for each in _findings(campaign, channel, Fault.SPIKE)])
    return np.isin(np.rint(channel.windows.start_s / channel.window_s), times_s // channel.window_s)


def _stuck(campaign: Campaign, channel: ChannelResult) -> BoolArray:
    """Return the windows in which the gauge stood still for long enough to lower h_s."""
    start_s, flat_s = channel.windows.start_s, np.zeros(len(channel.windows))
    for line in _findings(campaign, channel, Fault.FLAT):
        flat_s += np.maximum(np.minimum(start_s + channel.window_s, line.end_s) - np.maximum(start_s, line.start_s), 0)
    return flat_s > _MOST_FLAT_SHARE * channel.window_s


def loading_numbers(ship: Ship, labels: list[str]) -> tuple[IntArray, list[str]]:
    """Return the ship's loading condition for each of a log's labels, and the labels that it does not know."""
    known = {each.name.strip().casefold(): number for number, each in enumerate(ship.loading_conditions)}
    numbers = _for_each(labels, lambda label: known.get(label, 0))
    spelt = {label.strip().casefold(): label for label in dict.fromkeys(labels)}
    return numbers, [label for folded, label in spelt.items() if folded and folded not in known]


def unknown_loading_warnings(ship: Ship, unknown: list[str]) -> Iterator[str]:
    if unknown:
        names = " or ".join(f'"{name[:30]}"' for name in unknown[:4]) + (" or others" if len(unknown) > 4 else "")
        yield (
            f'The ship has no loading condition {names}, so "{ship.loading().name}" serves. '
            "Add each to calibrate it apart."
        )


def _pairs(
    measured: ChannelResult,
    states: SeaStates,
    rows: IntArray,
    loading: IntArray,
    models: dict[int, DetailModel],
    service_speed_kn: float,
    spiked: BoolArray,
) -> Pairs:
    windows, hs_m = measured.windows, states.hs_m[rows]
    heading_deg = np.nan_to_num(states.heading_deg[rows], nan=180.0)
    speed_kn = np.nan_to_num(states.speed_kn[rows], nan=service_speed_kn)
    logged_s = states.period_as(PeriodKind.PEAK)[rows]
    peak_s = np.where(np.isnan(logged_s), fully_developed_peak_period_s(hs_m), logged_s)
    # Each model converts a logged peak period by its own spectrum.
    is_peak = states.period_kind is PeriodKind.PEAK
    tz_s = convert_period_s(peak_s, PeriodKind.PEAK, PeriodKind.ZERO_CROSSING)
    duration_s = windows.duration_s[rows].astype(float)
    std_mpa, upcrossing_hz, damage = np.empty((3, len(rows)))
    for number, model in models.items():
        at = loading == number
        periods = Periods(peak_s[at], None if is_peak else tz_s[at])
        response = model.stress_model.response(hs_m[at], periods, heading_deg[at], speed_kn[at] * MS_PER_KNOT)
        std_mpa[at], upcrossing_hz[at] = response.std_mpa, response.upcrossing_hz
        per_cycle = damage_per_cycle(std_mpa[at], model.sn_curve) * response.wide_band_factor
        damage[at] = duration_s[at] * upcrossing_hz[at] * per_cycle
    curve, time_s = next(iter(models.values())).sn_curve, measured.middle_s[rows]
    return Pairs(
        window=rows,
        time_s=time_s,
        duration_s=duration_s,
        block=block_numbers(time_s, duration_s.sum() / 3600),
        lat=states.lat[rows],
        lon=states.lon[rows],
        hs_m=hs_m,
        peak_period_s=peak_s,
        heading_deg=heading_deg,
        speed_kn=speed_kn,
        loading=loading,
        significant_mpa=windows.wave_significant_mpa[rows].astype(float),
        predicted_significant_mpa=4 * std_mpa,
        upcrossing_hz=windows.wave_upcrossing_hz[rows].astype(float),
        predicted_upcrossing_hz=upcrossing_hz,
        damage=measured.ranges.damage(curve)[rows],
        wave_damage=measured.wave_ranges.damage(curve)[rows],
        predicted_damage=damage,
        skewness=windows.skewness[rows].astype(float),
        kurtosis=windows.kurtosis[rows].astype(float),
        has_spike=spiked[rows],
    )


def _why_none(measured: ChannelResult, log: SeaLog, states: SeaStates) -> str:
    if not states.has("hs_m"):
        return (
            f"the log has no sea state during the record. The record runs from {time_text(states.time(0))} to "
            f"{time_text(states.time(-1))}, and the log from {time_text(log.time(0))} to {time_text(log.time(-1))}."
        )
    if not measured.is_full.any():
        return f"no window of {measured.window_s / 60:g} minutes is even half full. Choose a shorter window."
    return f"no window has a varying stress, a known heading and waves of {MIN_HS_M:g} m or more."


def _log_warnings(
    log: SeaLog, states: SeaStates, usable: BoolArray, has_headings: bool, kind: ModelKind
) -> Iterator[str]:
    if not has_headings:
        yield "The log gives no direction of the waves against the ship, so head seas are assumed."
    if share := float(np.isnan(states.speed_kn[usable]).mean()):
        yield f"The log gives no speed for {whole_percent(share)} of the windows, so the service speed is assumed."
    share = float(np.isnan(states.period_s[usable]).mean())
    if share and (share < 1 or kind is ModelKind.SPECTRAL):
        yield f"The log gives no wave period for {whole_percent(share)} of the windows, so Tp = 4.9 √Hs is assumed."
    if log.interval_h > _COARSE_LOG_H:
        yield (
            f"The log has a row every {log.interval_h:.0f} hours and misses the peaks of storms, so the predicted "
            "damage is too low and the factors on damage too high."
        )


def _fit_warnings(measured: ChannelResult, pairs: Pairs, usable: BoolArray) -> Iterator[str]:
    cubes = measured.ranges.cubes_mpa3.astype(float)
    if (share := cubes[~usable].sum() / cubes.sum()) > 0.01:
        yield (
            f"{np.count_nonzero(~usable):,} of {len(usable):,} windows, with {whole_percent(share)} of the damage, are "
            "left out: under half full or flat, or logged at rest, in a calm, or without Hs or heading."
        )
    both = np.array([pairs.significant_mpa, pairs.predicted_significant_mpa])
    if len(np.unique(pairs.block)) > 2 and both.std(axis=1).min() > 1e-6:
        correlation = float(np.corrcoef(both)[0, 1])
        if correlation < _LEAST_CORRELATION:
            yield (
                f"Measured and predicted stress hardly follow each other (correlation {correlation:.2f}). "
                "Are the clocks of the record and the log both in UTC, and is this the right channel?"
            )
