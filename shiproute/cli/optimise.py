"""`shiproute optimise`."""

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from shiproute.base.errors import InputError
from shiproute.base.wording import distance_text, duration_text, time_text
from shiproute.cli.assess import voyage_json
from shiproute.cli.output import plain, print_json, print_rows, print_table, print_warnings, say
from shiproute.cli.voyage_options import blaming, read_voyages
from shiproute.formats.routes import WRITE_SUFFIXES, read_routes, write_route
from shiproute.formats.times import parse_time
from shiproute.geo.notation import parse_position
from shiproute.geo.route import Route
from shiproute.gui.report_file import write_report
from shiproute.report.fronts import front_report
from shiproute.routing.front import Front, RouteOption
from shiproute.routing.front_views import front_table
from shiproute.routing.limits import NoGoArea, SearchLimits
from shiproute.routing.search import optimise
from shiproute.voyage.assessment import assess
from shiproute.voyage.comparison import compare
from shiproute.voyage.results import VoyageResult
from shiproute.voyage.summary import SUMMARY_HEADER, summary_row

_NUMBER_FLAGS = {
    "max_delay": "max_delay_percent",
    "land_margin": "land_margin_nm",
    "max_latitude": "max_latitude_deg",
    "max_hs": "max_hs_m",
    "max_stress": "max_stress_mpa",
    "min_speed": "min_speed_kn",
    "max_speed": "max_speed_kn",
}


def run(arguments: Namespace) -> None:
    if arguments.out and Path(arguments.out).suffix.lower() not in WRITE_SUFFIXES:  # Known before the search.
        raise InputError(f"{Path(arguments.out).name}: the name must end in one of {', '.join(WRITE_SUFFIXES)}.")
    given = read_voyages(arguments, [arguments.file])
    project, voyage = given.project, given.project.voyage
    limits, route = _limits(arguments, project.limits), _pinned(voyage.route, arguments.pin)
    with blaming("--detail"):
        project.ship.detail(arguments.detail)
    with blaming(arguments.file):
        options = project.options_of(voyage)
        front = optimise(route, project.ship, limits=limits, detail=arguments.detail, **options)
        if front.best is None:
            raise InputError(front.warnings[0])
        baseline, best = (
            assess(each, project.ship, paths=given.paths, seed=project.seed, **options)
            for each in (route, front.best.route)
        )
    warnings = [*given.warnings, *front.warnings, *best.warnings]
    if arguments.out:
        warnings += write_route(best.route, arguments.out, rtz_version=arguments.rtz_version)
    if arguments.report:
        comparison = compare([baseline] if front.best.is_baseline else [baseline, best], front.detail, project.seed)
        write_report(front_report(front, front.best, limits, comparison), arguments.report)
    if arguments.json:
        print_json(_as_json(front, baseline, best) | {"warnings": list(dict.fromkeys(warnings))})
        return
    _print(front, front.best, baseline, best)
    print_warnings(list(dict.fromkeys(warnings)))
    if arguments.out:
        print(f"\nWritten to {arguments.out}")


def _limits(arguments: Namespace, limits: SearchLimits) -> SearchLimits:
    changes = {name: value for flag, name in _NUMBER_FLAGS.items() if (value := getattr(arguments, flag)) is not None}
    if arguments.arrive_by is not None:
        with blaming("--arrive-by"):
            limits = replace(limits, arrive_by=parse_time(arguments.arrive_by))
    elif arguments.max_delay is not None:
        limits = replace(limits, arrive_by=None)
    with blaming("--avoid"):
        limits = replace(limits, closed_passages=(*limits.closed_passages, *arguments.avoid))
    with blaming("--no-go"):
        areas = (*limits.no_go_areas, *(area for text in arguments.no_go for area in _areas(text)))
    return replace(limits, no_go_areas=areas, avoid_ice=limits.avoid_ice and not arguments.allow_ice, **changes)


def _areas(text: str) -> list[NoGoArea]:
    if ";" in text:
        return [NoGoArea(tuple(parse_position(corner) for corner in text.split(";") if corner.strip()))]
    if not Path(text).suffix[1:].isalpha():
        raise InputError(f'"{text[:60]}" is neither a route file nor three or more positions with ";" between them.')
    routes = read_routes(text).routes
    with blaming(text):
        return [NoGoArea(tuple((point.lat, point.lon) for point in each.waypoints), each.name) for each in routes]


def _pinned(route: Route, pins: Sequence[str]) -> Route:
    waypoints = list(route.waypoints)
    names = [point.name.casefold() for point in waypoints]
    numbers = [str(number + 1) for number in range(len(waypoints))]
    for pin in pins:
        choices = next((each for each in (names, numbers) if each.count(pin.casefold()) == 1), None)
        if choices is None:
            raise InputError(
                f'--pin: "{pin[:60]}" does not single out one of the {len(waypoints)} waypoints by name or number.'
            )
        index = choices.index(pin.casefold())
        waypoints[index] = replace(waypoints[index], pinned=True)
    return replace(route, waypoints=tuple(waypoints))


def _as_json(front: Front, baseline: VoyageResult, best: VoyageResult) -> dict[str, object]:
    def option(each: RouteOption) -> dict[str, object]:
        route, fuel = each.route, each.result.fuel
        return {key: getattr(each, key) for key in ("duration_h", "delay_h", "damage", "saving", "is_baseline")} | {
            "distance_nm": each.result.distance_nm,
            "fuel_t": fuel and fuel.fuel_t,
            "is_best": each is front.best,
            "waypoints": [
                {key: getattr(point, key) for key in ("name", "lat", "lon", "geometry")}
                | {"speed_kn": point.speed_kn or route.speed_kn or baseline.ship.service_speed_kn}
                for point in route.waypoints
            ],
        }

    return {
        "detail": front.detail,
        "searched_speed": front.searched_speed,
        "allowed_h": front.allowed_h,
        "baseline_faults": list(front.baseline_faults),
        "baseline": voyage_json(baseline),
        "best": voyage_json(best),
        "front": [option(each) for each in front.options],
    }


def _print(front: Front, option: RouteOption, baseline: VoyageResult, best: VoyageResult) -> None:
    print(plain(f"{baseline.route.name}, {baseline.ship.name}, detail: {front.detail}"))
    answer = (
        f"The best route has {len(best.route.waypoints)} waypoints, runs {distance_text(best.distance_nm)} in "
        f"{duration_text(best.duration_h)} and arrives {time_text(best.arrival)}. {option.trade}"
    )
    if option.is_baseline:
        answer = "No route was found that does less damage in the time allowed. The route as planned is the best."
    say(answer)
    print()
    print_rows(front_table(front))
    print()
    rows = (
        (title, *summary_row(result, result.details[index]))
        for index in range(len(best.details))
        for title, result in (("As planned", baseline), ("Best", best))
    )
    print_table(("Route", *SUMMARY_HEADER), rows, "<<<>>>>")
