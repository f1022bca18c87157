"""A coloured disc with the ship in the middle, bow up. The angle is where the waves come from."""

import math
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QBrush, QColor, QImage, QMouseEvent, QPainter, QPainterPath, QPaintEvent
from PySide6.QtWidgets import QToolTip, QWidget

from shiproute.base.figure_layout import round_up
from shiproute.base.units import Array
from shiproute.base.wording import heading_words, significant
from shiproute.gui.chart.drawing import draw_tag, pen, tag_box
from shiproute.gui.plots import offer_as_image
from shiproute.gui.theme import Appearance, colour, scale_argb
from shiproute.ship.rao import interpolation_weights

_HOLE = 0.17
_BANDS = 10
_FINE_HEADINGS, _FINE_RADII = 720, 400
_HULL = [QPointF(x, y) for x, y in ((0, -0.8), (0.27, -0.3), (0.27, 0.68), (-0.27, 0.68), (-0.27, -0.3))]
_SIDES = (("Head sea", 180), ("Stbd", 90), ("Following sea", 0), ("Port", 270))


@dataclass(frozen=True, eq=False)
class PolarData:
    """`values` are by radius and heading. Radii outside `trusted` are veiled."""

    title: str
    unit: str
    radius_unit: str
    radii: Array
    heading_deg: Array
    values: Array
    trusted: tuple[float, float] | None = None
    marker: tuple[float, float] | None = None


