"""The waypoint table under the keyboard: where Tab and Enter lead, and what Delete deletes."""

from typing import Any

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QComboBox, QHeaderView, QStyledItemDelegate, QTableView, QWidget

from shiproute.gui.plan.waypoint_model import GEOMETRY_LETTERS, Column, Index, WaypointModel

Hint = QAbstractItemDelegate.EndEditHint

_WIDEST = {
    Column.LATITUDE: "88°88.8'N",
    Column.LONGITUDE: "888°88.8'W",
    Column.GEOMETRY: "Leg",
    Column.SPEED: "88.8",
    Column.LENGTH: "8888",
    Column.STAY: "88.8 h",
}
_EDITOR_WIDTH_TEXT = "88°88.888'N 888°88.888'W"
_BY_TAB = (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason)
_TABBED_COLUMNS = Column.LONGITUDE + 1


class _CellEditors(QStyledItemDelegate):
    """A choice for the leg's geometry, and editors wide enough for what is typed into these narrow cells."""

    def createEditor(self, parent: QWidget, option: Any, index: Index) -> QWidget:
        if index.column() != Column.GEOMETRY:
            editor = super().createEditor(parent, option, index)
            editor.setAutoFillBackground(True)
            return editor
        choice = QComboBox(parent)
        choice.addItems(list(GEOMETRY_LETTERS.values()))
        for signal in (self.commitData, self.closeEditor):
            choice.activated.connect(lambda _, signal=signal: signal.emit(choice))
        return choice

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        # Only once: Qt asks again whenever the table changes, as when a result arrives, and would wipe the typing.
        if not editor.property("filled"):
            editor.setProperty("filled", True)
            super().setEditorData(editor, index)

    def updateEditorGeometry(self, editor: QWidget, option: Any, index: Index) -> None:
        wide = index.column() <= Column.LONGITUDE
        width = editor.fontMetrics().horizontalAdvance(_EDITOR_WIDTH_TEXT if wide else "88888888")
        box, parent = option.rect, editor.parentWidget()
        assert parent
        editor.setGeometry(max(0, min(box.left(), parent.width() - width)), box.top(), width, box.height())


class WaypointTable(QTableView):
    """Tab runs through name, latitude and longitude, row after row. Enter leads on in the row of a new waypoint.

    Tab leaves the table at either end, after Esc, and if it has only just led here.
    """

    delete_pressed = Signal()

    def __init__(self, model: WaypointModel) -> None:
        super().__init__()
        self._model, self._typed_in_last_row = model, False
        self.setModel(model)
        self.setItemDelegate(_CellEditors(self))
        self.setAccessibleName("Waypoints")
        self.setWordWrap(False)
        self.setCornerButtonEnabled(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        triggers, metrics, header = QTableView.EditTrigger, self.fontMetrics(), self.horizontalHeader()
        self.setEditTriggers(triggers.DoubleClicked | triggers.EditKeyPressed | triggers.AnyKeyPressed)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(metrics.height() + 9)
        self.verticalHeader().setHighlightSections(False)
        header.setHighlightSections(False)
        header.setMinimumSectionSize(24)
        header.setSectionResizeMode(Column.NAME, QHeaderView.ResizeMode.Stretch)
        for column, text in _WIDEST.items():
            header.resizeSection(column, metrics.horizontalAdvance(text) + 10)
        self.show_stays(False)

    def show_stays(self, shown: bool) -> None:
        """Few voyages have a stay, and the column takes room from the names."""
        self.setColumnHidden(Column.STAY, not shown)
        figures_px = sum(map(self.horizontalHeader().sectionSize, _WIDEST))
        self.setMinimumWidth(figures_px + self.fontMetrics().horizontalAdvance("888 Bishop Rock") + 22)

    def takes_typing(self, cell: QModelIndex) -> bool:
        editable = cell.isValid() and self._model.flags(cell) & Qt.ItemFlag.ItemIsEditable
        return bool(editable) and cell.column() != Column.GEOMETRY

    def moveCursor(self, action: QTableView.CursorAction, modifiers: Qt.KeyboardModifier) -> QModelIndex:
        step = {QTableView.CursorAction.MoveNext: 1, QTableView.CursorAction.MovePrevious: -1}.get(action)
        current = self.currentIndex()
        if step is None or not current.isValid():
            return super().moveCursor(action, modifiers)
        place = current.row() * _TABBED_COLUMNS + min(current.column(), Column.LONGITUDE + (step < 0)) + step
        place = min(max(place, 0), self._model.rowCount() * _TABBED_COLUMNS - 1)  # It never wraps round to row 1.
        return self._model.index(*divmod(place, _TABBED_COLUMNS))

    def focusInEvent(self, event: QFocusEvent) -> None:
        self.setTabKeyNavigation(event.reason() not in _BY_TAB)
        super().focusInEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setTabKeyNavigation(True)
        super().mousePressEvent(event)

    def commitData(self, editor: QWidget) -> None:
        self._typed_in_last_row = self.currentIndex().row() == self._model.rowCount() - 1
        super().commitData(editor)

    def closeEditor(self, editor: QWidget, hint: Hint) -> None:
        last, column = self._model.rowCount() - 1, self.currentIndex().column()
        added = self._typed_in_last_row and self.currentIndex().row() < last
        leads_on = hint in (Hint.SubmitModelCache, Hint.EditNextItem) and self._typed_in_last_row
        self._typed_in_last_row = False
        if self._model.has_refused:  # What is typed next must not land in another cell.
            super().closeEditor(editor, Hint.NoHint)
        elif leads_on:
            super().closeEditor(editor, Hint.NoHint)
            first = Column.NAME if hint == Hint.EditNextItem else Column.LATITUDE
            self.setCurrentIndex(self._model.index(last, first if added else min(column + 1, Column.LONGITUDE)))
        else:
            super().closeEditor(editor, hint)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        cells = self.selectionModel().selectedIndexes()
        if event.key() != Qt.Key.Key_Shift:
            self.setTabKeyNavigation(event.key() != Qt.Key.Key_Escape)
        if event.key() not in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            super().keyPressEvent(event)
        elif all(cell.column() in (Column.SPEED, Column.STAY) for cell in cells):
            for cell in filter(self.takes_typing, cells):
                self._model.setData(cell, "")
        else:
            self.delete_pressed.emit()
