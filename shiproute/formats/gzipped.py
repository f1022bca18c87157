"""The one file within a gzip file, within a limit."""

import gzip
import io
import zlib

from shiproute.base.errors import InputError

GZIP_SIGNATURE = b"\x1f\x8b"


def gunzipped(content: bytes, source: str, limit_mb: int) -> bytes:
    """Return what a gzip file holds, and any other content as it is."""
    if not content.startswith(GZIP_SIGNATURE):
        return content
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(content)) as file:
            unpacked = file.read(limit_mb * 1_000_000 + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{source}: the archive is damaged or cut short.") from error
    if len(unpacked) > limit_mb * 1_000_000:
        raise InputError(f"{source}: unpacks to more than the limit of {limit_mb} MB.")
    return unpacked


def gunzipped_start(start: bytes, size: int) -> bytes:
    """Return the first bytes of what a gzip file holds, from its own first bytes; nothing if it is damaged."""
    if not start.startswith(GZIP_SIGNATURE):
        return start
    try:
        return zlib.decompressobj(wbits=31).decompress(start, size)
    except zlib.error:
        return b""
