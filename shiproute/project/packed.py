"""Dataclasses with large arrays as JSON: a table of the fields, with each array compressed into text.

What is read is built only as the classes' own annotations say, so a file can name no class and run no code.
"""

import base64
import math
import zlib
from dataclasses import MISSING, fields, is_dataclass
from datetime import datetime
from enum import StrEnum
from functools import cache
from types import NoneType, UnionType
from typing import Any, get_args, get_origin, get_type_hints

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.units import IntArray
from shiproute.formats.mapping import Fields

_FLOATS, _INTEGERS = ("<f2", "<f4", "<f8"), ("|u1", "<i4", "<i8")
_LIMIT_MB = 200


def pack(value: Any, leave_out: tuple[str, ...] = ()) -> Any:
    """Return plain lists and tables. Fields that take no part in `==` are not kept."""
    if isinstance(value, np.ndarray):
        little = np.ascontiguousarray(value, value.dtype.newbyteorder("<"))
        # The numbers' leading bytes are alike, and compress far better side by side.
        planes = little.reshape(-1).view(np.uint8).reshape(-1, little.itemsize).T.tobytes()
        data = base64.b64encode(zlib.compress(planes, 4)).decode()
        return {"type": little.dtype.str, "shape": list(value.shape), "data": data}
    if is_dataclass(value):
        kept = (one.name for one in fields(value) if one.compare and one.name not in leave_out)
        return {name: pack(getattr(value, name)) for name in kept}
    if isinstance(value, tuple):
        return [pack(item) for item in value]
    if isinstance(value, datetime):
        return value.isoformat()
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    return value.item() if isinstance(value, np.generic) else value


@cache
def _hints(kind: type) -> dict[str, Any]:
    hints = get_type_hints(kind)
    return {one.name: hints[one.name] for one in fields(kind) if one.compare}


class Unpacker:
    """Reads one document, whose arrays together must stay within a limit."""

    def __init__(self) -> None:
        self._bytes_left = _LIMIT_MB * 1_000_000

    def read(self, kind: Any, value: object, place: str, **given: object) -> Any:
        """Return what `pack` was given. `given` are the fields that it left out."""
        origin, options = get_origin(kind), get_args(kind)
        if origin is UnionType:
            return None if value is None else self.read(next(o for o in options if o is not NoneType), value, place)
        if origin is np.ndarray:
            return self._array(value, place, _INTEGERS if kind == IntArray else _FLOATS)
        if is_dataclass(kind):
            return self._instance(kind, value, place, given)
        if origin is tuple and isinstance(value, list) and (options[-1] is ... or len(value) == len(options)):
            kinds = [options[0]] * len(value) if options[-1] is ... else options
            return tuple(self.read(kinds[n], item, f"{place} {n + 1}") for n, item in enumerate(value))
        if kind is float and value in ("nan", "inf", "-inf"):
            return float(str(value))
        if kind in (int, bool) and type(value) is kind and abs(value) < 2**63:  # type: ignore[arg-type]
            return value
        if kind is str and isinstance(value, str) and value.isascii():
            return value
        return _plain(kind, value, place)

    def _instance(self, kind: Any, value: object, place: str, given: dict[str, object]) -> Any:
        hints = {name: hint for name, hint in _hints(kind).items() if name not in given}
        table = Fields(value, place, tuple(hints))
        needed = {one.name for one in fields(kind) if one.default is MISSING and one.default_factory is MISSING}
        found = {
            name: self.read(hint, table.raw(name), f"{place}, {name}")
            for name, hint in hints.items()
            if name in needed or table.has(name)
        }
        with table.blamed():
            return kind(**found, **given)

    def _array(self, value: object, place: str, types: tuple[str, ...]) -> np.ndarray:
        table = Fields(value, place, ("type", "shape", "data"))
        shape, written = table.items("shape"), table.raw("data")
        sizes = [size for size in shape if type(size) is int and 0 <= size < 2**31]
        if table.text("type") not in types or not 1 <= len(sizes) == len(shape) <= 3 or not isinstance(written, str):
            raise table.error("the project is damaged: this is not the kind of array that belongs here.")
        dtype = np.dtype(table.text("type"))
        size = math.prod(sizes) * dtype.itemsize
        self._bytes_left -= math.prod(max(1, each) for each in sizes) * dtype.itemsize
        if self._bytes_left < 0:
            raise table.error(f"the measurements would take more than the limit of {_LIMIT_MB} MB.")
        inflater = zlib.decompressobj()
        try:
            planes = inflater.decompress(base64.b64decode(written, validate=True), size + 1)
        except (ValueError, zlib.error):
            planes = b""
        if len(planes) != size or not inflater.eof:
            raise table.error("the project is damaged: these numbers fail their checksum.")
        return np.frombuffer(planes, np.uint8).reshape(dtype.itemsize, -1).T.copy().view(dtype).reshape(sizes)


def _plain(kind: Any, value: object, place: str) -> Any:
    where, _, key = place.rpartition(", ")
    table = Fields({key: value}, where, (key,))
    if kind is float:
        return table.number(key)
    if kind is str:
        return table.text(key)
    if isinstance(kind, type) and issubclass(kind, StrEnum):
        return kind(str(value)) if value in list(kind) else table.choice(key, kind)
    if kind is datetime:
        try:
            return datetime.fromisoformat(table.text(key))
        except ValueError:
            raise table.error(f"{key} is not an ISO 8601 time.") from None
    raise InputError(f"{place}: the project is damaged: this is not the kind of value that belongs here.")
