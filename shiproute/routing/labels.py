"""The front on the network, in one sweep: each node keeps its least damage for every span of arrival times."""

from dataclasses import dataclass

import numpy as np

from shiproute.base.compiled import kernel
from shiproute.base.progress import Checkpoint
from shiproute.base.units import Array, IntArray
from shiproute.routing.network import Network
from shiproute.routing.obstacles import dot, plus, unit, vector
from shiproute.routing.sailing import CHANNELS, Tables, sail_leg
from shiproute.routing.waters import distances

SPANS = 32
# The speeds tried on an edge, as shares of the way from the greatest to the least.
_SLOWINGS = (0.0, 0.2, 0.55, 1.0)
_SPEEDS = len(_SLOWINGS)
# A turn of one radian costs this share of the voyage's damage. It grows as the square.
TURN_COST = 0.02
_NONE = 1e30
_EDGES_AT_ONCE = 20_000
_COST, _TIME, _EDGE, _SPAN, _SPEED = range(5)


@dataclass(frozen=True, eq=False)
class Way:
    """A path through the network, and the speed on each edge. `cost` is in units of the reference damage."""

    edges: IntArray
    speed_kn: Array
    duration_h: float
    cost: float


def passing_hours(network: Network) -> tuple[Array, Array, IntArray]:
    """Return the least hours from the start to each node and from it to the end, and each node's quickest edge."""
    tail, head, count = network.edges["tail"], network.edges["head"], len(network.points)
    hours = network.edges["length_nm"] / network.edges["fastest_kn"]
    earliest_h, arriving = distances(tail, head, hours, count, 0)
    return earliest_h, distances(head, tail, hours, count, count - 1)[0], arriving


def front_ways(
    network: Network,
    tables: Tables,
    earliest_h: Array,
    latest_h: Array,
    reference_damage: float,
    fresh_h: float,
    checkpoint: Checkpoint,
) -> list[Way]:
    """Return the ways that no other beats in both time and cost, the quickest first.

    An edge's damage, once worked out, serves for every start within `fresh_h`.
    """
    # The merits, which most tries get no further than, lie apart so that they stay in the processor's cache.
    merits, labels = np.full((len(network.points), SPANS), _NONE), np.empty((len(network.points), SPANS, 5))
    merits[0, 0], labels[0, 0] = 0, (0, 0, -1, 0, 0)
    edges = np.column_stack([network.edges[field] for field in ("tail", "head", "section")])
    figures = np.column_stack([network.edges[field] for field in ("length_nm", "slowest_kn", "fastest_kn")])
    given = tables, network.points, edges, figures
    for first in range(0, len(edges), _EDGES_AT_ONCE):
        checkpoint(first / len(edges))
        last = min(first + _EDGES_AT_ONCE, len(edges))
        _relax(*given, earliest_h, latest_h, reference_damage, fresh_h, first, last, merits, labels)
    ways: list[Way] = []
    for span in np.flatnonzero(merits[-1] < _NONE):
        cost, duration_h = labels[-1, span, :2]
        if not ways or cost < ways[-1].cost:
            way, speed_kn = _traced(edges, labels, span)
            ways.append(Way(way, speed_kn, duration_h, cost))
    return ways


@kernel
def _traced(edges: IntArray, labels: Array, span: int) -> tuple[IntArray, Array]:
    """The edges and speeds that lead to one of the end's labels."""
    way, speed_kn = np.empty(len(labels), np.int64), np.empty(len(labels))
    node, first = len(labels) - 1, len(labels)
    while node > 0:
        first -= 1
        way[first], speed_kn[first] = labels[node, span, _EDGE], labels[node, span, _SPEED]
        node, span = edges[way[first], 0], int(labels[node, span, _SPAN])
    return way[first:], speed_kn[first:]


@kernel
def _relax(
    tables: Tables,
    points: Array,
    edges: IntArray,
    figures: Array,
    earliest_h: Array,
    latest_h: Array,
    reference_damage: float,
    fresh_h: float,
    first: int,
    last: int,
    merits: Array,
    labels: Array,
) -> None:
    here, live, turned = np.empty(CHANNELS), np.empty(SPANS, np.int64), np.empty((SPANS, 3))
    choices_kn, hours, costs = np.empty(_SPEEDS), np.empty(_SPEEDS), np.empty(_SPEEDS)
    spans_per_h = SPANS / (latest_h[-1] - earliest_h[-1]) * (1 - 1e-9)
    # Within a span, time has a price. Or else each choice would drift to the span's late end.
    price = 1 / latest_h[-1]
    node, count = -1, 0
    for edge in range(first, last):
        tail, head, section = edges[edge, 0], edges[edge, 1], edges[edge, 2]
        a, b = vector(points, tail), vector(points, head)
        length_nm, slowest_kn, fastest_kn = figures[edge, 0], figures[edge, 1], figures[edge, 2]
        speeds = _SPEEDS if slowest_kn < fastest_kn else 1
        if tail != node:
            node, count, least = tail, 0, _NONE
            for span in range(SPANS):
                cost = labels[tail, span, _COST] if merits[tail, span] < _NONE else _NONE
                # To be later and no better can pay only by slowing for weather to pass, never by wandering.
                if cost < (_NONE if speeds > 1 and fresh_h < _NONE else least):
                    least, live[count] = min(least, cost), span
                    before = int(labels[tail, span, _EDGE])
                    way_in = (0.0, 0.0, 0.0)
                    if before >= 0 and edges[before, 2] == section:
                        way_in = unit(plus(a, -1.0, vector(points, edges[before, 0])))
                    turned[count, 0], turned[count, 1], turned[count, 2] = way_in
                    count += 1
        course, worked_out_h, last_start_h = unit(plus(b, -1.0, a)), -_NONE, latest_h[head] - length_nm / fastest_kn
        for index in range(count):
            span = live[index]
            start_h, way_in = labels[tail, span, _TIME], vector(turned, index)
            if start_h > last_start_h:
                break
            if start_h - worked_out_h >= fresh_h:
                worked_out_h = start_h
                for choice in range(speeds):
                    speed_kn = choices_kn[choice] = fastest_kn - (fastest_kn - slowest_kn) * _SLOWINGS[choice]
                    leg_h, damage, penalty = sail_leg(tables, section, a, b, length_nm, start_h, speed_kn, here)
                    hours[choice], costs[choice] = leg_h, damage / reference_damage + penalty
            so_far = labels[tail, span, _COST] + 2 * TURN_COST * (dot(way_in, way_in) - dot(way_in, course))
            for choice in range(speeds):
                cost, time_h = so_far + costs[choice], start_h + hours[choice]
                into = max(int((time_h - earliest_h[head]) * spans_per_h), 0)
                if into >= SPANS:
                    break
                if cost + price * time_h < merits[head, into]:
                    merits[head, into] = cost + price * time_h
                    labels[head, into, _COST], labels[head, into, _TIME] = cost, time_h
                    labels[head, into, _EDGE], labels[head, into, _SPAN] = edge, span
                    labels[head, into, _SPEED] = choices_kn[choice]
