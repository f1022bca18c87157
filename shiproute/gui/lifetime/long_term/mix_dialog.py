"""Asks how a ship's time is shared among areas."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QScrollArea, QVBoxLayout, QWidget

from shiproute.base.errors import InputError
from shiproute.formats.numbers import parse_number
from shiproute.formats.text import clean_name
from shiproute.gui.dialogs import ok_and_cancel
from shiproute.gui.ship.form import number_text, text_field
from shiproute.gui.widgets import label
from shiproute.voyage.long_term.settings import AreaMix, LongTermSettings

_ADVICE = "Give the time at sea in each area, in per cent or in days. Only the proportions count."


class MixDialog(QDialog):
    """`mix` is what the fields say, or None while they are refused."""

    def __init__(self, parent: QWidget, settings: LongTermSettings, mix: AreaMix | None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Mix of areas")
        self.mix = mix
        self.name, self.shares = text_field(), {name: text_field(placeholder="0") for name in settings.diagram_names}
        self.name.setText(mix.name if mix else "Mix of areas")
        fields, scroller = QWidget(), QScrollArea(widgetResizable=True)
        form = QFormLayout(fields)
        form.setContentsMargins(0, 0, 0, 0)
        for title, field in (("Name", self.name), *self.shares.items()):
            form.addRow(label(title[:50], "muted"), field)
            field.setAccessibleName(title)
        for name, share in mix.shares if mix else ():
            self.shares[name].setText(number_text(share))
        scroller.setFrameShape(QScrollArea.Shape.NoFrame)
        scroller.setWidget(fields)
        self.status = label(role="muted", wrap=True)
        buttons = ok_and_cancel(self)
        self.ok = buttons.button(QDialogButtonBox.StandardButton.Ok)
        layout = QVBoxLayout(self)
        for widget in (label(_ADVICE, wrap=True), scroller, self.status, buttons):
            layout.addWidget(widget)
        for field in (self.name, *self.shares.values()):
            field.textChanged.connect(self._read)
        self.resize(440, min(150 + 34 * len(self.shares), 560))
        self._read()

    def _read(self) -> None:
        try:
            typed = {name: field.text().strip().removesuffix("%") for name, field in self.shares.items()}
            shares = [(name, share) for name, text in typed.items() if text and (share := parse_number(text))]
            self.mix = AreaMix(clean_name(self.name.text())[:80], tuple(shares)) if shares else None
        except InputError as error:
            self.mix = None
            self.status.setText(f"Not possible: {error}")
        else:
            total = sum(share for _, share in shares)
            parts = ", ".join(f"{100 * share / total:.0f} % {name[:30]}" for name, share in shares[:6])
            self.status.setText(parts or "No area has any time yet.")
        self.ok.setEnabled(self.mix is not None)
