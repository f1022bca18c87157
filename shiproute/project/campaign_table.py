"""`Campaign` as a part of the project file."""

from pathlib import Path

from shiproute.monitoring.campaign import Campaign


def campaign_to_table(campaign: Campaign, folder: Path) -> dict[str, object]:
    return {}


def campaign_from_table(table: object, place: str, folder: Path) -> Campaign:
    return Campaign()
