"""Which files make a record, and which reader each needs."""

import os
import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import islice
from pathlib import Path

from shiproute.base.errors import InputError
from shiproute.formats.records.hdf5 import Hdf5Source
from shiproute.formats.records.mat5 import Mat5Source
from shiproute.formats.records.netcdf import NetcdfSource
from shiproute.formats.records.sheltered import ShelteredSource
from shiproute.formats.records.source import Source
from shiproute.formats.records.tdms import TdmsSource
from shiproute.formats.records.text_source import SheetSource, TextSource
from shiproute.monitoring.record_choices import RecordChoices

MAX_FILES = 50_000
SUFFIXES = (
    *(".csv", ".tsv", ".txt", ".dat", ".asc", ".log", ".prn", ".lvm", ".gz", ".bz2", ".xz", ".zip"),
    *(".xlsx", ".xlsm", ".tdms", ".mat", ".nc", ".nc4", ".cdf", ".h5", ".hdf5"),
)


def natural_order(path: Path) -> list[str]:
    """Return a key that puts part2 before part10."""
    return [part.zfill(30) if part.isdigit() else part for part in re.split(r"([0-9]+)", str(path).casefold())]


def walk(folder: Path, most_folders: int = MAX_FILES) -> Iterator[Path]:
    """Yield the files in and below a folder that could be records, hidden ones apart."""
    for parent, folders, names in islice(os.walk(folder), most_folders):
        folders[:] = sorted(name for name in folders if not name.startswith((".", "__")))
        paths = (Path(parent, name) for name in sorted(names) if not name.startswith((".", "~$")))
        yield from (path for path in paths if path.suffix.lower() in SUFFIXES and path.is_file())


def record_files(paths: Sequence[Path]) -> dict[Path, bool]:
    """Return the files in the order of their names, each with whether the user named it and not just its folder."""
    files: dict[Path, bool] = {}
    for path in paths:
        if not os.path.isdir(path):  # noqa: PTH112 (Path.is_dir raises on a name that is too long.)
            files[path] = True
        elif found := list(islice(walk(path), MAX_FILES + 1)):
            files = dict.fromkeys(found, False) | files
        else:
            raise InputError(f"{path}: the folder holds no CSV, text, xlsx, TDMS, MAT or NetCDF file.")
    if not 0 < len(files) <= MAX_FILES:
        raise InputError(f"a record needs between 1 and {MAX_FILES:,} files.")
    return {path: files[path] for path in sorted(files, key=natural_order)}


def open_source(path: Path, choices: RecordChoices, like: Source | None = None, hurry: bool = False) -> Source:
    """Return the reader that a file's first bytes call for."""
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path}: this is not an ordinary file. A record is read more than once.")
        with path.open("rb") as file:
            start = file.read(4096)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror or error}.") from error
    suffix = path.suffix.lower()
    if start.startswith(b"TDSm"):
        return TdmsSource(path, choices.group)
    if start.startswith(b"MATLAB 7.3"):
        return ShelteredSource(path, partial(Hdf5Source, group=choices.group, format_name="MAT"), hurry)
    if start.startswith(b"MATLAB 5"):
        return Mat5Source(path, choices.group)
    if start.startswith(b"\x89HDF") and suffix in (".h5", ".hdf5", ".mat"):
        return ShelteredSource(path, partial(Hdf5Source, group=choices.group, format_name="HDF5"), hurry)
    if start.startswith((b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")):
        return ShelteredSource(path, partial(NetcdfSource, group=choices.group), hurry)
    if start.startswith(b"PK\x03\x04") and (
        suffix in (".xlsx", ".xlsm") or re.search(rb"Content_Types|xl/|docProps/", start)
    ):
        return SheetSource(path, choices)
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path.name}: a workbook that is old or locked. Save it as xlsx or CSV.")
    if suffix == ".mat" and b"\0" in start:
        raise InputError(f"{path.name}: a MAT file that is damaged or of version 4. Save it with -v7 or -v7.3.")
    return TextSource(path, choices, like)
