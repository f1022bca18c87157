"""The four corrections that measurements can make to a detail. Each refuses data that do not fix it."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.units import Array
from shiproute.base.wording import significant, whole_percent
from shiproute.monitoring.comparison import Comparison, factors_by_condition
from shiproute.monitoring.factors import Pairs
from shiproute.monitoring.uncertainty import MIN_BLOCKS, Estimate, line
from shiproute.ship.detail_model import model_detail
from shiproute.ship.edits import with_detail, with_detail_loading
from shiproute.ship.ship import Detail, Ship
from shiproute.ship.simplified import CFactors
from shiproute.ship.sources import RaoStress
from shiproute.ship.stress_model import ModelKind

MIN_HOURS = 48.0
MIN_SECTOR_HOURS = 12.0
MAX_STRESS_SPREAD = 1.25
MAX_DAMAGE_SPREAD = 1.5
MIN_HS_SPAN_M = 2.0
_SHAPE_HS_M = 1.0
_PLAUSIBLE_STRESS_RATIO = 4.0
_SPIKE_EFFECT = 1.03
_NOTABLE_STRESS_ERROR = 0.03
_UNCHANGED = 1e-3
_MAX_ROUNDS = 100


class Correction(StrEnum):
    """What a calibration writes into the detail. The first two both correct the stress, so only one may be chosen."""

    C_BY_HEADING = "c"
    SCALE = "scale"
    VIBRATION = "vibration"
    SKEWNESS = "skewness"

    @property
    def title_text(self) -> str:
        return _TITLES[self]


_TITLES = {
    Correction.C_BY_HEADING: "C by heading",
    Correction.SCALE: "Scale of the stress or RAOs",
    Correction.VIBRATION: "Vibration factor",
    Correction.SKEWNESS: "Skewness and kurtosis by Hs",
}


@dataclass(frozen=True)
class Change:
    """One figure of the detail before and after, the new one with its 90 % interval."""

    correction: Correction
    name: str
    unit: str
    old: float
    new: Estimate


@dataclass(frozen=True)
class Calibration:
    """The corrected ship. It equals the old one if that agrees with the measurements already."""

    ship: Ship
    detail: str
    changes: tuple[Change, ...]
    warnings: tuple[str, ...]


_Compare = Callable[[Ship], Comparison]


def _require_plausible(ratio: float) -> None:
    if not 1 / _PLAUSIBLE_STRESS_RATIO <= ratio <= _PLAUSIBLE_STRESS_RATIO:
        raise InputError(
            f"the measured stress is {significant(ratio)} times the predicted, which is no error of the model. "
            "Check the channel, its unit and its SCF."
        )


def _require_no_telling_spikes(pairs: Pairs, above: Array, below: Array, what: str) -> None:
    """Refuse a ratio of sums that the windows with spikes raise noticeably."""
    clean = ~pairs.has_spike
    if not clean.all() and above.sum() * below[clean].sum() >= _SPIKE_EFFECT * above[clean].sum() * below.sum():
        raise InputError(f"spikes in the record would raise the {what}. Import it again with the spikes removed.")


def _too_few(what: str, hours: float, spread: float) -> str:
    return (
        f"{what} has {hours:g} hours of data, spread over {MIN_BLOCKS} or more periods of half a day, "
        f"that fix it within {whole_percent(spread - 1)}."
    )


def _table_of_c(ship: Ship, detail: Detail) -> CFactors:
    """Return C before the SCF and the loading's stress factor, which the detail keeps."""
    if isinstance(detail.stress, CFactors):
        return detail.stress
    table = model_detail(ship, detail.name).c_factors
    scale = detail.scf * detail.in_loading(ship.loading().name).stress_factor
    return CFactors(table.heading_deg, np.divide(table.c_mpa_per_m, scale), table.speed_kn)


