"""The waves on a raster, each node sampled only over the hours in which the ship can be there."""

import math

import numpy as np
from scipy.ndimage import map_coordinates
from scipy.spatial import KDTree
from scipy.special import ive

from shiproute.base.progress import Checkpoint
from shiproute.base.units import Array
from shiproute.geo.globe import EARTH_RADIUS_NM, lat_lon
from shiproute.geo.sailings import wrap_longitude
from shiproute.routing import sailing
from shiproute.routing.network import Network
from shiproute.routing.obstacles import unit_vectors
from shiproute.routing.problem import Problem
from shiproute.routing.responses import TP_OVER_TZ, response_tables
from shiproute.routing.sailing import CHANNELS, DAMAGE, HARMONICS, LN_HS, LN_PERIOD, Tables
from shiproute.ship.simplified import fully_developed_peak_period_s
from shiproute.ship.spectral import SpectralStress
from shiproute.waves.climate import Climate
from shiproute.waves.directions import von_mises_concentration
from shiproute.waves.field import ClimateField
from shiproute.waves.periods import median_tz_s
from shiproute.waves.spectra import peak_period_over_tz

_RASTER_SPACINGS = 0.75
_BORDER_SPACINGS = 2.5
_MOST_TIMES, _LONGEST_CLIMATE_STEP_H = 24, 360.0
_SPEED_STEP_KN = 2
_SLOWEST_MADE_SHARE = 0.4
_BATCH = 40_000
_SCORES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(3)
_RESULTANTS = np.linspace(0, 1, 101)
_KAPPA = von_mises_concentration(_RESULTANTS)
_MOMENTS = [ive(order, _KAPPA) / ive(0, _KAPPA) for order in range(1, HARMONICS + 1)]


