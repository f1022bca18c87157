"""The bytes of a text record, packed or not, in pieces that end with a line."""

import bz2
import gzip
import io
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from shiproute.base.errors import InputError
from shiproute.formats.text import Decoded, decode

HEAD_BYTES = 131_072
PIECE_BYTES = 2_097_152
MAX_LINE_BYTES = 1_000_000

_WIDE_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_UNPACKERS: dict[bytes, Any] = {b"\x1f\x8b": gzip.open, b"BZh91AY": bz2.open, b"\xfd7zXZ": lzma.open}
_DAMAGE = (EOFError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, gzip.BadGzipFile, RuntimeError, UnicodeError)


@dataclass(frozen=True)
class Piece:
    """Whole lines in an encoding that extends ASCII, with their offset in the unpacked file."""

    offset: int
    content: bytes
    share_done: float


@dataclass(frozen=True)
class TextStream:
    """A file of text, or text that stands for a file. `wide_encoding` is set for UTF-16 and UTF-32."""

    path: Path
    content: bytes | None = None
    wide_encoding: str | None = None

    @contextmanager
    def _opened(self) -> Iterator[tuple[IO[bytes], IO[bytes], int]]:
        """Give the unpacked file, the file as stored, and the size of that."""
        try:
            with ExitStack() as stack:
                stored: IO[bytes] = self.path.open("rb") if self.content is None else io.BytesIO(self.content)
                stack.enter_context(stored)
                size = stored.seek(0, io.SEEK_END)
                stored.seek(0)
                magic = stored.read(8)
                stored.seek(0)
                file: IO[bytes] = stored
                for start, unpack in _UNPACKERS.items():
                    if magic.startswith(start):
                        file = stack.enter_context(unpack(stored))
                if magic.startswith(b"PK\x03\x04"):
                    file = stack.enter_context(self._member(stack.enter_context(zipfile.ZipFile(stored))))
                yield file, stored, max(size, 1)
        except _DAMAGE as error:
            raise InputError(f"{self.path.name}: the packed file is damaged or cut short.") from error
        except OSError as error:
            raise InputError(f"{self.path}: cannot be read: {error.strerror or error}.") from error

    def _member(self, archive: zipfile.ZipFile) -> IO[bytes]:
        members = [info for info in archive.infolist() if not info.is_dir() and "__MACOSX" not in info.filename]
        if len(members) != 1:
            raise InputError(
                f"{self.path.name}: the archive holds {len(members)} files. Unpack it, and open the folder."
            )
        return archive.open(members[0])

    def start(self, size: int = HEAD_BYTES) -> bytes:
        with self._opened() as (file, _, _):
            return file.read(size)

    def head(self) -> tuple["TextStream", bytes, Decoded]:
        """Return this stream with its encoding known, and its first whole lines as bytes and as text."""
        content = self.start()
        wide = next((name for name in _WIDE_ENCODINGS if _has_lines_in(content, name)), None)
        stream = TextStream(self.path, self.content, wide)
        if len(content) == HEAD_BYTES:
            content = content[: stream._end_of_lines(content) or len(content)]
        # Zeros among the rows are a logger's power cut, which the rows' reader reports.
        sound = content if wide else content[:512] + content[512:].replace(b"\0", b"")
        return stream, content, decode(sound, self.path.name)

    def _end_of_lines(self, content: bytes) -> int:
        for character in "\n\r":
            mark = character.encode(self.wide_encoding or "ascii")
            end = content.rfind(mark)
            while end > 0 and end % len(mark):
                end = content.rfind(mark, 0, end + len(mark) - 1)
            if end >= 0:
                return end + len(mark)
        return 0

    def narrow(self, content: bytes) -> bytes:
        """Return bytes of the file in an encoding that extends ASCII."""
        return content.decode(self.wide_encoding, "replace").encode() if self.wide_encoding else content

    def stored_length(self, content: bytes, end: int) -> int:
        """Return how many bytes of the file gave the first `end` bytes of narrow content."""
        return len(content[:end].decode().encode(self.wide_encoding)) if self.wide_encoding else end

    def pieces(self, offset: int, size: int = PIECE_BYTES) -> Iterator[Piece]:
        with self._opened() as (file, stored, stored_size):
            file.seek(offset)
            rest, share_done = b"", 0.0
            while more := file.read(size):
                content = rest + more
                if end := self._end_of_lines(content):
                    yield Piece(offset, self.narrow(content[:end]), share_done)
                elif len(content) > MAX_LINE_BYTES:
                    if more.strip(b"\0"):
                        raise InputError(
                            f"{self.path.name}: a line is longer than the limit of {MAX_LINE_BYTES:,} bytes."
                        )
                    end = len(content)
                rest, offset, share_done = content[end:], offset + end, min(stored.tell() / stored_size, 1.0)
            if last := self.narrow(rest).rstrip(b"\0\x1a"):
                yield Piece(offset, last + b"\n", share_done)


def _has_lines_in(content: bytes, encoding: str) -> bool:
    sample = content[:4096]
    text = sample.decode(encoding, "replace").rstrip("\0")
    plain = sum(character in "\t\r\n" or " " <= character <= "~" for character in text[:400])
    return b"\0" in sample and (text.startswith("\ufeff") or plain > 0.6 * len(text[:400]) > 0)
