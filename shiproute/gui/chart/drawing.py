"""Strokes and lettering shared by the chart's layers."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF
from shiboken6 import VoidPtr

from shiproute.base.units import Array
from shiproute.gui.theme import Theme, colour


def polygon(x_px: Array, y_px: Array) -> QPolygonF:
    """Return the points as a polygon, written straight into its memory, as a list of points would be slow."""
    points = QPolygonF()
    points.resize(len(x_px))
    if len(x_px):
        memory = VoidPtr(points.data(), 16 * len(x_px), True)  # type: ignore[call-arg, arg-type]
        np.stack([x_px, y_px], axis=1, out=np.frombuffer(memory, float).reshape(-1, 2))  # type: ignore[call-overload]
    return points


def pen(ink: str | QColor, width: float = 1.0) -> QPen:
    return QPen(QColor(ink), width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.BevelJoin)


def draw_arrow(painter: QPainter, centre: QPointF, towards_deg: float, length_px: float) -> None:
    """Draw an arrow that points towards a compass direction, with the painter's pen."""
    along = QPointF(math.sin(math.radians(towards_deg)), -math.cos(math.radians(towards_deg)))
    across, tip = QPointF(-along.y(), along.x()), centre + along * length_px / 2
    painter.drawLine(tip - along * length_px, tip)
    painter.drawPolyline([tip - along * 5 + across * 3, tip, tip - along * 5 - across * 3])


def tag_box(painter: QPainter, text: str) -> QRectF:
    """Return the size of a tag, at the origin."""
    metrics = painter.fontMetrics()
    return QRectF(0, 0, metrics.horizontalAdvance(text) + 8, metrics.height() + 2)


def draw_tag(painter: QPainter, box: QRectF, text: str, theme: Theme, ink: str, opacity: float = 0.85) -> None:
    """Draw text on a plate, so that it reads over sea and land alike."""
    painter.fillRect(box, colour(theme.panel, opacity))
    painter.setPen(QColor(ink))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
