"""What was understood of a record, and what the user must still say, before it is analysed."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QHBoxLayout, QLineEdit, QVBoxLayout, QWidget

from shiproute.base.errors import InputError
from shiproute.base.figure import Axis, Figure, Series
from shiproute.formats.records.reading import RecordPreview, preview_record
from shiproute.formats.times import parse_time
from shiproute.gui.figure_view import FigureView
from shiproute.gui.measurements.channel_table import ChannelTable
from shiproute.gui.measurements.layout import column, scrolled
from shiproute.gui.shell import attempt
from shiproute.gui.ship.form import Form
from shiproute.gui.theme import Appearance
from shiproute.gui.widgets import label, row, tooltip
from shiproute.gui.workers import Worker
from shiproute.monitoring.campaign import RecordAnalysis
from shiproute.monitoring.record_choices import RecordChoices, Unit
from shiproute.project.campaign_files import files_with

_SIZE = (1120, 640)
_SAMPLES_DRAWN = 3000
_DATE_ORDERS = {"As the file shows": None, "Day first": True, "Month first": False}
_UNITS = {"Not known": None, "MPa": Unit.MPA, "Microstrain": Unit.MICROSTRAIN}
_DESPIKE_TIP = "Replace each false value by the line between its neighbours. Either way, every spike is reported."
_ADD_TIP = "The earlier files are read again with these, as one record. Unticked, these replace it."
# Without a date a record can still be analysed, though not compared.
_OPTIONAL = {"start"}


class ImportDialog(QDialog):
    """On acceptance, `choices` says how to read `paths`, which include the `earlier` record's files if it goes on."""

    def __init__(
        self,
        parent: QWidget,
        paths: Sequence[Path],
        choices: RecordChoices,
        appearance: Appearance,
        worker: Worker,
        earlier: RecordAnalysis | None = None,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import a record")
        self.paths, self.choices, self._worker = tuple(paths), choices, worker
        self._own, self._earlier = (self.paths, choices), earlier
        self.add = QCheckBox(f'Add to the record "{earlier.name[:50].replace("&", "&&")}"' if earlier else "")
        self.add.setToolTip(tooltip(_ADD_TIP))
        self.add.setChecked(bool(earlier and earlier.dated))
        self.add.toggled.connect(self._begin)
        self.preview: RecordPreview | None = None
        self.channels = ChannelTable(self)
        self.channels.changed.connect(self._change)
        self.channels.currentCellChanged.connect(self._draw)
        self.plot = FigureView(appearance)
        self.plot.show_advice("Reading the beginning…")
        self.error, self.questions = label(role="error", wrap=True), label(role="warning", wrap=True)
        self.understood, self.summary = label(wrap=True), label(role="muted")
        self.despike = QCheckBox("Remove spikes")
        self.despike.setToolTip(tooltip(_DESPIKE_TIP))
        self.despike.toggled.connect(lambda despike: self._change(replace(self.choices, despike=despike)))
        self.form = self._make_form()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = buttons.addButton("Analyse", QDialogButtonBox.ButtonRole.AcceptRole)
        self.import_button.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.finished.connect(worker.cancel)
        left = column(label("Channels", "heading"), self.channels, label("Reading", "heading"), self.form, self.despike)
        left.setFixedWidth(450)
        notes = scrolled(self.error, self.questions, self.understood)
        notes.setFixedHeight(12 * self.fontMetrics().height())
        right = column(
            label("The beginning, as the file has it", "heading"), self.plot, label("Understood", "heading"), notes
        )
        panels = QHBoxLayout()
        panels.addWidget(left)
        panels.addWidget(right, 1)
        layout = QVBoxLayout(self)
        layout.addLayout(panels, 1)
        layout.addLayout(row(self.summary, None, self.add, buttons))
        self.add.setVisible(earlier is not None)
        for text in (self.error, self.questions, self.understood):
            text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.questions.hide()
        self.resize(*_SIZE)
        self._begin()

    def _begin(self) -> None:
        self.paths, self.choices = self._own
        try:
            if self._earlier and self.add.isChecked():
                self.paths, self.choices = files_with(self._earlier, self.paths), self._earlier.choices
        except InputError as error:
            self.paths = ()
            self._worker.cancel()
            self.import_button.setEnabled(False)
            self._refuse(error)
            return
        self.despike.setChecked(self.choices.despike)
        self._change(self.choices)

    def attempt(self, change: Callable[[], object], field: str = "") -> bool:
        if not (changed := attempt(change, self._tell, field)):
            self.import_button.setEnabled(False)  # Or Enter would import with the value from before.
        return changed

    def _tell(self, text: str) -> None:
        self.error.setText(text)
        self.error.setVisible(bool(text))

    def _make_form(self) -> Form:
        form = Form(self)

        def store(name: str) -> Callable[[Any], None]:
            return lambda value: self._change(replace(self.choices, **{name: value}))

        def choice(title: str, tip: str, name: str, options: Callable[[], dict[str, Any]]) -> None:
            def read() -> tuple[list[str], int]:
                values, value = list(options().values()), getattr(self.choices, name)
                return list(options()), values.index(value) if value in values else 0

            form.choice(title, tip, read, lambda index: store(name)(list(options().values())[index]))

        def number(title: str, tip: str, name: str, if_empty: str = "") -> None:
            form.number(title, tip, lambda: getattr(self.choices, name), store(name), if_empty=if_empty)

        def named(attribute: str) -> dict[str, Any]:
            return {name: name for name in getattr(self.preview, attribute, ())}

        groups_tip = "The sheet of a workbook, or the group of a TDMS or NetCDF file."
        choice("Sheet or group", groups_tip, "group", lambda: {"The largest": None} | named("groups"))
        choice("Unit, if unstated", "For every channel whose file states none.", "unit", lambda: _UNITS)
        times = {"As found": None, "There is none": "none"}
        choice("Time column", "The column of dates or seconds.", "time_column", lambda: times | named("columns"))
        number("Sampling rate, Hz", "If given, it replaces the file's own times.", "rate_hz", "from the times")
        form.text(
            "First sample, UTC",
            "Such as 2027-01-15 12:00. A record needs dates to be set against a log of sea states.",
            lambda: f"{self.choices.start:%Y-%m-%d %H:%M:%S}" if self.choices.start else "",
            lambda text: store("start")(parse_time(text, self.choices.day_first) if text else None),
        ).setPlaceholderText("from the times")
        choice("Date order", "Whether 01/02/2024 is in February or in January.", "day_first", lambda: _DATE_ORDERS)
        number("Ahead of UTC, h", "For timestamps that name no zone.", "utc_offset_h")
        number(
            "No reading is",
            "The number that the logger writes for no reading, such as -9999.",
            "missing_value",
            "empty",
        )
        number("Young's modulus, MPa", "Turns microstrain into stress.", "youngs_modulus_mpa")
        return form

    def _change(self, choices: RecordChoices) -> None:
        if (choices.group, choices.time_column) != (self.choices.group, self.choices.time_column):
            choices = replace(choices, columns=(), channels=())  # The channels are others now.
        self.choices = choices
        self.import_button.setEnabled(False)
        self.form.refresh()
        self._worker.start("Reading", partial(preview_record, self.paths, choices), self._show, self._refuse)

    def _refuse(self, error: InputError) -> None:
        self._tell(str(error) + ' Untick "Add to the record" to replace it.' * self.add.isChecked())
        self.plot.show_advice("Nothing could be read. The cause is given below.")

    def _show(self, preview: RecordPreview) -> None:
        self.preview = preview
        self._tell("")
        if not any(field.isModified() for field in self.form.findChildren(QLineEdit)):  # Typing has gone on meanwhile.
            self.form.refresh()
        self.form.rows.setRowVisible(0, len(preview.groups) > 1)
        self.channels.show_channels(preview.channels, self.choices)
        chosen = [each for each in preview.channels if each.name in self.choices.columns or not self.choices.columns]
        lacking = set(preview.needs) - _OPTIONAL - {"unit"}
        questions = list(preview.questions)
        if not any(each.is_stress for each in chosen):
            lacking.add("unit")
            questions += [] if "unit" in preview.needs else ["Give at least one channel a unit of stress or strain."]
        self.questions.setText("\n".join([*questions, *preview.warnings]))
        self.questions.setVisible(bool(self.questions.text()))
        self.understood.setText("\n".join(preview.understood))
        files = f", {len(preview.files):,} files" if len(preview.files) > 1 else ""
        self.summary.setText(f"{preview.name[:80]}{files}: {len(chosen)} of {len(preview.channels)} channels")
        self.import_button.setEnabled(not lacking)
        self._draw()

    def _draw(self) -> None:
        if (preview := self.preview) is None or not len(preview.head.time_s):
            return
        index = min(max(self.channels.currentRow(), 0), len(preview.channels) - 1)
        channel, head = preview.channels[index], preview.head
        x = Axis("Time from the first sample, s" if preview.rate_hz else "Sample")
        series = Series(
            channel.name, head.time_s[:_SAMPLES_DRAWN] - head.time_s[0], head.values[index, :_SAMPLES_DRAWN]
        )
        self.plot.show_figure(Figure(x, Axis(f"Value, {channel.unit_text or 'unit not stated'}"), [series]))
