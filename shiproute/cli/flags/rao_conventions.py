"""The flags that correct an RAO file's conventions. Imports stay light, as this runs at every start."""

import argparse
from typing import Any

from shiproute.formats.rao.choices import CHOICES

# Flag, correction, placeholder and help. Where there is no placeholder, the choices are listed.
_FLAGS = (
    ("--head-sea", "head_sea_deg", "{180,0}", "the angle that is head sea in the file"),
    ("--side-at-90", "side_at_90", "", "the side that the file's waves at 90° come from"),
    ("--heading-unit", "heading_unit", "", "the unit of the file's headings"),
    ("--frequency-axis", "frequency_axis", "", "what the file's frequency axis holds"),
    ("--quantity", "quantity", "NAME", "such as heave, vertical-bending or stress, if the file does not say"),
    ("--unit", "unit", "UNIT", "of the values, such as kNm, Pa, deg or slope; may be repeated"),
    ("--phase-sense", "phase_sense", "", "what a positive phase is"),
    ("--phase-unit", "phase_unit", "", "the unit of the file's phases"),
    ("--axes", "axes", "X-Y-Z", f"where a table's axes point: {', '.join(CHOICES['axes'])}"),
    ("--rao-speed", "speed_kn", "KN", "the speed that the RAOs hold for, if the file does not say"),
    ("--speed-unit", "speed_unit", "", "the unit of the file's speeds"),
    ("--length-scale", "length_scale_m", "M", "WAMIT's length scale, ULEN"),
    ("--neutral-axis", "neutral_axis_m", "M", "its height above z = 0, for PDSTRIP's vertical bending"),
    ("--response-name", "name", "NAME", "a name for the response of a file that holds one"),
)


def add_convention_flags(parser: argparse.ArgumentParser) -> None:
    """Add a flag for each convention. The reader checks the values."""
    group = parser.add_argument_group("corrections to the conventions taken from an RAO file")
    for flag, field, placeholder, text in _FLAGS:
        group.add_argument(
            flag,
            dest=f"rao_{field}",
            action="append" if field == "unit" else "store",
            metavar=placeholder or f"{{{','.join(CHOICES[field])}}}",
            help=text,
        )


def corrections_from(arguments: argparse.Namespace) -> dict[str, Any]:
    """Return the flags that were given, as keywords for `read_raos`."""
    given = {field: getattr(arguments, f"rao_{field}") for _, field, _, _ in _FLAGS}
    return {field: value for field, value in given.items() if value is not None}
