"""A ship's main dimensions."""

from dataclasses import dataclass

from shiproute.base.errors import InputError, require_within

_RANGES = {
    "length_m": (10, 600),
    "breadth_m": (2, 150),
    "draught_m": (0.3, 40),
    "block_coefficient": (0.3, 1),
}


@dataclass(frozen=True)
class Particulars:
    """Length between perpendiculars, waterline breadth, design draught and block coefficient, where known."""

    length_m: float | None = None
    breadth_m: float | None = None
    draught_m: float | None = None
    block_coefficient: float | None = None

    def __post_init__(self) -> None:
        for name, (low, high) in _RANGES.items():
            if (value := getattr(self, name)) is not None:
                require_within(name, value, low, high)

    def whole(self) -> tuple[float, float, float, float]:
        """Return all four, or refuse if any is not known."""
        if self.length_m and self.breadth_m and self.draught_m and self.block_coefficient:
            return self.length_m, self.breadth_m, self.draught_m, self.block_coefficient
        missing = ", ".join(
            name.removesuffix("_m").replace("_", " ") for name in _RANGES if getattr(self, name) is None
        )
        raise InputError(f"an estimate from the main dimensions needs the ship's {missing}.")
