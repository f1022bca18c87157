"""The chart as a picture: what it shows, and how its layers stack."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent, QPixmap

from shiproute.base.figure_layout import round_up
from shiproute.geo.ports import Port
from shiproute.geo.route import Route
from shiproute.gui.assessor import Assessor
from shiproute.gui.chart.base_map import BaseMap
from shiproute.gui.chart.furniture import paint_legends
from shiproute.gui.chart.map_view import MapView
from shiproute.gui.chart.port_layer import PortLayer
from shiproute.gui.chart.route_layer import RoutePainter
from shiproute.gui.chart.route_shape import RouteShape
from shiproute.gui.chart.viewport import Viewport, world_x, world_y
from shiproute.gui.editor import Editor
from shiproute.gui.theme import Appearance
from shiproute.gui.workers import Activity
from shiproute.voyage.along_route import damage_per_day

_PORT_VIEW_TILES = 64


class ChartView(MapView):
    def __init__(self, editor: Editor, assessor: Assessor, appearance: Appearance, activity: Activity) -> None:
        super().__init__(appearance, activity)
        self._editor, self._assessor = editor, assessor
        self.ports: PortLayer | None = None
        self.found_port: Port | None = None
        self.shows_waves = True
        self._shapes: dict[int, RouteShape] = {}
        self._lettered: list[QRectF] = []
        self._backdrop: tuple[Viewport | None, QPixmap] | None = None
        for signal in (editor.changed, assessor.changed, assessor.cursor_moved, editor.waypoint_selected):
            signal.connect(self.update)
        self.follow_waves(editor)
        editor.loaded.connect(self._fit_alternatives)
        self._fit_alternatives()

    @property
    def month(self) -> int:
        departure = self._editor.route.departure
        assert departure
        return departure.month

    def shape_of(self, route: Route) -> RouteShape:
        if id(route) not in self._shapes:
            wanted = {id(voyage.route) for voyage in self._editor.project.voyages}
            self._shapes = {key: shape for key, shape in self._shapes.items() if key in wanted}
            self._shapes[id(route)] = RouteShape(route)
        return self._shapes[id(route)]

    def fit_all(self) -> None:
        self._fit([voyage.route for voyage in self._editor.project.voyages])

    def fit_selected(self) -> None:
        self._fit([self._editor.route])

    def reveal_selected(self) -> None:
        """Fit the selected route, unless some of it is in view already."""
        shape = self.shape_of(self._editor.route)
        x, y = self.viewport.nearest_on_screen(shape.x, shape.y)
        if not np.any((x > 0) & (x < self.width()) & (y > 0) & (y < self.height())):
            self.fit_selected()

    def show_port(self, port: Port) -> None:
        self.found_port = port
        near = self.viewport.with_tiles(max(self.viewport.tiles_across, _PORT_VIEW_TILES))
        self.look(near.centred(float(world_x(port.lon)), float(world_y(port.lat))))

    def show_waves(self, shown: bool) -> None:
        self.shows_waves = shown
        self.update()

    def _fit_alternatives(self) -> None:
        self._fit([self._editor.route, *(voyage.route for voyage in self._editor.project.alternatives())])

    def _redraw_waves(self) -> None:
        self._backdrop = None
        super()._redraw_waves()

    def _paint_ships(self, routes: RoutePainter) -> None:
        """Paint each voyage's ship where it is at the time shown, and the selected one on top."""
        if self.shown_file:
            project, time, theme = self._editor.project, self.shown_file.playback.time, self._appearance.theme
            for voyage in sorted(project.voyages, key=lambda each: each is project.voyage):
                if result := self._assessor.result_of(voyage):
                    routes.ship_at_time(result, time, theme.accent if voyage is project.voyage else theme.muted)

    def _fit(self, routes: list[Route]) -> None:
        self.fit_lines([(shape.x, shape.y) for shape in map(self.shape_of, routes)])

    def _load(self) -> BaseMap:
        self.ports = PortLayer()
        return super()._load()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = self._appearance.theme
        with QPainter(self) as painter:
            painter.setFont(self._lettering())
            routes = RoutePainter(painter, self.viewport, theme)
            if self._editor.previewing and self.whole:
                painter.drawPixmap(0, 0, self._still_backdrop())
                top_rate = self._paint_selected(painter, routes)
            else:
                self._backdrop = None
                self._paint_backdrop(painter)
                top_rate = self._paint_selected(painter, routes)
                self._lettered = list(routes.taken)
                self._paint_ports(painter)
            self._paint_ships(routes)
            result, step = self._assessor.result, self._assessor.cursor_step
            if result and step is not None:
                routes.ship(result, step)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            month = self.month if self.shows_waves else None
            paint_legends(painter, self.viewport, theme, month, top_rate, self.file_scale)
            self._paint_hint(painter)

    def _still_backdrop(self) -> QPixmap:
        """Return all that holds still while a waypoint is dragged, painted once."""
        if self._backdrop is None or self._backdrop[0] != self.viewport:
            pixmap = QPixmap(self.size() * self.devicePixelRatioF())
            pixmap.setDevicePixelRatio(self.devicePixelRatioF())
            with QPainter(pixmap) as painter:
                painter.setFont(self._lettering())
                self._paint_backdrop(painter)
                self._paint_ports(painter)
            self._backdrop = (self.viewport if self.whole else None), pixmap
        return self._backdrop[1]

    def _paint_backdrop(self, painter: QPainter) -> None:
        project, theme = self._editor.project, self._appearance.theme
        self._paint_map(painter)
        for index, voyage in enumerate(project.voyages):
            if index != project.selected:
                RoutePainter(painter, self.viewport, theme).other_route(self.shape_of(voyage.route))

    def _paint_ports(self, painter: QPainter) -> None:
        if self.ports:
            self.ports.paint(painter, self.viewport, self._appearance.theme, list(self._lettered), self.found_port)

    def hint(self) -> str:
        hints = {0: "Click the chart where the voyage starts.", 1: "Click to add the next waypoint."}
        return hints.get(len(self._editor.route.waypoints), "")

    def _paint_selected(self, painter: QPainter, routes: RoutePainter) -> float | None:
        """Paint the selected route, and return the damage rate at the top of its colour scale."""
        result, detail, shape = self._assessor.result, self._assessor.detail, self.shape_of(self._editor.route)
        top_rate = rate_share = None
        if result and detail:
            rate = damage_per_day(result, detail)
            # Rounded, so that the scale holds still through small changes.
            top_rate = round_up(float(rate.max()), (1, 2, 3, 4, 6, 8))
            rate_share = rate / top_rate
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        routes.selected_route(shape, result, rate_share)
        if result:
            routes.land_marks(shape, result)
        routes.waypoints(shape, self._editor.selected_waypoint)
        return top_rate
