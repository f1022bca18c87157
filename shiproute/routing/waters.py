"""The waters of one section as a network: open-water nodes, and the guides where the water is confined."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import KDTree

from shiproute.base.units import Array, BoolArray, IntArray
from shiproute.geo.globe import EARTH_RADIUS_NM, arc_nm, lat_lon
from shiproute.geo.land import is_land
from shiproute.geo.outline import count_within
from shiproute.geo.passages import gate_lines
from shiproute.routing.guides import Guide
from shiproute.routing.limits import (
    DEFAULT_LAND_MARGIN_NM,
    DEFAULT_NORTH_DEG,
    DEFAULT_SOUTH_DEG,
    MAX_LATITUDE_DEG,
    SearchLimits,
)
from shiproute.routing.no_go import border
from shiproute.routing.obstacles import (
    HALF_GAP_NM,
    Obstacles,
    are_clear,
    ball_tree,
    coast_alone,
    coast_tree,
    margin_angle,
    outline_points,
    unit_vectors,
)
from shiproute.routing.sailing import lengths_nm

# Legs are tested on a sphere and sailed on the ellipsoid, and their waypoints are rounded.
_SPARE_NM = 0.35
# In grid spacings. The first joins each node to about 7 others, the second to about 25.
_NEAR, _FAR = 1.5, 2.9
# A way along the near edges alone may be this much longer than the straight one.
_NEAR_STRETCH = 1.16
_LONGEST_GAP_NM = 40.0
# How many miles of open water are worth sailing to be spared one of these.
_CLOSE_WEIGHT, _LANE_WEIGHT, _ICE_WEIGHT = 3.0, 4.0, 10.0

IceTest = Callable[[Array, Array], BoolArray]
EDGE = np.dtype(
    [
        ("tail", np.int64),
        ("head", np.int64),
        ("length_nm", float),
        ("guide", np.int64),  # -1 in open water. Else the edge is that guide, from one position to another.
        ("first", np.int64),
        ("last", np.int64),
        ("weight", float),  # Above 1, the edge is sailed only where there is no other way.
        ("ice", bool),
    ]
)


@dataclass(frozen=True, eq=False)
class Waters:
    """Node 0 is the section's start and node 1 its end. Edges have a direction, and lead nearer to the end.

    `own` are the edges of the route as planned that any option may keep, in order, open water included.
    """

    points: Array
    edges: np.ndarray
    to_go_nm: Array
    shortest: IntArray
    own: np.ndarray


def obstacles_of(limits: SearchLimits, guides: Sequence[Guide], ice: tuple[Array, Array, float]) -> Obstacles:
    """Return what drawn legs keep clear of. `ice` is positions, and how far each reaches."""
    lines = [border(area) for area in limits.no_go_areas]
    if limits.closed_passages:
        lines.append(outline_points(gate_lines(list(limits.closed_passages))))
    lat, lon = (np.concatenate(column) for column in zip(ice[:2], *lines, strict=True))
    reach_nm = np.where(np.arange(len(lat)) < len(ice[0]), ice[2], HALF_GAP_NM + _SPARE_NM)
    if limits.max_latitude_deg:
        north_deg = limits.max_latitude_deg - _SPARE_NM / 60
        south_deg = -north_deg
    else:
        north_deg = min(max(DEFAULT_NORTH_DEG, *(guide.lat.max() + 1 for guide in guides)), MAX_LATITUDE_DEG)
        south_deg = max(min(DEFAULT_SOUTH_DEG, *(guide.lat.min() - 1 for guide in guides)), -MAX_LATITUDE_DEG)
    margin = margin_angle(limits.land_margin_nm) + _SPARE_NM / EARTH_RADIUS_NM
    sines = math.sin(math.radians(south_deg)), math.sin(math.radians(north_deg))
    return Obstacles(coast_tree(), margin, ball_tree(lat, lon, reach_nm), *sines)


def lattice(start: Array, end: Array, longest_nm: float, spacing_nm: float) -> Array:
    """Return evenly spaced points by way of which the great circles between two others are no longer than this."""
    middle_lat, middle_lon = np.radians(lat_lon(start + end))
    step, reach = spacing_nm / EARTH_RADIUS_NM, min(longest_nm / 2 / EARTH_RADIUS_NM, math.pi / 2)
    reach = math.pi if reach == math.pi / 2 else reach
    lat = middle_lat + step * np.arange(-int(reach / step), int(reach / step) + 1)
    lat = lat[np.abs(lat) < math.radians(MAX_LATITUDE_DEG)]
    cosine = (math.cos(reach) - np.sin(lat) * math.sin(middle_lat)) / (np.cos(lat) * math.cos(middle_lat) + 1e-12)
    half = (np.arccos(np.clip(cosine, -1, 1)) * np.cos(lat) / step).astype(int)
    row, column = count_within(2 * half + 1)
    lon = middle_lon + (column - half[row] + 0.5 * (row % 2)) * step / np.cos(lat[row])
    points = unit_vectors(np.degrees(lat[row]), np.degrees(lon))
    on_globe = points * EARTH_RADIUS_NM
    return points[arc_nm(start * EARTH_RADIUS_NM, on_globe) + arc_nm(on_globe, end * EARTH_RADIUS_NM) <= longest_nm]


def ice_near(points: Array, spacing_nm: float, has_ice: IceTest) -> tuple[Array, Array, float]:
    """Return icy positions on a finer grid round those of the points that have ice, and how far each reaches."""
    lat, lon = lat_lon(points)
    icy, fine_nm = has_ice(lat, lon), spacing_nm / 4
    north, east = (offset.ravel() * fine_nm / 60 for offset in np.mgrid[-4:5, -4:5])
    if icy.any() and not icy.all():
        # Only the edge of the ice needs the finer grid.
        icy[icy] = np.isfinite(KDTree(points[~icy]).query(points[icy], distance_upper_bound=_angle(spacing_nm * 2))[0])
    lat, lon = lat[icy, None] + north, lon[icy, None] + east / np.cos(np.radians(lat[icy, None]))
    lat, lon = lat.ravel().clip(-90, 90), lon.ravel()
    icy = has_ice(lat, lon)
    return lat[icy], lon[icy], 1.3 * fine_nm


def open_chords(guide: Guide, obstacles: Obstacles, barred: BoolArray, shortest_nm: float) -> BoolArray:
    """Return which chords lie in a long enough stretch of open water."""
    clear = are_clear(obstacles, guide.points[:-1], guide.points[1:]) & ~barred
    bounds = np.flatnonzero(np.diff(clear, prepend=False, append=False))
    first, last = bounds[::2], bounds[1::2]
    brief = (guide.run_nm[last] - guide.run_nm[first] < shortest_nm) & (first > 0) & (last < len(clear))
    # The middle of a canal is far from any coast.
    dropped = brief | is_land(guide.lat[first], guide.lon[first])
    for begin, end in zip(first[dropped], last[dropped], strict=True):
        clear[begin:end] = False
    return clear


def _guide_edges(
    guide: Guide, obstacles: Obstacles, limits: SearchLimits, spacing_nm: float, has_ice: IceTest
) -> tuple[IntArray, BoolArray, np.ndarray]:
    """Return the guide's positions that are nodes, which are in open water, and the edges between them."""
    barred = guide.barred(limits)
    icy = has_ice(guide.lat, guide.lon)
    icy = icy[:-1] | icy[1:]
    clear = open_chords(guide, obstacles, barred | icy, min(spacing_nm, _LONGEST_GAP_NM))
    stage = (guide.run_nm[:-1] / (0.7 * spacing_nm)).astype(int)
    node = np.append(np.flatnonzero(np.diff(stage, prepend=-1) | np.diff(clear, prepend=clear[0])), len(clear))
    first, last = node[:-1], node[1:]
    is_open = clear[first] & are_clear(obstacles, guide.points[first], guide.points[last])
    weight = np.full(len(clear), 1.0 if guide.is_own else _LANE_WEIGHT)
    if guide.is_own:
        # A leg that crosses land was not laid with care, so it is no guide to the waters beside it.
        weight[np.isin(guide.leg, guide.leg[guide.ashore])] = 2 * _LANE_WEIGHT
        if limits.land_margin_nm > DEFAULT_LAND_MARGIN_NM:
            close = ~are_clear(coast_alone(limits.land_margin_nm), guide.points[:-1], guide.points[1:])
            weight[close] = np.maximum(weight[close], _CLOSE_WEIGHT)
    edges = np.zeros(len(first), EDGE)
    edges["tail"], edges["head"] = np.arange(len(first)), np.arange(len(first)) + 1
    edges["length_nm"], edges["first"], edges["last"] = np.diff(guide.run_nm[node]), first, last
    edges["guide"], edges["ice"] = np.where(is_open, -1, 0), np.logical_or.reduceat(icy, first)
    edges["weight"] = np.where(is_open, 1.0, np.maximum.reduceat(weight, first))
    edges["weight"][edges["ice"]] = _ICE_WEIGHT + edges["weight"][edges["ice"]] / _LANE_WEIGHT
    afloat = np.append(clear[first], False) | np.append(False, clear[first])
    return node, afloat, edges[~np.logical_or.reduceat(barred, first)]


