"""Starting the window, for a person or for a screenshot."""

import ctypes
import gc
import os
import signal
import sys
from pathlib import Path

from PySide6.QtCore import QEventLoop, QSize, QTimer, qInstallMessageHandler
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QScrollArea

from shiproute.base.errors import InputError
from shiproute.base.files import resource_path
from shiproute.formats.kinds import FileKind, file_kind
from shiproute.formats.rao.reading import RaoFile
from shiproute.gui.exchange import read_importable
from shiproute.gui.main_window import MainWindow
from shiproute.gui.plots import save_png
from shiproute.gui.unexpected import ErrorReporter
from shiproute.project.example import empty_project, example_project
from shiproute.project.storage import SUFFIX, open_project

WINDOW_SIZE = QSize(1366, 768)
_LEAST_ROOM = QSize(1220, 640)
_M_ARENA_MAX = -8
_UNASKING_KINDS = (FileKind.ROUTES, FileKind.SHIP, FileKind.RAOS)
_NO_SCREEN = "there is no display to show the window on. The other commands, and --screenshot, need none."


def _print_qt_message(kind: object, context: object, message: str) -> None:
    if "This plugin does not support" not in message:  # Qt says so of every window that is off screen.
        print(message, file=sys.stderr)


def start_application(needs_screen: bool = True) -> QApplication:
    """Return the application, styled the same on every system."""
    application = QApplication.instance()
    if not isinstance(application, QApplication):
        displays = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
        if sys.platform == "linux" and not any(map(os.environ.get, displays)):
            if needs_screen:
                raise InputError(_NO_SCREEN)
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
        qInstallMessageHandler(_print_qt_message)
        application = QApplication(["shiproute"])
    application.setStyle("Fusion")
    application.setWindowIcon(QIcon(str(resource_path("icon.svg"))))
    # Painting is Python too, and would otherwise wait 5 ms for a worker at every turn.
    sys.setswitchinterval(0.0005)
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_M_ARENA_MAX, 1)  # Or each worker thread keeps a heap of its own, some 40 MB in all.
    return application


def open_window(file: Path | None, theme: str | None = None) -> MainWindow:
    """Return a window on a project, on a new one with a route or a ship from a file, or on the example."""
    if file is None:
        return MainWindow(example_project(), theme=theme)
    if file.suffix.lower() == SUFFIX:
        return MainWindow(open_project(file), file, theme)
    content = read_importable(file)
    if isinstance(content, RaoFile):
        raise InputError(f"{file.name} holds RAOs. Import them in the window, or with `shiproute ship --add-raos`.")
    window = MainWindow(empty_project(), theme=theme)
    if isinstance(content, FileKind):
        window.exchange.take_files([file])
    else:
        window.banner.tell(*window.exchange.take(file, content, ask=False))
    return window


def wait_until_settled(window: MainWindow) -> None:
    """Run the event loop until the results have come and the window has had time to show them."""
    quiet_turns = 0
    while quiet_turns < 3:
        loop = QEventLoop()
        QTimer.singleShot(30, loop.quit)
        loop.exec()
        window.grab()  # A covered window is never asked to paint.
        quiet_turns = quiet_turns + 1 if window.settled else 0


def run_window(
    file: Path | None, workspace: str = "plan", theme: str | None = None, screenshot: Path | None = None
) -> None:
    """Show the window until it is closed, or until its picture has been saved."""
    application = start_application(needs_screen=screenshot is None)
    if screenshot and file and file.suffix.lower() != SUFFIX and file_kind(file) not in _UNASKING_KINDS:
        raise InputError(f"{file.name}: opening this asks questions, so --screenshot needs a project that holds it.")
    window = open_window(file, theme)
    window.show_workspace(workspace)
    window.resize(WINDOW_SIZE)
    try:
        if screenshot:
            window.show()
            wait_until_settled(window)
            window.activity.hide()
            try:
                save_png(window.grab(), screenshot)
            finally:
                window.shut_down()
        else:
            _run_for_a_person(application, window, file)
    finally:
        window.activity.shut_down()


def _let_scroll(window: MainWindow) -> None:
    """Keep all within reach on a screen that is too small, as 1920 x 1080 is at 200 %."""
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QScrollArea.Shape.NoFrame)
    content = window.takeCentralWidget()
    assert content
    area.setWidget(content)
    window.setCentralWidget(area)


def _run_for_a_person(application: QApplication, window: MainWindow, file: Path | None) -> None:
    sys.excepthook = ErrorReporter(window).report
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl+C ends the program at once; autosave has the work.
    if file is None or window.editor.path:
        window.files.recover()
    if window.editor.path:
        window.files.remember(window.editor.path)
    room = window.screen().availableSize()
    if room.width() < _LEAST_ROOM.width() or room.height() < _LEAST_ROOM.height():
        _let_scroll(window)
    if room.width() <= WINDOW_SIZE.width() + 80 or room.height() <= WINDOW_SIZE.height() + 60:
        window.resize(WINDOW_SIZE.boundedTo(room))
        window.showMaximized()
    else:
        window.resize(room * 0.85)
        window.show()
    gc.freeze()  # What is loaded by now stays for good, and scanning it would drop frames.
    application.exec()
