"""A report's map."""

from datetime import datetime
from itertools import cycle

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from shiproute.base.figure_layout import round_up
from shiproute.gui.chart.base_map import TileStyle
from shiproute.gui.chart.drawing import pen
from shiproute.gui.chart.furniture import paint_graticule, paint_legends
from shiproute.gui.chart.map_view import shared_base_map
from shiproute.gui.chart.route_layer import RoutePainter
from shiproute.gui.chart.route_shape import RouteShape
from shiproute.gui.chart.sea_frame import SeaFrame, paint_no_sea, sea_title
from shiproute.gui.chart.tile_layer import visible_tiles
from shiproute.gui.chart.viewport import Viewport, joined
from shiproute.gui.compare.options_map import paint_options
from shiproute.gui.pdf.pages import lettering
from shiproute.gui.theme import DAY
from shiproute.report.content import Chart
from shiproute.voyage.along_route import damage_per_day
from shiproute.voyage.results import VoyageResult
from shiproute.waves.forecast import ForecastField
from shiproute.waves.forecast_axes import epoch_h

_PIXEL_RATIO = 2.0


def paint_chart(painter: QPainter, box: QRectF, chart: Chart) -> None:
    shapes = [RouteShape(route) for route in chart.routes]
    viewport = Viewport(round(box.width()), round(box.height())).fitted(*joined([(s.x, s.y) for s in shapes]))
    month = chart.damage[0].departure.month if chart.damage else None
    painter.save()
    painter.translate(box.topLeft())
    frame = QRectF(QPointF(), box.size())
    painter.setClipRect(frame)
    painter.setFont(lettering(10))
    style = TileStyle(viewport.tiles_across, month or 1, DAY, _PIXEL_RATIO, month is not None)
    file_scale, roughest = None, _roughest_moment(chart.voyages[0]) if chart.voyages else None
    if roughest:
        sea = SeaFrame.of(roughest[0], epoch_h(roughest[1]), viewport)
        paint_no_sea(painter, viewport, DAY)
        sea.paint(painter, viewport, DAY, sea.top_m)
        style = TileStyle(viewport.tiles_across, 1, DAY, _PIXEL_RATIO, shows_waves=False, land_only=True)
        file_scale = sea_title(roughest[0], sea.hours), sea.top_m
    for column, row, place in visible_tiles(viewport, viewport.tiles_across):
        # A little over the neighbour, or PDF viewers show a hairline between the tiles.
        painter.drawImage(place.adjusted(0, 0, 0.4, 0.4), shared_base_map().tile(style, column, row))
    paint_graticule(painter, viewport, DAY)
    routes, top_rate = RoutePainter(painter, viewport, DAY), None
    if chart.damage:
        result = chart.damage[0]
        rate = damage_per_day(*chart.damage)
        top_rate = round_up(float(rate.max()), (1, 2, 3, 4, 6, 8))
        routes.selected_route(shapes[0], result, rate / top_rate)
        routes.land_marks(shapes[0], result)
        routes.waypoints(shapes[0], None)
    else:
        paint_options(painter, viewport, DAY, shapes)
    if roughest:
        for voyage, ink in zip(chart.voyages, cycle(DAY.lines)):
            routes.ship_at_time(voyage, roughest[1], ink)
    paint_legends(painter, viewport, DAY, month, top_rate, file_scale)
    painter.setPen(pen(DAY.muted, 1))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.drawRect(frame)
    painter.restore()


def _roughest_moment(voyage: VoyageResult) -> tuple[ForecastField, datetime] | None:
    """Return the wave files, and the time of the highest sea that the ship meets in them."""
    covered = voyage.sea.covered
    if not isinstance(voyage.waves, ForecastField) or covered is None or not covered.any():
        return None
    return voyage.waves, voyage.track.time_at(voyage.track.time_h[np.argmax(voyage.sea.hs_m() * covered)])
