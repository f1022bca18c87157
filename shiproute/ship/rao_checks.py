"""Signs that RAOs were misread or will not serve: each kind gives one warning, for its worst case."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from shiproute.base.units import GRAVITY_MS2
from shiproute.base.wording import significant, whole_percent
from shiproute.ship.particulars import Particulars
from shiproute.ship.rao import Quantity, Rao, by_response

_WATER_WEIGHT_N_M3 = 1025 * GRAVITY_MS2
_USUAL_LENGTH_TO_BREADTH = 6.5
# Orders of magnitude of the peak amidships, over ρ g B L² for moments and ρ g B L for forces.
_USUAL_PEAKS = {
    Quantity.VERTICAL_BENDING: 0.02,
    Quantity.HORIZONTAL_BENDING: 0.015,
    Quantity.TORSION: 0.002,
    Quantity.VERTICAL_SHEAR: 0.06,
    Quantity.HORIZONTAL_SHEAR: 0.06,
    Quantity.AXIAL_FORCE: 0.03,
}
_USUAL_STRESS_MPA = 20.0
# Loads fall towards the ends of the hull, so there is more room below than above.
_PLAUSIBLE_RATIOS = (1 / 100, 30)
_FOR_STRESS = (Quantity.VERTICAL_BENDING, Quantity.STRESS)
_LONG_WAVE_RAD_S, _LONG_WAVE_SHIP_LENGTHS = 0.22, 6
_SHORT_SEA_TZ_S, _LONG_SEA_TZ_S = 7, 11
_WIDEST_GAP_DEG = 45
_SPEED_MARGIN_KN = 1.0

_Finding = tuple[float, str]  # How bad, and the warning.


def _peak(rao: Rao) -> float:
    return float(np.abs(rao.values).max())


def _largest_of_each_kind(raos: Sequence[Rao]) -> list[Rao]:
    """Return each file's largest RAO of each load or stress: its other sections share its unit and axis."""
    loads = (rao for rao in raos if rao.quantity in _USUAL_PEAKS or rao.quantity is Quantity.STRESS)
    largest = {(rao.source, rao.quantity, rao.speed_kn): rao for rao in sorted(loads, key=_peak)}
    return [rao for rao in largest.values() if _peak(rao)]


def _length_from_peak_m(rao: Rao) -> float:
    """Return a rough length of the ship: the loads peak in waves whose crests are that far apart along it."""
    amplitude = np.abs(rao.values)
    along = np.abs(np.cos(np.radians(rao.heading_deg)))
    if rao.quantity.mirror_sign > 0:
        amplitude = amplitude * (along >= along.max() - 0.01)[:, None]
    heading, frequency = np.unravel_index(amplitude.argmax(), amplitude.shape)
    wave_length_m = 2 * np.pi * GRAVITY_MS2 / rao.frequency_rad_s[frequency] ** 2
    return float(np.clip(wave_length_m / max(along[heading], 0.5), 30, 400))


def _sizes(raos: Sequence[Rao], particulars: Particulars) -> Iterator[_Finding]:
    largest = _largest_of_each_kind(raos)
    # At speed, a resonance can outgrow the peak that tells the length.
    bending = [rao for rao in raos if rao.quantity is Quantity.VERTICAL_BENDING and _peak(rao)]
    bending.sort(key=lambda rao: (-rao.speed_kn, _peak(rao)))
    for rao in largest:
        if rao.quantity is Quantity.STRESS:
            usual, holder = _USUAL_STRESS_MPA, "a detail of a hull"
        elif rao.quantity.mirror_sign < 0 and np.abs(np.sin(np.radians(rao.heading_deg))).max() < 0.2:
            continue  # Head and following seas do not raise it.
        else:
            length_m = particulars.length_m or _length_from_peak_m(bending[-1] if bending else rao)
            breadth_m = particulars.breadth_m or length_m / _USUAL_LENGTH_TO_BREADTH
            lever_m = length_m if rao.quantity.unit == "N·m" else 1
            usual = _USUAL_PEAKS[rao.quantity] * _WATER_WEIGHT_N_M3 * breadth_m * length_m * lever_m
            holder = f"a ship of {length_m:.0f} m"
            holder += "" if particulars.length_m else " (judged by the wave length of the peak)"
        ratio, unit = _peak(rao) / usual, f"{rao.quantity.unit}/m"
        if not _PLAUSIBLE_RATIOS[0] < ratio < _PLAUSIBLE_RATIOS[1]:
            times = max(ratio, 1 / ratio)
            yield (
                times,
                f"The peak of {rao.name} is {significant(_peak(rao))} {unit}, about {significant(times, 1)} "
                f"times {'more' if ratio > 1 else 'less'} than the {significant(usual, 1)} {unit} usual for "
                f"{holder}. Check the unit and the curves: the stress would be off as many times, "
                "and the damage by the cube of that.",
            )


