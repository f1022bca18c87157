"""A detail made ready to compute with: in one loading condition, with one stress model."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from shiproute.base.errors import InputError, require_one_of
from shiproute.base.units import Array
from shiproute.base.wording import significant
from shiproute.extremes.hermite import MAX_KURTOSIS, MAX_SKEWNESS, HermiteTransform, hermite_transform
from shiproute.fatigue.sn_curve import REFERENCE_THICKNESS_MM, SNCurve
from shiproute.ship.closed_form import closed_form_raos, rule_section_modulus_m3
from shiproute.ship.particulars import Particulars
from shiproute.ship.rao import Rao, by_response
from shiproute.ship.rao_checks import rao_warnings
from shiproute.ship.ship import Detail, LoadingCondition, Ship
from shiproute.ship.simplified import CFactors, SimplifiedStress
from shiproute.ship.sources import ASSUMED_RULE_FACTOR, ClosedFormStress, RaoStress, StressTerm, TermKind
from shiproute.ship.spectral import SpectralSettings, SpectralStress, c_factors_of
from shiproute.ship.stress_model import ModelKind, StressModel
from shiproute.ship.transfer import Part, Transfer

_CLOSED_FORM_SPEEDS_KN = range(0, 41, 4)
_MOMENTS_HS_M = np.arange(0, 30.5, 0.5)
_ROUGH_HS_M = 8.0
_SPEED_MARGIN_KN = 0.5
_LEAST_USUAL_C = 1.5
_USUAL_RANGES_AT_1E7_MPA = (5, 300)
_ESTIMATE_NOTE = (
    "The stress is an estimate from the main dimensions. It may be off by 40 %, the damage several times over, "
    "and it is too low in beam seas."
)


@dataclass(frozen=True, eq=False)
class DetailModel:
    """`c_factors` and `transfer` give the stress before `scale`. `notes` hold wherever the model is used."""

    detail: Detail
    kind: ModelKind
    stress_model: StressModel
    c_factors: CFactors
    scale: float
    transfer: Transfer | None
    sn_curve: SNCurve
    still_water_mpa: float
    notes: tuple[str, ...]

    @property
    def name(self) -> str:
        return self.detail.name

    @property
    def is_estimate(self) -> bool:
        source = self.detail.stress
        return isinstance(source, ClosedFormStress) or (isinstance(source, CFactors) and source.estimate)

    @property
    def judges_speed(self) -> bool:
        """Whether the stress depends on the speed, so that damage at different speeds may be compared."""
        return len(set(self.c_factors.c_mpa_per_m)) > 1

    def can_compare_speeds(self, slowest_kn: float, fastest_kn: float) -> bool:
        """Whether damage may be compared across these speeds: the stress must be known by speed over them all."""
        return self.judges_speed and not any(self.speed_warnings(slowest_kn, fastest_kn))

    @property
    def hot_spot_c_factors(self) -> CFactors:
        table = self.c_factors
        return CFactors(table.heading_deg, np.multiply(table.c_mpa_per_m, self.scale), table.speed_kn, self.is_estimate)

    def transform(self, hs_m: float) -> HermiteTransform:
        """Return the stress's departure from the Gaussian in a sea of this height."""
        return hermite_transform(*_moments(self.detail, hs_m))

    def polynomials(self, hs_m: Array) -> Array:
        """Return the transform's four coefficients, along a new last axis."""
        return np.stack([np.interp(hs_m, _MOMENTS_HS_M, values) for values in self._polynomials], axis=-1)

    @cached_property
    def _polynomials(self) -> Array:
        return np.array([self.transform(float(hs_m)).polynomial for hs_m in _MOMENTS_HS_M]).T

    def speed_warnings(self, slowest_kn: float, fastest_kn: float) -> Iterator[str]:
        """Yield a warning if these speeds lie outside those that the stress is known for."""
        known = self.c_factors.speed_kn
        if known and not known[0] - _SPEED_MARGIN_KN <= slowest_kn <= fastest_kn <= known[-1] + _SPEED_MARGIN_KN:
            yield (
                f"The stress is known for {_speeds(known[0], known[-1])}, not for "
                f"{_speeds(slowest_kn, fastest_kn)}. The nearest known speed serves."
            )


