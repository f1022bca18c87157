"""A 25-year trade, against assessing each of its voyages in turn. Times are CPU times."""

import argparse
import statistics
import time
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from itertools import cycle

from shiproute import Ship, assess, load_ship
from shiproute.base.units import DAYS_PER_YEAR
from shiproute.project.document import Project
from shiproute.project.example import example_project
from shiproute.project.lifetime import compare_trades
from shiproute.project.trades import passages_of
from shiproute.voyage.trade import LifetimeStudy

YEARS = 25
START = datetime(2027, 1, 1, tzinfo=UTC)


def atlantic_trade(ship: Ship, model: str, nudge_kn: float) -> Project:
    """Return the example's round trip. Each nudge of the speed makes a new trade, so that no cache answers."""
    example = example_project()
    route = replace(example.voyage.route, speed_kn=ship.service_speed_kn + nudge_kn)
    ship = replace(ship, design_life_years=YEARS, details=ship.details[:1])
    voyage = replace(example.voyage, route=route, model=model)
    return Project(ship, (voyage,), study=LifetimeStudy(example.study.trades[:1]))


def voyage_by_voyage(project: Project, years: float) -> float:
    """Return the expected damage of sailing the schedule day by day."""
    departure, damage = START, 0.0
    for passage in cycle(passages_of(project, project.study.trades[0])):
        if departure >= START + timedelta(days=years * DAYS_PER_YEAR):
            break
        result = assess(passage.route, project.ship, departure, model=passage.model, paths=0)
        damage += result.details[0].damage.mean
        departure = result.arrival + timedelta(days=passage.port_days)
    return damage


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=9)
    parser.add_argument("--baseline-years", type=int, default=YEARS, help="fewer are scaled up to 25")
    options = parser.parse_args()
    for name, model in (("2800teu", "simplified"), ("4400teu", "spectral")):
        times_s = []
        for number in range(options.rounds + 1):
            project = atlantic_trade(load_ship(name), model, 1e-3 * number)
            start = time.process_time()
            comparison = compare_trades(project)
            times_s.append(time.process_time() - start)
        result, ours_s = comparison.trades[0].result, statistics.median(times_s[1:])
        assert result
        start, scale = time.process_time(), YEARS / options.baseline_years
        damage = scale * voyage_by_voyage(project, options.baseline_years)
        baseline_s = scale * (time.process_time() - start)
        print(
            f"{name}, {model}: {ours_s:.2f} s (target under 1 s; the first call {times_s[0]:.2f} s) for life, index, "
            f"budget, 20-year stress and diagrams.\n  Voyage by voyage, damage alone: {baseline_s:.1f} s, "
            f"{baseline_s / ours_s:.0f} times as long. Damage {result.design_life_damage:.3f} against {damage:.3f}."
        )


if __name__ == "__main__":
    main()
