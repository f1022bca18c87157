"""A project's wave files and atlas."""

from dataclasses import dataclass
from pathlib import Path

from shiproute.geo.route import Route
from shiproute.waves.atlas import Atlas, bundled_atlas
from shiproute.waves.field import ClimateField, WaveField


@dataclass(frozen=True)
class WaveSource:
    """The files are named, not held."""

    atlas_file: Path | None = None

    def atlas(self) -> Atlas:
        return bundled_atlas()

    def field(self, route: Route) -> WaveField:
        """Return the waves for voyages near this route."""
        return ClimateField(self.atlas())
