"""Each voyage's measured damage, placed in the distribution that the wave climate predicts for it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint, no_checkpoint, part_of
from shiproute.base.units import Array
from shiproute.base.wording import significant
from shiproute.fatigue.sn_curve import SNCurve
from shiproute.geo.route import Route
from shiproute.geo.track import MAX_DURATION_DAYS, Track, sail
from shiproute.monitoring.campaign import Campaign
from shiproute.monitoring.channel import ChannelResult
from shiproute.monitoring.comparison import loading_numbers, unknown_loading_warnings
from shiproute.monitoring.passages import Passage, passages_of
from shiproute.monitoring.sea_log import SeaLog
from shiproute.monitoring.voyage_damages import VoyageDamage, VoyageDamages
from shiproute.ship.detail_model import DetailModel, model_detail
from shiproute.ship.ship import Ship
from shiproute.ship.stress_model import ModelKind
from shiproute.voyage.assessment import assess_details
from shiproute.voyage.results import Spread
from shiproute.voyage.step_tables import SeaGrid
from shiproute.waves.atlas import Atlas, bundled_atlas
from shiproute.waves.encountered import sea_from_climate

DISAGREEMENT = 0.01
PATHS = 4000
_DATE_MARGIN = timedelta(days=2)


class Planned(NamedTuple):
    """A voyage that a row of a table of damage may belong to. Its route has a departure."""

    route: Route
    loading: str | None = None
    head_seas: bool = False


@dataclass(frozen=True, eq=False)
class PlacedVoyage:
    """`measured` and `predicted` are Miner sums. `percentile` is the chance of less damage than was measured."""

    name: str
    start: datetime
    end: datetime
    coverage: float
    measured: float
    predicted: Spread
    percentile: float
    lat: Array = field(repr=False)
    lon: Array = field(repr=False)
    samples: Array = field(repr=False)

    @property
    def disagrees(self) -> bool:
        """Whether the measurement lies below the 1 % point or above the 99 % point."""
        return not DISAGREEMENT <= self.percentile <= 1 - DISAGREEMENT


@dataclass(frozen=True, eq=False)
class Placement:
    """The voyages of one detail. A damage times 10^`log_a` is its pseudo damage, on a curve of one slope."""

    detail: str
    log_a: float
    voyages: tuple[PlacedVoyage, ...]
    warnings: tuple[str, ...]

    @property
    def damage_ratio(self) -> float:
        """All measured damage over all expected damage."""
        return sum(each.measured for each in self.voyages) / sum(each.predicted.mean for each in self.voyages)

    @property
    def headline(self) -> str:
        count, outside = len(self.voyages), sum(each.disagrees for each in self.voyages)
        inside = sum(each.predicted.p05 <= each.measured <= each.predicted.p95 for each in self.voyages)
        return (
            f"{inside} of {count} {'voyage lies' if count == 1 else 'voyages lie'} in the predicted 5 to 95 % band, "
            f"and {outside or 'none'} outside 1 to 99 %. The measured damage is {significant(self.damage_ratio)} times "
            "the expected."
        )


class _Job(NamedTuple):
    name: str
    track: Track
    model: DetailModel
    measured: float
    coverage: float = 1.0
    head_seas: bool = False


def place_voyages(
    campaign: Campaign,
    ship: Ship,
    detail: str | None = None,
    *,
    planned: Sequence[Planned] = (),
    channel: str | None = None,
    model: str = ModelKind.SIMPLIFIED,
    atlas: Atlas | None = None,
    seed: int = 0,
    checkpoint: Checkpoint = no_checkpoint,
) -> Placement:
    """Place the voyages of the log's track, and the rows of a table of damage that match a `planned` voyage.

    A row matches by its name, else by its date, else by its group.
    """
    own = model_detail(ship, detail, None, model)
    jobs: list[_Job] = []
    warnings = list(campaign.pairing_warnings(own.name, channel))
    if campaign.has_dates and campaign.log is not None:
        measured = campaign.channel(channel) if channel else campaign.channel_for(own.name)
        jobs += _from_log(measured, campaign.log, ship, own, warnings)
    if table := campaign.damages_for(own.name):
        jobs += _from_table(table, planned, ship, own, warnings)
    if not jobs:
        raise InputError(
            "no row of the table has the name or the date of a voyage of the project."
            if table
            else "no voyage is known. That needs a dated record with a log of positions, or a table of damage."
        )
    placed = (
        _place(job, atlas or bundled_atlas(), seed, part_of(checkpoint, index, len(jobs)))
        for index, job in enumerate(jobs)
    )
    return Placement(own.name, own.sn_curve.log_a, tuple(placed), tuple(dict.fromkeys([*warnings, *own.notes])))


def _place(job: _Job, atlas: Atlas, seed: int, checkpoint: Checkpoint) -> PlacedVoyage:
    track = job.track
    sea = sea_from_climate(track, atlas)
    grid = SeaGrid.of(sea.as_head_seas(track.course_deg) if job.head_seas else sea)
    (result,) = assess_details(grid, [job.model], PATHS, seed, checkpoint)
    assert result.damage_samples is not None
    return PlacedVoyage(
        name=job.name,
        start=track.departure,
        end=track.arrival,
        coverage=job.coverage,
        measured=job.measured,
        predicted=result.damage,
        percentile=float(np.mean(result.damage_samples <= job.measured)),
        lat=track.lat,
        lon=track.lon,
        samples=result.damage_samples,
    )


def _from_log(channel: ChannelResult, log: SeaLog, ship: Ship, own: DetailModel, warnings: list[str]) -> list[_Job]:
    damage, jobs = channel.ranges.damage(own.sn_curve), []
    loadings: list[str] = []
    for passage in passages_of(channel, log):
        states = passage.states
        known = np.isfinite(states.lat + states.lon + states.course_deg)
        if known.mean() < 0.5 or (passage.end - passage.start).days >= MAX_DURATION_DAYS:
            warnings.append(
                f'"{passage.name}" is left out: it lacks positions, or lasts over {MAX_DURATION_DAYS} days.'
            )
            continue
        loadings.append(Counter(states.loading).most_common(1)[0][0])
        numbers, _ = loading_numbers(ship, loadings[-1:])
        model = model_detail(ship, own.name, ship.loading_conditions[numbers[0]].name, own.kind)
        track = _sailed_track(channel, passage, known)
        coverage = min(1.0, float(track.step_h.sum()) / track.duration_h)
        jobs.append(_Job(passage.name, track, model, float(damage[passage.windows[known]].sum()), coverage))
    warnings += unknown_loading_warnings(ship, loading_numbers(ship, loadings)[1])
    if any(job.coverage < 0.95 for job in jobs):
        warnings.append("Where the record has gaps, the prediction covers the measured time alone.")
    return jobs


def _sailed_track(channel: ChannelResult, passage: Passage, known: np.ndarray) -> Track:
    states = passage.states
    step_h = channel.windows.duration_s[passage.windows[known]].astype(float) / 3600
    run_nm = np.cumsum(step_h * states.speed_kn[known])
    return Track(
        departure=passage.start,
        time_h=(states.time_s[known] - passage.start.timestamp()) / 3600,
        step_h=step_h,
        lat=states.lat[known],
        lon=states.lon[known],
        course_deg=states.course_deg[known],
        speed_kn=states.speed_kn[known],
        run_nm=run_nm,
        leg=np.zeros(len(step_h), np.intp),
        waypoint_time_h=np.array([0, (passage.end - passage.start) / timedelta(hours=1)]),
        distance_nm=float(run_nm[-1]),
    )


def _from_table(
    table: VoyageDamages, planned: Sequence[Planned], ship: Ship, own: DetailModel, warnings: list[str]
) -> list[_Job]:
    sailed = [
        (plan, sail(plan.route, plan.route.departure, ship.service_speed_kn))
        for plan in planned
        if plan.route.departure and len({(point.lat, point.lon) for point in plan.route.waypoints}) > 1
    ]
    jobs, curve = [], own.sn_curve
    for row in table.voyages:
        if not (match := _match(row, sailed)):
            continue
        plan, track = match
        if row.date and not _during(row.date, track):
            track = replace(track, departure=row.date - timedelta(hours=track.duration_h))
            warnings.append("A voyage planned for another time than its row's date is taken to end on that date.")
        model = model_detail(ship, own.name, plan.loading, own.kind)
        if row.damage is None and curve.m2 is not None:
            model = replace(model, sn_curve=SNCurve(curve.log_a, curve.m))
            warnings.append("Pseudo damage knows no second slope, so its prediction uses the first slope alone.")
        name = row.name or (f"{plan.route.name}, {row.date:%Y-%m-%d}" if row.date else plan.route.name)
        jobs.append(_Job(name, track, model, row.damage_for(curve.log_a), 1.0, plan.head_seas))
    if 0 < len(jobs) < len(table.voyages):
        warnings.append(
            f"{len(table.voyages) - len(jobs)} of {len(table.voyages)} rows are left out: no voyage of the project has "
            "their name, their date or the name of their group."
        )
    if curve.m != 3 and any(row.damage is None for row in table.voyages):
        warnings.append(f"The table's pseudo damage is taken to be for the detail's slope, m = {curve.m:g}.")
    warnings += table.warnings
    return jobs


def _during(date: datetime, track: Track) -> bool:
    return track.departure - _DATE_MARGIN <= date <= track.arrival + _DATE_MARGIN


def _match(row: VoyageDamage, sailed: list[tuple[Planned, Track]]) -> tuple[Planned, Track] | None:
    def named(name: str) -> list[tuple[Planned, Track]]:
        return [each for each in sailed if name and each[0].route.name.strip().casefold() == name.strip().casefold()]

    dated = [each for each in sailed if row.date and _during(row.date, each[1])]
    # Two voyages at that date, as when routes are compared, leave it open which was sailed.
    found = named(row.name) or (dated if len(dated) == 1 else named(row.group))
    return found[0] if found else None
