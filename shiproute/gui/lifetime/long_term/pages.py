"""The views of extreme stress and of stress ranges."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QVBoxLayout, QWidget

from shiproute.base.wording import significant
from shiproute.gui.fields import Choice
from shiproute.gui.figure_view import FigureView
from shiproute.gui.lifetime.long_term.model import LoadsModel
from shiproute.gui.shell import Shell
from shiproute.gui.tables import TextTable
from shiproute.gui.widgets import Cautions, Panel, ViewTabs, headline, label, row, tooltip
from shiproute.voyage.long_term import figures, summary
from shiproute.voyage.long_term.loads import RETURN_YEARS, LongTermLoads

_ROWS_COMPARED = 4
_LONGEST_NAME = 40
_YEARS_TIP = "The T-year stress is the level that the stress is expected to cross upwards once in T years."
_STRESS_TIP = (
    "Still water is included, and tension is positive. Hermite: with the skewness and kurtosis that the detail has "
    "in Ship. Gaussian: without them, which is all there is until you give them."
)
_CROSSINGS_TIP = "An upcrossing is the stress rising through a level. Each line says how often that happens."
_STATES_TIP = "The sea states that bring most of the crossings of the T-year stress. Port and starboard count as one."
_DAMAGE_TIP = (
    "The share of the fatigue life that the waves use in a year: summed over all sea states, and in closed form from "
    "the Weibull law, which is fitted through the range that one cycle in 10,000 exceeds."
)
_LEVELS_TIP = (
    "The range that this share of all cycles exceeds. A detail with several load terms shows each of them, and K, "
    "the factor with which two combine: larger + K × smaller."
)


def short_name(loads: LongTermLoads) -> str:
    return loads.name if len(loads.name) <= _LONGEST_NAME else f"{loads.name[: _LONGEST_NAME - 1]}…"


class LoadsPage(Panel):
    """A body between a sentence and warnings. It has the model work only while it is in sight."""

    title = tip = ""

    def __init__(self, model: LoadsModel, shell: Shell) -> None:
        super().__init__()
        self._model = model
        self.answer, self.more, self.cautions, self.body = (
            headline(),
            label(role="muted", wrap=True),
            Cautions(2),
            QWidget(),
        )
        self.columns = QHBoxLayout(self.body)
        self.columns.setContentsMargins(0, 0, 0, 0)
        self.columns.setSpacing(12)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 6, 0, 0)
        layout.setSpacing(4)
        for widget, stretch in ((self.answer, 0), (self.more, 0), (self.body, 1)):
            layout.addWidget(widget, stretch)
        layout.addStretch()
        layout.addWidget(self.cautions)
        model.changed.connect(self._show)
        for signal in (shell.editor.changed, shell.editor.detail_chosen):
            signal.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._model.refresh()

    def _refresh(self) -> None:
        if self.isVisible():
            self._model.refresh()

    def _show(self) -> None:
        if self.isVisible():
            self.answer.setEnabled(not self._model.is_stale)  # Greyed, while it is that of a moment ago.
            self.fill()

    def fill(self) -> None:
        raise NotImplementedError

    def say(self, answer: str, more: str = "", warnings: tuple[str, ...] = ()) -> None:
        self.answer.setText(answer)
        self.more.setText(more)
        self.cautions.tell(warnings)


class _ComparingPage(LoadsPage):
    """A table of the trade and the diagrams, whose chosen row the rest of the page is about."""

    def __init__(self, model: LoadsModel, shell: Shell, name: str, tip: str, own_name: str, own_tip: str) -> None:
        super().__init__(model, shell)
        self.comparison, self.table = TextTable(name), TextTable(own_name)
        self.comparison.setToolTip(tooltip(f"{tip} Click a row to see more of it."))
        self.table.setToolTip(tooltip(own_tip))
        self.comparison.currentCellChanged.connect(lambda index, *_: model.view_compared(index))
        tables = QVBoxLayout()
        tables.addWidget(self.comparison)
        tables.addWidget(self.table, 1)
        self._tables = tables

    def fill(self) -> None:
        every = self._model.compared
        self.body.setVisible(bool(every))
        if not every:
            self.say(self._model.message)
            return
        self.comparison.fit_rows(min(len(every), _ROWS_COMPARED))
        self.show_loads(every, self._model.shown)

    def show_loads(self, every: list[LongTermLoads], shown: int) -> None:
        raise NotImplementedError


class ExtremesPage(_ComparingPage):
    title, tip = "Extremes", "The stress that is passed once in 1, 20, 50 and 100 years."

    def __init__(self, model: LoadsModel, shell: Shell) -> None:
        super().__init__(model, shell, "Highest stress", _YEARS_TIP, "Extreme stress", _STRESS_TIP)
        self.years = Choice(_YEARS_TIP, [f"{years:g} year{'s' * (years > 1)}" for years in RETURN_YEARS])
        self.years.setAccessibleName("Return period")
        self.years.setFixedWidth(self.fontMetrics().horizontalAdvance("100 years") + 45)
        self.years.activated.connect(lambda index: model.show_years(RETURN_YEARS[index]))
        self.crossings, self.heights = FigureView(shell.appearance), FigureView(shell.appearance)
        self.states = TextTable("Sea states")
        self.states.setToolTip(tooltip(_STATES_TIP))
        sources = QWidget()
        sources.setLayout(pair := row(self.heights, self.states))
        pair.setContentsMargins(0, 0, 0, 0)
        pair.setStretch(0, 1)
        pair.setStretch(1, 1)
        self.views, stack = ViewTabs(), QStackedWidget()
        for title, tip, view in (("Upcrossings", _CROSSINGS_TIP, self.crossings), ("Sea states", _STATES_TIP, sources)):
            self.views.add_view(title, tip)
            stack.addWidget(view)
        self.views.currentChanged.connect(stack.setCurrentIndex)
        right = QVBoxLayout()
        right.addLayout(row(self.views, None, label("Once in", "muted", _YEARS_TIP), self.years))
        right.addWidget(stack, 1)
        self.columns.addLayout(self._tables, 4)
        self.columns.addLayout(right, 5)

    def show_loads(self, every: list[LongTermLoads], shown: int) -> None:
        loads, years = every[shown], self._model.years
        answer, _, unobserved = summary.stress_sentence(loads, years).partition(" MPa. ")
        # The line under the answer says this for the period in view.
        warnings = tuple(warning for warning in loads.warnings if "higher than observed" not in warning)
        answer = f"{short_name(loads)}: {answer[0].lower()}{answer[1:]}{' MPa.' * bool(unobserved)}"
        self.say(answer, loads.assumed, (unobserved,) * bool(unobserved) + warnings)
        self.years.setCurrentIndex(RETURN_YEARS.index(years))
        self.comparison.show_table(summary.stress_comparison(every), shown)
        self.table.show_table(summary.stress_rows(loads))
        self.states.show_table(summary.sea_state_rows(loads, years))
        self.crossings.show_figure(figures.upcrossing_figure(every, self._model.inks, shown, years))
        self.heights.show_figure(figures.hs_share_figure(loads, self._model.inks[shown], years))


class RangesPage(_ComparingPage):
    title, tip = "Ranges", "The long-term distribution of stress ranges, and its Weibull fit."

    def __init__(self, model: LoadsModel, shell: Shell) -> None:
        super().__init__(model, shell, "Damage a year", _DAMAGE_TIP, "Stress ranges", _LEVELS_TIP)
        self.plot = FigureView(shell.appearance)
        self.columns.addLayout(self._tables, 3)
        self.columns.addWidget(self.plot, 2)

    def show_loads(self, every: list[LongTermLoads], shown: int) -> None:
        loads = every[shown]
        range_mpa = significant(loads.ranges.range_at(1e-4))
        answer = f"{short_name(loads)}: one cycle in 10,000 has a range above {range_mpa} MPa."
        cycles = f"{significant(loads.ranges.cycles_per_year / 1e6)} million cycles a year."
        self.say(answer, f"{cycles} {loads.assumed}", tuple(w for w in loads.warnings if "-year stress" not in w))
        self.comparison.show_table(summary.damage_comparison(every), shown)
        self.table.show_table(summary.level_rows(loads))
        self.plot.show_figure(figures.range_figure(every, self._model.inks, shown))
