"""Autosave, and finding the work of a run that was killed.

Each run keeps its unsaved project in a folder of its own and holds a lock on a file there. The system lets
go of the lock however the run ends, so a folder whose lock can be taken has been left behind.
"""

import contextlib
import os
import secrets
import shutil
import sys
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import BinaryIO

from platformdirs import user_state_path

from shiproute.base.errors import InputError
from shiproute.base.files import write_atomically
from shiproute.project.document import Project
from shiproute.project.storage import SUFFIX, open_project, save_project

_DRAFT, _ORIGIN, _LOCK = f"unsaved{SUFFIX}", "origin.txt", "lock"


def state_folder() -> Path:
    """Return where settings and autosaves live: SHIPROUTE_HOME, or the system's place for such things."""
    return Path(os.environ.get("SHIPROUTE_HOME") or user_state_path("shiproute", appauthor=False))


def _take_lock(folder: Path) -> BinaryIO | None:
    try:
        file = (folder / _LOCK).open("ab")
    except OSError:
        return None
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        file.close()
        return None
    return file


@dataclass(frozen=True)
class Recovered:
    """Unsaved work, the file that it came from if any, and when it was last kept."""

    project: Project
    origin: Path | None
    time: datetime


class Autosave:
    """Keeps one run's unsaved work. Writes happen in order, on a thread of their own."""

    def __init__(self) -> None:
        self._root = state_folder() / "recovery"
        self._folder = self._root / secrets.token_hex(8)
        self._lock: BinaryIO | None = None
        self._writer = ThreadPoolExecutor(1, thread_name_prefix="shiproute-autosave")

    def recover(self, origin: Path | None = None) -> Recovered | None:
        """Take over the newest work left behind; with `origin`, only work on that file. Call it first."""
        for draft in sorted(self._root.glob(f"*/{_DRAFT}"), key=_modified, reverse=True):
            if (lock := _take_lock(draft.parent)) is None:
                continue
            with contextlib.suppress(InputError, OSError):  # What cannot be read is left where it is.
                written = os.fsdecode((draft.parent / _ORIGIN).read_bytes())
                found = Path(written) if written else None
                if origin is None or found == origin.resolve():
                    recovered = Recovered(open_project(draft), found, datetime.fromtimestamp(_modified(draft), UTC))
                    self._folder, self._lock = draft.parent, lock
                    return recovered
            lock.close()
        return None

    def keep(self, project: Project, origin: Path | None) -> Future[None]:
        """Keep this state of the work. The future fails with an InputError if it cannot be written."""
        return self._writer.submit(self._write, project, origin)

    def discard(self) -> Future[None]:
        """Forget the work, because it has been saved or given up."""
        return self._writer.submit(self._remove)

    def close(self) -> None:
        """Finish writing, and leave whatever is still kept for a later run to recover."""
        self._writer.shutdown()
        self._unlock()

    def _write(self, project: Project, origin: Path | None) -> None:
        if self._lock is None:
            with contextlib.suppress(OSError):  # The write below says why.
                self._folder.mkdir(parents=True, exist_ok=True)
            self._lock = _take_lock(self._folder)
        write_atomically(self._folder / _ORIGIN, os.fsencode(origin.resolve()) if origin else b"")
        save_project(project, self._folder / _DRAFT)

    def _remove(self) -> None:
        with contextlib.suppress(OSError):
            (self._folder / _DRAFT).unlink()
        self._unlock()
        shutil.rmtree(self._folder, ignore_errors=True)

    def _unlock(self) -> None:
        if self._lock is not None:
            self._lock.close()
            self._lock = None


def _modified(path: Path) -> float:
    try:
        return path.stat().st_mtime
    except OSError:
        return 0.0
