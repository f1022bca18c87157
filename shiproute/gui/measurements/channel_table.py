"""A record's channels: which to read, and each one's unit and stress concentration factor."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from shiproute.formats.numbers import parse_number
from shiproute.gui.fields import Choice
from shiproute.gui.ship.form import Changer, number_text
from shiproute.gui.widgets import tooltip
from shiproute.monitoring.record_choices import Channel, ChannelChoice, RecordChoices, Unit

NAME, UNIT, SCF = range(3)
_UNITS = {Unit.MPA: "Stress", Unit.MICROSTRAIN: "Strain", Unit.OTHER: "Something else"}
_HEADER = {
    "Channel": "Tick the channels to read.",
    "It is": "Stress is in MPa and strain in microstrain, unless the file states another unit.",
    "SCF": "Stress concentration factor, from the gauge to the hot spot.",
}


class ChannelTable(QTableWidget):
    changed = Signal(object)

    def __init__(self, changer: Changer) -> None:
        super().__init__(0, len(_HEADER))
        self._changer, self._choices = changer, RecordChoices()
        self._channels: Sequence[Channel] = ()
        self.setAccessibleName("Channels")
        for index, (title, tip) in enumerate(_HEADER.items()):
            self.setHorizontalHeaderItem(index, item := QTableWidgetItem(title))
            item.setToolTip(tooltip(tip))
            item.setTextAlignment(Qt.AlignmentFlag.AlignLeft)
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.verticalHeader().hide()
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setSectionResizeMode(NAME, QHeaderView.ResizeMode.Stretch)
        self.setColumnWidth(UNIT, self.fontMetrics().horizontalAdvance("Strain, microstrain") + 40)
        self.setColumnWidth(SCF, self.fontMetrics().horizontalAdvance("88888888"))
        self.itemClicked.connect(self._open)
        self.itemChanged.connect(lambda item: self._take(item.row(), item.column()))

    def show_channels(self, channels: Sequence[Channel], choices: RecordChoices) -> None:
        self._channels, self._choices = channels, choices
        with QSignalBlocker(self):
            self.setRowCount(len(channels))
            for row, channel in enumerate(channels):
                if self.item(row, NAME) is None:
                    self._add_row(row)
                name, scf, unit = self._cell(row, NAME), self._cell(row, SCF), self.unit_choice(row)
                name.setText(channel.name)
                ticked = not choices.columns or channel.name in choices.columns
                name.setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
                scf.setText(number_text(channel.scf) if channel.is_stress else "")
                stated = {channel.unit: channel.unit_text} if channel.unit_text else {}
                units = {Unit.MPA: "MPa", Unit.MICROSTRAIN: "microstrain"} | stated
                entries = [f"{word}, {units[each]}" if each in units else word for each, word in _UNITS.items()]
                unit.show_choices(entries, list(_UNITS).index(channel.unit))
            if self.currentRow() < 0:
                self.setCurrentCell(next((row for row, each in enumerate(channels) if each.is_stress), 0), NAME)

    def unit_choice(self, row: int) -> Choice:
        choice = self.cellWidget(row, UNIT)
        assert isinstance(choice, Choice)
        return choice

    def _cell(self, row: int, column: int) -> QTableWidgetItem:
        item = self.item(row, column)
        assert item is not None
        return item

    def _add_row(self, row: int) -> None:
        self.setItem(row, NAME, name := QTableWidgetItem())
        name.setFlags(name.flags() & ~Qt.ItemFlag.ItemIsEditable)
        self.setItem(row, SCF, QTableWidgetItem())
        self.setCellWidget(row, UNIT, unit := Choice(_HEADER["It is"]))
        unit.activated.connect(lambda index: self._tell(row, unit=list(_UNITS)[index]))

    def _open(self, item: QTableWidgetItem) -> None:
        if item.column() == SCF:
            self.editItem(item)

    def _take(self, row: int, column: int) -> None:
        if column == NAME:
            self._tick()
        else:
            self._changer.attempt(partial(self._take_scf, row))

    def _take_scf(self, row: int) -> None:
        text = self._cell(row, SCF).text().strip()
        self._tell(row, scf=parse_number(text) if text else None)

    def _tick(self) -> None:
        ticked = [self._cell(row, NAME).checkState() == Qt.CheckState.Checked for row in range(self.rowCount())]
        if not any(ticked):  # The last one stays.
            self.show_channels(self._channels, self._choices)
            return
        names = tuple(channel.name for channel, wanted in zip(self._channels, ticked, strict=True) if wanted)
        self._emit(replace(self._choices, columns=() if all(ticked) else names))

    def _tell(self, row: int, **told: Any) -> None:
        name, by_name = self._channels[row].name, {each.name: each for each in self._choices.channels}
        by_name[name] = replace(by_name.get(name, ChannelChoice(name)), **told)
        self._emit(replace(self._choices, channels=tuple(by_name.values())))

    def _emit(self, choices: RecordChoices) -> None:
        self._choices = choices
        self.changed.emit(choices)
