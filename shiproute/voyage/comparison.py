"""Voyage options side by side, and the trade between them in one sentence each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.late_imports import LATE_IMPORT
from shiproute.base.wording import duration_text, merged_warnings, significant
from shiproute.geo.ends import same_ends
from shiproute.geo.track import leg_speeds_kn
from shiproute.ship.detail_model import model_detail
from shiproute.voyage.cautions import FASTER_IS_UNSURE
from shiproute.voyage.results import DetailResult, Spread, VoyageResult
from shiproute.waves.encountered import EncounteredSea

_HS_PATHS = 2000
_SAME_SPEED = 0.02
_SAME_DAMAGE = 0.005
_SAME_TIME_H = 5 / 60


@dataclass(frozen=True, eq=False)
class Option:
    """One voyage against the reference. `saving` is a share of the reference's expected damage.

    `saving` is None where the two damages cannot be compared, and `trade` then says why.
    """

    result: VoyageResult = field(repr=False)
    detail: DetailResult = field(repr=False)
    highest_hs_m: Spread
    extra_h: float
    extra_fuel_t: float | None
    saving: float | None
    trade: str

    @property
    def name(self) -> str:
        return self.result.route.name


@dataclass(frozen=True, eq=False)
class Comparison:
    """The first option is the reference."""

    detail: str
    options: tuple[Option, ...]
    warnings: tuple[str, ...]

    @property
    def gentlest(self) -> Option:
        """Of the options that can be sailed and compared, the one with least expected damage."""
        fair = [each for each in self.options if each.saving is not None and not each.result.land_crossings]
        return max(fair, key=lambda each: each.saving or 0, default=self.options[0])

    @property
    def answer(self) -> str:
        """One plain sentence: the trade of the gentlest option, or of the runner-up if that is the reference."""
        others = sorted(
            self.options[1:], key=lambda each: (each is not self.gentlest, each.saving is None, -(each.saving or 0))
        )
        return others[0].trade if others else "There is one option only."


def compare(results: Sequence[VoyageResult], detail: str | None = None, seed: int = 0) -> Comparison:
    """Return the voyages against the first. Without a name, the detail is the first voyage's most damaged."""
    if not results:
        raise InputError("there are no voyages to compare.")
    reference = results[0]
    name = detail or max(reference.details, key=lambda each: each.damage.mean).name
    options = tuple(_option(result, reference, name, seed) for result in results)
    return Comparison(name, options, tuple(_warnings(options)))


def highest_hs_m(sea: EncounteredSea, seed: int = 0) -> Spread:
    """Return the law of the highest Hs of the voyage."""
    with LATE_IMPORT:
        import scipy.linalg  # noqa: F401  Or numba would import it later, outside the lock.

        from shiproute.waves.paths import SeaPaths

    ln_highest = np.empty(_HS_PATHS)

    def keep(batch: slice, scores: np.ndarray) -> None:
        ln_highest[batch] = np.max(sea.ln_hs_mean[:, None] + sea.ln_hs_std[:, None] * scores, axis=0)

    SeaPaths(sea.time_h, sea.correlation_time_h, _HS_PATHS, seed).for_each_batch(slice(None), keep)
    return Spread.of_samples(np.exp(ln_highest))


def _option(result: VoyageResult, reference: VoyageResult, name: str, seed: int) -> Option:
    detail, extra_h = result.detail(name), result.duration_h - reference.duration_h
    extra_fuel_t = result.fuel.fuel_t - reference.fuel.fuel_t if result.fuel and reference.fuel else None
    obstacle = _why_not_comparable(result, reference, name)
    base = reference.detail(name).damage.mean
    saving = None if obstacle else 1 - detail.damage.mean / base if base else 0.0
    trade = "" if result is reference else _trade(result, reference, extra_fuel_t, saving, obstacle)
    return Option(result, detail, highest_hs_m(result.sea, seed), extra_h, extra_fuel_t, saving, trade)


def _planned_kn(result: VoyageResult) -> float:
    return result.track.time_share(leg_speeds_kn(result.route, result.ship.service_speed_kn)[result.track.leg])


def _why_not_comparable(result: VoyageResult, reference: VoyageResult, name: str) -> str:
    pair = result, reference
    if result.detail(name).model != reference.detail(name).model:
        return "the two use different stress models"
    if result.head_seas != reference.head_seas:
        return "only one of the two is in all head seas"
    mean_kn = [_planned_kn(each) for each in pair]
    if abs(mean_kn[0] / mean_kn[1] - 1) > _SAME_SPEED:
        model = model_detail(result.ship, name, result.loading, result.detail(name).model)
        if not model.can_compare_speeds(min(mean_kn), max(mean_kn)):
            return "the speeds differ, and the stress is not known by speed, which wrongly favours the faster"
    return ""


def _trade(
    result: VoyageResult, reference: VoyageResult, extra_fuel_t: float | None, saving: float | None, obstacle: str
) -> str:
    extra_h = result.duration_h - reference.duration_h
    costs = (
        "as long" if abs(extra_h) < _SAME_TIME_H else f"{_hours(abs(extra_h))} {'longer' if extra_h > 0 else 'less'}"
    )
    if extra_fuel_t is not None and reference.fuel and abs(extra_fuel_t) >= _SAME_DAMAGE * reference.fuel.fuel_t:
        costs += f" and {significant(abs(extra_fuel_t), 2)} t {'more' if extra_fuel_t > 0 else 'less'} fuel"
    later_h = (result.departure - reference.departure).total_seconds() / 3600
    leaves = (
        f" leaves {_hours(abs(later_h))} {'later' if later_h > 0 else 'earlier'},"
        if abs(later_h) >= _SAME_TIME_H
        else ""
    )
    sentence = f'Against "{reference.route.name}", "{result.route.name}"{leaves} takes {costs}'
    if saving is None:
        sentence += f". Their damage cannot be compared: {obstacle}."
    elif abs(saving) < _SAME_DAMAGE:
        sentence += ", and does the same damage."
    elif saving < -2:
        sentence += f", and does {significant(1 - saving, 2)} times the damage."
    else:
        sentence += f", and does {abs(min(100 * saving, 99)):.0f} % {'less' if saving > 0 else 'more'} damage."
    over_land = [f' "{each.route.name}" crosses land.' for each in (reference, result) if each.land_crossings]
    return sentence + "".join(over_land)


def _hours(duration_h: float) -> str:
    return (
        f"{duration_h:.0f} h"
        if 3 <= duration_h < 47.5
        else duration_text(duration_h).removeprefix("0 h ").removesuffix(" 0 h")
    )


def _warnings(options: Sequence[Option]) -> Iterator[str]:
    reference = options[0].result
    for result in (option.result for option in options[1:]):
        if not same_ends(reference.route, result.route):
            yield f'"{result.route.name}" does not run between the same places as "{reference.route.name}".'
    if len({option.result.speed_loss for option in options}) > 1:
        yield "Only some of the options lose speed in waves, so their times and fuel are not alike."
    if len({option.result.loading for option in options}) > 1:
        yield "The options are in different loading conditions."
    # The faster of a pair is the gentler, whichever of the two is the reference.
    gains = [(_planned_kn(each.result) / _planned_kn(reference) - 1, each.saving or 0) for each in options]
    if any(abs(faster) > _SAME_SPEED and faster * saving > 0 for faster, saving in gains):
        yield FASTER_IS_UNSURE
    yield from merged_warnings([(o.name, (*o.result.voyage_warnings, *o.detail.warnings)) for o in options])
    if reference.fuel:
        yield " ".join(reference.fuel.notes)
