"""The reports of a trade's fatigue life, and of the safety index from measured voyages."""

from collections.abc import Sequence

from shiproute.base.errors import InputError
from shiproute.base.figure import Style, TextRows
from shiproute.base.progress import Checkpoint, no_checkpoint, part_of
from shiproute.base.wording import significant
from shiproute.fatigue.safety import SafetyCurve
from shiproute.fatigue.safety_text import safety_sentence, safety_table, usual_years
from shiproute.geo.notation import format_position
from shiproute.geo.track import leg_speeds_kn
from shiproute.monitoring.voyage_damages import VoyageDamages
from shiproute.project import lifetime_views as views
from shiproute.project.document import Project
from shiproute.project.lifetime import TradeComparison, assess_trade_details, compare_trades
from shiproute.project.long_term_rows import inks_of, project_loads
from shiproute.project.trades import trade_named, with_trade_selected
from shiproute.report.content import Block, Chart, Numbers, Report, Section, facts
from shiproute.report.inputs import basis_section, ship_section
from shiproute.voyage.lifetime import figures, summary
from shiproute.voyage.lifetime.life import LifeResult
from shiproute.voyage.long_term import figures as load_figures
from shiproute.voyage.long_term import summary as load_summary
from shiproute.voyage.long_term.loads import LongTermLoads
from shiproute.waves.field import ClimateField

_INDEX_METHOD = (
    "The safety index is Cornell's, as in Mao, Rychlik and Storhaug (2008), with the voyages independent. Its chance "
    "of a crack is nominal: it serves to compare, and is no forecast."
)
_TRADE_METHOD = (
    "Each voyage is sailed in all seasons alike, on its route in any storm, and every year has the same climate. "
    "No waves are counted in port. Loading cycles are elastic, and add no wave stress to their range."
)
_COLUMNS = (
    "Fatigue life includes the design fatigue factor. The index and the chance are at the end of the design life."
)


def trade_report(
    project: Project, trade: str | None = None, detail: str | None = None, checkpoint: Checkpoint = no_checkpoint
) -> Report:
    """Return the report on one detail on one trade, beside the other trades and the scatter diagrams."""
    project = with_trade_selected(project, trade)
    comparison = compare_trades(project, detail, part_of(checkpoint, 0, 3))
    chosen = comparison.trades[project.study.selected]
    if (result := chosen.result) is None:
        raise InputError(f'trade "{chosen.name}": {chosen.note}')
    details = assess_trade_details(project, None, part_of(checkpoint, 1, 3))
    loads = project_loads(project, detail, part_of(checkpoint, 2, 3))
    years = result.design_life_years
    notes = [f"{row.name}: {row.note}" for row in comparison.rows if row.note and row is not chosen]
    return Report(
        title=f"Trade: {chosen.name}",
        subject=f"{project.ship.name}, {result.detail}",
        answer=[
            f"{summary.answer(result)} {summary.verdict(result)}",
            f"{summary.spread_sentence(result)} {safety_sentence(result.safety, years)}",
        ],
        chart=Chart(list({each.route.name: each.route for each in result.year.passages}.values())),
        summary=[views.comparison_table(comparison), " ".join([_COLUMNS, *notes])],
        warnings=[*result.warnings, *filter(None, [chosen.note])],
        sections=[
            *_life_sections(comparison, result),
            Section("All details on this trade", [summary.details_table(details)]),
            Section("Long-term loads", _load_blocks(loads, inks_of(project, loads))),
            Section("The trade", _trade_blocks(project, result)),
            ship_section(project.ship, [result.detail], result.year.sailings[0].loading),
            basis_section(ClimateField(project.waves.atlas()), [_TRADE_METHOD, _INDEX_METHOD]),
        ],
        numbers=_numbers(comparison, result),
    )


def _life_sections(comparison: TradeComparison, result: LifeResult) -> list[Section]:
    curves, years = views.named_curves(comparison), result.design_life_years
    breakdowns = figures.month_figure, figures.voyage_figure, figures.hs_figure, figures.heading_figure
    measured = [views.measured_sentence(comparison), *comparison.measured.warnings] if comparison.measured else []
    records: list[Block] = [views.bootstrap_table(comparison), *views.bootstrap_warnings(comparison)]
    damage: list[Block] = [
        summary.voyage_table(result),
        " ".join(
            [summary.schedule_sentence(result), summary.loading_sentence(result), views.past_sentence(comparison.past)]
        ),
        *(make(result) for make in breakdowns),
        figures.growth_figure(result, curves),
    ]
    safety: list[Block] = [
        " ".join([result.safety.curve_sentence, *measured]),
        safety_table(result.safety, usual_years(years)),
        figures.index_figure(curves, years, figures.last_age_years(result)),
        figures.chance_figure(curves, years, figures.last_age_years(result)),
    ]
    doubt: list[Block] = [summary.budget_table(result), summary.BUDGET_MEANING, figures.life_figure(result)]
    return [
        Section("Where the damage comes from", damage),
        Section("Safety index", safety),
        Section("How sure the life is", [*doubt, *(records if comparison.bootstraps else [])]),
    ]


