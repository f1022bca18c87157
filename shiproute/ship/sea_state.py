"""Responses in one sea state, which may be a wind sea and swells."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from shiproute.base.errors import InputError, require_one_of, require_within
from shiproute.base.units import MS_PER_KNOT, Array
from shiproute.base.wording import whole_percent
from shiproute.fatigue.narrow_band import damage_per_cycle
from shiproute.fatigue.wide_band import wide_band_factor
from shiproute.geo.route import MAX_SPEED_KN
from shiproute.ship.detail_model import DetailModel, model_detail
from shiproute.ship.rao import Rao, by_response
from shiproute.ship.ship import Ship
from shiproute.ship.simplified import CFactors
from shiproute.ship.spectral import SpectralSettings
from shiproute.ship.stress_model import ModelKind, Periods, StressResponse
from shiproute.ship.transfer import DIRECTIONS_DEG, ENCOUNTER_BINS_RAD_S, Part, Seas, Transfer, upcrossing_hz
from shiproute.waves.spectra import Spectrum, Spreading, peak_period_over_tz, spectral_density

SEA_STATE_H = 3.0
_NOTABLE_ENERGY_MISSED = 0.1
_VARIANCE_DECIMALS = 14  # Of MPa². What rounding leaves of no response at all should read as 0.
_NO_TURN = np.zeros(1)


@dataclass(frozen=True)
class WaveSystem:
    """A wind sea or a swell; 180° is head sea. Its spectrum and spreading default to the ship's, or the usual."""

    hs_m: float
    tz_s: float
    heading_deg: float = 180.0
    spectrum: Spectrum | None = None
    spreading: Spreading | None = None

    def __post_init__(self) -> None:
        require_within("Hs, in metres,", self.hs_m, 0.01, 30)
        require_within("Tz, in seconds,", self.tz_s, 1, 30)
        require_within("the heading", self.heading_deg, -360, 360)
        object.__setattr__(self, "spectrum", self.spectrum and require_one_of("spectrum", self.spectrum, Spectrum))
        object.__setattr__(self, "spreading", self.spreading and require_one_of("spreading", self.spreading, Spreading))

    def seas(self, settings: SpectralSettings, turns_deg: Array = _NO_TURN) -> Seas:
        spectrum, spreading = (
            self.spectrum or settings.spectrum,
            self.spreading or settings.spreading,
        )
        return Seas(spectrum, spreading, (self.heading_deg + turns_deg) % 360, np.array([self.tz_s]))


@dataclass(frozen=True)
class ResponseStatistics:
    """One response's standard deviation, in `unit`, and the rate at which it crosses its mean upwards."""

    name: str
    unit: str
    speed_kn: float
    std: float
    fz_hz: float


def _check(systems: Sequence[WaveSystem], speed_kn: float | None) -> None:
    if not systems:
        raise InputError("a sea state needs at least one wave system.")
    require_within("the speed in knots", speed_kn or 0, 0, MAX_SPEED_KN)


def _moments(
    transfer: Transfer,
    systems: Sequence[WaveSystem],
    settings: SpectralSettings,
    speed_kn: float,
    turns_deg: Array,
) -> tuple[Array, Array]:
    """Return m₀ by part and turn, and m₂ by turn. A turn is added to every system's heading."""
    each = [(system.hs_m**2, *transfer.moments(system.seas(settings, turns_deg), speed_kn)) for system in systems]
    m0 = np.sum([scale * m0[..., 0] for scale, m0, _ in each], axis=0)
    return m0, np.sum([scale * m2[:, 0] for scale, _, m2 in each], axis=0)


def rao_statistics(
    raos: Sequence[Rao], systems: Sequence[WaveSystem], speed_kn: float | None = None
) -> tuple[ResponseStatistics, ...]:
    """Return each response at each of its speeds, or at the one given.

    A wave system that names none has a Pierson-Moskowitz spectrum and cos² spreading.
    """
    _check(systems, speed_kn)
    found = []
    for name, group in by_response(raos).items():
        transfer = Transfer((Part(name, 1.0, group),))
        for speed in transfer.speeds_kn if speed_kn is None else (speed_kn,):
            (m0,), m2 = _moments(transfer, systems, SpectralSettings(), speed, _NO_TURN)
            fz_hz = float(upcrossing_hz(m0, m2)[0])
            found.append(ResponseStatistics(name, group[0].quantity.unit, speed, float(np.sqrt(m0[0])), fz_hz))
    return tuple(found)


