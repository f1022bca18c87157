"""What the views of the Measurements workspace share."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QGridLayout, QVBoxLayout, QWidget

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint
from shiproute.gui.fields import Choice
from shiproute.gui.figure_view import FigureView
from shiproute.gui.measurements.case import Case, Selection
from shiproute.gui.shell import Shell
from shiproute.gui.widgets import Cautions, Panel, headline, label, row, sentence

CANCELLED = "Cancelled. Change anything, or come back to this view, to try again."

Work = Callable[[Checkpoint], Any]


def grid(*lines: Sequence[QWidget]) -> QGridLayout:
    """Return the widgets in rows and columns of equal size."""
    layout = QGridLayout()
    for line, widgets in enumerate(lines):
        layout.setRowStretch(line, 1)
        for place, widget in enumerate(widgets):
            layout.addWidget(widget, line, place)
            layout.setColumnStretch(place, 1)
    return layout


class View(Panel):
    """Controls, an answer, a body and warnings. It works only while in sight, and only if `inputs` have changed.

    `record_wanted` asks for the record's plot to be shown about a time.
    """

    title = ""
    tip = ""
    record_wanted = Signal(float)

    def __init__(self, shell: Shell, selection: Selection) -> None:
        super().__init__()
        self.shell, self.selection, self._worker = shell, selection, shell.activity.new_worker()
        self._seen: object = None
        self.answer, self.advice, self.cautions = headline(), label(role="muted", wrap=True), Cautions(3)
        self.advice.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.controls, self.body = row(), QWidget()
        self.rows = QVBoxLayout(self.body)
        self.rows.setContentsMargins(0, 0, 0, 0)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 6, 0, 0)
        layout.addLayout(self.controls)
        for widget, stretch in ((self.answer, 0), (self.body, 1), (self.advice, 1), (self.cautions, 0)):
            layout.addWidget(widget, stretch)
        self.build()
        self.say("Working…")
        self._worker.cancelled_by_user.connect(self._cancelled)
        selection.changed.connect(self.refresh)

    def build(self) -> None:
        """Fill `controls` and `rows`."""

    def inputs(self) -> object:
        return self.selection.case

    def work(self, case: Case) -> Work:
        """Return what is to run on a worker, where it must touch no widget."""
        raise NotImplementedError

    def show_result(self, case: Case, result: Any) -> None:
        raise NotImplementedError

    def new_figure(self) -> FigureView:
        return FigureView(self.shell.appearance)

    def refresh(self) -> None:
        if not self.isVisible() or (inputs := self.inputs()) == self._seen:
            return
        self._seen, case = inputs, self.selection.case
        self.answer.setEnabled(False)  # Greyed, while it is that of a moment ago.

        def done(result: Any) -> None:
            self.advice.hide()
            self.body.show()
            self.show_result(case, result)

        try:
            self._worker.start(f"Working out: {self.title}", self.work(case), done, self._refused)
        except InputError as error:
            self._worker.cancel()
            self._refused(error)

    def show_answer(self, text: str, warnings: Sequence[str] = ()) -> None:
        self.answer.setText(text)
        self.answer.setEnabled(True)
        self.answer.setVisible(bool(text))
        self.cautions.tell(warnings)

    def say(self, text: str) -> None:
        """Show words in place of a result."""
        self.show_answer("")
        self.body.hide()
        self.advice.setText(text)
        self.advice.show()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _refused(self, error: InputError) -> None:
        self.say(sentence(error))

    def _cancelled(self) -> None:
        self._seen = None
        self.say(CANCELLED)


class ChannelView(View):
    """A view of any one channel, which needs no log."""

    def __init__(self, shell: Shell, selection: Selection) -> None:
        self.channel_choice = Choice("The channel to look at. The one that is compared is chosen on the right.")
        self.channel_choice.setAccessibleName("Channel")
        self.channel_choice.setMaximumWidth(220)
        self.channel_choice.textActivated.connect(selection.choose_channel)
        super().__init__(shell, selection)
        self.controls.insertWidget(0, label("Channel ", "muted"))
        self.controls.insertWidget(1, self.channel_choice, 1)

    def inputs(self) -> object:
        case = self.selection.case
        return case.campaign.analysis, case.campaign.channels and case.channel(self.selection.channel).name, case.curve

    def refresh(self) -> None:
        if self.isVisible():
            case = self.selection.case
            names = [each.name for each in case.campaign.channels]
            index = names.index(case.channel(self.selection.channel).name) if names else -1
            self.channel_choice.show_choices(names, index)
            for place in range(self.controls.count()):
                if (item := self.controls.itemAt(place)) and (widget := item.widget()):
                    widget.setVisible(bool(names))
        super().refresh()
