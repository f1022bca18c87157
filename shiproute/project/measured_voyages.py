"""A project's measured voyages against its own ship and routes."""

from shiproute.base.progress import Checkpoint, no_checkpoint
from shiproute.monitoring.placement import Placement, Planned, place_voyages
from shiproute.project.document import Project
from shiproute.project.example_campaign import PUBLISHED_SOURCE, published_routes
from shiproute.ship.stress_model import ModelKind


def place_project_voyages(
    project: Project,
    detail: str | None = None,
    *,
    channel: str | None = None,
    model: str = ModelKind.SIMPLIFIED,
    checkpoint: Checkpoint = no_checkpoint,
) -> Placement:
    """Return `place_voyages` with the project's voyages; for the published table, with its stand-in routes."""
    planned = [Planned(voyage.route, voyage.loading, voyage.head_seas) for voyage in project.voyages]
    if any(table.source == PUBLISHED_SOURCE for table in project.campaign.damages):
        planned = [Planned(route) for route in published_routes()]
    return place_voyages(
        project.campaign,
        project.ship,
        detail,
        planned=planned,
        channel=channel,
        model=model,
        atlas=project.waves.atlas(),
        seed=project.seed,
        checkpoint=checkpoint,
    )
