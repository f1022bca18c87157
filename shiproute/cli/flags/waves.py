"""Commands and flags for forecasts and hindcasts."""

import argparse

from shiproute.cli.flags.common import Commands, add_json, number


def add_wave_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags that `cli.wave_options.wave_source` reads."""
    group = parser.add_argument_group("waves", "default: a project's own, else the bundled wave climate")
    group.add_argument("--waves", nargs="+", action="extend", metavar="FILE", help="a forecast, as GRIB or NetCDF")
    group.add_argument("--hindcast", action="store_true", help="take the wave files as known")
    group.add_argument(
        "--forecast-error", type=number, metavar="PERCENT", help="of Hs when a forecast is issued (default: 10)"
    )
    group.add_argument(
        "--half-skill", type=number, metavar="DAYS", help="the lead at which a forecast counts for half (default: 8)"
    )
    group.add_argument("--atlas", metavar="FILE", help="a wave atlas of your own, in place of the bundled one")


def _waves_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="GRIB or NetCDF files, taken as one series")
    parser.add_argument("--lat", metavar="Y", help="with --lon: list the waves at this position too")
    parser.add_argument("--lon", metavar="X")
    add_json(parser)


COMMANDS: Commands = {"waves": ("what wave forecast or hindcast files hold", _waves_arguments)}
