"""Asking for the figures behind fuel and speed loss."""

from dataclasses import replace

from PySide6.QtWidgets import QDialog, QFormLayout, QGridLayout, QLineEdit, QVBoxLayout, QWidget

from shiproute.base.errors import InputError
from shiproute.formats.numbers import parse_number
from shiproute.gui.dialogs import ok_and_cancel
from shiproute.gui.editor import Editor
from shiproute.gui.ship.form import number_text, text_field
from shiproute.gui.widgets import label, sentence
from shiproute.ship.propulsion import Propulsion
from shiproute.ship.ship import Ship

_LEAST_ROWS = 4
_INTRODUCTION = (
    "Give the main engine's consumption in calm water, at one speed or more. Without any, it is estimated from the "
    "main dimensions."
)
_NUMBERS = {
    "sfoc_g_per_kwh": ("Fuel per kWh, g", "Specific fuel oil consumption. It turns the waves' resistance into fuel."),
    "propulsive_efficiency": ("Propulsive efficiency", "Resistance times speed, over the engine's power."),
    "co2_t_per_t": ("CO₂ per tonne, t", "3.114 for heavy fuel oil, 3.206 for gas oil and 2.75 for LNG."),
}
_FREEBOARD = "Bow freeboard, m"


class PropulsionDialog(QDialog):
    def __init__(self, parent: QWidget, ship: Ship) -> None:
        super().__init__(parent)
        self.setWindowTitle("Fuel and speed loss")
        self.ship, propulsion = ship, ship.propulsion
        grid, form = QGridLayout(), QFormLayout()
        count = max(_LEAST_ROWS, len(propulsion.speed_kn) + 1)
        self.figures = [(text_field(), text_field()) for _ in range(count)]
        for column, (title, values) in enumerate(
            (("Speed, kn", propulsion.speed_kn), ("Fuel, t a day", propulsion.fuel_t_per_day))
        ):
            grid.addWidget(label(title, "muted"), 0, column)
            for line, pair in enumerate(self.figures):
                pair[column].setText(number_text(values[line] if line < len(values) else None))
                pair[column].setAccessibleName(f"{title}, row {line + 1}")
        for line, pair in enumerate(self.figures):  # Row by row, which is the order of the Tab key.
            for column, field in enumerate(pair):
                grid.addWidget(field, line + 1, column)
        self.numbers = {key: text_field(tip) for key, (_, tip) in _NUMBERS.items()}
        for key, field in self.numbers.items():
            field.setText(number_text(getattr(propulsion, key)))
            form.addRow(label(_NUMBERS[key][0], "muted"), field)
        self.freeboard = text_field(
            "At the design draught. With it, the ship also slows for deck wetness.", "not known"
        )
        self.freeboard.setText(number_text(ship.bow_freeboard_m))
        form.addRow(label(_FREEBOARD, "muted"), self.freeboard)
        self.message = label(role="error", wrap=True)
        buttons = ok_and_cancel(self)
        layout = QVBoxLayout(self)
        layout.addWidget(label(_INTRODUCTION, wrap=True))
        layout.addLayout(grid)
        layout.addSpacing(6)
        layout.addLayout(form)
        layout.addWidget(self.message)
        layout.addWidget(buttons)
        self.setMinimumWidth(400)

    def accept(self) -> None:
        try:
            rows = [pair for pair in self.figures if any(field.text().strip() for field in pair)]
            propulsion = Propulsion(
                tuple(_read(speed, "A speed") for speed, _ in rows),
                tuple(_read(fuel, "A consumption") for _, fuel in rows),
                **{key: _read(field, _NUMBERS[key][0]) for key, field in self.numbers.items()},
            )
            freeboard_m = _read(self.freeboard, _FREEBOARD) if self.freeboard.text().strip() else None
            self.ship = replace(self.ship, propulsion=propulsion, bow_freeboard_m=freeboard_m)
        except InputError as error:
            self.message.setText(sentence(error))
        else:
            super().accept()


def _read(field: QLineEdit, name: str) -> float:
    if not field.text().strip():
        raise InputError(f"{name} is missing.")
    return parse_number(field.text())


def ask_for_propulsion(parent: QWidget, editor: Editor) -> None:
    dialog = PropulsionDialog(parent, editor.project.ship)
    if dialog.exec():
        editor.edit("edit fuel figures", editor.project.with_ship(dialog.ship))
    dialog.deleteLater()
