"""`shiproute route`."""

from argparse import Namespace

from shiproute.base.errors import InputError
from shiproute.base.wording import distance_text
from shiproute.cli.output import plain, print_json, print_table, print_warnings
from shiproute.cli.route_source import RouteSource, read_route_source
from shiproute.formats.routes import write_route
from shiproute.geo.land_crossings import land_crossings
from shiproute.geo.notation import format_latitude, format_longitude
from shiproute.geo.passages import waterways_used
from shiproute.geo.places import find_place
from shiproute.geo.route import Route
from shiproute.geo.sailings import Legs, distance_nm
from shiproute.voyage.cautions import land_warnings


def run(arguments: Namespace) -> None:
    source = _source(arguments)
    route, crossings = source.route, land_crossings(source.route)
    warnings = [*source.warnings, *land_warnings(crossings)]
    if arguments.out:
        warnings += write_route(route, arguments.out, rtz_version=arguments.rtz_version)
    if arguments.json:
        print_json(_as_json(route) | {"crosses_land": bool(crossings), "warnings": warnings})
        return
    print(f"{plain(route.name)}: {len(route.waypoints)} waypoints, {distance_text(distance_nm(route))}\n")
    _print_waypoints(route)
    if passages := waterways_used(route):
        print(f"\nThrough: {', '.join(passages)}")
    print_warnings(warnings)
    if arguments.out:
        print(f"\nWritten to {arguments.out}")


def _source(arguments: Namespace) -> RouteSource:
    if arguments.file and not (arguments.origin or arguments.destination or arguments.avoid):
        return read_route_source(arguments.file, arguments.select)
    if arguments.origin and arguments.destination and not (arguments.file or arguments.select):
        from shiproute.geo.lanes import route_between  # Late, as it loads SciPy.

        ends = find_place(arguments.origin), find_place(arguments.destination)
        return RouteSource(route_between(*ends, avoid=arguments.avoid))
    raise InputError("give either a FILE, or both --from and --to. See `shiproute route --help`.")


def _as_json(route: Route) -> dict[str, object]:
    return {
        "name": route.name,
        "distance_nm": distance_nm(route),
        "departure": route.departure and f"{route.departure:%Y-%m-%dT%H:%M:%SZ}",
        "passages": waterways_used(route),
        "waypoints": [
            {
                "name": point.name,
                "lat": point.lat,
                "lon": point.lon,
                "geometry": point.geometry if index else None,
                "speed_kn": (point.speed_kn or route.speed_kn) if index else None,
            }
            for index, point in enumerate(route.waypoints)
        ],
    }


def _print_waypoints(route: Route) -> None:
    legs = Legs(route.waypoints)
    rows = []
    for index, point in enumerate(route.waypoints):
        leg = ["", "", "", ""]
        if index:
            speed_kn = point.speed_kn or route.speed_kn
            leg = [
                point.geometry.replace("_", " "),
                f"{round(legs.initial_course_deg[index - 1]) % 360:03d}°",
                f"{legs.length_nm[index - 1]:,.1f}",
                f"{speed_kn:.1f}" if speed_kn else "",
            ]
        rows.append([str(index + 1), point.name, format_latitude(point.lat), format_longitude(point.lon), *leg])
    print_table(["#", "Name", "Latitude", "Longitude", "Reached by", "Course", "NM", "kn"], rows, "><>><>>>")
