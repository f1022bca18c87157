"""`WaveSource` as a part of the project file."""

from dataclasses import asdict
from pathlib import Path

from shiproute.formats.mapping import Fields
from shiproute.project.file_names import FILE_KEYS, file_from_table, file_to_table
from shiproute.project.wave_source import WaveSource
from shiproute.waves.forecast_skill import ForecastSkill

_SKILL_KEYS = ("initial_error", "half_skill_days")


def waves_to_table(waves: WaveSource, folder: Path) -> dict[str, object]:
    table: dict[str, object] = {}
    if waves.files:
        table["files"] = [file_to_table(path, folder) for path in waves.files]
    if waves.hindcast:
        table["hindcast"] = True
    if waves.skill != ForecastSkill():
        table["skill"] = asdict(waves.skill)
    if waves.atlas_file:
        table["atlas"] = file_to_table(waves.atlas_file, folder)
    return table


def waves_from_table(table: object, place: str, folder: Path) -> WaveSource:
    fields = Fields(table, place, ("files", "hindcast", "skill", "atlas"))
    files = fields.tables("files", "file", FILE_KEYS) if fields.has("files") else []
    skill = fields.table("skill", _SKILL_KEYS).given_numbers(*_SKILL_KEYS) if fields.has("skill") else {}
    with fields.blamed():
        return WaveSource(
            tuple(file_from_table(each, folder) for each in files),
            fields.flag("hindcast"),
            ForecastSkill(**skill),
            file_from_table(fields.table("atlas", FILE_KEYS), folder) if fields.has("atlas") else None,
        )
