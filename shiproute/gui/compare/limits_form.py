"""The fields for what a search must respect."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox, QGridLayout

from shiproute.formats.times import parse_time
from shiproute.gui.shell import Shell
from shiproute.gui.ship.form import Form
from shiproute.gui.widgets import label, tooltip
from shiproute.routing.limits import CANALS, SearchLimits

# Each has its label, its tooltip, and what an empty field means.
_NUMBERS = {
    "max_delay_percent": ("Most delay, %", "Of the passage time of the route as planned.", ""),
    "land_margin_nm": ("Off the land, NM", "For the legs that the search draws. Port approaches stay as they are.", ""),
    "max_latitude_deg": (
        "Latitude limit, °",
        "North and south. Usually 55°N and 50°S, or just beyond the route's own.",
        "usual",
    ),
    "max_hs_m": ("Highest Hs, m", "On the median significant wave height, all along the route.", "no limit"),
    "max_stress_mpa": ("Highest stress, MPa", "On the likeliest highest stress of 3 h in the median sea.", "no limit"),
    "min_speed_kn": (
        "Slowest, kn",
        "Usually 60 % of the planned speed. Used only if the stress is known by speed.",
        "usual",
    ),
    "max_speed_kn": ("Fastest, kn", "Usually the planned speed, or the service speed if that is greater.", "usual"),
}


class LimitsForm(Form):
    def __init__(self, shell: Shell) -> None:
        super().__init__(shell)
        self._editor = shell.editor
        for key, (name, tip, if_empty) in _NUMBERS.items():
            self.number(name, tip, partial(self._read, key), partial(self._store, key), if_empty=if_empty)
            if key == "max_delay_percent":
                tip = "A latest arrival, such as 2027-01-23 06:00. It takes the place of the delay."
                self.text("Arrive by, UTC", tip, self._arrival_text, self._store_arrival).setPlaceholderText("any time")
        self.ice = QCheckBox("Keep out of seasonal ice")
        self.ice.setToolTip(tooltip("By the atlas's outlines, which are no ice chart."))
        self.ice.clicked.connect(partial(self._store, "avoid_ice"))
        self.canals = {key: QCheckBox(key.title()) for key in CANALS}
        grid = QGridLayout()
        for index, (key, box) in enumerate(self.canals.items()):
            box.clicked.connect(partial(self._allow, key))
            grid.addWidget(box, *divmod(index, 2))
        self.rows.addRow(label("Canals allowed", "muted"), grid)
        self.rows.addRow(self.ice)

    def refresh(self) -> None:
        super().refresh()
        self.ice.setChecked(self._limits.avoid_ice)
        for key, box in self.canals.items():
            box.setChecked(key not in self._limits.closed_passages)

    @property
    def _limits(self) -> SearchLimits:
        return self._editor.project.limits

    def _read(self, key: str) -> Any:
        return getattr(self._limits, key)

    def _store(self, key: str, value: Any) -> None:
        self._editor.edit("change limits", replace(self._editor.project, limits=replace(self._limits, **{key: value})))

    def _arrival_text(self) -> str:
        return f"{self._limits.arrive_by:%Y-%m-%d %H:%M}" if self._limits.arrive_by else ""

    def _store_arrival(self, text: str) -> None:
        self._store("arrive_by", parse_time(text) if text else None)

    def _allow(self, canal: str, allowed: bool) -> None:
        others = tuple(key for key in self._limits.closed_passages if key != canal)
        self._store("closed_passages", others if allowed else (*others, canal))
