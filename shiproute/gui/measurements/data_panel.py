"""What has been measured: the record, the sea log and the damage per voyage, and how the record is analysed."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QVBoxLayout

from shiproute.fatigue.rainflow import Residual
from shiproute.formats.kinds import FileKind
from shiproute.gui.measurements.importer import Importer
from shiproute.gui.measurements.layout import column, scrolled
from shiproute.gui.shell import Shell
from shiproute.gui.ship.form import Form
from shiproute.gui.widgets import Panel, action, button, label, row
from shiproute.monitoring.figures.sources import damages_text, log_text, record_text

_RESIDUALS = {Residual.HALF: "Half cycles", Residual.PAIRED: "Paired", Residual.REPEATED: "Repeated"}
_RESIDUAL_TIP = (
    "How to count what closes no rainflow cycle: as half cycles (ASTM E1049), each maximum paired with the minimum "
    "before it, or as if the record repeated."
)


class DataPanel(Panel):
    def __init__(self, shell: Shell, importer: Importer) -> None:
        super().__init__()
        self._shell, self._importer = shell, importer
        self._shown: object = None
        self.record, self.log, self.damages = (label(role="muted", wrap=True) for _ in range(3))
        self.record_action = self._asking(
            FileKind.RECORD, "Files…", "Stress or strain: text, xlsx, TDMS, MAT or NetCDF"
        )
        self.folder_action = action(self, "Folder…", importer.ask_for_folder, tip="A folder of files of one record")
        self.again_action = action(
            self, "Reading…", importer.read_again, tip="Change the channels, units, SCF or despiking"
        )
        self.log_action = self._asking(FileKind.SEA_LOG, "Import…", "Times, with sea states, positions or both")
        self.hindcast_action = action(
            self,
            "From hindcast",
            importer.fill_log,
            tip="Take the sea states that the log lacks from the project's wave files",
        )
        self.damages_action = self._asking(FileKind.VOYAGE_DAMAGES, "Import…", "A row a voyage, with its damage")
        self.remove_record = self._removing("record", analysis=None)
        self.remove_log = self._removing("sea log", log=None)
        self.remove_damages = self._removing("damage table", damages=())
        self.published_action = action(
            self, "15 real voyages", importer.open_published, tip="Measured on a 2800 TEU ship, and published in 2008"
        )
        self.synthetic_action = action(
            self, "Synthetic", importer.open_synthetic, tip="A generated record with whipping, measured on no ship"
        )
        self.form = self._make_form()
        sections = (
            (
                "Stress record",
                self.remove_record,
                self.record,
                [self.record_action, self.folder_action, self.again_action],
            ),
            ("Sea log", self.remove_log, self.log, [self.log_action, self.hindcast_action]),
            ("Damage per voyage", self.remove_damages, self.damages, [self.damages_action]),
        )
        parts = QVBoxLayout()
        for title, remove, text, actions in sections:
            parts.addLayout(row(label(title, "heading"), None, button(remove)))
            parts.addWidget(text)
            parts.addLayout(row(*map(button, actions), None))
            if text is self.record:
                parts.addWidget(self.form)
            parts.addSpacing(10)
        examples = row(button(self.published_action), button(self.synthetic_action), None)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(10, 8, 10, 8)
        layout.addWidget(scrolled(parts), 1)
        layout.addWidget(column(label("Examples", "heading"), examples, margin=0))
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("Files…Folder…Reading…") + 130)
        shell.editor.changed.connect(self._show)
        importer.ended.connect(self.form.refresh)
        self._show()

    def _asking(self, kind: FileKind, text: str, tip: str) -> QAction:
        return action(self, text, partial(self._importer.ask_for, kind), tip=tip)

    def _removing(self, what: str, **emptied: Any) -> QAction:
        def remove() -> None:
            self._importer.change(f"remove {what}", replace(self._importer.campaign, **emptied))

        return action(self, "Remove", remove, tip=f"Take the {what} out of the project. Its files stay.")

    def _make_form(self) -> Form:
        form, importer = Form(self._shell), self._importer

        def use(**changes: Any) -> None:
            importer.use_settings(replace(importer.settings, **changes))

        form.number(
            "Window, min",
            "The time over which the sea is taken to be steady. A change reads the record again.",
            lambda: importer.settings.window_s / 60,
            lambda minutes: use(window_s=60 * minutes),
        )
        form.number(
            "Cut-off, Hz",
            "Slower stress is from the waves, and faster stress from the hull's vibration.",
            lambda: importer.settings.cutoff_hz,
            lambda cutoff_hz: use(cutoff_hz=cutoff_hz),
        )
        form.choice(
            "Residual",
            _RESIDUAL_TIP,
            lambda: (list(_RESIDUALS.values()), list(_RESIDUALS).index(importer.settings.residual)),
            lambda index: use(residual=list(_RESIDUALS)[index]),
        )
        for line in range(form.rows.rowCount()):  # The panel is narrower than the ship's.
            if (item := form.rows.itemAt(line, form.rows.ItemRole.LabelRole)) and (title := item.widget()):
                title.setMinimumWidth(0)
        return form

    def _show(self) -> None:
        if (campaign := self._importer.campaign) is self._shown:
            return
        self._shown, analysis, log = campaign, campaign.analysis, campaign.log
        self.record.setText(record_text(analysis) if analysis else "None yet. Drop files or a folder on the window.")
        self.log.setText(log_text(log) if log else "None yet. Noon reports will do.")
        self.damages.setText(
            damages_text(campaign.damages) if campaign.damages else "None. It can stand in for a record."
        )
        self.form.setVisible(analysis is not None)
        self.form.refresh()
        self.hindcast_action.setEnabled(bool(log and log.has("lat")))
        self.again_action.setEnabled(bool(analysis and analysis.files))
        for remove, held in (
            (self.remove_record, analysis),
            (self.remove_log, log),
            (self.remove_damages, campaign.damages),
        ):
            remove.setEnabled(bool(held))
