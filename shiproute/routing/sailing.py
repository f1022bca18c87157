"""The search's quick model of a leg: its time and damage, read from tables."""

import math
from typing import NamedTuple

import numpy as np

from shiproute.base.compiled import kernel
from shiproute.base.units import METRES_PER_NM, Array, IntArray
from shiproute.geo.globe import EARTH_RADIUS_NM
from shiproute.geo.sailings import WGS84
from shiproute.routing.obstacles import Vector, dot, plus, unit, vector

HARMONICS = 3
LN_HS = np.linspace(math.log(0.05), math.log(40), 36)
LN_PERIOD = np.linspace(math.log(1.5), math.log(32), 40)
DAMAGE, SPEED_SHARE, STRESS = range(3)
# What a node of the sea holds. Pairs of cosine and sine moments of the waves' direction follow.
LN_DAMAGING_HS, LN_DAMAGING_PERIOD, LN_WEIGHT, LN_MEDIAN_HS, LN_MEDIAN_PERIOD, DIRECTIONS = range(6)
CHANNELS = DIRECTIONS + 2 * HARMONICS
# The penalty on a rough sea sets in at this share of its limit, and is so much an hour times the excess squared.
_WARY_SHARE, _ROUGH_PENALTY = 0.98, 30.0
_EQUATOR_NM, _ECCENTRICITY_SQUARED = WGS84.a / METRES_PER_NM, WGS84.es
_HS_START, _HS_STEP, _HS_LAST = LN_HS[0], LN_HS[1] - LN_HS[0], len(LN_HS) - 1
_PERIOD_START, _PERIOD_STEP, _PERIOD_LAST = LN_PERIOD[0], LN_PERIOD[1] - LN_PERIOD[0], len(LN_PERIOD) - 1


class Tables(NamedTuple):
    """The sea and the ship's answer to it.

    frames:    by section, its raster's south, west, steps north and east in radians, rows, columns and first cell.
    cells:     each raster node's row in `sea`.
    sea:       by node, time and channel. A node's times start at its `first_h`, and are `step_h` apart.
    responses: by quantity, speed, LN_HS and LN_PERIOD: the logarithm of the mean over the waves' bearing, then
               the cosine and sine terms as shares of that mean.
    A limit of 0 is none.
    """

    frames: Array
    cells: IntArray
    first_h: Array
    sea: Array
    responses: Array
    step_h: float
    sample_nm: float
    slowest_kn: float
    speed_step_kn: float
    loses_speed: bool
    max_hs_m: float
    max_stress_mpa: float


@kernel
def length_nm(a: Vector, b: Vector) -> float:
    """The geodesic between the points of the ellipsoid with these normals, to 1e-5 up to 1,000 NM."""
    scale_a = _EQUATOR_NM / math.sqrt(1 - _ECCENTRICITY_SQUARED * a[2] * a[2])
    scale_b = _EQUATOR_NM / math.sqrt(1 - _ECCENTRICITY_SQUARED * b[2] * b[2])
    x, y = scale_b * b[0] - scale_a * a[0], scale_b * b[1] - scale_a * a[1]
    z = (scale_b * b[2] - scale_a * a[2]) * (1 - _ECCENTRICITY_SQUARED)
    return 2 * EARTH_RADIUS_NM * math.asin(min(math.sqrt(x * x + y * y + z * z) / (2 * EARTH_RADIUS_NM), 1.0))


@kernel
def _fill_lengths(starts: Array, ends: Array, lengths: Array) -> None:
    for index in range(len(lengths)):
        lengths[index] = length_nm(vector(starts, index), vector(ends, index))


def lengths_nm(starts: Array, ends: Array) -> Array:
    lengths = np.empty(len(starts))
    _fill_lengths(np.ascontiguousarray(starts), np.ascontiguousarray(ends), lengths)
    return lengths


@kernel
def _between(position: float, last: int) -> tuple[int, float]:
    """The node below a position on an axis, and the share of the way to the next."""
    position = min(max(position, 0.0), last - 1e-6)
    below = int(position)
    return below, position - below


