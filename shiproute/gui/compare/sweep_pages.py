"""The selected voyage's damage against its departure time, and against its speed."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout

from shiproute.base.wording import time_text
from shiproute.gui.compare.page import Page
from shiproute.gui.fields import Choice
from shiproute.gui.figure_view import FigureView
from shiproute.gui.shell import Shell
from shiproute.gui.tables import TextTable
from shiproute.gui.widgets import label, row
from shiproute.project.sweeps import sweep_voyage
from shiproute.voyage.sweep_views import (
    sweep_answer,
    sweep_cost_figures,
    sweep_damage_figure,
    sweep_table,
)
from shiproute.voyage.sweeps import SPEED_NOT_JUDGED, Sweep, SweepPoint

_SPANS = {"weeks": "Week by week through a year, on the climate", "hours": "Within the wave files"}


class _SweepPage(Page):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self.sweep: Sweep | None = None
        self.damage, self.table = FigureView(shell.appearance), TextTable(self.title)
        self.damage.picked.connect(partial(self._pick, self.damage))
        self.table.cellActivated.connect(self._adopt_row)
        self._tools = row(label("Click a point, or press Enter on a row, to plan the voyage so.", "muted"), None)
        self._plots = QVBoxLayout()
        self._plots.addLayout(self._tools)
        self._plots.addWidget(self.damage, 3)
        layout = QHBoxLayout(self.body)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(self._plots, 2)
        layout.addWidget(self.table, 1)

    def _start(self, over: str) -> None:
        project, detail = self._editor.project, self._editor.detail.name
        self.sweep = None  # Until the new one comes, a click would adopt a point of the old.
        self._worker.start(
            f"Trying each {self.title.lower()}",
            lambda checkpoint: sweep_voyage(project, over, detail, checkpoint=checkpoint),
            self._show,
            self.refused,
        )

    def _show(self, sweep: Sweep) -> None:
        self.sweep = sweep
        self.show_answer(sweep_answer(sweep), tuple(text for text in sweep.warnings if text != SPEED_NOT_JUDGED))
        self.table.show_table(table := sweep_table(sweep))
        others_px = sum(self.table.columnWidth(column) for column in range(1, len(table.header)))
        self.table.setMinimumWidth(others_px + self.fontMetrics().horizontalAdvance(table.rows[0][0]) + 44)
        if sweep.gentlest:
            self.damage.show_figure(sweep_damage_figure(sweep))
        else:
            self.damage.show_advice(SPEED_NOT_JUDGED)

    def _pick(self, view: FigureView, series: int, index: int) -> None:
        """A series may mark only some of the points, so the point is found by its place among all."""
        assert view.figure
        self._adopt_row(list(view.figure.series[0].x).index(view.figure.series[series].x[index]))

    def _adopt_row(self, index: int) -> None:
        if self.sweep:
            self._adopt(self.sweep.points[index])

    def _adopt(self, point: SweepPoint) -> None:
        raise NotImplementedError


class DeparturePage(_SweepPage):
    title = "Departure"

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._prefers_weeks = False
        self.span = Choice("A forecast tells hours apart. Beyond it, only the season counts.", list(_SPANS.values()))
        self.span.setMinimumContentsLength(32)
        self.span.activated.connect(self._choose_span)
        self._tools.addWidget(self.span)

    @property
    def _over(self) -> str:
        return "hours" if self._editor.project.waves.files and not self._prefers_weeks else "weeks"

    def inputs(self) -> object:
        return super().inputs(), self._over

    def work(self) -> None:
        self.span.setVisible(bool(self._editor.project.waves.files))
        self.span.setCurrentIndex(list(_SPANS).index(self._over))
        self._start(self._over)

    def _choose_span(self, index: int) -> None:
        self._prefers_weeks = list(_SPANS)[index] == "weeks"
        self.refresh()

    def _adopt(self, point: SweepPoint) -> None:
        self._editor.edit_route("change departure", replace(self._editor.route, departure=point.departure))
        self._shell.banner.tell(f"The voyage now leaves on {time_text(point.departure)}. Undo takes that back.")


class SpeedPage(_SweepPage):
    title = "Speed"

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self.costs = [FigureView(shell.appearance) for _ in range(2)]
        self._plots.addLayout(row(*self.costs), 2)
        for view in self.costs:
            view.picked.connect(partial(self._pick, view))

    def work(self) -> None:
        self._start("speed")

    def _show(self, sweep: Sweep) -> None:
        super()._show(sweep)
        self._plots.setStretchFactor(self.damage, 3 if sweep.gentlest else 1)
        self.costs[1].show_advice("For fuel, give the ship its consumption or its main dimensions.")
        for view, figure in zip(self.costs, sweep_cost_figures(sweep), strict=False):
            view.show_figure(figure)

    def _adopt(self, point: SweepPoint) -> None:
        self._editor.edit_route("change speed", self._editor.route.at_speed(point.speed_kn))
        self._shell.banner.tell(f"The voyage is now planned at {point.speed_kn:g} kn. Undo takes that back.")
