"""The projects that the window starts from."""

from datetime import UTC, datetime

from shiproute.formats.ship_file import load_ship
from shiproute.geo.route import LegGeometry, Route, Waypoint
from shiproute.project.document import Project, Voyage
from shiproute.project.example_campaign import example_campaign
from shiproute.project.example_study import with_example_trades

_GREAT_CIRCLE = LegGeometry.GREAT_CIRCLE


def empty_project() -> Project:
    """Return a project with the built-in ship and one voyage to draw, leaving today."""
    today = datetime.now(UTC).replace(hour=12, minute=0, second=0, microsecond=0)
    return Project(load_ship("2800teu"), (Voyage(Route("New voyage", (), departure=today)),))


def example_project() -> Project:
    """Return two ways from Le Havre to New York next January. The waypoints are made up for the example."""
    now = datetime.now(UTC)
    departure = datetime(now.year + (now.month > 1), 1, 15, 12, tzinfo=UTC)
    channel = (Waypoint(49.5, -0.1, "Le Havre"), Waypoint(50.05, -2.5, "Casquets"))
    approach = (Waypoint(40.45, -69.3, "Nantucket", _GREAT_CIRCLE), Waypoint(40.45, -73.8, "New York"))
    northern = (Waypoint(49.6, -6.5, "Bishop Rock"), Waypoint(45.5, -52.0, "Cape Race", _GREAT_CIRCLE))
    southern = (
        Waypoint(48.8, -5.9, "Ushant"),
        Waypoint(36.5, -24.5, "Azores", _GREAT_CIRCLE),
        Waypoint(35.0, -50.0),
    )
    voyages = tuple(
        Voyage(Route(name, channel + ocean + approach, departure=departure))
        for name, ocean in (("Example: great circle", northern), ("Example: southern", southern))
    )
    return with_example_trades(Project(load_ship("2800teu"), voyages, campaign=example_campaign()))
