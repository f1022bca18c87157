"""The places and times that a wave file holds, and where a position and a moment fall among them."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cached_property
from typing import NamedTuple

import numpy as np

from shiproute.base.units import Array, BoolArray

KM_PER_DEG = 111.2
# Beyond a file, its edge counts as exp(−(distance/RELAX_KM)² − (time/RELAX_H)²). Both are assumptions.
RELAX_KM = 200.0
RELAX_H = 12.0
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def epoch_h(time: datetime) -> float:
    """Return the hours since 1970. A time without a zone is UTC."""
    return ((time if time.tzinfo else time.replace(tzinfo=UTC)) - _EPOCH) / timedelta(hours=1)


def time_at(hours: float) -> datetime:
    """Return the UTC time so many hours after 1970, to the second."""
    return _EPOCH + timedelta(seconds=round(3600 * float(hours)))


def fading(squared_reach: Array) -> Array:
    """Return exp(−x), lowered a little so that it comes to exactly nothing at x = 6."""
    floor = np.exp(-6.0)
    return np.where(squared_reach < 6, (np.exp(-np.minimum(squared_reach, 6)) - floor) / (1 - floor), 0.0)


class Placed(NamedTuple):
    """Fractional indices, held at the edges, and the square of how far outside each lies, in relaxation lengths."""

    indices: tuple[Array, ...]
    squared_reach: Array


@dataclass(frozen=True, eq=False)
class Area:
    """Rising latitudes, and longitudes that rise from the western edge and so may pass 180."""

    lat: Array
    lon: Array

    @cached_property
    def wraps(self) -> bool:
        """Whether the columns go right round the globe."""
        return len(self.lon) > 1 and bool(self.lon[0] + 360 - self.lon[-1] < 1.5 * np.diff(self.lon).max())

    @cached_property
    def cell_deg(self) -> tuple[float, float]:
        """The mean spacing of the rows and of the columns."""
        north, east = (float(np.ptp(axis)) / (len(axis) - 1) if len(axis) > 1 else 0 for axis in (self.lat, self.lon))
        return north or east or 0.5, east or north or 0.5

    def same_as(self, other: "Area") -> bool:
        pairs = ((self.lat, other.lat), (self.lon, other.lon))
        return all(len(a) == len(b) and np.allclose(a, b, rtol=0, atol=min(self.cell_deg) / 20) for a, b in pairs)

    def place(self, lat: Array, lon: Array) -> Placed:
        """Return rows and columns. A node stands for half a cell round it."""
        axis = np.append(self.lon, self.lon[0] + 360) if self.wraps else self.lon
        west = (axis[0] + axis[-1]) / 2 - 180
        lon = lon - 360 * np.floor((lon - west) / 360)
        north_deg = np.maximum(np.maximum(self.lat[0] - lat, lat - self.lat[-1]) - self.cell_deg[0] / 2, 0)
        east_deg = np.maximum(np.maximum(axis[0] - lon, lon - axis[-1]) - self.cell_deg[1] / 2, 0)
        if east_deg.any():
            east_deg = east_deg * np.cos(np.radians(lat))
        squared_reach = (north_deg**2 + east_deg**2) * (KM_PER_DEG / RELAX_KM) ** 2
        return Placed((_index(self.lat, lat), _index(axis, lon)), squared_reach)

    def __str__(self) -> str:
        south, north = (f"{abs(lat):.1f}°{'S' if lat < 0 else 'N'}" for lat in self.lat[[0, -1]])
        west, east = (f"{abs(lon):.1f}°{'W' if lon < 0 else 'E'}" for lon in (self.lon[[0, -1]] + 180) % 360 - 180)
        return f"{south} to {north}, " + ("all longitudes" if self.wraps else f"{west} to {east}")


def _index(axis: Array, values: Array) -> Array:
    steps = np.diff(axis)
    if len(steps) and np.ptp(steps) < 1e-3 * steps[0] / np.sqrt(len(steps)):  # Even, so no search is needed.
        return np.clip((values - axis[0]) * (len(steps) / (axis[-1] - axis[0])), 0, len(steps))
    return np.interp(values, axis, np.arange(len(axis), dtype=float))


@dataclass(frozen=True, eq=False)
class Times:
    """Rising hours since 1970, when each one's forecast was issued, and after which of them a stretch is missing."""

    valid_h: Array
    issued_h: Array
    gap_after: BoolArray

    def place(self, hours: Array) -> Placed:
        """Return the index of each moment. In a gap, the two sides count by how near they are."""
        valid_h = self.valid_h
        index = _index(valid_h, hours)
        outside_h = np.maximum(np.maximum(valid_h[0] - hours, hours - valid_h[-1]) - 1e-6, 0)
        if self.gap_after.any():
            before = index.astype(np.intp)
            inside = np.flatnonzero(self.gap_after[before])
            since_h = np.maximum(hours[inside] - valid_h[before[inside]], 0)
            until_h = valid_h[before[inside] + 1] - hours[inside]
            outside_h[inside] += np.minimum(since_h, until_h)
            lean = np.tanh((since_h**2 - until_h**2) / (2 * RELAX_H**2))
            index[inside] = before[inside] + (1 + lean) / 2
        return Placed((index,), (outside_h / RELAX_H) ** 2)

    def lead_h(self, index: Array) -> Array:
        return np.interp(index, np.arange(len(self.valid_h)), self.valid_h - self.issued_h)
