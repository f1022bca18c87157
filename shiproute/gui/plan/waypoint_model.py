"""The selected route as a table that a navigator can type into. Its last row is for a new waypoint."""

from dataclasses import replace
from enum import IntEnum
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from shiproute.base.errors import InputError
from shiproute.formats.numbers import parse_number
from shiproute.geo.notation import (
    format_latitude,
    format_longitude,
    parse_latitude,
    parse_longitude,
    parse_position,
)
from shiproute.geo.route import LegGeometry, Waypoint
from shiproute.geo.route_edits import with_position_inserted, with_waypoint
from shiproute.geo.sailings import Legs
from shiproute.gui.editor import Editor
from shiproute.gui.widgets import tooltip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
GEOMETRY_LETTERS = {LegGeometry.GREAT_CIRCLE: "GC", LegGeometry.RHUMB_LINE: "RL"}
PIN_MARK = " ●"
_DRAG_REFRESH_MS = 120
_NO_PARENT = QModelIndex()
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_ROLES = {Role.DisplayRole, Role.EditRole, Role.ForegroundRole, Role.TextAlignmentRole, Role.ToolTipRole}


class Column(IntEnum):
    NAME, LATITUDE, LONGITUDE, GEOMETRY, SPEED, LENGTH, STAY = range(7)


_HEADERS = (
    ("Name", "The waypoint's name, if it needs one."),
    ("Latitude", "Such as 49 42.0 N, 4942.0N or 49.7. A whole position may be typed here too."),
    ("Longitude", "Such as 6 30.0 W, 00630.0W or -6.5."),
    ("Leg", "The leg that arrives at the waypoint: GC is a great circle, RL a rhumb line."),
    ("kn", "The speed on that leg, in knots. Grey is the voyage's speed; clear the cell to go back to it."),
    ("NM", "The length of that leg, in nautical miles."),
    ("Stay", "The hours that the ship lies at the waypoint. They take time, and do no damage."),
)


