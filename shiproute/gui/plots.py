"""The plot that every workspace uses: themed, labelled, and able to be copied or saved."""

from collections.abc import Sequence
from pathlib import Path

import pyqtgraph as pg
from PySide6.QtCore import QBuffer, QIODevice, Qt
from PySide6.QtGui import QFont, QFontMetrics, QPen, QPixmap
from PySide6.QtWidgets import QApplication, QWidget

from shiproute.base.figure_layout import round_up
from shiproute.base.files import write_atomically
from shiproute.gui import dialogs
from shiproute.gui.theme import Theme
from shiproute.gui.widgets import action


def save_png(picture: QPixmap, path: Path) -> None:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    picture.save(buffer, "PNG")
    write_atomically(path, bytes(buffer.data().data()))


def offer_as_image(widget: QWidget, name: str) -> None:
    """Give a widget the actions that copy it and save it as a picture."""

    def save() -> None:
        dialogs.save_file(widget, name, "PNG image", ".png", lambda path: save_png(widget.grab(), path))

    widget.addAction(action(widget, "Copy image", lambda: QApplication.clipboard().setPixmap(widget.grab())))
    widget.addAction(action(widget, "Save image…", save))


class _Axis(pg.AxisItem):
    """Round ticks, as many as have room for their numbers."""

    def tickSpacing(self, low: float, high: float, size_px: float) -> list[tuple[float, float]]:
        metrics = QFontMetrics(self.style["tickFont"] or QApplication.font())
        room_px = metrics.horizontalAdvance("888888") if self.orientation == "bottom" else 1.3 * metrics.height()
        return [(round_up(abs(high - low) * room_px / max(size_px, 1), (1, 2, 5)), 0)]


class Plot(pg.PlotWidget):
    """Its owner sets the ranges; the mouse points, and neither pans nor zooms."""

    def __init__(self, x_label: str, y_label: str) -> None:
        super().__init__(enableMenu=False, axisItems={side: _Axis(side) for side in ("bottom", "left")})
        self._labels = {"bottom": x_label, "left": y_label}
        self.lettering = QFont(QApplication.font())
        self.lettering.setPointSizeF(self.lettering.pointSizeF() * 0.9)
        self.setMouseEnabled(False, False)
        self.hideButtons()
        self.plotItem.disableAutoRange()
        self.plotItem.setContentsMargins(0, 2, 14, 0)
        self.setMinimumSize(110, 110)
        for side in self._labels:
            axis = self.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setStyle(tickFont=self.lettering, tickLength=3, maxTickLevel=0, hideOverlappingLabels=False)
            axis.label.setFont(self.lettering)
        metrics = QFontMetrics(self.lettering)
        self.getViewBox().sigYRangeChanged.connect(self._make_room_for_ticks)
        self._make_room_for_ticks()
        self.getAxis("bottom").setHeight(2 * metrics.height() + 8)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.setAccessibleName(f"{y_label} against {x_label}")
        offer_as_image(self, "plot")

    def line_pen(self, ink: str, width: float = 2) -> QPen:
        """Return a pen of the same width on any screen; pyqtgraph counts the screen's own pixels."""
        return pg.mkPen(ink, width=width * self.devicePixelRatioF())

    def _make_room_for_ticks(self) -> None:
        low, high = self.getViewBox().viewRange()[1]
        metrics, finest = QFontMetrics(self.lettering), f"{round_up((high - low) / 8, (1, 2, 5)):g}"
        text_px = max(map(metrics.horizontalAdvance, ("0.05", finest, f"{high:.0f}")))
        self.getAxis("left").setWidth(text_px + metrics.height() + 12)

    def name_axis(self, side: str, text: str) -> None:
        """Change an axis's label. It shows from the next `use_theme`."""
        self._labels[side] = text

    def use_theme(self, theme: Theme, legend: Sequence[tuple[str, str, str]] | None) -> None:
        """Colour the plot, and head it with a legend of (symbol, colour, meaning), which is markup."""
        self.setBackground(theme.panel)
        for side, text in self._labels.items():
            axis = self.getAxis(side)
            axis.setPen(theme.muted)
            axis.setTextPen(theme.muted)
            axis.setLabel(text, color=theme.text)
        if legend is None:
            return
        entries = (f'<span style="color:{ink}">{symbol}</span>&nbsp;{meaning}' for symbol, ink, meaning in legend)
        self.plotItem.setTitle("&nbsp; ".join(entries), color=theme.muted, size=f"{self.lettering.pointSizeF()}pt")
        title, height = self.plotItem.titleLabel, QFontMetrics(self.lettering).height() + 6
        title.setMaximumHeight(height)
        self.plotItem.layout.setRowFixedHeight(0, height)