def _speeds(low_kn: float, high_kn: float) -> str:
    return " to ".join(dict.fromkeys(f"{round(speed, 1):g}" for speed in (low_kn, high_kn))) + " kn"


def _moments(detail: Detail, hs_m: float) -> tuple[float, float]:
    skewness, kurtosis = (
        detail.skewness + detail.skewness_per_m * hs_m,
        detail.kurtosis + detail.kurtosis_per_m * hs_m,
    )
    return min(max(skewness, -MAX_SKEWNESS), MAX_SKEWNESS), min(max(kurtosis, 1), MAX_KURTOSIS)


def model_detail(
    ship: Ship, name: str | None = None, loading: str | None = None, kind: str = ModelKind.SIMPLIFIED
) -> DetailModel:
    """Return a detail's model; without names, the first detail's in the first loading condition."""
    kind = require_one_of("the stress model", kind, ModelKind)
    detail = ship.detail(name)
    condition = with_raos = ship.loading(loading)
    if isinstance(detail.stress, RaoStress):
        responses = [term.response for term in detail.stress.terms]
        with_raos = next(each for each in (condition, *ship.loading_conditions) if each.has(responses))
    try:
        return _model(detail, condition, with_raos, ship.particulars, ship.spectral, kind)
    except InputError as error:
        raise InputError(f'detail "{detail.name}": {error}') from error


@lru_cache(maxsize=512)
def _model(
    detail: Detail,
    condition: LoadingCondition,
    with_raos: LoadingCondition,
    particulars: Particulars,
    settings: SpectralSettings,
    kind: ModelKind,
) -> DetailModel:
    source, own = detail.stress, detail.in_loading(condition.name)
    scale, notes, transfer = detail.scf * own.stress_factor, [*_hermite_notes(detail), *_curve_notes(detail)], None
    if isinstance(source, CFactors):
        c_factors = source
        if source.estimate:
            notes.append(_ESTIMATE_NOTE)
        if kind is ModelKind.SPECTRAL:
            notes.append("The detail has no RAOs, so it keeps the simplified model.")
    else:
        if isinstance(source, ClosedFormStress):
            transfer = _closed_form(source, particulars, condition, scale, notes)
            if detail.scf == 1:
                notes.append("The SCF is 1, so this is nominal stress. An SCF of 2 gives 8 times the damage, or more.")
        else:
            transfer = _from_raos(source, with_raos.raos, particulars, scale, notes)
        if with_raos.name != condition.name:
            notes.append(f'"{condition.name}" lacks the RAOs, so those of "{with_raos.name}" serve.')
        c_factors, scale = c_factors_of(transfer, settings), 1.0
    if (highest := scale * float(np.max(c_factors.c_mpa_per_m))) < _LEAST_USUAL_C:
        notes.append(
            f"The stress range is at most {significant(highest)} MPa per metre of Hs, where a hull girder has 5 to 50. "
            "Check the units and the section properties."
        )
    stress_model: StressModel = SimplifiedStress(c_factors, scale)
    if transfer and kind is ModelKind.SPECTRAL:
        stress_model = SpectralStress(transfer, settings, detail.sn_curve.m)
        if settings.wide_band and detail.vibration_factor == 1:
            notes.append(
                "A wide-band correction takes away the margin that makes up for whipping and springing, which "
                "can be 30 % of the damage. Give the detail a vibration factor."
            )
    return DetailModel(
        detail=detail,
        kind=kind if transfer else ModelKind.SIMPLIFIED,
        stress_model=stress_model,
        c_factors=c_factors,
        scale=scale,
        transfer=transfer,
        sn_curve=detail.sn_curve.for_thickness(detail.thickness_mm),
        still_water_mpa=detail.still_water_mpa if own.still_water_mpa is None else own.still_water_mpa,
        notes=tuple(notes),
    )


