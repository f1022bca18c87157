"""Menus that are built from lists."""

from collections.abc import Mapping, Sequence
from functools import partial

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QMenuBar, QWidget

from shiproute.gui.project_files import ProjectFiles


def fill_menu_bar(bar: QMenuBar, menus: Mapping[str, Sequence[Sequence[QAction]]]) -> None:
    """Add a menu for each title, with a line between its groups."""
    for title, groups in menus.items():
        menu = bar.addMenu(title)
        for group in groups:
            menu.addSeparator()
            menu.addActions(group)


class RecentMenu(QMenu):
    def __init__(self, parent: QWidget, files: ProjectFiles) -> None:
        super().__init__("Open &recent", parent)
        self._files = files
        self.aboutToShow.connect(self._list)

    def _list(self) -> None:
        self.clear()
        for path in self._files.recent():
            self.addAction(str(path).replace("&", "&&"), partial(self._files.open, path))
        if self.isEmpty():
            self.addAction("No projects yet").setEnabled(False)
