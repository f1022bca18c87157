"""`shiproute rainflow`."""

from argparse import Namespace
from dataclasses import asdict

from shiproute.base.wording import significant
from shiproute.cli.file_guard import refuse_overwriting
from shiproute.cli.flags.records import record_choices
from shiproute.cli.output import plain, print_json, print_table, print_warnings
from shiproute.formats.records.cycle_tables import CycleList, write_histogram, write_matrix
from shiproute.formats.records.reading import open_record
from shiproute.monitoring.record_count import ChannelCount, count_record


def run(arguments: Namespace) -> None:
    choices = record_choices(arguments)
    record = open_record(arguments.files, choices)
    for output in (arguments.cycles, arguments.histogram, arguments.matrix):
        refuse_overwriting(output, *record.files)  # Those of a folder are known only now.
    cycles = CycleList()
    on_cycles = cycles.add if arguments.cycles else None
    result = count_record(record, arguments.residual, arguments.m, choices.despike, arguments.bins, on_cycles)
    if arguments.cycles:
        cycles.write(arguments.cycles)
    if arguments.histogram:
        write_histogram(result.channels, arguments.histogram)
    if arguments.matrix:
        write_matrix(result.channels, arguments.matrix)
    if arguments.json:
        print_json(
            {
                "channels": [_figures(count) for count in result.channels],
                "m": arguments.m,
                "residual": arguments.residual,
                "rate_hz": record.rate_hz,
                "findings": [asdict(finding) for finding in result.quality.findings],
                "warnings": result.warnings,
            }
        )
        return
    rate = f" at {record.rate_hz:.4g} Hz" if record.rate_hz else ""
    print(
        plain(f"{record.name}: {result.quality.samples:,} samples{rate}, residual rule: {arguments.residual}"),
        end="\n\n",
    )
    rows = (
        [
            c.channel.name,
            c.channel.unit_text,
            f"{c.cycles:,.1f}",
            significant(c.max_range),
            significant(c.pseudo_damage),
        ]
        for c in result.channels
    )
    print_table(["Channel", "Unit", "Cycles", "Largest range", f"Pseudo damage (m = {arguments.m:g})"], rows, "<<>>>")
    print_warnings(result.warnings)


def _figures(count: ChannelCount) -> dict[str, object]:
    return {
        "name": count.channel.name,
        "cycles": count.cycles,
        "pseudo_damage": count.pseudo_damage,
        "unit": count.channel.unit_text,
        "samples": count.samples,
        "max_range": count.max_range,
    }
