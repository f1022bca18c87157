"""The ship's particulars, loading conditions and details."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QTableWidgetItem, QVBoxLayout

from shiproute.formats.numbers import parse_number
from shiproute.gui.ship.detail_dialogs import ask_for_ship
from shiproute.gui.ship.form import Form, number_text
from shiproute.gui.ship.propulsion_dialog import ask_for_propulsion
from shiproute.gui.ship.ship_editor import ShipEditor
from shiproute.gui.ship.source_editor import SOURCE_NAMES, source_index
from shiproute.gui.tables import TextTable
from shiproute.gui.widgets import Panel, action, button, label, row
from shiproute.ship.edits import adding_loading, with_detail, with_loading
from shiproute.ship.rao import by_response
from shiproute.ship.sources import RaoStress, Side

_PARTICULARS = (
    ("length_m", "Length, m", "Between perpendiculars."),
    ("breadth_m", "Breadth, m", "At the waterline."),
    ("draught_m", "Draught, m", "The design draught. A loading condition may have its own."),
    ("block_coefficient", "Block coefficient", "Displaced volume over length × breadth × draught."),
)


class ShipPanel(Panel):
    def __init__(self, ships: ShipEditor, load: QAction, save: QAction, import_raos: QAction) -> None:
        super().__init__()
        self._ships = ships
        self.form = self._make_form()
        self.loadings = TextTable("Loading conditions", editable=(0, 1))
        self.details = TextTable("Details", text_columns=2)
        new_ship = partial(ask_for_ship, self, partial(ships.set_ship, "new ship"))
        self.new_action = action(self, "New…", new_ship, tip="Start a ship from its main dimensions", short_text="New…")
        self.add_loading_action = self._action("Add", self._add_loading, "Add a loading condition")
        self.delete_loading_action = self._action("Delete", self._delete_loading, "Delete this loading condition")
        self.duplicate_action = self._action("Duplicate", self._duplicate, "Add a detail like this one")
        self.mirror_action = self._action("Mirror", self._mirror, "Add the same detail on the other side")
        self.delete_action = self._action("Delete", self._delete_detail, "Delete this detail")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(10, 8, 8, 8)
        layout.addLayout(row(label("Ship", "heading"), None, *map(button, (self.new_action, load, save))))
        layout.addWidget(self.form)
        self.fuel_action = action(self, "Fuel and speed loss…", partial(ask_for_propulsion, self, ships.editor))
        layout.addLayout(row(None, button(self.fuel_action)))
        layout.addSpacing(4)
        loading_actions = (import_raos, self.add_loading_action, self.delete_loading_action)
        layout.addLayout(row(label("Loading", "heading"), None, *map(button, loading_actions)))
        layout.addWidget(self.loadings, 2)
        layout.addSpacing(4)
        detail_actions = (self.duplicate_action, self.mirror_action, self.delete_action)
        layout.addLayout(row(label("Details", "heading"), None, *map(button, detail_actions)))
        layout.addWidget(self.details, 3)
        self.loadings.currentCellChanged.connect(
            lambda row: ships.choose_loading(ships.ship.loading_conditions[row].name)
        )
        self.loadings.itemChanged.connect(self._edit_loading)
        self.details.currentCellChanged.connect(lambda row: ships.editor.choose_detail(ships.ship.details[row].name))
        ships.changed.connect(self._show)
        self._show()

    def _action(self, text: str, change: Callable[[], object], tip: str) -> QAction:
        return action(self, text, partial(self._ships.attempt, change), tip=tip)

    def _make_form(self) -> Form:
        ships, form = self._ships, Form(self._ships)

        def store(key: str, value: object) -> None:
            ships.change_ship(**{key: value})

        def store_particular(key: str, value: float | None) -> None:
            ships.change_ship(particulars=replace(ships.ship.particulars, **{key: value}))

        def read_particular(key: str) -> float | None:
            return getattr(ships.ship.particulars, key)

        form.text("Name", "", lambda: ships.ship.name, partial(store, "name"))
        form.text("Source", "Whose figures these are.", lambda: ships.ship.source, partial(store, "source"))
        speed_tip, life_tip = (
            "The speed of a voyage that has none.",
            "The life that design days and a trade are held against.",
        )
        form.number(
            "Service speed, kn",
            speed_tip,
            lambda: ships.ship.service_speed_kn,
            partial(store, "service_speed_kn"),
        )
        form.number(
            "Design life, years",
            life_tip,
            lambda: ships.ship.design_life_years,
            partial(store, "design_life_years"),
        )
        for key, name, tip in _PARTICULARS:
            form.number(name, tip, partial(read_particular, key), partial(store_particular, key), if_empty="not known")
        return form

    def _show(self) -> None:
        ship, detail = self._ships.ship, self._ships.detail
        self.form.refresh()
        rows = [
            [each.name, number_text(each.draught_m), str(len(by_response(each.raos)))]
            for each in ship.loading_conditions
        ]
        self.loadings.show_rows(
            ["Name", "Draught, m", "RAOs"], rows, ship.loading_conditions.index(self._ships.loading)
        )
        rows = [[each.name, SOURCE_NAMES[source_index(each.stress)]] for each in ship.details]
        self.details.show_rows(["Name", "Stress from"], rows, ship.details.index(detail))
        self.delete_loading_action.setEnabled(len(ship.loading_conditions) > 1)
        self.delete_action.setEnabled(len(ship.details) > 1)
        self.mirror_action.setEnabled(isinstance(detail.stress, RaoStress))

    def _add_loading(self) -> None:
        self._ships.set_ship("add loading condition", adding_loading(self._ships.ship, "Ballast"))
        self._ships.choose_loading(self._ships.ship.loading_conditions[-1].name)

    def _delete_loading(self) -> None:
        self._ships.set_ship("delete loading condition", with_loading(self._ships.ship, self._ships.loading.name, None))

    def _edit_loading(self, item: QTableWidgetItem) -> None:
        ship, text = self._ships.ship, item.text().strip()
        old = ship.loading_conditions[item.row()]

        def change() -> None:
            new = (
                replace(old, draught_m=parse_number(text) if text else None)
                if item.column()
                else replace(old, name=text)
            )
            self._ships.set_ship("edit loading condition", with_loading(ship, old.name, new), {old.name: new.name})
            self._ships.choose_loading(new.name)

        if not self._ships.attempt(change):
            self._show()

    def _duplicate(self) -> None:
        self._ships.add_detail(self._ships.detail)

    def _mirror(self) -> None:
        detail = self._ships.detail
        if isinstance(detail.stress, RaoStress):
            side = next(side for side in Side if side is not detail.stress.side)
            name = f"{detail.name.removesuffix(f', {detail.stress.side}')}, {side}"
            self._ships.add_detail(replace(detail, name=name, stress=replace(detail.stress, side=side)))

    def _delete_detail(self) -> None:
        self._ships.set_ship("delete detail", with_detail(self._ships.ship, self._ships.detail.name, None))
