"""Previewing RAO files and confirming their conventions, before they become a ship's."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from shiproute.base.errors import InputError
from shiproute.formats.rao.choices import Basis
from shiproute.formats.rao.conventions import FIELDS
from shiproute.formats.rao.rao_file import RaoFile
from shiproute.formats.rao.rao_set import combined
from shiproute.formats.rao.statements import ASSUMED
from shiproute.gui.rao_import.convention_form import ConventionForm
from shiproute.gui.rao_import.preview import Preview
from shiproute.gui.rao_import.response_list import ResponseList
from shiproute.gui.theme import Appearance, Theme
from shiproute.gui.widgets import Panel, label, row, tooltip
from shiproute.ship.particulars import Particulars
from shiproute.ship.rao import Quantity, Rao, by_response, merged
from shiproute.ship.rao_checks import rao_warnings

_SIZE = (1280, 660)
_WARNINGS_SHOWN = 40
# These tell one file from the next, so they are never copied to the others.
_OWN_FIELDS = ("speed_kn", "quantity", "name")


def _column(*parts: QWidget | QLayout, margin: int = 0) -> Panel:
    panel = Panel()
    layout = QVBoxLayout(panel)
    layout.setContentsMargins(margin, margin, margin, margin)
    for part in parts:
        layout.addLayout(part) if isinstance(part, QLayout) else layout.addWidget(part)
    return panel


def _scrolled(*widgets: QWidget) -> QScrollArea:
    inside = _column(*widgets)
    layout = inside.layout()
    assert isinstance(layout, QVBoxLayout)
    layout.addStretch()
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setWidget(inside)
    return area


def _most_telling(raos: Sequence[Rao]) -> str:
    """Return the response to draw first: the largest stress or vertical bending, or else heave."""
    for quantity in (Quantity.STRESS, Quantity.VERTICAL_BENDING, Quantity.HEAVE):
        if found := [rao for rao in raos if rao.quantity is quantity]:
            return max(found, key=lambda rao: np.abs(rao.values).max()).name
    return raos[0].name if raos else ""


def _counted(count: int, thing: str) -> str:
    return f"{count} {thing}{'' if count == 1 else 's'}"


class RaoImportDialog(QDialog):
    """On acceptance, `raos` is the merged set of the ticked responses, and `warnings` what was said of it."""

    def __init__(
        self,
        parent: QWidget | None,
        files: Sequence[RaoFile],
        particulars: Particulars,
        speed_kn: float,
        appearance: Appearance,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import RAOs")
        self.files, self.conventions = tuple(files), [file.conventions for file in files]
        self.raos: tuple[Rao, ...] = ()
        self.warnings: tuple[str, ...] = ()
        self._particulars, self._speed_kn = particulars, speed_kn
        self._responses: dict[str, tuple[Rao, ...]] = {}
        # Which file each RAO is from. Names do not tell, as runs in several folders have files of one name.
        self._origins: dict[int, int] = {}
        self._shown_speed_kn = speed_kn

        self.responses = ResponseList(appearance.theme)
        self.responses.ticked.connect(self._refresh)
        self.responses.chosen.connect(self._choose_response)
        panels = QHBoxLayout()
        width = self.fontMetrics().averageCharWidth()
        for panel, characters in (
            (_column(self.responses, margin=10), 47),
            (self._middle(appearance), 0),
            (self._right(appearance.theme), 56),
        ):
            if characters:
                panel.setFixedWidth(min(characters * width, characters * 7))
            panels.addWidget(panel)
        self.summary = label(role="muted")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self.import_button.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addLayout(panels, 1)
        layout.addLayout(row(self.summary, None, buttons))
        self.resize(*_SIZE)
        self._refresh()
        self._choose_response()
        self.responses.list.setFocus()

    def _middle(self, appearance: Appearance) -> Panel:
        self.title = label(role="heading")
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.speed = QComboBox()
        self.speed.setAccessibleName("Speed drawn")
        self.speed.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.speed.currentIndexChanged.connect(self._choose_speed)
        top = row(self.title, label("at", "muted"), self.speed)
        top.setStretch(0, 1)
        self.preview = Preview(appearance)
        self.verdict = label(role="heading")
        self.error = label(role="error", wrap=True)
        self.findings, self.assumptions = label(role="warning", wrap=True), label(role="muted", wrap=True)
        for text in (self.error, self.findings, self.assumptions):
            text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        notes = _scrolled(self.error, self.findings, self.assumptions)
        notes.setFixedHeight(9 * self.fontMetrics().height())
        return _column(top, self.preview, self.verdict, notes, margin=10)

    def _right(self, theme: Theme) -> Panel:
        self.file = QComboBox()
        self.file.setAccessibleName("File")
        self.file.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        for number, file in enumerate(self.files, 1):
            count = f"{number} of {len(self.files)}: " if len(self.files) > 1 else ""
            self.file.addItem(f"{count}{file.source} ({file.format_name})")
        self.file.currentIndexChanged.connect(self._choose_file)
        self.form = ConventionForm(theme)
        self.form.corrected.connect(lambda field, value: self._correct({field: value}))
        self.remarks = label(role="muted", wrap=True)
        self.confirm_button = self._button("Confirm", "The assumed conventions of this file are right.")
        self.confirm_button.clicked.connect(self._confirm)
        self.reset_button = self._button("Reset", "Go back to the conventions that were taken for this file.")
        self.reset_button.clicked.connect(self._reset)
        self.apply_button = self._button(
            "Apply to all",
            "Give every file of this format what you have set here, except speed, response and name.",
        )
        self.apply_button.clicked.connect(self._apply_to_all)
        heading = label("Conventions", "heading", "How the numbers of the file are understood.")
        buttons = row(self.confirm_button, self.reset_button, self.apply_button, None)
        return _column(heading, self.file, _scrolled(self.form, self.remarks), buttons, margin=10)

    @staticmethod
    def _button(text: str, tip: str) -> QPushButton:
        button = QPushButton(text, autoDefault=False)
        button.setToolTip(tooltip(tip))
        return button

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter in a field only ends the typing, so that its effect is seen before the import."""
        is_typing = isinstance(self.focusWidget(), QLineEdit | QAbstractSpinBox)
        if not (is_typing and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)):
            super().keyPressEvent(event)

    def _with_basis(self, basis: Basis) -> dict[str, object]:
        file, taken = self.files[self.file.currentIndex()], self.conventions[self.file.currentIndex()]
        fields = (field for field in file.fields(taken) if field != "name")
        return {field: getattr(taken, field) for field in fields if file.basis(field, taken) is basis}

    def _correct(self, corrections: dict[str, object]) -> None:
        index = self.file.currentIndex()
        self.conventions[index] = self.conventions[index].corrected(**corrections)
        self._refresh()
        self._choose_file()

    def _confirm(self) -> None:
        self._correct(self._with_basis(Basis.ASSUMED))

    def _reset(self) -> None:
        self.conventions[self.file.currentIndex()] = self.files[self.file.currentIndex()].conventions
        self._refresh()

    def _alike(self) -> list[int]:
        name = self.files[self.file.currentIndex()].format_name
        return [index for index, file in enumerate(self.files) if file.format_name == name]

    def _apply_to_all(self) -> None:
        taken = self.conventions[self.file.currentIndex()]
        shared = {f: getattr(taken, f) for f in FIELDS if f in taken.confirmed and f not in _OWN_FIELDS}
        for index in self._alike():
            self.conventions[index] = self.conventions[index].corrected(**shared)
        self._refresh()

    def _refresh(self) -> None:
        """Convert every file anew, and show what comes of it."""
        files = list(zip(self.files, self.conventions, strict=True))
        findings: tuple[str, ...] = ()
        said: tuple[str, ...] = ()
        try:
            converted = [file.raos(taken) for file, taken in files]
            everything = merged((), (rao for raos in converted for rao in raos))
            found = combined(files, self.responses.left_out)
        except InputError as error:
            everything = self.raos = ()
            _tell(self.error, [str(error)])
        else:
            self._origins = {id(rao): index for index, raos in enumerate(converted) for rao in raos}
            self.raos, said = found.raos, found.warnings
            findings = rao_warnings(self.raos, self._particulars, self._speed_kn)
            _tell(self.error, [])
        self.warnings = (*findings, *said)
        _tell(self.findings, [text for text in self.warnings if ASSUMED not in text], "\n\n")
        _tell(self.assumptions, [f"• {text}" for text in self.warnings if ASSUMED in text])
        self.verdict.setText(
            "These conventions do not fit"
            if self.error.text()
            else _counted(len(self.warnings), "warning")
            if self.warnings
            else "Nothing looks wrong"
        )
        self._responses = by_response(everything)
        current = self.responses.current
        if current not in self._responses:
            current = _most_telling((self._own_raos() if current else None) or everything)
        self.responses.show_names(list(self._responses), current)
        speeds = {round(rao.speed_kn, 2) for rao in self.raos}
        ticked = len(by_response(self.raos))
        self.summary.setText(
            f"{ticked} of {_counted(len(self._responses), 'response')} at {_counted(len(speeds), 'speed')}, "
            f"from {_counted(len(self.files), 'file')}"
        )
        self.import_button.setEnabled(bool(self.raos))
        self._show_file()
        self._draw()

    def _show_file(self) -> None:
        file, taken = self.files[self.file.currentIndex()], self.conventions[self.file.currentIndex()]
        self.form.show_file(file, taken)
        if not self.error.text():
            _tell(self.remarks, file.statements(taken)[len(set(file.fields(taken)) - {"name"}) :])
        self.confirm_button.setEnabled(bool(self._with_basis(Basis.ASSUMED)))
        self.reset_button.setEnabled(taken != file.conventions)
        self.apply_button.setVisible(len(self._alike()) > 1)
        self.apply_button.setEnabled(bool(taken.confirmed - set(_OWN_FIELDS)))

    def _draw(self) -> Rao | None:
        group = self._responses.get(self.responses.current, ())
        rao = min(group, key=lambda each: abs(each.speed_kn - self._shown_speed_kn), default=None)
        with QSignalBlocker(self.speed):
            self.speed.clear()
            for each in group:
                self.speed.addItem(f"{each.speed_kn:.1f} kn", each.speed_kn)
            self.speed.setCurrentIndex(group.index(rao) if rao else -1)
        self.title.setText(rao.name if rao else "")
        self.preview.show_rao(rao)
        return rao

    def _choose_speed(self) -> None:
        self._shown_speed_kn = self.speed.currentData()
        self._choose_response()

    def _choose_response(self) -> None:
        """Draw it, beside the conventions of the file that it comes from."""
        if rao := self._draw():
            with QSignalBlocker(self.file):
                self.file.setCurrentIndex(self._origins[id(rao)])
            self._show_file()

    def _own_raos(self) -> list[Rao]:
        """Return those of the chosen file that no later file replaces."""
        everything = (rao for group in self._responses.values() for rao in group)
        return [rao for rao in everything if self._origins[id(rao)] == self.file.currentIndex()]

    def _choose_file(self) -> None:
        """Show its conventions, beside one of its own curves."""
        if own := self._own_raos():
            name = self.responses.current
            name = name if any(rao.name == name for rao in own) else _most_telling(own)
            speeds = [rao.speed_kn for rao in own if rao.name == name]
            self._shown_speed_kn = min(speeds, key=lambda speed: abs(speed - self._shown_speed_kn))
            self.responses.show_names(list(self._responses), name)
        self._show_file()
        self._draw()


def _tell(target: QLabel, lines: Sequence[str], between: str = "\n") -> None:
    more = [f"And {len(lines) - _WARNINGS_SHOWN} more."] * (len(lines) > _WARNINGS_SHOWN)
    target.setText(between.join([*lines[:_WARNINGS_SHOWN], *more]))
    target.setVisible(bool(lines))
