"""The window with no mouse."""

import re
from collections import Counter

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QHeaderView,
    QMenu,
    QToolButton,
    QWidget,
)

from shiproute.base.wording import WORKSPACES
from shiproute.gui.chart.map_view import MapView
from shiproute.gui.figure_view import FigureView
from shiproute.gui.tables import TextTable, clipboard_table
from shiproute.gui.widgets import ViewTabs

WORKED = (QAbstractButton, QAbstractItemView, QComboBox, FigureView, MapView, ViewTabs)


def press(hand, key, modifier=Qt.NoModifier):
    hand.qtbot.keyClick(QApplication.focusWidget() or hand.window, key, modifier)
    return QApplication.focusWidget()


def test_tab_reaches_everything_from_left_to_right_and_shift_tab_goes_back(hand):
    for name in WORKSPACES:
        hand.window.show_workspace(name)
        hand.settle()
        workspace, reached = getattr(hand.window, name), []
        while (stop := press(hand, Qt.Key_Tab)) not in reached:
            reached.append(stop)
        widgets = [each for each in workspace.findChildren(QWidget) if each.isVisible() and each.isEnabled()]
        assert not [
            each
            for each in widgets
            if isinstance(each, WORKED) and not isinstance(each, QHeaderView) and each not in reached
        ], name
        assert [press(hand, Qt.Key_Backtab, Qt.ShiftModifier) for _ in reached] == reached[::-1], name
        for each in widgets:
            if isinstance(each, QToolButton) and each.defaultAction():
                assert each.text().endswith("…") == each.defaultAction().text().endswith("…"), each.text()
        if name == "plan":
            parts = [*hand.plan.plots.plots, hand.plan.results.detail_choice, hand.table, hand.chart]
            assert [stop for stop in reached if stop in parts] == parts  # The chart had the focus.


def test_keys_turn_to_a_view_and_pick_a_point_of_its_plot(hand):
    press(hand, Qt.Key_2, Qt.ControlModifier)
    for _ in range(2):
        press(hand, Qt.Key_Tab, Qt.ControlModifier)
    hand.settle()
    page = hand.window.compare.speed
    assert page.isVisible()
    speeds = [point.speed_kn for point in page.sweep.points]
    page.costs[0].setFocus()
    for key in (Qt.Key_End, Qt.Key_Home, Qt.Key_Right, Qt.Key_Return):
        press(hand, key)
    assert hand.editor.route.speed_kn == speeds[1] and hand.window.banner.isVisible()
    press(hand, Qt.Key_Escape)
    assert not hand.window.banner.isVisible()


def test_no_two_entries_share_a_key(hand):
    for menu in hand.window.findChildren(QMenu):
        letters = re.findall(r"&(\w)", " ".join(each.text() for each in menu.actions()).lower())
        assert len(letters) == len(set(letters)), menu.title()
    everywhere = [each for each in hand.window.findChildren(QAction) if each.shortcutContext() == Qt.WindowShortcut]
    assert max(Counter(keys.toString() for each in everywhere for keys in each.shortcuts()).values()) == 1


@pytest.mark.parametrize(
    ("given", "shown"), [("-2.5", "−2.5"), ("-2 (-3 to 1e-7)", "−2 (−3 to 1e-7)"), ("2027-01-15",) * 2]
)
def test_figures_show_true_minus_signs_and_are_copied_as_numbers(qapp, given, shown):
    (table := TextTable("Figures")).show_rows(["Name", "Value"], [["deck -1", given]])
    assert [table.item(0, column).text() for column in (0, 1)] == ["deck -1", shown]
    assert clipboard_table([["−2.5"]]) == "-2.5\n"


def test_tab_leads_on_from_a_port_whose_suggestions_are_open(hand):
    def type_both(dialog):
        dialog.activateWindow()
        hand.qtbot.waitUntil(dialog.origin.hasFocus)
        hand.qtbot.keyClicks(dialog.origin, "Rotterdam")
        hand.qtbot.keyClick(dialog.origin.completer().popup(), Qt.Key_Tab)
        reached.append(dialog.focusWidget() is dialog.destination and QApplication.activePopupWidget() is None)

    reached = []
    hand.answer(type_both)
    press(hand, Qt.Key_P, Qt.ControlModifier)
    assert reached == [True]
