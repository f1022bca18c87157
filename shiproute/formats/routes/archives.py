"""RTZP, KMZ, and other ZIP archives of route files. Nothing is ever unpacked to disk."""

import io
import struct
import zipfile
import zlib
from pathlib import PurePosixPath

from shiproute.base.errors import InputError
from shiproute.formats.text import clean_name

MAX_MEMBERS = 1_000
MAX_UNPACKED_MB = 32

_DIRECTORY_ENTRY = b"PK\x01\x02"
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, struct.error, EOFError, OSError, ValueError, RuntimeError)
_OTHER_DOCUMENTS = {
    "xl/workbook.bin": "a binary Excel workbook. Save it as xlsx or CSV",
    "word/document.xml": "a Word file. Copy the table of waypoints, and paste it",
    "content.xml": "an OpenDocument file. Save the sheet as xlsx or CSV",
}
# Beside a file of an earlier group, those of later ones are only attachments.
_ROUTE_SUFFIXES = (
    (".rtz",),
    (".gpx", ".kml", ".geojson", ".rt3", ".rte", ".rou"),
    (".csv", ".tsv"),
    (".xml", ".json", ".txt"),
)


def is_archive(content: bytes) -> bool:
    """Return whether a file is a ZIP archive, whatever it is called."""
    return content.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def first_member(start: bytes) -> str:
    """Return the name of an archive's first file, from the archive's first bytes."""
    return start[30 : 30 + int.from_bytes(start[26:28], "little")].decode("ascii", "ignore")


def _route_members(archive: zipfile.ZipFile, source: str) -> list[zipfile.ZipInfo]:
    for name in archive.namelist():
        if name in _OTHER_DOCUMENTS:
            raise InputError(f"{source}: not read, as it is {_OTHER_DOCUMENTS[name]}.")
    # macOS adds a hidden ._ twin of every file that it packs.
    visible = [info for info in archive.infolist() if not PurePosixPath(info.filename).name.startswith("._")]
    # Beside an RTZ, any other file is only an attachment.
    for suffixes in _ROUTE_SUFFIXES:
        if members := [info for info in visible if info.filename.lower().endswith(suffixes)]:
            return members
    raise InputError(f"{source}: this archive holds no .rtz or other route file. Unpack any archive within it.")


def _unpack(content: bytes, source: str) -> list[tuple[str, bytes]]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = _route_members(archive, source)
        if sum(info.file_size for info in members) > MAX_UNPACKED_MB * 1_000_000:
            raise InputError(f"{source}: unpacks to more than the limit of {MAX_UNPACKED_MB} MB.")
        files = []
        for info in members:
            if info.flag_bits & 1:
                raise InputError(f"{source}: the archive has a password. Unpack it first.")
            # Only these two are unpacked piece by piece, so that a false size cannot fill the memory.
            if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise InputError(f"{source}: the archive is packed by an unusual method. Unpack it first.")
            with archive.open(info) as file:
                name = clean_name(PurePosixPath(info.filename.replace("\\", "/")).name)
                files.append((name, file.read(info.file_size + 1)))
        return files


def route_files_in(content: bytes, source: str) -> list[tuple[str, bytes]]:
    """Return the name and content of each route file in an archive."""
    if content.count(_DIRECTORY_ENTRY) > MAX_MEMBERS:
        raise InputError(f"{source}: the archive holds more than the limit of {MAX_MEMBERS:,} files.")
    try:
        return _unpack(content, source)
    except InputError:
        raise
    except (*_ZIP_ERRORS, OverflowError) as error:
        raise InputError(f"{source}: the archive is damaged or cut short.") from error


def archive_bytes(name: str, document: bytes) -> bytes:
    """Return an archive that holds one document."""
    content = io.BytesIO()
    member = zipfile.ZipInfo(name)
    member.external_attr = 0o644 << 16
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr(member, document, zipfile.ZIP_DEFLATED)
    return content.getvalue()
