"""What TDMS, MAT and NetCDF share: named arrays, of which those of one length and group make a record."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.units import Array
from shiproute.formats.records.source import MAX_COLUMNS, Block, Column, Source, chosen_group
from shiproute.formats.records.titles import named_apart, titled_column
from shiproute.formats.table import title_words
from shiproute.monitoring.record import chunk_rows

MAX_SAMPLES = 10**10

_BEST_PACKING = 1_100
_RATE = re.compile(r"(fs|sampl(e|ing)(rate|freq|frequency)|rate|srate)(hz)?")
_STEP = re.compile(r"(dt|deltat|timestep|sampl(e|ing)(interval|period))s?")


@dataclass(frozen=True)
class Series:
    """A column, and what its format's reader needs to find it again. `part` is its place in a matrix."""

    column: Column
    length: int
    key: Any
    part: int | None = None
    group: str = ""


ReadSeries = Callable[[Series, int, int], Array]
"""Returns a series from one row up to another. Each call goes on where the one before stopped."""


def series_of(
    name: str, shape: Sequence[int], key: Any, unit_text: str = "", group: str = "", part_names: Sequence[str] = ()
) -> list[Series]:
    """Return the series of a vector, or of a matrix whose longer side is time. Other shapes have none."""
    sides = sorted(side for side in shape if side != 1)
    if not 1 <= len(sides) <= 2 or len(shape) > 2 or not 0 < sides[0] <= sides[-1] <= MAX_SAMPLES:
        return []
    column = titled_column(name, unit_text)
    if len(sides) == 1:
        return [Series(column, sides[0], key, None, group)]
    named = len(part_names) == sides[0]
    parts = (
        titled_column(part_names[part], unit_text)
        if named
        else replace(column, name=f"{column.name} {part + 1}", titled=False)
        for part in range(sides[0] if sides[0] <= MAX_COLUMNS else 0)
    )
    return [Series(column, sides[1], key, part, group) for part, column in enumerate(parts)]


def slice_of(shape: Sequence[int], part: int | None, begin: int, end: int) -> tuple[int | slice, ...]:
    """Return the index of some rows of a series that `series_of` gave."""
    along = int(np.argmax(shape))
    return tuple(slice(begin, end) if axis == along else part or 0 for axis in range(len(shape)))


def stated_rate_hz(numbers: Mapping[str, object]) -> float | None:
    """Return the sampling rate that a file's attributes or single numbers state, under such names as fs and dt."""
    for name, value in numbers.items():
        plain = "".join(title_words(name.rpartition(".")[2]))
        if isinstance(value, int | float | np.integer | np.floating) and 0 < value < math.inf:
            if _RATE.fullmatch(plain):
                return float(value)
            if _STEP.fullmatch(plain):
                return 1 / float(value)
    return None


class ArraySource(Source):
    series: tuple[Series, ...] = ()

    def _choose(self, found: Sequence[Series], wanted: str | None) -> None:
        """Keep the series of one group and length."""
        groups: dict[str, list[Series]] = {}
        lengths = {(series.group, series.length) for series in found}
        for series in found:
            several = sum(group == series.group for group, _ in lengths) > 1
            name = f"{series.group} {series.length} samples" if several or not series.group else series.group
            groups.setdefault(name.strip(), []).append(series)
        sizes = {name: len(group) * group[0].length for name, group in groups.items()}
        self.series = tuple(groups[chosen_group(sizes, wanted, self, "group")])
        if len(self.series) > MAX_COLUMNS:
            raise InputError(f"{self.path.name}: more than the limit of {MAX_COLUMNS:,} channels.")
        # A damaged size would have the library make up billions of fill values.
        if len(self.series) * self.series[0].length > _BEST_PACKING * self.path.stat().st_size:
            raise InputError(f"{self.path.name}: claims more samples than a file of its size can hold. Is it damaged?")
        self.columns = named_apart([series.column for series in self.series])

    @contextmanager
    def _damage_told(self) -> Iterator[None]:
        """These formats' libraries fail on a damaged file in every conceivable way."""
        try:
            with np.errstate(all="ignore"):
                yield
        except InputError:
            raise
        except (FileNotFoundError, PermissionError) as error:
            raise InputError(f"{self.path}: cannot be read: {error.strerror or error}.") from error
        except Exception as error:
            raise InputError(f"{self.path.name}: this {self.format_name} file is damaged or cut short.") from error

    def _opened(self) -> AbstractContextManager[ReadSeries]:
        raise NotImplementedError

    def blocks(self, columns: Sequence[int], offset: int = 0, rows: int | None = None) -> Iterator[Block]:
        length, size = self.series[0].length, rows or chunk_rows(len(columns))
        with self._damage_told():
            opened = self._opened()
            read = opened.__enter__()
        try:
            for begin in range(offset, length, size):
                end = min(begin + size, length)
                values = np.empty((len(columns), end - begin))
                with self._damage_told():
                    for row, column in enumerate(columns):
                        values[row] = np.reshape(read(self.series[column], begin, end), end - begin)
                yield Block(begin, values, begin / length)
        finally:
            opened.__exit__(None, None, None)
