"""Routes on the map, each in the colour that it has in the plots."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter

from shiproute.geo.route import Route
from shiproute.gui.chart.drawing import draw_tag, pen, tag_box
from shiproute.gui.chart.map_view import MapView
from shiproute.gui.chart.route_shape import RouteShape, screen_lines
from shiproute.gui.plots import offer_as_image
from shiproute.gui.shell import Shell

_LONGEST_NAME = 36


class OptionsMap(MapView):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell.appearance, shell.activity)
        self.shapes: list[RouteShape] = []
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        offer_as_image(self, "chart")

    def show_routes(self, routes: Sequence[Route]) -> None:
        if [route.waypoints for route in routes] != [shape.route.waypoints for shape in self.shapes]:
            self.fit_lines([(shape.x, shape.y) for shape in map(RouteShape, routes)])
        self.shapes = list(map(RouteShape, routes))
        self.update()

    def paint_over(self, painter: QPainter) -> None:
        lines = self._appearance.theme.lines
        inks = [lines[index % len(lines)] for index in range(len(self.shapes))]
        for shape, ink in zip(self.shapes, inks, strict=True):
            self.stroke(painter, shape, QColor(ink), 2.5)
        self.paint_key(painter, [(shape.route.name, ink) for shape, ink in zip(self.shapes, inks, strict=True)])

    def stroke(self, painter: QPainter, shape: RouteShape, ink: QColor, width: float) -> None:
        painter.setPen(pen(ink, width))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for _, line in screen_lines(self.viewport, shape.x, shape.y) if len(shape.x) else ():
            painter.drawPolyline(line)

    def paint_key(self, painter: QPainter, entries: Sequence[tuple[str, str]]) -> None:
        """Paint names in their colours, in the upper right corner."""
        for line, (name, ink) in enumerate(entries):
            text = f"━ {name if len(name) <= _LONGEST_NAME else f'{name[:_LONGEST_NAME]}…'}"
            box = tag_box(painter, text)
            corner = QPointF(self.width() - box.width() - 6, 6 + line * box.height())
            draw_tag(painter, box.translated(corner), text, self._appearance.theme, ink, 0.9)
