"""Commands that fit the extremes of a record."""

import argparse

from shiproute.cli.flags.common import Commands, add_json, number
from shiproute.cli.flags.records import add_record_reading


def _extremes_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="a record's files or folder, or a project that holds one")
    add("--lowest", action="store_true", help="the lowest stress, in place of the highest")
    add(
        "--window", type=number, metavar="MIN", help="levels count from each window's mean (default: 30, less if short)"
    )
    add("--block", type=number, metavar="H", help="the time that each maximum is taken from (default: for 20 blocks)")
    add("--threshold", type=number, metavar="MPA", help="Pareto's (default: 2 to 25 %% of the windows pass it)")
    add("--separation", type=number, metavar="H", help="the calm that ends a storm (default: for 20 storms)")
    add(
        "--years",
        type=number,
        nargs="+",
        action="extend",
        metavar="Y",
        help="return periods (default: 3 hours to 20 years)",
    )
    add("--seed", type=int, default=0, metavar="N", help="of the Laplace model's simulation (default: 0)")
    add_json(parser)
    add_record_reading(parser)


COMMANDS: Commands = {
    "extremes": ("the extremes of a measured record: upcrossings, fitted laws and return levels", _extremes_arguments),
}
