"""Choosing, importing and mixing scatter diagrams, and how the ship is taken to sail in them."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QVBoxLayout

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint
from shiproute.base.wording import significant
from shiproute.formats.scatter_table import PERIOD_NOT_NAMED, read_scatters, write_scatter
from shiproute.gui import dialogs
from shiproute.gui.figure_view import FigureView
from shiproute.gui.lifetime.long_term.mix_dialog import MixDialog
from shiproute.gui.lifetime.long_term.model import LoadsModel
from shiproute.gui.lifetime.long_term.pages import LoadsPage, short_name
from shiproute.gui.shell import Shell
from shiproute.gui.ship.form import Form
from shiproute.gui.widgets import action, button, label, row, tooltip
from shiproute.voyage.long_term.figures import scatter_figure
from shiproute.voyage.long_term.settings import Headings
from shiproute.waves.period_kinds import PeriodKind
from shiproute.waves.scatter import STANDARD_NAMES, ScatterDiagram

_LIST_TIP = "A scatter diagram says how often each wave height and period occurs. Tick those to set beside the trade."
_CONTOURS = "A contour joins the three-hour sea states that are equally rare, by inverse FORM."
_HEADINGS = {Headings.ALL: "All alike", Headings.HEAD: "Head seas only", Headings.SHARES: "By share"}
_PERIODS = ("Tp, peak", "Tz, zero-crossing", "T01, mean", "T0m1, energy")
_HEAD, _FOLLOWING, _PERIOD = "Head seas, %", "Following seas, %", "Period in the file"


class StatisticsPage(LoadsPage):
    title, tip = "Wave statistics", "Scatter diagrams and their contours: compare, import, mix and export."

    def __init__(self, model: LoadsModel, shell: Shell) -> None:
        super().__init__(model, shell)
        self._shell, self._reader = shell, shell.activity.new_worker()
        self._listed: list[tuple[str | None, str]] = []
        self.listing, self.plot, self.form = QListWidget(), FigureView(shell.appearance), Form(shell)
        self.listing.setAccessibleName("Scatter diagrams")
        self.listing.setToolTip(tooltip(_LIST_TIP))
        self.listing.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.listing.currentRowChanged.connect(lambda index: model.view(self._listed[index][0]))
        self.listing.itemChanged.connect(self._ticked)
        self.import_action = action(self, "Import…", self._ask_for_files, tip="A scatter diagram from CSV or xlsx")
        self.mix_action = action(self, "Mix…", self._mix, tip="Share the time among areas, or change the mix in view")
        self.export_action = action(self, "Export…", self._export, tip="The diagram in view, as CSV or xlsx")
        self.remove_action = action(self, "Remove", self._remove, tip="Your diagram or mix in view")
        left, right = QVBoxLayout(), QVBoxLayout()
        left.addWidget(self.listing, 1)
        left.addLayout(row(*map(button, (self.import_action, self.mix_action, self.export_action, self.remove_action))))
        self._fill_form()
        self.form.setFixedWidth(self.fontMetrics().horizontalAdvance("Section modulus, m³ Tz, zero-crossing") + 50)
        right.addWidget(label("Assumed in a scatter diagram", "heading"))
        right.addWidget(self.form)
        right.addStretch()
        self.columns.addLayout(left)
        self.columns.addWidget(self.plot, 1)
        self.columns.addLayout(right)
        self.listing.setFixedWidth(left.itemAt(1).sizeHint().width() + 16)  # type: ignore[union-attr]

    def _fill_form(self) -> None:
        form, model = self.form, self._model

        def operate(**changes: Any) -> None:
            operation = replace(model.settings.operation, **changes)
            model.edit("Change the assumptions", replace(model.settings, operation=operation))

        def percentage(name: str, tip: str, key: str) -> None:
            form.number(
                name, tip, lambda: 100 * getattr(model.settings.operation, key), lambda x: operate(**{key: x / 100})
            )

        form.number(
            "Speed, kn",
            "Held in every sea, however high. A trade keeps its own speeds.",
            lambda: model.settings.operation.speed_kn,
            lambda speed_kn: operate(speed_kn=speed_kn),
            if_empty="service speed",
        )
        percentage("Time at sea, %", "The rest of the year brings no wave loads. A trade has its own.", "at_sea")
        form.choice(
            "Headings",
            "From where the waves meet the ship. A trade has its own headings.",
            lambda: (list(_HEADINGS.values()), list(_HEADINGS).index(model.settings.operation.headings)),
            lambda index: operate(headings=list(_HEADINGS)[index]),
        )
        percentage(_HEAD, "Waves from within 45° of the bow. What is left of 100 % is beam seas.", "head_share")
        percentage(_FOLLOWING, "Waves from within 45° of the stern.", "following_share")
        form.number(
            "Highest Hs seen, m",
            "The highest ever observed. Results say how much of an extreme stress comes from seas above it.",
            lambda: model.settings.observed_hs_m,
            lambda hs_m: model.edit("Change the highest observed Hs", replace(model.settings, observed_hs_m=hs_m)),
        )
        form.choice(
            _PERIOD,
            "Which period the classes of your diagram are. Tp is about 1.4 times Tz.",
            lambda: (_PERIODS, list(PeriodKind).index(own.period_kind) if (own := self._own_diagram()) else 0),
            lambda index: self._name_period(list(PeriodKind)[index]),
        )

    def fill(self) -> None:
        model, loads = self._model, self._model.in_view
        self._fill_listing()
        self.form.refresh()
        by_share = model.settings.operation.headings is Headings.SHARES
        for name, shown in ((_HEAD, by_share), (_FOLLOWING, by_share), (_PERIOD, self._own_diagram() is not None)):
            self.form.rows.setRowVisible(list(self.form.fields).index(name), shown)
        self.remove_action.setEnabled(model.viewed not in (None, *STANDARD_NAMES.values()))
        self.export_action.setEnabled(loads is not None and not model.is_stale)
        if loads is None:
            self.say("No waves to show.")
            self.plot.show_advice(model.message)
            return
        answer = f"{short_name(loads)}: the mean Hs is {significant(loads.diagram.mean_hs_m)} m"
        for contour in (each for each in loads.contours if each.years == model.years):
            answer += f", and the {contour.years:g}-year Hs is {significant(contour.hs_m[0])} m"
        no_contours = tuple(warning for warning in loads.warnings if warning.startswith("There are no contours"))
        self.say(f"{answer}.", _CONTOURS, loads.diagram.warnings + no_contours)
        self.plot.show_figure(scatter_figure(loads))

    def _fill_listing(self) -> None:
        settings, trade, loads = self._model.settings, self._shell.editor.project.study.trade, self._model.in_view
        listed: list[tuple[str | None, str]] = [(None, f"{trade.name} (the trade)")] if trade and trade.legs else []
        listed += [(name, name) for name in settings.names]
        viewed = self._model.viewed or (loads.name if loads and not loads.is_trade else None)
        with QSignalBlocker(self.listing):
            if listed != self._listed:
                self._listed = listed
                self.listing.clear()
                self.listing.addItems([text for _, text in listed])
            for index, (name, _) in enumerate(listed):
                if name is not None:
                    ticked = Qt.CheckState.Checked if name in settings.chosen else Qt.CheckState.Unchecked
                    self.listing.item(index).setCheckState(ticked)
                if name == viewed:
                    self.listing.setCurrentRow(index)

    def _own_diagram(self) -> ScatterDiagram | None:
        return next((each for each in self._model.settings.diagrams if each.name == self._model.viewed), None)

    def _name_period(self, kind: PeriodKind) -> None:
        if own := self._own_diagram():
            warnings = tuple(warning for warning in own.warnings if not warning.endswith(PERIOD_NOT_NAMED))
            named, settings = replace(own, period_kind=kind, warnings=warnings), self._model.settings
            diagrams = tuple(named if each is own else each for each in settings.diagrams)
            self._model.edit("Change the kind of period", replace(settings, diagrams=diagrams))

    def _ticked(self, item: QListWidgetItem) -> None:
        if name := self._listed[self.listing.row(item)][0]:
            chosen = item.checkState() is Qt.CheckState.Checked
            self._model.edit("Choose scatter diagrams", self._model.settings.choosing(name, chosen))

    def _ask_for_files(self) -> None:
        kinds = "Scatter diagrams (*.csv *.txt *.tsv *.dat *.xlsx)"
        if paths := dialogs.choose_several_to_open(self, "Import scatter diagrams", self._shell.files.folder, kinds):
            self.take_files(paths)

    def take_files(self, paths: Sequence[Path]) -> None:
        """Add the files' diagrams as one edit. A file that is refused does not hold up the others."""

        def read(checkpoint: Checkpoint) -> tuple[list[ScatterDiagram], list[InputError]]:
            diagrams, errors = list[ScatterDiagram](), []
            for done, path in enumerate(paths):
                checkpoint(done / len(paths))
                try:
                    diagrams += read_scatters(path)
                except InputError as error:
                    errors.append(error)
            return diagrams, errors

        def refused(*errors: InputError) -> None:
            dialogs.tell_error(self, "A scatter diagram was not imported.", "\n".join(map(str, errors[:5])))

        def add(diagrams: list[ScatterDiagram]) -> None:
            settings = self._model.settings
            for diagram in diagrams:
                settings = settings.adding(diagram)
            self._model.viewed = settings.diagrams[-1].name
            self._model.edit("Import scatter diagrams", settings)

        def take(found: tuple[list[ScatterDiagram], list[InputError]]) -> None:
            self._shell.files.remember_folder(paths[0])
            if found[0]:
                self._shell.attempt(lambda: add(found[0]))
            if found[1]:
                refused(*found[1])

        self._reader.start("Reading scatter diagrams", read, take, refused)

    def _mix(self) -> None:
        model = self._model
        old = model.settings.mix(model.viewed or "")
        dialog = MixDialog(self, model.settings, old)

        def store() -> None:
            assert dialog.mix
            settings = model.settings.with_mix(dialog.mix, old.name if old else None)
            model.viewed = settings.mixes[-1].name
            model.edit("Mix areas", settings)

        if dialog.exec() and dialog.mix:
            self._shell.attempt(store)
        dialog.deleteLater()

    def _remove(self) -> None:
        if name := self._model.viewed:
            self._shell.attempt(
                lambda: self._model.edit("Remove a scatter diagram", self._model.settings.without(name))
            )

    def _export(self) -> None:
        if loads := self._model.in_view:
            dialogs.save_file(
                self, "scatter diagram", dialogs.TABLE_KINDS, lambda path: write_scatter(path, loads.diagram)
            )
