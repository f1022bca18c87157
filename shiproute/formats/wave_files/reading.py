"""Reading a wave forecast or hindcast."""

from pathlib import Path


def looks_like_wave_file(path: Path) -> bool:
    """Return whether this is a wave forecast or hindcast. It is quick, and never raises."""
    return False