class PolarMap(QWidget):
    picked = Signal(float, float)

    def __init__(self, appearance: Appearance) -> None:
        super().__init__()
        self._appearance = appearance
        self.data: PolarData | None = None
        self.setMinimumSize(220, 230)
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        offer_as_image(self, "polar")
        appearance.changed.connect(self.update)

    def show_data(self, data: PolarData) -> None:
        by_radius = interpolation_weights(np.linspace(0, data.radii[-1], _FINE_RADII), data.radii)
        headings = np.arange(_FINE_HEADINGS) * 360 / _FINE_HEADINGS
        self._fine = by_radius @ data.values @ interpolation_weights(headings, data.heading_deg, period=360).T
        self._top = round_up(float(data.values.max()) or 1, (1, 2, 3, 4, 5, 6, 8))
        self.data = data
        self.setAccessibleName(data.title)
        self.update()

    def point_of(self, heading_deg: float, radius: float) -> QPointF:
        assert self.data
        centre, outer = self._disc()
        return centre + _towards(heading_deg) * outer * (_HOLE + (1 - _HOLE) * radius / float(self.data.radii[-1]))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        text = ""
        if self.data and (place := self._place(event.position())):
            heading_deg, radius = place
            value = self._fine[round(radius / self.data.radii[-1] * (_FINE_RADII - 1)), int(heading_deg * 2)]
            where = f"{heading_deg:.0f}°, {heading_words(heading_deg)}, {radius:.3g} {self.data.radius_unit}"
            text = f"{where}: {significant(value)} {self.data.unit}"
        QToolTip.showText(event.globalPosition().toPoint(), text, self)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and (place := self._place(event.position())):
            self.picked.emit(*place)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.data:
            with QPainter(self) as painter:
                painter.fillRect(self.rect(), QColor(self._appearance.theme.panel))
                painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
                self._paint_disc(painter, self.data)
                self._paint_grid(painter, self.data)
                self._paint_scale(painter, self.data)

    def _disc(self) -> tuple[QPointF, float]:
        line, margin = self.fontMetrics().height(), self.fontMetrics().horizontalAdvance("Stbd") + 6
        outer = max(20.0, min(self.width() / 2 - margin, (self.height() - 6 * line - 8) / 2))
        return QPointF(self.width() / 2, 2.6 * line + outer), outer

    def _place(self, point: QPointF) -> tuple[float, float] | None:
        centre, outer = self._disc()
        heading_deg, share = _polar(np.array(point.x() - centre.x()) / outer, np.array(point.y() - centre.y()) / outer)
        return (float(heading_deg), float(share * self.data.radii[-1])) if self.data and 0 <= share <= 1 else None

    def _paint_disc(self, painter: QPainter, data: PolarData) -> None:
        (centre, outer), theme = self._disc(), self._appearance.theme
        across = np.linspace(-1, 1, min(900, round(2 * outer * max(1.5, self.devicePixelRatioF()))))
        heading_deg, share = _polar(across[None, :], across[:, None])
        values = self._fine[(np.clip(share, 0, 1) * (_FINE_RADII - 1)).astype(int), (heading_deg * 2).astype(int)]
        pixels = scale_argb(theme.damage_scale, _BANDS)[np.clip(values / self._top * _BANDS, 0, _BANDS - 1).astype(int)]
        pixels[(share < 0) | (share > 1)] = QColor(theme.panel).rgb()
        image = QImage(pixels.data, len(across), len(across), QImage.Format.Format_RGB32)
        painter.drawImage(QRectF(centre.x() - outer, centre.y() - outer, 2 * outer, 2 * outer), image)
        if data.trusted:
            veil = QPainterPath()
            for radius in (0, *np.clip(data.trusted, 0, data.radii[-1]), data.radii[-1]):
                veil.addEllipse(centre, *[self._ring_px(radius)] * 2)
            # Grey and hatched, because merely paler would read as less damage.
            painter.fillPath(veil, colour(theme.border, 0.85))
            painter.fillPath(veil, QBrush(colour(theme.muted, 0.35), Qt.BrushStyle.BDiagPattern))

    def _ring_px(self, radius: float) -> float:
        return self.point_of(0, radius).y() - self._disc()[0].y()

    def _paint_grid(self, painter: QPainter, data: PolarData) -> None:
        (centre, outer), theme, top = self._disc(), self._appearance.theme, float(data.radii[-1])
        step = round_up(top / max(2, outer / 32), (1, 2, 5))
        rings = np.arange(0, top * 1.001, step).tolist()
        painter.setPen(pen(colour(theme.casing, 0.25)))
        for radius in (*rings, top):
            painter.drawEllipse(centre, *[self._ring_px(radius)] * 2)
        for heading_deg in range(0, 360, 45):
            painter.drawLine(self.point_of(heading_deg, 0), self.point_of(heading_deg, top))
        for radius in rings[1:]:
            box = tag_box(painter, text := f"{radius:g} {data.radius_unit}")
            box.moveCenter(self.point_of(338, radius))
            draw_tag(painter, box, text, theme, theme.text, 0.6)
        painter.setPen(QColor(theme.muted))
        for text, heading_deg in _SIDES:
            box, way = tag_box(painter, text), _towards(heading_deg)
            box.moveCenter(centre + way * outer + QPointF(way.x() * box.width(), way.y() * box.height()) / 2)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(theme.text))
        painter.drawPolygon([centre + point * outer * _HOLE for point in _HULL])
        if data.marker and data.marker[1] <= top:
            painter.setPen(pen(theme.panel, 2))
            painter.setBrush(QColor(theme.accent))
            painter.drawEllipse(self.point_of(*data.marker), 6, 6)

    def _paint_scale(self, painter: QPainter, data: PolarData) -> None:
        (centre, outer), theme, line = self._disc(), self._appearance.theme, self.fontMetrics().height()
        bar = QRectF(centre.x() - outer, centre.y() + outer + 1.6 * line, 2 * outer, 8)
        for band, ink in enumerate(scale_argb(theme.damage_scale, _BANDS).tolist()):
            painter.fillRect(bar.adjusted(band * bar.width() / _BANDS, 0, 0, 0), QColor.fromRgba(ink))
        painter.setPen(QColor(theme.text))
        below, flag = QRectF(bar.left(), bar.bottom() + 2, bar.width(), line), Qt.AlignmentFlag
        for share, side in ((0, flag.AlignLeft), (0.5, flag.AlignHCenter), (1, flag.AlignRight)):
            painter.drawText(below, side, f"{share * self._top:g}")
        font = painter.font()
        font.setBold(True)
        painter.setFont(font)
        painter.drawText(QRectF(0, 2, self.width(), line), flag.AlignHCenter, f"{data.title}, {data.unit}")


def _towards(heading_deg: float) -> QPointF:
    return QPointF(math.sin(math.radians(heading_deg)), math.cos(math.radians(heading_deg)))


def _polar(right: Array, down: Array) -> tuple[Array, Array]:
    """Return the heading and the share of the radial scale, at a point of the unit disc."""
    return np.minimum(np.degrees(np.arctan2(right, down)) % 360, 359.9), (np.hypot(right, down) - _HOLE) / (1 - _HOLE)
