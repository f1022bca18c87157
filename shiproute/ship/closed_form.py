"""Estimates from the main dimensions alone: transfer functions, and the midship section modulus.

The transfer functions are those of a box in deep water, after Jensen, Mansour and Olsen (2004). They are
amplitudes per metre of wave amplitude, with k = ω²/g, kₑ = |k cos β|, σ = kₑL/2 and β = 180° in head sea.
"""

import math

import numpy as np

from shiproute.base.errors import require_within
from shiproute.base.units import GRAVITY_MS2, MS_PER_KNOT, Array
from shiproute.geo.route import MAX_SPEED_KN
from shiproute.ship.particulars import Particulars
from shiproute.ship.rao import ComplexArray, Quantity, Rao

SOURCE = "estimate from the main dimensions"
SEA_WATER_KG_M3 = 1025.0
MATERIAL_FACTOR = 0.78
"""Assumed: deck and bottom of steel with a yield stress of 315 MPa."""

# ω √(L/g): from waves of 600 ship lengths down to a fortieth of one. Bending peaks near 2.4.
_SCALED_FREQUENCIES = np.linspace(0.1, 16, 319)
_HEADING_DEG = np.linspace(0, 180, 37)
# Below this σ the brackets lose their digits, and their series take over.
_SMALL_SIGMA = 0.02
# The formula's damping vanishes at resonance for a box 4π draughts wide; no hull's does.
_MAX_MAGNIFICATION = 10.0


def closed_form_raos(particulars: Particulars, speed_kn: float) -> tuple[Rao, ...]:
    """Return heave, pitch and midship vertical bending, without phases."""
    require_within("the speed in knots", speed_kn, 0, MAX_SPEED_KN)
    frequency_rad_s = _SCALED_FREQUENCIES * math.sqrt(GRAVITY_MS2 / particulars.whole()[0])
    case = particulars, speed_kn * MS_PER_KNOT, _HEADING_DEG[:, None], frequency_rad_s
    heave, pitch = heave_and_pitch(*case)
    amplitudes = {
        Quantity.HEAVE: heave,
        Quantity.PITCH: pitch,
        Quantity.VERTICAL_BENDING: vertical_bending_nm(*case),
    }
    return tuple(
        Rao(str(what), what, speed_kn, _HEADING_DEG, frequency_rad_s, values.astype(complex), False, SOURCE)
        for what, values in amplitudes.items()
    )


def heave_and_pitch(
    particulars: Particulars, speed_ms: float, heading_deg: Array, frequency_rad_s: Array
) -> tuple[Array, Array]:
    """Return η κ f |sin σ / σ| in m, and η κ f · 6/(Lσ²) · |sin σ − σ cos σ| in rad.

    η is the dynamic magnification, κ = exp(−kₑT) the decay with depth and f the exciting force.
    """
    heave, pitch = heave_and_pitch_with_phase(particulars, speed_ms, heading_deg, frequency_rad_s)
    return np.abs(heave), np.abs(pitch)


def heave_and_pitch_with_phase(
    particulars: Particulars, speed_ms: float, heading_deg: Array, frequency_rad_s: Array
) -> tuple[ComplexArray, ComplexArray]:
    """Return the same, with the phases of the box's equation of motion, against a crest amidships."""
    length_m, breadth_m, draught_m, block = particulars.whole()
    k, cos_heading = frequency_rad_s**2 / GRAVITY_MS2, np.cos(np.radians(heading_deg))
    k_along = np.abs(k * cos_heading)
    alpha = 1 - frequency_rad_s * speed_ms / GRAVITY_MS2 * cos_heading
    kb, kt = k * breadth_m * block, k * draught_m
    # A / (kBα²), with A the radiated wave's amplitude, stays finite where the ship keeps pace with the waves.
    radiated = np.sinc(kb * alpha**2 / (2 * math.pi)) * np.exp(-kt * alpha**2)
    force = 1 - kt + 1j * kb * np.abs(alpha) * radiated**2
    impedance = 1 - 2 * kt * alpha**2 + 1j * kb * alpha * np.abs(alpha) * radiated**2
    impedance = np.maximum(np.abs(impedance), 1 / _MAX_MAGNIFICATION) * np.exp(1j * np.angle(impedance))
    response = np.exp(-k_along * draught_m) * force / impedance
    sigma = k_along * length_m / 2
    safe = np.maximum(sigma, _SMALL_SIGMA)
    lever = np.where(sigma < _SMALL_SIGMA, sigma / 3, (np.sin(safe) - safe * np.cos(safe)) / safe**2)
    return response * np.sinc(sigma / math.pi), response * 6j / length_m * np.copysign(1, cos_heading) * lever


def vertical_bending_nm(particulars: Particulars, speed_ms: float, heading_deg: Array, frequency_rad_s: Array) -> Array:
    """Return ρ g B L² κ (1 − kT) / (kₑL)² · |1 − cos σ − (σ/2) sin σ| · F_V F_C |cos β|^(1/3).

    F_V = 1 + 3 Fn² is for speed, and F_C = (1 − ϑ)² + 0.6 ϑ (2 − ϑ), ϑ = 2.5 (1 − C_b), for a fine hull.
    Waves shorter than 2π draughts give no moment.
    """
    length_m, breadth_m, draught_m, block = particulars.whole()
    k, along = frequency_rad_s**2 / GRAVITY_MS2, np.abs(np.cos(np.radians(heading_deg)))
    sigma = k * along * length_m / 2
    safe = np.maximum(sigma, _SMALL_SIGMA)
    bracket = (1 - np.cos(safe) - safe / 2 * np.sin(safe)) / (2 * safe) ** 2
    shape = np.abs(np.where(sigma < _SMALL_SIGMA, sigma**2 / 96, bracket))
    # Past kT = 1 the formula would rise again near beam seas, to as much as three times the head-sea peak.
    pressure = np.exp(-k * along * draught_m) * np.maximum(1 - k * draught_m, 0)
    fineness = 2.5 * (1 - max(block, 0.6))
    form_factor = (1 - fineness) ** 2 + 0.6 * fineness * (2 - fineness)
    speed_factor = 1 + 3 * speed_ms**2 / (GRAVITY_MS2 * length_m)
    scale_nm = SEA_WATER_KG_M3 * GRAVITY_MS2 * breadth_m * length_m**2 * speed_factor * form_factor
    return scale_nm * pressure * shape * np.cbrt(along)


def rule_section_modulus_m3(particulars: Particulars) -> float:
    """Return c L² B (C_b + 0.7) k · 10⁻⁶, the least midship section modulus of IACS UR S7.

    L is taken as the length between perpendiculars, C_b as 0.6 at least, and k as `MATERIAL_FACTOR`.
    """
    length_m, breadth_m, _, block = particulars.whole()
    if length_m < 90:
        wave_coefficient = 0.044 * length_m + 3.75  # S7 starts at 90 m; ABS continues it so.
    else:
        wave_coefficient = 10.75 - max((300 - length_m) / 100, (length_m - 350) / 150, 0) ** 1.5
    return wave_coefficient * length_m**2 * breadth_m * (max(block, 0.6) + 0.7) * MATERIAL_FACTOR * 1e-6
