"""Everything that a project's measurements say about one detail."""

from dataclasses import dataclass

from shiproute.base.errors import InputError
from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.fatigue.sn_curve import SNCurve
from shiproute.monitoring.calibration import Offer, calibration_offers
from shiproute.monitoring.campaign import SYNTHETIC_NOTE, Campaign
from shiproute.monitoring.comparison import Comparison, compare_measured
from shiproute.monitoring.damage_split import DamageSplit, split_damage
from shiproute.monitoring.placement import Placement
from shiproute.project.document import Project
from shiproute.project.measured_voyages import place_project_voyages
from shiproute.ship.detail_model import model_detail
from shiproute.ship.stress_model import ModelKind


@dataclass(frozen=True, eq=False)
class Measured:
    """`splits` has every channel's damage on the detail's curve. What is None, the warnings explain."""

    campaign: Campaign
    detail: str
    curve: SNCurve
    splits: dict[str, DamageSplit]
    comparison: Comparison | None
    placement: Placement | None
    offers: tuple[Offer, ...]
    warnings: tuple[str, ...]


def measure_project(
    project: Project,
    detail: str | None = None,
    *,
    model: str = ModelKind.SIMPLIFIED,
    checkpoint: Checkpoint = no_checkpoint,
) -> Measured:
    """Return the split of the damage, the comparison, the voyages and the corrections, as far as the data go."""
    campaign, ship, log = project.campaign, project.ship, project.campaign.log
    own = model_detail(ship, detail, None, model)
    splits = {channel.name: split_damage(channel, own.sn_curve) for channel in campaign.channels}
    warnings = [SYNTHETIC_NOTE] * campaign.is_synthetic
    warnings += campaign.analysis.warnings if campaign.analysis else ()
    warnings += log.warnings if log is not None else ()
    for warning in dict.fromkeys(text for split in splits.values() for text in split.warnings):
        names = [name for name, split in splits.items() if warning in split.warnings]
        warnings.append(warning if len(names) == len(splits) else f"{'; '.join(names)}: {warning}")
    comparison = placement = None
    offers: tuple[Offer, ...] = ()
    if log is not None:
        try:
            comparison = compare_measured(campaign, ship, own.name, model=model)
            offers = calibration_offers(campaign, ship, own.name, model=model)
            warnings += comparison.warnings
        except InputError as error:
            warnings.append(f"Nothing is compared: {error}")
    if campaign.damages or (campaign.has_dates and log is not None and log.has("lat")):
        try:
            placement = place_project_voyages(project, own.name, model=model, checkpoint=checkpoint)
            warnings += placement.warnings
        except InputError as error:
            warnings.append(f"No voyage is placed: {error}")
    return Measured(
        campaign, own.name, own.sn_curve, splits, comparison, placement, offers, tuple(dict.fromkeys(warnings))
    )
