"""Painting the voyages: the selected one in the colours of its damage rate, the others in grey."""

from datetime import datetime, timedelta
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from shiproute.base.units import Array
from shiproute.gui.chart.drawing import draw_arrow, draw_tag, pen, tag_box
from shiproute.gui.chart.route_shape import RouteShape, screen_lines
from shiproute.gui.chart.viewport import Viewport
from shiproute.gui.theme import Theme, colour, scale_argb
from shiproute.voyage.results import VoyageResult

_SHADES = 16
_MOST_HANDLES = 60
_MOST_TAGS = 40
_TAG_SPACING_PX = 26
_MOST_LAND_MARKS = 100
_HULL = [QPointF(x, y) for x, y in ((0, -13), (5, -5), (5, 10), (-5, 10), (-5, -5))]


@lru_cache
def _damage_pens(theme: Theme) -> list[QPen]:
    return [pen(QColor.fromRgba(ink), 4) for ink in scale_argb(theme.damage_scale, _SHADES).tolist()]


class RoutePainter:
    """Paints one frame's routes. `taken` collects the boxes that it letters, for other labels to avoid."""

    def __init__(self, painter: QPainter, viewport: Viewport, theme: Theme) -> None:
        self._painter, self._viewport, self._theme = painter, viewport, theme
        self.taken: list[QRectF] = []

    def other_route(self, shape: RouteShape) -> None:
        if len(shape.x):
            self._stroke(shape.x, shape.y, colour(self._theme.text, 0.55), 2)

    def selected_route(self, shape: RouteShape, result: VoyageResult | None, rate_share: Array | None) -> None:
        """Paint the line. `rate_share` is each step's damage rate as a share of the scale's top."""
        if not len(shape.x):
            return
        self._stroke(shape.x, shape.y, QColor(self._theme.casing), 6)
        if result is None or rate_share is None:
            self._stroke(shape.x, shape.y, QColor(self._theme.muted), 4)
            return
        # By share of the distance, because during a drag the result is that of a moment ago.
        along = np.interp(shape.run_nm, result.track.run_nm * shape.run_nm[-1] / result.distance_nm, rate_share)
        shade = np.clip(along * _SHADES, 0, _SHADES - 1).astype(int)
        pens = _damage_pens(self._theme)
        for kind, line in screen_lines(self._viewport, shape.x, shape.y, shade):
            self._painter.setPen(pens[kind])
            self._painter.drawPolyline(line)

    def land_marks(self, shape: RouteShape, result: VoyageResult) -> None:
        if len(result.route.waypoints) != len(shape.route.waypoints):
            return
        for crossing in result.land_crossings[:_MOST_LAND_MARKS]:
            for start, end in crossing.stretches[:_MOST_LAND_MARKS]:
                x, y = shape.stretch(crossing.leg, start, end)
                self._stroke(x, y, QColor(self._theme.danger), 9)
                self._stroke(x, y, QColor(self._theme.panel), 2)
            start, end = max(crossing.stretches, key=lambda stretch: stretch[1] - stretch[0])
            middle = shape.stretch(crossing.leg, (start + end) / 2, (start + end) / 2)
            x_px, y_px = self._viewport.nearest_on_screen(*middle)
            self._tag(QPointF(x_px[0], y_px[0]), "Over land", self._theme.danger)

    def waypoints(self, shape: RouteShape, selected: int | None) -> None:
        points, viewport, painter = shape.route.waypoints, self._viewport, self._painter
        handles: list[tuple[int, QPointF]] = []
        for copy in viewport.copies(0, 1):
            x, y = viewport.to_screen(shape.waypoint_x + copy, shape.waypoint_y)
            seen = np.flatnonzero((x > -9) & (x < viewport.width + 9) & (y > -9) & (y < viewport.height + 9))
            vital = np.isin(seen, [0, len(points) - 1, -1 if selected is None else selected])
            thinned = np.ones(len(seen), bool)
            if len(seen) > _MOST_HANDLES:  # So many would hide the line and its colours.
                travelled = np.cumsum(np.hypot(np.diff(x[seen]), np.diff(y[seen]))) // _TAG_SPACING_PX
                thinned[1:] = np.diff(travelled, prepend=0) > 0
            order = [*seen[vital], *seen[thinned & ~vital]]
            handles += [(int(index), QPointF(x[index], y[index])) for index in order]
        for index, centre in reversed(handles):
            radius = 6 if index in (selected, 0, len(points) - 1) else 4
            painter.setPen(pen(self._theme.text, 1.5))
            painter.setBrush(QColor(self._theme.accent if index == selected else self._theme.panel))
            painter.drawEllipse(centre, radius, radius)
        lettered: list[QPointF] = []
        for index, centre in handles[:_MOST_TAGS]:
            # In a cluster nobody could tell whose number is whose.
            if all((centre - other).manhattanLength() > _TAG_SPACING_PX for other in lettered):
                lettered.append(centre)
                self._tag(centre, f"{index + 1} {points[index].name[:24]}".strip(), self._theme.text)
                self.taken.append(QRectF(centre.x() - 5, centre.y() - 5, 10, 10))

    def ship(self, result: VoyageResult, step: int) -> None:
        """Paint the ship at a step of the track, with the waves coming at it."""
        track, painter = result.track, self._painter
        painter.save()
        painter.translate(*self._viewport.pixel_of(track.lat[step], track.lon[step]))
        painter.setPen(pen(self._theme.text, 2))
        painter.save()
        painter.rotate(result.sea.waves_from_deg[step])
        draw_arrow(painter, QPointF(0, -28), 180, 22)
        painter.restore()
        painter.rotate(track.course_deg[step])
        painter.setPen(pen(self._theme.panel, 1.5))
        painter.setBrush(QColor(self._theme.text))
        painter.drawPolygon(_HULL)
        painter.restore()

    def ship_at_time(self, result: VoyageResult, time: datetime, ink: str) -> None:
        """Paint the ship where it is at a time, if it is under way."""
        track, points, painter = result.track, result.route.waypoints, self._painter
        hours = (time - track.departure) / timedelta(hours=1)
        if not -1e-3 <= hours <= track.duration_h:
            return
        times_h = np.concatenate([[0], track.time_h, [track.duration_h]])
        lat = np.concatenate([[points[0].lat], track.lat, [points[-1].lat]])
        lon = np.unwrap(np.concatenate([[points[0].lon], track.lon, [points[-1].lon]]), period=360)
        painter.save()
        painter.translate(*self._viewport.pixel_of(*(float(np.interp(hours, times_h, each)) for each in (lat, lon))))
        painter.rotate(track.course_deg[np.abs(track.time_h - hours).argmin()])
        painter.setPen(pen(self._theme.panel, 1.5))
        painter.setBrush(QColor(ink))
        painter.drawPolygon(_HULL)
        painter.restore()

    def _stroke(self, x: Array, y: Array, ink: QColor, width: float) -> None:
        self._painter.setPen(pen(ink, width))
        self._painter.setBrush(Qt.BrushStyle.NoBrush)
        for _, line in screen_lines(self._viewport, x, y):
            self._painter.drawPolyline(line)

    def _tag(self, point: QPointF, text: str, ink: str) -> None:
        """Letter a point, above it or else below it, where there is room."""
        size = tag_box(self._painter, text)
        left = min(max(point.x() - size.width() / 2, 2), self._viewport.width - size.width() - 2)
        for top in (point.y() - 9 - size.height(), point.y() + 9):
            box = size.translated(round(left), round(top))
            if -9 < point.x() < self._viewport.width + 9 and not any(map(box.intersects, self.taken)):
                self.taken.append(box)
                draw_tag(self._painter, box, text, self._theme, ink)
                return
