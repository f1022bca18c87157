"""A ship: its loading conditions, and the structural details whose fatigue is followed."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from shiproute.base.errors import InputError, require_within
from shiproute.extremes.hermite import hermite_transform
from shiproute.fatigue.sn_curve import SNCurve
from shiproute.geo.route import MAX_SPEED_KN, MIN_SPEED_KN
from shiproute.ship.particulars import Particulars
from shiproute.ship.propulsion import Propulsion
from shiproute.ship.rao import Rao, merged
from shiproute.ship.simplified import CFactors
from shiproute.ship.sources import ClosedFormStress, RaoStress, TermKind
from shiproute.ship.spectral import SpectralSettings

MAX_DETAILS = 200
MAX_LOADING_CONDITIONS = 50
_MAX_STILL_WATER_MPA = 2000

StressSource = CFactors | RaoStress | ClosedFormStress


@dataclass(frozen=True)
class DetailLoading:
    """How a detail differs in one loading condition: its still-water stress, and a factor on its wave stress."""

    loading: str
    still_water_mpa: float | None = None
    stress_factor: float = 1.0

    def __post_init__(self) -> None:
        require_within("still_water_mpa", self.still_water_mpa or 0, -_MAX_STILL_WATER_MPA, _MAX_STILL_WATER_MPA)
        require_within("stress_factor", self.stress_factor, 0.01, 100)


@dataclass(frozen=True)
class Detail:
    """One hot spot of the hull. Tension is positive.

    `scf` multiplies the stress from any source. `vibration_factor` multiplies the damage, for whipping and
    springing. The stress's skewness is `skewness + skewness_per_m × Hs`, and its kurtosis likewise; the
    defaults are Gaussian.
    """

    name: str
    stress: StressSource
    sn_curve: SNCurve
    still_water_mpa: float = 0.0
    skewness: float = 0.0
    kurtosis: float = 3.0
    skewness_per_m: float = 0.0
    kurtosis_per_m: float = 0.0
    scf: float = 1.0
    thickness_mm: float | None = None
    allowable_mpa: float | None = None
    vibration_factor: float = 1.0
    by_loading: tuple[DetailLoading, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "by_loading", tuple(self.by_loading))
        _require_unique("entries of by_loading", (entry.loading for entry in self.by_loading))
        require_within("still_water_mpa", self.still_water_mpa, -_MAX_STILL_WATER_MPA, _MAX_STILL_WATER_MPA)
        require_within("scf", self.scf, 0.1, 50)
        require_within("vibration_factor", self.vibration_factor, 0.1, 20)
        require_within("skewness_per_m", self.skewness_per_m, -0.5, 0.5)
        require_within("kurtosis_per_m", self.kurtosis_per_m, -1, 1)
        if self.thickness_mm is not None:
            require_within("thickness_mm", self.thickness_mm, 1, 500)
        if self.allowable_mpa is not None:
            require_within("allowable_mpa", self.allowable_mpa, 1, 5000)
        # Both refuse what is impossible now, not at the first voyage.
        hermite_transform(self.skewness, self.kurtosis)
        self.sn_curve.for_thickness(self.thickness_mm)

    def in_loading(self, name: str) -> DetailLoading:
        return next((entry for entry in self.by_loading if entry.loading == name), DetailLoading(name))


@dataclass(frozen=True)
class LoadingCondition:
    """One way that the ship is loaded, with its RAOs. Without a draught, it floats at the design draught."""

    name: str
    draught_m: float | None = None
    raos: tuple[Rao, ...] = ()

    def __post_init__(self) -> None:
        Particulars(draught_m=self.draught_m)
        if len(merged((), self.raos)) < len(self.raos):
            raise InputError("two RAOs have the same name and speed.")
        object.__setattr__(self, "raos", tuple(self.raos))

    def has(self, responses: Iterable[str]) -> bool:
        return set(responses) <= {rao.name for rao in self.raos}


@dataclass(frozen=True)
class Ship:
    """`source` says whose figures these are. `bow_freeboard_m` is at the design draught."""

    name: str
    service_speed_kn: float
    details: tuple[Detail, ...]
    design_life_years: float = 20.0
    source: str = ""
    particulars: Particulars = field(default_factory=Particulars)
    loading_conditions: tuple[LoadingCondition, ...] = (LoadingCondition("Design"),)
    spectral: SpectralSettings = field(default_factory=SpectralSettings)
    propulsion: Propulsion = field(default_factory=Propulsion)
    bow_freeboard_m: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "details", tuple(self.details))
        object.__setattr__(self, "loading_conditions", tuple(self.loading_conditions))
        require_within("service_speed_kn", self.service_speed_kn, MIN_SPEED_KN, MAX_SPEED_KN)
        require_within("design_life_years", self.design_life_years, 1, 200)
        if self.bow_freeboard_m is not None:
            require_within("bow_freeboard_m", self.bow_freeboard_m, 0.3, 60)
        require_within("the number of details", len(self.details), 1, MAX_DETAILS)
        require_within("the number of loading conditions", len(self.loading_conditions), 1, MAX_LOADING_CONDITIONS)
        _require_unique("details", (detail.name for detail in self.details))
        _require_unique("loading conditions", (loading.name for loading in self.loading_conditions))
        for detail in self.details:
            try:
                self._check(detail)
            except InputError as error:
                raise InputError(f'detail "{detail.name}": {error}') from error

    def detail(self, name: str | None = None) -> Detail:
        """Return the detail with this name; without one, the first."""
        return self.details[_index("detail", [detail.name for detail in self.details], name)]

    def loading(self, name: str | None = None) -> LoadingCondition:
        """Return the loading condition with this name; without one, the first."""
        names = [loading.name for loading in self.loading_conditions]
        return self.loading_conditions[_index("loading condition", names, name)]

    def _check(self, detail: Detail) -> None:
        for entry in detail.by_loading:
            self.loading(entry.loading)
        if isinstance(detail.stress, ClosedFormStress):
            self.particulars.whole()
        if not isinstance(detail.stress, RaoStress):
            return
        responses = [term.response for term in detail.stress.terms]
        if not any(loading.has(responses) for loading in self.loading_conditions):
            raise InputError(f"it needs a loading condition with the RAOs of {' and '.join(responses)}.")
        units = {(rao.name, rao.quantity.unit) for loading in self.loading_conditions for rao in loading.raos}
        for term in detail.stress.terms:
            needed = term.kind.load.unit
            if term.kind is not TermKind.LOCAL and any(n == term.response and unit != needed for n, unit in units):
                raise InputError(f'its {term.kind} term needs a response in {needed}, not "{term.response}".')


def _require_unique(what: str, names: Iterable[str]) -> None:
    for name, count in Counter(names).items():
        if not name.strip():
            raise InputError(f"one of the {what} has no name.")
        if count > 1:
            raise InputError(f'two {what} are named "{name}".')


def _index(what: str, names: list[str], name: str | None) -> int:
    if name and name not in names:
        raise InputError(f'the ship has no {what} "{name}", only {", ".join(names)}.')
    return names.index(name) if name else 0
