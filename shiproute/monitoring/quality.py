"""The faults of a record, and how they are told."""

from dataclasses import dataclass
from enum import StrEnum


class Fault(StrEnum):
    GAP = "gap"
    MISSING = "missing"
    JITTER = "jitter"
    OVERLAP = "overlap"
    BACKWARDS = "backwards"
    FLAT = "flat"
    SPIKE = "spike"


@dataclass(frozen=True)
class Finding:
    """One fault, from its first to its last time on the record's axis. A fault of the time axis has no channel."""

    fault: Fault
    channel: str
    start_s: float
    end_s: float
    samples: int
    value: float = 0.0
    """A spike's or a flat line's value, in the file's unit; for jitter, the largest error of a step in seconds."""


@dataclass(frozen=True)
class Quality:
    """What screening found. `findings` lists the first of each fault, in time order; `warnings` count them all."""

    samples: int = 0
    start_s: float = 0.0
    end_s: float = 0.0
    findings: tuple[Finding, ...] = ()
    warnings: tuple[str, ...] = ()
