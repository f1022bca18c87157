"""The network that port-to-port routes are found in. `tools/build_lanes.py` writes it."""

from dataclasses import dataclass
from functools import cache

import numpy as np
import shapely
from scipy.spatial import KDTree

from shiproute.base.files import resource_path
from shiproute.base.units import Array, BoolArray, IntArray
from shiproute.geo.globe import TENTHS_PER_DEG, arc_nm, lat_lon, points_nm
from shiproute.geo.land import certain_land, coastline, land_polygons
from shiproute.geo.outline import Outline
from shiproute.geo.route import LegGeometry, Waypoint
from shiproute.geo.sailings import Legs

WEIGHT_STEPS = 20
_JOIN_CHOICES = 48
# A way from an end of the route to the network is judged by its harm: its miles ashore, more where the
# land is beyond doubt, and more again where it leaves the water for a spit or an island.
_CERTAIN_LAND_HARM = 2.0
_SECOND_SHORE_HARM_NM = 5.0
_HARM_MARGIN_NM = 1.0
_AFLOAT_WEIGHT, _HARM_WEIGHT = 1.6, 8.0


@dataclass(frozen=True)
class LaneNetwork:
    """Nodes as points in space, joined by great circles. A cost is a weighted length."""

    points: Array
    on_fairway: BoolArray
    edges: IntArray
    cost_nm: Array
    gate_edges: IntArray
    gate_keys: np.ndarray
    shoals: np.ndarray
    nodes: KDTree
    dangers: KDTree


@dataclass(frozen=True)
class Joins:
    """The ways from one position to nodes near it."""

    node: IntArray
    cost_nm: Array
    ashore_nm: Array


def danger_tree(shoals: np.ndarray, spacing_deg: float) -> KDTree:
    """Return points along every coast and shoal, for measuring the offing."""
    # In parts, because the whole coast at once would need several times the memory of the result.
    parts = np.array_split(np.concatenate([land_polygons("10m"), shoals]), 200)
    lon_lats = (shapely.get_coordinates(shapely.segmentize(part, spacing_deg)).T for part in parts)
    points = np.concatenate([points_nm(lat, lon) for lon, lat in lon_lats])
    return KDTree(points, leafsize=32, balanced_tree=False, compact_nodes=False)


@cache
def lane_network() -> LaneNetwork:
    """Return the bundled network."""
    with np.load(resource_path("lanes.npz")) as file:
        points = points_nm(*np.cumsum(file["position_steps"], axis=1) / TENTHS_PER_DEG)
        first = np.repeat(np.arange(len(points), dtype=np.int32), file["edges_per_node"])
        edges = np.column_stack([first, first + file["edge_steps"]])
        shoals = shapely.linestrings(file["shoal_lon_lat"], indices=file["shoal_index"])
        lengths_nm = [arc_nm(points[part[:, 0]], points[part[:, 1]]) for part in np.array_split(edges, 20)]
        cost_nm = np.concatenate(lengths_nm) * file["weights"] / WEIGHT_STEPS
        return LaneNetwork(
            points=points,
            on_fairway=file["on_fairway"],
            edges=edges,
            cost_nm=cost_nm,
            gate_edges=file["gate_edges"],
            gate_keys=file["gate_keys"],
            shoals=shoals,
            nodes=KDTree(points),
            dangers=danger_tree(shoals, 0.03),
        )


def joins(nodes: KDTree, lat: float, lon: float, closed: Outline | None = None) -> Joins:
    """Return the ways from a position to the nodes nearest to it, but for those that cross a closed line."""
    node = nodes.query(points_nm(lat, lon), k=_JOIN_CHOICES)[1]
    centre = Waypoint(lat, lon)
    tips = [Waypoint(y, x, geometry=LegGeometry.GREAT_CIRCLE) for y, x in zip(*lat_lon(nodes.data[node]), strict=True)]
    legs = Legs([point for tip in tips for point in (centre, tip)])
    outward = np.arange(0, 2 * len(node), 2)
    length_nm = legs.length_nm[outward]
    drawn, certain = coastline().stretches(legs, outward), certain_land().stretches(legs, outward)
    drawn_nm, certain_nm = (
        length_nm * np.bincount(land.leg // 2, land.end - land.start, len(node)) for land in (drawn, certain)
    )
    harm_nm = drawn_nm + _CERTAIN_LAND_HARM * certain_nm
    harm_nm[certain.leg[certain.start > 0] // 2] += _SECOND_SHORE_HARM_NM
    if closed is not None:
        harm_nm[closed.cuts(legs, outward)[0] // 2] = np.inf
    # Only the shortest ways to water count, or a port on an isthmus would open to both seas.
    kept = harm_nm < harm_nm.min() + _HARM_MARGIN_NM
    return Joins(node[kept], (_AFLOAT_WEIGHT * length_nm + _HARM_WEIGHT * harm_nm)[kept], certain_nm[kept])
