"""Pulling a path of many nodes taut into a few great circles that keep off the land."""

import numpy as np
from scipy.spatial import KDTree

from shiproute.base.progress import Checkpoint, part_of
from shiproute.base.units import Array, BoolArray
from shiproute.geo.globe import along_arc, arc_nm, lat_lon, on_tenths_of_minutes
from shiproute.geo.land import certain_land, coastline, is_land
from shiproute.geo.outline import Outline, count_within
from shiproute.geo.route import LegGeometry, Waypoint
from shiproute.geo.sailings import Legs

OFFING_NM = 12.0
# Beside the lane, a shortcut may come this share of the lane's own distance from the land. It needs
# a mile more for every five that it strays, up to the full offing, as nothing is known of the depths.
_OFFING_SHARE = 0.6
_OFFING_PER_STRAY = 0.2
_FREE_STRAY_NM = 2.0
_FAIRWAY_STRAY_NM = 0.45
# A shortcut goes beyond these latitudes only as far as the lane that it replaces.
NORTH_LIMIT_DEG, SOUTH_LIMIT_DEG = 52.0, -45.0
_LONGEST_LEG_NM = 6000.0
_ONLY_LEG = np.zeros(1, int)


def _subdivided(points: Array, pieces: np.ndarray) -> tuple[Array, BoolArray]:
    """Return the points with more between them, and which are the given ones."""
    leg, step = count_within(pieces)
    between = along_arc(points[leg], points[leg + 1], step / pieces[leg])
    return np.vstack([between, points[-1:]]), np.append(step == 0, True)


def _pieces(points: Array, spacing_nm: float) -> np.ndarray:
    return np.maximum(1, np.ceil(arc_nm(points[:-1], points[1:]) / spacing_nm)).astype(int)


class Thinner:
    """Judges shortcuts against the lane that was found, and takes the longest that pass."""

    def __init__(self, lane: Array, dangers: KDTree, barriers: Outline) -> None:
        self._dangers, self._barriers = dangers, barriers
        samples, _ = _subdivided(lane, _pieces(lane, 1.0))
        self._lane = KDTree(samples)
        offing_nm = np.pad(self._offing_nm(samples, OFFING_NM / _OFFING_SHARE), 3, mode="edge")
        self._lane_offing_nm = np.lib.stride_tricks.sliding_window_view(offing_nm, 7).min(axis=1)

    def thinned(self, points: Array, on_fairway: BoolArray, checkpoint: Checkpoint) -> Array:
        """Return few points for the same voyage, with the same two ends."""
        # One sweep turns too late at each corner, so the next comes from the other end and may turn
        # anywhere along its legs. The last two only drop what has become needless.
        for sweep in range(4):
            if sweep == 1:
                pieces = np.minimum(_pieces(points, 4.0), 24)
                pieces[on_fairway[:-1] & on_fairway[1:]] = 1
                pieces[[0, -1]] = np.where(is_land(*lat_lon(points[[0, -1]])), 1, pieces[[0, -1]])
                finer, given = _subdivided(points, pieces)
                finer[~given] = on_tenths_of_minutes(finer[~given])
                flags = np.zeros(len(finer), bool)
                flags[given] = on_fairway
                points, on_fairway = finer, flags
            kept = self._sweep(points, on_fairway, part_of(checkpoint, sweep, 4))
            points, on_fairway = points[kept][::-1], on_fairway[kept][::-1]
        return points

    def _sweep(self, points: Array, on_fairway: BoolArray, checkpoint: Checkpoint) -> list[int]:
        ashore = is_land(*lat_lon(points))
        kept, last = [0], len(points) - 1
        while (here := kept[-1]) < last:
            checkpoint(here / last)

            def passes(to: int, here: int = here) -> bool:
                return self._passes(points[here : to + 1], on_fairway[here : to + 1], ashore[here])

            # An island may hide a near point and not a far one, so look from afar before closing in.
            reach, failed = last - here, last + 1
            while reach > 1 and not passes(here + reach):
                reach, failed = reach * 2 // 3, here + reach
            best = here + reach
            while failed - best > 1:
                middle = (best + failed) // 2
                best, failed = (middle, failed) if passes(middle) else (best, middle)
            kept.append(best)
        return kept

    def _offing_nm(self, points: Array, limit_nm: float) -> Array:
        return np.minimum(self._dangers.query(points, distance_upper_bound=limit_nm)[0], limit_nm)

    def _passes(self, points: Array, on_fairway: BoolArray, starts_ashore: bool) -> bool:
        start, end, skipped = points[0], points[-1], points[1:-1]
        length_nm = float(arc_nm(start, end))
        if not 1e-3 < length_nm < _LONGEST_LEG_NM:
            return False
        normal = np.cross(start, end)
        overshoot_nm = np.maximum(arc_nm(start, skipped), arc_nm(skipped, end)) - length_nm
        strays = np.maximum(np.abs(skipped @ normal) / np.linalg.norm(normal), overshoot_nm) > _FAIRWAY_STRAY_NM
        if (strays & on_fairway[1:-1]).any():
            return False
        lat, lon = lat_lon(points)
        along_fairway = (on_fairway[0] or on_fairway[-1]) and not strays.any()
        if not along_fairway and (starts_ashore or not self._keeps_off(start, end, length_nm, lat)):
            return False
        leg = Legs([Waypoint(lat[0], lon[0]), Waypoint(lat[-1], lon[-1], geometry=LegGeometry.GREAT_CIRCLE)])
        shore = certain_land() if along_fairway else coastline()
        return not any(len(outline.cuts(leg, _ONLY_LEG)[0]) for outline in (shore, self._barriers))

    def _keeps_off(self, start: Array, end: Array, length_nm: float, lane_lat: Array) -> bool:
        # A coarse look first: most long shortcuts fail by far.
        for count in (40, int(length_nm / 2)) if length_nm > 100 else (50,):
            samples = along_arc(start, end, (np.arange(count) + 0.5) / count)
            lat = lat_lon(samples)[0]
            if lat.max() > max(NORTH_LIMIT_DEG, float(lane_lat.max()) + 0.3):
                return False
            if lat.min() < min(SOUTH_LIMIT_DEG, float(lane_lat.min()) - 0.3):
                return False
            offing_nm = self._offing_nm(samples, OFFING_NM)
            near = offing_nm < OFFING_NM
            reach_nm = _FREE_STRAY_NM + OFFING_NM / _OFFING_PER_STRAY
            stray_nm, nearest = self._lane.query(samples[near], distance_upper_bound=reach_nm)
            if np.isinf(stray_nm).any():
                return False
            margin_nm = _OFFING_PER_STRAY * np.maximum(0, stray_nm - _FREE_STRAY_NM)
            if (offing_nm[near] < _OFFING_SHARE * self._lane_offing_nm[nearest] + margin_nm).any():
                return False
        return True
