"""The views of one channel: its record, its windows, its spectrum and its cycles."""

from pathlib import Path

import numpy as np

from shiproute.base.progress import Checkpoint
from shiproute.base.units import Array
from shiproute.formats.table import write_table
from shiproute.gui import dialogs
from shiproute.gui.fields import Choice
from shiproute.gui.measurements.case import Case
from shiproute.gui.measurements.record_plot import ZOOM_STEP, RecordPlot, Trace
from shiproute.gui.measurements.view import ChannelView, Work, grid
from shiproute.gui.tables import TextTable
from shiproute.gui.widgets import action, button, label, row
from shiproute.monitoring.channel import ChannelResult
from shiproute.monitoring.damage_split import DamageSplit, split_damage
from shiproute.monitoring.figures import channel as figures
from shiproute.monitoring.quality import Finding
from shiproute.monitoring.record import time_of
from shiproute.project.channel_samples import channel_envelope, channel_samples, gauges_behind

_WINDOWS_LISTED = 100
_FAULTS_LISTED = 1000
_SAMPLES_ABOUT_A_FAULT = 150


class RecordView(ChannelView):
    title = "Record"
    tip = "The stress against time, from months to single waves, with every fault that was found."

    def build(self) -> None:
        self.plot, self.faults = RecordPlot(self.shell.appearance, self.shell.activity), TextTable("Faults")
        self.caption = label(role="muted", wrap=True)
        self._channel: ChannelResult | None = None
        self._findings: list[Finding] = []
        self._wanted_s: float | None = None
        self.whole_action = action(self, "Whole record", self.plot.show_whole)
        self.highest_action = action(
            self, "Largest swing", self._show_largest, tip="Where the stress ranges furthest within minutes"
        )
        closer = action(self, "+", lambda: self.plot.zoom(ZOOM_STEP**2), tip="Zoom in")
        further = action(self, "−", lambda: self.plot.zoom(ZOOM_STEP**-2), tip="Zoom out")
        self.controls.addStretch()
        for each in (self.whole_action, self.highest_action, closer, further):
            self.controls.addWidget(button(each))
        for widget, stretch in ((self.plot, 1), (self.caption, 0), (self.faults, 0)):
            self.rows.addWidget(widget, stretch)
        self.plot.moved.connect(self._show_caption)
        self.faults.currentCellChanged.connect(self._show_fault)
        self.faults.cellClicked.connect(self._show_fault)

    def look_at(self, time_s: float) -> None:
        """Show the window about a time, now or when the channel has come."""
        self._wanted_s = time_s
        if self._channel is self.selection.case.channel(self.selection.channel) and self.body.isVisible():
            self._look()

    def work(self, case: Case) -> Work:
        channel = case.channel(self.selection.channel)
        return lambda _: channel

    def show_result(self, case: Case, result: ChannelResult) -> None:
        analysis, self._channel = case.analysis, result
        own = ("", *gauges_behind(analysis, result.name))
        findings = [each for each in analysis.quality.findings if each.channel in own]
        self._findings = findings[:_FAULTS_LISTED]

        def read(first_s: float, last_s: float, checkpoint: Checkpoint) -> tuple[Array, Array]:
            return channel_samples(analysis, result.name, first_s, last_s, checkpoint)

        far = channel_envelope(result)
        self.plot.show_trace(Trace("Hot-spot stress, MPa", analysis.dated, result.rate_hz, far, self._findings, read))
        self.faults.show_table(figures.findings_table(self._findings, analysis.dated))
        self.faults.fit_rows(min(len(findings), 5))
        self.faults.setVisible(bool(findings))
        self.show_answer(figures.quality_sentence(result, findings), analysis.warnings)
        self._look()

    def _look(self) -> None:
        if self._wanted_s is not None and self._channel:
            self.plot.look(self._wanted_s - self._channel.window_s / 2, self._wanted_s + self._channel.window_s / 2)
            self._wanted_s = None

    def _show_caption(self) -> None:
        how = "Turn the wheel to zoom, and drag to move. Close in, the samples are read again as the files have them."
        self.caption.setText(f"The samples cannot be shown. {self.plot.trouble}" if self.plot.trouble else how)

    def _show_largest(self) -> None:
        if self._channel and self.plot.trace:
            far = self.plot.trace.far
            part = int(np.argmax(far.high - far.low))
            self.plot.look(far.start_s[part] - 30, far.end_s[part] + 30)

    def _show_fault(self, line: int) -> None:
        if self._channel and 0 <= line < len(self._findings):
            fault = self._findings[line]
            margin_s = max(_SAMPLES_ABOUT_A_FAULT / self._channel.rate_hz, (fault.end_s - fault.start_s) / 3)
            self.plot.look(fault.start_s - margin_s, fault.end_s + margin_s)


class _SplitView(ChannelView):
    """A view that needs the channel's damage on the detail's S-N curve."""

    shown: tuple[ChannelResult, DamageSplit] | None = None
    dated = False

    def work(self, case: Case) -> Work:
        channel = case.channel(self.selection.channel)
        return lambda _: (channel, split_damage(channel, case.curve))

    def show_result(self, case: Case, result: tuple[ChannelResult, DamageSplit]) -> None:
        self.shown, self.dated = result, case.analysis.dated
        self.draw()

    def draw(self) -> None:
        raise NotImplementedError


