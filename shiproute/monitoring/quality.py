"""The faults of a record, and how they are told."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from enum import StrEnum

import numpy as np

from shiproute.base.units import Array, IntArray
from shiproute.base.wording import duration_text, significant
from shiproute.monitoring.record import Record, time_of

MOST_LISTED = 200
"""Findings of one fault in one channel that are listed. The rest are only counted."""

_TIMES_TOLD = 3
_SPLIT = "No cycle is counted across a gap."


class Fault(StrEnum):
    GAP = "gap"
    MISSING = "missing"
    JITTER = "jitter"
    OVERLAP = "overlap"
    BACKWARDS = "backwards"
    FLAT = "flat"
    SPIKE = "spike"

    @property
    def label(self) -> str:
        labels = {"missing": "Missing values", "backwards": "Time runs backwards", "flat": "Flat line"}
        return labels.get(self, self.title())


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


@dataclass
class _Total:
    count: int = 0
    samples: int = 0
    duration_s: float = 0.0
    listed: list[Finding] = field(default_factory=list)


class FaultLog:
    """Gathers findings in fixed memory, and words them."""

    def __init__(self, record: Record) -> None:
        self._record = record
        self._totals: dict[tuple[Fault, str], _Total] = {}

    def add(
        self,
        fault: Fault,
        channel: str,
        start_s: Array,
        end_s: Array,
        samples: IntArray,
        values: Array | None = None,
        goes_on: bool = False,
    ) -> None:
        """Note some findings. With `goes_on`, the first of them is the rest of the one noted last."""
        if not len(start_s):
            return
        total = self._totals.setdefault((fault, channel), _Total())
        values = np.zeros(len(start_s)) if values is None else values
        skipped = int(goes_on and total.count > 0)
        if skipped and total.count == len(total.listed):
            last = total.listed[-1]
            value = max(last.value, float(values[0]), key=abs)
            total.listed[-1] = replace(last, end_s=float(end_s[0]), samples=last.samples + int(samples[0]), value=value)
        room = slice(skipped, skipped + MOST_LISTED - len(total.listed))
        rows = zip(*(column[room].tolist() for column in (start_s, end_s, samples, values)), strict=True)
        total.listed += [Finding(fault, channel, *row) for row in rows]
        total.count += len(start_s) - skipped
        total.samples += int(samples.sum())
        total.duration_s += float((end_s - start_s).sum())

    def samples(self, fault: Fault) -> int:
        """Return how many samples a fault of the time axis has touched."""
        return self._totals.get((fault, ""), _Total()).samples

    def findings(self) -> tuple[Finding, ...]:
        listed = (finding for total in self._totals.values() for finding in total.listed)
        return tuple(sorted(listed, key=lambda finding: finding.start_s))

    def sentences(self, despiked: bool, backwards_kept: bool) -> Iterator[str]:
        """Yield a warning for each fault of each channel, which says what was done about it."""
        for (fault, channel), total in sorted(self._totals.items(), key=lambda item: list(Fault).index(item[0][0])):
            times = [time_words(self._record, finding.start_s) for finding in total.listed[:_TIMES_TOLD]]
            where = ", ".join(times) + (f" and {total.count - len(times):,} more" if total.count > len(times) else "")
            count, samples, first = total.count, _some(total.samples, "sample"), total.listed[0]
            match fault:
                case Fault.GAP:
                    lost = _duration(total.duration_s)
                    yield f"{_some(count, 'gap')} in time, {lost} in all, after {where}. {_SPLIT}"
                case Fault.MISSING:
                    yield (
                        f"{channel}: {samples} missing (NaN or empty) in {_some(count, 'gap')}, from {where}. {_SPLIT}"
                    )
                case Fault.JITTER:
                    worst = _duration(max(finding.value for finding in total.listed))
                    yield (
                        f"Jitter: {_some(total.samples, 'time step')} off the usual"
                        f" {_duration(1 / (self._record.rate_hz or 1))} by up to {worst}, from {times[0]}."
                        " The samples are used in their order."
                    )
                case Fault.OVERLAP:
                    yield f"Files overlap from {where}. Left out, so that nothing counts twice: {samples} of the later."
                case Fault.BACKWARDS:
                    done = "Counted in the file's order" if backwards_kept else "Left out"
                    yield f"Time stands still or runs backwards at {where}. {done}: {samples} out of order."
                case Fault.FLAT:
                    yield (
                        f"{channel}: {_some(count, 'flat line')}, {samples} in all, from {where}."
                        " The gauge may have stuck; its values are used as they are."
                    )
                case Fault.SPIKE:
                    done = "Replaced by the line between the neighbours"
                    done = done if despiked else "Spikes count as stress unless you choose to despike"
                    spikes = _some(count, "spike") + (f" ({samples})" if total.samples > count else "")
                    yield f"{channel}: {spikes}, such as {significant(first.value)}, at {where}. {done}."


def time_words(record: Record, time_s: float) -> str:
    """Return a place on a record's axis: a time in UTC, seconds, or the number of a sample."""
    if record.dated:
        return f"{time_of(time_s + 5e-4):%Y-%m-%d %H:%M:%S} UTC"
    return f"{round(time_s, 3):.12g} s" if record.rate_hz else f"sample {time_s + 1:.0f}"


def _some(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _duration(duration_s: float) -> str:
    if duration_s >= 600:
        return duration_text(duration_s / 3600)
    return f"{duration_s:.3g} s" if duration_s >= 0.1 else f"{1000 * duration_s:.3g} ms"
