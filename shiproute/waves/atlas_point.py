"""The wave climate of one position, month by month."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from shiproute.base.errors import InputError
from shiproute.geo.route import Waypoint
from shiproute.waves.atlas import Atlas, bundled_atlas
from shiproute.waves.seasons import MID_MONTH_DAYS, MONTH_NAMES


@dataclass(frozen=True)
class MonthClimate:
    """The sea in the middle of a month, 1 to 12."""

    month: int
    hs_mean_m: float
    hs_median_m: float
    ln_hs_std: float
    direction_from_deg: float
    direction_resultant: float
    tz_mean_s: float
    ice: bool


@dataclass(frozen=True)
class PointClimate:
    """Twelve months at one position, and how far to trust them."""

    source: Literal["reanalysis", "estimated", "fitted"]
    months: tuple[MonthClimate, ...]
    warnings: tuple[str, ...]


def climate_at(lat: float, lon: float, atlas: Atlas | None = None, year: int | None = None) -> PointClimate:
    """Return the climate of a position, from the bundled atlas unless another is given.

    The year matters only to an atlas with a trend, which without it gives the middle of its data.
    """
    position = Waypoint(lat, lon)
    if year is not None and not 1 <= year <= 9999:
        raise InputError("the year must lie between 1 and 9999.")
    atlas = atlas or bundled_atlas()
    climate = atlas.sample(position.lat, position.lon, MID_MONTH_DAYS, year)
    months = tuple(
        MonthClimate(
            month=index + 1,
            hs_mean_m=float(np.exp(climate.ln_hs_mean[index] + climate.ln_hs_std[index] ** 2 / 2)),
            hs_median_m=float(np.exp(climate.ln_hs_mean[index])),
            ln_hs_std=float(climate.ln_hs_std[index]),
            direction_from_deg=float(climate.direction_from_deg[index]),
            direction_resultant=float(climate.direction_resultant[index]),
            tz_mean_s=float(climate.tz_mean_s[index]),
            ice=bool(climate.ice[index]),
        )
        for index in range(12)
    )
    on_land = _is_land(position)
    estimated = on_land or bool(climate.estimated.any())
    warnings = list(atlas.warnings(position.lat, position.lon))
    if on_land:
        warnings.append(
            "The position is on land. The figures are a rough estimate for a river, canal or harbour there, "
            "or for the sea just off the shore."
        )
    elif estimated:
        warnings.append(
            "No reanalysis resolves this position. The figures are estimated from the nearest seas and "
            "the shelter of the land."
        )
    if icy := [MONTH_NAMES[month.month - 1] for month in months if month.ice]:
        when = "all year" if len(icy) == 12 else "in " + ", ".join(icy)
        warnings.append(f"Sea ice is likely {when}. The figures are for open water, and ignore ice loads.")
    if not estimated and atlas.own_share(position.lat, position.lon) > 0.5:
        return PointClimate("fitted", months, tuple(warnings))
    return PointClimate("estimated" if estimated else "reanalysis", months, tuple(warnings))


def _is_land(position: Waypoint) -> bool:
    # The coastline is slow to load, and most users of this module's types never need it.
    from shiproute.geo.land import is_land

    return bool(is_land(position.lat, position.lon))
