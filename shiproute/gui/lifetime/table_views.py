"""The views that are a table over a plot: every detail on the trade, and the bootstrap of recorded seas."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QVBoxLayout

from shiproute.base.figure import Figure
from shiproute.fatigue.safety_text import years_text
from shiproute.gui.figure_view import FigureView
from shiproute.gui.lifetime.answer_panel import explain_columns
from shiproute.gui.lifetime.outlook import Outlook
from shiproute.gui.lifetime.study_editor import StudyEditor
from shiproute.gui.tables import TextTable
from shiproute.gui.widgets import Panel, label
from shiproute.project import lifetime_views
from shiproute.project.lifetime import TradeComparison, assess_trade_details
from shiproute.voyage.lifetime import figures, summary
from shiproute.voyage.lifetime.life import LifeResult

_MOST_ROWS = 5
_BOOTSTRAP_MEANING = (
    "Each record is drawn again in blocks that keep its storms whole. The range shows how well a record of that "
    "length fixes the damage rate, in the seasons and waters that it covers."
)
_NO_RECORD = (
    "There is no record of sea states to resample. Load a stress record or a sea log in Measurements, or load a "
    'hindcast and count voyages in it under "Over the years".'
)
_BOOTSTRAP_TIPS = (
    "Measured stress gives rainflow damage. Logged and hindcast seas go through the stress model.",
    "Without its gaps.",
    "Two days, or less in a short record.",
    "The record's rate of damage, kept up for a year with no more time in port than it holds.",
    "Nine resampled records in ten.",
    "Coefficient of variation: the standard deviation of the record's damage over its mean.",
    "What drawing single sea states would give. It is too low, since it breaks up the storms.",
)


class TableView(Panel):
    title = tip = ""

    def __init__(self, studies: StudyEditor, outlook: Outlook) -> None:
        super().__init__()
        self._editor, self._outlook = studies.editor, outlook
        self.sentence, self.table = label(wrap=True), TextTable(self.title)
        self.plot = FigureView(studies.shell.appearance)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 8, 0, 0)
        layout.addWidget(self.sentence)
        layout.addWidget(self.table)
        layout.addWidget(self.plot, 1)
        outlook.changed.connect(self.refresh)

    def refresh(self) -> None:
        raise NotImplementedError

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _say(self, text: str, figure: Figure | None = None) -> None:
        """Without a figure, the text stands alone."""
        self.sentence.setText(text)
        self.sentence.setAlignment(Qt.AlignmentFlag.AlignLeft if figure else Qt.AlignmentFlag.AlignCenter)
        for widget in (self.table, self.plot):
            widget.setVisible(figure is not None)
        if figure:
            self.table.fit_rows(min(self.table.rowCount(), _MOST_ROWS))
            self.plot.show_figure(figure)


class BootstrapView(TableView):
    title, tip = "Bootstrap", "What measured and hindcast sea states can say of the long run."

    def refresh(self) -> None:
        comparison = self._outlook.comparison
        if not self.isVisible():
            return
        if comparison is None or not comparison.bootstraps:
            self._say(_NO_RECORD if comparison else self._outlook.advice)
            return
        self.table.show_table(lifetime_views.bootstrap_table(comparison))
        explain_columns(self.table, _BOOTSTRAP_TIPS)
        meaning = " ".join([_BOOTSTRAP_MEANING, *lifetime_views.bootstrap_warnings(comparison)])
        self._say(meaning, figures.bootstrap_figure(comparison.bootstraps))


class DetailsView(TableView):
    title, tip = "All details", "Every detail of the ship on this trade."

    def __init__(self, studies: StudyEditor, outlook: Outlook) -> None:
        super().__init__(studies, outlook)
        self._worker = studies.shell.activity.new_worker()
        self._asked: TradeComparison | None = None
        self._names: list[str] = []
        self._worker.cancelled_by_user.connect(self._cancelled)
        self.table.currentCellChanged.connect(self._choose)

    def refresh(self) -> None:
        outlook = self._outlook
        if not (outlook.up_to_date and outlook.result):
            self._worker.cancel()
            self._asked = None
            self.sentence.setEnabled(False)
            if not outlook.result:
                self._say("The details appear when the trade has a result.")
        elif self.isVisible() and outlook.comparison is not self._asked:
            self._asked, work = outlook.comparison, partial(assess_trade_details, self._editor.project, None)
            self._worker.start(
                "Assessing every detail", work, self._show, lambda error: self._say(f"No result: {error}")
            )

    def _show(self, results: Sequence[LifeResult]) -> None:
        table, worst = summary.details_table(results), min(results, key=lambda each: each.fatigue_life_years)
        self._names = [cells[0] for cells in table.rows]
        self.table.show_table(table, self._names.index(self._editor.detail.name))
        self.sentence.setEnabled(True)
        life = years_text(worst.fatigue_life_years)
        self._say(
            f"The shortest fatigue life on this trade is that of {worst.detail}: {life}.",
            figures.details_figure(results),
        )

    def _choose(self, index: int) -> None:
        if 0 <= index < len(self._names):
            self._editor.choose_detail(self._names[index])

    def _cancelled(self) -> None:
        self._asked = None
        self._say("Cancelled. Come back to this view to try again.")
