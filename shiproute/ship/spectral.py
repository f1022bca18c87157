"""The spectral stress model. Moments over Hs² depend on period, heading and speed alone, so they are tabulated."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from shiproute.base.errors import InputError, require_one_of
from shiproute.base.units import MS_PER_KNOT, Array
from shiproute.fatigue.wide_band import WideBand, wide_band_factor
from shiproute.ship.simplified import MAX_C_FACTOR, MIN_C_FACTOR, CFactors
from shiproute.ship.stress_model import Periods, StressResponse
from shiproute.ship.transfer import DIRECTIONS_DEG, ENCOUNTER_BINS_RAD_S, Seas, Transfer, upcrossing_hz
from shiproute.waves.periods import long_term_tz
from shiproute.waves.spectra import Spectrum, Spreading, peak_period_over_tz

_HEADINGS_DEG = np.append(DIRECTIONS_DEG, 360.0)
_LN_TZ = np.linspace(np.log(1.2), np.log(32), 166)
_SPEED_STEP_KN = 1.0
# The wide-band factor changes slowly with the period, and costs far more than the moments.
_WIDE_BAND_EVERY = 5


@dataclass(frozen=True)
class SpectralSettings:
    """The sea that RAOs are integrated over, and the correction to narrow-band damage, if any."""

    spectrum: Spectrum = Spectrum.PIERSON_MOSKOWITZ
    spreading: Spreading = Spreading.COS2
    wide_band: WideBand | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "spectrum", require_one_of("spectrum", self.spectrum, Spectrum))
        object.__setattr__(self, "spreading", require_one_of("spreading", self.spreading, Spreading))
        object.__setattr__(self, "wide_band", self.wide_band and require_one_of("wide_band", self.wide_band, WideBand))


@dataclass(frozen=True)
class SpectralStress:
    """`m` is the S-N slope that the wide-band correction is worked out for."""

    transfer: Transfer
    settings: SpectralSettings
    m: float
    needs_period = True

    def response(self, hs_m: Array, periods: Periods, heading_deg: Array, speed_ms: Array) -> StressResponse:
        tz_s = periods.zero_crossing_s
        if tz_s is None:
            if periods.peak_s is None:
                raise InputError("the spectral model needs the waves' period.")
            tz_s = periods.peak_s / peak_period_over_tz(self.settings.spectrum)
        speed_kn = np.asarray(speed_ms) / MS_PER_KNOT
        row = np.asarray(heading_deg) % 360 / (_HEADINGS_DEG[1] - _HEADINGS_DEG[0])
        column = (np.log(tz_s) - _LN_TZ[0]) / (_LN_TZ[1] - _LN_TZ[0])
        if np.ptp(speed_kn) < 1e-9:
            found = _look_up(_table(self, round(float(speed_kn.flat[0]), 9))[:, None], 0, row, column)
        else:
            position = speed_kn / _SPEED_STEP_KN
            first, below = int(position.min()), position.astype(np.intp)
            nodes = range(first, int(position.max()) + 2)
            tables = np.stack([_table(self, node * _SPEED_STEP_KN) for node in nodes], axis=1)
            slower, faster = (_look_up(tables, below - first + step, row, column) for step in (0, 1))
            found = [low + (position - below) * (high - low) for low, high in zip(slower, faster, strict=True)]
        return StressResponse(found[0] * hs_m, *found[1:])


def _look_up(tables: Array, layer: np.ndarray | int, row: Array, column: Array) -> list[Array]:
    """Interpolate each quantity's table, which is by layer, row and column, between rows and columns."""
    _, _, rows, columns = tables.shape
    row, column = np.minimum(row, rows - 1.000001), np.clip(column, 0, columns - 1.000001)
    top, left = row.astype(np.intp), column.astype(np.intp)
    down, right = (row - top).astype(np.float32), (column - left).astype(np.float32)
    index = (layer * rows + top) * columns + left
    found = []
    for flat in tables.reshape(len(tables), -1):
        upper, lower = flat.take(index), flat[columns:].take(index)
        upper += right * (flat[1:].take(index) - upper)
        lower += right * (flat[columns + 1 :].take(index) - lower)
        found.append(upper + down * (lower - upper))
    return found


@lru_cache(maxsize=128)
def _table(model: SpectralStress, speed_kn: float) -> Array:
    """Return the stress per metre of Hs, f_z, and any wide-band factor, each by heading and period."""
    settings, transfer = model.settings, model.transfer
    seas = Seas(settings.spectrum, settings.spreading, _HEADINGS_DEG, np.exp(_LN_TZ))
    m0_by_part, m2 = transfer.moments(seas, speed_kn)
    std = np.maximum(np.sqrt(transfer.variance(m0_by_part)), MIN_C_FACTOR)
    layers = [std, np.maximum(upcrossing_hz(m0_by_part.sum(axis=0), m2), 1e-6)]
    if settings.wide_band:
        spectra = transfer.encounter_spectrum(seas._replace(tz_s=seas.tz_s[::_WIDE_BAND_EVERY]), speed_kn)
        factors = wide_band_factor(settings.wide_band, ENCOUNTER_BINS_RAD_S, spectra, model.m)
        layers.append(np.array([np.interp(_LN_TZ, _LN_TZ[::_WIDE_BAND_EVERY], row) for row in factors]))
    return np.array(layers, dtype=np.float32)


def c_factors_of(transfer: Transfer, settings: SpectralSettings) -> CFactors:
    """Return C = h_s/Hs, averaged over the North Atlantic's long-term T_z, at each of the RAOs' speeds."""
    tz_s, probability = long_term_tz()
    seas = Seas(settings.spectrum, settings.spreading, DIRECTIONS_DEG, tz_s)
    variances = np.array([transfer.variance(transfer.moments(seas, speed)[0]) for speed in transfer.speeds_kn])
    table = np.maximum(4 * np.sqrt(variances) @ probability, MIN_C_FACTOR)
    if table.max() > MAX_C_FACTOR:
        raise InputError(
            f"the stress range comes to {table.max():,.0f} MPa per metre of Hs, where ships have 5 to 50. "
            "Check the unit of the RAOs and the section properties."
        )
    return CFactors(DIRECTIONS_DEG.tolist(), table, transfer.speeds_kn)
