"""The search for a gentler route: its limits, its map, and the front to choose from."""

from collections import deque
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from shiproute.base.errors import InputError
from shiproute.base.late_imports import LATE_IMPORT
from shiproute.base.progress import Checkpoint, part_of
from shiproute.gui.compare.limits_form import LimitsForm
from shiproute.gui.compare.page import Page
from shiproute.gui.compare.search_map import SearchMap
from shiproute.gui.figure_view import FigureView
from shiproute.gui.reports import ReportMaker
from shiproute.gui.shell import Shell
from shiproute.gui.tables import TextTable
from shiproute.gui.widgets import action, button, commit_typing, label, row, tooltip
from shiproute.report.content import Report
from shiproute.report.fronts import front_report
from shiproute.routing.front import Front, RouteOption
from shiproute.routing.front_views import front_figure, front_table
from shiproute.voyage.comparison import compare

_INVITATION = "Press Optimise to search for routes that wear the hull less than this one."
_NO_FRONT = "The search trades passage time against expected damage. Its routes will show here, to choose from."
_FRONTS_KEPT = 4
_PINS = "Click a waypoint on the map to pin it: every route will then pass through it."


class OptimisePage(Page):
    title = "Optimise"
    adopted = Signal(str)

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self.front: Front | None = None
        self.chosen: RouteOption | None = None
        # Going back to a voyage, or undoing an edit, brings its front back.
        self._found: deque[tuple[object, Front]] = deque(maxlen=_FRONTS_KEPT)
        self.form, self.map = LimitsForm(shell), SearchMap(shell)
        self.plot, self.table = FigureView(shell.appearance), TextTable("Routes found", even=True)
        self.search_button, self.adopt_button = (
            QPushButton("Optimise"),
            QPushButton("Add as a voyage, to compare and export"),
        )
        self.adopt_button.setToolTip(tooltip("It becomes an ordinary voyage, to edit and to export."))
        self.search_button.clicked.connect(self.search)
        self.adopt_button.clicked.connect(self._adopt)
        self.draw_action = action(self, "Draw no-go area", self._toggle_drawing, tip="Click its corners on the map")
        self.draw_action.setCheckable(True)
        self.clear_action = action(self, "Clear", self.map.clear_areas, tip="Remove the no-go areas")
        self.map.drawing_ended.connect(lambda: self.draw_action.setChecked(False))
        self.map.picked.connect(self._choose)
        self.plot.picked.connect(self._pick)
        self.table.currentCellChanged.connect(self._choose)
        layout = QHBoxLayout(self.body)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(10)
        layout.addWidget(self._limits_column())
        layout.addLayout(self.map.above_time_bar(), 5)
        layout.addLayout(self._front_column(), 3)

    def inputs(self) -> object:
        return super().inputs(), self._editor.project.limits

    def work(self) -> None:
        self.form.refresh()
        self.clear_action.setEnabled(bool(self._editor.project.limits.no_go_areas))
        inputs = self.inputs()
        self._show_front(next((front for seen, front in self._found if seen == inputs), None))

    def report_maker(self) -> ReportMaker:
        front, chosen, project = self.front, self.chosen, self._editor.project
        if front is None or chosen is None:
            raise InputError("Press Optimise first. The report is on the route that you then choose.")
        voyages = [project.voyage, *([] if chosen.is_baseline else [replace(project.voyage, route=chosen.route)])]

        def report(checkpoint: Checkpoint) -> Report:
            results = [project.assess(each, checkpoint=part_of(checkpoint, n, 2)) for n, each in enumerate(voyages)]
            return front_report(front, chosen, project.limits, compare(results, front.detail, project.seed))

        return "Optimised route", report

    def search(self) -> None:
        commit_typing()
        project, detail = self._editor.project, self._editor.detail.name
        if len(project.voyage.route.waypoints) < 2:
            return

        def search(checkpoint: Checkpoint) -> Front:
            with LATE_IMPORT:
                from shiproute.routing.search import optimise
            options = project.options_of(project.voyage, checkpoint)
            front = optimise(
                project.voyage.route,
                project.ship,
                limits=project.limits,
                detail=detail,
                checkpoint=checkpoint,
                **options,
            )
            front_table(front)  # Which works out the fuel, here and not on the window's thread.
            return front

        def done(front: Front) -> None:
            self._found.appendleft((inputs, front))
            self._show_front(front)

        inputs = self.inputs()
        self._show_front(None)
        self.answer.setText("Searching…")
        self._worker.start("Searching for routes", search, done, self._blocked)

    def _limits_column(self) -> QWidget:
        layout = QVBoxLayout(column := QWidget())
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.search_button)
        layout.addWidget(label("Limits", "heading"))
        layout.addWidget(self.form)
        layout.addLayout(row(button(self.draw_action), button(self.clear_action), None))
        layout.addWidget(label(_PINS, "muted", wrap=True))
        layout.addStretch()
        column.setFixedWidth(self.fontMetrics().horizontalAdvance("Section modulus, m³    2027-01-23 06:00") + 30)
        return column

    def _front_column(self) -> QVBoxLayout:
        layout = QVBoxLayout()
        layout.addWidget(self.plot, 1)
        layout.addWidget(self.table, 1)
        layout.addWidget(self.adopt_button)
        return layout

    def _toggle_drawing(self) -> None:
        if self.map.corners is None:
            self.map.start_drawing()
        else:
            self.map.end_drawing()

    def _blocked(self, error: InputError) -> None:
        self.show_answer(f"No route: {error}")

    def _cancelled(self) -> None:
        self._show_front(None)

    def _show_front(self, front: Front | None) -> None:
        self.front, self.chosen = front, None
        self.table.setVisible(front is not None)
        self.adopt_button.setVisible(front is not None)
        self.search_button.setDefault(front is None)
        self.adopt_button.setDefault(front is not None)
        if front:
            self._choose(front.options.index(front.best) if front.best else 0)
        else:
            self.show_answer(_INVITATION)
            self.plot.show_advice(_NO_FRONT)
            self.map.show_search(None, None)

    def _pick(self, series: int, index: int) -> None:
        if self.front and series == 0:
            self._choose(index)

    def _choose(self, index: int) -> None:
        if (front := self.front) is None or index < 0:
            return
        self.chosen = option = front.options[index]
        none_better = option.is_baseline and option is front.best
        answer = "No route within the limits does less damage than the one planned." if none_better else option.trade
        late = " It arrives too late." if option.duration_h > front.allowed_h + 1e-6 else ""
        warnings = (*front.warnings, *option.result.voyage_warnings, *option.result.detail(front.detail).warnings)
        self.show_answer(answer + late, tuple(dict.fromkeys(warnings)))
        self.plot.show_figure(front_figure(front, option))
        self.table.show_table(front_table(front), index)
        self.map.show_search(front, index)
        self.adopt_button.setEnabled(not option.is_baseline)

    def _adopt(self) -> None:
        project, option = self._editor.project, self.chosen
        if option is None:
            return
        voyage = replace(project.voyage, route=option.route)
        if self._shell.attempt(lambda: self._editor.edit("add optimised voyage", project.adding(voyage))):
            self.adopted.emit(project.voyage.route.name)
