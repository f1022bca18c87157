"""Ships in TOML files, the built-in ones among them."""

import re
import tomllib
from dataclasses import asdict
from pathlib import Path

from shiproute.base.errors import InputError
from shiproute.base.files import read_bytes, resource_path
from shiproute.fatigue.sn_curve import SNCurve
from shiproute.formats.mapping import MAX_NESTING, Fields, PlacedError, refuse_deep_nesting
from shiproute.formats.text import decode_text
from shiproute.ship.ship import Detail, Ship
from shiproute.ship.simplified import SimplifiedStress

FORMAT_VERSION = 1
LIMIT_MB = 1

_SHIP_KEYS = ("format_version", "name", "source", "service_speed_kn", "design_life_years", "details")
_DETAIL_NUMBERS = ("still_water_mpa", "skewness", "kurtosis")
_DETAIL_KEYS = ("name", "c_factor", "sn_curve", *_DETAIL_NUMBERS)
_SECOND_SLOPE_KEYS = ("m2", "log_a2", "knee_cycles")

# Each dot of a key nests one more table, and the parser's cost grows with their square.
_KEY_PART = r"""(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')"""
_DEEP_KEY = re.compile(rf"(?:^|[\[{{,])[ \t]*+(?:{_KEY_PART}[ \t]*+\.[ \t]*+){{{MAX_NESTING}}}", re.MULTILINE)


def built_in_ships() -> tuple[str, ...]:
    """Return the names that `load_ship` knows without a file."""
    return tuple(sorted(path.stem for path in resource_path("ships").glob("*.toml")))


def load_ship(name_or_path: str | Path) -> Ship:
    """Return a built-in ship, such as "2800teu", or the ship in a TOML file."""
    path = Path(name_or_path)
    if isinstance(name_or_path, str) and name_or_path.lower() in built_in_ships():
        path = resource_path(f"ships/{name_or_path.lower()}.toml")
    elif not path.suffix and not path.exists():
        raise InputError(f"{path}: neither a file nor a built-in ship ({', '.join(built_in_ships())}).")
    text = decode_text(read_bytes(path, LIMIT_MB), path.name)
    return ship_from_table(_parse_toml(text, path.name), path.name)


def _parse_toml(text: str, source: str) -> dict[str, object]:
    text = re.sub(r"\r\n?", "\n", text)
    refuse_deep_nesting(text, source)
    too_deep = InputError(f"{source}: nested deeper than the limit of {MAX_NESTING} levels.")
    if _DEEP_KEY.search(text):
        raise too_deep
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise too_deep from None
    except ValueError as error:
        raise InputError(_explain(str(error), text, source)) from error


def _explain(parser_message: str, text: str, source: str) -> str:
    found = re.fullmatch(r"(.*) \(at line (\d+), column \d+\)", parser_message, re.DOTALL)
    if not found:
        return f"{source}: not a ship file in TOML: {parser_message}."
    line = text.split("\n")[int(found[2]) - 1].split("#")[0]
    advice = ""
    if re.search(r"=\s*[-+]?\d+,\d", line):
        advice = " Write numbers with a decimal point, not a comma."
    elif re.search("[“”„‘’]", line):
        advice = ' Write text in straight quotes, "like this".'
    return f"{source}, line {found[2]}: not valid TOML: {found[1]}.{advice}"


def ship_from_table(table: object, place: str) -> Ship:
    """Return the ship that a ship file, or a project, describes."""
    version = table.get("format_version") if isinstance(table, dict) else None
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise PlacedError(f"{place}: written for a newer shiproute. Update shiproute to open it.")
    fields = Fields(table, place, _SHIP_KEYS)
    fields.whole_number("format_version", FORMAT_VERSION)
    with fields.blamed():
        return Ship(
            name=fields.text("name"),
            service_speed_kn=fields.number("service_speed_kn"),
            details=tuple(map(_detail, fields.tables("details", "detail", _DETAIL_KEYS))),
            source=fields.text("source", ""),
            **fields.given_numbers("design_life_years"),
        )


def _detail(fields: Fields) -> Detail:
    name = fields.text("name")
    fields.place += f' ("{name[:60]}")'
    curve_fields = fields.table("sn_curve", ("log_a", "m", *_SECOND_SLOPE_KEYS))
    with curve_fields.blamed():
        second_slope = curve_fields.given_numbers(*_SECOND_SLOPE_KEYS)
        curve = SNCurve(curve_fields.number("log_a"), curve_fields.number("m"), **second_slope)
    with fields.blamed():
        return Detail(name, _stress_model(fields), curve, **fields.given_numbers(*_DETAIL_NUMBERS))


def _stress_model(fields: Fields) -> SimplifiedStress:
    if not isinstance(fields.raw("c_factor"), dict):
        return SimplifiedStress.constant(fields.number("c_factor"))
    table = fields.table("c_factor", ("heading_deg", "mpa_per_m"))
    with table.blamed():
        return SimplifiedStress(table.numbers("heading_deg"), table.numbers("mpa_per_m"))


def ship_to_table(ship: Ship) -> dict[str, object]:
    """Return what `ship_from_table` reads back as the same ship."""
    return {
        "format_version": FORMAT_VERSION,
        "name": ship.name,
        "source": ship.source,
        "service_speed_kn": ship.service_speed_kn,
        "design_life_years": ship.design_life_years,
        "details": [_detail_table(detail) for detail in ship.details],
    }


def _detail_table(detail: Detail) -> dict[str, object]:
    model = detail.stress_model
    if not isinstance(model, SimplifiedStress):
        raise InputError(f'the stress model of detail "{detail.name}" is not one that a file can hold.')
    return {
        "name": detail.name,
        "c_factor": {"heading_deg": list(model.heading_deg), "mpa_per_m": list(model.c_mpa_per_m)},
        "sn_curve": {key: value for key, value in asdict(detail.sn_curve).items() if value is not None},
        **{key: getattr(detail, key) for key in _DETAIL_NUMBERS},
    }
