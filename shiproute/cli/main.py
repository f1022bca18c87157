"""The `shiproute` command: its arguments, and how it ends."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Any, NoReturn

from shiproute import __version__
from shiproute.base.errors import InputError
from shiproute.base.wording import NOT_FOR_NAVIGATION

_BAD_INPUT = 2
_INTERRUPTED = 130


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # A script that abbreviates a flag would break as soon as a similar flag is added.
        super().__init__(allow_abbrev=False, **options)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `{self.prog} --help`.")


def _add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object in place of the table")


def _gui_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", nargs="?", metavar="PROJECT", help="a project, route or ship file to open")
    parser.add_argument("--workspace", type=str.lower, choices=["plan"], default="plan")
    parser.add_argument("--theme", choices=["day", "night"], help="default: as last chosen")
    parser.add_argument(
        "--screenshot", metavar="F.png", help="wait for the results, save the window and exit"
    )


def _route_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", metavar="FILE", help="an RTZ, RTZP, GPX, CSV or project file")
    parser.add_argument("--select", metavar="NAME", help="which of the file's routes, by name or number")
    parser.add_argument(
        "--from", dest="origin", metavar="PORT", help="lay a route from this port or position"
    )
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
    at = parser.add_subparsers(dest="action", required=True).add_parser(
        "at", help=summary, description=summary
    )
    at.add_argument("--lat", required=True, metavar="Y", help="such as 49.7 or 49-42.0N")
    at.add_argument("--lon", required=True, metavar="X", help="such as -6.5 or 006-30.0W")
    _add_json(at)


def _assess_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="ROUTE", help="an RTZ, RTZP, GPX, CSV or project file")
    parser.add_argument("--select", metavar="NAME", help="which of the file's routes, by name or number")
    parser.add_argument("--ship", help="a built-in name (2800teu) or a TOML file; a project brings its own")
    parser.add_argument("--depart", metavar="TIME", help="ISO 8601, UTC unless it says; default: the file's")
    parser.add_argument("--speed", metavar="KN", help="for every leg; default: the file's, else the ship's")
    parser.add_argument(
        "--head-seas", action="store_true", help="meet all waves head on, for a cautious figure"
    )
    parser.add_argument("--seed", type=int, metavar="N", help="of the simulated weather (default 0)")
    parser.add_argument("--paths", type=int, metavar="N", help="simulated voyages (default 10000)")
    parser.add_argument("--table", metavar="FILE", help="write the along-route table as CSV")
    _add_json(parser)


_COMMANDS = {
    "gui": ("open the window (the default)", _gui_arguments),
    "assess": ("a voyage's fatigue damage and extreme stress", _assess_arguments),
    "route": ("show or convert a route, or lay one between two ports", _route_arguments),
    "climate": ("the bundled wave climate", _climate_arguments),
    "ports": ("search the ports", _ports_arguments),
}


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="shiproute", description=f"Voyage fatigue planning. {NOT_FOR_NAVIGATION}")
    parser.add_argument("--version", action="version", version=f"shiproute {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, (summary, add_arguments) in _COMMANDS.items():
        add_arguments(commands.add_parser(name, help=summary, description=summary))
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    # The matrices here are small, and BLAS threads that spin while idle would starve the simulation's.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    try:
        arguments = _parser().parse_args(list(sys.argv[1:] if argv is None else argv) or ["gui"])
        # Each command loads only what it needs; the window's Qt above all.
        import_module(f"shiproute.cli.{arguments.command}").run(arguments)
        sys.stdout.flush()
    except InputError as error:
        print(f"shiproute: {error}", file=sys.stderr)
        return _BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
