"""One RAO drawn for a few headings: amplitude above, phase below."""

import math

import numpy as np
from PySide6.QtWidgets import QVBoxLayout, QWidget

from shiproute.base.figure import Axis, Figure, Series, Style
from shiproute.base.wording import heading_words
from shiproute.gui.figure_view import FigureView
from shiproute.gui.theme import Appearance
from shiproute.ship.rao import Rao

_HEADINGS_DEG = (180, 135, 90, 45, 0)
_PHASE_AXIS = Axis("Phase lead, °", low=-195, high=195, ticks=((-180, "−180"), (0, "0"), (180, "180")))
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


class Preview(QWidget):
    def __init__(self, appearance: Appearance) -> None:
        super().__init__()
        self.amplitude, self.phase = FigureView(appearance), FigureView(appearance)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.amplitude, 2)
        layout.addWidget(self.phase, 1)

    def show_rao(self, rao: Rao | None) -> None:
        if rao is None:
            self.amplitude.show_advice("")
            self.phase.show_advice("")
            return
        (headings, values), frequencies, shown = rao.full_circle, rao.frequency_rad_s, shown_headings(rao)
        factor, unit = shown_unit(rao)
        peak = float(np.abs(values[list(shown.values())]).max())
        amplitudes, phases = [], []
        for ink, index in shown.items():
            # Dashes as well as colours, so that the curves can be told apart with any colour vision.
            style, name = (
                Style.DASHED if ink % 2 else Style.LINE,
                f"{heading_words(headings[index])}, {headings[index]:g}°",
            )
            amplitude = np.abs(values[index])
            amplitudes.append(Series(name, frequencies, factor * amplitude, style, ink))
            # No line across the jump from 180° to -180°, nor where the response is too small to matter.
            phase = np.where(amplitude > 0.01 * peak, np.angle(values[index], deg=True), np.nan)
            jumps = np.flatnonzero(np.abs(np.diff(phase)) > 180) + 1
            phases.append(
                Series("", np.insert(frequencies, jumps, np.nan), np.insert(phase, jumps, np.nan), style, ink)
            )
        axis = Axis("Wave frequency, rad/s", low=0, high=float(frequencies[-1]))
        self.amplitude.show_figure(Figure(axis, Axis(f"Amplitude, {unit}", low=0), amplitudes))
        if rao.has_phase:
            self.phase.show_figure(Figure(axis, _PHASE_AXIS, phases))
        else:
            self.phase.show_advice("The file gives no phases.")
