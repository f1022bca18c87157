"""What happens on an error that nobody foresaw: it is logged and shown, and the project stays open."""

import contextlib
import platform
import sys
import traceback
from datetime import UTC, datetime
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QWidget

from shiproute import __version__
from shiproute.gui import dialogs
from shiproute.project.recovery import state_folder

_LOG_LIMIT_BYTES = 1_000_000


def log_error(text: str) -> Path | None:
    """Add to the log and return it, or None if it cannot be written. A full log makes way for a new one."""
    path = state_folder() / "errors.log"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _LOG_LIMIT_BYTES:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8", errors="replace") as log:
            log.write(
                f"{datetime.now(UTC):%Y-%m-%d %H:%M:%S} UTC, shiproute {__version__}, {platform.platform()}\n{text}\n"
            )
    except OSError:
        return None
    return path


class ErrorReporter(QObject):
    """`report` stands in for `sys.excepthook`. Each fault is shown once, or one in painting would never end."""

    _caught = Signal(str)

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._seen: set[tuple[object, ...]] = set()
        what = "Something unexpected went wrong. Your project is still open; save it under a new name to be safe."
        self._caught.connect(lambda why: dialogs.tell_error(window, what, why), Qt.ConnectionType.QueuedConnection)

    def report(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        place = (kind, *((frame.filename, frame.lineno) for frame in traceback.extract_tb(trace)[-1:]))
        if place in self._seen:
            return
        self._seen.add(place)
        text = "".join(traceback.format_exception(kind, error, trace))
        with contextlib.suppress(Exception):  # A windowed program may have no standard error.
            sys.stderr.write(text)
        log = log_error(text)
        self._caught.emit(f"{kind.__name__}: {str(error)[:300]}" + (f"\n\nThe details are in {log}" if log else ""))
