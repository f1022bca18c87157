"""Work off the GUI thread, with progress and cancel."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QWidget

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint
from shiproute.gui.widgets import action, button, label, row

Value = TypeVar("Value")


class _CancelledError(Exception):
    pass


@dataclass
class _Job:
    title: str
    work: Callable[[Checkpoint], Any]
    done: Callable[[Any], object]
    refused: Callable[[InputError], object]
    share_done: float = 0.0
    cancelled: bool = False

    def checkpoint(self, share_done: float) -> None:
        if self.cancelled:
            raise _CancelledError
        self.share_done = share_done


class Worker(QObject):
    """One thread, one job at a time. A new job cancels the last, whose answer is then never heard."""

    cancelled_by_user = Signal()
    _finished = Signal(object, object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.job: _Job | None = None
        self._thread = ThreadPoolExecutor(1, thread_name_prefix="shiproute-worker")
        self._closed = False
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def start(
        self,
        title: str,
        work: Callable[[Checkpoint], Value],
        done: Callable[[Value], object],
        refused: Callable[[InputError], object],
    ) -> None:
        """Run `work`, and then `done` or `refused` on the GUI thread."""
        self.cancel()
        if not self._closed:
            self.job = _Job(title, work, done, refused)
            self._thread.submit(self._run, self.job)

    def cancel(self) -> None:
        if self.job:
            self.job.cancelled = True
        self.job = None

    def close(self) -> None:
        """Cancel, and wait for the thread to end."""
        self._closed = True
        self.cancel()
        self._thread.shutdown()

    def _run(self, job: _Job) -> None:
        try:
            job.checkpoint(0)
            self._finished.emit(job, job.work(job.checkpoint), None)
        except Exception as error:
            self._finished.emit(job, None, error)

    def _deliver(self, job: _Job, value: object, error: Exception | None) -> None:
        if job is not self.job:
            return
        self.job = None
        if error is None:
            job.done(value)
            return
        job.refused(error if isinstance(error, InputError) else InputError(f"Unexpected error: {error!r}"))
        if not isinstance(error, InputError):
            raise error


class Activity(QWidget):
    """Makes the window's workers, and shows in the status bar any job that takes more than a moment."""

    _POLL_MS = 150

    def __init__(self) -> None:
        super().__init__()
        self._workers: list[Worker] = []
        self._cancellable: list[Worker] = []
        self._last_seen: _Job | None = None
        self._title, self._bar = label(role="muted"), QProgressBar()
        self._bar.setFixedWidth(110)
        self._bar.setTextVisible(False)
        self.cancel_button = button(action(self, "Cancel", self._cancel))
        self.cancel_button.setStyleSheet("padding: 0 6px")
        self.setLayout(layout := row(self._title, self._bar, self.cancel_button))
        layout.setContentsMargins(0, 0, 8, 0)
        self.hide()
        self._timer = QTimer(self, interval=self._POLL_MS)
        self._timer.timeout.connect(self._poll)
        self._timer.start()

    def new_worker(self, cancellable: bool = True) -> Worker:
        self._workers.append(worker := Worker(self))
        if cancellable:
            self._cancellable.append(worker)
        return worker

    @property
    def idle(self) -> bool:
        return not any(worker.job for worker in self._workers)

    def shut_down(self) -> None:
        self._timer.stop()
        for worker in self._workers:
            worker.cancel()
        for worker in self._workers:
            worker.close()

    def _shown_worker(self) -> Worker | None:
        return next((worker for worker in reversed(self._cancellable) if worker.job), None)

    def _poll(self) -> None:
        worker = self._shown_worker()
        job = worker.job if worker else None
        self.setVisible(job is not None and job is self._last_seen)
        self._last_seen = job
        if job:
            self._title.setText(job.title)
            self._bar.setRange(0, 100 if job.share_done else 0)
            self._bar.setValue(round(100 * job.share_done))

    def _cancel(self) -> None:
        if worker := self._shown_worker():
            worker.cancel()
            worker.cancelled_by_user.emit()
        self.hide()