def energy_warnings(raos: Sequence[Rao], systems: Sequence[WaveSystem], settings: SpectralSettings) -> list[str]:
    """Return a warning if much of this sea's energy lies outside the RAOs' frequencies."""
    low, high = max(rao.frequency_rad_s[0] for rao in raos), min(rao.frequency_rad_s[-1] for rao in raos)
    frequency = np.geomspace(low, max(low, high), 1000)
    inside = sum(
        system.hs_m**2
        * np.trapezoid(spectral_density(system.seas(settings).spectrum, frequency, system.tz_s), frequency)
        for system in systems
    )
    missed = 1 - 16 * float(inside) / sum(system.hs_m**2 for system in systems)
    if missed < _NOTABLE_ENERGY_MISSED:
        return []
    return [
        f"{whole_percent(missed)} of this sea's energy lies outside the RAOs' frequencies, {low:.2f} to "
        f"{high:.2f} rad/s, where the response is taken as zero."
    ]


class _Turned(NamedTuple):
    stress: StressResponse
    m0_by_part: Array
    damage_per_day: Array
    expected_max_mpa: Array


def _encounter_spectrum(
    transfer: Transfer,
    systems: Sequence[WaveSystem],
    settings: SpectralSettings,
    speed_kn: float,
    turns_deg: Array,
) -> Array:
    each = [s.hs_m**2 * transfer.encounter_spectrum(s.seas(settings, turns_deg), speed_kn)[:, 0] for s in systems]
    return np.sum(each, axis=0)


def _turned(
    model: DetailModel,
    settings: SpectralSettings,
    systems: Sequence[WaveSystem],
    speed_kn: float,
    turns_deg: Array,
) -> _Turned:
    _check(systems, speed_kn)
    if transfer := model.transfer:
        m0, m2 = _moments(transfer, systems, settings, speed_kn, turns_deg)
        stress = StressResponse(
            np.sqrt(np.round(transfer.variance(m0), _VARIANCE_DECIMALS)), upcrossing_hz(m0.sum(axis=0), m2)
        )
        if settings.wide_band:
            spectra = _encounter_spectrum(transfer, systems, settings, speed_kn, turns_deg)
            factor = wide_band_factor(settings.wide_band, ENCOUNTER_BINS_RAD_S, spectra, model.sn_curve.m)
            stress = stress._replace(wide_band_factor=factor)
    else:
        each = []
        for system in systems:
            seas = system.seas(settings, turns_deg)
            periods = Periods(peak_s=seas.tz_s * peak_period_over_tz(seas.spectrum))
            speed_ms = np.array(speed_kn * MS_PER_KNOT)
            each.append(model.stress_model.response(np.array(system.hs_m), periods, seas.heading_deg, speed_ms))
        m0 = np.sum([one.std_mpa**2 for one in each], axis=0)[None]
        m2 = np.sum([(2 * np.pi * one.upcrossing_hz * one.std_mpa) ** 2 for one in each], axis=0)
        stress = StressResponse(np.sqrt(m0[0]), upcrossing_hz(m0[0], m2))
    cycles_per_day = 86400 * stress.upcrossing_hz * stress.wide_band_factor * model.detail.vibration_factor
    # The mean of the largest of N Rayleigh amplitudes, by the Gumbel limit.
    mode = np.sqrt(2 * np.log(np.maximum(3600 * SEA_STATE_H * stress.upcrossing_hz, 2)))
    largest, transform = (
        mode + np.euler_gamma / mode,
        model.transform(np.hypot.reduce([s.hs_m for s in systems])),
    )
    either_sign = np.abs(model.still_water_mpa + stress.std_mpa * transform([largest, -largest]))
    return _Turned(
        stress, m0, cycles_per_day * damage_per_cycle(stress.std_mpa, model.sn_curve), either_sign.max(axis=0)
    )


def _best_model(ship: Ship, detail: str | None, loading: str | None) -> DetailModel:
    model = model_detail(ship, detail, loading)
    return model_detail(ship, detail, loading, ModelKind.SPECTRAL) if model.transfer else model


@dataclass(frozen=True, eq=False)
class SeaStateResult:
    """A detail in one sea state. `expected_max_mpa` is the largest stress of either sign in three hours.

    `shares` is each term's part of the damage, over all headings: its covariance with the whole stress, over
    that stress's variance. One that relieves the others is negative. The spectrum is over encounter frequency.
    Without RAOs there are neither.
    """

    model: ModelKind
    std_mpa: float
    fz_hz: float
    damage_per_day: float
    expected_max_mpa: float
    shares: dict[str, float]
    encounter_rad_s: Array = field(repr=False)
    spectrum_mpa2_s: Array = field(repr=False)
    warnings: tuple[str, ...]


