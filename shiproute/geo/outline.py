"""Where legs meet a set of lines or polygons. Nothing here changes once built, so threads may share it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from shiproute.base.units import Array, BoolArray, IntArray
from shiproute.geo.sailings import Legs, wrap_longitude

# A chord this long, straight in latitude and longitude, strays 0.03 NM from its leg at 60° and 0.15 at 84°.
CHORD_NM = 20.0
_EDGES_PER_RUN = 16
_BATCH = 20_000  # Chords or points handled at once, to bound the memory.


@dataclass(frozen=True)
class Stretches:
    """Parts of legs in sailing order, from and to a fraction of each leg's length."""

    leg: IntArray
    start: Array
    end: Array

    def __getitem__(self, chosen: BoolArray) -> "Stretches":
        return Stretches(self.leg[chosen], self.start[chosen], self.end[chosen])


def count_within(counts: IntArray) -> tuple[IntArray, IntArray]:
    """Return the group and the place in it of every item, given the number of items in each group."""
    group = np.repeat(np.arange(len(counts)), counts)
    return group, np.arange(len(group)) - (np.cumsum(counts) - counts)[group]


def _batches(sizes: IntArray) -> Iterator[IntArray]:
    yield from np.split(np.arange(len(sizes)), np.flatnonzero(np.diff(np.cumsum(sizes) // _BATCH)) + 1)


class Outline:
    """Lines in (lon, lat) within ±180°, indexed in short runs of edges."""

    def __init__(self, lines: np.ndarray) -> None:
        lon_lat = shapely.get_coordinates(lines)
        vertices = shapely.get_num_coordinates(lines)
        self._line, run = count_within(-((1 - vertices) // _EDGES_PER_RUN))
        last = (np.cumsum(vertices) - 1)[self._line]
        first = last - vertices[self._line] + 1 + run * _EDGES_PER_RUN
        # A short run repeats its last vertex; nothing crosses an edge of no length.
        index = np.minimum(first[:, None] + np.arange(_EDGES_PER_RUN + 1), last[:, None])
        self._lon, self._lat = lon_lat[:, 0][index], lon_lat[:, 1][index]
        corners = (self._lon.min(1), self._lat.min(1), self._lon.max(1), self._lat.max(1))
        self._tree = shapely.STRtree(_segments(*corners))

    def encloses(self, lat: Array, lon: Array) -> BoolArray:
        """Return whether closed lines enclose each point: an odd number of edges then lies north of it."""
        inside = np.zeros(len(lat), bool)
        for first in range(0, len(lat), _BATCH // 10):
            y, x = lat[first : first + _BATCH // 10], wrap_longitude(lon[first : first + _BATCH // 10])
            point, run = self._tree.query(_segments(x, y, x, np.full_like(y, 90)))
            west = self._lon[run] <= x[point, None]
            pair, edge = np.nonzero(west[:, 1:] != west[:, :-1])
            point, run = point[pair], run[pair]
            share = (x[point] - self._lon[run, edge]) / (self._lon[run, edge + 1] - self._lon[run, edge])
            north = self._lat[run, edge] + share * (self._lat[run, edge + 1] - self._lat[run, edge]) > y[point]
            inside[first : first + len(y)] = np.bincount(point[north], minlength=len(y)) % 2
        return inside

    def chord_cuts(self, lat0: Array, lon0: Array, lat1: Array, lon1: Array) -> tuple[IntArray, Array, IntArray]:
        """Return the chord, the fraction of it and the line at every crossing. Chords go the short way."""
        x0 = wrap_longitude(lon0)
        x1 = x0 + wrap_longitude(lon1 - lon0)
        # A chord over 180° is tried a second time, from the other edge of the map.
        over = np.flatnonzero(np.abs(x1) > 180)
        chord = np.concatenate([np.arange(len(x0)), over])
        shift = np.concatenate([np.zeros(len(x0)), np.copysign(360, x1[over])])
        x0, x1, y0, y1 = x0[chord] - shift, x1[chord] - shift, lat0[chord], lat1[chord]
        near, run = self._tree.query(_segments(x0, y0, x1, y1))
        dx, dy = (x1 - x0)[near], (y1 - y0)[near]
        x, y = self._lon[run] - x0[near, None], self._lat[run] - y0[near, None]
        side = x * dy[:, None] - y * dx[:, None]
        pair, edge = np.nonzero((side[:, 1:] > 0) != (side[:, :-1] > 0))
        before, after = (pair, edge), (pair, edge + 1)
        fraction = (x[before] * y[after] - y[before] * x[after]) / (side[before] - side[after])
        hit = (fraction >= 0) & (fraction <= 1)
        return chord[near[pair[hit]]], fraction[hit], self._line[run[pair[hit]]]

    def cuts(self, legs: Legs, chosen: IntArray) -> tuple[IntArray, Array, IntArray]:
        """Return the leg, the fraction of it and the line at every crossing by the chosen legs."""
        chords = np.maximum(1, np.ceil(legs.length_nm[chosen] / CHORD_NM)).astype(int)
        found = []
        for batch in _batches(chords):
            member, step = count_within(chords[batch] + 1)
            leg, steps = chosen[batch][member], chords[batch][member]
            lat, lon, _ = legs.at(leg, step / steps)
            start = np.flatnonzero(step < steps)
            chord, fraction, line = self.chord_cuts(lat[start], lon[start], lat[start + 1], lon[start + 1])
            start = start[chord]
            found.append((leg[start], (step[start] + fraction) / steps[start], line))
        leg, fraction, line = (np.concatenate(column) for column in zip(*found, strict=True))
        return leg, fraction, line

    def stretches(self, legs: Legs, chosen: IntArray) -> Stretches:
        """Return the parts of the chosen legs that closed lines enclose."""
        leg, fraction, _ = self.cuts(legs, chosen)
        leg = np.concatenate([chosen, leg, chosen])
        fraction = np.concatenate([np.zeros(len(chosen)), fraction, np.ones(len(chosen))])
        order = np.lexsort((fraction, leg))
        leg, fraction = leg[order], fraction[order]
        # Testing each part, rather than counting crossings, is proof against corners and the cut at 180°.
        part = np.flatnonzero((leg[1:] == leg[:-1]) & (np.diff(fraction) > 1e-9))
        leg, start, end = leg[part], fraction[part], fraction[part + 1]
        inside = self.encloses(*legs.at(leg, (start + end) / 2)[:2])
        joined = inside[1:] & inside[:-1] & (leg[1:] == leg[:-1])
        opens, closes = inside.copy(), inside.copy()
        opens[1:] &= ~joined
        closes[:-1] &= ~joined
        return Stretches(leg[opens], start[opens], end[closes])


def _segments(x0: Array, y0: Array, x1: Array, y1: Array) -> np.ndarray:
    return shapely.linestrings(np.column_stack([x0, y0, x1, y1]).reshape(-1, 2, 2))
