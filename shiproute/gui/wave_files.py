"""Putting forecasts and hindcasts into the project."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint
from shiproute.base.wording import time_text
from shiproute.formats.wave_files.reading import read_wave_files
from shiproute.geo.track import sail
from shiproute.gui import dialogs
from shiproute.gui.chart.playback import Playback
from shiproute.gui.shell import Shell
from shiproute.gui.wave_dialog import WaveDialog, edit_waves
from shiproute.gui.widgets import action
from shiproute.project.document import Project
from shiproute.project.wave_source import WaveSource
from shiproute.waves.forecast_set import WaveFileSet

_KINDS = "Wave files (*.grb *.grb2 *.grib *.grib2 *.gb2 *.nc *.nc4 *.bz2 *.gz *.zip)"


class WaveFiles(QObject):
    def __init__(self, window: QWidget, shell: Shell) -> None:
        super().__init__(window)
        self._window, self._shell, self._editor = window, shell, shell.editor
        self._reader = shell.activity.new_worker()
        self._pending: list[Path] = []
        self.playback = Playback.of(shell.editor, shell.activity)
        self.dialog: WaveDialog | None = None
        self.add_action = action(
            self, "Add a wave &forecast or hindcast…", self._choose, tip="From GRIB or NetCDF files", short_text="Add…"
        )
        self.settings_action = action(
            self,
            "&Wave files and their skill…",
            self._open_dialog,
            tip="Use a forecast or a hindcast in place of the wave climate",
            short_text="Waves…",
        )
        self.remove_action = action(self, "Remove the wave files", self._remove, tip="Go back to the wave climate")
        self.menu_actions: list[QAction] = [self.add_action, self.settings_action, self.remove_action]
        self._editor.changed.connect(self._show_state)
        self._editor.loaded.connect(self._reader.cancel)
        self._show_state()

    def take_files(self, paths: Sequence[Path]) -> None:
        """Take in wave files that were dropped on the window."""
        paths = self._pending = [*(self._pending if self._reader.job else ()), *paths]
        before = self._editor.project.waves

        def read(checkpoint: Checkpoint) -> tuple[WaveSource, WaveFileSet]:
            source = before.taking(paths, checkpoint)
            return source, read_wave_files(source.files, checkpoint)

        self._reader.start(
            "Reading the wave files",
            read,
            lambda found: self._use(*found),
            lambda error: dialogs.tell_error(self._window, "The waves were not added.", str(error)),
        )

    def _use(self, source: WaveSource, files: WaveFileSet) -> None:
        departure = None if _meets(self._editor.project, files) else self._ask_for_departure(files)
        project = self._editor.project
        dropped = [path for path in project.waves.files if path not in source.files]
        project = replace(project, waves=replace(project.waves, files=source.files, hindcast=source.hindcast))
        self._editor.history.beginMacro("add wave files")
        if project.waves == self._editor.project.waves:  # A newer download of the same name: results must be redone.
            self._remove()
        self._editor.edit("add wave files", _leaving_at(project, departure) if departure else project)
        self._editor.history.endMacro()
        kind = "a hindcast, and so as known" if source.hindcast else "a forecast"
        self._shell.banner.tell(
            f"{files.name}: waves for {files.period_text}, {files.area_text}, taken as {kind}."
            + (" The earlier wave files were taken out." if dropped else ""),
            *files.notes,
        )

    def _ask_for_departure(self, files: WaveFileSet) -> datetime | None:
        now, planned = datetime.now(UTC).replace(minute=0, second=0, microsecond=0), self._editor.route.departure
        assert planned
        offered = now + timedelta(hours=1) if files.start <= now < files.end else files.start
        answer = dialogs.ask_yes_or_no(
            self._window,
            f"Move the departure to {time_text(offered)}?",
            f"The waves are for {files.period_text}, and the voyage leaves {time_text(planned)}. "
            "Unless it is moved, its figures rest on the wave climate.",
        )
        return offered if answer == dialogs.Answer.Yes else None

    def _choose(self) -> None:
        files = self._editor.project.waves.files
        folder = files[-1].parent if files else Path.home()
        if paths := dialogs.choose_several_to_open(self._window, "Add a forecast or hindcast", folder, _KINDS):
            self.take_files(paths)

    def _open_dialog(self) -> None:
        self.dialog = self.dialog or WaveDialog(self._window, self._editor, self.playback, self.add_action)
        self.dialog.show()
        self.dialog.raise_()

    def _remove(self) -> None:
        edit_waves(self._editor, "remove wave files", replace(self._editor.project.waves, files=(), hindcast=False))

    def _show_state(self) -> None:
        self.remove_action.setEnabled(bool(self._editor.project.waves.files))


def _meets(project: Project, files: WaveFileSet) -> bool:
    """Return whether the selected voyage is at sea at some time within the files."""
    route = project.voyage.route
    assert route.departure
    try:
        arrival = sail(route, route.departure, project.ship.service_speed_kn).arrival
    except InputError:  # It is still being drawn.
        arrival = route.departure
    return route.departure <= files.end and arrival >= files.start


def _leaving_at(project: Project, departure: datetime) -> Project:
    """Move the selected voyage, and by as much those that it is compared with, so that the comparison stays fair."""
    planned = project.voyage.route.departure
    assert planned
    moving = {id(voyage) for voyage in (project.voyage, *project.alternatives())}
    voyages = []
    for voyage in project.voyages:
        own = voyage.route.departure
        if id(voyage) in moving and own and abs(own - planned) < timedelta(days=30):
            voyage = replace(voyage, route=replace(voyage.route, departure=departure + (own - planned)))
        voyages.append(voyage)
    return replace(project, voyages=tuple(voyages))
