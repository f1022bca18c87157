"""A hindcast as the fit sees it: months that can be read one by one, anywhere."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, Protocol, TypeVar

import numpy as np

from shiproute.base.progress import Checkpoint
from shiproute.base.units import DAYS_PER_YEAR, Array
from shiproute.waves.node_grid import NodeGrid
from shiproute.waves.seasons import MID_MONTH_DAYS

Quantity = Literal["hs_m", "tz_s", "from_deg"]
Times = np.ndarray
"""Of dtype datetime64[s], in UTC."""
Item = TypeVar("Item")
Result = TypeVar("Result")
HOUR = np.timedelta64(3600, "s")


class Series(Protocol):
    """The fields of one quantity through one month. It is small and can be pickled: it names data, and holds none."""

    @property
    def times(self) -> Times:
        """In order, and without repeats."""

    def fields(self, wanted: Sequence[int]) -> Iterator[Array]:
        """Yield (row, column) on the hindcast's grid for these indexes of `times`, NaN where there is no value."""


@dataclass(frozen=True)
class Chunk:
    """One calendar month of one year, with January as month 0. Each field stands for `step_h` hours."""

    year: int
    month: int
    step_h: float
    series: dict[Quantity, Series]

    @property
    def middle_year(self) -> float:
        return self.year + float(MID_MONTH_DAYS[self.month]) / DAYS_PER_YEAR


@dataclass(frozen=True)
class Hindcast:
    """Chunks in order of time, each with wave heights, and what their reader had to assume."""

    grid: NodeGrid
    chunks: tuple[Chunk, ...]
    files: int
    warnings: tuple[str, ...] = ()

    @property
    def span(self) -> Times:
        """The first time and the last."""
        return np.array([self.chunks[0].series["hs_m"].times[0], self.chunks[-1].series["hs_m"].times[-1]])

    @property
    def years(self) -> tuple[float, float]:
        """The same as years, such as 2020.5."""
        first, last = self.span.astype("datetime64[Y]").astype(int) + 1970 + days_of_year(self.span) / DAYS_PER_YEAR
        return float(first), float(last)

    @property
    def step_h(self) -> float:
        return float(np.median([chunk.step_h for chunk in self.chunks]))

    @property
    def days(self) -> float:
        """How long the data last, without their gaps."""
        return float(sum(len(chunk.series["hs_m"].times) * chunk.step_h for chunk in self.chunks) / 24)

    def has(self, quantity: Quantity) -> bool:
        return any(quantity in chunk.series for chunk in self.chunks)


class Runner(Protocol):
    """Where work is done. Results, of so many megabytes each, come in the items' order, so sums do not depend on it."""

    def __call__(
        self, work: Callable[[Item], Result], items: Sequence[Item], checkpoint: Checkpoint, result_mb: float = 1
    ) -> Iterator[Result]: ...


def run_here(
    work: Callable[[Item], Result], items: Sequence[Item], checkpoint: Checkpoint, result_mb: float = 1
) -> Iterator[Result]:
    """Work the items one after another, in this process."""
    for done, item in enumerate(items):
        checkpoint(done / len(items))
        yield work(item)


def days_of_year(times: Times) -> Array:
    """Return the days since 1 January 00:00 of each time's year."""
    return np.asarray((times - times.astype("datetime64[Y]")) / (24 * HOUR), dtype=float)
