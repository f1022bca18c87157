"""The wave height at which a master gives up speed, by the limits in Górski §2."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from shiproute.base.units import GRAVITY_MS2, MS_PER_KNOT, Array
from shiproute.ship.closed_form import heave_and_pitch_with_phase
from shiproute.ship.particulars import Particulars
from shiproute.ship.rao import ComplexArray, Quantity, Rao, by_response
from shiproute.ship.transfer import DIRECTIONS_DEG, at_speed

BOW_ACCELERATION_MS2 = 0.4 * GRAVITY_MS2
DECK_WETNESS = 0.05
SLAMMING = 0.07
ROLL_RAD = math.radians(25)
# Ochi's: the keel slams 0.15 L abaft the bow, if it meets the water faster than 0.093 √(gL).
_SLAM_STATION, _SLAM_FROUDE = 0.35, 0.093


@dataclass(frozen=True, eq=False)
class Integral:
    """Takes a function of direction and frequency to its integral over seas of 1 m Hs, by heading and period."""

    frequency_rad_s: Array
    spreading: Array
    energy: Array

    def __call__(self, values: Array) -> Array:
        return self.spreading @ (values @ self.energy)


@dataclass(frozen=True)
class Seakeeping:
    """Heave and pitch are the loading condition's if it has both with phases, about midships; else closed-form."""

    particulars: Particulars
    raos: tuple[Rao, ...]
    bow_freeboard_m: float | None

    @property
    def _motions(self) -> Mapping[Quantity, tuple[Rao, ...]]:
        usable = [group for group in by_response(self.raos).values() if group[0].widest_heading_gap_deg <= 90]
        found = {group[0].quantity: group for group in reversed(usable)}
        vertical = [found.get(quantity, ()) for quantity in (Quantity.HEAVE, Quantity.PITCH)]
        if not all(group and all(rao.has_phase for rao in group) for group in vertical):
            found.pop(Quantity.HEAVE, None)
        return found

    def notes(self) -> Iterator[str]:
        motions = self._motions
        if Quantity.HEAVE not in motions:
            yield "heave and pitch are estimated from the main dimensions, and so the ship slows too late in storms"
        elif len(motions[Quantity.HEAVE]) == 1:
            yield f"heave and pitch are known at {motions[Quantity.HEAVE][0].speed_kn:.3g} kn only"
        if self.bow_freeboard_m is None:
            yield "deck wetness is left out, for want of the bow's freeboard"
        if Quantity.ROLL not in motions:
            yield "roll is left out, for want of its RAO"

    def highest_hs_m(self, speed_kn: float, integral: Integral) -> Array:
        """Return the Hs at which the first of the limits is reached, by heading and period."""
        length_m, _, draught_m, _ = self.particulars.whole()
        frequency, motions = integral.frequency_rad_s, self._motions
        wave_number = frequency**2 / GRAVITY_MS2 * np.cos(np.radians(DIRECTIONS_DEG))[:, None]
        encounter = frequency - wave_number * speed_kn * MS_PER_KNOT
        if Quantity.HEAVE in motions:
            heave, pitch = (at_speed(motions[each], speed_kn, frequency) for each in (Quantity.HEAVE, Quantity.PITCH))
            rides = frequency < max(rao.frequency_rad_s[0] for rao in motions[Quantity.HEAVE])
        else:
            case = self.particulars, speed_kn * MS_PER_KNOT, DIRECTIONS_DEG[:, None], frequency
            (heave, pitch), rides = heave_and_pitch_with_phase(*case), np.zeros(len(frequency), bool)

        def variance(response: ComplexArray) -> Array:
            return np.maximum(integral(np.abs(response) ** 2), 1e-12)

        def against_water(x_m: float) -> ComplexArray:
            # Waves longer than any in the RAOs lift the whole ship with them.
            return np.where(rides, 0, heave - x_m * pitch - np.exp(-1j * wave_number * x_m))

        keel = against_water(_SLAM_STATION * length_m)
        slam_ms2 = _SLAM_FROUDE**2 * GRAVITY_MS2 * length_m
        limits = [
            BOW_ACCELERATION_MS2 / (2 * np.sqrt(variance(encounter**2 * (heave - length_m / 2 * pitch)))),
            np.sqrt(
                (draught_m**2 / variance(keel) + slam_ms2 / variance(encounter * keel)) / (-2 * math.log(SLAMMING))
            ),
        ]
        if self.bow_freeboard_m is not None:
            wet = -2 * math.log(DECK_WETNESS) * variance(against_water(length_m / 2))
            limits.append(self.bow_freeboard_m / np.sqrt(wet))
        if Quantity.ROLL in motions:
            limits.append(ROLL_RAD / (2 * np.sqrt(variance(at_speed(motions[Quantity.ROLL], speed_kn, frequency)))))
        return np.min(limits, axis=0)
