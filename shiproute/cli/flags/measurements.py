"""Commands that hold measurements against the prediction."""

import argparse

from shiproute.cli.flags.common import SHIP_HELP, Commands, add_json, add_report, number
from shiproute.cli.flags.records import add_record_reading, add_residual


def _measure_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="*", metavar="RECORD", help="files or a folder of stress or strain, or a project")
    add("--log", action="append", metavar="FILE", help="a log of sea states and operation; repeat it")
    add("--add", action="store_true", help="add the record and the logs to the project's, in place of replacing them")
    add(
        "--waves",
        nargs="+",
        action="extend",
        metavar="FILE",
        help="a hindcast, GRIB or NetCDF, for the seas that the log lacks",
    )
    add("--damages", metavar="FILE", help="a table of damage per voyage")
    add("--damage-column", metavar="NAME", help="which of its columns (default: the first measured one)")
    add("--route", action="append", metavar="FILE", help="routes that the table's rows name; repeat it")
    add("--example", type=str.lower, choices=["synthetic", "published"], help="built-in data, in place of files")
    add("--ship", help=f"{SHIP_HELP}; a project brings its own")
    add("--detail", metavar="NAME", help="the detail that was measured (default: the first)")
    add("--channel", metavar="NAME", help="its channel (default: the one of its name, else the first)")
    add("--model", type=str.lower, choices=["simplified", "spectral"], default="simplified", help="the stress model")
    add("--seed", type=int, metavar="N", help="of the simulated weather (default: 0)")
    add_json(parser)
    add_report(parser)
    add_record_reading(parser)

    add = parser.add_argument_group("how to analyse it").add_argument
    add("--window", type=number, metavar="MIN", help="the length of a window in minutes (default: 30)")
    add("--cutoff", type=number, metavar="HZ", help="between the waves and the hull's vibration (default: 0.35)")
    add("--gauges", nargs=4, metavar="NAME", help="split: starboard deck, port deck, starboard bottom, port bottom")
    add("--gauge-ratios", nargs=3, type=number, metavar=("V", "H", "W"), help="of bottom to deck stress, by component")
    add("--regress", nargs="+", metavar="NAME", help="a channel, and then the channels to fit it on")
    add("--variation", type=str.lower, choices=["all", "waves", "slow"], default="all", help="what --regress fits")
    add_residual(parser)
    parser.set_defaults(residual=None)  # So that a project keeps its own rule.

    add = parser.add_argument_group("what to write").add_argument
    add("--tables", metavar="FOLDER", help="every table as CSV")
    add("--apply", metavar="SHIP.toml", help="the calibrated ship")
    add(
        "--calibrate",
        nargs="+",
        type=str.lower,
        choices=["c", "scale", "vibration", "skewness"],
        help="the corrections (default: all that the data allow, with c rather than scale)",
    )
    add("--save", metavar="PROJECT", help="a project with the ship and the analysis, to open in the window")
    add("--write-example", metavar="FOLDER", help="a synthetic record and log as files, and nothing else")


COMMANDS: Commands = {
    "measure": ("measured stress against the prediction, and a calibrated ship", _measure_arguments),
}
