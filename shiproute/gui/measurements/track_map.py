"""Where the ship was in each window, coloured by the damage that was measured there."""

import numpy as np
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QColor, QPainter

from shiproute.base.units import Array
from shiproute.gui.chart.drawing import pen, polygon
from shiproute.gui.chart.furniture import paint_legends
from shiproute.gui.chart.map_view import MapView
from shiproute.gui.chart.viewport import world_x, world_y
from shiproute.gui.plots import offer_as_image
from shiproute.gui.theme import Appearance, scale_argb
from shiproute.gui.workers import Activity

_SHADES = 24
_REACH_PX = 12


class TrackMap(MapView):
    """`picked` gives the index of the place that was clicked."""

    picked = Signal(int)

    def __init__(self, appearance: Appearance, activity: Activity) -> None:
        super().__init__(appearance, activity)
        self._x: Array = np.empty(0)
        self._y: Array = np.empty(0)
        self._damage_per_day: Array = np.empty(0)
        self._indexes = np.empty(0, int)
        self.setAccessibleName("The measured track")
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        offer_as_image(self, "track")

    def show_track(self, lat: Array, lon: Array, damage_per_day: Array) -> None:
        self._indexes = known = np.flatnonzero(np.isfinite(lat + lon))
        x, y = np.unwrap(world_x(lon[known]), period=1), world_y(lat[known])
        moved = not (np.array_equal(x, self._x) and np.array_equal(y, self._y))
        self._x, self._y, self._damage_per_day = x, y, np.nan_to_num(damage_per_day[known])
        if moved:
            self.fit_lines([(x, y)])
        self.update()

    def hint(self) -> str:
        return "" if len(self._x) else "Import a sea log with positions to see the track."

    def paint_over(self, painter: QPainter) -> None:
        if not len(self._x):
            return
        theme, top = self._appearance.theme, float(self._damage_per_day.max())
        x_px, y_px = self.viewport.nearest_on_screen(self._x, self._y)
        # The worst window of those that share a few pixels stands for them, which keeps months quick to draw.
        worst_first = np.argsort(-self._damage_per_day)
        seen = worst_first[
            ((x_px > -9) & (x_px < self.width() + 9) & (y_px > -9) & (y_px < self.height() + 9))[worst_first]
        ]
        seen = seen[np.unique((x_px[seen] // 2) * 100_000 + y_px[seen] // 2, return_index=True)[1]]
        shades = (self._damage_per_day[seen] / (top or 1) * (_SHADES - 1)).round()
        painter.setPen(pen(theme.casing, 8))
        painter.drawPoints(polygon(x_px[seen], y_px[seen]))
        for shade, ink in enumerate(scale_argb(theme.damage_scale, _SHADES).tolist()):
            if len(some := seen[shades == shade]):
                painter.setPen(pen(QColor.fromRgba(ink), 6))
                painter.drawPoints(polygon(x_px[some], y_px[some]))
        paint_legends(painter, self.viewport, theme, None, top)

    def click(self, point: QPointF) -> None:
        x_px, y_px = self.viewport.nearest_on_screen(self._x, self._y)
        distance_px = np.hypot(x_px - point.x(), y_px - point.y())
        if distance_px.min(initial=np.inf) < _REACH_PX:
            self.picked.emit(int(self._indexes[distance_px.argmin()]))
