"""The reports of a voyage, and of a comparison."""

from collections.abc import Sequence
from dataclasses import astuple, replace

from shiproute.base.figure import TextRows
from shiproute.report.content import Block, Chart, Numbers, Report, Section
from shiproute.report.inputs import basis_section, ship_section, voyage_blocks
from shiproute.voyage.along_route import along_route_table
from shiproute.voyage.cautions import range_meaning
from shiproute.voyage.comparison import Comparison, compare
from shiproute.voyage.comparison_views import comparison_table, damage_figure, stress_figure, table_meaning
from shiproute.voyage.results import VoyageResult
from shiproute.voyage.summary import SUMMARY_HEADER, summary_row
from shiproute.voyage.sweep_views import sweep_answer, sweep_cost_figures, sweep_damage_figure, sweep_table
from shiproute.voyage.sweeps import Sweep
from shiproute.voyage.voyage_views import along_route_figures, voyage_answer

_SPREADS = ("damage", "pseudo_damage", "max_stress_mpa", "min_stress_mpa")


def voyage_report(result: VoyageResult, detail: str | None = None) -> Report:
    """Return the report on one detail, by default the most damaged, with a table of all."""
    alone = compare([result], detail)
    shown = alone.options[0].detail
    summary = TextRows("All details", SUMMARY_HEADER, [summary_row(result, each) for each in result.details], 2)
    return Report(
        title=f"Voyage: {result.route.name}",
        subject=f"{result.ship.name}, loading condition {result.loading}",
        answer=voyage_answer(result, shown),
        chart=Chart([result.route], (result, shown), [result]),
        summary=[summary, f"Damage is the expected value, and stress the median. {range_meaning(result.details)}"],
        warnings=[*result.warnings, *([" ".join(result.fuel.notes)] if result.fuel else [])],
        sections=[
            Section(
                f"Along the route, for {shown.name}", [*along_route_figures(result, shown), *_distributions(alone)]
            ),
            Section("The voyage", voyage_blocks(result)),
            ship_section(result.ship, loading=result.loading),
            basis_section(result.waves, _simulation(result)),
        ],
        numbers=[*_results([result]), Numbers.of_columns("Along the route", along_route_table(result))],
    )


def comparison_report(comparison: Comparison) -> Report:
    """Return the report on voyage options side by side."""
    results = [option.result for option in comparison.options]
    first = results[0]
    return Report(
        title="Voyage options",
        subject=f"{first.ship.name}, {comparison.detail}",
        answer=list(dict.fromkeys([comparison.answer, *(option.trade for option in comparison.options[1:])])),
        chart=Chart([result.route for result in results], voyages=results),
        summary=[comparison_table(comparison), table_meaning(comparison)],
        warnings=comparison.warnings,
        sections=[
            Section("Damage and stress", _distributions(comparison)),
            Section("The voyages", [block for result in results for block in voyage_blocks(result)]),
            ship_section(first.ship, [comparison.detail], first.loading),
            basis_section(first.waves, _simulation(first)),
        ],
        numbers=_results(results),
    )


def with_sweep(report: Report, sweep: Sweep) -> Report:
    """Return the report with a section on other departures or speeds, before the others."""
    figures = [*([sweep_damage_figure(sweep)] if sweep.gentlest else []), *sweep_cost_figures(sweep) * sweep.by_speed]
    title = f"Other {'speeds' if sweep.by_speed else 'departures'} for {sweep.planned.route.name}"
    section = Section(title, [sweep_answer(sweep), *figures, sweep_table(sweep)])
    warnings = list(dict.fromkeys([*report.warnings, *sweep.warnings]))
    return replace(report, sections=[section, *report.sections], warnings=warnings)


def _distributions(comparison: Comparison) -> list[Block]:
    simulated = any(option.detail.damage_samples is not None for option in comparison.options)
    if not simulated:
        return []
    only_one_value = len(comparison.options) == 1 and comparison.options[0].detail.damage.is_certain
    return [*([] if only_one_value else [damage_figure(comparison)]), stress_figure(comparison)]


def _simulation(result: VoyageResult) -> list[Block]:
    samples = result.details[0].damage_samples
    if samples is None:
        return ["No weather was simulated: the range of the damage is that of a lognormal law."]
    return [f"Ranges and extremes come from {len(samples):,} simulated weathers, with seed {result.seed}."]


def _results(results: Sequence[VoyageResult]) -> list[Numbers]:
    voyages = [
        [r.route.name, r.distance_nm, r.duration_h, *((r.fuel.fuel_t, r.fuel.co2_t) if r.fuel else (None, None))]
        for r in results
    ]
    spreads = [
        [result.route.name, detail.name, key, *astuple(spread)]
        for result in results
        for detail in result.details
        for key in _SPREADS
        if (spread := getattr(detail, key))
    ]
    waypoints = [
        [result.route.name, point.name, point.lat, point.lon, point.geometry.value, point.speed_kn, point.stay_h]
        for result in results
        for point in result.route.waypoints
    ]
    return [
        Numbers("Voyages", ["voyage", "distance_nm", "duration_h", "fuel_t", "co2_t"], voyages),
        Numbers("Results", ["voyage", "detail", "quantity", "mean", "std", "p05", "p50", "p95"], spreads),
        Numbers("Waypoints", ["voyage", "name", "lat", "lon", "reached_by", "own_speed_kn", "stay_h"], waypoints),
    ]
