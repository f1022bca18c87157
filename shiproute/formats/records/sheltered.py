"""Reading NetCDF and HDF5 in the decoder's process, since their libraries may crash on a damaged file."""

import faulthandler
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from shiproute.base.errors import InputError
from shiproute.base.progress import no_checkpoint
from shiproute.formats.records.arrays import ArraySource
from shiproute.formats.records.source import Block, Source
from shiproute.formats.wave_files.decoder import ask_decoder

GLANCE_S = 3


def _answer(function: Callable[[], object]) -> object:
    """Hand a refusal back as an answer, which spares the process a restart."""
    try:
        return function()
    except InputError as error:
        return InputError(str(error))


def _hurried(function: Callable[[], object]) -> object:
    """Give up sooner than the decoder would. Loading the libraries does not count."""
    import h5py  # noqa: F401
    import netCDF4  # noqa: F401

    faulthandler.dump_traceback_later(GLANCE_S, exit=True)
    return function()


def _block(source: ArraySource, columns: Sequence[int], offset: int, rows: int | None) -> Block:
    return next(source.blocks(columns, offset, rows))


class ShelteredSource(Source):
    """Stands for the source that `reader` makes of a path. Each block is asked for by itself.

    In a `hurry`, a file that holds the reader for `GLANCE_S` counts as damaged.
    """

    def __init__(self, path: Path, reader: Callable[[Path], ArraySource], hurry: bool = False) -> None:
        super().__init__(path, "")
        self._hurry = hurry
        inner: ArraySource = self._ask(partial(reader, path.absolute()))
        self._inner, self.format_name, self.gridded = inner, inner.format_name, inner.gridded
        self.columns, self.groups, self.assumptions = inner.columns, inner.groups, inner.assumptions
        self.rate_hz, self.start_s = inner.rate_hz, inner.start_s

    def _ask(self, function: Callable[[], object]) -> Any:
        function = partial(_hurried, function) if self._hurry else function
        try:
            answer = ask_decoder("call", (self.path.name, partial(_answer, function)), no_checkpoint)
        except InputError as error:
            raise InputError(f"{self.path.name}: the file is damaged: its reader gave up on it.") from error
        if isinstance(answer, InputError):
            raise answer
        return answer

    def blocks(self, columns: Sequence[int], offset: int = 0, rows: int | None = None) -> Iterator[Block]:
        while offset < self._inner.series[0].length:
            block: Block = self._ask(partial(_block, self._inner, list(columns), offset, rows))
            offset += block.values.shape[1]
            yield block
