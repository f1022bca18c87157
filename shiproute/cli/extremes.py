"""`shiproute extremes`."""

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from shiproute.base.errors import InputError, require_within
from shiproute.base.figure import TextRows
from shiproute.cli.flags.records import record_choices
from shiproute.cli.output import print_json, print_rows, print_warnings, say
from shiproute.extremes.fits import HOURS_PER_YEAR, RETURN_PERIODS_H, ExtremeFit
from shiproute.monitoring.campaign import SYNTHETIC_NOTE, RecordAnalysis
from shiproute.monitoring.channel import ChannelResult
from shiproute.monitoring.figures.extremes import EXTRAPOLATED, extremes_sentence, fit_table, return_level_table
from shiproute.monitoring.record_extremes import CRITERIA, SCOPE, RecordExtremes, record_extremes
from shiproute.monitoring.settings import AnalysisSettings
from shiproute.project.campaign_files import analyse_again, analyse_files
from shiproute.project.storage import SUFFIX, open_project

_WINDOWS_WANTED = 40
_SHORTER_WINDOWS_MIN = (10, 5, 2, 1)


def run(arguments: Namespace) -> None:
    for years in arguments.years or ():
        require_within("--years", years, 1e-6, 1e6)
    require_within("--seed", arguments.seed, 0, 2**63)
    periods_h = [HOURS_PER_YEAR * years for years in arguments.years or ()] or list(RETURN_PERIODS_H)
    analysis, channels = _channels(arguments)
    warnings = [*[SYNTHETIC_NOTE] * analysis.is_synthetic, *analysis.warnings]
    results = []
    for channel in channels:
        if len(channels) > 1 and not channel.levels.upcrossings.any():
            warnings.append(f'Channel "{channel.name}" never varies, and is left out.')
            continue
        results.append(
            record_extremes(
                channel,
                lowest=arguments.lowest,
                block_h=arguments.block,
                threshold_mpa=arguments.threshold,
                separation_h=arguments.separation,
                seed=arguments.seed,
            )
        )
    if arguments.json:
        found = [_channel_json(each, periods_h) for each in results]
        print_json({"window_s": analysis.settings.window_s, "channels": found, "warnings": warnings})
        return
    for each in results:
        say(f"{each.channel}:", extremes_sentence(each))
        for table in (fit_table(each), return_level_table(each, periods_h)):
            _print(table)
        print_warnings(each.warnings)
        print()
    say("In brackets, 95 % intervals.", EXTRAPOLATED, CRITERIA, SCOPE)
    print_warnings(warnings)


def _channels(arguments: Namespace) -> tuple[RecordAnalysis, Sequence[ChannelResult]]:
    paths = [Path(name) for name in arguments.files]
    if paths[0].suffix.lower() == SUFFIX:
        campaign = open_project(paths[0]).campaign
        if campaign.analysis is None:
            raise InputError(f"{paths[0].name}: the project holds no record of stress.")
        if len(paths) > 1 or arguments.window is not None or arguments.despike or arguments.scf or arguments.unit:
            raise InputError("a project's record is analysed already. To read it otherwise, name its files alone.")
        return campaign.analysis, [campaign.channel(name) for name in arguments.column or ()] or campaign.channels
    settings = AnalysisSettings() if arguments.window is None else AnalysisSettings(60 * arguments.window)
    analysis = analyse_files(paths, record_choices(arguments), settings)
    minutes = 60 * max(channel.duration_h for channel in analysis.channels)
    if arguments.window is None and minutes < _WINDOWS_WANTED * settings.window_s / 60:
        window_min = next((each for each in _SHORTER_WINDOWS_MIN if minutes >= _WINDOWS_WANTED * each), 1)
        analysis = analyse_again(analysis, AnalysisSettings(60.0 * window_min))
    return analysis, analysis.channels


def _print(table: TextRows) -> None:
    if table.rows:
        print()
        print_rows(table)


def _fit_json(fit: ExtremeFit, periods_h: Sequence[float]) -> dict[str, object]:
    model_mpa, observed_mpa = fit.qq_points_mpa()
    sample = fit.sample
    return {
        "law": fit.law,
        "sample": {
            "kind": sample.kind,
            "size": sample.size,
            "threshold_mpa": sample.threshold_mpa,
            "span_h": sample.span_h,
        },
        **{name: getattr(fit, name) for name in ("location_mpa", "scale_mpa", "shape", "log_likelihood", "aic", "bic")},
        "return_levels": list(map(asdict, fit.return_levels(periods_h))),
        "qq": {"model_mpa": model_mpa.tolist(), "observed_mpa": observed_mpa.tolist()},
    }


def _channel_json(extremes: RecordExtremes, periods_h: Sequence[float]) -> dict[str, object]:
    crossings = extremes.crossings
    return {
        "name": extremes.channel,
        "lowest": extremes.lowest,
        "duration_h": extremes.duration_h,
        "observed_mpa": extremes.observed_mpa,
        "upcrossings": {
            "levels_mpa": crossings.levels_mpa.tolist(),
            "observed": crossings.observed.tolist(),
            **{name.lower(): counts.tolist() for name, counts in crossings.expected.items()},
        },
        "fits": [_fit_json(fit, periods_h) for fit in extremes.fits],
        "refused": [refusal._asdict() for refusal in extremes.refusals],
        "warnings": list(extremes.warnings),
    }
