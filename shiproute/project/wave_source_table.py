"""`WaveSource` as a part of the project file.

A file is named twice: from the project's folder, which holds when both are moved together, and in full, which
holds when the project alone is moved.
"""

import os
from dataclasses import asdict
from pathlib import Path

from shiproute.formats.mapping import Fields
from shiproute.project.wave_source import WaveSource
from shiproute.waves.forecast_skill import ForecastSkill

_FILE_KEYS = ("relative", "absolute")
_SKILL_KEYS = ("initial_error", "half_skill_days")


def waves_to_table(waves: WaveSource, folder: Path) -> dict[str, object]:
    table: dict[str, object] = {}
    if waves.files:
        table["files"] = [_file_table(path, folder) for path in waves.files]
    if waves.hindcast:
        table["hindcast"] = True
    if waves.skill != ForecastSkill():
        table["skill"] = asdict(waves.skill)
    if waves.atlas_file:
        table["atlas"] = _file_table(waves.atlas_file, folder)
    return table


def waves_from_table(table: object, place: str, folder: Path) -> WaveSource:
    fields = Fields(table, place, ("files", "hindcast", "skill", "atlas"))
    files = fields.tables("files", "file", _FILE_KEYS) if fields.has("files") else []
    skill = fields.table("skill", _SKILL_KEYS).given_numbers(*_SKILL_KEYS) if fields.has("skill") else {}
    with fields.blamed():
        return WaveSource(
            tuple(_file(each, folder) for each in files),
            fields.flag("hindcast"),
            ForecastSkill(**skill),
            _file(fields.table("atlas", _FILE_KEYS), folder) if fields.has("atlas") else None,
        )


def _file_table(path: Path, folder: Path) -> dict[str, str]:
    try:
        relative = Path(os.path.relpath(Path(os.path.realpath(path.parent)) / path.name, folder))
    except ValueError:  # It is on another drive.
        relative = path
    return {"relative": relative.as_posix(), "absolute": path.as_posix()}


def _file(fields: Fields, folder: Path) -> Path:
    relative, absolute = fields.text("relative"), fields.text("absolute")
    if "\0" in relative + absolute or not (relative and absolute):
        raise fields.error("this is not the name of a file.")
    beside, written = folder / relative, folder / absolute
    # Windows would contact a server merely to look at such a name, so only the project's own server is accepted.
    local = [
        path for path in (beside, written) if not path.drive.startswith(("\\\\", "//")) or path.drive == folder.drive
    ]
    if len(local) < 2:
        return local[0] if local else folder / beside.name
    if os.path.realpath(beside) == os.path.realpath(written) or not os.path.exists(beside):  # noqa: PTH110  It never raises.
        return written
    return beside
