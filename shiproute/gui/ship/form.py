"""A form whose fields show a part of the project and change it."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol

from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from shiproute.base.errors import InputError
from shiproute.formats.numbers import parse_number
from shiproute.gui.fields import Choice
from shiproute.gui.widgets import label, row, tooltip

_LABEL_WIDTH_TEXT = "Section modulus, m³ "


def number_text(value: float | None) -> str:
    """Return a number of the user's own, with as many digits as anyone types."""
    return "" if value is None else f"{value:.6g}"


def parse_ratio(text: str) -> float:
    """Return a number, or the quotient of two, as a section modulus is often known."""
    above, slash, below = text.partition("/")
    divisor = parse_number(below) if slash else 1.0
    if divisor == 0:
        raise InputError(f'"{text}" divides by zero.')
    return parse_number(above) / divisor


def text_field(tip: str = "", placeholder: str = "") -> QLineEdit:
    field = QLineEdit()
    field.setProperty("role", "field")
    field.setToolTip(tooltip(tip))
    field.setPlaceholderText(placeholder)
    return field


class Changer(Protocol):
    def attempt(self, change: Callable[[], object], field: str = "") -> bool:
        """Make a change, or say why it cannot be made."""


class Form(QWidget):
    """Each field has a function that reads its value and one that stores it. `fields` finds them by label."""

    def __init__(self, changer: Changer) -> None:
        super().__init__()
        self._changer = changer
        self.fields: dict[str, Any] = {}
        self.rows = QFormLayout(self)
        self.rows.setContentsMargins(0, 0, 0, 0)
        self.rows.setVerticalSpacing(4)
        self.rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._refreshers: list[Callable[[], object]] = []

    def refresh(self) -> None:
        for refresher in self._refreshers:
            refresher()

    def text(
        self, name: str, tip: str, read: Callable[[], str], store: Callable[[str], object], *beside: QWidget
    ) -> QLineEdit:
        field = text_field(tip)

        def mark(refused: bool) -> None:
            if bool(field.property("refused")) != refused:
                field.setProperty("refused", refused)
                field.style().polish(field)

        def show() -> None:
            field.setText(read())
            field.setCursorPosition(0)
            mark(False)

        def take() -> None:
            if field.isModified():
                field.setModified(False)
                # Refused text stays, marked, so that it can be put right.
                mark(not self._changer.attempt(lambda: store(field.text().strip()), name))

        field.editingFinished.connect(take)
        self._add(name, tip, field, show, beside)
        return field

    def number(
        self,
        name: str,
        tip: str,
        read: Callable[[], float | None],
        store: Callable[[Any], object],
        *beside: QWidget,
        if_empty: str = "",
    ) -> None:
        """Add a number. With `if_empty`, which says what that means, it may be left empty and stores None."""

        def store_text(text: str) -> None:
            store(None if if_empty and not text else parse_ratio(text))

        self.text(name, tip, lambda: number_text(read()), store_text, *beside).setPlaceholderText(if_empty)

    def choice(
        self,
        name: str,
        tip: str,
        read: Callable[[], tuple[Sequence[str], int]],
        store: Callable[[int], object],
    ) -> None:
        """Add a choice. `read` gives the entries and the index of the current one."""
        field = Choice(tip)

        def show() -> None:
            field.show_choices(*read())

        def take(index: int) -> None:
            self._changer.attempt(lambda: store(index))
            show()

        field.activated.connect(take)
        self._add(name, tip, field, show, ())

    def _add(self, name: str, tip: str, field: QWidget, show: Callable[[], object], beside: Sequence[QWidget]) -> None:
        title = label(name, "muted", tip)
        title.setMinimumWidth(title.fontMetrics().horizontalAdvance(_LABEL_WIDTH_TEXT))
        field.setAccessibleName(name)
        self.fields[name] = field
        if name:
            self.rows.addRow(title, row(field, *beside))
        else:
            self.rows.addRow(field)
        self._refreshers.append(show)
