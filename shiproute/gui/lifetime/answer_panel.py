"""The answer: how long the detail lasts on this trade, beside the other trades and the scatter diagrams."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QVBoxLayout, QWidget

from shiproute.fatigue.safety_text import safety_sentence
from shiproute.gui.editor import Editor
from shiproute.gui.fields import DetailChoice
from shiproute.gui.lifetime.outlook import Outlook
from shiproute.gui.tables import TextTable
from shiproute.gui.widgets import headline, label, row, tooltip
from shiproute.project.lifetime import TradeComparison
from shiproute.project.lifetime_views import COMPARISON_TIPS, comparison_table
from shiproute.voyage.lifetime import summary

_MOST_ROWS = 5


def explain_columns(table: TextTable, tips: tuple[str, ...]) -> None:
    for column, tip in enumerate(tips):
        if item := table.horizontalHeaderItem(column):
            item.setToolTip(tooltip(tip))


class AnswerPanel(QWidget):
    def __init__(self, editor: Editor, outlook: Outlook) -> None:
        super().__init__()
        self._editor, self._outlook = editor, outlook
        self.answer, self.meaning, self.note = headline(), label(wrap=True), label(role="muted", wrap=True)
        self.answer.setToolTip(tooltip(COMPARISON_TIPS[2]))
        self.meaning.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.detail = DetailChoice(editor, least_letters=14)
        self.table = TextTable("Trades")
        self.table.currentCellChanged.connect(self._choose_row)
        top = row(self.answer, label("  Detail ", "muted"), self.detail)
        top.setStretch(0, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addLayout(top)
        for widget in (self.meaning, self.table, self.note):
            layout.addWidget(widget)
        outlook.changed.connect(self._show)

    def _show(self) -> None:
        outlook, result = self._outlook, self._outlook.result
        self.answer.setText(summary.answer(result) if result else outlook.advice)
        self.meaning.setVisible(result is not None)
        if result:
            sentences = summary.verdict(result), summary.spread_sentence(result)
            self.meaning.setText(" ".join((*sentences, safety_sentence(result.safety, result.design_life_years))))
        for words in (self.answer, self.meaning):
            words.setEnabled(outlook.up_to_date)  # Greyed, while they are those of a moment ago.
        self.table.setVisible(bool(outlook.comparison and outlook.comparison.rows))
        if outlook.comparison and outlook.up_to_date:
            self._show_table(outlook.comparison)
        self._show_note()

    def _show_table(self, comparison: TradeComparison) -> None:
        current = self._editor.project.study.selected if comparison.trades else None
        self.table.show_table(comparison_table(comparison), current)
        self.table.fit_rows(min(len(comparison.rows), _MOST_ROWS))
        explain_columns(self.table, COMPARISON_TIPS)
        for index, compared in enumerate(comparison.rows):
            for column in range(self.table.columnCount()):
                if item := self.table.item(index, column):
                    item.setToolTip(tooltip(compared.note))

    def _choose_row(self, index: int) -> None:
        comparison = self._outlook.comparison
        if comparison and 0 <= index < min(len(comparison.trades), len(self._editor.project.study.trades)):
            self._editor.select_trade(index)
        self._show_note()

    def _show_note(self) -> None:
        comparison, index = self._outlook.comparison, self.table.currentRow()
        compared = comparison.rows[index] if comparison and 0 <= index < len(comparison.rows) else None
        in_answer = compared is self._outlook.chosen and not self._outlook.result
        self.note.setText(f"{compared.name}: {compared.note}" if compared and compared.note and not in_answer else "")
        self.note.setVisible(bool(self.note.text()))
