"""The numbers of a table's blocks, sorted by response, speed and part."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from shiproute.formats.cells import Row
from shiproute.formats.numbers import is_number
from shiproute.formats.rao.choices import AngleUnit, FrequencyAxis, SpeedUnit, ValueUnit
from shiproute.formats.rao.listing import Grid, Line, require_few
from shiproute.formats.rao.table_blocks import Block, Label, LongHeader, MatrixHeader, label_in
from shiproute.formats.rao.table_titles import (
    Part,
    Role,
    Title,
    angle_unit_of,
    facts_in,
    frequency_axis_of,
    parse_title,
    parts_in,
    speed_unit_of,
    split_unit,
)
from shiproute.formats.rao.units import MOTIONS, is_ratio, value_unit
from shiproute.formats.text import clean_name, quoted
from shiproute.formats.workbook import sheet_name
from shiproute.ship.rao import Quantity

_DEFAULT_SHEET = re.compile(r"(?:sheet|tabelle|feuil|blad|ark|hoja|foglio|arkusz|data|raos?)? ?[0-9]*", re.I)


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

    def grid(self, line: Line, response: Response, part: Part, unit: ValueUnit | str | None) -> Grid:
        """Return where a response's values go, and take note of their unit."""
        if part is Part.PHASE:
            self.declare(line, "phase_unit", angle_unit_of(unit or ""))
        elif unit and not is_ratio(unit):
            if known := value_unit(unit):
                if self.units.setdefault(response, known) is not known:
                    raise line.error(f"one response has two units, {self.units[response]} and {known}.")
            elif response.quantity:
                raise line.error(f"{quoted(unit)} is not a known unit of {response.quantity}.")
        grid = self.parts.setdefault(response, {}).setdefault(part, Grid())
        require_few(len(self.parts), line.source)
        return grid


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
        raise line.error("the table is by encounter frequency. RAOs must be by wave frequency or period.")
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
            if column > 0 and title.role is Role.VALUE and any(row.cell(column) for row in block.rows):
                raise block.line(block.rows[0]).error(f"column {column + 1} has values but no title.")
            continue
        # "heave, phase, pitch, phase": a bare phase belongs to the column before it.
        if before and title.part in (Part.PHASE, Part.IMAGINARY) and not (title.quantity or title.name):
            title = replace(title, quantity=before.quantity, name=before.name, x_m=before.x_m)
        series.declare(block.line(block.rows[0]), "phase_sense", facts_in(title.words).get("phase_sense"))
        values[column] = before = title
    return values


def _add_long(
    block: Block, header: LongHeader, base: Response, facts: dict[str, Any], series: Series
) -> None:
    line, titles = block.line(block.rows[0]), header.titles
    keys = _key_columns(header, line)
    series.declare(line, "frequency_axis", frequency_axis_of(titles[keys[Role.FREQUENCY]]))
    if Role.HEADING in keys:
        series.declare(line, "heading_unit", angle_unit_of(titles[keys[Role.HEADING]].unit))
    elif "heading" not in facts:
        raise line.error(
            'no heading is given. Add a column, or a line such as "Heading 180" above the table.'
        )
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


def _heading_likeness(labels: Sequence[Label]) -> int:
    """Return how much an axis looks like headings rather than frequencies."""
    words = " ".join(label.words for label in labels[:3]).casefold()
    if re.search(r"rad/s|hz|omega|ω|freq|period|\b[stwf]\b", words):
        return -10
    if re.search(r"°|º|deg|rad|head|hdg|dir|beta|β", words):
        return 10
    numbers = [label.number for label in labels]
    is_landmark = [any(abs(n - mark) < 1e-3 for mark in (90, 180, math.pi)) for n in numbers]
    return (min(numbers) <= 0) + (min(numbers) < 0) + any(is_landmark) + (max(numbers) >= 150)


