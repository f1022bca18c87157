"""Synthetic RAO files: one made-up hull that follows long waves, written as each program would."""

import cmath
import math

import numpy as np

from shiproute.formats.rao.units import LOADS, MOTIONS

G = 9.81
FREQUENCIES = (0.1, 0.3, 0.5, 0.7, 1.0, 1.6)
HEADINGS = (0, 45, 90, 135, 180)


def motions(heading_deg, frequency):
    """The six motions in the product's convention. The phase turns, so that lead differs from lag."""
    k, c, s = frequency**2 / G, math.cos(math.radians(heading_deg)), math.sin(math.radians(heading_deg))
    follows = cmath.exp(-(1 + 0.3 * c + 1j) * frequency**3)
    return [follows * each for each in (-1j * c, -1j * s, 1, -1j * k * s, 1j * k * c, 2 * k * s * c)]


def loads(heading_deg, frequency):
    """The six loads amidships of a ship of about 150 m, in N and N·m."""
    c, s = math.cos(math.radians(heading_deg)), math.sin(math.radians(heading_deg))
    shape = (frequency / 0.6) ** 2 * cmath.exp(1 - (frequency / 0.6) ** 2 + 1j * frequency)
    return [shape * each for each in (1e6j, 2e6 * s, 2e6j * c, 1e7 * s, 1e8 * (0.7 - 0.3 * c), 6e7j * s)]


def expected(rao):
    """What an RAO should hold, on its own grid."""
    source, kinds = (motions, MOTIONS) if rao.quantity in MOTIONS else (loads, LOADS)
    index = kinds.index(rao.quantity)
    return np.array([[source(h, f)[index] for f in rao.frequency_rad_s] for h in rao.heading_deg])


def polar(value, scale=1.0):
    return abs(value) * scale, math.degrees(cmath.phase(value))


def hydrostar(kind="INTERNALLOAD", component=5, unit="N.m/m", scale=1.0, speed_ms=5.0, headings=HEADINGS):
    source = motions if kind == "MOTION" else loads
    lines = [
        "# Project : synthetic",
        "#  Ref.pt incident wave : ( 75.0 0.0)",
        f"#  Forward speed : {speed_ms:.4f} m/s",
        "# Reference point of body 1: ( 75.040 0.000 1.000)",
        f"#RAOTYPE : {kind}\n#COMPONENT : {component}\n#UNIT : {unit}\n#NBHEADING {len(headings)}",
        "#HEADING " + " ".join(f"{heading:.2f}" for heading in headings),
    ]
    for frequency in FREQUENCIES:
        sizes, phases = zip(*(polar(source(h, frequency)[component - 1], scale) for h in headings), strict=True)
        lines.append(" ".join([f"{frequency:.4f}", *(f"{a:.6E}" for a in sizes), *(f"{p % 360:.4f}" for p in phases)]))
    return "\n".join([*lines, "#ENDFILE\n"])


def veres():
    lines = [" MOTION TRANSFER FUNCTIONS - VERES Version 4", " Run name: synthetic", "", "", "", ""]
    lines += ["1025.0 9.81", "150.0 23.0 8.0", "0.0 8.0", f"2 {len(HEADINGS)} {len(FREQUENCIES)} 6"]
    for speed_ms in (0, 5):
        lines.append(f"{speed_ms:.1f} 0.0 0.0 0.0 8.0")
        for angle in HEADINGS:
            lines.append(f"{angle:.2f}")
            for frequency in FREQUENCIES:
                values = np.array(motions(180 + angle, frequency)) * (-1, -1, 1, -1, -1, 1)
                lines.append(f"{frequency:.7f}")
                lines += [f"{n} {v.real:.7E} {v.imag:.7E}" for n, v in enumerate(values, 1)]
    return "\n".join([*lines, ""])


