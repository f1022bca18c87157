"""Flags that several commands share."""

import argparse
from collections.abc import Callable
from pathlib import Path

from shiproute.formats.numbers import parse_number
from shiproute.report import REPORT_KINDS

SHIP_HELP = "a built-in name (2800teu, 4400teu) or a TOML file"

Commands = dict[str, tuple[str, Callable[[argparse.ArgumentParser], None]]]
"""By name, each command's summary and what adds its arguments. It is run by the module of that name in `cli`."""


def add_json(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object in place of the table")


def add_report(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--report", type=_report_path, metavar="FILE", help="write a report as .pdf, .xlsx or .csv")


def _report_path(text: str) -> Path:
    if Path(text).suffix.lower() not in REPORT_KINDS.values():
        raise argparse.ArgumentTypeError(f"{text} must end in {', '.join(REPORT_KINDS.values())}")
    return Path(text)


def number(text: str) -> float:
    """Named so, because argparse puts the name into its message."""
    return parse_number(text)


def add_route_output(parser: argparse.ArgumentParser, what: str) -> None:
    kinds = ".rtz, .rtzp, .gpx, .kml, .kmz, .geojson, .xlsx or .csv"
    parser.add_argument("--out", metavar="FILE", help=f"write {what} as {kinds}")
    parser.add_argument("--rtz-version", choices=["1.0", "1.1", "1.2"], default="1.2", help="default: 1.2")


def add_loading(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--loading", metavar="NAME", help="the loading condition (default: the first)")
