"""Changes to the project's ship. It needs no window."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from shiproute.gui.editor import Editor
from shiproute.gui.shell import attempt
from shiproute.ship.edits import adding_detail, with_detail
from shiproute.ship.ship import Detail, LoadingCondition, Ship


class ShipEditor(QObject):
    """`changed` follows the ship, and which detail and loading condition are chosen."""

    changed = Signal()
    notice = Signal(str)

    def __init__(self, editor: Editor, parent: QObject) -> None:
        super().__init__(parent)
        self.editor = editor
        self._loading_name = editor.project.voyage.loading
        self._seen = self.ship
        editor.changed.connect(self._follow_project)
        editor.detail_chosen.connect(self.changed)

    @property
    def ship(self) -> Ship:
        return self.editor.project.ship

    @property
    def detail(self) -> Detail:
        return self.editor.detail

    @property
    def loading(self) -> LoadingCondition:
        conditions = self.ship.loading_conditions
        return next((each for each in conditions if each.name == self._loading_name), conditions[0])

    def choose_loading(self, name: str) -> None:
        self._loading_name = name
        self.changed.emit()

    def attempt(self, change: Callable[[], object], field: str = "") -> bool:
        return attempt(change, self.notice.emit, field)

    def set_ship(self, undo_text: str, ship: Ship, renamed: Mapping[str, str] | None = None) -> None:
        self.editor.edit(undo_text, self.editor.project.with_ship(ship, renamed))

    def change_ship(self, **changes: Any) -> None:
        self.set_ship("edit ship", replace(self.ship, **changes))

    def set_detail(self, detail: Detail) -> None:
        self.set_ship("edit detail", with_detail(self.ship, self.detail.name, detail))
        if detail.name != self.detail.name:
            self.editor.choose_detail(detail.name)

    def change_detail(self, **changes: Any) -> None:
        self.set_detail(replace(self.detail, **changes))

    def add_detail(self, detail: Detail) -> None:
        self.set_ship("add detail", adding_detail(self.ship, detail))
        self.editor.choose_detail(self.ship.details[-1].name)

    def _follow_project(self) -> None:
        if self._seen is not self.ship:
            self._seen = self.ship
            self.changed.emit()
