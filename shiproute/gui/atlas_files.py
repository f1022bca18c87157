"""Fitting an atlas, and choosing the one that the project uses."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from shiproute.base.errors import InputError
from shiproute.base.wording import unused_name
from shiproute.formats.atlas_file import SUFFIX, open_atlas
from shiproute.gui import dialogs
from shiproute.gui.atlas_report import ReportDialog
from shiproute.gui.shell import Shell
from shiproute.gui.widgets import action
from shiproute.waves.atlas import Atlas
from shiproute.waves.atlas_own import FittedAtlas
from shiproute.waves.atlas_report import FitReport

_WAVE_KINDS = "Wave files (*.nc *.nc4 *.grb *.grb2 *.grib *.grib2)"


def _notice(path: Path) -> str:
    return f'The project now uses the atlas "{path.stem}", and the bundled one outside its area.'


class AtlasFiles(QObject):
    """The window has one. `atlas` is the project's own once it is read, and `problem` says why it cannot be."""

    changed = Signal()

    def __init__(self, window: QWidget, shell: Shell) -> None:
        super().__init__(window)
        self._window, self._shell = window, shell
        self.path: Path | None = None
        self.atlas: Atlas | None = None
        self.problem = ""
        self.report_dialog: ReportDialog | None = None
        self._fitter = shell.activity.new_worker()
        self._opener, self._reader = (shell.activity.new_worker(cancellable=False) for _ in range(2))
        self.fit_action = action(
            self,
            "Fit an atlas to hind&cast files…",
            self._choose_files,
            tip="Build a wave climate from your own ERA5, Copernicus Marine or WAVEWATCH III files",
            short_text="Fit…",
        )
        self.open_action = action(
            self, "Use a fitte&d atlas…", self._choose_atlas, tip="Use an atlas fitted earlier", short_text="Open…"
        )
        self.report_action = action(
            self,
            "Re&port of the fitted atlas",
            self._report_on_current,
            tip="What the atlas was fitted to, and what it found",
            short_text="Report",
        )
        self.bundled_action = action(
            self,
            "Use the &bundled atlas",
            partial(self._use, None),
            tip="Go back to the world atlas that comes with shiproute",
            short_text="Bundled",
        )
        self.menu_actions: list[QAction] = [self.fit_action, self.open_action, self.report_action, self.bundled_action]
        self._fitter.cancelled_by_user.connect(self._show_state)
        shell.editor.changed.connect(self._follow_project)
        shell.editor.loaded.connect(self._opener.cancel)
        self._show_state()
        self._follow_project()

    @classmethod
    def of(cls, shell: Shell) -> "AtlasFiles":
        """Return the one of the shell's window."""
        window = shell.editor.parent()
        files = window.findChild(cls) if window else None
        assert files is not None
        return files

    @property
    def fitting(self) -> bool:
        return self._fitter.job is not None

    def take_files(self, paths: Sequence[Path]) -> None:
        """Switch the project to an atlas that was dropped on the window."""
        if len(paths) > 1:
            self._shell.banner.tell("A project uses one atlas. Drop one at a time.")
            return
        path = paths[0].absolute()
        self._opener.start(
            "Reading the atlas",
            lambda _: open_atlas(path),
            lambda _: self._use(path),
            lambda error: dialogs.tell_error(self._window, "The atlas was not opened.", str(error)),
        )

    def fit(self, files: Sequence[Path], out: Path) -> None:
        """Fit an atlas in the background, and then show its report."""
        from shiproute.formats.hindcast.apart import fit_climate_apart

        if self.path and out.resolve() == self.path.resolve():
            # The results on show rest on that file, and no undo could bring it back.
            self._refused(InputError(f"{out.name}: the project uses this atlas. Give the new one another name."))
            return
        self._fitter.start(
            "Fitting the atlas", partial(fit_climate_apart, files, out), partial(self._fitted, out), self._refused
        )
        self._show_state()

    def _folder(self) -> Path:
        known = self.path or self._shell.editor.path
        return known.parent if known else Path.home()

    def _choose_files(self) -> None:
        files = dialogs.choose_several_to_open(self._window, "Hindcast files to fit", self._folder(), _WAVE_KINDS)
        if not files:
            return
        taken = {path.stem for path in files[0].parent.glob(f"*{SUFFIX}")}
        suggestion = files[0].with_name(unused_name("My climate", taken) + SUFFIX)
        if chosen := dialogs.choose_to_save(self._window, "Save the atlas as", suggestion, {"Wave atlas": SUFFIX}):
            self.fit(files, chosen[0].absolute())

    def _choose_atlas(self) -> None:
        if path := dialogs.choose_to_open(self._window, "Use an atlas", self._folder(), f"Wave atlases (*{SUFFIX})"):
            self.take_files([path])

    def _fitted(self, path: Path, report: FitReport) -> None:
        self._show_state()
        self._show_report(path, report)

    def _refused(self, error: InputError) -> None:
        self._show_state()
        dialogs.tell_error(self._window, "No atlas was fitted.", str(error))

    def _report_on_current(self) -> None:
        if self.path and isinstance(self.atlas, FittedAtlas):
            self._show_report(self.path, self.atlas.report)

    def _show_report(self, path: Path, report: FitReport) -> None:
        if self.report_dialog:
            self.report_dialog.deleteLater()
        self.report_dialog = ReportDialog(self._window, path.stem, report, in_use=path == self.path)
        self.report_dialog.accepted.connect(lambda: self.take_files([path]))
        self.report_dialog.show()

    def _use(self, path: Path | None) -> None:
        editor = self._shell.editor
        if path and path == self.path:
            self._read()
        project = replace(editor.project, waves=replace(editor.project.waves, atlas_file=path))
        editor.edit("Use a fitted atlas" if path else "Use the bundled atlas", project)
        if path:
            self._shell.banner.tell(_notice(path))

    def _follow_project(self) -> None:
        if (path := self._shell.editor.project.waves.atlas_file) != self.path:
            if self.path and self._shell.banner.message.text() == _notice(self.path):
                self._shell.banner.tell()
            self.path = path
            self._read()

    def _read(self) -> None:
        self._reader.cancel()
        self._show(None, "")
        if path := self.path:
            self._reader.start(
                "Reading the atlas",
                lambda _: open_atlas(path),
                lambda atlas: self._show(atlas, ""),
                lambda error: self._show(None, str(error)),
            )

    def _show(self, atlas: Atlas | None, problem: str) -> None:
        self.atlas, self.problem = atlas, problem
        self._show_state()

    def _show_state(self) -> None:
        self.fit_action.setEnabled(not self.fitting)
        self.report_action.setEnabled(isinstance(self.atlas, FittedAtlas))
        self.bundled_action.setEnabled(self.path is not None)
        self.changed.emit()
