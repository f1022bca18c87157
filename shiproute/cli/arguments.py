"""The commands and their arguments. Nothing heavy is imported here, since it runs at every start."""

import argparse
import re
from typing import Any, NoReturn

from shiproute import __version__
from shiproute.base.errors import InputError
from shiproute.base.wording import NOT_FOR_NAVIGATION
from shiproute.cli.rao_flags import add_convention_flags
from shiproute.formats.numbers import parse_number

SPECTRA = ("pierson-moskowitz", "jonswap", "ochi-hubble", "gaussian")
SPREADINGS = ("cos2", "cos8", "wrapped-normal", "long-crested")
_SHIP_HELP = "a built-in name (2800teu, 4400teu) or a TOML file"


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # A script that abbreviates a flag would break as soon as a similar flag is added.
        super().__init__(allow_abbrev=False, **options)
        self._negative_number_matcher = re.compile(r"-[.,]?\d")  # Or "-6,5" would be taken for a flag.

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `{self.prog} --help`.")


def _add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object in place of the table")


def number(text: str) -> float:
    """Named so, because argparse puts the name into its message."""
    return parse_number(text)


def _add_loading(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--loading", metavar="NAME", help="the loading condition (default: the first)")


def _add_sea(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--hs", required=True, type=number, metavar="M", help="significant wave height")
    parser.add_argument("--tz", required=True, type=number, metavar="S", help="zero-crossing period")
    parser.add_argument(
        "--heading", required=True, type=number, metavar="DEG", help="180 is head sea, 90 from starboard"
    )
    parser.add_argument("--speed", type=number, metavar="KN", help="the ship's speed")
    parser.add_argument("--spectrum", type=str.lower, choices=SPECTRA)
    parser.add_argument("--spreading", type=str.lower, choices=SPREADINGS)
    parser.add_argument(
        "--swell",
        action="append",
        default=[],
        nargs=3,
        type=number,
        metavar=("M", "S", "DEG"),
        help="add a swell's Hs, Tz and heading; may be repeated",
    )


def _rao_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="RAO files, which make one set")
    _add_sea(parser)
    add_convention_flags(parser)
    _add_json(parser)


def _ship_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("ship", metavar="SHIP", help=f"{_SHIP_HELP}, or a project")
    parser.add_argument("--detail", metavar="NAME", help="the detail to show, or the name of the new one")
    _add_loading(parser)
    parser.add_argument("--c-table", metavar="FILE", help="write the detail's C by heading and speed as CSV")
    parser.add_argument("--out", metavar="FILE", help="write the ship as a self-contained TOML file")
    parser.add_argument("--add-raos", nargs="+", default=[], metavar="FILE", help="add to the loading condition")
    parser.add_argument(
        "--section-modulus", type=number, metavar="M3", help="add a detail in vertical bending, with this I/z"
    )
    parser.add_argument("--response", metavar="NAME", help="the new detail's RAO, if there are several")
    parser.add_argument("--scf", type=number, help="the new detail's stress concentration factor (default 1)")
    parser.add_argument("--sn-curve", metavar="NAME", help="the new detail's (default: DNV curve D in air)")
    add_convention_flags(parser)
    _add_json(parser)


def _sea_state_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("ship", metavar="SHIP", help=f"{_SHIP_HELP}, or a project")
    parser.add_argument("--detail", metavar="NAME", help="default: the first")
    parser.add_argument("--side", choices=["port", "starboard"], help="default: the detail's own")
    _add_loading(parser)
    _add_sea(parser)
    parser.add_argument("--polar", metavar="FILE", help="write the figures for every heading and speed as CSV")
    _add_json(parser)


def _gui_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", nargs="?", metavar="PROJECT", help="a project, route or ship file to open")
    parser.add_argument("--workspace", type=str.lower, choices=["plan", "ship"], default="plan")
    parser.add_argument("--theme", choices=["day", "night"], help="default: as last chosen")
    parser.add_argument("--screenshot", metavar="F.png", help="wait for the results, save the window and exit")


def _route_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", metavar="FILE", help="an RTZ, RTZP, GPX, CSV or project file")
    parser.add_argument("--select", metavar="NAME", help="which of the file's routes, by name or number")
    parser.add_argument("--from", dest="origin", metavar="PORT", help="lay a route from this port or position")
    parser.add_argument("--to", dest="destination", metavar="PORT", help="to this one, along the sea lanes")
    parser.add_argument(
        "--avoid",
        action="append",
        default=[],
        metavar="PASSAGE",
        help="such as suez or panama; may be repeated",
    )
    parser.add_argument("--out", metavar="FILE", help="write the route as .rtz, .rtzp, .gpx or .csv")
    parser.add_argument("--rtz-version", choices=["1.0", "1.1", "1.2"], default="1.2")
    _add_json(parser)


def _ports_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("text", nargs="+", metavar="TEXT", help="a name, part of one, or a UN/LOCODE")
    _add_json(parser)


def _climate_arguments(parser: argparse.ArgumentParser) -> None:
    summary = "the wave climate at a position, month by month"
    at = parser.add_subparsers(dest="action", required=True).add_parser("at", help=summary, description=summary)
    at.add_argument("--lat", required=True, metavar="Y", help="such as 49.7 or 49-42.0N")
    at.add_argument("--lon", required=True, metavar="X", help="such as -6.5 or 006-30.0W")
    _add_json(at)


def _assess_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="ROUTE", help="an RTZ, RTZP, GPX, CSV or project file")
    parser.add_argument("--select", metavar="NAME", help="which of the file's routes, by name or number")
    parser.add_argument("--ship", help=f"{_SHIP_HELP}; a project brings its own")
    parser.add_argument("--depart", metavar="TIME", help="ISO 8601, UTC unless it says; default: the file's")
    parser.add_argument("--speed", metavar="KN", help="for every leg; default: the file's, else the ship's")
    parser.add_argument("--head-seas", action="store_true", help="meet all waves head on, for a cautious figure")
    _add_loading(parser)
    parser.add_argument(
        "--model", choices=["simplified", "spectral", "both"], help="the stress model (default simplified)"
    )
    parser.add_argument("--seed", type=int, metavar="N", help="of the simulated weather (default 0)")
    parser.add_argument("--paths", type=int, metavar="N", help="simulated voyages (default 10000)")
    parser.add_argument("--table", metavar="FILE", help="write the along-route table as CSV")
    _add_json(parser)


_COMMANDS = {
    "gui": ("open the window (the default)", _gui_arguments),
    "assess": ("a voyage's fatigue damage and extreme stress", _assess_arguments),
    "route": ("show or convert a route, or lay one between two ports", _route_arguments),
    "ship": ("a ship's C factors; add RAOs and details; write a ship file", _ship_arguments),
    "sea-state": ("a detail's stress and damage rate in one sea state", _sea_state_arguments),
    "rao": ("the responses of RAO files in one sea state", _rao_arguments),
    "climate": ("the bundled wave climate", _climate_arguments),
    "ports": ("search the ports", _ports_arguments),
}


def command_parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="shiproute", description=f"Voyage fatigue planning. {NOT_FOR_NAVIGATION}")
    parser.add_argument("--version", action="version", version=f"shiproute {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, (summary, add_arguments) in _COMMANDS.items():
        add_arguments(commands.add_parser(name, help=summary, description=summary))
    return parser
