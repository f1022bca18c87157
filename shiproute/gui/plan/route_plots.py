"""Wave height, damage rate and cumulative damage along the route, with a cursor shared with the chart."""

from datetime import datetime, timedelta

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSizePolicy, QVBoxLayout

from shiproute.base.wording import heading_words, percent, time_text
from shiproute.gui.assessor import Assessor
from shiproute.gui.editor import Editor
from shiproute.gui.figure_view import FigureView
from shiproute.gui.theme import Appearance
from shiproute.gui.widgets import Panel, button, label, row, tooltip
from shiproute.voyage.along_route import damage_per_day
from shiproute.voyage.voyage_views import figures_by_distance
from shiproute.waves.encountered import Z_95

# During a drag the chart gets most frames, and the plots every few.
_DRAG_REFRESH_MS = 200


class RoutePlots(Panel):
    def __init__(self, editor: Editor, assessor: Assessor, appearance: Appearance, export: QAction) -> None:
        super().__init__()
        self._editor, self._assessor = editor, assessor
        self._time: datetime | None = None
        self.plots = hs, rate, total = [FigureView(appearance) for _ in range(3)]
        hs.setToolTip(tooltip("Significant wave height: the mean height of the highest third of the waves."))
        for plot in self.plots:
            plot.addAction(export)
            plot.setMouseTracking(True)
            plot.pointed.connect(self._point_at)
        self.read_out = label(role="muted")
        self.read_out.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        top = row(self.read_out, button(export))
        top.setStretch(0, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(8, 4, 6, 2)
        layout.setSpacing(0)
        layout.addLayout(top)
        layout.addLayout(row(hs, rate, total))
        self._refresh = QTimer(self, singleShot=True)
        self._refresh.timeout.connect(self._show_result)
        assessor.changed.connect(self._refresh_soon)
        assessor.cursor_moved.connect(self._show_cursor)
        self._show_result()

    def _point_at(self, run_nm: float | None) -> None:
        result = self._assessor.result
        self._assessor.move_cursor(
            int(np.abs(result.track.run_nm - run_nm).argmin()) if result and run_nm is not None else None
        )

    def point_at_time(self, time: datetime) -> None:
        """Put the cursors where the ship is at this time, until the pointer is on a plot or the route."""
        self._time = time
        self._show_cursor()

    def _step_shown(self) -> int | None:
        result, step = self._assessor.result, self._assessor.cursor_step
        if step is not None or result is None or self._time is None or result.sea.covered is None:
            return step
        hours = (self._time - result.departure) / timedelta(hours=1)
        return int(np.abs(result.track.time_h - hours).argmin()) if 0 <= hours <= result.duration_h else None

    def _refresh_soon(self) -> None:
        if not self._editor.previewing:
            self._refresh.start(0)
        elif not self._refresh.isActive():
            self._refresh.start(_DRAG_REFRESH_MS)

    def _show_result(self) -> None:
        result, detail = self._assessor.result, self._assessor.detail
        if result and detail:
            for plot, figure in zip(self.plots, figures_by_distance(result, detail), strict=True):
                plot.show_figure(figure)
        else:
            for plot in self.plots:
                plot.show_advice("")
        self._show_cursor()

    def _show_cursor(self) -> None:
        result, detail, step = self._assessor.result, self._assessor.detail, self._step_shown()
        for plot in self.plots:
            plot.show_cursor(float(result.track.run_nm[step]) if result and step is not None else None)
        if result is None or detail is None:
            self.read_out.setText("Along the route: the plots appear when the voyage has a result.")
        elif step is None:
            self.read_out.setText("Along the route: point at a plot or at the route to read it.")
        else:
            track, sea = result.track, result.sea
            spread = f"{sea.hs_m(-Z_95)[step]:.1f} to {sea.hs_m(Z_95)[step]:.1f}" if sea.ln_hs_std[step] else "known"
            self.read_out.setText(
                f"{time_text(track.time_at(track.time_h[step]))} · Hs {sea.hs_m()[step]:.1f} m ({spread}) · "
                f"{heading_words(sea.heading_deg[step])} · "
                f"{percent(damage_per_day(result, detail)[step], 2)} a day"
            )
