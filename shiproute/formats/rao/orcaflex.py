"""OrcaFlex text data files (YAML): the displacement RAOs of each vessel type and draught."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TypeVar

import numpy as np

from shiproute.base.errors import InputError
from shiproute.formats.rao.choices import AngleUnit, Basis, FrequencyAxis, PhaseSense, RotationUnit
from shiproute.formats.rao.conventions import Conventions
from shiproute.formats.rao.curves import Curves, axis_sign, frequency_rad_s, leading_values
from shiproute.formats.rao.listing import CUT_SHORT, Grid, Line, require_few
from shiproute.formats.rao.rao_file import PROGRAM_BASES, RaoFile
from shiproute.formats.rao.units import MOTIONS
from shiproute.formats.rao.yaml_tree import Node, parse_yaml
from shiproute.formats.text import clean_name, quoted

NAME = "OrcaFlex"
_Choice = TypeVar("_Choice")

# In each of these the first entry is taken where a file is silent, with a warning.
_AXIS = {
    "period (s)": FrequencyAxis.PERIOD,
    "frequency (rad/s)": FrequencyAxis.RAD_S,
    "frequency (hz)": FrequencyAxis.HZ,
}
_ANGLE = {"degrees": AngleUnit.DEGREES, "radians": AngleUnit.RADIANS}
_SENSE = {"lags": PhaseSense.LAG, "leads": PhaseSense.LEAD}
_TIME_ORIGIN = {"crest": 1, "trough": -1, "zero up-crossing": 1j, "zero down-crossing": -1j}
_POSITIVE = {
    "SurgePositive": {"forward": 1, "aft": -1},
    "SwayPositive": {"port": 1, "starboard": -1},
    "HeavePositive": {"up": 1, "down": -1},
    "RollPositiveStarboard": {"down": 1, "up": -1},
    "PitchPositiveBow": {"down": 1, "up": -1},
    "YawPositiveBow": {"port": 1, "starboard": -1},
}
# Wave steepness is height over length, which is the greatest slope over π.
_PER_SLOPE = {"amplitude": 0, "steepness": 1 / math.pi, "wave steepness": 1 / math.pi}
_PER_SLOPE |= dict.fromkeys(("max slope", "maximum slope", "max wave slope", "maximum wave slope"), 1)
_SYMMETRIES = ("none", "xz plane", "yz plane", "xz and yz planes", "circular")
_LENGTHS_M = {"m": 1, "ft": 0.3048, "mm": 0.001, "cm": 0.01, "in": 0.0254}
_COLUMNS = [f"RAO{motion.title()}{part}" for motion in MOTIONS for part in ("Amp", "Phase")]


def recognises(text: str) -> bool:
    pattern = r"^(?:VesselTypes:|%YAML.*\s+# Type: |# Program: OrcaFlex|General:\s)"
    return bool(re.search(pattern, text[:100_000], re.MULTILINE))


class _Reader:
    def __init__(self, source: str) -> None:
        self.source = source
        self.silent_on: dict[str, str] = {}
        self.remarks: list[str] = []

    def line(self, node: Node) -> Line:
        return Line(self.source, node.line, node.text)

    def choice(self, owner: Node, key: str, choices: Mapping[str, _Choice]) -> _Choice:
        node = owner.get(key)
        text = node.text.lower() or self.silent_on.setdefault(key, next(iter(choices)))
        if text not in choices:
            raise self.line(node).error(f"{key} is {quoted(node.text)}, not one of: {', '.join(choices)}.")
        return choices[text]

    def length_unit_m(self, general: Node) -> float:
        system = self.choice(general, "UnitsSystem", {"si": 1, "us": _LENGTHS_M["ft"], "user": 0})
        return system or self.choice(general, "LengthUnits", _LENGTHS_M)

    def conventions(self, vessel: Node) -> Conventions:
        per_slope = self.choice(vessel, "RAOWaveUnit", _PER_SLOPE)
        angle = self.choice(vessel, "RAOResponseUnits", _ANGLE)
        return Conventions(
            frequency_axis=self.choice(vessel, "WavesReferredToBy", _AXIS),
            rotation_unit=RotationUnit.PER_SLOPE if per_slope else RotationUnit(angle.value),
            phase_sense=self.choice(vessel, "RAOPhaseConvention", _SENSE),
            phase_unit=self.choice(vessel, "RAOPhaseUnitsConvention", _ANGLE),
        )

    def grid(self, directions: list[Node]) -> Grid:
        grid = Grid()
        for direction in directions:
            (heading,) = self.line(direction.get("RAODirection")).numbers(count=1)
            key, rows = next((pair for pair in direction.pairs() if "," in pair[0]), ("", direction))
            titles = [title.strip() for title in key.split(",")]
            if not set(_COLUMNS) <= set(titles[1:]) or not titles[0].startswith("RAOPeriodOrFreq"):
                raise self.line(direction).error(f"this direction has no table of six motions. {CUT_SHORT}")
            before = len(grid.cells)
            for row in rows.items:
                line, cells = self.line(row), [cell.text for cell in row.items]
                if cells and cells[0].lower() not in ("infinity", ".inf"):
                    numbers = line.numbers(" ".join(cells), count=len(titles))
                    if numbers[0]:
                        grid.add(line, heading, numbers[0], [numbers[titles.index(t)] for t in _COLUMNS])
            if len(grid.cells) == before:
                raise self.line(direction).error(f"this direction has no rows of its own. {CUT_SHORT}")
        return grid

    def curves(self, vessel: Node, directions: list[Node], length_m: float) -> Iterator[Curves]:
        headings, frequencies, values = self.grid(directions).table()
        origin = self.choice(vessel, "RAOPhaseRelativeToConvention", _TIME_ORIGIN)
        rotation = self.choice(vessel, "RAOWaveUnit", _PER_SLOPE) or 1 / length_m
        is_in_degrees = self.choice(vessel, "RAOResponseUnits", _ANGLE) is AngleUnit.DEGREES
        if "steepness" in vessel.get("RAOWaveUnit").text.lower() and is_in_degrees:
            rotation *= math.pi / 180
        symmetry = self.choice(vessel, "Symmetry", {name: name for name in _SYMMETRIES})
        if symmetry == "circular":
            raise self.line(vessel.get("Symmetry")).error("a hull with circular symmetry is no ship.")
        mirrored = ~np.isin((180 - headings) % 360, headings % 360) & ("yz" in symmetry)
        if mirrored.any():
            self.remarks.append("Bow and stern are mirror images (the file declares it).")
        for index, (motion, key) in enumerate(zip(MOTIONS, _POSITIVE, strict=True)):
            amplitudes, phases = values[..., 2 * index], values[..., 2 * index + 1].real
            yield Curves(
                motion,
                None,
                np.append(headings, (180 - headings[mirrored]) % 360),
                frequencies,
                np.concatenate([amplitudes, axis_sign(motion, -1, 1, 1) * amplitudes[mirrored]]),
                np.concatenate([phases, phases[mirrored]]),
                factor=origin * self.choice(vessel, key, _POSITIVE[key]) * (rotation if index >= 3 else 1),
            )


def _converted(curves: Curves, own: Conventions, to: Conventions) -> Curves:
    """Return the curves of a further vessel type in the conventions of the first."""
    values, frequencies = leading_values(curves, own), frequency_rad_s(curves, own)
    # Each way of giving the axis is its own inverse but for Hz.
    axis = frequency_rad_s(replace(curves, frequencies=frequencies), to)
    axis = frequencies / (2 * np.pi) if to.frequency_axis is FrequencyAxis.HZ else axis
    values = values if to.phase_sense is PhaseSense.LEAD else values.conj()
    return replace(curves, frequencies=axis, values=values, phases=None, factor=1, unit=RotationUnit.RADIANS)


def read(text: str, source: str) -> RaoFile:
    top, reader = parse_yaml(text, source), _Reader(source)
    is_closed = text.rstrip().endswith("\n...")
    if "# Program: OrcaFlex" in text[:500] and not is_closed:
        raise InputError(f'{source}: the line "..." with which OrcaFlex ends a file is missing. {CUT_SHORT}')
    tables = [
        (vessel, draught, directions)
        for vessel in top.get("VesselTypes").items
        for draught in vessel.get("Draughts").items
        if (directions := draught.get("DisplacementRAOs").get("RAOs").items)
    ]
    if not tables:
        raise InputError(
            f"{source}: no vessel type has displacement RAOs. "
            "Load RAOs are wave forces on the whole hull, and cannot stand in for them."
        )
    require_few(6 * len(tables), source)
    length_m, first = reader.length_unit_m(top.get("General")), reader.conventions(tables[0][0])
    curves = []
    for vessel, draught, directions in tables:
        own = reader.conventions(vessel)
        names = (clean_name(node.get("Name").text)[:60] for node in (vessel, draught))
        place = "".join(f", {name}" for name in names) if len(tables) > 1 else ""
        for each in reader.curves(vessel, directions, length_m):
            curves.append(replace(each if own == first else _converted(each, own, first), place=place))
    keys = {
        "frequency_axis": "WavesReferredToBy",
        "rotation_unit": "RAOResponseUnits",
        "phase_sense": "RAOPhaseConvention",
        "phase_unit": "RAOPhaseUnitsConvention",
    }
    bases = {f: Basis.ASSUMED if reader.silent_on.pop(key, "") else Basis.DECLARED for f, key in keys.items()}
    silent = ", ".join(f"{key}: {value}" for key, value in reader.silent_on.items())
    cautions = [f"it does not declare these, so they are assumed: {silent}."] if silent else []
    if not is_closed:
        cautions.append('it does not end with the line "...", so it may be cut short.')
    remarks = dict.fromkeys(["Signs and the origin of phases are as the vessel type has them.", *reader.remarks])
    return RaoFile(source, NAME, first, {**PROGRAM_BASES, **bases}, tuple(curves), tuple(remarks), tuple(cautions))
