"""From a file's values to what the nodes of a series hold. This runs in the decoder's process only."""

from collections.abc import Mapping

import numpy as np

from shiproute.base.units import Array, BoolArray, IntArray
from shiproute.formats.wave_files.meshes import Stencil
from shiproute.formats.wave_files.quantities import DIRECTIONS, PEAK_OVER_PERIOD, Meaning, Quantity
from shiproute.waves.forecast_axes import KM_PER_DEG, fading
from shiproute.waves.forecast_series import SYSTEM_CHANNELS, Channel

HS, PERIOD, TZ, DIRECTION = "Height", "Period", "Zero-crossing period", "Direction"
Roles = Mapping[tuple[str, str], Array]
"""By system and role, values by time, row and column. Periods are peak periods, and directions are "from"."""

# What lies outside these is a code for "missing" that the file does not declare.
_PLAUSIBLE_HS_M, _PLAUSIBLE_PERIOD_S, _PLAUSIBLE_DEG = (-0.005, 35.0), (0.3, 45.0), (-360.5, 720.5)
_LEAST_HS_M = 0.01
# A model's coast is rough, so its sea is taken to reach this many cells inshore, and to fade beyond.
_INSHORE_CELLS = 1.5
_FADING_KM = 30.0
_MOST_FADING_CELLS = 6


def on_nodes(fields: Array, meaning: Meaning, stencil: Stencil, nearest: bool) -> Array:
    """Return flattened fields by time, row and column, as heights, peak periods or directions "from"."""
    is_direction = meaning.quantity in DIRECTIONS
    low, high = _PLAUSIBLE_HS_M if meaning.quantity is Quantity.HS else _PLAUSIBLE_PERIOD_S
    low, high = _PLAUSIBLE_DEG if is_direction else (low, high)
    points, weights = stencil.points, stencil.weights
    if weights is not None and nearest:
        heaviest = weights.argmax(axis=-1)[..., None]
        points, weights = np.take_along_axis(points, heaviest, -1), np.take_along_axis(weights, heaviest, -1)
    values = fields[:, points].astype(np.float32)
    values = np.where((values >= low) & (values <= high), values, np.nan)
    values = values + 180 * meaning.towards if is_direction else values * PEAK_OVER_PERIOD.get(meaning.quantity, 1)
    if weights is None:
        return values[..., 0]
    weights, values = weights * np.isfinite(values), np.nan_to_num(values)
    total = weights.sum(axis=-1)
    if is_direction:
        east, north = ((weights * part(np.radians(values))).sum(axis=-1) for part in (np.sin, np.cos))
        mean = np.degrees(np.arctan2(east, north))
    else:
        mean = (weights * values).sum(axis=-1) / total
    return np.where(total > 0.01, mean, np.nan).astype(np.float32)


class Shore:
    """Carries the sea's values a little way over masked land and ice. Cells are counted alike in both directions."""

    def __init__(self, cell_deg: float) -> None:
        self._fading_cells = float(np.clip(_FADING_KM / (KM_PER_DEG * cell_deg), 0.5, _MOST_FADING_CELLS))
        self.reach_cells = int(_INSHORE_CELLS + 2.5 * self._fading_cells) + 2
        self._last: tuple[BoolArray, Array, IntArray] | None = None

    def filled(self, values: Array) -> tuple[Array, Array]:
        """Return one field with the nearest value wherever it has none, and how much each value counts."""
        missing = np.isnan(values)
        if not missing.any() or missing.all():
            return np.nan_to_num(values), (~missing).astype(np.float32)
        if self._last is None or not np.array_equal(missing, self._last[0]):
            from scipy.ndimage import distance_transform_edt

            cells, nearest = distance_transform_edt(missing, return_indices=True)
            presence = fading((np.maximum(cells - _INSHORE_CELLS, 0) / self._fading_cells) ** 2)
            self._last = missing, presence.astype(np.float32), np.ravel_multi_index(nearest, values.shape)
        return values.take(self._last[2]), self._last[1]


def sea_channels(roles: Roles, shore: Shore) -> Array:
    """Return the `Channel`s by time, row and column."""
    channels = np.zeros((len(Channel), *roles["", HS].shape), np.float32)
    for time, node in enumerate(channels.swapaxes(0, 1)):
        hs_m, node[Channel.PRESENCE] = shore.filled(roles["", HS][time])
        node[Channel.HS_M] = np.maximum(hs_m, _LEAST_HS_M)
        sea = np.maximum(node[Channel.PRESENCE], 1e-6)
        beyond = node[Channel.PRESENCE] == 0
        if ("", PERIOD) in roles and np.isfinite(roles["", PERIOD][time]).any():
            peak_s, given = shore.filled(roles["", PERIOD][time])
            node[Channel.HAS_PERIOD] = given = np.where(beyond, 1, np.minimum(given / sea, 1))
            node[Channel.PEAK_PERIOD_S] = peak_s * given
            if ("", TZ) in roles and np.isfinite(roles["", TZ][time]).any():
                tz_s = shore.filled(roles["", TZ][time])[0] / PEAK_OVER_PERIOD[Quantity.ZERO_CROSSING_PERIOD]
                node[Channel.PEAK_OVER_TZ] = np.maximum(peak_s / tz_s, 1) * given
        if ("", DIRECTION) in roles and np.isfinite(roles["", DIRECTION][time]).any():
            from_deg, given = shore.filled(roles["", DIRECTION][time])
            node[Channel.HAS_DIRECTION] = given = np.where(beyond, 1, np.minimum(given / sea, 1))
            node[Channel.FROM_EAST] = np.sin(np.radians(from_deg)) * given
            node[Channel.FROM_NORTH] = np.cos(np.radians(from_deg)) * given
    return np.moveaxis(channels, 0, -1)


def system_channels(roles: Roles, systems: tuple[str, ...]) -> Array:
    """Return each system's share of the energy, peak period and direction, by time, row and column."""
    parts = np.array([[roles[system, role] for role in (HS, PERIOD, DIRECTION)] for system in systems])
    parts = np.where(np.isfinite(parts).all(axis=1, keepdims=True), parts, 0)
    energy = parts[:, 0] ** 2
    parts[:, 0] = energy / np.fmax(np.maximum(energy.sum(axis=0), 1e-9), roles["", HS] ** 2)
    return np.moveaxis(parts.reshape(len(systems) * SYSTEM_CHANNELS, *parts.shape[2:]), 0, -1)


def with_whole_sea(roles: Roles, systems: tuple[str, ...]) -> Roles:
    """Return the roles with what they lack of the whole sea taken from its systems.

    The heights add as energies, and the period and the direction are those of the highest system.
    """
    whole = dict(roles)
    if not systems:
        return whole
    heights = np.array([roles[system, HS] for system in systems])
    total = np.where(np.isnan(heights).all(axis=0), np.nan, np.sqrt(np.nansum(heights**2, axis=0)))
    whole.setdefault(("", HS), total)
    highest = np.nan_to_num(heights).argmax(axis=0)[None]
    for role in (PERIOD, DIRECTION):
        if all((system, role) in roles for system in systems):
            values = np.array([roles[system, role] for system in systems])
            whole.setdefault(("", role), np.take_along_axis(values, highest, 0)[0])
    return whole
