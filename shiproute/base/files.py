"""Finding bundled data, reading within a limit, and writing without ever losing a file."""

import contextlib
import os
import secrets
import shutil
from pathlib import Path

from shiproute.base.errors import InputError

_PACKAGE = Path(__file__).resolve().parent.parent


def resource_path(name: str) -> Path:
    """Return a file of `resources/`, which lies inside an installed package and beside a checked-out one."""
    installed = _PACKAGE / "resources"
    return (installed if installed.is_dir() else _PACKAGE.parent / "resources") / name


def read_bytes(path: Path, limit_mb: int) -> bytes:
    """Return a file's content, refusing one over the limit without reading it all."""
    limit = limit_mb * 1_000_000
    try:
        if path.is_dir():
            raise InputError(f"{path}: this is a folder, not a file.")
        with path.open("rb") as file:
            # A pipe has no size, and a file may grow, so the reading is limited too.
            content = None if os.fstat(file.fileno()).st_size > limit else file.read(limit + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror or error}.") from error
    if content is None or len(content) > limit:
        raise InputError(f"{path.name}: larger than the limit of {limit_mb} MB for this kind of file.")
    return content


def _flush_folder(folder: Path) -> None:
    """Make a renaming outlast a power cut. Windows and some network drives have no way to."""
    with contextlib.suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def write_atomically(path: Path, content: bytes) -> None:
    """Replace a file in one step, so that a crash or a full disk leaves the old one whole."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".shiproute-{secrets.token_hex(6)}.tmp"
    try:
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise InputError(f"{path}: cannot be written: it is read-only, or not an ordinary file.")
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            with contextlib.suppress(OSError):  # Some file systems, as on USB sticks, have no modes.
                shutil.copymode(target, draft)
        draft.replace(target)
        _flush_folder(target.parent)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}.") from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
