"""`shiproute rao`."""

from argparse import Namespace
from dataclasses import asdict, replace

from shiproute.base.wording import heading_words, significant
from shiproute.cli.flags.rao_conventions import corrections_from
from shiproute.cli.output import plain, print_json, print_table, print_warnings
from shiproute.cli.ship_source import sea_shape, wave_systems
from shiproute.formats.rao.reading import read_raos
from shiproute.ship.rao_checks import rao_warnings
from shiproute.ship.sea_state import energy_warnings, rao_statistics
from shiproute.ship.spectral import SpectralSettings


def run(arguments: Namespace) -> None:
    settings = SpectralSettings(**sea_shape(arguments))
    systems = [replace(system, **sea_shape(arguments)) for system in wave_systems(arguments)]
    found = read_raos(*arguments.files, **corrections_from(arguments))
    responses = rao_statistics(found.raos, systems, arguments.speed)
    warnings = [
        *found.warnings,
        *rao_warnings(found.raos, speed_kn=arguments.speed),
        *energy_warnings(found.raos, systems, settings),
    ]
    if arguments.json:
        print_json({"responses": list(map(asdict, responses)), "conventions": found.statements, "warnings": warnings})
        return
    print(
        f"Hs {arguments.hs:g} m, Tz {arguments.tz:g} s, heading {arguments.heading:g}° "
        f"({heading_words(arguments.heading)}); {settings.spectrum.label}, {settings.spreading.label}\n"
    )
    rows = ([r.name, f"{r.speed_kn:.1f}", significant(r.std), r.unit, significant(r.fz_hz)] for r in responses)
    print_table(["Response", "Speed, kn", "Standard deviation", "Unit", "fz, Hz"], rows, "<>><>")
    print("", *map(plain, found.statements), sep="\n")
    print_warnings(warnings)
