"""`shiproute long-term`."""

from argparse import Namespace
from dataclasses import asdict, replace
from pathlib import Path

from shiproute.base.errors import InputError
from shiproute.base.figure import TextRows
from shiproute.cli.output import plain, print_json, print_rows, print_warnings, say
from shiproute.cli.ship_source import read_ship
from shiproute.formats.numbers import parse_number
from shiproute.formats.scatter_table import read_scatter, read_scatters, write_scatter
from shiproute.project.long_term_rows import conditions_of
from shiproute.project.storage import open_project
from shiproute.project.trades import climate_notes, trade_named, year_of
from shiproute.ship.ship import Ship
from shiproute.ship.stress_model import ModelKind
from shiproute.voyage.long_term import summary
from shiproute.voyage.long_term.exposure import Condition, Exposure, diagram_exposure, trade_exposure
from shiproute.voyage.long_term.loads import RETURN_YEARS, LongTermLoads, long_term_loads
from shiproute.voyage.long_term.ranges import LEVELS
from shiproute.voyage.long_term.settings import Headings, LongTermSettings, Operation
from shiproute.waves.scatter import STANDARD_NAMES, ScatterDiagram, standard_key

_Areas = list[tuple[ScatterDiagram, float]]


def run(arguments: Namespace) -> None:
    ship, settings, exposures = _exposures(arguments)
    observed_hs_m = settings.observed_hs_m if arguments.observed_hs is None else arguments.observed_hs
    years = arguments.years or RETURN_YEARS
    every = [
        long_term_loads(exposure, ship, arguments.detail, years=years, observed_hs_m=observed_hs_m)
        for exposure in exposures
    ]
    if arguments.export_scatter:
        write_scatter(arguments.export_scatter, every[0].diagram)
    if arguments.json:
        print_json({"ship": ship.name, "detail": every[0].detail, "exposures": [_as_json(loads) for loads in every]})
        return
    print(plain(f"{ship.name}: {every[0].detail}"))
    for table in (summary.stress_comparison(every), summary.damage_comparison(every)):
        _print(table)
    for loads in every:
        print(f"\n\n{plain(loads.name)}\n{'-' * len(loads.name)}")
        say(summary.stress_sentence(loads), summary.range_sentence(loads), loads.assumed)
        for rows in (summary.stress_rows, summary.sea_state_rows, summary.level_rows, summary.contour_rows):
            table = rows(loads)
            _print(table._replace(title=table.title.removesuffix(f": {loads.name}")))
        print_warnings(loads.warnings)


def _print(table: TextRows) -> None:
    if table.rows:
        print(f"\n{plain(table.title)}")
        print_rows(table)


def _exposures(arguments: Namespace) -> tuple[Ship, LongTermSettings, list[Exposure]]:
    if bool(arguments.project) == bool(arguments.ship):
        raise InputError("give either a project or --ship.")
    settings, year, conditions = LongTermSettings(), None, (Condition(),)
    if arguments.project:
        project = open_project(arguments.project)
        ship, settings = project.ship, project.long_term
        conditions = (Condition(project.voyage.loading, project.voyage.model),)
        if arguments.trade or (project.study.trade and project.study.trade.legs):
            year = year_of(project, trade_named(project, arguments.trade))
    elif arguments.trade:
        raise InputError("--trade needs a project.")
    else:
        ship = read_ship(arguments.ship)
    sailed_in = [
        Condition(arguments.loading or loading, ModelKind(arguments.model or model), share)
        for loading, model, share in (conditions_of(year) if year else conditions)
    ]
    operation = _operation(arguments, settings.operation)
    exposures = []
    if year:
        own = trade_exposure(year)
        exposures.append(replace(own, warnings=(*climate_notes(project), *year.warnings, *own.warnings)))
    exposures += [
        diagram_exposure(areas, ship, operation, sailed_in, name) for name, areas in _seas(arguments, settings)
    ]
    if not exposures:
        raise InputError("the project has no trade and no scatter diagram. Name one with --scatter.")
    return ship, settings, exposures


def _operation(arguments: Namespace, operation: Operation) -> Operation:
    if arguments.speed is not None:
        operation = replace(operation, speed_kn=arguments.speed)
    if arguments.at_sea is not None:
        if 0 < arguments.at_sea <= 1:
            raise InputError(f"--at-sea is in per cent. Is {100 * arguments.at_sea:g} meant?")
        operation = replace(operation, at_sea=arguments.at_sea / 100)
    if arguments.headings:
        head, following = (share / 100 for share in arguments.headings)
        operation = replace(operation, headings=Headings.SHARES, head_share=head, following_share=following)
    return replace(operation, headings=Headings.HEAD) if arguments.head_seas else operation


def _known(name: str, settings: LongTermSettings) -> str | None:
    """Return the diagram or mix that a name means, or None if it is a file's."""
    if name in settings.names:
        return name
    if Path(name).exists():
        return None
    if key := standard_key(name):
        return STANDARD_NAMES[key]
    known = [*STANDARD_NAMES, *settings.names[len(STANDARD_NAMES) :]]
    raise InputError(f'"{name}" is no file, and none of the scatter diagrams {", ".join(known)}.')


def _seas(arguments: Namespace, settings: LongTermSettings) -> list[tuple[str, _Areas]]:
    seas: list[tuple[str, _Areas]] = []
    for name in arguments.scatter or (() if arguments.mix else settings.chosen):
        if known := _known(name, settings):
            seas.append((known, settings.areas(known)))
        else:
            seas += [(diagram.name, [(diagram, 1.0)]) for diagram in read_scatters(name, arguments.period)]
    for mix in arguments.mix or ():
        areas: _Areas = []
        for name, equals, share in (part.rpartition("=") for part in mix):
            if not equals:
                raise InputError(f'--mix takes each area with its share, like rec34-rev2=40, not "{share}".')
            known = _known(name, settings)
            parts = settings.areas(known) if known else [(read_scatter(name, arguments.period), 1.0)]
            scale = parse_number(share.removesuffix("%")) / sum(time for _, time in parts)
            areas += [(diagram, scale * time) for diagram, time in parts]
        seas.append(("", areas))
    return seas


def _as_json(loads: LongTermLoads) -> dict[str, object]:
    ranges = loads.ranges
    return {
        "name": loads.name,
        "is_trade": loads.is_trade,
        "assumed": loads.assumed,
        "observed_hs_m": loads.observed_hs_m,
        "stresses": [asdict(stress) for stress in loads.stresses],
        "upcrossings": {
            "level_mpa": loads.level_mpa.tolist(),
            "per_year": loads.crossings.tolist(),
            "gaussian_per_year": loads.gaussian_crossings.tolist(),
        },
        "cycles_per_year": ranges.cycles_per_year,
        "damage_per_year": ranges.damage_per_year,
        "weibull": {**asdict(ranges.weibull), "damage_per_year": ranges.weibull_damage_per_year},
        "probabilities": LEVELS,
        "range_mpa": [ranges.range_at(level) for level in LEVELS],
        "components": [asdict(load) for load in loads.components],
        "period_kind": loads.diagram.period_kind.symbol,
        "contours": [
            {"years": each.years, "hs_m": each.hs_m.tolist(), "period_s": each.period_s.tolist()}
            for each in loads.contours
        ],
        "warnings": loads.warnings,
    }
