"""The waves that a command's flags mean."""

import glob
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from shiproute.base.errors import InputError, require_within
from shiproute.formats.wave_files.reading import read_wave_files
from shiproute.project.document import Project
from shiproute.project.wave_source import WaveSource
from shiproute.waves.forecast_skill import HALF_SKILL_LIMITS_DAYS, MAX_INITIAL_ERROR


def wave_paths(names: Sequence[str]) -> list[Path]:
    """Return the files named. Patterns are expanded here, since the Windows shell does not."""
    paths = []
    for name in names:
        is_pattern = "*" in name or "?" in name
        paths += sorted(glob.glob(name)) or [name] if is_pattern else [name]  # noqa: PTH207  It may be absolute.
    return [Path(path) for path in paths]


def wave_source(arguments: Namespace, project: Project | None = None) -> WaveSource:
    """Return the project's waves with the flags of `add_wave_flags` applied. A bad file in a flag is refused."""
    source = project.waves if project else WaveSource()
    if arguments.waves:
        paths = wave_paths(arguments.waves)
        read_wave_files(paths)
        source = replace(source, files=tuple(paths), hindcast=False)
    source = replace(source, hindcast=source.hindcast or arguments.hindcast)
    given = {"--forecast-error": arguments.forecast_error, "--half-skill": arguments.half_skill}
    for flag in (
        flag for flag, value in (given | {"--hindcast": arguments.hindcast or None}).items() if value is not None
    ):
        if not source.files:
            raise InputError(f"{flag} needs wave files: give them with --waves.")
        if source.hindcast and flag in given:
            raise InputError(f"{flag} is for a forecast, and a hindcast is taken as known.")
    if arguments.forecast_error is not None:
        require_within("--forecast-error", arguments.forecast_error, 0, 100 * MAX_INITIAL_ERROR)
        source = replace(source, skill=replace(source.skill, initial_error=arguments.forecast_error / 100))
    if arguments.half_skill is not None:
        require_within("--half-skill", arguments.half_skill, *HALF_SKILL_LIMITS_DAYS)
        source = replace(source, skill=replace(source.skill, half_skill_days=arguments.half_skill))
    if arguments.atlas:
        from shiproute.formats.atlas_file import open_atlas

        open_atlas(Path(arguments.atlas))
        source = replace(source, atlas_file=Path(arguments.atlas))
    return source
