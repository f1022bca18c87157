"""Synthetic wave fields, a quick search, and measures of routes, for the optimiser's tests."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from shiproute import load_ship
from shiproute.geo.globe import arc_nm, points_nm
from shiproute.geo.sailings import Legs
from shiproute.routing.limits import SearchLimits
from shiproute.routing.search import optimise
from shiproute.waves.climate import Climate
from shiproute.waves.encountered import sea_along
from tests.builders import JANUARY

SHIP = load_ship("2800teu")


@dataclass(frozen=True)
class MadeUpSea:
    """`hs_m` and `ice` are functions of latitude, longitude and hours."""

    hs_m: Callable
    resultant: float = 0.0
    from_deg: float = 270.0
    ice: Callable = lambda lat, lon, hours: np.zeros(lat.shape, bool)

    def at(self, lat, lon, start, hours):
        lat, lon, hours = np.broadcast_arrays(lat, lon, hours)
        steady = (0.1, 8.0, self.from_deg, self.resultant, 550.0, 40.0, 0.0, 0.0, False)
        ln_hs = np.log(np.broadcast_to(self.hs_m(lat, lon, hours), lat.shape))
        return Climate(ln_hs, *(np.full(lat.shape, value) for value in steady), self.ice(lat, lon, hours))

    def along(self, track):
        return sea_along(track, self.at(track.lat, track.lon, track.departure, track.time_h))

    def warnings(self, track, sea):
        yield from ()


def uniform(hs_m=3.0, **others):
    return MadeUpSea(lambda lat, lon, hours: hs_m, **others)


def storm(centre, radius_nm=250.0, strength=lambda hours: 1.0, **others):
    """Hs of 10 m at the centre, over a sea of 2 m."""

    def hs_m(lat, lon, hours):
        return 2 + 8 * strength(hours) * np.exp(-((arc_nm(points_nm(lat, lon), points_nm(*centre)) / radius_nm) ** 2))

    return MadeUpSea(hs_m, **others)


def quickly(route, waves=None, **limits):
    """The search on its coarsest grid, which asks more of the polish and takes less time."""
    return optimise(route, SHIP, JANUARY, waves=waves, limits=SearchLimits(**limits), fineness=0.5)


def line(route, spacing_nm=1.0):
    lat, lon, _ = Legs(route.waypoints).lines(spacing_nm)
    return lat, lon


def turns_deg(route):
    legs = Legs(route.waypoints)
    count = len(legs.length_nm)
    arriving_deg = legs.at(np.arange(count), np.ones(count))[2]
    return (legs.initial_course_deg[1:] - arriving_deg[:-1] + 180) % 360 - 180
