"""A year of weekly departures, against assessing each of them in turn."""

import statistics
import time
from collections.abc import Callable

from shiproute import assess, sweep_departure
from shiproute.project.example import example_project
from shiproute.voyage.sweeps import weekly_departures

ROUNDS = 7


def seconds(run: Callable[[], object]) -> float:
    start = time.perf_counter()
    run()
    return time.perf_counter() - start


def main() -> None:
    project = example_project()
    route, ship = project.voyage.route, project.ship
    assert route.departure
    times = weekly_departures(route.departure)
    runs = (lambda: sweep_departure(route, ship), lambda: [assess(route, ship, each, paths=0) for each in times])
    rounds = [[seconds(run) for run in runs] for _ in range(ROUNDS + 1)][1:]
    sweep_s, plain_s = (statistics.median(taken) for taken in zip(*rounds, strict=True))
    print(f"{len(times)} departures from Le Havre to New York: {sweep_s:.2f} s (target 0.5 s)")
    print(f"Assessed one by one: {plain_s:.2f} s, {plain_s / sweep_s:.1f} times as long")


if __name__ == "__main__":
    main()
