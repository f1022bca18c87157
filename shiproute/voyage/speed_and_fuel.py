"""Speed lost in waves, and the fuel of a voyage. Both are expectations over the weather."""

from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.units import Array
from shiproute.base.wording import duration_text
from shiproute.geo.route import Route
from shiproute.geo.track import Track, leg_speeds_kn, sail
from shiproute.ship.performance import ADMIRALTY_COEFFICIENT, Performance, performance_of
from shiproute.ship.ship import Ship
from shiproute.voyage.step_tables import zero_crossing_s
from shiproute.waves.directions import heading_quadrature
from shiproute.waves.encountered import EncounteredSea
from shiproute.waves.field import WaveField
from shiproute.waves.spectra import Spectrum

_SCORES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(5)
# The sea changes little in so many steps, or between so many headings of the quadrature.
_EVERY_STEP, _EVERY_HEADING = 4, 3
_MOST_ROUNDS = 12
_SETTLED_H = 0.05


@dataclass(frozen=True)
class Fuel:
    """An estimate of the main engine's fuel. `waves_t` is the part of it that overcomes the waves."""

    fuel_t: float
    waves_t: float
    co2_t: float
    notes: tuple[str, ...]


class _States(NamedTuple):
    """The sea states that some of a track's steps may have, by step, heading and wave height."""

    steps: np.ndarray
    hs_m: Array
    tz_s: Array
    heading_deg: Array
    probability: Array

    @classmethod
    def of(cls, sea: EncounteredSea) -> "_States":
        count = len(sea.time_h)
        steps = np.unique(np.append(np.arange(0, count, _EVERY_STEP), count - 1))
        every_hs_m = np.exp(sea.ln_hs_mean[:, None] + sea.ln_hs_std[:, None] * _SCORES)
        tz_s = zero_crossing_s(sea, every_hs_m, slice(None), Spectrum.PIERSON_MOSKOWITZ)
        heading_deg, chance = heading_quadrature(sea.heading_deg[steps], sea.heading_resultant[steps])
        if heading_deg.shape[1] > 1:
            heading_deg, chance = heading_deg[:, 1::_EVERY_HEADING], chance[:, 1::_EVERY_HEADING]
        probability = chance[:, :, None] * _WEIGHTS
        probability /= probability.sum(axis=(1, 2), keepdims=True)
        return cls(steps, every_hs_m[steps, None], tz_s[steps, None], heading_deg[:, :, None], probability)

    @property
    def sea(self) -> tuple[Array, Array, Array]:
        return self.hs_m, self.tz_s, self.heading_deg

    def mean(self, values: Array) -> Array:
        return np.sum(values * self.probability, axis=(1, 2))


def slowing_performance(ship: Ship, loading: str | None) -> Performance:
    """Return the performance of a ship that is to lose speed, refusing one that is too little known."""
    performance = performance_of(ship, loading)
    if performance is None or performance.particulars is None:
        raise InputError("speed loss needs the ship's length, breadth, draught and block coefficient.")
    return performance


def meet(track: Track, waves: WaveField, head_seas: bool) -> EncounteredSea:
    """Return the sea on the track, all of it from ahead if `head_seas`."""
    sea = waves.along(track)
    return sea.as_head_seas(track.course_deg) if head_seas else sea


def sail_losing_speed(
    route: Route, departure: datetime, ship: Ship, loading: str | None, waves: WaveField, head_seas: bool
) -> Track:
    """Return the track at the speed that is expected in each place.

    Where the ship is decides its sea, and its sea where it gets to; so the two are worked out by turns.
    """
    performance, planned_kn = slowing_performance(ship, loading), leg_speeds_kn(route, ship.service_speed_kn)
    track = sail(route, departure, ship.service_speed_kn)
    for _ in range(_MOST_ROUNDS):
        states = _States.of(meet(track, waves, head_seas))
        ordered_kn = planned_kn[track.leg[states.steps]]
        share = states.mean(performance.attained_speed_kn(ordered_kn[:, None, None], *states.sea)) / ordered_kn
        before, track = track, sail(route, departure, ship.service_speed_kn, (track.run_nm[states.steps], share))
        if np.abs(track.waypoint_time_h - before.waypoint_time_h).max() < _SETTLED_H:
            break
    return track


def speed_loss_warning(route: Route, ship: Ship, loading: str | None, track: Track) -> str:
    """Return how much time the waves cost, and what that figure lacks."""
    seakeeping = slowing_performance(ship, loading).seakeeping
    lost_h = max(track.duration_h - sail(route, track.departure, ship.service_speed_kn).duration_h, 0)
    lacks = "".join(f"; {note}" for note in seakeeping.notes()) if seakeeping else ""
    return f"Speed lost in waves adds an estimated {duration_text(lost_h)}. Wind and current are left out{lacks}."


def voyage_fuel(
    route: Route, ship: Ship, loading: str | None, track: Track, sea: EncounteredSea, speed_loss: bool
) -> Fuel | None:
    """Return the expected fuel, or None if the ship has neither consumption figures nor main dimensions."""
    if (performance := performance_of(ship, loading)) is None:
        return None
    states, propulsion = _States.of(sea), performance.propulsion
    planned_kn = leg_speeds_kn(route, ship.service_speed_kn)[track.leg]
    ordered_kn = planned_kn[states.steps, None, None]
    speed_kn = performance.attained_speed_kn(ordered_kn, *states.sea) if speed_loss else ordered_kn
    planned_t = propulsion.calm_t_per_h(planned_kn) * track.step_h
    ordered_t_per_h = propulsion.calm_t_per_h(ordered_kn)

    def total_t(rate_t_per_h: Array) -> float:
        return float(
            planned_t @ np.interp(track.time_h, track.time_h[states.steps], states.mean(rate_t_per_h / ordered_t_per_h))
        )

    fuel_t = total_t(performance.fuel_t_per_h(speed_kn, *states.sea))
    notes = ["Fuel is an estimate for the main engine, without wind, current or fouling."]
    if performance.fuel_is_assumed:
        notes.append(
            f"The ship has no consumption figures, so an Admiralty coefficient of {ADMIRALTY_COEFFICIENT:g} is "
            "assumed. Fuel may be off by 30 %."
        )
    if performance.particulars is None:
        notes.append("The ship lacks its main dimensions, so the fuel is that of calm water.")
    waves_t = max(fuel_t - total_t(propulsion.calm_t_per_h(speed_kn)), 0)
    return Fuel(fuel_t, waves_t, fuel_t * propulsion.co2_t_per_t, tuple(notes))
