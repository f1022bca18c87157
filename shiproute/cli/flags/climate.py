"""Commands about the wave climate."""

import argparse
from pathlib import Path

from shiproute.cli.flags.common import Commands, add_json, number


def _climate_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True)

    def add_action(name: str, summary: str) -> argparse.ArgumentParser:
        return actions.add_parser(name, help=summary, description=summary)

    at = add_action("at", "the wave climate at a position, month by month")
    at.add_argument("--lat", required=True, metavar="Y", help="such as 49.7 or 49-42.0N")
    at.add_argument("--lon", required=True, metavar="X", help="such as -6.5 or 006-30.0W")
    at.add_argument("--atlas", type=Path, metavar="FILE", help="an atlas from `climate fit` (default: the bundled one)")
    at.add_argument("--year", type=int, help="for an atlas with a trend (default: the middle of its data)")
    add_json(at)

    fit = add_action("fit", "fit an atlas to your own hindcast: ERA5, Copernicus Marine or WAVEWATCH III")
    fit.add_argument("files", nargs="+", type=Path, metavar="FILE", help="NetCDF or GRIB files, or folders of them")
    fit.add_argument("--out", required=True, type=Path, metavar="ATLAS", help="the atlas to write, such as mine.npz")
    fit.add_argument(
        "--spacing", type=number, metavar="DEG", help="use nodes this far apart (default: as close as fits in memory)"
    )
    fit.add_argument("--workers", type=int, metavar="N", help="local processes (default: one a core for large data)")
    fit.add_argument("--scheduler", metavar="ADDRESS", help="run on the Dask cluster with this scheduler")
    add_json(fit)

    report = add_action("report", "what a fitted atlas was fitted to, and what it found")
    report.add_argument("atlas", type=Path, metavar="ATLAS")
    add_json(report)


COMMANDS: Commands = {
    "climate": ("the wave climate: look it up, or fit your own", _climate_arguments),
}
