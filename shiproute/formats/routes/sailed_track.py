"""From a ship's fixes to a route that keeps their times: each leg at the speed made good, and each stop as a stay."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.units import Array, IntArray
from shiproute.base.wording import duration_text, time_text
from shiproute.formats.text import clean_name
from shiproute.geo.globe import arc_nm, points_nm
from shiproute.geo.route import MAX_SPEED_KN, MIN_SPEED_KN, Route, Waypoint
from shiproute.geo.sailings import Legs

MAX_FIXES = 200_000
# A ship that keeps within so far of one fix for so long lies at a berth or at anchor.
_STOP_NM, _STOP_H = 0.5, 1.0
_THINNED_FROM, _MOST_KEPT = 300, 2000
_TOLERANCE_NM = 0.2
_MOST_FALSE_SHARE = 0.25
_LONG_SILENCE_H = 36.0
_UNLIKELY_KN = 30.0


class Fix(NamedTuple):
    time: datetime
    lat: float
    lon: float
    name: str
    line: int


class UntimelyError(InputError):
    """No ship could keep these times."""


def sailed_route(fixes: Sequence[Fix], name: str, source: str, warnings: list[str]) -> Route:
    """Return the voyage that passes the fixes at their times. They may come in any order, and repeat."""
    fixes = sorted({fix.time: fix for fix in reversed(fixes)}.values())
    if len(fixes) < 2:
        raise UntimelyError(f"{source}: all its positions have one time.")
    hours = np.array([(fix.time - fixes[0].time).total_seconds() / 3600 for fix in fixes])
    points = points_nm([fix.lat for fix in fixes], [fix.lon for fix in fixes])
    true = _reachable(points, hours)
    if len(true) < len(fixes):
        false = [fixes[index] for index in np.setdiff1d(np.arange(len(fixes)), true)]
        cause = f"{source}, line {false[0].line}: no ship could be at this position at this time"
        if len(false) > max(1, _MOST_FALSE_SHARE * len(fixes)) or len(true) < 2:
            raise UntimelyError(f"{cause}, nor at {len(false) - 1:,} more. Check the dates, and that it is one ship.")
        warnings.append(f"{cause}, so it was left out{f' with {len(false) - 1:,} more' if len(false) > 1 else ''}.")
    first, last = (true[ends] for ends in _places(points[true], hours[true]))
    if len(first) < 2:
        raise UntimelyError(f"{source}: the ship does not leave one place.")
    if (silence_h := hours[first[1:]] - hours[last[:-1]]).max() > _LONG_SILENCE_H:
        after = fixes[last[silence_h.argmax()]]
        warnings.append(
            f"{source}, line {after.line}: there is no position for {duration_text(silence_h.max())} after "
            f"{time_text(after.time)}. The ship is taken to sail straight and steadily through such gaps."
        )
    kept = _thinned(points[first], hours[first], hours[last])
    first, last = first[kept], last[kept]
    waypoints = _timed([fixes[index] for index in first], hours[first], hours[last], source, warnings)
    if stays_h := [point.stay_h for point in waypoints if point.stay_h >= _STOP_H]:
        stops = "one stop" if len(stays_h) == 1 else f"{len(stays_h)} stops"
        warnings.append(f"{source}: the ship lies still for {duration_text(sum(stays_h))} in {stops}, with no damage.")
    return Route(clean_name(name), waypoints, None, fixes[last[0]].time)


def _reachable(points: Array, hours: Array) -> IntArray:
    """Return the fixes that a ship could reach, working outwards from the longest run without a jump."""
    jumps = np.flatnonzero(arc_nm(points[:-1], points[1:]) > _STOP_NM + MAX_SPEED_KN * np.diff(hours)) + 1
    if not len(jumps):
        return np.arange(len(hours))
    edges = np.concatenate([[0], jumps, [len(hours)]])
    anchor, places, times = int(edges[np.diff(edges).argmax()]), points.tolist(), hours.tolist()
    kept = [anchor]
    for onward in (range(anchor + 1, len(times)), range(anchor - 1, -1, -1)):
        here = anchor
        for index in onward:
            if math.dist(places[here], places[index]) <= _STOP_NM + MAX_SPEED_KN * abs(times[index] - times[here]):
                kept.append(here := index)
    return np.sort(kept)


def _places(points: Array, hours: Array) -> tuple[IntArray, IntArray]:
    """Return the first and the last fix at each place. They differ where the ship lies still."""
    places, times = points.tolist(), hours.tolist()
    later = np.minimum(np.searchsorted(hours, hours + _STOP_H), len(hours) - 1)
    lingers = ((hours[later] >= hours + _STOP_H) & (arc_nm(points, points[later]) <= _STOP_NM)).tolist()
    first, last, start, searched = [], [], 0, 0
    while start < len(times):
        end = start
        if lingers[start] and start >= searched:
            while end + 1 < len(times) and math.dist(places[start], places[end + 1]) <= _STOP_NM:
                end += 1
            if times[end] - times[start] < _STOP_H:
                end, searched = start, (start + end) // 2
        while end + 1 < len(times) and math.dist(places[start], places[end + 1]) < 1e-4:
            end += 1
        first.append(start)
        last.append(end)
        start = end + 1
    return np.array(first), np.array(last)


def _thinned(points: Array, arrival_h: Array, departure_h: Array) -> IntArray:
    """Drop fixes that lie near where the ship would be at their time without them (Douglas and Peucker's method)."""
    if len(points) <= _THINNED_FROM:
        return np.arange(len(points))
    need_nm = np.where(departure_h - arrival_h >= _STOP_H, np.inf, 0)
    need_nm[[0, -1]] = np.inf
    spans = [(start, end, 1e9) for start, end in pairwise(np.flatnonzero(need_nm).tolist())]
    while spans:
        start, end, most_nm = spans.pop()
        if end - start < 2:
            continue
        share = (arrival_h[start + 1 : end] - departure_h[start]) / (arrival_h[end] - departure_h[start])
        steady = points[start] + share[:, None] * (points[end] - points[start])
        off_nm = np.linalg.norm(points[start + 1 : end] - steady, axis=1)
        # A chord dips below the sea, so long legs are cut too, and a rhumb line stays near the great circle.
        if (worst_nm := min(float(off_nm.max()), most_nm)) > _TOLERANCE_NM:
            quarter = len(off_nm) // 4 if len(off_nm) > 2000 else 0  # Or a zigzag would take quadratic time.
            middle = start + 1 + quarter + int(off_nm[quarter : len(off_nm) - quarter].argmax())
            need_nm[middle] = worst_nm
            spans += [(start, middle, worst_nm), (middle, end, worst_nm)]
    most = max(_MOST_KEPT, int(np.isinf(need_nm).sum()))
    return np.sort(np.argsort(-need_nm, kind="stable")[: min(most, np.count_nonzero(need_nm))])


def _timed(
    fixes: Sequence[Fix], arrival_h: Array, departure_h: Array, source: str, warnings: list[str]
) -> tuple[Waypoint, ...]:
    points = [Waypoint(fix.lat, fix.lon, clean_name(fix.name)) for fix in fixes]
    length_nm, leg_h = Legs(points).length_nm, arrival_h[1:] - departure_h[:-1]
    speed_kn = np.clip(length_nm / leg_h, MIN_SPEED_KN, MAX_SPEED_KN)
    usual_kn = float(np.median(speed_kn))
    if (odd := (speed_kn > max(_UNLIKELY_KN, 1.8 * usual_kn)) & (length_nm > 10 * _STOP_NM)).any():
        leg = int(odd.argmax())
        warnings.append(
            f"{source}, line {fixes[leg + 1].line}: the ship would make {speed_kn[leg]:.0f} kn to get here."
        )
    # What is left of a leg's time at the least speed was spent lying still.
    stay_h = departure_h - arrival_h + np.append(np.maximum(leg_h - length_nm / speed_kn, 0), 0)
    stay_h[[0, -1]] = 0
    speeds_kn = (None, *(round(float(speed), 4) for speed in speed_kn))
    return tuple(
        replace(point, speed_kn=speed, stay_h=round(float(stay), 4))
        for point, speed, stay in zip(points, speeds_kn, stay_h, strict=True)
    )
