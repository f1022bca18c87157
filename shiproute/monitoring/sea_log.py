"""A log of sea states and operation: hourly from a hindcast or a wave radar, or a noon report a day."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from datetime import UTC, datetime, timedelta
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from shiproute.base.errors import InputError, require_one_of
from shiproute.base.units import METRES_PER_NM, Array, BoolArray, IntArray
from shiproute.geo.sailings import WGS84, wrap_longitude
from shiproute.waves.directions import relative_heading_deg
from shiproute.waves.period_kinds import PeriodKind, convert_period_s

__all__ = ["LABEL_COLUMNS", "LIMITS", "NUMBER_COLUMNS", "PeriodKind", "SeaLog", "SeaStates"]

LIMITS = {
    "lat": (-90.0, 90.0),
    "lon": (-180.0, 180.0),
    "hs_m": (0.0, 25.0),
    "period_s": (0.5, 35.0),
    "waves_from_deg": (0.0, 360.0),
    "heading_deg": (0.0, 360.0),
    "speed_kn": (0.0, 60.0),
    "course_deg": (0.0, 360.0),
}
NUMBER_COLUMNS = tuple(LIMITS)
LABEL_COLUMNS = ("loading", "voyage")

_ANGLES = ("waves_from_deg", "heading_deg", "course_deg")
_GAP_H = (6.0, 36.0)
_TIME_LIMITS_S = (-2.3e9, 7.3e9)
# Below this, the wander of the fixes says nothing of where the bow points.
_STEERAGE_KN = 1.0


def _nothing() -> Array:
    return np.empty(0)


@dataclass(frozen=True, eq=False)
class SeaStates:
    """The sea and the ship at some times, in seconds since 1970 UTC.

    Every column is as long as `time_s`, with NaN or "" for what is not known; one that is left out is all unknown.
    `waves_from_deg` and `course_deg` are compass directions. `heading_deg` is relative, 180° being head sea.
    """

    time_s: Array
    lat: Array = field(default_factory=_nothing)
    lon: Array = field(default_factory=_nothing)
    hs_m: Array = field(default_factory=_nothing)
    period_s: Array = field(default_factory=_nothing)
    waves_from_deg: Array = field(default_factory=_nothing)
    heading_deg: Array = field(default_factory=_nothing)
    speed_kn: Array = field(default_factory=_nothing)
    course_deg: Array = field(default_factory=_nothing)
    loading: tuple[str, ...] = ()
    voyage: tuple[str, ...] = ()
    period_kind: PeriodKind = PeriodKind.PEAK

    def __post_init__(self) -> None:
        count = np.size(self.time_s)
        for name in ("time_s", *NUMBER_COLUMNS):
            given = np.array(getattr(self, name), dtype=float).ravel()
            values = given if given.size else np.full(count, np.nan)
            values.flags.writeable = False
            object.__setattr__(self, name, values)
        for name in LABEL_COLUMNS:
            object.__setattr__(self, name, tuple(map(str, getattr(self, name))) or ("",) * count)
        for name in (*NUMBER_COLUMNS, *LABEL_COLUMNS):
            if len(getattr(self, name)) != count:
                raise InputError(f"{name} has {len(getattr(self, name))} values for {count} times.")
        object.__setattr__(self, "period_kind", require_one_of("period_kind", self.period_kind, PeriodKind))

    def __len__(self) -> int:
        return len(self.time_s)

    def __eq__(self, other: object) -> bool:
        if type(other) is not type(self):
            return NotImplemented
        pairs = ((getattr(self, one.name), getattr(other, one.name)) for one in fields(self) if one.compare)
        return self is other or all(
            np.array_equal(mine, theirs, equal_nan=True) if isinstance(mine, np.ndarray) else mine == theirs
            for mine, theirs in pairs
        )

    def __hash__(self) -> int:
        return hash((self.time_s + 0.0).tobytes())

    def has(self, column: str) -> bool:
        """Return whether any value of a column is known."""
        values = getattr(self, column)
        return any(values) if column in LABEL_COLUMNS else bool(np.isfinite(values).any())

    def time(self, row: int) -> datetime:
        """Return the time of a row in UTC."""
        return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=float(self.time_s[row]))

    def period_as(self, kind: PeriodKind) -> Array:
        """Return the periods as another kind, by the ratios of the Pierson-Moskowitz spectrum."""
        return convert_period_s(self.period_s, self.period_kind, kind)


@dataclass(frozen=True, eq=False)
class SeaLog(SeaStates):
    """Sea states as they were logged, in order of time. `notes` say how a file was understood."""

    source: str = ""
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        if not len(self):
            raise InputError("a log needs at least one row.")
        first_s, last_s = _TIME_LIMITS_S
        if not (first_s < self.time_s[0] and self.time_s[-1] < last_s and np.all(np.diff(self.time_s) > 0)):
            raise InputError("the times of a log must rise, and count seconds since 1970.")
        for name, (low, high) in LIMITS.items():
            values = getattr(self, name)
            if (outside := values[(values < low) | (values > high)]).size:
                raise InputError(f"{name} is {outside[0]:g}, but must lie between {low:g} and {high:g}.")

    @property
    def interval_h(self) -> float:
        """The usual time between rows: 24 for noon reports, and 0 for a single row."""
        return _usual_step_s(self.time_s) / 3600

    def at(self, time_s: ArrayLike, max_gap_h: float | None = None) -> SeaStates:
        """Return the sea states at any times, interpolated between rows: directions as angles, positions on geodesics.

        Nothing is interpolated from one voyage to the next, or across more than `max_gap_h`, which by default is
        one and a half of the column's usual steps, but 6 to 36 hours. Beside such a gap, and at both ends, a row
        holds for half a step. Speed and course come from the positions where they are missing, and the relative
        heading from the waves' direction and the course, or the reverse.
        """
        times = np.array(time_s, dtype=float).ravel()
        voyages = self._voyage_numbers()

        def between(known: BoolArray) -> _Between:
            return _Between(self.time_s, np.flatnonzero(known), voyages, times, max_gap_h)

        found: dict[str, Any] = {
            name: between(np.isfinite(values := getattr(self, name))).mix(values, name in _ANGLES)
            for name in NUMBER_COLUMNS[2:]
        }
        fixes = between(np.isfinite(self.lat + self.lon))
        found["lat"], found["lon"], speed_kn, course_deg = fixes.sail(self.lat, self.lon)
        found["speed_kn"] = _or_else(found["speed_kn"], speed_kn)
        found["course_deg"] = course_deg = _or_else(found["course_deg"], course_deg)
        from_compass = relative_heading_deg(found["waves_from_deg"], course_deg)
        found["heading_deg"] = _or_else(found["heading_deg"], from_compass)
        found["waves_from_deg"] = _or_else(found["waves_from_deg"], (180 - found["heading_deg"] + course_deg) % 360)
        rows = between(np.ones(len(self), bool))
        found |= {name: rows.label(getattr(self, name)) for name in LABEL_COLUMNS}
        return SeaStates(times, period_kind=self.period_kind, **found)

    def completed(self) -> "SeaLog":
        """Return the log with speed, course and both directions wherever `at` can derive them."""
        sampled = self.at(self.time_s)
        derived: dict[str, Any] = {name: getattr(sampled, name) for name in ("speed_kn", *_ANGLES)}
        return replace(self, **derived)

    def _voyage_numbers(self) -> IntArray:
        if not self.has("voyage"):
            return np.zeros(len(self), int)
        labels = np.array(self.voyage, dtype=object)
        return np.concatenate([[0], np.cumsum(labels[1:] != labels[:-1])])


def _or_else(values: Array, others: Array) -> Array:
    return np.where(np.isnan(values), others, values)


def _usual_step_s(time_s: Array) -> float:
    return float(np.median(np.diff(time_s))) if len(time_s) > 1 else 0.0


class _Between:
    """For each wanted time, the two rows that it lies between, out of those in which a column is known."""

    def __init__(self, time_s: Array, rows: IntArray, voyages: IntArray, wanted_s: Array, max_gap_h: float | None):
        any_known, rows = len(rows) > 0, rows if len(rows) else np.zeros(1, int)
        known_s = time_s[rows]
        step_s = _usual_step_s(known_s)
        max_gap_s = 3600 * (float(np.clip(1.5 * step_s / 3600, *_GAP_H)) if max_gap_h is None else max_gap_h)
        hold_s = min(step_s if step_s <= max_gap_s else _usual_step_s(time_s), max_gap_s) / 2
        joined = np.append((np.diff(known_s) <= max_gap_s) & (np.diff(voyages[rows]) == 0), False)
        before = np.searchsorted(known_s, wanted_s, side="right") - 1
        inside = joined[before]  # Before the first row this is the False at the end.
        low, high = np.maximum(before, 0), np.minimum(before + 1, len(rows) - 1)
        nearest = np.where(wanted_s - known_s[low] <= known_s[high] - wanted_s, low, high)
        self.found: BoolArray = any_known & (inside | (np.abs(wanted_s - known_s[nearest]) <= hold_s))
        self.nearest = rows[nearest]
        # A held row borrows the leg that it begins or ends, for its speed and course.
        start = np.where(inside, low, np.where(joined[nearest] | ~joined[nearest - 1], nearest, nearest - 1))
        self.first, self.second = rows[start], rows[start + joined[start]]
        self.span_s = time_s[self.second] - time_s[self.first]
        self.share = np.clip((wanted_s - time_s[self.first]) / np.maximum(self.span_s, 1e-9), 0, 1)

    def mix(self, values: Array, is_angle: bool) -> Array:
        first, second = values[self.first], values[self.second]
        mixed = first + self.share * (wrap_longitude(second - first) if is_angle else second - first)
        mixed = np.where(self.share == 1, second, mixed)
        return np.where(self.found, mixed % 360 if is_angle else mixed, np.nan)

    def sail(self, lat: Array, lon: Array) -> Array:
        """Return latitude, longitude, speed and course on the geodesic between the fixes."""
        result = np.full((4, len(self.found)), np.nan)
        first, second, span_s, share = (one[self.found] for one in (self.first, self.second, self.span_s, self.share))
        if len(first):
            # Lists, since pyproj takes an array of one for a number.
            azimuth, _, run_m = map(np.array, WGS84.inv(*(v[r].tolist() for r in (first, second) for v in (lon, lat))))
            start = (one.tolist() for one in (lon[first], lat[first], azimuth, share * run_m))
            lon_at, lat_at, back_azimuth = map(np.array, WGS84.fwd(*start))
            speed_kn = run_m / METRES_PER_NM / np.where(span_s > 0, span_s / 3600, np.nan)
            speed_kn[speed_kn > LIMITS["speed_kn"][1]] = np.nan  # A false fix.
            course_deg = np.where(speed_kn >= _STEERAGE_KN, (back_azimuth + 180) % 360, np.nan)
            result[:, self.found] = lat_at, wrap_longitude(lon_at), speed_kn, course_deg
        return result

    def label(self, labels: Sequence[str]) -> tuple[str, ...]:
        return tuple(np.where(self.found, np.array(labels, dtype=object)[self.nearest], ""))
