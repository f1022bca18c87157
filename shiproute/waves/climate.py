"""What a wave atlas says of a place and a day."""

from dataclasses import dataclass

from shiproute.base.units import Array, BoolArray


@dataclass(frozen=True)
class Climate:
    """The lognormal model's parameters, one value for each place and day asked for.

    ln Hs (Hs in metres) is Gaussian. Wave direction follows a von Mises law, whose mean resultant
    length runs from 0 (any direction) to 1 (always the same).
    """

    ln_hs_mean: Array
    ln_hs_std: Array
    tz_mean_s: Array
    direction_from_deg: Array
    direction_resultant: Array
    storm_size_km: Array
    storm_life_h: Array
    drift_east_kmh: Array
    drift_north_kmh: Array
    estimated: BoolArray
    ice: BoolArray