def wamit(length_scale=1.0, bow_towards_minus_x=False):
    lines = []
    for frequency in FREQUENCIES:
        for angle in HEADINGS:
            values = np.array(motions(angle + 180 * bow_towards_minus_x, frequency))
            values *= (-1, -1, 1, -1, -1, 1) if bow_towards_minus_x else 1
            values[3:] *= length_scale
            for mode, value in enumerate(values, 1):
                four = " ".join(f"{each:.6E}" for each in (*polar(value), value.real, value.imag))
                lines.append(f" {2 * math.pi / frequency:.6E} {angle:.6E} {mode:5} {four}")
    return "\n".join([*lines, ""])


def pdstrip(density=1.025):
    def nine(values):
        turned = np.array(values) * (-1, 1, 1)
        return "".join(f"{v.real:15.3f}{v.imag:15.3f}{abs(v):15.3f}" for v in turned)

    lines = [" Section hydrodynamic data? yes", " Transfer functions? yes", " synthetic"]
    lines += [" Gravity acceleration 9.810", f" Water density {density:.3f}"]
    for frequency in FREQUENCIES:
        for speed_ms in (0, 5):
            for angle in HEADINGS:
                k, moved = frequency**2 / G, np.array(motions(angle, frequency))
                cut = np.array(loads(angle, frequency)) * -density / 1025  # On the forward part.
                lines += [
                    f" Wave circ. frequency {frequency:.3f}  wave length {2 * math.pi / k:.2f}",
                    f" wave angle {angle:.1f}  speed {speed_ms:.2f}",
                    f" Translation{nine(moved[:3])}\n Rotation/k {nine(moved[3:] / k)}",
                    f" Force   -0.01{nine(cut[:3])}\n Moment{nine(cut[3:])}",
                ]
    return "\n".join([*lines, ""])


def sesam(metres_per_unit=1.0):
    """Forces are in kN, whatever the unit of length."""

    def record(name, *numbers):
        numbers = numbers if name in ("IDENT", "TEXT", "IEND") else (len(numbers) + 1, *numbers)
        rows = ["".join(f"{n:16.8E}" for n in numbers[at : at + 4]) for at in range(0, len(numbers), 4)]
        return f"{name:8}" + "\n        ".join(rows)

    def pairs(values):
        return [part for value in values for part in (value.real, value.imag)]

    u = metres_per_unit
    lines = [record("IDENT", 1, 1, 0, 0), record("TEXT", 1, 0, 1, 72), "        synthetic"]
    lines += [record("WGLOBDEF", G / u, 1.025 * u**4, 0, 0), record("WSECTION", 1, 1, 1, 1, 75 / u, 0, 0)]
    for case, (h, f) in enumerate(((h, f) for h in HEADINGS for f in FREQUENCIES), 1):
        moved = np.array(motions(h, f)) * (1, 1, 1, u, u, u)
        cut = np.array(loads(h, f)) / 1000 * (u, u, u, 1, 1, 1)
        lines.append(record("WDRESREF", case, 1, 2, 1, 1, math.radians(h), 2, 1, f))
        lines += [
            record("W1MOTION", 1, case, 1, *pairs(moved)),
            record("W1SFORCE", 1, 1, case, 1, *pairs(cut)),
        ]
    return "\n".join([*lines, record("IEND", 1, 0, 0, 0), ""])


def _twelve(heading, frequency, sense, rotation_scale):
    values = motions(heading, frequency)
    pairs = [polar(value, rotation_scale if index >= 3 else 1) for index, value in enumerate(values)]
    return [number for size, phase in pairs for number in (size, sense * phase)]


def aqwa(structures=1):
    lines = [" JOB TEST  LINE   synthetic", " ACCELERATION  DUE  TO GRAVITY . . . = 9.810"]
    for structure in range(1, structures + 1):
        for prefix, power in (("", 0), ("VEL ", 1)):
            lines += [f" * * F O R   S T R U C T U R E   {structure} * *"]
            lines += [f"   {prefix}R.A.O.S-VARIATION WITH WAVE PERIOD/FREQUENCY"]
            for heading in HEADINGS:
                for f in FREQUENCIES:
                    direction = f"{heading:.2f}" if f == FREQUENCIES[0] else ""
                    values = " ".join(f"{n * f**power:.5f}" for n in _twelve(heading, f, -1, 180 / math.pi))
                    lines.append(f" {2 * math.pi / f:.2f} {f:.3f} {direction:>8} {values}")
    return "\n".join([*lines, " FINISH DATE:01/01/25", ""])


