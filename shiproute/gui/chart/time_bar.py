"""The time slider under a map, which plays the wave files."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QSizePolicy, QSlider, QWidget

from shiproute.base.wording import time_text
from shiproute.gui.chart.playback import Playback
from shiproute.gui.widgets import action, button, label, row, tooltip

_TICKS_PER_H = 4
_FRAME_MS = 100
# A file plays in about so many frames, unless that would jump more hours than a storm can be followed by.
_FRAMES, _LONGEST_JUMP_H = 120, 3


class TimeBar(QWidget):
    """`keeping_up` tells whether the map has drawn the last moment. `extras` stand at the right."""

    def __init__(self, playback: Playback, keeping_up: Callable[[], bool], *extras: QWidget) -> None:
        super().__init__()
        self._playback, self._keeping_up = playback, keeping_up
        self._timer = QTimer(self, interval=_FRAME_MS)
        self._timer.timeout.connect(self._advance)
        self.play_action = action(
            self, "Play the waves", self._toggle, "Ctrl+Space", "Play the waves and the ships through time", "Play"
        )
        play = button(self.play_action)
        play.setMinimumWidth(play.fontMetrics().horizontalAdvance("Pause") + 28)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setSingleStep(_TICKS_PER_H)
        self.slider.setPageStep(12 * _TICKS_PER_H)
        self.slider.setAccessibleName("Time shown on the chart")
        self.slider.setToolTip(tooltip("The time shown. The arrow keys move it an hour, Page Up and Down 12."))
        self.slider.valueChanged.connect(lambda tick: playback.move_to(playback.span_h[0] + tick / _TICKS_PER_H))
        self.time = label()
        self.time.setMinimumWidth(self.time.fontMetrics().horizontalAdvance("0000-00-00 00:00 UTC") + 8)
        self.problem = label(role="error")
        self.problem.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setLayout(layout := row(play, self.slider, self.problem, self.time, *extras))
        layout.setContentsMargins(8, 4, 8, 4)
        layout.setSpacing(8)
        layout.setStretch(1, 1)
        layout.setStretch(2, 1)
        playback.changed.connect(self._show_files)
        playback.moved.connect(self._show_time)
        self._show_files()

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    def hideEvent(self, event: QHideEvent) -> None:
        self._play(False)

    def _show_files(self) -> None:
        first_h, last_h = self._playback.span_h
        with QSignalBlocker(self.slider):
            self.slider.setRange(0, round((last_h - first_h) * _TICKS_PER_H))
        problem = self._playback.problem
        self.problem.setText("The wave files cannot be read." if problem else "")
        self.problem.setToolTip(tooltip(problem))
        self.problem.setVisible(bool(problem))
        self.slider.setVisible(not problem)
        self.slider.setEnabled(last_h > first_h)
        self.play_action.setEnabled(last_h > first_h)
        self._play(self.playing and last_h > first_h)
        self._show_time()

    def _show_time(self) -> None:
        playback = self._playback
        self.time.setText(time_text(playback.time) if playback.field else "")
        with QSignalBlocker(self.slider):
            self.slider.setValue(round((playback.hours - playback.span_h[0]) * _TICKS_PER_H))

    def _toggle(self) -> None:
        if not self.playing and self.slider.value() == self.slider.maximum():
            self.slider.setValue(0)
        self._play(not self.playing)

    def _play(self, playing: bool) -> None:
        if playing:
            self._timer.start()
        else:
            self._timer.stop()
        self.play_action.setIconText("Pause" if playing else "Play")

    def _advance(self) -> None:
        if self.slider.value() == self.slider.maximum():
            self._play(False)
        elif self._keeping_up() and not self.slider.isSliderDown():
            jump = min(max(1, round(self.slider.maximum() / _FRAMES)), _LONGEST_JUMP_H * _TICKS_PER_H)
            self.slider.setValue(self.slider.value() + jump)
