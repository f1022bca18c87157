"""Exporting the report of the workspace that is in sight."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint
from shiproute.gui import dialogs
from shiproute.gui.report_file import write_report
from shiproute.gui.shell import Shell
from shiproute.report import REPORT_KINDS
from shiproute.report.content import Report
from shiproute.report.voyages import voyage_report

ReportMaker = tuple[str, Callable[[Checkpoint], Report]]
"""A name for the file, and what makes the report on a worker."""


class Reports(QObject):
    """A workspace with a `report_maker` method has its own report. The others have the selected voyage's."""

    done = Signal(str)

    def __init__(self, window: QWidget, shell: Shell) -> None:
        super().__init__(window)
        self._window, self._shell, self._worker = window, shell, shell.activity.new_worker()

    def export(self, workspace: QWidget) -> None:
        try:
            name, make = getattr(workspace, "report_maker", self._voyage_maker)()
        except InputError as error:
            self._refuse(error)
            return
        files = self._shell.files
        chosen = dialogs.choose_to_save(
            self._window, "Export report", files.folder / dialogs.file_name(name), REPORT_KINDS
        )
        if chosen is None:
            return
        files.remember_folder(path := chosen[0])
        self._worker.start(
            "Writing the report",
            lambda checkpoint: write_report(make(checkpoint), path),
            lambda _: self.done.emit(f"Exported to {path}"),
            self._refuse,
        )

    def _voyage_maker(self) -> ReportMaker:
        project, detail = self._shell.editor.project, self._shell.editor.detail.name
        if len(project.voyage.route.waypoints) < 2:
            raise InputError("The report is on a voyage. Draw its route in Plan first.")
        return project.voyage.route.name, lambda checkpoint: voyage_report(
            project.assess(project.voyage, checkpoint=checkpoint), detail
        )

    def _refuse(self, error: InputError) -> None:
        dialogs.tell_error(self._window, "No report was written.", str(error))
