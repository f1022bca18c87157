"""`shiproute sea-state`."""

from argparse import Namespace
from dataclasses import replace

from shiproute.base.wording import percent, significant
from shiproute.cli.output import plain, print_json, print_table, print_warnings
from shiproute.cli.ship_source import read_ship, sea_shape, wave_systems
from shiproute.formats.polar_table import write_polar
from shiproute.ship.edits import on_side
from shiproute.ship.sea_state import SeaStateResult, assess_sea_state, operating_polar, spectrum_sensitivity
from shiproute.waves.spectra import Spectrum, Spreading


def run(arguments: Namespace) -> None:
    ship, systems = read_ship(arguments.ship), wave_systems(arguments)
    ship = replace(ship, spectral=replace(ship.spectral, **sea_shape(arguments)))
    if arguments.side:
        ship = on_side(ship, arguments.detail, arguments.side)
    which = {"detail": ship.detail(arguments.detail).name, "loading": ship.loading(arguments.loading).name}
    speed_kn = ship.service_speed_kn if arguments.speed is None else arguments.speed
    result = assess_sea_state(ship, systems, speed_kn, **which)
    if not result.shares and (arguments.side or arguments.spreading):
        unused = "The detail's stress comes from C, so --side and --spreading change nothing."
        result = replace(result, warnings=(*result.warnings, unused))
    sensitivity = spectrum_sensitivity(ship, systems, speed_kn, **which)
    if arguments.polar:
        write_polar(operating_polar(ship, systems, **which), arguments.polar)
    if arguments.json:
        keys = ("model", "std_mpa", "fz_hz", "damage_per_day", "expected_max_mpa", "shares", "warnings")
        others = [{"spectrum": a, "spreading": b, "damage_per_day": value} for (a, b), value in sensitivity.items()]
        spectrum = {
            "encounter_rad_s": result.encounter_rad_s.tolist(),
            "mpa2_s": result.spectrum_mpa2_s.tolist(),
        }
        figures = {key: getattr(result, key) for key in keys}
        print_json({**which, "speed_kn": speed_kn, **figures, "sensitivity": others, "spectrum": spectrum})
        return
    print(plain(f"{ship.name}: {which['detail']}, {which['loading']}, {speed_kn:g} kn, {result.model} model\n"))
    _print(result, sensitivity)
    print_warnings(result.warnings)


def _print(result: SeaStateResult, sensitivity: dict[tuple[Spectrum, Spreading], float]) -> None:
    print(f"Damage: {percent(result.damage_per_day)} of the fatigue life a day")
    print(f"Expected maximum in 3 h: {significant(result.expected_max_mpa)} MPa")
    print(f"Standard deviation: {significant(result.std_mpa)} MPa at {significant(result.fz_hz)} Hz")
    if len(result.shares) > 1:
        print()
        rows = ([term, f"{100 * share:.0f} %"] for term, share in result.shares.items())
        print_table(["Term", "Share of the damage"], rows, "<>")
    if sensitivity:
        print("\nDamage with each spectrum and spreading, % a day\n")
        rows = ([a.label, *(significant(100 * sensitivity[a, b]) for b in Spreading)] for a in Spectrum)
        print_table(["", *(spreading.label for spreading in Spreading)], rows, "<>>>>")