def _hermite_notes(detail: Detail) -> Iterator[str]:
    skewness, kurtosis = _moments(detail, _ROUGH_HS_M)
    if (used := hermite_transform(skewness, kurtosis).kurtosis) > kurtosis:
        where = f" (at Hs {_ROUGH_HS_M:g} m)" if detail.skewness_per_m or detail.kurtosis_per_m else ""
        yield (
            f"The Hermite model cannot take kurtosis {kurtosis:g} with skewness {skewness:g}{where}. "
            f"Extreme stress uses kurtosis {used:g}, which errs on the high side."
        )


def _curve_notes(detail: Detail) -> Iterator[str]:
    curve = detail.sn_curve
    if (detail.thickness_mm or 0) > REFERENCE_THICKNESS_MM and not curve.thickness_exponent:
        yield "The S-N curve has no thickness exponent, so the thickness changes nothing."
    low, high = _USUAL_RANGES_AT_1E7_MPA
    if not low <= (range_mpa := 10 ** ((curve.log_a - 7) / curve.m)) <= high:
        yield (
            f"The S-N curve endures {significant(range_mpa)} MPa for 10⁷ cycles, where ship details endure 15 to 110. "
            "Is log a to base 10, for ranges in MPa?"
        )


def _closed_form(
    source: ClosedFormStress,
    particulars: Particulars,
    condition: LoadingCondition,
    scale: float,
    notes: list[str],
) -> Transfer:
    modulus_m3 = source.section_modulus_m3 or rule_section_modulus_m3(particulars)
    notes.append(_ESTIMATE_NOTE)
    if not source.section_modulus_m3:
        notes.append(f"The section modulus is assumed: the least that the rules allow, {significant(modulus_m3)} m³.")
    length_m, breadth_m, draught_m, _ = particulars.whole()
    if not (3 <= length_m / breadth_m <= 12 and 1.5 <= breadth_m / draught_m <= 8):
        notes.append(f"A hull of {length_m:g} by {breadth_m:g} m, drawing {draught_m:g} m, has no usual proportions.")
    afloat = replace(particulars, draught_m=condition.draught_m or particulars.draught_m)
    raos = by_response(rao for speed_kn in _CLOSED_FORM_SPEEDS_KN for rao in closed_form_raos(afloat, speed_kn))
    stress = RaoStress((StressTerm(TermKind.VERTICAL, "vertical bending", modulus_m3),))
    return Transfer(_parts(stress, raos, scale))


def _parts(source: RaoStress, raos: dict[str, tuple[Rao, ...]], scale: float) -> tuple[Part, ...]:
    return tuple(
        Part(
            label=f"local: {term.response}" if term.kind is TermKind.LOCAL else str(term.kind),
            factor=scale * term.mpa_per_unit(source.side),
            raos=raos[term.response],
        )
        for term in sorted(source.terms, key=lambda term: list(TermKind).index(term.kind))
    )


def _from_raos(
    source: RaoStress, raos: tuple[Rao, ...], particulars: Particulars, scale: float, notes: list[str]
) -> Transfer:
    parts, rule_factor = _parts(source, by_response(raos), scale), source.rule_factor
    used = [rao for part in parts for rao in part.raos]
    if rule_factor is None and len(parts) > 1 and not all(rao.has_phase for rao in used):
        rule_factor = ASSUMED_RULE_FACTOR
        notes.append(f"The RAOs lack phases, so the terms add as max + K·min with an assumed K of {rule_factor}.")
    kinds = {term.kind for term in source.terms}
    for given, missing in ((TermKind.HORIZONTAL, TermKind.WARPING), (TermKind.WARPING, TermKind.HORIZONTAL)):
        if given in kinds and missing not in kinds:
            notes.append(
                f"The detail has {given} without {missing}. Amidships on an open hull the two nearly cancel, and one "
                "alone can put the damage off by a factor of 3: worse than neither."
            )
    if len({tuple(rao.speed_kn for rao in part.raos) for part in parts}) > 1:
        notes.append("The terms' RAOs are for different speeds, so the phases between them may be wrong.")
    sections = {rao.name.partition(" at x = ")[2] for rao in used} - {""}
    if len(sections) > 1:
        notes.append(f"The terms are loads at different sections: x = {' and '.join(sorted(sections))}.")
    notes += [*dict.fromkeys(caution for rao in used for caution in rao.cautions), *rao_warnings(used, particulars)]
    return Transfer(parts, rule_factor)
