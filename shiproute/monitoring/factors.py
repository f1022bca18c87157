"""The factors between measurement and prediction, each with an interval."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from shiproute.base.units import Array, BoolArray, IntArray
from shiproute.monitoring.scatter import Scatter, fit_scatter
from shiproute.monitoring.uncertainty import Estimate, ratio

SECTOR_DEG = 30
# Where f_z passes through zero the model predicts next to nothing, and the ratio is as large as it is unimportant.
_SMALL_DAMAGE_SHARE = 0.01

FACTOR_MEANINGS = {
    "alpha_hs": ("α_HS", "Measured over predicted stress: the root of the ratio of the variances."),
    "alpha_meth": ("α_Meth", "Wave-frequency rainflow damage over predicted damage, window by window."),
    "alpha_hf": ("α_HF", "Damage with whipping and springing over the damage without."),
    "tool_accuracy": ("Tool accuracy factor", "All wave-frequency rainflow damage over all predicted damage."),
}


@dataclass(frozen=True, eq=False)
class Pairs:
    """Measured beside predicted, by window. `window` is the row in the channel, and `time_s` its middle.

    h_s and f_z are of the wave-frequency stress. `predicted_damage` is without the vibration factor. `loading`
    indexes the ship's loading conditions. The windows of one `block` count as a single observation.
    """

    window: IntArray
    time_s: Array
    duration_s: Array
    block: IntArray
    lat: Array
    lon: Array
    hs_m: Array
    peak_period_s: Array
    heading_deg: Array
    speed_kn: Array
    loading: IntArray
    significant_mpa: Array
    predicted_significant_mpa: Array
    upcrossing_hz: Array
    predicted_upcrossing_hz: Array
    damage: Array
    wave_damage: Array
    predicted_damage: Array
    skewness: Array
    kurtosis: Array
    has_spike: BoolArray
    """A spike that was found and left in."""

    @property
    def folded_heading_deg(self) -> Array:
        """The heading from 0° to 180°, whichever side the waves come from."""
        return 180 - np.abs(self.heading_deg % 360 - 180)

    @property
    def sector_deg(self) -> Array:
        """The nearest of 0°, 30°, ... 180°."""
        return SECTOR_DEG * np.round(self.folded_heading_deg / SECTOR_DEG)


@dataclass(frozen=True, eq=False)
class Factors:
    """Measured over predicted in one loading condition. A factor is None where there is nothing to divide by.

    `total` is `tool_accuracy` × `alpha_hf`, and `upcrossing` compares the numbers of cycles.
    """

    loading: str
    hours: float
    alpha_hs: Estimate | None
    alpha_hf: Estimate | None
    tool_accuracy: Estimate | None
    total: Estimate | None
    upcrossing: Estimate | None
    _ratios: Array = field(repr=False)

    @cached_property
    def alpha_meth(self) -> Scatter | None:
        """The scatter from window to window, fitted when first asked for."""
        return fit_scatter(self._ratios)


@dataclass(frozen=True)
class HeadingFit:
    """C, the slope of h_s on Hs through the origin, within 15° of `sector_deg` on either side of the ship.

    `heading_deg` is where the sector's windows lie on average, and `predicted_c` the model's slope for them.
    """

    sector_deg: float
    heading_deg: float
    hours: float
    c_mpa_per_m: Estimate
    predicted_c: float


def factors_of(name: str, pairs: Pairs, at: BoolArray) -> Factors:
    """Return the factors of some of the windows."""
    block, seconds = pairs.block[at], pairs.duration_s[at]
    damage, wave, predicted = pairs.damage[at], pairs.wave_damage[at], pairs.predicted_damage[at]
    variances = (seconds * values[at] ** 2 for values in (pairs.significant_mpa, pairs.predicted_significant_mpa))
    counts = (predicted > _SMALL_DAMAGE_SHARE * np.median(predicted)) & (wave > 0)
    return Factors(
        loading=name,
        hours=float(seconds.sum()) / 3600,
        alpha_hs=ratio(next(variances), next(variances), block, 0.5),
        alpha_hf=ratio(damage, wave, block),
        tool_accuracy=ratio(wave, predicted, block),
        total=ratio(damage, predicted, block),
        upcrossing=ratio(seconds * pairs.upcrossing_hz[at], seconds * pairs.predicted_upcrossing_hz[at], block),
        _ratios=wave[counts] / predicted[counts],
    )


def heading_fits(pairs: Pairs) -> tuple[HeadingFit, ...]:
    """Return C in each sector that has windows, from following to head sea."""
    fits, sector_deg = [], pairs.sector_deg
    for sector in np.unique(sector_deg):
        at = sector_deg == sector
        weighted_hs = pairs.duration_s[at] * pairs.hs_m[at]
        squares = weighted_hs * pairs.hs_m[at]
        if slope := ratio(weighted_hs * pairs.significant_mpa[at], squares, pairs.block[at]):
            heading_deg = float(np.average(pairs.folded_heading_deg[at], weights=squares))
            predicted = float(weighted_hs @ pairs.predicted_significant_mpa[at] / squares.sum())
            hours = float(pairs.duration_s[at].sum()) / 3600
            fits.append(HeadingFit(float(sector), heading_deg, hours, slope, predicted))
    return tuple(fits)
