"""What the user chooses about the analysis of a record."""

from dataclasses import dataclass

import numpy as np

from shiproute.base.errors import InputError, require_one_of, require_within
from shiproute.base.units import Array
from shiproute.fatigue.rainflow import Residual

COMPONENTS = ("vertical bending", "horizontal bending", "warping", "axial")
_WORST_CONDITION = 50


@dataclass(frozen=True)
class FourGauges:
    """Four channels of one section: starboard deck, port deck, starboard bottom and port bottom.

    Each ratio is a component's stress at the starboard bottom gauge over that at the starboard deck gauge. The
    defaults are those of the midship section of a 4400 TEU ship (Ogeman 2013, eq. 27).
    """

    channels: tuple[str, ...]
    vertical_ratio: float = -0.458
    horizontal_ratio: float = 0.910
    warping_ratio: float = -1.051

    def __post_init__(self) -> None:
        object.__setattr__(self, "channels", tuple(self.channels))
        if not len(self.channels) == len(set(self.channels)) == 4:
            raise InputError("name four different gauges: starboard deck, port deck, starboard bottom, port bottom.")
        for name in ("vertical_ratio", "horizontal_ratio", "warping_ratio"):
            require_within(name, getattr(self, name), -20, 20)
        if np.linalg.cond(self._gauges_from_components()) > _WORST_CONDITION:
            raise InputError(
                "with these ratios the gauges cannot tell the components apart: the vertical ratio must be well away "
                "from 1, and the horizontal and warping ratios from each other."
            )

    @property
    def has_default_ratios(self) -> bool:
        return self == FourGauges(self.channels)

    @property
    def matrix(self) -> Array:
        """What takes the four stresses to the components at the starboard deck gauge, in the order of `COMPONENTS`."""
        return np.linalg.inv(self._gauges_from_components())

    def _gauges_from_components(self) -> Array:
        v, h, w = self.vertical_ratio, self.horizontal_ratio, self.warping_ratio
        return np.array([[1, 1, 1, 1], [1, -1, -1, 1], [v, h, w, 1], [v, -h, -w, 1]], dtype=float)


@dataclass(frozen=True)
class AnalysisSettings:
    """`cutoff_hz` parts the waves from the hull's vibration. `residual` is the rule for the whole record's count."""

    window_s: float = 1800.0
    cutoff_hz: float = 0.35
    residual: Residual = Residual.HALF
    gauges: FourGauges | None = None

    def __post_init__(self) -> None:
        require_within("the window in minutes", self.window_s / 60, 1, 360)
        require_within("the cut-off in Hz", self.cutoff_hz, 0.02, 1000)
        object.__setattr__(self, "residual", require_one_of("the residual rule", self.residual, Residual))
