"""`shiproute measure`."""

from argparse import Namespace
from dataclasses import asdict, replace
from pathlib import Path

from shiproute.base.errors import InputError
from shiproute.base.wording import percent, significant
from shiproute.cli.file_guard import input_names, refuse_overwriting
from shiproute.cli.measure_source import names_a_ship, read_measured_project
from shiproute.cli.output import plain, print_json, print_rows, print_table, print_warnings, say
from shiproute.formats.ship_file import save_ship
from shiproute.gui.report_file import write_report
from shiproute.monitoring.calibration import Calibration, advised_corrections, calibrate
from shiproute.monitoring.figures.channel import split_sentence, split_table
from shiproute.monitoring.figures.comparison import factor_table
from shiproute.monitoring.figures.gauges import channel_table, regression_sentence, regression_table
from shiproute.monitoring.figures.voyages import voyage_table
from shiproute.monitoring.regression import Regression, regress
from shiproute.monitoring.tables import channel_row, factor_row, voyage_rows
from shiproute.project.campaign_files import write_synthetic_files
from shiproute.project.document import Project
from shiproute.project.measured import Measured, measure_project
from shiproute.project.measured_tables import TABLE_NAMES, write_measured_tables
from shiproute.project.storage import SUFFIX, save_project
from shiproute.report.measurements import measured_report


def run(arguments: Namespace) -> None:
    if arguments.write_example:
        record, log = write_synthetic_files(arguments.write_example)
        if arguments.json:
            print_json({"record": str(record), "log": str(log)})
        else:
            print(plain(f'Synthetic data are written. Try: shiproute measure "{record}" --log "{log}" --ship 2800teu'))
        return
    _check_outputs(arguments)
    project = read_measured_project(arguments)
    measured = measure_project(project, arguments.detail, model=arguments.model)
    warnings = list(measured.warnings)
    if not names_a_ship(arguments):
        curve = measured.curve
        warnings.append(f"No --ship was given, so damage is on the S-N curve log a = {curve.log_a:g}, m = {curve.m:g}.")
    regression = None
    if arguments.regress:
        analysis, (target, *inputs) = project.campaign.analysis, arguments.regress
        regression = regress(analysis.products if analysis else None, target, inputs, arguments.variation)
        warnings += regression.warnings
    measured = replace(measured, warnings=tuple(warnings))
    # Before the calibration, so that its refusal does not lose the analysis of a long record.
    if arguments.tables:
        write_measured_tables(measured, arguments.tables)
    if arguments.save:
        save_project(project, arguments.save)
    if arguments.report:
        write_report(measured_report(project, measured), arguments.report)
    calibration = _calibration(project, measured, arguments)
    if calibration:
        warnings += calibration.warnings
        if arguments.apply:
            save_ship(calibration.ship, arguments.apply)
    warnings = list(dict.fromkeys(warnings))
    if arguments.json:
        print_json(_as_json(project, measured, regression, calibration) | {"warnings": warnings})
    else:
        _print(project, measured, regression)
        _print_calibration(measured, calibration, arguments.apply)
        print_warnings(warnings)


def _check_outputs(arguments: Namespace) -> None:
    for flag, suffix in (("apply", ".toml"), ("save", SUFFIX)):
        if (output := getattr(arguments, flag)) and Path(output).suffix.lower() != suffix:
            raise InputError(f"--{flag} {output}: the file's name must end in {suffix}.")
    if arguments.tables:
        tables = [Path(arguments.tables) / f"{name}.csv" for name in TABLE_NAMES]
        for output in (arguments.tables, *tables):
            refuse_overwriting(output, *input_names(arguments))


def _calibration(project: Project, measured: Measured, arguments: Namespace) -> Calibration | None:
    advised = advised_corrections(measured.offers)
    if not (advised or arguments.calibrate or arguments.apply):
        return None
    # If none is advised, asking for the least demanding one gives the reason.
    chosen = arguments.calibrate or advised or ["scale"]
    try:
        return calibrate(project.campaign, project.ship, chosen, measured.detail, model=arguments.model)
    except InputError as error:
        raise InputError(f"the ship is not calibrated: {error}") from error


def _as_json(
    project: Project, measured: Measured, regression: Regression | None, calibration: Calibration | None
) -> dict[str, object]:
    campaign, comparison = project.campaign, measured.comparison
    return {
        "ship": project.ship.name,
        "detail": measured.detail,
        "synthetic": campaign.is_synthetic,
        "channels": [channel_row(channel, measured.splits[channel.name]) for channel in campaign.channels],
        "findings": list(map(asdict, campaign.analysis.quality.findings)) if campaign.analysis else [],
        "comparison": comparison
        and {
            "channel": comparison.channel,
            "model": comparison.model,
            "damage_ratio": comparison.damage_ratio,
            "overall": factor_row(comparison.overall),
            "by_loading": list(map(factor_row, comparison.by_loading)),
            "by_heading": list(map(asdict, comparison.by_heading)),
        },
        "voyages": voyage_rows(measured.placement) if measured.placement else [],
        "regression": regression and asdict(regression),
        "changes": list(map(asdict, calibration.changes)) if calibration else [],
        "refused": {str(offer.correction): offer.refusal for offer in measured.offers if offer.refusal},
    }


def _say(text: str) -> None:
    print()
    say(text)


def _print(project: Project, measured: Measured, regression: Regression | None) -> None:
    campaign = project.campaign
    source = campaign.analysis.name if campaign.analysis else campaign.damages[0].source if campaign.damages else ""
    print(plain(f"{source}; {project.ship.name}, detail: {measured.detail}"))
    if campaign.channels:
        print()
        print_rows(channel_table(campaign.channels, measured.curve))
        channel = campaign.channel_for(measured.detail)
        _say(f"{channel.name}: {split_sentence(channel, measured.splits[channel.name])}")
        print_rows(split_table(measured.splits[channel.name]))
        narrow_band = float(measured.splits[channel.name].wave_narrow_band.sum())
        print(f"The narrow-band formula gives {percent(narrow_band)} for the waves.")
    if regression:
        _say(regression_sentence(regression))
        print_rows(regression_table(regression))
    if measured.comparison:
        _say(measured.comparison.headline + " Intervals hold with 90 % confidence.")
        print_rows(factor_table(measured.comparison))
    if measured.placement:
        _say(measured.placement.headline)
        print_rows(voyage_table(measured.placement))


def _print_calibration(measured: Measured, calibration: Calibration | None, written: str | None) -> None:
    if calibration:
        _say(f"The calibrated ship is written to {written}." if written else "--apply SHIP.toml would write these:")
        rows = ([each.name, each.unit, significant(each.old), str(each.new)] for each in calibration.changes)
        print_table(["Figure", "Unit", "Now", "Measured"], rows, "<<>>")
    for refusal in dict.fromkeys(offer.refusal for offer in measured.offers if offer.refusal):
        titles = [offer.correction.title_text for offer in measured.offers if offer.refusal == refusal]
        _say(f"{'Calibration' if len(titles) == len(measured.offers) else '; '.join(titles)} is refused: {refusal}")
