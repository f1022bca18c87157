"""A record in CSV or other text, or on a sheet of a workbook."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import islice
from pathlib import Path

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.files import read_bytes
from shiproute.base.units import Array
from shiproute.formats.numbers import parse_number
from shiproute.formats.records.source import Block, Content, Source, chosen_group
from shiproute.formats.records.stamps import is_stamp, reads_two_ways, stamp_s
from shiproute.formats.records.text_layout import Layout, find_layout, stamp_text
from shiproute.formats.records.text_rows import RowReader, Tally
from shiproute.formats.records.text_stream import PIECE_BYTES, TextStream
from shiproute.formats.records.titles import seconds_in
from shiproute.formats.table import MAX_TABLE_MB
from shiproute.formats.workbook import read_sheets, sheet_name
from shiproute.monitoring.record import chunk_rows
from shiproute.monitoring.record_choices import RecordChoices

MAX_SPOILT_SHARE = 0.01

_LATER_LINES = 120
_LINE_END = re.compile(rb"\r\n|\r|\n")
_VALUE = r"\W{0,2}(?P<before>[a-z]{1,3})?[\])]?[\s:=]*(?P<value>[0-9][0-9.,]*(?:e-?[0-9]+)?) ?(?P<after>[a-z]*)"
_RATE = re.compile(r"\b(?:sampl\w*[ _]?(?:rate|freq\w*)|fs|rate)" + _VALUE, re.IGNORECASE)
_STEP = re.compile(r"\b(?:sampl\w*[ _]?(?:interval|period)|time[ _]?step|dt|delta_x)" + _VALUE, re.IGNORECASE)
_START = re.compile(r"start(?:ed|[ _]?(?:date|time))?(?: \(utc\))?[\s:=]+(.{8,40})", re.IGNORECASE)
_ZONE = re.compile(r"(?:utc|gmt) ?([+-][0-9]{1,2})(?::([0-5][0-9]))?", re.IGNORECASE)
_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", " ": "spaces"}


class TextSource(Source):
    """`like` is another file of the record. If this one begins with the same titles, it has the same layout."""

    def __init__(self, path: Path, choices: RecordChoices, like: Source | None = None) -> None:
        super().__init__(path, "text")
        self.day_first = choices.day_first
        self._tally: Tally | None = None
        self._label = path.name
        self._find_layout(choices, like)
        self.columns = self.layout.columns
        self._utc_offset_h = choices.utc_offset_h
        if self.layout.stamp and not choices.utc_offset_h:
            self._read_zone()
        self._read_notes()

    def _find_layout(self, choices: RecordChoices, like: Source | None) -> None:
        self.layout: Layout
        self._top: bytes
        self._encoding: str | None
        if (
            type(like) is TextSource
            and like.layout.titles
            and like.layout.decimal_mark
            and TextStream(self.path).start(len(like._top)) == like._top
        ):
            self.layout, self._top, self._encoding = like.layout, like._top, like._encoding
            self.format_name = like.format_name
            return
        # A folder may hold thousands of files, so those after the first get a shorter look, and keep less of it.
        stream, content, decoded = TextStream(self.path).head()
        self._encoding, text = stream.wide_encoding, decoded.text
        if isinstance(like, TextSource):
            lines = text.splitlines(keepends=True)
            layout = find_layout("".join(lines[: like.layout.first_line + _LATER_LINES]), self.path.name)
            self._lay_out(stream, content, replace(layout, rows=layout.rows[:3]))
        else:
            self._lay_out(stream, content, find_layout(text, self.path.name))
        self.assumptions += decoded.warnings
        if len(self.layout.columns) > 1:
            self.format_name = f"text with {_SEPARATORS.get(self.layout.separator, 'bars')} between the columns"

    def _lay_out(self, stream: TextStream, content: bytes, layout: Layout) -> None:
        narrow = stream.narrow(content)
        ends = [match.end() for match in islice(_LINE_END.finditer(narrow), layout.first_line - 1)]
        start = ends[-1] if ends else 3 * narrow.startswith(b"\xef\xbb\xbf")
        self.layout, self._top = layout, content[: stream.stored_length(narrow, start)]
        self.assumptions += layout.warnings

    def _stream(self) -> TextStream:
        return TextStream(self.path, None, self._encoding)

    def _read_zone(self) -> None:
        column = self.columns[self.layout.stamp.start]
        title = f"{column.name} {column.unit_text}"
        if zone := _ZONE.search(title):
            self._utc_offset_h = int(zone[1]) + int(zone[1][0] + (zone[2] or "0")) / 60
        elif re.search(r"local|(?<![a-z])(lt|ces?t)\b", title, re.IGNORECASE):
            self.assumptions.append(f"{self._label}: the times seem local, but are taken as UTC. Give their offset.")

    def _read_notes(self) -> None:
        """Take the sampling rate and the start from the lines above the titles."""
        for note in self.layout.notes:
            with suppress(InputError, ZeroDivisionError):
                if match := _RATE.search(note) or _STEP.search(note):
                    unit, value = (match["after"] or match["before"] or "").lower(), parse_number(match["value"])
                    if match.re is _RATE:
                        self.rate_hz = value * {"": 1, "hz": 1, "sps": 1, "khz": 1000}.get(unit, 0) or None
                    else:
                        self.rate_hz = 1 / (value * (seconds_in(unit or "s") or 0))
                elif match := _START.match(note):
                    self.start_s = stamp_s(match[1].strip(), self.day_first, self._utc_offset_h)

    @property
    def warnings(self) -> tuple[str, ...]:
        found, tally = list(self.assumptions), self._tally
        if tally and tally.first_fault:
            more = f", as is whatever cannot be read in {tally.spoilt_lines - 1:,} more lines" * (
                tally.spoilt_lines > 1
            )
            found.append(f"{self._fault(tally)} It is taken as missing{more}.")
        return tuple(found)

    def _fault(self, tally: Tally) -> str:
        line, cause = tally.first_fault or (0, "")
        return f"{self._label}, line {line}: {cause}"

    def _reader(self, columns: Sequence[int]) -> RowReader:
        # While the order is unknown, either will do for the steps within a day. The record then counts as undated.
        day_first = True if self.day_first is None and self.needs_date_order else self.day_first
        return RowReader(self.layout, list(columns), day_first, self._utc_offset_h)

    def blocks(self, columns: Sequence[int], offset: int = 0, rows: int | None = None) -> Iterator[Block]:
        stream, reader, tally = self._stream(), self._reader(columns), Tally(self.layout.first_line)
        whole, empty_at_end = rows is None and offset <= len(self._top), 0
        size = PIECE_BYTES if rows is None else min(max(64 * rows, 4096), PIECE_BYTES)
        for piece in stream.pieces(max(offset, len(self._top)), size):
            for start, values in reader.parse(piece.content, rows or chunk_rows(len(columns)), tally):
                if whole and tally.spoilt_lines > max(MAX_SPOILT_SHARE * tally.rows, 1000):
                    raise InputError(f"{self._fault(tally)} Over {MAX_SPOILT_SHARE:.0%} of the lines cannot be read.")
                if values.size:
                    yield Block(piece.offset + stream.stored_length(piece.content, start), values, piece.share_done)
            ending = piece.content[len(piece.content.rstrip(b" \t\r\n,;|")) :]
            ends = len(_LINE_END.findall(ending))
            empty_at_end = empty_at_end + ends if len(ending) == len(piece.content) else ends - 1
        if whole:
            # The last line may be cut short, or a footer.
            within = tally.spoilt_lines - (tally.last_spoilt_row == tally.rows - 1)
            if within > MAX_SPOILT_SHARE * tally.rows:
                raise InputError(self._fault(tally))
            self._tally, self.empty_rows = tally, max(tally.blank_lines - empty_at_end, 0)

    def glance(self) -> Array:
        """Return the first few hundred rows as `head` does, without the wait for compiled code."""
        reader = self._reader(range(len(self.columns)))
        return np.array([reader.row_values(row)[0] for row in self.layout.rows[: 20_000 // len(self.columns)]]).T

    @property
    def needs_date_order(self) -> bool:
        stamp = self.layout.stamp
        if not stamp or self.columns[stamp.start].content != Content.STAMPS:
            return False
        return any(reads_two_ways(stamp_text([row.cell(cell) for cell in stamp])) for row in self.layout.rows[:3])

    def stamps(self, pieces: int, size: int = PIECE_BYTES) -> list[str]:
        """Return a stamp of each hour in the first pieces of the file."""
        reader, tally = self._reader([self.layout.stamp.start]), Tally(1, stamps=[])
        for piece in islice(self._stream().pieces(len(self._top), size), pieces):
            for _ in reader.parse(piece.content, chunk_rows(1), tally):
                if len(tally.stamps or ()) > 2000:
                    break
            if len(tally.stamps or ()) > 50:
                break
        return list(filter(is_stamp, (tally.stamps or [])[:2000]))


@lru_cache(maxsize=1)
def _sheets(path: Path, version: tuple[int, int]) -> dict[str, bytes]:
    """Return each sheet as text with tabs. The last workbook is kept, as it is previewed, read and zoomed into."""
    sheets = {}
    for table in read_sheets(read_bytes(path, MAX_TABLE_MB), path.name):
        lines = [""] * table.rows[-1].line
        for row in table.rows:
            lines[row.line - 1] = "\t".join(row.cells).replace('"', "'")
        if any(re.search(r"(^|\t)-?[0-9]", line) for line in lines[:500]):
            sheets[sheet_name(table)] = ("\n".join(lines) + "\n").encode(errors="replace")
    return sheets


class SheetSource(TextSource):
    """One sheet of an xlsx workbook, which is read whole within the limits of `formats.workbook`."""

    def _all_sheets(self) -> dict[str, bytes]:
        try:
            status = self.path.stat()
        except OSError as error:
            raise InputError(f"{self.path}: cannot be read: {error.strerror or error}.") from error
        return _sheets(self.path, (status.st_mtime_ns, status.st_size))

    def _find_layout(self, choices: RecordChoices, like: Source | None) -> None:
        sizes = {name: len(content) for name, content in self._all_sheets().items()}
        self._sheet = chosen_group(sizes, choices.group, self, "sheet")
        self._label, self.format_name = f'{self.path.name}, sheet "{self._sheet}"', "an Excel workbook"
        stream, content, decoded = self._stream().head()
        self._lay_out(stream, content, find_layout(decoded.text, self._label, "\t"))

    def _stream(self) -> TextStream:
        return TextStream(self.path, self._all_sheets().get(self._sheet, b""))
