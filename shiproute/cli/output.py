"""Printing for people, and for scripts."""

import json
import textwrap
from collections.abc import Iterable, Sequence

from shiproute.base.figure import TextRows


def plain(text: str) -> str:
    """Return a name from a file without the control characters that a terminal would obey."""
    return "".join(character if character.isprintable() else " " for character in text)


def say(*sentences: str) -> None:
    print(textwrap.fill(plain(" ".join(sentences)), 100))


def print_json(content: dict[str, object]) -> None:
    print(json.dumps(content, indent=2, allow_nan=False))


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]], align: str) -> None:
    """Print columns, each aligned as its character of `align` says: < or >."""
    lines = [[plain(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        cells = (f"{cell:{side}{width}}" for cell, side, width in zip(line, align, widths, strict=True))
        print("  ".join(cells).rstrip())


def print_rows(table: TextRows) -> None:
    print_table(table.header, table.rows, "<" * table.text_columns + ">" * (len(table.header) - table.text_columns))


def print_warnings(warnings: Sequence[str]) -> None:
    if warnings:
        print()
    for warning in warnings:
        print(textwrap.fill(f"Warning: {plain(warning)}", 100, subsequent_indent="  "))
