"""The search for a better route."""

import argparse

from shiproute.cli.flags.common import Commands, add_report, add_route_output, number
from shiproute.cli.flags.voyages import ROUTE_HELP, add_voyage_flags


def _optimise_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="ROUTE", help=ROUTE_HELP)
    when = parser.add_mutually_exclusive_group()
    when.add_argument("--max-delay", type=number, metavar="PERCENT", help="of the route's duration (default: 10)")
    when.add_argument("--arrive-by", metavar="TIME", help="the latest arrival, ISO 8601")
    add_route_output(parser, "the best route")
    parser.add_argument("--detail", metavar="NAME", help="whose damage to minimise (default: the one with most)")
    add_voyage_flags(parser)
    add_report(parser)
    limits = parser.add_argument_group("limits", "A project brings its own, and these change them.")
    limits.add_argument(
        "--pin", action="append", default=[], metavar="WAYPOINT", help="pass it, by name or number; may be repeated"
    )
    limits.add_argument("--land-margin", type=number, metavar="NM", help="the offing of new legs (default: 12)")
    limits.add_argument(
        "--avoid", action="append", default=[], type=str.lower, metavar="PASSAGE", help="such as suez; may be repeated"
    )
    limits.add_argument("--allow-ice", action="store_true", help="do not keep out of the season's ice")
    limits.add_argument(
        "--max-latitude", type=number, metavar="DEG", help="default: 55°N and 50°S, or 1° beyond the route's own"
    )
    limits.add_argument(
        "--no-go",
        action="append",
        default=[],
        metavar="AREA",
        help='corners as "45N 40W; 45N 30W; 50N 35W", or a route file round the area; may be repeated',
    )
    limits.add_argument("--max-hs", type=number, metavar="M", help="on the median significant wave height")
    limits.add_argument("--max-stress", type=number, metavar="MPA", help="on the likeliest peak of 3 h in that sea")
    limits.add_argument("--min-speed", type=number, metavar="KN", help="default: 60 %% of the planned speed")
    limits.add_argument("--max-speed", type=number, metavar="KN", help="default: the planned or the service speed")


COMMANDS: Commands = {"optimise": ("search for the route and speed that wear the hull least", _optimise_arguments)}
