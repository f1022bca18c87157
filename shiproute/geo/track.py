"""A route sailed in time: where the ship is in each half hour."""

from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.units import Array, IntArray
from shiproute.geo.route import Route, checked_speed_kn, checked_utc
from shiproute.geo.sailings import Legs

STEP_H = 0.5
MAX_DURATION_DAYS = 400


@dataclass(frozen=True, eq=False)
class Track:
    """The ship at the middle of each step. Steps last half an hour, but the last ends on arrival.

    Steps skip a stay at a waypoint.
    """

    departure: datetime
    time_h: Array
    step_h: Array
    lat: Array
    lon: Array
    course_deg: Array
    speed_kn: Array
    run_nm: Array
    leg: IntArray
    waypoint_time_h: Array
    distance_nm: float

    @property
    def duration_h(self) -> float:
        return float(self.waypoint_time_h[-1])

    @property
    def arrival(self) -> datetime:
        return self.time_at(self.duration_h)

    def time_at(self, hours_out: float) -> datetime:
        """Return the UTC time so many hours after departure."""
        return self.departure + timedelta(hours=float(hours_out))

    def time_share(self, per_step: np.ndarray) -> float:
        """Return the mean over the voyage's time; for flags, the share of the time that they are set."""
        return float(np.average(per_step, weights=self.step_h))


def leg_speeds_kn(route: Route, default_speed_kn: float) -> Array:
    """Return each leg's planned speed: its own, else the route's, else the default."""
    route_speed_kn = route.speed_kn or checked_speed_kn(default_speed_kn)
    return np.array([point.speed_kn or route_speed_kn for point in route.waypoints[1:]])


def sail(
    route: Route, departure: datetime, default_speed_kn: float, slowing: tuple[Array, Array] | None = None
) -> Track:
    """Return the track. `slowing` gives distances run, and the share of the planned speed that is made there."""
    if len(route.waypoints) < 2:
        raise InputError("a voyage needs at least two waypoints.")
    legs, planned_kn = Legs(route.waypoints), leg_speeds_kn(route, default_speed_kn)
    knot_nm = waypoint_run_nm = np.concatenate([[0.0], np.cumsum(legs.length_nm)])
    piece_leg, piece_kn = np.arange(len(planned_kn)), planned_kn
    if slowing and waypoint_run_nm[-1] > 0:
        knot_nm = np.union1d(waypoint_run_nm, np.clip(slowing[0], 0, waypoint_run_nm[-1]))
        piece_leg = np.searchsorted(waypoint_run_nm, knot_nm[:-1], side="right") - 1
        piece_kn = planned_kn[piece_leg] * np.interp((knot_nm[:-1] + knot_nm[1:]) / 2, *slowing)
    knot_h = np.concatenate([[0.0], np.cumsum(np.diff(knot_nm) / piece_kn)])
    waypoint_time_h = knot_h[np.searchsorted(knot_nm, waypoint_run_nm)]
    duration_h = waypoint_time_h[-1]
    stay_h = np.array([0, *(point.stay_h for point in route.waypoints[1:-1]), 0])
    waited_h = np.cumsum(stay_h)
    if duration_h < 1e-6:
        raise InputError("the route has no length: all its waypoints are at one place.")
    if (days := (duration_h + waited_h[-1]) / 24) > MAX_DURATION_DAYS:
        raise InputError(
            f"the voyage would last {days:,.0f} days, and the limit is {MAX_DURATION_DAYS}. Is the speed in knots?"
        )
    edges_h = np.append(np.arange(0, duration_h - 1e-7, STEP_H), duration_h)
    time_h = (edges_h[:-1] + edges_h[1:]) / 2
    piece = np.searchsorted(knot_h, time_h, side="right") - 1
    leg, run_nm = piece_leg[piece], np.interp(time_h, knot_h, knot_nm)
    lat, lon, course_deg = legs.at(leg, (run_nm - waypoint_run_nm[leg]) / legs.length_nm[leg])
    return Track(
        departure=checked_utc(departure),
        time_h=time_h + waited_h[leg],
        step_h=np.diff(edges_h),
        lat=lat,
        lon=lon,
        course_deg=course_deg,
        speed_kn=piece_kn[piece],
        run_nm=run_nm,
        leg=leg,
        waypoint_time_h=waypoint_time_h + waited_h - stay_h,
        distance_nm=float(waypoint_run_nm[-1]),
    )
