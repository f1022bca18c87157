"""The long-term loads that three views share, and which of them is shown."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from shiproute.base.errors import InputError
from shiproute.gui.shell import Shell
from shiproute.project.long_term_rows import inks_of, project_loads
from shiproute.voyage.long_term.loads import DESIGN_YEARS, LongTermLoads
from shiproute.voyage.long_term.settings import LongTermSettings

NOTHING_CHOSEN = "Build a trade, or tick a scatter diagram under Wave statistics."
_CANCELLED = "Cancelled. Change anything, or come back to this view, to try again."


class LoadsModel(QObject):
    """`viewed` names the diagram in view, chosen or not, and is None for the trade. Views call `refresh`."""

    changed = Signal()

    def __init__(self, parent: QObject, shell: Shell) -> None:
        super().__init__(parent)
        self._editor, self._worker = shell.editor, shell.activity.new_worker()
        self._seen: object = None
        self._loads: tuple[LongTermLoads, ...] = ()
        self.viewed: str | None = None
        self.years = DESIGN_YEARS
        self.message = "Working…"
        self.is_stale = True
        self._worker.cancelled_by_user.connect(self._cancelled)

    @property
    def settings(self) -> LongTermSettings:
        return self._editor.project.long_term

    @property
    def compared(self) -> list[LongTermLoads]:
        """The trade, and the diagrams that are chosen."""
        return [each for each in self._loads if each.is_trade or each.name in self.settings.chosen]

    @property
    def inks(self) -> list[int]:
        return inks_of(self._editor.project, self.compared)

    @property
    def in_view(self) -> LongTermLoads | None:
        found = (each for each in self._loads if (None if each.is_trade else each.name) == self.viewed)
        return next(found, self._loads[0] if self._loads else None)

    @property
    def shown(self) -> int:
        """The place among `compared` of the one in view, or else the first."""
        return next((index for index, each in enumerate(self.compared) if each is self.in_view), 0)

    def edit(self, text: str, settings: LongTermSettings) -> None:
        self._editor.edit(text, replace(self._editor.project, long_term=settings))

    def view(self, name: str | None) -> None:
        self.viewed = name
        self.refresh()

    def view_compared(self, index: int) -> None:
        if 0 <= index < len(self.compared):
            self.view(None if self.compared[index].is_trade else self.compared[index].name)

    def show_years(self, years: float) -> None:
        self.years = years
        self.changed.emit()

    def refresh(self) -> None:
        project, detail, settings = self._editor.project, self._editor.detail.name, self.settings
        if self.viewed not in settings.names:
            self.viewed = None
        if self.viewed and self.viewed not in settings.chosen:
            project = replace(project, long_term=settings.choosing(self.viewed))
        inputs = project.ship, project.voyages, project.selected, project.waves, project.study.trade
        if (*inputs, project.long_term, detail) != self._seen:
            self._seen, self.is_stale = (*inputs, project.long_term, detail), True
            self._worker.start(
                "Long-term loads",
                lambda checkpoint: project_loads(project, detail, checkpoint),
                self._take,
                self._refused,
            )
        self.changed.emit()

    def _take(self, loads: tuple[LongTermLoads, ...], message: str = NOTHING_CHOSEN) -> None:
        self._loads, self.message, self.is_stale = loads, message, False
        self.changed.emit()

    def _refused(self, error: InputError) -> None:
        self._take((), f"No result: {error}")

    def _cancelled(self) -> None:
        self._seen = None
        self._take((), _CANCELLED)
