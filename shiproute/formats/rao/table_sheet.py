"""A sheet's blocks in turn, each under what the notes above it say."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from shiproute.formats.rao.choices import SpeedUnit
from shiproute.formats.rao.table_blocks import Block, LongHeader, MatrixHeader
from shiproute.formats.rao.table_long import add_long
from shiproute.formats.rao.table_matrix import add_matrix
from shiproute.formats.rao.table_notes import facts_in
from shiproute.formats.rao.table_series import Response, Series
from shiproute.formats.rao.table_titles import (
    Part,
    Role,
    other_words,
    parse_title,
    parts_in,
    split_unit,
)
from shiproute.formats.text import quoted
from shiproute.formats.workbook import sheet_name

_DEFAULT_SHEET = re.compile(r"(?:sheet|tabelle|feuil|blad|ark|hoja|foglio|arkusz|data|raos?)? ?[0-9]*", re.I)


def _read_notes(block: Block, facts: dict[str, Any], series: Series) -> None:
    """Bring the facts up to date with a block's notes. What they leave out holds from the block before."""
    line = block.line(block.rows[0])
    corner = [block.header.corner] if isinstance(block.header, MatrixHeader) else []
    said: dict[str, Any] = {}
    for note in (*block.notes, *corner):
        if re.search(r"\b(?:drift|qtf)\b", note[:300], re.IGNORECASE):
            raise line.error(f"{quoted(note)}: second-order (drift) loads are no RAOs.")
        with block.table.reading(block.rows[0]):
            found = facts_in(note)
        # "Pitch radius of gyration" and "Design speed 20 kn" may be about something else than the table.
        for key in {"quantity", "speed_kn"} & set(found):
            if other_words(note) and key in said and not said[f"doubt on {key}"]:
                del found[key]
            else:
                found[f"doubt on {key}"] = note if other_words(note) else ""
        # A sentence on phases in general does not make the table one of phases.
        if len(parts := parts_in(note)) == 1 and not (found.get("phase_sense") and "part" not in facts | said):
            found |= {"part": parts[0], "phase_unit": split_unit(note)[1]}
        said |= found
    if "quantity" in facts and said.get("quantity", facts["quantity"]) is not facts["quantity"]:
        for key in ("part", "unit", "x_m"):
            facts.pop(key, None)
    elif "quantity" not in said and facts.get("has blocks") and (notes := [*filter(other_words, block.notes)]):
        said["doubt on quantity"] = notes[-1]
    facts |= said
    for convention in ("head_sea_deg", "side_at_90", "phase_sense"):
        series.declare(line, convention, facts.get(convention))


def _tell_doubts(facts: dict[str, Any], added: list[Response], base: Response, series: Series) -> None:
    if (note := facts.get("doubt on quantity")) and base.quantity in {each.quantity for each in added} - {None}:
        series.cautions[f"the table under {quoted(note)} is assumed to hold {base.quantity}."] = None
    if (note := facts.get("doubt on speed_kn")) and base.speed is not None:
        series.cautions[f"the table under {quoted(note)} is assumed to be for {base.speed:.1f} kn."] = None


def add_sheet(blocks: Sequence[Block], series: Series, is_one_of_several: bool) -> None:
    """Add the blocks of one sheet or text file."""
    name = sheet_name(blocks[0].table)
    facts: dict[str, Any] = {}
    _read_notes(replace(blocks[0], notes=[name]), facts, series)
    sheet = parse_title(name)
    says_more = set(facts_in(name)) & {"speed_kn", "heading", "quantity"}
    title = sheet.name if is_one_of_several and not (says_more or _DEFAULT_SHEET.fullmatch(sheet.name)) else ""
    for block in blocks:
        _read_notes(block, facts, series)
        base = Response(facts.get("quantity"), "", facts.get("x_m"), f", {title}" * bool(title))
        header, known = block.header, len(series.parts)
        has_speeds = isinstance(header, LongHeader) and any(t.role is Role.SPEED for t in header.titles)
        if "speed_kn" in facts and not has_speeds:
            series.declare(block.line(block.rows[0]), "speed_unit", SpeedUnit.KNOTS)
            base = replace(base, speed=facts["speed_kn"])
        if isinstance(header, MatrixHeader):
            add_matrix(block, header, base, facts, series)
        elif sum(title.role is Role.VALUE and bool(title.words) for title in header.titles) > 1:
            add_long(block, header, base, {**facts, "part": Part.AMPLITUDE}, series)
        else:
            add_long(block, header, base, facts, series)
        _tell_doubts(facts, list(series.parts)[known:], base, series)
        facts["has blocks"] = True
