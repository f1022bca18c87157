"""The map of a search: the planned route and its pins, the no-go areas, and the routes that were found."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPolygonF

from shiproute.geo.route_edits import with_waypoint
from shiproute.gui.chart.drawing import pen, polygon
from shiproute.gui.chart.route_shape import RouteShape
from shiproute.gui.chart.viewport import world_x, world_y
from shiproute.gui.compare.options_map import OptionsMap, paint_key, stroke_route
from shiproute.gui.shell import Shell
from shiproute.gui.theme import colour
from shiproute.routing.front import Front
from shiproute.routing.limits import NoGoArea

_CLOSING_PX = 10
_MOST_HANDLES = 80


class SearchMap(OptionsMap):
    """A click pins a waypoint or picks a found route. While `corners` is a list, it adds to a no-go area."""

    picked = Signal(int)
    drawing_ended = Signal()

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._shell = shell
        self.corners: list[tuple[float, float]] | None = None
        self._planned = RouteShape(replace(shell.editor.route, waypoints=()))
        self._front: Front | None = None
        self._chosen: int | None = None

    def show_search(self, front: Front | None, chosen: int | None) -> None:
        planned, found = self._editor.route, [option.route for option in front.options] if front else []
        moved = [(p.lat, p.lon) for p in planned.waypoints] != [(p.lat, p.lon) for p in self._planned.route.waypoints]
        is_new = front is not None and front is not self._front
        self._planned, self.shapes = RouteShape(planned), list(map(RouteShape, found))
        self._front, self._chosen = front, chosen
        if moved or is_new:
            self.fit_lines([(shape.x, shape.y) for shape in (self._planned, *self.shapes)])
        self._show_anew()

    def start_drawing(self) -> None:
        self.corners = []
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.setFocus()
        self.update()

    def end_drawing(self, keep: bool = True) -> None:
        corners, self.corners = self.corners or [], None
        if keep and len(corners) > 2:
            self._shell.attempt(lambda: self._set_areas("draw no-go area", (*self._areas, NoGoArea(tuple(corners)))))
        self.unsetCursor()
        self.drawing_ended.emit()
        self.update()

    def clear_areas(self) -> None:
        self._set_areas("remove no-go areas", ())

    def hint(self) -> str:
        return "" if self.corners is None else "Click the corners. Enter, or the first corner, closes the area."

    def click(self, point: QPointF) -> None:
        if self.corners is not None:
            first = QPointF(*self.viewport.pixel_of(*self.corners[0])) if len(self.corners) > 2 else None
            if first is not None and (point - first).manhattanLength() <= _CLOSING_PX:
                self.end_drawing()
                return
            lat, lon = self.viewport.position_at(point.x(), point.y())
            self.corners.append((round(lat, 4), round(lon, 4)))
            self.update()
        elif (index := self._planned.waypoint_at(self.viewport, point)) is not None:
            route = self._editor.route
            if 0 < index < len(route.waypoints) - 1:
                toggled = replace(route.waypoints[index], pinned=not route.waypoints[index].pinned)
                self._editor.edit_route("pin waypoint", with_waypoint(route, index, toggled))
        elif hits := [index for index, shape in enumerate(self.shapes) if shape.leg_at(self.viewport, point)]:
            self.picked.emit(hits[0])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.corners is not None and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Escape):
            self.end_drawing(keep=event.key() != Qt.Key.Key_Escape)
        else:
            super().keyPressEvent(event)

    def paint_over(self, painter: QPainter) -> None:
        theme = self._appearance.theme
        painter.setPen(pen(theme.danger, 1.5))
        painter.setBrush(colour(theme.danger, 0.22))
        for corners in (*(area.corners for area in self._areas), self.corners):
            for outline in self._outlines(corners) if corners else ():
                painter.drawPolygon(outline)
        for corner in self.corners or ():
            painter.drawEllipse(QPointF(*self.viewport.pixel_of(*corner)), 4, 4)
        for shape in self.shapes:
            stroke_route(painter, self.viewport, shape, colour(theme.damage, 0.55), 1.2)
        stroke_route(painter, self.viewport, self._planned, QColor(theme.text), 2)
        key = [("As planned", theme.text)]
        if self._chosen is not None:
            stroke_route(painter, self.viewport, self.shapes[self._chosen], QColor(theme.panel), 6)
            stroke_route(painter, self.viewport, self.shapes[self._chosen], QColor(theme.damage), 3.5)
            key.append(("Found; the chosen one is bold", theme.damage))
        self._paint_waypoints(painter)
        paint_key(painter, self.viewport, theme, key + [("No-go area", theme.danger)] * bool(self._areas))
        ships = []
        if self._front and self._chosen is not None:
            ships = [
                (self._front.baseline, theme.text),
                (self._front.options[self._chosen].result, theme.damage),
            ]
        self._paint_ships_and_scale(painter, ships)

    @property
    def _areas(self) -> tuple[NoGoArea, ...]:
        return self._editor.project.limits.no_go_areas

    def _set_areas(self, undo_text: str, areas: tuple[NoGoArea, ...]) -> None:
        project = self._editor.project
        self._editor.edit(undo_text, replace(project, limits=replace(project.limits, no_go_areas=areas)))

    def _outlines(self, corners: Sequence[tuple[float, float]]) -> list[QPolygonF]:
        lat, lon = np.transpose(corners)
        x, y = np.unwrap(world_x(lon), period=1), world_y(lat)
        return [polygon(*self.viewport.to_screen(x + copy, y)) for copy in self.viewport.copies(x.min(), x.max())]

    def _paint_waypoints(self, painter: QPainter) -> None:
        theme, points = self._appearance.theme, self._planned.route.waypoints
        painter.setPen(pen(theme.text, 1.5))
        for index, point in enumerate(points):
            fixed = point.pinned or index in (0, len(points) - 1)
            if fixed or len(points) <= _MOST_HANDLES:
                painter.setBrush(QColor(theme.accent if fixed else theme.panel))
                painter.drawEllipse(
                    QPointF(*self.viewport.pixel_of(point.lat, point.lon)), 4 + 2 * fixed, 4 + 2 * fixed
                )
