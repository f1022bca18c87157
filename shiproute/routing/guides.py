"""Known ways through a section: the route as planned, and the sea lanes. Confined waters are sailed along these."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.units import Array, BoolArray, IntArray
from shiproute.geo.land_crossings import LandCrossing
from shiproute.geo.outline import Outline, count_within
from shiproute.geo.passages import PASSAGES, gate_lines, waterways_used
from shiproute.geo.route import Route, Waypoint
from shiproute.geo.sailings import Legs
from shiproute.routing.limits import SearchLimits
from shiproute.routing.no_go import enters
from shiproute.routing.obstacles import unit_vectors

# Not every ship may use these, so the search adds none of them to a route unless there is no other way.
_RESTRICTED = ("kiel", "corinth", "messina", "bonifacio", "sound", "pentland", "torres", "magellan", "belle_isle")
_CHORDS, _SHORTEST_CHORD_NM, _LONGEST_CHORD_NM = 2000, 0.25, 3.0


@dataclass(frozen=True, eq=False)
class Guide:
    """A line of waypoints cut into short chords. Chord i runs from position i to i + 1, along `leg[i]`."""

    waypoints: tuple[Waypoint, ...]
    is_own: bool
    lat: Array
    lon: Array
    points: Array
    run_nm: Array
    leg: IntArray
    ashore: BoolArray

    @classmethod
    def along(cls, waypoints: Sequence[Waypoint], is_own: bool, crossings: Sequence[LandCrossing] = ()) -> "Guide":
        legs = Legs(waypoints)
        chord_nm = np.clip(legs.length_nm.sum() / _CHORDS, _SHORTEST_CHORD_NM, _LONGEST_CHORD_NM)
        pieces = np.ceil(legs.length_nm / chord_nm - 1e-9).astype(int)
        leg, step = count_within(pieces)
        start, end = step / pieces[leg], (step + 1) / pieces[leg]
        lat, lon, _ = legs.at(np.append(leg, leg[-1]), np.append(start, 1.0))
        ashore = np.zeros(len(leg), bool)
        for crossing in crossings:
            chords = slice(*np.searchsorted(leg, [crossing.leg, crossing.leg + 1]))
            for first, last in crossing.stretches:
                ashore[chords] |= (end[chords] > first) & (start[chords] < last)
        run_nm = np.concatenate([[0], np.cumsum(legs.length_nm[leg] / pieces[leg])])
        return cls(tuple(waypoints), is_own, lat, lon, unit_vectors(lat, lon), run_nm, leg, ashore)

    @property
    def length_nm(self) -> float:
        return float(self.run_nm[-1])

    @property
    def chord_nm(self) -> Array:
        return np.diff(self.run_nm)

    def through(self, passages: Sequence[str]) -> BoolArray:
        """Return which chords cross the gate of one of these passages."""
        crossing = np.zeros(len(self.leg), bool)
        if passages:
            gates = Outline(gate_lines(list(passages)))
            crossing[gates.chord_cuts(self.lat[:-1], self.lon[:-1], self.lat[1:], self.lon[1:])[0]] = True
        return crossing

    def barred(self, limits: SearchLimits) -> BoolArray:
        """Return which chords cross land or a closed passage, enter a no-go area or pass the latitude limit."""
        beyond = np.abs(self.lat) > (limits.max_latitude_deg or 90) + 1e-6
        barred = self.ashore | self.through(limits.closed_passages) | beyond[:-1] | beyond[1:]
        for area in limits.no_go_areas:
            barred |= enters(area, self.lat, self.lon)
        return barred

    def waypoint_at(self, position: int) -> Waypoint:
        """Return the waypoint at a position, or a new one that cuts short the leg there."""
        if position == 0:
            return self.waypoints[0]
        arriving = self.waypoints[self.leg[position - 1] + 1]
        if position == len(self.leg) or self.leg[position] != self.leg[position - 1]:
            return arriving
        lat, lon = round(self.lat[position], 6), round(self.lon[position], 6)
        return Waypoint(lat, lon, "", arriving.geometry, arriving.speed_kn)

    def waypoints_between(self, first: int, last: int) -> list[Waypoint]:
        """Return the waypoints that sail from one position to a later one, without the first."""
        return [*self.waypoints[self.leg[first] + 1 : self.leg[last - 1] + 1], self.waypoint_at(last)]


def lane_guide(planned: Route, first: Waypoint, last: Waypoint, limits: SearchLimits) -> Guide | None:
    """Return the way along the sea lanes between two points of the planned route, if there is one."""
    from shiproute.geo.lanes import route_between  # Late, as most searches do without the lanes.

    used = waterways_used(planned)
    unused = [key for key in _RESTRICTED if PASSAGES[key] not in used]
    for avoided in ([*limits.closed_passages, *unused], limits.closed_passages):
        try:
            return Guide.along(route_between(first, last, avoided).waypoints, is_own=False)
        except InputError:
            continue
    return None
