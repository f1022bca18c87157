"""What is known of the sea at a place and a time: from a wave atlas, and from any wave file."""

from dataclasses import dataclass

from shiproute.base.units import Array, BoolArray


@dataclass(frozen=True)
class Climate:
    """The lognormal model's parameters, one value for each place and day asked for.

    ln Hs (Hs in metres) is Gaussian. Wave direction follows a von Mises law, whose mean resultant
    length runs from 0 (any direction) to 1 (always the same).

    The last five are None without a wave file. `covered` says where a file holds the place and the time.
    `file_weight` runs from 0 (the climate alone) to 1 (the file alone), and `period_weight` is the same for the
    period. `peak_period_s` goes with the median Hs and grows as √Hs; at no weight it is the usual 4.9 √Hs.
    `peak_over_tz` is Tp/Tz where the file gives Tz itself, and NaN elsewhere.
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
    covered: BoolArray | None = None
    file_weight: Array | None = None
    peak_period_s: Array | None = None
    period_weight: Array | None = None
    peak_over_tz: Array | None = None
