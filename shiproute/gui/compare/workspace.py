"""The Compare workspace: which way, when and how fast."""

from functools import partial

from PySide6.QtWidgets import QStackedWidget, QVBoxLayout

from shiproute.gui.compare.optimise_page import OptimisePage
from shiproute.gui.compare.options_page import OptionsPage
from shiproute.gui.compare.sweep_pages import DeparturePage, SpeedPage
from shiproute.gui.fields import Choice, DetailChoice
from shiproute.gui.reports import ReportMaker
from shiproute.gui.shell import Shell
from shiproute.gui.ship.propulsion_dialog import ask_for_propulsion
from shiproute.gui.widgets import Panel, ViewTabs, action, button, label, row
from shiproute.report.voyages import with_sweep


class CompareWorkspace(Panel):
    def __init__(self, shell: Shell) -> None:
        super().__init__()
        self._editor = editor = shell.editor
        self.options, self.departure = OptionsPage(shell), DeparturePage(shell)
        self.speed, self.optimise = SpeedPage(shell), OptimisePage(shell)
        self.tabs, self._pages = ViewTabs(), QStackedWidget()
        for page in (self.options, self.departure, self.speed, self.optimise):
            self.tabs.add_view(page.title)
            self._pages.addWidget(page)
        self.tabs.currentChanged.connect(self._pages.setCurrentIndex)
        self.voyage = Choice("The voyage whose departure, speed or route is varied, and that Export route writes.")
        self.voyage.activated.connect(editor.select_voyage)
        self.voyage.setAccessibleName("Voyage")
        self.voyage.setMinimumContentsLength(28)
        self.detail = DetailChoice(editor, least_letters=14)
        self.fuel_action = action(self, "Fuel and speed loss…", partial(ask_for_propulsion, self, editor))
        choices = label("Voyage ", "muted"), self.voyage, label("  Detail ", "muted"), self.detail
        header = row(self.tabs, None, *choices, button(self.fuel_action))
        header.setStretch(1, 1)
        header.setContentsMargins(8, 4, 12, 0)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(header)
        layout.addWidget(self._pages, 1)
        self.optimise.adopted.connect(self._compare_with)
        editor.changed.connect(self._show_choices)
        self._show_choices()

    def start_search(self) -> None:
        self.tabs.setCurrentIndex(self._pages.indexOf(self.optimise))
        self.optimise.search()

    def report_maker(self) -> ReportMaker:
        page = self._pages.currentWidget()
        if page is self.optimise:
            return self.optimise.report_maker()
        name, report = self.options.report_maker()
        sweep = page.sweep if isinstance(page, DeparturePage | SpeedPage) else None
        return name, report if sweep is None else lambda checkpoint: with_sweep(report(checkpoint), sweep)

    def _compare_with(self, name: str) -> None:
        self.options.hold_against(name)
        self.tabs.setCurrentIndex(self._pages.indexOf(self.options))

    def _show_choices(self) -> None:
        if not self._editor.previewing:
            project = self._editor.project
            self.voyage.show_choices([voyage.route.name for voyage in project.voyages], project.selected)
