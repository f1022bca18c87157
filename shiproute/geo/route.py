"""A route: waypoints, and how each is reached."""

import math
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from enum import StrEnum

from shiproute.base.errors import InputError, require_one_of, require_within

MAX_WAYPOINTS = 20_000
MIN_SPEED_KN = 0.1
MAX_SPEED_KN = 60.0
MAX_STAY_H = 10_000
FIRST_YEAR, LAST_YEAR = 1900, 2200


class LegGeometry(StrEnum):
    """The line that a leg follows."""

    GREAT_CIRCLE = "great_circle"
    RHUMB_LINE = "rhumb_line"


def checked_speed_kn(speed_kn: float) -> float:
    """Return the speed, refusing one that no ship makes."""
    if not MIN_SPEED_KN <= speed_kn <= MAX_SPEED_KN:
        raise InputError(f"speed {speed_kn:g} kn is outside {MIN_SPEED_KN:g} to {MAX_SPEED_KN:g} kn.")
    return float(speed_kn)


def checked_utc(time: datetime) -> datetime:
    """Return the time in UTC; one without a zone is UTC already."""
    if not FIRST_YEAR <= time.year <= LAST_YEAR:
        raise InputError(f"the year {time.year} is outside {FIRST_YEAR} to {LAST_YEAR}.")
    return time.replace(tzinfo=UTC) if time.tzinfo is None else time.astimezone(UTC)


@dataclass(frozen=True)
class Waypoint:
    """A position on WGS 84, in degrees. `geometry` and `speed_kn` describe the leg that arrives here.

    A search for a better route passes through every waypoint that is `pinned`. The ship lies
    `stay_h` hours here before the next leg, and takes no damage meanwhile.
    """

    lat: float
    lon: float
    name: str = ""
    geometry: LegGeometry = LegGeometry.RHUMB_LINE
    speed_kn: float | None = None
    pinned: bool = False
    stay_h: float = 0.0

    def __post_init__(self) -> None:
        if not (math.isfinite(self.lat) and math.isfinite(self.lon)):
            raise InputError(f"position {self.lat}, {self.lon} is not a pair of numbers.")
        if abs(self.lat) > 90:
            raise InputError(f"latitude {self.lat:g} is beyond 90°.")
        if abs(self.lon) > 360:
            raise InputError(f"longitude {self.lon:g} is beyond 360°.")
        require_within("the stay in hours", self.stay_h, 0, MAX_STAY_H)
        lon = float(self.lon)
        if not -180 <= lon < 180:
            lon -= math.copysign(360.0, lon)
        object.__setattr__(self, "lat", float(self.lat))
        object.__setattr__(self, "lon", lon)
        object.__setattr__(self, "geometry", require_one_of("geometry", self.geometry, LegGeometry))
        if self.speed_kn is not None:
            object.__setattr__(self, "speed_kn", checked_speed_kn(self.speed_kn))


@dataclass(frozen=True)
class Route:
    """Waypoints in sailing order, with the planned departure and the speed of legs that have none.

    A route that is still being drawn may have fewer than two waypoints.
    """

    name: str
    waypoints: tuple[Waypoint, ...]
    speed_kn: float | None = None
    departure: datetime | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "waypoints", tuple(self.waypoints))
        if len(self.waypoints) > MAX_WAYPOINTS:
            raise InputError(f"the route has more than the limit of {MAX_WAYPOINTS:,} waypoints.")
        if self.speed_kn is not None:
            object.__setattr__(self, "speed_kn", checked_speed_kn(self.speed_kn))
        if self.departure is not None:
            object.__setattr__(self, "departure", checked_utc(self.departure))

    def reversed(self) -> "Route":
        """Return the same legs sailed the other way, each keeping its geometry and speed."""
        backwards = self.waypoints[::-1]
        leg_holders = backwards[-1:] + backwards[:-1]
        waypoints = tuple(
            replace(point, geometry=holder.geometry, speed_kn=holder.speed_kn)
            for point, holder in zip(backwards, leg_holders, strict=True)
        )
        return replace(self, waypoints=waypoints)

    def at_speed(self, speed_kn: float) -> "Route":
        """Return the route with every leg at one speed."""
        waypoints = tuple(replace(point, speed_kn=None) for point in self.waypoints)
        return replace(self, waypoints=waypoints, speed_kn=speed_kn)

    def with_speeds_on_legs(self) -> "Route":
        """Return the route with its speed written on each leg that has none, to join it to another."""
        waypoints = tuple(replace(point, speed_kn=point.speed_kn or self.speed_kn) for point in self.waypoints)
        return replace(self, waypoints=waypoints)
