"""Where the chosen detail's stress comes from: one page for each of the four sources."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QTableWidgetItem, QVBoxLayout, QWidget

from shiproute.base.wording import significant
from shiproute.formats.c_factors import CFactorFile, c_factors_from_text, read_c_factors
from shiproute.formats.numbers import parse_number
from shiproute.gui import dialogs
from shiproute.gui.ship.detail_dialogs import ask_for_term, possible_terms
from shiproute.gui.ship.form import Form
from shiproute.gui.ship.ship_editor import ShipEditor
from shiproute.gui.tables import TextTable
from shiproute.gui.widgets import action, button, label, row
from shiproute.ship.sea_state import c_factors
from shiproute.ship.ship import StressSource
from shiproute.ship.simplified import MAX_SPEEDS, CFactors
from shiproute.ship.sources import ClosedFormStress, RaoStress, Side, StressTerm, TermKind

Source = TypeVar("Source")

SOURCE_NAMES = ("One C factor", "Table of C", "RAOs", "Main dimensions")
_C_TIP = "MPa of significant stress range per metre of Hs. If it includes the stress concentration, keep SCF at 1."
_RULE_TIP = "Empty: add the terms with their phases. A number K: ignore phases, and add them as max + K × min."
_MODULUS_TIP = "I_v / Δz amidships, such as 335/11.55. Empty: the least that the class rules allow."


def source_index(source: StressSource) -> int:
    if isinstance(source, CFactors):
        return 0 if source.is_constant else 1
    return 2 if isinstance(source, RaoStress) else 3


def c_table_rows(table: CFactors) -> tuple[list[str], list[list[str]]]:
    """Return a header, and a row for each heading."""
    header = ["Heading, °", *([f"{round(speed, 1):g} kn" for speed in table.speed_kn] or ["C, MPa/m"])]
    columns = zip(table.heading_deg, *table.c_mpa_per_m, strict=True)
    return header, [[f"{heading:g}", *(f"{value:.4g}" for value in values)] for heading, *values in columns]


class SourceEditor(QWidget):
    def __init__(self, ships: ShipEditor) -> None:
        super().__init__()
        self._ships = ships
        self.kind = Form(ships)
        tip = "One C or a table of C; RAOs with section properties; or an estimate from the main dimensions."
        self.kind.choice("Stress from", tip, lambda: (SOURCE_NAMES, source_index(ships.detail.stress)), self._convert)
        self.pages = (self._constant_page(), self._table_page(), self._rao_page(), self._estimate_page())
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        for form in (self.kind, *self.pages):
            layout.addWidget(form)

    def refresh(self) -> None:
        source = self._ships.detail.stress
        self.kind.refresh()
        for index, page in enumerate(self.pages):
            page.setVisible(index == source_index(source))
        self.pages[source_index(source)].refresh()
        if isinstance(source, CFactors):
            self.c_table.show_rows(*c_table_rows(source))
        elif isinstance(source, RaoStress):
            rows = [[_term_name(term), _property_text(term)] for term in source.terms]
            self.terms.show_rows(["Term", "Section"], rows, min(max(0, self.terms.currentRow()), len(rows) - 1))
            self.terms.fit_rows(max(2, len(rows)))
            self.remove_term_action.setEnabled(len(rows) > 1)

    def _source(self, kind: type[Source]) -> Source:
        source = self._ships.detail.stress
        assert isinstance(source, kind)
        return source

    def _store(self, source: StressSource) -> None:
        self._ships.change_detail(stress=source)

    def _change_raos(self, **changes: Any) -> None:
        self._store(replace(self._source(RaoStress), **changes))

    def _convert(self, index: int) -> None:
        """Change the kind of source, carrying over the stress that the detail has now where that can be done."""
        ships, detail = self._ships, self._ships.detail
        if index == source_index(detail.stress):
            return
        if index == 2:
            ask_for_term(self, possible_terms(ships.loading.raos), None, lambda term: self._store(RaoStress((term,))))
        elif index == 3:
            self._store(ClosedFormStress())
        else:
            now = c_factors(ships.ship, detail=detail.name, loading=ships.loading.name)
            scale = detail.scf * detail.in_loading(ships.loading.name).stress_factor
            if index == 0:
                self._store(CFactors.constant(float(now.at(180, ships.ship.service_speed_kn)) / scale, now.estimate))
            else:
                headings = list(range(0, 181, 30)) if now.is_constant else now.heading_deg
                rows = [now.at(headings, speed) / scale for speed in now.speed_kn or (0,)]
                self._store(CFactors(headings, rows, now.speed_kn, now.estimate))

    def _constant_page(self) -> Form:
        page = Form(self._ships)
        page.number(
            "C, MPa per m",
            _C_TIP,
            lambda: self._source(CFactors).c_mpa_per_m[0][0],
            lambda c: self._store(CFactors.constant(c)),
        )
        return page

    def _table_page(self) -> Form:
        page, attempt = Form(self._ships), self._ships.attempt
        self.c_table = TextTable("C table", text_columns=0, editable=range(1, MAX_SPEEDS + 1))
        self.c_table.fit_rows(5)
        self.c_table.itemChanged.connect(self._edit_c)
        self.paste_action = action(self, "Paste", partial(attempt, self._paste), tip="A table from a spreadsheet")
        self.import_action = action(self, "Import…", partial(attempt, self._import), tip="A table from a file")
        self.paste_action.setShortcuts(QKeySequence.StandardKey.Paste)
        self.paste_action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.c_table.addAction(self.paste_action)
        page.rows.addRow(self.c_table)
        page.rows.addRow(
            row(
                label("180° is head sea", "muted", _C_TIP),
                None,
                button(self.paste_action),
                button(self.import_action),
            )
        )
        return page

    def _rao_page(self) -> Form:
        page, attempt, sides = Form(self._ships), self._ships.attempt, list(Side)
        self.terms = TextTable("Stress terms")
        self.add_term_action = action(self, "Add term…", partial(attempt, self._add_term))
        self.edit_term_action = action(self, "Edit…", partial(attempt, self._edit_term))
        self.remove_term_action = action(self, "Remove", partial(attempt, lambda: self._put_term(None)))
        self.terms.doubleClicked.connect(self.edit_term_action.trigger)
        page.rows.addRow(self.terms)
        page.rows.addRow(
            row(None, *map(button, (self.add_term_action, self.edit_term_action, self.remove_term_action)))
        )
        page.choice(
            "Side",
            "Horizontal bending and warping change sign from side to side.",
            lambda: ([side.title() for side in sides], sides.index(self._source(RaoStress).side)),
            lambda index: self._change_raos(side=sides[index]),
        )
        page.number(
            "Rule factor K",
            _RULE_TIP,
            lambda: self._source(RaoStress).rule_factor,
            lambda factor: self._change_raos(rule_factor=factor),
            if_empty="use the phases",
        )
        return page

    def _estimate_page(self) -> Form:
        page = Form(self._ships)
        page.number(
            "Section modulus, m³",
            _MODULUS_TIP,
            lambda: self._source(ClosedFormStress).section_modulus_m3,
            lambda modulus: self._store(ClosedFormStress(modulus)),
            if_empty="the rules' least",
        )
        return page

    def _edit_c(self, item: QTableWidgetItem) -> None:
        def change() -> None:
            table = self._source(CFactors)
            values = np.array(table.c_mpa_per_m)
            same_heading = np.mod(table.heading_deg, 360) == table.heading_deg[item.row()] % 360
            values[item.column() - 1, same_heading] = parse_number(item.text())
            self._store(CFactors(table.heading_deg, values, table.speed_kn, table.estimate))

        if not self._ships.attempt(change):
            self.refresh()

    def _paste(self) -> None:
        self._take(c_factors_from_text(QApplication.clipboard().text()))

    def _import(self) -> None:
        if path := dialogs.choose_to_open(self, "Import a table of C", Path.home(), "Tables (*.csv *.txt *.xlsx)"):
            self._take(read_c_factors(path))

    def _take(self, found: CFactorFile) -> None:
        names, scf = list(found.tables), self._ships.detail.scf
        chosen = [0] if len(names) == 1 else dialogs.choose_several(self, "Which table is this detail's?", names)
        if not chosen:
            return
        self._ships.change_detail(stress=found.tables[names[chosen[0]]], scf=1.0 if found.includes_scf else scf)
        about_scf = f"The detail's SCF of {scf:g} multiplies this table. If the table includes it, set the SCF to 1."
        if found.includes_scf:
            about_scf = f"The table includes the SCF, so the detail's own has gone from {scf:g} to 1."
        self._ships.notice.emit("\n".join([about_scf] * (scf != 1) + list(found.warnings)))

    def _add_term(self) -> None:
        terms = self._source(RaoStress).terms
        used = {term.kind for term in terms} - {TermKind.LOCAL}
        options = {kind: names for kind, names in possible_terms(self._ships.loading.raos).items() if kind not in used}
        ask_for_term(self, options, None, lambda term: self._change_raos(terms=(*terms, term)), terms[0].response)

    def _edit_term(self) -> None:
        term = self._source(RaoStress).terms[self.terms.currentRow()]
        ask_for_term(self, possible_terms(self._ships.loading.raos), term, self._put_term)

    def _put_term(self, term: StressTerm | None) -> None:
        terms = list(self._source(RaoStress).terms)
        terms[self.terms.currentRow() : self.terms.currentRow() + 1] = [term] if term else []
        self._change_raos(terms=terms)


def _term_name(term: StressTerm) -> str:
    return term.response if term.response.startswith(term.kind) else f"{term.kind}: {term.response}"


def _property_text(term: StressTerm) -> str:
    unit = {TermKind.AXIAL: "m²", TermKind.LOCAL: "MPa"}.get(term.kind, "m³")
    return f"{significant(term.section_property)} {unit}"
