"""What has been measured on the ship."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Campaign:
    """What has been measured on the ship."""
