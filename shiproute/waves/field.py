"""Where a voyage's waves come from: a climate, a forecast or a hindcast."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Protocol

import numpy as np

from shiproute.base.units import Array
from shiproute.geo.track import Track
from shiproute.waves.atlas import Atlas
from shiproute.waves.climate import Climate
from shiproute.waves.encountered import EncounteredSea, sea_from_climate
from shiproute.waves.seasons import day_of_year

_CHUNK = 8192


class WaveField(Protocol):
    """The law of the sea state at every place and time."""

    def at(self, lat: Array, lon: Array, start: datetime, hours: Array) -> Climate:
        """Return the law at positions, so many hours after `start`. The arrays broadcast together."""

    def along(self, track: Track) -> EncounteredSea:
        """Return what a ship on this track meets."""

    def warnings(self, track: Track, sea: EncounteredSea) -> Iterator[str]:
        """Yield what a reader must know about the waves on this track."""


@dataclass(frozen=True)
class ClimateField:
    """What is usual for the place and the season. `notes` say why, if something else was asked for."""

    atlas: Atlas
    notes: tuple[str, ...] = ()

    def at(self, lat: Array, lon: Array, start: datetime, hours: Array) -> Climate:
        where = np.broadcast_arrays(lat, lon, day_of_year(start) + hours / 24)
        if where[0].size <= _CHUNK:
            return self.atlas.sample(where[0], where[1], where[2], start.year)
        # A part at a time, so that the working arrays stay in the processor's cache.
        pieces = (np.array_split(each.ravel(), each.size // _CHUNK) for each in where)
        parts = [vars(self.atlas.sample(y, x, day, start.year)) for y, x, day in zip(*pieces, strict=True)]
        given = (name for name, value in parts[0].items() if value is not None)
        return Climate(**{name: np.concatenate([p[name] for p in parts]).reshape(where[0].shape) for name in given})

    def along(self, track: Track) -> EncounteredSea:
        return sea_from_climate(track, self.atlas)

    def warnings(self, track: Track, sea: EncounteredSea) -> Iterator[str]:
        yield from self.notes
        yield from self.atlas.warnings(track.lat, track.lon)
