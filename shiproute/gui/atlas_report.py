"""The report of a climate fit, with the offer to use its atlas."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFrame, QScrollArea, QVBoxLayout, QWidget

from shiproute.gui.tables import TextTable
from shiproute.gui.widgets import label, tooltip
from shiproute.waves.atlas_report import FitReport

_TIPS = {
    "hs_median": "Significant wave height: half of the time the waves are higher",
    "yearly_harmonic": "How far the seasons move ln Hs either way: 0.3 is about 30 %",
    "half_yearly_harmonic": "The part of the seasons that comes twice a year, as with monsoons",
    "trend": "The change of Hs over the data's years. It is not carried on beyond them",
    "ln_hs_std": "How far the weather moves ln Hs about the season's mean",
    "tz_mean": "The mean time between the surface's upward zero crossings",
    "direction_from": "The compass direction that the waves mostly come from",
    "direction_resultant": "From 0, waves from anywhere, to 1, always from one direction",
    "storm_size": "The distance at which the correlation of wave heights has fallen to 0.61",
    "storm_life": "The time in which that correlation falls to 0.61 for one who moves with the storm",
    "drift_east": "How fast the weather moves east; negative is west",
    "drift_north": "How fast the weather moves north; negative is south",
}


class ReportDialog(QDialog):
    """It is accepted when the user chooses the atlas."""

    def __init__(self, parent: QWidget, name: str, report: FitReport, in_use: bool) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Atlas: {name}")
        self.summary = label(report.summary(), wrap=True)
        self.table = TextTable("Fitted parameters")
        self.table.show_table(report.table())
        self.table.fit_rows(len(report.parameters))
        for index, parameter in enumerate(report.parameters):
            if item := self.table.item(index, 0):
                item.setToolTip(tooltip(_TIPS.get(parameter.name, "")))
        self.warnings = [label(text, "warning", wrap=True) for text in report.warnings]
        self.notes = label("\n".join(filter(None, (*report.kept(), report.check()))), "muted", wrap=True)
        page = QWidget()
        content = QVBoxLayout(page)
        content.setContentsMargins(0, 0, 0, 0)
        content.setSpacing(8)
        for widget in (self.summary, *self.warnings, self.table, self.notes):
            content.addWidget(widget)
        for text in (self.summary, *self.warnings, self.notes):
            text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        content.addStretch()
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setWidget(page)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.use_button = buttons.addButton("&Use this atlas", QDialogButtonBox.ButtonRole.AcceptRole)
        self.use_button.setVisible(not in_use)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(scroll)
        layout.addWidget(buttons)
        self.resize(740, min(content.heightForWidth(700) + 70, 680))
