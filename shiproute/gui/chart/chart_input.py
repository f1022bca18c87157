"""The chart under the hand: panning, zooming and drawing the route."""

from dataclasses import dataclass, replace

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QMenu

from shiproute.geo.land import is_land
from shiproute.geo.notation import compass_point, format_position
from shiproute.geo.route import MAX_WAYPOINTS, LegGeometry, Route
from shiproute.geo.route_edits import with_position_inserted, with_waypoint, without_waypoints
from shiproute.gui.assessor import Assessor
from shiproute.gui.chart.chart_view import ChartView
from shiproute.gui.chart.map_view import CLICK_SLOP_PX
from shiproute.gui.editor import Editor
from shiproute.gui.theme import Appearance
from shiproute.gui.workers import Activity
from shiproute.waves.seasons import mid_month_day


@dataclass
class _Press:
    """A held mouse button. With a waypoint it drags that; without, it pans."""

    button: Qt.MouseButton
    last: QPointF
    waypoint: int | None = None
    undo_text: str = "move waypoint"
    moved: bool = False


class Chart(ChartView):
    read_out = Signal(str)

    def __init__(self, editor: Editor, assessor: Assessor, appearance: Appearance, activity: Activity) -> None:
        super().__init__(editor, assessor, appearance, activity)
        self._press: _Press | None = None
        self.setMouseTracking(True)
        editor.changed.connect(self._drop_overtaken_drag)

    def add_waypoint(self, index: int, lat: float, lon: float, name: str = "") -> None:
        if len(self._editor.route.waypoints) < MAX_WAYPOINTS:
            route = with_position_inserted(self._editor.route, index, lat, lon)
            self._editor.edit_route(
                "add waypoint", with_waypoint(route, index, replace(route.waypoints[index], name=name))
            )
            self._editor.select_waypoint(index)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._press or event.button() not in (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton):
            return
        point, route = event.position(), self._editor.route
        press = _Press(event.button(), point)
        if event.button() == Qt.MouseButton.LeftButton:
            press.waypoint = self.shape_of(route).waypoint_at(self.viewport, point)
            hit = self.shape_of(route).leg_at(self.viewport, point)
            if press.waypoint is None and hit and len(route.waypoints) < MAX_WAYPOINTS:
                press.waypoint, press.undo_text = hit.leg + 1, "insert waypoint"
                self._editor.preview(with_position_inserted(route, hit.leg + 1, *self._position(point)))
        if press.waypoint is not None:
            self._editor.select_waypoint(press.waypoint)
        self._assessor.move_cursor(None)
        self._press = press

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point, press = event.position(), self._press
        if press is None:
            self._hover(point)
        elif press.moved or (point - press.last).manhattanLength() > CLICK_SLOP_PX:
            if press.waypoint is None:
                self.setCursor(Qt.CursorShape.ClosedHandCursor)
                self.look(self.viewport.panned(point.x() - press.last.x(), point.y() - press.last.y()))
            else:
                lat, lon = self._position(point)
                moved = replace(self._editor.route.waypoints[press.waypoint], lat=lat, lon=lon)
                self._editor.preview(with_waypoint(self._editor.route, press.waypoint, moved))
            press.moved, press.last = True, point
        self.read_out.emit(format_position(*self._position(point)) if press else self._describe(point))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        press = self._press
        if press is None or event.button() != press.button:
            return
        self._press = None
        if self._editor.previewing:
            self._editor.edit_route(press.undo_text, self._editor.route)
        elif press.waypoint is None and not press.moved and press.button == Qt.MouseButton.LeftButton:
            self.click(event.position())
        self._hover(event.position())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, selected = event.key(), self._editor.selected_waypoint
        if key == Qt.Key.Key_Escape:
            self._press = None
            self._editor.cancel_preview()
            self._editor.select_waypoint(None)
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) and selected is not None and self._press is None:
            self._delete(selected)
        else:
            super().keyPressEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self._assessor.move_cursor(None)
        self.read_out.emit("")

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if self._press:
            return
        point, route = QPointF(event.pos()), self._editor.route
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        waypoint = self.shape_of(route).waypoint_at(self.viewport, point)
        if waypoint is not None:
            menu.addAction(f"Delete waypoint {waypoint + 1}", lambda: self._delete(waypoint))
        elif hit := self.shape_of(route).leg_at(self.viewport, point):
            end = route.waypoints[hit.leg + 1]
            other = next(geometry for geometry in LegGeometry if geometry is not end.geometry)
            changed = with_waypoint(route, hit.leg + 1, replace(end, geometry=other))
            text = f"Make this leg a {other.replace('_', ' ')}"
            menu.addAction(text, lambda: self._editor.edit_route("change leg", changed))
        else:
            menu.addAction("Add a waypoint at the end", lambda: self._add_at(len(route.waypoints), point))
            menu.addAction("Add a waypoint at the start", lambda: self._add_at(0, point))
        menu.addSeparator()
        menu.addActions(self.actions())
        menu.popup(event.globalPos())

    def _position(self, point: QPointF) -> tuple[float, float]:
        lat, lon = self.viewport.position_at(point.x(), point.y())
        return round(lat, 6), round(lon, 6)

    def _zoom_gradually(self, factor: float, point: QPointF) -> None:
        self._assessor.move_cursor(None)
        super()._zoom_gradually(factor, point)

    def _drop_overtaken_drag(self) -> None:
        """Let go of the waypoint if an undo, or a file just read, changes the route under it."""
        if self._press and self._press.waypoint is not None and not self._editor.previewing:
            self._press = None

    def _delete(self, index: int) -> None:
        self._editor.select_waypoint(None)
        self._editor.edit_route("delete waypoint", without_waypoints(self._editor.route, {index}))

    def _add_at(self, index: int, point: QPointF) -> None:
        if port := self.ports and self.ports.port_at(point):
            self.add_waypoint(index, port.lat, port.lon, port.name)
        else:
            self.add_waypoint(index, *self._position(point))

    def _other_voyage_at(self, point: QPointF) -> int | None:
        if len(self._editor.route.waypoints) < 2:  # A new route often starts and ends where the others do.
            return None
        routes: list[Route] = [voyage.route for voyage in self._editor.project.voyages]
        for index, route in enumerate(routes):
            shape = self.shape_of(route)
            on_line = index != self._editor.project.selected and shape.leg_at(self.viewport, point)
            if on_line and shape.waypoint_at(self.viewport, point) is None:
                return index
        return None

    def click(self, point: QPointF) -> None:
        if (other := self._other_voyage_at(point)) is not None:
            self._editor.select_voyage(other)
        else:
            self._add_at(len(self._editor.route.waypoints), point)

    def _hover(self, point: QPointF) -> None:
        shape, result = self.shape_of(self._editor.route), self._assessor.result
        hit = shape.leg_at(self.viewport, point)
        if shape.waypoint_at(self.viewport, point) is not None:
            self.setCursor(Qt.CursorShape.SizeAllCursor)
        elif hit or self._other_voyage_at(point) is not None:
            self.setCursor(Qt.CursorShape.PointingHandCursor)
        else:
            self.setCursor(Qt.CursorShape.CrossCursor)
        step = int(np.abs(result.track.run_nm - hit.run_nm).argmin()) if hit and result else None
        self._assessor.move_cursor(step)

    def _describe(self, point: QPointF) -> str:
        lat, lon = self._position(point)
        text = format_position(lat, lon)
        if self.tiles is None:
            return text
        if port := self.ports and self.ports.port_at(point):
            return f"{text}     {port.label}"
        if is_land(lat, lon):
            return f"{text}     Land"
        if self.shown_file and (sea := self.shown_file.describe(lat, lon)):
            return f"{text}     {sea}"
        own_atlas = self.waves.playback.atlas if self.waves else None
        climate = (own_atlas or self.tiles.base_map.atlas).sample(lat, lon, mid_month_day(self.month))
        source = "estimated" if climate.estimated else f"atlas {own_atlas.name}" if own_atlas else "reanalysis"
        if self.shown_file:
            source = f"beyond the wave files: climate, {source}"
        return (
            f"{text}     Median Hs {np.exp(climate.ln_hs_mean):.1f} m from "
            f"{compass_point(float(climate.direction_from_deg))}, Tz {climate.tz_mean_s:.1f} s "
            f"({source}{', sea ice possible' if climate.ice else ''})"
        )
