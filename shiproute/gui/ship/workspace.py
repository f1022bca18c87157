"""The Ship workspace: the ship on the left, the chosen detail in the middle, what it does on the right."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSplitter

from shiproute.formats.rao.reading import RaoFile
from shiproute.gui import dialogs
from shiproute.gui.editor import Editor
from shiproute.gui.rao_import.dialog import RaoImportDialog
from shiproute.gui.ship.analysis_panel import AnalysisPanel
from shiproute.gui.ship.detail_dialogs import ask_for_detail, possible_terms
from shiproute.gui.ship.detail_panel import DetailPanel
from shiproute.gui.ship.ship_editor import ShipEditor
from shiproute.gui.ship.ship_panel import ShipPanel
from shiproute.gui.theme import Appearance
from shiproute.gui.widgets import split
from shiproute.gui.workers import Activity
from shiproute.ship.detail_model import model_detail
from shiproute.ship.edits import adding_detail, adding_loading, with_raos
from shiproute.ship.rao import Quantity, Rao, replaced_count
from shiproute.ship.ship import Detail
from shiproute.ship.sources import RaoStress


class ShipWorkspace(QSplitter):
    notice = Signal(str)

    def __init__(
        self,
        editor: Editor,
        appearance: Appearance,
        activity: Activity,
        load: QAction,
        save: QAction,
        import_raos: QAction,
    ) -> None:
        super().__init__()
        self._appearance = appearance
        self.ships = ShipEditor(editor, self)
        self.ships.notice.connect(self.notice)
        self.ship = ShipPanel(self.ships, load, save, import_raos)
        self.detail = DetailPanel(self.ships)
        self.analysis = AnalysisPanel(self.ships, appearance, activity)
        split(self, (self.ship, 1, 0), (self.detail, 1, 0), (self.analysis, 2000, 1))

    def offer_raos(self, files: Sequence[RaoFile]) -> None:
        """Let the user confirm the files' conventions, and add their RAOs to the chosen loading condition."""
        ship = self.ships.ship
        dialog = RaoImportDialog(self, files, ship.particulars, ship.service_speed_kn, self._appearance)
        dialog.setWindowTitle(f"Import RAOs into {self.ships.loading.name}")
        if dialog.exec():
            self.ships.attempt(lambda: self._add_raos(dialog.raos))
        dialog.deleteLater()

    def _add_raos(self, raos: Sequence[Rao]) -> None:
        ships = self.ships
        ship, loading = ships.ship, ships.loading.name
        if count := replaced_count(ships.loading.raos, raos):
            question = f'"{loading}" already has {count} of these RAOs, by name and speed. Replace them?'
            answer = dialogs.ask_yes_or_no(self, question, "No puts the new ones into a new loading condition.")
            if answer == dialogs.Answer.No:
                ship = adding_loading(ship, "New loading")
                loading = ship.loading_conditions[-1].name
            elif answer != dialogs.Answer.Yes:
                return
        ships.set_ship("import RAOs", with_raos(ship, raos, loading))
        ships.choose_loading(loading)
        sources = [detail.stress for detail in ships.ship.details if isinstance(detail.stress, RaoStress)]
        used = {term.response for source in sources for term in source.terms}
        main_loads = {rao.name for rao in raos if rao.quantity in (Quantity.VERTICAL_BENDING, Quantity.STRESS)}
        if main_loads and not main_loads & used:
            ask_for_detail(self, possible_terms(raos), self._add_detail)
        else:
            self.analysis.show_raos()

    def _add_detail(self, detail: Detail) -> None:
        ship = adding_detail(self.ships.ship, detail)
        model_detail(ship, ship.details[-1].name, self.ships.loading.name)  # Refuses a stress that no ship has.
        self.ships.add_detail(detail)
