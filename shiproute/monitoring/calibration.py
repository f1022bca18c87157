"""Correcting a detail by what was measured on it.

Stress is corrected first, on the wave-frequency h_s. The vibration factor then takes only what is left between
the corrected model and the rainflow damage. So nothing counts twice, and a second calibration changes nothing.
"""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from shiproute.base.errors import InputError, require_one_of
from shiproute.base.wording import significant
from shiproute.monitoring.campaign import Campaign
from shiproute.monitoring.comparison import Comparison, compare_measured
from shiproute.monitoring.corrections import FITS, MIN_HOURS, Calibration, Change, Correction
from shiproute.monitoring.damage_split import sees_vibration
from shiproute.ship.ship import Ship
from shiproute.ship.stress_model import ModelKind

__all__ = ["Calibration", "Change", "Correction", "Offer", "advised_corrections", "calibrate", "calibration_offers"]

_NOTABLE = 0.05


@dataclass(frozen=True)
class Offer:
    """What one correction alone would do, or else why it is refused."""

    correction: Correction
    calibration: Calibration | None
    refusal: str = ""


def calibrate(
    campaign: Campaign,
    ship: Ship,
    corrections: Collection[str],
    detail: str | None = None,
    *,
    channel: str | None = None,
    model: str = ModelKind.SIMPLIFIED,
) -> Calibration:
    """Return the ship with a detail corrected by "c" or "scale", "vibration" and "skewness", or say why not."""
    chosen = {
        require_one_of("the correction", each, Correction)
        for each in ([corrections] if isinstance(corrections, str) else corrections)
    }
    if not chosen:
        raise InputError("choose at least one correction.")
    if {Correction.C_BY_HEADING, Correction.SCALE} <= chosen:
        raise InputError("C by heading and the scale correct the same thing. Choose one of them.")

    def compare(other: Ship) -> Comparison:
        return compare_measured(campaign, other, detail, channel=channel, model=model)

    found = compare(ship)
    if found.overall.hours < MIN_HOURS:
        raise InputError(
            f"only {significant(found.overall.hours, 2)} hours of the record have a logged sea, "
            f"and a calibration needs {MIN_HOURS:g}."
        )
    if Correction.VIBRATION in chosen and not sees_vibration(campaign.channel(found.channel)):
        raise InputError("the record is sampled too slowly to show whipping and springing.")
    result = Calibration(ship, found.detail, (), found.warnings)
    for correction in Correction:
        if correction in chosen:
            step = FITS[correction](result.ship, compare)
            result = Calibration(step.ship, step.detail, result.changes + step.changes, result.warnings + step.warnings)
    if Correction.VIBRATION in chosen and found.model is ModelKind.SIMPLIFIED and campaign.log is not None:
        blind = replace(campaign, log=replace(campaign.log, period_s=np.empty(0)))
        ratio = (
            compare(result.ship).damage_ratio
            / compare_measured(blind, result.ship, detail, channel=channel).damage_ratio
        )
        if abs(ratio - 1) > _NOTABLE:
            note = (
                "The vibration factor is fitted with the logged wave periods. In the wave climate the simplified model "
                f"takes Tp = 4.9 √Hs, which gives {significant(ratio)} times the damage in these same seas."
            )
            result = replace(result, warnings=(*result.warnings, note))
    credit = f'"{found.detail}" calibrated on {campaign.analysis and campaign.analysis.name}'
    if result.ship != ship and credit not in ship.source:
        result = replace(result, ship=replace(result.ship, source="; ".join(filter(None, (ship.source, credit)))))
    return result


def calibration_offers(
    campaign: Campaign,
    ship: Ship,
    detail: str | None = None,
    *,
    channel: str | None = None,
    model: str = ModelKind.SIMPLIFIED,
) -> tuple[Offer, ...]:
    """Return what each correction would do by itself."""

    def offer(correction: Correction) -> Offer:
        try:
            return Offer(correction, calibrate(campaign, ship, [correction], detail, channel=channel, model=model))
        except InputError as error:
            return Offer(correction, None, str(error))

    return tuple(map(offer, Correction))


def advised_corrections(offers: Collection[Offer]) -> tuple[Correction, ...]:
    """Return all that the data allow, with C by heading rather than the scale."""
    allowed = [offer.correction for offer in offers if offer.calibration]
    return tuple(each for each in allowed if each is not Correction.SCALE or Correction.C_BY_HEADING not in allowed)
