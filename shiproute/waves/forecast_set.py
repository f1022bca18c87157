"""Wave files taken together."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np

from shiproute.base.units import Array
from shiproute.base.wording import time_text
from shiproute.waves.forecast_axes import time_at
from shiproute.waves.forecast_series import WaveSeries

# No centre forecasts waves further ahead than this.
LONGEST_FORECAST_H = 17 * 24


@dataclass(frozen=True, eq=False)
class WaveFileSet:
    """A series for each grid. Where they overlap, a later one lies over an earlier one."""

    series: tuple[WaveSeries, ...]
    notes: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        names = list(dict.fromkeys(name for series in self.series for name in series.files))
        return " and ".join(names) if len(names) < 3 else f"{names[0]} and {len(names) - 1} more files"

    @property
    def valid_h(self) -> Array:
        """Every time that some file holds, in hours since 1970."""
        return np.unique(np.concatenate([series.times.valid_h for series in self.series]))

    @property
    def start(self) -> datetime:
        return time_at(min(series.times.valid_h[0] for series in self.series))

    @property
    def end(self) -> datetime:
        return time_at(max(series.times.valid_h[-1] for series in self.series))

    @property
    def period_text(self) -> str:
        if self.start == self.end:
            return f"{time_text(self.start)} only"
        return f"{time_text(self.start).removesuffix(' UTC')} to {time_text(self.end)}"

    @property
    def area_text(self) -> str:
        return "; ".join(dict.fromkeys(str(series.area) for series in self.series))

    @property
    def seems_hindcast(self) -> bool:
        """Whether the files call themselves analyses, or run on for longer than any forecast."""
        return all(
            series.is_analysis or np.max(series.times.valid_h - series.times.issued_h) > LONGEST_FORECAST_H
            for series in self.series
        )
