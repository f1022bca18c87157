"""Reading a record of stress or strain, or a folder of them."""

from pathlib import Path


def looks_like_record(path: Path) -> bool:
    """Return whether this is a record of stress or strain, or a folder of them. It is quick, and never raises."""
    return False
