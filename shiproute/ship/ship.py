"""A ship and the structural details whose fatigue is followed."""

from dataclasses import dataclass
from functools import cached_property

from shiproute.base.errors import InputError, require_within
from shiproute.extremes.hermite import HermiteTransform, hermite_transform
from shiproute.fatigue.sn_curve import SNCurve
from shiproute.geo.route import MAX_SPEED_KN, MIN_SPEED_KN
from shiproute.ship.stress_model import StressModel

MAX_DETAILS = 200


@dataclass(frozen=True)
class Detail:
    """One hot spot of the hull. Tension is positive; the default moments are a Gaussian stress's."""

    name: str
    stress_model: StressModel
    sn_curve: SNCurve
    still_water_mpa: float = 0.0
    skewness: float = 0.0
    kurtosis: float = 3.0

    def __post_init__(self) -> None:
        if not self.name.strip():
            raise InputError("the detail's name is empty.")
        require_within("still_water_mpa", self.still_water_mpa, -2000, 2000)
        _ = self.transform  # Refuses impossible moments now, not at the first voyage.

    @cached_property
    def transform(self) -> HermiteTransform:
        return hermite_transform(self.skewness, self.kurtosis)


@dataclass(frozen=True)
class Ship:
    """`design_life_years` only turns damage into design days. `source` says whose figures these are."""

    name: str
    service_speed_kn: float
    details: tuple[Detail, ...]
    design_life_years: float = 20.0
    source: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "details", tuple(self.details))
        require_within("service_speed_kn", self.service_speed_kn, MIN_SPEED_KN, MAX_SPEED_KN)
        require_within("design_life_years", self.design_life_years, 1, 200)
        if not 1 <= len(self.details) <= MAX_DETAILS:
            raise InputError(
                f"a ship needs 1 to {MAX_DETAILS} details, and this one has {len(self.details)}."
            )
        names = [detail.name for detail in self.details]
        if repeated := next((name for name in names if names.count(name) > 1), None):
            raise InputError(f'two details are named "{repeated}".')
