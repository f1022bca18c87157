"""A route in the making: few legs, free of the grid."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np

from shiproute.base.units import Array, BoolArray
from shiproute.routing.labels import Way
from shiproute.routing.network import Network
from shiproute.routing.obstacles import Obstacles, are_clear
from shiproute.routing.sailing import lengths_nm

OPEN_LEGS = 22
# Longer legs part too far from the great circles of the sphere, on which they are tested.
LONGEST_LEG_NM = 900.0
_SHORTEST_USUAL_LEG_NM = 12.0
_PIECES_PER_LEG = 4


@dataclass(frozen=True, eq=False)
class Draft:
    """Leg i runs from point i to i + 1. `legs` are of type LEG; in open water only section and speeds hold."""

    network: Network
    points: Array
    legs: np.ndarray
    speed_kn: Array

    @property
    def is_open(self) -> BoolArray:
        return self.legs["guide"] < 0

    @property
    def movable(self) -> BoolArray:
        """Which points have open water on both sides, and are not fixed."""
        is_open, section = self.is_open, self.legs["section"]
        return np.concatenate([[False], is_open[:-1] & is_open[1:] & (section[:-1] == section[1:]), [False]])

    @property
    def length_nm(self) -> Array:
        return np.where(self.is_open, lengths_nm(self.points[:-1], self.points[1:]), self.legs["length_nm"])

    def waypoint_counts(self) -> tuple[int, int]:
        """Return how many waypoints the route will have, and how many of them lie within the guides' stretches."""
        runs, guided = runs_of(self.legs), 0
        for section, guide, run in runs:
            if guide >= 0:
                leg = self.network.sections[section].guides[guide].leg
                guided += int(leg[self.legs["last"][run.stop - 1] - 1] - leg[self.legs["first"][run.start]])
        return 1 + int(self.is_open.sum()) + sum(guide >= 0 for _, guide, _ in runs) + guided, guided

    def without(self, point: int) -> "Draft":
        """Return the draft with one leg in place of the two at a point, at their mean speed."""
        speed_kn = self.speed_kn.copy()
        if speed_kn[point - 1] != speed_kn[point]:
            speed_kn[point - 1] = self._mean_kn(slice(point - 1, point + 1))
        points, legs, speed_kn = (np.delete(each, point, axis=0) for each in (self.points, self.legs, speed_kn))
        return Draft(self.network, points, legs, speed_kn)

    def planned_span(self, run: slice) -> tuple[int, int] | None:
        """Return the positions on the route as planned that a run in open water joins, unless it joins the lanes."""
        section = self.legs["section"][run.start]
        ends = [0, len(self.network.sections[section].guides[0].leg)]
        for side, (leg, field) in enumerate(((run.start - 1, "last"), (run.stop, "first"))):
            if 0 <= leg < len(self.legs) and self.legs["section"][leg] == section:
                if self.legs["guide"][leg] != 0:
                    return None
                ends[side] = self.legs[field][leg]
        return ends[0], ends[1]

    def rejoined(self, run: slice) -> "Draft | None":
        """Return the draft with the route as planned in place of a run in open water, if that lies between."""
        if (span := self.planned_span(run)) is None:
            return None
        section, (first, last) = self.legs["section"][run.start], span
        guide, own = self.network.sections[section].guides[0], self.network.own_legs[section]
        own = own[(own["first"] >= first) & (own["last"] <= last)]
        if not len(own) or np.sum(own["last"] - own["first"]) != last - first:
            return None
        speed_kn = np.clip(self._mean_kn(run), own["slowest_kn"], own["fastest_kn"])
        return self.spliced(run, guide.points[own["first"]], own, speed_kn)

    def spliced(self, run: slice, starts: Array, legs: np.ndarray, speed_kn: Array) -> "Draft":
        """Return the draft with other legs, which begin at `starts`, in place of a run."""
        parts = ((self.points, starts), (self.legs, legs), (self.speed_kn, speed_kn))
        return Draft(self.network, *(np.concatenate([old[: run.start], new, old[run.stop :]]) for old, new in parts))

    def _mean_kn(self, legs: slice) -> float:
        length_nm = self.length_nm[legs]
        return float(length_nm.sum() / np.sum(length_nm / self.speed_kn[legs]))


def runs_of(legs: np.ndarray) -> list[tuple[int, int, slice]]:
    """Return the section, the guide or -1, and the place of each run of like legs."""
    runs, first = [], 0
    for (section, guide), members in groupby(zip(legs["section"].tolist(), legs["guide"].tolist(), strict=True)):
        runs.append((section, guide, slice(first, first := first + len(list(members)))))
    return runs


def draft_of(network: Network, way: Way) -> Draft:
    """Return the way with its open water in about OPEN_LEGS legs."""
    edges = network.edges[way.edges]
    leg_nm = np.clip(edges["length_nm"][edges["guide"] < 0].sum() / OPEN_LEGS, _SHORTEST_USUAL_LEG_NM, 600)
    points, legs, speed_kn = [network.points[:1]], [], []
    for section, guide, run in runs_of(edges):
        ends = network.points[np.append(edges["tail"][run][0], edges["head"][run])]
        if guide >= 0:
            points.append(ends[1:])
            legs.append(edges[run])
            speed_kn.append(way.speed_kn[run])
            continue
        length_nm = edges["length_nm"][run]
        corner_nm, corner_h = (np.append(0, np.cumsum(each)) for each in (length_nm, length_nm / way.speed_kn[run]))
        run_nm = np.union1d(corner_nm, np.arange(0, corner_nm[-1] - 0.1, leg_nm / _PIECES_PER_LEG))
        line = np.column_stack([np.interp(run_nm, corner_nm, axis) for axis in ends.T])
        line /= np.linalg.norm(line, axis=1, keepdims=True)
        kept = _taut(line, run_nm, leg_nm, network.sections[section].obstacles)
        like = np.repeat(edges[run][:1], len(kept) - 1)
        mean_kn = np.diff(run_nm[kept]) / np.diff(np.interp(run_nm[kept], corner_nm, corner_h))
        points.append(line[kept[1:]])
        legs.append(like)
        speed_kn.append(np.clip(mean_kn, like["slowest_kn"], like["fastest_kn"]))
    return Draft(network, np.concatenate(points), np.concatenate(legs), np.concatenate(speed_kn))


def _taut(line: Array, run_nm: Array, leg_nm: float, obstacles: Obstacles) -> list[int]:
    """Return the points of a line to keep: about a leg apart, and closer where it bends round something."""
    kept = [0]
    while (here := kept[-1]) < len(line) - 1:
        left_nm = run_nm[-1] - run_nm[here]
        reach_nm = left_nm / max(round(left_nm / leg_nm), 1) + leg_nm / _PIECES_PER_LEG / 2
        ahead = np.arange(here + 1, max(np.searchsorted(run_nm, run_nm[here] + reach_nm), here + 2))
        clear = are_clear(obstacles, line[np.full(len(ahead), here)], line[ahead])
        kept.append(int(ahead[clear][-1]) if clear.any() else here + 1)
    return kept
