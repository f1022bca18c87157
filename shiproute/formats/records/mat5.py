"""Records in MATLAB's format 5, which versions 6 and 7 write too. Unlike SciPy's reader, this one streams."""

import math
import struct
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO

import numpy as np

from shiproute.base.units import Array
from shiproute.formats.records.arrays import ArraySource, ReadSeries, Series, series_of, stated_rate_hz

_HEADER_BYTES = 128
_MATRIX, _COMPRESSED = 14, 15
_STRUCT, _NUMERIC_CLASSES, _COMPLEX = 2, range(6, 16), 0x800
_TYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8"}
_STEP_BYTES = 1 << 20
_MAX_DEPTH = 8


class _Cursor:
    """Reads forward through one top-level element, unpacking it if need be."""

    def __init__(self, file: IO[bytes], start: int, compressed: bool) -> None:
        self._file, self._next = file, start
        self._unpacker = zlib.decompressobj() if compressed else None
        self.position = 0

    def _stored(self, count: int) -> bytes:
        self._file.seek(self._next)
        content = self._file.read(count)
        self._next += len(content)
        return content

    def read(self, count: int) -> bytes:
        content = b"" if self._unpacker else self._stored(count)
        while self._unpacker and len(content) < count and not self._unpacker.eof:
            packed = self._unpacker.unconsumed_tail or self._stored(65_536)
            more = self._unpacker.decompress(packed, count - len(content))
            if not packed and not more:
                break
            content += more
        if len(content) != count:
            raise EOFError
        self.position += count
        return content

    def skip_to(self, position: int) -> None:
        if position < self.position:
            raise EOFError
        if not self._unpacker:
            self._next, self.position = self._next + position - self.position, position
        while self.position < position:
            self.read(min(position - self.position, _STEP_BYTES))

    def check_to_end(self) -> None:
        """Unpack the rest, since only the checksum at the end shows damage."""
        while self._unpacker and not self._unpacker.eof:
            packed = self._unpacker.unconsumed_tail or self._stored(65_536)
            if not self._unpacker.decompress(packed, _STEP_BYTES) and not packed:
                raise EOFError


@dataclass(frozen=True)
class _Numbers:
    """Where an array's numbers lie: in which element of the file, and how far into it."""

    element: int
    compressed: bool
    position: int
    dtype: str
    shape: tuple[int, ...]


class Mat5Source(ArraySource):
    def __init__(self, path: Path, group: str | None) -> None:
        super().__init__(path, "MAT")
        found: list[Series] = []
        self._scalars: dict[str, float] = {}
        with self._damage_told(), path.open("rb") as file:
            self._order = "<" if file.read(_HEADER_BYTES).endswith(b"IM") else ">"
            start, size = _HEADER_BYTES, path.stat().st_size
            while start < size:
                file.seek(start)
                kind, length = struct.unpack(self._order + "II", file.read(8))
                if start + 8 + length > size or kind not in (_MATRIX, _COMPRESSED):
                    raise EOFError
                element = (start + 8, True) if kind == _COMPRESSED else (start, False)
                found += self._array(_Cursor(file, *element), element, None, 0)
                start += 8 + length
        self._choose(found, group)
        self.rate_hz = stated_rate_hz(self._scalars)

    def _tag(self, cursor: _Cursor) -> tuple[int, int, int]:
        """Return an element's type and length, and where the next one begins."""
        (word,) = struct.unpack(self._order + "I", cursor.read(4))
        if word >> 16:  # Up to four bytes share their tag's eight.
            return word & 0xFFFF, word >> 16, cursor.position + 4
        (length,) = struct.unpack(self._order + "I", cursor.read(4))
        return word, length, cursor.position + -(-length // 8) * 8

    def _small(self, cursor: _Cursor) -> bytes:
        _, length, end = self._tag(cursor)
        content = cursor.read(min(length, _STEP_BYTES))
        cursor.skip_to(end)
        return content

    def _array(self, cursor: _Cursor, element: tuple[int, bool], field: str | None, depth: int) -> list[Series]:
        _, length, end = self._tag(cursor)
        found: list[Series] = []
        flags = struct.unpack(self._order + "I", self._small(cursor)[:4])[0] if length else 0
        if (kind := flags & 0xFF) == _STRUCT or (kind in _NUMERIC_CLASSES and not flags & _COMPLEX):
            shape = tuple(np.frombuffer(self._small(cursor), self._order + "i4").tolist())
            own_name = self._small(cursor).decode(errors="replace")
            name = field or own_name
            if kind != _STRUCT and name:  # The array without a name holds MATLAB's objects.
                found = self._numbers(cursor, element, name, shape)
            elif kind == _STRUCT and math.prod(shape) == 1 and depth < _MAX_DEPTH:
                (width,) = struct.unpack(self._order + "i", self._small(cursor))
                names = self._small(cursor)
                for start in range(0, len(names), width):
                    inner = names[start : start + width].split(b"\0")[0].decode(errors="replace")
                    found += self._array(cursor, element, f"{name}.{inner}", depth + 1)
        if depth:
            cursor.skip_to(end)
        return found

    def _numbers(self, cursor: _Cursor, element: tuple[int, bool], name: str, shape: tuple[int, ...]) -> list[Series]:
        kind, length, _ = self._tag(cursor)
        dtype = np.dtype(self._order + _TYPES[kind])
        if length != math.prod(shape) * dtype.itemsize:
            raise EOFError
        if length == dtype.itemsize:
            self._scalars[name] = float(np.frombuffer(cursor.read(length), dtype)[0])
        return series_of(name, shape, _Numbers(*element, cursor.position, dtype.str, shape))

    @contextmanager
    def _opened(self) -> Iterator[ReadSeries]:
        cursors: dict[object, _Cursor] = {}
        latest: dict[_Numbers, tuple[int, Array]] = {}
        with self.path.open("rb") as file:

            def numbers(where: _Numbers, part: int | None, first: int, count: int, last: bool) -> Array:
                if (where, part) not in cursors:
                    cursors[where, part] = _Cursor(file, where.element, where.compressed)
                cursor, size = cursors[where, part], np.dtype(where.dtype).itemsize
                cursor.skip_to(where.position + first * size)
                values = np.frombuffer(cursor.read(count * size), where.dtype)
                if last:
                    cursor.check_to_end()
                return values

            def read(series: Series, begin: int, end: int) -> Array:
                where, part, last = series.key, series.part or 0, end == series.length
                if series.part is None or where.shape[0] == series.length:
                    return numbers(where, part, part * series.length + begin, end - begin, last)
                # MATLAB stores column by column, so channels that are rows lie interleaved.
                width = where.shape[0]
                if where not in latest or latest[where][0] != begin:
                    latest[where] = begin, numbers(where, None, begin * width, (end - begin) * width, last)
                return latest[where][1][part::width]

            yield read
