"""What a leg must keep clear of, as points on the unit sphere in a tree of balls."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import ArrayLike

from shiproute.base.compiled import kernel
from shiproute.base.files import resource_path
from shiproute.base.units import Array, BoolArray, IntArray
from shiproute.geo.globe import EARTH_RADIUS_NM, points_nm
from shiproute.geo.land import land_polygons
from shiproute.geo.outline import count_within

OUTLINE_STEP_DEG = 0.03
HALF_GAP_NM = 0.5 * 60 * OUTLINE_STEP_DEG
"""No part of an outline is further than this from one of its points."""

_DEPTH = 10


class BallTree(NamedTuple):
    """Rows of x, y, z and radius. `balls` are in depth-first order.

    A row of `links` is the next ball outside this one, then the range of a leaf's `points`.
    """

    points: Array
    balls: Array
    links: IntArray


class Obstacles(NamedTuple):
    """The coast with its margin in radians, everything else, and the sines of the latitude limits."""

    coast: BallTree
    margin: float
    others: BallTree
    south: float
    north: float


def unit_vectors(lat: ArrayLike, lon: ArrayLike) -> Array:
    return points_nm(lat, lon) / EARTH_RADIUS_NM


def outline_points(shapes: np.ndarray) -> tuple[Array, Array]:
    """Return latitudes and longitudes along lines or the edges of polygons."""
    lines = np.concatenate([shapely.get_rings(shapes), shapes[shapely.get_dimensions(shapes) == 1]])
    lon_lat, line = shapely.get_coordinates(lines, return_index=True)
    change = np.diff(lon_lat, axis=0, append=lon_lat[-1:]) * (np.diff(line, append=-1) == 0)[:, None]
    pieces = np.maximum(1, np.ceil(np.hypot(*change.T) / OUTLINE_STEP_DEG)).astype(int)
    edge, step = count_within(pieces)
    share = step / pieces[edge]
    return lon_lat[edge, 1] + share * change[edge, 1], lon_lat[edge, 0] + share * change[edge, 0]


def ball_tree(lat: Array, lon: Array, radius_nm: Array | float = 0.0) -> BallTree:
    """Return a quadtree of the points, each of which reaches so far."""
    if not len(lat):
        return BallTree(np.zeros((0, 4), np.float32), np.zeros((0, 4)), np.zeros((0, 3), np.int32))
    cell = np.arange(2**_DEPTH, dtype=np.int32)
    spread_bits = np.bitwise_or.reduce([(cell >> bit & 1) << 2 * bit for bit in range(_DEPTH)])
    row, column = ((degrees % 360 / 360 * 2**_DEPTH).astype(np.int32) % 2**_DEPTH for degrees in (lat + 90, lon))
    code = spread_bits[row] << 1 | spread_bits[column]
    order = np.argsort(code, kind="stable")
    code, points = code[order], np.empty((len(lat), 4), np.float32)
    points[:, 3] = np.broadcast_to(radius_nm / EARTH_RADIUS_NM, len(lat))[order]
    for part in range(0, len(lat), 50_000):
        chosen = order[part : part + 50_000]
        points[part : part + 50_000, :3] = unit_vectors(lat[chosen], lon[chosen])
    start, low, high, levels = np.arange(len(code)), points, points, []
    for level in range(_DEPTH - 1):
        first = np.flatnonzero(np.diff(code[start] >> 2 * level, prepend=-1))
        start, low, high = start[first], np.minimum.reduceat(low, first), np.maximum.reduceat(high, first)
        radius = np.linalg.norm((high - low)[:, :3], axis=1) / 2 + high[:, 3] + 1e-6
        centre, end = (low + high)[:, :3] / 2, np.append(start[1:], len(code))
        levels.append(np.column_stack([centre, radius, start, end, np.full(len(start), level)]))
    rows = np.concatenate(levels)
    rows = rows[np.lexsort((-rows[:, 6], rows[:, 4]))]
    begin, end = rows[:, 4], rows[:, 5]
    links = np.column_stack([np.searchsorted(begin, end), begin, np.where(rows[:, 6] == 0, end, begin)])
    return BallTree(points, np.ascontiguousarray(rows[:, :4]), links.astype(np.int32))


@cache
def coast_tree() -> BallTree:
    """Return the 1:10 million coast, and the shoals that the sea lanes go round."""
    with np.load(resource_path("lanes.npz")) as file:
        shoals = shapely.linestrings(file["shoal_lon_lat"], indices=file["shoal_index"])
    parts = [outline_points(part) for part in (*np.array_split(land_polygons("10m"), 20), shoals)]
    lat, lon = (np.concatenate(column) for column in zip(*parts, strict=True))
    return ball_tree(lat, lon)


def margin_angle(margin_nm: float) -> float:
    """Return how far to keep from the coast's points, so as to keep the margin from the coast between them."""
    return math.hypot(margin_nm, HALF_GAP_NM) / EARTH_RADIUS_NM


