"""Opening RAO files. The format is recognised from the content."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from shiproute.base.errors import InputError
from shiproute.base.files import read_bytes
from shiproute.formats.rao import hydrostar
from shiproute.formats.rao.conventions import Conventions, by_field
from shiproute.formats.rao.listing import require_few
from shiproute.formats.rao.rao_file import RaoFile
from shiproute.formats.rao.rao_set import RaoSet, combined
from shiproute.formats.text import clean_name, decode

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


def read_rao_file(path: str | Path) -> RaoFile:
    """Return the responses of a file, with the conventions that were taken for it."""
    path = Path(path)
    source = clean_name(path.name)
    text = decode(read_bytes(path, MAX_FILE_MB), source).text
    if not hydrostar.recognises(text):
        raise InputError(f"{source}: no RAOs were found.")
    file = hydrostar.read(text, source)
    require_few(len(file.curves), source)
    file.raos()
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


def looks_like_raos(path: str | Path) -> bool:
    """Return whether a file is meant to hold RAOs, even if it will be refused. Never raises."""
    try:
        with Path(path).open("rb") as file:
            return hydrostar.recognises(file.read(20_000).decode("latin-1"))
    except (OSError, ValueError):
        return False
