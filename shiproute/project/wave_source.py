"""A project's wave files and atlas."""

import dataclasses
import os
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint, no_checkpoint, part_of
from shiproute.formats.wave_files.reading import MAX_FILES, check_wave_file, read_wave_files
from shiproute.geo.route import Route
from shiproute.waves.atlas import Atlas, bundled_atlas
from shiproute.waves.field import ClimateField, WaveField
from shiproute.waves.forecast import ForecastField
from shiproute.waves.forecast_skill import ForecastSkill

_FAULTS_NAMED = 3
_NEAR = timedelta(days=2)


def _absolute(path: str | Path) -> Path:
    return Path(os.path.abspath(path))  # noqa: PTH100  `resolve` would also follow links, and so rename the file.


@dataclass(frozen=True)
class WaveSource:
    """The files are named, not held. Without any, the waves are the climate of the atlas."""

    files: tuple[Path, ...] = ()
    hindcast: bool = False
    skill: ForecastSkill = dataclasses.field(default_factory=ForecastSkill)
    atlas_file: Path | None = None

    def __post_init__(self) -> None:
        if len(self.files) > MAX_FILES:
            raise InputError(f"there are more than the limit of {MAX_FILES:,} wave files.")
        object.__setattr__(self, "files", tuple(dict.fromkeys(map(_absolute, self.files))))
        object.__setattr__(self, "atlas_file", self.atlas_file and _absolute(self.atlas_file))

    def atlas(self) -> Atlas:
        """Return the project's own atlas, or the bundled one if it has none that can be read."""
        return self._atlas()[0]

    def field(self, route: Route | None = None, checkpoint: Checkpoint = no_checkpoint) -> WaveField:
        """Return the waves, for this route or any other: a field reads and keeps what it is asked for.

        The first call looks through the files, so make it on a worker. One that cannot be read gives a warning.
        """
        atlas, notes = self._atlas()
        usable, faults = [], []
        for number, path in enumerate(self.files):
            try:
                check_wave_file(path, part_of(checkpoint, number, len(self.files)))
                usable.append(path)
            except InputError as error:
                faults.append(str(error))
        try:
            files = read_wave_files(usable, checkpoint) if usable else None
        except InputError as error:
            files, faults = None, [*faults, str(error)]
        if faults:
            more = f" So it is with {len(faults) - _FAULTS_NAMED} more." if len(faults) > _FAULTS_NAMED else ""
            instead = "The other wave files are used." if files else "The figures rest on the wave climate instead."
            notes += (f"{' '.join(faults[:_FAULTS_NAMED])}{more} {instead}",)
        if files is None:
            return ClimateField(atlas, notes)
        return ForecastField(files, atlas, self.hindcast, self.skill, notes, checkpoint)

    def taking(self, paths: Sequence[Path], checkpoint: Checkpoint = no_checkpoint) -> "WaveSource":
        """Return the source with more files. They join those that they continue, and replace the others.

        Hindcasts join whatever their dates. A forecast never joins a hindcast, or it would be taken as known.
        """
        of_waves = [check_wave_file(path, part_of(checkpoint, n, len(paths))) for n, path in enumerate(paths)]
        try:
            old = read_wave_files(kept, checkpoint) if (kept := [p for p in self.files if p.is_file()]) else None
        except InputError:
            old = None
        joined = dataclasses.replace(self, files=(*kept, *paths))
        try:
            new = read_wave_files(paths, checkpoint)
        except InputError:
            if old is None or not any(of_waves):
                raise
            return joined  # Periods or directions alone, for the heights that are there.
        if old is not None:
            continues = new.start - _NEAR <= old.end and old.start - _NEAR <= new.end
            if (new.seems_hindcast or (continues and new.end < datetime.now(UTC))) if self.hindcast else continues:
                return joined
        return dataclasses.replace(self, files=tuple(paths), hindcast=new.seems_hindcast)

    def time_span(self) -> tuple[datetime, datetime] | None:
        """Return the first and the last time of the wave files, if any can be read. Call it as you would `field`."""
        field = self.field()
        return (field.files.start, field.files.end) if isinstance(field, ForecastField) else None

    def _atlas(self) -> tuple[Atlas, tuple[str, ...]]:
        if self.atlas_file is None:
            return bundled_atlas(), ()
        from shiproute.formats.atlas_file import open_atlas

        try:
            return open_atlas(self.atlas_file), ()
        except InputError as error:
            return bundled_atlas(), (f"{error} The bundled wave atlas is used instead.",)
