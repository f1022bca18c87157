"""Commands about long-term loads."""

import argparse

from shiproute.cli.flags.common import SHIP_HELP, Commands, add_json, number


def _long_term(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", nargs="?", metavar="PROJECT", help="a project, for its trade, ship and diagrams")
    parser.add_argument("--ship", help=f"{SHIP_HELP}, in place of a project")
    parser.add_argument("--trade", metavar="NAME", help="the project's trade (default: the selected one)")
    parser.add_argument("--detail", metavar="NAME", help="the detail (default: the first)")
    seas = parser.add_argument_group("scatter diagrams (default: the project's, or both revisions of IACS Rec. 34)")
    seas.add_argument(
        "--scatter",
        nargs="+",
        action="extend",
        metavar="DIAGRAM",
        help="rec34-rev1, rec34-rev2, worldwide, one of the project's, or a CSV or xlsx file",
    )
    seas.add_argument(
        "--mix", nargs="+", action="append", metavar="DIAGRAM=SHARE", help="areas, with the share of time in each"
    )
    seas.add_argument("--period", metavar="KIND", help="the files' kind of period: Tz, Tp, T01 or T0m1")
    sailing = parser.add_argument_group("how the ship sails in a scatter diagram")
    sailing.add_argument("--speed", type=number, metavar="KN", help="default: the service speed")
    sailing.add_argument("--at-sea", type=number, metavar="PERCENT", help="the share of the time (default: 85)")
    headings = sailing.add_mutually_exclusive_group()
    headings.add_argument("--head-seas", action="store_true", help="in place of all headings alike")
    headings.add_argument(
        "--headings", nargs=2, type=number, metavar=("HEAD", "FOLLOWING"), help="per cent of the time; the rest is beam"
    )
    sailing.add_argument("--loading", metavar="NAME", help="default: the trade's loading conditions, or the first")
    sailing.add_argument(
        "--model", type=str.lower, choices=("simplified", "spectral"), help="default: the trade's, or simplified"
    )
    parser.add_argument(
        "--years", nargs="+", action="extend", type=number, metavar="Y", help="return periods (default: 1 20 50 100)"
    )
    parser.add_argument("--observed-hs", type=number, metavar="M", help="the highest Hs observed (default: 19)")
    parser.add_argument(
        "--export-scatter", metavar="FILE", help="write the trade's diagram, or else the first, as CSV or xlsx"
    )
    add_json(parser)


COMMANDS: Commands = {
    "long-term": ("extreme stress and stress ranges over the years, on a trade or in scatter diagrams", _long_term)
}
