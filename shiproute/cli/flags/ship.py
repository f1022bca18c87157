"""Commands about the ship and its RAOs."""

import argparse

from shiproute.cli.flags.common import SHIP_HELP, Commands, add_json, add_loading, number
from shiproute.cli.flags.rao_conventions import add_convention_flags

SPECTRA = ("pierson-moskowitz", "jonswap", "ochi-hubble", "gaussian")
SPREADINGS = ("cos2", "cos8", "wrapped-normal", "long-crested")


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
    add_json(parser)


def _ship_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("ship", metavar="SHIP", help=f"{SHIP_HELP}, or a project")
    parser.add_argument("--detail", metavar="NAME", help="the detail to show, or the name of the new one")
    add_loading(parser)
    parser.add_argument("--c-table", metavar="FILE", help="write the detail's C by heading and speed as CSV or xlsx")
    parser.add_argument("--out", metavar="FILE", help="write the ship as a self-contained TOML file")
    parser.add_argument(
        "--add-raos", nargs="+", action="extend", default=[], metavar="FILE", help="add to the loading condition"
    )
    parser.add_argument(
        "--section-modulus", type=number, metavar="M3", help="add a detail in vertical bending, with this I/z"
    )
    parser.add_argument("--response", metavar="NAME", help="the new detail's RAO, if there are several")
    parser.add_argument("--scf", type=number, help="the new detail's stress concentration factor (default: 1)")
    parser.add_argument("--sn-curve", metavar="NAME", help="the new detail's (default: DNV curve D in air)")
    add_convention_flags(parser)
    add_json(parser)


def _sea_state_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("ship", metavar="SHIP", help=f"{SHIP_HELP}, or a project")
    parser.add_argument("--detail", metavar="NAME", help="default: the first")
    parser.add_argument("--side", type=str.lower, choices=["port", "starboard"], help="default: the detail's own")
    add_loading(parser)
    _add_sea(parser)
    parser.add_argument("--polar", metavar="FILE", help="write the figures for every heading and speed as CSV or xlsx")
    add_json(parser)


COMMANDS: Commands = {
    "ship": ("a ship's C factors; add RAOs and details; write a ship file", _ship_arguments),
    "sea-state": ("a detail's stress and damage rate in one sea state", _sea_state_arguments),
    "rao": ("the responses of RAO files in one sea state", _rao_arguments),
}
