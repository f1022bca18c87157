"""Opening RAO files. The format is recognised from the content."""

import codecs
import re
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.files import read_bytes
from shiproute.formats.rao import aqwa, hydrostar, orcaflex, pdstrip, sesam, tables, veres, wamit
from shiproute.formats.rao.conventions import Conventions, by_field
from shiproute.formats.rao.listing import require_few
from shiproute.formats.rao.rao_file import RaoFile
from shiproute.formats.rao.rao_set import RaoSet, combined
from shiproute.formats.rao.table_blocks import MatrixHeader, blocks_in
from shiproute.formats.table import Table, parse_table
from shiproute.formats.text import Decoded, clean_name, decode
from shiproute.formats.titled_tables import glance_at_tables
from shiproute.formats.workbook import is_workbook, read_sheets

__all__ = [
    "RAO_SUFFIXES",
    "Conventions",
    "RaoFile",
    "RaoSet",
    "looks_like_raos",
    "read_rao_file",
    "read_raos",
]

MAX_FILE_MB = 64
RAO_SUFFIXES = (
    ".rao",
    ".re1",
    ".out",
    ".4",
    ".sif",
    ".lis",
    ".yml",
    ".yaml",
    ".csv",
    ".tsv",
    ".txt",
    ".xlsx",
)


_PROGRAMS = (hydrostar, veres, sesam, wamit, pdstrip, aqwa, orcaflex)
_SAMPLE_BYTES = 100_000
_OWN_SUFFIXES = (".rao", ".re1", ".4", ".sif", ".lis")


def _decoded(content: bytes, source: str) -> Decoded:
    # Wadam pads its titles with zeros, which in any other file mean that it is not text.
    if sesam.recognises(content[:200].removeprefix(codecs.BOM_UTF8).decode("latin-1")):
        return Decoded(content.removeprefix(codecs.BOM_UTF8).decode("latin-1").rstrip("\0\x1a"))
    return decode(content, source)


def _plain(text: str) -> str:
    """Undo what editors and e-mail do to a listing's spaces and line ends."""
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " ")


def _all_rows(text: str, source: str) -> Table:
    return parse_table(text, source, is_header=lambda _: False)


def _parse(content: bytes, source: str) -> RaoFile:
    if is_workbook(content):
        return tables.read(read_sheets(content, source), source)
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(
            f"{source}: an archive, or a workbook that is old, locked or damaged. Unpack it, or save it as xlsx or CSV."
        )
    decoded = _decoded(content, source)
    if not decoded.text.strip():
        raise InputError(f"{source}: the file is empty.")
    listing = _plain(decoded.text)
    for program in _PROGRAMS:
        if program.recognises(listing):
            return program.read(listing, source)
    file = tables.read([_all_rows(decoded.text, source)], source)
    cautions = [warning.removeprefix(source).lstrip(":, ") for warning in decoded.warnings]
    # A number that lost its last digits is still a number.
    if decoded.text[-1] in "0123456789.,":
        cautions.append("the last line has no line break. If the file is cut short, its last value is wrong.")
    return replace(file, cautions=(*file.cautions, *cautions))


def read_rao_file(path: str | Path) -> RaoFile:
    """Return the responses of a file, with the conventions that were taken for it."""
    path = Path(path)
    source = clean_name(path.name)
    content = read_bytes(path, MAX_FILE_MB)
    try:
        with np.errstate(all="ignore"):  # An RAO refuses what is not finite.
            file = _parse(content, source)
    except InputError as error:
        if str(error).startswith(source):
            raise
        raise InputError(f"{source}: {error}") from error
    require_few(len(file.curves), source)
    keys = Counter((rao.name, round(rao.speed_kn, 2)) for rao in file.raos())
    if not keys:
        raise InputError(f"{source}: no row has a frequency above zero.")
    for (name, speed_kn), count in keys.items():
        if count > 1:
            raise InputError(f"{source}: {name} at {speed_kn:g} kn comes {count} times. Name them apart.")
    return file


def read_raos(*paths: str | Path, **corrections: Any) -> RaoSet:
    """Return the RAOs of several files as one set.

    Corrections are fields of `Conventions`, or `unit`, and hold for every file that has a use for them.
    """
    if not paths:
        raise InputError("no RAO file is given.")
    named = by_field(corrections)
    files = [(file, file.conventions.corrected(**named)) for file in map(read_rao_file, paths)]
    used = {field for file, taken in files for field in file.fields(taken)}
    unused = tuple(
        f"The correction {field} = {value} is not used: no file leaves that open."
        for field, value in named.items()
        if field not in used
    )
    found = combined(files)
    return replace(found, warnings=(*unused, *found.warnings))


def _has_rao_table(table: Table) -> bool:
    block = next(blocks_in(table), None)
    if block is None:
        return False
    if isinstance(block.header, MatrixHeader):
        # Waypoints without titles, from 0 or from a name, can pass for a narrow matrix.
        return len(block.rows) > 1 and not _is_bare_and_narrow(block.header)
    return not any(
        re.match(r"(?:lat|latitude|lon|long|longitude|time|date)\b", title.words) for title in block.header.titles
    )


def _is_bare_and_narrow(header: MatrixHeader) -> bool:
    is_titled = not header.corner or re.search(r"(?i)freq|omega|ω|period|head|rao|amp|\\", header.corner)
    return len(header.labels) < 5 and not is_titled


def looks_like_raos(path: str | Path) -> bool:
    """Return whether a file is meant to hold RAOs, even if it will be refused. Never raises."""
    try:
        if not Path(path).is_file():
            return False
        with Path(path).open("rb") as file:
            content = file.read(_SAMPLE_BYTES)
        if is_workbook(content):
            return any(map(_has_rao_table, glance_at_tables(Path(path))))
        if len(content) == _SAMPLE_BYTES and b"\0" not in content:
            content = content[: content.rfind(b"\n") + 1] or content
        text = _decoded(content, "").text
        if any(program.recognises(_plain(text)) for program in _PROGRAMS) or Path(path).suffix.lower() in _OWN_SUFFIXES:
            return True
        return _has_rao_table(_all_rows(text, ""))
    except (OSError, ValueError):
        return Path(path).suffix.lower() in _OWN_SUFFIXES
