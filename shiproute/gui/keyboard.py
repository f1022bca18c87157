"""The window under the keyboard alone: where Tab leads, and the ring that shows it."""

from collections.abc import Iterator
from typing import cast

from PySide6.QtCore import QEvent, QObject, QRectF, Qt
from PySide6.QtGui import QFocusEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QBoxLayout,
    QGridLayout,
    QLayout,
    QLineEdit,
    QScrollArea,
    QSplitter,
    QTabBar,
    QWidget,
)

_DIRECT = Qt.FindChildOption.FindDirectChildrenOnly
_FOCUS_RETURNS = (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason)


def tab_stops(widget: QWidget) -> Iterator[QWidget]:
    """Yield what takes the focus, panel by panel as it is laid out. Qt's own order is that of construction."""
    if not (widget.isVisible() and widget.isEnabled()):
        return
    if isinstance(widget, QScrollArea):
        if widget.verticalScrollBar().maximum():
            yield widget
        parts = [content] if (content := widget.widget()) else []
    elif widget.focusPolicy().value & Qt.FocusPolicy.TabFocus.value:
        yield widget
        return
    else:
        parts = [child for child in widget.findChildren(QWidget, options=_DIRECT) if not child.isWindow()]
        if isinstance(widget, QSplitter):
            parts.sort(key=widget.indexOf)
        elif layout := widget.layout():
            parts = list(dict.fromkeys([*_laid_out(layout, parts), *parts]))
    for part in parts:
        yield from tab_stops(part)


def _laid_out(layout: QLayout, widgets: list[QWidget]) -> Iterator[QWidget]:
    def place(part: QWidget | QLayout) -> tuple[int, ...]:
        if isinstance(layout, QBoxLayout):
            return (layout.indexOf(part),)
        if isinstance(layout, QGridLayout):
            return cast("tuple[int, ...]", layout.getItemPosition(layout.indexOf(part)))
        return part.geometry().top(), part.geometry().left()

    own = [widget for widget in widgets if layout.indexOf(widget) >= 0]
    parts: list[QWidget | QLayout] = [*own, *layout.findChildren(QLayout, options=_DIRECT)]
    for part in sorted(parts, key=place):
        yield from _laid_out(part, widgets) if isinstance(part, QLayout) else [part]


def move_focus(stops: list[QWidget], focused: QWidget | None, forwards: bool) -> None:
    """Give the focus to the next stop, or to the one before."""
    holders = [index for index, stop in enumerate(stops) if focused and stop.isAncestorOf(focused)]
    here = holders[-1] if holders else -1 if forwards else 0
    stop = stops[(here + (1 if forwards else -1)) % len(stops)]
    stop.setFocus(Qt.FocusReason.TabFocusReason if forwards else Qt.FocusReason.BacktabFocusReason)
    for area in stop.window().findChildren(QScrollArea):
        area.ensureWidgetVisible(stop)  # It does nothing for what lies outside it.
    if not isinstance(stop, QLineEdit | QAbstractSpinBox | QTabBar):  # These show the focus themselves.
        _FocusRing(stop).show()


def turn_view(workspace: QWidget, step: int) -> None:
    """Show a workspace's next view, or the one before."""
    if tabs := next((stop for stop in tab_stops(workspace) if isinstance(stop, QTabBar)), None):
        tabs.setCurrentIndex((tabs.currentIndex() + step) % tabs.count())


class _FocusRing(QWidget):
    """Lies over its parent until that loses the focus."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.resize(parent.size())
        parent.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and isinstance(watched, QWidget):
            self.resize(watched.size())
        elif isinstance(event, QFocusEvent) and event.lostFocus() and event.reason() not in _FOCUS_RETURNS:
            self.hide()
            self.deleteLater()
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(self.palette().link(), 2))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(1, 1, -1, -1), 3, 3)
