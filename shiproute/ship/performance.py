"""A ship's speed and fuel in a sea state. Wind and current are left out."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from shiproute.base.units import MS_PER_KNOT, Array
from shiproute.ship.added_resistance import added_resistance_n
from shiproute.ship.closed_form import SEA_WATER_KG_M3
from shiproute.ship.particulars import Particulars
from shiproute.ship.propulsion import Propulsion
from shiproute.ship.seakeeping import Integral, Seakeeping
from shiproute.ship.ship import Ship
from shiproute.ship.transfer import DIRECTIONS_DEG
from shiproute.waves.spectra import Spectrum, Spreading, spectral_density, spreading_weights

ADMIRALTY_COEFFICIENT = 550.0
"""Assumed for a ship with no consumption figures: displacement^⅔ × knots³ / kW. Cargo ships have 400 to 700."""
STEERAGE_KN = 5.0

_HEADING_STEP_DEG = 15.0
_LN_TZ = np.linspace(np.log(2), np.log(22), 25)
_SPEED_STEP_KN = 3.0
_SPEED_SHARES = np.linspace(1, 0, 9)
# Slowing that gains less than this on the limits is not worth a master's while.
_LEAST_RELIEF = 1.05


@dataclass(frozen=True)
class Performance:
    """`particulars` are those of the ship afloat, and None if any is not known. Then waves add nothing."""

    propulsion: Propulsion
    particulars: Particulars | None
    seakeeping: Seakeeping | None
    fuel_is_assumed: bool

    def fuel_t_per_h(self, speed_kn: Array, hs_m: Array, tz_s: Array, heading_deg: Array) -> Array:
        """Return what it takes to hold this speed. Waves from astern are never counted as a help."""
        calm = self.propulsion.calm_t_per_h(speed_kn)
        if self.particulars is None:
            return calm + np.zeros(np.broadcast_shapes(*map(np.shape, (hs_m, tz_s, heading_deg))))
        resistance_n = hs_m**2 * _look_up(self, False, speed_kn, tz_s, heading_deg)
        return calm + resistance_n * speed_kn * MS_PER_KNOT * self.propulsion.t_per_h_per_watt

    def attained_speed_kn(self, ordered_kn: Array, hs_m: Array, tz_s: Array, heading_deg: Array) -> Array:
        """Return the speed at the power that gives the ordered speed in calm water, or less at a limit."""
        ordered_kn, *sea = (np.asarray(each, dtype=float)[..., None] for each in (ordered_kn, hs_m, tz_s, heading_deg))
        slowest_kn = np.minimum(ordered_kn, STEERAGE_KN)
        speeds_kn = slowest_kn + (ordered_kn - slowest_kn) * _SPEED_SHARES
        # The cube root is nearly straight in the speed, so few speeds need be tried.
        overload = np.cbrt(self.fuel_t_per_h(speeds_kn, *sea) / self.propulsion.calm_t_per_h(ordered_kn)) - 1
        highest_hs_m = _look_up(self, True, speeds_kn, sea[1], sea[2])
        reachable_hs_m = np.maximum(highest_hs_m.max(axis=-1, keepdims=True) / _LEAST_RELIEF, highest_hs_m[..., :1])
        excess = np.minimum(sea[0], reachable_hs_m) - highest_hs_m
        return np.minimum(_fastest_within(speeds_kn, overload), _fastest_within(speeds_kn, excess))


def _fastest_within(speeds_kn: Array, excess: Array) -> Array:
    """Return where the excess first falls to 0 along the last axis, on which the speeds fall; else the slowest."""
    speeds_kn, within = np.broadcast_to(speeds_kn, excess.shape), excess <= 1e-12
    slower = np.where(within.any(axis=-1), within.argmax(axis=-1), excess.shape[-1] - 1)[..., None]
    pair = np.concatenate([np.maximum(slower - 1, 0), slower], axis=-1)
    (fast_kn, slow_kn), (over, under) = (
        np.moveaxis(np.take_along_axis(a, pair, -1), -1, 0) for a in (speeds_kn, excess)
    )
    return fast_kn + (slow_kn - fast_kn) * np.clip(over / np.maximum(over - under, 1e-12), 0, 1)


def performance_of(ship: Ship, loading: str | None = None) -> Performance | None:
    """Return the ship's performance, or None if it has neither consumption figures nor main dimensions."""
    condition, propulsion = ship.loading(loading), ship.propulsion
    afloat = replace(ship.particulars, draught_m=condition.draught_m or ship.particulars.draught_m)
    if None in vars(afloat).values():
        return Performance(propulsion, None, None, False) if propulsion.speed_kn else None
    if assumed := not propulsion.speed_kn:
        displacement_t = float(np.prod(afloat.whole())) * SEA_WATER_KG_M3 / 1000
        power_kw = displacement_t ** (2 / 3) * 10**3 / ADMIRALTY_COEFFICIENT
        at_10_kn = max(24e-6 * power_kw * propulsion.sfoc_g_per_kwh, 0.01)
        propulsion = replace(propulsion, speed_kn=(10,), fuel_t_per_day=(at_10_kn,))
    sunk_m = (afloat.draught_m or 0) - (ship.particulars.draught_m or afloat.draught_m or 0)
    freeboard_m = None if ship.bow_freeboard_m is None else max(ship.bow_freeboard_m - sunk_m, 0.1)
    return Performance(propulsion, afloat, Seakeeping(afloat, condition.raos, freeboard_m), assumed)


