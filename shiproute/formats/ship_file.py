"""Ships in TOML files, the built-in ones among them."""

import re
import tomllib
from pathlib import Path

from shiproute.base.errors import InputError
from shiproute.base.files import read_bytes, resource_path, write_atomically
from shiproute.formats.mapping import MAX_NESTING, refuse_deep_nesting
from shiproute.formats.ship_tables import ship_from_table, ship_to_table
from shiproute.formats.text import decode_text
from shiproute.ship.ship import Ship

LIMIT_MB = 16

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
    elif "\xa0" in line:
        advice = " The line holds a no-break space: type its spaces again."
    elif re.search(r"=\s*[^\W\d]", line):
        advice = ' Put text in quotes, "like this".'
    return f"{source}, line {found[2]}: not valid TOML: {found[1]}.{advice}"


def save_ship(ship: Ship, path: str | Path) -> None:
    """Write a self-contained ship file, RAOs included, in one step."""
    import tomli_w

    content = tomli_w.dumps(ship_to_table(ship)).encode(errors="replace")
    if len(content) > LIMIT_MB * 1_000_000:
        raise InputError(f"{path}: the ship would pass the limit of {LIMIT_MB} MB. Remove RAOs that it does not use.")
    write_atomically(Path(path), content)
