"""Text files and workbooks alike as tables, for readers that know their columns by their titles."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from shiproute.base.errors import InputError
from shiproute.base.files import read_bytes
from shiproute.formats.cells import SPACES, Row
from shiproute.formats.gzipped import gunzipped, gunzipped_start
from shiproute.formats.table import MAX_TABLE_MB, Table, parse_bare_table
from shiproute.formats.text import clean_name, decode
from shiproute.formats.workbook import is_workbook, read_sheets

_GLANCE_BYTES = 40_000
_GLANCE_ROWS = 300
_ROWS_SEARCHED = 100
_MAX_COLUMNS = 1000
_VALUE = re.compile(r"[-+−]?[0-9.,]*[0-9](?! ?=)")
_CLOCK = re.compile(r"[0-9]{1,2}:[0-9]{2}\S*")
_SUMMARY = re.compile(
    r"(?i)(grand |sub)?(totals?|sum|summe|average)\b|(avg|mean|m(ax|in)(imum)?|std|end|count|[Σ∑])\W*$"
)
_UNIT = re.compile(
    r"(?i)[(\[].*|[-°%]+|units?|utc|lt|m|ft|s|sec|deg\w*|kn|kts?|knots|m/s|km/h|mpa.*|[x×] ?10.*|[dmyh:/. -]{4,}"
)
_MISSING = {"", "-", "--", "---", "–", "—", "?", ".", "/", "//", "x", "n/a", "n.a.", "na", "#n/a", "nan", "null"}
_MISSING |= {"none", "nil", "mm", "missing", "no data", "nat", "<na>", "unknown"}

TitleScore = Callable[[Sequence[str]], int]


def is_missing(cell: str) -> bool:
    """Return whether a cell is empty, or a word or mark that stands for no value."""
    return cell.casefold() in _MISSING


def plain_label(cell: str) -> str:
    """Return the name of a group or a condition without full-width letters, loose accents or a last full stop."""
    return clean_name(unicodedata.normalize("NFKC", cell[:100])).rstrip(".")


def label_key(cell: str) -> str:
    """Return what two spellings of one label share, whatever their case and spacing."""
    return "".join(plain_label(cell).casefold().replace("_", " ").split())


def is_summary(row: Row) -> bool:
    """Return whether a row is one of totals or averages."""
    return bool(_SUMMARY.match(next(cell for cell in row.cells if cell)))


def _tables(content: bytes, source: str) -> tuple[Table, ...]:
    if is_workbook(content):
        return read_sheets(content, source)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{source}: this is an old Excel workbook, or has a password. Save it as xlsx or CSV.")
    decoded = decode(content, source)
    return (replace(parse_bare_table(decoded.text, source), warnings=decoded.warnings),)


def read_bare_tables(path: Path) -> tuple[Table, ...]:
    """Return a text file's table, or one for each sheet of a workbook, with comments kept and no header set apart."""
    return _tables(gunzipped(read_bytes(path, MAX_TABLE_MB), path.name, MAX_TABLE_MB), path.name)


@lru_cache(maxsize=1)
def _glance_at_workbook(path: Path, changed_ns: int, start: bytes) -> tuple[Table, ...]:
    """A workbook can only be read whole, and several readers in turn ask whether it is theirs."""
    return tuple(replace(table, rows=table.rows[:_GLANCE_ROWS]) for table in read_bare_tables(path))


def glance_at_tables(path: Path) -> tuple[Table, ...]:
    """Return the beginning of what `read_bare_tables` would, or nothing if it cannot be read."""
    try:
        if not path.is_file():
            return ()
        with path.open("rb") as file:
            start = gunzipped_start(file.read(_GLANCE_BYTES), _GLANCE_BYTES)
        if start.startswith(b"PK"):
            return _glance_at_workbook(path, path.stat().st_mtime_ns, start)
        if len(start) == _GLANCE_BYTES:
            end = start.rfind(b"\n") + 1 or start.rfind(b"\r") + 1
            start = start[: end + end % 2 * (b"\0" in start)]  # UTF-16 comes in pairs of bytes.
        return _tables(start, path.name)
    except (InputError, OSError):
        return ()