def _in_long_waves(raos: Sequence[Rao], quantity: Quantity, particulars: Particulars) -> Iterator[Rao]:
    """Yield the RAOs whose longest wave is so long that the ship simply follows it."""
    limit_rad_s = _LONG_WAVE_RAD_S
    if particulars.length_m:
        limit_rad_s = math.sqrt(2 * math.pi * GRAVITY_MS2 / (_LONG_WAVE_SHIP_LENGTHS * particulars.length_m))
    return (rao for rao in raos if rao.quantity is quantity and rao.frequency_rad_s[0] <= limit_rad_s)


def _heave_limits(raos: Sequence[Rao], particulars: Particulars) -> Iterator[_Finding]:
    for rao in _in_long_waves(raos, Quantity.HEAVE, particulars):
        amplitude = float(np.median(np.abs(rao.values[:, 0])))
        phase_deg = float(np.median(np.abs(np.angle(rao.values[:, 0], deg=True))))
        start = f"In the longest waves ({significant(rao.frequency_rad_s[0])} rad/s), {rao.name}"
        if not 0.7 < amplitude < 1.4:
            yield (
                1 + abs(amplitude - 1),
                f"{start} is {significant(amplitude)} m/m, but a floating ship's tends to 1. "
                "Check the frequency axis and the unit: the file's other responses would be as wrong.",
            )
        elif phase_deg > 45:
            yield (
                phase_deg / 180,
                f"{start} is {phase_deg:.0f}° out of phase with the wave, which a floating ship follows. "
                "Check the axes and the phases: sums of responses are at risk.",
            )


def _pitch_limits(raos: Sequence[Rao], particulars: Particulars) -> Iterator[_Finding]:
    for rao in _in_long_waves(raos, Quantity.PITCH, particulars):
        along = np.cos(np.radians(rao.heading_deg))
        if abs(along[index := np.abs(along).argmax()]) < 0.5:
            continue
        frequency = float(rao.frequency_rad_s[0])
        relative = complex(rao.values[index, 0]) / (1j * along[index] * frequency**2 / GRAVITY_MS2)
        start = f"In the longest waves ({significant(frequency)} rad/s), {rao.name}"
        # The depth is not known, and long waves are steeper in shallow water: this allows for 30 m.
        steepest = float(np.clip(math.sqrt(GRAVITY_MS2 / 30) / frequency, 1, 10))
        if not 0.4 < abs(relative) < 1.6 * steepest:
            yield (
                1 + abs(math.log(abs(relative) + 1e-12)),
                f"{start} is {significant(abs(relative), 2)} times the wave slope, which a floating ship "
                "follows. Check the unit of rotations (degrees give 57) and the frequency axis (Hz give 39).",
            )
        elif rao.has_phase and relative.real < 0:
            yield (
                1,
                f"{start} runs against the wave slope. The phase sense, the angle of head sea or the axes "
                "are the wrong way round, so head and following seas may be swapped.",
            )


