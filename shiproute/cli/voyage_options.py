"""The voyages that a command's route files and options mean."""

from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

from shiproute.base.errors import InputError, require_within
from shiproute.cli.route_source import RouteSource, read_route_source
from shiproute.cli.ship_source import read_ship
from shiproute.cli.wave_options import wave_source
from shiproute.formats.numbers import parse_number
from shiproute.formats.ship_file import built_in_ships
from shiproute.formats.times import parse_time
from shiproute.geo.route import Route, checked_speed_kn, checked_utc
from shiproute.project.document import Project, Voyage
from shiproute.ship.detail_model import model_detail
from shiproute.ship.stress_model import ModelKind
from shiproute.voyage.assessment import DEFAULT_PATHS, MAX_PATHS

_MIN_PATHS = 100


@dataclass(frozen=True)
class Given:
    """A project that has every option applied, the paths to simulate, and what the readers warned of."""

    project: Project
    paths: int
    warnings: tuple[str, ...]


@contextmanager
def blaming(place: str) -> Iterator[None]:
    """Put a file's or a flag's name before a refusal."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from error


def read_voyages(arguments: Namespace, files: Sequence[str]) -> Given:
    """Return a voyage for each file. A project that comes alone keeps all of its own."""
    sources = [read_route_source(file, arguments.select) for file in files]
    project = next((source.project for source in sources if source.project), None)
    if arguments.ship is None and project is None:
        raise InputError(f"--ship is needed: a TOML file, or a built-in ship ({', '.join(built_in_ships())}).")
    ship = project.ship if project and arguments.ship is None else read_ship(arguments.ship)
    if project and len(files) == 1:
        voyages = [_with_options(voyage, arguments) for voyage in project.voyages]
    else:
        voyages = [_with_options(_voyage(*pair, arguments), arguments) for pair in zip(files, sources, strict=True)]
        if len({voyage.route.name for voyage in voyages}) < len(voyages):
            voyages = [replace(v, route=replace(v.route, name=file)) for v, file in zip(voyages, files, strict=True)]
        project = project and replace(project, selected=0)
    with blaming(arguments.ship or files[0]):  # So that the ship is blamed for its faults, and not the route.
        project = replace(project, ship=ship, voyages=tuple(voyages)) if project else Project(ship, tuple(voyages))
        for detail in ship.details:
            model_detail(ship, detail.name, project.voyage.loading, project.voyage.model)
    paths = DEFAULT_PATHS if arguments.paths is None else arguments.paths
    require_within("--paths", paths, _MIN_PATHS, MAX_PATHS)
    if (arguments.seed or 0) < 0:
        raise InputError("--seed must not be negative.")
    seed = project.seed if arguments.seed is None else arguments.seed
    project = replace(project, seed=seed, waves=wave_source(arguments, project))
    return Given(project, paths, tuple(warning for source in sources for warning in source.warnings))


def _voyage(file: str, source: RouteSource, arguments: Namespace) -> Voyage:
    if source.project:
        return source.project.voyage
    if arguments.depart is None and source.route.departure is None:
        raise InputError(f"{file} gives no departure time, so --depart is needed.")
    return Voyage(_timed(source.route, arguments))


def _timed(route: Route, arguments: Namespace) -> Route:
    if arguments.depart is not None:
        with blaming("--depart"):
            route = replace(route, departure=checked_utc(parse_time(arguments.depart)))
    if arguments.speed is not None:
        with blaming("--speed"):
            route = route.at_speed(checked_speed_kn(parse_number(arguments.speed)))
    return route


def _with_options(voyage: Voyage, arguments: Namespace) -> Voyage:
    return Voyage(
        _timed(voyage.route, arguments),
        head_seas=arguments.head_seas or voyage.head_seas,
        loading=arguments.loading or (voyage.loading if arguments.ship is None else None),
        model=ModelKind(arguments.model) if arguments.model in list(ModelKind) else voyage.model,
        speed_loss=arguments.speed_loss or voyage.speed_loss,
    )
