"""Fitting an atlas, and choosing the one that the project uses."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from shiproute.gui.shell import Shell


class AtlasFiles(QObject):
    def __init__(self, window: QWidget, shell: Shell) -> None:
        super().__init__(window)
        self.menu_actions: list[QAction] = []

    def take_files(self, paths: Sequence[Path]) -> None:
        """Take in an atlas that was dropped on the window."""
