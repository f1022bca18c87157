"""The trades that the ship may sail, and what is assumed of them."""

from dataclasses import dataclass


@dataclass(frozen=True)
class LifetimeStudy:
    """The trades that the ship may sail, and what is assumed of them."""

    def with_voyage_renamed(self, old: str, new: str) -> "LifetimeStudy":
        return self
