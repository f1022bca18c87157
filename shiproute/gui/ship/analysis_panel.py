"""A sea state to try the detail in, and the views of what it does there."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QGridLayout,
    QHBoxLayout,
    QStackedWidget,
    QVBoxLayout,
)

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint
from shiproute.base.wording import heading_words, percent, significant
from shiproute.fatigue.wide_band import WideBand
from shiproute.geo.route import MAX_SPEED_KN
from shiproute.gui.fields import Choice, NumberField
from shiproute.gui.ship.rao_view import RaoView
from shiproute.gui.ship.ship_editor import ShipEditor
from shiproute.gui.ship.views import (
    Case,
    CFactorView,
    CurveView,
    ModelsView,
    PolarView,
    SensitivityView,
    SpectrumView,
)
from shiproute.gui.theme import Appearance
from shiproute.gui.widgets import Cautions, Panel, ViewTabs, headline, label, row, tooltip
from shiproute.gui.workers import Activity
from shiproute.ship.sea_state import SeaStateResult, WaveSystem, assess_sea_state
from shiproute.waves.spectra import Spectrum, Spreading

_SETTINGS: dict[str, tuple[str, Sequence[Any]]] = {
    "spectrum": ("The waves' spectrum, for every result that comes from RAOs.", list(Spectrum)),
    "spreading": (
        "How the waves spread in direction, for every result that comes from RAOs.",
        list(Spreading),
    ),
    "wide_band": ("A correction to narrow-band damage, in the spectral model.", [None, *WideBand]),
}
_SEA_FIELDS = (
    ("Hs", "Significant wave height.", (0.1, 25, 0.5, "m")),
    ("Tz", "Zero-crossing period.", (2, 25, 0.5, "s")),
    ("Heading", "180° is head sea, 90° waves from starboard, 0° following sea.", (0, 360, 15, "°")),
)


class AnalysisPanel(Panel):
    def __init__(self, ships: ShipEditor, appearance: Appearance, activity: Activity) -> None:
        super().__init__()
        self._ships, self._worker = ships, activity.new_worker()
        self._service_kn = ships.ship.service_speed_kn
        self.polar = PolarView(appearance)
        others = (SpectrumView, SensitivityView, CurveView, ModelsView)
        self.views = [
            self.polar,
            CFactorView(appearance),
            RaoView(appearance, ships),
            *(view(appearance) for view in others),
        ]
        self.tabs, self._pages, self.advice = ViewTabs(), QStackedWidget(), label(role="muted", wrap=True)
        for view in self.views:
            self.tabs.add_view(view.title)
            self._pages.addWidget(view)
        self._pages.addWidget(self.advice)
        self.advice.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.answer, self.cautions = headline(), Cautions()
        self.particulars = label(wrap=True)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(12, 8, 10, 8)
        layout.addLayout(self._make_sea())
        layout.addLayout(self._make_settings())
        for widget in (self.answer, self.particulars, self.tabs, self._pages, self.cautions):
            layout.addWidget(widget, 1 if widget is self._pages else 0)
        for polar_map in self.polar.maps:
            polar_map.picked.connect(self._pick)
        self._worker.cancelled_by_user.connect(lambda: self._say("Cancelled. Change anything to try again."))
        for signal in (
            ships.editor.changed,
            ships.changed,
            appearance.changed,
            self.tabs.currentChanged,
            self.has_swell.toggled,
        ):
            signal.connect(self.refresh)

    def show_raos(self) -> None:
        self.tabs.setCurrentIndex([view.title for view in self.views].index(RaoView.title))

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _make_sea(self) -> QGridLayout:
        grid = QGridLayout()
        grid.setVerticalSpacing(3)
        self.sea, self.swell = ([NumberField(*limits) for _, _, limits in _SEA_FIELDS] for _ in range(2))
        self.speed = NumberField(0, MAX_SPEED_KN, 1, "kn")
        self.has_swell = QCheckBox("Add a swell")
        starts = (5, 9, 180, 2, 13, 120, self._service_kn)
        for field, value in zip((*self.sea, *self.swell, self.speed), starts, strict=True):
            field.setValue(value)
            field.valueChanged.connect(self.refresh)
        grid.addWidget(label("Sea state", "heading"), 0, 0)
        for column, (name, tip, _) in enumerate(_SEA_FIELDS):
            grid.addWidget(label(name, "muted", tip), 0, 1 + 2 * column, 2, 1)
            for line, fields in enumerate((self.sea, self.swell)):
                fields[column].setToolTip(tooltip(tip))
                fields[column].setAccessibleName(f"{'Swell ' * line}{name}")
                grid.addWidget(fields[column], line, 2 + 2 * column)
            grid.setColumnStretch(2 + 2 * column, 1)
        for heading in (self.sea[2], self.swell[2]):
            heading.setDecimals(0)
            heading.setWrapping(True)
        grid.addWidget(self.has_swell, 1, 0)
        grid.addWidget(label("Speed", "muted"), 0, 7)
        self.speed.setAccessibleName("Speed")
        grid.addWidget(self.speed, 0, 8)
        return grid

    def _make_settings(self) -> QHBoxLayout:
        self.settings = {}
        for key, (tip, values) in _SETTINGS.items():
            self.settings[key] = choice = Choice(tip, [value.label if value else "Narrow band" for value in values])
            choice.activated.connect(partial(self._set, key))
        return row(label("With RAOs  ", "muted"), *self.settings.values())

    def _set(self, key: str, index: int) -> None:
        self._ships.change_ship(spectral=replace(self._ships.ship.spectral, **{key: _SETTINGS[key][1][index]}))

    def _pick(self, heading_deg: float, speed_kn: float) -> None:
        turn_deg = 5 * round(heading_deg / 5) - self.sea[2].value()
        for heading in (self.sea[2], self.swell[2]):  # The ship turns, so the swell comes round too.
            heading.setValue((heading.value() + turn_deg) % 360)
        self.speed.setValue(round(2 * speed_kn) / 2)

    def refresh(self) -> None:
        if not self.isVisible():
            return
        ships, view = self._ships, self.views[self.tabs.currentIndex()]
        if self._service_kn != ships.ship.service_speed_kn:
            self._service_kn = ships.ship.service_speed_kn
            self.speed.setValue(self._service_kn)
        for key, (_, values) in _SETTINGS.items():
            self.settings[key].setCurrentIndex(values.index(getattr(ships.ship.spectral, key)))
        for field in self.swell:
            field.setEnabled(self.has_swell.isChecked())
        given = (self.sea, self.swell)[: 1 + self.has_swell.isChecked()]
        systems = tuple(WaveSystem(hs.value(), tz.value(), heading.value()) for hs, tz, heading in given)
        case = Case(ships.editor.project, ships.detail.name, ships.loading.name, systems, self.speed.value())

        def work(checkpoint: Checkpoint) -> tuple[SeaStateResult, Any]:
            answer = assess_sea_state(case.ship, systems, case.speed_kn, **case.which)
            try:
                return answer, view.compute(case, checkpoint)
            except InputError as error:
                return answer, error

        def done(outcome: tuple[SeaStateResult, Any]) -> None:
            answer, result = outcome
            self._show_answer(case, answer)
            if isinstance(result, InputError):
                self._say(f"Nothing to show: {result}")
            else:
                view.show_result(case, result)
                self._pages.setCurrentWidget(view)

        def refused(error: InputError) -> None:
            self.answer.setText("")
            self.particulars.setText("")
            self.cautions.tell(())
            self._say(f"No result: {error}")

        self._worker.start("Working out the sea state", work, done, refused)

    def _say(self, text: str) -> None:
        self.advice.setText(text)
        self._pages.setCurrentWidget(self.advice)

    def _show_answer(self, case: Case, answer: SeaStateResult) -> None:
        self.answer.setText(
            f"{heading_words(case.systems[0].heading_deg).capitalize()}: {percent(answer.damage_per_day)} of the "
            f"fatigue life a day, and about {significant(answer.expected_max_mpa)} MPa at most in 3 h."
        )
        self.particulars.setText(
            f"Standard deviation {significant(answer.std_mpa)} MPa at {significant(answer.fz_hz)} Hz, by the "
            f"{answer.model} model."
        )
        self.cautions.tell(answer.warnings)
