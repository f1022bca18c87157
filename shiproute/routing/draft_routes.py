"""A finished draft as an ordinary route, with round positions and speeds."""

from dataclasses import replace

import numpy as np

from shiproute.base.units import Array, BoolArray
from shiproute.geo.globe import TENTHS_PER_DEG, lat_lon
from shiproute.geo.route import LegGeometry, Route, Waypoint
from shiproute.routing.drafts import Draft, runs_of
from shiproute.routing.held_speeds import with_held_speeds
from shiproute.routing.problem import Problem


def _round_speeds(draft: Draft) -> Array:
    """Return speeds in tenths of a knot that arrive no later. A speed at the end of its range stays as it is."""
    speed_kn, length_nm = draft.speed_kn.copy(), draft.length_nm
    slowest, fastest = draft.legs["slowest_kn"], draft.legs["fastest_kn"]
    legs = np.flatnonzero(draft.is_open & (slowest < fastest))
    speed_kn[legs] = np.clip(np.round(speed_kn[legs], 1), slowest[legs], fastest[legs])
    for leg in legs[np.argsort(speed_kn[legs] - draft.speed_kn[legs])]:
        if np.sum(length_nm / speed_kn - length_nm / draft.speed_kn) > 0:
            speed_kn[leg] = min(round(speed_kn[leg] + 0.1, 1), fastest[leg])
    return speed_kn


def route_of(problem: Problem, draft: Draft) -> tuple[Route, BoolArray]:
    """Return the draft as a route, and which of its legs the search drew."""
    draft = with_held_speeds(problem, draft)
    network, speed_kn = draft.network, _round_speeds(draft)
    lat, lon = (np.round(np.rint(each * TENTHS_PER_DEG) / TENTHS_PER_DEG, 6) for each in lat_lon(draft.points))
    waypoints, drawn = [replace(problem.route.waypoints[0], speed_kn=None)], []
    for number, guide, run in runs_of(draft.legs):
        section, edges = network.sections[number], draft.legs[run]
        if guide < 0:
            added = [
                Waypoint(lat[leg + 1], lon[leg + 1], "", LegGeometry.GREAT_CIRCLE, speed_kn[leg])
                for leg in range(run.start, run.stop)
            ]
            if run.stop < len(draft.legs) and draft.legs["section"][run.stop] == number:
                # It joins a guide here, and must do so exactly.
                joined = draft.legs[run.stop]
                place = section.guides[joined["guide"]].waypoint_at(joined["first"])
                added[-1] = replace(place, geometry=LegGeometry.GREAT_CIRCLE, speed_kn=added[-1].speed_kn)
        else:
            added = section.guides[guide].waypoints_between(edges["first"][0], edges["last"][-1])
            fastest_kn, length_nm = edges["fastest_kn"], edges["length_nm"]
            share = np.sum(length_nm / fastest_kn) / np.sum(length_nm / speed_kn[run])
            usual_kn = problem.ship.service_speed_kn if guide == 0 else fastest_kn[0]
            added = [_slowed(problem, section.planned_kn, point, usual_kn, share) for point in added]
        if run.stop == len(draft.legs) or draft.legs["section"][run.stop] != number:
            end = section.guides[0].waypoints[-1]
            added[-1] = replace(end, geometry=added[-1].geometry, speed_kn=added[-1].speed_kn)
        waypoints += added
        drawn += [guide < 0] * len(added)
    speeds = [point.speed_kn for point in waypoints[1:]]
    usual = max(dict.fromkeys(speeds), key=speeds.count)
    plain = tuple(replace(point, speed_kn=None) if point.speed_kn == usual else point for point in waypoints)
    return Route(problem.route.name, plain, usual, problem.baseline.departure), np.array(drawn)


def _slowed(problem: Problem, open_kn: float, point: Waypoint, usual_kn: float, share: float) -> Waypoint:
    own_kn = min(point.speed_kn or usual_kn, problem.limits.max_speed_kn or np.inf)
    if share < 1 - 1e-6:
        least_kn = min(own_kn, problem.speed_range_kn(open_kn)[0])
        own_kn = min(max(np.ceil(10 * own_kn * share) / 10, least_kn), own_kn)
    return replace(point, speed_kn=own_kn)
