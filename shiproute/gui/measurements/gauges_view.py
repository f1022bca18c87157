"""The channels together: four gauges split into components, and a stress regressed on other channels."""

from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QGridLayout, QListWidget, QListWidgetItem

from shiproute.base.errors import InputError
from shiproute.base.figure import TextRows
from shiproute.gui.fields import Choice
from shiproute.gui.measurements.case import Case
from shiproute.gui.measurements.layout import column
from shiproute.gui.measurements.view import View, Work
from shiproute.gui.ship.form import number_text, parse_ratio, text_field
from shiproute.gui.tables import TextTable
from shiproute.gui.widgets import action, button, label, row, sentence
from shiproute.monitoring.campaign import RecordAnalysis
from shiproute.monitoring.figures.gauges import channel_table, regression_sentence, regression_table
from shiproute.monitoring.regression import Variation, regress
from shiproute.monitoring.settings import COMPONENTS, FourGauges

_PLACES = ("Starboard deck", "Port deck", "Starboard bottom", "Port bottom")
_RATIOS = {"vertical_ratio": "Vertical ratio", "horizontal_ratio": "Horizontal ratio", "warping_ratio": "Warping ratio"}
_RATIO_TIP = "This component's stress at the starboard bottom gauge, over that at the starboard deck gauge."
_VARIATIONS = {
    Variation.ALL: "All variation",
    Variation.WAVES: "Waves only, as for sectional loads",
    Variation.SLOW: "Slow only, as for tank levels",
}


class GaugesView(View):
    """`settings_wanted` asks for the record to be analysed again."""

    title = "Gauges"
    tip = "All channels, the split of four gauges into components, and regression on other channels."
    settings_wanted = Signal(object)

    def build(self) -> None:
        self._analysis: RecordAnalysis | None = None
        self.table, self.coefficients = TextTable("Channels"), TextTable("Regression")
        self.places = [Choice(f"The gauge at the {place.lower()}.") for place in _PLACES]
        self.ratios = {key: text_field(_RATIO_TIP) for key in _RATIOS}
        self.split_action = action(self, "Split", self._split, tip="Read the record again, and add the four components")
        self.unsplit_action = action(self, "Remove", lambda: self._want(None), tip="Analyse without the components")
        self.split_note = label(role="muted", wrap=True)
        fields = QGridLayout()
        fields.setVerticalSpacing(2)
        for line, named in enumerate(
            (zip(_PLACES, self.places, strict=True), zip(_RATIOS.values(), self.ratios.values(), strict=True))
        ):
            for place, (name, field) in enumerate(named):
                field.setAccessibleName(name)
                fields.addWidget(label(name, "muted"), 2 * line, place)
                fields.addWidget(field, 2 * line + 1, place)
                fields.setColumnStretch(place, 1)
        fields.addLayout(row(button(self.split_action), button(self.unsplit_action), None), 3, 3)
        self._fields = column(fields, margin=0)
        self.target = Choice("The stress to explain.")
        self.variation = Choice("Which part of the variation is fitted.", list(_VARIATIONS.values()))
        self.input_list, self.explained = QListWidget(), label(wrap=True)
        self.input_list.setMaximumWidth(220)
        for name, widget in (("Stress", self.target), ("Variation", self.variation), ("Inputs", self.input_list)):
            widget.setAccessibleName(name)
        self.target.activated.connect(self._list_inputs)
        self.variation.activated.connect(self._regress)
        self.input_list.itemChanged.connect(self._regress)
        self.rows.addWidget(self.table)
        self.rows.addWidget(label("Four gauges of one section", "heading"))
        self.rows.addWidget(self.split_note)
        self.rows.addWidget(self._fields)
        self.rows.addSpacing(6)
        self.rows.addLayout(row(label("Regression of ", "heading"), self.target, self.variation))
        self.rows.addLayout(row(self.input_list, self.coefficients), 1)
        self.rows.addWidget(self.explained)

    def inputs(self) -> object:
        return self.selection.case.campaign.analysis, self.selection.case.curve

    def work(self, case: Case) -> Work:
        return lambda _: channel_table(case.analysis.channels, case.curve)

    def show_result(self, case: Case, result: TextRows) -> None:
        self._analysis = analysis = case.analysis
        self.table.show_table(result)
        self.table.fit_rows(min(len(result.rows), 8))
        gauges, names = analysis.settings.gauges, [each.name for each in analysis.channels]
        names = names[: -len(COMPONENTS)] if gauges else names
        self._fields.setVisible(possible := len(names) >= len(_PLACES))
        self.split_note.setText(
            "They give vertical bending, horizontal bending, warping and axial stress at the starboard deck, as four "
            "more channels. The first ratios are those of a 4400 TEU ship: type your own section's."
            if possible
            else f"The split needs four channels of stress, and this record has {len(names)}."
        )
        if possible:
            shown = gauges or FourGauges(tuple(names[: len(_PLACES)]))
            for choice, name in zip(self.places, shown.channels, strict=True):
                choice.show_choices(names, names.index(name) if name in names else 0)
            for key, field in self.ratios.items():
                field.setText(number_text(getattr(shown, key)))
        self.unsplit_action.setEnabled(gauges is not None)
        targets = [name for name in names if analysis.products and name in analysis.products.names]
        self.target.show_choices(targets, min(max(self.target.currentIndex(), 0), len(targets) - 1))
        self._list_inputs()

    def _split(self) -> None:
        def want() -> None:
            ratios = [parse_ratio(field.text().strip()) for field in self.ratios.values()]
            self._want(FourGauges(tuple(choice.currentText() for choice in self.places), *ratios))

        self.shell.attempt(want)

    def _want(self, gauges: FourGauges | None) -> None:
        if self._analysis:
            self.settings_wanted.emit(replace(self._analysis.settings, gauges=gauges))

    def _ticked(self) -> list[str]:
        items = map(self.input_list.item, range(self.input_list.count()))
        return [item.text() for item in items if item.checkState() == Qt.CheckState.Checked]

    def _list_inputs(self) -> None:
        if self._analysis is None:
            return
        products, stresses = self._analysis.products, {each.name for each in self._analysis.channels}
        names = [name for name in (products.names if products else ()) if name != self.target.currentText()]
        ticked = set(self._ticked()) & set(names) or set(names) - stresses or set(names[:1])
        with QSignalBlocker(self.input_list):
            self.input_list.clear()
            for name in names:
                item = QListWidgetItem(name, self.input_list)
                item.setCheckState(Qt.CheckState.Checked if name in ticked else Qt.CheckState.Unchecked)
        self._regress()

    def _regress(self) -> None:
        if self._analysis is None:
            return
        variation = list(_VARIATIONS)[self.variation.currentIndex()]
        try:
            fit = regress(self._analysis.products, self.target.currentText(), self._ticked(), variation)
        except InputError as error:
            self.coefficients.show_rows(["Input"], [])
            self.explained.setText(sentence(error))
            self.show_answer("")
        else:
            self.coefficients.show_table(regression_table(fit))
            self.explained.setText(regression_sentence(fit))
            self.show_answer("", fit.warnings)
