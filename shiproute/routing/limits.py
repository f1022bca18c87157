"""What the search for a route must respect."""

from dataclasses import dataclass


@dataclass(frozen=True)
class SearchLimits:
    """What the search for a route must respect."""
