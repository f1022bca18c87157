"""What the safety index assumes of the S-N curve and of the model."""

from dataclasses import dataclass
from enum import StrEnum

from shiproute.base.errors import require_one_of, require_within
from shiproute.fatigue.sn_curve import SNCurve

_DESIGN_CURVE_NAMES = ("DNV-RP-C203", "Class rules")


class CurveKind(StrEnum):
    """Half of all test specimens outlast a mean curve. A design curve lies two standard deviations below it."""

    MEAN = "mean"
    DESIGN = "design"


@dataclass(frozen=True)
class SafetySettings:
    """The variances are of log₁₀ of the life; the defaults are those of Mao, Rychlik and Storhaug (2008).

    They are of the curve's constant, of the scatter about the curve, and of the model's error. Without a
    `curve_kind`, the library's DNV-RP-C203 and class curves are design curves, and any other is a mean curve.
    `design_curve_std` is the standard deviation of log₁₀ N that a design curve was drawn with.
    """

    curve_variance: float = 0.005
    scatter_variance: float = 0.14
    model_variance: float = 0.1
    target_index: float = 2.0
    curve_kind: CurveKind | None = None
    design_curve_std: float = 0.2

    def __post_init__(self) -> None:
        if self.curve_kind is not None:
            object.__setattr__(self, "curve_kind", require_one_of("curve_kind", self.curve_kind, CurveKind))
        for name in ("curve_variance", "scatter_variance", "model_variance"):
            require_within(name, getattr(self, name), 0, 2)
        require_within("the sum of the three variances", self.variance, 0.001, 6)
        require_within("target_index", self.target_index, 0, 6)
        require_within("design_curve_std", self.design_curve_std, 0, 1)

    @property
    def variance(self) -> float:
        return self.curve_variance + self.scatter_variance + self.model_variance

    def kind_of(self, curve: SNCurve) -> CurveKind:
        return self.curve_kind or (CurveKind.DESIGN if curve.name.startswith(_DESIGN_CURVE_NAMES) else CurveKind.MEAN)

    def log_margin(self, kind: CurveKind) -> float:
        """Return how far the mean curve lies above a curve of this kind, in log₁₀ N."""
        return 2 * self.design_curve_std if kind is CurveKind.DESIGN else 0.0