def _fit_c(ship: Ship, compare: _Compare) -> Calibration:
    """Bend the table until its slope of h_s on Hs is the measured one in every sector that has enough data."""
    first = compare(ship)
    detail = ship.detail(first.detail)
    if isinstance(detail.stress, RaoStress) or first.model is ModelKind.SPECTRAL:
        raise InputError("the detail's stress comes from RAOs, which a table of C would replace. Use the scale.")
    if not first.has_headings:
        raise InputError("the log gives no direction of the waves against the ship. Use the scale.")
    used = [
        index
        for index, fit in enumerate(first.by_heading)
        if fit.hours >= MIN_SECTOR_HOURS and fit.c_mpa_per_m.spread <= MAX_STRESS_SPREAD
    ]
    if not used:
        raise InputError(_too_few("no sector of heading", MIN_SECTOR_HOURS, MAX_STRESS_SPREAD))
    fits = [first.by_heading[index] for index in used]
    _require_plausible(float(np.median([fit.c_mpa_per_m.value / fit.predicted_c for fit in fits])))
    old = _table_of_c(ship, detail)
    nodes_deg = np.array([round(fit.sector_deg + np.clip(fit.heading_deg - fit.sector_deg, -14, 14)) for fit in fits])
    headings_deg = np.array(old.heading_deg) % 360
    if ((headings_deg > 0) & (headings_deg < 180)).any() and (headings_deg > 180).any():
        headings_deg = np.unique(np.concatenate([headings_deg, nodes_deg, -nodes_deg % 360]))
    else:
        headings_deg = np.union1d(180 - np.abs(headings_deg - 180), nodes_deg)
    table = np.array([old.at(headings_deg, speed_kn) for speed_kn in old.speed_kn or (0.0,)])
    found, fitted, factors = first, ship, np.ones(len(used))
    for _ in range(_MAX_ROUNDS):
        ratios = np.array([found.by_heading[i].c_mpa_per_m.value / found.by_heading[i].predicted_c for i in used])
        if np.abs(ratios - 1).max() < _UNCHANGED / (1 if fitted is ship else 4):
            break
        factors *= ratios
        bent = table * np.interp(180 - np.abs(headings_deg - 180), nodes_deg, factors)
        stress = CFactors(headings_deg.tolist(), np.round(bent, 4), old.speed_kn)
        fitted = with_detail(ship, detail.name, replace(detail, stress=stress))
        found = compare(fitted)
    else:
        raise InputError("neighbouring sectors of heading disagree too much for one table of C. Use the scale.")
    changes = (
        Change(Correction.C_BY_HEADING, f"C at {fit.heading_deg:.0f}°", "MPa/m", fit.predicted_c, fit.c_mpa_per_m)
        for fit in fits
    )
    lacking = [f"{sector}°" for sector in range(0, 181, 30) if sector not in {fit.sector_deg for fit in fits}]
    note = f"Near {', '.join(lacking)} the data are too few, so C is scaled there as at the nearest measured headings."
    return Calibration(fitted, detail.name, tuple(changes), (*[note] * bool(lacking), *_loading_warnings(found)))


def _loading_warnings(found: Comparison) -> Iterator[str]:
    """Say so if the loading conditions differ in a way that one table of C cannot hold."""
    alphas = {each.loading: each.alpha_hs for each in found.by_loading if each.alpha_hs}
    off = [
        f'{significant(alpha.value)} times the predicted in "{name}"'
        for name, alpha in alphas.items()
        if abs(math.log(alpha.value)) > max(math.log(alpha.spread), _NOTABLE_STRESS_ERROR)
    ]
    if off and len(alphas) > 1:
        yield f"With this C the stress is still {' and '.join(off)}. Apply the scale next, which goes by loading."


def _fit_scale(ship: Ship, compare: _Compare) -> Calibration:
    """Multiply the stress in each loading condition by its α_HS."""
    found = compare(ship)
    detail, changes = ship.detail(found.detail), []
    for factors in factors_by_condition(ship, found.pairs):
        alpha, entry = factors.alpha_hs, detail.in_loading(factors.loading)
        if alpha and factors.hours >= MIN_HOURS / 2 and alpha.spread <= MAX_STRESS_SPREAD:
            _require_plausible(alpha.value)
            new = alpha.times(entry.stress_factor)
            changes.append(Change(Correction.SCALE, f"Stress factor, {factors.loading}", "", entry.stress_factor, new))
            if abs(alpha.value - 1) >= _UNCHANGED:
                detail = with_detail_loading(detail, replace(entry, stress_factor=float(f"{new.value:.4g}")))
    if not changes:
        raise InputError(_too_few("no loading condition", MIN_HOURS / 2, MAX_STRESS_SPREAD))
    note = "Loading conditions with too few data keep their stress as it was."
    warnings = (note,) if len(changes) < len(ship.loading_conditions) else ()
    return Calibration(with_detail(ship, detail.name, detail), detail.name, tuple(changes), warnings)


