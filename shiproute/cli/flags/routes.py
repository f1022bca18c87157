"""Commands about routes and ports."""

import argparse

from shiproute.cli.flags.common import Commands, add_json, add_route_output


def _route_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", nargs="?", metavar="FILE", help="an ECDIS, GPX, KML, GeoJSON, xlsx, CSV or project file"
    )
    parser.add_argument("--select", metavar="NAME", help="which of the file's routes, by name or number")
    parser.add_argument("--from", dest="origin", metavar="PORT", help="lay a route from this port or position")
    parser.add_argument("--to", dest="destination", metavar="PORT", help="to this one, along the sea lanes")
    parser.add_argument(
        "--avoid",
        action="append",
        default=[],
        type=str.lower,
        metavar="PASSAGE",
        help="such as suez or panama; may be repeated",
    )
    add_route_output(parser, "the route")
    add_json(parser)


def _ports_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("text", nargs="+", metavar="TEXT", help="a name, part of one, or a UN/LOCODE")
    add_json(parser)


COMMANDS: Commands = {
    "route": ("show or convert a route, or lay one between two ports", _route_arguments),
    "ports": ("search the ports", _ports_arguments),
}
