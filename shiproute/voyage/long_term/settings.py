"""The wave statistics that long-term loads are compared for."""

from dataclasses import dataclass


@dataclass(frozen=True)
class LongTermSettings:
    """The wave statistics that long-term loads are compared for."""
