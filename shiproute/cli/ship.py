"""`shiproute ship`."""

from argparse import Namespace

from shiproute.base.errors import InputError
from shiproute.base.wording import heading_words, significant
from shiproute.cli.flags.rao_conventions import corrections_from
from shiproute.cli.output import plain, print_json, print_table, print_warnings
from shiproute.cli.ship_source import read_ship
from shiproute.fatigue.sn_library import USUAL_CURVE, library_curve
from shiproute.formats.c_factors import write_c_factors
from shiproute.formats.rao.reading import read_raos
from shiproute.formats.ship_file import save_ship
from shiproute.ship.detail_model import model_detail
from shiproute.ship.edits import adding_detail, with_raos
from shiproute.ship.rao import Quantity, replaced_count
from shiproute.ship.ship import Detail, Ship
from shiproute.ship.sources import RaoStress, StressTerm, TermKind

_SHOWN_HEADINGS_DEG = range(0, 360, 15)


def run(arguments: Namespace) -> None:
    ship, name = read_ship(arguments.ship), arguments.detail
    statements: tuple[str, ...] = ()
    warnings: list[str] = []
    if arguments.add_raos:
        found = read_raos(*arguments.add_raos, **corrections_from(arguments))
        if count := replaced_count(ship.loading(arguments.loading).raos, found.raos):
            warnings.append(f"{count} of the ship's RAOs had the same name and speed, and were replaced.")
        ship, statements, warnings = (
            with_raos(ship, found.raos, arguments.loading),
            found.statements,
            [*warnings, *found.warnings],
        )
    if arguments.section_modulus is not None:
        ship = adding_detail(ship, _new_detail(ship, arguments))
        name = ship.details[-1].name
    elif arguments.response or arguments.sn_curve or arguments.scf is not None:
        raise InputError("--response, --scf and --sn-curve describe a new detail, which needs --section-modulus.")
    model = model_detail(ship, name, arguments.loading)
    table, warnings = model.hot_spot_c_factors, list(dict.fromkeys([*warnings, *model.notes]))
    if arguments.c_table:
        write_c_factors(table, arguments.c_table)
    if arguments.out:
        save_ship(ship, arguments.out)
    details = [detail.name for detail in ship.details]
    loadings = [loading.name for loading in ship.loading_conditions]
    if arguments.json:
        c_factor = {
            "heading_deg": table.heading_deg,
            "speed_kn": table.speed_kn,
            "mpa_per_m": table.c_mpa_per_m,
        }
        names = {"name": ship.name, "details": details, "loading_conditions": loadings, "detail": model.name}
        print_json({**names, "c_factor": c_factor, "conventions": statements, "warnings": warnings})
        return
    print(plain(f"{ship.name}. Details: {', '.join(details)}. Loading conditions: {', '.join(loadings)}."))
    curve = model.detail.sn_curve
    print(plain(f"{model.name}: SCF {model.detail.scf:g}, S-N curve {curve.name or f'log a {curve.log_a:g}'}."))
    print(f"\nC of {plain(model.name)}, in MPa of hot-spot stress range per metre of Hs\n")
    speeds = {f"{speed:.1f} kn": speed for speed in table.speed_kn} or {"Any speed": 0.0}
    rows = (
        [
            f"{heading}°",
            heading_words(heading),
            *(significant(float(table.at(heading, s))) for s in speeds.values()),
        ]
        for heading in _SHOWN_HEADINGS_DEG
    )
    print_table(["Heading", "", *speeds], rows, "><" + ">" * len(speeds))
    if statements:
        print("", *map(plain, statements), sep="\n")
    print_warnings(warnings)


def _new_detail(ship: Ship, arguments: Namespace) -> Detail:
    raos = ship.loading(arguments.loading).raos
    names = list(dict.fromkeys(rao.name for rao in raos if rao.quantity is Quantity.VERTICAL_BENDING))
    if not names:
        raise InputError("a new detail needs a vertical bending RAO, and the loading condition has none.")
    if arguments.response not in names and (arguments.response or len(names) > 1):
        raise InputError(f"--response must name one of: {'; '.join(names)}.")
    term = StressTerm(TermKind.VERTICAL, arguments.response or names[0], arguments.section_modulus)
    curve = library_curve(arguments.sn_curve or USUAL_CURVE)
    scf = 1.0 if arguments.scf is None else arguments.scf
    return Detail(arguments.detail or "deck", RaoStress((term,)), curve, scf=scf)
