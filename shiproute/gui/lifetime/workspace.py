"""The Lifetime workspace."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtWidgets import QSplitter

from shiproute.formats.kinds import FileKind
from shiproute.gui.shell import Shell


class LifetimeWorkspace(QSplitter):
    def __init__(self, shell: Shell) -> None:
        super().__init__()

    def take_files(self, kinds: Mapping[Path, FileKind]) -> None:
        """Take in files that were dropped on the window."""
