"""Commands about a trade over the years."""

import argparse

from shiproute.cli.flags.common import Commands, add_json, add_report, number
from shiproute.fatigue.safety_settings import CurveKind


def _lifetime_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", nargs="?", metavar="PROJECT", help="a project with trades")
    parser.add_argument("--years", type=number, nargs="+", action="extend", metavar="Y", help="the ages to list")
    parser.add_argument("--target", type=number, metavar="INDEX", help="the lowest safety index wanted (default: 2)")
    parser.add_argument("--curve-kind", type=str.lower, choices=list(map(str, CurveKind)), help="of the S-N curve")
    parser.add_argument(
        "--variances",
        type=number,
        nargs=3,
        metavar=("CURVE", "SCATTER", "MODEL"),
        help="of log10 of the life (default: 0.005 0.14 0.1)",
    )
    add_report(parser)
    add_json(parser)
    trade = parser.add_argument_group("for a project's trade, in place of what the project says")
    trade.add_argument("--trade", metavar="NAME", help="default: the selected one")
    trade.add_argument("--detail", metavar="NAME", help="default: the first")
    trade.add_argument("--all-details", action="store_true", help="add a table of every detail on the trade")
    trade.add_argument("--design-life", type=number, metavar="YEARS", help="the ship's design life")
    trade.add_argument("--dff", type=number, metavar="FACTOR", help="the design fatigue factor")
    trade.add_argument("--age", type=number, metavar="YEARS", help="the ship's age now")
    trade.add_argument("--used", type=number, metavar="DAMAGE", help="the typed Miner sum so far, 1 being all the life")
    trade.add_argument("--seed", type=int, metavar="N", help="of the uncertainty budget")
    measured = parser.add_argument_group("for measured voyages")
    measured.add_argument("--measured", metavar="FILE", help="a table with pseudo_damage and, if wanted, group")
    measured.add_argument("--period-years", type=number, metavar="Y", help="the time that the voyages took")
    measured.add_argument("--log-a", type=number, metavar="LOG_A", help="of the S-N curve (default: 12.76)")
    measured.add_argument("--damage-column", metavar="NAME", help="the column of damage, if there are several")


COMMANDS: Commands = {
    "lifetime": ("fatigue life and safety index, on a trade or from measured voyages", _lifetime_arguments),
}
