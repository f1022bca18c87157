"""The distribution of a voyage's damage, or of its highest stress, over the simulated weathers."""

import numpy as np
import pyqtgraph as pg

from shiproute.base.units import Array
from shiproute.gui.plots import Plot
from shiproute.gui.theme import Theme, colour

_BARS = 30
_SHOWN_UP_TO = 0.995


class Histogram(Plot):
    def __init__(self, x_label: str, centre_name: str) -> None:
        super().__init__(x_label, "Voyages, %")
        self._centre_name = centre_name
        self.bars = pg.PlotCurveItem([0, 1], [0], stepMode="center", fillLevel=0, pen=None)
        self._band = pg.LinearRegionItem(movable=False, pen=pg.mkPen(None))
        self._centre = pg.InfiniteLine()
        for item in (self._band, self.bars, self._centre):
            self.addItem(item)
        self.setFixedHeight(150)
        self.show_nothing()

    def colour_with(self, theme: Theme) -> None:
        band = colour(theme.damage, 0.16)
        self.bars.setBrush(colour(theme.damage, 0.8))
        self._band.setBrush(band)
        self._centre.setPen(self.line_pen(theme.text))
        legend = [("|", theme.text, self._centre_name), ("■", band.name(band.NameFormat.HexArgb), "5–95 %")]
        self.use_theme(theme, legend)

    def show_nothing(self) -> None:
        for item in (self._band, self.bars, self._centre):
            item.setVisible(False)

    def show_samples(self, samples: Array, centre: float) -> None:
        low, high, top = np.quantile(samples, [0.05, 0.95, _SHOWN_UP_TO])
        counts, edges = np.histogram(samples, _BARS, range=(float(samples.min()), max(float(top), centre)))
        share = 100 * counts / len(samples)
        self.bars.setData(edges, share)
        self._band.setRegion((low, high))
        self._centre.setValue(centre)
        for item in (self._band, self.bars, self._centre):
            item.setVisible(True)
        self.setRange(xRange=(min(0, edges[0]), edges[-1]), yRange=(0, 1.08 * share.max()), padding=0)
