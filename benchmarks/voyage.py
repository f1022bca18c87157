"""The voyage model against a plain NumPy version of the same sums, and against its own length."""

import math
import statistics
import time
from collections.abc import Callable
from datetime import UTC, datetime

import numpy as np

from shiproute import LegGeometry, Route, Ship, Waypoint, assess, distance_nm, load_ship
from shiproute.ship.detail_model import DetailModel, model_detail
from shiproute.voyage.simulation import simulate_sums
from shiproute.voyage.step_tables import SeaGrid, damage_tables
from shiproute.waves.encountered import EncounteredSea
from shiproute.waves.paths import SeaPaths

DEPARTURE = datetime(2027, 1, 15, tzinfo=UTC)
PATHS = 10_000
ROUNDS = 31


def crossings(count: int, nudge_deg: float = 0.0) -> Route:
    """Return a route that crosses the North Atlantic so many times, at 120 hours a crossing."""
    ends = ((49.7 + nudge_deg, -6.5), (43.5, -57.0))
    points = tuple(Waypoint(*ends[i % 2], geometry=LegGeometry.GREAT_CIRCLE) for i in range(count + 1))
    return Route("", points, distance_nm(Route("", points)) / (120 * count))


def median_ms(*runs: Callable[[int], object], pause_s: float = 0.0) -> list[float]:
    """Time the runs turn about, so that a busy moment slows them all alike. Each is given the round."""
    times: list[list[float]] = [[] for _ in runs]
    for round_number in range(ROUNDS + 2):
        for run, taken in zip(runs, times, strict=True):
            time.sleep(pause_s)
            start = time.perf_counter()
            run(round_number)
            taken.append(1000 * (time.perf_counter() - start))
    return [statistics.median(taken[2:]) for taken in times]


def plain_numpy(sea: EncounteredSea, c_factor: float, seed: int) -> np.ndarray:
    """Return pseudo damages in head seas by dense factorisation, one matrix product and powers."""
    lag, c = sea.time_h[:, None] - sea.time_h, sea.correlation_time_h
    squares = c[:, None] ** 2 + c**2
    values, vectors = np.linalg.eigh(np.sqrt(2 * np.outer(c, c) / squares) * np.exp(-(lag**2) / squares))
    factor = vectors * np.sqrt(np.maximum(values, 0))
    scores = np.random.default_rng(seed).standard_normal((PATHS, len(c))) @ factor.T
    hs_m = np.exp(sea.ln_hs_mean + sea.ln_hs_std * scores)
    encounter = 2 * np.pi * sea.speed_kn * 1852 / 3600 / (9.81 * 4.9**2)
    rate = (hs_m**2.5 / 4.9 + encounter * hs_m**2) * c_factor**3 * 2**-1.5 * math.gamma(2.5)
    return rate @ (3600 * sea.step_h)


def shiproute_simulation(sea: EncounteredSea, detail: DetailModel, seed: int) -> np.ndarray:
    grid = SeaGrid.of(sea)
    paths = SeaPaths(sea.time_h, sea.correlation_time_h, PATHS, seed)
    return simulate_sums(grid, paths, damage_tables(grid, detail)[1], detail.sn_curve.m)


def main() -> None:
    ship: Ship = load_ship("2800teu")

    def voyage(count: int, paths: int) -> Callable[[int], object]:
        # A different route each round, as in a drag, so that no cache answers.
        routes = [crossings(count, 1e-3 * number) for number in range(ROUNDS + 2)]
        return lambda number: assess(routes[number], ship, DEPARTURE, paths=paths)

    for name, paths, target in (("Mean and std", 0, "under 10 ms, and "), ("With simulation", PATHS, "")):
        short, long = median_ms(voyage(1, paths), voyage(10, paths))
        print(
            f"{name}, two details: {short:.1f} ms for 120 h; {long:.0f} ms for 1,200 h, "
            f"{long / short:.1f} times as much (target {target}at most 12 times)"
        )

    sea, detail = assess(crossings(1), ship, DEPARTURE, head_seas=True, paths=0).sea, model_detail(ship)
    # The pause lets the threads of BLAS, which spin on after their work, go to sleep.
    baseline, ours = median_ms(
        lambda seed: plain_numpy(sea, 25.66, seed), lambda seed: shiproute_simulation(sea, detail, seed), pause_s=0.15
    )
    print(
        f"Damage of {PATHS:,} crossings: {ours:.1f} ms, plain NumPy {baseline:.0f} ms: "
        f"{baseline / ours:.1f} times faster (target 5)"
    )
    for name, samples in (
        ("shiproute", shiproute_simulation(sea, detail, 0)),
        ("NumPy", plain_numpy(sea, 25.66, 0)),
    ):
        print(f"  {name}: 5, 50 and 95 % points", *(f"{p:.3g}" for p in np.quantile(samples, [0.05, 0.5, 0.95])))


if __name__ == "__main__":
    main()