def _angle(distance_nm: float) -> float:
    return distance_nm / EARTH_RADIUS_NM


def _open_edges(points: Array, nodes: IntArray, reach_nm: float, obstacles: Obstacles) -> np.ndarray:
    """Return the clear edges, both ways, between those of the nodes that are within reach of each other."""
    pairs = nodes[KDTree(points[nodes]).query_pairs(_angle(reach_nm), output_type="ndarray")]
    pairs = pairs[are_clear(obstacles, points[pairs[:, 0]], points[pairs[:, 1]])]
    edges = np.zeros(2 * len(pairs), EDGE)
    edges["tail"], edges["head"] = np.concatenate([pairs, pairs[:, ::-1]]).T
    edges["length_nm"] = np.tile(lengths_nm(points[pairs[:, 0]], points[pairs[:, 1]]), 2)
    edges["guide"], edges["weight"] = -1, 1.0
    return edges


def distances(tail: IntArray, head: IntArray, cost: Array, count: int, source: int) -> tuple[Array, IntArray]:
    """Return the least cost from the source to each node, and the edge by which it arrives, or -1."""
    order = np.argsort(tail, kind="stable")
    # Built from its parts, the matrix keeps edges between the same two nodes apart.
    first = np.searchsorted(tail[order], np.arange(count + 1))
    matrix = csr_matrix((cost[order] + 1e-9, head[order], first), shape=(count, count))
    total, previous = dijkstra(matrix, indices=source, return_predecessors=True)
    used = np.flatnonzero(previous[head] == tail)
    used = used[np.argsort(-cost[used], kind="stable")]
    arriving = np.full(count, -1)
    arriving[head[used]] = used
    return total, arriving


