"""The project's voyages, and the selected one's ship, departure and speed."""

from dataclasses import replace
from datetime import datetime
from typing import Any

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QFormLayout,
    QTableWidgetItem,
    QVBoxLayout,
)

from shiproute.base.wording import duration_text, percent
from shiproute.formats.ship_file import built_in_ships, load_ship
from shiproute.geo.route import MAX_SPEED_KN, MIN_SPEED_KN, Route
from shiproute.gui.assessor import Assessor
from shiproute.gui.editor import Editor
from shiproute.gui.fields import Choice, NumberField, TimeField
from shiproute.gui.tables import TextTable
from shiproute.gui.widgets import Panel, action, button, label, row, tooltip
from shiproute.project.document import MAX_VOYAGES, Voyage
from shiproute.ship.stress_model import ModelKind

_MODEL_TIP = "Simplified: stress is C times Hs. Spectral: RAOs over the wave spectrum, with the period’s scatter."
_HEAD_SEAS_TIP = "Meet every wave head on. It is nearly the worst case, and so a cautious figure."
_SPEED_LOSS_TIP = "Hold the power that gives the planned speed in calm water, and slow further in heavy motions."


class VoyagePanel(Panel):
    ship_file_wanted = Signal()
    notice = Signal(str)

    def __init__(self, editor: Editor, assessor: Assessor) -> None:
        super().__init__()
        self._editor, self._assessor = editor, assessor
        self._built_in = self._ships = [load_ship(name) for name in built_in_ships()]
        self.new_action = action(self, "New voyage", self._add, "Ctrl+T", "Start another voyage", "New")
        self.duplicate_action = action(self, "Duplicate voyage", self._duplicate, "Ctrl+D", short_text="Duplicate")
        self.reverse_action = action(
            self, "Reverse voyage", self._reverse, "Ctrl+R", "Sail it the other way", "Reverse"
        )
        self.delete_action = action(self, "Delete voyage", self._delete, short_text="Delete")
        self.rename_action = action(self, "Rename voyage", self._start_renaming)
        buttons = [self.new_action, self.duplicate_action, self.reverse_action, self.delete_action]
        self.voyage_actions = [*buttons, self.rename_action]
        self.listing = self._make_listing()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(10, 8, 8, 6)
        layout.addLayout(row(label("Voyages", "heading"), None, *map(button, buttons)))
        layout.addWidget(self.listing)
        layout.addLayout(self._make_form())
        layout.addWidget(self.message)
        editor.changed.connect(self._show_settings)
        assessor.changed.connect(self._show_voyages)
        self._show_settings()
        self._show_voyages()

    def _make_listing(self) -> TextTable:
        listing = TextTable("Voyages", editable=(0,))
        listing.setMinimumHeight(4 * listing.verticalHeader().defaultSectionSize())
        listing.addActions(self.voyage_actions)
        listing.currentCellChanged.connect(self._editor.select_voyage)
        listing.itemChanged.connect(self._rename)
        return listing

    def _make_form(self) -> QFormLayout:
        self.loading = Choice("The ship's loading condition on this voyage. The Ship workspace adds more.")
        self.loading.textActivated.connect(lambda name: self._change("change loading condition", loading=name))
        self.model = Choice(_MODEL_TIP, [f"{kind.title()} model" for kind in ModelKind])
        self.model.activated.connect(lambda index: self._change("change model", model=list(ModelKind)[index]))
        self.ship = Choice()
        self.ship.activated.connect(self._choose_ship)
        self.departure = TimeField()
        self.departure.chosen.connect(self._set_departure)
        self.departure.refused.connect(self._say)
        self.message = label(role="error", wrap=True)
        self.message.hide()
        self.speed = NumberField(MIN_SPEED_KN, MAX_SPEED_KN, 0.5, "kn")
        self.speed.setToolTip(tooltip("The speed of every leg that has none of its own in the waypoint table."))
        self.speed.valueChanged.connect(self._set_speed)
        self.own_speeds = button(
            action(self, "Use on all legs", self._level_speeds, tip="Some legs have their own speed")
        )
        self.head_seas = QCheckBox("All head seas")
        self.head_seas.setToolTip(tooltip(_HEAD_SEAS_TIP))
        self.head_seas.clicked.connect(lambda ticked: self._change("change wave directions", head_seas=ticked))
        self.speed_loss = QCheckBox("Speed loss")
        self.speed_loss.setToolTip(tooltip(_SPEED_LOSS_TIP))
        self.speed_loss.clicked.connect(lambda ticked: self._change("change speed loss", speed_loss=ticked))
        form = QFormLayout()
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        form.setVerticalSpacing(5)
        for name, field, *beside in (
            ("Ship", self.ship),
            ("Loading", self.loading, self.model),
            ("Departure, UTC", self.departure, self.departure.calendar_button),
            ("Speed", self.speed, self.own_speeds),
        ):
            field.setAccessibleName(name)
            form.addRow(label(name, "muted"), row(field, *beside))
        form.addRow(label("Waves", "muted"), row(self.head_seas, self.speed_loss))
        return form

    def _show_voyages(self) -> None:
        project = self._editor.project
        header, rows = ["Name", "Time", "Damage"], [[v.route.name, *self._figures(v)] for v in project.voyages]
        # Figures that were reached in different ways must not look comparable.
        ways = [
            (str(v.model), project.ship.loading(v.loading).name, "head seas" * v.head_seas, "speed loss" * v.speed_loss)
            for v in project.voyages
        ]
        differing = [index for index, values in enumerate(zip(*ways, strict=True)) if len(set(values)) > 1]
        if differing:
            header.append("With")
            for cells, way in zip(rows, ways, strict=True):
                cells.append(", ".join(way[index][:10] for index in differing if way[index]))
        self.listing.show_rows(header, rows, project.selected)

    def _figures(self, voyage: Voyage) -> tuple[str, str]:
        result = self._assessor.result_of(voyage)
        detail = self._assessor.detail_in(result)
        if result is None or detail is None:
            return "", ""
        time = "over land" if result.land_crossings else duration_text(result.duration_h)
        return time, f"{'≈ ' if detail.stress_is_estimate else ''}{percent(detail.damage.mean)}"

    def _show_settings(self) -> None:
        if self._editor.previewing:
            return
        project, route = self._editor.project, self._editor.route
        own = [] if project.ship in self._built_in else [project.ship]
        self._ships = [*own, *self._built_in]
        names = [f"{ship.name} (built in)" if own and ship is not own[0] else ship.name for ship in self._ships]
        self.ship.show_choices([*names, "From a ship file…"], self._ships.index(project.ship))
        loadings = [loading.name for loading in project.ship.loading_conditions]
        self.loading.show_choices(loadings, loadings.index(project.ship.loading(project.voyage.loading).name))
        self.model.setCurrentIndex(list(ModelKind).index(project.voyage.model))
        self.ship.setToolTip(tooltip(project.ship.source))
        assert route.departure
        self.departure.show_time(route.departure)
        self._say("")
        with QSignalBlocker(self.speed):
            self.speed.setValue(route.speed_kn or project.ship.service_speed_kn)
        self.own_speeds.setVisible(any(point.speed_kn for point in route.waypoints[1:]))
        self.head_seas.setChecked(project.voyage.head_seas)
        self.speed_loss.setChecked(project.voyage.speed_loss)
        for adding in (self.new_action, self.duplicate_action):
            adding.setEnabled(len(project.voyages) < MAX_VOYAGES)

    def _choose_ship(self, index: int) -> None:
        if index < len(self._ships):
            if index and self._ships[0] not in self._built_in:
                self.notice.emit("The built-in ship has taken the place of your own. Undo brings yours back.")
            self._editor.edit("change ship", self._editor.project.with_ship(self._ships[index]))
        else:
            self._show_settings()
            self.ship_file_wanted.emit()

    def _say(self, text: str) -> None:
        self.message.setText(text and f"Departure not changed: {text}")
        self.message.setVisible(bool(text))

    def _set_departure(self, departure: datetime) -> None:
        self._editor.edit_route("change departure", replace(self._editor.route, departure=departure), merges=True)

    def _set_speed(self, speed_kn: float) -> None:
        self._editor.edit_route("change speed", replace(self._editor.route, speed_kn=speed_kn), merges=True)

    def _level_speeds(self) -> None:
        self._editor.edit_route("use one speed", self._editor.route.at_speed(self.speed.value()))

    def _change(self, undo_text: str, **changes: Any) -> None:
        project = self._editor.project
        self._editor.edit(undo_text, project.with_voyage(replace(project.voyage, **changes)))

    def _add(self) -> None:
        route = Route("New voyage", (), departure=self._editor.route.departure)
        self._editor.edit("new voyage", self._editor.project.adding(replace(self._editor.project.voyage, route=route)))

    def _duplicate(self) -> None:
        self._editor.edit("duplicate voyage", self._editor.project.adding(self._editor.project.voyage))

    def _reverse(self) -> None:
        route = self._editor.route
        start, word, end = route.name.partition(" to ")
        ends = tuple(point.name for point in route.waypoints[:1] + route.waypoints[-1:])
        name = f"{end}{word}{start}" if (start, end) == ends else route.name
        self._editor.edit_route("reverse voyage", replace(route.reversed(), name=name))

    def _delete(self) -> None:
        self._editor.edit("delete voyage", self._editor.project.without_selected())

    def _start_renaming(self) -> None:
        self.listing.edit(self.listing.model().index(self._editor.project.selected, 0))

    def _rename(self, item: QTableWidgetItem) -> None:
        if item.text().strip() and item.row() == self._editor.project.selected:
            self._editor.edit_route("rename voyage", replace(self._editor.route, name=item.text().strip()))
        self._show_voyages()
