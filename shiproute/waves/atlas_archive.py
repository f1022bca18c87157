"""The NumPy .npz archive that holds an atlas. It may come from anyone, so nothing in it is trusted."""

import io
import math
import tokenize
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.files import read_bytes, write_atomically

LIMIT_MB = 100
"""The most that an atlas may take, packed or unpacked."""
_MOST_ARRAYS = 32
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    tokenize.TokenError,
    EOFError,
    KeyError,
    OverflowError,
    RuntimeError,
    SyntaxError,
    TypeError,
    ValueError,
)


@contextmanager
def refusing_damage(path: Path) -> Iterator[None]:
    """Turn whatever a damaged atlas makes its reader raise into one clear message."""
    try:
        yield
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"{path.name}: not a wave atlas, or a damaged one.") from error


def write_arrays(arrays: Mapping[str, np.ndarray], path: Path) -> None:
    """Save named arrays. The same arrays give the same bytes."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, array in arrays.items():
            member = io.BytesIO()
            np.save(member, array, allow_pickle=False)
            archive.writestr(zipfile.ZipInfo(f"{name}.npy"), member.getvalue(), zipfile.ZIP_DEFLATED, 7)
    write_atomically(path, content.getvalue())


def read_arrays(path: Path) -> dict[str, np.ndarray]:
    """Return the named arrays of numbers or text, read-only."""
    content = read_bytes(path, LIMIT_MB)
    with refusing_damage(path), zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.infolist()
        if len(members) > _MOST_ARRAYS:
            raise ValueError("too many arrays")
        if sum(member.file_size for member in members) > LIMIT_MB * 1_000_000:
            raise InputError(f"{path.name}: unpacks to more than the limit of {LIMIT_MB} MB for an atlas.")
        return {member.filename.removesuffix(".npy"): _array(archive, member) for member in members}


def _array(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> np.ndarray:
    # zipfile bounds the output of these two methods only, and np.load would allocate whatever a header asks for.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError("an unknown kind of packing")
    with archive.open(member) as file:
        np.lib.format.read_magic(file)
        shape, fortran_order, dtype = np.lib.format.read_array_header_1_0(file)
        size = math.prod(shape) * dtype.itemsize
        if dtype.kind not in "iufU" or size != member.file_size - file.tell():
            raise ValueError("an array is not what its header says")
        values = np.frombuffer(bytearray(size), dtype)
        for start in range(0, size, piece := 1 << 20):
            values.view(np.uint8)[start : start + piece] = np.frombuffer(file.read(piece), np.uint8)
    values.flags.writeable = False
    return values.reshape(shape, order="F" if fortran_order else "C")
