"""The report of what was measured on a detail."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime

import numpy as np

from shiproute.base.figure import Figure, TextRows
from shiproute.base.progress import Checkpoint, no_checkpoint, part_of
from shiproute.geo.route import LegGeometry, Route, Waypoint
from shiproute.monitoring.calibration import advised_corrections, calibrate
from shiproute.monitoring.campaign import Campaign
from shiproute.monitoring.comparison import Comparison
from shiproute.monitoring.factors import FACTOR_MEANINGS
from shiproute.monitoring.figures import channel as of_channel
from shiproute.monitoring.figures import comparison as of_comparison
from shiproute.monitoring.figures import extremes as of_extremes
from shiproute.monitoring.figures.gauges import channel_table
from shiproute.monitoring.figures.sources import log_text, record_text
from shiproute.monitoring.figures.verdict import change_table, comparison_verdict, placement_verdict
from shiproute.monitoring.figures.voyages import damages_table, voyage_table, voyages_figure
from shiproute.monitoring.placement import Placement
from shiproute.monitoring.record_extremes import record_extremes
from shiproute.project.document import Project
from shiproute.project.measured import Measured, measure_project
from shiproute.project.measured_tables import measured_tables
from shiproute.report.content import Block, Chart, Numbers, Report, Section, facts
from shiproute.report.inputs import basis_section, ship_section
from shiproute.ship.stress_model import ModelKind
from shiproute.waves.field import ClimateField

_MOST_FINDINGS = 30
_MOST_TRACKS = 4
_TRACK_POINTS = 80
_METHOD = (
    "Cycles are counted by the rainflow method, and never across a gap. The factors are those of Hageman (2022).",
    "Intervals are of 90 %, from leaving out blocks of 12 to 48 hours in turn. An error that lasts throughout, such as "
    "a biased log or a wrong stress concentration factor, is in no interval.",
)


def campaign_report(
    project: Project,
    detail: str | None = None,
    *,
    model: str = ModelKind.SIMPLIFIED,
    checkpoint: Checkpoint = no_checkpoint,
) -> Report:
    """Return the report on a detail's measurements: by default the first detail's."""
    measured = measure_project(project, detail, model=model, checkpoint=part_of(checkpoint, 0, 2))
    return measured_report(project, measured, part_of(checkpoint, 1, 2))


def measured_report(project: Project, measured: Measured, checkpoint: Checkpoint = no_checkpoint) -> Report:
    """Return the report on what `measure_project` found."""
    campaign, comparison, placement = measured.campaign, measured.comparison, measured.placement
    answer, sections = [], []
    summary: list[Block] = []
    if comparison:
        verdict = comparison_verdict(comparison)
        answer += [f"{comparison.headline} {verdict.sentence} {verdict.caveat}".strip()]
        summary.append(of_comparison.factor_table(comparison))
        sections += [Section("Measured against predicted", list(_comparison(comparison)))]
        sections += [Section("Calibration", list(_calibration(project, measured, comparison)))]
    if placement:
        answer.append(placement.headline)
        blocks: list[Block] = [_titled("Damage of each voyage", voyages_figure(placement)), voyage_table(placement)]
        sections.append(Section("Voyages in the wave climate", [*blocks, placement_verdict(placement).caveat]))
    elif table := campaign.damages_for(measured.detail):
        summary.append(damages_table(table, measured.curve.log_a))
    if campaign.channels:
        channel = campaign.channel_for(measured.detail)
        answer.append(of_channel.split_sentence(channel, measured.splits[channel.name]))
        summary.append(of_channel.split_table(measured.splits[channel.name]))
        sections.append(Section(f"The record of {channel.name}", list(_record(measured))))
        sections.append(Section("Extreme stress", list(_extremes(project, measured, checkpoint))))
    return Report(
        title="Measurements" + " (synthetic)" * campaign.is_synthetic,
        subject=f"{project.ship.name}, {measured.detail}",
        answer=answer or ["There is no record of stress, and no voyage to predict."],
        chart=_chart(placement) if placement else None,
        summary=summary,
        warnings=measured.warnings,
        sections=[
            *sections,
            Section("The data", [_sources(campaign)]),
            ship_section(project.ship, [measured.detail]),
            basis_section(ClimateField(project.waves.atlas()), _METHOD),
        ],
        numbers=[
            Numbers.of_columns(name.capitalize(), {key: list(map(_cell, cells)) for key, cells in columns.items()})
            for name, columns in measured_tables(measured)
            if name != "warnings" and any(columns.values())
        ],
    )


def _cell(value: object) -> object:
    return f"{value:%Y-%m-%dT%H:%M:%SZ}" if isinstance(value, datetime) else value


def _titled(title: str, figure: Figure) -> Figure:
    return replace(figure, title=title)


def _chart(placement: Placement) -> Chart:
    """Return the tracks of the voyages that did most damage."""
    routes = []
    for voyage in sorted(placement.voyages, key=lambda each: -each.measured)[:_MOST_TRACKS]:
        rows = np.linspace(0, len(voyage.lat) - 1, _TRACK_POINTS).astype(int).tolist()
        points = (Waypoint(voyage.lat[row], voyage.lon[row], geometry=LegGeometry.GREAT_CIRCLE) for row in rows)
        routes.append(Route(voyage.name, tuple(points)))
    return Chart(routes)


def _comparison(comparison: Comparison) -> Iterator[Block]:
    yield _titled("Significant stress range against wave height", of_comparison.stress_figure(comparison))
    yield _titled("Cycles a second", of_comparison.frequency_figure(comparison))
    yield _titled("Damage of each window", of_comparison.damage_figure(comparison))
    yield _titled("Cumulative damage", of_comparison.cumulative_figure(comparison))
    if comparison.by_heading:
        yield _titled("C by heading", of_comparison.c_figure(comparison))
    if scatter := comparison.overall.alpha_meth:
        yield _titled("Scatter from window to window", of_comparison.scatter_figure(scatter))
    yield f'The channel "{comparison.channel}" is held against the {comparison.model} model, window by window.'
    yield facts("The factors", dict(FACTOR_MEANINGS.values()))


def _calibration(project: Project, measured: Measured, comparison: Comparison) -> Iterator[Block]:
    if advised := advised_corrections(measured.offers):
        found = calibrate(project.campaign, project.ship, advised, measured.detail, model=comparison.model)
        yield (
            "The ship agrees with these figures already."
            if found.ship == project.ship
            else "The data allow these corrections. The predictions in this report are made without them."
        )
        yield change_table(found.changes)._replace(title="")
        yield from (text for text in found.warnings if text not in comparison.warnings)
    yield from (f"{each.correction.title_text} is refused: {each.refusal}" for each in measured.offers if each.refusal)


def _record(measured: Measured) -> Iterator[Block]:
    campaign, dated = measured.campaign, measured.campaign.has_dates
    channel = campaign.channel_for(measured.detail)
    split, findings = measured.splits[channel.name], campaign.analysis.quality.findings if campaign.analysis else ()
    yield channel_table(campaign.channels, measured.curve)
    yield of_channel.quality_sentence(channel, findings)
    if findings:
        yield of_channel.findings_table(findings[:_MOST_FINDINGS], dated)
    if len(findings) > _MOST_FINDINGS:
        yield f"And {len(findings) - _MOST_FINDINGS:,} more, which the workbook lists."
    yield _titled("Significant stress range", of_channel.window_figure(channel, dated, 0))
    yield _titled("Rainflow and narrow-band damage", of_channel.window_damage_figure(channel, split, dated))
    yield _titled("Mean spectrum", of_channel.spectrum_figure(channel, split.vibration_hz))
    yield _titled("Counted ranges", of_channel.histogram_figure(channel))


def _extremes(project: Project, measured: Measured, checkpoint: Checkpoint) -> Iterator[Block]:
    channel = measured.campaign.channel_for(measured.detail)
    if not channel.windows.significant_mpa.any():
        yield "The stress does not vary."
        return
    extremes = record_extremes(channel, seed=project.seed, checkpoint=checkpoint)
    yield of_extremes.extremes_sentence(extremes)
    yield _titled("Upcrossings of each level", of_extremes.crossing_figure(extremes))
    if extremes.fits:
        yield of_extremes.return_level_table(extremes)
        yield of_extremes.EXTRAPOLATED
    yield from extremes.warnings


def _sources(campaign: Campaign) -> TextRows:
    values: dict[str, str] = {}
    if analysis := campaign.analysis:
        settings, choices = analysis.settings, analysis.choices
        own = [f"{each.name} {each.scf:g}" for each in choices.channels if each.scf is not None]
        values |= {
            "Record": record_text(analysis).replace("\n", "; "),
            "SCF from gauge to hot spot": ", ".join([*own, "otherwise " * bool(own) + f"{choices.scf:g}"]),
            "Analysis": (
                f"windows of {settings.window_s / 60:g} min, cut-off {settings.cutoff_hz:g} Hz, "
                f'residual rule "{settings.residual}"'
            ),
        }
    if campaign.log is not None:
        values["Log"] = log_text(campaign.log).replace("\n", "; ")
    values["Damage per voyage"] = "; ".join(dict.fromkeys(table.source for table in campaign.damages))
    return facts("", values)
