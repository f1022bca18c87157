"""Edits to a route. Each returns a new route."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from shiproute.geo.route import LegGeometry, Route, Waypoint


def with_waypoint(route: Route, index: int, waypoint: Waypoint) -> Route:
    """Return the route with one waypoint replaced."""
    return replace(route, waypoints=(*route.waypoints[:index], waypoint, *route.waypoints[index + 1 :]))


def with_waypoints_inserted(route: Route, index: int, waypoints: Sequence[Waypoint]) -> Route:
    """Return the route with waypoints put in before `index`."""
    return replace(route, waypoints=(*route.waypoints[:index], *waypoints, *route.waypoints[index:]))


def with_position_inserted(route: Route, index: int, lat: float, lon: float) -> Route:
    """Return the route with a new waypoint before `index`.

    Both halves of a split leg keep its geometry and speed; a leg added at an end is a great circle.
    """
    if 0 < index < len(route.waypoints):
        waypoint = replace(route.waypoints[index], lat=lat, lon=lon, name="")
    else:
        waypoint = Waypoint(lat, lon, geometry=LegGeometry.GREAT_CIRCLE)
    return with_waypoints_inserted(route, index, [waypoint])


def without_waypoints(route: Route, indexes: Collection[int]) -> Route:
    """Return the route without these waypoints."""
    return replace(route, waypoints=tuple(point for i, point in enumerate(route.waypoints) if i not in indexes))