def _is_words(row: Row) -> bool:
    return not any(_VALUE.match(cell) for cell in row.cells) and not any(re.search("[0-9]{4}", c) for c in row.cells)


def _joined(upper: Row, lower: Row) -> Row:
    """Return titles that take two rows. One in a merged cell, such as Swell, counts for all the columns under it."""
    cells, above = [], ""
    for column in range(max(len(upper.cells), len(lower.cells))):
        above = upper.cell(column) or (above if lower.cell(column) else "")
        cells.append(f"{above} {lower.cell(column)}".strip())
    return Row(upper.line, tuple(cells))


def _bracketed(row: Row) -> Row:
    return Row(row.line, tuple(f"({cell})" if cell and cell[0] not in "([" else cell for cell in row.cells))


def with_titles(table: Table, score: TitleScore) -> Table | None:
    """Return the table under the row that scores best as its titles, with any row of groups or units joined to it."""
    top = [row for row in table.rows[:_ROWS_SEARCHED] if len(row.cells) <= _MAX_COLUMNS]
    ranks = [(score(row.cells), not row.is_comment, -index) for index, row in enumerate(top)]
    if not ranks or not max(ranks)[0]:
        return None
    first = last = -max(ranks)[2]
    header = top[first]
    if table.separator != SPACES:
        for upper in (first - 1, first):
            pair = top[max(upper, 0) : upper + 2]
            grouped = len(pair) == 2 and sum(map(bool, pair[0].cells)) > 1 and all(map(_is_words, pair))
            if grouped and score((joined := _joined(*pair)).cells) > score(header.cells):
                header, first, last = joined, upper, upper + 1
                break
    if last + 1 < len(top) and _is_words(units := top[last + 1]):
        fits = len(units.cells) == len(header.cells) or (table.separator != SPACES and not units.is_comment)
        if fits and units.cells != top[last].cells and (units.is_comment or any(map(_UNIT.fullmatch, units.cells))):
            header, last = _joined(header, _bracketed(units)), last + 1
    repeats = {row.cells for row in top[first : last + 1]}
    below = [row for row in table.rows if row.line > top[last].line and not row.is_comment and row.cells not in repeats]
    if table.separator == SPACES:
        header = Row(header.line, tuple(re.findall(r"\S+(?: [(\[].*?[)\]])?", " ".join(header.cells))))
        below = [_with_clock_joined(row, len(header.cells)) for row in below]
    return replace(table, header=header, rows=tuple(below), notes=tuple(top[:first]))


def _with_clock_joined(row: Row, width: int) -> Row:
    """Between spaces, "2024-01-15 12:00" is two cells under one title."""
    clock = next((column for column, cell in enumerate(row.cells) if column and _CLOCK.fullmatch(cell)), None)
    if clock is None or len(row.cells) != width + 1:
        return row
    return Row(row.line, (*row.cells[: clock - 1], " ".join(row.cells[clock - 1 : clock + 1]), *row.cells[clock + 1 :]))


def refuse_shifted(table: Table, rows: Sequence[Row]) -> None:
    """Refuse a row whose cells may have slipped from under their titles."""
    width = len(table.header.cells) if table.header else 0
    for row in rows:
        if table.separator == SPACES:
            shifted, advice = len(row.cells) != width, "Between spaces, no cell can be empty or hold a space."
        else:
            shifted = table.separator == "," and any(map(_VALUE.match, row.cells[width:]))
            advice = "Is a decimal comma taken for a separator?"
        if shifted:
            raise InputError(f"{table.place(row)}: {len(row.cells)} cells stand under {width} titles. {advice}")
