"""Seas, ships and routes that several test modules use."""

from datetime import UTC, datetime

import numpy as np

from shiproute.base.units import MS_PER_KNOT
from shiproute.fatigue.sn_curve import SNCurve
from shiproute.geo.route import LegGeometry, Route, Waypoint
from shiproute.ship.ship import Detail
from shiproute.ship.simplified import SimplifiedStress
from shiproute.waves.encountered import EncounteredSea

JANUARY = datetime(2027, 1, 15, tzinfo=UTC)
PAPER_CURVE = SNCurve(12.76, 3)
CURVE_D_IN_AIR = SNCurve(12.164, 3, m2=5, log_a2=15.606, knee_cycles=1e7)


def steady_sea(steps=240, hs_m=4.0, sigma=0.35, correlation_h=8.0, heading_deg=180.0, resultant=1.0):
    """A synthetic sea met at 9 m/s. Each argument is one value, or one for each step."""

    def each(value):
        return np.full(steps, value, dtype=float)

    return EncounteredSea(
        time_h=0.25 + 0.5 * np.arange(steps),
        step_h=each(0.5),
        speed_kn=each(9 / MS_PER_KNOT),
        ln_hs_mean=np.log(each(hs_m)),
        ln_hs_std=each(sigma),
        correlation_time_h=each(correlation_h),
        heading_deg=each(heading_deg),
        heading_resultant=each(resultant),
        waves_from_deg=each(0),
        estimated=np.zeros(steps, bool),
        ice=np.zeros(steps, bool),
    )


def constant_detail(c_factor=25.66, curve=PAPER_CURVE, **others):
    return Detail("midship", SimplifiedStress.constant(c_factor), curve, **others)


def great_circles(*positions, **others):
    waypoints = tuple(Waypoint(lat, lon, geometry=LegGeometry.GREAT_CIRCLE) for lat, lon in positions)
    return Route("Test", waypoints, **others)
