"""Where the damage comes from, how it grows, and the safety index."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QVBoxLayout, QWidget

from shiproute.base.errors import require_within
from shiproute.base.figure import Figure
from shiproute.fatigue.safety_settings import CurveKind
from shiproute.gui.figure_view import FigureView
from shiproute.gui.lifetime.outlook import Outlook
from shiproute.gui.lifetime.past_dialog import ask_for_past_voyages
from shiproute.gui.lifetime.study_editor import StudyEditor
from shiproute.gui.ship.form import Form
from shiproute.gui.widgets import Panel, action, button, label, row, tooltip
from shiproute.project import lifetime_views
from shiproute.project.lifetime import TradeComparison
from shiproute.voyage.lifetime import figures, summary
from shiproute.voyage.lifetime.life import LifeResult
from shiproute.voyage.trade import MAX_USED_DAMAGE

_CURVE_KINDS = {None: "By its name", CurveKind.MEAN: "Mean curve", CurveKind.DESIGN: "Design curve"}
_KIND_TIP = (
    "Half of all specimens outlast a mean curve; a design curve lies two standard deviations below it. By name, the "
    "library's DNV-RP-C203 and class curves are design curves, and any other is a mean curve."
)
_SAFETY_NUMBERS = (
    (
        "target_index",
        "Target index",
        "The lowest safety index wanted. 2 is a nominal chance of 2.3 %, and 3 of 0.13 %.",
    ),
    ("curve_variance", "Variance: curve", "Of log₁₀ a, the S-N curve's constant. Mao 2008 takes 0.005."),
    ("scatter_variance", "Variance: scatter", "Of log₁₀ N about the S-N curve. Mao 2008 takes 0.14."),
    ("model_variance", "Variance: model", "Of log₁₀ of the model's error, Miner's rule included. Mao 2008 takes 0.1."),
    ("design_curve_std", "Design curve's std", "The standard deviation of log₁₀ N that a design curve was drawn with."),
)


class View(Panel):
    """Follows the outlook while it is in sight. Its settings show even when there is no result."""

    title = tip = ""

    def __init__(self, studies: StudyEditor, outlook: Outlook, figure_count: int) -> None:
        super().__init__()
        self._studies, self._outlook = studies, outlook
        self.figures = [FigureView(studies.shell.appearance) for _ in range(figure_count)]
        self.sentence = label(wrap=True)
        self._drawn: TradeComparison | None = None
        outlook.changed.connect(self.refresh)

    def show_settings(self) -> None:
        pass

    def describe(self, comparison: TradeComparison, result: LifeResult) -> tuple[Sequence[Figure], Sequence[str]]:
        """Return the figures, and the sentences under them."""
        raise NotImplementedError

    def refresh(self) -> None:
        if not self.isVisible():
            return
        self.show_settings()
        comparison, result = self._outlook.comparison, self._outlook.result
        for view in self.figures[1:]:
            view.setVisible(result is not None)
        if comparison is None or result is None:
            self.sentence.clear()
            self.figures[0].show_advice("The plots appear when the trade has a result.")
        elif comparison is not self._drawn:
            shown, sentences = self.describe(comparison, result)
            self.sentence.setText(" ".join(sentences))
            for view, figure in zip(self.figures, shown, strict=True):
                view.show_figure(figure)
        self._drawn = comparison

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _lay_out_beside(self, *settings: QWidget) -> None:
        """Put the settings in a column on the left of the figures, and the sentence under both."""
        side, beside, layout = QWidget(), QHBoxLayout(), QVBoxLayout(self)
        side.setFixedWidth(self.fontMetrics().horizontalAdvance("8" * 34))
        column = QVBoxLayout(side)
        column.setContentsMargins(0, 4, 4, 0)
        for widget in settings:
            column.addWidget(widget)
        column.addStretch()
        beside.addWidget(side)
        for view in self.figures:
            beside.addWidget(view, 1)
        layout.setContentsMargins(0, 2, 0, 0)
        layout.addLayout(beside, 1)
        layout.addWidget(self.sentence)


class DamageView(View):
    title, tip = "Damage", "By month, voyage, wave height and heading."

    def __init__(self, studies: StudyEditor, outlook: Outlook) -> None:
        super().__init__(studies, outlook, 4)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 2, 0, 0)
        layout.setSpacing(2)
        for pair in (self.figures[:2], self.figures[2:]):
            layout.addLayout(beside := QHBoxLayout(), 1)
            for view in pair:
                beside.addWidget(view, 1)
        layout.addWidget(self.sentence)

    def describe(self, comparison: TradeComparison, result: LifeResult) -> tuple[Sequence[Figure], Sequence[str]]:
        makers = figures.month_figure, figures.voyage_figure, figures.hs_figure, figures.heading_figure
        return [make(result) for make in makers], [summary.schedule_sentence(result)]


class YearsView(View):
    title, tip = "Over the years", "Damage already used, loading cycles, and how the damage grows."

    def __init__(self, studies: StudyEditor, outlook: Outlook) -> None:
        super().__init__(studies, outlook, 1)
        self.form, self.port_form = Form(studies), Form(studies)
        self.form.number(
            "Ship's age, years",
            "The trade is sailed from this age on; or from new, if no damage is carried in.",
            lambda: studies.study.age_years,
            lambda years: studies.change(age_years=years),
        )
        used_tip = "The share of this detail's fatigue life that is used up, besides what is counted below."
        self.form.number("Typed damage, %", used_tip, lambda: 100 * studies.entry.used_damage, self._store_used)
        self.measured = QCheckBox("Add what was measured")
        self.measured.setToolTip(tooltip("Count the damage that the Measurements workspace holds for this detail."))
        self.measured.clicked.connect(lambda checked: studies.change(counts_measured=checked))
        past_tip = "Count voyages of Plan that have been sailed, each at its own date and in the project's waves"
        self.past_action = action(self, "Past voyages…", self._choose_past, tip=past_tip, short_text="Past voyages…")
        self._past_count, past = label(role="muted"), QWidget()
        past.setLayout(past_row := row(button(self.past_action), self._past_count, None))
        past_row.setContentsMargins(0, 0, 0, 8)
        self.port_form.number(
            "Range in port, MPa",
            "A hot-spot stress cycle in every port stay, besides the change of still-water stress between voyages.",
            lambda: studies.entry.port_range_mpa,
            lambda range_mpa: studies.change_entry(port_range_mpa=range_mpa),
        )
        used, cycles = label("Damage already used", "heading"), label("Loading cycles", "heading")
        self._lay_out_beside(used, self.form, self.measured, past, cycles, self.port_form)

    def show_settings(self) -> None:
        self.form.refresh()
        self.port_form.refresh()
        self.measured.setChecked(self._studies.study.counts_measured)
        self._past_count.setText(f" {len(self._studies.study.past_voyages) or 'none'} counted")

    def describe(self, comparison: TradeComparison, result: LifeResult) -> tuple[Sequence[Figure], Sequence[str]]:
        figure = figures.growth_figure(result, lifetime_views.named_curves(comparison))
        return [figure], [lifetime_views.past_sentence(comparison.past), summary.loading_sentence(result)]

    def _store_used(self, used_percent: float) -> None:
        require_within("damage", used_percent, 0, 100 * MAX_USED_DAMAGE)
        self._studies.change_entry(used_damage=used_percent / 100)

    def _choose_past(self) -> None:
        if (names := ask_for_past_voyages(self, self._studies.editor.project)) is not None:
            self._studies.change(past_voyages=names)


class SafetyView(View):
    title, tip = "Safety index", "The index and the nominal chance of a crack against the ship's age."

    def __init__(self, studies: StudyEditor, outlook: Outlook) -> None:
        super().__init__(studies, outlook, 2)
        self.form, kinds = Form(studies), list(_CURVE_KINDS)
        self.form.choice(
            "S-N curve's kind",
            _KIND_TIP,
            lambda: (list(_CURVE_KINDS.values()), kinds.index(studies.study.safety.curve_kind)),
            lambda index: studies.change_safety(curve_kind=kinds[index]),
        )
        for key, name, tip in _SAFETY_NUMBERS:
            self.form.number(name, tip, partial(self._read, key), partial(self._store, key))
        self.form.number(
            "Measured for, years",
            "The time that the measured voyages took, port stays included.",
            lambda: studies.study.measured_years,
            lambda years: studies.change(measured_years=years),
            if_empty="by their dates",
        )
        self._lay_out_beside(self.form)

    def show_settings(self) -> None:
        self.form.refresh()

    def describe(self, comparison: TradeComparison, result: LifeResult) -> tuple[Sequence[Figure], Sequence[str]]:
        curves = lifetime_views.named_curves(comparison)
        sentences = [result.safety.curve_sentence, lifetime_views.measured_sentence(comparison)]
        sentences += comparison.measured.warnings if comparison.measured else ()
        years = result.design_life_years, figures.last_age_years(result)
        return [figures.index_figure(curves, *years), figures.chance_figure(curves, *years)], sentences

    def _read(self, key: str) -> float:
        return float(getattr(self._studies.study.safety, key))

    def _store(self, key: str, value: float) -> None:
        self._studies.change_safety(**{key: value})
