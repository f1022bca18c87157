"""The project and its file: new, open, save, recent files, autosave and recovery."""

from concurrent.futures import Future
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, QTimer, Signal
from PySide6.QtWidgets import QWidget

from shiproute.base.errors import InputError
from shiproute.base.wording import time_text
from shiproute.gui import dialogs
from shiproute.gui.editor import Editor
from shiproute.gui.widgets import Banner, commit_typing
from shiproute.gui.workers import Activity
from shiproute.project.document import Project
from shiproute.project.example import empty_project, example_project
from shiproute.project.recovery import Autosave
from shiproute.project.storage import SUFFIX, open_project, save_project

_AUTOSAVE_DELAY_MS = 1000
_RECENT_COUNT = 8
_KIND = "shiproute project"


class ProjectFiles(QObject):
    _autosave_failed = Signal(str)

    def __init__(
        self, window: QWidget, editor: Editor, activity: Activity, banner: Banner, settings: QSettings
    ) -> None:
        super().__init__(window)
        self._window, self._editor, self._banner, self._settings = window, editor, banner, settings
        self._reader = activity.new_worker()
        self._autosave = Autosave()
        self._autosave_timer = QTimer(self, singleShot=True, interval=_AUTOSAVE_DELAY_MS)
        self._autosave_timer.timeout.connect(self._keep_unsaved_work)
        self._autosave_failed.connect(banner.tell)
        editor.history.indexChanged.connect(self._autosave_soon)
        editor.history.cleanChanged.connect(self._autosave_soon)

    @property
    def name(self) -> str:
        return self._editor.path.stem if self._editor.path else "Untitled"

    @property
    def folder(self) -> Path:
        """Where the file dialogs start."""
        return Path(str(self._settings.value("folder", str(Path.home()))))

    def remember_folder(self, file: Path) -> None:
        self._settings.setValue("folder", str(file.resolve().parent))

    def recent(self) -> list[Path]:
        stored = self._settings.value("recent", [], type=list)
        return [Path(name) for name in stored if name] if isinstance(stored, list) else []

    def remember(self, path: Path) -> None:
        paths = [path.resolve(), *(other for other in self.recent() if other != path.resolve())]
        self._settings.setValue("recent", [str(each) for each in paths[:_RECENT_COUNT]])
        self.remember_folder(path)

    def recover(self) -> None:
        """Bring back the work of a run that was killed: any, or with a file open, that on the file."""
        if recovered := self._autosave.recover(self._editor.path):
            self._editor.load(recovered.project, recovered.origin, modified=True)
            self._banner.tell(
                "shiproute did not close properly. "
                f"Your unsaved work of {time_text(recovered.time)} is back: save it to keep it."
            )

    def new(self) -> None:
        if self.may_leave_project():
            self._load(empty_project(), None)

    def open_example(self) -> None:
        if self.may_leave_project():
            self._load(example_project(), None)

    def ask_to_open(self) -> None:
        if path := dialogs.choose_to_open(self._window, "Open project", self.folder, f"{_KIND} (*{SUFFIX})"):
            self.open(path)

    def open(self, path: Path) -> None:
        def opened(project: Project) -> None:
            modified = self._editor.modified
            if not self.may_leave_project():
                return
            if modified and not self._editor.modified and self._editor.path == path.resolve():
                return  # It has just been saved over, so what was read is out of date.
            self._load(project, path.resolve())
            self.remember(path)

        def refused(error: InputError) -> None:
            dialogs.tell_error(self._window, "The project was not opened, and its file is untouched.", str(error))

        self._reader.start(f"Opening {path.name}", lambda _: open_project(path), opened, refused)

    def save(self) -> bool:
        return self._save_to(self._editor.path) if self._editor.path else self.save_as()

    def save_as(self) -> bool:
        suggestion = self._editor.path or self.folder / f"{self.name}{SUFFIX}"
        chosen = dialogs.choose_to_save(self._window, "Save project", suggestion, {_KIND: SUFFIX})
        return chosen is not None and self._save_to(chosen[0])

    def may_leave_project(self) -> bool:
        """Return whether the work is saved, or the user gives it up."""
        commit_typing()
        if not self._editor.modified:
            return True
        answer = dialogs.ask_to_save(self._window, self.name)
        return self.save() if answer == dialogs.Answer.Save else answer == dialogs.Answer.Discard

    def close(self) -> None:
        self._editor.history.blockSignals(True)
        self._autosave_timer.stop()
        self._autosave.discard()
        self._autosave.close()

    def _load(self, project: Project, path: Path | None) -> None:
        self._banner.tell()
        self._editor.load(project, path)

    def _save_to(self, path: Path) -> bool:
        self._editor.cancel_preview()
        try:
            save_project(self._editor.project, path)
        except InputError as error:
            dialogs.tell_error(self._window, "The project was not saved. Your work is still here.", str(error))
            return False
        self._editor.mark_saved(path.resolve())
        self._banner.tell()
        self.remember(path)
        return True

    def _autosave_soon(self) -> None:
        if not self._editor.modified:
            self._autosave_timer.stop()
            self._autosave.discard()
        elif not self._autosave_timer.isActive():
            self._autosave_timer.start()

    def _keep_unsaved_work(self) -> None:
        def report(write: Future[None]) -> None:
            if error := write.exception():
                self._autosave_failed.emit(f"Autosave failed. {error}")

        self._autosave.keep(self._editor.project, self._editor.path).add_done_callback(report)
