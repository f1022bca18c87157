"""Which legs of a route run over land. docs/land-and-lanes.md gives the tolerances."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import shapely

from shiproute.base.units import BoolArray
from shiproute.geo.globe import points_nm
from shiproute.geo.land import certain_land, coastline
from shiproute.geo.outline import Stretches
from shiproute.geo.ports import all_ports
from shiproute.geo.route import Route
from shiproute.geo.sailings import Legs

# Docks and harbour basins are land in Natural Earth. A route may begin or end with this run over them,
BERTH_RUN_NM = 5.0
# and may have waypoints in them this near a listed port.
HARBOUR_RADIUS_NM = 3.0


@dataclass(frozen=True)
class LandCrossing:
    """A leg over land. Leg 0 leaves the first waypoint; `stretches` are fractions of the leg's length."""

    leg: int
    length_nm: float
    stretches: tuple[tuple[float, float], ...]


def land_crossings(route: Route) -> tuple[LandCrossing, ...]:
    """Return the legs that cross land, in order. Canals, fairways and berths do not count as land."""
    if len(route.waypoints) < 2:
        return ()
    legs = Legs(route.waypoints)
    certain = certain_land().stretches(legs, np.flatnonzero(legs.length_nm > 0))
    if len(certain.leg):
        certain = certain[~(_to_a_berth(legs, certain) | _in_a_harbour(legs, certain))]
    if not len(certain.leg):
        return ()
    # The verdict is taken on land beyond doubt, but what is marked runs from shore to shore.
    drawn = coastline().stretches(legs, np.unique(certain.leg))
    middles = certain.leg + (certain.start + certain.end) / 2
    holds_one = np.searchsorted(middles, drawn.leg + drawn.end) > np.searchsorted(middles, drawn.leg + drawn.start)
    drawn = drawn[holds_one]
    by_leg: dict[int, list[tuple[float, float]]] = {}
    for leg, start, end in zip(drawn.leg.tolist(), drawn.start.tolist(), drawn.end.tolist(), strict=True):
        by_leg.setdefault(leg, []).append((start, end))
    return tuple(
        LandCrossing(leg, float(legs.length_nm[leg]) * sum(end - start for start, end in parts), tuple(parts))
        for leg, parts in by_leg.items()
    )


def _to_a_berth(legs: Legs, land: Stretches) -> BoolArray:
    """Return which stretches belong to a short unbroken run from the route's start or to its end."""
    run_nm = np.concatenate([[0], np.cumsum(legs.length_nm)])
    start_nm = run_nm[land.leg] + land.start * legs.length_nm[land.leg]
    end_nm = run_nm[land.leg] + land.end * legs.length_nm[land.leg]
    spell = np.cumsum(np.concatenate([[False], start_nm[1:] - end_nm[:-1] > 1e-4]))
    first, last = spell == 0, spell == spell[-1]
    leaving = first & (start_nm[0] < 1e-4) & (end_nm[first][-1] <= BERTH_RUN_NM)
    arriving = last & (run_nm[-1] - end_nm[-1] < 1e-4) & (run_nm[-1] - start_nm[last][0] <= BERTH_RUN_NM)
    return leaving ^ arriving  # Both at once is a route that never reaches water.


@cache
def _port_tree() -> shapely.STRtree:
    return shapely.STRtree(shapely.points([(port.lon, port.lat) for port in all_ports()]))


def _in_a_harbour(legs: Legs, land: Stretches) -> BoolArray:
    """Return which stretches touch a waypoint and lie wholly within one port's harbour radius."""
    short = (land.end - land.start) * legs.length_nm[land.leg] <= 2 * HARBOUR_RADIUS_NM
    doubtful = np.flatnonzero(short & ((land.start < 1e-8) | (land.end > 1 - 1e-8)))
    excused = np.zeros(len(land.leg), bool)
    if len(doubtful):
        lat, lon, _ = legs.at(land.leg[doubtful], land.start[doubtful])
        ends = points_nm(lat, lon), points_nm(*legs.at(land.leg[doubtful], land.end[doubtful])[:2])
        stretch, port = _port_tree().query(shapely.box(lon - 0.3, lat - 0.1, lon + 0.3, lat + 0.1))
        port_lon, port_lat = shapely.get_coordinates(_port_tree().geometries[port]).T
        away_nm = [np.linalg.norm(end[stretch] - points_nm(port_lat, port_lon), axis=1) for end in ends]
        excused[doubtful[stretch[np.maximum(*away_nm) <= HARBOUR_RADIUS_NM]]] = True
    return excused
