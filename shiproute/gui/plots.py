"""Copying a plot or a map as a picture, and saving it as one."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QApplication, QWidget

from shiproute.base.files import write_atomically
from shiproute.gui import dialogs
from shiproute.gui.widgets import action


def save_png(picture: QPixmap, path: Path) -> None:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    picture.save(buffer, "PNG")
    write_atomically(path, bytes(buffer.data().data()))


def offer_as_image(widget: QWidget, name: str) -> None:
    """Give a widget the actions that copy it and save it as a picture."""

    def save() -> None:
        dialogs.save_file(widget, name, {"PNG image": ".png"}, lambda path: save_png(widget.grab(), path))

    widget.addAction(action(widget, "Copy image", lambda: QApplication.clipboard().setPixmap(widget.grab())))
    widget.addAction(action(widget, "Save image…", save))
