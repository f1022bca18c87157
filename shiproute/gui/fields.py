"""Fields for times and numbers that read what is typed as the file readers would."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import Any

from PySide6.QtCore import QDate, QLocale, Qt, Signal
from PySide6.QtGui import QKeyEvent, QWheelEvent
from PySide6.QtWidgets import (
    QCalendarWidget,
    QComboBox,
    QDoubleSpinBox,
    QLineEdit,
    QMenu,
    QSizePolicy,
    QToolButton,
    QWidgetAction,
)

from shiproute.base.errors import InputError
from shiproute.formats.times import parse_time
from shiproute.geo.route import FIRST_YEAR, LAST_YEAR, checked_utc
from shiproute.gui.editor import Editor
from shiproute.gui.widgets import tooltip

_KEY_DAYS = {Qt.Key.Key_Up: 1, Qt.Key.Key_Down: -1, Qt.Key.Key_PageUp: 30, Qt.Key.Key_PageDown: -30}
_TIME_TIP = "Such as 2027-01-15 12:00 or 15 Jan 2027. The up and down keys move it a day, Page Up and Down 30."


class TimeField(QLineEdit):
    """A UTC time, typed or picked. Qt's own date field turns a date that is typed whole into another one."""

    chosen = Signal(datetime)
    refused = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "field")
        self.setToolTip(tooltip(_TIME_TIP))
        self._time: datetime | None = None
        self.editingFinished.connect(self._read)
        self.calendar = QCalendarWidget()
        self.calendar.setDateRange(QDate(FIRST_YEAR, 1, 1), QDate(LAST_YEAR, 12, 31))
        self.calendar.setVerticalHeaderFormat(QCalendarWidget.VerticalHeaderFormat.NoVerticalHeader)
        for day in (Qt.DayOfWeek.Saturday, Qt.DayOfWeek.Sunday):
            self.calendar.setWeekdayTextFormat(day, self.calendar.weekdayTextFormat(Qt.DayOfWeek.Monday))
        for signal in (self.calendar.clicked, self.calendar.activated):
            signal.connect(self._pick)
        self.calendar.setMinimumSize(18 * self.fontMetrics().height(), 14 * self.fontMetrics().height())
        self._menu = QMenu(self)
        holder = QWidgetAction(self._menu)
        holder.setDefaultWidget(self.calendar)
        self._menu.addAction(holder)
        self.calendar_button = QToolButton()
        self.calendar_button.setText("Calendar")
        self.calendar_button.clicked.connect(self._open_calendar)

    def show_time(self, time: datetime) -> None:
        self._time = time
        self.setText(f"{time:%Y-%m-%d %H:%M}")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in _KEY_DAYS:
            super().keyPressEvent(event)
            return
        self._read()
        if self._time:
            self._choose(self._time + timedelta(days=_KEY_DAYS[Qt.Key(event.key())]))

    def _read(self) -> None:
        if self.isModified():
            try:
                self._choose(parse_time(self.text()))
            except InputError as error:
                self.refused.emit(str(error))

    def _choose(self, time: datetime) -> None:
        try:
            self.show_time(checked_utc(time))
        except InputError as error:
            self.refused.emit(str(error))
        else:
            self.refused.emit("")
            self.chosen.emit(self._time)

    def _open_calendar(self) -> None:
        if self._time:
            self.calendar.setSelectedDate(QDate(self._time.year, self._time.month, self._time.day))
        self._menu.popup(self.mapToGlobal(self.rect().bottomLeft()))
        self.calendar.setFocus()

    def _pick(self, date: QDate) -> None:
        self._menu.close()
        if self._time:
            self._choose(self._time.replace(year=date.year(), month=date.month(), day=date.day()))


class Choice(QComboBox):
    """A choice whose width does not follow its longest entry, which may be a name from a file."""

    def __init__(self, tip: str = "", choices: Sequence[str] = ()) -> None:
        super().__init__()
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(6)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setToolTip(tooltip(tip))
        self.show_choices(choices, 0)

    def show_choices(self, choices: Sequence[str], index: int) -> None:
        if list(choices) != [self.itemText(row) for row in range(self.count())]:
            self.clear()
            self.addItems(choices)
            self.view().setMinimumWidth(min(600, self.view().sizeHintForColumn(0) + 30))
        self.setCurrentIndex(index)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Open the list at a key, since each choice passed on the way would otherwise be an edit."""
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_Space) or event.text().isalnum():
            self.showPopup()
        else:
            event.ignore()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # Scrolling past a form must not change the ship.


class DetailChoice(Choice):
    """Chooses the detail that every workspace shows."""

    def __init__(self, editor: Editor, least_letters: int = 6) -> None:
        super().__init__("The structural detail (hot spot) that the figures are for.")
        self._editor = editor
        self.setAccessibleName("Detail")
        self.setMinimumContentsLength(least_letters)
        self.textActivated.connect(editor.choose_detail)
        for signal in (editor.changed, editor.detail_chosen):
            signal.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        names = [detail.name for detail in self._editor.project.ship.details]
        self.show_choices(names, names.index(self._editor.detail.name))


class NumberField(QDoubleSpinBox):
    """A spin box that takes a decimal point or a decimal comma, and tells of a value once it is typed out."""

    def __init__(self, low: float, high: float, step: float, unit: str) -> None:
        super().__init__(minimum=low, maximum=high, decimals=1, singleStep=step, suffix=f" {unit}")
        self.setLocale(QLocale.c())
        self.setKeyboardTracking(False)
        self.editingFinished.connect(lambda: self.lineEdit().setModified(False))

    def validate(self, text: str, position: int) -> Any:
        return super().validate(text.replace(",", "."), position)
