"""Wave height, damage rate and cumulative damage along the route, with a cursor shared with the chart."""

from datetime import datetime, timedelta

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtGui import QAction, QMouseEvent
from PySide6.QtWidgets import QSizePolicy, QVBoxLayout

from shiproute.base.wording import heading_words, percent, time_text
from shiproute.gui.assessor import Assessor
from shiproute.gui.editor import Editor
from shiproute.gui.plots import Plot
from shiproute.gui.theme import Appearance, colour
from shiproute.gui.widgets import Panel, button, label, row, tooltip
from shiproute.voyage.along_route import damage_per_day
from shiproute.waves.encountered import Z_95

_DISTANCE = "Distance sailed, NM"
# During a drag the chart gets most frames, and the plots every few.
_DRAG_REFRESH_MS = 200


class RoutePlots(Panel):
    def __init__(self, editor: Editor, assessor: Assessor, appearance: Appearance, export: QAction) -> None:
        super().__init__()
        self._editor, self._assessor, self._appearance = editor, assessor, appearance
        self._time: datetime | None = None
        self.plots = hs, rate, total = (
            Plot(_DISTANCE, "Hs, m"),
            Plot(_DISTANCE, "% of life a day"),
            Plot(_DISTANCE, "% of life"),
        )
        hs.setToolTip(tooltip("Significant wave height: the mean height of the highest third of the waves."))
        self._hs_band = pg.PlotCurveItem(fillLevel="enclosed", pen=None, antialias=True)
        self.curves = [pg.PlotCurveItem(antialias=True) for _ in self.plots]
        self.cursors = [pg.InfiniteLine() for _ in self.plots]
        hs.addItem(self._hs_band)
        for plot, curve, cursor in zip(self.plots, self.curves, self.cursors, strict=True):
            plot.addItem(curve)
            plot.addItem(cursor)
            plot.addAction(export)
            plot.viewport().installEventFilter(self)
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
        appearance.changed.connect(self._use_theme)
        self._use_theme()
        self._show_result()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Leave:
            self._assessor.move_cursor(None)
        elif event.type() == QEvent.Type.MouseMove and isinstance(event, QMouseEvent):
            plot, result = (
                next(plot for plot in self.plots if plot.viewport() is watched),
                self._assessor.result,
            )
            run_nm = plot.getViewBox().mapSceneToView(plot.mapToScene(event.position().toPoint())).x()
            self._assessor.move_cursor(int(np.abs(result.track.run_nm - run_nm).argmin()) if result else None)
        return False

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

    def _use_theme(self) -> None:
        theme = self._appearance.theme
        band = colour(theme.accent, 0.25)
        self._hs_band.setBrush(band)
        legends = (
            [("—", theme.accent, "Median"), ("■", band.name(band.NameFormat.HexArgb), "5–95 %")],
            [("—", theme.damage, "Expected damage rate")],
            [("—", theme.damage, "Expected damage so far")],
        )
        for plot, curve, cursor, legend in zip(self.plots, self.curves, self.cursors, legends, strict=True):
            plot.use_theme(theme, legend)
            curve.setPen(plot.line_pen(legend[0][1]))
            cursor.setPen(plot.line_pen(theme.text, 1))

    def _show_result(self) -> None:
        result, detail = self._assessor.result, self._assessor.detail
        for item in (self._hs_band, *self.curves):
            item.setVisible(result is not None)
        if result and detail:
            run_nm, sea = result.track.run_nm, result.sea
            # Steps hold from edge to edge, so the lines run on to both ends of the voyage.
            x = np.concatenate([[0], run_nm, [result.distance_nm]])
            low, median, high, rate = (
                np.pad(values, 1, mode="edge")
                for values in (
                    sea.hs_m(-Z_95),
                    sea.hs_m(),
                    sea.hs_m(Z_95),
                    100 * damage_per_day(result, detail),
                )
            )
            so_far = np.cumsum(detail.step_damage)
            total = 100 * np.concatenate([[0], so_far - detail.step_damage / 2, so_far[-1:]])
            self._hs_band.setData(np.append(x, x[::-1]), np.append(low, high[::-1]))
            for plot, curve, y, top in zip(
                self.plots, self.curves, (median, rate, total), (high, rate, total), strict=True
            ):
                curve.setData(x, y)
                plot.setRange(xRange=(0, result.distance_nm), yRange=(0, 1.08 * top.max()), padding=0)
        self._show_cursor()

    def _show_cursor(self) -> None:
        result, detail, step = self._assessor.result, self._assessor.detail, self._step_shown()
        for cursor in self.cursors:
            cursor.setVisible(step is not None)
        if result is None or detail is None:
            self.read_out.setText("Along the route: the plots appear when the voyage has a result.")
        elif step is None:
            self.read_out.setText("Along the route: point at a plot or at the route to read it.")
        else:
            track, sea = result.track, result.sea
            for cursor in self.cursors:
                cursor.setValue(track.run_nm[step])
            spread = f"{sea.hs_m(-Z_95)[step]:.1f} to {sea.hs_m(Z_95)[step]:.1f}" if sea.ln_hs_std[step] else "known"
            self.read_out.setText(
                f"{time_text(track.time_at(track.time_h[step]))}  ·  Hs {sea.hs_m()[step]:.1f} m ({spread})  ·  "
                f"{heading_words(sea.heading_deg[step])}  ·  "
                f"{percent(damage_per_day(result, detail)[step], 2)} a day"
            )
