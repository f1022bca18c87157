"""The Measurements workspace: the data on the left, the evidence in the middle, the answer on the right."""

from collections.abc import Mapping
from pathlib import Path
from typing import TypeVar

from PySide6.QtWidgets import QSplitter, QStackedWidget

from shiproute.base.errors import InputError
from shiproute.formats.kinds import FileKind
from shiproute.gui.measurements.answer_panel import AnswerPanel
from shiproute.gui.measurements.case import Selection
from shiproute.gui.measurements.channel_views import CyclesView, RecordView, SpectrumView, WindowsView
from shiproute.gui.measurements.comparison_views import ComparisonView, FactorsView, TrackView, VoyagesView
from shiproute.gui.measurements.data_panel import DataPanel
from shiproute.gui.measurements.extremes_view import ExtremesView
from shiproute.gui.measurements.gauges_view import GaugesView
from shiproute.gui.measurements.importer import Importer
from shiproute.gui.measurements.layout import column
from shiproute.gui.measurements.view import View
from shiproute.gui.reports import ReportMaker
from shiproute.gui.shell import Shell
from shiproute.gui.widgets import ViewTabs, split
from shiproute.report.measurements import campaign_report

AnyView = TypeVar("AnyView", bound=View)

_LEAST_VIEW_PX = 560

VIEWS: tuple[type[View], ...] = (
    ComparisonView,
    FactorsView,
    VoyagesView,
    TrackView,
    RecordView,
    WindowsView,
    SpectrumView,
    CyclesView,
    ExtremesView,
    GaugesView,
)


class MeasurementsWorkspace(QSplitter):
    def __init__(self, shell: Shell) -> None:
        super().__init__()
        self._shell = shell
        self.selection, self.importer = Selection(shell.editor, self), Importer(self, shell)
        self.data, self.answer = DataPanel(shell, self.importer), AnswerPanel(shell, self.selection)
        self.tabs, self._pages = ViewTabs(), QStackedWidget()
        self._pages.setMinimumWidth(_LEAST_VIEW_PX)  # Or the widest view ever opened would widen the window.
        for kind in VIEWS:
            self.tabs.add_view(kind.title, kind.tip)
        self.tabs.currentChanged.connect(lambda index: self.open_view(VIEWS[index]))
        split(self, (self.data, 1, 0), (column(self.tabs, self._pages, margin=8), 2000, 1), (self.answer, 1, 0))
        for new_data in (self.importer.taken, shell.editor.loaded):
            new_data.connect(self._open_most_telling)
            new_data.connect(self.answer.forget_ticks)
        self._open_most_telling()

    def take_files(self, kinds: Mapping[Path, FileKind]) -> None:
        """Take in files that were dropped on the window."""
        self.importer.take_files(kinds)

    def report_maker(self) -> ReportMaker:
        project, case = self._shell.editor.project, self.selection.case
        if case.campaign.is_empty:
            raise InputError("nothing has been measured yet. Import a record, or open an example.")
        return "Measurements", lambda checkpoint: campaign_report(
            project, case.detail, model=case.model, checkpoint=checkpoint
        )

    def open_view(self, kind: type[AnyView]) -> AnyView:
        """Show a view. Each is built when first wanted, which saves time and memory."""
        if (view := self._pages.findChild(kind)) is None:
            view = kind(self._shell, self.selection)
            view.record_wanted.connect(self._show_record)
            if isinstance(view, GaugesView):
                view.settings_wanted.connect(self.importer.use_settings)
            self._pages.addWidget(view)
        self._pages.setCurrentWidget(view)
        self.tabs.setCurrentIndex(VIEWS.index(kind))
        return view

    def _show_record(self, time_s: float) -> None:
        self.selection.choose_window(time_s)
        self.open_view(RecordView).look_at(time_s)

    def _open_most_telling(self) -> None:
        campaign = self.importer.campaign
        if campaign.analysis:
            self.open_view(ComparisonView if campaign.log and campaign.log.has("hs_m") else RecordView)
        elif campaign.damages:
            self.open_view(VoyagesView)
        else:
            self.open_view(TrackView if campaign.log else ComparisonView)