def _load_blocks(loads: Sequence[LongTermLoads], inks: Sequence[int]) -> list[Block]:
    own = loads[0]
    return [
        load_summary.stress_sentence(own),
        load_summary.stress_comparison(loads),
        load_summary.stress_rows(own),
        load_summary.sea_state_rows(own),
        load_figures.upcrossing_figure(loads, inks),
        load_figures.hs_share_figure(own, inks[0]),
        load_summary.range_sentence(own),
        load_summary.damage_comparison(loads),
        load_summary.level_rows(own),
        load_figures.range_figure(loads, inks),
        load_figures.scatter_figure(own),
        load_summary.contour_rows(own),
        *own.warnings,
    ]


def _safety_facts(curve: SafetyCurve) -> dict[str, str]:
    settings = curve.settings
    return {
        "S-N curve's kind": curve.curve_kind,
        "Variances of log life": (
            f"curve {settings.curve_variance:g}, scatter {settings.scatter_variance:g}, "
            f"model {settings.model_variance:g}"
        ),
        "The weather's CoV²": significant(curve.cov2),
        "Its period, years": f"{curve.period_years:g}",
        "Target index": f"{settings.target_index:g}",
    }


def _trade_blocks(project: Project, result: LifeResult) -> list[Block]:
    study, assumed = project.study, result.assumptions
    found = assumed.factors != study.factors
    settings = {
        "Idle days a year": f"{trade_named(project).idle_days:g}",
        "Design fatigue factor": f"{assumed.design_fatigue_factor:g}",
        "Ship's age": f"{assumed.age_years:g} years",
        "Damage already used": f"{100 * assumed.used_damage:.3g} %",
        "Past voyages counted": "; ".join(study.past_voyages),
        "Stress cycle in port": f"{assumed.port_range_mpa:g} MPa",
        **_safety_facts(result.safety),
        "Uncertainty factors": "as found in the measurements" if found else "as typed, or Hageman's defaults",
        "Seed": str(project.seed),
    }
    rows = []
    for passage in result.year.passages:
        route, speeds_kn = passage.route, leg_speeds_kn(passage.route, project.ship.service_speed_kn)
        ends = [each.name or format_position(each.lat, each.lon) for each in (route.waypoints[0], route.waypoints[-1])]
        how = [passage.model, "head seas" * passage.head_seas, "speed loss" * passage.speed_loss]
        speed = " to ".join(dict.fromkeys(f"{each:.3g}" for each in (speeds_kn.min(), speeds_kn.max())))
        rows.append([route.name, *ends, ", ".join(filter(None, how)), speed])
    return [
        facts("", settings),
        TextRows("How they are sailed", ["Voyage", "From", "To", "Model", "Speed, kn"], rows, 4),
    ]


def _safety_numbers(curve: SafetyCurve, years: Sequence[float]) -> Numbers:
    rows = [
        [each, damage, curve.index(each) if damage else None, curve.failure_probability(each)]
        for each in years
        for damage in [curve.damage_at(each)]
    ]
    return Numbers("Safety index", ["years", "damage", "safety_index", "failure_probability"], rows)


def _numbers(comparison: TradeComparison, result: LifeResult) -> list[Numbers]:
    years = result.design_life_years
    rows = [views.row_numbers(row, years) for row in comparison.rows]
    return [
        Numbers("Results", list(rows[0]), [list(row.values()) for row in rows]),
        _safety_numbers(result.safety, range(1, int(figures.last_age_years(result)) + 1)),
        Numbers(
            "Uncertainty",
            ["source", "mean", "std", "life_p05_years", "life_p95_years", "share"],
            [
                [d.name, d.factor and d.factor.mean, d.factor and d.factor.std, d.p05_years, d.p95_years, d.share]
                for d in result.budget.doubts
            ],
        ),
    ]


def measured_safety_report(curve: SafetyCurve, table: VoyageDamages, log_a: float, years: Sequence[float]) -> Report:
    """Return the report on the safety index from a table of measured voyages."""
    last, curves = max(years), [("Measured voyages", curve, 0, Style.LINE)]
    pseudo = [voyage.pseudo_damage_for(log_a) for voyage in table.voyages]
    header = ["Voyage", "Group", "Pseudo damage, MPa³"]
    named = [(each.name or str(number), each.group) for number, each in enumerate(table.voyages, start=1)]
    inputs = {"File": table.source, "Column": table.column, "log a": f"{log_a:g}", **_safety_facts(curve)}
    return Report(
        title="Safety index from measured voyages",
        subject=table.source,
        answer=[safety_sentence(curve, last), curve.curve_sentence],
        chart=None,
        summary=[
            safety_table(curve, years),
            figures.index_figure(curves, None, last),
            figures.chance_figure(curves, None, last),
        ],
        warnings=[*table.warnings, *curve.warnings],
        sections=[
            Section(
                "Inputs and assumptions",
                [
                    facts("", inputs),
                    f"The ship is taken to go on as on these voyages. {_INDEX_METHOD}",
                    TextRows(
                        "Voyages", header, [[*row, significant(d)] for row, d in zip(named, pseudo, strict=True)], 2
                    ),
                ],
            )
        ],
        numbers=[
            _safety_numbers(curve, years),
            Numbers("Measured voyages", header, [[*row, d] for row, d in zip(named, pseudo, strict=True)]),
        ],
    )
