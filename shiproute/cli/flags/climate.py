"""Commands about the wave climate."""

import argparse

from shiproute.cli.flags.common import Commands, add_json


def _climate_arguments(parser: argparse.ArgumentParser) -> None:
    summary = "the wave climate at a position, month by month"
    at = parser.add_subparsers(dest="action", required=True).add_parser("at", help=summary, description=summary)
    at.add_argument("--lat", required=True, metavar="Y", help="such as 49.7 or 49-42.0N")
    at.add_argument("--lon", required=True, metavar="X", help="such as -6.5 or 006-30.0W")
    add_json(at)


COMMANDS: Commands = {
    "climate": ("the bundled wave climate", _climate_arguments),
}
