"""Repair searoute's lanes against the land, into resources/lanes.npz. Run it after the land and the ports.

    python -m tools.build_lanes

The lanes are laid over a mesh of all coastal waters, and whatever crosses land is cut out. Travel on or
beside a lane is cheapest, so a path follows the lanes and takes to the mesh round a headland or to a port.
"""

import numpy as np
import shapely
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import connected_components, dijkstra
from scipy.spatial import KDTree

from shiproute.base.files import resource_path
from shiproute.base.units import Array, BoolArray, IntArray
from shiproute.geo.globe import TENTHS_PER_DEG, along_arc, arc_nm, lat_lon, on_tenths_of_minutes, points_nm
from shiproute.geo.land import coastline, is_land
from shiproute.geo.lane_network import WEIGHT_STEPS, danger_tree, joins
from shiproute.geo.outline import Outline, count_within
from shiproute.geo.passages import PASSAGES, gates
from shiproute.geo.ports import all_ports
from tools.geography.sources import read_fairways, read_searoute, read_shoals
from tools.geography.water_mesh import coastal_nodes, edge_cuts, triangulation_edges, unique_edges

# What a mile counts as, against one on a lane in open water. All are judgements, not measurements.
BESIDE_LANE_WEIGHT = 1.05
OFF_LANE_WEIGHT = 1.3
FAIRWAY_WEIGHT = 1.3
ARCTIC_WEIGHT = 10.0
SOUTHERN_OCEAN_WEIGHT = 1.3
SHOAL_TOLL_NM = 500.0
LANE_WIDTH_NM = 8.0
WANTED_OFFING_NM = 10.0
LONGEST_EDGE_NM = 700.0
# Nodes with less sea room are kept only where a lane, a port or a wider water needs them.
KEPT_ROOM_NM = 2.0


def subdivided(line: Array, spacing_nm: float) -> tuple[Array, IntArray]:
    """Return points along a line of (lon, lat), and how many steps each lies past a vertex."""
    points = points_nm(line[:, 1], line[:, 0])
    pieces = np.maximum(1, np.ceil(arc_nm(points[:-1], points[1:]) / spacing_nm)).astype(int)
    leg, step = count_within(pieces)
    between = along_arc(points[leg], points[leg + 1], step / pieces[leg])
    return on_tenths_of_minutes(np.vstack([between, points[-1:]])), np.append(step, 0)


def lane_chains(dangers: KDTree) -> tuple[list[Array], KDTree]:
    """Return searoute's lanes as chains of points, close together near land, and all points along them."""
    chains, samples = [], []
    for feature in read_searoute("marnet_searoute.geojson"):
        for line in shapely.get_parts(shapely.geometry.shape(feature["geometry"])):
            points, step = subdivided(np.array(line.coords), 5.0)
            near_land = np.isfinite(dangers.query(points, distance_upper_bound=30)[0])
            chains.append(points[(step % 60 == 0) | (near_land & (step % 3 == 0))])
            samples.append(points)
    return chains, KDTree(np.vstack(samples), balanced_tree=False)


