"""A map that can be panned and zoomed, for a workspace to draw on."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

import numpy as np
from PySide6.QtCore import QEvent, QPointF, Qt, QTimer
from PySide6.QtGui import (
    QColor,
    QFont,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from shiproute.base.units import Array
from shiproute.gui.chart.base_map import BaseMap, TileStyle
from shiproute.gui.chart.drawing import draw_tag, tag_box
from shiproute.gui.chart.furniture import paint_graticule
from shiproute.gui.chart.playback import Playback
from shiproute.gui.chart.tile_layer import TileLayer
from shiproute.gui.chart.viewport import Viewport, joined
from shiproute.gui.chart.wave_layer import WaveLayer
from shiproute.gui.editor import Editor
from shiproute.gui.theme import Appearance
from shiproute.gui.workers import Activity

ZOOM_STEP = 1.4
CLICK_SLOP_PX = 4
_KEY_PAN_PX = {
    Qt.Key.Key_Left: (80, 0),
    Qt.Key.Key_Right: (-80, 0),
    Qt.Key.Key_Up: (0, 80),
    Qt.Key.Key_Down: (0, -80),
}
_KEY_ZOOM = {Qt.Key.Key_Plus: ZOOM_STEP, Qt.Key.Key_Equal: ZOOM_STEP, Qt.Key.Key_Minus: 1 / ZOOM_STEP}

shared_base_map = cache(BaseMap)


class MapView(QWidget):
    """A subclass paints in `paint_over`, and may answer `click`."""

    def __init__(self, appearance: Appearance, activity: Activity) -> None:
        super().__init__()
        self._appearance, self._activity = appearance, activity
        self.waves: WaveLayer | None = None
        self.viewport = Viewport(700, 450)
        self.tiles: TileLayer | None = None
        self.shows_waves = False
        self.whole = False
        self._fitted: tuple[Array, Array] | None = None
        self._held_at: QPointF | None = None
        self._panned = False
        self._unspent_zoom = 1.0
        self._loading_text = "Loading the chart…"
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumSize(360, 220)
        self.setAccessibleName("Chart")
        appearance.changed.connect(self.update)
        self._loader = activity.new_worker(cancellable=False)
        QTimer.singleShot(0, self, self._start_loading)

    @property
    def month(self) -> int:
        """The month whose waves are shown, if `shows_waves`."""
        return 1

    @property
    def shown_file(self) -> WaveLayer | None:
        """The layer of the project's wave files, while that takes the climate's place."""
        return self.waves if self.shows_waves and self.waves and self.waves.playback.field else None

    @property
    def file_scale(self) -> tuple[str, int] | None:
        """The title and the top of the colour scale, while wave files are shown."""
        return (layer.title, layer.top_m) if (layer := self.shown_file) else None

    def follow_waves(self, editor: Editor) -> None:
        """Show the project's own atlas, or its wave files at the time that the slider is at."""
        self.waves = WaveLayer(self, Playback.of(editor, self._activity), self._activity)
        self.waves.changed.connect(self._redraw_waves)

    def _redraw_waves(self) -> None:
        self.whole = False
        self.update()

    def look(self, viewport: Viewport) -> None:
        self.viewport, self._fitted = viewport, None
        self.update()

    def zoom(self, factor: float) -> None:
        self.look(self.viewport.zoomed(factor, self.width() / 2, self.height() / 2))

    def fit_lines(self, lines: Sequence[tuple[Array, Array]]) -> None:
        """Show these lines of world x and y whole, and keep them so through resizing until the map is moved."""
        if lines := [(x, y) for x, y in lines if len(x)]:
            x, y = joined(lines)
            self.look(self.viewport.fitted(x, y))
            self._fitted = x, y

    def paint_over(self, painter: QPainter) -> None:
        """Paint what lies on the map."""

    def hint(self) -> str:
        """Return what to do next, if the map is waiting for something."""
        return ""

    def click(self, point: QPointF) -> None:
        """Answer a click that was not the end of a pan."""

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setFont(self._lettering())
            self._paint_map(painter)
            self.paint_over(painter)
            self._paint_hint(painter)

    def resizeEvent(self, event: QResizeEvent) -> None:
        resized = replace(self.viewport, width=self.width(), height=self.height())
        self.viewport = resized.fitted(*self._fitted) if self._fitted else resized.panned(0, 0)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() in (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton):
            self._held_at, self._panned = event.position(), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._held_at is not None:
            moved = event.position() - self._held_at
            if self._panned or moved.manhattanLength() > CLICK_SLOP_PX:
                self.look(self.viewport.panned(moved.x(), moved.y()))
                self._held_at, self._panned = event.position(), True

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        held_at, self._held_at = self._held_at, None
        if held_at is not None and not self._panned and event.button() == Qt.MouseButton.LeftButton:
            self.click(event.position())

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._zoom_gradually(ZOOM_STEP ** (event.angleDelta().y() / 120), event.position())

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
            self._zoom_gradually(1 + event.value(), event.position())
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if (key := event.key()) in _KEY_PAN_PX:
            self.look(self.viewport.panned(*_KEY_PAN_PX[Qt.Key(key)]))
        elif key in _KEY_ZOOM:
            self.zoom(_KEY_ZOOM[Qt.Key(key)])
        else:
            super().keyPressEvent(event)

    def _zoom_gradually(self, factor: float, point: QPointF) -> None:
        """Zoom, saving up a touchpad's many small turns until they make a step."""
        self._unspent_zoom *= factor
        if abs(np.log(self._unspent_zoom)) > max(0.15, min(0.3, 1 / self.viewport.tiles_across)):
            self.look(self.viewport.zoomed(self._unspent_zoom, point.x(), point.y()))
            self._unspent_zoom = 1.0

    def _start_loading(self) -> None:
        self._loader.start("Loading the chart", lambda _: self._load(), self._use_base_map, self._say_failure)

    def _load(self) -> BaseMap:
        """Runs on a worker."""
        return shared_base_map()

    def _use_base_map(self, base_map: BaseMap) -> None:
        self.tiles = TileLayer(base_map)
        self.update()

    def _say_failure(self, error: Exception) -> None:
        self._loading_text, self.whole = f"The chart could not be loaded: {error}", True
        self.update()

    def _lettering(self) -> QFont:
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * 0.9)
        return font

    def _paint_map(self, painter: QPainter) -> None:
        theme = self._appearance.theme
        painter.fillRect(self.rect(), QColor(theme.hs_scale[1]))
        if self.tiles:
            across, ratio, layer = self.viewport.tiles_across, self.devicePixelRatioF(), self.shown_file
            if layer:
                style = TileStyle(across, 1, theme, ratio, shows_waves=False, land_only=True)
            else:
                atlas = self.waves.playback.atlas if self.waves else None
                style = TileStyle(across, self.month, theme, ratio, self.shows_waves, atlas)
            sea_is_whole = layer is None or layer.paint_sea(painter, self.viewport, theme)
            self.whole = self.tiles.paint(painter, self.viewport, style)
            if not self.whole:
                QTimer.singleShot(0, self, self.update)
            self.whole &= sea_is_whole
            if layer:
                layer.paint_outline(painter, self.viewport, theme)
        paint_graticule(painter, self.viewport, theme)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def _paint_hint(self, painter: QPainter) -> None:
        problem = self.shown_file.problem[:90] if self.shown_file else ""
        if hint := self._loading_text if self.tiles is None else problem or self.hint():
            theme, box = self._appearance.theme, tag_box(painter, hint).adjusted(-8, -5, 8, 5)
            draw_tag(painter, box.translated((self.width() - box.width()) / 2, 60), hint, theme, theme.text, 0.95)