@lru_cache
def _integral() -> Integral:
    frequency = np.geomspace(0.12, 8, 160)
    widths = np.convolve(np.diff(frequency), [0.5, 0.5])
    energy = spectral_density(Spectrum.PIERSON_MOSKOWITZ, frequency[:, None], np.exp(_LN_TZ)) * widths[:, None]
    headings_deg = np.arange(0, 181, _HEADING_STEP_DEG)
    spreading = spreading_weights(Spreading.COS2, headings_deg, DIRECTIONS_DEG)
    return Integral(frequency, spreading, np.where(energy < 1e-100, 0, energy))


@lru_cache(maxsize=256)
def _table(performance: Performance, limits: bool, speed_kn: float) -> Array:
    """Return the highest Hs within the limits, or the added resistance over Hs², by heading and period."""
    assert performance.particulars and performance.seakeeping
    integral = _integral()
    if limits:
        return np.minimum(performance.seakeeping.highest_hs_m(speed_kn, integral), 60)
    case = speed_kn * MS_PER_KNOT, DIRECTIONS_DEG[:, None], integral.frequency_rad_s
    return np.maximum(2 * integral(added_resistance_n(performance.particulars, *case)), 0)


def _look_up(performance: Performance, limits: bool, speed_kn: Array, tz_s: Array, heading_deg: Array) -> Array:
    layer = np.asarray(speed_kn) / _SPEED_STEP_KN
    first, last = int(layer.min()), int(layer.max()) + 1
    tables = np.array([_table(performance, limits, node * _SPEED_STEP_KN) for node in range(first, last + 1)])
    row = (180 - np.abs(np.asarray(heading_deg) % 360 - 180)) / _HEADING_STEP_DEG
    column = (np.log(tz_s) - _LN_TZ[0]) / (_LN_TZ[1] - _LN_TZ[0])
    places = [
        np.clip(at, 0, size - 1.000001) for at, size in zip((layer - first, row, column), tables.shape, strict=True)
    ]
    below = [place.astype(np.intp) for place in places]
    index = (below[0] * tables.shape[1] + below[1]) * tables.shape[2] + below[2]
    strides, flat = (tables[0].size, tables.shape[2], 1), tables.ravel()

    def blended(axis: int, offset: int) -> Array:
        if axis == len(strides):
            return flat[offset:].take(index)
        low = blended(axis + 1, offset)
        return low + (places[axis] - below[axis]) * (blended(axis + 1, offset + strides[axis]) - low)

    return blended(0, 0)
