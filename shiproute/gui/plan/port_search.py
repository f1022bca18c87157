"""Finding ports by name, and asking for a route between two."""

from PySide6.QtCore import QEvent, QModelIndex, QStringListModel, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QCompleter,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QGridLayout,
    QLineEdit,
    QWidget,
)

from shiproute.base.errors import InputError
from shiproute.geo.passages import PASSAGES
from shiproute.geo.places import find_place
from shiproute.geo.ports import Port, search_ports
from shiproute.geo.route import Waypoint
from shiproute.gui.widgets import label, sentence


class PortField(QLineEdit):
    """Suggests ports as their name is typed. A position may be typed too."""

    picked = Signal()

    def __init__(self, placeholder: str) -> None:
        super().__init__()
        self.setProperty("role", "field")
        self.setPlaceholderText(placeholder)
        self.setAccessibleName(placeholder)
        self.setMaxLength(100)
        self._matches: list[Port] = []
        self._picked: Port | None = None
        self._labels = QStringListModel(self)
        completer = QCompleter(self._labels, self)
        completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        completer.setMaxVisibleItems(12)
        completer.highlighted[QModelIndex].connect(self._remember)  # type: ignore[index]
        completer.activated[QModelIndex].connect(self._pick)  # type: ignore[index]
        self.setCompleter(completer)
        self.textEdited.connect(self._suggest)

    def place(self) -> Port | Waypoint:
        """Return the suggestion that was taken, or else what the text means."""
        if self._picked and self._picked.label == self.text():
            return self._picked
        if not self.text().strip():
            raise InputError("Type a port's name or a position.")
        return find_place(self.text())

    def event(self, event: QEvent) -> bool:
        leaving = isinstance(event, QKeyEvent) and event.key() in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
        if leaving and (completer := self.completer()) and (suggestions := completer.popup()):
            suggestions.hide()  # Or Tab would close them and lead nowhere.
        return super().event(event)

    def _suggest(self, text: str) -> None:
        self._matches, self._picked = search_ports(text) if text.strip() else [], None
        self._labels.setStringList([port.label for port in self._matches])

    def _remember(self, index: QModelIndex) -> None:
        self._picked = self._matches[index.row()] if 0 <= index.row() < len(self._matches) else None

    def _pick(self, index: QModelIndex) -> None:
        self._remember(index)
        if self._picked:
            self.setText(self._picked.label)
            self.picked.emit()


class PortToPortDialog(QDialog):
    """On acceptance, `ends` and `avoid` say what route to lay."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("From port to port")
        self.origin, self.destination = PortField("Port or position"), PortField("Port or position")
        self.passages = {key: QCheckBox(name) for key, name in PASSAGES.items()}
        self.ends: list[Port | Waypoint] = []
        self.message = label(role="error", wrap=True)
        self.message.hide()
        grid = QGridLayout()
        for index, box in enumerate(self.passages.values()):
            grid.addWidget(box, *divmod(index, 2))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.lay_button = buttons.addButton("Lay the route", QDialogButtonBox.ButtonRole.AcceptRole)
        self.lay_button.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        form.addRow(label("A first draft along the sea lanes. It knows no depths, ice or traffic schemes.", "muted"))
        form.addRow("From", self.origin)
        form.addRow("To", self.destination)
        form.addRow("Avoid", grid)
        form.addRow(self.message)
        form.addRow(buttons)

    @property
    def avoid(self) -> list[str]:
        return [key for key, box in self.passages.items() if box.isChecked()]

    def accept(self) -> None:
        self.ends = []
        for field in (self.origin, self.destination):
            try:
                self.ends.append(field.place())
            except InputError as error:
                self.message.setText(sentence(error) if field.text().strip() else "")
                self.message.setVisible(bool(self.message.text()))
                field.setFocus()
                return
        super().accept()
