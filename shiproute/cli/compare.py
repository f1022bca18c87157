"""`shiproute compare`."""

from argparse import Namespace
from dataclasses import asdict

from shiproute.base.errors import InputError
from shiproute.cli.assess import voyage_json
from shiproute.cli.output import plain, print_json, print_rows, print_warnings, say
from shiproute.cli.voyage_options import blaming, read_voyages
from shiproute.gui.report_file import write_report
from shiproute.report.voyages import comparison_report
from shiproute.voyage.cautions import range_meaning
from shiproute.voyage.comparison import compare
from shiproute.voyage.comparison_views import comparison_table


def run(arguments: Namespace) -> None:
    given = read_voyages(arguments, arguments.files)
    project, results = given.project, []
    voyages = project.alternatives() if len(arguments.files) == 1 else project.voyages
    if len(voyages) < 2:
        raise InputError("give two route files or more, or a project with two voyages between the same places.")
    for voyage in voyages:
        with blaming(voyage.route.name):
            results.append(project.assess(voyage, paths=given.paths))
    comparison = compare(results, arguments.detail, project.seed)
    warnings = [*given.warnings, *comparison.warnings]
    if arguments.report:
        write_report(comparison_report(comparison), arguments.report)
    if arguments.json:
        options = [
            voyage_json(option.result)
            | {key: getattr(option, key) for key in ("extra_h", "extra_fuel_t", "saving", "trade")}
            | {"highest_hs_m": asdict(option.highest_hs_m)}
            for option in comparison.options
        ]
        print_json({"detail": comparison.detail, "answer": comparison.answer, "options": options, "warnings": warnings})
        return
    print(plain(f"{project.ship.name}, {comparison.detail}"), end="\n\n")
    print_rows(comparison_table(comparison))
    meaning = range_meaning(option.detail for option in comparison.options)
    for text in (*(option.trade for option in comparison.options[1:]), meaning):
        print()
        say(text)
    print_warnings(warnings)
