"""One route's damage against its departure time, and against its speed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import cached_property
from typing import Any

import numpy as np

from shiproute.base.errors import InputError, require_within
from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.geo.route import MAX_SPEED_KN, Route, checked_utc
from shiproute.geo.track import Track, sail
from shiproute.ship.detail_model import model_detail
from shiproute.ship.ship import Ship
from shiproute.ship.stress_model import ModelKind
from shiproute.voyage.assessment import assess, assess_details
from shiproute.voyage.cautions import land_warnings
from shiproute.voyage.results import Spread, VoyageResult
from shiproute.voyage.speed_and_fuel import meet, sail_losing_speed, voyage_fuel
from shiproute.voyage.step_tables import SeaGrid
from shiproute.waves.atlas import bundled_atlas
from shiproute.waves.field import ClimateField, WaveField

MAX_POINTS = 2000
SPEED_NOT_JUDGED = (
    "The stress of this detail is not known by speed, so the model cannot judge speed: it would wrongly favour "
    "going faster, even in head seas. No damage is shown. RAOs or a C table at two speeds or more would allow it."
)
_USUAL_HOURS = (1, 2, 3, 6, 12, 24, 48, 168, 720)
_MOST_HOURLY_POINTS = 60
_SLOWEST_SHARE, _FASTEST_SHARE = 0.55, 1.1


@dataclass(frozen=True)
class SweepPoint:
    """`damage` has the points of a lognormal law. It is None at a speed that the model cannot judge.

    `file_share` is how far the sea rests on wave files and not on the climate; None if there are none.
    """

    departure: datetime
    speed_kn: float
    duration_h: float
    damage: Spread | None
    fuel_t: float | None
    meets_ice: bool
    file_share: float | None = None


@dataclass(frozen=True, eq=False)
class Sweep:
    """`planned` is the voyage as it stands. `by_speed` tells which of the two was varied."""

    planned: VoyageResult = field(repr=False)
    detail: str
    by_speed: bool
    points: tuple[SweepPoint, ...]
    warnings: tuple[str, ...]

    @cached_property
    def gentlest(self) -> SweepPoint | None:
        """The point of least expected damage, clear of ice if any is."""
        judged = [point for point in self.points if point.damage]
        return min(judged, key=lambda point: (point.meets_ice, point.damage.mean if point.damage else 0), default=None)


def weekly_departures(start: datetime, step_weeks: float = 1) -> list[datetime]:
    """Return a year of departures, this one among them. The year starts on 1 January, so the seasons stay put."""
    require_within("the step in weeks", step_weeks, 0.1, 26)
    step = timedelta(weeks=step_weeks)
    first = start - step * ((start - start.replace(month=1, day=1, hour=0, minute=0, second=0, microsecond=0)) // step)
    return [time for index in range(int(53 / step_weeks) + 1) if (time := first + index * step).year == start.year]


def hourly_departures(first: datetime, last: datetime, step_h: float | None = None) -> list[datetime]:
    """Return departures from the first time to the last; by default at a round step that gives 60 or fewer."""
    span_h = max((last - first).total_seconds() / 3600, 24)
    if step_h is None:
        step_h = next((step for step in _USUAL_HOURS if span_h / step <= _MOST_HOURLY_POINTS), span_h / 60)
    require_within("the step in hours", step_h, span_h / MAX_POINTS, 100_000)
    return [first + timedelta(hours=float(hours)) for hours in np.arange(0, span_h + 1e-6, step_h)]


def usual_speeds_kn(route: Route, ship: Ship, step_kn: float | None = None) -> list[float]:
    """Return round speeds from slow steaming to a little over the service speed, and on to the route's own."""
    planned_kn = route.speed_kn or ship.service_speed_kn
    step_kn = (0.5 if ship.service_speed_kn < 25 else 1.0) if step_kn is None else step_kn
    require_within("the step in knots", step_kn, 0.1, 10)
    low = min(_SLOWEST_SHARE * ship.service_speed_kn, planned_kn)
    high = min(max(_FASTEST_SHARE * ship.service_speed_kn, planned_kn), MAX_SPEED_KN)
    return [round(step_kn * n, 6) for n in range(max(int(low / step_kn), 1), max(int(high / step_kn), 1) + 1)]


