"""The project that the arguments of `shiproute measure` mean."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from shiproute.base.errors import InputError
from shiproute.cli.flags.records import record_choices
from shiproute.cli.ship_source import read_ship
from shiproute.cli.wave_options import wave_paths
from shiproute.formats.routes import read_routes
from shiproute.formats.sea_log import read_sea_log
from shiproute.formats.ship_file import built_in_ships
from shiproute.formats.voyage_damages import read_voyage_damages
from shiproute.formats.wave_files.reading import read_wave_files
from shiproute.monitoring.campaign import Campaign
from shiproute.monitoring.hindcast_log import fill_sea_log
from shiproute.monitoring.log_joining import joined_logs
from shiproute.monitoring.record_choices import RecordChoices
from shiproute.monitoring.sea_log import SeaLog
from shiproute.monitoring.settings import AnalysisSettings, FourGauges
from shiproute.project.campaign_files import analyse_again, analyse_files, files_with
from shiproute.project.document import Project
from shiproute.project.example import empty_project
from shiproute.project.example_campaign import example_campaign, published_campaign
from shiproute.project.storage import SUFFIX, open_project
from shiproute.project.wave_source import WaveSource


def _is_project(file: str) -> bool:
    return Path(file).suffix.lower() == SUFFIX


def names_a_ship(arguments: Namespace) -> bool:
    return bool(arguments.ship or arguments.example or any(map(_is_project, arguments.files)))


def read_measured_project(arguments: Namespace) -> Project:
    """Return the project with its measurements. The record is read last, so that any other fault shows at once."""
    projects = [file for file in arguments.files if _is_project(file)]
    records = [file for file in arguments.files if not _is_project(file)]
    if len(projects) > 1:
        raise InputError("give one project at most.")
    if arguments.add and not projects:
        raise InputError("--add needs the project to add to.")
    if not (arguments.files or arguments.example or arguments.damages):
        raise InputError("give a record, a project, --damages or --example. See `shiproute measure --help`.")
    if not names_a_ship(arguments) and (arguments.log or arguments.damages or arguments.detail):
        raise InputError(f"--ship is needed: a TOML file, or a built-in ship ({', '.join(built_in_ships())}).")
    if (arguments.seed or 0) < 0:
        raise InputError("--seed must not be negative.")
    project = open_project(projects[0]) if projects else empty_project()
    if arguments.ship:
        project = project.with_ship(read_ship(arguments.ship))
    detail = project.ship.detail(arguments.detail).name
    for file in arguments.route or ():
        project = project.adding_routes(read_routes(Path(file)).routes)
    campaign = project.campaign
    if arguments.example:
        campaign = example_campaign() if arguments.example == "synthetic" else published_campaign()
    if arguments.log:
        log = joined_logs([read_sea_log(file) for file in arguments.log])
        campaign = campaign.adding_log(log) if arguments.add else campaign.with_log(log)
    if arguments.waves:
        campaign = campaign.with_log(_filled(campaign, arguments.waves))
    if arguments.damages:
        campaign = campaign.with_damages(read_voyage_damages(arguments.damages, arguments.damage_column))
    campaign = _with_record(campaign, records, arguments)
    if campaign.is_empty:
        raise InputError(f"{projects[0]}: the project holds no measurements.")
    if arguments.channel:
        campaign = campaign.linking(detail, campaign.channel(arguments.channel).name)
    return replace(project, campaign=campaign, seed=project.seed if arguments.seed is None else arguments.seed)


def _filled(campaign: Campaign, wave_files: list[str]) -> SeaLog:
    if campaign.log is None:
        raise InputError("--waves needs a --log with the ship's positions.")
    paths = wave_paths(wave_files)
    read_wave_files(paths)  # Or a bad file would only be warned of.
    return fill_sea_log(campaign.log, WaveSource(tuple(paths), hindcast=True).field())


def _with_record(campaign: Campaign, records: list[str], arguments: Namespace) -> Campaign:
    choices = record_choices(arguments)
    if records and arguments.add and (stored := campaign.analysis):
        if choices != RecordChoices():
            raise InputError("--add reads the new files as the project's were read. Leave out the flags that say how.")
        files, settings = files_with(stored, records), _settings(stored.settings, arguments)
        return campaign.with_analysis(analyse_files(files, stored.choices, settings))
    if records:
        return campaign.with_analysis(analyse_files(records, choices, _settings(AnalysisSettings(), arguments)))
    if choices != RecordChoices():
        raise InputError("the flags that say how to read a record need the record's files too.")
    if (stored := campaign.analysis) and (settings := _settings(stored.settings, arguments)) != stored.settings:
        return campaign.with_analysis(analyse_again(stored, settings))
    return campaign


def _settings(settings: AnalysisSettings, arguments: Namespace) -> AnalysisSettings:
    if arguments.gauge_ratios and not arguments.gauges:
        raise InputError("--gauge-ratios needs --gauges.")
    if arguments.window is not None:
        settings = replace(settings, window_s=60 * arguments.window)
    if arguments.cutoff is not None:
        settings = replace(settings, cutoff_hz=arguments.cutoff)
    if arguments.residual:
        settings = replace(settings, residual=arguments.residual)
    if arguments.gauges:
        settings = replace(settings, gauges=FourGauges(arguments.gauges, *arguments.gauge_ratios or ()))
    return settings
