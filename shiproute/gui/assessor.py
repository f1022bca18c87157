"""Keeps the results in step with the project: estimates at once, and the simulation when the hand rests."""

from dataclasses import dataclass

from PySide6.QtCore import QObject, QTimer, Signal

from shiproute.base.errors import InputError
from shiproute.gui.editor import Editor
from shiproute.gui.workers import Activity
from shiproute.project.document import Project, Voyage
from shiproute.voyage.results import DetailResult, VoyageResult

# A worker slows the painting while it runs, so in a drag it sits out a few frames between estimates.
_DRAG_REST_MS = 45


@dataclass(frozen=True, eq=False)
class _Outcome:
    """What came of assessing a voyage with a project's ship, waves and seed: a result, or the reason for none."""

    project: Project
    voyage: Voyage
    result: VoyageResult | None = None
    refusal: str = ""

    def answers(self, project: Project, voyage: Voyage) -> bool:
        own = self.project
        same_waves = own.waves is project.waves  # An equal one may name a newer download of the same file.
        return self.voyage is voyage and own.ship is project.ship and own.seed == project.seed and same_waves


class Assessor(QObject):
    """`result` is the selected voyage's. Until `up_to_date`, it is that of the voyage a moment ago."""

    changed = Signal()
    cursor_moved = Signal()

    def __init__(self, editor: Editor, activity: Activity) -> None:
        super().__init__(editor)
        self._editor = editor
        self._estimator, self._simulator = activity.new_worker(cancellable=False), activity.new_worker()
        self._outcomes: dict[int, _Outcome] = {}
        self._shown: _Outcome | None = None
        self._announced: _Outcome | None = None
        self._simulating: _Outcome | None = None
        self._selected = editor.project.selected
        self.cursor_step: int | None = None
        self._rest = QTimer(self, singleShot=True, interval=_DRAG_REST_MS)
        self._rest.timeout.connect(self._advance)
        editor.changed.connect(self._follow_project)
        editor.detail_chosen.connect(self.changed)
        self._simulator.cancelled_by_user.connect(self.changed)
        QTimer.singleShot(0, self, self._follow_project)  # Once the window is built, which a worker would slow.

    @property
    def result(self) -> VoyageResult | None:
        return self._shown.result if self._shown else None

    @property
    def refusal(self) -> str:
        return self._shown.refusal if self._shown else ""

    @property
    def up_to_date(self) -> bool:
        return self._shown is not None and self._shown.answers(self._editor.project, self._editor.project.voyage)

    @property
    def simulation_stopped(self) -> bool:
        """Whether the distribution is missing and will not come until `simulate` is called."""
        unsimulated = self.detail is not None and self.detail.damage_samples is None
        return unsimulated and self._simulating is self._shown and self._simulator.job is None

    @property
    def detail(self) -> DetailResult | None:
        return self.detail_in(self.result)

    def detail_in(self, result: VoyageResult | None) -> DetailResult | None:
        """Return the result's part for the detail that the user has chosen."""
        if result is None:
            return None
        return next(
            (detail for detail in result.details if detail.name == self._editor.detail.name),
            result.details[0],
        )

    def result_of(self, voyage: Voyage) -> VoyageResult | None:
        """Return the result of any of the project's voyages, if it has come."""
        outcome = self._shown if voyage is self._editor.project.voyage else self._outcomes.get(id(voyage))
        return outcome.result if outcome else None

    def move_cursor(self, step: int | None) -> None:
        """Point the chart and the plots at one step of the track."""
        if step != self.cursor_step:
            self.cursor_step = step
            self.cursor_moved.emit()

    def simulate(self) -> None:
        estimate = self._simulating = self._shown
        if estimate is None:
            return
        project, voyage = estimate.project, estimate.voyage
        self._simulator.start(
            "Simulating the weather",
            lambda checkpoint: project.assess(voyage, checkpoint=checkpoint),
            lambda result: self._receive(_Outcome(project, voyage, result)),
            lambda error: self._receive(_Outcome(project, voyage, refusal=str(error))),
        )

    def _follow_project(self) -> None:
        project = self._editor.project
        kept = ((voyage, self._outcomes.get(id(voyage))) for voyage in project.voyages)
        self._outcomes = {id(v): outcome for v, outcome in kept if outcome and outcome.answers(project, v)}
        if self._simulating and not self._simulating.answers(project, project.voyage):
            self._simulator.cancel()
            self._simulating = None
        if self._selected != project.selected:
            self._selected, self._shown = project.selected, None
        self._advance()

    def _receive(self, outcome: _Outcome) -> None:
        if self._editor.previewing:
            self._rest.start()
        project = self._editor.project
        if any(outcome.answers(project, voyage) for voyage in project.voyages):
            self._outcomes[id(outcome.voyage)] = outcome
        elif self._editor.previewing and outcome.project.selected == project.selected:
            self._shown = outcome  # The drag has moved on, but this is still the newest answer there is.
        self._advance()

    def _advance(self) -> None:
        project = self._editor.project
        self._shown = self._outcomes.get(id(project.voyage), self._shown)
        waiting = [voyage for voyage in (project.voyage, *project.voyages) if id(voyage) not in self._outcomes]
        if waiting and self._estimator.job is None and not (self._editor.previewing and self._rest.isActive()):
            self._estimate(project, waiting[0])
        unsimulated = self.detail is not None and self.detail.damage_samples is None
        if unsimulated and self.up_to_date and not self._editor.previewing and self._simulating is None:
            self.simulate()
        if self.result is None or (self.cursor_step or 0) >= len(self.result.track.time_h):
            self.cursor_step = None
        if not self._editor.previewing or self._shown is not self._announced:
            self._announced = self._shown
            self.changed.emit()

    def _estimate(self, project: Project, voyage: Voyage) -> None:
        def refused(error: InputError) -> None:
            self._receive(_Outcome(project, voyage, refusal=str(error)))

        self._estimator.start(
            "Estimating the damage",
            lambda checkpoint: project.assess(voyage, paths=0, checkpoint=checkpoint),
            lambda result: self._receive(_Outcome(project, voyage, result)),
            refused,
        )
