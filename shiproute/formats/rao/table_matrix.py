"""Matrices: headings along one edge and frequencies along the other."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from shiproute.formats.rao.choices import AngleUnit, FrequencyAxis
from shiproute.formats.rao.table_blocks import Block, Label, MatrixHeader, label_in
from shiproute.formats.rao.table_series import Response, Series
from shiproute.formats.rao.table_titles import (
    Part,
    Role,
    angle_unit_of,
    parse_title,
    parts_in,
)
from shiproute.formats.text import quoted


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


def add_matrix(block: Block, header: MatrixHeader, base: Response, facts: dict[str, Any], series: Series) -> None:
    line = block.line(block.rows[0])
    down = [label for row in block.rows if (label := label_in(row.cell(header.axis_column)))]
    halves = [parse_title(half) for half in re.split(r"\\| / |(?<=[a-z\])]{2})/(?=[A-Za-z]{3})", header.corner)]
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
    way = "across" if is_across else "down"
    series.remarks[f"Headings run {way} (as the titles and numbers show)."] = None
    if abs(score) < 2:
        series.cautions[f'headings are assumed to run {way}. If not, say so in the corner: "heading \\ omega".'] = None
    heading_label, frequency_label = (header.labels[0], down[0]) if is_across else (down[0], header.labels[0])
    for text in (frequency_label.words, *block.notes[-2:]):
        title = parse_title(text.strip(" =,;\t"))
        if title.role is Role.FREQUENCY or text in ("s", "Hz", "rad/s"):
            titles.setdefault(Role.FREQUENCY, title if title.role is Role.FREQUENCY else replace(title, unit=text))
    if Role.FREQUENCY in titles:
        series.declare_axis(line, titles[Role.FREQUENCY])
    elif re.search(r"rad/s|\bHz\b", header.corner):
        series.declare(line, "frequency_axis", FrequencyAxis.HZ if "Hz" in header.corner else FrequencyAxis.RAD_S)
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
