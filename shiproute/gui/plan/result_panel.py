"""The answer: what the selected voyage costs the hull, and what to be careful of."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFormLayout, QFrame, QLabel, QScrollArea, QVBoxLayout

from shiproute.base.wording import (
    distance_text,
    duration_text,
    percent,
    significant,
    time_text,
    whole_percent,
)
from shiproute.gui.assessor import Assessor
from shiproute.gui.editor import Editor
from shiproute.gui.fields import DetailChoice
from shiproute.gui.figure_view import FigureView
from shiproute.gui.theme import Appearance
from shiproute.gui.widgets import Panel, action, big_figure, button, label, row
from shiproute.voyage.cautions import NOTABLE_EXCEEDANCE, RANGE_MEANING
from shiproute.voyage.results import DetailResult, Spread, VoyageResult
from shiproute.voyage.voyage_views import distribution_figures

_STRESS_TIP = "The {} hot-spot stress, still water included: the median, and nine voyages in ten."
_FACTS = {
    "Highest stress": _STRESS_TIP.format("highest (tension is positive)"),
    "Lowest stress": _STRESS_TIP.format("lowest (compression is negative)"),
    "Over allowable": "The chance that the stress of either sign passes the detail’s allowable stress.",
    "Distance": "Along the legs as drawn, on WGS 84.",
    "Arrival": 'At the planned speeds, less what waves take if "Speed loss" is ticked. Compare gives the fuel.',
    "Estimated sea": "The share of the time spent where the wave climate is estimated, not reanalysis.",
    "Wave files": "The share of the time that the forecast or hindcast covers. The climate serves for the rest.",
}
_DAMAGE_TIP = "The expected fatigue damage (Miner sum). At 100 % the detail’s life is used up."
_DAYS_TIP = "A detail that lasts exactly the ship's design life uses this much of it in so many days."


class ResultPanel(QScrollArea):
    def __init__(self, editor: Editor, assessor: Assessor, appearance: Appearance) -> None:
        super().__init__()
        self._editor, self._assessor = editor, assessor
        self.detail_choice = DetailChoice(editor)
        self.advice = label(role="muted", wrap=True)
        self.damage = big_figure(_DAMAGE_TIP)
        self.estimate_mark = label("Estimate", "warning", "The stress comes from the main dimensions alone.")
        self.damage_range = label(tip=RANGE_MEANING, wrap=True)
        self.design_days = label(tip=_DAYS_TIP, wrap=True)
        self.facts = {name: label(tip=tip) for name, tip in _FACTS.items()}
        self.warnings: list[QLabel] = []
        self._histograms = self.damage_histogram, self.stress_histogram = FigureView(appearance), FigureView(appearance)
        for histogram in self._histograms:
            histogram.setFixedHeight(150)
        self.simulate_button = button(action(self, "Simulate the weather", self._simulate))
        self._drawn: DetailResult | None = None
        self._lay_out()
        assessor.changed.connect(self._show)
        self._show()

    def _lay_out(self) -> None:
        self._figures = Panel()
        figures = QVBoxLayout(self._figures)
        figures.setContentsMargins(0, 0, 0, 0)
        figures.setSpacing(3)
        headline = row(self.damage, None, self.estimate_mark)
        headline.setAlignment(self.estimate_mark, Qt.AlignmentFlag.AlignVCenter)
        figures.addLayout(headline)
        for widget in (self.damage_range, self.design_days):
            figures.addWidget(widget)
        facts = self._fact_rows = QFormLayout()
        facts.setContentsMargins(0, 8, 0, 4)
        facts.setVerticalSpacing(4)
        facts.setHorizontalSpacing(12)
        for name, value in self.facts.items():
            value.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            facts.addRow(label(name, "muted", _FACTS[name]), value)
        figures.addLayout(facts)
        self._warning_list = QVBoxLayout()
        self._warning_list.setSpacing(4)
        figures.addLayout(self._warning_list)
        figures.addSpacing(6)
        for part in (self.simulate_button, self.damage_histogram, self.stress_histogram):
            figures.addWidget(part)

        self.setWidget(content := Panel())
        layout = QVBoxLayout(content)
        layout.setContentsMargins(12, 8, 10, 8)
        layout.addLayout(row(label("Detail ", "muted"), self.detail_choice))
        layout.addWidget(self.advice)
        layout.addWidget(self._figures)
        layout.addStretch()
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("Highest stress  -888 MPa (-888 to -888)") + 64)

    def _simulate(self) -> None:
        self._assessor.simulate()
        self._show()

    def _show(self) -> None:
        result, detail = self._assessor.result, self._assessor.detail
        self._figures.setVisible(result is not None)
        self.advice.setVisible(result is None)
        self.simulate_button.setVisible(self._assessor.simulation_stopped)
        if result and detail:
            # Greyed while they are those of the voyage as it was, except in a drag, where that would flicker.
            self.damage.setEnabled(self._assessor.up_to_date or self._editor.previewing)
            if detail is not self._drawn:
                self._show_figures(result, detail)
                self._show_warnings([*result.voyage_warnings, *detail.warnings, *_worse_details(result, detail)])
        elif len(self._editor.route.waypoints) < 2:
            self.advice.setText(
                "To see what a voyage costs the hull, click its waypoints on the chart, type them into the "
                'table, press "Port to port", or drop a route file on the window.'
            )
        else:
            self.advice.setText(f"No result: {self._assessor.refusal}" if self._assessor.refusal else "Working…")
        self._drawn = detail

    def _show_figures(self, result: VoyageResult, detail: DetailResult) -> None:
        damage, simulated = detail.damage, detail.damage_samples is not None
        self.damage.setText(percent(damage.mean))
        self.estimate_mark.setVisible(detail.stress_is_estimate)
        self.damage_range.setText(
            "of the fatigue life, in waves taken as known"
            if damage.is_certain
            else f"of the fatigue life ({'' if simulated else '≈ '}"
            f"{significant(100 * damage.p05, 2)} to {percent(damage.p95, 2)})"
        )
        days = significant(result.design_days(damage.mean))
        self.design_days.setText(f"= {days} days of a {result.ship.design_life_years:g}-year design life")
        chance, has_allowable = (
            detail.allowable_exceedance,
            result.ship.detail(detail.name).allowable_mpa is not None,
        )
        self._fact_rows.setRowVisible(self.facts["Over allowable"], has_allowable)
        values = (
            _stress_text(detail.max_stress_mpa),
            _stress_text(detail.min_stress_mpa),
            "…" if chance is None else _chance_text(chance),
            f"{distance_text(result.distance_nm)} in {duration_text(result.duration_h)}",
            time_text(result.arrival),
            f"{whole_percent(result.estimated_share)} of the voyage",
            f"cover {whole_percent(result.covered_share or 0)} of the voyage",
        )
        self._fact_rows.setRowVisible(self.facts["Wave files"], result.covered_share is not None)
        self.damage_histogram.setVisible(not damage.is_certain)
        for fact, value in zip(self.facts.values(), values, strict=True):
            fact.setText(value)
        for histogram, figure in zip(self._histograms, distribution_figures(detail), strict=True):
            histogram.show_figure(figure)

    def _show_warnings(self, warnings: list[str]) -> None:
        while len(self.warnings) < len(warnings):
            self.warnings.append(label(role="warning", wrap=True))
            self._warning_list.addWidget(self.warnings[-1])
        for index, widget in enumerate(self.warnings):
            widget.setText(warnings[index] if index < len(warnings) else "")
            widget.setVisible(index < len(warnings))


def _stress_text(stress_mpa: Spread | None) -> str:
    if stress_mpa is None:
        return "…"
    low, median, high = (
        significant(value, 3 if abs(value) >= 99.5 else 2) for value in (stress_mpa.p05, stress_mpa.p50, stress_mpa.p95)
    )
    return f"{median} MPa ({low} to {high})".replace("-", "−")


def _chance_text(chance: float) -> str:
    return f"{percent(chance, 2)} of voyages" if chance >= 0.001 else "under 0.1 % of voyages"


def _worse_details(result: VoyageResult, shown: DetailResult) -> Iterator[str]:
    worst = max(result.details, key=lambda detail: detail.damage.mean)
    if worst.damage.mean > shown.damage.mean:
        yield f"Another detail fares worse: {worst.name}, with {percent(worst.damage.mean)}."
    worst = max(result.details, key=lambda detail: detail.allowable_exceedance or 0)
    if worst is not shown and (chance := worst.allowable_exceedance or 0) >= NOTABLE_EXCEEDANCE:
        yield f"Another detail, {worst.name}, passes its allowable stress on {whole_percent(chance)} of voyages."
