"""The commands and their arguments. Nothing heavy is imported here, since it runs at every start."""

import argparse
import re
from typing import Any, NoReturn

from shiproute import __version__
from shiproute.base.errors import InputError
from shiproute.base.wording import NOT_FOR_NAVIGATION, WORKSPACES
from shiproute.cli.flags import (
    climate,
    extremes,
    lifetime,
    long_term,
    measurements,
    optimise,
    records,
    routes,
    ship,
    voyages,
    waves,
)
from shiproute.cli.flags.common import Commands


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # A script that abbreviates a flag would break as soon as a similar flag is added.
        super().__init__(allow_abbrev=False, **options)
        self._negative_number_matcher = re.compile(r"-[.,]?\d")  # Or "-6,5" would be taken for a flag.

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `{self.prog} --help`.")


def _gui_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", nargs="?", metavar="PROJECT", help="a project, route or ship file to open")
    parser.add_argument("--workspace", type=str.lower, choices=WORKSPACES, default="plan", help="default: plan")
    parser.add_argument("--theme", type=str.lower, choices=["day", "night"], help="default: as last chosen")
    parser.add_argument("--screenshot", metavar="F.png", help="wait for the results, save the window and exit")


_GROUPS = (voyages, optimise, routes, waves, ship, records, measurements, extremes, lifetime, long_term, climate)
COMMANDS: Commands = {"gui": ("open the window (the default)", _gui_arguments)} | {
    name: command for group in _GROUPS for name, command in group.COMMANDS.items()
}


def command_parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="shiproute", description=f"Voyage fatigue planning. {NOT_FOR_NAVIGATION}")
    parser.add_argument("--version", action="version", version=f"shiproute {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, (summary, add_arguments) in COMMANDS.items():
        add_arguments(commands.add_parser(name, help=summary, description=summary))
    return parser


def parse_arguments(words: list[str]) -> argparse.Namespace:
    arguments, unknown = command_parser().parse_known_args(words)
    if unknown:
        raise InputError(f"unrecognized arguments: {' '.join(unknown)}. See `shiproute {arguments.command} --help`.")
    return arguments
