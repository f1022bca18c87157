"""The three tabs of long-term loads."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from shiproute.formats.kinds import FileKind
from shiproute.gui.lifetime.long_term.model import LoadsModel
from shiproute.gui.lifetime.long_term.pages import ExtremesPage, RangesPage
from shiproute.gui.lifetime.long_term.statistics_page import StatisticsPage
from shiproute.gui.shell import Shell


class LongTermViews(QObject):
    """The workspace places the three pages. Each follows the project by itself, while it is in sight."""

    def __init__(self, parent: QWidget, shell: Shell) -> None:
        super().__init__(parent)
        self.model = model = LoadsModel(self, shell)
        self.extremes, self.ranges = ExtremesPage(model, shell), RangesPage(model, shell)
        self.statistics = StatisticsPage(model, shell)

    def take_files(self, kinds: Mapping[Path, FileKind]) -> None:
        """Import scatter diagrams that were dropped on the window. `statistics` is the tab that shows them."""
        if paths := [path for path, kind in kinds.items() if kind is FileKind.SCATTER]:
            self.statistics.take_files(paths)
