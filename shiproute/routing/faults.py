"""Which limits an assessed route breaks. This, not the search's tables, decides what is offered."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from shiproute.base.units import BoolArray
from shiproute.base.wording import distance_text, significant
from shiproute.geo.passages import PASSAGES
from shiproute.geo.track import leg_speeds_kn
from shiproute.routing.guides import Guide
from shiproute.routing.limits import DEFAULT_LAND_MARGIN_NM
from shiproute.routing.network import Network
from shiproute.routing.no_go import area_title, enters
from shiproute.routing.obstacles import are_clear, coast_alone
from shiproute.routing.problem import SPEED_TOLERANCE_KN, Problem
from shiproute.routing.responses import likeliest_peak_mpa
from shiproute.voyage.results import VoyageResult
from shiproute.voyage.step_tables import SeaGrid


@dataclass(frozen=True)
class Fault:
    """`limit` is a field of `SearchLimits`, or "land". `excess` is the highest Hs or stress over its limit."""

    limit: str
    phrase: str
    excess: float = 1.0


@dataclass(frozen=True)
class Unavoidable:
    """The miles of the shortest way that lie in ice, in confined water, and there along the sea lanes."""

    ice_nm: float
    confined_nm: float
    lanes_nm: float

    @classmethod
    def of(cls, network: Network) -> "Unavoidable":
        edges = np.concatenate([section.waters.edges[section.waters.shortest] for section in network.sections])
        parts = (edges["ice"], edges["guide"] >= 0, edges["guide"] > 0)
        return cls(*(float(edges["length_nm"][part].sum()) for part in parts))


def highest_stress_mpa(problem: Problem, result: VoyageResult) -> float:
    """Return what `SearchLimits.max_stress_mpa` limits: the worst step's figure, averaged over its headings."""
    grid = replace(SeaGrid.of(result.sea), scores=np.zeros(1), hs_m=result.sea.hs_m()[:, None])
    peak_mpa = likeliest_peak_mpa(problem.detail, grid.hs_m[:, None], grid.response(problem.detail, slice(None)))
    return float(np.sum(peak_mpa[..., 0] * grid.probability(problem.detail), axis=1).max())


def faults_of(
    problem: Problem, unavoidable: Unavoidable, result: VoyageResult, drawn: BoolArray | None = None
) -> list[Fault]:
    """Return the limits that a route breaks. `drawn` marks the legs that the search drew, if it is the search's."""
    line = Guide.along(result.route.waypoints, is_own=drawn is None)
    return [
        *_land_faults(problem, unavoidable, result, line, drawn),
        *_area_faults(problem, line),
        *_sea_faults(problem, unavoidable, result),
    ]


def _land_faults(
    problem: Problem, unavoidable: Unavoidable, result: VoyageResult, line: Guide, drawn: BoolArray | None
) -> Iterator[Fault]:
    limits, waypoints = problem.limits, result.route.waypoints
    crossings = list(result.land_crossings)
    if drawn is not None:
        # From a point inland no route is clear. Its own warning says so.
        fixed = [True, *(point.pinned or point.stay_h > 0 for point in waypoints[1:-1]), True]
        crossings = [
            each
            for each in crossings
            if drawn[each.leg] or not (unavoidable.lanes_nm and (fixed[each.leg] or fixed[each.leg + 1]))
        ]
    if crossings:
        yield Fault("land", f"crosses land for {distance_text(sum(each.length_nm for each in crossings))}")
    close = ~are_clear(coast_alone(limits.land_margin_nm), line.points[:-1], line.points[1:])
    too_long = line.chord_nm[close].sum() > 1.05 * unavoidable.confined_nm + 1
    if (drawn is not None and np.any(close & drawn[line.leg])) or (
        too_long and drawn is None and limits.land_margin_nm > DEFAULT_LAND_MARGIN_NM
    ):
        yield Fault("land_margin_nm", f"comes within {limits.land_margin_nm:g} NM of land where it need not")
    if drawn is None:
        speed_kn = leg_speeds_kn(result.route, problem.ship.service_speed_kn)[line.leg]
        if speed_kn.max() > (limits.max_speed_kn or np.inf) + SPEED_TOLERANCE_KN:
            yield Fault("max_speed_kn", f"is faster than {limits.max_speed_kn:g} kn")
        if np.any(speed_kn[~close] < (limits.min_speed_kn or 0) - SPEED_TOLERANCE_KN):
            yield Fault("min_speed_kn", f"is slower than {limits.min_speed_kn:g} kn in open water")


def _area_faults(problem: Problem, line: Guide) -> Iterator[Fault]:
    limits = problem.limits
    for key in limits.closed_passages:
        if line.through([key]).any():
            yield Fault("closed_passages", f"goes through the {PASSAGES[key]}")
    for index, area in enumerate(limits.no_go_areas):
        if enters(area, line.lat, line.lon).any():
            yield Fault("no_go_areas", f"enters {area_title(limits.no_go_areas, index)}")
    if (furthest := np.abs(line.lat).max()) > (limits.max_latitude_deg or 90) + 1e-6:
        yield Fault("max_latitude_deg", f"reaches latitude {furthest:.1f}°")


def _sea_faults(problem: Problem, unavoidable: Unavoidable, result: VoyageResult) -> Iterator[Fault]:
    limits, track = problem.limits, result.track
    step_nm = track.step_h * track.speed_kn
    ice_nm = float(step_nm[result.sea.ice].sum())
    if limits.avoid_ice and ice_nm > (unavoidable.ice_nm and 1.05 * unavoidable.ice_nm + 2 * step_nm.max()):
        yield Fault("avoid_ice", f"may meet ice for {distance_text(ice_nm)}")
    if limits.max_hs_m and (hs_m := float(result.sea.hs_m().max())) > limits.max_hs_m:
        yield Fault("max_hs_m", f"meets an Hs of {significant(hs_m)} m", hs_m / limits.max_hs_m)
    if limits.max_stress_mpa and (stress_mpa := highest_stress_mpa(problem, result)) > limits.max_stress_mpa:
        phrase = f"meets a stress of {significant(stress_mpa)} MPa"
        yield Fault("max_stress_mpa", phrase, stress_mpa / limits.max_stress_mpa)
