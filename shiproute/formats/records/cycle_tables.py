"""Counted cycles as CSV: one by one, as a range histogram, and as a range-mean matrix."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from shiproute.base.errors import InputError
from shiproute.fatigue.rainflow import Cycles
from shiproute.formats.table import MAX_ROWS, write_table
from shiproute.monitoring.record_choices import Channel
from shiproute.monitoring.record_count import ChannelCount


class CycleList:
    """Gathers the cycles that `count_record` shows, as many as a spreadsheet can hold."""

    def __init__(self) -> None:
        self._batches: dict[Channel, list[Cycles]] = {}
        self._count = 0

    def add(self, channel: Channel, cycles: Cycles) -> None:
        self._count += len(cycles)
        if self._count > MAX_ROWS:
            raise InputError(f"more than the limit of {MAX_ROWS:,} cycles to list. Export the histogram or the matrix.")
        self._batches.setdefault(channel, []).append(cycles)

    def write(self, path: str | Path) -> None:
        rows = (
            (channel.name, channel.unit_text, *row)
            for channel, batches in self._batches.items()
            for cycles in batches
            for row in np.column_stack([cycles.ranges, cycles.means, cycles.counts]).tolist()
        )
        write_table(path, ("channel", "unit", "range", "mean", "cycles"), rows)


def write_histogram(counts: Sequence[ChannelCount], path: str | Path) -> None:
    """Write a row for each channel and bin of range."""

    def rows() -> Iterator[Sequence[object]]:
        for count in counts:
            matrix, edges = count.matrix, count.matrix.range_edges
            for row in zip(edges[:-1], edges[1:], matrix.range_counts, matrix.range_pseudo_damages, strict=True):
                yield (count.channel.name, count.channel.unit_text, *row)

    write_table(path, ("channel", "unit", "range_from", "range_to", "cycles", "pseudo_damage"), rows())


def write_matrix(counts: Sequence[ChannelCount], path: str | Path) -> None:
    """Write a row for each channel and cell of the matrix that holds a cycle."""

    def rows() -> Iterator[Sequence[object]]:
        for count in counts:
            matrix = count.matrix
            for row, column in np.argwhere(matrix.counts):
                edges = (*matrix.range_edges[row : row + 2], *matrix.mean_edges[column : column + 2])
                sums = (matrix.counts[row, column], matrix.pseudo_damages[row, column])
                yield (count.channel.name, count.channel.unit_text, *edges, *sums)

    header = ("channel", "unit", "range_from", "range_to", "mean_from", "mean_to", "cycles", "pseudo_damage")
    write_table(path, header, rows())
