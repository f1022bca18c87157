"""What the workspace's views are of, and what is chosen in it. It needs no window."""

from dataclasses import dataclass, field
from functools import cached_property
from threading import Lock

from PySide6.QtCore import QObject, Signal

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint
from shiproute.fatigue.sn_curve import SNCurve
from shiproute.gui.editor import Editor
from shiproute.monitoring.campaign import Campaign, RecordAnalysis
from shiproute.monitoring.channel import ChannelResult
from shiproute.monitoring.comparison import Comparison, compare_measured
from shiproute.monitoring.placement import Placement
from shiproute.project.document import Project, Voyage
from shiproute.project.measured_voyages import place_project_voyages
from shiproute.ship.ship import Ship
from shiproute.ship.stress_model import ModelKind

NO_RECORD = "drop a record of stress or strain on the window, or open an example on the left."


@dataclass(frozen=True)
class Case:
    """A detail against the measurements. The results are computed on workers, once for all views."""

    campaign: Campaign
    ship: Ship
    detail: str
    model: ModelKind
    planned: tuple[Voyage, ...]
    seed: int
    project: Project = field(compare=False)
    _placed: list[Placement] = field(default_factory=list, compare=False)
    _placing: Lock = field(default_factory=Lock, compare=False)

    @property
    def analysis(self) -> RecordAnalysis:
        if self.campaign.analysis is None:
            raise InputError(NO_RECORD)
        return self.campaign.analysis

    @property
    def curve(self) -> SNCurve:
        detail = self.ship.detail(self.detail)
        return detail.sn_curve.for_thickness(detail.thickness_mm)

    def channel(self, name: str | None) -> ChannelResult:
        """Return the named channel; without a name, the detail's own."""
        return self.campaign.channel(name) if self.analysis and name else self.campaign.channel_for(self.detail)

    def with_faults(self, warnings: tuple[str, ...]) -> tuple[str, ...]:
        """Return a result's warnings with the record's own, since a spike that was left in counts as damage."""
        return tuple(dict.fromkeys([*warnings, *self.analysis.warnings]))

    @cached_property
    def comparison(self) -> Comparison:
        if self.campaign.analysis is None:
            raise InputError(NO_RECORD)
        return compare_measured(self.campaign, self.ship, self.detail, model=self.model)

    def placement(self, checkpoint: Checkpoint) -> Placement:
        with self._placing:
            if not self._placed:
                self._placed.append(
                    place_project_voyages(self.project, self.detail, model=self.model, checkpoint=checkpoint)
                )
            return self._placed[0]


class Selection(QObject):
    """Until another is chosen, the model is that of the voyage on Plan, and the channel the detail's own."""

    changed = Signal()
    window_chosen = Signal()

    def __init__(self, editor: Editor, parent: QObject) -> None:
        super().__init__(parent)
        self._editor = editor
        self._model: ModelKind | None = None
        self._channel: str | None = None
        self._case: Case | None = None
        self.time_s: float | None = None
        editor.loaded.connect(self._forget)
        editor.changed.connect(self.changed)
        editor.detail_chosen.connect(lambda: self.choose_channel(None))

    @property
    def case(self) -> Case:
        project = self._editor.project
        planned = project.voyages if project.campaign.damages else ()
        model = self._model or project.voyage.model
        case = Case(project.campaign, project.ship, self._editor.detail.name, model, planned, project.seed, project)
        if self._case is None or case != self._case:
            self._case = case
        return self._case

    @property
    def channel(self) -> str | None:
        names = [each.name for each in self._editor.project.campaign.channels]
        return self._channel if self._channel in names else None

    def window_of(self, channel: ChannelResult) -> int | None:
        """Return the chosen window's row in a channel."""
        if self.time_s is None:
            return None
        nearest = int(abs(channel.middle_s - self.time_s).argmin())
        return nearest if abs(channel.middle_s[nearest] - self.time_s) <= channel.window_s / 2 else None

    def choose_model(self, model: ModelKind) -> None:
        self._model = model
        self.changed.emit()

    def choose_channel(self, name: str | None) -> None:
        self._channel = name
        self.changed.emit()

    def choose_window(self, time_s: float) -> None:
        self.time_s = float(time_s)
        self.window_chosen.emit()

    def _forget(self) -> None:
        self._model, self.time_s = None, None
        self.choose_channel(None)
