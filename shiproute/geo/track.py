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
    """The ship at the middle of each step. Steps last half an hour, but the last ends on arrival."""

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


def sail(route: Route, departure: datetime, default_speed_kn: float) -> Track:
    """Return the track. A leg is sailed at its own speed, else the route's, else the default."""
    if len(route.waypoints) < 2:
        raise InputError("a voyage needs at least two waypoints.")
    legs = Legs(route.waypoints)
    route_speed_kn = route.speed_kn or checked_speed_kn(default_speed_kn)
    speed_kn = np.array([point.speed_kn or route_speed_kn for point in route.waypoints[1:]])
    leg_h = legs.length_nm / speed_kn
    waypoint_time_h = np.concatenate([[0.0], np.cumsum(leg_h)])
    duration_h = waypoint_time_h[-1]
    if duration_h < 1e-6:
        raise InputError("the route has no length: all its waypoints are at one place.")
    if duration_h > 24 * MAX_DURATION_DAYS:
        raise InputError(
            f"the voyage would last {duration_h / 24:,.0f} days, and the limit is {MAX_DURATION_DAYS}. "
            "Is the speed in knots?"
        )
    edges_h = np.append(np.arange(0, duration_h - 1e-7, STEP_H), duration_h)
    time_h = (edges_h[:-1] + edges_h[1:]) / 2
    leg = np.searchsorted(waypoint_time_h, time_h, side="right") - 1
    lat, lon, course_deg = legs.at(leg, (time_h - waypoint_time_h[leg]) / leg_h[leg])
    waypoint_run_nm = np.concatenate([[0.0], np.cumsum(legs.length_nm)])
    return Track(
        departure=checked_utc(departure),
        time_h=time_h,
        step_h=np.diff(edges_h),
        lat=lat,
        lon=lon,
        course_deg=course_deg,
        speed_kn=speed_kn[leg],
        run_nm=np.interp(time_h, waypoint_time_h, waypoint_run_nm),
        leg=leg,
        waypoint_time_h=waypoint_time_h,
        distance_nm=float(waypoint_run_nm[-1]),
    )
