"""The example project's trades."""

from dataclasses import replace

from shiproute.geo.route import LegGeometry, Route, Waypoint
from shiproute.project.document import Project, Voyage
from shiproute.voyage.trade import LifetimeStudy, Trade, TradeLeg

# Made up for the example, and kept south of the Aleutians.
_PACIFIC = (
    Waypoint(35.0, 139.7, "Tokyo Bay"),
    Waypoint(34.7, 139.9, "Nojima Saki"),
    Waypoint(35.2, 141.2, "Inubo Saki"),
    Waypoint(37.7, -122.8, "San Francisco", LegGeometry.GREAT_CIRCLE),
)


def with_example_trades(project: Project) -> Project:
    """Return the project with a Pacific voyage, and a round trip on each ocean. The port stays are assumed."""
    first = project.voyages[0].route
    pacific = Route("Example: Pacific", _PACIFIC, departure=first.departure)
    trades = tuple(
        Trade(name, (TradeLeg(route.name, port_days=4), TradeLeg(route.name, backwards=True, port_days=4)))
        for name, route in (("North Atlantic", first), ("North Pacific", pacific))
    )
    return replace(project, voyages=(*project.voyages, Voyage(pacific)), study=LifetimeStudy(trades))
