"""The views of measured against predicted: by window, as factors, by voyage and on the map."""

from functools import partial

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.figure import Figure, Style, TextRows
from shiproute.base.progress import Checkpoint
from shiproute.base.units import Array
from shiproute.gui.measurements.case import Case
from shiproute.gui.measurements.track_map import TrackMap
from shiproute.gui.measurements.view import View, Work, grid
from shiproute.gui.tables import TextTable
from shiproute.gui.widgets import label, sentence, tooltip
from shiproute.monitoring.comparison import Comparison
from shiproute.monitoring.factors import FACTOR_MEANINGS
from shiproute.monitoring.figures import comparison as figures
from shiproute.monitoring.figures.voyages import damages_table, distribution_figure, voyage_table, voyages_figure
from shiproute.monitoring.placement import Placement
from shiproute.monitoring.scatter import Scatter

_SECONDS_A_DAY = 86_400
_PLANNED_NOTE = "No track was logged, so these are the routes assumed. The colour is the worst voyage's mean rate."


class ComparisonView(View):
    title = "Comparison"
    tip = "Measured against predicted, window by window."
    _FIGURES = (figures.stress_figure, figures.frequency_figure, figures.damage_figure, figures.cumulative_figure)

    def build(self) -> None:
        self.plots = [self.new_figure() for _ in self._FIGURES]
        self.rows.addLayout(grid(self.plots[:2], self.plots[2:]), 1)
        caption = (
            "Each point is one window: click it to see its record. h_s is the significant stress range from waves, "
            "and f_z their number a second."
        )
        self.rows.addWidget(label(caption, "muted", wrap=True))
        for number, plot in enumerate(self.plots):
            plot.picked.connect(partial(self._pick, number))

    def work(self, case: Case) -> Work:
        return lambda _: [figure(case.comparison) for figure in self._FIGURES]

    def show_result(self, case: Case, result: list[Figure]) -> None:
        self._comparison: Comparison = case.comparison
        self._figures = result
        for plot, figure in zip(self.plots, result, strict=True):
            plot.show_figure(figure)
        self.show_answer("", case.with_faults(case.comparison.warnings))

    def _pick(self, plot: int, series: int, point: int) -> None:
        if self._figures[plot].series[series].style is not Style.DASHED:
            self.selection.choose_channel(None)
            self.record_wanted.emit(self._comparison.pairs.time_s[point])


class FactorsView(View):
    title = "Factors"
    tip = "Measured over predicted, by loading condition and by heading."

    def build(self) -> None:
        self.table, self.by_heading, self.scatter = TextTable("Factors"), self.new_figure(), self.new_figure()
        meanings = " ".join(f"{name}: {meaning[0].lower()}{meaning[1:]}" for name, meaning in FACTOR_MEANINGS.values())
        self.rows.addWidget(self.table)
        self.rows.addWidget(label(f"{meanings} In brackets, 90 % intervals.", "muted", wrap=True))
        self.rows.addLayout(grid([self.by_heading, self.scatter]), 1)

    def work(self, case: Case) -> Work:
        return lambda _: (figures.factor_table(case.comparison), case.comparison.overall.alpha_meth)

    def show_result(self, case: Case, result: tuple[TextRows, Scatter | None]) -> None:
        (table, scatter), comparison = result, case.comparison
        self.table.show_table(table)
        self.table.fit_rows(min(len(table.rows), 6))
        for column, title in enumerate(table.header):
            if item := self.table.horizontalHeaderItem(column):
                item.setToolTip(tooltip(dict(FACTOR_MEANINGS.values()).get(title, "")))
        if comparison.by_heading:
            self.by_heading.show_figure(figures.c_figure(comparison))
        else:
            self.by_heading.show_advice("C by heading needs a log with the direction of the waves.")
        if scatter:
            self.scatter.show_figure(figures.scatter_figure(scatter))
        else:
            self.scatter.show_advice("There are too few windows to fit a law to α_Meth.")
        self.show_answer("", case.with_faults(comparison.warnings))