def assess_sea_state(
    ship: Ship,
    systems: Sequence[WaveSystem],
    speed_kn: float | None = None,
    *,
    detail: str | None = None,
    loading: str | None = None,
) -> SeaStateResult:
    """Return a detail's stress and damage rate, by the spectral model if it has RAOs."""
    model, speed_kn = (
        _best_model(ship, detail, loading),
        ship.service_speed_kn if speed_kn is None else speed_kn,
    )
    turned = _turned(model, ship.spectral, systems, speed_kn, DIRECTIONS_DEG)
    warnings = [*model.notes, *model.speed_warnings(speed_kn, speed_kn)]
    shares: dict[str, float] = {}
    frequency = density = np.zeros(0)
    if transfer := model.transfer:
        warnings += energy_warnings([rao for part in transfer.parts for rao in part.raos], systems, ship.spectral)
        total = np.maximum(turned.m0_by_part.sum(axis=0), 1e-250)
        weights = turned.damage_per_day / max(float(turned.damage_per_day.sum()), 1e-250)
        for part, share in zip(transfer.parts, turned.m0_by_part / total @ weights, strict=True):
            shares[part.label] = shares.get(part.label, 0.0) + float(share)
        variance = _encounter_spectrum(transfer, systems, ship.spectral, speed_kn, _NO_TURN)[0]
        frequency = ENCOUNTER_BINS_RAD_S
        density = variance * turned.stress.std_mpa[0] ** 2 / total[0] / np.gradient(frequency)
    figures = (
        turned.stress.std_mpa,
        turned.stress.upcrossing_hz,
        turned.damage_per_day,
        turned.expected_max_mpa,
    )
    std_mpa, fz_hz, damage, highest_mpa = (float(values[0]) for values in figures)
    return SeaStateResult(model.kind, std_mpa, fz_hz, damage, highest_mpa, shares, frequency, density, tuple(warnings))


@dataclass(frozen=True, eq=False)
class OperatingPolar:
    """Figures by speed and by the first wave system's heading; the others turn with it.

    Speeds may be compared only within `judged_speeds_kn`, and not at all where that is None.
    """

    heading_deg: Array
    speed_kn: Array
    damage_per_day: Array
    expected_max_mpa: Array
    judged_speeds_kn: tuple[float, float] | None
    known_speeds_kn: tuple[float, ...]
    is_estimate: bool


def operating_polar(
    ship: Ship, systems: Sequence[WaveSystem], *, detail: str | None = None, loading: str | None = None
) -> OperatingPolar:
    """Return the damage rate and the expected maximum on every heading, from rest to above the service speed."""
    _check(systems, None)
    model, top_kn = (
        _best_model(ship, detail, loading),
        min(MAX_SPEED_KN, 5 * np.ceil(ship.service_speed_kn * 1.05 / 5)),
    )
    speed_kn, turns_deg = np.linspace(0, top_kn, 11), DIRECTIONS_DEG - systems[0].heading_deg
    rings = [_turned(model, ship.spectral, systems, float(speed), turns_deg) for speed in speed_kn]
    known_kn = model.c_factors.speed_kn
    return OperatingPolar(
        DIRECTIONS_DEG,
        speed_kn,
        np.array([ring.damage_per_day for ring in rings]),
        np.array([ring.expected_max_mpa for ring in rings]),
        (known_kn[0], known_kn[-1]) if model.judges_speed else None,
        known_kn,
        model.is_estimate,
    )


def spectrum_sensitivity(
    ship: Ship,
    systems: Sequence[WaveSystem],
    speed_kn: float | None = None,
    *,
    detail: str | None = None,
    loading: str | None = None,
) -> dict[tuple[Spectrum, Spreading], float]:
    """Return the damage a day for each spectrum and spreading, at the same Hs and Tz. Empty without RAOs."""
    model, speed_kn = (
        _best_model(ship, detail, loading),
        ship.service_speed_kn if speed_kn is None else speed_kn,
    )
    every = [replace(ship.spectral, spectrum=one, spreading=other) for one in Spectrum for other in Spreading]
    return {
        (settings.spectrum, settings.spreading): float(
            _turned(model, settings, systems, speed_kn, _NO_TURN).damage_per_day[0]
        )
        for settings in (every if model.transfer else [])
    }


def c_factors(ship: Ship, *, detail: str | None = None, loading: str | None = None) -> CFactors:
    """Return a detail's hot-spot C by heading and speed, whatever its stress comes from."""
    return model_detail(ship, detail, loading).hot_spot_c_factors
