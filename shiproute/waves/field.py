"""Where a voyage's waves come from: a climate, a forecast or a hindcast."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Protocol

from shiproute.base.units import Array
from shiproute.geo.track import Track
from shiproute.waves.atlas import Atlas
from shiproute.waves.climate import Climate
from shiproute.waves.encountered import EncounteredSea, sea_from_climate
from shiproute.waves.seasons import day_of_year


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
        return self.atlas.sample(lat, lon, day_of_year(start) + hours / 24, start.year)

    def along(self, track: Track) -> EncounteredSea:
        return sea_from_climate(track, self.atlas)

    def warnings(self, track: Track, sea: EncounteredSea) -> Iterator[str]:
        yield from self.notes
        yield from self.atlas.warnings(track.lat, track.lon)
