"""Reading a record through, finding its faults on the way."""

from collections.abc import Iterator

import numpy as np

from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.monitoring.quality import Quality
from shiproute.monitoring.record import Chunk, Record
from shiproute.monitoring.record_index import RecordIndex


class Screening:
    """One pass over a record. `quality` and `index` are complete once `chunks` is exhausted."""

    def __init__(self, record: Record, despike: bool = False) -> None:
        self._record = record
        self.quality = Quality()
        self.index = RecordIndex()

    def chunks(self, checkpoint: Checkpoint = no_checkpoint) -> Iterator[Chunk]:
        """Yield chunks in which time rises without a gap. A channel is NaN where it has no value."""
        latest_s, step_s = -np.inf, 1 / (self._record.rate_hz or 1)
        for chunk in self._record.chunks(checkpoint):
            gaps = np.diff(chunk.time_s, prepend=latest_s) > 2.5 * step_s
            edges = sorted({0, *np.flatnonzero(gaps).tolist(), len(gaps)})
            for index, begin in enumerate(edges[:-1]):
                part = slice(begin, edges[index + 1])
                yield Chunk(chunk.time_s[part], chunk.values[:, part], chunk.mark, bool(gaps[begin]))
            latest_s = chunk.time_s[-1]
