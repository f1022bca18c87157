"""The graticule and the legends."""

import math
from calendar import month_name

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QLinearGradient, QPainter

from shiproute.base.wording import significant
from shiproute.gui.chart.base_map import HS_SCALE_TOP_M
from shiproute.gui.chart.drawing import draw_tag, pen, tag_box
from shiproute.gui.chart.viewport import Viewport, world_y
from shiproute.gui.theme import Theme, colour

_SPACINGS_MIN = (1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1200, 1800, 3600)
_LEAST_SPACING_PX = 75


def _graticule_text(minutes: int, hemispheres: str) -> str:
    degrees, rest = divmod(abs(minutes), 60)
    letter = "" if abs(minutes) in (0, 180 * 60) else hemispheres[minutes < 0]
    return f"{degrees}°{f'{rest:02d}′' if rest else ''}{letter}"


def paint_graticule(painter: QPainter, viewport: Viewport, theme: Theme) -> None:
    px_per_min = viewport.world_px / (360 * 60)
    spacing = next((s for s in _SPACINGS_MIN if s * px_per_min >= _LEAST_SPACING_PX), _SPACINGS_MIN[-1])
    lines, tags = [], []
    first = math.ceil(viewport.left_px / px_per_min / spacing) * spacing
    for minutes in range(first, int((viewport.left_px + viewport.width) / px_per_min) + 1, spacing):
        x = round(minutes * px_per_min - viewport.left_px)
        lines.append(QLineF(x, 0, x, viewport.height))
        text = _graticule_text(minutes % (360 * 60) - 180 * 60, "EW")
        box = tag_box(painter, text)
        tags.append((box.translated(x - box.width() / 2, viewport.height - box.height()), text))
    south, north = (viewport.position_at(0, y)[0] * 60 for y in (viewport.height, 0))
    spacing = min(spacing, 1200)
    for minutes in range(math.ceil(south / spacing) * spacing, math.floor(north) + 1, spacing):
        y = round(float(world_y(minutes / 60)) * viewport.world_px - viewport.top_px)
        lines.append(QLineF(0, y, viewport.width, y))
        text = _graticule_text(minutes, "NS")
        box = tag_box(painter, text)
        if y < viewport.height - 1.5 * box.height():
            tags.append((box.translated(0, y - box.height() / 2), text))
    painter.setPen(pen(colour(theme.text, 0.14), 0))
    painter.drawLines(lines)
    for box, text in tags:
        if box.left() >= 0 and box.top() >= 0 and box.right() <= viewport.width:
            draw_tag(painter, box, text, theme, theme.muted, 0.7)


def paint_legends(
    painter: QPainter,
    viewport: Viewport,
    theme: Theme,
    month: int | None,
    top_damage_per_day: float | None,
    file_scale: tuple[str, int] | None = None,
) -> None:
    """Paint the scale of wave height, for a file or a month, and that of the route's colours, if it has any."""
    scales = []
    if file_scale:
        title, top_m = file_scale
        scales.append((title, theme.hs_scale, [f"{top_m * n // 3}" for n in range(4)]))
    elif month:
        ticks = [*(f"{metres}" for metres in range(int(HS_SCALE_TOP_M))), f"{HS_SCALE_TOP_M:g}+"]
        scales.append((f"Median Hs in {month_name[month]}, m   → waves", theme.hs_scale, ticks))
    if top_damage_per_day:
        ticks = ["0", *(significant(100 * top_damage_per_day * share, 2) for share in (0.5, 1))]
        scales.append(("Damage rate, % of life a day", theme.damage_scale, ticks))
    line = painter.fontMetrics().height()
    right, bottom = viewport.width - 8.0, viewport.height - line - 8.0
    for title, stops, ticks in reversed(scales):
        width, height = painter.fontMetrics().horizontalAdvance(title) + 20, 2 * line + 17
        if right - width < 0:
            right, bottom = viewport.width - 8.0, bottom - height - 6
        _paint_scale(painter, QRectF(right - width, bottom - height, width, height), theme, title, stops, ticks)
        right -= width + 6


def _paint_scale(
    painter: QPainter, box: QRectF, theme: Theme, title: str, stops: tuple[str, ...], ticks: list[str]
) -> None:
    metrics = painter.fontMetrics()
    painter.setPen(pen(theme.border, 0))
    painter.setBrush(colour(theme.panel, 0.9))
    painter.drawRect(box)
    bar = QRectF(box.left() + 10, box.top() + metrics.height() + 6, box.width() - 20, 7)
    gradient = QLinearGradient(bar.topLeft(), bar.topRight())
    gradient.setStops([(index / (len(stops) - 1), QColor(stop)) for index, stop in enumerate(stops)])
    painter.setBrush(gradient)
    painter.drawRect(bar)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.setPen(QColor(theme.text))
    painter.drawText(QPointF(bar.left(), box.top() + 3 + metrics.ascent()), title)
    for index, tick in enumerate(ticks):
        share = index / (len(ticks) - 1)
        x = bar.left() + share * (bar.width() - metrics.horizontalAdvance(tick))
        painter.drawText(QPointF(x, bar.bottom() + 2 + metrics.ascent()), tick)
