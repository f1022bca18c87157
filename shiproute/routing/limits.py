"""What the search for a route must respect."""

from dataclasses import dataclass
from datetime import datetime

from shiproute.base.errors import InputError, require_within
from shiproute.geo.passages import PASSAGES
from shiproute.geo.route import MAX_SPEED_KN, MIN_SPEED_KN, Waypoint, checked_utc

DEFAULT_LAND_MARGIN_NM = 12.0
DEFAULT_NORTH_DEG, DEFAULT_SOUTH_DEG = 55.0, -50.0
MAX_LAND_MARGIN_NM = 200.0
MAX_LATITUDE_DEG = 85.0
MAX_DELAY_PERCENT = 100.0
MAX_AREAS, MAX_CORNERS = 100, 1000
CANALS = ("suez", "panama", "kiel", "corinth")


class NoRouteError(InputError):
    """No route meets the limits. `limit` names the field of `SearchLimits` that blocks, or is "land"."""

    def __init__(self, message: str, limit: str = "land") -> None:
        super().__init__(message)
        self.limit = limit


@dataclass(frozen=True)
class NoGoArea:
    """A polygon of (lat, lon) corners. Its sides are straight on a Mercator chart, and go the short way round."""

    corners: tuple[tuple[float, float], ...]
    name: str = ""

    def __post_init__(self) -> None:
        if len(self.corners) > MAX_CORNERS:
            raise InputError(f"a no-go area has more than the limit of {MAX_CORNERS:,} corners.")
        if any(len(corner) != 2 for corner in self.corners):
            raise InputError("each corner of a no-go area must be a latitude and a longitude.")
        corners = tuple((point.lat, point.lon) for point in (Waypoint(*corner) for corner in self.corners))
        if len(set(corners)) < 3:
            raise InputError("a no-go area needs at least three different corners.")
        object.__setattr__(self, "corners", corners)


@dataclass(frozen=True)
class SearchLimits:
    """What every offered route must respect. None means no limit, or the default that is stated here.

    `land_margin_nm`     The offing of every leg that the search draws. The route's own stretches closer in may be
                         kept; with a margin above the default, only where there is no other way.
    `closed_passages`    Keys of `PASSAGES`, such as "suez".
    `avoid_ice`          Keep out of waters with ice in that season, except where there is no other way.
    `max_latitude_deg`   North and south. By default 55°N and 50°S, or a degree beyond the route's own furthest.
    `max_hs_m`           On the median Hs at every step of the voyage.
    `max_stress_mpa`     On the likeliest highest stress of three hours in that median sea, still water included.
    `min_speed_kn`       By default 60 % of the planned speed.
    `max_speed_kn`       By default the planned speed or the service speed, whichever is greater.
    `max_delay_percent`  Of the duration of the route as planned.
    `arrive_by`          A latest arrival, which takes the place of the greatest delay.
    """

    land_margin_nm: float = DEFAULT_LAND_MARGIN_NM
    closed_passages: tuple[str, ...] = ()
    avoid_ice: bool = True
    max_latitude_deg: float | None = None
    no_go_areas: tuple[NoGoArea, ...] = ()
    max_hs_m: float | None = None
    max_stress_mpa: float | None = None
    min_speed_kn: float | None = None
    max_speed_kn: float | None = None
    max_delay_percent: float = 10.0
    arrive_by: datetime | None = None

    def __post_init__(self) -> None:
        for name, value, low, high in (
            ("the land margin in NM", self.land_margin_nm, 0, MAX_LAND_MARGIN_NM),
            ("the latitude limit", self.max_latitude_deg, 1, MAX_LATITUDE_DEG),
            ("the limit on Hs in metres", self.max_hs_m, 0.1, 30),
            ("the limit on stress in MPa", self.max_stress_mpa, 1, 5000),
            ("the least speed in knots", self.min_speed_kn, MIN_SPEED_KN, MAX_SPEED_KN),
            ("the greatest speed in knots", self.max_speed_kn, MIN_SPEED_KN, MAX_SPEED_KN),
            ("the greatest delay in per cent", self.max_delay_percent, 0, MAX_DELAY_PERCENT),
            ("the number of no-go areas", len(self.no_go_areas), 0, MAX_AREAS),
        ):
            if value is not None:
                require_within(name, value, low, high)
        if self.min_speed_kn and self.max_speed_kn and self.min_speed_kn > self.max_speed_kn:
            raise InputError(
                f"the least speed, {self.min_speed_kn:g} kn, is above the greatest, {self.max_speed_kn:g} kn."
            )
        closed = [self.closed_passages] if isinstance(self.closed_passages, str) else list(self.closed_passages)
        for key in closed:
            if key not in PASSAGES:
                raise InputError(f'"{str(key)[:40]}" is not a passage. Choose from {", ".join(PASSAGES)}.')
        object.__setattr__(self, "closed_passages", tuple(key for key in PASSAGES if key in closed))
        object.__setattr__(self, "no_go_areas", tuple(self.no_go_areas))
        object.__setattr__(self, "arrive_by", self.arrive_by and checked_utc(self.arrive_by))
