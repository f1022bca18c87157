"""How sure the life is: its distribution, the factors behind it, and the bootstrap of recorded seas."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QTableWidgetItem, QVBoxLayout

from shiproute.base.figure import Figure
from shiproute.base.wording import whole_percent
from shiproute.formats.numbers import parse_number
from shiproute.gui.lifetime.answer_panel import explain_columns
from shiproute.gui.lifetime.outlook import Outlook
from shiproute.gui.lifetime.study_editor import StudyEditor
from shiproute.gui.lifetime.views import View
from shiproute.gui.tables import TextTable
from shiproute.gui.widgets import action, button, row, tooltip
from shiproute.project.lifetime import TradeComparison
from shiproute.voyage.lifetime import figures, summary
from shiproute.voyage.lifetime.factors import FACTOR_NAMES, Factors
from shiproute.voyage.lifetime.life import LifeResult

_COLUMN_TIPS = (
    "Point at a name for its meaning.",
    "Of true over predicted. Double-click to change it.",
    "The factor's standard deviation. Double-click to change it.",
    "Nine lives in ten, when this source alone varies.",
    "Its share of the spread of the logarithm of life.",
)
_EDITED = {1: "mean", 2: "std"}
_FOUND = ("stress", "vibration", "tool_accuracy")


class UncertaintyView(View):
    title, tip = "Uncertainty", "The distribution of life, and which source of doubt matters most."

    def __init__(self, studies: StudyEditor, outlook: Outlook) -> None:
        super().__init__(studies, outlook, 1)
        self.table = TextTable("Uncertainty budget", editable=tuple(_EDITED))
        self.table.itemChanged.connect(self._edit)
        self.found = QCheckBox("Use the factors found in Measurements")
        self.found.setToolTip(tooltip("They replace the stress model's, the hull vibration's and the tool accuracy."))
        self.found.clicked.connect(lambda checked: studies.change(takes_found_factors=checked))
        self.reset_action = action(self, "Defaults", lambda: studies.change(factors=Factors()), tip="Hageman's factors")
        side, beside, layout = QVBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        side.addLayout(row(self.found, None, button(self.reset_action)))
        side.addWidget(self.table, 1)
        beside.addLayout(side, 6)
        beside.addWidget(self.figures[0], 5)
        layout.setContentsMargins(0, 6, 0, 0)
        layout.addLayout(beside, 1)
        layout.addWidget(self.sentence)

    def show_settings(self) -> None:
        self.found.setChecked(self._studies.study.takes_found_factors)
        self.reset_action.setEnabled(self._studies.study.factors != Factors())
        self.table.setEnabled(self._outlook.result is not None)
        if not self._outlook.result:
            self.table.show_rows([], [])

    def describe(self, comparison: TradeComparison, result: LifeResult) -> tuple[Sequence[Figure], Sequence[str]]:
        self._show_table(result)
        years = result.design_life_years
        chance = f"{whole_percent(result.budget.chance_within(years))} of such details crack within {years:g} years."
        return [figures.life_figure(result)], [chance, summary.BUDGET_MEANING]

    def _show_table(self, result: LifeResult) -> None:
        # In a fixed order, so that a row does not move away as it is edited.
        self.table.show_table(summary.budget_table(result, list(summary.DOUBTS)))
        explain_columns(self.table, _COLUMN_TIPS)
        found = _FOUND if result.assumptions.factors != self._studies.study.factors else ()
        with QSignalBlocker(self.table):
            for index, (name, (_, meaning)) in enumerate(summary.DOUBTS.items()):
                for column in range(self.table.columnCount()):
                    if item := self.table.item(index, column):
                        editable = column in _EDITED and name in FACTOR_NAMES and name not in found
                        flags = item.flags() & ~Qt.ItemFlag.ItemIsEditable
                        item.setFlags(flags | Qt.ItemFlag.ItemIsEditable if editable else flags)
                        item.setToolTip(tooltip(f"{meaning} As found in Measurements." if name in found else meaning))
                        font = item.font()
                        font.setBold(name == result.budget.doubts[0].name)
                        item.setFont(font)

    def _edit(self, item: QTableWidgetItem) -> None:
        name, key, text = list(summary.DOUBTS)[item.row()], _EDITED[item.column()], item.text().strip()
        if (result := self._outlook.result) is None:
            return
        typed = self._studies.study.factors

        def change() -> None:
            factor: Any = getattr(typed, name) or result.budget.doubt(name).factor
            edited: Any = replace(factor, **{key: parse_number(text)}) if text else getattr(Factors(), name)
            self._studies.change(factors=replace(typed, **{name: edited}))

        if not self._studies.attempt(change) or self._outlook.up_to_date:
            self._show_table(result)