def _add_matrix(
    block: Block, header: MatrixHeader, base: Response, facts: dict[str, Any], series: Series
) -> None:
    line = block.line(block.rows[0])
    down = [label for row in block.rows if (label := label_in(row.cell(header.axis_column)))]
    halves = [
        parse_title(half) for half in re.split(r"\\| / |(?<=[a-z\])]{2})/(?=[A-Za-z]{3})", header.corner)
    ]
    titles = {title.role: title for title in halves}
    if Role.ENCOUNTER in titles:
        raise line.error("the table is by encounter frequency. RAOs must be by wave frequency or period.")
    if Role.SPEED in titles or Role.IGNORED in titles:
        raise line.error(f"a matrix must be by heading and frequency or period, not {quoted(header.corner)}.")
    score = _heading_likeness(header.labels) - _heading_likeness(down)
    if abs(score) < 2:  # The corner names the first column first.
        score += {Role.FREQUENCY: 2, Role.HEADING: -2}.get(halves[0].role, 0)
    if not score:
        raise line.error('it is not clear which axis is the heading. Write "omega \\ heading" in the corner.')
    is_across = score > 0
    series.remarks[f"Headings run {'across' if is_across else 'down'} (as the titles and numbers show)."] = (
        None
    )
    heading_label, frequency_label = (header.labels[0], down[0]) if is_across else (down[0], header.labels[0])
    for text in (frequency_label.words, *block.notes[-2:]):
        title = parse_title(text.strip(" =,;\t"))
        if title.role is Role.FREQUENCY or text in ("s", "Hz", "rad/s"):
            titles.setdefault(
                Role.FREQUENCY, title if title.role is Role.FREQUENCY else replace(title, unit=text)
            )
    if Role.FREQUENCY in titles:
        series.declare(line, "frequency_axis", frequency_axis_of(titles[Role.FREQUENCY]))
    elif re.search(r"rad/s|\bHz\b", header.corner):
        series.declare(
            line, "frequency_axis", FrequencyAxis.HZ if "Hz" in header.corner else FrequencyAxis.RAD_S
        )
    if Role.HEADING in titles:
        series.declare(line, "heading_unit", angle_unit_of(titles[Role.HEADING].unit))
    if re.search("°|º|deg", heading_label.words) and not parts_in(heading_label.words):
        series.declare(line, "heading_unit", AngleUnit.DEGREES)

    grids = []
    for label in header.labels:
        part = next(iter(parts_in(label.words)), None) or facts.get("part", Part.AMPLITUDE)
        unit = facts.get("phase_unit") if part is Part.PHASE else facts.get("unit")
        grids.append(series.grid(line, base, part, unit))
    for row, side in zip(block.rows, down, strict=True):
        line = block.line(row)
        if len(row.cells) > header.axis_column + 1 + len(grids):
            raise line.error(f"more values than the {len(grids)} titles above them.")
        for column, (top, grid) in enumerate(zip(header.labels, grids, strict=True), header.axis_column + 1):
            heading, frequency = (top.number, side.number) if is_across else (side.number, top.number)
            if frequency:
                grid.add(line, heading, frequency, [block.value(row, column)])


def _read_notes(block: Block, facts: dict[str, Any], series: Series) -> None:
    """Bring the facts up to date with a block's notes. What they leave out holds from the block before."""
    line = block.line(block.rows[0])
    corner = [block.header.corner] if isinstance(block.header, MatrixHeader) else []
    for note in (*block.notes, *corner):
        if re.search(r"\b(?:drift|qtf)\b", note[:300], re.IGNORECASE):
            raise line.error(f"{quoted(note)}: second-order (drift) loads are no RAOs.")
        with block.table.reading(block.rows[0]):
            found = facts_in(note)
        if "quantity" in found:
            for key in (
                ("part", "unit", "x_m")
                if facts.get("quantity", found["quantity"]) != found["quantity"]
                else ()
            ):
                facts.pop(key, None)
        facts |= found
        # A sentence on phases in general does not make the table one of phases.
        if len(parts := parts_in(note)) == 1 and not (found.get("phase_sense") and "part" not in facts):
            facts["part"] = parts[0]
            if parts[0] is Part.PHASE:
                facts["phase_unit"] = split_unit(note)[1]
    for convention in ("head_sea_deg", "side_at_90", "phase_sense"):
        series.declare(line, convention, facts.get(convention))


def add_sheet(blocks: Sequence[Block], series: Series, is_one_of_several: bool) -> None:
    """Add the blocks of one sheet or text file."""
    name = sheet_name(blocks[0].table)
    facts: dict[str, Any] = {}
    _read_notes(replace(blocks[0], notes=[name]), facts, series)
    sheet = parse_title(name)
    says_more = set(facts_in(name)) & {"speed_kn", "heading", "quantity"}
    title = (
        sheet.name if is_one_of_several and not (says_more or _DEFAULT_SHEET.fullmatch(sheet.name)) else ""
    )
    for block in blocks:
        _read_notes(block, facts, series)
        base = Response(facts.get("quantity"), "", facts.get("x_m"), f", {title}" * bool(title))
        header = block.header
        has_speeds = isinstance(header, LongHeader) and any(t.role is Role.SPEED for t in header.titles)
        if "speed_kn" in facts and not has_speeds:
            series.declare(block.line(block.rows[0]), "speed_unit", SpeedUnit.KNOTS)
            base = replace(base, speed=facts["speed_kn"])
        if isinstance(header, MatrixHeader):
            _add_matrix(block, header, base, facts, series)
        elif sum(title.role is Role.VALUE and bool(title.words) for title in header.titles) > 1:
            _add_long(block, header, base, {**facts, "part": Part.AMPLITUDE}, series)
        else:
            _add_long(block, header, base, facts, series)
