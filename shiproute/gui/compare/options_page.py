"""The project's voyages side by side."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QGridLayout, QMenu, QToolButton, QVBoxLayout

from shiproute.base.progress import Checkpoint, part_of
from shiproute.gui.compare.options_map import OptionsMap
from shiproute.gui.compare.page import Page
from shiproute.gui.fields import Choice
from shiproute.gui.figure_view import FigureView
from shiproute.gui.reports import ReportMaker
from shiproute.gui.shell import Shell
from shiproute.gui.tables import TextTable
from shiproute.gui.widgets import label, row, tooltip
from shiproute.project.document import Voyage
from shiproute.report.voyages import comparison_report
from shiproute.voyage.comparison import Comparison, compare
from shiproute.voyage.comparison_views import comparison_table, damage_figure, stress_figure, table_meaning
from shiproute.voyage.results import VoyageResult

_USUAL_COUNT = 4
_ALONE = (
    "There is nothing to compare yet. Duplicate this voyage in the Plan workspace and change its route or its "
    "departure, or let Optimise find another."
)


class OptionsPage(Page):
    title = "Options"

    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self.comparison: Comparison | None = None
        self._ticked: dict[str, bool] = {}
        self._reference_name = ""
        self._results: dict[Voyage, VoyageResult] = {}
        self._results_are_for: object = None
        self.table, self.map = TextTable("Options", even=True), OptionsMap(shell)
        self.table.setSelectionMode(TextTable.SelectionMode.NoSelection)
        self.damage, self.stress = FigureView(shell.appearance), FigureView(shell.appearance)
        self.reference = Choice("The voyage that the others are held against.")
        self.reference.textActivated.connect(self.hold_against)
        self.shown = QToolButton()
        self.shown.setText("Choose voyages ")
        self.shown.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.shown.setToolTip(tooltip("At first, those that run between the same places as the selected one."))
        self.shown.setMenu(menu := QMenu(self.shown))
        menu.aboutToShow.connect(partial(self._list_voyages, menu))
        left = QVBoxLayout()
        left.addLayout(row(label("Against ", "muted"), self.reference, self.shown, None))
        left.addWidget(self.table)
        self.reference.setMinimumContentsLength(24)
        grid = QGridLayout(self.body)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addLayout(left, 0, 0)
        grid.addLayout(self.map.above_time_bar(), 0, 1)
        grid.addLayout(row(self.damage, self.stress), 1, 0, 1, 2)
        for index, (width, height) in enumerate(((3, 3), (2, 2))):
            grid.setColumnStretch(index, width)
            grid.setRowStretch(index, height)
        shell.editor.loaded.connect(self._ticked.clear)

    def hold_against(self, name: str) -> None:
        self._reference_name = name
        self.refresh()

    def inputs(self) -> object:
        return self.basis(), self._voyages(), self._editor.detail.name, self._editor.route.name

    def work(self) -> None:
        basis, voyages = self.basis(), self._voyages()

        def done(comparison: Comparison) -> None:
            self._results = {voyage: each.result for voyage, each in zip(voyages, comparison.options, strict=True)}
            self._results_are_for = basis
            self._show(comparison)

        self._worker.start("Comparing the voyages", self._comparer(), done, self.refused)

    def report_maker(self) -> ReportMaker:
        comparer = self._comparer()
        return "Voyage options", lambda checkpoint: comparison_report(comparer(checkpoint))

    def _comparer(self) -> Callable[[Checkpoint], Comparison]:
        """Return what compares the voyages as they now stand, to run on a worker."""
        project, voyages, detail = self._editor.project, self._voyages(), self._editor.detail.name
        known = self._results if self.basis() == self._results_are_for else {}

        def assess_all(checkpoint: Checkpoint) -> Comparison:
            results = [
                known.get(voyage) or project.assess(voyage, checkpoint=part_of(checkpoint, index, len(voyages)))
                for index, voyage in enumerate(voyages)
            ]
            return compare(results, detail, project.seed)

        return assess_all

    def _voyages(self) -> tuple[Voyage, ...]:
        """Return the voyages to show, the reference first and the rest in the project's order."""
        project = self._editor.project
        selected, *others = project.alternatives()
        # The reference, and the newest of the rest.
        others.sort(key=lambda voyage: voyage.route.name != self._reference_name)
        usual = [*others[:1], *others[1:][2 - _USUAL_COUNT :]]
        shown = [
            voyage
            for voyage in project.voyages
            if len(voyage.route.waypoints) > 1
            and (voyage is selected or self._ticked.get(voyage.route.name, voyage in usual))
        ]
        return tuple(sorted(shown, key=lambda voyage: voyage.route.name != self._reference_name))

    def _list_voyages(self, menu: QMenu) -> None:
        menu.clear()
        shown, project = self._voyages(), self._editor.project
        for voyage in project.voyages:
            entry = menu.addAction(voyage.route.name.replace("&", "&&"))
            entry.setCheckable(True)
            entry.setChecked(voyage in shown)
            entry.setEnabled(voyage is not project.voyage and len(voyage.route.waypoints) > 1)
            entry.toggled.connect(partial(self._tick, voyage.route.name))

    def _tick(self, name: str, ticked: bool) -> None:
        self._ticked[name] = ticked
        self.refresh()

    def _show(self, comparison: Comparison) -> None:
        self.comparison = comparison
        # The voyage that was just added or chosen is the one asked about, even if another is gentler.
        trades = {option.name: option.trade for option in comparison.options[1:]}
        answer = trades.get(self._editor.route.name, comparison.answer)
        self.show_answer(answer if len(comparison.options) > 1 else _ALONE, comparison.warnings)
        self.reference.show_choices([option.name for option in comparison.options], 0)
        self.table.show_table(table := comparison_table(comparison))
        self.table.setMinimumHeight((len(table.rows) + 1) * self.table.verticalHeader().defaultSectionSize() + 4)
        self.table.setToolTip(tooltip(table_meaning(comparison)))
        self.map.show_voyages([option.result for option in comparison.options])
        self.damage.show_figure(damage_figure(comparison))
        self.stress.show_figure(stress_figure(comparison))