def sweep_departure(
    route: Route,
    ship: Ship,
    departures: Iterable[datetime] | None = None,
    *,
    detail: str | None = None,
    checkpoint: Checkpoint = no_checkpoint,
    **options: Any,
) -> Sweep:
    """Return the damage for each departure; by default, weekly through the year of the route's own.

    `options` are `assess`'s `head_seas`, `loading`, `model`, `speed_loss` and `waves`.
    """
    times = None if departures is None else [checked_utc(time) for time in departures]
    if route.departure is None and not times:
        raise InputError("the route has no departure time, and none was given.")
    route = route if route.departure else replace(route, departure=times[0] if times else None)
    sailor = _Sailor(route, ship, detail, **options)
    times = weekly_departures(sailor.planned.departure) if times is None else times
    points = sailor.points([replace(route, departure=time) for time in times], checkpoint)
    warnings = list(sailor.model.notes)
    if icy := sum(point.meets_ice for point in points):
        warnings.append(f"There may be sea ice on the route for {icy} of the {len(points)} departures.")
    return Sweep(sailor.planned, sailor.model.name, False, points, (*sailor.warnings, *warnings))


def sweep_speed(
    route: Route,
    ship: Ship,
    speeds_kn: Iterable[float] | None = None,
    *,
    detail: str | None = None,
    checkpoint: Checkpoint = no_checkpoint,
    **options: Any,
) -> Sweep:
    """Return time, fuel and damage at each speed. Damage is left out where the stress is not known by speed."""
    sailor = _Sailor(route, ship, detail, **options)
    speeds_kn, model = list(usual_speeds_kn(route, ship) if speeds_kn is None else speeds_kn), sailor.model
    found = sailor.points([route.at_speed(speed_kn) for speed_kn in speeds_kn], checkpoint, with_fuel=True)
    points = tuple(
        replace(point, speed_kn=speed_kn, damage=point.damage if model.can_compare_speeds(speed_kn, speed_kn) else None)
        for point, speed_kn in zip(found, speeds_kn, strict=True)
    )
    warnings = [*model.notes, *([" ".join(sailor.planned.fuel.notes)] if sailor.planned.fuel else [])]
    if not model.judges_speed:
        warnings.insert(0, SPEED_NOT_JUDGED)
    elif not all(point.damage for point in points):
        known = model.c_factors.speed_kn
        warnings.insert(0, f"The stress is known from {known[0]:.3g} to {known[-1]:.3g} kn. No damage is shown beyond.")
    return Sweep(sailor.planned, model.name, True, points, (*sailor.warnings, *warnings))


class _Sailor:
    """Sails variants of one voyage for one detail, without the checks that they all share."""

    def __init__(
        self,
        route: Route,
        ship: Ship,
        detail: str | None,
        *,
        head_seas: bool = False,
        loading: str | None = None,
        model: str = ModelKind.SIMPLIFIED,
        speed_loss: bool = False,
        waves: WaveField | None = None,
    ) -> None:
        self._waves = waves or ClimateField(bundled_atlas())
        self.planned = assess(
            route,
            ship,
            head_seas=head_seas,
            loading=loading,
            model=model,
            speed_loss=speed_loss,
            waves=self._waves,
            paths=0,
        )
        worst = max(self.planned.details, key=lambda each: each.damage.mean)
        self.model = model_detail(ship, detail or worst.name, loading, model)
        planned = self.planned
        of_waves = () if waves is None else waves.warnings(planned.track, planned.sea)
        self.warnings = (*land_warnings(planned.land_crossings), *of_waves)

    def points(
        self, routes: Sequence[Route], checkpoint: Checkpoint, with_fuel: bool = False
    ) -> tuple[SweepPoint, ...]:
        require_within("the number of points", len(routes), 1, MAX_POINTS + 1)
        planned, points = self.planned, []
        for index, route in enumerate(routes):
            checkpoint(index / len(routes))
            track = self._track(route)
            sea = meet(track, self._waves, planned.head_seas)
            damage = assess_details(SeaGrid.of(sea), [self.model], paths=0)[0].damage
            fuel = (
                voyage_fuel(route, planned.ship, planned.loading, track, sea, planned.speed_loss) if with_fuel else None
            )
            speed_kn = track.time_share(track.speed_kn)
            points.append(
                SweepPoint(
                    track.departure,
                    speed_kn,
                    track.duration_h,
                    damage,
                    fuel.fuel_t if fuel else None,
                    bool(sea.ice.any()),
                    None if sea.file_weight is None else track.time_share(sea.file_weight),
                )
            )
        return tuple(points)

    def _track(self, route: Route) -> Track:
        planned = self.planned
        assert route.departure
        if planned.speed_loss:
            return sail_losing_speed(
                route, route.departure, planned.ship, planned.loading, self._waves, planned.head_seas
            )
        if (route.waypoints, route.speed_kn) == (planned.route.waypoints, planned.route.speed_kn):
            return replace(planned.track, departure=route.departure)
        return sail(route, route.departure, planned.ship.service_speed_kn)
