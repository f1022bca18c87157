"""What a study of the ship's life needs to know of the measurements."""

from contextlib import suppress
from dataclasses import dataclass, field

import numpy as np

from shiproute.base.errors import InputError
from shiproute.base.units import Array
from shiproute.monitoring.campaign import Campaign
from shiproute.monitoring.comparison import compare_measured
from shiproute.monitoring.factors import Factors
from shiproute.monitoring.passages import passages_of
from shiproute.monitoring.sea_log import SeaLog
from shiproute.monitoring.voyage_damages import VoyageDamage
from shiproute.ship.detail_model import model_detail
from shiproute.ship.ship import Ship
from shiproute.ship.stress_model import ModelKind


@dataclass(frozen=True, eq=False)
class MeasuredSoFar:
    """One detail's measurements: from a table of damage if there is one, else from the record.

    `days` is the time that they cover, port calls included; None for a table without dates. Every voyage has both
    its damage and its pseudo damage. `factors` hold the measurements against the ship as it stands, so they are
    near 1 after a calibration; `factors.total` is before the detail's vibration factor. The windows are the
    record's, in order of time, and empty without one.
    """

    damage: float
    pseudo_damage: float
    days: float | None
    voyages: tuple[VoyageDamage, ...]
    factors: Factors | None
    log: SeaLog | None
    is_synthetic: bool
    warnings: tuple[str, ...]
    window_damage: Array = field(repr=False)
    window_duration_s: Array = field(repr=False)


def measured_so_far(
    campaign: Campaign, ship: Ship, detail: str | None = None, model: str = ModelKind.SIMPLIFIED
) -> MeasuredSoFar | None:
    """Return what was measured at a detail, or None if nothing was. It takes milliseconds."""
    own = model_detail(ship, detail, None, model)
    curve, log, factors = own.sn_curve, campaign.log, None
    with suppress(InputError):
        factors = compare_measured(campaign, ship, own.name, model=model).overall
    warnings = tuple(campaign.pairing_warnings(own.name))
    damages: Array = np.empty(0)
    durations_s: Array = np.empty(0)
    if campaign.channels:
        channel = campaign.channel_for(own.name)
        damages, durations_s = channel.ranges.damage(curve), channel.windows.duration_s.astype(float)
    days: float | None
    if table := campaign.damages_for(own.name):
        voyages = tuple(
            VoyageDamage(row.pseudo_damage_for(curve.log_a), row.damage_for(curve.log_a), row.group, row.name, row.date)
            for row in table.voyages
        )
        damage, pseudo = (sum(getattr(each, key) for each in voyages) for key in ("damage", "pseudo_damage"))
        dates_s = sorted(each.date.timestamp() for each in voyages if each.date)
        # The dates span all voyages but one.
        days = (dates_s[-1] - dates_s[0]) / 86_400 * len(voyages) / (len(dates_s) - 1) if len(dates_s) > 1 else None
    elif campaign.channels:
        damage, pseudo, days = (
            channel.whole.damage(curve),
            channel.whole.pseudo_damage(curve.m),
            channel.duration_h / 24,
        )
        pseudos = channel.ranges.pseudo_damage(curve.m)
        voyages = tuple(
            VoyageDamage(
                float(pseudos[each.windows].sum()), float(damages[each.windows].sum()), "", each.name, each.end
            )
            for each in (passages_of(channel, log) if log is not None and campaign.has_dates else ())
        )
    else:
        return None
    return MeasuredSoFar(
        damage, pseudo, days or None, voyages, factors, log, campaign.is_synthetic, warnings, damages, durations_s
    )
