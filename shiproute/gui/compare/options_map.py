"""Routes on the map, each in the colour that it has in the plots."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter

from shiproute.geo.route import Route
from shiproute.gui.chart.drawing import draw_tag, pen, tag_box
from shiproute.gui.chart.map_view import MapView
from shiproute.gui.chart.route_shape import RouteShape, screen_lines
from shiproute.gui.chart.viewport import Viewport
from shiproute.gui.plots import offer_as_image
from shiproute.gui.shell import Shell
from shiproute.gui.theme import Theme

_LONGEST_NAME, _MOST_NAMES = 36, 10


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
        paint_options(painter, self.viewport, self._appearance.theme, self.shapes)


def paint_options(painter: QPainter, viewport: Viewport, theme: Theme, shapes: Sequence[RouteShape]) -> None:
    inks = [theme.lines[index % len(theme.lines)] for index in range(len(shapes))]
    for shape, ink in zip(shapes, inks, strict=True):
        stroke_route(painter, viewport, shape, QColor(ink), 2.5)
    paint_key(painter, viewport, theme, [(shape.route.name, ink) for shape, ink in zip(shapes, inks, strict=True)])


def stroke_route(painter: QPainter, viewport: Viewport, shape: RouteShape, ink: QColor, width: float) -> None:
    painter.setPen(pen(ink, width))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for _, line in screen_lines(viewport, shape.x, shape.y) if len(shape.x) else ():
        painter.drawPolyline(line)


def paint_key(painter: QPainter, viewport: Viewport, theme: Theme, entries: Sequence[tuple[str, str]]) -> None:
    """Paint names in their colours, in the upper right corner."""
    for line, (name, ink) in enumerate(entry for entry in entries[:_MOST_NAMES] if entry[0]):
        text = f"━ {name if len(name) <= _LONGEST_NAME else f'{name[:_LONGEST_NAME]}…'}"
        box = tag_box(painter, text)
        draw_tag(
            painter, box.translated(viewport.width - box.width() - 6, 6 + line * box.height()), text, theme, ink, 0.9
        )
