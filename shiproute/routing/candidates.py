"""From the network to assessed routes: the sweep finds where they go, and each is polished and checked."""

from dataclasses import dataclass
from functools import cache
from operator import attrgetter

import numpy as np

from shiproute.base.progress import Checkpoint, no_checkpoint, part_of
from shiproute.base.units import Array
from shiproute.routing.draft_routes import route_of
from shiproute.routing.drafts import draft_of
from shiproute.routing.faults import Fault, Unavoidable, faults_of
from shiproute.routing.labels import Way, front_ways, passing_hours
from shiproute.routing.network import Network
from shiproute.routing.polish import Settled, estimate, finished, settled
from shiproute.routing.problem import Problem
from shiproute.routing.sailing import Tables
from shiproute.routing.sea_raster import build_tables
from shiproute.routing.waters import edges_to
from shiproute.voyage.results import VoyageResult
from shiproute.waves.field import ClimateField

# Of the time that there is to spare. The first hours buy the most.
_SHARES_OF_SPARE_TIME = (0.03, 0.1, 0.2, 0.35, 0.5, 0.75, 1.0)
# A way on the grid is about this much longer than the route that it becomes.
_GRID_STRETCH = 1.006
_LEAST_SPARE, _MOST_SPARE = 0.02, 1.2
_ATTEMPTS, _MENDABLE_DELAY, _MENDABLE_EXCESS = 4, 0.05, 1.2
_LAST_STARTS = 3
_MERIT = attrgetter("merit")
_NEVER_STALE_H = 1e30


@dataclass(frozen=True, eq=False)
class Candidate:
    result: VoyageResult
    faults: list[Fault]


@dataclass(frozen=True, eq=False)
class Sweep:
    """What the sweep of the network needs. Each node can be passed between its earliest and its latest hour."""

    network: Network
    tables: Tables
    earliest_h: Array
    latest_h: Array
    reference_damage: float
    fresh_h: float
    quickest: Way

    def ways(self, checkpoint: Checkpoint = no_checkpoint) -> list[Way]:
        hours = self.earliest_h, self.latest_h
        return front_ways(self.network, self.tables, *hours, self.reference_damage, self.fresh_h, checkpoint)


def prepare_sweep(problem: Problem, network: Network, checkpoint: Checkpoint = no_checkpoint) -> Sweep:
    baseline, stay_h = problem.baseline, network.waited_h[-1]
    earliest_h, to_go_h, arriving = passing_hours(network)
    edges = edges_to(len(network.points) - 1, arriving, network.edges["tail"])
    quickest = Way(edges, network.edges["fastest_kn"][edges], earliest_h[-1], np.inf)
    likely_h = earliest_h[-1]
    if baseline.speed_loss:
        likely_h = problem.assess(route_of(problem, draft_of(network, quickest))[0]).duration_h - stay_h
    spare = (problem.allowed_h - stay_h) / likely_h - 1
    if spare < 0:
        spare = problem.limits.max_delay_percent / 100
    latest_h = likely_h * (1 + np.clip(spare, _LEAST_SPARE, _MOST_SPARE)) * _GRID_STRETCH - to_go_h
    tables = build_tables(problem, network, earliest_h, np.maximum(latest_h, earliest_h), checkpoint)
    fresh_h = _NEVER_STALE_H if isinstance(problem.waves, ClimateField) else tables.step_h / 2
    reference = problem.damage(baseline) * likely_h / (baseline.duration_h - stay_h)
    return Sweep(network, tables, earliest_h, latest_h, max(reference, 1e-100), fresh_h, quickest)


