"""Commands that count the cycles of a record, and the flags that say how to read one."""

import argparse
from typing import TYPE_CHECKING, Any

from shiproute.base.errors import InputError
from shiproute.cli.flags.common import Commands, add_json, number

if TYPE_CHECKING:
    from shiproute.monitoring.record_choices import RecordChoices, Unit


def add_record_reading(parser: argparse.ArgumentParser, stress: bool = True) -> None:
    """Add the flags that `record_choices` reads. `stress` adds those that turn values into hot-spot stress."""
    group = parser.add_argument_group("how to read the record")
    add = group.add_argument
    add("--column", action="append", metavar="NAME", help="a channel, by name or number; repeat it (default: all)")
    add("--time-column", metavar="NAME", help='the column of times, or "none" (default: found)')
    add("--rate", type=number, metavar="HZ", help="the sampling rate, in place of the file's times")
    add("--start", metavar="TIME", help="the time of the first sample")
    add("--utc-offset", type=number, default=0.0, metavar="H", help="of timestamps without a zone (default: 0)")
    add("--date-order", type=str.lower, choices=["dmy", "mdy"], help="of dates such as 01/02/2024")
    add("--group", metavar="NAME", help="the sheet, or the TDMS or NetCDF group (default: the largest)")
    add("--missing", type=number, metavar="VALUE", help="the number that stands for no reading, such as -9999")
    add("--despike", action="store_true", help="replace spikes by the line between their neighbours")
    if stress:
        add("--unit", action="append", metavar="[CHANNEL=]UNIT", help="MPa, microstrain or other")
        add("--scf", action="append", metavar="[CHANNEL=]K", help="from the gauge to the hot spot (default: 1)")
        add("--modulus", action="append", metavar="[CHANNEL=]MPA", help="Young's modulus (default: 206000)")


def add_residual(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--residual",
        type=str.lower,
        choices=["half", "paired", "repeated"],
        default="half",
        help="how to count what closes no cycle: as half cycles (the default), each maximum paired with the minimum"
        " before it, or as if the record repeated",
    )


def _unit(text: str) -> "Unit":
    from shiproute.formats.records.titles import stress_unit

    unit, scale = stress_unit(text)
    if scale != 1 or (unit == "other" and text.strip().lower() != "other"):
        raise InputError(f'"{text[:40]}" is none of: MPa, microstrain, other.')
    return unit


def record_choices(arguments: argparse.Namespace) -> "RecordChoices":
    """Return what the flags of `add_record_reading` say."""
    from shiproute.formats.times import parse_time
    from shiproute.monitoring.record_choices import ChannelChoice, RecordChoices

    # By channel, with the whole record under the empty name.
    told: dict[str, dict[str, Any]] = {"": {}}
    for flag, field in (("unit", "unit"), ("scf", "scf"), ("modulus", "youngs_modulus_mpa")):
        for text in getattr(arguments, flag, None) or ():
            channel, _, value = text.rpartition("=")
            try:
                read = _unit(value) if flag == "unit" else number(value)
            except InputError as error:
                raise InputError(f"--{flag}: {error}") from error
            told.setdefault(channel.strip(), {})[field] = read
    day_first = arguments.date_order == "dmy" if arguments.date_order else None
    return RecordChoices(
        columns=tuple(arguments.column or ()),
        channels=tuple(ChannelChoice(name, **fields) for name, fields in told.items() if name),
        time_column=arguments.time_column,
        rate_hz=arguments.rate,
        start=parse_time(arguments.start, day_first) if arguments.start else None,
        utc_offset_h=arguments.utc_offset,
        day_first=day_first,
        group=arguments.group,
        missing_value=arguments.missing,
        despike=arguments.despike,
        **told[""],
    )


def _rainflow_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="text, xlsx, TDMS, MAT or NetCDF; or a folder of them")
    add_residual(parser)
    parser.add_argument("--m", type=number, default=3.0, help="the exponent of the pseudo damage (default: 3)")
    parser.add_argument("--cycles", metavar="F.csv", help="write every cycle's range and mean")
    parser.add_argument("--histogram", metavar="F.csv", help="write the range histogram")
    parser.add_argument("--matrix", metavar="F.csv", help="write the range-mean matrix")
    parser.add_argument("--bins", type=int, default=32, metavar="N", help="at most so many bins of each (default: 32)")
    add_json(parser)
    add_record_reading(parser, stress=False)


COMMANDS: Commands = {"rainflow": ("count the cycles of a record, in its own unit", _rainflow_arguments)}
