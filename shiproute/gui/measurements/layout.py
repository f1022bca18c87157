"""Columns of widgets, plain and scrolled."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QLayout, QScrollArea, QVBoxLayout, QWidget

from shiproute.gui.widgets import Panel


def column(*parts: QWidget | QLayout | None, margin: int = 10) -> Panel:
    """Return the parts one above the other. None is a stretch."""
    panel = Panel()
    layout = QVBoxLayout(panel)
    layout.setContentsMargins(margin, margin, margin, margin)
    for part in parts:
        if part is None:
            layout.addStretch()
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)
    return panel


def scrolled(*parts: QWidget | QLayout, margin: int = 0) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setWidget(column(*parts, None, margin=margin))
    return area
