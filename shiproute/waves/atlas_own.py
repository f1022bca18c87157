"""The user's own climate, laid over the bundled atlas."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from shiproute.base.units import DAYS_PER_YEAR, Array, IntArray
from shiproute.base.wording import whole_percent
from shiproute.waves.atlas import ESTIMATED_BIT, Atlas, bundled_atlas
from shiproute.waves.atlas_report import FitReport
from shiproute.waves.node_grid import NodeGrid
from shiproute.waves.seasons import HARMONIC_TERMS, MID_MONTH_DAYS

_WAVES = [(-2.0, 2.0)] * (HARMONIC_TERMS - 1)
BOUNDS = {
    "height": np.array([(-5.0, 3.0), *_WAVES, (-0.05, 0.05)]),
    "sea": np.array([(-4.0, 0.7), *_WAVES, (-0.7, 3.5), *_WAVES, (-2.0, 2.0), *_WAVES, (-2.0, 2.0), *_WAVES]),
    "storms": np.array([(20.0, 5000.0), (2.0, 500.0), (-200.0, 200.0), (-200.0, 200.0)]),
}
"""The least and the most of each channel. No sea lies beyond them."""


@dataclass(frozen=True, eq=False)
class OwnClimate:
    """Fitted values as (row, column, channel), NaN where the bundled value is kept.

    The channels are those of `Atlas`, and `height` has a last one: the trend of ln Hs per year, about the
    middle of `years`. Those are the data's start and end, such as 1990.0 and 2020.5. The values hold in
    `months`, where 0 is January: all twelve, unless the data were too short to give the seasons.
    """

    grid: NodeGrid
    height: Array
    sea: Array
    storms: Array
    years: tuple[float, float]
    months: tuple[int, ...]

    def __post_init__(self) -> None:
        for name, bounds in BOUNDS.items():
            grid, values = self.grid, getattr(self, name)
            if values.shape != (grid.rows, grid.columns, len(bounds)) or values.dtype != np.float16:
                raise ValueError(f"the {name} values do not fit their grid")
            low, high = bounds.T.astype(np.float16)
            if ((values < low) | (values > high)).any():
                raise ValueError(f"a {name} value is beyond any sea")
        if not 1000 <= self.years[0] <= self.years[1] <= min(self.years[0] + 500, 3000):
            raise ValueError("the years are out of order")
        if not set(self.months) <= set(range(12)):
            raise ValueError("there is no such month")

    def in_season(self, day: Array) -> Array:
        """Return 1 in `months`, falling to 0 by the middle of a month that is not among them."""
        held = np.isin(np.arange(12), self.months)
        days = np.concatenate([MID_MONTH_DAYS, MID_MONTH_DAYS + DAYS_PER_YEAR / 24])
        shares = np.concatenate([held, held | np.roll(held, -1)]).astype(float)
        return np.asarray(np.interp(day, days, shares, period=DAYS_PER_YEAR))


@dataclass(frozen=True, eq=False)
class FittedAtlas(Atlas):
    """The user's climate inside its area, and the bundled one elsewhere."""

    own: OwnClimate
    report: FitReport

    @classmethod
    def over_bundled(cls, name: str, own: OwnClimate, report: FitReport) -> "FittedAtlas":
        world = bundled_atlas()
        return cls(name, world.height, world.sea, world.storms, world.flags, own, report)

    def own_share(self, lat: ArrayLike, lon: ArrayLike) -> Array:
        lat, lon = np.broadcast_arrays(np.asarray(lat, dtype=float), np.asarray(lon, dtype=float))
        # What shows through is linear in what lies beneath, so two trials give its share.
        beneath = np.tile([0.0, 1.0], (lat.size, 1))
        shown = self.own.grid.laid_over(self.own.height[..., :1], lat.ravel(), lon.ravel(), beneath)
        return np.clip(1 - (shown[:, 1] - shown[:, 0]), 0, 1).reshape(lat.shape)

    def warnings(self, lat: ArrayLike, lon: ArrayLike) -> tuple[str, ...]:
        share = float(self.own_share(lat, lon).mean())
        if share < 1e-9:
            return (f'The atlas "{self.name}" has no wave heights here, so the bundled ones serve.',)
        cover = (
            f'The atlas "{self.name}" gives {whole_percent(share)} of the wave heights here, '
            "and the bundled atlas the rest."
        )
        return (*([cover] if share < 0.95 else []), *(f'Atlas "{self.name}": {text}' for text in self.report.warnings))

    def _height_at(self, lat: Array, lon: Array, day: Array, year: int | None) -> Array:
        without_trend = np.pad(super()._height_at(lat, lon, day, year), ((0, 0), (0, 1)))
        values = self.own.grid.laid_over(self.own.height, lat, lon, without_trend, self.own.in_season(day))
        if year is not None:
            # A trend is a fact about the data's years, and no forecast: beyond them it stops.
            first, last = self.own.years
            values[:, 0] += values[:, -1] * (np.clip(year + day / DAYS_PER_YEAR, first, last) - (first + last) / 2)
        return values[:, :-1]

    def _sea_at(self, lat: Array, lon: Array, day: Array) -> Array:
        return self.own.grid.laid_over(self.own.sea, lat, lon, super()._sea_at(lat, lon, day), self.own.in_season(day))

    def _storms_at(self, lat: Array, lon: Array, day: Array) -> Array:
        return self.own.grid.laid_over(
            self.own.storms, lat, lon, super()._storms_at(lat, lon, day), self.own.in_season(day)
        )

    def _flags_at(self, lat: Array, lon: Array, day: Array) -> IntArray:
        flags = super()._flags_at(lat, lon, day)
        return np.where(self.own_share(lat, lon) * self.own.in_season(day) > 0.5, flags & ~(1 << ESTIMATED_BIT), flags)
