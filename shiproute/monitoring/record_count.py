"""The rainflow count of a whole record, unfiltered and in its own unit."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from shiproute.base.errors import require_within
from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.fatigue.rainflow import Cycles, RainflowCounter, Residual
from shiproute.fatigue.rainflow_matrix import MAX_BINS, CycleTally, RainflowMatrix
from shiproute.monitoring.quality import Quality
from shiproute.monitoring.record import Record
from shiproute.monitoring.record_choices import Channel
from shiproute.monitoring.screening import Screening


@dataclass(frozen=True)
class ChannelCount:
    """`pseudo_damage` is Σ range^m, and `samples` are those that have a value."""

    channel: Channel
    samples: int
    cycles: float
    pseudo_damage: float
    max_range: float
    matrix: RainflowMatrix


@dataclass(frozen=True)
class RecordCount:
    channels: tuple[ChannelCount, ...]
    quality: Quality

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.quality.warnings


class _Running:
    def __init__(self, channel: Channel, residual: Residual | str, m: float) -> None:
        self.channel, self.counter, self.tally, self.m = channel, RainflowCounter(residual), CycleTally(m), m
        self.samples, self.cycles, self.pseudo_damage, self.max_range = 0, 0.0, 0.0, 0.0

    def add(self, cycles: Cycles, on_cycles: Callable[[Channel, Cycles], None] | None) -> None:
        self.cycles += cycles.total
        self.pseudo_damage += cycles.pseudo_damage(self.m)
        self.max_range = float(cycles.ranges.max(initial=self.max_range))
        self.tally.add(cycles)
        if on_cycles:
            on_cycles(self.channel, cycles)


def count_record(
    record: Record,
    residual: Residual | str = Residual.HALF,
    m: float = 3.0,
    despike: bool = False,
    bins: int = 32,
    on_cycles: Callable[[Channel, Cycles], None] | None = None,
    checkpoint: Checkpoint = no_checkpoint,
) -> RecordCount:
    """Return each channel's count, split at gaps. `on_cycles` is shown every cycle, a batch at a time."""
    require_within("m", m, 1, 10)
    require_within("the number of bins", bins, 2, MAX_BINS)
    screening = Screening(record, despike, keep_backwards=True)
    counts = [_Running(channel, residual, m) for channel in record.channels]
    for block in screening.blocks(checkpoint):
        breaks = np.flatnonzero(block.breaks)
        for count, values in zip(counts, block.values, strict=True):
            count.samples += int(np.count_nonzero(~np.isnan(values)))
            count.add(count.counter.feed(np.insert(values, breaks, np.nan) if len(breaks) else values), on_cycles)
    for count in counts:
        count.add(count.counter.finish(), on_cycles)
    channels = (
        ChannelCount(c.channel, c.samples, c.cycles, c.pseudo_damage, c.max_range, c.tally.matrix(bins)) for c in counts
    )
    return RecordCount(tuple(channels), screening.quality)