def find_candidates(
    problem: Problem, network: Network, unavoidable: Unavoidable, checkpoint: Checkpoint
) -> list[Candidate]:
    """Return assessed routes from the quickest to the latest that is allowed. Some may break a limit."""
    sweep = prepare_sweep(problem, network, part_of(checkpoint, 0, 5))
    ways = sweep.ways(part_of(checkpoint, 1, 5)) or [sweep.quickest]
    drafts = cache(lambda way: draft_of(network, way))
    starts = [sweep.quickest, ways[0]] if problem.limits.max_hs_m or problem.limits.max_stress_mpa else [sweep.quickest]
    finisher, tables = _Finisher(problem, unavoidable, sweep.tables), sweep.tables
    quickest = min((settled(drafts(way), tables, None, ways[0].duration_h) for way in starts), key=_MERIT)
    first = finisher.finish(quickest, None)
    # Where a limit on the sea holds the quickest route back, the front still begins at the shortest time.
    stay_h = network.waited_h[-1]
    first_h = min(first.result.duration_h - stay_h, ways[0].duration_h)
    targets = _targets_h(problem, stay_h, first_h, ways[-1].duration_h, sweep.latest_h[-1] / _GRID_STRETCH)
    aims, rough = [finisher.aim_h(target_h) for target_h in targets], [quickest]
    # The grid cannot tell two ways apart that differ by a per cent or two. So each target also starts from what
    # its neighbours found, first the quicker one and then the slower.
    for number, aim_h in enumerate(aims):
        checkpoint(0.4 + 0.3 * number / len(aims))
        in_time = [way for way in ways if way.duration_h <= aim_h * _GRID_STRETCH] or ways[:1]
        rough.append(min((settled(each, tables, aim_h) for each in (drafts(in_time[-1]), rough[-1].draft)), key=_MERIT))
    found, slower = [], None
    for number in reversed(range(len(aims))):
        checkpoint(1 - 0.3 * (number + 1) / len(aims))
        if slower is None:
            # The last is the one that most will take. It starts from several ways, and the voyage model judges.
            tries = [rough[-1], *(settled(drafts(way), tables, aims[-1]) for way in ways[-_LAST_STARTS:])]
            tries = sorted({each.merit: each for each in tries}.values(), key=_MERIT)[:2]
            best = min(tries[0], settled(tries[0].draft, tables, aims[-1]), key=_MERIT)
            found += [finisher.finish(each, targets[-1]) for each in tries[1:]]
        else:
            best = min(rough[number + 1], settled(slower, tables, aims[number]), key=_MERIT)
        found.append(finisher.finish(best, targets[number]))
        slower = best.draft
    return [first, *reversed(found)]


def _targets_h(problem: Problem, stay_h: float, quickest_h: float, gentlest_h: float, furthest_h: float) -> list[float]:
    """Return the hours under way to aim for. They include the baseline's, and round shares of the delay allowed."""
    allowed_h, planned_h = problem.allowed_h - stay_h, problem.baseline.duration_h - stay_h
    last_h = min(allowed_h, furthest_h) if allowed_h > quickest_h else furthest_h
    # Past the gentlest way's time, more of it buys nothing.
    useful_h = last_h if gentlest_h > quickest_h + 0.6 * (last_h - quickest_h) else 1.01 * gentlest_h
    shares = np.array(_SHARES_OF_SPARE_TIME)
    if quickest_h * 0.999 < planned_h < quickest_h + 0.5 * (useful_h - quickest_h):
        gained_h = planned_h - quickest_h
        before = [quickest_h + gained_h / 3] if gained_h > 0.01 * planned_h else []
        targets = [*before, planned_h, *(planned_h + shares[1:] * (useful_h - planned_h))]
    else:
        targets = [planned_h, *(quickest_h + shares * (useful_h - quickest_h))]
    return sorted({round(each, 7) for each in (*targets, last_h) if quickest_h * 1.0002 < each <= last_h + 1e-9})


class _Finisher:
    """Polishes drafts until the voyage model agrees, and learns by how much the tables err."""

    def __init__(self, problem: Problem, unavoidable: Unavoidable, tables: Tables) -> None:
        self._problem, self._unavoidable, self._tables = problem, unavoidable, tables
        self._time_factor = 1.0

    def aim_h(self, target_h: float) -> float:
        return target_h / self._time_factor * (1 - 3e-5)

    def finish(self, rough: Settled, target_h: float | None) -> Candidate:
        tables, excess = self._tables, np.inf
        aim_h = target_h and self.aim_h(target_h)
        for _ in range(_ATTEMPTS):
            draft = finished(rough, tables, aim_h)
            route, drawn = route_of(self._problem, draft)
            result = self._problem.assess(route)
            candidate = Candidate(result, faults_of(self._problem, self._unavoidable, result, drawn))
            estimated_h, sailed_h = estimate(draft, tables)[0], result.duration_h - draft.network.waited_h[-1]
            late = target_h is not None and target_h < sailed_h < (1 + _MENDABLE_DELAY) * target_h
            if tables.loses_speed or self._problem.holds_varying_speed or late:
                self._time_factor = sailed_h / estimated_h
            before, excess = excess, max((fault.excess for fault in candidate.faults), default=1.0)
            if 1 < excess < min(before, _MENDABLE_EXCESS):
                tighter = 1.01 * excess
                tables = tables._replace(
                    max_hs_m=tables.max_hs_m / tighter, max_stress_mpa=tables.max_stress_mpa / tighter
                )
            elif not late:
                break
            aim_h = target_h and self.aim_h(target_h) * (1 - 3e-4 * late)
            rough = settled(rough.draft, tables, aim_h, rough.terms.target_h)
        return candidate