@kernel
def _response(responses: Array, quantity: int, speed: float, ln_hs: float, ln_period: float, here: Array) -> float:
    """A quantity's mean over the bearings whose moments are in `here`. `speed` is a position on its axis."""
    layer, faster = _between(speed, responses.shape[1] - 1)
    row, higher = _between((ln_hs - _HS_START) / _HS_STEP, _HS_LAST)
    column, longer = _between((ln_period - _PERIOD_START) / _PERIOD_STEP, _PERIOD_LAST)
    ln_mean, shape = 0.0, 1.0
    for k in range(2 if faster > 0 else 1):
        for i in range(2):
            for j in range(2):
                weight = (faster if k else 1 - faster) * (higher if i else 1 - higher) * (longer if j else 1 - longer)
                ln_mean += weight * responses[quantity, layer + k, row + i, column + j, 0]
                terms = 0.0
                for term in range(2 * HARMONICS):
                    terms += here[DIRECTIONS + term] * responses[quantity, layer + k, row + i, column + j, 1 + term]
                shape += weight * terms
    return math.exp(ln_mean) * max(shape, 0.05)


@kernel
def sail_leg(
    tables: Tables, section: int, a: Vector, b: Vector, leg_nm: float, start_h: float, speed_kn: float, here: Array
) -> tuple[float, float, float]:
    """Return a leg's hours, its damage, and its penalty for seas past the limits. `here` is room to work in."""
    frames, cells, first_h, sea, responses = tables.frames, tables.cells, tables.first_h, tables.sea, tables.responses
    rows, columns, first_cell = int(frames[section, 4]), int(frames[section, 5]), int(frames[section, 6])
    # The last sample shrinks and grows with the leg, so that the sums have no jumps for a search to catch on.
    samples = int(leg_nm / tables.sample_nm) + 1
    chord, done_nm = plus(b, -1.0, a), 0.0
    time_h, damage, penalty = start_h, 0.0, 0.0
    for _ in range(samples):
        part_nm = min(tables.sample_nm, leg_nm - done_nm)
        p = unit(plus(a, (done_nm + part_nm / 2) / (leg_nm + 1e-12), chord))
        done_nm += part_nm
        east_of_frame = math.atan2(p[1], p[0]) - frames[section, 1]
        east_of_frame -= 2 * math.pi * math.floor(east_of_frame / (2 * math.pi))
        row, north = _between((math.asin(p[2]) - frames[section, 0]) / frames[section, 2], rows - 1)
        column, east = _between(east_of_frame / frames[section, 3], columns - 1)
        middle_h = time_h + part_nm / speed_kn / 2
        for channel in range(CHANNELS):
            here[channel] = 0.0
        for i in range(2):
            for j in range(2):
                node = cells[first_cell + (row + i) * columns + column + j]
                weight = (north if i else 1 - north) * (east if j else 1 - east)
                step, later = _between((middle_h - first_h[node]) / tables.step_h, sea.shape[1] - 1)
                for channel in range(CHANNELS):
                    here[channel] += weight * (
                        (1 - later) * sea[node, step, channel] + later * sea[node, step + 1, channel]
                    )
        course = unit((chord[2] - p[2] * dot(p, chord), p[0] * chord[1] - p[1] * chord[0], 0.0))
        cosine, sine = 1.0, 0.0
        for term in range(DIRECTIONS, CHANNELS, 2):  # From compass directions to bearings from the bow.
            cosine, sine = cosine * course[0] - sine * course[1], sine * course[0] + cosine * course[1]
            x, y = here[term], here[term + 1]
            here[term], here[term + 1] = x * cosine + y * sine, y * cosine - x * sine
        made_kn, speed = speed_kn, (speed_kn - tables.slowest_kn) / tables.speed_step_kn
        if tables.loses_speed:
            # Added resistance goes as Hs², so its mean belongs to a sea above the median.
            ln_hs = 0.6 * here[LN_MEDIAN_HS] + 0.4 * here[LN_DAMAGING_HS]
            made_kn *= min(_response(responses, SPEED_SHARE, speed, ln_hs, here[LN_MEDIAN_PERIOD], here), 1.0)
            speed = (made_kn - tables.slowest_kn) / tables.speed_step_kn
        part_h = part_nm / made_kn
        rate = _response(responses, DAMAGE, speed, here[LN_DAMAGING_HS], here[LN_DAMAGING_PERIOD], here)
        damage += part_h * rate * math.exp(here[LN_WEIGHT])
        time_h += part_h
        share = math.exp(here[LN_MEDIAN_HS]) / tables.max_hs_m if tables.max_hs_m > 0 else 0.0
        if tables.max_stress_mpa > 0:
            stress_mpa = _response(responses, STRESS, speed, here[LN_MEDIAN_HS], here[LN_MEDIAN_PERIOD], here)
            share = max(share, stress_mpa / tables.max_stress_mpa)
        penalty += _ROUGH_PENALTY * part_h * max(share - _WARY_SHARE, 0.0) ** 2
    return time_h - start_h, damage, penalty
