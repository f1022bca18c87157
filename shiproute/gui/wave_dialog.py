"""The project's wave files: which they are, what they hold, and how far they are trusted."""

from dataclasses import replace

from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QHeaderView, QListWidget, QVBoxLayout, QWidget

from shiproute.gui.chart.playback import Playback
from shiproute.gui.editor import Editor
from shiproute.gui.fields import Choice, NumberField
from shiproute.gui.tables import TextTable
from shiproute.gui.widgets import Cautions, action, button, label, row, tooltip
from shiproute.project.wave_source import WaveSource
from shiproute.waves.forecast_skill import HALF_SKILL_LIMITS_DAYS, MAX_INITIAL_ERROR
from shiproute.waves.forecast_summary import series_rows

_LEADS_DAYS = (1, 3, 5, 10)


def edit_waves(editor: Editor, text: str, waves: WaveSource, merges: bool = False) -> None:
    editor.edit(text, replace(editor.project, waves=waves), merges)


class KindChoice(Choice):
    """Forecast or hindcast."""

    def __init__(self, editor: Editor) -> None:
        tip = "A forecast is trusted less the further it looks ahead. A hindcast is the sea as it was, taken as known."
        super().__init__(tip, ("Forecast", "Hindcast"))
        self._editor = editor
        self.setMinimumContentsLength(8)
        self.setAccessibleName("Kind of wave files")
        self.activated.connect(self._choose)
        editor.changed.connect(self._show)
        self._show()

    def _choose(self, index: int) -> None:
        waves = replace(self._editor.project.waves, hindcast=bool(index))
        edit_waves(self._editor, f"take the waves as a {self.itemText(index).lower()}", waves)

    def _show(self) -> None:
        self.setCurrentIndex(int(self._editor.project.waves.hindcast))


class WaveDialog(QDialog):
    """Each change is made at once, and can be undone."""

    def __init__(self, parent: QWidget, editor: Editor, playback: Playback, add_action: QAction) -> None:
        super().__init__(parent)
        self._editor, self._playback = editor, playback
        self._shown: WaveSource | None = None
        self.setWindowTitle("Wave forecast or hindcast")
        self.files = QListWidget()
        self.files.setAccessibleName("Wave files")
        self.files.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.files.setMaximumHeight(5 * self.fontMetrics().lineSpacing() + 8)
        self.remove_action = action(self, "Remove", self._remove, tip="Take the selected files out of the project")
        self.files.itemSelectionChanged.connect(self._show_selection)
        self.holds = TextTable("What the wave files hold", text_columns=2)
        self.advice = label(role="muted", wrap=True)
        self.cautions = Cautions()
        self.kind = KindChoice(editor)
        self.error = NumberField(0, 100 * MAX_INITIAL_ERROR, 1, "%")
        self.error.setToolTip(tooltip("The standard deviation of Hs about a forecast at the moment it is issued."))
        self.half_skill = NumberField(*HALF_SKILL_LIMITS_DAYS, 0.5, "days")
        self.half_skill.setToolTip(tooltip("This far ahead, the forecast and the wave climate count alike."))
        self.error.valueChanged.connect(lambda percent: self._set_skill(initial_error=percent / 100))
        self.half_skill.valueChanged.connect(lambda days: self._set_skill(half_skill_days=days))
        self.meaning = label(role="muted", wrap=True)
        form = QFormLayout()
        for text, field in (
            ("Take them as a", self.kind),
            ("Error of Hs when issued", self.error),
            ("Skill is halved after", self.half_skill),
        ):
            field.setFixedWidth(10 * self.fontMetrics().height())
            form.addRow(text, field)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.button(QDialogButtonBox.StandardButton.Close).setAutoDefault(False)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addLayout(row(label("Files", "heading"), None, button(add_action), button(self.remove_action)))
        for widget in (self.files, self.advice, self.cautions):
            layout.addWidget(widget)
        layout.addWidget(self.holds, 1)
        layout.addWidget(label("How far they are trusted", "heading"))
        layout.addLayout(form)
        layout.addWidget(self.meaning)
        layout.addWidget(buttons)
        self.resize(700, 600)
        editor.changed.connect(self._show_source)
        playback.changed.connect(self._show_content)
        self._show_source()
        self._show_content()

    def _set_skill(self, **figures: float) -> None:
        waves = self._editor.project.waves
        edit_waves(
            self._editor, "change the forecast's skill", replace(waves, skill=replace(waves.skill, **figures)), True
        )

    def _remove(self) -> None:
        waves, rows = self._editor.project.waves, {index.row() for index in self.files.selectedIndexes()}
        kept = tuple(path for number, path in enumerate(waves.files) if number not in rows)
        edit_waves(
            self._editor, "remove wave files", replace(waves, files=kept, hindcast=waves.hindcast and bool(kept))
        )

    def _show_selection(self) -> None:
        self.remove_action.setEnabled(bool(self.files.selectedIndexes()))

    def _show_source(self) -> None:
        waves, before = self._editor.project.waves, self._shown
        if waves is before:
            return
        self._shown = waves
        if before is None or before.files != waves.files:
            self.files.clear()
            self.files.addItems([f"{path.name}     in {path.parent}" for path in waves.files])
            self.files.setCurrentRow(0)
        self._show_selection()
        self.kind.setEnabled(bool(waves.files))
        for field, value in (
            (self.error, 100 * waves.skill.initial_error),
            (self.half_skill, waves.skill.half_skill_days),
        ):
            with QSignalBlocker(field):
                field.setValue(value)
            field.setEnabled(bool(waves.files) and not waves.hindcast)
        self.advice.setText(
            "Several files make one series; where they overlap, the newest run is used. The project names them, and "
            "does not hold them."
            if waves.files
            else "There are none, so the waves are the climate. Add GRIB or NetCDF files, or drop them on the window."
        )
        self.meaning.setText(
            "A hindcast is taken as known: the damage then has no range, though the wave model has its own error."
            if waves.hindcast
            else f"These are assumptions. {waves.skill.weights_sentence(_LEADS_DAYS)}"
        )

    def _show_content(self) -> None:
        field, problem = self._playback.field, self._playback.problem
        rows = [each for series in field.files.series for each in series_rows(series).rows] if field else []
        self.holds.show_rows(("What", "As understood"), rows)
        self.holds.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.ResizeToContents)
        self.holds.horizontalHeader().setStretchLastSection(True)
        self.cautions.tell([*field.notes, *field.files.notes] if field else [problem] if problem else [])
