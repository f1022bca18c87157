"""`shiproute climate`."""

import sys
import textwrap
from argparse import Namespace
from calendar import month_abbr
from dataclasses import asdict
from pathlib import Path

from shiproute.base.errors import InputError
from shiproute.cli.output import plain, print_json, print_table, print_warnings
from shiproute.formats.atlas_file import open_atlas, report_of
from shiproute.geo.notation import compass_point, format_position, parse_latitude, parse_longitude
from shiproute.waves.atlas_point import climate_at
from shiproute.waves.atlas_report import FitReport

_HEADER = ["Month", "Mean Hs, m", "Median Hs, m", "Std of ln Hs", "Tz, s", "Waves from", "Steadiness", "Ice"]


def run(arguments: Namespace) -> None:
    {"at": _at, "fit": _fit, "report": _report}[arguments.action](arguments)


def _fit(arguments: Namespace) -> None:
    from shiproute.formats.hindcast.apart import fit_climate_apart

    if arguments.scheduler is not None and arguments.workers is not None:
        raise InputError("--workers counts local processes, and a cluster has its own. Give it or --scheduler.")
    watched = sys.stderr.isatty()

    def show_progress(share_done: float) -> None:
        if watched:
            print(f"\rFitting: {100 * share_done:3.0f} %", end="", file=sys.stderr, flush=True)

    try:
        report = fit_climate_apart(
            arguments.files,
            arguments.out,
            spacing_deg=arguments.spacing,
            workers=arguments.workers,
            scheduler=arguments.scheduler,
            checkpoint=show_progress,
        )
    finally:
        if watched:
            print("\r" + " " * 16, end="\r", file=sys.stderr)
    _print_report(report, arguments.out, arguments.json)
    if not arguments.json:
        print(f"\nWrote {plain(str(arguments.out))}. Use it with --atlas.")


def _report(arguments: Namespace) -> None:
    _print_report(report_of(arguments.atlas), arguments.atlas, arguments.json)


def _print_report(report: FitReport, path: Path, as_json: bool) -> None:
    if as_json:
        print_json({"atlas": str(path)} | asdict(report))
        return
    print(textwrap.fill(plain(report.summary()), 100), end="\n\n")
    table = report.table()
    print_table(table.header, table.rows, "<<>>>")
    for sentence in filter(None, (*report.kept(), report.check())):
        print("\n" + textwrap.fill(plain(sentence), 100), end="")
    print()
    print_warnings(report.warnings)


def _at(arguments: Namespace) -> None:
    lat, lon = parse_latitude(arguments.lat), parse_longitude(arguments.lon)
    climate = climate_at(lat, lon, open_atlas(arguments.atlas) if arguments.atlas else None, arguments.year)
    if arguments.json:
        print_json({"lat": lat, "lon": lon} | asdict(climate))
        return
    print(f"Wave climate at {format_position(lat, lon)} ({climate.source})\n")
    rows = (
        [
            month_abbr[month.month],
            f"{month.hs_mean_m:.2f}",
            f"{month.hs_median_m:.2f}",
            f"{month.ln_hs_std:.2f}",
            f"{month.tz_mean_s:.1f}",
            f"{round(month.direction_from_deg) % 360:03d}° {compass_point(month.direction_from_deg)}",
            f"{month.direction_resultant:.2f}",
            "possible" if month.ice else "",
        ]
        for month in climate.months
    )
    print_table(_HEADER, rows, "<>>>><><")
    print("\nSteadiness runs from 0 (waves from anywhere) to 1 (always from that direction).")
    print_warnings(climate.warnings)
