"""A first route from port to port along the sea lanes, for the user to edit. It knows no depths."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.base.units import Array, IntArray
from shiproute.geo.composite_sailing import with_parallels
from shiproute.geo.globe import arc_nm, lat_lon, points_nm
from shiproute.geo.land import certain_land
from shiproute.geo.lane_network import Joins, LaneNetwork, joins, lane_network
from shiproute.geo.outline import Outline
from shiproute.geo.passages import PASSAGES, gate_lines
from shiproute.geo.ports import Port
from shiproute.geo.route import LegGeometry, Route, Waypoint
from shiproute.geo.sailings import Legs
from shiproute.geo.thinning import Thinner

MAX_INLAND_NM = 30.0
# On a shorter leg a great circle saves nothing, and a navigator steers one course.
_GREAT_CIRCLE_FROM_NM = 100.0
_SAME_PLACE_NM = 0.05


def route_between(
    origin: Port | Waypoint,
    destination: Port | Waypoint,
    avoid: Collection[str] = (),
    checkpoint: Checkpoint | None = None,
) -> Route:
    """Return a route along the sea lanes that uses none of the PASSAGES whose keys are in `avoid`."""
    checkpoint = checkpoint or no_checkpoint
    avoided = _checked_keys(avoid)
    first, last = (Waypoint(end.lat, end.lon, end.name) for end in (origin, destination))
    start, end = points_nm(first.lat, first.lon), points_nm(last.lat, last.lon)
    if arc_nm(start, end) < _SAME_PLACE_NM:
        raise InputError(f"the route would begin and end at {_title(first)}. Choose two different places.")
    checkpoint(0.0)
    network = lane_network()
    checkpoint(0.2)
    closed = Outline(gate_lines(avoided)) if avoided else None
    nodes = _cheapest_path(network, _joins(network, first, closed), _joins(network, last, closed), avoided)
    if not len(nodes):
        without = f" without the {' or the '.join(PASSAGES[key] for key in avoided)}" if avoided else ""
        raise InputError(f"there is no way by sea from {_title(first)} to {_title(last)}{without}.")
    checkpoint(0.3)
    nodes = nodes[np.minimum(arc_nm(network.points[nodes], start), arc_nm(network.points[nodes], end)) > _SAME_PLACE_NM]
    lane = np.vstack([start, network.points[nodes], end])
    barriers = Outline(np.concatenate([network.shoals, gate_lines(avoided)]))
    points = Thinner(lane, network.dangers, barriers).thinned(
        lane, np.pad(network.on_fairway[nodes], 1), lambda share_done: checkpoint(0.3 + 0.7 * share_done)
    )
    waypoints = _waypoints(first, points[1:-1], last, barriers)
    route = Route(f"{_title(first)} to {_title(last)}", with_parallels(waypoints, network.dangers))
    checkpoint(1.0)
    return route


def _checked_keys(avoid: Collection[str]) -> list[str]:
    keys = [avoid] if isinstance(avoid, str) else list(avoid)
    for key in keys:
        if key not in PASSAGES:
            raise InputError(f'"{key}" is not a passage that can be avoided. Choose from {", ".join(PASSAGES)}.')
    return [key for key in PASSAGES if key in keys]


def _title(point: Waypoint) -> str:
    north_south, east_west = "S" if point.lat < 0 else "N", "W" if point.lon < 0 else "E"
    return point.name or f"{abs(point.lat):.1f}°{north_south} {abs(point.lon):.1f}°{east_west}"


def _joins(network: LaneNetwork, end: Waypoint, closed: Outline | None) -> Joins:
    found = joins(network.nodes, end.lat, end.lon, closed)
    if len(found.node) and found.ashore_nm.min() > MAX_INLAND_NM:
        raise InputError(f"{_title(end)} is more than {MAX_INLAND_NM:g} NM over land from any known waterway.")
    return found


def _graph(network: LaneNetwork, leaving: Joins, avoided: list[str]) -> csr_matrix:
    is_open = np.ones(len(network.edges), bool)
    is_open[network.gate_edges[np.isin(network.gate_keys, avoided)]] = False
    # The origin is one more node. The destination is none, so no path can pass through it.
    origin = len(network.points)
    tails = np.concatenate([network.edges[is_open, 0], np.full(len(leaving.node), origin)], dtype=np.int32)
    heads = np.concatenate([network.edges[is_open, 1], leaving.node], dtype=np.int32)
    cost_nm = np.concatenate([network.cost_nm[is_open], leaving.cost_nm + 1e-9])
    return csr_matrix((cost_nm, (tails, heads)), shape=(origin + 1, origin + 1))


def _cheapest_path(network: LaneNetwork, leaving: Joins, arriving: Joins, avoided: list[str]) -> IntArray:
    """Return the nodes in sailing order, or none where there is no way."""
    graph, origin = _graph(network, leaving, avoided), len(network.points)
    reached_nm, previous = dijkstra(graph, directed=False, indices=origin, return_predecessors=True)
    total_nm = reached_nm[arriving.node] + arriving.cost_nm
    path = []
    if np.isfinite(total_nm).any():
        node = arriving.node[np.argmin(total_nm)]
        while node != origin:
            path.append(node)
            node = previous[node]
    return np.array(path[::-1], int)


def _waypoints(first: Waypoint, between: Array, last: Waypoint, barriers: Outline) -> tuple[Waypoint, ...]:
    """Return the waypoints, with rhumb lines for the short legs that stay clear as such."""
    inner = [Waypoint(round(lat, 6), round(lon, 6)) for lat, lon in np.column_stack(lat_lon(between)).tolist()]
    waypoints = [first, *inner, last]
    rhumb_lines = Legs(waypoints)
    great_circle = rhumb_lines.length_nm >= _GREAT_CIRCLE_FROM_NM
    for outline in (certain_land(), barriers):
        # Under a few miles the two lines are the same, and the leg from a berth always cuts the shore.
        great_circle[outline.cuts(rhumb_lines, np.flatnonzero(~great_circle & (rhumb_lines.length_nm > 10)))[0]] = True
    for leg in np.flatnonzero(great_circle):
        waypoints[leg + 1] = replace(waypoints[leg + 1], geometry=LegGeometry.GREAT_CIRCLE)
    return tuple(waypoints)