class WaypointModel(QAbstractTableModel):
    refused = Signal(str)

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor)
        self._editor = editor
        self._points = editor.route.waypoints
        self._legs = Legs(self._points)
        self._voyage_index = editor.project.selected
        self._new_waypoint: dict[str, Any] = {}
        self._refused_text: dict[tuple[int, int], str] = {}
        self._land_legs: tuple[frozenset[int], QColor] = (frozenset(), QColor())
        self._drag_timer = QTimer(self, singleShot=True, interval=_DRAG_REFRESH_MS)
        self._drag_timer.timeout.connect(self._follow_route)
        editor.changed.connect(self._follow_project)

    def mark_land(self, legs: frozenset[int], ink: QColor) -> None:
        if (legs, ink) != self._land_legs:
            self._land_legs = legs, ink
            self._announce_all()

    @property
    def has_refused(self) -> bool:
        """Whether the last thing typed was refused."""
        return bool(self._refused_text)

    def rowCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self._points) + 1

    def columnCount(self, parent: Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(Column)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role == Role.DisplayRole and orientation == Qt.Orientation.Vertical:
            return f"{section + 1}{PIN_MARK * self._points[section].pinned}" if section < len(self._points) else "+"
        if role == Role.ToolTipRole and orientation == Qt.Orientation.Vertical and section < len(self._points):
            return tooltip("Pinned: Optimise keeps this waypoint.") if self._points[section].pinned else None
        if role == Role.DisplayRole:
            return _HEADERS[section][0]
        if role == Role.ToolTipRole and orientation == Qt.Orientation.Horizontal:
            return tooltip(_HEADERS[section][1])
        return None

    def flags(self, index: Index) -> Qt.ItemFlag:
        if index.column() == Column.STAY:
            return _EDITABLE if self.is_on_the_way(index.row()) else _READ_ONLY
        last_editable = Column.SPEED if self._has_leg(index.row()) else Column.LONGITUDE
        return _EDITABLE if index.column() <= last_editable else _READ_ONLY

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role not in _ROLES:
            return None
        row, column = index.row(), index.column()
        if role == Role.DisplayRole:
            return self.text(row, column) or self._placeholder(row, column)
        if role == Role.EditRole:
            return self._refused_text.get((row, column), self.text(row, column, decimals=3))
        if role == Role.ForegroundRole:
            if column >= Column.GEOMETRY and row - 1 in self._land_legs[0]:
                return self._land_legs[1]
            if not self.text(row, column):
                return QApplication.palette().color(QPalette.ColorRole.PlaceholderText)
        if role == Role.TextAlignmentRole and column != Column.NAME:
            return _RIGHT
        if role == Role.ToolTipRole:
            return tooltip(self._tip(row, column))
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        row, column, text = index.row(), index.column(), str(value).strip()
        self._refused_text = {}
        self.refused.emit("")
        if text == self.text(row, column, decimals=3):  # Or leaving a cell would round its position.
            return True
        try:
            self._apply(row, _parsed(column, text))
        except InputError as error:
            self._refused_text = {(row, column): text}  # It comes back when the cell is opened again.
            self.refused.emit(f"Waypoint {row + 1}: {error}")
            return False
        return True

    def text(self, row: int, column: int, decimals: int = 1) -> str:
        """Return what a cell holds, as it may be typed."""
        fields = vars(self._points[row]) if row < len(self._points) else self._new_waypoint
        if column == Column.NAME:
            return str(fields.get("name", ""))
        if column == Column.LATITUDE:
            return format_latitude(fields["lat"], decimals) if "lat" in fields else ""
        if column == Column.LONGITUDE:
            return format_longitude(fields["lon"], decimals) if "lon" in fields else ""
        if not self._has_leg(row):
            return ""
        if column == Column.GEOMETRY:
            return GEOMETRY_LETTERS[fields["geometry"]]
        if column == Column.SPEED:
            return f"{round(fields['speed_kn'], decimals):g}" if fields["speed_kn"] else ""
        if column == Column.STAY:
            return f"{round(fields['stay_h'], decimals):g} h" if fields["stay_h"] and self.is_on_the_way(row) else ""
        length_nm = self._legs.length_nm[row - 1]
        return f"{length_nm:.{0 if length_nm >= 99.95 else 1}f}"

    def is_on_the_way(self, row: int) -> bool:
        """Return whether the waypoint lies between the ends, where it may be pinned or stayed at."""
        return 0 < row < len(self._points) - 1

    def _has_leg(self, row: int) -> bool:
        return 0 < row < len(self._points)

    def _placeholder(self, row: int, column: int) -> str:
        if column == Column.SPEED and self._has_leg(row):
            return f"{round(self._editor.route.speed_kn or self._editor.project.ship.service_speed_kn, 1):g}"
        return "type here" if row == len(self._points) and column == Column.LATITUDE else ""

    def _tip(self, row: int, column: int) -> str:
        if column < Column.GEOMETRY or not self._has_leg(row):
            return self.text(row, column, decimals=3)
        course = f"Initial course {round(self._legs.initial_course_deg[row - 1]) % 360:03d}°."
        return f"This leg crosses land. {course}" if row - 1 in self._land_legs[0] else course

    def _apply(self, row: int, fields: dict[str, Any]) -> None:
        route = self._editor.route
        if row < len(self._points):
            self._editor.edit_route("edit waypoint", with_waypoint(route, row, replace(self._points[row], **fields)))
            return
        self._new_waypoint |= fields
        if {"lat", "lon"} <= self._new_waypoint.keys():
            fields, self._new_waypoint = self._new_waypoint, {}
            route = with_position_inserted(route, row, fields["lat"], fields["lon"])
            added: Waypoint = replace(route.waypoints[row], **fields)
            self._editor.edit_route("add waypoint", with_waypoint(route, row, added))
        self._announce_all()

    def _follow_project(self) -> None:
        if not self._editor.previewing or len(self._points) != len(self._editor.route.waypoints):
            self._follow_route()
        elif not self._drag_timer.isActive():
            self._drag_timer.start()

    def _follow_route(self) -> None:
        self._drag_timer.stop()
        points = self._editor.route.waypoints
        old, new = len(self._points), len(points)
        if self._voyage_index != self._editor.project.selected:
            self._voyage_index, self._new_waypoint = self._editor.project.selected, {}
        self._refused_text = {}
        # Rows come and go after the old last one, so that a cell being typed into keeps its place.
        if new > old:
            self.beginInsertRows(_NO_PARENT, old + 1, new)
        elif new < old:
            self.beginRemoveRows(_NO_PARENT, new + 1, old)
        moved = [row for row, pair in enumerate(zip(self._points, points, strict=False)) if pair[0] is not pair[1]]
        self._points, self._legs = points, Legs(points)
        if new > old:
            self.endInsertRows()
        elif new < old:
            self.endRemoveRows()
        if new != old or not self._editor.previewing:
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, new)
        if self._editor.previewing and new == old and moved:  # Repainting every row would slow a drag.
            self.dataChanged.emit(self.index(moved[0], 0), self.index(moved[-1] + 1, len(Column) - 1))
        else:
            self._announce_all()

    def _announce_all(self) -> None:
        self.dataChanged.emit(self.index(0, 0), self.index(len(self._points), len(Column) - 1))


def _parsed(column: int, text: str) -> dict[str, Any]:
    if column == Column.NAME:
        return {"name": text}
    if column == Column.GEOMETRY:
        return {"geometry": next(geometry for geometry, letters in GEOMETRY_LETTERS.items() if letters == text)}
    if column == Column.SPEED:
        return {"speed_kn": parse_number(text) if text else None}
    if column == Column.STAY:
        return {"stay_h": parse_number(text.removesuffix("h").strip()) if text else 0.0}
    if column == Column.LONGITUDE:
        return {"lon": parse_longitude(text)}
    try:
        return {"lat": parse_latitude(text)}
    except InputError as as_latitude:
        # "49 72.0" is a latitude mistyped, not 49°N 72°E: a whole position must be plainly one.
        letters = set(text.upper())
        if not ((letters & set("NS") and letters & set("EW")) or ", " in text or ";" in text):
            raise as_latitude from None
    return dict(zip(("lat", "lon"), parse_position(text), strict=True))
