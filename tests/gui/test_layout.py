from PySide6.QtCore import Qt
from PySide6.QtWidgets import QScrollArea

from shiproute.base.wording import WORKSPACES
from shiproute.gui.application import WINDOW_SIZE


def test_no_panel_of_any_workspace_is_cut_off_on_a_laptop(hand):
    for name in WORKSPACES:
        hand.window.show_workspace(name)
        hand.settle()
        cut_px = [
            area.widget().width() - area.viewport().width()
            for area in hand.window.findChildren(QScrollArea)
            if area.isVisible() and area.horizontalScrollBarPolicy() == Qt.ScrollBarAlwaysOff
        ]
        assert max(cut_px, default=0) <= 0 and hand.window.size() == WINDOW_SIZE, name
