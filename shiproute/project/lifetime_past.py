"""What the ship has been through, as a study of its life uses it: typed, measured, or sailed."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.base.units import DAYS_PER_YEAR, Array
from shiproute.fatigue.safety import SafetyCurve, measured_safety
from shiproute.monitoring.logged_damage import logged_damage
from shiproute.monitoring.summary import MeasuredSoFar, measured_so_far
from shiproute.monitoring.uncertainty import Estimate
from shiproute.project.document import Project
from shiproute.project.trades import voyage_named
from shiproute.ship.detail_model import model_detail
from shiproute.ship.stress_model import ModelKind
from shiproute.voyage.lifetime.bootstrap import FEWEST_STATES, Bootstrap, block_bootstrap
from shiproute.voyage.lifetime.factors import MAX_MEAN, MIN_MEAN, Factor, Factors
from shiproute.voyage.lifetime.wave_damage import WaveDamage
from shiproute.voyage.results import VoyageResult
from shiproute.waves.encountered import Z_95

# A hindcast leaves Hs no spread, and a climate leaves it far more than this.
_HINDCAST_LN_HS_STD = 0.01


@dataclass(frozen=True, eq=False)
class Past:
    """One detail's damage so far, by where the figure comes from. `warnings` concern only what is counted."""

    detail: str
    typed_damage: float
    measured_damage: float
    voyages_damage: float
    measured: MeasuredSoFar | None = field(repr=False)
    voyages: tuple[VoyageResult, ...] = field(repr=False)
    warnings: tuple[str, ...]

    @property
    def damage(self) -> float:
        return self.typed_damage + self.measured_damage + self.voyages_damage


def past_of(
    project: Project, detail: str | None, model: str = ModelKind.SIMPLIFIED, checkpoint: Checkpoint = no_checkpoint
) -> Past:
    """Return the damage that the project's study carries in. Past voyages are assessed as in Plan."""
    study, name = project.study, project.ship.detail(detail).name
    measured = measured_so_far(project.campaign, project.ship, name, model)
    results: list[VoyageResult] = []
    warnings: list[str] = []
    for voyage in study.past_voyages:
        checkpoint(0)
        try:
            results.append(project.assess(voyage_named(project, voyage), paths=0))
        except InputError as error:
            raise InputError(f'past voyage "{voyage}": {error}') from error
    if results and project.waves.files:
        warnings += (f"Past voyages: {note}" for note in getattr(project.waves.field(), "notes", ()))
    if measured and (study.counts_measured or study.takes_found_factors):
        warnings += measured.warnings
    if study.counts_measured and not measured:
        warnings.append("Measured damage is to be counted, but Measurements holds none.")
    if study.takes_found_factors and not (measured and measured.factors):
        warnings.append("Measurements has found no factors, which takes a record and a log. The typed ones serve.")
    if study.counts_measured and measured and results:
        warnings.append("Both measured damage and past voyages are counted. A voyage that is in both counts twice.")
    known = {each.name for each in project.ship.details}
    warnings += [
        f'What was typed for "{entry.detail}" is not counted, since the ship has no such detail now.'
        for entry in study.entries
        if entry.detail not in known
    ]
    return Past(
        detail=name,
        typed_damage=study.entry(name).used_damage,
        measured_damage=measured.damage if measured and study.counts_measured else 0.0,
        voyages_damage=sum(result.detail(name).damage.mean for result in results),
        measured=measured,
        voyages=tuple(results),
        warnings=tuple(warnings),
    )


def measured_curve(project: Project, past: Past) -> SafetyCurve | None:
    """Return the index of a ship that has always sailed as on the measured voyages, if their period is known."""
    measured, study = past.measured, project.study
    if not measured or not any(voyage.damage for voyage in measured.voyages):
        return None
    if not (years := study.measured_years or (measured.days or 0) / DAYS_PER_YEAR):
        return None
    curve = model_detail(project.ship, past.detail).sn_curve
    # From Miner sums, which know of a second slope where pseudo damage does not.
    pseudo = [voyage.damage_for(curve.log_a) * 10**curve.log_a for voyage in measured.voyages]
    settings = replace(study.safety, curve_kind=study.safety.kind_of(curve))
    groups = [voyage.group for voyage in measured.voyages]
    found = measured_safety(pseudo, max(years, 0.001), groups, log_a=curve.log_a, settings=settings)
    return replace(found, warnings=(*measured.warnings, *found.warnings))


def factors_in_use(project: Project, past: Past, waves: WaveDamage) -> Factors:
    """Return the typed factors, or if the study says so, those that the measurements have found.

    The measured tool accuracy factor contains α_HS, so only what α_HS leaves of it is kept.
    """
    typed, found = project.study.factors, past.measured and past.measured.factors
    if not (project.study.takes_found_factors and found and found.alpha_hs and found.tool_accuracy):
        return typed
    detail = project.ship.detail(past.detail)
    stress_cov = _cov(found.alpha_hs, typed.stress.std / typed.stress.mean)
    stress = _factor(found.alpha_hs.value, stress_cov)
    explained = float(waves.with_stress_times(np.array(stress.mean))) / waves.damage
    rest_cov = math.sqrt(max(_cov(found.tool_accuracy, 0) ** 2 - (detail.sn_curve.m * stress_cov) ** 2, 0))
    vibration = typed.vibration
    if found.alpha_hf:
        vibration = _factor(found.alpha_hf.value / detail.vibration_factor, _cov(found.alpha_hf, 0))
    accuracy = _factor(found.tool_accuracy.value / explained, rest_cov)
    return replace(typed, stress=stress, vibration=vibration, tool_accuracy=accuracy)


def _cov(estimate: Estimate, if_unknown: float) -> float:
    return math.log(estimate.spread) / Z_95 if math.isfinite(estimate.spread) else if_unknown


def _factor(mean: float, cov: float) -> Factor:
    mean = min(max(mean, MIN_MEAN), MAX_MEAN)
    return Factor(mean, mean * min(cov, 1))


def bootstraps(project: Project, past: Past, model: str = ModelKind.SIMPLIFIED) -> dict[str, Bootstrap]:
    """Return the block bootstrap of each record of sea states that the project holds, by its name."""
    return {
        name: block_bootstrap(damage, hours, seed=project.seed)
        for name, damage, hours in _records(project, past, model)
        if len(damage) >= FEWEST_STATES and damage.any()
    }


def _records(project: Project, past: Past, model: str) -> Iterator[tuple[str, Array, Array]]:
    mark = " (synthetic)" if project.campaign.is_synthetic else ""
    if past.measured:
        seen = past.measured.window_duration_s > 0
        yield f"Measured stress{mark}", past.measured.window_damage[seen], past.measured.window_duration_s[seen] / 3600
    if project.campaign.log is not None:
        yield f"Logged seas{mark}", *logged_damage(project.campaign.log, project.ship, past.detail, model)
    known = [each for each in past.voyages if np.median(each.sea.ln_hs_std) <= _HINDCAST_LN_HS_STD]
    if known and project.waves.hindcast:
        known.sort(key=lambda each: each.departure)
        damage = np.concatenate([each.detail(past.detail).step_damage for each in known])
        yield "Past voyages in the hindcast", damage, np.concatenate([each.track.step_h for each in known])
