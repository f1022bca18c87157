"""Cutting text into rows and cells, whichever separator it uses. `table` gives the rows their meaning."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass

from shiproute.base.errors import InputError
from shiproute.formats.numbers import is_number

SPACES = " "
MAX_LINES = 1_100_000  # A spreadsheet may save all of its 1,048,576 rows.
MAX_LINE_CHARACTERS = 100_000

_SEPARATORS = "\t;|,"
_SAMPLE_CHARACTERS = 30_000
_SEP_LINE = re.compile(r'"?sep=([^\w\r\n"])"?[,;\t ]*(?=[\r\n]|$)', re.IGNORECASE)
_QUOTED = re.compile(r'(?:^|(?<=[,;\t|])) ?"(?:[^"]|"")*"', re.MULTILINE)
# A spreadsheet's error, such as #REF!, begins a row and no comment.
_COMMENT = re.compile(r" *(?:#(?![A-Z/0]{3,8}[!?]|N/A)|//)")
_DECIMAL_COMMA_WORD = re.compile(r"[^,.]*[0-9],[0-9]+[^,.0-9]{0,3}")
_GUARDED = re.compile(r"'+[=+\-@]")


@dataclass(frozen=True, slots=True)
class Row:
    """The trimmed cells of a line, without the empty ones at its end. Lines count from 1."""

    line: int
    cells: tuple[str, ...]
    is_comment: bool = False

    def cell(self, column: int) -> str:
        """Return a cell, which is empty beyond the end of the row."""
        return self.cells[column] if column < len(self.cells) else ""


def _only_decimal_commas(lines: list[str]) -> bool:
    """Tell `49,7 -6,5`, which is two numbers, from three cells."""
    words = [[word for word in line.split() if "," in word] for line in lines]
    return any(len(row) > 1 for row in words) and all(
        _DECIMAL_COMMA_WORD.fullmatch(word) for row in words for word in row
    )


def _commas_within(lines: list[str], separator: str) -> bool:
    """Tell `V1;2024-01-15;0,001`, whose commas all lie within numbers, from two cells."""
    cells = [cell.strip() for line in lines for cell in line.split(separator) if "," in cell]
    return sum(bool(_DECIMAL_COMMA_WORD.fullmatch(cell[:100])) for cell in cells) > len(cells) / 2


def find_separator(text: str) -> str:
    """Return the separator of a table, or SPACES if it has none."""
    if declared := _SEP_LINE.match(text):
        return declared[1]
    sample = "\n".join(line for line in text[:_SAMPLE_CHARACTERS].splitlines() if not _COMMENT.match(line))
    lines = [line.strip(" ") for line in _QUOTED.sub("0", sample).split("\n") if line.strip()]
    # Titles have few digits, so the lines with most of them speak for the data.
    digits = [sum(map(str.isdigit, line)) for line in lines]
    enough = sorted(digits)[len(digits) * 3 // 4] / 2 if digits else 0
    lines = [line for line, count in zip(lines, digits, strict=True) if count >= enough][-50:]

    def share_of_numbers(separator: str) -> float:
        cells = [cell for line in lines for cell in line.split(separator) if cell.strip()]
        return sum(map(is_number, cells)) / max(1, len(cells))

    found = [mark for mark in _SEPARATORS if sum(mark in line.strip() for line in lines) > len(lines) / 2]
    if "," in found and (_only_decimal_commas(lines) or any(_commas_within(lines, mark) for mark in found[:-1])):
        found.remove(",")
    return max(found, key=share_of_numbers, default=SPACES)


def _row(line: int, cells: list[str], is_comment: bool = False) -> Row:
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    # The apostrophe is how `write_table` keeps a spreadsheet from taking text for a formula.
    return Row(line, tuple(cell[1:] if _GUARDED.match(cell) else cell for cell in cells), is_comment)


def _words(line: str) -> list[str]:
    return [inside or word for inside, word in re.findall(r'"([^"]+)"(?!\S)|(\S+)', line)]


def _cells(line: str, following: Iterator[tuple[int, str]], separator: str) -> list[str]:
    """Return the cells of a line, reading on while a quoted cell is open."""
    if separator == SPACES:
        return _words(line)
    if '"' not in line:
        return line.split(separator)
    taken = [line]

    def lines() -> Iterator[str]:
        yield line
        for _, more in following:
            taken.append(more)
            yield more
        raise csv.Error

    cells = next(csv.reader(lines(), delimiter=separator, skipinitialspace=True))
    if len(taken) > 1:  # A stray quote must not swallow the rows below it.
        next(csv.reader(taken, delimiter=separator, skipinitialspace=True, strict=True))
    return cells


def split_rows(text: str, source: str, separator: str, max_cells: int) -> Iterator[Row]:
    """Yield the rows that are not blank. A comment's cells come without its # or //."""
    if max(text.count("\n"), text.count("\r")) > MAX_LINES:
        raise InputError(f"{source}: more than the limit of {MAX_LINES:,} lines.")
    cell_count = 0
    lines = enumerate(io.StringIO(text, newline=None), start=1)
    if _SEP_LINE.match(text):
        next(lines)
    for number, line in lines:
        if len(line) > MAX_LINE_CHARACTERS:
            raise InputError(f"{source}, line {number}: longer than the limit of {MAX_LINE_CHARACTERS:,} characters.")
        if not line.strip(separator + " \n"):
            continue
        if comment := _COMMENT.match(line):
            rest = line[comment.end() :].replace('"', "")
            row = _row(number, _cells(rest, lines, separator), is_comment=True)
        else:
            try:
                row = _row(number, _cells(line, lines, separator))
            except csv.Error as error:
                raise InputError(f'{source}, line {number}: a quotation mark (") is not closed.') from error
        cell_count += len(row.cells)
        if cell_count > max_cells:
            raise InputError(f"{source}: more than the limit of {max_cells:,} cells.")
        if row.cells:
            yield row
