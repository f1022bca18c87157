"""A trade's year as weighted seas.

A round trip seldom fits the calendar, so over the years each voyage is sailed in every season alike. Twelve
sailings of each, centred on the months, stand for them all.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, datetime, timedelta

import numpy as np

from shiproute.base.errors import InputError, require_one_of, require_within
from shiproute.base.units import DAYS_PER_YEAR
from shiproute.base.wording import percent
from shiproute.geo.route import FIRST_YEAR, LAST_YEAR, Route
from shiproute.geo.track import Track, sail
from shiproute.ship.ship import Ship
from shiproute.ship.stress_model import ModelKind
from shiproute.voyage.speed_and_fuel import meet, sail_losing_speed
from shiproute.voyage.trade import MAX_IDLE_DAYS, MAX_LEGS, MAX_PORT_DAYS
from shiproute.waves.atlas import Atlas, bundled_atlas
from shiproute.waves.atlas_own import FittedAtlas
from shiproute.waves.encountered import EncounteredSea
from shiproute.waves.field import ClimateField

MONTH_DAYS = DAYS_PER_YEAR / 12
_UNDATED_YEAR = 2025
_NOTABLE_TREND = 0.002
# Steps of up to two hours: the climate changes over days, and the weather over six hours or more.
_MOST_STEPS_JOINED = 4
_FEWEST_STEPS = 60


@dataclass(frozen=True)
class Passage:
    """A route as a trade sails it, and the port stay after it. No `loading` means the ship's first."""

    route: Route
    port_days: float = 2.0
    loading: str | None = None
    model: ModelKind = ModelKind.SIMPLIFIED
    head_seas: bool = False
    speed_loss: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "model", require_one_of("model", self.model, ModelKind))
        require_within("port_days", self.port_days, 0, MAX_PORT_DAYS)


@dataclass(frozen=True, eq=False)
class Sailing:
    """One passage in one month, 1 to 12. A year holds `times_a_year * sea.step_h` hours of each step."""

    passage: int
    month: int
    loading: str
    model: ModelKind
    times_a_year: float
    track: Track = field(repr=False)
    sea: EncounteredSea = field(repr=False)


@dataclass(frozen=True, eq=False)
class TradeYear:
    """A mean year on a trade: twelve sailings of each passage, in the order of the passages."""

    name: str
    passages: tuple[Passage, ...] = field(repr=False)
    sailings: tuple[Sailing, ...] = field(repr=False)
    round_trip_days: float
    round_trips: float
    warnings: tuple[str, ...] = ()

    @property
    def days_at_sea(self) -> float:
        return sum(each.times_a_year * each.track.duration_h for each in self.sailings) / 24

    @property
    def distance_nm(self) -> float:
        return sum(each.times_a_year * each.track.distance_nm for each in self.sailings)


def trade_year(
    passages: Sequence[Passage], ship: Ship, *, name: str = "Trade", idle_days: float = 0, atlas: Atlas | None = None
) -> TradeYear:
    """Return what the ship meets in a year of these passages, in `atlas` or else the bundled wave climate."""
    if not passages:
        raise InputError("the trade has no voyages yet.")
    require_within("the number of voyages in a trade", len(passages), 1, MAX_LEGS)
    require_within("idle_days", idle_days, 0, MAX_IDLE_DAYS)
    atlas = atlas or bundled_atlas()
    climate_year = _climate_year(passages[0].route, ship)
    tracks = [_monthly_tracks(passage, ship, ClimateField(atlas), climate_year) for passage in passages]
    # With speed lost in waves, a round takes longer in winter, and fewer are sailed then.
    round_days = np.sum([[track.duration_h / 24 for track in each] for each in tracks], axis=0)
    rounds = (DAYS_PER_YEAR - idle_days) / 12 / (round_days + sum(passage.port_days for passage in passages))
    sailings: list[Sailing] = []
    warnings = _trend_warnings(atlas, [monthly[0] for monthly in tracks], climate_year)
    for index, (passage, monthly) in enumerate(zip(passages, tracks, strict=True)):
        loading = ship.loading(passage.loading).name
        warnings += atlas.warnings(monthly[0].lat, monthly[0].lon)
        for month, (track, times) in enumerate(zip(monthly, rounds, strict=True), start=1):
            sea = meet(track, ClimateField(atlas), passage.head_seas)
            sailings.append(Sailing(index, month, loading, passage.model, float(times), track, sea))
    round_trips = float(rounds.sum())
    round_trip_days = (DAYS_PER_YEAR - idle_days) / round_trips
    return TradeYear(
        name, tuple(passages), tuple(sailings), round_trip_days, round_trips, tuple(dict.fromkeys(warnings))
    )


def _climate_year(first: Route, ship: Ship) -> int:
    """Return the middle of a design life that starts with this route. Only an atlas with a trend tells years apart."""
    start = first.departure.year if first.departure else _UNDATED_YEAR
    return min(max(start + int(ship.design_life_years / 2), FIRST_YEAR), LAST_YEAR - 1)


def _trend_warnings(atlas: Atlas, tracks: Sequence[Track], year: int) -> list[str]:
    if not isinstance(atlas, FittedAtlas):
        return []
    lat, lon = (np.concatenate([getattr(track, name) for track in tracks]) for name in ("lat", "lon"))
    then, middle = (atlas.median_hs_m(lat, lon, DAYS_PER_YEAR / 2, each) for each in (year, None))
    if abs(change := float(then.sum() / middle.sum()) - 1) < _NOTABLE_TREND:
        return []
    first, last = atlas.own.years
    when = f"{year}, the middle of a design life from the first voyage's date"
    if not first <= year + 0.5 <= last:
        when = f"the {'end' if year + 0.5 > last else 'start'} of its data, where the trend stops"
    return [
        f'The atlas "{atlas.name}" has a trend. Every year has the climate of {when}. Hs is then '
        f"{percent(abs(change), 2)} {'higher' if change > 0 else 'lower'} than in the middle of the data."
    ]


def _monthly_tracks(passage: Passage, ship: Ship, waves: ClimateField, year: int) -> list[Track]:
    route, new_year = passage.route, datetime(year, 1, 1, tzinfo=UTC)
    try:
        planned = _coarsened(sail(route, new_year, ship.service_speed_kn))
        days = ((np.arange(12) + 0.5) * MONTH_DAYS - planned.duration_h / 48) % DAYS_PER_YEAR
        departures = [new_year + timedelta(days=float(day)) for day in days]
        if not passage.speed_loss:
            return [replace(planned, departure=departure) for departure in departures]
        return [
            _coarsened(sail_losing_speed(route, departure, ship, passage.loading, waves, passage.head_seas))
            for departure in departures
        ]
    except InputError as error:
        raise InputError(f'"{route.name}": {error}') from error


def _coarsened(track: Track) -> Track:
    """Return the track with neighbouring steps joined, each run standing where its middle step does."""
    count = len(track.step_h)
    starts = np.arange(0, count, min(max(count // _FEWEST_STEPS, 1), _MOST_STEPS_JOINED))
    # A run of four has two middle steps. Taking them in turn leaves no bias.
    middle = (starts + np.append(starts[1:], count) - 1 + np.arange(len(starts)) % 2) // 2
    step_h = np.add.reduceat(track.step_h, starts)
    at_middle = {
        name: getattr(track, name)[middle] for name in ("lat", "lon", "course_deg", "speed_kn", "run_nm", "leg")
    }
    return replace(track, time_h=np.cumsum(step_h) - step_h / 2, step_h=step_h, **at_middle)
