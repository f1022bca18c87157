"""The trades, the voyages of the selected one, and the life that is asked of the ship."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout

from shiproute.gui.atlas_panel import AtlasPanel
from shiproute.gui.lifetime.study_editor import StudyEditor
from shiproute.gui.ship.form import Form, number_text
from shiproute.gui.tables import TextTable
from shiproute.gui.widgets import Panel, action, button, label, row
from shiproute.project.trades import next_leg
from shiproute.voyage.trade import Trade, TradeLeg

_WAYS = ("As drawn", "Back the other way")
_ROUND_TIP = "These voyages are sailed in this order, again and again, through all the seasons."
_FACTOR_TIP = "Design fatigue factor: the damage is multiplied by it. 1 is usual for ships, 2 to 10 offshore."


class TradePanel(QScrollArea):
    def __init__(self, studies: StudyEditor) -> None:
        super().__init__(widgetResizable=True)
        self._studies, self._editor = studies, studies.editor
        self._leg_index = 0
        self.new_action = self._action("New", self._new, "Start a trade with no voyages")
        self.duplicate_action = self._action("Duplicate", self._duplicate, "Add a trade like this one")
        self.delete_action = self._action("Delete", self._delete, "Delete this trade")
        self.add_action = self._action("Add", self._add_leg, "Add a voyage, from where the last one ends")
        self.remove_action = self._action("Remove", self._remove_leg, "Take this voyage out of the trade")
        self.up_action = self._action("↑", partial(self._move_leg, -1), "Sail this voyage earlier")
        self.down_action = self._action("↓", partial(self._move_leg, 1), "Sail this voyage later")
        self.form, self.leg_form, self.life_form = self._make_form(), self._make_leg_form(), self._make_life_form()
        self.legs = TextTable("Voyages of the trade")
        self.legs.setMinimumHeight(3 * self.legs.verticalHeader().defaultSectionSize() + 4)
        self.legs.setSizePolicy(self.legs.sizePolicy().horizontalPolicy(), self.legs.sizePolicy().Policy.Ignored)
        self.legs.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.legs.currentCellChanged.connect(self._choose_leg)
        self._lay_out()
        self._editor.changed.connect(self.refresh)
        self.refresh()

    @property
    def _leg(self) -> TradeLeg:
        legs = self._studies.trade.legs
        return legs[min(self._leg_index, len(legs) - 1)] if legs else TradeLeg(self._editor.route.name)

    def _action(self, text: str, change: Callable[[], object], tip: str) -> QAction:
        return action(self, text, partial(self._studies.attempt, change), tip=tip)

    def _lay_out(self) -> None:
        self.setWidget(content := Panel())
        layout = QVBoxLayout(content)
        layout.setContentsMargins(10, 8, 8, 8)
        trade_actions = (self.new_action, self.duplicate_action, self.delete_action)
        layout.addLayout(row(label("Trade", "heading"), None, *map(button, trade_actions)))
        layout.addWidget(self.form)
        layout.addSpacing(4)
        leg_actions = (self.add_action, self.remove_action, self.up_action, self.down_action)
        layout.addLayout(row(label("Round trip", "heading", _ROUND_TIP), None, *map(button, leg_actions)))
        layout.addWidget(self.legs, 1)
        layout.addWidget(self.leg_form)
        layout.addSpacing(4)
        for widget in (label("Life asked for", "heading"), self.life_form):
            layout.addWidget(widget)
        layout.addSpacing(4)
        layout.addWidget(AtlasPanel(self._studies.shell))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(
            max(content.minimumSizeHint().width() + 16, self.fontMetrics().horizontalAdvance("8" * 43))
        )

    def _make_form(self) -> Form:
        studies, form = self._studies, Form(self._studies)

        def trades() -> tuple[list[str], int]:
            return [trade.name for trade in studies.study.trades] or ["No trade yet"], studies.study.selected

        form.choice("", "The trade that is shown and edited.", trades, self._editor.select_trade)
        form.fields[""].setAccessibleName("Trade")
        form.text("Name", "", lambda: studies.trade.name, lambda name: studies.change_trade(name=name))
        form.number(
            "Idle days a year",
            "Days in dock or laid up, besides the port stays.",
            lambda: studies.trade.idle_days,
            lambda days: studies.change_trade(idle_days=days),
        )
        return form

    def _make_leg_form(self) -> Form:
        form = Form(self._studies)

        def names() -> list[str]:
            return [voyage.route.name for voyage in self._editor.project.voyages]

        def voyages() -> tuple[list[str], int]:
            known, name = names(), self._leg.voyage
            return (known, known.index(name)) if name in known else ([*known, f"{name} (deleted)"], len(known))

        def loadings() -> list[str | None]:
            return [None, *(each.name for each in self._editor.project.ship.loading_conditions)]

        def shown_loadings() -> tuple[list[str], int]:
            known = loadings()
            index = known.index(self._leg.loading) if self._leg.loading in known else -1
            return [name or "As the voyage" for name in known], index

        form.choice(
            "Voyage",
            "One of the voyages in Plan. Its route, speed and stress model are used, and its date is not.",
            voyages,
            lambda index: self._change_leg(voyage=[*names(), self._leg.voyage][index]),
        )
        form.choice(
            "Way",
            "A voyage may be sailed from its end to its start.",
            lambda: (_WAYS, self._leg.backwards),
            lambda index: self._change_leg(backwards=bool(index)),
        )
        form.choice(
            "Loading",
            "The loading condition. A change of still-water stress between voyages is a fatigue cycle too.",
            shown_loadings,
            lambda index: self._change_leg(loading=loadings()[index]),
        )
        form.number(
            "Then in port, days",
            "The stay after this voyage. No waves are counted in port.",
            lambda: self._leg.port_days,
            lambda days: self._change_leg(port_days=days),
        )
        return form

    def _make_life_form(self) -> Form:
        studies, editor, form = self._studies, self._editor, Form(self._studies)

        def store_life(years: float) -> None:
            editor.edit("edit ship", editor.project.with_ship(replace(editor.project.ship, design_life_years=years)))

        life_tip = "How long the ship is meant to serve. The safety index is given at this age."
        form.number("Design life, years", life_tip, lambda: editor.project.ship.design_life_years, store_life)
        form.number(
            "Fatigue factor, DFF",
            _FACTOR_TIP,
            lambda: studies.study.design_fatigue_factor,
            lambda factor: studies.change(design_fatigue_factor=factor),
        )
        return form

    def refresh(self) -> None:
        if self._editor.previewing:
            return
        study, legs = self._studies.study, self._studies.trade.legs
        self._leg_index = max(min(self._leg_index, len(legs) - 1), 0)
        rows = [[f"{number}. {leg.label}", number_text(leg.port_days)] for number, leg in enumerate(legs, start=1)]
        self.legs.show_rows(["Voyage", "Port, days"], rows, self._leg_index if legs else None)
        for form in (self.form, self.leg_form, self.life_form):
            form.refresh()
        self.leg_form.setEnabled(bool(legs))
        for each in (self.duplicate_action, self.delete_action):
            each.setEnabled(bool(study.trades))
        self.remove_action.setEnabled(bool(legs))
        self.up_action.setEnabled(self._leg_index > 0)
        self.down_action.setEnabled(self._leg_index < len(legs) - 1)

    def _choose_leg(self, index: int) -> None:
        self._leg_index = index
        self.refresh()

    def _new(self) -> None:
        self._studies.set_study("new trade", self._studies.study.adding(Trade("New trade")))
        self.form.fields["Name"].setFocus()
        self.form.fields["Name"].selectAll()

    def _duplicate(self) -> None:
        self._studies.set_study("duplicate trade", self._studies.study.adding(self._studies.trade))

    def _delete(self) -> None:
        self._studies.set_study("delete trade", self._studies.study.without_selected())

    def _add_leg(self) -> None:
        trade = self._studies.trade
        self._leg_index = count = len(trade.legs)
        self._studies.splice_legs("add voyage to trade", count, count, [next_leg(self._editor.project, trade)])

    def _remove_leg(self) -> None:
        self._studies.splice_legs("remove voyage from trade", self._leg_index, self._leg_index + 1, [])

    def _move_leg(self, step: int) -> None:
        first = min(self._leg_index, self._leg_index + step)
        self._leg_index += step
        self._studies.splice_legs("reorder trade", first, first + 2, self._studies.trade.legs[first : first + 2][::-1])

    def _change_leg(self, **changes: Any) -> None:
        self._studies.splice_legs("edit trade", self._leg_index, self._leg_index + 1, [replace(self._leg, **changes)])