class VoyagesView(View):
    title = "Voyages"
    tip = "Each voyage's measured damage, in the distribution that the wave climate predicts."

    def build(self) -> None:
        self.plot, self.distribution, self.table = self.new_figure(), self.new_figure(), TextTable("Voyages")
        self._placement: Placement | None = None
        plots = grid([self.plot, self.distribution])
        plots.setColumnStretch(0, 3)
        plots.setColumnStretch(1, 2)
        self.rows.addLayout(plots, 1)
        self.rows.addWidget(self.table)
        self.plot.picked.connect(lambda _, point: self.table.setCurrentCell(point, 0))
        self.table.currentCellChanged.connect(self._show_distribution)

    def work(self, case: Case) -> Work:
        def place(checkpoint: Checkpoint) -> Placement | InputError:
            try:
                return case.placement(checkpoint)
            except InputError as error:
                if not case.campaign.damages:
                    raise
                return error

        return place

    def show_result(self, case: Case, result: Placement | InputError) -> None:
        if isinstance(result, Placement):
            self._placement, table = result, voyage_table(result)
            self.plot.show_figure(voyages_figure(result))
            self.show_answer(result.headline, result.warnings)
        else:
            damages = case.campaign.damages_for(case.detail)
            assert damages
            self._placement, table = None, damages_table(damages, case.curve.log_a)
            self.plot.show_advice("Plan a voyage under the name of a row or of its group, and it is predicted here.")
            self.show_answer(sentence(result), damages.warnings)
        self.table.show_table(table, min(max(self.table.currentRow(), 0), len(table.rows) - 1))
        self.table.fit_rows(min(len(table.rows), 7))
        self._show_distribution()

    def _show_distribution(self) -> None:
        if self._placement:
            self.distribution.show_figure(distribution_figure(self._placement.voyages[max(self.table.currentRow(), 0)]))
        else:
            self.distribution.show_advice("")


class TrackView(View):
    title = "Track"
    tip = "The log: where the ship was, the seas it met and the damage done there."

    def build(self) -> None:
        self.map, self.sea = TrackMap(self.shell.appearance, self.shell.activity), self.new_figure()
        self.notes = label(role="muted", wrap=True)
        self.sea.setFixedHeight(11 * self.fontMetrics().height())
        self._time_s: Array = np.empty(0)
        self.map.picked.connect(self._pick)
        for widget, stretch in ((self.map, 1), (self.sea, 0), (self.notes, 0)):
            self.rows.addWidget(widget, stretch)

    def work(self, case: Case) -> Work:
        campaign, log = case.campaign, case.campaign.log
        if log is None and campaign.damages:
            return lambda checkpoint: _placed_tracks(case.placement(checkpoint))
        if log is None:
            raise InputError("drop a log of sea states and positions on the window to see the track.")

        def locate(_: Checkpoint) -> tuple[Array, ...]:
            if campaign.has_dates:
                channel = case.channel(None)
                states, seconds = log.at(channel.middle_s), np.maximum(channel.windows.duration_s, channel.window_s / 2)
                if states.has("lat"):
                    rate = channel.ranges.damage(case.curve) / seconds * _SECONDS_A_DAY
                    return states.lat, states.lon, rate, channel.middle_s
            return log.lat, log.lon, np.zeros(len(log)), np.empty(0)

        return locate

    def show_result(self, case: Case, result: tuple[Array, ...]) -> None:
        lat, lon, damage_per_day, self._time_s = result
        self.map.show_track(lat, lon, damage_per_day)
        log = case.campaign.log
        self.sea.setVisible(log is not None)
        if log is not None and log.has("hs_m"):
            self.sea.show_figure(figures.log_figure(log))
        else:
            self.sea.show_advice(
                "The log has no sea states. Drop hindcast files on the window, and press From hindcast."
            )
        self.notes.setText(" ".join(log.notes) if log else _PLANNED_NOTE)
        self.notes.setVisible(bool(self.notes.text()))
        self.show_answer("", log.warnings if log else ())

    def _pick(self, place: int) -> None:
        if len(self._time_s):
            self.selection.choose_channel(None)
            self.record_wanted.emit(self._time_s[place])


def _placed_tracks(placement: Placement) -> tuple[Array, ...]:
    parts = [
        (
            each.lat,
            each.lon,
            np.full(len(each.lat), each.measured * _SECONDS_A_DAY / (each.end - each.start).total_seconds()),
        )
        for each in placement.voyages
    ]
    return *np.hstack(parts), np.empty(0)
