"""Lay routes between random ports and on the main trades, and compare them with searoute's own.

python -m tools.measure_lanes [--pairs 400] [--seed 1]
"""

import argparse
import time
from dataclasses import dataclass

import numpy as np
import searoute

from shiproute.base.errors import InputError
from shiproute.geo.land_crossings import land_crossings
from shiproute.geo.lane_network import lane_network
from shiproute.geo.lanes import route_between
from shiproute.geo.ports import Port, all_ports, find_port
from shiproute.geo.sailings import Legs, distance_nm, wrap_longitude

TRADES = [
    ("Le Havre", "New York"),
    ("Rotterdam", "Singapore"),
    ("Shanghai", "Los Angeles"),
    ("Yokohama", "New York"),
    ("Hamburg", "Gdansk"),
    ("Santos", "Cape Town"),
    ("Istanbul", "Odessa"),
    ("Montreal", "Liverpool"),
    ("Sydney", "Valparaiso"),
]


@dataclass(frozen=True)
class Trial:
    """One laid route. `searoute_nm` is 0 where that package finds no way."""

    waypoints: int
    length_nm: float
    searoute_nm: float
    over_land_nm: float
    sharpest_turn_deg: float
    seconds: float


def trial(origin: Port, destination: Port) -> Trial:
    """Lay one route, and time it."""
    began = time.perf_counter()
    route = route_between(origin, destination)
    seconds = time.perf_counter() - began
    ends = [[port.lon, port.lat] for port in (origin, destination)]
    theirs = searoute.searoute(*ends, units="naut", append_orig_dest=True).properties["length"]
    over_land_nm = sum(crossing.length_nm for crossing in land_crossings(route))
    legs = Legs(route.waypoints)
    leg = np.arange(len(route.waypoints) - 2)
    turns_deg = wrap_longitude(legs.initial_course_deg[1:] - legs.at(leg, np.ones(len(leg)))[2])
    turn_deg = float(np.abs(turns_deg).max(initial=0))
    return Trial(len(route.waypoints), distance_nm(route), theirs, over_land_nm, turn_deg, seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure port-to-port routes.")
    parser.add_argument("--pairs", type=int, default=400)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    began = time.perf_counter()
    lane_network()
    print(f"network loaded in {time.perf_counter() - began:.2f} s")
    for origin, destination in TRADES:
        print(f"{origin} to {destination}: {trial(find_port(origin), find_port(destination))}")
    random, ports, trials = np.random.default_rng(options.seed), all_ports(), []
    for _ in range(options.pairs):
        ends = [ports[index] for index in random.choice(len(ports), 2, replace=False)]
        try:
            trials.append(result := trial(*ends))
        except InputError as error:
            print(error)
            continue
        if (
            result.over_land_nm
            or result.sharpest_turn_deg > 135
            or not 0.8 * result.searoute_nm < result.length_nm < 1.15 * result.searoute_nm
        ):
            print(f"{ends[0].label} to {ends[1].label}: {result}")
    print(f"clear of land: {sum(not result.over_land_nm for result in trials)} of {options.pairs}")
    figures: dict[str, list[float]] = {
        "waypoints": [result.waypoints for result in trials],
        "sharpest turn, degrees": [result.sharpest_turn_deg for result in trials],
        "seconds": [result.seconds for result in trials],
        "length / searoute's": [result.length_nm / result.searoute_nm for result in trials if result.searoute_nm],
    }
    for name, values in figures.items():
        print(f"{name}, 5 %, median, 95 %, most: {np.percentile(values, [5, 50, 95, 100]).round(3)}")


if __name__ == "__main__":
    main()
