"""A report's map."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from shiproute.base.figure_layout import round_up
from shiproute.gui.chart.base_map import TileStyle
from shiproute.gui.chart.drawing import pen
from shiproute.gui.chart.furniture import paint_graticule, paint_legends
from shiproute.gui.chart.map_view import _shared_base_map
from shiproute.gui.chart.route_layer import RoutePainter
from shiproute.gui.chart.route_shape import RouteShape
from shiproute.gui.chart.tile_layer import _visible_tiles
from shiproute.gui.chart.viewport import Viewport
from shiproute.gui.compare.options_map import paint_options
from shiproute.gui.pdf.pages import lettering
from shiproute.gui.theme import DAY
from shiproute.report.content import Chart
from shiproute.voyage.along_route import damage_per_day

_PIXEL_RATIO = 2.0


def paint_chart(painter: QPainter, box: QRectF, chart: Chart) -> None:
    shapes = [RouteShape(route) for route in chart.routes]
    x = np.concatenate([shape.x - round(shape.x.mean() - shapes[0].x.mean()) for shape in shapes])
    viewport = Viewport(round(box.width()), round(box.height())).fitted(
        x, np.concatenate([shape.y for shape in shapes])
    )
    month = chart.damage[0].departure.month if chart.damage else None
    painter.save()
    painter.translate(box.topLeft())
    frame = QRectF(QPointF(), box.size())
    painter.setClipRect(frame)
    painter.setFont(lettering(10))
    style = TileStyle(viewport.tiles_across, month or 1, DAY, _PIXEL_RATIO, month is not None)
    for column, row, place in _visible_tiles(viewport, viewport.tiles_across):
        # A little over the neighbour, or PDF viewers show a hairline between the tiles.
        painter.drawImage(place.adjusted(0, 0, 0.4, 0.4), _shared_base_map().tile(style, column, row))
    paint_graticule(painter, viewport, DAY)
    if chart.damage:
        result, routes = chart.damage[0], RoutePainter(painter, viewport, DAY)
        rate = damage_per_day(*chart.damage)
        top_rate = round_up(float(rate.max()), (1, 2, 3, 4, 6, 8))
        routes.selected_route(shapes[0], result, rate / top_rate)
        routes.land_marks(shapes[0], result)
        routes.waypoints(shapes[0], None)
        paint_legends(painter, viewport, DAY, month, top_rate)
    else:
        paint_options(painter, viewport, DAY, shapes)
    painter.setPen(pen(DAY.muted, 1))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(frame)
    painter.restore()
