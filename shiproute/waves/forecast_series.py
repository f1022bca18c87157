"""Wave fields on one grid through time. Only the parts that are asked for are read, and the latest are kept."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from enum import IntEnum
from threading import Lock
from typing import NamedTuple

import numpy as np

from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.base.units import Array, IntArray
from shiproute.waves.forecast_axes import Area, Times

_BOX_BYTES = 40_000_000
_KEPT_BYTES = 100_000_000
# Room to drag a route or shift its departure without reading again: degrees and hours, the widest that fits.
_MARGINS = ((360.0, math.inf), (15.0, 120.0), (6.0, 36.0), (2.0, 12.0), (0.5, 3.0))
_CHUNK = 16_384


class Channel(IntEnum):
    """What a node holds of the whole sea. Each but Hs is 0 where it is missing."""

    HS_M = 0
    PRESENCE = 1
    """1 at sea and just inshore of it, and fading to 0 over land and ice."""
    PEAK_PERIOD_S = 2
    HAS_PERIOD = 3
    PEAK_OVER_TZ = 4
    FROM_EAST = 5
    FROM_NORTH = 6
    HAS_DIRECTION = 7


SYSTEM_CHANNELS = 3
"""Each wave system's share of the energy, its peak period in s, and its direction "from" in degrees."""


class Box(NamedTuple):
    """Indices of a series. On a grid that wraps, the columns may run past either end."""

    times: range
    rows: range
    columns: range

    @property
    def nodes(self) -> int:
        return len(self.times) * len(self.rows) * len(self.columns)


class _Kept(NamedTuple):
    box: Box
    values: Array


