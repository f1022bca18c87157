"""The optimiser against its time limits, against a finer grid, and against Dijkstra's search in networkx."""

import argparse
import statistics
import time
from collections.abc import Callable
from datetime import UTC, datetime
from functools import partial
from itertools import pairwise
from typing import TypeVar

import networkx as nx
import numpy as np

from shiproute import Route, Ship, assess, find_port, load_ship, route_between
from shiproute.routing.candidates import Sweep, prepare_sweep
from shiproute.routing.limits import SearchLimits
from shiproute.routing.network import build_network
from shiproute.routing.problem import Problem
from shiproute.routing.sailing import CHANNELS, sail_leg
from shiproute.routing.search import optimise
from shiproute.routing.sections import fixed_points
from shiproute.ship.detail_model import model_detail
from shiproute.waves.atlas import bundled_atlas
from shiproute.waves.field import ClimateField

DEPARTURE = datetime(2027, 1, 15, tzinfo=UTC)
CROSSINGS = (("North Atlantic", "Le Havre", "New York", 3), ("North Pacific", "Los Angeles", "Yokohama", 6))
Answer = TypeVar("Answer")


def timed(run: Callable[[], Answer], rounds: int) -> tuple[Answer, float]:
    """Return the answer, and the median seconds of processor time."""
    seconds = []
    for _ in range(rounds):
        start = time.process_time()
        answer = run()
        seconds.append(time.process_time() - start)
    return answer, statistics.median(seconds)


def sweep_of(route: Route, ship: Ship) -> Sweep:
    baseline, waves = assess(route, ship, DEPARTURE, paths=0), ClimateField(bundled_atlas())
    problem = Problem(baseline, SearchLimits(), model_detail(ship), waves, "simplified", False)
    return prepare_sweep(problem, build_network(problem, fixed_points(route).indices, 1.0, lambda _: None))


def edge_costs(sweep: Sweep) -> np.ndarray:
    """Return each edge's hours and damage at its one speed, as shares of the voyage's."""
    network, here = sweep.network, np.empty(CHANNELS)
    costs = [
        sail_leg(sweep.tables, section, tuple(network.points[a]), tuple(network.points[b]), nm, start_h, kn, here)[:2]
        for (a, b, section, nm, kn), start_h in zip(
            network.edges[["tail", "head", "section", "length_nm", "fastest_kn"]].tolist(),
            sweep.earliest_h[network.edges["tail"]],
            strict=True,
        )
    ]
    return np.array(costs) / [sweep.earliest_h[-1], sweep.reference_damage]


def dijkstra_front(graph: nx.DiGraph, end: int, count: int) -> list[tuple[float, float]]:
    """Return the hours and damage of the best path at each of so many prices of time."""
    front = []
    for price in np.geomspace(0.3, 100, count).tolist():
        path = nx.dijkstra_path(graph, 0, end, lambda a, b, edge, price=price: edge["damage"] + price * edge["hours"])
        edges = [graph[a][b] for a, b in pairwise(path)]
        front.append((sum(edge["hours"] for edge in edges), sum(edge["damage"] for edge in edges)))
    return front


def against_networkx(route: Route, ship: Ship, rounds: int) -> None:
    """networkx is given the graph and the edges' costs ready made. The sweep works out its own as it goes."""
    sweep = sweep_of(route, ship)
    network, costs, graph = sweep.network, edge_costs(sweep), nx.DiGraph()
    for (tail, head), (hours, damage) in zip(network.edges[["tail", "head"]].tolist(), costs.tolist(), strict=True):
        graph.add_edge(tail, head, hours=hours, damage=damage)
    ways, ours_s = timed(sweep.ways, 3 * rounds)
    front, theirs_s = timed(partial(dijkstra_front, graph, len(network.points) - 1, len(ways)), rounds)
    ours = np.array([costs[way.edges].sum(axis=0) for way in ways])
    excess = [np.interp(hours, *ours.T) / damage - 1 for hours, damage in front if hours <= ours[-1, 0]]
    print(
        f"  {len(network.points):,} nodes, {len(network.edges):,} edges, {len(ways)} points: the sweep takes "
        f"{1000 * ours_s:.0f} ms and networkx {1000 * theirs_s:.0f} ms, {theirs_s / ours_s:.0f} times as long "
        f"(target 10).\n  At networkx's {len(set(front))} different points the sweep, which also pays for turns, has "
        f"{100 * np.mean(excess):+.1f} % damage on average, and {100 * max(excess):+.1f} % at worst."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--fineness", type=float, default=4, help="of the grid to compare with; 1 skips it")
    arguments = parser.parse_args()
    ship = load_ship("2800teu")
    for name, origin, destination, target_s in CROSSINGS:
        route = route_between(find_port(origin), find_port(destination))
        search = partial(optimise, route, ship, DEPARTURE)
        first_s = timed(search, 1)[1]
        front, seconds = timed(search, arguments.rounds)
        print(
            f"{name}, {origin} to {destination}: {len(front.options)} options in {seconds:.2f} s with their "
            f"assessment (target {target_s} s); the first call took {first_s:.2f} s."
        )
        gains = (
            f"{100 * each.saving:.1f} % for {100 * each.delay_h / front.baseline.duration_h:+.1f} %"
            for each in front.options
        )
        print(f"  Damage saved for time: {', '.join(gains)}.")
        with_speed_s = timed(partial(optimise, route, load_ship("4400teu"), DEPARTURE, model="spectral"), 2)[1]
        print(f"  Track and speed, spectral model: {with_speed_s:.2f} s.")
        if arguments.fineness > 1:
            fine = search(fineness=arguments.fineness)
            hours, damage = np.array([(each.duration_h, each.damage) for each in fine.options]).T
            excess = [each.damage / np.interp(each.duration_h, hours, damage) - 1 for each in front.options]
            print(
                f"  Against a grid {arguments.fineness:g} times finer: {100 * excess[-1]:+.2f} % damage at the best "
                f"option, {100 * max(excess):+.2f} % at worst (target 2 %)."
            )
        against_networkx(route, ship, arguments.rounds)


if __name__ == "__main__":
    main()
