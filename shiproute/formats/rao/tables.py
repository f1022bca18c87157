"""RAOs in plain tables, long or as matrices, from text files and workbooks."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.units import Array
from shiproute.formats.rao.choices import AngleUnit, Basis, FrequencyAxis, RotationUnit, StressUnit, ValueUnit
from shiproute.formats.rao.conventions import Conventions
from shiproute.formats.rao.curves import Curves, places_of
from shiproute.formats.rao.listing import CUT_SHORT, Grid
from shiproute.formats.rao.rao_file import RaoFile
from shiproute.formats.rao.table_blocks import blocks_in
from shiproute.formats.rao.table_notes import facts_in, without_speed
from shiproute.formats.rao.table_series import Response, Series
from shiproute.formats.rao.table_sheet import add_sheet
from shiproute.formats.rao.table_titles import Part
from shiproute.formats.rao.units import UNIT_FIELDS, unit_field
from shiproute.formats.table import Table
from shiproute.formats.workbook import sheet_name
from shiproute.geo.route import MAX_SPEED_KN
from shiproute.ship.rao import Quantity

NAME = "Table"
_FULL_TURN_RAD = 2 * np.pi + 0.01


def _curves(response: Response, parts: dict[Part, Grid], place: str, source: str) -> Curves:
    """Return a response put together from its parts."""
    what = response.name or response.quantity or "the response"
    pair = (Part.REAL, Part.IMAGINARY)
    if Part.AMPLITUDE in parts and (Part.PHASE in parts or not set(pair) & set(parts)):
        pair = (Part.AMPLITUDE, Part.PHASE)
    first, second = (parts.get(part) for part in pair)
    if first is None or (second is None and pair[0] is Part.REAL):
        found = " and ".join(part.value for part in parts)
        raise InputError(f"{source}: {what} has only its {found}. It needs an amplitude, or both complex parts.")
    if first.last is None:
        raise InputError(f"{source}: {what} has no frequency above zero.")
    headings, frequencies, table = first.table(f"the table of {what}")
    values, phases = table[..., 0], None
    if second is not None:
        if second.cells.keys() != first.cells.keys():
            raise (second.last or first.last).error(
                f"the {pair[1].value} of {what} is not given for the same waves as its {pair[0].value}. {CUT_SHORT}"
            )
        other = np.array([[second.cells[h, f][0] for f in frequencies] for h in headings])
        if np.iscomplexobj(values) or np.iscomplexobj(other):
            raise first.last.error(f"{what} has complex cells, and a {pair[1].value} besides.")
        values, phases = (values + 1j * other, None) if pair[0] is Part.REAL else (values, other)
    if not np.iscomplexobj(values) and values.min() < 0:
        heading, frequency = np.unravel_index(values.argmin(), values.shape)
        raise InputError(
            f"{first.last.source}: the amplitude of {what} is {values.min():g} "
            f"at heading {headings[heading]:g} and frequency or period {frequencies[frequency]:g}. "
            "If these are phases or real parts, title them so."
        )
    return Curves(response.quantity, response.speed, headings, frequencies, values, phases, response.name, place)


def _require_same_waves(curves: Sequence[Curves], source: str) -> None:
    """Refuse a last response whose table is only the beginning of the one before it."""
    if len(curves) > 1:
        before, last = curves[-2:]
        axes = ((last.headings, before.headings), (last.frequencies, before.frequencies))
        if last.values.size < before.values.size and all(np.array_equal(a, b[: len(a)]) for a, b in axes):
            raise InputError(f"{source}: the last response stops before its table is full. {CUT_SHORT}")


def _angle_guess(angles: Array, whole_means_degrees: bool) -> tuple[AngleUnit, Basis]:
    if np.abs(angles).max() > _FULL_TURN_RAD:
        return AngleUnit.DEGREES, Basis.EVIDENT
    if not angles.any():
        return AngleUnit.DEGREES, Basis.EVIDENT
    is_whole = whole_means_degrees and np.array_equal(angles, angles.round())
    return AngleUnit.DEGREES if is_whole else AngleUnit.RADIANS, Basis.ASSUMED


def _guesses(curves: Sequence[Curves], stem: str) -> dict[str, tuple[Any, Basis]]:
    """Return the likeliest conventions, for those that the table does not declare."""
    axis = np.concatenate([each.frequencies for each in curves])
    # Waves that matter have periods of 3 to 30 s: 0.2 to 2 rad/s, or 0.03 to 0.3 Hz.
    likeliest = FrequencyAxis.PERIOD if np.median(axis) > 4 else FrequencyAxis.RAD_S
    likeliest = FrequencyAxis.HZ if axis.max() <= 0.55 else likeliest
    guesses: dict[str, tuple[Any, Basis]] = {
        "frequency_axis": (likeliest, Basis.ASSUMED),
        "heading_unit": _angle_guess(np.concatenate([each.headings for each in curves]), True),
    }
    if phases := [each.phases.ravel() for each in curves if each.phases is not None]:
        guesses["phase_unit"] = _angle_guess(np.concatenate(phases), False)
    from_name = facts_in(stem)
    if 0 <= from_name.get("speed_kn", -1) <= MAX_SPEED_KN:
        guesses["speed_kn"] = from_name["speed_kn"], Basis.ASSUMED
    if quantity := from_name.get("quantity"):
        guesses["quantity"] = quantity, Basis.ASSUMED
    # No ship pitches 20° in a wave of one metre.
    pitches = [each for each in curves if (each.quantity or quantity) is Quantity.PITCH]
    if pitches and np.abs(pitches[0].values).max() > 0.35:
        guesses["rotation_unit"] = RotationUnit.DEGREES, Basis.ASSUMED
    return guesses


def _settle_units(curves: list[Curves], units: list[ValueUnit | None], series: Series, source: str) -> None:
    """Make a unit the file's if all responses of its kind have it. Otherwise each keeps its own."""
    for index, (each, unit) in enumerate(zip(curves, units, strict=True)):
        if unit and each.quantity is None and isinstance(unit, StressUnit):
            curves[index] = replace(each, quantity=Quantity.STRESS)
        elif unit and each.quantity and unit_field(each.quantity) != UNIT_FIELDS[type(unit)]:
            raise InputError(f"{source}: {unit} is not a unit of {each.quantity}.")
    for kind, field in UNIT_FIELDS.items():
        members = [
            index
            for index, each in enumerate(curves)
            if unit_field(each.quantity) == field or isinstance(units[index], kind)
        ]
        given = {units[index] for index in members}
        if len(given) == 1 and None not in given:
            series.declared[field] = given.pop()
        elif own := sorted(filter(None, given)):
            series.remarks[f"Some responses have their own unit: {', '.join(own)} (the file declares it)."] = None
            for index in members:
                curves[index] = replace(curves[index], unit=units[index])


