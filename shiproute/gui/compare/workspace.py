"""The Compare workspace."""

from PySide6.QtWidgets import QSplitter

from shiproute.gui.shell import Shell


class CompareWorkspace(QSplitter):
    def __init__(self, shell: Shell) -> None:
        super().__init__()
