"""Which atlas the project uses, with the buttons to fit or choose another."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from shiproute.gui.atlas_files import AtlasFiles
from shiproute.gui.shell import Shell
from shiproute.gui.widgets import button, label, row, tooltip
from shiproute.waves.atlas_own import FittedAtlas


class AtlasPanel(QWidget):
    def __init__(self, shell: Shell) -> None:
        super().__init__()
        self._files = files = AtlasFiles.of(shell)
        heading = label("Wave climate", "heading", "The atlas gives the usual waves of every place and season")
        self.name, self.about = label(wrap=True), label(role="muted", wrap=True)
        self.problem = label(role="error", wrap=True)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        for widget in (heading, self.name, self.about, self.problem):
            layout.addWidget(widget)
        layout.addLayout(row(*map(button, files.menu_actions), None))
        files.changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        files = self._files
        self.name.setText(files.path.stem if files.path else "The bundled world atlas")
        self.name.setToolTip(tooltip(str(files.path or "")))
        if files.fitting:
            about = "Fitting an atlas. The status bar shows how far it is."
        elif isinstance(files.atlas, FittedAtlas):
            about = f"{files.atlas.report.period()}. Outside its area the bundled atlas serves."
        else:
            about = "" if files.path else "Fit your own to a hindcast of your trade's seas."
        for widget, text in ((self.about, about), (self.problem, files.problem)):
            widget.setText(text)
            widget.setVisible(bool(text))
