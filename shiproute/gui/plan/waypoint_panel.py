"""The waypoint table with its buttons."""

from typing import Any

import numpy as np
from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QColor, QKeySequence
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QComboBox,
    QHeaderView,
    QStyledItemDelegate,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from shiproute.base.errors import InputError
from shiproute.formats.routes import route_from_text
from shiproute.geo.route_edits import with_position_inserted, with_waypoints_inserted, without_waypoints
from shiproute.geo.sailings import Legs
from shiproute.gui.assessor import Assessor
from shiproute.gui.editor import Editor
from shiproute.gui.plan.waypoint_model import GEOMETRY_LETTERS, Column, Index, WaypointModel
from shiproute.gui.tables import clipboard_table
from shiproute.gui.theme import Appearance
from shiproute.gui.widgets import Panel, action, button, label, row

_WIDEST = {
    Column.LATITUDE: "88°88.8'N",
    Column.LONGITUDE: "888°88.8'W",
    Column.GEOMETRY: "Leg",
    Column.SPEED: "88.8",
    Column.LENGTH: "8888",
}
_EDITOR_WIDTH_TEXT = "88°88.888'N 888°88.888'W"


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

    def updateEditorGeometry(self, editor: QWidget, option: Any, index: Index) -> None:
        wide = index.column() <= Column.LONGITUDE
        width = editor.fontMetrics().horizontalAdvance(_EDITOR_WIDTH_TEXT if wide else "88888888")
        box, parent = option.rect, editor.parentWidget()
        assert parent
        editor.setGeometry(max(0, min(box.left(), parent.width() - width)), box.top(), width, box.height())


class WaypointPanel(Panel):
    def __init__(self, editor: Editor, assessor: Assessor, appearance: Appearance) -> None:
        super().__init__()
        self._editor, self._assessor, self._appearance = editor, assessor, appearance
        self.model = WaypointModel(editor)
        self.table = self._make_table()
        self.message = label(role="error", wrap=True)
        self.message.hide()
        key = QKeySequence.StandardKey
        self.insert_action = action(
            self, "Insert waypoint", self._insert, "Ins", "Halve the leg after this waypoint", "Insert"
        )
        self.delete_action = action(self, "Delete waypoints", self._delete, key.Delete, short_text="Delete")
        self.copy_action = action(self, "Copy waypoints", self._copy, key.Copy)
        self.paste_action = action(self, "Paste waypoints", self._paste, key.Paste)
        self.waypoint_actions = [self.insert_action, self.delete_action, self.copy_action, self.paste_action]
        for each in self.waypoint_actions:
            each.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.table.addActions(self.waypoint_actions)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(10, 4, 8, 8)
        layout.addLayout(
            row(label("Waypoints", "heading"), None, button(self.insert_action), button(self.delete_action))
        )
        layout.addWidget(self.table)
        layout.addWidget(self.message)
        self.model.refused.connect(self._say)
        self.table.selectionModel().currentRowChanged.connect(self._select_on_chart)
        self.table.selectionModel().selectionChanged.connect(self._enable_actions)
        for signal in (editor.waypoint_selected, editor.changed):
            signal.connect(self._follow_selection)
        for signal in (assessor.changed, appearance.changed):
            signal.connect(self._mark_land)
        self._enable_actions()

    def _make_table(self) -> QTableView:
        table, metrics = QTableView(), self.fontMetrics()
        table.setModel(self.model)
        table.setItemDelegate(_CellEditors(table))
        table.setAccessibleName("Waypoints")
        table.setWordWrap(False)
        table.setCornerButtonEnabled(False)
        table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        triggers = QAbstractItemView.EditTrigger
        table.setEditTriggers(triggers.DoubleClicked | triggers.EditKeyPressed | triggers.AnyKeyPressed)
        table.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        table.verticalHeader().setDefaultSectionSize(metrics.height() + 9)
        header = table.horizontalHeader()
        header.setHighlightSections(False)
        table.verticalHeader().setHighlightSections(False)
        header.setMinimumSectionSize(24)
        header.setSectionResizeMode(Column.NAME, QHeaderView.ResizeMode.Stretch)
        for column, text in _WIDEST.items():
            header.resizeSection(column, metrics.horizontalAdvance(text) + 10)
        fixed_px = sum(map(header.sectionSize, _WIDEST))
        table.setMinimumWidth(fixed_px + metrics.horizontalAdvance("888 Bishop Rock") + 8)
        return table

    def _rows(self) -> list[int]:
        rows = {index.row() for index in self.table.selectionModel().selectedIndexes()}
        return sorted(row for row in rows if row < len(self._editor.route.waypoints))

    def _say(self, text: str) -> None:
        self.message.setText(text)
        self.message.setVisible(bool(text))

    def _select_on_chart(self, current: QModelIndex) -> None:
        on_waypoint = 0 <= current.row() < len(self._editor.route.waypoints)
        self._editor.select_waypoint(current.row() if on_waypoint else None)

    def _follow_selection(self) -> None:
        selected, current = self._editor.selected_waypoint, self.table.currentIndex()
        if selected is not None and selected != current.row():
            self.table.setCurrentIndex(self.model.index(selected, max(0, current.column())))
        elif selected is None and self._rows() and not self.table.hasFocus():
            self.table.selectionModel().clear()
        self._enable_actions()

    def _enable_actions(self) -> None:
        selected = self.table.selectionModel().hasSelection() and self._editor.selected_waypoint is not None
        self.delete_action.setEnabled(selected or bool(self._rows()))
        self.insert_action.setEnabled(selected and len(self._editor.route.waypoints) > 1)

    def _mark_land(self) -> None:
        result = self._assessor.result
        legs = frozenset(crossing.leg for crossing in result.land_crossings) if result else frozenset()
        self.model.mark_land(legs, QColor(self._appearance.theme.danger))

    def _insert(self) -> None:
        route = self._editor.route
        leg = min(self._editor.selected_waypoint or 0, len(route.waypoints) - 2)
        lat, lon, _ = Legs(route.waypoints).at(np.array([leg]), np.array([0.5]))
        self._editor.edit_route("insert waypoint", with_position_inserted(route, leg + 1, lat[0], lon[0]))
        self._editor.select_waypoint(leg + 1)

    def _delete(self) -> None:
        rows = set(self._rows())
        self.table.selectionModel().clear()
        self._editor.edit_route("delete waypoints", without_waypoints(self._editor.route, rows))

    def _copy(self) -> None:
        """Copy the selected rows, or all, as a table that a spreadsheet and `_paste` both read."""
        numbers = self._rows() or range(len(self._editor.route.waypoints))
        rows = [[self.model.text(number, column, decimals=4) for column in range(Column.LENGTH)] for number in numbers]
        QApplication.clipboard().setText(
            clipboard_table([["Name", "Latitude", "Longitude", "Leg type", "Speed (kn)"], *rows])
        )

    def _paste(self) -> None:
        """Put the clipboard's positions in after the selected waypoint, or at the end."""
        route, selected = self._editor.route, self._editor.selected_waypoint
        try:
            found = route_from_text(QApplication.clipboard().text())
            pasted = found.routes[0].with_speeds_on_legs().waypoints
            index = len(route.waypoints) if selected is None else selected + 1
            self._editor.edit_route("paste waypoints", with_waypoints_inserted(route, index, pasted))
            self._say(" ".join(found.warnings))
        except InputError as error:
            self._say(str(error))
