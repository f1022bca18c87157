"""The open project, its undo history and what is selected in it. It needs no window."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from shiproute.geo.route import Route
from shiproute.project.document import Project
from shiproute.ship.ship import Detail


class _Edit(QUndoCommand):
    def __init__(self, editor: "Editor", text: str, before: Project, after: Project, merges: bool) -> None:
        super().__init__(text)
        self._editor, self.before, self.after, self._merges = editor, before, after, merges

    def id(self) -> int:
        return 1 if self._merges else -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other.text() != self.text() or other.before is not self.after:
            return False
        self.after = other.after
        return True

    def redo(self) -> None:
        self._editor._show(self.after)

    def undo(self) -> None:
        self._editor._show(self.before)


class Editor(QObject):
    """Views read `project` and follow `changed`; they change it only through `edit` and `preview`."""

    changed = Signal()
    loaded = Signal()
    saved = Signal()
    waypoint_selected = Signal()
    detail_chosen = Signal()

    def __init__(self, project: Project, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = project
        self.path: Path | None = None
        self.history = QUndoStack(self)
        self.selected_waypoint: int | None = None
        self._detail_name, self._detail_index = "", 0
        self._before_preview: Project | None = None

    @property
    def route(self) -> Route:
        return self.project.voyage.route

    @property
    def detail(self) -> Detail:
        """The detail that every workspace shows."""
        details = self.project.ship.details
        same_place = details[min(self._detail_index, len(details) - 1)]  # As after a renaming is undone.
        return next((detail for detail in details if detail.name == self._detail_name), same_place)

    @property
    def previewing(self) -> bool:
        """Whether a drag is under way, whose states are shown but are not yet in the history."""
        return self._before_preview is not None

    @property
    def modified(self) -> bool:
        return not self.history.isClean()

    def load(self, project: Project, path: Path | None, modified: bool = False) -> None:
        """Replace the project and forget the history."""
        self.path, self.selected_waypoint, self._detail_index = path, None, 0
        self._show(project)
        self.history.clear()
        if modified:
            self.history.resetClean()
        self.loaded.emit()

    def mark_saved(self, path: Path) -> None:
        self.path = path
        self.history.setClean()
        self.saved.emit()

    def edit(self, text: str, project: Project, merges: bool = False) -> None:
        """Make one undoable change. With `merges`, a run of them, as from a spin box, undoes as one."""
        before = self._before_preview or self.project
        if project != before:
            self.history.push(_Edit(self, text, before, project, merges))
        elif self.previewing:
            self._show(before)

    def edit_route(self, text: str, route: Route, merges: bool = False) -> None:
        self.edit(text, self._with_route(route), merges)

    def preview(self, route: Route) -> None:
        """Show a state of a drag. `edit_route` ends the drag, and `cancel_preview` takes it back."""
        self._before_preview = self._before_preview or self.project
        self.project = self._with_route(route)
        self.changed.emit()

    def cancel_preview(self) -> None:
        if self._before_preview:
            self._show(self._before_preview)

    def select_voyage(self, index: int) -> None:
        if index >= 0 and index != self.project.selected:
            self._show(replace(self.project, selected=index))

    def select_trade(self, index: int) -> None:
        if index != self.project.study.selected:
            self._show(replace(self.project, study=replace(self.project.study, selected=index)))

    def choose_detail(self, name: str) -> None:
        self._detail_name = name
        self._detail_index = self.project.ship.details.index(self.detail)
        self.detail_chosen.emit()

    def select_waypoint(self, index: int | None) -> None:
        if index != self.selected_waypoint:
            self.selected_waypoint = index
            self.waypoint_selected.emit()

    def _with_route(self, route: Route) -> Project:
        return self.project.with_voyage(replace(self.project.voyage, route=route))

    def _show(self, project: Project) -> None:
        other_voyage = project.selected != self.project.selected
        self.project, self._before_preview = project, None
        if other_voyage or (self.selected_waypoint or 0) >= len(self.route.waypoints):
            self.selected_waypoint = None
        self.changed.emit()
