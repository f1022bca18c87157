"""The waypoint table with its buttons."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QKeySequence
from PySide6.QtWidgets import (
    QApplication,
    QVBoxLayout,
)

from shiproute.base.errors import InputError
from shiproute.formats.routes import route_from_text
from shiproute.geo.route_edits import with_position_inserted, with_waypoint, with_waypoints_inserted, without_waypoints
from shiproute.geo.sailings import Legs
from shiproute.gui.assessor import Assessor
from shiproute.gui.editor import Editor
from shiproute.gui.plan.waypoint_model import Column, WaypointModel
from shiproute.gui.plan.waypoint_table import WaypointTable
from shiproute.gui.tables import clipboard_table
from shiproute.gui.theme import Appearance
from shiproute.gui.widgets import Panel, action, button, label, row


class WaypointPanel(Panel):
    def __init__(self, editor: Editor, assessor: Assessor, appearance: Appearance) -> None:
        super().__init__()
        self._editor, self._assessor, self._appearance = editor, assessor, appearance
        self.model = WaypointModel(editor)
        self.table = WaypointTable(self.model)
        self._voyage_index = editor.project.selected
        self.table.delete_pressed.connect(self._delete)
        self.message = label(role="error", wrap=True)
        self.message.hide()
        key = QKeySequence.StandardKey
        self.insert_action = action(
            self, "Insert waypoint", self._insert, "Ins", "Halve the leg after this waypoint", "Insert"
        )
        self.delete_action = action(self, "Delete waypoints", self._delete, short_text="Delete")
        self.copy_action = action(self, "Copy waypoints", self._copy, key.Copy)
        self.paste_action = action(self, "Paste waypoints", self._paste, key.Paste)
        self.pin_action = action(
            self, "Pin waypoint", self._pin, tip="Optimise keeps a pinned waypoint", short_text="Pin"
        )
        self.pin_action.setCheckable(True)
        self.stay_action = action(
            self,
            "Stay at waypoint",
            self._ask_for_stay,
            tip="Type the hours that the ship lies here",
            short_text="Stay",
        )
        buttons = self.pin_action, self.stay_action, self.insert_action, self.delete_action
        self.waypoint_actions = [*buttons, self.copy_action, self.paste_action]
        for each in self.waypoint_actions:
            each.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.table.addActions(self.waypoint_actions)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(10, 4, 8, 8)
        layout.addLayout(row(label("Waypoints", "heading"), None, *map(button, buttons)))
        layout.addWidget(self.table)
        layout.addWidget(self.message)
        self.model.refused.connect(self._say)
        self.table.selectionModel().currentChanged.connect(self._select_on_chart)
        self.table.selectionModel().selectionChanged.connect(self._enable_actions)
        editor.waypoint_selected.connect(self._follow_chart)
        editor.changed.connect(self._follow_project)
        for signal in (assessor.changed, appearance.changed):
            signal.connect(self._mark_land)
        self._follow_project()

    def _rows(self) -> list[int]:
        rows = {index.row() for index in self.table.selectionModel().selectedIndexes()}
        return sorted(row for row in rows if row < len(self._editor.route.waypoints))

    def _say(self, text: str) -> None:
        self.message.setText(text)
        self.message.setVisible(bool(text))

    def _select_on_chart(self) -> None:
        row = self.table.currentIndex().row()
        self._editor.select_waypoint(row if 0 <= row < len(self._editor.route.waypoints) else None)

    def _follow_chart(self) -> None:
        selected, current = self._editor.selected_waypoint, self.table.currentIndex()
        if selected is not None and selected != current.row():
            self.table.setCurrentIndex(self.model.index(selected, max(0, current.column())))
        elif selected is None and 0 <= current.row() < len(self._editor.route.waypoints):
            self.table.selectionModel().clear()
        self._enable_actions()

    def _follow_project(self) -> None:
        self._say("")
        self.table.show_stays(any(point.stay_h for point in self._editor.route.waypoints[1:-1]))
        if self._voyage_index != self._editor.project.selected:
            self._voyage_index = self._editor.project.selected
            self.table.selectionModel().clear()
        self._enable_actions()

    def _enable_actions(self) -> None:
        selected = self.table.selectionModel().hasSelection() and self._editor.selected_waypoint is not None
        self.delete_action.setEnabled(selected or bool(self._rows()))
        self.insert_action.setEnabled(selected and len(self._editor.route.waypoints) > 1)
        index, points = self._editor.selected_waypoint or 0, self._editor.route.waypoints
        on_the_way = selected and 0 < index < len(points) - 1
        self.pin_action.setEnabled(on_the_way)
        self.pin_action.setChecked(on_the_way and points[index].pinned)
        self.stay_action.setEnabled(on_the_way)

    def _pin(self) -> None:
        route, index = self._editor.route, self._editor.selected_waypoint or 0
        toggled = replace(route.waypoints[index], pinned=not route.waypoints[index].pinned)
        self._editor.edit_route("pin waypoint", with_waypoint(route, index, toggled))

    def _ask_for_stay(self) -> None:
        self.table.show_stays(True)
        self.table.setFocus()
        self.table.setCurrentIndex(cell := self.model.index(self._editor.selected_waypoint or 0, Column.STAY))
        self.table.edit(cell)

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
        """Put one value into the current cell, and rows after the selected waypoint, or at the end."""
        text, cell = QApplication.clipboard().text(), self.table.currentIndex()
        one_value = not {"\t", "\n"} & set(text.strip())
        if one_value and self.table.takes_typing(cell) and cell.column() != Column.NAME:
            self.model.setData(cell, text)
            return
        route, selected = self._editor.route, self._editor.selected_waypoint
        try:
            found = route_from_text(text)
            pasted = found.routes[0].with_speeds_on_legs().waypoints
            index = len(route.waypoints) if selected is None else selected + 1
            self._editor.edit_route("paste waypoints", with_waypoints_inserted(route, index, pasted))
            self._say(" ".join(found.warnings))
        except InputError as error:
            self._say(str(error))
