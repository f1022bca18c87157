"""Telling GRIB from NetCDF by their first bytes, also inside a gzip, bzip2 or zip file."""

import bz2
import gzip
import re
import zipfile
import zlib
from pathlib import Path
from typing import IO

GRIB, NETCDF = "GRIB", "NetCDF"
UNPACKING_ERRORS = (OSError, EOFError, ValueError, RuntimeError, zlib.error, zipfile.BadZipFile)
_HEAD_BYTES = 4096
_MEMBER_SUFFIXES = (".nc", ".nc4", ".grib", ".grib2", ".grb", ".grb2")


def is_packed(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4).startswith((b"\x1f\x8b", b"BZh", b"PK\x03\x04"))


def open_unpacked(path: Path) -> IO[bytes] | gzip.GzipFile:
    """Open a file's content. Of a zip file that is the wave file in it, or the one whose name says waves."""
    with path.open("rb") as file:
        start = file.read(4)
    if start.startswith(b"\x1f\x8b"):
        return gzip.open(path)
    if start.startswith(b"BZh"):
        return bz2.open(path)
    if start == b"PK\x03\x04":
        with zipfile.ZipFile(path) as archive:
            names = [name for name in archive.namelist() if name.lower().endswith(_MEMBER_SUFFIXES)]
            names = [name for name in names if not name.startswith("__MACOSX")]
            names = names if len(names) < 2 else [name for name in names if "wave" in name.lower()]
            if len(names) == 1:
                return archive.open(names[0])
    return path.open("rb")


def container_of(path: Path) -> str | None:
    """Return GRIB, NETCDF or None. A GRIB message may follow a bulletin's or a mail's heading."""
    with open_unpacked(path) as file:
        head = file.read(_HEAD_BYTES)
    if head.startswith((b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF\r\n\x1a\n")):
        return NETCDF
    return GRIB if not head.startswith(b"PK") and re.search(rb"GRIB...[\x01\x02]", head, re.DOTALL) else None
