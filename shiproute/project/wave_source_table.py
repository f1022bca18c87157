"""`WaveSource` as a part of the project file."""

from pathlib import Path

from shiproute.project.wave_source import WaveSource


def waves_to_table(waves: WaveSource, folder: Path) -> dict[str, object]:
    return {}


def waves_from_table(table: object, place: str, folder: Path) -> WaveSource:
    return WaveSource()
