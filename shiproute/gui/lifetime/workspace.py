"""The Lifetime workspace: the trade on the left; its answer, the other trades and the views on the right."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter, QStackedWidget, QVBoxLayout

from shiproute.formats.kinds import FileKind
from shiproute.gui.lifetime.answer_panel import AnswerPanel
from shiproute.gui.lifetime.long_term.views import LongTermViews
from shiproute.gui.lifetime.outlook import Outlook
from shiproute.gui.lifetime.study_editor import StudyEditor
from shiproute.gui.lifetime.table_views import BootstrapView, DetailsView
from shiproute.gui.lifetime.trade_panel import TradePanel
from shiproute.gui.lifetime.uncertainty_view import UncertaintyView
from shiproute.gui.lifetime.views import DamageView, SafetyView, YearsView
from shiproute.gui.reports import ReportMaker
from shiproute.gui.shell import Shell
from shiproute.gui.widgets import Cautions, Panel, ViewTabs, split
from shiproute.project.trades import trade_named
from shiproute.report.trades import trade_report


class LifetimeWorkspace(QSplitter):
    def __init__(self, shell: Shell) -> None:
        super().__init__()
        self._editor = shell.editor
        studies, outlook = StudyEditor(shell), Outlook(shell, self)
        self.outlook, self.trade, self.results = outlook, TradePanel(studies), AnswerPanel(shell.editor, outlook)
        self.damage, self.years = DamageView(studies, outlook), YearsView(studies, outlook)
        self.safety, self.uncertainty = SafetyView(studies, outlook), UncertaintyView(studies, outlook)
        self.bootstrap, self.details = BootstrapView(studies, outlook), DetailsView(studies, outlook)
        self.long_term = LongTermViews(self, shell)
        self.tabs, self._pages, self.cautions = ViewTabs(), QStackedWidget(), Cautions(most_lines=2)
        views = self.damage, self.years, self.safety, self.uncertainty, self.bootstrap, self.details
        for view in (*views, self.long_term.extremes, self.long_term.ranges, self.long_term.statistics):
            self.tabs.add_view(view.title, view.tip)
            self._pages.addWidget(view)
        self.tabs.currentChanged.connect(self._pages.setCurrentIndex)
        layout = QVBoxLayout(right := Panel())
        layout.setContentsMargins(12, 8, 10, 6)
        layout.setSpacing(2)
        for widget in (self.results, self.tabs, self._pages, self.cautions):
            layout.addWidget(widget, 1 if widget is self._pages else 0)
        split(self, (self.trade, 1, 0), (right, 2000, 1))
        outlook.changed.connect(self._show_warnings)
        for signal in (shell.editor.changed, shell.editor.detail_chosen):
            signal.connect(self._refresh)

    def take_files(self, kinds: Mapping[Path, FileKind]) -> None:
        """Take in scatter diagrams that were dropped on the window."""
        self.long_term.take_files(kinds)
        self.tabs.setCurrentIndex(self._pages.indexOf(self.long_term.statistics))

    def report_maker(self) -> ReportMaker:
        project = self._editor.project
        return trade_named(project).name, partial(trade_report, project, None, self._editor.detail.name)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        if self.isVisible():
            self.outlook.refresh()

    def _show_warnings(self) -> None:
        self.cautions.tell(self.outlook.result.warnings if self.outlook.result else ())
