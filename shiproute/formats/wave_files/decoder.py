"""A process of its own for ecCodes and netCDF4.

They are not thread-safe, print to the terminal, take much memory, and may crash or hang on a damaged file.
Apart, none of that reaches the window. The process starts when needed, and ends when it has stood idle.
"""

import atexit
import contextlib
import faulthandler
import os
import pickle
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path
from threading import Lock
from typing import Any

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint

SERVE_FLAG = "--serve-wave-decoder"
_IDLE_S = 60
_SILENCE_S = 40
_PACKAGE_PARENT = Path(__file__).resolve().parents[3]


class _Decoder:
    def __init__(self) -> None:
        self._lock = Lock()
        self._process: subprocess.Popen[bytes] | None = None

    def forget(self) -> None:
        """Leave the process to the parent, after a fork."""
        self._lock, self._process = Lock(), None

    def stop(self) -> None:
        process, self._process = self._process, None
        if process:
            process.kill()
            with contextlib.suppress(OSError), process:
                pass

    def ask(self, task: str, argument: object, checkpoint: Checkpoint) -> Any:
        while not self._lock.acquire(timeout=0.1):
            checkpoint(0)
        try:
            with tempfile.TemporaryDirectory(prefix="shiproute-", ignore_cleanup_errors=True) as scratch:
                for _ in range(2):  # An idle process may have ended just now.
                    if (reply := self._exchange((task, argument, Path(scratch)), checkpoint)) is not None:
                        kind, content = reply
                        if kind == "refused":
                            raise InputError(content)
                        return content
            raise InputError("the reader of wave files could not be started.")
        finally:
            self._lock.release()

    def _exchange(self, request: object, checkpoint: Checkpoint) -> tuple[str, Any] | None:
        name, kind = None, ""
        try:
            process = self._process = self._process or _started()
            assert process.stdin and process.stdout
            pickle.dump(request, process.stdin)
            process.stdin.flush()
            while True:
                kind, content = pickle.load(process.stdout)
                if kind == "file":
                    name = content
                elif kind == "progress":
                    checkpoint(content)
                else:
                    return kind, content
        except (OSError, EOFError, pickle.UnpicklingError):
            return name and ("refused", f"{name}: the wave file is damaged: its decoder gave up on it.")
        finally:
            if kind != "answer":  # Cancelled or crashed; and a library that has met damage is not trusted again.
                self.stop()


def _started() -> "subprocess.Popen[bytes]":
    # -P keeps the current folder, which may hold anything, off the import path.
    path = os.pathsep.join(
        [str(_PACKAGE_PARENT), *(entry for entry in sys.path if entry and Path(entry) != Path.cwd())]
    )
    # An installed bundle has no Python but itself; its entry point knows the flag.
    frozen = getattr(sys, "frozen", False)
    return subprocess.Popen(
        [sys.executable, *([SERVE_FLAG] if frozen else ["-P", "-c", f"from {__name__} import serve; serve()"])],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1", "HDF5_USE_FILE_LOCKING": "FALSE"},
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


_DECODER = _Decoder()
ask_decoder = _DECODER.ask
"""Run a method of `Decoding` in the decoder's process, and return its answer."""
atexit.register(_DECODER.stop)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_DECODER.forget)


def serve() -> None:
    """Answer requests until there are no more."""
    from shiproute.formats.wave_files.decoding import Decoding

    warnings.simplefilter("ignore")
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # So that nothing that a library prints can pass for a reply.

    def reply(kind: str, content: object) -> None:
        # This timer ends the process even while a library spins and holds the interpreter.
        faulthandler.dump_traceback_later(_SILENCE_S, exit=True)
        pickle.dump((kind, content), replies, protocol=5)
        replies.flush()

    while True:
        faulthandler.dump_traceback_later(_IDLE_S, exit=True)
        task, argument, scratch = pickle.load(sys.stdin.buffer)
        faulthandler.dump_traceback_later(_SILENCE_S, exit=True)
        decoding = Decoding(lambda share: reply("progress", share), lambda name: reply("file", name), scratch)
        try:
            with contextlib.closing(decoding):
                answer = getattr(decoding, task)(argument)
            reply("answer", answer)
        except InputError as error:
            reply("refused", str(error))
