"""The trades' results for the detail that is shown, kept up to date from a worker. It needs no window."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from shiproute.base.errors import InputError
from shiproute.gui.shell import Shell
from shiproute.project.lifetime import Compared, TradeComparison, compare_trades
from shiproute.voyage.lifetime.life import LifeResult

NO_VOYAGES = 'Press "Add" under Round trip for each voyage that the ship sails. They are drawn in Plan.'


class Outlook(QObject):
    """`comparison` stays that of a moment ago until `up_to_date`. Without a `result`, `advice` says why."""

    changed = Signal()

    def __init__(self, shell: Shell, parent: QObject) -> None:
        super().__init__(parent)
        self._editor, self._worker = shell.editor, shell.activity.new_worker()
        self.comparison: TradeComparison | None = None
        self.up_to_date = False
        self._asked: object = None
        self._selected, self._refusal = 0, ""
        self._worker.cancelled_by_user.connect(self._cancelled)

    @property
    def chosen(self) -> Compared | None:
        return self.comparison.trades[self._selected] if self.comparison and self.comparison.trades else None

    @property
    def result(self) -> LifeResult | None:
        return self.chosen.result if self.chosen else None

    @property
    def advice(self) -> str:
        trade = self._editor.project.study.trade
        if not (self._refusal or (trade and trade.legs)):
            return NO_VOYAGES
        if not self.up_to_date:
            return "Working…"
        return self._refusal or f"No result: {self.chosen.note if self.chosen else ''}"

    def refresh(self) -> None:
        project, detail = self._editor.project, self._editor.detail.name
        if (project, detail) == self._asked or self._editor.previewing:
            return
        self._asked, self.up_to_date, self._refusal = (project, detail), False, ""
        show = partial(self._show, project.study.selected)
        self._worker.start("Sailing the trades", partial(compare_trades, project, detail), show, self._refused)
        self.changed.emit()

    def _show(self, selected: int, comparison: TradeComparison | None, refusal: str = "") -> None:
        self.comparison, self._selected, self._refusal, self.up_to_date = comparison, selected, refusal, True
        self.changed.emit()

    def _refused(self, error: InputError) -> None:
        self._show(0, None, f"No result: {error}")

    def _cancelled(self) -> None:
        self._asked = None
        self._show(0, None, "Cancelled. Change anything to try again.")
