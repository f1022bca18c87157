"""Questions and messages that need an answer before work goes on."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QListWidget,
    QMessageBox,
    QVBoxLayout,
    QWidget,
)

from shiproute.base.errors import InputError
from shiproute.gui.widgets import label, sentence

Answer = QMessageBox.StandardButton
TABLE_KINDS = {"CSV": ".csv", "Excel workbook": ".xlsx"}


def _ask(parent: QWidget | None, icon: QMessageBox.Icon, text: str, more: str, buttons: Answer) -> Answer:
    box = QMessageBox(icon, "shiproute", "", buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    if Answer.No & buttons:
        box.setDefaultButton(Answer.No)
    box.setText(f"{text}\n\n{more}")
    answer = Answer(box.exec())
    box.deleteLater()
    return answer


def tell_error(parent: QWidget | None, what_failed: str, why: str) -> None:
    _ask(parent, QMessageBox.Icon.Warning, what_failed, sentence(why), Answer.Ok)


def tell(parent: QWidget, title: str, text: str, offer: str = "") -> bool:
    """Show the text, and return whether the button that says `offer` was pressed."""
    box = QMessageBox(QMessageBox.Icon.NoIcon, "shiproute", "", Answer.Ok, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"{title}\n\n{text}")
    offered = box.addButton(offer, QMessageBox.ButtonRole.ActionRole) if offer else None
    box.exec()
    box.deleteLater()
    return offered is not None and box.clickedButton() is offered


def ask_to_save(parent: QWidget, name: str) -> Answer:
    """Return Save, Discard or Cancel."""
    buttons = Answer.Save | Answer.Discard | Answer.Cancel
    question = f'Save the changes to "{name}"?'
    return _ask(parent, QMessageBox.Icon.Question, question, "They are lost if you do not.", buttons)


def ask_yes_or_no(parent: QWidget, question: str, more: str) -> Answer:
    """Return Yes, No or Cancel."""
    return _ask(parent, QMessageBox.Icon.Question, question, more, Answer.Yes | Answer.No | Answer.Cancel)


def choose_to_open(parent: QWidget, title: str, folder: Path, kinds: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, str(folder), f"{kinds};;All files (*)")
    return Path(name) if name else None


def choose_several_to_open(parent: QWidget, title: str, folder: Path, kinds: str) -> list[Path]:
    names, _ = QFileDialog.getOpenFileNames(parent, title, str(folder), f"{kinds};;All files (*)")
    return [Path(name) for name in names]


def file_name(name: str) -> str:
    """Return a name that any system takes for a file."""
    return re.sub(r'[\s<>:"/\\|?*\x00-\x1f]+', " ", name)[:80].strip(" .") or "shiproute"


def save_file(parent: QWidget, name: str, kinds: dict[str, str], write: Callable[[Path], object]) -> None:
    """Ask where, write, and say so if that fails."""
    if chosen := choose_to_save(parent, f"Save {name}", Path.home() / name, kinds):
        try:
            write(chosen[0])
        except InputError as error:
            tell_error(parent, f"The {name} was not saved.", str(error))


def choose_to_save(parent: QWidget, title: str, suggestion: Path, kinds: dict[str, str]) -> tuple[Path, str] | None:
    """Return the file and its kind. `kinds` gives each kind's suffix, which is added if none is typed."""
    filters = {f"{kind} (*{suffix})": kind for kind, suffix in kinds.items()}
    name, chosen = QFileDialog.getSaveFileName(parent, title, str(suggestion), ";;".join(filters))
    if not name:
        return None
    path, kind = Path(name), filters.get(chosen, next(iter(kinds)))
    if path.suffix.lower() not in kinds.values():
        path = path.with_name(path.name + kinds[kind])
        # The system's dialog asked about the name as typed, not about this one.
        question, buttons = f'Replace "{path.name}"?', Answer.Yes | Answer.No
        if path.exists() and _ask(parent, QMessageBox.Icon.Question, question, "It exists.", buttons) != Answer.Yes:
            return None
    return path, kind


def ok_and_cancel(dialog: QDialog) -> QDialogButtonBox:
    """Return the two buttons, which accept and reject the dialog."""
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons


def choose_several(parent: QWidget, question: str, choices: Sequence[str]) -> list[int]:
    """Return the indexes chosen; none if the dialog is cancelled."""
    dialog = QDialog(parent)
    dialog.setWindowTitle("shiproute")
    listing = QListWidget()
    listing.addItems(choices)
    listing.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
    listing.setCurrentRow(0)
    listing.itemDoubleClicked.connect(dialog.accept)
    buttons = ok_and_cancel(dialog)
    layout = QVBoxLayout(dialog)
    for widget in (label(question, wrap=True), listing, buttons):
        layout.addWidget(widget)
    dialog.resize(560, 380)
    chosen = sorted(index.row() for index in listing.selectedIndexes()) if dialog.exec() else []
    dialog.deleteLater()
    return chosen
