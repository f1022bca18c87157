"""A mesh over coastal waters: nodes in mid-channel and at several offings, and the edges between them."""

import numpy as np
import shapely
from scipy.spatial import Delaunay, KDTree

from shiproute.base.units import Array, IntArray
from shiproute.geo.globe import along_arc, arc_nm, lat_lon, on_tenths_of_minutes, points_nm
from shiproute.geo.land import is_land, land_polygons
from shiproute.geo.outline import CHORD_NM, Outline, count_within

OFFINGS_NM = (3.0, 7.0, 14.0)
NARROWEST_NM = 0.08
WIDEST_NM = 50.0
SOUTH_DEG, NORTH_DEG = -66.0, 81.0


def triangulation_edges(points: Array) -> IntArray:
    """Return the Delaunay edges on a Mercator chart."""
    lat, lon = lat_lon(points)
    triangles = Delaunay(np.column_stack([np.radians(lon), np.arcsinh(np.tan(np.radians(lat)))])).simplices
    return unique_edges(triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2))


def unique_edges(edges: IntArray) -> IntArray:
    """Return each edge once, lower node first, in order, and none from a node to itself."""
    low, high = edges.min(axis=1).astype(np.int64), edges.max(axis=1)
    return np.column_stack(np.divmod(np.unique((low << 32 | high)[low != high]), 1 << 32))


def coastal_nodes(dangers: KDTree, shoals: np.ndarray) -> Array:
    """Return points afloat, spaced more widely the more sea room they have."""
    lon, lat = shapely.get_coordinates(shapely.segmentize(land_polygons("10m"), 0.04)).T
    coast = points_nm(lat, lon)[(lat > SOUTH_DEG) & (lat < NORTH_DEG)]
    # Half-way between facing shores lies the middle of a channel.
    edges = triangulation_edges(coast)
    candidates = [(coast[edges[:, 0]] + coast[edges[:, 1]]) / 2]
    # The land lies to the left of its outline.
    seaward = np.cross(np.roll(coast, -1, axis=0) - np.roll(coast, 1, axis=0), coast)
    seaward /= np.linalg.norm(seaward, axis=1, keepdims=True) + 1e-9
    candidates += [coast + offing_nm * seaward for offing_nm in OFFINGS_NM]
    for offing_nm in OFFINGS_NM:
        rings = shapely.segmentize(shapely.buffer(shoals, offing_nm / 60), 0.1)
        candidates.append(points_nm(*shapely.get_coordinates(rings).T[::-1]))
    points = on_tenths_of_minutes(np.vstack(candidates))
    points = points[~is_land(*lat_lon(points))]
    room_nm = dangers.query(points, distance_upper_bound=WIDEST_NM)[0]
    order = np.argsort(-room_nm, kind="stable")
    order = order[(room_nm[order] > NARROWEST_NM) & np.isfinite(room_nm[order])]
    points, level = points[order], np.maximum(0, np.floor(np.log2(room_nm[order] / 0.4)))
    cells = np.column_stack([level, np.floor(points / np.minimum(2**level, 24)[:, None])]).astype(np.int32)
    return points[np.unique(cells, axis=0, return_index=True)[1]]


def edge_cuts(outline: Outline, points: Array, edges: IntArray) -> tuple[IntArray, IntArray]:
    """Return the edge and the line at each crossing of an outline."""
    found = []
    for first in range(0, len(edges), 50_000):
        start, end = points[edges[first : first + 50_000].T]
        chords = np.ceil(arc_nm(start, end) / CHORD_NM).astype(int)
        edge, step = count_within(chords)
        ends = [lat_lon(along_arc(start[edge], end[edge], (step + side) / chords[edge])) for side in (0, 1)]
        chord, _, line = outline.chord_cuts(*ends[0], *ends[1])
        found.append((first + edge[chord], line))
    edge, line = (np.concatenate(column) for column in zip(*found, strict=True))
    return edge, line
