"""`shiproute lifetime` for a project's trade."""

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import asdict, replace

from shiproute.base.errors import InputError, require_within
from shiproute.cli.lifetime_common import given, safety_json, safety_settings
from shiproute.cli.output import print_json, print_rows, print_warnings, say
from shiproute.fatigue.safety_text import safety_table, target_sentence, usual_years
from shiproute.gui.report_file import write_report
from shiproute.project import lifetime_views as views
from shiproute.project.document import Project
from shiproute.project.lifetime import TradeComparison, assess_trade_details, compare_trades
from shiproute.project.storage import open_project
from shiproute.project.trades import with_trade_selected
from shiproute.report.trades import trade_report
from shiproute.voyage.lifetime import summary
from shiproute.voyage.lifetime.life import LifeResult
from shiproute.voyage.trade import MAX_DESIGN_FATIGUE_FACTOR, MAX_USED_DAMAGE, MAX_YEARS

_LIMITS = {
    "design_life": (1, MAX_YEARS),
    "dff": (1, MAX_DESIGN_FATIGUE_FACTOR),
    "age": (0, MAX_YEARS),
    "used": (0, MAX_USED_DAMAGE),
    "seed": (0, 2**63),
}


def _project(arguments: Namespace) -> Project:
    project = open_project(arguments.project)
    for name, limits in _LIMITS.items():
        if (value := getattr(arguments, name)) is not None:
            require_within(f"--{name.replace('_', '-')}", min(max(value, -1e300), 1e300), *limits)
    try:
        project = with_trade_selected(project, arguments.trade)
    except InputError as error:
        raise InputError(f"{arguments.project}: {error}") from error
    study = replace(
        project.study,
        safety=safety_settings(arguments, project.study.safety),
        **given(design_fatigue_factor=arguments.dff, age_years=arguments.age),
    )
    if arguments.used is not None:
        entry = study.entry(project.ship.detail(arguments.detail).name)
        study = study.with_entry(replace(entry, used_damage=arguments.used))
    ship = replace(project.ship, **given(design_life_years=arguments.design_life))
    return replace(project, ship=ship, study=study, **given(seed=arguments.seed))


def run_trade(arguments: Namespace) -> None:
    project = _project(arguments)
    comparison = compare_trades(project, arguments.detail)
    chosen = comparison.trades[project.study.selected]
    if (result := chosen.result) is None:
        raise InputError(f'{arguments.project}, trade "{chosen.name}": {chosen.note}')
    years = arguments.years or usual_years(result.design_life_years)
    details = assess_trade_details(project) if arguments.all_details else ()
    failed = [f'"{row.name}": {row.note}' for row in comparison.rows if not row.safety]
    warnings = [*result.warnings, *failed]
    if arguments.report:
        write_report(trade_report(project, None, arguments.detail), arguments.report)
    if not arguments.json:
        _print(comparison, result, years, details)
        print_warnings(warnings)
        return
    measured = comparison.measured
    print_json(
        _life_json(result, years)
        | {
            "stress_20_years_mpa": chosen.stress_mpa,
            "trades": [views.row_numbers(row, result.design_life_years) for row in comparison.trades],
            "diagrams": [views.row_numbers(row, result.design_life_years) for row in comparison.diagrams],
            "measured": measured and safety_json(measured, years) | {"warnings": measured.warnings},
            "bootstraps": [{"record": name} | asdict(each) for name, each in comparison.bootstraps.items()],
            **({"details": [_life_json(each, years) for each in details]} if details else {}),
            "warnings": warnings,
        }
    )


def _life_json(result: LifeResult, years: Sequence[float]) -> dict[str, object]:
    waves, budget, assumed = result.waves, result.budget, result.assumptions
    return {
        "trade": result.year.name,
        "detail": result.detail,
        "design_life_years": result.design_life_years,
        "design_fatigue_factor": assumed.design_fatigue_factor,
        "fatigue_life_years": result.fatigue_life_years,
        "unfactored_life_years": result.unfactored_life_years,
        "age_years": assumed.age_years,
        "used_damage": assumed.used_damage,
        "round_trips_per_year": result.year.round_trips,
        "days_at_sea_per_year": result.year.days_at_sea,
        "damage_per_year": result.damage_per_year,
        "loading_damage_per_year": result.loading_damage_per_year,
        "loading_ranges_mpa": result.loading_ranges_mpa,
        "wave_damage_per_year": {
            "by_month": waves.by_month.tolist(),
            "by_voyage": waves.by_passage.tolist(),
            "by_hs": waves.by_hs.tolist(),
            "by_heading": waves.by_heading.tolist(),
        },
        **safety_json(result.safety, years),
        "life_years": {"p05": budget.p05_years, "p50": budget.p50_years, "p95": budget.p95_years},
        "budget": [asdict(doubt) for doubt in budget.doubts],
        "warnings": result.warnings,
    }


def _print(
    comparison: TradeComparison, result: LifeResult, years: Sequence[float], details: Sequence[LifeResult]
) -> None:
    say(summary.answer(result), summary.verdict(result), summary.spread_sentence(result))
    sections = [
        (
            views.comparison_table(comparison),
            [f"{row.name}: {row.note}" for row in comparison.rows if row.safety and row.note],
        ),
        (summary.voyage_table(result), [summary.schedule_sentence(result), summary.loading_sentence(result)]),
        (
            safety_table(result.safety, years),
            [
                f"{result.safety.curve_sentence} {target_sentence(result.safety)}",
                *([views.measured_sentence(comparison)] if comparison.measured else []),
            ],
        ),
        (summary.budget_table(result), [summary.BUDGET_MEANING]),
    ]
    if comparison.bootstraps:
        sections.append((views.bootstrap_table(comparison), views.bootstrap_warnings(comparison)))
    if details:
        sections.append((summary.details_table(details), []))
    for table, remarks in sections:
        print()
        print_rows(table)
        for remark in remarks:
            say(remark)
