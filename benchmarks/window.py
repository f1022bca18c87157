"""The window's start, frame times and memory. Run it on a display, or under Xvfb; Linux and macOS.

The start is timed in a new process whose numba cache is empty, against a bare Qt window in another.
A frame runs from the mouse event until the window has repainted and no event is left.
Kernels are compiled anew, as after an installation, unless NUMBA_CACHE_DIR names a folder that has them.
"""

import math
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

FRAMES = 240
FRAME_S = 1 / 60

_REPORT_FIRST_PAINT = """
import os, sys
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
def until_exposed(_=None):
    def look():
        if any(window.isExposed() for window in QApplication.topLevelWindows()):
            QApplication.processEvents()
            print("shown", flush=True)
            os._exit(0)
    timer = QTimer(interval=5, timeout=look)
    timer.start()
    run()
run, QApplication.exec = QApplication.exec, until_exposed
"""
_BARE = "from PySide6.QtWidgets import QWidget\napp = QApplication([])\nw = QWidget()\nw.show()\napp.exec()"
_OURS = "from shiproute.cli.main import main\nmain([])"


def seconds_to_show(program: str) -> float:
    with tempfile.TemporaryDirectory() as empty:
        start = time.perf_counter()
        command, environment = (
            [sys.executable, "-c", _REPORT_FIRST_PAINT + program],
            {"NUMBA_CACHE_DIR": empty},
        )
        with subprocess.Popen(command, stdout=subprocess.PIPE, env=os.environ | environment) as process:
            assert process.stdout and process.stdout.readline() == b"shown\n"
            return time.perf_counter() - start


def print_peak_memory(after: str) -> None:
    peak_mb = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    print(f"Peak memory after {after}: {peak_mb:.0f} MB, {peak_mb / 600:.2f} of the 600 MB target")


def main() -> None:
    # By module, as the window does: the public interface would load all of the library at once.
    from shiproute.formats.ship_file import load_ship
    from shiproute.geo.lanes import route_between
    from shiproute.geo.ports import find_port
    from shiproute.gui.application import WINDOW_SIZE, open_window, start_application, wait_until_settled

    ours, bare = (statistics.median(seconds_to_show(program) for _ in range(5)) for program in (_OURS, _BARE))
    print(f"Shown after {ours:.2f} s (target 2.5 s), {ours / bare:.1f} times a bare Qt window's time")

    start_application()
    start = time.perf_counter()
    window = open_window(None)
    window.resize(WINDOW_SIZE)
    window.show()
    wait_until_settled(window)
    print(f"First distribution {time.perf_counter() - start:.1f} s later")
    chart, figures = window.plan.chart, set()

    def gesture(name: str, start: QPoint, offset: Callable[[float], QPoint]) -> None:
        frames_ms = []
        QTest.mousePress(chart, Qt.MouseButton.LeftButton, pos=start)
        for frame in range(FRAMES):
            began = time.perf_counter()
            QTest.mouseMove(chart, start + offset((frame + 1) / FRAMES))
            chart.update()
            QApplication.processEvents()
            frames_ms.append(1000 * (time.perf_counter() - began))
            figures.add(window.plan.results.damage.text())
            time.sleep(max(0.0, began + FRAME_S - time.perf_counter()))
        QTest.mouseRelease(chart, Qt.MouseButton.LeftButton, pos=start + offset(1))
        median, slow = statistics.median(frames_ms), statistics.quantiles(frames_ms, n=20)[-1]
        print(f"{name}: median frame {median:.1f} ms, {median / 16:.2f} of 16 ms; 95 % under {slow:.0f} ms")
        wait_until_settled(window)

    def swing(x_px: int, y_px: int) -> Callable[[float], QPoint]:
        return lambda t: QPoint(round(x_px * math.sin(2 * math.pi * t)), round(y_px * math.sin(math.pi * t)))

    def drag(name: str) -> None:
        figures.clear()
        waypoint = window.editor.route.waypoints[3]
        gesture(name, QPoint(*map(round, chart.viewport.pixel_of(waypoint.lat, waypoint.lon))), swing(40, 120))
        print(f"  The damage shown took {len(figures)} different values in {FRAMES} frames")

    drag("Dragging a waypoint")
    project = window.editor.project.with_ship(load_ship("4400teu"))
    window.editor.edit("", project.with_voyage(replace(project.voyage, model="spectral")))
    wait_until_settled(window)
    drag("Dragging with the spectral model")
    gesture("Panning the ocean", QPoint(300, 20), swing(2400, 150))
    chart.look(chart.viewport.with_tiles(160).centred(0.52, 0.28))
    wait_until_settled(window)
    gesture("Panning Norway's fjords", QPoint(300, 20), swing(500, 1500))
    window.plan.add_routes("", [route_between(find_port("Rotterdam"), find_port("Singapore"))])
    wait_until_settled(window)
    window.show_workspace("ship")
    wait_until_settled(window)
    print_peak_memory("port to port and Ship")
    window.editor.select_voyage(0)
    for workspace in ("compare", "measurements", "lifetime"):
        window.show_workspace(workspace)
        wait_until_settled(window)
    print_peak_memory("all five workspaces")
    window.optimise_action.trigger()
    wait_until_settled(window)
    print_peak_memory("a search too")
    window.shut_down()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.update(SHIPROUTE_HOME=scratch, OPENBLAS_NUM_THREADS="1")
        os.environ.setdefault("NUMBA_CACHE_DIR", scratch)
        main()