def _series(tables: Sequence[Table], source: str) -> Series:
    series = Series()
    sheets = [(table, list(blocks_in(table))) for table in tables]
    filled = [blocks for _, blocks in sheets if blocks]
    for blocks in filled:
        add_sheet(blocks, series, len(filled) > 1)
    if not series.parts:
        raise InputError(
            f"{source}: no RAOs were found. A table needs titled columns of frequency or period, heading and "
            "amplitude, or headings along one edge and frequencies along the other."
        )
    if skipped := [sheet_name(table) for table, blocks in sheets if not blocks]:
        series.cautions[f"these sheets hold no table of RAOs, and are not read: {', '.join(skipped)}."] = None
    return series


def read(tables: Sequence[Table], source: str) -> RaoFile:
    series = _series(tables, source)
    cuts_m = sorted({response.x_m for response in series.parts if response.x_m is not None})
    places: dict[float | None, str] = dict(zip(cuts_m, places_of(cuts_m), strict=True))
    curves = [
        _curves(response, parts, places.get(response.x_m, "") + response.case, source)
        for response, parts in series.parts.items()
    ]
    _require_same_waves(curves, source)
    _settle_units(curves, [series.units.get(response) for response in series.parts], series, source)
    stem = source.rpartition(".")[0] or source
    taken = _guesses(curves, stem) | {field: (value, Basis.DECLARED) for field, value in series.declared.items()}
    return RaoFile(
        source,
        NAME,
        Conventions(**{field: value for field, (value, _) in taken.items()}),
        {"axes": Basis.ASSUMED, **{field: basis for field, (_, basis) in taken.items()}},
        tuple(curves),
        tuple(series.remarks),
        tuple(series.cautions),
        fallback_name=without_speed(stem),
    )
