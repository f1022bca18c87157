"""Ports on the chart: as many as have room for their names, the most important first."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from shiproute.geo.ports import Port, all_ports
from shiproute.gui.chart.drawing import pen
from shiproute.gui.chart.viewport import Viewport, world_x, world_y
from shiproute.gui.theme import Theme

_CELL_PX = (110, 48)
_MOST_SHOWN = 60
_REACH_PX = 7


class PortLayer:
    def __init__(self) -> None:
        self._ports = all_ports()
        self._x = world_x([port.lon for port in self._ports])
        self._y = world_y([port.lat for port in self._ports])
        self._thinned: tuple[int, np.ndarray] = (0, np.array([], int))
        self._shown: list[tuple[QPointF, Port]] = []

    def port_at(self, point: QPointF) -> Port | None:
        """Return the port whose dot is under the pointer."""
        return next((port for dot, port in self._shown if (dot - point).manhattanLength() <= _REACH_PX), None)

    def paint(
        self, painter: QPainter, viewport: Viewport, theme: Theme, taken: list[QRectF], found: Port | None
    ) -> None:
        """Paint the ports, with those names that keep clear of `taken`, and always the one searched for."""
        indexes = self._thinned_for(viewport)
        x, y = viewport.nearest_on_screen(self._x[indexes], self._y[indexes])
        inside = np.flatnonzero((x > 0) & (x < viewport.width) & (y > 0) & (y < viewport.height))
        candidates = [(QPointF(x[i], y[i]), self._ports[indexes[i]]) for i in inside[:_MOST_SHOWN]]
        if found:
            candidates.insert(0, (QPointF(*viewport.pixel_of(found.lat, found.lon)), found))
        metrics, self._shown = painter.fontMetrics(), []
        named: list[QRectF] = []
        # Clear of the graticule's numbers, along the left and the foot.
        frame = QRectF(0, 0, viewport.width, viewport.height).adjusted(
            3 * metrics.height(), 0, 0, -metrics.height() - 3
        )
        painter.setBrush(QColor(theme.panel))
        for dot, port in candidates:
            width = metrics.horizontalAdvance(port.name) + 12
            box = QRectF(dot.x() - 4, dot.y() - metrics.height() / 2, width, metrics.height())
            searched = port == found and not self._shown
            if not searched and (not frame.contains(box) or any(map(box.intersects, named))):
                continue
            self._shown.append((dot, port))
            painter.setPen(pen(theme.accent, 2) if searched else pen(theme.muted))
            # Where the route's labels leave no room for the name, the dot stays, to be clicked.
            if searched or not any(other.contains(dot) for other in taken):
                painter.drawEllipse(dot, *((5, 5) if searched else (2.5, 2.5)))
            if searched or not any(map(box.intersects, taken)):
                painter.drawText(QPointF(dot.x() + (9 if searched else 6), box.top() + metrics.ascent()), port.name)
            named.append(box)

    def _thinned_for(self, viewport: Viewport) -> np.ndarray:
        """Return the best port of each cell of a grid fixed to the world, so that names stay put in a pan."""
        if self._thinned[0] != viewport.world_px:
            count = min(len(self._ports), 2 * viewport.tiles_across**2 // 3 + 12)
            across, down = (
                (self._x[:count] * viewport.world_px // _CELL_PX[0]),
                self._y[:count] * viewport.world_px // _CELL_PX[1],
            )
            self._thinned = viewport.world_px, np.sort(np.unique(across * 1e6 + down, return_index=True)[1])
        return self._thinned[1]
