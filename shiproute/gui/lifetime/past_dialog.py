"""Choosing the voyages that the ship has already sailed."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from shiproute.gui.dialogs import ok_and_cancel
from shiproute.gui.widgets import label
from shiproute.project.document import Project

_QUESTION = (
    "Which voyages has the ship sailed? Each is counted once, as Plan assesses it: at its own date, and in the "
    "hindcast if one is loaded."
)


def ask_for_past_voyages(parent: QWidget, project: Project) -> tuple[str, ...] | None:
    """Return the names that are ticked, or None if the dialog is cancelled."""
    dialog, listing = QDialog(parent), QListWidget()
    dialog.setWindowTitle("Past voyages")
    listing.setAccessibleName("Past voyages")
    items = {}
    for route in (voyage.route for voyage in project.voyages if len(voyage.route.waypoints) > 1):
        items[route.name] = item = QListWidgetItem(f"{route.name}, {route.departure:%Y-%m-%d}", listing)
        item.setCheckState(
            Qt.CheckState.Checked if route.name in project.study.past_voyages else Qt.CheckState.Unchecked
        )
    buttons = ok_and_cancel(dialog)
    layout = QVBoxLayout(dialog)
    for widget in (label(_QUESTION, wrap=True), listing, buttons):
        layout.addWidget(widget)
    dialog.resize(480, 340)
    accepted = dialog.exec()
    ticked = tuple(name for name, item in items.items() if item.checkState() is Qt.CheckState.Checked)
    dialog.deleteLater()
    return ticked if accepted else None
