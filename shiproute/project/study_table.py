"""`LifetimeStudy` as a part of the project file."""

from pathlib import Path

from shiproute.voyage.trade import LifetimeStudy


def study_to_table(study: LifetimeStudy, folder: Path) -> dict[str, object]:
    return {}


def study_from_table(table: object, place: str, folder: Path) -> LifetimeStudy:
    return LifetimeStudy()
