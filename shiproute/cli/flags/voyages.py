"""Commands that assess voyages."""

import argparse

from shiproute.cli.flags.common import SHIP_HELP, Commands, add_json, add_loading, add_report, number
from shiproute.cli.flags.waves import add_wave_flags

ROUTE_HELP = "a route file or a project"
_MODELS = ("simplified", "spectral")


def add_voyage_flags(parser: argparse.ArgumentParser, models: tuple[str, ...] = _MODELS) -> None:
    """Add the options that `cli.voyage_options.read_voyages` reads."""
    parser.add_argument("--select", metavar="NAME", help="which of the file's routes, by name or number")
    parser.add_argument("--ship", help=f"{SHIP_HELP}; a project brings its own")
    parser.add_argument("--depart", metavar="TIME", help="ISO 8601, UTC unless it says; default: the file's")
    parser.add_argument("--speed", metavar="KN", help="for every leg; default: the file's, else the ship's")
    parser.add_argument("--head-seas", action="store_true", help="meet all waves head on, for a cautious figure")
    parser.add_argument("--speed-loss", action="store_true", help="slow down in waves")
    add_loading(parser)
    parser.add_argument("--model", type=str.lower, choices=models, help="the stress model (default: simplified)")
    parser.add_argument("--seed", type=int, metavar="N", help="of the simulated weather (default: 0)")
    parser.add_argument("--paths", type=int, metavar="N", help="simulated voyages (default: 10000)")
    add_wave_flags(parser)
    add_json(parser)


def _add_detail(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--detail", metavar="NAME", help="default: the one with most damage")


def _assess_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="ROUTE", help=ROUTE_HELP)
    add_voyage_flags(parser, (*_MODELS, "both"))
    parser.add_argument("--table", metavar="FILE", help="write the along-route table as CSV or xlsx")
    add_report(parser)


def _compare_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="+", metavar="ROUTE", help="route files, or a project; the first is the reference"
    )
    add_voyage_flags(parser)
    _add_detail(parser)
    add_report(parser)


def _sweep_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="ROUTE", help=ROUTE_HELP)
    parser.add_argument(
        "--over",
        type=str.lower,
        choices=["weeks", "hours", "speed"],
        help="default: the hours of the wave files if there are any, else the weeks of a year",
    )
    parser.add_argument("--step", type=number, metavar="N", help="weeks, hours or knots between the points")
    add_voyage_flags(parser)
    _add_detail(parser)
    parser.add_argument("--table", metavar="FILE", help="write the points as CSV or xlsx")


COMMANDS: Commands = {
    "assess": ("a voyage's fatigue damage and extreme stress", _assess_arguments),
    "compare": ("voyage options side by side", _compare_arguments),
    "sweep": ("a voyage's damage against its departure time, or its speed", _sweep_arguments),
}
