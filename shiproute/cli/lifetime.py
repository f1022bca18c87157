"""`shiproute lifetime`."""

import math
import textwrap
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import asdict, replace

from shiproute.base.errors import InputError, require_within
from shiproute.base.wording import percent, significant
from shiproute.cli.output import plain, print_json, print_rows, print_warnings
from shiproute.fatigue.safety import LONGEST_YEARS, PAPER_LOG_A, SHORTEST_YEARS, SafetyCurve, measured_safety
from shiproute.fatigue.safety_settings import SafetySettings
from shiproute.formats.voyage_damages import read_voyage_damages
from shiproute.project import lifetime_views as views
from shiproute.project.document import Project
from shiproute.project.lifetime import Compared, TradeComparison, assess_trade_details, compare_trades
from shiproute.project.storage import open_project
from shiproute.project.trades import trade_named
from shiproute.voyage.lifetime import summary
from shiproute.voyage.lifetime.life import LifeResult

_TRADE_FLAGS = ("trade", "detail", "all_details", "design_life", "dff", "age", "used", "seed")
_MEASURED_FLAGS = ("period_years", "log_a", "column")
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
    (_run_measured if is_measured else _run_trade)(arguments)


def _given(**values: object) -> dict[str, object]:
    return {name: value for name, value in values.items() if value is not None}


def _settings(arguments: Namespace, settings: SafetySettings) -> SafetySettings:
    variances = zip(("curve_variance", "scatter_variance", "model_variance"), arguments.variances or (), strict=False)
    changes = _given(target_index=arguments.target, curve_kind=arguments.curve_kind, **dict(variances))
    return replace(settings, **changes)


def _say(*sentences: str) -> None:
    print(textwrap.fill(plain(" ".join(sentences)), 100))


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _safety_json(curve: SafetyCurve, years: Sequence[float]) -> dict[str, object]:
    return {
        "years": [
            {
                "years": each,
                "safety_index": _finite(curve.index(each)),
                "failure_probability": curve.failure_probability(each),
                "damage": curve.damage_at(each),
            }
            for each in years
        ],
        "curve_kind": curve.curve_kind,
        "target_index": curve.settings.target_index,
        "years_to_target": _finite(curve.years_to_target()),
        "period_years": curve.period_years,
        "cov2": curve.cov2,
    }


def _run_measured(arguments: Namespace) -> None:
    if (period := arguments.period_years) is None:
        raise InputError("--measured needs --period-years: the time that the voyages took, port stays included.")
    log_a = PAPER_LOG_A if arguments.log_a is None else arguments.log_a
    require_within("--period-years", period, SHORTEST_YEARS, LONGEST_YEARS)
    require_within("--log-a", log_a, 5, 40)
    settings, table = _settings(arguments, SafetySettings()), read_voyage_damages(arguments.measured, arguments.column)
    pseudo, groups = [each.pseudo_damage_for(log_a) for each in table.voyages], [each.group for each in table.voyages]
    try:
        curve = measured_safety(pseudo, period, groups, log_a=log_a, settings=settings)
    except InputError as error:
        raise InputError(f"{table.source}: {error}") from error
    years = arguments.years or [period, *(each for each in summary.usual_years(_USUAL_LIFE_YEARS) if each > period)]
    warnings = [*table.warnings, *curve.warnings]
    if min(years) < period:
        warnings.append("Within the measured period, the damage is taken to have grown steadily.")
    if arguments.json:
        about = {"voyages": len(pseudo), "pseudo_damage": sum(pseudo), "log_a": log_a, "warnings": warnings}
        print_json(_safety_json(curve, years) | about)
        return
    _say(
        f"{table.source}: pseudo damage {significant(sum(pseudo))} in {period:g} years",
        f"(voyages: {len(pseudo)}; groups: {len(set(groups))}; CoV² {significant(curve.cov2, 2)}).",
        f"With log a {log_a:g}, that is {percent(curve.damage)} of the fatigue life.",
    )
    print()
    print_rows(summary.safety_table(curve, years))
    print()
    _say(curve.curve_sentence, summary.target_sentence(curve))
    print_warnings(warnings)


def _project(arguments: Namespace) -> Project:
    project = open_project(arguments.project)
    if arguments.seed is not None and arguments.seed < 0:
        raise InputError(f"--seed is {arguments.seed}, but must not be negative.")
    study = replace(
        project.study,
        selected=project.study.trades.index(trade_named(project, arguments.trade)),
        safety=_settings(arguments, project.study.safety),
        **_given(design_fatigue_factor=arguments.dff, age_years=arguments.age),
    )
    if arguments.used is not None:
        entry = study.entry(project.ship.detail(arguments.detail).name)
        study = study.with_entry(replace(entry, used_damage=arguments.used))
    ship = replace(project.ship, **_given(design_life_years=arguments.design_life))
    return replace(project, ship=ship, study=study, **_given(seed=arguments.seed))


def _run_trade(arguments: Namespace) -> None:
    project = _project(arguments)
    comparison = compare_trades(project, arguments.detail)
    chosen = comparison.trades[project.study.selected]
    if (result := chosen.result) is None:
        raise InputError(f'{arguments.project}, trade "{chosen.name}": {chosen.note}')
    years = arguments.years or summary.usual_years(result.design_life_years)
    details = assess_trade_details(project) if arguments.all_details else ()
    failed = [f'"{row.name}": {row.note}' for row in comparison.rows if not row.safety]
    warnings = [*result.warnings, *failed]
    if not arguments.json:
        _print(comparison, result, years, details)
        print_warnings(warnings)
        return
    measured = comparison.measured
    print_json(
        _life_json(result, years)
        | {
            "stress_20_years_mpa": chosen.stress_mpa,
            "trades": [_row_json(row, result.design_life_years) for row in comparison.trades],
            "diagrams": [_row_json(row, result.design_life_years) for row in comparison.diagrams],
            "measured": measured and _safety_json(measured, years) | {"warnings": measured.warnings},
            "bootstraps": [{"record": name} | asdict(each) for name, each in comparison.bootstraps.items()],
            **({"details": [_life_json(each, years) for each in details]} if details else {}),
            "warnings": warnings,
        }
    )


def _row_json(row: Compared, years: float) -> dict[str, object]:
    return {
        "name": row.name,
        "damage_per_year": row.safety and row.safety.damage,
        "fatigue_life_years": row.fatigue_life_years,
        "safety_index": row.safety and _finite(row.safety.index(years)),
        "failure_probability": row.safety and row.safety.failure_probability(years),
        "stress_20_years_mpa": row.stress_mpa,
        "note": row.note,
    }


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
        **_safety_json(result.safety, years),
        "life_years": {"p05": budget.p05_years, "p50": budget.p50_years, "p95": budget.p95_years},
        "budget": [asdict(doubt) for doubt in budget.doubts],
        "warnings": result.warnings,
    }


def _print(
    comparison: TradeComparison, result: LifeResult, years: Sequence[float], details: Sequence[LifeResult]
) -> None:
    _say(summary.answer(result), summary.verdict(result), summary.spread_sentence(result))
    sections = [
        (
            views.comparison_table(comparison),
            [f"{row.name}: {row.note}" for row in comparison.rows if row.safety and row.note],
        ),
        (summary.voyage_table(result), [summary.schedule_sentence(result), summary.loading_sentence(result)]),
        (
            summary.safety_table(result.safety, years),
            [
                f"{result.safety.curve_sentence} {summary.target_sentence(result.safety)}",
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
            _say(remark)
