"""Long tables: a row for each wave, under titled columns."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from shiproute.formats.cells import Row
from shiproute.formats.numbers import is_number
from shiproute.formats.rao.listing import Grid, Line
from shiproute.formats.rao.table_blocks import Block, LongHeader
from shiproute.formats.rao.table_notes import facts_in
from shiproute.formats.rao.table_series import Response, Series
from shiproute.formats.rao.table_titles import (
    Part,
    Role,
    Title,
    angle_unit_of,
    parse_title,
    speed_unit_of,
)
from shiproute.formats.rao.units import MOTIONS
from shiproute.formats.text import clean_name, quoted


def _named(title: Title, base: Response) -> Response:
    """Return the response that a title names, with what the notes add to it."""
    if title.quantity or title.name:
        # "Stress" in a note holds for columns such as "deck", but "heave" does not.
        inherited = base.quantity if base.quantity not in MOTIONS else None
        base = replace(base, quantity=title.quantity or inherited, name=title.name)
    return base if title.x_m is None else replace(base, x_m=title.x_m)


def _key_columns(header: LongHeader, line: Line) -> dict[Role, int]:
    columns: dict[Role, int] = {}
    for column, title in enumerate(header.titles):
        is_single = title.role in (Role.HEADING, Role.SPEED, Role.POSITION, Role.UNIT)
        if columns.setdefault(title.role, column) != column and is_single:
            raise line.error(
                f"columns {columns[title.role] + 1} and {column + 1} both hold the "
                f"{title.role.name.lower()}. Remove one."
            )
    if Role.FREQUENCY not in columns:
        raise line.error("the table is by encounter frequency, and no column is titled as wave frequency or period.")
    if Role.FROUDE in columns and Role.SPEED not in columns:
        raise line.error("the speed is a Froude number. Give it in knots or m/s.")
    return columns


def _row_response(block: Block, titles: Sequence[Title], row: Row, base: Response) -> tuple[Response, str]:
    """Return the response that a row's own cells name, and the unit that they give."""
    unit = ""
    for column, title in enumerate(titles):
        text = clean_name(row.cell(column))[:80]
        if title.role is Role.SPEED:
            base = replace(base, speed=block.number(row, column))
        elif title.role is Role.POSITION:
            base = replace(base, x_m=block.number(row, column))
        elif title.role is Role.UNIT:
            unit = text
        elif title.role is Role.RESPONSE and not is_number(text):
            named = parse_title(text)
            if named.part:
                raise block.line(row).error(f"{quoted(text)}: give amplitude and phase a column each.")
            base, unit = _named(named, base), unit or named.unit
        elif title.words in ("dof", "mode", "motion") and re.fullmatch("[1-6]", text):
            base = replace(base, quantity=MOTIONS[int(text) - 1])
        elif title.role in (Role.CASE, Role.RESPONSE):
            base = replace(base, case=f"{base.case}, {title.words} {text}")
    return base, unit


def _value_columns(block: Block, titles: Sequence[Title], series: Series) -> dict[int, Title]:
    values: dict[int, Title] = {}
    before = None
    for column, title in enumerate(titles):
        if title.role is not Role.VALUE or not (title.words or title.unit):
            is_index = not any(each.words for each in titles[:column])
            if title.role is Role.VALUE and not is_index and any(row.cell(column) for row in block.rows):
                raise block.line(block.rows[0]).error(f"column {column + 1} has values but no title.")
            continue
        # "heave, phase, pitch, phase": a bare phase belongs to the column before it.
        if before and title.part in (Part.PHASE, Part.IMAGINARY) and not (title.quantity or title.name):
            title = replace(title, quantity=before.quantity, name=before.name, x_m=before.x_m)
        series.declare(block.line(block.rows[0]), "phase_sense", facts_in(title.words).get("phase_sense"))
        values[column] = before = title
    if len(values) == 2:  # "phase, heave" can only be one response.
        (column, first), (_, second) = values.items()
        if first.part is Part.PHASE and not (first.quantity or first.name):
            values[column] = replace(first, quantity=second.quantity, name=second.name, x_m=second.x_m)
    return values


def add_long(block: Block, header: LongHeader, base: Response, facts: dict[str, Any], series: Series) -> None:
    line, titles = block.line(block.rows[0]), header.titles
    keys = _key_columns(header, line)
    series.declare_axis(line, titles[keys[Role.FREQUENCY]])
    if Role.HEADING in keys:
        series.declare(line, "heading_unit", angle_unit_of(titles[keys[Role.HEADING]].unit))
        for convention in ("head_sea_deg", "side_at_90"):
            series.declare(line, convention, facts_in(titles[keys[Role.HEADING]].name).get(convention))
    elif "heading" not in facts:
        raise line.error('no heading is given. Add a column, or a line such as "Heading 180" above the table.')
    if Role.SPEED in keys:
        unit = titles[keys[Role.SPEED]].unit
        if unit and not speed_unit_of(unit):
            raise line.error(f"the speed is in {quoted(unit)}. Give it in knots or m/s.")
        series.declare(line, "speed_unit", speed_unit_of(unit))
    if Role.POSITION in keys and titles[keys[Role.POSITION]].unit not in ("", "m"):
        raise line.error("the position x must be in metres.")
    if not (values := _value_columns(block, titles, series)):
        raise line.error('no column holds the values. Title it "amplitude".')
    naming = (Role.SPEED, Role.POSITION, Role.UNIT, Role.RESPONSE, Role.CASE)
    naming_columns = [column for column, title in enumerate(titles) if title.role in naming]
    targets: dict[tuple[str, ...], list[tuple[int, Grid]]] = {}
    for row in block.rows:
        line = block.line(row)
        if len(row.cells) > len(titles):
            raise line.error(f"{len(row.cells)} cells under {len(titles)} titles.")
        if (key := tuple(map(row.cell, naming_columns))) not in targets:
            response, unit = _row_response(block, titles, row, base)
            targets[key] = []
            for column, title in values.items():
                part = title.part or facts.get("part", Part.AMPLITUDE)
                own = title.unit if part is Part.PHASE else unit or title.unit or facts.get("unit")
                targets[key].append((column, series.grid(line, _named(title, response), part, own)))
        heading = block.number(row, keys[Role.HEADING]) if Role.HEADING in keys else facts["heading"]
        if frequency := block.number(row, keys[Role.FREQUENCY]):
            for column, grid in targets[key]:
                grid.add(line, heading, frequency, [block.value(row, column)])
