"""A month of one quantity: where its fields lie in the files, and reading them a few at a time."""

import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from threading import Lock
from typing import NamedTuple

import numpy as np

from shiproute.base.progress import no_checkpoint
from shiproute.base.units import Array, IntArray
from shiproute.formats.wave_files.decoding import Decoding
from shiproute.formats.wave_files.nodes import on_nodes
from shiproute.formats.wave_files.quantities import PEAK_OVER_PERIOD, Meaning, Quantity
from shiproute.waves.own_climate.hindcast import Times

_VALUES_AT_ONCE = 1_000_000
# A cluster's worker may have threads, and the libraries that read the files allow only one.
_LIBRARIES = Lock()


class Origin(NamedTuple):
    """A variable of a file."""

    path: Path
    name: str
    meaning: Meaning


class Selection(NamedTuple):
    """The rows and columns of the files' grid that are used, and how many nodes that grid has."""

    rows: IntArray
    columns: IntArray
    file_nodes: int


@dataclass(frozen=True, eq=False)
class FileSeries:
    """For each time, which of the `origins` holds its field, and at which of that variable's places."""

    times: Times
    origins: tuple[Origin, ...]
    origin: IntArray
    places: IntArray
    selection: Selection

    def fields(self, wanted: Sequence[int]) -> Iterator[Array]:
        with tempfile.TemporaryDirectory(prefix="shiproute-", ignore_cleanup_errors=True) as scratch:
            for number, indexes in groupby(wanted, self.origin.__getitem__):
                yield from self._read(self.origins[number], self.places[list(indexes)], Path(scratch))

    def _read(self, origin: Origin, places: IntArray, scratch: Path) -> Iterator[Array]:
        rows, columns, file_nodes = self.selection
        at_once = max(1, _VALUES_AT_ONCE // file_nodes)
        is_period = origin.meaning.quantity in PEAK_OVER_PERIOD
        decoding = Decoding(no_checkpoint, lambda name: None, scratch)
        try:
            with _LIBRARIES, decoding.reading(origin.path) as file:
                stencil = file.mesh(origin.name, places[0]).stencil(rows, columns)
            for start in range(0, len(places), at_once):
                with _LIBRARIES, decoding.reading(origin.path) as file:
                    fields = file.fields(origin.name, places[start : start + at_once], stencil.window)
                with np.errstate(all="ignore"):  # Land has no weight to divide by.
                    values = on_nodes(fields, origin.meaning, stencil, nearest=True)
                # Every kind of period comes as a peak period.
                yield from values / PEAK_OVER_PERIOD[Quantity.ZERO_CROSSING_PERIOD] if is_period else values
        finally:
            with _LIBRARIES:
                decoding.close()