def edges_to(node: int, arriving: IntArray, tail: IntArray) -> IntArray:
    """Return the edges, in sailing order, of the way that `distances` found to a node."""
    way = []
    while (edge := arriving[node]) >= 0:
        way.append(edge)
        node = tail[edge]
    return np.array(way[::-1], int)


def chart_waters(
    guides: Sequence[Guide],
    grid: Array,
    obstacles: Obstacles,
    limits: SearchLimits,
    spacing_nm: float,
    spare_nm: float,
    has_ice: IceTest,
) -> Waters | None:
    """Return the waters within `spare_nm` of the shortest way through a section, or None if there is no way."""
    points, afloat, guided = [guides[0].points[[0, -1]]], [np.zeros(2, bool)], []
    for number, guide in enumerate(guides):
        node, is_afloat, edges = _guide_edges(guide, obstacles, limits, spacing_nm, has_ice)
        index = np.concatenate([[0], sum(map(len, points)) + np.arange(len(node) - 2), [1]])
        edges["tail"], edges["head"] = index[edges["tail"]], index[edges["head"]]
        edges["guide"] = np.where(edges["guide"] < 0, -1, number)
        afloat[0] |= is_afloat[[0, -1]]
        points.append(guide.points[node[1:-1]])
        afloat.append(is_afloat[1:-1])
        guided.append(edges)
    # Nodes on land stay in the grid: no clear edge leads to them from the sea.
    every = np.concatenate([*points, grid])
    nodes = np.flatnonzero(np.concatenate([*afloat, are_clear(obstacles, grid, grid)]))
    for reach in (_NEAR, _FAR):
        edges = np.concatenate([*guided, _open_edges(every, nodes, reach * spacing_nm, obstacles)])
        tail, head, cost = edges["tail"], edges["head"], edges["length_nm"] * edges["weight"]
        come, arriving = distances(tail, head, cost, len(every), 0)
        if np.isfinite(come[1]) and reach == _NEAR:
            # Counted in plain miles, since a way that a weight favours here may lose with the longer edges.
            come_nm = distances(tail, head, edges["length_nm"], len(every), 0)[0]
            to_go_nm = distances(head, tail, edges["length_nm"], len(every), 1)[0]
            longest_nm = edges["length_nm"][edges_to(1, arriving, tail)].sum() + spare_nm
            nodes = nodes[(come_nm + to_go_nm)[nodes] <= _NEAR_STRETCH * longest_nm]
    if not np.isfinite(come[1]):
        return None
    allowed = edges["weight"] == 1
    allowed[edges_to(1, arriving, tail)] = True
    return _forward(every, edges[allowed], spare_nm, guided[0][guided[0]["weight"] == 1])


def _forward(points: Array, edges: np.ndarray, spare_nm: float, own: np.ndarray) -> Waters:
    """Return the waters of the edges that gain ground, so that no way through them loops or doubles back."""
    tail, head, length_nm = edges["tail"], edges["head"], edges["length_nm"]
    to_go_nm = distances(head, tail, length_nm, len(points), 1)[0]
    finite = np.isfinite(to_go_nm[head])
    edges = edges[finite][to_go_nm[tail[finite]] - to_go_nm[head[finite]] > 0.15 * length_nm[finite]]
    come_nm = distances(edges["tail"], edges["head"], edges["length_nm"], len(points), 0)[0]
    longest_nm = 1.01 * (to_go_nm[0] + spare_nm)
    edges = edges[come_nm[edges["tail"]] + edges["length_nm"] + to_go_nm[edges["head"]] <= longest_nm]
    used, renumbered = np.unique(np.concatenate([edges["tail"], edges["head"]]), return_inverse=True)
    edges["tail"], edges["head"] = renumbered.reshape(2, -1)
    arriving = distances(edges["tail"], edges["head"], edges["length_nm"], len(used), 0)[1]
    return Waters(points[used], edges, to_go_nm[used], edges_to(1, arriving, edges["tail"]), own)