def _with_right_stress(ship: Ship, compare: _Compare) -> Ship:
    """Return the ship itself if either correction of the stress leaves it alone, else the corrected one."""
    fitted, refusal = [], None
    for step in (_fit_c, _fit_scale):
        try:
            fitted.append(step(ship, compare).ship)
        except InputError as error:
            refusal = error
    if not fitted:
        raise InputError(f"the stress itself must be known first, but {refusal}")
    return ship if ship in fitted else fitted[0]


def _fit_vibration(ship: Ship, compare: _Compare) -> Calibration:
    """Take Σ D over the damage that the model predicts once its stress is right."""
    basis = _with_right_stress(ship, compare)
    found = compare(basis)
    detail, total = ship.detail(found.detail), found.overall.total
    _require_no_telling_spikes(found.pairs, found.pairs.damage, found.pairs.wave_damage, "vibration factor")
    if not total or total.spread > MAX_DAMAGE_SPREAD:
        raise InputError(
            f"the data do not fix the vibration factor within {whole_percent(MAX_DAMAGE_SPREAD - 1)}: it comes to "
            f"{total or 0}. It needs several storms."
        )
    change = Change(Correction.VIBRATION, "Vibration factor", "", detail.vibration_factor, total)
    if abs(total.value / detail.vibration_factor - 1) >= _UNCHANGED:
        detail = replace(detail, vibration_factor=float(f"{total.value:.4g}"))
    warnings = [
        f"The vibration factor is α_HF, {found.overall.alpha_hf}, times the tool accuracy factor that remains once the "
        f"stress is right, {found.overall.tool_accuracy}. It holds for the {found.model} model."
    ]
    if basis is not ship:
        warnings.append("The vibration factor does not make up for the error in the stress: correct that too.")
    return Calibration(with_detail(ship, detail.name, detail), detail.name, (change,), tuple(warnings))


def _fit_shape(ship: Ship, compare: _Compare) -> Calibration:
    """Fit a line in Hs to the windows' skewness, and another to their kurtosis."""
    found = compare(ship)
    detail, pairs = ship.detail(found.detail), found.pairs
    at = pairs.hs_m >= _SHAPE_HS_M
    low_m, high_m = np.quantile(pairs.hs_m[at], [0.05, 0.95]) if at.any() else (0.0, 0.0)
    if high_m - low_m < MIN_HS_SPAN_M or pairs.duration_s[at].sum() < 3600 * MIN_HOURS:
        raise InputError(
            f"a trend with Hs needs {MIN_HOURS:g} hours in seas over {_SHAPE_HS_M:g} m that span {MIN_HS_SPAN_M:g} m. "
            f"There are {pairs.duration_s[at].sum() / 3600:.0f} hours, spanning {high_m - low_m:.1f} m."
        )
    _require_no_telling_spikes(pairs, pairs.kurtosis * at, 1.0 * at, "kurtosis")
    changes, fitted = [], {}
    for name in ("skewness", "kurtosis"):
        intercept, slope = line(pairs.hs_m[at], getattr(pairs, name)[at], pairs.block[at])
        if slope.low is None:
            raise InputError(f"a trend with Hs needs data from {MIN_BLOCKS} or more periods of half a day.")
        for key, label, unit, new in ((name, "at Hs 0", "", intercept), (f"{name}_per_m", "per m of Hs", "1/m", slope)):
            changes.append(Change(Correction.SKEWNESS, f"{name.capitalize()} {label}", unit, getattr(detail, key), new))
            fitted[key] = round(new.value, 4)
    try:
        detail = replace(detail, **fitted)  # type: ignore[arg-type]
    except InputError as error:
        raise InputError(f"the fit is beyond what waves cause, so look for spikes: {error}") from error
    note = f"Skewness and kurtosis are fitted for Hs of {low_m:.1f} to {high_m:.1f} m, and extrapolated beyond."
    return Calibration(with_detail(ship, detail.name, detail), detail.name, tuple(changes), (note,))


FITS = {
    Correction.C_BY_HEADING: _fit_c,
    Correction.SCALE: _fit_scale,
    Correction.VIBRATION: _fit_vibration,
    Correction.SKEWNESS: _fit_shape,
}
