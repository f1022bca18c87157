"""The loading condition's RAOs, and the detail's stress RAO, as curves and as a polar map."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtWidgets import QToolButton

from shiproute.base.errors import InputError
from shiproute.base.figure import Axis
from shiproute.base.progress import Checkpoint
from shiproute.gui.fields import Choice
from shiproute.gui.figure_view import FigureView
from shiproute.gui.ship.polar_map import PolarData, PolarMap
from shiproute.gui.ship.ship_editor import ShipEditor
from shiproute.gui.ship.views import NEEDS_RAOS, Case, View, curves_figure
from shiproute.gui.theme import Appearance
from shiproute.gui.widgets import action, row
from shiproute.ship.detail_model import model_detail
from shiproute.ship.edits import with_loading
from shiproute.ship.rao import Quantity, Rao, by_response
from shiproute.ship.transfer import DIRECTIONS_DEG

_STRESS = "Stress at the detail"
_HEADINGS = {"Head": 180.0, "Bow": 135.0, "Beam": 90.0, "Quarter": 45.0, "Following": 0.0}
_HIGHEST_SHOWN_RAD_S = 2.0
_REMOVALS = {
    "This response at this speed": ("name", "speed_kn"),
    "This response at every speed": ("name",),
    "Every response at this speed": ("speed_kn",),
    "Everything from this file": ("source",),
}


class RaoView(View):
    title = "RAOs"

    def __init__(self, appearance: Appearance, ships: ShipEditor) -> None:
        super().__init__(appearance)
        self._ships = ships
        self._responses: dict[str, tuple[Rao, ...]] = {}
        self.response, self.speed = (
            Choice("The response to draw."),
            Choice("The speed that it was computed for."),
        )
        self.remove_button = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        self.remove_button.setText("Remove…")
        self.remove_button.setStyleSheet("QToolButton::menu-indicator { image: none; }")
        for text, same in _REMOVALS.items():
            self.remove_button.addAction(action(self, text, partial(ships.attempt, partial(self._remove, same))))
        self.plot, self.map = FigureView(appearance), PolarMap(appearance)
        choices, pictures = (
            row(self.response, self.speed, self.remove_button),
            row(self.plot, self.map),
        )
        choices.setStretch(0, 3)
        choices.setStretch(1, 1)
        pictures.setStretch(0, 4)
        pictures.setStretch(1, 3)
        self.rows.addLayout(choices)
        self.rows.addLayout(pictures, 1)
        self.rows.addWidget(self.caption)
        self.response.activated.connect(self._draw)
        self.speed.activated.connect(self._draw)

    def compute(self, case: Case, checkpoint: Checkpoint) -> dict[str, tuple[Rao, ...]]:
        responses = by_response(case.ship.loading(case.loading).raos)
        if transfer := model_detail(case.ship, case.detail, case.loading).transfer:
            frequency = transfer.frequency_rad_s
            powers = ((speed, np.maximum(transfer.power_shares(speed).sum(axis=0), 0)) for speed in transfer.speeds_kn)
            stress = (Rao(_STRESS, Quantity.STRESS, s, DIRECTIONS_DEG, frequency, np.sqrt(p) + 0j) for s, p in powers)
            responses = {_STRESS: tuple(stress)} | responses
        if not responses:
            raise InputError(NEEDS_RAOS)
        return responses

    def show_result(self, case: Case, result: dict[str, tuple[Rao, ...]]) -> None:
        self._responses, names, chosen = result, list(result), self.response.currentText()
        self.response.show_choices(names, names.index(chosen) if chosen in names else 0)
        self._draw()

    def _draw(self) -> None:
        raos = self._responses[self.response.currentText()]
        speeds, chosen = [f"{round(rao.speed_kn, 1):g} kn" for rao in raos], self.speed.currentText()
        nearest = int(np.argmin([abs(rao.speed_kn - self._ships.ship.service_speed_kn) for rao in raos]))
        self.speed.show_choices(speeds, speeds.index(chosen) if chosen in speeds else nearest)
        rao = raos[self.speed.currentIndex()]
        top = max(min(rao.frequency_rad_s[-1], _HIGHEST_SHOWN_RAD_S), 2 * rao.frequency_rad_s[0])
        frequency = np.linspace(0, top, 300)
        amplitude, unit = np.abs(rao.at(DIRECTIONS_DEG, frequency)), f"{rao.quantity.unit or 'unit'}/m"
        if rao.quantity.unit.startswith("N"):
            amplitude, unit = amplitude / 1e6, f"M{unit}"
        curves = {name: amplitude[heading == DIRECTIONS_DEG][0] for name, heading in _HEADINGS.items()}
        axes = Axis("Wave frequency, rad/s"), Axis(f"Amplitude, {unit}", low=0)
        self.plot.show_figure(curves_figure(*axes, frequency, curves))
        self.map.show_data(PolarData("Amplitude", unit, "rad/s", frequency, DIRECTIONS_DEG, amplitude.T))
        self.remove_button.setEnabled(rao.name != _STRESS)
        source = f" From {rao.source}." if rao.source else ""
        self.caption.setText(f"Per metre of wave amplitude. The curves are for waves from starboard.{source}")

    def _remove(self, same: tuple[str, ...]) -> None:
        """Remove the RAOs that have these fields in common with the one shown."""
        ships, shown = self._ships, self._responses[self.response.currentText()][self.speed.currentIndex()]
        raos = tuple(rao for rao in ships.loading.raos if any(getattr(rao, key) != getattr(shown, key) for key in same))
        ships.set_ship("remove RAOs", with_loading(ships.ship, ships.loading.name, replace(ships.loading, raos=raos)))
