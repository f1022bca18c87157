"""The extremes of a channel: upcrossings against three models, and fitted laws."""

from typing import Any

from PySide6.QtWidgets import QLineEdit, QStackedWidget

from shiproute.base.errors import InputError
from shiproute.extremes.laws import Law
from shiproute.formats.numbers import parse_number
from shiproute.gui.fields import Choice
from shiproute.gui.measurements.case import Case
from shiproute.gui.measurements.layout import column
from shiproute.gui.measurements.view import ChannelView, Work, grid
from shiproute.gui.ship.form import text_field
from shiproute.gui.tables import TextTable
from shiproute.gui.widgets import label
from shiproute.monitoring.figures import extremes as figures
from shiproute.monitoring.record_extremes import CRITERIA, SCOPE, RecordExtremes, record_extremes

_PAGES: dict[str, Law | None] = {
    "Upcrossings": None,
    "Weibull, on peaks": Law.WEIBULL,
    "Gumbel, on block maxima": Law.GUMBEL,
    "GEV, on block maxima": Law.GEV,
    "Pareto, over a threshold": Law.PARETO,
}
_FIELDS = {
    "block_h": ("Block, h", "The time that each maximum is taken from.", (Law.GUMBEL, Law.GEV)),
    "threshold_mpa": ("Over, MPa", "The threshold, from the window's mean.", (Law.PARETO,)),
    "separation_h": ("Apart, h", "So long under the threshold ends a storm.", (Law.PARETO,)),
}
_MODELS = (
    "How often each level was passed. Gaussian stress has no skewness; Hermite's transform and the Laplace moving "
    "average take the measured skewness and kurtosis."
)


class ExtremesView(ChannelView):
    title = "Extremes"
    tip = "How high the stress got, and how high it may get."

    def build(self) -> None:
        self.side = Choice("Which side of the mean. Tension is positive.", ["Highest", "Lowest"])
        self.page = Choice("The observed upcrossings, or one fitted law.", list(_PAGES))
        self.side.setAccessibleName("Side")
        self.page.setAccessibleName("Method")
        self.page.setMinimumContentsLength(18)
        self.side.activated.connect(self.refresh)
        self.page.activated.connect(self._draw)
        self.controls.addWidget(self.side)
        self.controls.addWidget(self.page, 1)
        self.fields: dict[str, QLineEdit] = {}
        self._titles = {key: label(f" {title}", "muted", tip) for key, (title, tip, _) in _FIELDS.items()}
        for key, (title, tip, _) in _FIELDS.items():
            self.fields[key] = field = text_field(tip, "auto")
            field.setAccessibleName(title)
            field.setFixedWidth(field.fontMetrics().horizontalAdvance("8888888"))
            field.editingFinished.connect(self.refresh)
            self.controls.addWidget(self._titles[key])
            self.controls.addWidget(field)
            self._titles[key].hide()
            field.hide()
        self.controls.addStretch()
        self.crossings, self.levels, self.qq = (self.new_figure() for _ in range(3))
        self.level_table, self.fit_table = TextTable("Return levels", even=True), TextTable("Fitted laws")
        self._pages, self.caption = QStackedWidget(), label(role="muted", wrap=True)
        self._pages.addWidget(self.crossings)
        self._pages.addWidget(column(grid([self.levels, self.qq]), margin=0))
        for widget, stretch in ((self._pages, 1), (self.level_table, 0), (self.fit_table, 0), (self.caption, 0)):
            self.rows.addWidget(widget, stretch)
        self.extremes: RecordExtremes | None = None

    def inputs(self) -> object:
        texts = [field.text().strip() for field in self.fields.values()]
        return super().inputs(), self.selection.case.seed, self.side.currentIndex(), texts

    def refresh(self) -> None:
        super().refresh()
        self._show_fields()

    def work(self, case: Case) -> Work:
        channel = case.channel(self.selection.channel)
        options: dict[str, Any] = {"lowest": self.side.currentIndex() == 1, "seed": case.seed}
        for key, field in self.fields.items():
            try:
                options[key] = parse_number(field.text()) if field.text().strip() else None
            except InputError as error:
                raise InputError(f"{_FIELDS[key][0]}: {error}") from error
        return lambda checkpoint: record_extremes(channel, checkpoint=checkpoint, **options)

    def show_result(self, case: Case, result: RecordExtremes) -> None:
        self.extremes = result
        self._draw()

    def _show_fields(self) -> None:
        for key, (_, _, laws) in _FIELDS.items():
            # A field that holds text stays in sight while there is no result, since it may be the cause.
            wanted = _PAGES[self.page.currentText()] in laws or (self.body.isHidden() and bool(self.fields[key].text()))
            for widget in (self._titles[key], self.fields[key]):
                widget.setVisible(wanted and not self.page.isHidden())

    def _draw(self) -> None:
        self._show_fields()
        if (extremes := self.extremes) is None or self.body.isHidden():
            return
        law = _PAGES[self.page.currentText()]
        fit = next((fit for fit in extremes.fits if fit.law is law), None)
        self._pages.setCurrentIndex(law is not None)
        if law is None:
            self.crossings.show_figure(figures.crossing_figure(extremes))
        elif fit:
            self.levels.show_figure(figures.return_level_figure(extremes, fit))
            self.qq.show_figure(figures.qq_figure(fit))
        else:
            self.levels.show_advice(dict(extremes.refusals)[law])
            self.qq.show_advice("")
        for table, rows, shown in (
            (self.level_table, figures.return_level_table(extremes), law is None),
            (self.fit_table, figures.fit_table(extremes), law is not None),
        ):
            table.show_table(rows)
            table.fit_rows(len(rows.rows))
            table.setVisible(shown and bool(rows.rows))
        self.crossings.setToolTip(_MODELS)
        self.caption.setText(
            f"{CRITERIA} {SCOPE}" if law else f"In brackets, 95 % intervals. {figures.EXTRAPOLATED} {SCOPE}"
        )
        self.show_answer(figures.extremes_sentence(extremes), extremes.warnings)