def _energy_below(frequency_rad_s: float, tz_s: float) -> float:
    """Return the share of a Pierson-Moskowitz spectrum that lies below a frequency."""
    return math.exp(-((2 * math.pi / tz_s / max(frequency_rad_s, 0.01)) ** 4) / math.pi)


def _missed_energy(raos: Sequence[Rao]) -> Iterator[_Finding]:
    for rao in raos:
        low, high = float(rao.frequency_rad_s[0]), float(rao.frequency_rad_s[-1])
        for tz_s, end in ((_LONG_SEA_TZ_S, 0), (_SHORT_SEA_TZ_S, -1)):
            missed = 1 - _energy_below(high, tz_s) + _energy_below(low, tz_s)
            has_died_out = np.abs(rao.values[:, end]).max() <= 0.1 * _peak(rao)
            if missed > (0.5 if has_died_out else 0.15):
                yield (
                    missed + (rao.quantity in _FOR_STRESS),
                    f"The frequencies of {rao.name}, {significant(low)} to {significant(high)} rad/s, "
                    f"miss {whole_percent(missed)} of the energy of a sea with Tz {tz_s} s. "
                    "The response counts as zero there, so the damage comes out too low. "
                    "Is the frequency axis right?",
                )


def _missed_peaks(raos: Sequence[Rao]) -> Iterator[_Finding]:
    for rao in _largest_of_each_kind(raos):
        index = int(np.abs(rao.values).max(axis=0).argmax())
        frequency = float(rao.frequency_rad_s[index])
        # Beyond these there are hardly any waves.
        if (index == 0 and frequency > 0.25) or (index == len(rao.frequency_rad_s) - 1 and frequency < 2):
            yield (
                rao.quantity in _FOR_STRESS,
                f"At {significant(frequency)} rad/s, where its table ends, {rao.name} is still rising. "
                "Its peak is missed, so the damage comes out too low.",
            )


def _heading_gaps(raos: Sequence[Rao]) -> Iterator[_Finding]:
    for rao in raos:
        if (gap_deg := rao.widest_heading_gap_deg) > _WIDEST_GAP_DEG + 0.1:
            yield (
                gap_deg + (rao.quantity in _FOR_STRESS),
                f"The headings of {rao.name} leave a gap of {gap_deg:.0f}°, even when mirrored. The response "
                "is interpolated across it, so what a change of course gains is unreliable. "
                "Steps of 30° or less serve.",
            )


def _speeds(raos: Sequence[Rao], speed_kn: float | None) -> Iterator[_Finding]:
    if speed_kn is None:
        return
    telling = {rao.name for rao in _largest_of_each_kind(raos) if rao.quantity in _FOR_STRESS}
    for name, group in by_response(raos).items():
        low, high = group[0].speed_kn, group[-1].speed_kn
        if (beyond := max(low - speed_kn, speed_kn - high)) > _SPEED_MARGIN_KN:
            span = f"{low:.1f} kn only" if low == high else f"{low:.1f} to {high:.1f} kn"
            yield (
                beyond + 0.01 * (name in telling),
                f"The ship sails at {speed_kn:.1f} kn, but {name} is given for {span}. "
                "The nearest speed's RAO stands in, although the response in head seas usually grows with speed.",
            )


def rao_warnings(
    raos: Sequence[Rao],
    particulars: Particulars = Particulars(),  # noqa: B008  It is frozen.
    speed_kn: float | None = None,
) -> tuple[str, ...]:
    """Return what looks wrong in a set of RAOs, for a ship of these dimensions at this speed."""
    kinds = (
        _sizes(raos, particulars),
        _heave_limits(raos, particulars),
        _pitch_limits(raos, particulars),
        _missed_energy(raos),
        _missed_peaks(raos),
        _heading_gaps(raos),
        _speeds(raos, speed_kn),
    )
    warnings = []
    for kind in kinds:
        if findings := list(kind):
            warnings.append(max(findings, key=lambda finding: finding[0])[1])
    return tuple(warnings)