class WindowsView(_SplitView):
    title = "Windows"
    tip = "The figures of each window of the record."

    def build(self) -> None:
        self.which = Choice("What the upper plot shows.", figures.WINDOW_FIGURES)
        self.which.setAccessibleName("Figure")
        self.which.setMaximumWidth(220)
        self.which.activated.connect(self.draw)
        self.controls.addWidget(self.which, 1)
        self.controls.addStretch()
        self.controls.addWidget(button(action(self, "Export all windows…", self._export)))
        self.figure_plot, self.damage_plot, self.table = self.new_figure(), self.new_figure(), TextTable("Windows")
        self.table.fit_rows(5)
        self._listed: list[int] = []
        self.rows.addLayout(grid([self.figure_plot], [self.damage_plot]), 1)
        self.rows.addWidget(self.table)
        caption = "Most damage first, in % of life. Click a point to list it; Enter on a row opens its record."
        self.rows.addWidget(label(caption, "muted", wrap=True))
        for plot in (self.figure_plot, self.damage_plot):
            plot.picked.connect(lambda _, point: self._choose(point))
        self.table.currentCellChanged.connect(self._choose_line)
        self.table.cellActivated.connect(self._open_line)
        self.selection.window_chosen.connect(self._list)

    def draw(self) -> None:
        if self.shown:
            channel, split = self.shown
            self.figure_plot.show_figure(figures.window_figure(channel, self.dated, self.which.currentIndex()))
            self.damage_plot.show_figure(figures.window_damage_figure(channel, split, self.dated))
            self.show_answer("")
            self._list()

    def _open_line(self, line: int) -> None:
        if self.shown:
            self.record_wanted.emit(self.shown[0].middle_s[self._listed[line]])

    def _choose_line(self, line: int) -> None:
        if line >= 0:
            self._choose(self._listed[line])

    def _choose(self, window: int) -> None:
        if self.shown:
            self.selection.choose_window(self.shown[0].middle_s[window])

    def _list(self) -> None:
        if self.shown:
            channel, split = self.shown
            self._listed = np.argsort(-split.rainflow, kind="stable")[:_WINDOWS_LISTED].tolist()
            if (chosen := self.selection.window_of(channel)) is not None and chosen not in self._listed:
                self._listed.append(chosen)
            current = None if chosen is None else self._listed.index(chosen)
            self.table.show_table(figures.window_table(channel, split, self.dated, self._listed), current)

    def _export(self) -> None:
        def write(path: Path) -> None:
            assert self.shown
            columns, starts_s = figures.window_columns(*self.shown), self.shown[0].windows.start_s.tolist()
            starts = [time_of(start_s).isoformat() if self.dated else start_s for start_s in starts_s]
            rows = zip(starts, *(values.tolist() for values in columns.values()), strict=True)
            write_table(path, ["Start" if self.dated else "Start, s", *columns], rows)

        if self.shown:
            dialogs.save_file(self, "windows", dialogs.TABLE_KINDS, write)


class SpectrumView(_SplitView):
    title = "Spectrum"
    tip = "The stress by frequency, the hull's vibration, and where the damage comes from."

    def build(self) -> None:
        self.controls.addStretch()
        self.plot, self.table = self.new_figure(), TextTable("Damage split")
        self.table.fit_rows(5)
        caption = (
            "Below the cut-off the stress is from waves. Above it the hull girder vibrates: whipping after a slam, "
            "springing in short waves. Cycles longer than a window come from loading and temperature. "
            "Choose a window under Windows to see its spectrum too."
        )
        below = row(self.table, label(caption, "muted", wrap=True))
        below.setSpacing(12)
        below.setStretch(0, 1)
        below.setStretch(1, 1)
        self.rows.addWidget(self.plot, 1)
        self.rows.addLayout(below)
        self.selection.window_chosen.connect(self._draw_spectrum)

    def draw(self) -> None:
        if self.shown:
            channel, split = self.shown
            self.table.show_table(figures.split_table(split))
            self.show_answer(figures.split_sentence(channel, split), split.warnings)
            self._draw_spectrum()

    def _draw_spectrum(self) -> None:
        if self.shown:
            channel, split = self.shown
            self.plot.show_figure(
                figures.spectrum_figure(channel, split.vibration_hz, self.selection.window_of(channel))
            )


class CyclesView(ChannelView):
    title = "Cycles"
    tip = "The rainflow cycles, by range and by mean."

    def build(self) -> None:
        self.controls.addStretch()
        self.histogram, self.damage, self.matrix = (self.new_figure() for _ in range(3))
        self.rows.addLayout(grid([self.histogram, self.damage]), 1)
        self.rows.addWidget(self.matrix, 1)

    def work(self, case: Case) -> Work:
        channel = case.channel(self.selection.channel)
        return lambda _: channel

    def show_result(self, case: Case, result: ChannelResult) -> None:
        self.histogram.show_figure(figures.histogram_figure(result))
        self.damage.show_figure(figures.damage_by_range_figure(result, case.curve))
        self.matrix.show_figure(figures.matrix_figure(result))
        self.show_answer(figures.cycles_sentence(result, case.curve))
