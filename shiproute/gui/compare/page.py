"""What the views of the Compare workspace share."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from shiproute.base.errors import InputError
from shiproute.gui.shell import Shell
from shiproute.gui.widgets import Cautions, Panel, headline

NO_ROUTE = "This voyage has no route yet. Draw one in the Plan workspace, or drop a route file on the window."


class Page(Panel):
    """An answer, a body and warnings. It works only while it is in sight, and only if `inputs` have changed."""

    title = ""

    def __init__(self, shell: Shell) -> None:
        super().__init__()
        self._shell, self._editor, self._worker = shell, shell.editor, shell.activity.new_worker()
        self._seen: object = None
        self.answer, self.cautions, self.body = headline(), Cautions(), QWidget()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(12, 8, 12, 8)
        layout.addWidget(self.answer)
        layout.addWidget(self.body, 1)
        layout.addStretch()
        layout.addWidget(self.cautions)
        self._worker.cancelled_by_user.connect(self._cancelled)
        for signal in (self._editor.changed, self._editor.detail_chosen):
            signal.connect(self.refresh)

    def inputs(self) -> object:
        return self.basis(), self._editor.project.voyage, self._editor.detail.name

    def basis(self) -> object:
        """Return what every voyage's result rests on. Waves that are only equal may name a newer download."""
        project = self._editor.project
        return project.ship, project.seed, project.waves, id(project.waves)

    def work(self) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        if not self.isVisible() or (inputs := self.inputs()) == self._seen:
            return
        self._seen = inputs
        self._worker.cancel()
        if len(self._editor.route.waypoints) < 2:
            self.say(NO_ROUTE)
            return
        self.answer.setEnabled(False)  # Greyed, while it is that of a moment ago.
        self.answer.setText(self.answer.text() or "Working…")
        self.work()

    def show_answer(self, text: str, warnings: tuple[str, ...] = ()) -> None:
        self.answer.setText(text)
        self.answer.setEnabled(True)
        self.body.show()
        self.cautions.tell(warnings)

    def say(self, text: str) -> None:
        """Show words in place of a result."""
        self.show_answer(text)
        self.body.hide()

    def refused(self, error: InputError) -> None:
        self.say(f"No result: {error}")

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _cancelled(self) -> None:
        self._seen = None
        self.say("Cancelled. Change anything, or come back to this view, to try again.")