ORCAFLEX = {
    "RAOResponseUnits": "degrees",
    "RAOWaveUnit": "amplitude",
    "WavesReferredToBy": "period (s)",
    "RAOPhaseConvention": "lags",
    "RAOPhaseUnitsConvention": "degrees",
    "RAOPhaseRelativeToConvention": "crest",
    "SurgePositive": "forward",
    "SwayPositive": "port",
    "HeavePositive": "up",
    "RollPositiveStarboard": "down",
    "PitchPositiveBow": "down",
    "YawPositiveBow": "port",
    "Symmetry": "xz plane",
}


def orcaflex_vessel(name="Hull", draughts=("Laden",), headings=HEADINGS, row=None, **declared):
    """`row` makes the 13 numbers of a heading and a frequency."""
    row = row or (lambda h, f: [2 * math.pi / f, *_twelve(h, f, -1, 180 / math.pi)])
    titles = ", ".join(f"RAO{motion.title()}{part}" for motion in MOTIONS for part in ("Amp", "Phase"))
    lines = [
        f"  - Name: {name}",
        *(f"    {k}: {v}" for k, v in (ORCAFLEX | declared).items()),
        "    Draughts:",
    ]
    for draught in draughts:
        lines += [f"      - Name: {draught}", "        DisplacementRAOs:", "          RAOs:"]
        for heading in headings:
            lines += [
                f"            - RAODirection: {heading}",
                f"              RAOPeriodOrFrequency, {titles}:",
            ]
            lines += [f"                - [{', '.join(f'{n:.7g}' for n in row(heading, f))}]" for f in FREQUENCIES]
    return "\n".join(lines)


def orcaflex(*vessels):
    top = "%YAML 1.1\n# Program: OrcaFlex (synthetic)\n---\nGeneral:\n  UnitsSystem: SI\nVesselTypes:"
    return "\n".join([top, *(vessels or [orcaflex_vessel()]), "...\n"])


def long_table():
    lines = ["Speed [kn],Heading [deg],Frequency [rad/s],VBM amplitude [kNm/m],VBM phase [deg]"]
    for speed_kn in (0, 15):
        for h in HEADINGS:
            lines += [
                "{},{},{},{:.2f},{:.3f}".format(speed_kn, h, f, *polar(loads(h, f)[4], 1e-3)) for f in FREQUENCIES
            ]
    return "\n".join([*lines, ""])


def matrix_table():
    lines = ["# Heave, synthetic", ",".join(["omega [rad/s] \\ heading [deg]", *map(str, HEADINGS)])]
    lines += [",".join([str(f), *(f"({motions(h, f)[2]:.6f})" for h in HEADINGS)]) for f in FREQUENCIES]
    return "\n".join([*lines, ""])


FILES = {
    "bending.rao": hydrostar,
    "ship.re1": veres,
    "ship.4": wamit,
    "pdstrip.out": pdstrip,
    "G1.SIF": sesam,
    "ship.LIS": aqwa,
    "ship.yml": orcaflex,
    "long.csv": long_table,
    "matrix.csv": matrix_table,
}


def assert_true_to_the_hull(raos, tolerance=2e-3):
    assert raos
    for rao in raos:
        wanted = expected(rao) if rao.has_phase else np.abs(expected(rao))
        assert np.allclose(rao.frequency_rad_s, FREQUENCIES, rtol=1e-3), rao.name
        assert np.abs(rao.values - wanted).max() < 3 * tolerance * np.abs(wanted).max(), rao.name
