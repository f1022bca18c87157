"""`shiproute assess`."""

from argparse import Namespace
from dataclasses import asdict

from shiproute.base.errors import InputError, require_within
from shiproute.base.wording import distance_text, duration_text, time_text, whole_percent
from shiproute.cli.output import plain, print_json, print_table, print_warnings
from shiproute.cli.route_source import RouteSource, read_route_source, refuse_overwriting
from shiproute.formats.along_route import write_along_route
from shiproute.formats.numbers import parse_number
from shiproute.formats.ship_file import built_in_ships, load_ship
from shiproute.formats.times import parse_time
from shiproute.geo.route import checked_speed_kn, checked_utc
from shiproute.ship.detail_model import model_detail
from shiproute.ship.stress_model import ModelKind
from shiproute.voyage.assessment import DEFAULT_PATHS, MAX_PATHS, assess
from shiproute.voyage.cautions import RANGE_MEANING
from shiproute.voyage.results import VoyageResult
from shiproute.voyage.summary import SUMMARY_HEADER, summary_row

_MIN_PATHS = 100


def run(arguments: Namespace) -> None:
    if arguments.table:
        refuse_overwriting(arguments.table, arguments.file, arguments.ship)
    source = read_route_source(arguments.file, arguments.select)
    models = list(ModelKind) if arguments.model == "both" else [arguments.model]
    result, *spectral = results = [_assess(arguments, source, model) for model in models]
    warnings = list(dict.fromkeys([*source.warnings, *(text for each in results for text in each.warnings)]))
    if arguments.table:
        write_along_route(result, arguments.table)
    if arguments.json:
        beside = {"spectral_details": _as_json(spectral[0])["details"]} if spectral else {}
        print_json(_as_json(result) | beside | {"warnings": warnings})
    else:
        _print(results)
        print_warnings(warnings)


def _assess(arguments: Namespace, source: RouteSource, model: str | None) -> VoyageResult:
    project = source.project
    if arguments.ship is not None:
        ship = load_ship(arguments.ship)
    elif project:
        ship = project.ship
    else:
        raise InputError(f"--ship is needed: a TOML file, or a built-in ship ({', '.join(built_in_ships())}).")
    if arguments.depart is None and source.route.departure is None:
        raise InputError(f"{arguments.file} gives no departure time, so --depart is needed.")
    loading = arguments.loading
    if project and loading is None and arguments.ship is None:
        loading = project.voyage.loading
    model = model or (project.voyage.model if project else ModelKind.SIMPLIFIED)
    try:
        for detail in ship.details:  # So that the ship is blamed for its faults, and not the route.
            model_detail(ship, detail.name, loading, model)
    except InputError as error:
        raise InputError(f"{arguments.ship or arguments.file}: {error}") from error
    paths = DEFAULT_PATHS if arguments.paths is None else arguments.paths
    require_within("--paths", paths, _MIN_PATHS, MAX_PATHS)
    if (arguments.seed or 0) < 0:
        raise InputError("--seed must not be negative.")
    departure = speed_kn = None
    try:
        place = "--depart"
        if arguments.depart is not None:
            departure = checked_utc(parse_time(arguments.depart))
        place = "--speed"
        if arguments.speed is not None:
            speed_kn = checked_speed_kn(parse_number(arguments.speed))
        place = arguments.file
        return assess(
            source.route,
            ship,
            departure,
            speed_kn=speed_kn,
            head_seas=arguments.head_seas or bool(project and project.voyage.head_seas),
            loading=loading,
            model=model,
            paths=paths,
            seed=arguments.seed if arguments.seed is not None else project.seed if project else 0,
        )
    except InputError as error:
        raise InputError(f"{place}: {error}") from error


def _as_json(result: VoyageResult) -> dict[str, object]:
    spreads = ("damage", "pseudo_damage", "max_stress_mpa", "min_stress_mpa")
    return {
        "name": result.route.name,
        "ship": result.ship.name,
        "loading": result.loading,
        "departure": f"{result.departure:%Y-%m-%dT%H:%M:%SZ}",
        "arrival": f"{result.arrival:%Y-%m-%dT%H:%M:%SZ}",
        "distance_nm": result.distance_nm,
        "duration_h": result.duration_h,
        "crosses_land": bool(result.land_crossings),
        "estimated_share": result.estimated_share,
        "ice_share": result.ice_share,
        "details": [
            {"name": detail.name, "design_days": result.design_days(detail.damage.mean)}
            | {key: getattr(detail, key) for key in ("model", "stress_is_estimate", "allowable_exceedance")}
            | {key: asdict(getattr(detail, key)) for key in spreads}
            for detail in result.details
        ],
    }


def _print(results: list[VoyageResult]) -> None:
    result = results[0]
    print(plain(f"{result.route.name}, {result.ship.name}, loading: {result.loading}"))
    print(
        f"{distance_text(result.distance_nm)} in {duration_text(result.duration_h)}, "
        f"from {time_text(result.departure)} to {time_text(result.arrival)}\n"
    )
    by_detail = zip(*(each.details for each in results), strict=True)
    print_table(SUMMARY_HEADER, (summary_row(result, detail) for pair in by_detail for detail in pair), "<<>>>>")
    print(f"\nDamage is the expected value, and stress the median. {RANGE_MEANING}".replace(". ", ".\n"))
    print(f"The wave climate is an estimate on {whole_percent(result.estimated_share)} of the voyage.")