Vector = tuple[float, float, float]


@kernel
def vector(rows: Array, index: int) -> Vector:
    return float(rows[index, 0]), float(rows[index, 1]), float(rows[index, 2])


@kernel
def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@kernel
def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@kernel
def plus(a: Vector, factor: float, b: Vector) -> Vector:
    return a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]


@kernel
def unit(a: Vector) -> Vector:
    scale = 1 / math.sqrt(dot(a, a) + 1e-60)
    return a[0] * scale, a[1] * scale, a[2] * scale


@kernel
def _within(p: Vector, reach: float, a: Vector, b: Vector, pole: Vector, ahead: Vector, astern: Vector) -> bool:
    """Whether a point in space is within reach of the arc from a to b."""
    aside = dot(p, pole)
    if abs(aside) > reach:
        return False
    if dot(p, ahead) > 0 and dot(p, astern) > 0:
        inward = 1 - math.sqrt(max(dot(p, p) - aside * aside, 0.0))
        return aside * aside + inward * inward < reach * reach
    to_a, to_b = plus(p, -1.0, a), plus(p, -1.0, b)
    return min(dot(to_a, to_a), dot(to_b, to_b)) < reach * reach


@kernel
def _touches(tree: BallTree, margin: float, a: Vector, b: Vector) -> bool:
    points, balls, links = tree
    pole = unit(cross(a, b))
    ahead, astern = cross(pole, a), cross(b, pole)
    ball = 0
    while ball < len(balls):
        if not _within(vector(balls, ball), balls[ball, 3] + margin, a, b, pole, ahead, astern):
            ball = links[ball, 0]
            continue
        for point in range(links[ball, 1], links[ball, 2]):
            if _within(vector(points, point), points[point, 3] + margin, a, b, pole, ahead, astern):
                return True
        ball += 1
    return False


@kernel
def is_clear(obstacles: Obstacles, a: Vector, b: Vector) -> bool:
    """Whether the great circle from a to b keeps off everything. It cannot tell that it lies wholly inland."""
    low, high = min(a[2], b[2]), max(a[2], b[2])
    pole = unit(cross(a, b))
    rising_at_a, rising_at_b = cross(pole, a)[2], cross(pole, b)[2]
    vertex = math.sqrt(max(1 - pole[2] * pole[2], 0.0))
    if rising_at_a > 0 > rising_at_b:
        high = vertex
    elif rising_at_a < 0 < rising_at_b:
        low = -vertex
    if low < obstacles.south or high > obstacles.north:
        return False
    return not (_touches(obstacles.others, 0.0, a, b) or _touches(obstacles.coast, obstacles.margin, a, b))


@kernel
def _fill_clear(obstacles: Obstacles, starts: Array, ends: Array, clear: BoolArray) -> None:
    for index in range(len(clear)):
        clear[index] = is_clear(obstacles, vector(starts, index), vector(ends, index))


def are_clear(obstacles: Obstacles, starts: Array, ends: Array) -> BoolArray:
    """Return `is_clear` for each pair of unit vectors."""
    clear = np.empty(len(starts), bool)
    _fill_clear(obstacles, np.ascontiguousarray(starts), np.ascontiguousarray(ends), clear)
    return clear


def coast_alone(margin_nm: float) -> Obstacles:
    return Obstacles(coast_tree(), margin_angle(margin_nm), ball_tree(np.zeros(0), np.zeros(0)), -1.0, 1.0)