class Layers:
    """Channels at the nodes of a grid. `read` returns them for a box, by time, row, column and channel."""

    def __init__(self, area: Area, times: Times, channels: int, read: Callable[[Box, Checkpoint], Array]) -> None:
        self._area, self._times, self._read = area, times, read
        self.channels = channels
        self._most_nodes = _BOX_BYTES // (4 * channels)
        self._kept: list[_Kept] = []
        self._lock = Lock()

    def look_up(
        self, index: Array, *, nearest: bool = False, coarsest_deg: float = 0, checkpoint: Checkpoint = no_checkpoint
    ) -> Array:
        """Return the channels by point, for `index` with the rows: time, row, column.

        Where the points spread over more than fits in memory, nodes may be skipped down to `coarsest_deg`.
        """
        found = np.empty((index.shape[1], self.channels), np.float32)
        for points, kept in self._parts(index, np.arange(index.shape[1]), coarsest_deg, checkpoint):
            for start in range(0, len(points), _CHUNK):
                chunk = points[start : start + _CHUNK]
                found[chunk] = self._interpolate(kept, index[:, chunk], nearest)
        return found

    def _parts(
        self, index: Array, points: IntArray, coarsest_deg: float, checkpoint: Checkpoint
    ) -> Iterator[tuple[IntArray, _Kept]]:
        if not len(points):
            return
        needed = self._bounds(index)
        most_stride = max(1, int(coarsest_deg / max(self._area.cell_deg) + 1e-6))
        # Points too spread out for one box are parted along their longest side, in time while that can be done.
        if needed.nodes > self._most_nodes * most_stride**2 / 2 and self._find(needed, most_stride) is None:
            axis = 0 if len(needed.times) > 2 else 1 if len(needed.rows) > 2 else 2
            early = index[axis] < np.ceil((np.floor(index[axis].min()) + np.floor(index[axis].max())) / 2)
            if early.any():
                for part in (early, ~early):
                    yield from self._parts(index[:, part], points[part], coarsest_deg, checkpoint)
                return
        kept = self._find(needed, most_stride)
        while kept is None:
            if not self._lock.acquire(timeout=0.1):
                checkpoint(0)
                continue
            try:
                kept = self._find(needed, most_stride) or self._load(needed, most_stride, checkpoint)
            finally:
                self._lock.release()
        yield points, kept

    def _bounds(self, index: Array) -> Box:
        spans = [range(int(axis.min()), math.ceil(axis.max()) + 1) for axis in index]
        count = len(self._area.lon)
        if self._area.wraps:  # The columns begin after the widest stretch that holds no point.
            used = np.flatnonzero(np.bincount(index[2].astype(np.intp) % count))
            widest = int(np.argmax(np.diff(used, append=used[0] + count)))
            first = int(used[(widest + 1) % len(used)])
            spans[2] = range(first, first + int(used[widest] - first) % count + 2)
        return Box(*spans)

    def _find(self, needed: Box, most_stride: int) -> _Kept | None:
        count = len(self._area.lon)
        for kept in self._kept:
            box = kept.box
            if box.rows.step > most_stride:
                continue
            if not all(have.start <= need.start and need.stop <= have.stop for have, need in zip(box[:2], needed)):  # noqa: B905
                continue
            reach, shift = box.columns.stop - box.columns.start, needed.columns.start - box.columns.start
            if self._area.wraps:
                shift %= count
            if (self._area.wraps and reach > count) or 0 <= shift <= reach - len(needed.columns):
                self._kept = [kept, *(other for other in self._kept if other is not kept)]
                return kept
        return None

    def _load(self, needed: Box, most_stride: int, checkpoint: Checkpoint) -> _Kept:
        stride = min(most_stride, math.ceil(math.sqrt(2 * needed.nodes / self._most_nodes)))
        choices = (self._padded(needed, *margins, stride) for margins in _MARGINS)
        box = next((each for each in choices if each.nodes <= self._most_nodes), self._padded(needed, 0, 0, stride))
        kept = [_Kept(box, self._read(box, checkpoint)), *self._kept]
        while len(kept) > 1 and sum(each.values.nbytes for each in kept) > _KEPT_BYTES:
            kept.pop()
        self._kept = kept
        return kept[0]

    def _padded(self, box: Box, margin_deg: float, margin_h: float, stride: int) -> Box:
        area, valid_h = self._area, self._times.valid_h
        first = int(np.searchsorted(valid_h, valid_h[box.times[0]] - margin_h))
        last = int(np.searchsorted(valid_h, valid_h[box.times[-1]] + margin_h, side="right"))
        north, east = (math.ceil(margin_deg / cell) + stride - 1 for cell in area.cell_deg)
        rows = range(max(0, box.rows.start - north), min(len(area.lat), box.rows.stop + north), stride)
        start, stop = box.columns.start - east, box.columns.stop + east
        if not area.wraps:
            start, stop = max(0, start), min(len(area.lon), stop)
        elif stop - start > len(area.lon):
            start, stop = 0, len(area.lon) + stride
        return Box(range(first, last), rows, range(start, stop, stride))

    def _interpolate(self, kept: _Kept, index: Array, nearest: bool) -> Array:
        sizes = np.array(kept.values.shape[:3])[:, None]
        local = index - np.array([[span.start] for span in kept.box])
        if self._area.wraps:
            local[2] %= len(self._area.lon)
        local = np.minimum(local / np.array([[span.step] for span in kept.box]), sizes - 1)
        strides = np.array([[sizes[1, 0] * sizes[2, 0]], [sizes[2, 0]], [1]])
        flat = kept.values.reshape(-1, self.channels)
        if nearest:
            return flat.take((np.rint(local).astype(np.intp) * strides).sum(axis=0), axis=0)
        below = np.minimum(local.astype(np.intp), np.maximum(sizes - 2, 0))
        share = (local - below).astype(np.float32)
        corners = np.indices((2, 2, 2)).reshape(3, 8)
        nodes = (below * strides).sum(axis=0)[:, None] + (corners * strides * (sizes > 1)).sum(axis=0)
        time, north, east = np.stack([1 - share, share], axis=1)
        weights = (time[:, None, None] * north[:, None] * east).reshape(8, -1)
        return (weights.T[:, None, :] @ flat.take(nodes, axis=0))[:, 0]


@dataclass(frozen=True, eq=False)
class WaveSeries:
    """One grid's fields from any number of files. `holds` says in words which variable gives what."""

    files: tuple[str, ...]
    area: Area
    times: Times
    sea: Layers
    systems: Layers | None
    holds: tuple[tuple[str, str], ...]
    issue_is_stated: bool
    is_analysis: bool
