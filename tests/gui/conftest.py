import gc
import threading

import pytest
from PySide6.QtCore import QEvent, QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from shiproute.gui.application import WINDOW_SIZE, open_window, start_application


class Hand:
    """Works one window as a person does, with the mouse and the keyboard."""

    def __init__(self, qtbot, window):
        self.qtbot, self.window = qtbot, window
        self.plan, self.chart, self.editor = window.plan, window.plan.chart, window.editor
        self.table = window.plan.waypoints.table

    @property
    def positions(self):
        return [(point.lat, point.lon) for point in self.editor.route.waypoints]

    def settle(self):
        self.qtbot.waitUntil(lambda: self.chart.repaint() or self.window.settled, timeout=120_000)
        QApplication.processEvents()

    def damage_shown(self):
        self.settle()
        return float(self.plan.results.damage.text().removesuffix(" %"))

    def pixel(self, lat, lon):
        point = QPoint(*map(round, self.chart.viewport.pixel_of(lat, lon)))
        assert self.chart.rect().contains(point), "the position is off the chart"
        return point

    def click(self, lat, lon):
        self.qtbot.mouseClick(self.chart, Qt.LeftButton, pos=self.pixel(lat, lon))

    def drag(self, start, end, release=True):
        self.qtbot.mousePress(self.chart, Qt.LeftButton, pos=start)
        for step in range(1, 7):
            self.qtbot.mouseMove(self.chart, start + (end - start) * (step / 6))
            QApplication.processEvents()
        if release:
            self.qtbot.mouseRelease(self.chart, Qt.LeftButton, pos=end)

    def press(self, action):
        """Click the button that carries an action."""
        button = next(each for each in action.associatedObjects() if each.inherits("QToolButton"))
        self.qtbot.mouseClick(button, Qt.LeftButton)

    def type(self, keys):
        """Type into whatever has the focus, where a tab and a new line are those keys."""
        for key in keys:
            self.qtbot.keyClick(QApplication.focusWidget(), {"\t": Qt.Key_Tab, "\n": Qt.Key_Return}.get(key, key))
            QApplication.processEvents()

    def type_into(self, field, text):
        field.setFocus()
        field.selectAll()
        self.qtbot.keyClick(field, Qt.Key_Delete)
        self.qtbot.keyClicks(field, text)
        self.qtbot.keyClick(field, Qt.Key_Return)

    def choose(self, choice, text):
        choice.showPopup()
        choice.view().setCurrentIndex(choice.model().index(choice.findText(text, Qt.MatchStartsWith), 0))
        self.qtbot.keyClick(choice.view(), Qt.Key_Return)

    def click_tab(self, tabs, title):
        index = [tabs.tabText(index) for index in range(tabs.count())].index(title)
        self.qtbot.mouseClick(tabs, Qt.LeftButton, pos=tabs.tabRect(index).center())
        self.settle()

    def drop(self, *paths):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
        how = (QPointF(600, 300), Qt.CopyAction, data, Qt.LeftButton, Qt.NoModifier)
        QApplication.sendEvent(self.window, QDragEnterEvent(*how))
        QApplication.sendEvent(self.window, QDropEvent(*how))
        QApplication.processEvents()
        self.settle()

    def answer(self, *fillers):
        """Work each of the next dialogs with its function, as it opens."""

        def look():
            dialog = QApplication.activeModalWidget()
            if dialog is None or dialog in seen:
                QTimer.singleShot(10, self.window, look)
                return
            seen.append(dialog)
            if len(seen) < len(fillers):
                QTimer.singleShot(10, self.window, look)
            try:
                fillers[len(seen) - 1](dialog)
            finally:
                if dialog.isVisible():  # A failed test must not wait for ever.
                    dialog.reject()

        seen = []
        QTimer.singleShot(0, self.window, look)

    def click_cell(self, row, column, table=None):
        table = table or self.table
        centre = table.visualRect(table.model().index(row, column)).center()
        self.qtbot.mouseClick(table.viewport(), Qt.LeftButton, pos=centre)

    def type_in_cell(self, row, column, text, table=None):
        self.click_cell(row, column, table)
        self.qtbot.keyClick(table or self.table, Qt.Key_F2)
        field = (table or self.table).viewport().focusWidget()
        field.setText(text)
        self.qtbot.keyClick(field, Qt.Key_Return)
        QApplication.processEvents()


@pytest.fixture
def dialogs(monkeypatch):
    """Stands in for the system's dialogs: set `file` and `answer`, and read `messages`."""

    class Dialogs:
        file, answer = "", QMessageBox.Ok

    state = Dialogs()
    state.messages = []
    for chooser in ("getOpenFileName", "getSaveFileName"):
        monkeypatch.setattr(QFileDialog, chooser, lambda *_: (str(state.file), ""))
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(state.file)], ""))
    monkeypatch.setattr(QMessageBox, "exec", lambda box: state.messages.append(box.text()) or state.answer)
    return state


@pytest.fixture
def start(qtbot, dialogs):
    """Opens windows, and afterwards checks that they leave no thread or widget behind."""
    start_application()
    windows = []

    def start_window(file=None):
        windows.append(window := open_window(file))
        window.resize(WINDOW_SIZE)
        with qtbot.waitActive(window):
            window.show()
        (hand := Hand(qtbot, window)).settle()
        return hand

    yield start_window
    for window in windows:
        window.shut_down()
        window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.DeferredDelete)
    gc.collect()
    assert not [thread for thread in threading.enumerate() if "worker" in thread.name or "autosave" in thread.name]
    assert not [widget for widget in QApplication.topLevelWidgets() if widget.isVisible()]


@pytest.fixture
def hand(start):
    """A window on the example."""
    return start()
