"""Small pieces that every panel is built from."""

import html
import re
from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QApplication,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QScrollArea,
    QSplitter,
    QTabBar,
    QToolButton,
    QWidget,
)

_WINDOW_KEYS = (Qt.Key.Key_Z, Qt.Key.Key_Y, Qt.Key.Key_E, Qt.Key.Key_D)


def label(text: str = "", role: str = "", tip: str = "", wrap: bool = False) -> QLabel:
    """Return a label that shows its text as it is, so that a name from a file can never act as markup."""
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setProperty("role", role)
    widget.setToolTip(tooltip(tip))
    widget.setWordWrap(wrap)
    if wrap:
        widget.setMinimumWidth(1)  # Or one long word would widen its panel.
    return widget


def headline(scale: float = 1.25) -> QLabel:
    """Return the label for a view's answer in one sentence."""
    widget = label(wrap=True)
    font = widget.font()
    font.setPointSizeF(font.pointSizeF() * scale)
    font.setWeight(font.Weight.DemiBold)
    widget.setFont(font)
    widget.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return widget


def big_figure(tip: str = "") -> QLabel:
    """Return the label for a workspace's answer in one number."""
    widget = headline(scale=2.5)
    widget.setWordWrap(False)
    widget.setMinimumWidth(0)
    widget.setToolTip(tooltip(tip))
    return widget


def sentence(reason: object) -> str:
    """Return an error, which is worded to follow a colon, as a sentence. A key or a file's name stays as it is."""
    text = str(reason)
    starts_with_word = re.match(r"[a-z]+ ", text) and not re.match(r'[^:"]*\w\.[A-Za-z]\w*\b', text)
    return text[0].upper() + text[1:] if starts_with_word else text


def tooltip(text: str) -> str:
    """Return text as a tooltip that wraps and holds no markup."""
    return f"<span>{html.escape(text)}</span>" if text else ""


def action(
    parent: QObject,
    text: str,
    run: Callable[[], object],
    shortcut: str | QKeySequence.StandardKey | None = None,
    tip: str = "",
    short_text: str = "",
) -> QAction:
    """Return a menu action. `short_text` is what its button says."""
    result = QAction(text, parent)
    result.triggered.connect(commit_typing)
    result.triggered.connect(lambda: run())
    if isinstance(shortcut, str):
        result.setShortcut(QKeySequence(shortcut))
    elif shortcut is not None:
        result.setShortcuts(shortcut)
    if short_text:
        result.setIconText(short_text)
    keys = result.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    result.setToolTip((tip or result.toolTip()) + (f" ({keys})" if keys else ""))
    return result


def button(for_action: QAction) -> QToolButton:
    """Return a button for an action. Like its menu entry, it ends in "…" if a dialog follows."""
    if for_action.text().endswith("…"):
        for_action.setIconText(for_action.iconText().removesuffix("…") + "…")
    widget = QToolButton()
    widget.setDefaultAction(for_action)
    return widget


def row(*widgets: QWidget | None) -> QHBoxLayout:
    """Return the widgets side by side. None is a stretch."""
    layout = QHBoxLayout()
    layout.setSpacing(4)
    for widget in widgets:
        if widget is None:
            layout.addStretch()
        else:
            layout.addWidget(widget)
    return layout


def split(splitter: QSplitter, *parts: tuple[QWidget, int, int]) -> QSplitter:
    """Fill a splitter with (widget, size in pixels, share of any further room)."""
    splitter.setChildrenCollapsible(False)
    splitter.setHandleWidth(1)
    for index, (widget, _, stretch) in enumerate(parts):
        splitter.addWidget(widget)
        splitter.setStretchFactor(index, stretch)
    splitter.setSizes([size for _, size, _ in parts])
    return splitter


def commit_typing() -> None:
    """Take in what is typed in the focused field, as leaving it would. Menus and toolbars do not leave it."""
    if isinstance(field := QApplication.focusWidget(), QLineEdit | QAbstractSpinBox):
        field.clearFocus()


class ShortcutGuard(QObject):
    """Lets the window's shortcuts through a text field in which nothing is being typed.

    Otherwise Ctrl+Z, just after a date is entered, would go to the field and undo nothing.
    """

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._watch)

    def _watch(self, _: QWidget | None, focused: QWidget | None) -> None:
        if isinstance(focused, QLineEdit | QAbstractSpinBox):
            focused.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.ShortcutOverride or not isinstance(event, QKeyEvent):
            return False
        field = watched if isinstance(watched, QLineEdit) else watched.findChild(QLineEdit)
        with_control = bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
        return with_control and event.key() in _WINDOW_KEYS and not (field and field.isModified())


class Panel(QFrame):
    """A plain background in the theme's panel colour."""

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "panel")


class ViewTabs(QTabBar):
    """The tabs that choose among a workspace's views."""

    def __init__(self) -> None:
        super().__init__(drawBase=False, expanding=False)
        self.setObjectName("views")
        self.setAccessibleName("Views")

    def add_view(self, title: str, tip: str = "") -> None:
        self.setTabToolTip(self.addTab(title), tooltip(tip))


class Cautions(QScrollArea):
    """A result's warnings, which scroll if there are more than so many lines of them."""

    def __init__(self, most_lines: int = 4) -> None:
        super().__init__(widgetResizable=True)
        self._most_lines = most_lines
        self.text = label(role="warning", wrap=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setWidget(self.text)
        self.hide()

    def tell(self, warnings: Sequence[str]) -> None:
        self.text.setText("\n".join(warnings))
        self.setVisible(bool(warnings))
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        most_px = self._most_lines * self.fontMetrics().lineSpacing() + 14
        self.setFixedHeight(min(most_px, max(0, self.text.heightForWidth(self.width()))))


class Banner(QFrame):
    """A message across the foot of the window, which stays until it is dismissed."""

    _MOST_LINES = 5

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "banner")
        self.message = label(wrap=True)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(12, 5, 8, 5)
        layout.addWidget(self.message, 1)
        layout.addWidget(button(action(self, "Dismiss", self.hide)))
        self.hide()

    def tell(self, *lines: str) -> None:
        """Show the lines; with none, hide."""
        shown, more = map(sentence, lines[: self._MOST_LINES]), len(lines) - self._MOST_LINES
        self.message.setText("\n".join([*shown, *([f"And {more} more."] if more > 0 else [])]))
        self.message.setToolTip(tooltip(" ".join(lines[:50])) if more > 0 else "")
        self.setVisible(any(lines))
