"""`LongTermSettings` as a part of the project file."""

from pathlib import Path

from shiproute.voyage.long_term.settings import LongTermSettings


def long_term_to_table(long_term: LongTermSettings, folder: Path) -> dict[str, object]:
    return {}


def long_term_from_table(table: object, place: str, folder: Path) -> LongTermSettings:
    return LongTermSettings()
