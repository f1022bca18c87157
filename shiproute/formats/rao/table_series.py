"""The numbers of a table's blocks, sorted by response, speed and part."""

import re
from dataclasses import dataclass, field
from typing import Any

from shiproute.formats.rao.choices import RotationUnit, ValueUnit
from shiproute.formats.rao.listing import Grid, Line, require_few
from shiproute.formats.rao.table_titles import (
    Part,
    Title,
    angle_unit_of,
    frequency_axis_of,
)
from shiproute.formats.rao.units import is_ratio, unit_field, value_unit
from shiproute.formats.text import quoted
from shiproute.ship.rao import Quantity


@dataclass(frozen=True)
class Response:
    quantity: Quantity | None = None
    name: str = ""
    x_m: float | None = None
    case: str = ""
    speed: float | None = None


@dataclass
class Series:
    """What a file holds of each response, and the conventions that its titles and notes declare."""

    parts: dict[Response, dict[Part, Grid]] = field(default_factory=dict)
    units: dict[Response, ValueUnit] = field(default_factory=dict)
    declared: dict[str, Any] = field(default_factory=dict)
    remarks: dict[str, None] = field(default_factory=dict)
    cautions: dict[str, None] = field(default_factory=dict)

    def declare(self, line: Line, convention: str, value: object) -> None:
        if value is not None and self.declared.setdefault(convention, value) != value:
            raise line.error(
                f"{convention.replace('_', ' ')} is {value} here and {self.declared[convention]} elsewhere "
                "in the file. Use one throughout."
            )

    def declare_axis(self, line: Line, title: Title) -> None:
        if not re.fullmatch(r"|hz|s|secs?|seconds|1/s|r/s|rad.*", title.unit, re.IGNORECASE):
            raise line.error(f"the frequency is in {quoted(title.unit)}. Give it in rad/s or Hz, or as a period.")
        self.declare(line, "frequency_axis", frequency_axis_of(title))

    def grid(self, line: Line, response: Response, part: Part, unit: ValueUnit | str | None) -> Grid:
        """Return where a response's values go, and take note of their unit."""
        if part is Part.PHASE:
            self.declare(line, "phase_unit", angle_unit_of(unit or ""))
        elif unit and is_ratio(unit) and unit_field(response.quantity) == "rotation_unit":
            self.units[response] = RotationUnit.PER_SLOPE
            self.cautions["rotations have no dimension, so they are assumed to be over the wave slope."] = None
        elif unit and is_ratio(unit) and unit_field(response.quantity):
            raise line.error(f"{response.quantity} is without dimension. Multiply it back, and give its unit.")
        elif unit and not is_ratio(unit):
            if known := value_unit(unit):
                if self.units.setdefault(response, known) is not known:
                    raise line.error(f"one response has two units, {self.units[response]} and {known}.")
            elif response.quantity:
                raise line.error(f"{quoted(unit)} is not a known unit of {response.quantity}.")
        grid = self.parts.setdefault(response, {}).setdefault(part, Grid())
        require_few(len(self.parts), line.source)
        return grid