def numbered(parts: list[Array]) -> tuple[Array, list[IntArray]]:
    """Return the distinct points of all parts, with neighbours close in order, and each part as indices."""
    lat, lon = np.rint(np.array(lat_lon(np.vstack(parts))) * TENTHS_PER_DEG).astype(np.int64)
    lon[lon == 180 * TENTHS_PER_DEG] *= -1
    keys, index = np.unique(np.column_stack([lat // 1200, lon, lat]), axis=0, return_inverse=True)
    points = points_nm(keys[:, 2] / TENTHS_PER_DEG, keys[:, 1] / TENTHS_PER_DEG)
    return points, np.split(index, np.cumsum([len(part) for part in parts])[:-1])


def chain_edges(chains: list[IntArray]) -> IntArray:
    """Return the edges along chains of nodes."""
    return unique_edges(np.vstack([np.column_stack([chain[:-1], chain[1:]]) for chain in chains]))


def among(edges: IntArray, others: IntArray) -> BoolArray:
    """Return which edges are also in the other list."""
    return np.isin(edges[:, 0] << 32 | edges[:, 1], others[:, 0] << 32 | others[:, 1])


def water_edges(points: Array, lane_edges: IntArray) -> IntArray:
    """Return the edges, of the mesh and of the lanes, that touch no land."""
    is_afloat = ~is_land(*lat_lon(points))
    afloat = np.flatnonzero(is_afloat)
    nearest = KDTree(points[afloat]).query(points[afloat], k=5)[1]
    neighbours = np.column_stack([np.repeat(nearest[:, 0], 4), nearest[:, 1:].ravel()])
    mesh = afloat[np.vstack([triangulation_edges(points[afloat]), neighbours])]
    edges = unique_edges(np.vstack([mesh, lane_edges[is_afloat[lane_edges].all(axis=1)]]))
    edges = edges[arc_nm(*points[edges.T]) < LONGEST_EDGE_NM]
    return np.delete(edges, edge_cuts(coastline(), points, edges)[0], axis=0)


def water_weights(points: Array, edges: IntArray, on_lane: BoolArray, lanes: KDTree, dangers: KDTree) -> Array:
    """Return what a mile of each edge counts as."""
    start, end = points[edges.T]
    counts = np.clip(np.ceil(arc_nm(start, end) / 3), 2, 100).astype(int)
    edge, step = count_within(counts)
    samples = along_arc(start[edge], end[edge], (step + 0.5) / counts[edge])
    room_nm = np.minimum(dangers.query(samples, distance_upper_bound=WANTED_OFFING_NM)[0], WANTED_OFFING_NM)
    beside_lane = np.isfinite(lanes.query(samples, distance_upper_bound=LANE_WIDTH_NM)[0])
    weight = np.where(on_lane[edge], 1.0, np.where(beside_lane, BESIDE_LANE_WEIGHT, OFF_LANE_WEIGHT))
    # Narrow water that no lane uses is likely to be shallow too.
    weight += np.where(beside_lane, 1.5, 4.0) * (1 - room_nm / WANTED_OFFING_NM) ** 3
    weight += 4.0 * np.maximum(0, 1 - room_nm) ** 2
    lat, lon = lat_lon(samples)
    # The Gulf Stream keeps the sea open from Iceland to Murmansk.
    weight[(lat > 66) & ((lon < -28) | (lon > 45) | (lat > 74))] *= ARCTIC_WEIGHT
    weight[(lat < -48) & ((lon < -85) | (lon > -55))] *= SOUTHERN_OCEAN_WEIGHT
    return np.bincount(edge, weight) / counts


def needed_nodes(points: Array, edges: IntArray, cost_nm: Array, wanted: BoolArray, roots: BoolArray) -> BoolArray:
    """Return the wanted nodes and those at ports, with all nodes on their cheapest ways to the roots."""
    graph = csr_matrix((cost_nm, edges.T), shape=(len(points), len(points)))
    water = connected_components(graph, directed=False)[1]
    at_sea = water == np.bincount(water).argmax()
    sea_nodes, tree = np.flatnonzero(at_sea), KDTree(points[at_sea])
    reached_nm, previous, _ = dijkstra(
        graph, directed=False, indices=np.flatnonzero(roots & at_sea), return_predecessors=True, min_only=True
    )
    needed = wanted & at_sea
    for port in all_ports():
        ways = joins(tree, port.lat, port.lon)
        for cost in (ways.cost_nm, ways.cost_nm + reached_nm[sea_nodes[ways.node]]):
            needed[sea_nodes[ways.node[np.argmin(cost)]]] = True
    front = np.flatnonzero(needed)
    while len(front):
        front = previous[front]
        front = np.unique(front[(front >= 0) & ~needed[np.maximum(front, 0)]])
        needed[front] = True
    return needed


def write(points: Array, on_fairway: BoolArray, edges: IntArray, weights: Array, shoals: np.ndarray) -> None:
    """Write the network, with positions and edges as small steps that compress well."""
    tenths = np.rint(np.array(lat_lon(points)) * TENTHS_PER_DEG).astype(np.int32)
    gate_edges, gate = edge_cuts(gates(), points, edges)
    shoal_lon_lat, shoal_index = shapely.get_coordinates(shoals, return_index=True)
    path = resource_path("lanes.npz")
    np.savez_compressed(
        path,
        position_steps=np.diff(tenths, axis=1, prepend=0).astype(np.int32),
        on_fairway=on_fairway,
        edges_per_node=np.bincount(edges[:, 0], minlength=len(points)).astype(np.uint16),
        edge_steps=(edges[:, 1] - edges[:, 0]).astype(np.int32),
        weights=np.rint(np.minimum(weights * WEIGHT_STEPS, 2**16 - 1)).astype(np.uint16),
        gate_edges=gate_edges,
        gate_keys=np.array(list(PASSAGES))[gate],
        shoal_lon_lat=shoal_lon_lat,
        shoal_index=shoal_index,
    )
    print(f"{path.name}: {len(points)} nodes, {len(edges)} edges, {path.stat().st_size} bytes")


def main() -> None:
    shoals, fairways = read_shoals(), read_fairways()
    dangers = danger_tree(shoals, 0.008)
    lane_points, lanes = lane_chains(dangers)
    fairway_points = [subdivided(np.array(fairway.line.coords), 1.5)[0] for fairway in fairways]
    points, parts = numbered([coastal_nodes(dangers, shoals), *fairway_points, *lane_points])
    fairway_chains, lane_edges = parts[1 : len(fairways) + 1], chain_edges(parts[len(fairways) + 1 :])

    edges = unique_edges(np.vstack([water_edges(points, lane_edges), chain_edges(fairway_chains)]))
    length_nm = arc_nm(*points[edges.T])
    weights = water_weights(points, edges, among(edges, lane_edges), lanes, dangers)
    over_shoal = np.unique(edge_cuts(Outline(shoals), points, edges)[0])
    weights[over_shoal] += SHOAL_TOLL_NM / length_nm[over_shoal]
    on_fairway = np.isin(np.arange(len(points)), np.concatenate(fairway_chains))
    inner = np.flatnonzero(on_fairway[edges].all(axis=1))
    for fairway, chain in zip(fairways, fairway_chains, strict=True):
        own = inner[among(edges[inner], chain_edges([chain]))]
        weights[own] = FAIRWAY_WEIGHT
        # The toll falls on the middle, so that ports at either end are reached without it.
        middle = inner[among(edges[inner], chain_edges([chain[len(chain) // 2 - 1 :][:2]]))]
        weights[middle] += fairway.toll_nm / length_nm[middle]

    room_nm = dangers.query(points, distance_upper_bound=WANTED_OFFING_NM)[0]
    by_lane = np.isfinite(lanes.query(points, distance_upper_bound=LANE_WIDTH_NM / 2)[0])
    wanted = on_fairway | (room_nm > KEPT_ROOM_NM) | (by_lane & (room_nm > 0.25))
    kept = needed_nodes(points, edges, weights * length_nm, wanted, by_lane & np.isinf(room_nm))
    both = kept[edges].all(axis=1)
    write(points[kept], on_fairway[kept], (np.cumsum(kept) - 1)[edges[both]], weights[both], shoals)


if __name__ == "__main__":
    main()
