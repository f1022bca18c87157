"""How long the ship stays in the same weather: the correlation of ln Hs along a track."""

import numpy as np

from shiproute.base.units import Array


def correlation_time_h(storm_size_km: Array, storm_life_h: Array, relative_speed_kmh: Array) -> Array:
    """Return C = τ_S τ_T / √(τ_S² + τ_T²), where τ_S = L / |v − V| is the time to sail out of a storm."""
    return 1 / np.hypot(relative_speed_kmh / storm_size_km, 1 / storm_life_h)


def correlation(lag_h: Array, first_time_h: Array, second_time_h: Array) -> Array:
    """Return √[2 C₁ C₂ / (C₁² + C₂²)] exp(−lag² / (C₁² + C₂²)) for two steps' correlation times."""
    spread = first_time_h**2 + second_time_h**2
    return np.sqrt(2 * first_time_h * second_time_h / spread) * np.exp(-(lag_h**2) / spread)
