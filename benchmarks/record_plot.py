"""Frame times of the record's plot, zooming from months to single waves: `python benchmarks/record_plot.py`.

The baseline is pyqtgraph's own peak downsampling of the same synthetic samples, all held in memory.
"""

import argparse
import statistics
import time
from collections.abc import Callable

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QApplication, QWidget

from shiproute.gui.application import start_application
from shiproute.gui.measurements.record_plot import RecordPlot, Trace
from shiproute.gui.theme import DAY, Appearance
from shiproute.gui.workers import Activity
from shiproute.monitoring.analysis import analyse_record
from shiproute.monitoring.record_index import read_span
from shiproute.monitoring.synthetic import SyntheticRecord
from shiproute.project.channel_samples import channel_envelope

FRAMES = 240
FRAME_S = 1 / 60
CLOSEST_S = 30
SIZE = (1100, 560)


def zoom(name: str, plot: QWidget, look: Callable[[float, float], object], whole_s: tuple[float, float]) -> float:
    """Zoom in at 60 frames a second, and return the frame time that 95 % stay under."""
    plot.resize(*SIZE)
    plot.show()
    middle_s, frames_ms = sum(whole_s) / 2, []
    for length_s in np.geomspace(whole_s[1] - whole_s[0], CLOSEST_S, FRAMES):
        began, cpu = time.perf_counter(), time.thread_time()
        look(middle_s - length_s / 2, middle_s + length_s / 2)
        QApplication.processEvents()
        QApplication.processEvents()  # A graphics view paints one turn of the event loop later.
        frames_ms.append(1000 * (time.thread_time() - cpu))
        time.sleep(max(0.0, began + FRAME_S - time.perf_counter()))
    median, slow = statistics.median(frames_ms), statistics.quantiles(frames_ms, n=20)[-1]
    print(f"{name}: median frame {median:.1f} ms of CPU; 95 % under {slow:.1f} ms, {slow / 16:.2f} of 16 ms")
    return slow


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=float, default=90)
    record = SyntheticRecord(days=parser.parse_args().days, channel_count=1)
    analysis = analyse_record(record)
    print(f"{record.days:g} days at {record.rate_hz:g} Hz: {analysis.quality.samples:,} samples")

    def read(first_s: float, last_s: float, checkpoint: Callable[[float], None]) -> tuple[np.ndarray, np.ndarray]:
        span = read_span(record, analysis.index, first_s, last_s, checkpoint)
        return span.time_s, span.values[0]

    start_application()
    activity = Activity()
    plot = RecordPlot(Appearance(DAY), activity)
    plot.show_trace(Trace("Stress, MPa", True, record.rate_hz, channel_envelope(analysis.channels[0]), (), read))
    ours = zoom("shiproute", plot, plot.look, plot.whole_span_s)
    print(f"  The samples were there at the end: {plot.shows_samples}")
    activity.shut_down()
    values = np.concatenate([chunk.values[0] for chunk in record.chunks()])
    peer = pg.PlotWidget()
    curve = peer.plot(np.arange(len(values)) / record.rate_hz, values, autoDownsample=True, downsampleMethod="peak")
    curve.setClipToView(True)
    theirs = zoom("pyqtgraph", peer, lambda *ends: peer.setXRange(*ends, padding=0), (0, len(values) / record.rate_hz))
    print(f"The slow frames take {ours / theirs:.2g} of pyqtgraph's time")


if __name__ == "__main__":
    main()
