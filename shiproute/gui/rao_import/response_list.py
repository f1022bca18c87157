"""The responses of an import: a tick says to import one, and the current one is drawn."""

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from shiproute.gui.theme import Theme
from shiproute.gui.widgets import action, button, label, row, tooltip

_LONG_LIST = 12


class ResponseList(QWidget):
    ticked = Signal()
    chosen = Signal()

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self.left_out: set[str] = set()
        self.filter = QLineEdit(placeholderText="Filter, such as bending", clearButtonEnabled=True)
        self.filter.setProperty("role", "field")
        self.filter.setAccessibleName("Filter the responses")
        self.filter.textChanged.connect(self._apply_filter)
        self.list = QListWidget()
        self.list.setSpacing(2)
        self.list.setStyleSheet(
            f"QListView {{ border: 1px solid {theme.border}; }}"
            f"QListView::indicator:unchecked {{ border: 1px solid {theme.muted}; border-radius: 2px; }}"
        )
        self.list.setAccessibleName("Responses to import")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.list.itemChanged.connect(self._read_ticks)
        self.list.currentRowChanged.connect(self.chosen)
        self.all_button = button(action(self, "All", lambda: self._tick_shown(True), tip="Tick those listed"))
        self.none_button = button(action(self, "None", lambda: self._tick_shown(False), tip="Untick those listed"))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(row(label("Responses", "heading"), None, self.all_button, self.none_button))
        layout.addWidget(self.filter)
        layout.addWidget(self.list)

    @property
    def items(self) -> list[QListWidgetItem]:
        return [self.list.item(index) for index in range(self.list.count())]

    @property
    def current(self) -> str:
        return self.list.currentItem().text() if self.list.currentRow() >= 0 else ""

    def show_names(self, names: Sequence[str], current: str) -> None:
        """List the names, with their ticks as they were."""
        with QSignalBlocker(self.list):
            if list(names) != [item.text() for item in self.items]:
                self.list.clear()
                for name in names:
                    item = QListWidgetItem(name, self.list)
                    item.setToolTip(tooltip(name))
                    item.setCheckState(Qt.CheckState.Unchecked if name in self.left_out else Qt.CheckState.Checked)
            self.list.setCurrentRow(names.index(current) if current in names else -1)
        self.filter.setVisible(len(names) > _LONG_LIST or bool(self.filter.text()))
        self._apply_filter()

    def _apply_filter(self) -> None:
        words = self.filter.text().casefold().split()
        for item in self.items:
            item.setHidden(not all(word in item.text().casefold() for word in words))

    def _tick_shown(self, is_ticked: bool) -> None:
        with QSignalBlocker(self.list):
            for item in self.items:
                if not item.isHidden():
                    item.setCheckState(Qt.CheckState.Checked if is_ticked else Qt.CheckState.Unchecked)
        self._read_ticks()

    def _read_ticks(self) -> None:
        self.left_out = {item.text() for item in self.items if item.checkState() == Qt.CheckState.Unchecked}
        self.ticked.emit()
