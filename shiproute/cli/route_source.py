"""The route that a command's file argument means."""

from dataclasses import dataclass, replace
from pathlib import Path

from shiproute.base.errors import InputError
from shiproute.formats.routes import read_routes
from shiproute.geo.route import Route
from shiproute.project.document import Project
from shiproute.project.storage import SUFFIX, open_project

_NAMES_LISTED = 15


@dataclass(frozen=True)
class RouteSource:
    """A route and what its reader warned of. If it came from a project, that has it selected."""

    route: Route
    warnings: tuple[str, ...] = ()
    project: Project | None = None


def read_route_source(file: str, select: str | None) -> RouteSource:
    """Return the chosen route of a route file or a project."""
    path = Path(file)
    if path.suffix.lower() == SUFFIX:
        project = open_project(path)
        if select is not None:
            routes = [voyage.route for voyage in project.voyages]
            project = replace(project, selected=_index(routes, select, path))
        return RouteSource(project.voyage.route, project=project)
    found = read_routes(path)
    if select is not None:
        return RouteSource(found.routes[_index(list(found.routes), select, path)], found.warnings)
    warnings = found.warnings
    if len(found.routes) > 1:
        warnings += (f"{path.name} holds {len(found.routes)} routes. This is the first; --select chooses another.",)
    return RouteSource(found.routes[0], warnings)


def _index(routes: list[Route], select: str, path: Path) -> int:
    names = [route.name.casefold() for route in routes]
    numbers = [str(number + 1) for number in range(len(routes))]
    for choices in (names, numbers):
        if choices.count(select.casefold()) == 1:
            return choices.index(select.casefold())
    listed = "; ".join(f"{number + 1} {route.name}" for number, route in enumerate(routes[:_NAMES_LISTED]))
    raise InputError(f'{path.name}: "{select}" does not single out one of its {len(routes)} routes: {listed}.')
