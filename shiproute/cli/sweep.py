"""`shiproute sweep`."""

from argparse import Namespace
from dataclasses import asdict

from shiproute.cli.output import plain, print_json, print_rows, print_warnings, say
from shiproute.cli.voyage_options import blaming, read_voyages
from shiproute.formats.table import write_table
from shiproute.project.sweeps import sweep_voyage
from shiproute.voyage.sweep_views import sweep_answer, sweep_table
from shiproute.voyage.sweeps import SweepPoint


def run(arguments: Namespace) -> None:
    given = read_voyages(arguments, [arguments.file])
    with blaming(arguments.file):
        sweep = sweep_voyage(given.project, arguments.over, arguments.detail, arguments.step)
    table, warnings = sweep_table(sweep), [*given.warnings, *sweep.warnings]
    if arguments.table:
        write_table(arguments.table, table.header, table.rows)
    if arguments.json:
        points = list(map(_as_json, sweep.points))
        print_json({"detail": sweep.detail, "answer": sweep_answer(sweep), "points": points, "warnings": warnings})
        return
    print(plain(f"{sweep.planned.route.name}, {sweep.planned.ship.name}, {sweep.detail}"), end="\n\n")
    print_rows(table)
    print()
    say(sweep_answer(sweep))
    print_warnings(warnings)


def _as_json(point: SweepPoint) -> dict[str, object]:
    return asdict(point) | {"departure": f"{point.departure:%Y-%m-%dT%H:%M:%SZ}"}
