"""Commands that assess voyages."""

import argparse

from shiproute.cli.flags.common import SHIP_HELP, Commands, add_json, add_loading


def _assess_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="ROUTE", help="an RTZ, RTZP, GPX, CSV or project file")
    parser.add_argument("--select", metavar="NAME", help="which of the file's routes, by name or number")
    parser.add_argument("--ship", help=f"{SHIP_HELP}; a project brings its own")
    parser.add_argument("--depart", metavar="TIME", help="ISO 8601, UTC unless it says; default: the file's")
    parser.add_argument("--speed", metavar="KN", help="for every leg; default: the file's, else the ship's")
    parser.add_argument("--head-seas", action="store_true", help="meet all waves head on, for a cautious figure")
    add_loading(parser)
    parser.add_argument(
        "--model", choices=["simplified", "spectral", "both"], help="the stress model (default simplified)"
    )
    parser.add_argument("--seed", type=int, metavar="N", help="of the simulated weather (default 0)")
    parser.add_argument("--paths", type=int, metavar="N", help="simulated voyages (default 10000)")
    parser.add_argument("--table", metavar="FILE", help="write the along-route table as CSV")
    add_json(parser)


COMMANDS: Commands = {
    "assess": ("a voyage's fatigue damage and extreme stress", _assess_arguments),
}
