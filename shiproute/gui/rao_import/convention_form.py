"""A file's conventions, each with a control to correct it and a word on what it rests on."""

from typing import Any

from PySide6.QtCore import QEvent, QObject, QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QLabel, QLineEdit, QWidget

from shiproute.formats.rao.choices import CHOICES, Basis
from shiproute.formats.rao.conventions import RANGES, Conventions
from shiproute.formats.rao.rao_file import RaoFile
from shiproute.formats.rao.statements import statement
from shiproute.gui.fields import NumberField
from shiproute.gui.theme import Theme
from shiproute.gui.widgets import label, tooltip
from shiproute.ship.rao import Quantity

_ROWS = {
    "head_sea_deg": ("Head sea is", "The angle that the file gives to waves from straight ahead."),
    "side_at_90": ("90° is from", "The side that the waves come from at the file's 90°."),
    "heading_unit": ("Headings in", "The unit of the file's headings."),
    "frequency_axis": (
        "Frequency axis",
        "What the file's axis holds. It must be that of the waves, not of encounter.",
    ),
    "quantity": ("Response", "What responds, where the file does not say."),
    "rotation_unit": ("Rotations in", "The unit of roll, pitch and yaw in the file."),
    "load_unit": ("Loads in", "The unit of forces and moments in the file, per metre of wave amplitude."),
    "stress_unit": ("Stress in", "The unit of stress in the file, per metre of wave amplitude."),
    "phase_sense": ("Phase is a", "With a lead, a positive phase means a peak before the wave's crest."),
    "phase_unit": ("Phases in", "The unit of the file's phases."),
    "axes": ("x, y, z point", "The axes that give each motion and load its sign."),
    "speed_kn": ("Speed", "The speed that these RAOs were computed for."),
    "speed_unit": ("Speeds in", "The unit of the file's speeds."),
    "length_scale_m": ("Length scale", "ULEN of the WAMIT run, the first number in its .gdf file."),
    "neutral_axis_m": ("Neutral axis", "Its height above the model's z = 0, which is normally the keel."),
    "name": ("Name", "Files that give the same name are one response at several speeds."),
}
_ANGLES = ["degrees", "radians"]
_OPTIONS: dict[str, list[str]] = {
    "heading_unit": _ANGLES,
    "frequency_axis": ["frequency, rad/s", "frequency, Hz", "period, s"],
    "rotation_unit": ["rad/m", "°/m", "per wave slope"],
    "load_unit": ["N, N·m", "kN, kN·m", "MN, MN·m", "GN, GN·m", "t, t·m"],
    "phase_unit": _ANGLES,
    "axes": ["fwd, port, up", "fwd, stbd, down", "aft, stbd, up", "aft, port, down"],
    "speed_unit": ["knots", "m/s"],
}
_BASES = {
    Basis.DECLARED: "in the file",
    Basis.FORMAT: "by format",
    Basis.EVIDENT: "evident",
    Basis.ASSUMED: "assumed",
    Basis.USER: "set by you",
}


def _options(field: str) -> dict[str, Any]:
    if field == "head_sea_deg":
        return {"180°": 180, "0°": 0}
    values = [str(value) for value in (Quantity if field == "quantity" else CHOICES[field])]
    return dict(zip(_OPTIONS.get(field, values), values, strict=True))


class ConventionForm(QWidget):
    """Shows only the conventions that have an effect on the file."""

    corrected = Signal(str, object)

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        self.controls: dict[str, QWidget] = {}
        self.bases: dict[str, QLabel] = {}
        self._titles: dict[str, QLabel] = {}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(4)
        grid.setColumnStretch(1, 1)
        grid.setColumnMinimumWidth(2, self.fontMetrics().horizontalAdvance("set by you") + 10)
        for index, (field, (title, tip)) in enumerate(_ROWS.items()):
            self.controls[field] = control = self._control(field)
            control.setAccessibleName(title)
            control.setToolTip(tooltip(tip))
            control.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
            control.installEventFilter(self)
            self._titles[field], self.bases[field] = label(title, tip=tip), label()
            for column, widget in enumerate((self._titles[field], control, self.bases[field])):
                grid.addWidget(widget, index, column)

    def _control(self, field: str) -> QWidget:
        if field == "name":
            name = QLineEdit(maxLength=100)
            name.setProperty("role", "field")
            name.editingFinished.connect(lambda: self.corrected.emit(field, name.text()) if name.isModified() else None)
            return name
        if field in RANGES:
            number = NumberField(*RANGES[field], 0.5, "kn" if field == "speed_kn" else "m")
            number.setDecimals(3 if field == "length_scale_m" else 2)
            number.valueChanged.connect(lambda value: self.corrected.emit(field, value))
            return number
        choice = QComboBox()
        choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        for text, value in _options(field).items():
            choice.addItem(text, value)
        # Choosing the assumed value again confirms it.
        for signal in (choice.currentIndexChanged, choice.activated):
            signal.connect(lambda: self.corrected.emit(field, choice.currentData()))
        return choice

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Let the wheel scroll the form, rather than change a convention unnoticed."""
        if event.type() == QEvent.Type.Wheel:
            event.ignore()
            return True
        return False

    def show_file(self, file: RaoFile, taken: Conventions) -> None:
        fields = file.fields(taken)
        for field, control in self.controls.items():
            for widget in (self._titles[field], control, self.bases[field]):
                widget.setVisible(field in fields)
            value = getattr(taken, field)
            with QSignalBlocker(control):
                if isinstance(control, QComboBox):
                    control.setCurrentIndex(list(_options(field).values()).index(value))
                elif isinstance(control, NumberField):
                    control.setValue(value)
                elif isinstance(control, QLineEdit):
                    control.setText(value)
                    control.setPlaceholderText("as in the list")
            if field != "name":
                self._show_basis(field, taken, file.basis(field, taken))

    def _show_basis(self, field: str, taken: Conventions, basis: Basis) -> None:
        theme, tag = self._theme, self.bases[field]
        ink = {Basis.ASSUMED: theme.warning, Basis.USER: theme.accent}.get(basis, theme.muted)
        fill = theme.warning_fill if basis is Basis.ASSUMED else "transparent"
        tag.setText(_BASES[basis])
        tag.setToolTip(tooltip(statement(field, taken, basis)))
        tag.setStyleSheet(f"QLabel {{ color: {ink}; background: {fill}; border-radius: 4px; padding: 0 3px; }}")
