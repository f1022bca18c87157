"""One RAO drawn for a few headings: amplitude above, phase below."""

import math

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QGridLayout, QVBoxLayout, QWidget

from shiproute.base.wording import heading_words
from shiproute.gui.plots import Plot
from shiproute.gui.theme import Theme, colour
from shiproute.gui.widgets import label, row
from shiproute.ship.rao import Rao

_HEADINGS_DEG = (180, 135, 90, 45, 0)
# Dashes as well as colours, so that the curves can be told apart with any colour vision.
_DASHES = ((), (5, 2), (), (5, 2, 1, 2), (1, 2))
_FREQUENCY = "Wave frequency (rad/s)"
_PREFIXES = ("", "k", "M", "G")


def shown_headings(rao: Rao) -> dict[int, int]:
    """Return, for each of the five styles of line, the nearest heading's index on the full circle."""
    headings = rao.full_circle[0]
    away = np.abs((headings - np.array(_HEADINGS_DEG)[:, None] + 180) % 360 - 180)
    nearest = away.argmin(axis=1)
    return {style: int(at) for style, at in enumerate(nearest) if away[:, at].argmin() == style}


def shown_unit(rao: Rao) -> tuple[float, str]:
    """Return the factor and the unit in which an RAO's amplitude reads well."""
    unit, peak = rao.quantity.unit, float(np.abs(rao.values).max())
    if unit == "rad":
        return 180 / math.pi, "°/m"
    if unit.startswith("N"):
        steps = int(np.clip(math.log10(peak + 1) // 3, 0, len(_PREFIXES) - 1))
        return 1000.0**-steps, f"{_PREFIXES[steps]}{unit}/m"
    return 1, f"{unit or 'unit of the file'}/m"


class _Swatch(QWidget):
    def __init__(self, pen: QPen) -> None:
        super().__init__()
        self._pen = pen
        self.setFixedSize(QSize(28, 12))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setPen(self._pen)
            painter.drawLine(0, 6, 26, 6)


class _Curves(Plot):
    def __init__(self, y_label: str, pens: list[QPen], theme: Theme) -> None:
        super().__init__(_FREQUENCY, y_label)
        self._theme = theme
        self.use_theme(theme, ())
        self.plotItem.setTitle(None)
        self.plotItem.setContentsMargins(0, 8, 14, 0)
        self.getAxis("left").setWidth(self.getAxis("left").width() + 14)
        self.curves = [pg.PlotCurveItem(pen=pen, antialias=True) for pen in pens]
        for curve in reversed(self.curves):
            self.addItem(curve)

    def name_values(self, text: str) -> None:
        self.getAxis("left").setLabel(text, color=self._theme.text)
        self.setAccessibleName(f"{text} against {_FREQUENCY}")


class Preview(QWidget):
    def __init__(self, theme: Theme) -> None:
        super().__init__()
        inks = (theme.accent, theme.accent, theme.text, theme.damage, theme.damage)
        pens = [
            pg.mkPen(colour(ink), width=2, dash=list(dash) or None) for ink, dash in zip(inks, _DASHES, strict=True)
        ]
        for pen in pens:
            pen.setCapStyle(Qt.PenCapStyle.FlatCap)
        self.amplitude, self.phase = _Curves("Amplitude", pens, theme), _Curves("Phase lead (°)", pens, theme)
        self.phase.setYRange(-180, 180, padding=0.06)
        self.phase.getAxis("left").setTicks([[(angle, str(angle)) for angle in (-180, 0, 180)]])
        self.no_phase = label("The file gives no phases.", "muted")
        self.no_phase.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.legend = [label(role="muted") for _ in pens]
        self._swatches = [_Swatch(pen) for pen in pens]
        grid = QGridLayout()
        grid.setContentsMargins(round(self.amplitude.getAxis("left").width()), 0, 0, 0)
        grid.setVerticalSpacing(0)
        for index, (swatch, text) in enumerate(zip(self._swatches, self.legend, strict=True)):
            grid.addLayout(row(swatch, text, None), *divmod(index, 3))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(grid)
        layout.addWidget(self.amplitude, 5)
        layout.addWidget(self.phase, 3)
        layout.addWidget(self.no_phase)
        self.show_rao(None)

    def show_rao(self, rao: Rao | None) -> None:
        shown = shown_headings(rao) if rao else {}
        for style, (swatch, text) in enumerate(zip(self._swatches, self.legend, strict=True)):
            swatch.setVisible(style in shown)
            text.clear()
            for plot in (self.amplitude, self.phase):
                plot.curves[style].clear()
        self.phase.setVisible(rao is None or rao.has_phase)
        self.no_phase.setVisible(rao is not None and not rao.has_phase)
        if rao is None:
            return
        (headings, values), frequencies = rao.full_circle, rao.frequency_rad_s
        factor, unit = shown_unit(rao)
        peak = float(np.abs(values[list(shown.values())]).max())
        for style, index in shown.items():
            self.legend[style].setText(f"{heading_words(headings[index])}, {headings[index]:g}°")
            amplitude, phase = np.abs(values[index]).astype(float), np.angle(values[index], deg=True)
            self.amplitude.curves[style].setData(frequencies, factor * amplitude)
            # No line across the jump from 180° to -180°, nor where the response is too small to matter.
            is_real = amplitude > 0.01 * peak
            joined = np.append((np.abs(np.diff(phase)) < 180) & is_real[1:] & is_real[:-1], False)
            self.phase.curves[style].setData(frequencies, phase.astype(float), connect=joined)
        self.amplitude.name_values(f"Amplitude ({unit})")
        self.amplitude.setYRange(0, 1.08 * factor * peak or 1, padding=0)
        for plot in (self.amplitude, self.phase):
            plot.setXRange(0, float(frequencies[-1]), padding=0)
