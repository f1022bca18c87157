"""Every figure that a calibration would change, with its uncertainty, before it does."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from shiproute.gui.tables import TextTable
from shiproute.gui.widgets import Cautions, label
from shiproute.monitoring.calibration import Calibration
from shiproute.monitoring.figures.verdict import change_table

_WIDTH = 640
_MOST_ROWS = 13


def confirm_calibration(parent: QWidget, calibration: Calibration, outcome: str) -> bool:
    dialog = QDialog(parent)
    dialog.setWindowTitle(f"Calibrate {calibration.detail}")
    table, cautions = TextTable("Calibration"), Cautions(7)
    table.show_table(change_table(calibration.changes))
    table.fit_rows(min(len(calibration.changes), _MOST_ROWS))
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    buttons.addButton("Apply to ship", QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    layout = QVBoxLayout(dialog)
    for widget in (table, label(outcome, wrap=True), cautions, buttons):
        layout.addWidget(widget)
    table.setMinimumWidth(_WIDTH)
    cautions.resize(_WIDTH, 1)
    cautions.tell(calibration.warnings)
    accepted = bool(dialog.exec())
    dialog.deleteLater()
    return accepted
