"""The day and night colours. Both scales run steadily in lightness, so they read with any colour vision."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from shiproute.base.files import resource_path


@dataclass(frozen=True)
class Theme:
    name: str
    window: str
    panel: str
    border: str
    text: str
    muted: str
    accent: str
    on_accent: str
    selection: str
    warning: str
    warning_fill: str
    danger: str
    damage: str
    land: str
    coast: str
    casing: str
    hs_scale: tuple[str, ...]
    damage_scale: tuple[str, ...]
    lines: tuple[str, ...]


DAY = Theme(
    name="day",
    window="#eef1f5",
    panel="#ffffff",
    border="#ccd4de",
    text="#17222e",
    muted="#5a6878",
    accent="#1560a8",
    on_accent="#ffffff",
    selection="#d8e8f8",
    warning="#6b4500",
    warning_fill="#fff3d4",
    danger="#b8005e",
    damage="#c2500a",
    land="#efe6cf",
    coast="#8d8468",
    casing="#17222e",
    hs_scale=("#f4fafd", "#d9edf6", "#b5dbee", "#8cc2e3", "#66a3d4", "#4b80c0", "#3f5ca6"),
    damage_scale=("#fff7b0", "#fecf4d", "#f78d2a", "#d9441e", "#8c0f26"),
    lines=("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#17222e"),
)
NIGHT = Theme(
    name="night",
    window="#0b0f14",
    panel="#131a22",
    border="#2a3541",
    text="#b9c4d0",
    muted="#8391a0",
    accent="#5b9bd5",
    on_accent="#07101a",
    selection="#1d3349",
    warning="#d9b568",
    warning_fill="#2b2412",
    danger="#f06fae",
    damage="#de8f45",
    land="#29271f",
    coast="#5e5945",
    casing="#04070a",
    hs_scale=("#060b12", "#0a1725", "#0e2539", "#13354e", "#194762", "#215b76", "#2d7189"),
    damage_scale=("#5c5a2e", "#94722a", "#cc7a30", "#f2805c", "#ffb0b4"),
    lines=("#56b4e9", "#e0702f", "#2fb08a", "#cc79a7", "#e8e05a"),
)
THEMES = {theme.name: theme for theme in (DAY, NIGHT)}

_STYLE = """
QToolTip {{ color: {text}; background: {panel}; border: 1px solid {border}; padding: 4px; }}
QMenuBar, QStatusBar {{ background: {window}; }}
QStatusBar::item {{ border: none; }}
QToolBar {{ background: {window}; border: none; border-bottom: 1px solid {border}; padding: 0 6px; }}
QToolBar::separator {{ background: {border}; width: 1px; margin: 7px 6px; }}
QTabBar::tab {{ padding: 7px 18px; border-bottom: 3px solid transparent; color: {muted}; font-weight: 600; }}
QTabBar::tab:selected {{ color: {accent}; border-bottom-color: {accent}; }}
QTabBar::tab:selected:focus {{ background: {selection}; }}
QTabBar#views::tab {{ padding: 6px 7px; }}
QLineEdit[refused="true"] {{ color: {danger}; }}
QSplitter::handle {{ background: {border}; }}
*[role="panel"] {{ background: {panel}; }}
QLabel[role="heading"] {{ color: {muted}; font-weight: 600; }}
QLabel[role="muted"], QLabel:disabled {{ color: {muted}; }}
QLabel[role="error"] {{ color: {danger}; }}
*[role="warning"] {{ color: {warning}; background: {warning_fill}; border-radius: 4px; padding: 6px; }}
QFrame[role="banner"] {{ background: {warning_fill}; border-top: 1px solid {border}; }}
QPushButton, QToolButton {{
    background: {panel}; border: 1px solid {border}; border-radius: 4px; padding: 3px 7px; color: {text};
}}
QPushButton {{ padding: 4px 14px; }}
QToolBar QToolButton {{ background: transparent; border-color: transparent; padding: 4px 8px; }}
QToolBar #qt_toolbar_ext_button {{ padding: 0; border-color: {muted}; background: {selection}; }}
QPushButton:hover, QToolButton:hover, QToolButton:checked {{ background: {selection}; }}
QPushButton:focus, QToolButton:focus, QLineEdit[role="field"]:focus {{ border-color: {accent}; }}
QPushButton:default {{ background: {accent}; border-color: {accent}; color: {on_accent}; }}
QPushButton:disabled, QToolButton:disabled {{ color: {disabled}; }}
QPushButton:default:disabled {{ background: {panel}; border-color: {border}; }}
QLineEdit[role="field"] {{
    background: {panel}; border: 1px solid {border}; border-radius: 4px; padding: 4px;
}}
QTableView, QTreeView {{ border: 1px solid {border}; gridline-color: {window}; }}
QHeaderView::section {{
    background: {panel}; color: {muted}; border: none; border-bottom: 1px solid {border}; padding: 3px;
}}
QCheckBox::indicator, QAbstractItemView::indicator {{
    width: 12px; height: 12px; border: 1px solid {muted}; border-radius: 2px; background: {panel};
}}
QCheckBox::indicator:checked, QAbstractItemView::indicator:checked {{ image: url("{tick}"); }}
QCheckBox::indicator:focus {{ border-color: {accent}; background: {selection}; }}
QCheckBox::indicator:disabled {{ border-color: {border}; }}
QDialogButtonBox {{ dialogbuttonbox-buttons-have-icons: 0; }}
QCalendarWidget {{ border: 1px solid {border}; }}
#qt_calendar_navigationbar {{ background: {window}; }}
QCalendarWidget QToolButton {{ border: none; background: transparent; }}
QCalendarWidget QToolButton::menu-indicator {{ image: none; }}
#qt_calendar_prevmonth {{ qproperty-icon: none; qproperty-text: "<"; }}
#qt_calendar_nextmonth {{ qproperty-icon: none; qproperty-text: ">"; }}
QProgressBar {{ border: none; border-radius: 3px; background: {border}; max-height: 6px; }}
QProgressBar::chunk {{ background: {accent}; border-radius: 3px; }}
"""


def colour(name: str, alpha: float = 1.0) -> QColor:
    """Return a theme's colour with an opacity."""
    result = QColor(name)
    result.setAlphaF(alpha)
    return result


