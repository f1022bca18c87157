"""`shiproute lifetime`."""

from argparse import Namespace
from collections import Counter

from shiproute.base.errors import InputError, require_within
from shiproute.base.wording import percent, significant
from shiproute.cli.lifetime_common import safety_json, safety_settings
from shiproute.cli.output import print_json, print_rows, print_warnings, say
from shiproute.fatigue.safety import LONGEST_YEARS, PAPER_LOG_A, SHORTEST_YEARS, measured_safety
from shiproute.fatigue.safety_settings import SafetySettings
from shiproute.fatigue.safety_text import safety_table, target_sentence, usual_years
from shiproute.formats.voyage_damages import read_voyage_damages

_TRADE_FLAGS = ("trade", "detail", "all_details", "design_life", "dff", "age", "used", "seed")
_MEASURED_FLAGS = ("period_years", "log_a", "damage_column")
_USUAL_LIFE_YEARS = 20.0


def run(arguments: Namespace) -> None:
    if (arguments.project is None) == (arguments.measured is None):
        raise InputError(
            "give either a project, or --measured FILE with --period-years. See `shiproute lifetime --help`."
        )
    is_measured = arguments.measured is not None
    for name in _TRADE_FLAGS if is_measured else _MEASURED_FLAGS:
        if (value := getattr(arguments, name)) is not None and value is not False:
            raise InputError(f"--{name.replace('_', '-')} goes with {'a project' if is_measured else '--measured'}.")
    for years in arguments.years or ():
        require_within("--years", years, SHORTEST_YEARS, LONGEST_YEARS)
    if is_measured:
        _run_measured(arguments)
    else:
        from shiproute.cli.lifetime_trade import run_trade  # It loads the whole model, which a table does not need.

        run_trade(arguments)


def _run_measured(arguments: Namespace) -> None:
    if (period := arguments.period_years) is None:
        raise InputError("--measured needs --period-years: the time that the voyages took, port stays included.")
    log_a = PAPER_LOG_A if arguments.log_a is None else arguments.log_a
    require_within("--period-years", period, SHORTEST_YEARS, LONGEST_YEARS)
    require_within("--log-a", log_a, 5, 40)
    settings, table = (
        safety_settings(arguments, SafetySettings()),
        read_voyage_damages(arguments.measured, arguments.damage_column),
    )
    pseudo, groups = [each.pseudo_damage_for(log_a) for each in table.voyages], [each.group for each in table.voyages]
    try:
        curve = measured_safety(pseudo, period, groups, log_a=log_a, settings=settings)
    except InputError as error:
        raise InputError(f"{table.source}: {error}") from error
    years = arguments.years or [period, *(each for each in usual_years(_USUAL_LIFE_YEARS) if each > period)]
    warnings = [*table.warnings, *curve.warnings]
    if min(years) < period:
        warnings.append("Within the measured period, the damage is taken to have grown steadily.")
    if arguments.report:
        from shiproute.gui.report_file import write_report
        from shiproute.report.trades import measured_safety_report

        write_report(measured_safety_report(curve, table, log_a, years), arguments.report)
    if arguments.json:
        about = {
            "voyages": len(pseudo),
            "groups": [{"name": name, "voyages": count} for name, count in Counter(groups).items()],
            "pseudo_damage": sum(pseudo),
            "log_a": log_a,
            "warnings": warnings,
        }
        print_json(safety_json(curve, years) | about)
        return
    say(
        f"{table.source}: pseudo damage {significant(sum(pseudo))} in {period:g} years",
        f"(voyages: {len(pseudo)}; groups: {len(set(groups))}; CoV² {significant(curve.cov2, 2)}).",
        f"With log a {log_a:g}, that is {percent(curve.damage)} of the fatigue life.",
    )
    print()
    print_rows(safety_table(curve, years))
    print()
    say(curve.curve_sentence, target_sentence(curve))
    print_warnings(warnings)
