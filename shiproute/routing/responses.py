"""The ship's answer to every sea, tabulated and smoothed over the waves' bearing."""

import numpy as np

from shiproute.base.units import MS_PER_KNOT, Array
from shiproute.fatigue.narrow_band import damage_per_cycle
from shiproute.routing.problem import Problem
from shiproute.routing.sailing import DAMAGE, HARMONICS, LN_HS, LN_PERIOD, SPEED_SHARE, STRESS
from shiproute.ship.detail_model import DetailModel
from shiproute.ship.stress_model import Periods, StressResponse
from shiproute.voyage.speed_and_fuel import slowing_performance
from shiproute.waves.periods import LN_TZ_STD
from shiproute.waves.spectra import Spectrum, peak_period_over_tz

TP_OVER_TZ = peak_period_over_tz(Spectrum.PIERSON_MOSKOWITZ)
SEA_STATE_S = 3 * 3600
# The encounter frequency passes through zero in following seas, and the damage with it. No ship is so spared.
_LEAST_FREQUENCY_SHARE = 0.4
_BEARINGS_DEG = np.arange(0, 360, 15.0)


def likeliest_peak_mpa(detail: DetailModel, hs_m: Array, response: StressResponse) -> Array:
    """Return the stress, of either sign, that is passed once in three hours of a sea state."""
    level = np.sqrt(2 * np.log(np.maximum(response.upcrossing_hz * SEA_STATE_S, 2)))
    constant, linear, square, cube = np.moveaxis(detail.polynomials(hs_m), -1, 0)
    even, odd = constant + square * level**2, linear * level + cube * level**3
    return np.abs(detail.still_water_mpa + response.std_mpa * even) + response.std_mpa * odd


def response_tables(problem: Problem, speeds_kn: Array, knows_period: bool) -> Array:
    """Return `Tables.responses`. The period is Tp, or for the spectral model, TP_OVER_TZ times the median Tz."""
    detail, model = problem.detail, problem.detail.stress_model
    heading_deg = np.array([180.0]) if problem.head_seas else (180 - _BEARINGS_DEG) % 360
    hs_m, period_s = np.exp(LN_HS)[:, None, None], np.exp(LN_PERIOD)[:, None]
    periods, weights = [Periods(period_s)], np.ones(1)
    if model.needs_period:
        scores, weights = np.polynomial.hermite_e.hermegauss(1 if knows_period else 3)
        periods = [Periods(None, period_s / TP_OVER_TZ * np.exp(LN_TZ_STD * score)) for score in scores]
    tables = np.zeros((3, len(speeds_kn), len(LN_HS), len(LN_PERIOD), 1 + 2 * HARMONICS), np.float32)
    for layer, speed_kn in enumerate(speeds_kn):
        speed_ms, rate = np.asarray(speed_kn * MS_PER_KNOT), np.zeros(1)
        for period, weight in zip(periods, weights / weights.sum(), strict=True):
            std_mpa, upcrossing_hz, factor = model.response(hs_m, period, heading_deg, speed_ms)
            abeam_hz = model.response(hs_m, period, np.array([90.0]), speed_ms).upcrossing_hz
            upcrossing_hz = np.maximum(upcrossing_hz, _LEAST_FREQUENCY_SHARE * abeam_hz)
            rate = rate + weight * factor * upcrossing_hz * damage_per_cycle(std_mpa, detail.sn_curve)
        tables[DAMAGE, layer] = _harmonics(3600 * detail.detail.vibration_factor * rate)
        if problem.limits.max_stress_mpa:
            response = model.response(hs_m, periods[len(periods) // 2], heading_deg, speed_ms)
            tables[STRESS, layer] = _harmonics(likeliest_peak_mpa(detail, hs_m, response))
        if problem.baseline.speed_loss:
            performance = slowing_performance(problem.ship, problem.baseline.loading)
            made_kn = performance.attained_speed_kn(np.asarray(speed_kn), hs_m, period_s / TP_OVER_TZ, heading_deg)
            tables[SPEED_SHARE, layer] = _harmonics(made_kn / speed_kn)
    return tables


def _harmonics(by_bearing: Array) -> Array:
    """Return the logarithm of the mean, and the first terms of the Fourier series as shares of it."""
    values = np.broadcast_to(by_bearing, (len(LN_HS), len(LN_PERIOD), len(_BEARINGS_DEG)))
    mean = np.maximum(values.mean(axis=-1, keepdims=True), 1e-200)
    angles = np.radians(_BEARINGS_DEG)[:, None] * np.arange(1, HARMONICS + 1)
    terms = np.stack([np.cos(angles), np.sin(angles)], axis=-1).reshape(len(angles), -1)
    return np.concatenate([np.log(mean), values / mean @ terms * (2 / len(angles))], axis=-1)
