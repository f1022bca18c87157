"""Reading wave forecasts and hindcasts."""

import stat
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint, no_checkpoint, part_of
from shiproute.formats.wave_files.containers import UNPACKING_ERRORS, container_of
from shiproute.waves.atlas import Atlas, bundled_atlas
from shiproute.waves.forecast import ForecastField
from shiproute.waves.forecast_set import WaveFileSet
from shiproute.waves.forecast_skill import ForecastSkill

if TYPE_CHECKING:
    from shiproute.formats.wave_files.survey import Survey

MAX_FILES = 2000
_SETS_KEPT = 2
_Stamp = tuple[Path, int, int]
_SURVEYS: "dict[_Stamp, Survey | str]" = {}
_SETS: dict[tuple[_Stamp, ...], WaveFileSet] = {}


def looks_like_wave_file(path: Path) -> bool:
    """Return whether this is GRIB or NetCDF, packed or not. It is quick, and never raises."""
    try:
        return path.is_file() and container_of(path) is not None
    except UNPACKING_ERRORS:
        return False


def open_waves(
    files: str | Path | Iterable[str | Path],
    *,
    hindcast: bool = False,
    skill: ForecastSkill | None = None,
    atlas: Atlas | None = None,
) -> ForecastField:
    """Return GRIB or NetCDF files as waves for `assess`. Their values are read later, where they are needed.

    A `hindcast` is taken as known. A forecast is trusted by its `skill`. Beyond the files the `atlas` holds.
    """
    paths = [Path(files)] if isinstance(files, str | Path) else [Path(file) for file in files]
    return ForecastField(read_wave_files(paths), atlas or bundled_atlas(), hindcast, skill or ForecastSkill())


def read_wave_files(paths: Iterable[Path], checkpoint: Checkpoint = no_checkpoint) -> WaveFileSet:
    """Return what the files hold. Asking again is quick while they are unchanged."""
    paths = list(paths)
    if not 1 <= len(paths) <= MAX_FILES:
        raise InputError(f"{len(paths):,} wave files were given, but there must be 1 to {MAX_FILES:,}.")
    stamps = tuple(dict.fromkeys(map(_stamp, paths)))
    if (found := _SETS.get(stamps)) is None:
        from shiproute.formats.wave_files.joining import join

        surveys = [_survey(stamp, part_of(checkpoint, n, len(stamps))) for n, stamp in enumerate(stamps)]
        if not any(survey.variables for survey in surveys):
            raise InputError(surveys[0].notes[0])
        idle = [stamp[0].name for stamp, survey in zip(stamps, surveys, strict=True) if not survey.variables]
        notes = [f"There are no waves in {', '.join(idle[:3])}{' and others' * (len(idle) > 3)}."] if idle else []
        found = _SETS.setdefault(stamps, join([survey for survey in surveys if survey.variables], notes))
        for old in list(_SETS)[:-_SETS_KEPT]:
            _SETS.pop(old, None)
    return found


def check_wave_file(path: Path, checkpoint: Checkpoint = no_checkpoint) -> bool:
    """Return whether the file holds anything of waves. One that is gone or damaged is refused."""
    return bool(_survey(_stamp(path), checkpoint).variables)


def _stamp(path: Path) -> _Stamp:
    try:
        status = path.stat()
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read: {getattr(error, 'strerror', error)}.") from error
    if not stat.S_ISREG(status.st_mode):
        raise InputError(f"{path}: this is a folder or a device, not a file.")
    return path.absolute(), status.st_size, status.st_mtime_ns


def _survey(stamp: _Stamp, checkpoint: Checkpoint) -> "Survey":
    """A refusal is remembered too, or each step of a drag would try the file again."""
    if (found := _SURVEYS.get(stamp)) is None:
        from shiproute.formats.wave_files.decoder import ask_decoder

        try:
            found = ask_decoder("survey", stamp[0], checkpoint)
        except InputError as error:
            if not str(error).startswith(f"{stamp[0].name}: "):
                raise
            found = str(error)
        if len(_SURVEYS) > 2 * MAX_FILES:
            _SURVEYS.clear()
        _SURVEYS[stamp] = found
    if isinstance(found, str):
        raise InputError(found)
    return found