def build_tables(
    problem: Problem, network: Network, earliest_h: Array, latest_h: Array, checkpoint: Checkpoint
) -> Tables:
    """Return the tables for a ship that passes each of the network's nodes between these hours."""
    cells: list[np.ndarray] = []
    lats: list[Array] = []
    frames, lons, nearest_nodes = [], [], []
    for number in range(len(network.sections)):
        edges = network.edges[network.edges["section"] == number]
        nodes = np.unique(np.concatenate([edges["tail"], edges["head"]]))
        frame, lat, lon = _frame(network.points[nodes], network.spacing_nm)
        reach = _BORDER_SPACINGS * network.spacing_nm / EARTH_RADIUS_NM
        away, nearest = KDTree(network.points[nodes]).query(unit_vectors(lat, lon), distance_upper_bound=reach)
        near = np.isfinite(away)
        frames.append([*frame, sum(map(len, cells))])
        cells.append(np.where(near, sum(map(len, lats)) + np.cumsum(near), 0))
        lats.append(lat[near])
        lons.append(lon[near])
        nearest_nodes.append(nodes[nearest[near]])
    lat, lon, node = np.concatenate(lats), np.concatenate(lons), np.concatenate(nearest_nodes)
    waited_h = np.repeat(network.waited_h, list(map(len, lats)))
    spacing_h = network.spacing_nm / float(np.median(network.edges["fastest_kn"]))
    first_h, last_h = np.maximum(earliest_h[node] - 2 * spacing_h, 0), latest_h[node] + 2 * spacing_h
    longest_h = float(np.max(last_h - first_h))
    wanted_h = _LONGEST_CLIMATE_STEP_H if isinstance(problem.waves, ClimateField) else spacing_h
    steps = min(math.ceil(longest_h / wanted_h), _MOST_TIMES)
    step_h, speeds_kn = longest_h / steps, _speeds_kn(problem, network)
    period_weight = problem.baseline.sea.period_weight
    knows_period = period_weight is not None and period_weight.mean() > 0.7
    responses = response_tables(problem, speeds_kn, knows_period)

    # Row 0 stands for everywhere else, and is so rough that nothing strays there.
    sea = np.zeros((len(node) + 1, steps + 1, CHANNELS), np.float32)
    sea[0, :, : sailing.DIRECTIONS] = [LN_HS[-1], LN_PERIOD[-8], 0, 0, LN_PERIOD[-8]]
    needed = np.minimum(np.ceil((last_h - first_h) / step_h), steps).astype(int)
    row, step = np.nonzero(np.arange(steps + 1) <= needed[:, None])
    for start in range(0, len(row), _BATCH):
        checkpoint(start / len(row))
        rows, times = row[start : start + _BATCH], step[start : start + _BATCH]
        hours = waited_h[rows] + first_h[rows] + step_h * times
        law = problem.waves.at(lat[rows], lon[rows], problem.baseline.departure, hours)
        sea[rows + 1, times] = _channels(problem, law, responses[DAMAGE, len(speeds_kn) // 2, :, :, 0])
    row, step = np.nonzero(np.arange(steps + 1) > needed[:, None])
    sea[row + 1, step] = sea[row + 1, needed[row]]
    return Tables(
        frames=np.array(frames, float),
        cells=np.concatenate(cells).astype(np.int32),
        first_h=np.append(0.0, first_h),
        sea=sea,
        responses=responses,
        step_h=step_h,
        sample_nm=network.spacing_nm,
        slowest_kn=float(speeds_kn[0]),
        speed_step_kn=float(speeds_kn[1] - speeds_kn[0]) or 1.0,
        loses_speed=problem.baseline.speed_loss,
        max_hs_m=float(problem.limits.max_hs_m or 0),
        max_stress_mpa=float(problem.limits.max_stress_mpa or 0),
    )


def _speeds_kn(problem: Problem, network: Network) -> Array:
    legs = (network.edges, *network.own_legs)
    slowest = min(each["slowest_kn"].min(initial=np.inf) for each in legs)
    fastest = max(each["fastest_kn"].max(initial=0) for each in legs)
    if problem.baseline.speed_loss:
        slowest *= _SLOWEST_MADE_SHARE
    if fastest - slowest < 1e-6:
        return np.full(2, fastest)
    # At whole knots the spectral model has its own tables already.
    steps = math.ceil((fastest - int(slowest)) / _SPEED_STEP_KN)
    return np.maximum(int(slowest), 0.1) + _SPEED_STEP_KN * np.arange(steps + 1.0)


def _frame(points: Array, spacing_nm: float) -> tuple[list[float], Array, Array]:
    """Return the frame of a raster round the points, and the latitude and longitude of its nodes."""
    lat, lon = lat_lon(points)
    border_deg, step_deg = _BORDER_SPACINGS * spacing_nm / 60, _RASTER_SPACINGS * spacing_nm / 60
    lats = np.arange(max(lat.min() - border_deg, -89), min(lat.max() + border_deg, 89), step_deg)
    lon = np.sort(lon)
    gaps_deg = np.diff(lon, append=lon[0] + 360)
    widest, border_deg = int(np.argmax(gaps_deg)), border_deg / math.cos(math.radians(np.abs(lats).max()))
    span_deg = min(360 - gaps_deg[widest] + 2 * border_deg, 360)
    columns = math.ceil(span_deg * math.cos(math.radians(np.abs(lat).mean())) / step_deg) + 1
    lons = lon[(widest + 1) % len(lon)] - border_deg + np.linspace(0, span_deg, columns)
    frame = [*np.radians([lats[0], lons[0], step_deg, lons[1] - lons[0]]), len(lats), columns]
    return frame, np.repeat(lats, columns), np.tile(wrap_longitude(lons), len(lats))


def _ln_period(problem: Problem, law: Climate, ln_hs: Array) -> Array:
    """Return the period that goes with a wave height, by the voyage model's rule, on the axis of the responses."""
    hs_m, model = np.exp(ln_hs), problem.detail.stress_model
    usual_s = period_s = fully_developed_peak_period_s(hs_m)
    if law.peak_period_s is not None:
        period_s = law.peak_period_s * np.exp((ln_hs - law.ln_hs_mean) / 2)
    if not isinstance(model, SpectralStress):
        return np.log(period_s)
    tz_s = median_tz_s(hs_m, law.tz_mean_s, np.exp(law.ln_hs_mean + law.ln_hs_std**2 / 2))
    if law.period_weight is not None:
        ratio = np.full_like(tz_s, peak_period_over_tz(model.settings.spectrum))
        if law.peak_over_tz is not None:
            ratio = np.where(np.isnan(law.peak_over_tz), ratio, law.peak_over_tz)
        tz_s = period_s / ratio**law.period_weight * (tz_s / usual_s) ** (1 - law.period_weight)
    return np.log(TP_OVER_TZ * tz_s)


def _channels(problem: Problem, law: Climate, ln_rate: Array) -> Array:
    """Return the channels of the sea. The damage is that of one wave height, times a weight for the scatter."""

    def ln_rate_at(ln_hs: Array) -> Array:
        axes = ((ln_hs, LN_HS), (_ln_period(problem, law, ln_hs), LN_PERIOD))
        position = [(values - axis[0]) / (axis[1] - axis[0]) for values, axis in axes]
        return map_coordinates(ln_rate, position, order=1, mode="nearest")

    # Damage grows about as Hs^m, so its weight lies m σ standard deviations above the median.
    shift = problem.detail.sn_curve.m * law.ln_hs_std
    ln_damaging = law.ln_hs_mean + shift * law.ln_hs_std
    centre = ln_rate_at(ln_damaging)
    weight = _WEIGHTS[1] + sum(
        _WEIGHTS[i] * np.exp(ln_rate_at(ln_damaging + _SCORES[i] * law.ln_hs_std) - centre - shift * _SCORES[i])
        for i in (0, 2)
    )
    channels = [
        ln_damaging,
        _ln_period(problem, law, ln_damaging),
        np.log(weight / _WEIGHTS.sum()) - shift**2 / 2,
        law.ln_hs_mean,
        _ln_period(problem, law, law.ln_hs_mean),
    ]
    for order, moments in enumerate(_MOMENTS, start=1):
        moment, angle = np.interp(law.direction_resultant, _RESULTANTS, moments), np.radians(law.direction_from_deg)
        channels += [moment * np.cos(order * angle), moment * np.sin(order * angle)]
    return np.stack(np.broadcast_arrays(*channels), axis=-1)