@lru_cache
def scale_argb(stops: tuple[str, ...], size: int) -> np.ndarray:
    """Return a colour scale as `size` packed ARGB values."""
    channels = np.array([[int(stop[i : i + 2], 16) for stop in stops] for i in (1, 3, 5)])
    at = np.linspace(0, len(stops) - 1, size)
    red, green, blue = (np.interp(at, range(len(stops)), row).round().astype(np.uint32) for row in channels)
    return np.uint32(0xFF000000) | red << 16 | green << 8 | blue


class Appearance(QObject):
    """The theme in use. Widgets that paint themselves follow `changed`."""

    changed = Signal()

    def __init__(self, theme: Theme, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.use(theme)

    def use(self, theme: Theme) -> None:
        self.theme = theme
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        disabled = "#9aa5b1" if theme is DAY else "#4d5966"
        application.setStyleSheet("")  # Qt takes four times as long to put one sheet in the place of another.
        application.setPalette(_palette(theme, disabled))
        application.setStyleSheet(
            _STYLE.format(disabled=disabled, tick=resource_path("tick.svg").as_posix(), **vars(theme))
        )
        self.changed.emit()


def _palette(theme: Theme, disabled: str) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.panel), QColor(theme.window))
    texts = (role.WindowText, role.Text, role.ButtonText, role.HighlightedText, role.ToolTipText)
    for name, roles in (
        (theme.text, texts),
        (theme.panel, (role.Base, role.Button, role.ToolTipBase)),
        (theme.window, (role.Window, role.AlternateBase)),
        (theme.selection, (role.Highlight,)),
        (theme.muted, (role.PlaceholderText,)),
        (theme.accent, (role.Link, role.Accent)),
        (theme.border, (role.Mid, role.Light)),
    ):
        for each in roles:
            palette.setColor(each, QColor(name))
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(disabled))
    return palette
