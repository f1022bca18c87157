"""The project's waves as maps show them: its atlas, its wave files, and the moment that the time slider is at."""

from datetime import datetime

import numpy as np
from PySide6.QtCore import QObject, Signal

from shiproute.base.progress import Checkpoint
from shiproute.gui.editor import Editor
from shiproute.gui.workers import Activity
from shiproute.project.wave_source import WaveSource
from shiproute.waves.atlas import Atlas
from shiproute.waves.forecast import ForecastField
from shiproute.waves.forecast_axes import epoch_h, time_at


class Playback(QObject):
    """`field` is None without wave files, and `atlas` with the bundled one. `problem` says why files are not shown."""

    changed = Signal()
    moved = Signal()

    def __init__(self, editor: Editor, activity: Activity) -> None:
        super().__init__(editor)
        self._editor, self._opener = editor, activity.new_worker(cancellable=False)
        self._source = WaveSource()
        self._departure: datetime | None = None
        self.field: ForecastField | None = None
        self.atlas: Atlas | None = None
        self.problem = ""
        self.hours = 0.0
        editor.changed.connect(self._follow_project)
        self._follow_project()

    @classmethod
    def of(cls, editor: Editor, activity: Activity) -> "Playback":
        """Return the one that all of a window's maps share."""
        return editor.findChild(cls) or cls(editor, activity)

    @property
    def time(self) -> datetime:
        return time_at(self.hours)

    @property
    def span_h(self) -> tuple[float, float]:
        """The files' first and last time, in hours since 1970."""
        return (epoch_h(self.field.files.start), epoch_h(self.field.files.end)) if self.field else (0, 0)

    def move_to(self, hours: float) -> None:
        if (hours := float(np.clip(hours, *self.span_h))) != self.hours:
            self.hours = hours
            self.moved.emit()

    def _open(self) -> None:
        source = self._source = self._editor.project.waves

        def load(checkpoint: Checkpoint) -> tuple[ForecastField | None, Atlas | None, str]:
            field = source.field(checkpoint=checkpoint)
            atlas = source.atlas() if source.atlas_file else None
            if isinstance(field, ForecastField):
                return field, atlas, ""
            return None, atlas, " ".join(getattr(field, "notes", ())) if source.files else ""

        if source.files or source.atlas_file:
            self._opener.start(
                "Opening the waves", load, lambda found: self._use(*found), lambda e: self._use(None, None, str(e))
            )
        else:
            self._opener.cancel()
            self._use(None, None, "")

    def _follow_project(self) -> None:
        waves = self._editor.project.waves
        if waves is not self._source and waves != self._source:
            self._open()
        if (departure := self._editor.route.departure) != self._departure:
            self._departure = departure
            self._go_to_departure()

    def _go_to_departure(self) -> None:
        if self.field and self._departure:
            first_h, last_h = self.span_h
            self.move_to(hours if (hours := epoch_h(self._departure)) <= last_h else first_h)

    def _use(self, field: ForecastField | None, atlas: Atlas | None, problem: str) -> None:
        other_files = (field and field.files) is not (self.field and self.field.files)
        self.field, self.atlas, self.problem = field, atlas, problem
        if other_files:
            self._go_to_departure()
        self.changed.emit()
