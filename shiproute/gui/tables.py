"""Tables of figures that can be copied and exported."""

import re
from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QHeaderView, QTableWidget, QTableWidgetItem

from shiproute.base.figure import TextRows
from shiproute.formats.table import write_table
from shiproute.gui import dialogs
from shiproute.gui.widgets import action

_GAP_PX = 6


def with_minus_signs(figures: str) -> str:
    """Return a cell of figures with true minus signs, as the axes have them."""
    return re.sub(r"(?<![^\s(])-(?=\d)", "−", figures)


def clipboard_table(rows: Sequence[Sequence[str]]) -> str:
    """Return rows for a spreadsheet, in which text that looks like a formula stays text."""

    def cell(text: str) -> str:
        text = re.sub(r"^−(?=[\d.]+$)", "-", " ".join(text.split()))
        formula = text.startswith(("=", "+", "-", "@")) and not text[1:].replace(".", "", 1).isdigit()
        text = f"'{text}" if formula else text
        return '"' + text.replace('"', '""') + '"' if '"' in text else text

    return "".join("\t".join(map(cell, row)) + "\n" for row in rows)


class TextTable(QTableWidget):
    """The first `text_columns` are aligned left. Spare room goes to the first column, or if `even`, to all."""

    def __init__(self, name: str, text_columns: int = 1, editable: Sequence[int] = (), even: bool = False) -> None:
        super().__init__()
        self._even = even
        self._name, self._text_columns, self._editable = name, text_columns, editable
        self._rows: list[Sequence[str]] = []
        self._edited = False
        self.itemChanged.connect(lambda: setattr(self, "_edited", True))
        self.setAccessibleName(name)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        self.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setMinimumSectionSize(self.fontMetrics().horizontalAdvance("88888888"))
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        copy = action(self, "Copy table", self._copy, QKeySequence.StandardKey.Copy)
        copy.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.addActions([copy, action(self, "Export table…", self._export)])

    def show_rows(self, header: Sequence[str], rows: Sequence[Sequence[str]], current: int | None = None) -> None:
        """Show the rows, without a signal that an edit or a choice has been made."""
        if self._rows == [header, *rows] and current in (None, self.currentRow()) and not self._edited:
            return
        self._rows, self._edited = [header, *rows], False
        with QSignalBlocker(self):
            self.setColumnCount(len(header))
            self.setRowCount(len(rows))
            for column, title in enumerate(header):
                self.setHorizontalHeaderItem(column, self._item(title, column))
                for row, cells in enumerate(rows):
                    plain = column < self._text_columns or column in self._editable
                    text = cells[column] if plain else with_minus_signs(cells[column])
                    if (item := self.item(row, column)) is None:
                        self.setItem(row, column, self._item(text, column))
                    else:
                        item.setText(text)
            if current is not None and (current != self.currentRow() or len(self.selectedIndexes()) < len(header)):
                self.setCurrentCell(current, 0)
        self.resizeColumnsToContents()
        for column in range(self._text_columns, len(header)):  # Or figures would touch those to their left.
            self.setColumnWidth(column, self.columnWidth(column) + _GAP_PX)
        for column in range(len(header) if self._even else 1):
            self.horizontalHeader().setSectionResizeMode(column, QHeaderView.ResizeMode.Stretch)

    def show_table(self, table: TextRows, current: int | None = None) -> None:
        self._text_columns = table.text_columns
        self.show_rows(table.header, table.rows, current)

    def fit_rows(self, count: int) -> None:
        """Be just tall enough for so many rows."""
        self.setFixedHeight((count + 1) * self.verticalHeader().defaultSectionSize() + 4)

    def _item(self, text: str, column: int) -> QTableWidgetItem:
        item = QTableWidgetItem(text)
        side = Qt.AlignmentFlag.AlignLeft if column < self._text_columns else Qt.AlignmentFlag.AlignRight
        item.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)
        if column not in self._editable:
            item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsEditable)
        return item

    def _copy(self) -> None:
        QApplication.clipboard().setText(clipboard_table(self._rows))

    def _export(self) -> None:
        if self._rows:
            header, *rows = self._rows
            dialogs.save_file(
                self, self._name.lower(), dialogs.TABLE_KINDS, lambda path: write_table(path, header, rows)
            )
