"""`SearchLimits` as a part of the project file."""

from pathlib import Path

from shiproute.routing.limits import SearchLimits


def limits_to_table(limits: SearchLimits, folder: Path) -> dict[str, object]:
    return {}


def limits_from_table(table: object, place: str, folder: Path) -> SearchLimits:
    return SearchLimits()
