"""Everything about the chosen detail."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from shiproute.fatigue.sn_library import sn_library
from shiproute.gui.ship.detail_dialogs import SCF_TIP, ask_for_scf
from shiproute.gui.ship.form import Form
from shiproute.gui.ship.ship_editor import ShipEditor
from shiproute.gui.ship.source_editor import SourceEditor
from shiproute.gui.widgets import Panel, action, button, label
from shiproute.ship.edits import with_detail_loading

_OWN_CURVE = "Own values"
# Key, label, tooltip, and what an empty field means where it may be empty.
_FATIGUE = (
    ("thickness_mm", "Thickness, mm", "Above 25 mm, the curve's thickness correction applies.", "25 or less"),
    ("vibration_factor", "Vibration factor", "Multiplies the damage, for whipping and springing.", ""),
)
_EXTREMES = (
    ("still_water_mpa", "Still water, MPa", "Added to the extremes. Tension is positive.", ""),
    ("allowable_mpa", "Allowable, MPa", "Results give the chance that either sign passes it.", "none"),
    ("skewness", "Skewness", "Of the stress, at Hs 0. A Gaussian stress has 0.", ""),
    ("skewness_per_m", "  + per metre of Hs", "How fast the skewness grows with the wave height.", ""),
    ("kurtosis", "Kurtosis", "Of the stress, at Hs 0. A Gaussian stress has 3.", ""),
    ("kurtosis_per_m", "  + per metre of Hs ", "How fast the kurtosis grows with the wave height.", ""),
)
_CURVE = (
    ("log_a", "log a", "log₁₀ N = log a − m log₁₀ S, with S the stress range in MPa.", ""),
    ("m", "m", "The curve's slope.", ""),
    ("m2", "Second slope", "The slope below the knee. The two lines meet there.", "none"),
    ("knee_cycles", "Knee, cycles", "Where the second slope takes over.", "1e7"),
    ("thickness_exponent", "Thickness exponent", "k in (t/25)^k.", ""),
)


class DetailPanel(QScrollArea):
    def __init__(self, ships: ShipEditor) -> None:
        super().__init__()
        self._ships = ships
        (
            self.naming,
            self.stress,
            self.curve_choice,
            self.own_curve,
            self.fatigue,
            self.extremes,
            self.in_loading,
        ) = (Form(ships) for _ in range(7))
        self.source = SourceEditor(ships)
        self.naming.text("Name", "", lambda: ships.detail.name, partial(self._store, "name"))
        self.read_outs_action = action(
            self,
            "From FE…",
            lambda: ask_for_scf(self, partial(self._store, "scf")),
            tip="From two finite-element read-outs",
        )
        self.stress.number(
            "SCF",
            SCF_TIP,
            lambda: ships.detail.scf,
            partial(self._store, "scf"),
            button(self.read_outs_action),
        )
        self.curve_choice.choice(
            "", "The detail's S-N curve, with its edition.", self._curve_choices, self._choose_curve
        )
        for key, name, tip, if_empty in _CURVE:
            self.own_curve.number(
                name, tip, partial(self._curve_value, key), partial(self._store_curve, key), if_empty=if_empty
            )
        for form, fields in ((self.fatigue, _FATIGUE), (self.extremes, _EXTREMES)):
            for key, name, tip, if_empty in fields:
                form.number(name, tip, partial(self._value, key), partial(self._store, key), if_empty=if_empty)
        for key, name, tip, if_empty in (
            ("still_water_mpa", "Still water, MPa", "In this loading condition only.", "as above"),
            (
                "stress_factor",
                "Wave stress factor",
                "Multiplies the wave stress in this loading condition only.",
                "",
            ),
        ):
            self.in_loading.number(
                name,
                tip,
                partial(self._loading_value, key),
                partial(self._store_loading, key),
                if_empty=if_empty,
            )
        self._loading_heading = label(role="heading", wrap=True)
        self._lay_out()
        ships.changed.connect(self._show)
        self._show()

    def _lay_out(self) -> None:
        self.setWidget(content := Panel())
        layout = QVBoxLayout(content)
        layout.setContentsMargins(10, 12, 10, 8)
        layout.setSpacing(4)
        sections: list[list[QWidget]] = [
            [label("Detail", "heading"), self.naming, self.source, self.stress],
            [label("S-N curve and fatigue", "heading"), self.curve_choice, self.own_curve, self.fatigue],
            [label("Extreme stress", "heading"), self.extremes],
            [self._loading_heading, self.in_loading],
        ]
        for section in sections:
            for widget in section:
                layout.addWidget(widget)
            layout.addSpacing(6)
        layout.addStretch()
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("DNV-RP-C203 (2016) W3, cathodic protection") + 64)

    def _show(self) -> None:
        self.source.refresh()
        for form in (
            self.naming,
            self.stress,
            self.curve_choice,
            self.own_curve,
            self.fatigue,
            self.extremes,
            self.in_loading,
        ):
            form.refresh()
        self.own_curve.setVisible(self._ships.detail.sn_curve not in sn_library().values())
        self._loading_heading.setText(f"In {self._ships.loading.name}")
        for widget in (self._loading_heading, self.in_loading):
            widget.setVisible(len(self._ships.ship.loading_conditions) > 1 or bool(self._ships.detail.by_loading))

    def _value(self, key: str) -> float | None:
        return getattr(self._ships.detail, key)

    def _store(self, key: str, value: object) -> None:
        self._ships.change_detail(**{key: value})

    def _curve_choices(self) -> tuple[list[str], int]:
        names, curve = [_OWN_CURVE, *sn_library()], self._ships.detail.sn_curve
        return names, names.index(curve.name) if curve in sn_library().values() else 0

    def _choose_curve(self, index: int) -> None:
        self._store("sn_curve", [replace(self._ships.detail.sn_curve, name=""), *sn_library().values()][index])

    def _curve_value(self, key: str) -> float | None:
        curve = self._ships.detail.sn_curve
        if key == "knee_cycles" and curve.m2:
            return 10**curve.log_a / curve.knee_range_mpa**curve.m
        return getattr(curve, key)

    def _store_curve(self, key: str, value: float | None) -> None:
        changes: dict[str, Any] = {
            "knee_cycles": self._curve_value("knee_cycles"),
            "log_a2": None,
            key: value,
        }
        if key == "m2" and value is None:
            changes["knee_cycles"] = None
        self._store("sn_curve", replace(self._ships.detail.sn_curve, name="", **changes))

    def _loading_value(self, key: str) -> float | None:
        return getattr(self._ships.detail.in_loading(self._ships.loading.name), key)

    def _store_loading(self, key: str, value: Any) -> None:
        detail = self._ships.detail
        self._ships.set_detail(
            with_detail_loading(detail, replace(detail.in_loading(self._ships.loading.name), **{key: value}))
        )
