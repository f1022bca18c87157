"""Putting forecasts and hindcasts into the project."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from shiproute.gui.shell import Shell


class WaveFiles(QObject):
    def __init__(self, window: QWidget, shell: Shell) -> None:
        super().__init__(window)
        self.menu_actions: list[QAction] = []

    def take_files(self, paths: Sequence[Path]) -> None:
        """Take in wave files that were dropped on the window."""
