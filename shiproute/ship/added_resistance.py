"""Added resistance in regular waves from any direction, by the SNNM formula.

It is Liu and Papanikolaou's (2020) fit to model tests, which the ITTC's procedure for speed trials recommends:
one part from the ship's motions and one from reflection at the waterline. α is 0 in head sea.
"""

import math

import numpy as np

from shiproute.base.units import GRAVITY_MS2, Array
from shiproute.ship.closed_form import SEA_WATER_KG_M3
from shiproute.ship.particulars import Particulars

# Assumed, since the main dimensions do not give it. The ship is also taken to be on an even keel.
_PITCH_GYRATION = 0.25
# The fit divides by ln(B/T), and covers no hull that is narrower than this.
_LEAST_BREADTH_OVER_DRAUGHT = 2.0


def added_resistance_n(particulars: Particulars, speed_ms: float, heading_deg: Array, frequency_rad_s: Array) -> Array:
    """Return the mean force per square metre of wave amplitude. 180° is head sea."""
    alpha = np.radians(np.abs(heading_deg % 360 - 180))
    abaft_beam = np.clip(2 * alpha / math.pi - 1, 0, 1)
    from_ahead = _motion_n(particulars, speed_ms, np.minimum(alpha, math.pi / 2), frequency_rad_s)
    from_astern = _following_motion_n(particulars, speed_ms, frequency_rad_s)
    motion = from_ahead + abaft_beam * (from_astern - from_ahead)
    return motion + _reflection_n(particulars, speed_ms, alpha, frequency_rad_s)


def _froude(particulars: Particulars, speed_ms: Array | float) -> Array:
    return np.asarray(speed_ms / math.sqrt(GRAVITY_MS2 * particulars.whole()[0]))


def _speed_factor(froude: Array) -> Array:
    return np.where(froude < 0.12, 0.0072 + 0.1676 * froude, np.abs(froude) ** 1.5 * np.exp(-3.5 * np.abs(froude)))


def _motion_n(particulars: Particulars, speed_ms: float, alpha: Array, frequency_rad_s: Array) -> Array:
    froude, cosine = _froude(particulars, speed_ms), np.cos(alpha)
    form = (0.87 / particulars.whole()[3]) ** ((1 + froude) * cosine) * (1 + 2 * cosine) / 3
    return form * _speed_factor(froude) * _resonance_n(particulars, speed_ms, alpha, frequency_rad_s)


def _following_motion_n(particulars: Particulars, speed_ms: float, frequency_rad_s: Array) -> Array:
    group_ms = GRAVITY_MS2 / (2 * frequency_rad_s)
    overtaking = _froude(particulars, speed_ms - group_ms)
    form = (0.87 / particulars.whole()[3]) ** np.where(overtaking >= 0.12, 1 + overtaking, 1)
    speed = np.where(overtaking <= 0, 0.0072 * (2 * speed_ms / group_ms - 1), _speed_factor(overtaking))
    return form * speed * _resonance_n(particulars, speed_ms, np.array(math.pi), frequency_rad_s)


def _resonance_n(particulars: Particulars, speed_ms: float, alpha: Array, frequency_rad_s: Array) -> Array:
    """Return the motion part before its factors for hull form and speed. It peaks where `ratio` is 1."""
    length_m, breadth_m, draught_m, block = particulars.whole()
    froude = np.minimum(_froude(particulars, speed_ms), 0.42)  # The fitted parabola turns down here.
    ln_flatness = math.log(max(breadth_m / draught_m, _LEAST_BREADTH_OVER_DRAUGHT))
    hull = max(1 - 0.111 / block * (ln_flatness - math.log(2.75)), 0.1) * (block / 0.65) ** 0.17
    encounter = (1.157 - 1.377 * froude) * froude * np.abs(np.cos(alpha)) + 0.618 * (13 + np.cos(2 * alpha)) / 14
    natural_s = 2.142 * _PITCH_GYRATION ** (1 / 3) * math.sqrt(length_m / (2 * math.pi * GRAVITY_MS2))
    ratio, slenderness = natural_s * hull * encounter * frequency_rad_s, length_m / breadth_m
    b = np.where(ratio < 1, 11.0, -8.5)
    d = np.where(ratio < 1, 566 * (slenderness * block) ** -2.66, -4 * 566 * slenderness**-2.66)
    scale_n = 3859.2 * SEA_WATER_KG_M3 * GRAVITY_MS2 * breadth_m / slenderness * block**1.34 * _PITCH_GYRATION**2
    return scale_n / ln_flatness * np.exp(b * np.log(ratio) + b / d * (1 - ratio**d))


def _reflection_n(particulars: Particulars, speed_ms: float, alpha: Array, frequency_rad_s: Array) -> Array:
    length_m, breadth_m, draught_m, block = particulars.whole()
    # Assumed: the waterline is a box with two like wedges, and its area coefficient is (1 + 2 C_b) / 3.
    wedge = math.atan2(0.99 * breadth_m / 2, max(2 * (1 - block) / 3, 0.02) * length_m)
    per_wave_length = frequency_rad_s**2 / (2 * math.pi * GRAVITY_MS2)
    decay_per_m = 4 * math.pi * np.maximum(per_wave_length - 1 / (2.5 * length_m), 0)
    along = np.sqrt(np.abs(np.cos(alpha)))
    stern_draught_m = draught_m * ((4 + along) / 5 if block <= 0.75 else (2 + along) / 3)

    def side(angle: Array) -> Array:
        advance = 2 * frequency_rad_s * speed_ms / GRAVITY_MS2 * (np.cos(alpha) - math.cos(wedge) * np.cos(angle))
        return np.sin(angle) ** 2 + advance

    exponent = (1 + 4 * np.sqrt(_froude(particulars, speed_ms))) * np.where(alpha <= wedge, np.cos(alpha), 0)
    bow = (alpha <= math.pi - wedge) * side(wedge + alpha) + (alpha <= wedge) * side(wedge - alpha)
    stern = (alpha >= wedge) * side(wedge - alpha) + (alpha >= math.pi - wedge) * side(wedge + alpha)
    bow = bow * (0.87 / block) ** exponent * -np.expm1(-decay_per_m * draught_m)
    stern = stern * -np.expm1(-decay_per_m * stern_draught_m)
    return 2.25 / 4 * SEA_WATER_KG_M3 * GRAVITY_MS2 * breadth_m * (bow - stern)
