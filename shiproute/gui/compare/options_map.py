"""Routes on the map, each in the colour that it has in the plots."""

from collections.abc import Iterable, Sequence
from itertools import cycle

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QVBoxLayout

from shiproute.gui.chart.drawing import draw_tag, pen, tag_box
from shiproute.gui.chart.furniture import paint_legends
from shiproute.gui.chart.map_view import MapView
from shiproute.gui.chart.playback import Playback
from shiproute.gui.chart.route_layer import RoutePainter
from shiproute.gui.chart.route_shape import RouteShape, screen_lines
from shiproute.gui.chart.time_bar import TimeBar
from shiproute.gui.chart.viewport import Viewport
from shiproute.gui.plots import offer_as_image
from shiproute.gui.shell import Shell
from shiproute.gui.theme import Theme
from shiproute.voyage.results import VoyageResult

_LONGEST_NAME, _MOST_NAMES = 36, 10


class OptionsMap(MapView):
    """Under the routes lies the climate of the departure's month, or the wave files at the slider's time."""

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell.appearance, shell.activity)
        self._editor = shell.editor
        self.shapes: list[RouteShape] = []
        self._voyages: Sequence[VoyageResult] = ()
        self.shows_waves = True
        self.follow_waves(shell.editor)
        self.time_bar = TimeBar(Playback.of(shell.editor, shell.activity), lambda: self.whole)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        offer_as_image(self, "chart")

    @property
    def month(self) -> int:
        assert self._editor.route.departure
        return self._editor.route.departure.month

    def above_time_bar(self) -> QVBoxLayout:
        layout = QVBoxLayout()
        layout.setSpacing(0)
        layout.addWidget(self, 1)
        layout.addWidget(self.time_bar)
        return layout

    def show_voyages(self, voyages: Sequence[VoyageResult]) -> None:
        shapes = [RouteShape(voyage.route) for voyage in voyages]
        if [shape.route.waypoints for shape in shapes] != [shape.route.waypoints for shape in self.shapes]:
            self.fit_lines([(shape.x, shape.y) for shape in shapes])
        self.shapes, self._voyages = shapes, voyages
        self._show_anew()

    def paint_over(self, painter: QPainter) -> None:
        theme = self._appearance.theme
        paint_options(painter, self.viewport, theme, self.shapes)
        self._paint_ships_and_scale(painter, zip(self._voyages, cycle(theme.lines)))

    def _show_anew(self) -> None:
        self.time_bar.setVisible(bool(self._editor.project.waves.files))
        self.update()

    def _paint_ships_and_scale(self, painter: QPainter, ships: Iterable[tuple[VoyageResult, str]]) -> None:
        theme = self._appearance.theme
        if self.shown_file:
            for voyage, ink in ships:
                RoutePainter(painter, self.viewport, theme).ship_at_time(voyage, self.shown_file.playback.time, ink)
        paint_legends(painter, self.viewport, theme, self.month, None, self.file_scale)


def paint_options(painter: QPainter, viewport: Viewport, theme: Theme, shapes: Sequence[RouteShape]) -> None:
    inks = [theme.lines[index % len(theme.lines)] for index in range(len(shapes))]
    for shape in shapes:  # A casing, or a blue route would be lost in a rough sea.
        stroke_route(painter, viewport, shape, QColor(theme.panel), 5)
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
